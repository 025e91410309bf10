"""Section 3.2 up to Theorem 14: the Lorentz projection, and how it gives the intrinsic one."""

from typing import Any

import horoball as hb

from ....evidence.claim import Erratum, Fault, Origin
from ....evidence.stated import Against
from ....finders.hints import square, times
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import convexity, hyperboloid
from ....logic.axioms.cones import normalised, timelike
from ....logic.language import equal, exists, iff, implies, unequal
from ....logic.manifold import dist, inner, log_map, points
from ....logic.minkowski import euclidean, flipped, minkowski, position, time_axis, time_part
from ....logic.reals import sinh, sqrt
from ....logic.terms import Term, function
from ....theory.analysis.calculus import sinh_exceeds
from ....theory.hyperbolic import cosh_of_distance, curved, k, kappa, reversed_cauchy_schwarz, spatial_square
from ...declaring import stated, unproved
from ..samples import Sample, sampled
from ..samples import minkowski as product
from .intrinsic import C, P, Q, cosine, in_the_set, p, q
from .rays import (
    K_C,
    MEMBERS,
    ZERO,
    K,
    a,
    complementary,
    cone,
    criterion,
    foot,
    has_members,
    interior,
    is_a_cone,
    lorentz,
    lorentz_image,
    member,
    obtuse_error,
    on,
    on_a_ray,
    u,
    w,
    x,
    y,
    z,
)

(v,) = points("v")
V = position(v)


def _in_the_light_cone(vector: Term) -> Term:
    return (minkowski(vector, vector) <= 0) & (time_part(vector) >= 0)


@lemma(
    "bfnz.remark-1",
    (minkowski(x, y) <= 0) & implies(unequal(x, 0), minkowski(x, y) < 0),
    [_in_the_light_cone(x), timelike(y)],
)
def remark_1(proof: Proof) -> None:
    early, late = time_part(x), time_part(y)
    proof.have((minkowski(y, y) < 0) & (late > 0), proof[timelike(y)][0], proof[timelike(y)][1])
    with proof.case(early > 0) as beyond:
        lengths = proof[minkowski(x, x) <= 0] * late * late, proof[minkowski(y, y) < 0] * early * early
        scaled = proof.have(early * late * minkowski(x, y) < 0, spatial_square(a=late * x - early * y), *lengths)
        proof.conclude(proof.have(minkowski(x, y) < 0, scaled * (1 / early) * (1 / late)))
    with proof.case(equal(early, 0)) as apex:
        axioms = proof.apply(hyperboloid.minkowski_space(a=x))
        proof.have(equal(minkowski(x, x) + early**2, 0), axioms[1], equal(early, 0), minkowski(x, x) <= 0)
        none = proof.have(equal(early * time_axis, 0), proof.have(equal(minkowski(x, time_axis), 0)))
        proof.conclude(proof.have(equal(x, 0), axioms[2](), none))
    proof.conclude(proof.by_contradiction(), beyond, apex)


@lemma("bfnz.remark-1-strict-corrected", minkowski(x, y) < 0, [_in_the_light_cone(x), timelike(y), unequal(x, 0)])
def strictly(proof: Proof) -> None:
    proof.conclude(proof.apply(remark_1)[1]())


@lemma("bfnz.remark-4", lorentz(K, P, ZERO), [curved, K(ZERO), on(K, _in_the_light_cone(z))])
def remark_4(proof: Proof) -> None:
    proof.apply(on_a_ray(u=P, eta=1, s=p))
    with proof.show(on(K, minkowski(P - ZERO, z - ZERO) <= 0), z):
        proof.conclude(proof.apply(remark_1(x=z, y=P), proof[on(K, _in_the_light_cone(z))](z))[0])
    proof.conclude()


_conditions = on(K, minkowski(x - y, z) <= 0) & equal(minkowski(x - y, y), 0)
_dual = flipped(y) - flipped(x)
_complementarity = on(K, euclidean(_dual, z) >= 0) & equal(euclidean(y, _dual), 0)


@lemma("bfnz.lemma-10", iff(lorentz(K, x, y), _conditions) & iff(lorentz(K, x, y), _complementarity), [cone(K), K(y)])
def lemma_10(proof: Proof) -> None:
    for conditions in (_conditions, _complementarity):
        with proof.show(implies(lorentz(K, x, y), conditions)):
            proof.conclude(complementary)
        with proof.show(implies(conditions, lorentz(K, x, y))):
            proof.have(on(K, minkowski(x - y, z - y) <= 0), *conditions.args)
    proof.conclude()


_plane = function(w, equal(euclidean(a, w), 0))


