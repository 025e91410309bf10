"""Functions on hyperbolic space that extend to Minkowski space.

Derivatives there are defined by the chain rule along every curve, which in finite dimension is the usual notion.
"""

from functools import partial

from ...formulas.spaces import hyperbolic as formulas
from ..language import define, equal, forall, implies, positives, reals, symbol
from ..manifold import differentiable, dist, functions, gradient, hessian, hyperbolic, points, smooth, tangents
from ..minkowski import ambients, arrow, derived, euclidean, minkowski, position
from ..reals import derivative_is
from ..terms import AMBIENT, REAL, Arrow, function
from .base import Kind, axiom

x, y = points("x y")
(v,), (f,), (s,) = tangents("v", x), functions("f"), reals("s")
a, b, g, h, xi, eta = ambients("a b g h xi eta")
kappa, delta = positives("kappa delta")
E, G, c = symbol("E", Arrow(AMBIENT, REAL)), symbol("G", Arrow(AMBIENT, AMBIENT)), symbol("c", Arrow(REAL, AMBIENT))
(t,) = reals("t")

has_velocity = define(
    "has_velocity", r"@1'(#2) = #3", [c, t, b], forall(xi, derivative_is(s, minkowski(xi, c(s)), minkowski(xi, b), t))
)
_leaves = equal(c(0), 0) & has_velocity(c, 0, eta)
has_partials = define(
    "has_partials",
    r"@1'(#2) = #3",
    [E, a, g],
    forall([eta, c], implies(_leaves, derivative_is(s, E(a + c(s)), euclidean(g, eta), 0))),
)
has_rate = define(
    "has_rate",
    r"@1'(#2)\, @3 = #4",
    [G, a, b, h],
    forall([eta, c], implies(_leaves & equal(eta, b), has_velocity(function(s, G(a + c(s))), 0, h))),
)
extends = define("extends", r"#1 \text{ extends } #2", [E, f], forall(y, equal(f(y), E(position(y)))))

_derived = partial(axiom, source="formulas/spaces/hyperbolic.py", kind=Kind.DERIVED)
_x, _flipped = position(x), formulas.from_partials(formulas.g)

derived_gradient = _derived(
    "derived-gradient",
    differentiable(f, x)
    & equal(arrow(x, gradient(f, x)), derived(formulas.projection, x=_x, z=derived(_flipped, g=g), kappa=kappa)),
    [hyperbolic(kappa), extends(E, f), has_partials(E, _x, g)],
)
derived_hessian = _derived(
    "derived-ambient-hessian",
    equal(
        arrow(x, hessian(f, x, v)),
        derived(
            formulas.ambient_hessian,
            x=_x,
            v=arrow(x, v),
            g=derived(_flipped, g=G(_x)),
            h=derived(_flipped, g=h),
            kappa=kappa,
        ),
    ),
    [
        hyperbolic(kappa),
        extends(E, f),
        smooth(f, x),
        forall(y, implies(dist(x, y) < delta, has_partials(E, position(y), G(position(y))))),
        has_rate(G, _x, arrow(x, v), h),
    ],
)
