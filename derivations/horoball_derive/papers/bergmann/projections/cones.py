"""Corollary 15 (i) to (vii): where the Lorentz projection lies, and how a Euclidean one finds it."""

from typing import Any

import numpy as np

import horoball as hb

from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms.cones import timelike
from ....logic.language import all_of, define, equal, exists, forall, iff, implies, unequal
from ....logic.minkowski import euclidean, flipped, minkowski, time_axis, time_part
from ....logic.terms import Term, conjuncts, function
from ....theory.hyperbolic import curved, kappa
from ...declaring import stated
from .. import samples
from .intrinsic import C, P, S, p, s
from .lorentz import image_is_lorentz, thm_13
from .nearest import (
    closure,
    closure_is_convex,
    convex,
    epsilon,
    euclidean_conditions,
    is_convex,
    lorentz_of_the_closure,
    nearest_is_obtuse,
    obtuse_is_nearest,
    origin,
    positive_square,
    short_step,
    t,
)
from .rays import (
    K_C,
    MEMBERS,
    ZERO,
    K,
    complementary,
    eta,
    foot,
    generator,
    interior,
    is_a_cone,
    lorentz,
    lorentz_image,
    nearest,
    on,
    on_a_ray,
    over,
    ray,
    scaled_projection,
    squared,
    timelike_product,
    u,
    unopened,
    w,
    x,
    y,
    z,
)

in_the_light_cone = [curved, timelike(x)]


def solves(vector: Term) -> Term:
    return lorentz(K_C, x, vector)


@lemma("bfnz.cor-15-i-iii/on-the-sheet", equal(u, lorentz_image(p)), [curved, lorentz(K_C, P, u), unequal(u, 0)])
def _is_the_image(proof: Proof) -> None:
    proof.have(over(C, u), proof[lorentz(K_C, P, u)][0])
    orthogonal = proof.apply(complementary(K=K_C, x=P, y=u), proof.apply(is_a_cone))[0]
    where = proof.obtain(generator, eta, s)[0]
    same = proof.have(equal(foot, s), thm_13, proof.apply(on_a_ray)[1])
    proof.conclude(proof.have(equal(minkowski(P, S), -eta / kappa), orthogonal, where), where, same)


_only = forall(u, iff(solves(u), equal(u, 0) | equal(u, y)))


@lemma("bfnz.cor-15-i-iii/two", exists(y, unequal(y, 0) & _only), in_the_light_cone)
def _two_values(proof: Proof) -> None:
    proof.apply(is_a_cone)
    proof.apply(origin)
    with proof.show(on(K_C, minkowski(x - ZERO, z - ZERO) <= 0), z):
        with proof.case(equal(z, 0)) as vanishes:
            proof.conclude(equal(z, 0))
        with proof.case(unequal(z, 0)) as other:
            proof.conclude(interior(u=z), timelike_product(u=z))
        proof.conclude(vanishes, other)
    trivial = proof.have(solves(ZERO))
    where = proof.obtain(ray(u=x), eta, p)
    image, found = proof.apply(image_is_lorentz), eta * lorentz_image(p)
    proper = proof.have(solves(found), scaled_projection(K=K_C, x=P, u=lorentz_image(p), **{"lambda": eta}), where)
    proof.apply(_is_not_zero(u=lorentz_image(p)), image[1])
    proof.take(found)
    with proof.show(forall(u, iff(solves(u), equal(u, 0) | equal(u, found))), u):
        with proof.show(implies(solves(u) & unequal(u, 0), equal(u, found))) as unique:
            proof.have(1 / eta > 0)
            proof.apply(_is_not_zero(eta=1 / eta))
            proof.have(lorentz(K_C, P, 1 / eta * u), scaled_projection(K=K_C, **{"lambda": 1 / eta}), where)
            proof.apply(_is_the_image(u=1 / eta * u))
        cases = [
            proof.have(implies(equal(u, value), solves(u)), known)
            for value, known in ((ZERO, trivial), (found, proper))
        ]
        proof.have(implies(solves(u), equal(u, 0) | equal(u, found)), unique)
        with proof.show(implies(equal(u, 0) | equal(u, found), solves(u))):
            proof.have(unopened(solves(u)), *cases, equal(u, 0) | equal(u, found))
        proof.conclude()
    proof.conclude()


@lemma("bfnz.cor-15-i-iii/multiple", unequal(eta * u, 0), [unequal(u, 0)])
def _is_not_zero(proof: Proof) -> None:
    proof.have(equal(u, 0), proof.by_contradiction())


boundary = define(
    "boundary",
    r"#2 \text{ is in } #1 \text{ and on its boundary}",
    [K, u],
    K(u) & forall(epsilon, exists(w, ~K(w) & (squared(u - w) < epsilon))),
)


