"""The worst case of a statement in flat space, which is a Hadamard manifold too."""

from __future__ import annotations

import warnings
from collections.abc import Hashable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

import numpy as np

import horoball as hb

from ...logic import manifold
from ...logic.normal import TooLarge
from ...logic.statement import Statement
from ...logic.terms import POINT, REAL, VECTOR, Term, substitute, subterms
from ..trials import Witness
from ..values.explicit import Envelope, Hull
from ..values.sample import Sample
from .flat_model import Model, NotFlat
from .targets import Candidate, Target, definitions, premises_of

_STARTS, _MOST_DIMENSIONS, _MOST_UNKNOWNS, _STEP, _ROOM = 6, 7, 260, 1e-6, 1e-8
_ABOUT = "The worst case in flat space."


class _Problem:
    def __init__(self, statement: Statement, target: Target, dim: int) -> None:
        self._statement, self._dim, self._known = statement, dim, definitions(statement)
        self._sides = [substitute(own, self._known) for own in (target.low, target.high, *target.parts)]
        premises = [substitute(own, self._known) for own in (*premises_of(statement), *target.premises)]
        self._layout: dict[Hashable, slice] = {}
        self._model = partial(Model, self._sides, premises, dim, self._layout)
        self._numbers(np.ones((1, 100 * _MOST_UNKNOWNS)), 0)
        for own in (own for own in statement.variables if own.sort in (POINT, VECTOR, REAL) and own not in self._known):
            self._model(np.ones((1, 100 * _MOST_UNKNOWNS)))[own]
        self.size = max((own.stop for own in self._layout.values()), default=0)
        self._shifts = np.concatenate([np.zeros((1, self.size)), np.eye(self.size), -np.eye(self.size)]) * _STEP
        self._models: dict[object, Model] = {}
        numbers = [abs(own.data) for own in subterms(*self._sides, *premises) if own.kind == "number" and own.data]
        self._reach = 30 * min(1e4, float(max([1, *numbers, *(1 / own for own in numbers)])))

    def _numbers(self, unknowns: Any, room: float) -> tuple[Any, Any, Any, Any]:
        """The violation, its scale, the slacks of the hypotheses and the gaps of their equations."""
        with np.errstate(all="ignore"):
            model = self._model(unknowns)
            low, high, *parts = (model[own] for own in self._sides)
            return low - high, np.sqrt(sum(own**2 for own in parts)), model.slacks(room), model.gaps()

    def _start(self, generator: Any, attempt: int) -> tuple[Any, list[tuple[float, float]]]:
        """A point may be put at the origin, and mostly the value of a function at 0."""
        start, bounds = generator.normal(size=self.size), [(-self._reach, self._reach)] * self.size
        places = [own for key, own in self._layout.items() if isinstance(key, Term) and key.sort == POINT][-1:]
        values = [own for key, own in self._layout.items() if isinstance(key, tuple) and key[0] == "value"]
        for own in (*places, *values[-1:] * (attempt % 3 < 2)):
            start[own], bounds[own] = 0, [(0, 0)] * (own.stop - own.start)
        for key, own in self._layout.items():
            if (isinstance(key, Term) and key.sort == REAL) or (isinstance(key, tuple) and key[0] == "smoothness"):
                start[own] = np.exp(start[own] / 2)
        return start, bounds

    def solved(self, attempt: int) -> tuple[float, Any] | None:
        """The least relative margin near a random start. The scale is held up, since all is tight at zero."""
        from scipy.optimize import minimize

        floor, room = (1, 1, 0.01)[attempt % 3], _ROOM * (attempt != _STARTS - 1)

        @lru_cache(2)
        def outputs(raw: bytes, is_slope: bool) -> list[Any]:
            violation, scale, slacks, gaps = self._numbers(
                np.frombuffer(raw) + self._shifts[: None if is_slope else 1], room
            )
            found = [
                np.nan_to_num(own, nan=-1e3)
                for own in (-violation / (scale + 1e-30), np.c_[slacks, scale - floor], gaps)
            ]
            return [
                (own[1 : self.size + 1] - own[self.size + 1 :]).T / (2 * _STEP) if is_slope else own[0] for own in found
            ]

        def part(index: int, is_slope: bool, point: Any) -> Any:
            return np.array(outputs(point.tobytes(), is_slope)[index], order="C")

        start, bounds = self._start(np.random.default_rng([self._dim, attempt]), attempt)
        kinds = [(1, "ineq"), (2, "eq")][: 1 + bool(part(2, False, start).size)]
        constraints: Any = [
            {"type": kind, "fun": partial(part, n, False), "jac": partial(part, n, True)} for n, kind in kinds
        ]
        options: Any = {"maxiter": 200, "ftol": 1e-13}
        with warnings.catch_warnings(action="ignore"):
            point = minimize(
                partial(part, 0, False),
                start,
                jac=partial(part, 0, True),
                method="SLSQP",
                bounds=bounds,
                constraints=constraints,
                options=options,
            ).x
        margin, slacks, gaps = outputs(point.tobytes(), False)
        return (float(margin), point) if slacks.min() > -_ROOM / 2 and abs(gaps).max(initial=0) < _ROOM else None

    def _exactly(self, point: tuple[Fraction, ...], sample: Sample) -> Model:
        """At the sample's precision. Newton's method mends what rounding has done to the equations."""
        if (key := (point, sample.space.digits)) not in self._models:
            unknowns, mp = np.array([[sample.number(own) for own in point]]), sample.space.digits and sample.mp
            for _ in range(30):
                gaps = self._model(unknowns, mp).gaps()[0]
                if not sample.tie**2.5 < max(abs(gaps), default=0) < 1:
                    break
                near = self._model(unknowns.astype(float) + self._shifts).gaps()
                slopes = np.nan_to_num(near[1 : self.size + 1] - near[self.size + 1 :]).T / (2 * _STEP)
                unknowns = unknowns - np.linalg.pinv(slopes, 1e-7) @ gaps
            self._models[key] = self._model(unknowns, mp)
        return self._models[key]

    def _value(self, point: tuple[Fraction, ...], variable: Term, sample: Sample) -> Any:
        model = self._exactly(point, sample)
        if variable.sort == manifold.SET:
            return Hull(sample, model.corners(variable)[0])
        if variable.sort == manifold.FUNCTION:
            data = model.data(variable)
            slopes, offsets, centre = (own[0] for own in data.pieces())
            return Envelope.of(
                sample,
                slopes,
                offsets,
                centre[0],
                data.modulus[0],
                None if data.smoothness is None else data.smoothness[0],
            )
        value = model[self._known.get(variable, variable)][0]
        return sample.site(value) if variable.sort == POINT else value

    def witness(self, point: Any, digits: int) -> Witness:
        rounded = tuple(round(Fraction(own), digits) for own in point)
        recipes = {own: partial(self._value, rounded, own) for own in self._statement.variables}
        return Witness(
            self._statement,
            _ABOUT,
            recipes | self._known,
            partial(hb.Euclidean, self._dim),
        )


def flat_candidates(statement: Statement, target: Target) -> Iterator[Candidate]:
    """In ever more dimensions."""
    with suppress(NotFlat, TooLarge):
        target = target.without_kinks()
        most = min(_MOST_DIMENSIONS, _Problem(statement, target, 2).size - _Problem(statement, target, 1).size)
        for dim in sorted({1, min(2, max(most, 1)), max(most - 1, 1)}):
            problem = _Problem(statement, target, dim)
            for attempt in range(_STARTS if 0 < problem.size <= _MOST_UNKNOWNS else 0):
                if found := problem.solved(attempt):
                    yield Candidate(found[0], [problem.witness(found[1], digits) for digits in (0, 1, 2, 3, 5, 8, 13)])
