"""Lemma 18: a convex function with a unit gradient is linear along the geodesics that follow that gradient."""

from typing import Any

from ...finders.lemma import lemma
from ...finders.proof import Proof, square
from ...logic.axioms import convexity, geometry
from ...logic.language import all_of, equal, forall, implies, reals, strictly_between
from ...logic.manifold import (
    convex,
    differentiable,
    dist,
    exp_map,
    functions,
    geodesic,
    gradient,
    inner,
    log_map,
    norm,
    points,
    prox,
    subgradient,
    tangents,
    transport,
)
from ...logic.reals import derivative_is
from ...logic.terms import Term, function
from ...theory.calculus import slope_from_the_right
from ...theory.estimates import pairing
from ...theory.geometry import length_of_log, log_along_a_line
from . import rays
from .rays import p

x, y = points("x y")
(g, u), (f,) = tangents("g u", p), functions("f")
s, t = reals("s t")
_towards = inner(gradient(f, p), log_map(p, y))


@lemma("bhpp.gradient/initial-slope", derivative_is(s, f(geodesic(p, y, s)), _towards, 0), [differentiable(f, p)])
def initial_slope(proof: Proof) -> None:
    start = proof.have(equal(geodesic(p, y, 0), p), geometry.exp_of_zero(x=p))
    proof.have(differentiable(f, geodesic(p, y, 0)), start)
    slope = proof.apply(geometry.gradient_along_a_line(x=p, v=log_map(p, y), t=0))
    still = proof.apply(geometry.transport_along_a_line(x=p, u=log_map(p, y), v=log_map(p, y), s=0, t=0))[1]
    proof.conclude(slope, start, still, proof.have(equal(transport(p, p, log_map(p, y)), log_map(p, y))))


@lemma("bhpp.gradient/is-a-subgradient", subgradient(f, p, gradient(f, p)), [convex(f), differentiable(f, p)])
def is_a_subgradient(proof: Proof) -> None:
    proof.introduce(y)
    fall = function(s, -f(geodesic(p, y, s)))
    proof.have(derivative_is(s, fall(s), -_towards, 0), proof.apply(initial_slope))
    with proof.show(forall(t, implies(strictly_between(0, t, 1), fall(0 + t) - fall(0) >= (f(p) - f(y)) * t))):
        proof.conclude(proof[convex(f)](p, y, t), geometry.exp_of_zero(x=p))
    proof.conclude(slope_from_the_right(F=fall, x=0, a=-_towards, c=f(p) - f(y), r=1))


@lemma("bhpp.gradient/same", equal(u, g), [inner(u - g, u - g) <= 0])
def same(proof: Proof) -> None:
    gap = proof.have(equal(u - g, 0), proof.have(equal(inner(u - g, u - g), 0)), geometry.metric(x=p, v=u - g))
    proof.conclude(gap)


@lemma("bhpp.gradient/only-subgradient", equal(g, gradient(f, p)), [differentiable(f, p), subgradient(f, p, g)])
def only_subgradient(proof: Proof) -> None:
    gap = g - gradient(f, p)
    end = exp_map(p, gap)
    value, slope = function(s, f(geodesic(p, end, s))), inner(gradient(f, p), log_map(p, end))
    proof.apply(initial_slope(y=end))
    with proof.show(forall(t, implies(strictly_between(0, t, 1), value(0 + t) - value(0) >= inner(g, gap) * t))):
        proof.conclude(proof[subgradient(f, p, g)](geodesic(p, end, t)), geometry.exp_of_zero(x=p))
    steep = proof.apply(slope_from_the_right(F=value, x=0, a=slope, c=inner(g, gap), r=1))
    proof.apply(same(u=g, g=gradient(f, p)), steep)


_UNIT = forall(x, differentiable(f, x) & equal(norm(gradient(f, x)), 1))
_GIVEN = [convex(f), _UNIT]


def _flow(time: Any) -> Term:
    return exp_map(p, time * gradient(f, p))


