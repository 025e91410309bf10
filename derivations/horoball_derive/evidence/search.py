"""A search for a counterexample. It climbs in float64, judges at high precision, and shortens what it finds."""

from __future__ import annotations

import threading
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import mpmath
import numpy as np

import horoball as hb
from horoball._arrays import Array

from .climbing import Steps, climb, scatter
from .shrinking import shortest_steps, spellings
from .variables import Variables
from .verdict import Finding, Verdict

DIGITS = 30
RELATIONS = ("<=", ">=", "==")
_CONFIRMING_DIGITS, _MOST_DIGITS = 1000, 4000
_RUNS = 2  # on each space
_NOISE = 1e-11  # a smaller violation in float64 is not worth judging while the climb goes on
_LEAST_VIOLATION = 1e-14  # a smaller one can come from a float in the user's function
_MPMATH = threading.RLock()


@contextmanager
def _working_at(digits: int | None) -> Iterator[None]:
    """The user's function may call mpmath, whose precision is global."""
    with _MPMATH, mpmath.workdps(digits + 20 if digits else 15), np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield


@dataclass(frozen=True)
class Sample:
    """The entry of the two sides that comes nearest to failing."""

    left: Array
    right: Array
    gap: Array  # negative for a violation

    @property
    def margin(self) -> float:
        """A side of zero says nothing about the scale, so a violation is then measured against 1 at least."""
        least = self.gap <= 0 and not (self.left and self.right)
        return float(self.gap / max(abs(self.left), abs(self.right), least))


@dataclass
class Run:
    """One climb on one space."""

    space: hb.Manifold
    samples: int = 0
    undefined: int = 0
    margin: float = np.inf  # the smallest that was judged at high precision
    witness: Steps | None = None


