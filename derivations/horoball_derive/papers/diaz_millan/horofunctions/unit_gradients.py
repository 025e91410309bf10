"""Lemma 18: a convex function with a unit gradient is linear along the geodesics that follow that gradient."""

from typing import Any

from ....finders.hints import square
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import convexity, geometry
from ....logic.language import all_of, equal, forall, reals
from ....logic.manifold import (
    convex,
    differentiable,
    dist,
    exp_map,
    functions,
    gradient,
    inner,
    log_map,
    norm,
    points,
    prox,
    tangents,
    transport,
)
from ....logic.terms import Term
from ....theory.estimates import pairing
from ....theory.geometry import length_of_log, log_along_a_line
from ....theory.subgradients import is_a_subgradient, only_subgradient, same
from . import rays
from .rays import p

x, y = points("x y")
(g, u), (f,) = tangents("g u", p), functions("f")
s, t = reals("s t")


_UNIT = forall(x, differentiable(f, x) & equal(norm(gradient(f, x)), 1))
_GIVEN = [convex(f), _UNIT]


def _flow(time: Any) -> Term:
    return exp_map(p, time * gradient(f, p))


@lemma(
    "bhpp.lemma-18/supports",
    all_of(
        differentiable(f, p),
        equal(inner(gradient(f, p), gradient(f, p)), 1),
        f(y) >= f(p) + inner(gradient(f, p), log_map(p, y)),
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
