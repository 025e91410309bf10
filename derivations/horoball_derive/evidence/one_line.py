"""Evidence for an inequality that is given as text. It is decided in a process of its own, which can be stopped."""

from __future__ import annotations

import json
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass

from horoball import InputError

from .claim import Claim, Origin
from .notation import formulas
from .parsing import parse
from .verdict import Finding, Verdict

SECONDS, MOST_SECONDS, MOST_ASSUMPTIONS = 30, 3600, 40


@dataclass(frozen=True)
class OneLine:
    about: str
    assume: Sequence[str]
    seconds: float = SECONDS

    def examine(self) -> Finding:
        command = [sys.executable, "-P", "-m", f"{__package__}.decision"]
        request = json.dumps({"statement": self.about, "assume": list(self.assume)})
        try:
            ended = subprocess.run(command, input=request, capture_output=True, text=True, timeout=self.seconds)
        except subprocess.TimeoutExpired:
            return Finding(
                Verdict.UNDECIDED, self.about, "none", {"why": f"the limit of {self.seconds:g} seconds ran out"}
            )
        if ended.returncode:
            cause = (ended.stderr.strip().splitlines() or ["it was killed"])[-1][:200]
            return Finding(Verdict.UNDECIDED, self.about, "none", {"why": f"the prover gave up: {cause}"})
        if "error" in (answer := json.loads(ended.stdout)):
            raise InputError(*answer["error"])
        return Finding(**answer | {"verdict": Verdict(answer["verdict"])})


def one_line_claim(text: str, assume: Sequence[str], expected: Verdict, seconds: float = SECONDS) -> Claim:
    """The text is checked at once."""
    if len(assume) > MOST_ASSUMPTIONS:
        raise InputError(f"is beyond the limit of {MOST_ASSUMPTIONS} assumptions", "assume")
    if not 0 < seconds <= MOST_SECONDS:
        raise InputError(f"must be above 0 and at most {MOST_SECONDS}", "seconds")
    for assumption in assume:
        parse(assumption, "assume")
    parse(text, "statement")
    domain = "all real values that meet the hypotheses, wherever both sides are defined"
    evidence = [OneLine(text, tuple(assume), seconds)]
    return Claim("statement", text, formulas(text), "", domain, evidence, expected, tuple(assume), origin=Origin.USER)
