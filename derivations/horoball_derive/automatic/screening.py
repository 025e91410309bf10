"""Which few of many facts contradict each other? Found in floats, at sample values of the parameters."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement

import mpmath
import numpy as np

from ..logic.manifold import dist
from .cones import Program
from .expansion import Expansion
from .polynomials import ONE, UNIT, Known, Monomial, Sign, Terms, collected, distinct, measured, variables

Values = Callable[[int], float]
_SAMPLES, _RESIDUAL = 3, 3e-7


def _value(terms: Terms, values: Values) -> float:
    return sum(float(c) * math.prod(map(values, monomial)) for monomial, c in terms.items())


def _all_parameters(expansion: Expansion, given: dict[int, float]) -> Values:
    def value(variable: int) -> float:
        if (argument := expansion.argument(variable)) is None:
            return given.get(variable, 1.0)
        top, bottom = (_value(own, value) for own in argument)
        name = getattr(expansion.term(variable).data, "name", None)
        try:
            return float(getattr(mpmath.fp, name.replace("abs", "fabs"))(top / bottom).real) if name else bottom / top
        except (ArithmeticError, ValueError):
            return 1e3

    return value


def _samples(expansion: Expansion, knowns: Sequence[Known], bounds: Sequence[Known]) -> list[Values]:
    """Values of the parameters that meet the bounds, with some room."""
    from scipy.optimize import least_squares

    pending, free = sorted({own for known in (*knowns, *bounds) for own in variables(known.terms) if own < 0}), list[int]()
    while pending:
        if (argument := expansion.argument(own := pending.pop())) is not None:
            pending += sorted(variables(argument[0]) | variables(argument[1]))
        elif own not in free:
            free.append(own)

    def misses(point: Sequence[float], room: float) -> list[float]:
        values = _all_parameters(expansion, dict(zip(free, point, strict=True)))
        rooms = (room * any(own in free for own in variables(known.terms)) for known in bounds)
        gaps = zip((_value(own.terms, values) for own in bounds), rooms, bounds, strict=True)
        return [0.0, *(min(gap - wanted, 0) if own.sign else gap for gap, wanted, own in gaps)]

    generator, found = np.random.default_rng(0), list[Values]()
    for attempt in range(400 if free else 1):
        point = np.exp(generator.uniform(-1.5, 1, len(free))) * generator.choice([1, 1, 1, 1, 1, -1], len(free))
        if attempt >= 380:
            point = least_squares(misses, point, args=(0.1 if attempt < 390 else 1e-3,), gtol=1e-15, xtol=1e-15, ftol=1e-15, max_nfev=60).x
        if max(map(abs, misses(point, 0.02 * (attempt < 380)))) < 1e-11:
            found.append(_all_parameters(expansion, dict(zip(free, point, strict=True))))
        if len(found) == _SAMPLES:
            break
    return found


def _at(terms: Terms, values: Values) -> Terms:
    found = collected((measured(m), float(c) * math.prod(values(own) for own in m if own < 0)) for m, c in terms.items())
    size = max(map(abs, found.values()), default=0)
    return {m: c for m, c in found.items() if abs(c) > 1e-13 * size}


@dataclass(frozen=True)
class Gram:
    """The rows of a block. They are letters of vectors, or else monomials of measurements."""

    rows: tuple[int, ...] | tuple[Monomial, ...]
    entries: list[list[Terms]]

    @property
    def is_of_vectors(self) -> bool:
        return isinstance(self.rows[0], int)


def grams(expansion: Expansion, knowns: Sequence[Known]) -> list[Gram]:
    """One for each group of vectors that meet in inner products, and one for the numbers that meet in products."""
    monomials = {measured(m) for own in knowns for m in own.terms}
    groups: list[set[int]] = []
    for pair in (expansion.pairs[m[0]] for m in sorted(monomials) if len(m) == 1 and m[0] in expansion.pairs):
        groups = [own for own in groups if own.isdisjoint(pair)] + [{*pair}.union(*(own for own in groups if not own.isdisjoint(pair)))]
    found = [Gram(rows, [[expansion.entry(u, v) for v in rows] for u in rows]) for rows in (tuple(sorted(own)) for own in groups)]
    squared = {m[0] for m in monomials if len(m) == 2 and m[0] == m[1]}
    mixed = {own for m in monomials if len(m) == len({*m}) <= 2 and {*m} <= squared for own in m}
    numbers = ((), *((own,) for own in sorted(mixed | {own for own in squared if expansion.term(own).data is not dist})))
    return [*found, Gram(numbers, [[{tuple(sorted(m + n)): UNIT[()]} for n in numbers] for m in numbers])]


def with_products(expansion: Expansion, knowns: Sequence[Known], stated: Sequence[Known]) -> list[Known]:
    """Facts that are linear in lengths can only meet the inner products once they are multiplied with each other."""

    def lengths(known: Known) -> set[int]:
        own = {measured(m) for m in known.terms} - {()}
        return {m[0] for m in own} if all(len(m) == 1 and expansion.is_length(m[0]) for m in own) else set()

    linear = {own: found for own in knowns if (found := lengths(own))}
    signs = {own for own in linear if len(own.terms) == 1 and own.sign is Sign.WEAK}
    central = {own for own in stated if own in linear and own not in signs}
    named = {own for known in stated if known not in signs for m in known.terms if len({*measured(m)}) == len(measured(m)) for own in m}

    def is_wanted(first: Known, second: Known) -> bool:
        return (first in central or linear[first] <= named or (len(linear[first]) < 3 and first not in signs)) and (
            second not in signs or linear[second] <= named | linear[first]
        ) or (linear[second] <= linear[first] and first not in signs)

    pairs = combinations_with_replacement(linear, 2)
    return [*knowns, *(a * b for a, b in pairs if is_wanted(a, b) or is_wanted(b, a))]


class Screening:
    """`costs` are those of the facts."""

    def __init__(self, expansion: Expansion, knowns: Sequence[Known], costs: Callable[[Known], float]) -> None:
        self._expansion, self._costs = expansion, costs
        self.bounds = distinct(own for own in (*knowns, *expansion.signs) if own.is_parametric)
        self._knowns = [ONE, *(own for own in knowns if not own.is_parametric)]
        self._samples = _samples(expansion, self._knowns, self.bounds)

    def _program(self, knowns: Sequence[Known], values: Values) -> Program:
        blocks = [[[_at(own, values) for own in row] for row in gram.entries] for gram in grams(self._expansion, knowns)]
        return Program([(_at(own.terms, values), own.sign) for own in knowns], blocks)

    def _residual(self, knowns: Sequence[Known], values: Values) -> float:
        found = self._program(knowns, values).nearest()
        return found.residual if found else math.inf

    def is_hopeful(self) -> bool:
        return all(self._residual(self._knowns, values) < _RESIDUAL for values in self._samples)

    def _needed(self, values: Values, known: set[Known]) -> list[Known]:
        """Costs that rise as a weight falls leave ever fewer facts."""
        kept = self._knowns
        costs = plain = np.array([self._costs(own) * (0.05 if own in known else 1) for own in kept])
        for _ in range(3):
            if (found := self._program(kept, values).cheapest(costs)) is None:
                break
            shares = found / found.max()
            for least in (1e-3, 1e-5, 1e-7, -1):
                places = [n for n, own in enumerate(kept) if shares[n] > least or own is ONE]
                if least < 0 or self._residual([kept[n] for n in places], values) < _RESIDUAL:
                    break
            kept, plain = [kept[n] for n in places], plain[places]
            costs = plain / (shares[places] + 0.05)
        return kept

    def needed(self) -> list[Known]:
        """Together they contradict each other at every sample."""
        found: set[Known] = set()
        for values in self._samples:
            if not found or self._residual([own for own in self._knowns if own in found], values) >= _RESIDUAL:
                found |= {*self._needed(values, found)}
        return [own for own in self._knowns if own in found]
