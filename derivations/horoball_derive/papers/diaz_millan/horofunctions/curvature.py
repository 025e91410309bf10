"""B under a lower bound on the curvature, and in hyperbolic space."""

from functools import partial

from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....formulas import busemann as formulas
from ....logic.axioms import analysis, hyperboloid
from ....logic.axioms.busemann import busemann_is_differentiable, hinge_comparison
from ....logic.language import all_of, equal, forall, implies, positives, reals
from ....logic.manifold import (
    busemann,
    curvature_at_least,
    dist,
    exp_map,
    hyperbolic,
    inner,
    log_map,
    norm,
    points,
    tangents,
)
from ....logic.minkowski import ambients, arrow, derived, minkowski, position
from ....logic.procedures import ZERO_TEST
from ....logic.reals import cosh, exp, ln, sinh, sqrt
from ....logic.terms import Term
from ....theory.geometry import length_of_step
from ....theory.hyperbolic import cosh_of_distance, towards, unit_speed
from . import gradients, limits, rays
from .gradients import flow, grad
from .limits import beyond
from .rays import B, heading, is_unit, moving, p, q, ray, start, v

(kappa,), (w,), (x,), (u,) = positives("kappa"), ambients("w"), points("x"), tangents("u", p)
r, t, C, S = reals("r t C S")
k, curved = sqrt(kappa), hyperbolic(kappa)
_to_the_ray, _model = cosh(k * dist(p, ray(t))), cosh(k * t) * C - sinh(k * t) * S
_is_under, _is_over = (forall(t, implies(t > 0, own)) for own in (_to_the_ray <= _model, _to_the_ray >= _model))


def height(point: Term) -> Term:
    return exp(k * B(point))


@lemma("bhpp.curvature/root", k > 0)
def has_root(proof: Proof) -> None:
    proof.conclude(equal(k**2, kappa))


@lemma("bhpp.curvature/at-most", height(p) <= C - S, [is_unit, _is_under])
def at_most(proof: Proof) -> None:
    proof.apply(has_root)
    gap = proof.by_contradiction()
    proof.have((height(p) - (C - S)) * k > 0, gap * k)
    proof.obtain(beyond(a=0, b=0, c=(height(p) - (C - S)) * k, e=abs(C + S)), r)
    far = proof.have(dist(p, ray(r)) >= r + B(p), rays.below(t=r), is_unit)
    proof.have(k * dist(p, ray(r)) >= k * r + k * B(p), far * k)
    bound = proof.apply(limits.from_above(t=k * r, D=k * dist(p, ray(r)), b=k * B(p)), proof[_is_under](r))
    proof.conclude(bound, proof.apply(analysis.exponential(x=k * r))[1] * gap)


@lemma("bhpp.curvature/at-least", height(p) >= C - S, [is_unit, _is_over])
def at_least(proof: Proof) -> None:
    proof.apply(has_root)
    proof.by_contradiction()
    proof.have((middle := (height(p) + C - S) / 2) > 0)
    proof.have(equal(exp(level := ln(middle)), middle))
    with proof.show(level > k * B(p)):
        proof.by_contradiction()
        proof.conclude(limits.exp_rises(a=level, b=k * B(p)))
    gap = proof.have(C - S - exp(level) > 0)
    proof.have((C - S - exp(level)) * k > 0, gap * k)
    eventually = proof.obtain(rays.near(varepsilon=level / k - B(p)), start)
    proof.obtain(beyond(a=start, b=0, c=(C - S - exp(level)) * k, e=1 + abs(C + S)), r)
    near = proof.have(dist(p, ray(r)) <= r + level / k, eventually(r), is_unit)
    proof.have(k * dist(p, ray(r)) <= k * r + level, near * k)
    bound = proof.apply(limits.from_below(t=k * r, D=k * dist(p, ray(r)), b=level), proof[_is_over](r))
    proof.conclude(bound, proof.apply(analysis.exponential(x=k * r))[1] * gap)


