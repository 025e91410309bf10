"""Busemann functions and bounds on the curvature."""

from ..language import all_of, define, forall, implies, positives, reals
from ..manifold import (
    busemann,
    curvature_at_least,
    differentiable,
    dist,
    exp_map,
    functions,
    gradient,
    inner,
    log_map,
    norm,
    points,
    tangents,
)
from ..reals import cosh, sinh, sqrt, tends_to
from ..terms import function
from .base import Kind, axiom

q, p, y, z = points("q p y z")
v, s = tangents("v s", q)
(t,), (kappa,), (f,) = reals("t"), positives("kappa"), functions("f")

horofunction = define("horofunction", r"B_{#1, #2}", [q, v], function(z, busemann(q, v, z)))
busemann_gradient = define("busemann_gradient", r"\nabla B_{#1, #2}(#3)", [q, v, p], gradient(horofunction(q, v), p))
b_subgradient = define(
    "b_subgradient", r"#3 \in \partial^B @1(#2)", [f, q, s], forall(y, f(y) >= f(q) + norm(s) * busemann(q, -s, y))
)

# For v = 0 the limit is d(p, q).
busemann_limit = axiom(
    "busemann-limit",
    tends_to(function(t, dist(p, exp_map(q, t * v)) - t * norm(v)), busemann(q, v, p)),
    source="Bridson and Haefliger, Metric Spaces of Non-Positive Curvature",
    kind=Kind.DEFINITION,
)
busemann_is_differentiable = axiom(
    "busemann-is-differentiable",
    differentiable(horofunction(q, v), p),
    [norm(v) > 0],
    source="Ballmann, Gromov and Schroeder, Manifolds of Nonpositive Curvature",
)

_k, _b, _c, _pairing = sqrt(kappa), dist(q, p), dist(q, y), inner(log_map(q, p), log_map(q, y))
_model = cosh(_k * _b) * cosh(_k * _c) - sinh(_k * _b) * sinh(_k * _c) * _pairing / (_b * _c)
hinge_comparison = axiom(
    "hinge-comparison",
    all_of(
        implies(curvature_at_least(kappa) & (_b > 0) & (_c > 0), cosh(_k * dist(p, y)) <= _model),
        implies(curvature_at_least(0), dist(p, y) ** 2 <= _b**2 + _c**2 - 2 * _pairing),
    ),
    source="Toponogov's theorem, in Cheeger and Ebin, Comparison Theorems in Riemannian Geometry",
)
