"""Lemma 3.1: convexity and the sign of the Hessian."""

from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import geometry
from ....logic.language import all_of, between, define, equal, forall, iff, implies, reals, strictly_between, symbols
from ....logic.manifold import convex_set, differentiable, geodesic, log_map, smooth
from ....logic.reals import CURVE, derivative_is, has_derivative
from ....logic.terms import function, substitute
from ....theory.analysis.calculus import slope_from_the_right
from ....theory.geometry import log_along_a_line
from ..interior_point.newton_notions import along, b, carried, form, is_open, s, slope, t, y
from .dikin import further
from .lines import at_start, delta, rising
from .notions import D, H, differential, f, u, v, x

F, G, K = symbols("F G K", CURVE)
(z,) = reals("z")

convex_on = define(
    "convex_on",
    r"#1 \text{ is convex on } #2",
    [f, D],
    forall([x, y, t], implies(D(x) & D(y) & between(0, t, 1), f(geodesic(x, y, t)) <= (1 - t) * f(x) + t * f(y))),
)
_SMOOTH = forall(x, implies(D(x), smooth(f, x)))
_SEMIDEFINITE = forall([x, u], implies(D(x), H(f, x, u, u) >= 0))
_bends_up = forall(
    t, implies(between(0, t, 1), all_of(has_derivative(F, t, G(t)), has_derivative(G, t, K(t)), K(t) >= 0))
)


@lemma("hirai.lemma-3.1/slopes-rise", G(s) <= G(b), [s >= 0, s <= b, b <= 1, _bends_up])
def slopes_rise(p: Proof) -> None:
    with rising(p, G(t), K(t), b, s) as bound:
        p.have(between(0, t, 1), s <= t, t <= b, s >= 0, b <= 1)
        p.conclude(p[_bends_up](t))
    p.conclude(bound)


@lemma("hirai.lemma-3.1/below-the-chord", F(z) <= (1 - z) * F(0) + z * F(1), [between(0, z, 1), _bends_up])
def below_the_chord(p: Proof) -> None:
    with rising(p, G(z) * t - F(t), G(z) - G(t), z) as before:
        p.have(t <= 1, t <= z)
        p.have(derivative_is(t, G(z) * t - F(t), G(z) - G(t)), p[_bends_up](t)[0])
        p.have(G(z) - G(t) >= 0, slopes_rise(s=t, b=z))
    with rising(p, F(t) - G(z) * t, G(t) - G(z), 1, z) as after:
        p.have(t >= 0, z <= t)
        p.have(derivative_is(t, F(t) - G(z) * t, G(t) - G(z)), p[_bends_up](t)[0])
        p.have(G(t) - G(z) >= 0, slopes_rise(s=z, b=t))
    p.conclude(before * (1 - z), after * z)


@lemma("hirai.lemma-3.1/if", convex_on(f, D), [convex_set(D), _SMOOTH, _SEMIDEFINITE])
def if_semidefinite(p: Proof) -> None:
    p.introduce(x, y, z)
    way = log_map(x, y)
    curves = {"F": f(along(t)), "G": slope(v, t), "K": form(v, v, t)}
    curves = {name: function(t, substitute(own, {v: way})) for name, own in curves.items()}
    with p.show(substitute(_bends_up, dict(zip((F, G, K), curves.values(), strict=True))), t):
        here = geodesic(x, y, t)
        p.have(D(here), p[convex_set(D)](x, y, t))
        p.have(smooth(f, here), p[_SMOOTH](here))
        p.apply(geometry.hessian_along_a_line(u=way, v=way))
        p.apply(geometry.gradient_along_a_line(v=way))
        p.conclude(p[_SEMIDEFINITE](here, substitute(carried(v, t), {v: way})))
    p.conclude(below_the_chord(**curves), geometry.exp_of_zero, geometry.exp_of_log)


@lemma(
    "hirai.lemma-3.1/above-the-tangent",
    differentiable(f, x) & (f(y) - f(x) >= differential(f, x, log_map(x, y))),
    [convex_on(f, D), D(x), D(y), smooth(f, x)],
)
def above_the_tangent(p: Proof) -> None:
    way = log_map(x, y)
    p.have(differentiable(f, x), geometry.exp_of_zero, geometry.hessian_along_a_line(u=way, v=way, t=0))
    start = p.apply(at_start(u=way, v=way))
    curve, rate = function(t, -f(geodesic(x, y, t))), -differential(f, x, way)
    p.have(has_derivative(curve, 0, rate), start, geometry.gradient_along_a_line(v=way, t=0))
    with p.show(forall(t, implies(strictly_between(0, t, 1), curve(0 + t) - curve(0) >= (f(x) - f(y)) * t)), t):
        p.conclude(p[convex_on(f, D)](x, y, t), start)
    p.conclude(slope_from_the_right(F=curve, x=0, a=rate, c=f(x) - f(y), r=1))


@lemma("hirai.lemma-3.1/only-if", H(f, x, v, v) >= 0, [is_open(D), _SMOOTH, convex_on(f, D), D(x)])
def only_if(p: Proof) -> None:
    p.have(smooth(f, x), p[_SMOOTH](x))
    start = p.apply(at_start(u=v))
    p.have(D(along(0)), start, D(x))
    inside, curve = p.obtain(further(t=0), delta), function(t, slope(v, t))
    p.have(has_derivative(curve, 0, H(f, x, v, v)), start, geometry.hessian_along_a_line(u=v, t=0))
    with p.show(forall(t, implies(strictly_between(0, t, delta), curve(0 + t) - curve(0) >= 0 * t)), t):
        p.have(D(along(t)), inside[1](t))
        p.have(smooth(f, along(t)), p[_SMOOTH](along(t)))
        there, back = above_the_tangent(y=along(t)), above_the_tangent(x=along(t), y=x)
        home = p.have(equal(log_map(along(t), x), -t * carried(v, t)), log_along_a_line(s=t, t=0), start[0])
        p.conclude(p.have(t * (slope(v, t) - differential(f, x, v)) >= 0, there, back, home), start)
    p.conclude(slope_from_the_right(F=curve, x=0, a=H(f, x, v, v), c=0, r=delta))


@lemma("hirai.lemma-3.1", iff(convex_on(f, D), _SEMIDEFINITE), [is_open(D), convex_set(D), _SMOOTH])
def lemma_3_1(p: Proof) -> None:
    with p.show(implies(convex_on(f, D), _SEMIDEFINITE), x, u):
        p.conclude(only_if(v=u))
    with p.show(implies(_SEMIDEFINITE, convex_on(f, D))):
        p.conclude(if_semidefinite)
    p.conclude()
