"""Facts of every Hadamard manifold, and of differentiable functions on one."""

from functools import partial

from ..language import equal, implies, reals, zero
from ..manifold import (
    differentiable,
    dist,
    exp_map,
    functions,
    gradient,
    hessian,
    inner,
    log_map,
    points,
    smooth,
    tangents,
    third,
    transport,
)
from ..reals import derivative_is
from ..terms import VECTOR, Term, function
from .base import Kind, axiom

x, y, z = points("x y z")
u, v, w = tangents("u v w", x)
s, t = reals("s t")
(f,) = functions("f")

_fact = partial(axiom, source="Sakai, Riemannian Geometry")
_definition = partial(_fact, kind=Kind.DEFINITION)
_metric_fact = partial(axiom, source="Bridson and Haefliger, Metric Spaces of Non-Positive Curvature")

metric = _definition("metric", (inner(v, v) >= 0) & implies(equal(inner(v, v), 0), equal(v, 0)))
exp_of_zero = _definition("exp-of-zero", equal(exp_map(x, zero(VECTOR)), x))
exp_of_log = _fact("exp-of-log", equal(exp_map(x, log_map(x, y)), y))
log_of_exp = _fact("log-of-exp", equal(log_map(x, exp_map(x, v)), v))
distance = _fact("distance", (dist(x, y) >= 0) & equal(dist(x, y) ** 2, inner(log_map(x, y), log_map(x, y))))
triangle = _metric_fact("triangle", dist(x, z) <= dist(x, y) + dist(y, z))
comparison = _metric_fact(
    "comparison", dist(y, z) ** 2 >= dist(x, y) ** 2 + dist(x, z) ** 2 - 2 * inner(log_map(x, y), log_map(x, z))
)


def _along(time: Term) -> Term:
    return exp_map(x, time * v)


def _carried(vector: Term, time: Term) -> Term:
    return transport(x, _along(time), vector)


geodesic_flow = _fact("geodesic-flow", equal(exp_map(_along(s), t * _carried(v, s)), _along(s + t)))
transport_keeps_products = _fact(
    "transport-keeps-products", equal(inner(transport(x, y, u), transport(x, y, v)), inner(u, v))
)
transport_along_a_line = _fact(
    "transport-along-a-line",
    equal(transport(_along(s), _along(t), _carried(u, s)), _carried(u, t)) & equal(transport(x, x, u), u),
)

_here, _velocity = _along(t), _carried(v, t)
gradient_along_a_line = _definition(
    "gradient-along-a-line",
    derivative_is(s, f(_along(s)), inner(gradient(f, _here), _velocity), t),
    [differentiable(f, _here)],
)
hessian_along_a_line = _definition(
    "hessian-along-a-line",
    differentiable(f, _here)
    & derivative_is(
        s, inner(gradient(f, _along(s)), _carried(u, s)), inner(hessian(f, _here, _velocity), _carried(u, t)), t
    ),
    [smooth(f, _here)],
)
third_along_a_line = _definition(
    "third-along-a-line",
    derivative_is(
        s,
        inner(hessian(f, _along(s), _carried(u, s)), _carried(w, s)),
        third(f, _here, _velocity, _carried(u, t), _carried(w, t)),
        t,
    ),
    [smooth(f, _here)],
)

_half_square = function(z, dist(z, y) ** 2 / 2)
first_variation = _fact("first-variation", smooth(_half_square, x) & equal(gradient(_half_square, x), -log_map(x, y)))
