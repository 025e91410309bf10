"""What section 3 asks of a function and its domain, and the words for Newton's method."""

from typing import Any

from ....logic.axioms.hessians import inverse_hessian, positive_definite
from ....logic.language import between, define, equal, exists, forall, implies, positives, reals
from ....logic.manifold import closed, dist, exp_map, gradient, hessian, inner, points, smooth, tangents, transport
from ....logic.reals import sqrt
from ....logic.terms import Term, function
from ..concordance.notions import D, H, differential, f, u, v, x

(y,), (epsilon,) = points("y"), positives("varepsilon")
w, q = tangents("w q", x)
b, c, r, s, t = reals("b c r s t")

is_open = define(
    "is_open",
    r"#1 \text{ is open}",
    [D],
    forall(x, implies(D(x), exists(epsilon, forall(y, implies(dist(x, y) < epsilon, D(y)))))),
)
closed_on = define(
    "closed_on", r"#1 \text{ is closed on } #2", [f, D], forall(c, closed(function(y, D(y) & (f(y) <= c))))
)
nondegenerate = define(
    "nondegenerate", r"#1 \text{ is nondegenerate on } #2", [f, D], forall(x, implies(D(x), positive_definite(f, x)))
)
affine = define(
    "affine",
    r"#1 \text{ is affine on } #2",
    [f, D],
    forall(x, implies(D(x), smooth(f, x) & forall(u, equal(hessian(f, x, u), 0)))),
)
stays = define(
    "stays",
    r"\exp_{#2}([0, #4] @3) \subseteq #1",
    [D, x, v, b],
    forall(t, implies(between(0, t, b), D(exp_map(x, t * v)))),
)

# A covector is the tangent vector that represents it in the metric, as the gradient represents the differential.
dual_norm = define("dual_norm", r"\|#3\|^*_{#1, #2}", [f, x, q], sqrt(inner(q, inverse_hessian(f, x, q))), opaque=True)
direction = define("direction", r"\bar{u}_{#1}(#2)", [f, x], -inverse_hessian(f, x, gradient(f, x)))
decrement = define("decrement", r"\lambda_{#1}(#2)", [f, x], dual_norm(f, x, gradient(f, x)))
(_at_y,) = tangents("w", y)
carried_back = define(
    "carried_back",
    r"\delta^{-1}_{#1, #2 \to #3} @4",
    [f, x, y, _at_y],
    inverse_hessian(f, x, transport(y, x, hessian(f, y, _at_y))),
)


def along(time: Any) -> Term:
    """The geodesic from x with the velocity v."""
    return exp_map(x, v if time == 1 else time * v)


def carried(vector: Term, time: Any) -> Term:
    return transport(x, along(time), vector)


def slope(vector: Term, time: Any) -> Term:
    return differential(f, along(time), carried(vector, time))


def form(first: Term, second: Term, time: Any) -> Term:
    """The Hessian on the geodesic, pulled back to x."""
    return H(f, along(time), carried(first, time), carried(second, time))
