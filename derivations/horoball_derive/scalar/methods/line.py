"""The sign of a function of one variable, under facts about that variable.

The line is cut at exact constants. The claim is checked exactly at each cut, by an expansion on each side of it and
near infinity, and by bisection with Taylor forms in between. Each piece is settled by the sign of the function, or by
a fact that fails there. Where bisection gets stuck, the place is guessed from its digits and becomes a cut.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

import sympy as sp
from flint import arb, fmpq

from horoball._internal.arb import as_fraction

from ...calculus import held
from ...calculus.vectors import Expr
from ...logic.scalar.ranges import Unproved
from ..budget import Budget
from ..constants import exact_signs, recognised, value
from ..expansions import sign_beside
from ..functions import ANY, NONNEGATIVE, POSITIVE, Fact, Signs, Undefined, as_line, calls_in, substituted, variables_of
from ..intervals import Interval, enclosure, taylor
from ..rings import fraction

_ORDER, _MOST_BOXES, _MOST_CUTS = 12, 2500, 16
_NARROWEST = Fraction(1, 2**104)


class _Stuck(Exception):
    """At this place."""


def _ball(place: Fraction) -> Any:
    return arb(fmpq(place.numerator, place.denominator))


def _signs_between(expr: Expr, variable: Expr, low: Fraction, high: Fraction) -> Signs:
    span = Interval.around(_ball(low), _ball(high))
    if len(plain := enclosure(expr, {variable: span}).signs()) == 1 or as_line(expr, variable):
        return plain
    radius = _ball((high - low) / 2)
    with suppress(ValueError):
        last = taylor(expr, span.ball(), _ORDER + 1)[-1]
        middle, *others = taylor(expr, _ball((low + high) / 2), _ORDER)
        swing = sum((abs(c) * radius**k for k, c in enumerate([*others, last], 1)), arb(0))
        if abs(middle) > swing:
            return frozenset({1 if middle > 0 else -1})
    return plain


def _period(expr: Expr, variable: Expr) -> Expr | None:
    """A period, if the variable occurs only in waves whose frequencies have rational ratios."""
    lines = {
        call: line
        for call in calls_in(expr, held.sin, held.cos)
        if (line := as_line(call.args[0], variable)) and exact_signs(line[0]) in ({1}, {-1})
    }
    if not lines or variable in variables_of(substituted(expr, dict.fromkeys(lines, sp.Symbol("_wave")))):
        return None
    first = next(iter(lines.values()))[0]
    ratios = [frequency / first for frequency, _ in lines.values()]
    if not all(ratio.is_Rational for ratio in ratios):
        return None
    return 2 * sp.pi * math.lcm(*(ratio.q for ratio in ratios)) / (first * min(exact_signs(first)))


@dataclass
class _Claim:
    expr: Expr
    variable: Expr
    facts: Sequence[Fact]
    allowed: Signs
    budget: Budget

    def _doubt(self, *places: Expr) -> Unproved:
        return Unproved(*({self.variable: place} for place in places))

    def check_at(self, cut: Expr) -> None:
        def signs(expr: Expr) -> Signs:
            try:
                return exact_signs(substituted(expr, {self.variable: cut}))
            except Undefined:
                return frozenset()

        if all(signs(fact) & allowed for fact, allowed in self.facts) and not signs(self.expr) <= self.allowed:
            raise self._doubt(cut)

    def reach(self, cut: Expr, side: int) -> Fraction:
        """A place up to which the claim holds on this side of the cut."""
        self.budget.spend(10)
        failures = [(fact, ANY - allowed) for fact, allowed in self.facts]
        for expr, enough in [(self.expr, self.allowed), *failures]:
            with suppress(ValueError):
                sign, bits = sign_beside(expr, cut, side)
                if sign in enough:
                    if cut in (sp.oo, -sp.oo):
                        return Fraction(-side * 2**bits)
                    if value(cut).rad() * 2**bits < 2**-40:
                        scale = 2 ** (bits + 8)
                        return Fraction(round(as_fraction(value(cut)) * scale) + side * 128, scale)
        if cut in (sp.oo, -sp.oo):
            raise self._doubt(*(sp.Integer(-side * 2**k) for k in range(130)))
        start = sp.Rational(round(as_fraction(value(cut)), 60))
        raise self._doubt(*(start + sp.Rational(side, 10**k) for k in range(1, 50)))

    def check_between(self, low: Fraction, high: Fraction) -> None:
        pending = [(low, high)] * (low <= high)
        for _ in range(_MOST_BOXES):
            if not pending:
                return
            self.budget.spend(1)
            a, b = pending.pop()
            if _signs_between(self.expr, self.variable, a, b) <= self.allowed:
                continue
            facts = [(_signs_between(fact, self.variable, a, b), allowed) for fact, allowed in self.facts]
            if not all(signs & allowed for signs, allowed in facts):
                continue
            middle = (a + b) / 2
            at_middle = enclosure(self.expr, {self.variable: Interval.around(_ball(middle), _ball(middle))})
            if at_middle.high < 0 and all(signs <= allowed for signs, allowed in facts):
                raise self._doubt(sp.Rational(middle))
            if b - a < _NARROWEST:
                raise _Stuck(middle)
            pending += [(a, middle), (middle, b)]
        raise self._doubt(sp.Rational(middle))


def _ends(facts: Sequence[Fact], variable: Expr) -> tuple[Expr, Expr]:
    """Constants between which the facts put the variable."""
    lows, highs = [], []
    for fact, allowed in facts:
        if (line := as_line(fact, variable)) and (signs := exact_signs(line[0])) in ({1}, {-1}):
            top, bottom = fraction(-line[1] / line[0])
            if value(end := top / bottom).is_finite():
                lows += [end] * (-min(signs) not in allowed)
                highs += [end] * (min(signs) not in allowed)

    def middle(end: Expr) -> Any:
        return value(end).mid()

    return max(lows, key=middle, default=-sp.oo), min(highs, key=middle, default=sp.oo)


def _is_below(first: Expr, second: Expr) -> bool:
    return first == -sp.oo or second == sp.oo or bool(value(first) < value(second))


def _with_cut(cuts: list[Expr], new: Expr) -> list[Expr]:
    """Unchanged, unless the new one lies strictly between two."""
    for index, (low, high) in enumerate(pairwise(cuts), 1):
        if _is_below(low, new) and _is_below(new, high):
            return [*cuts[:index], new, *cuts[index:]]
    return cuts


def prove_on_line(expr: Expr, facts: Sequence[Fact], strict: bool, budget: Budget) -> None:
    """That the expression is positive, or not negative. Raises `Unproved`, with places worth trying as witnesses."""
    (variable,) = variables_of(expr)
    facts = [fact for fact in facts if variables_of(fact[0]) == (variable,)]
    low, high = _ends(facts, variable)
    if (period := _period(expr, variable)) and (low == -sp.oo or high == sp.oo or value(high - low - 2 * period) > 0):
        periodic = [
            (fact, allowed) for fact, allowed in facts if (own := _period(fact, variable)) and (period / own).is_Integer
        ]
        facts, low, high = periodic, -period / 2, period / 2
    if not _is_below(low, high):
        if value(low) > value(high):
            return
        raise Unproved
    claim = _Claim(expr, variable, facts, POSITIVE if strict else NONNEGATIVE, budget)
    cuts, reaches, settled = _with_cut([low, high], sp.S.Zero), {}, set()
    for _ in range(_MOST_CUTS):
        for cut in cuts:
            if cut not in (sp.oo, -sp.oo):
                claim.check_at(cut)
        try:
            for ends in pairwise(cuts):
                for key in zip(ends, (1, -1), strict=True):
                    if key not in reaches:
                        reaches[key] = claim.reach(*key)
                if ends not in settled:
                    claim.check_between(reaches[ends[0], 1], reaches[ends[1], -1])
                    settled.add(ends)
            return
        except _Stuck as stuck:
            guess = recognised(place := stuck.args[0])
            if guess is None or (more := _with_cut(cuts, guess)) == cuts:
                near = (sp.Rational(place) + sp.Rational(side, 10**k) for k in range(30, 0, -3) for side in (1, -1))
                raise Unproved(*({variable: own} for own in near)) from None
            cuts = more
    raise Unproved
