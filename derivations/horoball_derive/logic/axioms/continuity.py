"""Differentiability, and how the logarithm changes with its base point."""

from ..language import all_of, define, equal, exists, forall, iff, implies, positives
from ..manifold import differentiable, dist, functions, gradient, inner, log_map, norm, points, tangents, transport
from .base import Kind, axiom

x, y, z, w = points("x y z w")
(v,), (f,) = tangents("v", x), functions("f")
r, L, epsilon, delta = positives("r L varepsilon delta")

_remainder = abs(f(y) - f(x) - inner(v, log_map(x, y)))
linearises = define(
    "linearises",
    r"#3 \text{ linearises } #1 \text{ at } #2",
    [f, x, v],
    forall(epsilon, exists(delta, forall(y, implies(dist(x, y) <= delta, _remainder <= epsilon * dist(x, y))))),
)
differentiability = axiom(
    "differentiability",
    iff(differentiable(f, x) & equal(gradient(f, x), v), linearises(f, x, v)),
    source="Lee, Introduction to Riemannian Manifolds (the definition, in normal coordinates)",
    kind=Kind.DEFINITION,
)

lipschitz_logarithm = define(
    "lipschitz_logarithm",
    r"\log \text{ is } #3\text{-Lipschitz within } #2 \text{ of } #1",
    [x, r, L],
    forall(
        [y, z, w],
        implies(
            all_of(*(dist(x, own) <= r for own in (y, z, w))),
            norm(transport(y, z, log_map(y, w)) - log_map(z, w)) <= L * dist(y, z),
        ),
    ),
)
log_is_locally_lipschitz = axiom(
    "log-is-locally-lipschitz",
    exists(L, lipschitz_logarithm(x, r, L)),
    source="Sakai, Riemannian Geometry (the logarithm is smooth in both points, and a closed ball is compact)",
)
