"""Projections and proximal maps."""

from functools import partial

from ..language import implies, positives
from ..manifold import convex, convex_sets, functions, inner, log_map, points, project, prox, subgradient
from .base import axiom

x, y = points("x y")
(C,), (f,), (step,) = convex_sets("C"), functions("f"), positives("step")

_fact = partial(axiom, source="Bacak, Convex Analysis and Optimization in Hadamard Spaces")
_nearest, _next = project(C, x), prox(f, x, step)

projection = _fact("projection", C(_nearest) & implies(C(y), inner(log_map(_nearest, x), log_map(_nearest, y)) <= 0))
proximal_step = axiom(
    "proximal-step",
    subgradient(f, _next, log_map(_next, x) / step),
    [convex(f)],
    source="Ferreira and Oliveira, Proximal point algorithm on Riemannian manifolds",
)
