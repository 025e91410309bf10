"""The whole search against a statement: samples, the flat worst case, and climbs in curved spaces."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, combinations
from typing import Any

import numpy as np

from horoball._internal.spaces import Site

from ...logic.reals import ELEMENTARY, absolute, sqrt
from ...logic.statement import Statement
from ...logic.terms import POINT, REAL, subterms, written_out
from ..trials import DIGITS, Outcome, Witness, outcome_of, values_of
from ..values.sample import Unknown
from ..verdict import Finding, Verdict
from .curved import Climber, Trial
from .flat import flat_candidates
from .targets import Candidate, targets

SAMPLES, STEPS = 200, 1200
_FEWEST, _NOISE, _TOGETHER = 25, 1e-9, 1e-2


def _is_clear(witness: Witness) -> bool:
    """A strict inequality also fails at a tie. That counts only in plain arithmetic, which hides no tiny term."""
    outcome_of(sample := witness.sample(2 * DIGITS), False)
    if (
        sample.relation is None
        or sample.relation[1] == "!="
        or np.ndim(sample.relation[0])
        or isinstance(sample.relation[0], Site)
    ):
        return True
    gap, parts = abs(sample.gap(*sample.relation[::2], REAL)), [*subterms(written_out(witness.statement.conclusion))]
    heights = (max(abs(own.data.numerator), own.data.denominator) for own in parts if own.kind == "number")
    is_plain = max(heights, default=1) < 10**12 and all(own.data < 10 for own in parts if own.kind == "**")
    is_plain &= {own.data for own in parts if own.data in ELEMENTARY} <= {sqrt, absolute}
    return bool(gap > sample.tie or (is_plain and gap < sample.tie**2.5))


def refutation(candidate: Candidate) -> Finding | None:
    """By the shortest of its witnesses that replays."""
    likely = (own for own in candidate.witnesses if outcome_of(own.sample(None), False) is Outcome.VIOLATED)
    return next(
        (found for own in likely if (found := own.examine()).verdict is Verdict.REFUTED and _is_clear(own)), None
    )


@np.errstate(all="ignore")
def _place(statement: Statement, best: Trial) -> dict[str, Any]:
    """Where the smallest margin lay."""
    sample = best.witness.sample(None)
    outcome_of(sample)
    points = [own for own in subterms(statement.conclusion) if own.sort == POINT and own in sample.values]
    gaps = {(a, b): float(sample.gap(sample[a], sample[b], POINT)) for a, b in combinations(points, 2)}
    close = [f"{a} and {b} nearly coincide" for (a, b), gap in gaps.items() if gap < _TOGETHER * max(1, *gaps.values())]
    left, right = (f"{float(sample[own]):.6g}" for own in (best.target.low, best.target.high))
    where = ", ".join(f"d({a}, {b}) = {gap:.3g}" for (a, b), gap in gaps.items() if a.kind == b.kind == "variable")
    place = {"space": repr(sample.space), "where": where, "values": values_of(sample, {}), "left": left, "right": right}
    return {
        "smallest_margin": f"{best.margin:.1e}" if best.margin > _NOISE else "0",
        "smallest_margin_at": place,
        "degenerate": bool(close),
        "degenerate_because": close[:3],
    }


@dataclass(frozen=True)
class Hunt:
    statement: Statement

    def _candidates(self, climber: Climber, trials: list[Trial]) -> Iterator[Candidate]:
        """Those that seem to refute it. The flat ones come first, since they are the simplest."""
        for target in targets(self.statement.conclusion):
            yield from (own for own in flat_candidates(self.statement, target) if own.margin < _NOISE)
        for search in (lambda: climber.scattered(SAMPLES), lambda: climber.climbs(trials[:], STEPS)):
            for trial in search():  # type: ignore[no-untyped-call]
                trials.append(trial)
                if trial.outcome is Outcome.VIOLATED or trial.margin < _NOISE:
                    yield trial.candidate

    def meets_the_hypotheses(self) -> bool:
        """Whether any sample does."""
        flat = (
            own.witnesses[-1]
            for target in targets(self.statement.conclusion)
            for own in flat_candidates(self.statement, target)
        )
        with suppress(Unknown):
            outcomes = chain(
                (own.outcome for own in Climber(self.statement, []).scattered(10)),
                (outcome_of(own.sample(None)) for own in flat),
            )
            return Outcome.HOLDS in outcomes
        return False

    def examine(self) -> Finding:
        about, method = "The statement itself, evaluated with the library.", "a search in float64"
        climber, trials = Climber(self.statement, [*targets(self.statement.conclusion)]), list[Trial]()
        try:
            if found := next(filter(None, map(refutation, self._candidates(climber, trials))), None):
                return found
        except Unknown as unknown:
            return Finding(Verdict.UNDECIDED, about, method, {"why": str(unknown)})
        if climber.outcomes[Outcome.HOLDS] < _FEWEST:
            counts = ", ".join(f"{count} {outcome}" for outcome, count in climber.outcomes.items())
            return Finding(Verdict.UNDECIDED, about, method, {"why": f"too few samples met the hypotheses: {counts}"})
        facts = {
            "samples": climber.outcomes[Outcome.HOLDS],
            "drawn": climber.outcomes.total(),
            "seed": 0,
            "spaces": [repr(own(digits=None)) for own in climber.spaces],
        }
        best = min(trials, key=lambda own: own.margin)
        return Finding(
            Verdict.TESTED, about, method, facts | (_place(self.statement, best) if best.margin < float("inf") else {})
        )
