"""Evidence for an inequality that is given as text. It is decided in a process of its own, which can be stopped."""

from __future__ import annotations

import json
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from horoball import InputError

from ..claim import Claim, Formal, Origin
from ..verdict import Evidence, Finding, ProofFinding, Verdict
from .notation import formulas
from .parsing import parse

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
            ended = subprocess.run(command, input=request.encode(), capture_output=True, timeout=self.seconds)
        except subprocess.TimeoutExpired as stopped:
            return self._stopped(f"the limit of {self.seconds:g} seconds ran out", stopped.stdout)
        if ended.returncode:
            cause = (ended.stderr.decode(errors="replace").strip().splitlines() or ["it was killed"])[-1][:200]
            return self._stopped(f"the prover gave up: {cause}", ended.stdout)
        if "error" in (answer := json.loads(ended.stdout.splitlines()[-1])):
            raise InputError(*answer["error"])
        if answer["verdict"] == Verdict.UNDECIDED:
            return self._stopped(answer["facts"]["why"], ended.stdout)
        steps = [{"formula": formula, "by": _PROVER} for formula in formulas(self.about)]
        trusts = [_PROVER, *["Z3"] * ("Z3" in answer["facts"].get("methods", ()))]
        record = {"proof": steps, "axioms": [], "trusts": trusts} if answer["verdict"] == Verdict.PROVED else {}
        return ProofFinding(**answer | {"verdict": Verdict(answer["verdict"])}, record=record)

    def _stopped(self, why: str, reports: bytes | None) -> Finding:
        """With what the last whole report had settled."""
        last: dict[str, Any] = next((json.loads(line) for line in (reports or b"").split(b"\n")[-2::-1]), {})
        settled, left = (last.get("facts", {}).get(key, []) for key in ("settled", "open"))
        if settled and left:
            why += f". Proved: {'; '.join(settled)}. Open: {'; '.join(left)}"
        elif left:
            why += ". No part of the domain was settled"
        facts = {"why": why, "settled": settled, "open": left}
        return Finding(Verdict.UNDECIDED, self.about, last.get("method", "none"), facts)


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
