"""A set of points, given by the signs of expressions. An operation may add points, and never loses one."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from itertools import product
from typing import NamedTuple

import sympy as sp

from ..calculus import held
from ..calculus.vectors import Expr
from .canonical import canonical
from .constants import exact_signs
from .functions import (
    ANY,
    NONNEGATIVE,
    NONZERO,
    POSITIVE,
    ZERO,
    Fact,
    Signs,
    as_line,
    asin,
    domain,
    parts_of,
    substituted,
    times,
    variables_of,
)
from .intervals import Interval, enclosure
from .rings import factors

_ROUNDS, _MOST_PAIRS = 3, 16


class Bound(NamedTuple):
    """The variable minus `end` has one of the signs. The end does not depend on the variable."""

    end: Expr
    signs: Signs


def _of_sum(first: Signs, second: Signs) -> Signs:
    pairs = [*product(first, second)]
    return ANY if any(a * b < 0 for a, b in pairs) else frozenset(a or b for a, b in pairs)


def _of_product(first: Signs, second: Signs) -> Signs:
    return frozenset(a * b for a, b in product(first, second))


class _Estimates:
    """Signs from the facts as they stand, from the shape of an expression, and from intervals."""

    def __init__(self, facts: Mapping[Expr, Signs], box: Mapping[Expr, Interval]) -> None:
        self.facts, self.box = facts, box
        self._intervals: dict[Expr, Interval] = {}
        self._signs: dict[Expr, Signs] = {}

    def interval(self, expr: Expr) -> Interval:
        return enclosure(expr, self.box, self._intervals)

    def signs(self, expr: Expr) -> Signs:
        if not variables_of(expr):
            return exact_signs(expr)
        if expr not in self._signs:
            found = self.facts.get(expr, ANY) & self._by_shape(expr)
            found &= times(self.facts.get(-expr, ANY), -1) if expr.is_Add else ANY
            self._signs[expr] = found & self.interval(expr).signs() if len(found) > 1 else found
        return self._signs[expr]

    def _by_shape(self, expr: Expr) -> Signs:
        if expr.is_Symbol or expr.func in (held.sin, held.cos):
            return ANY
        if expr.is_Add or expr.is_Mul:
            found = reduce(_of_sum if expr.is_Add else _of_product, map(self.signs, expr.args))
            if expr.is_Add and len(expr.args) == 2 and (sides := self._arguments(expr)):
                found &= self.signs(sides[0] - sides[1])
            return found
        if expr.func in (held.exp, held.log):
            return POSITIVE if expr.func is held.exp else self.signs(expr.args[0] - 1)
        inner = self.signs(expr.args[0])
        if expr.is_Pow:
            return frozenset(sign ** abs(int(expr.exp)) for sign in inner if sign or expr.exp > 0)
        if expr.func in (held.atan, asin):
            return inner
        return inner - {-1} if expr.func is held.power else frozenset(map(abs, inner))

    @staticmethod
    def _arguments(expr: Expr) -> tuple[Expr, Expr] | None:
        """The u and w of f(u) - f(w), for an increasing f."""
        for above, below in (expr.args, expr.args[::-1]):
            if above.func is (-below).func and above.func in (held.log, held.atan, asin):
                return above.args[0], (-below).args[0]
            sides = [sp.Mul.make_args(side) for side in (above, -below)]
            if all(factor == 1 or factor.func is held.exp for side in sides for factor in side):
                u, w = (sp.Add(*(factor.args[0] for factor in side if factor != 1)) for side in sides)
                return u, w
        return None

    def bounds(self, variable: Expr, facts: Iterable[Fact]) -> list[Bound]:
        lines = ((line, allowed) for fact, allowed in facts if (line := as_line(fact, variable)))
        return [
            Bound(-b / a, times(allowed, min(own)))
            for (a, b), allowed in lines
            if (own := self.signs(a)) in ({1}, {-1})
        ]


@dataclass(frozen=True)
class Region:
    facts: tuple[Fact, ...] = ()

    @cached_property
    def variables(self) -> tuple[Expr, ...]:
        return variables_of(*(fact for fact, _ in self.facts))

    @cached_property
    def _estimates(self) -> _Estimates:
        found = _Estimates(dict(self.facts), {})
        is_coupled = any(len(variables_of(fact)) > 1 for fact, _ in self.facts)
        for _ in range(_ROUNDS if is_coupled else 1):
            known, box = dict(found.facts), dict(found.box)
            for variable in self.variables:
                low, high = box.get(variable, Interval())
                for end, signs in found.bounds(variable, self.facts):
                    low = low if -1 in signs else max(low, found.interval(end).low)
                    high = high if 1 in signs else min(high, found.interval(end).high)
                    known[variable] = known.get(variable, ANY) & _of_sum(signs, found.signs(end))
                if low > high:
                    known[variable] = frozenset()
                else:
                    box[variable] = Interval(low, high)
            found = _Estimates(known, box)
        return found

    @property
    def is_empty(self) -> bool:
        """Whether it plainly is."""
        return not all(self._estimates.facts.values())

    def signs(self, expr: Expr) -> Signs:
        """A set that holds the sign at each point where the expression is defined."""
        return self._estimates.signs(expr)

    def interval(self, expr: Expr) -> Interval:
        return self._estimates.interval(expr)

    def bounds(self, variable: Expr) -> list[Bound]:
        """From the facts that are linear in the variable."""
        return self._estimates.bounds(variable, self.facts)

    def given(self, *facts: Fact) -> Region:
        return reduce(_given, facts, self)

    def where_defined(self, expr: Expr) -> Region:
        return self.given(*domain(expr))

    def substituted(self, values: Mapping[Expr, Expr], *facts: Fact) -> Region:
        """In new variables, of which these facts are known. The values must be defined at the points meant."""
        kept = tuple(fact for fact in self.facts if not values.keys() & {*variables_of(fact[0])})
        found = Region(kept).given(*facts)
        for fact, allowed in sorted(self.facts, key=lambda fact: len(variables_of(fact[0]))):
            with suppress(ValueError):
                found = found if (fact, allowed) in kept else found.given((substituted(fact, values), allowed))
        return found

    def rewritten(self, values: Mapping[Expr, Expr]) -> Region:
        """With parts replaced by what they equal on the region."""
        kept = tuple(fact for fact in self.facts if values.keys().isdisjoint(parts_of(fact[0])))
        changed = ((substituted(own, values), signs) for own, signs in self.facts if (own, signs) not in kept)
        return Region(kept).given(*changed)

    def without(self, variable: Expr) -> Region:
        """Facts about the other variables, with each lower bound of this one below each upper bound."""
        found = Region(tuple(fact for fact in self.facts if variable not in variables_of(fact[0])))
        bounds = self.bounds(variable)
        pairs = [(low, high) for low in bounds for high in bounds if -1 not in low.signs and 1 not in high.signs]
        for low, high in pairs[:_MOST_PAIRS]:
            found = found.given((high.end - low.end, NONNEGATIVE if 0 in low.signs & high.signs else POSITIVE))
        return found

    def solved(self) -> tuple[Expr, Expr] | None:
        """A variable and its value, from an equation."""
        if all(allowed != ZERO for _, allowed in self.facts):
            return None
        found = [(own, end) for own in self.variables[::-1] for end, signs in self.bounds(own) if signs == ZERO]
        return min(found, key=lambda pair: sp.count_ops(pair[1]), default=None)


EMPTY = Region(((sp.S.One, frozenset()),))


def _with(region: Region, expr: Expr, allowed: Signs) -> Region:
    if not (known := region.signs(expr)) & allowed:
        return EMPTY
    if known <= allowed:
        return region
    facts = dict(region.facts)
    return Region(tuple((facts | {expr: allowed & (known if expr in facts or expr.is_Symbol else ANY)}).items()))


@lru_cache(maxsize=20_000)
def _given(region: Region, fact: Fact) -> Region:
    """The fact is stored without the factors whose signs are known."""
    expr, allowed = fact
    if region.is_empty or region.signs(expr) <= allowed:
        return region
    try:
        constant, parts = factors(canonical(expr, region.signs))
    except ValueError:
        return _with(region, expr, allowed)
    if constant == 0:
        return region if 0 in allowed else EMPTY
    allowed, rest = times(allowed, 1 if constant > 0 else -1), []
    for base, power in parts:
        if power < 0 or 0 not in allowed:
            region = _with(region, base, NONZERO)
        signs = region.signs(base)
        if signs in ({1}, {-1}):
            allowed = times(allowed, min(signs) ** abs(power))
        elif 0 in signs or (power % 2 and allowed != ZERO):
            rest.append(base if power % 2 else base**2)
    if allowed == NONZERO:
        return region
    if len(rest) == 1 and rest[0].is_Pow and rest[0].exp == 2 and 1 not in allowed:
        return _with(region, rest[0].base, allowed & ZERO)
    return _with(region, sp.Mul(*rest), allowed)
