"""Evidence from runs. A failure counts as a refutation only when a second precision repeats it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from .verdict import Finding, Verdict


@dataclass(frozen=True)
class Outcome:
    """Whether a run bore the statement out, with both sides of the comparison."""

    holds: bool
    measured: Any
    stated: Any


@dataclass(frozen=True)
class Experiment:
    """`run` works in `precision`. `rerun` repeats it in another precision, and is called only after a failure."""

    about: str
    setup: Mapping[str, Any]
    run: Callable[[], Outcome]
    rerun: Callable[[], Outcome] | None = None
    precision: str = "float64"
    relation: str = "=="  # in which the measured value should stand to the stated one

    def examine(self) -> Finding:
        first = self.run()
        facts = {**self.setup, "measured": first.measured, "stated": first.stated}
        if first.holds:
            return Finding(Verdict.TESTED, self.about, f"experiment in {self.precision}", facts)
        if self.rerun is None or (second := self.rerun()).holds:
            why = "the run failed, and no second precision confirms it"
            return Finding(Verdict.UNDECIDED, self.about, f"experiment in {self.precision}", facts | {"why": why})
        witness = {
            "values": dict(self.setup),
            "left": first.measured,
            "left_at_second_precision": second.measured,
            "claimed": self.relation,
            "right": first.stated,
        }
        return Finding(Verdict.REFUTED, self.about, "experiment at two precisions", witness=witness)


def at_every_step(about: str, setup: dict[str, Any], inequalities: Callable[[], Any], precision: str) -> Experiment:
    """`inequalities` yields pairs of numbers, the first at most the second, which is positive."""

    def run() -> Outcome:
        pairs = list(inequalities())
        ratio = float(max(left / right for left, right in pairs))
        measured = f"{len(pairs)} inequalities; the left side is at most {ratio:.4f} of the right"
        return Outcome(all(left <= right for left, right in pairs), measured, "at most 1")

    return Experiment(about, setup, run, precision=precision)
