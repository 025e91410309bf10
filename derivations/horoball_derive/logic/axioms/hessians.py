"""Hessians and their inverses, and induction along an interval."""

from ..language import (
    between,
    define,
    equal,
    exists,
    forall,
    implies,
    positives,
    primitive,
    reals,
    symbol,
    unequal,
)
from ..manifold import functions, hessian, inner, points, smooth, tangents
from ..terms import REAL, TRUTH, VECTOR, Arrow
from .base import axiom

(f,), (x,), (delta,) = functions("f"), points("x"), positives("delta")
u, v = tangents("u v", x)
b, s, t = reals("b s t")
P = symbol("P", Arrow(REAL, TRUTH))

positive_definite = define(
    "positive_definite",
    r"\mathrm{Hess}\, @1(#2) \succ 0",
    [f, x],
    smooth(f, x) & forall(u, implies(unequal(u, 0), inner(hessian(f, x, u), u) > 0)),
)
# Where the Hessian has no inverse, this is some linear map of which nothing is known.
inverse_hessian = primitive(
    "inverse_hessian",
    r"\mathrm{Hess}\, @1(#2)^{-1}[#3]",
    [f, x, u],
    VECTOR,
    at=x,
    domain=positive_definite(f, x),
    linear=(2,),
)

hessian_is_symmetric = axiom(
    "hessian-is-symmetric",
    equal(inner(hessian(f, x, u), v), inner(hessian(f, x, v), u)),
    [smooth(f, x)],
    source="Sakai, Riemannian Geometry",
)
hessian_has_an_inverse = axiom(
    "hessian-has-an-inverse",
    equal(hessian(f, x, inverse_hessian(f, x, u)), u),
    [positive_definite(f, x)],
    source="Horn and Johnson, Matrix Analysis",
)

_so_far = forall(s, implies((s >= 0) & (s < t), P(s)))
_a_little_further = exists(delta, forall(s, implies((t <= s) & (s < t + delta), P(s))))
continuous_induction = axiom(
    "continuous-induction",
    forall(t, implies(between(0, t, b), P(t))),
    [forall(t, implies(between(0, t, b) & _so_far, _a_little_further))],
    source="Rudin, Principles of Mathematical Analysis (the greatest lower bound of the exceptions)",
)
