"""A function of one variable beside a point or near infinity: exact leading terms, and a bound on the rest.

The variable is c + 1/X, c - 1/X, X or -X. An expansion holds for all X >= 2^bits, and shows that the function is
defined there. Terms cancel exactly, so it finds the sign beside a zero, a logarithm or a root, and under a wave.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cmp_to_key, reduce
from typing import Any, NamedTuple

import sympy as sp
from flint import arb, arb_series, fmpq

from horoball._internal.arb import as_fraction

from ..calculus import held
from ..calculus.exponential_sums import rational
from ..calculus.vectors import Expr
from .constants import exact_signs, value
from .functions import ZERO, asin, parts_of, variables_of
from .intervals import coefficients, series_length
from .scales import ONE, Scale, TooNear, compare, exponential, supremum

Term = tuple[Scale, Expr]
Error = tuple[Scale, Any]  # at most this ball times the scale
_BY_SIZE = cmp_to_key(compare)
_MACLAURIN: dict[str, Callable[[int], Expr]] = {
    "exp": lambda k: sp.Rational(1, math.factorial(k)),
    "sin": lambda k: sp.Rational(k % 2 * (-1) ** (k // 2), math.factorial(k)),
    "cos": lambda k: sp.Rational((1 - k % 2) * (-1) ** (k // 2), math.factorial(k)),
    "atan": lambda k: sp.Rational(k % 2 * (-1) ** (k // 2), k or 1),
    "asin": lambda k: sp.Rational(k % 2 * math.comb(k // 2 * 2, k // 2), 4 ** (k // 2) * (k or 1)),
}


class TooShort(ValueError):
    """All terms cancelled. More may show the sign."""


class Expansion(NamedTuple):
    """The terms fall in size, and none is below the error's scale."""

    terms: tuple[Term, ...] = ()
    error: Error | None = None

    @property
    def scale(self) -> Scale:
        return self.terms[0][0] if self.terms else self.error[0] if self.error else ONE

    @property
    def errors(self) -> list[Error]:
        return [self.error] if self.error else []

    def scaled(self, c: Expr, by: Scale = ONE) -> Expansion:
        error = self.error and (self.error[0].times(by), self.error[1] * abs(value(c)))
        return Expansion(tuple((scale.times(by), c * own) for scale, own in self.terms if c != 0), error)


def _exact(c: Expr, scale: Scale = ONE) -> Expansion:
    if not value(c).is_finite():
        raise ValueError("a constant is not shown to be defined")
    return Expansion(((scale, c),) * (exact_signs(c) != ZERO))