_onto_the_plane = y - minkowski(y, flipped(a)) / minkowski(a, a) * flipped(a)


@lemma(
    "bfnz.cor-11",
    lorentz(_plane, y, _onto_the_plane),
    [unequal(minkowski(a, a), 0)],
)
def cor_11(proof: Proof) -> None:
    proof.conclude()


@lemma("bfnz.cor-11-nonzero-corrected", unequal(_onto_the_plane, 0), [minkowski(a, a) > 0, minkowski(y, y) < 0])
def is_nonzero(proof: Proof) -> None:
    share = minkowski(y, flipped(a)) / minkowski(a, a)
    lost = proof.have(share**2 * minkowski(a, a) >= 0, times(square(share), minkowski(a, a) > 0))
    proof.have(minkowski(_onto_the_plane, _onto_the_plane) < 0, lost, minkowski(y, y) < 0)
    proof.conclude()


@lemma("bfnz.thm-13", equal(foot, normalised(u)), [curved, lorentz(K_C, P, u), unequal(u, 0)])
def thm_13(proof: Proof) -> None:
    proof.apply(interior, proof[lorentz(K_C, P, u)][0])
    conditions = proof.apply(complementary(K=K_C, x=P, y=u), proof.apply(is_a_cone))
    with proof.show(in_the_set(minkowski(P - u, Q) <= 0), q):
        proof.apply(has_members)
        proof.conclude(conditions[1](Q))
    proof.conclude(criterion)


_image = lorentz_image(p)


@lemma("bfnz.thm-14/image", lorentz(K_C, P, _image) & unequal(_image, 0), [curved])
def image_is_lorentz(proof: Proof) -> None:
    proof.have(C(foot), convexity.projection(x=p, y=p))
    proof.have((factor := -kappa * minkowski(P, position(foot))) > 0, reversed_cauchy_schwarz(x=p, y=foot))
    for rule in (member, on_a_ray):
        proof.apply(rule(u=_image, eta=factor, s=foot))
    with proof.show(on(K_C, minkowski(P - _image, z - _image) <= 0), z):
        proof.conclude(proof.apply(obtuse_error)(z))
    proof.conclude()


_multiple = -kappa * minkowski(P, V) * V
_is_projection = lorentz(K_C, P, _multiple) & unequal(_multiple, 0)


@lemma("bfnz.thm-14", iff(equal(v, foot), _is_projection) & exists(u, lorentz(K_C, P, u) & unequal(u, 0)), [curved])
def thm_14(proof: Proof) -> None:
    image = proof.apply(image_is_lorentz)
    with proof.show(implies(equal(v, foot), _is_projection)):
        proof.conclude(image, equal(v, foot))
    with proof.show(implies(_is_projection, equal(v, foot))):
        proof.have((factor := -kappa * minkowski(P, V)) > 0, reversed_cauchy_schwarz(x=p, y=v))
        proof.conclude(proof.apply(on_a_ray(u=_multiple, eta=factor, s=v))[1], thm_13(u=_multiple))
    with proof.show(exists(u, lorentz(K_C, P, u) & unequal(u, 0))):
        proof.take(_image)
        proof.conclude()
    proof.conclude()


_left = kappa * minkowski(P, Q) + kappa**2 * minkowski(V, P) * minkowski(V, Q)
_roots = [sqrt(kappa**2 * minkowski(V, end) ** 2 - 1) for end in (P, Q)]
_right = _roots[0] * _roots[1] * (inner(log_map(v, p), log_map(v, q)) / (dist(v, p) * dist(v, q)))
_is_an_angle = [curved, dist(v, p) > 0, dist(v, q) > 0]


@lemma("bfnz.eq-3.39-corrected", equal(_left, _right), _is_an_angle)
def cosine_identity(proof: Proof) -> None:
    sides = []
    for end, root in zip((p, q), _roots, strict=True):
        proof.have((side := k * dist(v, end)) > 0)
        proof.have(sinh(side) > 0, sinh_exceeds(x=side))
        radicand = proof.have(equal(root.args[0], sinh(side) ** 2), cosh_of_distance(x=v, y=end))
        proof.have(root.args[0] >= 0, radicand)
        sides.append(proof.have(equal(root, sinh(side)), proof.have(equal(root**2, sinh(side) ** 2), radicand)))
    proof.conclude(cosine(s=v), *sides)


def is_lorentz_projection(sample: Sample) -> list[tuple[Any, Any]]:
    found = sample.C.lorentz_projection(sample.p)
    return [(product(sample.p - found, sample.q), 0), (abs(product(sample.p - found, found)), 0)]