def in_the_plane(direction: Term, point: Term) -> Term:
    """The height of a point in the hyperbolic plane, from its distance and its angle."""
    d = dist(q, point)
    return cosh(k * d) - inner(direction, log_map(q, point)) / (norm(direction) * d) * sinh(k * d)


_d, _bounded = dist(q, p), [curvature_at_least(kappa), moving, dist(q, p) > 0]


@lemma("bhpp.busemann-upper/height", height(p) <= in_the_plane(v, p), _bounded)
def low_height(proof: Proof) -> None:
    unit, far = proof.apply(rays.has_heading), exp_map(q, t * heading)
    across = cosh(k * _d) - in_the_plane(v, p)
    with proof.show(
        forall(t, implies(t > 0, cosh(k * dist(p, far)) <= cosh(k * t) * cosh(k * _d) - sinh(k * t) * across))
    ):
        length = proof.have(equal(dist(q, far), t), rays.length(v=heading), unit[0])
        proof.have(dist(q, far) > 0, length)
        proof.conclude(proof.apply(hinge_comparison(y=far))[0], length)
    proof.conclude(at_most(v=heading, C=cosh(k * _d), S=across), unit[2])


@lemma("bhpp.busemann-upper", B(p) <= ln(in_the_plane(v, p)) / k, _bounded)
def upper_bound(proof: Proof) -> None:
    proof.apply(has_root)
    proof.have(in_the_plane(v, p) > 0, proof.apply(low_height))
    proof.have(equal(exp(ln(in_the_plane(v, p))), in_the_plane(v, p)))
    proof.conclude(limits.exp_reflects(a=k * B(p), b=ln(in_the_plane(v, p))))


# Hyperbolic space

_q, _p = position(q), position(p)
_end = kappa * _q + k * arrow(q, v) / norm(v)
_towards_w = [curved, moving, equal(w, _end)]


@lemma("bhpp.example-2/height", equal(height(p), -minkowski(_p, _end)), [curved, moving])
def ambient_height(proof: Proof) -> None:
    proof.apply(has_root)
    unit, far = proof.apply(rays.has_heading), exp_map(q, t * heading)
    model = {"C": -kappa * minkowski(_p, _q), "S": k * minkowski(_p, arrow(q, heading))}
    sides = cosh(k * dist(p, far)), cosh(k * t) * model["C"] - sinh(k * t) * model["S"]
    with proof.show(forall(t, equal(*sides))) as law:
        product = proof.have(equal(sides[0], -kappa * minkowski(_p, position(far))), cosh_of_distance(x=p, y=far))
        proof.conclude(product, unit_speed(x=q, u=heading), ZERO_TEST)
    for bound, relation in ((at_most, sides[0] <= sides[1]), (at_least, sides[0] >= sides[1])):
        proof.have(forall(t, implies(t > 0, relation)), law)
        proof.apply(bound(v=heading, **model))
    proof.conclude(proof.have(equal(exp(k * busemann(q, heading, p)), -minkowski(_p, _end))), unit[2])


@lemma("bhpp.example-2/polar", equal(height(p), in_the_plane(v, p)), [curved, moving, _d > 0])
def polar_height(proof: Proof) -> None:
    proof.apply(has_root)
    proof.conclude(ambient_height, towards(x=q, y=p), ZERO_TEST)


_field = (w / minkowski(_p, w) + kappa * _p) / k


