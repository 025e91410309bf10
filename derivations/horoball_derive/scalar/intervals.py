"""Ranges of expressions on boxes, which may be unbounded, and Taylor series on balls."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import reduce
from operator import add, mul
from typing import Any, NamedTuple

import flint
from flint import arb, arb_series

from ..calculus import held
from ..calculus.vectors import Expr
from .constants import value
from .functions import Signs, asin, parts_of, variables_of

INFINITY = arb("inf")


class Interval(NamedTuple):
    """Each end is an exact ball, or infinite."""

    low: Any = -INFINITY
    high: Any = INFINITY

    @staticmethod
    def around(low: Any, high: Any) -> Interval:
        return Interval(low.lower() if low.is_finite() else -INFINITY, high.upper() if high.is_finite() else INFINITY)

    @property
    def is_bounded(self) -> bool:
        return bool(self.low.is_finite() and self.high.is_finite())

    def ball(self) -> Any:
        return self.low.union(self.high)

    def signs(self) -> Signs:
        taken = ((-1, self.low < 0), (0, self.low <= 0 <= self.high), (1, self.high > 0))
        return frozenset(sign for sign, is_taken in taken if is_taken)


Box = Mapping[Expr, Interval]


def _sum(first: Interval, second: Interval) -> Interval:
    return Interval.around(first.low + second.low, first.high + second.high)


def _corner(a: Any, b: Any) -> tuple[Any, Any]:
    if a.is_finite() and b.is_finite():
        return (product := a * b).lower(), product.upper()
    end = arb(0) if a.is_zero() or b.is_zero() else INFINITY if (a > 0) == (b > 0) else -INFINITY
    return end, end


def _product(first: Interval, second: Interval) -> Interval:
    lows, highs = zip(*(_corner(a, b) for a in first for b in second), strict=True)
    return Interval(min(lows), max(highs))


def _size(span: Interval) -> Interval:
    return Interval.around(max(span.low, -span.high, arb(0)), max(-span.low, span.high))


def _power(span: Interval, power: int) -> Interval:
    low, high = span if power % 2 else _size(span)
    low, high = Interval.around(low ** abs(power), high ** abs(power))
    if power > 0:
        return Interval(low, high)
    return Interval() if low < 0 < high else Interval.around(1 / high, 1 / low)


def _call(call: Expr, span: Interval) -> Interval:
    if call.func is held.Abs:
        return _size(span)
    if call.func in (held.sin, held.cos):
        wave = getattr(span.ball(), call.func.__name__)() if span.is_bounded else arb(0, 1)
        low, high = Interval.around(wave, wave)
        return Interval(max(low, arb(-1)), min(high, arb(1)))
    if call.func is held.power:
        ends = (end ** value(call.args[1]) if end > 0 else arb(0) for end in span)
    elif call.func is asin:
        ends = (max(arb(-1), min(arb(1), end)).asin() for end in span)
    else:
        ends = (getattr(end, call.func.__name__)() for end in span)  # exp, log and atan increase too
    low, high = Interval.around(*ends)
    return Interval(max(low, arb(0)) if call.func in (held.exp, held.power) else low, high)


def enclosure(expr: Expr, box: Box, known: dict[Expr, Interval] | None = None) -> Interval:
    """An interval that holds the value at each point of the box where it is defined. `known` is a cache for one box."""
    known = {} if known is None else known
    if expr not in known:
        if expr.is_Symbol:
            found = box.get(expr, Interval())
        elif not expr.args:
            found = Interval.around(value(expr), value(expr))
        elif expr.is_Add or expr.is_Mul:
            found = reduce(_sum if expr.is_Add else _product, (enclosure(part, box, known) for part in expr.args))
        else:
            inner = enclosure(expr.args[0], box, known)
            found = _power(inner, int(expr.exp)) if expr.is_Pow else _call(expr, inner)
        known[expr] = found
    return known[expr]


@contextmanager
def series_length(length: int) -> Iterator[None]:
    """It is global in FLINT, like the precision, whose lock the caller holds."""
    before, flint.ctx.cap = flint.ctx.cap, length
    try:
        yield
    finally:
        flint.ctx.cap = before


def coefficients(series: Any, length: int) -> list[Any]:
    """Raises ValueError unless all are known and finite."""
    found = [series[k] for k in range(length)]
    if series.prec < length or not all(own.is_finite() for own in found):
        raise ValueError("the function is not shown to be analytic there")
    return found


def _series_of_call(call: Expr, inner: Any) -> Any:
    start = inner[0]
    if call.func is held.Abs and (start > 0 or start < 0):
        return inner if start > 0 else -inner
    if call.func is held.power and start > 0:
        return (inner.log() * value(call.args[1])).exp()
    is_analytic = {held.Abs: False, held.power: False, held.log: start > 0, asin: abs(start) < 1}
    if not is_analytic.get(call.func, True):
        raise ValueError("the function is not shown to be analytic there")
    return getattr(inner, call.func.__name__)()


def taylor(expr: Expr, centre: Any, length: int) -> list[Any]:
    """Balls for the coefficients at all points of a ball. Raises ValueError unless the expression is analytic there."""
    known: dict[Expr, Any] = {}
    with series_length(length):
        for part in parts_of(expr):
            inner = [known[own] for own in part.args]
            if not variables_of(part):
                found = arb_series([value(part)], prec=length)
            elif part.is_Symbol:
                found = arb_series([centre, 1], prec=length)
            elif part.is_Add or part.is_Mul:
                found = reduce(add if part.is_Add else mul, inner)
            elif not part.is_Pow:
                found = _series_of_call(part, inner[0])
            elif part.exp > 0 or inner[0][0] > 0 or inner[0][0] < 0:
                found = _whole_power(inner[0] if part.exp > 0 else inner[0].inv(), abs(int(part.exp)))
            else:
                raise ValueError("the function is not shown to be analytic there")
            if not found[0].is_finite():
                raise ValueError("the function is not shown to be analytic there")
            known[part] = found
    return coefficients(known[expr], length)


def _whole_power(series: Any, power: int) -> Any:
    if power == 1:
        return series
    half = _whole_power(series, power // 2)
    return half * half * series if power % 2 else half * half
