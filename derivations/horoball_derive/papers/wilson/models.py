"""Sections 5.1, 5.2 and 5.4: the proofs about the map from the hyperboloid to the ball."""

from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...formulas.spaces import ball
from ...logic.axioms.ambient import c, eta, extends, has_rate, has_velocity, xi
from ...logic.language import all_of, define, equal, forall, reals
from ...logic.manifold import dist, gradient, points, tangents
from ...logic.minkowski import ambients, arrow, derived, euclidean, minkowski, position, time_axis, time_part
from ...logic.procedures import ZERO_TEST
from ...logic.reals import derivative_is, sqrt
from ...logic.terms import function
from ...theory import hyperbolic as sheet
from .hyperboloid import apart, gradient_of_distance, products, projected_gradient
from .printed import (
    ball_distance,
    ball_gradient,
    curved,
    distance,
    distance_gradient,
    gap,
    rho,
    rho_differential,
    rho_inverse,
    stretch,
)

(x, y, z), (s,) = points("x y z"), reals("s")
(v,), (a, b, u, w) = tangents("v", x), ambients("a b u w")
_x, _y, _v = position(x), position(y), arrow(x, v)


@lemma("wl.eq-7-8/inside", (time_part(_x) + 1 > 0) & (gap(rho(_x)) > 0), [curved])
def inside(p: Proof) -> None:
    above = p.have(time_part(_x) + 1 > 0)
    p.conclude(p.have(gap(rho(_x)) > 0, above))


@lemma("wl.eq-2-6", equal(dist(x, y), distance(_x, _y)) & equal(dist(x, y), ball_distance(rho(_x), rho(_y))), [curved])
def distances(p: Proof) -> None:
    p.use(p.apply(inside(x=x)), p.apply(inside(x=y)))
    derived_form = p.apply(products(x=x, y=y))
    p.have(stretch(rho(_x), rho(_y)) >= 1, derived_form[1])
    p.conclude(derived_form[0])


_lifted = rho_inverse(u)


@lemma(
    "wl.eq-7-8",
    all_of(
        equal(rho(_x), derived(ball.stereographic, z=_x, kappa=1)) & (gap(rho(_x)) > 0),
        equal(rho_inverse(rho(_x)), _x),
        equal(minkowski(_lifted, _lifted), -1) & (time_part(_lifted) > 0),
        equal(rho(_lifted), u),
    ),
    [curved, equal(time_part(u), 0), gap(u) > 0],
)
def inverses(p: Proof) -> None:
    down, back, up, again = p.goal.args
    p.apply(inside(x=x))
    one, level = p.have(equal(sqrt(1), 1), ZERO_TEST), p.have(equal(minkowski(u, time_axis), 0))
    p.have(down, one)
    p.have(back)
    p.have(minkowski(u, u) >= 0, level, sheet.spatial_square(a=u))
    p.have(up, level, gap(u) > 0, minkowski(u, u) >= 0)
    p.have(time_part(_lifted) + 1 > 0, time_part(_lifted) > 0)
    p.have(again, level, gap(u) > 0)
    p.have(p.statement.obligations, one)
    p.conclude()


@lemma("wl.eq-9", has_rate(function(a, rho(a)), _x, _v, rho_differential(_x, _v)), [curved])
def differential(p: Proof) -> None:
    above = p.have(time_part(_x) + 1 > 0)
    p.have(p.statement.obligations, above)
    with p.show(p.goal, eta, c):
        p.introduce(xi)
        moves = p[has_velocity(c, 0, eta)]
        p.have(time_part(_x + c(0)) + 1 > 0, equal(c(0), 0), above)
        p.conclude(moves(xi), moves(time_axis), equal(c(0), 0), equal(eta, _v), above)


@lemma("wl.eq-11-corrected/root", (s**2 - 1 > 0) & (sqrt(s**2 - 1) > 0), [s > 1])
def root(p: Proof) -> None:
    p.conclude(p.have(s**2 - 1 > 0))


@lemma(
    "wl.eq-11-corrected/partials",
    derivative_is(s, ball_distance(a + s * w, b), euclidean(ball_gradient(a, b), w), 0),
    [gap(a) > 0, gap(b) > 0, stretch(a, b) > 1],
)
def partials(p: Proof) -> None:
    p.apply(root(s=stretch(a, b)))
    p.conclude(gap(a) > 0, gap(b) > 0, stretch(a, b) > 1)


_distance = function(z, dist(z, y))
riemannian = define(
    "riemannian", r"\nabla^B_{\rho(#1)}\, d(\cdot, #2)", [x, y], rho_differential(_x, arrow(x, gradient(_distance, x)))
)
printed_gradient = ball_gradient(rho(_x), rho(_y))


@lemma(
    "wl.eq-11-corrected",
    forall(w, derivative_is(s, ball_distance(rho(_x) + s * w, rho(_y)), euclidean(printed_gradient, w), 0))
    & equal(riemannian(x, y), gap(rho(_x)) ** 2 / 4 * printed_gradient),
    [curved, dist(x, y) > 0],
)
def rescaled_gradient(p: Proof) -> None:
    euclidean_part, riemannian_part = p.goal.args
    extension, beyond = function(a, distance(a, _y)), p.apply(apart(x=x, y=y))
    with p.show(extends(extension, _distance), z):
        p.conclude(products(x=z, y=y))
    p.apply(gradient_of_distance(x=x, y=y))
    formula = p.apply(projected_gradient(E=extension, f=_distance, x=x, g=distance_gradient(_x, _y)))[1]
    p.use(p.apply(inside(x=x)), p.apply(inside(x=y)), beyond[0], beyond[1], beyond[2])
    p.have(stretch(rho(_x), rho(_y)) > 1)
    with p.show(euclidean_part, w):
        p.apply(partials(a=rho(_x), b=rho(_y), w=w))
    p.have(p.statement.obligations)
    p.conclude(p.have(riemannian_part, formula))