@dataclass(frozen=True)
class Expander:
    """Keeps `length` terms."""

    bits: int
    length: int

    def _collected(self, terms: Iterable[Term], errors: list[Error]) -> Expansion:
        groups = defaultdict(list)
        for scale, c in terms:
            groups[scale].append(c)
        sums = ((scale, sp.Add(*groups[scale])) for scale in sorted(groups, key=_BY_SIZE, reverse=True))
        order = max((scale for scale, _ in errors), key=_BY_SIZE, default=None)
        kept: list[Term] = []
        for scale, c in sums:
            is_seen = order is None or compare(scale, order) >= 0
            if is_seen and exact_signs(c) == ZERO:
                continue
            if is_seen and len(kept) < self.length:
                kept.append((scale, c))
            else:
                order, errors = scale if is_seen else order, [*errors, (scale, abs(value(c)))]
        if order is None:
            return Expansion(tuple(kept))
        bound = sum((size * supremum(scale.over(order), self.bits) for scale, size in errors), arb(0))
        return Expansion(tuple(kept), (order, bound.upper()))

    def _relative(self, series: Expansion, unit: Scale) -> Any:
        """A ball for the series over a scale that is not smaller."""
        total = arb(0)
        for scale, c in series.terms:
            total += value(c) if scale == unit else value(c) * arb(0).union(supremum(scale.over(unit), self.bits))
        for scale, size in series.errors:
            total += (size * supremum(scale.over(unit), self.bits)) * arb(0, 1)
        return total

    def sign(self, series: Expansion) -> int:
        """The one sign that it has throughout."""
        if not series.terms:
            if series.error:
                raise TooShort
            return 0
        if (size := self._relative(series, series.scale)) > 0 or size < 0:
            return 1 if size > 0 else -1
        raise TooNear

    def sum(self, *parts: Expansion) -> Expansion:
        return self._collected((t for part in parts for t in part.terms), [e for part in parts for e in part.errors])

    def product(self, first: Expansion, second: Expansion) -> Expansion:
        errors = [
            (scale.times(other.scale), size * abs(self._relative(other, other.scale)))
            for own, other in ((first, second), (second, Expansion(first.terms)))
            for scale, size in own.errors
            if other.terms or other.error
        ]
        return self._collected(((s.times(t), a * b) for s, a in first.terms for t, b in second.terms), errors)

    def _composed(self, small: Expansion, exact: Callable[[int], Expr], function: Callable[[Any], Any]) -> Expansion:
        """A function that is analytic at zero, by its coefficients there and with Lagrange's remainder."""
        if not (small.terms or small.error):
            return _exact(exact(0))
        reach = self._relative(small, ONE)
        count = self.length + 1 if small.scale != ONE else 0
        try:
            with series_length(count + 2):
                series = function(arb_series([reach.union(arb(0)) if count else reach, 1], prec=count + 2))
            last = coefficients(series, count + 1)[count]
        except (ValueError, ZeroDivisionError):
            raise TooNear from None
        if not count:  # a wave, of which only the range is known
            middle = sp.Rational(as_fraction(last) if 1e-300 < abs(last.mid()) < 1e300 else 0)
            return Expansion(_exact(middle).terms, (ONE, abs(last - value(middle)).upper()))
        parts, power = [], _exact(sp.S.One)
        for k in range(count):
            parts += [power.scaled(exact(k))] * (exact(k) != 0)
            power = self.product(power, small)
        rest = power.scale, abs(last) * abs(self._relative(power, power.scale))
        return self.sum(*parts, Expansion((), rest))

    def _maclaurin(self, name: str, small: Expansion) -> Expansion:
        return self._composed(small, _MACLAURIN[name], lambda series: getattr(series, name)())

    def _factored(self, series: Expansion) -> tuple[Scale, Expr, Expansion]:
        """As scale c (1 + small), where 1 + small is positive throughout."""
        if not self.sign(series):
            raise ValueError("the expression is not defined there")
        (scale, c), *rest = series.terms
        if exact_signs(c) != {self.sign(series)}:
            raise TooNear
        return scale, c, Expansion(tuple(rest), series.error).scaled(1 / c, ONE.over(scale))

    def _positive(self, series: Expansion) -> tuple[Scale, Expr, Expansion]:
        if self.sign(series) < 0:
            raise ValueError("the expression is not defined there")
        return self._factored(series)

    def power(self, series: Expansion, power: Expr) -> Expansion:
        if power == 1 or (not (series.terms or series.error) and value(power) > 0):
            return series
        if power.is_Integer and power > 0:
            half = self.power(series, power // 2)
            return reduce(self.product, [half, half, *[series] * int(power % 2)])
        if not power.is_Rational:
            return self.exp(self.log(series).scaled(power))
        scale, c, small = self._factored(series) if power.is_Integer else self._positive(series)
        binomial = self._composed(
            small, lambda k: sp.binomial(power, k), lambda x: ((1 + x).log() * value(power)).exp()
        )
        return binomial.scaled(c**power if power.is_Integer else held.power(c, power), scale.raised(rational(power)))

    def log(self, series: Expansion) -> Expansion:
        scale, c, small = self._positive(series)
        if scale.q:
            raise ValueError("log(log(X)) is no scale")
        large = [_exact(own, Scale(*powers)) for powers, own in scale.logarithm().items()]
        rest = self._composed(
            small, lambda k: sp.Rational((-1) ** (k + 1), k) if k else sp.S.Zero, lambda x: (1 + x).log()
        )
        return self.sum(*large, _exact(held.log(c)), rest)

    @staticmethod
    def _split(series: Expansion) -> tuple[list[Term], Expr, Expansion]:
        """Into terms that grow, a constant, and what is left."""
        small = Expansion(tuple(term for term in series.terms if term[0].trend() < 0), series.error)
        constant = sp.Add(*(c for scale, c in series.terms if scale.trend() == 0))
        return [term for term in series.terms if term[0].trend() > 0], constant, small

    def exp(self, series: Expansion) -> Expansion:
        large, c, small = self._split(series)
        if small.scale.trend() > 0:
            raise TooShort
        if any(scale.growth for scale, _ in large):
            raise ValueError("exp(exp(X)) is no scale")
        scale = exponential({(scale.p, scale.q): own for scale, own in large}, fmpq(0), fmpq(0))
        return self._maclaurin("exp", small).scaled(held.exp(c), scale)

    def _circular(self, function: Any, series: Expansion) -> Expansion:
        if series.scale.trend() > 0:
            return Expansion((), (ONE, arb(1)))
        _, c, small = self._split(series)
        a, b = (held.cos(c), -held.sin(c)) if function is held.cos else (held.sin(c), held.cos(c))
        pairs = (("cos", a), ("sin", b))
        return self.sum(*(self._maclaurin(name, small).scaled(own) for name, own in pairs if own != 0))

    def _atan(self, series: Expansion) -> Expansion:
        if series.scale.trend() > 0:
            rest = self._atan(self.power(series, sp.S.NegativeOne))
            return self.sum(_exact(self.sign(series) * sp.pi / 2), rest.scaled(sp.S.NegativeOne))
        _, c, small = self._split(series)
        if c == 0:
            return self._maclaurin("atan", small)
        below = self.sum(_exact(sp.S.One), series.scaled(c))
        if self.sign(below) <= 0:  # the formula for a difference of angles needs 1 + c u > 0
            raise TooNear
        turn = self.product(small, self.power(below, sp.S.NegativeOne))
        return self.sum(_exact(held.atan(c)), self._maclaurin("atan", turn))

    def _asin(self, series: Expansion) -> Expansion:
        c = self._split(series)[1]
        cosine = self.power(
            self.sum(_exact(sp.S.One), self.product(series, series).scaled(sp.S.NegativeOne)), sp.S.Half
        )
        if c == 0:
            return self._maclaurin("asin", series)
        if exact_signs(c) != {self.sign(series)}:  # the two angles must be within pi/2 of each other
            raise TooNear
        at_c = sp.S.Zero if exact_signs(1 - c**2) == ZERO else held.sqrt(1 - c**2)
        turn = self.sum(self.product(series, _exact(at_c)), cosine.scaled(-c))
        return self.sum(_exact(asin(c)), self._maclaurin("asin", turn))

    def _abs(self, series: Expansion) -> Expansion:
        if series.terms or not series.error:
            return series.scaled(sp.Integer(self.sign(series)))
        return series  # an error alone bounds its absolute value too

    def _call(self, call: Expr, inner: Expansion) -> Expansion:
        if call.is_Pow or call.func is held.power:
            return self.power(inner, call.args[1])
        if call.func in (held.sin, held.cos):
            return self._circular(call.func, inner)
        rules = {held.exp: self.exp, held.log: self.log, held.atan: self._atan, asin: self._asin, held.Abs: self._abs}
        return rules[call.func](inner)

    def expand(self, expr: Expr, point: Expr, side: int) -> Expansion:
        """On the side 1 or -1 of a constant; for an infinite point, towards that infinity."""
        if point in (sp.oo, -sp.oo):
            variable = _exact(sp.sign(point), Scale(fmpq(1)))
        else:
            variable = Expansion((*_exact(point).terms, (Scale(fmpq(-1)), sp.Integer(side))))
        known: dict[Expr, Expansion] = {}
        for part in parts_of(expr):
            if not variables_of(part):
                known[part] = _exact(part)
            elif part.is_Symbol:
                known[part] = variable
            else:
                inner = [known[own] for own in part.args]
                if part.is_Add or part.is_Mul:
                    known[part] = self.sum(*inner) if part.is_Add else reduce(self.product, inner)
                else:
                    known[part] = self._call(part, inner[0])
        return known[expr]


_BITS, _LENGTHS = (4, 8, 16, 40, 128), (3, 8, 18)


def _first(read: Callable[[Expander], Any]) -> tuple[Any, int]:
    """The answer of the first expander that has one, and its bits."""
    bits, lengths = list(_BITS), list(_LENGTHS)
    while bits and lengths:
        try:
            return read(Expander(bits[0], lengths[0])), bits[0]
        except TooShort:
            lengths.pop(0)
        except TooNear:
            bits.pop(0)
    raise ValueError("no expansion shows it")


def sign_beside(expr: Expr, point: Expr, side: int) -> tuple[int, int]:
    """A sign, and bits such that the expression has it within 2^-bits of a point, or from 2^bits on."""
    return _first(lambda expander: expander.sign(expander.expand(expr, point, side)))


def limit_beside(expr: Expr, point: Expr, side: int) -> Expr:
    """A constant or an infinity."""

    def read(expander: Expander) -> Expr:
        series = expander.expand(expr, point, side)
        if series.scale.trend() > 0:
            return expander.sign(series) * sp.oo
        if series.error and series.error[0].trend() >= 0:
            raise TooShort
        return sp.Add(*(c for scale, c in series.terms if scale.trend() == 0))

    return _first(read)[0]