CLAIMS = [
    stated(
        remark_1,
        "Two vectors of the Lorentz cone have a negative product",
        "Remark 1",
        note="The paper has < also at x = 0, which bfnz.remark-1-strict refutes.",
        draw={x: P * 0.5, y: Q},
    ),
    stated(
        unproved("bfnz.remark-1-strict", minkowski(x, y) < 0, [_in_the_light_cone(x), timelike(y)]),
        "That product is negative for every x of the cone",
        "Remark 1, the strict inequality",
        witness=Against("The cone holds the zero vector.", {x: ZERO, y: time_axis}),
        erratum=Erratum(
            Fault.MINOR,
            "Remark 1 has ⟨x, y⟩ < 0 for every x of the Lorentz cone and every y inside it. It needs x ≠ 0.",
            conclusion_survives=True,
            consequence="Remark 4 needs only ≤.",
        ),
    ),
    stated(
        strictly,
        "It is negative for every x but 0",
        "replaces the strict inequality of Remark 1",
        origin=Origin.OURS,
        draw={x: P * 0.5, y: Q},
    ),
    stated(
        remark_4,
        "Zero is always a Lorentz projection",
        "Remark 4",
        note="K may be any part of the Lorentz cone that holds 0.",
        draw=MEMBERS | {K: K_C},
    ),
    stated(
        lemma_10,
        "On a cone, the Lorentz projection is a complementarity problem",
        "Lemma 10 and Corollary 12",
        note="The cone need not be convex. Corollary 12 names the closure of K, which has the same dual cone.",
        draw=MEMBERS | {K: K_C, x: P, y: _image, kappa: lambda sample: sample.geometry.kappa},
    ),
    stated(
        cor_11,
        "The Lorentz projection onto a hyperplane",
        "Corollary 11",
        note="The paper also calls it nonzero, which bfnz.cor-11-nonzero refutes.",
        draw={
            z: lambda sample: (
                (own := sample.array(sample.space.dim + 1)) - sample[a] * (own @ sample[a] / (sample[a] @ sample[a]))
            )
        },
    ),
    stated(
        unproved("bfnz.cor-11-nonzero", unequal(_onto_the_plane, 0), [unequal(minkowski(a, a), 0)]),
        "That projection is never zero",
        "Corollary 11, the removal of 0",
        witness=Against("The vector y is Ja.", {a: time_axis, y: flipped(a)}),
        erratum=Erratum(
            Fault.MINOR,
            "Corollary 11 says that its formula gives a nonzero Lorentz projection for every y. It gives 0 where y is "
            "a multiple of Ja.",
            conclusion_survives=True,
            consequence="Example 4 uses it for a point of hyperbolic space and ⟨a, a⟩ > 0, and there it is not zero.",
        ),
    ),
    stated(
        is_nonzero,
        "It is not zero for a timelike y and a spacelike normal",
        "replaces the removal of 0 in Corollary 11",
        origin=Origin.OURS,
        draw={y: P},
    ),
    stated(thm_13, "A nonzero Lorentz projection gives the intrinsic one", "Theorem 13", draw=MEMBERS | {u: _image}),
    stated(
        thm_14,
        "And the intrinsic one gives the Lorentz projection",
        "Theorem 14",
        note="The paper assumes that v is in C, which follows from either side.",
        draw=MEMBERS | {v: foot, u: _image},
        cross_checks=[sampled("The library's Lorentz projections meet Lemma 10.", is_lorentz_projection)],
    ),
    stated(
        unproved("bfnz.eq-3.39", equal(_left, -_right), [*_is_an_angle, equal(v, foot), C(q)]),
        "The cosine identity in the proof of Theorem 14",
        "the proof of Theorem 14, equation (3.39)",
        note="The paper has the roots of 1 − κ²⟨v, p⟩² and 1 − κ²⟨v, q⟩², which are imaginary. Their product is "
        "written here in real terms.",
        witness=Against(
            "On a geodesic, v is halfway between p and q.",
            {
                C: lambda sample: hb.sets.Orthant(sample.space),
                p: lambda sample: sample.site(["-3/4", 0, "5/4"]),
                q: lambda sample: sample.site(["3/4", 0, "5/4"]),
            },
        ),
        erratum=Erratum(
            Fault.MISPRINT,
            "Both radicands in (3.39) have the wrong sign. Each root is then imaginary, and their product is negative "
            "where it should be positive.",
            conclusion_survives=True,
            consequence="The proof goes on as if the factor of the cosine were positive, and so it is.",
        ),
    ),
    stated(
        cosine_identity,
        "That identity, with real roots",
        "replaces equation (3.39)",
        origin=Origin.OURS,
        note="It holds for any three points that make an angle at v.",
    ),
]
