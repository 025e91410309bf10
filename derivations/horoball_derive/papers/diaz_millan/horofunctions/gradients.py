"""The gradient of B, and the lines that follow it."""

from typing import Any

from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import geometry
from ....logic.axioms.busemann import busemann_gradient, busemann_is_differentiable, horofunction
from ....logic.language import equal, forall, implies, reals, strictly_between
from ....logic.manifold import (
    differentiable,
    dist,
    exp_map,
    geodesic,
    inner,
    log_map,
    norm,
    points,
    subgradient,
    tangents,
)
from ....logic.terms import Term, function
from ....theory.analysis.calculus import slope_from_the_right
from ....theory.geometry import cauchy_schwarz, length_of_log, length_of_step
from ....theory.subgradients import initial_slope, is_a_subgradient
from . import rays
from .limits import beyond, roots
from .rays import B, moving, p, q, ray, v
from .unit_gradients import lemma_18

x, y = points("x y")
(g,) = tangents("g", p)
r, s, t, c = reals("r s t c")


def grad(point: Term) -> Term:
    return busemann_gradient(q, v, point)


def flow(time: Any) -> Term:
    return exp_map(p, time * grad(p))


@lemma("bhpp.gradient/supports", B(y) >= B(p) + inner(grad(p), log_map(p, y)), [moving])
def supports(proof: Proof) -> None:
    proof.apply(busemann_is_differentiable)
    proof.conclude(proof.apply(is_a_subgradient(f=horofunction(q, v)), proof.apply(rays.is_convex))(y))


_supporting = subgradient(horofunction(q, v), p, g)


@lemma("bhpp.gradient/unit-subgradient", equal(norm(g), 1), [moving, _supporting])
def unit_subgradient(proof: Proof) -> None:
    """A longer one would break the Lipschitz bound, and a shorter one would stay above B far along the ray."""
    ahead = exp_map(p, g)
    rise = proof.have(
        inner(g, g) <= norm(g), proof[_supporting](ahead), rays.is_lipschitz(x=ahead, y=p), length_of_step(x=p, v=g)
    )
    proof.have(norm(g) <= 1, proof.have(norm(g) ** 2 <= norm(g), rise))
    with proof.show(norm(g) >= 1):
        proof.by_contradiction()
        proof.have((1 - norm(g)) * norm(v) > 0, proof[norm(g) < 1] * norm(v))
        proof.obtain(beyond(a=0, b=0, c=(1 - norm(g)) * norm(v), e=norm(g) * dist(p, q) - B(p)), r)
        far = ray(r)
        way = proof.have(dist(p, far) <= dist(p, q) + r * norm(v), geometry.triangle(x=p, y=q, z=far), rays.length(t=r))
        fall = proof.have(
            -inner(g, log_map(p, far)) <= norm(g) * dist(p, far),
            proof.apply(cauchy_schwarz(x=p, u=-g, v=log_map(p, far)))[1],
            length_of_log(x=p, y=far),
        )
        proof.conclude(proof[_supporting](far), rays.on_the_ray(s=r), fall, way * norm(g))
    proof.conclude()


@lemma("bhpp.gradient/unit", equal(norm(grad(p)), 1) & equal(inner(grad(p), grad(p)), 1), [moving])
def unit(proof: Proof) -> None:
    proof.apply(busemann_is_differentiable)
    proof.apply(is_a_subgradient(f=horofunction(q, v)), proof.apply(rays.is_convex))
    proof.conclude(proof.apply(unit_subgradient(g=grad(p))), equal(norm(grad(p)) ** 2, inner(grad(p), grad(p))))


@lemma(
    "bhpp.gradient/steepest",
    equal(log_map(p, y), t * grad(p)),
    [moving, equal(B(y), B(p) + t), dist(p, y) ** 2 <= t**2],
)
def steepest(proof: Proof) -> None:
    """A way on which B changes as fast as it can starts along the gradient."""
    proof.apply(busemann_is_differentiable)
    towards, gap = inner(grad(p), log_map(p, y)), log_map(p, y) - t * grad(p)
    with proof.show(t * towards >= t**2) as aligned:
        with proof.case(t <= 0) as down:
            proof.conclude(proof.have(towards <= t, supports) * proof[t <= 0])
        with proof.case(t > 0) as up:
            short, value = proof.apply(roots(a=dist(p, y), b=t)), function(s, B(geodesic(p, y, s)))
            proof.apply(initial_slope(f=horofunction(q, v)))
            with proof.show(forall(r, implies(strictly_between(0, r, 1), value(0 + r) - value(0) >= t * r))):
                rest = proof.have(
                    equal(dist(geodesic(p, y, r), y), (1 - r) * dist(p, y)),
                    rays.along(q=p, v=log_map(p, y), s=r, t=1),
                    geometry.exp_of_log(x=p),
                    length_of_log(x=p),
                )
                lipschitz = rays.is_lipschitz(x=y, y=geodesic(p, y, r))
                proof.conclude(lipschitz, rest, short * (1 - r), geometry.exp_of_zero(x=p))
            proof.conclude(proof.apply(slope_from_the_right(F=value, x=0, a=towards, c=t, r=1)) * t)
        proof.conclude(down, up)
    proof.have(inner(gap, gap) <= 0, aligned, proof.apply(unit)[1], dist(p, y) ** 2 <= t**2)
    proof.conclude(proof.have(equal(gap, 0), proof.have(equal(inner(gap, gap), 0)), geometry.metric(x=p, v=gap)))


@lemma("bhpp.gradient/line", equal(B(flow(t)), B(p) + t), [moving])
def line(proof: Proof) -> None:
    proof.apply(busemann_is_differentiable)
    proof.apply(rays.is_convex)
    own = horofunction(q, v)
    with proof.show(forall(x, differentiable(own, x) & equal(norm(grad(x)), 1)), x):
        proof.conclude(busemann_is_differentiable(p=x), unit(p=x))
    proof.conclude(proof.apply(lemma_18(f=own))[0])


@lemma("bhpp.gradient/line-length", equal(dist(p, flow(t)) ** 2, t**2), [moving])
def line_length(proof: Proof) -> None:
    proof.apply(busemann_is_differentiable)
    proof.conclude(proof.apply(geometry.distance(x=p, y=flow(t)))[1], proof.apply(unit)[1])


@lemma("bhpp.gradient/at-the-base", equal(grad(q), -v / norm(v)), [moving])
def at_the_base(proof: Proof) -> None:
    proof.apply(busemann_is_differentiable(p=q))
    proof.have(equal(B(ray(1)), B(q) + -norm(v)), rays.on_the_ray(s=1), rays.at_the_base)
    proof.have(dist(q, ray(1)) ** 2 <= (-norm(v)) ** 2, rays.length(t=1))
    back = proof.apply(steepest(p=q, y=ray(1), t=-norm(v)))
    proof.conclude(proof.have(equal(grad(q), -log_map(q, ray(1)) / norm(v)), back))
