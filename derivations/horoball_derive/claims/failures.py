"""An error in a user's file, which costs one claim its verdict and leaves the others theirs."""

from __future__ import annotations

from dataclasses import dataclass

from ..evidence.claim import Record
from ..evidence.verdict import Finding, Verdict

_METHOD = "none, because of an error"


@dataclass(frozen=True)
class Failure:
    """It stands in for the evidence. Unlike an exception, it can always be sent between processes."""

    cause: str  # with the file and the line

    def examine(self) -> Finding:
        return Finding(Verdict.UNDECIDED, "error", _METHOD, {"why": self.cause})


def cause_of_failure(record: Record) -> str | None:
    return next((finding.facts["why"] for finding in record.findings if finding.method == _METHOD), None)
