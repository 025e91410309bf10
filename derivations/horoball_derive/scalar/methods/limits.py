"""Limits in one variable, for each value of the others. The expression must be defined on the way."""

from __future__ import annotations

from collections.abc import Callable

import sympy as sp

from ...calculus import held
from ...calculus.vectors import Expr
from ..canonical import canonical
from ..expansions import limit_beside
from ..functions import POSITIVE, ZERO, Signs, calls_in, rebuilt, substituted, variables_of
from ..regions import Region
from ..rings import fraction

INFINITE = (sp.oo, -sp.oo)
_AT_INFINITY = {
    held.exp: (sp.oo, sp.S.Zero),
    held.atan: (sp.pi / 2, -sp.pi / 2),
    held.Abs: (sp.oo, sp.oo),
    held.log: (sp.oo, None),
    held.power: (sp.oo, None),
}


def _lowest(polynomial: Expr, variable: Expr) -> tuple[int, Expr]:
    terms = [term.as_coeff_exponent(variable) for term in sp.Add.make_args(polynomial)]
    if any(variable in variables_of(c) for c, _ in terms):
        raise ValueError("it is no polynomial")
    least = min(power for _, power in terms)
    return int(least), sp.Add(*(c for c, power in terms if power == least))


def _at_zero(expr: Expr, variable: Expr, signs: Callable[[Expr], Signs]) -> Expr:
    def sign(own: Expr) -> int:
        if own in INFINITE:
            return 1 if own == sp.oo else -1
        if signs(own) not in ({1}, {-1}):
            raise ValueError("a limit may be zero")
        return min(signs(own))

    if variable not in variables_of(expr):
        return expr
    if variables_of(expr) == (variable,):
        return limit_beside(expr, sp.S.Zero, 1)
    if not any(variable in variables_of(call) for call in calls_in(expr)):
        (above, top), (below, bottom) = (_lowest(part, variable) for part in fraction(expr))
        side = sign(bottom)
        return sp.S.Zero if above > below else top / bottom if above == below else side * sign(top) * sp.oo
    if expr.is_Add or expr.is_Mul:
        alone = [part for part in expr.args if variables_of(part) == (variable,)]
        parts = [expr.func(*alone), *(part for part in expr.args if part not in alone)]
        limits = [_at_zero(part, variable, signs) for part in parts]
        if not (infinite := {own for own in limits if own in INFINITE}):
            return expr.func(*limits)
        if expr.is_Add and len(infinite) > 1:
            raise ValueError("infinities cancel")
        return infinite.pop() if expr.is_Add else sp.Mul(*map(sign, limits)) * sp.oo
    inner = _at_zero(expr.args[0], variable, signs)
    if expr.is_Pow and inner in INFINITE:
        return sp.S.Zero if expr.exp < 0 else inner**expr.exp
    if inner in INFINITE:
        if (found := _AT_INFINITY.get(expr.func, (None, None))[INFINITE.index(inner)]) is None:
            raise ValueError("there is no limit")
        return found
    if expr.func is held.log and signs(inner) == ZERO:
        return -sp.oo
    if expr.func is held.log or (expr.is_Pow and expr.exp < 0):
        sign(inner)  # the other functions have closed domains, and so are defined at the limit
    return substituted(rebuilt(expr, [inner, *expr.args[1:]]), {})


def limit(expr: Expr, variable: Expr, point: Expr, side: int, others: Region, signs: Callable[[Expr], Signs]) -> Expr:
    """From the side 1 or -1 of the point, for the other variables in their region. Raises ValueError if unknown."""
    moved = substituted(expr, {variable: -side / variable if point in INFINITE else point + side * variable})
    return _at_zero(canonical(moved, others.given((variable, POSITIVE)).signs), variable, signs)
