"""Evidence for an inequality that is given as text. It is decided in a process of its own, which can be stopped."""

from __future__ import annotations

import json
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from horoball import InputError

from .claim import Claim, Formal, Origin
from .notation import formulas
from .parsing import parse
from .verdict import Evidence, Finding, ProofFinding, Verdict

_PROVER = "the scalar prover"
DOMAIN = "all real values that meet the hypotheses, wherever both sides are defined"
SECONDS, MOST_SECONDS, MOST_ASSUMPTIONS = 30, 3600, 40


@dataclass(frozen=True)
class OneLine(Formal):
    about: str
    assume: Sequence[str]
    seconds: float = SECONDS

    def shown(self) -> dict[str, Any]:
        return {"statement": formulas(self.about), "domain": DOMAIN, "hypotheses": [*self.assume]}

    def parts(self) -> Sequence[Evidence]:
        return [self]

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
        steps = [{"formula": formula, "by": _PROVER} for formula in formulas(self.about)]
        record = {"proof": steps, "axioms": [], "trusts": [_PROVER]} if answer["verdict"] == Verdict.PROVED else {}
        return ProofFinding(**answer | {"verdict": Verdict(answer["verdict"])}, record=record)


def one_line_claim(text: str, assume: Sequence[str], expected: Verdict, seconds: float = SECONDS) -> Claim:
    """The text is checked at once."""
    if len(assume) > MOST_ASSUMPTIONS:
        raise InputError(f"is beyond the limit of {MOST_ASSUMPTIONS} assumptions", "assume")
    if not 0 < seconds <= MOST_SECONDS:
        raise InputError(f"must be above 0 and at most {MOST_SECONDS}", "seconds")
    for assumption in assume:
        parse(assumption, "assume")
    parse(text, "statement")
    return Claim("statement", text, OneLine(text, tuple(assume), seconds), "", expected=expected, origin=Origin.USER)
