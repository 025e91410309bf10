"""Verdicts, and the finding that one piece of evidence yields."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Protocol


class Verdict(StrEnum):
    PROVED = "proved"
    TESTED = "tested"
    REFUTED = "refuted"
    UNDECIDED = "undecided"
    CITED = "cited"


MEANING = {
    Verdict.PROVED: "the kernel checked a proof of the statement as it is displayed",
    Verdict.TESTED: "samples or runs found no violation; this is not a proof",
    Verdict.REFUTED: "a stored witness violates the statement, and replays",
    Verdict.UNDECIDED: "the evidence settles nothing",
    Verdict.CITED: "not machine-checkable, and taken from the literature",
}


@dataclass(frozen=True)
class Finding:
    """`facts` and `witness` hold plain JSON values. A refutation must carry its witness."""

    verdict: Verdict
    about: str
    method: str
    facts: Mapping[str, Any] = field(default_factory=dict)
    witness: Mapping[str, Any] | None = None

    def __post_init__(self) -> None:
        if (self.verdict is Verdict.REFUTED) != (self.witness is not None):
            raise ValueError("a finding has a witness exactly when it refutes")


@dataclass(frozen=True)
class ProofFinding(Finding):
    """The outcome of an attempt to prove the very statement. `record` holds the keys that it adds to a claim's."""

    record: Mapping[str, Any] = field(default_factory=dict)


class Evidence(Protocol):
    def examine(self) -> Finding: ...


@dataclass(frozen=True)
class Citation:
    """A statement that no machine here can check."""

    about: str
    why: str

    def examine(self) -> Finding:
        return Finding(Verdict.CITED, self.about, "citation", {"why": self.why})