@lemma("bfnz.cor-15-i-iii/boundary", boundary(K, u), [lorentz(K, x, u), ~K(x)])
def _on_the_boundary(proof: Proof) -> None:
    """Every step along J(x - u) leaves K."""
    proof.have(K(u), proof[lorentz(K, x, u)][0])
    with proof.show(unequal(x - u, 0)):
        proof.have(K(x), proof.by_contradiction(), K(u))
    size = squared(x - u)
    proof.apply(positive_square(a=x - u))
    with proof.show(forall(epsilon, exists(w, ~K(w) & (squared(u - w) < epsilon))), epsilon):
        step = proof.obtain(short_step(g=epsilon, n=size), t)
        proof.take(beyond := u + t * flipped(x - u))
        with proof.show(~K(beyond)):
            proof.by_contradiction()
            proof.conclude(proof[lorentz(K, x, u)][1](beyond), step[0] * proof[size > 0])
        proof.conclude(step[1])


_itself = forall(u, iff(solves(u), equal(u, 0) | equal(u, x)))


@lemma(
    "bfnz.cor-15-i-iii",
    all_of(
        exists(y, unequal(y, 0) & _only),
        implies(~over(C, x), forall(u, implies(solves(u), boundary(K_C, u)))),
        implies(over(C, x), _itself),
    ),
    in_the_light_cone,
)
def items_i_to_iii(proof: Proof) -> None:
    two = proof.apply(_two_values)
    with proof.show(implies(~over(C, x), forall(u, implies(solves(u), boundary(K_C, u)))), u):
        proof.apply(_on_the_boundary(K=K_C))
    with proof.show(implies(over(C, x), _itself), u):
        only = proof.obtain(two, y)[1]
        proof.have(solves(x))
        with proof.show(unequal(x, 0)):
            proof.conclude(proof.by_contradiction(), proof[timelike(x)][0])
        same = proof.have(equal(y, x), only(x)[0](), unequal(x, 0))
        for way, implication in enumerate(conjuncts(proof.goal)):
            proof.have(implication, only(u)[way], same)
        proof.conclude()
    proof.conclude()


def _shifted(time: Term) -> Term:
    return flipped(x) + 2 * time * time_axis


mirror = define("mirror", r"\tau_{#1}(#2)", [u, z], z + 2 * (time_part(u) - time_part(z)) * time_axis)
mirrored = define("mirrored", r"\tau_{#1}(#2)", [u, K], function(z, K(mirror(u, z))))


@lemma("bfnz.cor-15-iv/shift", iff(lorentz(K, x, u), nearest(K, _shifted(time_part(u)), u)), [convex(K)])
def _by_a_shift(proof: Proof) -> None:
    target = _shifted(time_part(u))
    with proof.show(implies(lorentz(K, x, u), nearest(K, target, u))):
        with proof.show(on(K, euclidean(target - u, z - u) <= 0), z):
            proof.conclude(proof[lorentz(K, x, u)][1](z))
        proof.apply(obtuse_is_nearest(x=target, y=u), proof[lorentz(K, x, u)][0])
    with proof.show(implies(nearest(K, target, u), lorentz(K, x, u))):
        proof.have(K(u), proof[nearest(K, target, u)][0])
        with proof.show(on(K, minkowski(x - u, z - u) <= 0), z):
            proof.conclude(nearest_is_obtuse(x=target, y=u))
    proof.conclude()


@lemma("bfnz.cor-15-iv/mirror", iff(nearest(K, _shifted(time_part(u)), u), nearest(mirrored(u, K), x, u)))
def _by_a_mirror(proof: Proof) -> None:
    """The mirror is a Euclidean isometry and its own inverse. It fixes u, and takes x to the shifted point."""
    sides = [(K, _shifted(time_part(u))), (mirrored(u, K), x)]
    for (first, start), (second, end) in (sides, sides[::-1]):
        with proof.show(implies(nearest(first, start, u), nearest(second, end, u))):
            given = proof[nearest(first, start, u)]
            proof.have(second(u), given[0])
            with proof.show(on(second, squared(end - u) <= squared(end - z)), z):
                proof.have(first(mirror(u, z)), second(z))
                proof.conclude(given[1](mirror(u, z)))
    proof.conclude()


_closed = closure(K_C)
_natural = nearest(_closed, _shifted(time_part(u)), u)


@lemma(
    "bfnz.cor-15-iv", iff(solves(u), _natural) & iff(_natural, nearest(mirrored(u, _closed), x, u)), in_the_light_cone
)
def item_iv(proof: Proof) -> None:
    proof.apply(closure_is_convex(K=K_C), proof.apply(is_convex))
    same, shift = proof.apply(lorentz_of_the_closure), proof.apply(_by_a_shift(K=_closed))
    with proof.show(implies(solves(u), _natural)):
        proof.have(lorentz(_closed, x, u), same[0]())
        proof.conclude(shift[0]())
    with proof.show(implies(_natural, solves(u))):
        proof.have(lorentz(_closed, x, u), shift[1]())
        proof.conclude(same[1]())
    proof.apply(_by_a_mirror(K=_closed))


