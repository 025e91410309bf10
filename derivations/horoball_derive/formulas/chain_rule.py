"""Three covariant derivatives of psi(f), on any manifold with any connection.

With u and w parallel along v, the rate of f is Df(v), that of Df(u) is H(v, u), and that of
H(u, w) is T(v; u, w). Those three definitions are all that is used. They are linear, so the
derivatives of a weighted sum are the weighted sums of the derivatives.
"""

from collections.abc import Mapping
from typing import NamedTuple

import sympy as sp

from ..calculus.kernel import Kernel, as_derived
from ..calculus.vectors import Expr
from .catalogue import Subject

f, Du, Dv, Dw, Huv, Huw, Hvw, T = sp.symbols("f Du Dv Dw Huv Huw Hvw T", real=True)
first, second, third = sp.symbols("first second third", real=True)  # the derivatives of psi
slack, L, sigma = sp.symbols("slack L sigma", positive=True)


class Rates(NamedTuple):
    """The derivatives of one function, along u, v and w."""

    Du: Expr
    Dv: Expr
    Dw: Expr
    Huv: Expr
    Hvw: Expr
    Huw: Expr
    T: Expr


def _along(direction: str, expr: Expr, rates: Mapping[Expr, Rates], through: Mapping[Expr, Expr]) -> Expr:
    terms = []
    for variable, r in rates.items():
        own, others = {
            "u": (r.Du, {r.Dw: r.Huw}),
            "v": (r.Dv, {r.Du: r.Huv, r.Dw: r.Hvw, r.Huw: r.T}),
            "w": (r.Dw, {}),
        }[direction]
        terms.append(partial(expr, variable, through) * own)
        terms += [expr.diff(quantity) * rate for quantity, rate in others.items()]
    return sp.Add(*terms)


def partial(expr: Expr, variable: Expr, through: Mapping[Expr, Expr]) -> Expr:
    """The derivative in the variable, or in the function of it that `through` names."""
    slope, rate = expr.diff(variable), through.get(variable, variable).diff(variable)
    return sp.Add(*(term / rate for term in sp.Add.make_args(slope)))


def derivatives(
    function: Expr, rates: Mapping[Expr, Rates] | None = None, through: Mapping[Expr, Expr] | None = None
) -> tuple[Expr, Expr, Expr]:
    """D(w), H(u, w) and T(v; u, w) of an expression in f, or in the variables that have `rates`.

    The rates of a variable may be those of a function of it, as d^2 / 2 is smooth where d is not.
    """
    known = rates or {f: Rates(Du, Dv, Dw, Huv, Hvw, Huw, T)}, through or {}
    differential = _along("w", function, *known)
    hessian = _along("u", differential, *known)
    return differential, hessian, _along("v", hessian, *known)


_psi = sp.Function("psi")(f)
_names = [(_psi.diff(f, 3), third), (_psi.diff(f, 2), second), (_psi.diff(f), first)]
_, hessian_form, third_form = (sp.collect(form.subs(_names), [first, second, third]) for form in derivatives(_psi))

_level = sp.Symbol("beta", real=True)
log_barrier_of_f = -sp.log(_level - f)


def in_slack(expr: Expr) -> Expr:
    return expr.subs(f, _level - slack)


def hessian_of_composite() -> Kernel:
    summary = "H(u, w) of psi(f), from two derivatives of psi and those of f."
    return as_derived("hessian_of_composite", summary, [first, second, Du, Dw, Huw], hessian_form)


def third_of_composite() -> Kernel:
    summary = "T(v; u, w) of psi(f), from three derivatives of psi and those of f."
    return as_derived("third_of_composite", summary, [first, second, third, Dv, Du, Dw, Huv, Hvw, Huw, T], third_form)


def log_barrier() -> Kernel:
    summary = "psi = -log(beta - f) and its three derivatives, in the slack beta - f."
    return as_derived("log_barrier", summary, [slack], *(in_slack(log_barrier_of_f.diff(f, k)) for k in range(4)))


def power_of_distance() -> Kernel:
    summary = "Three derivatives of d^sigma / sigma, as a function of f = d^2 / 2."
    half_square = sp.Symbol("half_square", positive=True)
    psi = (2 * half_square) ** (sigma / 2) / sigma
    rates = (sp.factor(sp.simplify(psi.diff(half_square, k).subs(half_square, L**2 / 2))) for k in (1, 2, 3))
    return as_derived("power_of_distance", summary, [L, sigma], *map(sp.powsimp, rates))


SUBJECT = Subject(
    "chain_rule", "Functions of a function", [hessian_of_composite, third_of_composite, log_barrier, power_of_distance]
)
