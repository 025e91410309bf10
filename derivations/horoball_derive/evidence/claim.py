"""A claim is declared once. Its verdict is computed from its statement and its evidence."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any

from ..finders.lemma import Lemma
from ..logic.statement import Statement
from .verdict import Evidence, Finding, ProofFinding, Verdict

FORMAT = 1
_FINDING_KEYS = ("verdict", "about", "method", "facts", "witness")
_WEAKEST_FIRST = (Verdict.REFUTED, Verdict.UNDECIDED, Verdict.CITED, Verdict.TESTED, Verdict.PROVED)


class Origin(StrEnum):
    PAPER = "paper"
    RECONSTRUCTION = "reconstruction"
    OURS = "ours"
    USER = "user"


class Fault(StrEnum):
    MISPRINT = "misprint"
    DAMAGE = "possibly damage in our copy"
    MINOR = "minor error"
    ERROR = "real error"
    CONJECTURE = "false conjecture"


@dataclass(frozen=True)
class Erratum:
    """What is wrong with a printed statement, and what becomes of the paper's conclusion."""

    fault: Fault
    explanation: str
    conclusion_survives: bool
    consequence: str


class Flaw(StrEnum):
    SLIP = "slip"
    REFERENCE = "wrong reference"
    HYPOTHESIS = "missing hypothesis"
    GAP = "gap"
    SET_UP = "the text differs from the run"
    DAMAGE = Fault.DAMAGE.value


@dataclass(frozen=True)
class Remark:
    """A flaw that was found by reading. No witness shows it, so it is no erratum and changes no verdict."""

    fault: Flaw
    place: str
    explanation: str


class Formal(ABC):
    """A statement that a machine reads. What the record shows of it, and what is checked, come from this one object."""

    @abstractmethod
    def shown(self) -> dict[str, Any]:
        """The keys `statement`, `hypotheses` and `domain` of a record, and any others that explain them."""

    @abstractmethod
    def parts(self) -> Sequence[Evidence]: ...

    def checks(self) -> Sequence[Evidence]:
        return ()

    def as_terms(self) -> Statement | None:
        """The statement in the kernel's language, if it is written in that."""
        return None

    def proof(self) -> Lemma | None:
        """What the kernel is asked to check, if anything."""
        return None


@dataclass(frozen=True)
class Claim:
    """A `statement` that is not `Formal` is LaTeX, one formula an entry. Nothing reads that, so it is never proved.

    Each piece of `evidence` covers a part, so the weakest decides. `cross_checks` test the same
    thing another way: they can refute a claim or leave it undecided, but take nothing from a proof.
    """

    id: str
    title: str
    statement: Formal | Sequence[str]
    source: str
    domain: str = ""
    evidence: Sequence[Evidence] = ()
    expected: Verdict = Verdict.PROVED
    hypotheses: Sequence[str] = ()
    cross_checks: Sequence[Evidence] = ()
    origin: Origin = Origin.PAPER
    note: str = ""
    erratum: Erratum | None = None
    code: str = ""  # of a user's function
    missing: str = ""  # what a proof would need
    remarks: Sequence[Remark] = ()

    def __post_init__(self) -> None:
        if isinstance(self.statement, Formal) and (self.domain or self.hypotheses):
            raise ValueError(f"the scope and the hypotheses of {self.id} come from its statement")
        if not self.parts:
            raise ValueError(f"{self.id} has no evidence")

    @property
    def parts(self) -> list[Evidence]:
        return [*(self.statement.parts() if isinstance(self.statement, Formal) else ()), *self.evidence]

    @property
    def checks(self) -> list[Evidence]:
        return [*(self.statement.checks() if isinstance(self.statement, Formal) else ()), *self.cross_checks]

    def shown(self) -> dict[str, Any]:
        if isinstance(self.statement, Formal):
            return self.statement.shown() | {"in_words": False}
        return {
            "statement": [*self.statement],
            "domain": self.domain,
            "hypotheses": [*self.hypotheses],
            "in_words": True,
        }