@lemma("bfnz.cor-15-v", iff(nearest(K_C, x, u), equal(time_part(u), time_part(x))), [curved, solves(u), unequal(u, 0)])
def item_v(proof: Proof) -> None:
    proof.have(time_part(u) > 0, proof.apply(interior, proof.have(over(C, u), proof[solves(u)][0]))[0][1])
    orthogonal = proof.apply(complementary(K=K_C, y=u), proof.apply(is_a_cone))[0]
    with proof.show(implies(nearest(K_C, x, u), level := equal(time_part(u), time_part(x)))):
        product = equal((time_part(x) - time_part(u)) * time_part(u), 0)
        proof.conclude(proof.have(product, orthogonal, proof.apply(euclidean_conditions)[0]), time_part(u) > 0)
    with proof.show(implies(level, nearest(K_C, x, u))):
        with proof.show(on(K_C, euclidean(x - u, z - u) <= 0), z):
            proof.conclude(proof[solves(u)][1](z), level)
        proof.apply(obtuse_is_nearest(K=K_C, y=u))
    proof.conclude()


_root = nearest(_closed, _shifted(t), u) & equal(t, euclidean(time_axis, u))


@lemma(
    "bfnz.cor-15-vi-vii",
    iff(solves(u), exists(t, _root)) & forall(t, implies(_root, iff(equal(u, 0), equal(t, 0)))),
    in_the_light_cone,
)
def items_vi_and_vii(proof: Proof) -> None:
    natural = proof.apply(item_iv)[0]
    with proof.show(implies(solves(u), exists(t, _root))):
        proof.take(time_part(u))
        proof.conclude(natural[0]())
    with proof.show(forall(t, implies(_root, solves(u))), t) as sufficient:
        proof.have(_natural, _root)
        proof.conclude(natural[1]())
    with proof.show(implies(exists(t, _root), solves(u))):
        proof.obtain(exists(t, _root), t)
        proof.conclude(sufficient(t))
    with proof.show(forall(t, implies(_root, iff(equal(u, 0), equal(t, 0)))), t):
        proof.have(over(C, u), sufficient(t)[0])
        with proof.show(implies(unequal(u, 0), t > 0)) as later:
            proof.conclude(proof.apply(interior)[0][1], _root.args[1])
        proof.conclude(later, _root.args[1])
    proof.conclude()


def _leaves_at_once(sample: samples.Sample) -> list[tuple[Any, Any]]:
    """A point of the set is its own projection. From outside, the way back to p leaves the set at once."""
    outside, nearly = sample.M.dist(sample.p, sample.v) > 1e-9, sample.M.geodesic(sample.v, sample.p, 1e-9)
    fixed = zip(sample.C.lorentz_projection(sample.q), sample.q, strict=True)
    return [*fixed, (int(outside and sample.C.contains(nearly)), 0)]


def _natural_equation(sample: samples.Sample) -> list[tuple[Any, Any]]:
    found = sample.C.lorentz_projection(sample.p)
    return [(found, samples.circular_projector(2)(np.append(sample.p[:-1], 2 * found[-1] - sample.p[-1])))]


def _scalar_equation(sample: samples.Sample) -> list[tuple[Any, Any]]:
    return [(sample.C.lorentz_projection(sample.p), hb.sets.CircularCone(sample.M, 2).lorentz_projection(sample.p))]


SOLVED = MEMBERS | {x: eta * P, u: eta * lorentz_image(p)}
CONE_OVER_C = (
    "The paper allows any convex cone K in the light cone that cuts out C, but its proof takes K to be the cone over "
    "C, and so does this."
)

CLAIMS = [
    stated(
        items_i_to_iii,
        "The nonzero Lorentz projection is x inside the cone, and on its boundary otherwise",
        "Corollary 15 (i) to (iii)",
        note=f"{CONE_OVER_C} C must not be empty.",
        draw=SOLVED | {y: eta * lorentz_image(p), u: [eta * lorentz_image(p), 2 * x]},
        cross_checks=[samples.sampled("Inside, and just outside the projection.", _leaves_at_once, "==")],
    ),
    stated(
        item_iv,
        "It is a Euclidean projection of a shifted point",
        "Corollary 15 (iv)",
        note=CONE_OVER_C,
        draw=SOLVED,
        cross_checks=[samples.sampled("The first equation, for α = 2.", _natural_equation, "==", "circular cone")],
    ),
    stated(
        item_v,
        "It is the Euclidean projection exactly when it keeps the time",
        "Corollary 15 (v)",
        note=CONE_OVER_C,
        draw=SOLVED,
    ),
    stated(
        items_vi_and_vii,
        "A scalar equation finds it",
        "Corollary 15 (vi) and (vii)",
        note=f"{CONE_OVER_C} The paper's second form of the equation, with the mirrored cone, is left to item (iv).",
        draw=SOLVED | {t: time_part(u)},
        cross_checks=[
            samples.sampled(
                "Its root gives the same projection as the closed form.", _scalar_equation, "==", "projector"
            )
        ],
    ),
]