@dataclass(frozen=True)
class Search:
    """`sides(space, **variables)` returns two sides that stand in `relation`, or None to pass over a sample."""

    about: str
    spaces: Sequence[hb.Manifold]
    variables: Variables
    sides: Callable[..., tuple[Any, Any] | None]
    relation: str = "<="
    samples: int = 2000  # on each space
    seed: int = 0

    def _values(self, space: hb.Manifold, steps: Steps, texts: Mapping[str, Any]) -> dict[str, Any]:
        """A variable with a text is read from that, and raises `InputError` if it is out of its range."""
        values: dict[str, Any] = {}
        for name, variable in self.variables.items():
            if name in texts:
                values[name] = variable._read(space, texts[name], values)
            else:
                step = space._geometry.arithmetic.convert(np.array([steps[name]]))[0]
                values[name] = variable._make(space, step, values)
        return values

    def _sample(self, space: hb.Manifold, values: Mapping[str, Any]) -> Sample | None:
        """Raises `ArithmeticError` where a side is not a finite real number."""
        if (sides := self.sides(space, **values)) is None:
            return None
        if not isinstance(sides, tuple | list) or len(sides) != 2:
            raise hb.InputError("must return its two sides, as in `return left, right`, or None", self.about)
        left, right = (
            np.ravel(side) for side in np.broadcast_arrays(*(np.array(side, dtype=object) for side in sides))
        )
        if not all(mpmath.isfinite(entry) and entry.imag == 0 for entry in map(mpmath.mpmathify, (*left, *right))):
            raise ArithmeticError
        gaps = {"<=": right - left, ">=": left - right, "==": -abs(right - left)}[self.relation]
        samples = (
            Sample(*(mpmath.mpmathify(part).real for part in entry)) for entry in zip(left, right, gaps, strict=True)
        )
        return min(samples, key=lambda sample: sample.margin)

    def _judged(
        self, space: hb.Manifold, steps: Steps, texts: Mapping[str, Any], confirm: bool = True
    ) -> Sample | None:
        """A true violation keeps its size when the digits rise. Rounding does not, and counts as equality.

        A side can cancel to the same wrong value at 30 and 60 digits, as 1 - tanh(200) does. Hence the third run.
        """

        def at(digits: int) -> Sample | None:
            with _working_at(digits):
                return self._sample(fine := space._with_digits(digits), self._values(fine, steps, texts))

        if (first := at(DIGITS)) is None or first.gap >= 0:
            return first
        for digits in (2 * DIGITS, max(_CONFIRMING_DIGITS, -2 * int(mpmath.log10(-first.gap))))[: 1 + confirm]:
            if digits > _MOST_DIGITS:
                raise ArithmeticError
            if (finer := at(digits)) is None:
                return None
            if abs(finer.gap - first.gap) * 1000 > abs(first.gap):
                return Sample(finer.left, finer.right, 0)
        return finer

    def _judge(self, run: Run, steps: Steps) -> float:
        try:
            sample = self._judged(run.space, steps, {})
        except (ArithmeticError, hb.RangeError):
            run.undefined += 1
            return np.inf
        if sample is None:
            return np.inf
        run.margin = min(run.margin, sample.margin)
        run.witness = steps if sample.margin < -_LEAST_VIOLATION else None
        return sample.margin

    def _score(self, run: Run, steps: Steps) -> float:
        """Equality, which degenerate samples often reach, scores badly: nothing lies downhill of it."""
        try:
            with _working_at(None):
                sample = self._sample(run.space, self._values(run.space, steps, {}))
            margin = np.inf if sample is None else sample.margin
        except (ArithmeticError, hb.InputError):  # perhaps only in float64
            margin = -np.inf
        if margin < -_NOISE:
            margin = self._judge(run, steps)
        run.samples += margin < np.inf
        return margin if abs(margin) > _NOISE or self.relation == "==" else 3

    def _run(self, index: int, number: int) -> Run:
        run, generator = Run(self.spaces[index]._with_digits(None)), np.random.default_rng([self.seed, index, number])
        budget = -(-self.samples // _RUNS)
        starts = [scatter(self.variables, run.space.dim, generator) for _ in range(-(-budget // 4))]
        trials = []
        for trial in climb(partial(self._score, run), self.variables, starts, budget - len(starts), generator):
            if run.witness is not None:
                return run
            trials.append(trial)
        finite = sorted((trial for trial in trials if trial[0] < np.inf), key=lambda trial: trial[0])
        # The smallest margins, and some that float64 could not tell from zero.
        for _, steps in finite[:2] + finite[-6:]:
            if self._judge(run, steps) < -_LEAST_VIOLATION:
                break
        return run

    def parts(self) -> list[Callable[[], Run]]:
        """They share nothing, so any process may run them."""
        return [partial(self._run, index, number) for index in range(len(self.spaces)) for number in range(_RUNS)]

    def _witness(self, space: hb.Manifold, start: Steps, confirm: bool = False) -> dict[str, Any]:
        """Shortening keeps a tenth of the violation, or enough of it to show in the third digit."""
        found = self._judged(space, start, {}, confirm)
        assert found
        samples, enough = [found], max(found.margin / 10, -1e-3)

        def fails(steps: Steps, texts: Mapping[str, Any], confirm: bool = confirm) -> bool:
            with suppress(ArithmeticError, hb.InputError):
                if (sample := self._judged(space, steps, texts, confirm)) and sample.margin <= enough:
                    samples.append(sample)
                    return True
            return False

        steps, fine = shortest_steps(self.variables, start, partial(fails, texts={})), space._with_digits(2 * DIGITS)
        short: dict[str, Any] = {}
        shown = {}  # also where no text is exactly in range, as for most unit vectors
        for name, variable in self.variables.items():
            with _working_at(2 * DIGITS):
                values = self._values(fine, steps, short)
                texts = list(spellings(fine, variable, values[name], values))
            short = next((tried for text in texts if fails(steps, tried := short | {name: text})), short)
            shown[name] = short.get(name, texts[-1])
        if not (confirm or fails(steps, short, True)):  # it is dear, so at first only the end is confirmed
            return self._witness(space, start, True)
        last = samples[-1]
        left, right = (mpmath.nstr(side, 5 - int(np.log10(-last.margin))) for side in (last.left, last.right))
        return {"space": repr(space), "values": shown, "left": left, "claimed": self.relation, "right": right}

    def conclude(self, results: Iterable[Run]) -> Finding:
        method, runs = f"search in float64, judged at {DIGITS} digits and more", []
        for run in results:
            if run.witness is not None:
                return Finding(Verdict.REFUTED, self.about, method, witness=self._witness(run.space, run.witness))
            runs.append(run)
        margin, undefined = min(run.margin for run in runs), sum(run.undefined for run in runs)
        facts: dict[str, Any] = {
            "samples": sum(run.samples for run in runs),
            **({"passed_over_as_undefined": undefined} if undefined else {}),
            "seed": self.seed,
            "spaces": [repr(space) for space in dict.fromkeys(run.space for run in runs)],
            "range": {name: str(variable) for name, variable in self.variables.items()},
            "smallest_margin": f"{margin:.1e}" if margin else "0",
        }
        why = None
        if empty := [
            space for space in facts["spaces"] if not any(run.samples for run in runs if repr(run.space) == space)
        ]:
            why = f"no sample on {empty[0]} met the hypotheses and had finite sides"
        elif margin < 0:
            why = f"it fails by {-margin:.0e} of its size, which a float such as 1 / 3 can cause; use mpmath's numbers"
        return Finding(
            Verdict.UNDECIDED if why else Verdict.TESTED, self.about, method, facts | ({"why": why} if why else {})
        )

    def examine(self) -> Finding:
        return self.conclude(part() for part in self.parts())
