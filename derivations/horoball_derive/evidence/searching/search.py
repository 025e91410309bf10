"""A search for a counterexample. It climbs in float64, judges at high precision, and shortens what it finds."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np

import horoball as hb
from horoball._internal.spaces import geometry_of, with_digits

from ..verdict import Finding, Verdict
from .comparison import DIGITS, Comparison, Entry, Undefined, working_at, worst
from .exploring import explore
from .layout import Steps
from .placing import place
from .scattering import generic_neighbour
from .shrinking import short_witness

_RUNS = 2  # on each space
_NOISE = 1e-11  # float64 cannot tell a smaller margin from zero
_CHEAP_DIMENSIONS = 3  # in more, only a share of the samples can be redone with digits


class Judged(NamedTuple):
    steps: Steps
    entry: Entry


@dataclass
class Run:
    """The outcome of one part of a search, on one space."""

    space: hb.Manifold
    samples: int = 0
    undefined: int = 0
    beyond_float64: int = 0
    nearest: Judged | None = None  # the smallest margin that was judged at high precision
    witness: Judged | None = None


class _Refuted(Exception):
    pass


def _score(entry: Entry) -> float:
    """Like the margin where that is small, but with a slope everywhere. Sides of unlike signs come last."""
    least, most = sorted((abs(entry.left), abs(entry.right)))
    if least and entry.gap <= most:
        return math.log1p(min(float(entry.gap / least), 1e300))
    return min(float(entry.gap), 1e100) / _NOISE if entry.gap > _NOISE else math.inf


@dataclass
class _Scorer:
    """Scores the samples of one run, and judges those that may be violations."""

    comparison: Comparison
    run: Run
    tried: int = 0
    judged: int = 0
    errors: int = 0
    error: ArithmeticError | None = None  # the last that the user's function raised
    margins: list[tuple[float, Steps]] = field(default_factory=list)
    _last: tuple[Steps, Steps] = field(default_factory=lambda: ({}, {}))

    def judge(self, steps: Steps) -> list[Entry]:
        run, self.judged = self.run, self.judged + 1
        try:
            entries = self.comparison.judged(run.space, steps, {})
        except (ArithmeticError, hb.RangeError) as error:
            run.undefined += 1
            if isinstance(error, ArithmeticError) and not isinstance(error, Undefined):
                self.error, self.errors = error, self.errors + 1
            return []
        except hb.InputError:  # the library may refuse a degenerate case alone; any other error comes again
            with suppress(ArithmeticError, hb.RangeError):
                self.comparison.at(DIGITS, run.space, generic_neighbour(self.comparison.layout, steps), {})
            run.undefined += 1
            return []
        for index, entry in sorted(enumerate(entries), key=lambda pair: pair[1].margin)[:3]:
            if self.comparison.is_beyond_floats(run.space, steps, index, entry):
                run.witness = Judged(steps, entry)
                raise _Refuted
            if run.nearest is None or entry.margin < run.nearest.entry.margin:
                run.nearest = Judged(steps, entry)
        return entries

    def _judge_if_affordable(self, steps: Steps, extra: int = 0) -> list[Entry]:
        """Digits cost about the square of the dimension. A likely violation gets `extra` turns."""
        if self.judged < 3 + extra + self.tried * (_CHEAP_DIMENSIONS / self.run.space.dim) ** 2:
            return self.judge(steps)
        self.run.beyond_float64 += 1
        return []

    def _entries(self, steps: Steps) -> list[Entry]:
        space, layout, (before, values) = self.run.space, self.comparison.layout, self._last
        try:
            with working_at(None):
                self._last = steps, layout.values(space, steps, {}, layout.unchanged(values, before, steps))
                entries = self.comparison.entries(space, *self._last)
        except (ArithmeticError, hb.InputError):  # perhaps only in float64
            return self._judge_if_affordable(steps)
        if entries and (entry := entries[index := worst(entries)]).margin < -_NOISE:
            if self.comparison.is_steady(space, steps, index, entry):
                return self._judge_if_affordable(steps, self.tried)
            if entry.is_plain_violation:
                return self._judge_if_affordable(steps)
        return entries

    def __call__(self, steps: Steps) -> float:
        """Equality, which degenerate samples often reach, has no score: nothing lies downhill of it."""
        self.tried += 1
        if not (entries := self._entries(steps)):
            return np.inf
        self.run.samples += 1
        margins = [entry.margin for entry in entries]
        self.margins.append((min(margins), steps))
        if self.comparison.relation == "==":
            return 1 / max(-min(margins), _NOISE)
        return min(
            (_score(entry) for entry, margin in zip(entries, margins, strict=True) if margin > _NOISE), default=np.inf
        )

    def judge_the_nearest(self) -> None:
        """The smallest margins that float64 resolves, and some that it cannot tell from zero."""
        ranked = sorted(self.margins, key=lambda pair: pair[0])
        ties = [steps for margin, steps in ranked if margin <= _NOISE]
        for steps in (*ties[:: len(ties) // 5 + 1], *(steps for _, steps in ranked[len(ties) :][:2])):
            self.judge(steps)
        for _, steps in ranked[:: len(ranked) // 10 + 1]:
            if self.run.nearest is None:  # all those lay on the edge of a hypothesis, and fell outside it
                self.judge(steps)


@dataclass(frozen=True)
class Search:
    comparison: Comparison
    spaces: Sequence[hb.Manifold]
    samples: int = 2000  # on each space
    seed: int = 0

    def _run(self, index: int, number: int) -> Run:
        space, generator = with_digits(self.spaces[index], None), np.random.default_rng([self.seed, index, number])
        scorer = _Scorer(self.comparison, Run(space))
        with suppress(_Refuted):
            explore(scorer, self.comparison.layout, geometry_of(space), -(-self.samples // _RUNS), generator)
            scorer.judge_the_nearest()
        if scorer.error and scorer.errors == scorer.judged:  # a mistake, and not the edge of a domain
            raise scorer.error
        return scorer.run

    def parts(self) -> list[Callable[[], Run]]:
        """They share nothing, so any process may run them."""
        return [partial(self._run, index, number) for index in range(len(self.spaces)) for number in range(_RUNS)]

    def _facts(self, runs: Sequence[Run]) -> dict[str, Any]:
        passed_over = {
            "passed_over_as_undefined": sum(run.undefined for run in runs),
            "passed_over_as_beyond_float64": sum(run.beyond_float64 for run in runs),
        }
        return {
            "samples": sum(run.samples for run in runs),
            **{name: count for name, count in passed_over.items() if count},
            "seed": self.seed,
            "spaces": [repr(space) for space in dict.fromkeys(run.space for run in runs)],
            "range": {name: str(variable) for name, variable in self.comparison.layout.variables.items()},
        }

    def conclude(self, results: Iterable[Run]) -> Finding:
        about, method, runs = self.comparison.about, f"search in float64, judged at {DIGITS} digits and more", []
        for run in results:
            if run.witness is not None:
                witness = short_witness(self.comparison, run.space, *run.witness)
                return Finding(Verdict.REFUTED, about, method, witness=witness)
            runs.append(run)
        facts, judged = self._facts(runs), [(run.space, run.nearest) for run in runs if run.nearest]
        if empty := [run.space for run in runs if run.space not in dict(judged)]:
            why = f"no sample on {empty[0]!r} met the hypotheses and had finite sides"
            return Finding(Verdict.UNDECIDED, about, method, facts | {"smallest_margin": "inf", "why": why})
        space, (steps, entry) = min(judged, key=lambda pair: pair[1].entry.margin)
        margin = 0 if 0 <= entry.margin < 10.0**-DIGITS else entry.margin
        facts |= {"smallest_margin": f"{margin:.1e}" if margin else "0"} | place(self.comparison, space, steps, entry)
        if margin < 0:
            why = f"it fails by {-margin:.0e} of its size, which a float such as 1 / 3 can cause; use mpmath's numbers"
            why += ", and sides whose terms do not cancel" * (margin < -_NOISE)
            return Finding(Verdict.UNDECIDED, about, method, facts | {"why": why})
        return Finding(Verdict.TESTED, about, method, facts)

    def examine(self) -> Finding:
        return self.conclude(part() for part in self.parts())
