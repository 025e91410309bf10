"""SymPy expressions as Arb balls."""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce
from operator import add, mul
from typing import Any

import sympy as sp
from flint import arb, fmpq

from .vectors import Expr

_FUNCTIONS = {"exp", "log", "sin", "cos", "tan", "atan", "sinh", "cosh", "tanh", "coth", "asinh", "acosh", "atanh"}


def enclose(expr: Expr, values: Mapping[Expr, Any]) -> Any:
    """A ball that contains the expression for all values in the given balls. Outside its domain, NaN.

    A power with a variable exponent needs a positive base.
    """
    known = dict(values)

    def ball(e: Expr) -> Any:
        if e not in known:
            known[e] = _enclose(e, [ball(part) for part in e.args])
        return known[e]

    return ball(expr)


def _enclose(expr: Expr, parts: list[Any]) -> Any:
    if not all(part.is_finite() for part in parts):
        return arb("nan")
    if expr.is_Rational:
        return arb(fmpq(expr.p, expr.q))
    if expr in (sp.pi, sp.E):
        return arb.pi() if expr is sp.pi else arb(1).exp()
    if expr.is_Add or expr.is_Mul:
        return reduce(add if expr.is_Add else mul, parts)
    if expr.is_Pow and expr.exp.is_Rational and expr.exp.q <= 2:
        base = parts[0] if expr.exp.q == 1 else parts[0].sqrt()
        power = reduce(mul, [base] * abs(expr.exp.p), arb(1))  # ** is NaN on a ball that contains zero
        return power if expr.exp > 0 else 1 / power
    if expr.is_Pow:
        return arb("nan") if expr.exp.free_symbols and not parts[0] > 0 else parts[0] ** parts[1]
    if expr.func.__name__ == "power":  # the held one, whose exponent is positive
        return parts[0].sqrt() if expr.args[1] == sp.S.Half else parts[0] ** parts[1]
    if expr.func.__name__ == "Abs":
        return abs(parts[0])
    if expr.func.__name__ == "maximum":
        return parts[0].max(parts[1])
    if expr.func.__name__ in _FUNCTIONS or expr.func.__name__ == "asin":
        return getattr(parts[0], expr.func.__name__)()
    raise ValueError(f"cannot enclose {expr}")
