"""The range of one real variable, and the outcome of an attempt to prove a sign on it."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp
from flint import arb

from horoball.arithmetic.balls import as_fraction

from ..calculus.algebra import is_zero
from ..calculus.balls import enclose
from ..calculus.exponential_sums import rational
from ..calculus.vectors import Expr

Place = Mapping[Expr, Expr]  # a rational for each variable


class Unproved(Exception):
    """The arguments are places worth trying as witnesses."""


def ball(expr: Expr, values: Mapping[Expr, Any]) -> Any:
    """NaN wherever Arb cannot tell."""
    try:
        return enclose(expr, values)
    except ValueError:
        return arb("nan")


def vanishes(expr: Expr) -> bool:
    with suppress(ValueError, ZeroDivisionError):
        return bool(expr == 0 or is_zero(expr))
    return False


def _outwards(end: Expr, direction: int) -> Expr:
    if end.is_Rational or end in (sp.oo, -sp.oo):
        return end
    return sp.Rational(int(as_fraction(ball(end, {})) * 2**40) + 2 * direction, 2**40)


@dataclass(frozen=True)
class Range:
    """It holds its finite ends, unless they are among the `holes`."""

    low: Expr = -sp.oo
    high: Expr = sp.oo
    holes: frozenset[Expr] = frozenset()

    @property
    def is_bounded(self) -> bool:
        return bool(self.low.is_finite and self.high.is_finite)

    def rational(self) -> Range:
        """A range with rational ends that holds this one."""
        return replace(self, low=_outwards(self.low, -1), high=_outwards(self.high, 1))

    def ball(self) -> Any:
        return arb(rational(self.low)).union(arb(rational(self.high))) if self.is_bounded else arb("nan")

    def inside(self) -> Expr:
        if self.is_bounded:
            return (self.low + self.high) / 2
        return self.low + 1 if self.low.is_finite else self.high - 1 if self.high.is_finite else sp.S.Zero


Box = Mapping[Expr, Range]
