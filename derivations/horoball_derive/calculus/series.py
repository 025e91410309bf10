"""Taylor series at zero, and scalar functions with a removable singularity there."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, reduce

import sympy as sp
from sympy.polys import ring_series

from .vectors import Expr

_SERIES = {
    sp.exp: ring_series.rs_exp,
    sp.sinh: ring_series.rs_sinh,
    sp.cosh: ring_series.rs_cosh,
    sp.tanh: ring_series.rs_tanh,
    sp.asinh: ring_series.rs_asinh,
    sp.log: ring_series.rs_log,
}
_HIGHEST_POLE = 12


def _quotient(expr: Expr, t: Expr, order: int) -> tuple[Expr, Expr]:
    """Numerator and denominator of expr as power series, each exact below t**order."""
    ring, z = sp.ring([t], sp.QQ)

    def product(a: Expr, b: Expr) -> Expr:
        return ring_series.rs_mul(a, b, z, order)

    def expand(e: Expr) -> tuple[Expr, Expr]:
        if e.is_Rational or e == t:
            return ring(e), ring.one
        if e.is_Add:
            return reduce(
                lambda p, q: (product(p[0], q[1]) + product(q[0], p[1]), product(p[1], q[1])),
                map(expand, e.args),
            )
        if e.is_Mul:
            return reduce(lambda p, q: (product(p[0], q[0]), product(p[1], q[1])), map(expand, e.args))
        if e.is_Pow and e.exp.is_Integer:
            top, bottom = (ring_series.rs_pow(p, abs(int(e.exp)), z, order) for p in expand(e.base))
            return (top, bottom) if e.exp > 0 else (bottom, top)
        if e.func is sp.coth:
            return expand(1 / sp.tanh(e.args[0]))
        if e.func not in _SERIES:
            raise ValueError(f"no series for {e}")
        top, bottom = expand(e.args[0])
        return _SERIES[e.func](product(top, ring_series.rs_series_inversion(bottom, z, order)), z, order), ring.one

    return expand(expr)


def taylor(expr: Expr, t: Expr, count: int) -> list[Expr]:
    """The first `count` Taylor coefficients at 0, where a singularity must be removable."""
    top, bottom = _quotient(expr, t, count + _HIGHEST_POLE)
    (z,) = top.ring.gens
    pole = bottom.tail_degree()
    if not 0 <= pole <= _HIGHEST_POLE or (top and top.tail_degree() < pole):
        raise ValueError(f"{expr} has no Taylor series at {t} = 0")
    inverse = ring_series.rs_series_inversion(bottom // z**pole, z, count)
    series = ring_series.rs_mul(top // z**pole, inverse, z, count)
    return [sp.QQ.to_sympy(series.get((i,), sp.QQ.zero)) for i in range(count)]


class RegularCall(sp.Function):  # type: ignore[misc]
    """A `Regular` function applied to an argument."""

    regular: Regular


@dataclass(frozen=True)
class Regular:
    """A function that is analytic for complex |t| < 1, but whose closed form reads 0/0 at the origin."""

    name: str
    t: Expr
    closed_form: Expr

    @cached_property
    def _function(self) -> type:
        return type(self.name, (RegularCall,), {"regular": self})

    def __call__(self, argument: Expr) -> Expr:
        return self._function(argument)

    @cached_property
    def limit(self) -> Expr:
        return taylor(self.closed_form, self.t, 1)[0]

    @cached_property
    def pole_order(self) -> int:
        """The power of t that cancels between numerator and denominator."""
        return int(_quotient(self.closed_form, self.t, _HIGHEST_POLE + 1)[1].tail_degree())