@dataclass(frozen=True)
class Record:
    claim: Claim
    verdict: Verdict
    findings: Sequence[Finding]

    @property
    def as_expected(self) -> bool:
        """A user's statement that is expected to hold may also turn out proved."""
        if (self.claim.origin, self.claim.expected, self.verdict) == (Origin.USER, Verdict.TESTED, Verdict.PROVED):
            return True
        return self.verdict is self.claim.expected and self.verdict is not Verdict.UNDECIDED

    @property
    def surprise(self) -> str:
        """The verdict, and what was expected in its place."""
        may_be_proved = (self.claim.origin, self.claim.expected) == (Origin.USER, Verdict.TESTED)
        return f"{self.verdict}, not {self.claim.expected}" + " or proved" * may_be_proved

    def details(self) -> Iterator[str]:
        """Lines for a terminal: each witness, and why anything is undecided."""
        for finding in self.findings:
            if witness := finding.witness:
                values = (f"{name} = {value}".replace("'", "") for name, value in witness["values"].items())
                place = f" on {witness['space']}" if "space" in witness else ""
                yield f"witness{place}: {', '.join(values) or 'it has no variables'}"
                relation = f"{witness['left']} {witness['claimed']} {witness['right']}".replace("'", "")
                yield f"claims {relation}; method: {finding.method}"
            elif finding.verdict is Verdict.UNDECIDED:
                yield f"{finding.about.rstrip('.')}: {finding.facts['why']}"
            elif at := finding.facts.get("smallest_margin_at"):
                where = f", at {at['where']}" * bool(at["where"])
                yield f"smallest margin {finding.facts['smallest_margin']} on {at['space']}{where}"
                reasons = "; ".join(finding.facts["degenerate_because"])
                yield f"a degenerate case: {reasons}" if reasons else "not a degenerate case"
            if "remark" in finding.facts:
                yield finding.facts["remark"]
            if "no_proof" in finding.facts:
                yield f"no proof was found: {finding.facts['no_proof']}"

    def as_json(self) -> dict[str, Any]:
        claim, refuted = self.claim, self.verdict is Verdict.REFUTED
        return {
            "id": claim.id,
            "verdict": self.verdict,
            "expected": self.verdict if self.as_expected else claim.expected,
            "title": claim.title,
            **claim.shown(),
            "source": claim.source,
            "origin": claim.origin,
            "rests_on": [],
            "coq": False,
            "note": claim.note,
            "code": claim.code,
            "missing": claim.missing,
            "evidence": [{key: getattr(finding, key) for key in _FINDING_KEYS} for finding in self.findings],
            "witness": next((finding.witness for finding in self.findings if finding.witness), None),
            "erratum": asdict(claim.erratum) if claim.erratum and refuted else None,
            **({"remarks": [*map(asdict, claim.remarks)]} if claim.remarks else {}),
        } | next((dict(own.record) for own in self.findings if isinstance(own, ProofFinding)), {})


def key_of(path: Path) -> str:
    """The first part of the ids in a user's file."""
    return re.sub(r"[^\w-]", "_", path.stem)


def as_json(records: Iterable[Record]) -> dict[str, Any]:
    return {"format": FORMAT, "claims": [record.as_json() for record in records]}


def examine(claim: Claim) -> list[Finding]:
    return [evidence.examine() for evidence in (*claim.parts, *claim.checks)]


def _judge(claim: Claim, findings: list[Finding]) -> Record:
    parts, others = findings[: len(claim.parts)], findings[len(claim.parts) :]
    verdicts = {finding.verdict for finding in parts}
    if not (isinstance(claim.statement, Formal) and isinstance(parts[0], ProofFinding)):
        verdicts.add(Verdict.TESTED)  # whatever else is exact, it is no proof of the statement
    verdicts |= {finding.verdict for finding in others} & {Verdict.REFUTED, Verdict.UNDECIDED}
    if any(finding.verdict is Verdict.UNDECIDED for finding in parts):
        verdicts.discard(Verdict.REFUTED)  # the part in doubt may be a hypothesis of the witness
    return Record(claim, min(verdicts, key=_WEAKEST_FIRST.index), parts + others)


def check(claims: Sequence[Claim], findings: Callable[[Claim], list[Finding]] = examine) -> Iterator[Record]:
    """Judge the claims in order. A proof checks the claims that it cites by itself."""
    if repeated := [name for name, count in Counter(claim.id for claim in claims).items() if count > 1]:
        raise ValueError(f"{repeated[0]} is declared twice")
    return (_judge(claim, findings(claim)) for claim in claims)


def select(claims: Sequence[Claim], prefix: str) -> list[Claim]:
    """Claims whose id is the prefix or continues it at a dot or hyphen; failing that, at any letter."""
    whole = [claim for claim in claims if f"{claim.id}.".startswith((f"{prefix}.", f"{prefix}-"))]
    return whole or [claim for claim in claims if claim.id.startswith(prefix)]