@lemma(
    "bhpp.lemma-18/supports",
    all_of(
        differentiable(f, p),
        equal(inner(gradient(f, p), gradient(f, p)), 1),
        f(y) >= f(p) + _towards,
        f(p) - f(y) <= dist(p, y),
    ),
    _GIVEN,
)
def supports(proof: Proof) -> None:
    slope, unit = gradient(f, p), proof[_UNIT](p)
    proof.have(unit.formula, unit)
    proof.have(proof.goal.args[1], unit[1], equal(norm(slope) ** 2, inner(slope, slope)))
    below = proof.have(proof.goal.args[2], proof.apply(is_a_subgradient)(y))
    proof.conclude(below, pairing(x=p, u=slope, v=log_map(p, y), a=1, b=dist(p, y)), length_of_log(x=p))


@lemma("bhpp.lemma-18/uphill", equal(f(_flow(t)), f(p) + t) & equal(dist(p, _flow(t)), t), [*_GIVEN, t >= 0])
def uphill(proof: Proof) -> None:
    here, there = proof.apply(supports(y=_flow(t))), proof.apply(supports(p=_flow(t), y=p))
    length = proof.have(proof.goal.args[1], rays.length(q=p, v=gradient(f, p)), proof[_UNIT](p)[1])
    proof.conclude(here[1], here[2], there[3], length)


@lemma("bhpp.lemma-18/line", equal(f(_flow(t)), f(p) + t), _GIVEN)
def line(proof: Proof) -> None:
    """Downhill, the line is found as the way to a proximal point, from which it leads uphill to p."""
    proof.apply(supports(y=p))
    with proof.case(t >= 0) as up:
        proof.conclude(uphill)
    with proof.case(t < 0) as down:
        end = prox(f, p, -t)
        proof.apply(convexity.proximal_step(f=f, x=p, step=-t))
        proof.apply(supports(p=end, y=p))
        slope = proof.apply(only_subgradient(p=end, g=log_map(end, p) / -t))
        back = proof.have(equal(-t * gradient(f, end), log_map(end, p)), slope)
        home = proof.have(equal(exp_map(end, -t * gradient(f, end)), p), back, geometry.exp_of_log(x=end, y=p))
        fall = proof.have(equal(f(end), f(p) + t) & equal(dist(p, end), -t), uphill(p=end, t=-t), home)
        here, gap = proof.apply(supports(y=end)), log_map(p, end) - t * gradient(f, p)
        steep = proof.have(inner(gradient(f, p), log_map(p, end)) <= t, here[2], fall[0]) * proof[t < 0]
        length = proof.have(
            equal(inner(log_map(p, end), log_map(p, end)), t**2), fall[1], geometry.distance(x=p, y=end)
        )
        proof.have(inner(gap, gap) <= 0, steep, length, here[1])
        start = proof.apply(same(u=log_map(p, end), g=t * gradient(f, p)))
        proof.conclude(proof.have(equal(_flow(t), end), start, geometry.exp_of_log(x=p, y=end)), fall[0])
    proof.conclude(up, down)


_slope, _velocity = gradient(f, _flow(t)), transport(p, _flow(t), gradient(f, p))


@lemma(
    "bhpp.lemma-18",
    all_of(equal(f(_flow(t)), f(p) + t), equal(inner(_slope, _velocity), 1), equal(_slope, _velocity)),
    _GIVEN,
)
def lemma_18(proof: Proof) -> None:
    start, here = proof.apply(supports(y=p)), proof.apply(supports(p=_flow(t), y=_flow(t - 1)))
    behind = proof.apply(log_along_a_line(x=p, v=gradient(f, p), s=t, t=t - 1))
    aligned = proof.have(inner(_slope, _velocity) >= 1, here[2], behind, proof.apply(line), proof.apply(line(t=t - 1)))
    speed = proof.have(equal(inner(_velocity, _velocity), 1), start[1])
    proof.apply(same(p=_flow(t), u=_slope, g=_velocity), aligned, speed, here[1])
    proof.conclude(aligned, speed, here[1], square(_slope - _velocity))
