"""The range of one real variable, and the outcome of an attempt to prove a sign on it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import sympy as sp
from flint import arb

from ...calculus.arb import enclose
from ...calculus.exponential_sums import rational
from ...calculus.vectors import Expr

Place = Mapping[Expr, Expr]  # a rational for each variable
_GRID, _FARTHEST = 2**40, 2**900


class Unproved(Exception):
    """The arguments are places worth trying as witnesses."""


def ball(expr: Expr, values: Mapping[Expr, Any]) -> Any:
    """NaN wherever Arb cannot tell."""
    try:
        return enclose(expr, values)
    except ValueError:
        return arb("nan")


def outwards(end: Expr, direction: int) -> Expr:
    """A rational or an infinity that is certain to lie at a constant, or beyond it in the direction."""
    if end.is_Rational or end in (sp.oo, -sp.oo):
        return end
    reach = (direction * ball(end, {})).upper()
    if not abs(reach) < _FARTHEST:
        return direction * sp.oo
    return direction * sp.Rational(int((reach * _GRID).upper().ceil().unique_fmpz()), _GRID)


@dataclass(frozen=True)
class Range:
    """Its ends are rational or infinite. It holds the finite ones, unless they are among the `holes`."""

    low: Expr = -sp.oo
    high: Expr = sp.oo
    holes: frozenset[Expr] = frozenset()

    @property
    def is_bounded(self) -> bool:
        return bool(self.low.is_finite and self.high.is_finite)

    def ball(self) -> Any:
        return arb(rational(self.low)).union(arb(rational(self.high))) if self.is_bounded else arb("nan")

    def inside(self) -> Expr:
        if self.is_bounded:
            return (self.low + self.high) / 2
        return self.low + 1 if self.low.is_finite else self.high - 1 if self.high.is_finite else sp.S.Zero


Box = Mapping[Expr, Range]