@lemma("bhpp.example-2/gradient", equal(arrow(p, grad(p)), _field), _towards_w)
def ambient_gradient(proof: Proof) -> None:
    """B rises at unit rate along this unit vector."""
    proof.apply(has_root)
    proof.apply(busemann_is_differentiable)
    here = proof.have(equal(height(p), -minkowski(_p, w)), ambient_height, equal(w, _end))
    proof.have(minkowski(_p, w) < 0, here)
    null = proof.have(equal(minkowski(w, w), 0), equal(w, _end), ZERO_TEST)
    field = proof.obtain(hyperboloid.whole_tangent_space(x=p, a=_field), u)
    unit = proof.have(equal(minkowski(_field, _field), 1), null, ZERO_TEST)
    proof.have(equal(inner(u, u), 1), proof.have(equal(minkowski(arrow(p, u), arrow(p, u)), 1), field, unit))
    ahead = exp_map(p, 1 * u)
    there = proof.have(equal(height(ahead), -minkowski(position(ahead), w)), ambient_height(p=ahead), equal(w, _end))
    risen = proof.have(
        equal(height(ahead), -exp(k) * minkowski(_p, w)), there, unit_speed(x=p, u=u, t=1), field, null, ZERO_TEST
    )
    split = proof.have(equal(exp(k * (B(p) + 1)), exp(k) * height(p)), ZERO_TEST)
    proof.have(equal(height(ahead), exp(k * (B(p) + 1))), risen, split, here)
    proof.have(equal(B(ahead), B(p) + 1), limits.exp_is_injective(a=k * B(ahead), b=k * (B(p) + 1)))
    proof.have(dist(p, ahead) ** 2 <= 1, length_of_step(x=p, v=1 * u), equal(inner(u, u), 1))
    proof.conclude(proof.have(equal(grad(p), u), gradients.steepest(y=ahead, t=1)), field)


_derived = partial(derived, x=_p, q=_q, u=arrow(q, v) / norm(v), kappa=kappa)


@lemma(
    "bhpp.example-2",
    all_of(
        equal(B(p), ln(-minkowski(_p, w)) / k),
        equal(arrow(p, grad(p)), _field),
        equal(B(p), _derived(formulas.hyperbolic_value)),
        equal(arrow(p, grad(p)), _derived(formulas.hyperbolic_gradient)),
    ),
    _towards_w,
)
def example_2(proof: Proof) -> None:
    proof.apply(has_root)
    proof.apply(busemann_is_differentiable)
    end = proof[equal(w, _end)]
    here = proof.have(equal(height(p), -minkowski(_p, w)), ambient_height, end)
    inside = proof.have(-minkowski(_p, w) > 0, here)
    proof.have(-minkowski(_p, _end) > 0, inside, end)
    divisor = k * minkowski(_q, _p) + minkowski(arrow(q, v) / norm(v), _p)
    proof.have(divisor < 0, proof.have(k * divisor < 0, -minkowski(_p, _end) > 0))
    proof.have(equal(exp(ln(-minkowski(_p, w))), height(p)), here)
    value = proof.have(
        equal(B(p), ln(-minkowski(_p, w)) / k), limits.exp_is_injective(a=k * B(p), b=ln(-minkowski(_p, w)))
    )
    field = proof.apply(ambient_gradient)
    proof.have(equal(B(p), _derived(formulas.hyperbolic_value)), value, end)
    proof.have(equal(arrow(p, grad(p)), _derived(formulas.hyperbolic_gradient)), field, end, ZERO_TEST)
    proof.conclude()


@lemma(
    "bhpp.example-2/moved",
    equal(cosh(k * dist(flow(t), x)), exp(k * t) * cosh(k * dist(p, x)) - sinh(k * t) * height(x) / height(p)),
    [curved, moving],
)
def moved(proof: Proof) -> None:
    """The distance to x from a point of the gradient line through p."""
    proof.apply(has_root)
    proof.apply(busemann_is_differentiable)
    proof.apply(gradients.unit)
    _x, slope = position(x), minkowski(arrow(p, grad(p)), position(x))
    heights = proof.apply(ambient_height), proof.apply(ambient_height(p=x))
    proof.have(minkowski(_p, _end) < 0)
    away = proof.apply(cosh_of_distance(x=p, y=x))
    ratio = minkowski(_x, _end) / minkowski(_p, _end)
    field = proof.have(equal(slope, (ratio + kappa * minkowski(_p, _x)) / k), ambient_gradient(w=_end))
    along = proof.have(equal(slope, (height(x) / height(p) - cosh(k * dist(p, x))) / k), field, *heights, away)
    product = proof.have(
        equal(cosh(k * dist(flow(t), x)), -kappa * minkowski(position(flow(t)), _x)), cosh_of_distance(x=flow(t), y=x)
    )
    proof.conclude(product, unit_speed(x=p, u=grad(p)), along, away, ZERO_TEST)
