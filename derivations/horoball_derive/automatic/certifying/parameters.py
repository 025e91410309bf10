"""Sample values of the parameters, within the bounds that the facts put on them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any

import mpmath
import numpy as np

from .expansion import Expansion
from .polynomials import Known, Sign, Terms, collected, measured, variables

Choice = dict[int, float]  # of the parameters that are not functions of others
Values = Callable[[int], float]
_ROOM = 1e-3  # in a strict bound


def _value(terms: Terms, values: Values) -> float:
    return sum(float(c) * math.prod(map(values, monomial)) for monomial, c in terms.items())


def evaluated(terms: Terms, values: Values) -> Terms:
    """A polynomial in the measurements alone."""
    found = collected((measured(m), _value({tuple(n for n in m if n < 0): c}, values)) for m, c in terms.items())
    size = max(map(abs, found.values()), default=0)
    return {m: c for m, c in found.items() if abs(c) > 1e-13 * size}


class Parameters:
    def __init__(self, expansion: Expansion, knowns: Sequence[Known], bounds: Sequence[Known]) -> None:
        self._expansion, self._bounds, self._generator = expansion, bounds, np.random.default_rng(0)
        pending = sorted({own for known in (*knowns, *bounds) for own in variables(known.terms) if own < 0})
        self._arguments: dict[int, tuple[Terms, Terms] | None] = {}
        while pending:
            own = pending.pop()
            self._arguments[own] = argument = expansion.argument(own)
            pending += sorted(variables(argument[0]) | variables(argument[1])) if argument else []
        self._free = [own for own, argument in self._arguments.items() if argument is None]

    def values(self, choice: Choice) -> Values:
        def value(variable: int) -> float:
            if (argument := self._arguments.get(variable)) is None:
                return float(choice.get(variable, 1.0))  # a NumPy float would warn where this one raises
            top, bottom = (_value(own, value) for own in argument)
            name = getattr(self._expansion.term(variable).data, "name", "").replace("abs", "fabs")
            try:
                return float(getattr(mpmath.fp, name)(top / bottom).real) if name else bottom / top
            except (ArithmeticError, ValueError):
                return 1e3

        return value

    def _misses(self, point: Any, room: float, tight: Known | None = None) -> Any:
        values, found = self.values(dict(zip(self._free, point, strict=True))), [0.0]
        for own in self._bounds:
            wanted = max(room, _ROOM * (own.sign is Sign.STRICT)) * (not variables(own.terms).isdisjoint(self._free))
            gap = _value(own.terms, values)
            found.append(gap if own is tight or not own.sign else min(gap - wanted, 0))
        return np.array(found)

    def _random(self) -> Any:
        sizes = np.exp(self._generator.uniform(-1.5, 1, len(self._free)))
        return sizes * self._generator.choice([1, 1, 1, 1, 1, -1], len(self._free))

    def _solved(self, start: Any, room: float, tight: Known | None = None) -> Iterator[Choice]:
        from scipy.optimize import least_squares

        point = least_squares(
            self._misses, start, args=(room, tight), max_nfev=60, ftol=1e-15, xtol=1e-15, gtol=1e-15
        ).x
        if abs(self._misses(point, 0, tight)).max() < 1e-11:
            yield dict(zip(self._free, point, strict=True))

    def inside(self, count: int) -> list[Choice]:
        """Random ones, or where chance does not meet the bounds, a few that are solved for."""
        if not all(own.terms for own in self._bounds):  # one says 0 > 0
            return []
        points = (self._random() for _ in range(400 if self._free else 1))
        hits = (dict(zip(self._free, own, strict=True)) for own in points if abs(self._misses(own, 0.02)).max() < 1e-11)
        found = [*islice(hits, count)]
        solved = (own for room in (0.1, _ROOM, 0.1, 0) * 5 for own in self._solved(self._random(), room))
        return [*found, *islice(solved, max(0, 6 - len(found)) if self._free else 0)]

    def on_the_boundary(self, start: Choice) -> Iterator[Choice]:
        """One at which each weak bound is an equation."""
        for own in self._bounds:
            if own.sign is Sign.WEAK and len(own.terms) > 1 and not variables(own.terms).isdisjoint(self._free):
                yield from self._solved([*start.values()], 0, own)
