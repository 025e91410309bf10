"""Samples on every space that a statement covers, and climbs from the best of them.

A sample is a point of the unit cube. Its functions are built from distances and Busemann functions, with the very
constants that the hypotheses allow.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

import horoball as hb
from horoball._internal.spaces import geometry_of

from ...logic import manifold
from ...logic.reals import sqrt
from ...logic.statement import Statement
from ...logic.terms import POINT, REAL, Term, subterms
from ..trials import Outcome, Space, Witness, outcome_of, spaces_for
from ..values.explicit import Plateau, Profile
from ..values.sample import Recipes, Sample, Undefined
from .targets import Candidate, Target, definitions, premises_of

_CUBE, _LEAST_SCALE = 400, 1e-3
_ABOUT = "The statement itself, evaluated with the library."


def _near_one(sample: Sample) -> Any:
    """A share that is often 1, where worst cases lie."""
    return sample.number(min(1, Fraction(1, 50) + 2 * sample.share()))


def _profile(statement: Statement, f: Term, sample: Sample) -> Profile | Plateau:
    facts = [own for own in reversed(premises_of(statement)) if f in own.free]
    named = {own.data: own.args[-1] for own in facts if own.kind == "call" and own.args[0] is f}
    modulus, smoothness, lipschitz = (
        strictest((sample[own.args[1]] for own in facts if own.data is kind and own.args[0] is f), default=None)
        for kind, strictest in (
            (manifold.strongly_convex, max),
            (manifold.lipschitz_gradient, min),
            (manifold.lipschitz, min),
        )
    )
    modulus, mp = max(modulus or 0, sample.number(0)), sample.mp
    k, slope = mp.sqrt(sample.geometry.curvature_bound), sample.real(0.01, 2) ** 2
    centre = sample[named[manifold.minimises]] if manifold.minimises in named else sample.point()
    if lipschitz is not None:
        slope = lipschitz * _near_one(sample)
    if smoothness is None and (sample.choice([False, False, True]) or any(own.kind == "forall" for own in facts)):
        smoothness = modulus + sample.real(0.1, 3) ** 2
    is_single = smoothness is not None or any(
        own.data is manifold.prox for own in subterms(statement.formula, under_binders=True)
    )
    rays = [sample.array(sample.space.dim) + sample.number(Fraction(1, 7919)) for _ in range(3)]
    rays = rays[: sample.choice([0] if modulus else [0, 1] if is_single else [0, 1, 2, 3])]
    softness = sample.number(0)
    if smoothness is not None:
        bend = (smoothness - modulus) * _near_one(sample)
        if bend <= 0 or slope <= 0:
            raise Undefined("no function has these constants")
        slope = min(slope, bend / k * sample.number(Fraction(999, 1000))) if k else slope
        softness = (mp.log((bend + k * slope) / (bend - k * slope)) / (2 * k * slope)) if k and not rays else 1 / bend
    smoothness = None if smoothness is None or (modulus and k) else modulus + bend
    found = Profile(sample, modulus, smoothness, None if modulus else slope, centre, rays, slope, softness)
    if named.keys() & {manifold.convex, manifold.strongly_convex, manifold.subgradient} or sample.choice([True, False]):
        return found
    return Plateau.of(found, sample.real(0.05, 2), 1 if manifold.minimises in named else sample.choice([1, -1]))


def _subgradient(premise: Term, sample: Sample) -> Any:
    return sample[premise.args[0]].slopes(sample[premise.args[1]])[-1]


def _of_length(length: Term, start: Term | None, sample: Sample) -> Any:
    """A vector, or with a start the point that it leads to."""
    step = sample.array(sample.space.dim) + sample.number(Fraction(1, 7919))
    step = step * (sample[length] / sample.mp.sqrt(step @ step))
    return step if start is None else sample.moved(sample[start], step)


def _of_pairing(other: Term, value: Term, start: Term | None, sample: Sample) -> Any:
    """A vector with this inner product with the other, or with a start the point that it leads to."""
    step, u = sample.tangent(), sample[other]
    if not u @ u > sample.tie:
        raise Undefined(f"{other} is zero")
    step = step + u * ((sample[value] - step @ u) / (u @ u))
    return step if start is None else sample.moved(sample[start], step)


def _by_pairings(statement: Statement) -> Iterator[tuple[Term, Any]]:
    """Recipes for the variables whose inner product with another vector a hypothesis gives."""
    for own in (own for own in premises_of(statement) if own.kind == "="):
        for measured, value in (own.args, own.args[::-1]):
            for other, v in (measured.args, measured.args[::-1]) if measured.data is manifold.inner else ():
                start, last = v.args if v.data is manifold.log_map else (None, v)
                if last.kind == "variable" and last not in other.free | value.free:
                    yield last, partial(_of_pairing, other, value, start)
                    break


def _by_lengths(statement: Statement) -> Iterator[tuple[Term, Any]]:
    """Recipes for the variables whose norm or distance a hypothesis gives."""
    for own in (own for own in premises_of(statement) if own.kind == "="):
        for measured, length in (own.args, own.args[::-1]):
            start, last = measured.args if measured.data is manifold.dist else (None, measured)
            if measured.data is sqrt and measured.args[0].data is manifold.inner and len({*measured.args[0].args}) == 1:
                last = measured.args[0].args[0]
            if last.kind == "variable" and last.sort != REAL and last not in length.free and last is not measured:
                yield last, partial(_of_length, length, start)
                break


def recipes_for(statement: Statement) -> Recipes:
    found: Recipes = {
        own: partial(_profile, statement, own) for own in statement.variables if own.sort == manifold.FUNCTION
    }
    minimisers: dict[Term, Term] = {}
    for own in premises_of(statement):
        if (
            own.kind == "call"
            and own.args[0] in found
            and (last := own.args[-1]).kind == "variable"
            and last not in found
        ):
            if own.data is manifold.subgradient:
                found[last] = partial(_subgradient, own)
            elif own.data is manifold.minimises and minimisers.setdefault(own.args[0], last) is not last:
                found[last] = minimisers[own.args[0]]
            elif last.sort == POINT:
                found[last] = partial(
                    Sample.suggested,
                    target=last,
                    bound={},
                    hypotheses=[h for h in statement.hypotheses if h.kind == "apply"],
                )
            else:
                found[last] = partial(Sample.suggested, target=last, bound={}, hypotheses=[])
    return dict(_by_pairings(statement)) | dict(_by_lengths(statement)) | found | definitions(statement)


@dataclass(frozen=True)
class Trial:
    """`margin` is the smallest among the targets, relative to its scale. It is infinite where that scale vanishes."""

    witness: Witness
    outcome: Outcome
    margin: float
    target: Any = None  # the one with that margin

    @property
    def candidate(self) -> Candidate:
        return Candidate(self.margin, [self.witness])


class Climber:
    def __init__(self, statement: Statement, targets: Sequence[Target]) -> None:
        self._statement, self._targets, self._recipes = statement, targets, recipes_for(statement)
        self._generator, self.spaces = np.random.default_rng(0), spaces_for(statement)
        self.outcomes: Counter[Outcome] = Counter()
        self._used: dict[Space, int] = {}  # how many numbers of the cube

    def _margin(self, sample: Sample, target: Target) -> float:
        with suppress(Undefined, hb.InputError, ArithmeticError), np.errstate(all="ignore"):
            scale = float(np.hypot.reduce([0, *(sample[own] for own in target.parts)]))
            if scale > _LEAST_SCALE and all(sample.holds(own, {}) for own in target.premises):
                return float(sample[target.high] - sample[target.low]) / scale
        return np.inf

    def _trial(self, space: Space, cube: Any) -> Trial:
        witness = Witness(self._statement, _ABOUT, self._recipes, space, cube.tolist())
        outcome = outcome_of(sample := witness.sample(None))
        self.outcomes[outcome] += 1
        self._used[space] = max(self._used.get(space, 1), min(sample.drawn, _CUBE))
        margins = [
            (self._margin(sample, own), own) for own in self._targets if outcome in (Outcome.HOLDS, Outcome.VIOLATED)
        ]
        return Trial(witness, outcome, *min(margins, key=lambda own: own[0], default=(np.inf, None)))

    def scattered(self, count: int) -> Iterator[Trial]:
        """Until this many meet the hypotheses, or eight times as many are drawn."""
        for number in range(8 * count):
            yield self._trial(self.spaces[number % len(self.spaces)], self._generator.random(_CUBE))
            if self.outcomes[Outcome.HOLDS] + self.outcomes[Outcome.VIOLATED] >= count:
                return

    def climbed(self, start: Trial, steps: int) -> Trial:
        """Random changes of a few numbers at a time, at all scales. A change that has paid is tried again."""
        best, change, space, random = start, None, start.witness.space, self._generator
        assert space is not None
        for _ in range(steps):
            if change is None:
                change, used = np.zeros(_CUBE), self._used[space]
                change[:used] = random.normal(size=used) * (random.random(used) < random.choice([0.15, 0.4, 1]))
                change *= 10 ** random.uniform(-2.3, -0.4)
            trial = self._trial(space, np.clip(best.witness.cube + change, 0, 1))
            best, change = (trial, 1.5 * change) if trial.margin < best.margin else (best, None)
        return best

    def climbs(self, trials: Sequence[Trial], steps: int) -> Iterator[Trial]:
        """A short one from the best two samples of each curved space, and a long one from the best end."""
        ends = []
        for space in (own for own in self.spaces if geometry_of(own(digits=None)).curvature_bound):
            own = sorted(
                (own for own in trials if own.witness.space is space and own.margin < np.inf),
                key=lambda own: own.margin,
            )
            for start in own[:2]:
                ends.append(self.climbed(start, steps // 12))
                yield ends[-1]
        if ends:
            yield self.climbed(min(ends, key=lambda own: own.margin), steps // 2)
