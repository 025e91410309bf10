"""The few kinds of equation that the derivations solve."""

import sympy as sp

from .vectors import Expr, Vector

_INVERSE = {sp.cosh: sp.acosh, sp.sinh: sp.asinh, sp.tanh: sp.atanh, sp.exp: sp.log}


def solve_unique(equation: Expr, unknown: Expr) -> Expr:
    """The root of `equation = 0`, which must have exactly one under the unknown's assumptions."""
    (root,) = sp.solve(equation, unknown, simplify=False)
    return root


def isolate(expr: Expr, unknown: Expr, value: Expr) -> Expr:
    """Solve `expr = value` by undoing one operation at a time. cosh is inverted on [0, oo)."""
    if expr == unknown:
        return value
    if expr.func in _INVERSE:
        return isolate(expr.args[0], unknown, _INVERSE[expr.func](value))
    constant, rest = expr.as_independent(unknown)
    if rest == expr:
        raise ValueError(f"cannot isolate {unknown} in {expr}")
    return isolate(rest, unknown, value - constant if expr.is_Add else value / constant)


def solve_for_vector(expr: Vector, unknown: Vector, value: Vector) -> Vector:
    """Solve `expr = value`, where the coefficients do not depend on the named vector `unknown`."""
    coefficient = expr.terms[unknown.name]
    return (value - (expr - unknown * coefficient)) / coefficient


def solve_initial_value(equation: Expr, function: Expr, *initial: Expr) -> Expr:
    """Solve an ordinary differential equation, given the value and derivatives at 0."""
    (t,) = function.args
    conditions = {function.diff(t, order).subs(t, 0): value for order, value in enumerate(initial)}
    return sp.dsolve(equation, function, ics=conditions).rhs


def in_hyperbolic_functions(expr: Expr) -> Expr:
    """Write exponentials as cosh + sinh, and collect."""
    return sp.expand(expr.replace(sp.exp, lambda z: sp.cosh(z) + sp.sinh(z)))
