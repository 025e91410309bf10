"""Section 3 up to 3.1: the intrinsic projection."""

from fractions import Fraction
from functools import partial

import horoball as hb

from ....evidence.values.sample import Sample
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....formulas.spaces import hyperbolic as formulas
from ....logic.axioms import analysis, convexity, geometry
from ....logic.language import all_of, define, equal, forall, iff, implies, positives, reals, strictly_between
from ....logic.manifold import (
    closed_convex,
    convex_set,
    convex_sets,
    dist,
    exp_map,
    inner,
    log_map,
    points,
    project,
    tangents,
)
from ....logic.minkowski import ambients, derived, minkowski, position
from ....logic.reals import cosh, sinh
from ....logic.terms import Term, function
from ....theory.analysis.calculus import sinh_exceeds, slope_from_the_right
from ....theory.geometry import distance_zero, nearest_point, quadrilateral, same_point
from ....theory.hyperbolic import cosh_of_distance, curved, k, kappa, law_of_cosines
from ...declaring import stated, twin
from ..samples import descriptions, sampled

p, q, s, y = points("p q s y")
(v,), (C,), (alpha,), (t,), (z,) = tangents("v", p), convex_sets("C"), positives("alpha"), reals("t"), ambients("z")
P, Q, S = map(position, (p, q, s))
_foot, _other = project(C, p), project(C, q)


@lemma("bfnz.prop-6", dist(_foot, _other) <= dist(p, q))
def prop_6(proof: Proof) -> None:
    right_angles = [
        proof.apply(nearest_point(x=a, y=project(C, b)), convexity.projection(x=b, y=b)) for a, b in ((p, q), (q, p))
    ]
    proof.have(dist(_foot, _other) ** 2 <= dist(p, q) ** 2, *right_angles, quadrilateral(x=p, y=q, z=_other, w=_foot))


# The descriptions (3.3) to (3.7) of a nearest point s

Proj = define("Proj", r"\mathrm{Proj}^{#1}_{#2} @3", [kappa, s, z], derived(formulas.projection, x=S, z=z, kappa=kappa))
_b, _c, _angle = dist(s, p), dist(s, q), inner(log_map(s, p), log_map(s, q))
_projected = minkowski(Proj(kappa, s, P), Proj(kappa, s, Q))


def in_the_set(formula: Term) -> Term:
    return forall(q, implies(C(q), formula))


is_nearest, obtuse_projections = in_the_set(dist(p, s) <= dist(p, q)), in_the_set(_projected <= 0)
obtuse_logarithms, greatest_product = in_the_set(_angle <= 0), in_the_set(minkowski(P, Q) <= minkowski(P, S))


@lemma(
    "bfnz.eq-3.4-3.7/cosine",
    equal(kappa * _projected, sinh(k * _b) * sinh(k * _c) * _angle / (_b * _c)),
    [curved, _b > 0, _c > 0],
)
def cosine(proof: Proof) -> None:
    products = (cosh_of_distance(x=a, y=b) for a, b in ((p, q), (s, p), (s, q)))
    proof.conclude(*products, law_of_cosines(x=s, y=p, z=q))


@lemma("bfnz.eq-3.4-3.7/same-sign", iff(_projected <= 0, _angle <= 0), [curved])
def same_sign(proof: Proof) -> None:
    cases = []
    for end in (p, q):
        with proof.case(dist(s, end) <= 0) as flat:
            same = proof.apply(distance_zero(x=end, y=s))
            proof.have(equal(_projected, 0) & equal(_angle, 0), same, same_point(x=s))
        cases.append(flat)
    with proof.case((_b > 0) & (_c > 0)) as proper:
        for side in (_b, _c):
            proof.have(k * side > 0)
            proof.have(sinh(k * side) > 0, sinh_exceeds(x=k * side))
        proof.have((factor := sinh(k * _b) * sinh(k * _c) / (kappa * _b * _c)) > 0)
        proof.have(equal(_projected, factor * _angle), cosine)
        proof.apply(_scaled(a=_projected, b=_angle, alpha=factor))
    proof.conclude(*cases, proper)


_first, _second = reals("a b")


@lemma("bfnz.eq-3.4-3.7/scaled", iff(_first <= 0, _second <= 0), [equal(_first, alpha * _second)])
def _scaled(proof: Proof) -> None:
    proof.conclude(equal(_first, alpha * _second))


@lemma("bfnz.eq-3.4-3.7/same-order", iff(dist(p, s) <= dist(p, q), minkowski(P, Q) <= minkowski(P, S)), [curved])
def same_order(proof: Proof) -> None:
    products, cases = [proof.apply(cosh_of_distance(x=p, y=end)) for end in (s, q)], []
    proof.have(k > 0)
    for near, far in ((s, q), (q, s)):
        with proof.case(dist(p, near) < dist(p, far)) as apart:
            rising = analysis.increasing(x=k * dist(p, near), y=k * dist(p, far))
            grows = proof.have(cosh(k * dist(p, near)) < cosh(k * dist(p, far)), rising)
            proof.have(minkowski(P, position(far)) < minkowski(P, position(near)), grows, *products)
        cases.append(apart)
    with proof.case(equal(dist(p, s), dist(p, q))) as level:
        proof.have(equal(minkowski(P, Q), minkowski(P, S)), equal(dist(p, s), dist(p, q)), *products)
    proof.conclude(*cases, level)


@lemma("bfnz.eq-3.4-3.7/first-order", _angle <= 0, [convex_set(C), C(s), C(q), is_nearest])
def first_order(proof: Proof) -> None:
    """Half the squared distance from p does not fall on the way from s to q."""
    f, towards = function(y, dist(y, p) ** 2 / 2), log_map(s, q)
    along, start = function(t, f(exp_map(s, t * towards))), exp_map(s, 0 * towards)
    still = proof.have(equal(start, s), geometry.exp_of_zero(x=s))
    variation = proof.apply(geometry.first_variation(x=start, y=p))
    proof.apply(geometry.hessian_along_a_line(f=f, x=s, v=towards, u=towards, t=0))
    slope = proof.apply(geometry.gradient_along_a_line(f=f, x=s, v=towards, t=0))
    with proof.show(forall(t, implies(strictly_between(0, t, 1), along(0 + t) - along(0) >= 0 * t)), t):
        proof.have(C(on_the_way := exp_map(s, t * towards)), proof[convex_set(C)](s, q, t))
        farther = proof.have(dist(p, s) <= dist(p, on_the_way), proof[is_nearest](on_the_way))
        proof.conclude(proof.have(dist(p, s) ** 2 <= dist(p, on_the_way) ** 2, farther), still)
    rises = proof.apply(slope_from_the_right(F=along, x=0, a=slope.formula.args[2], c=0, r=1))
    proof.conclude(rises, variation[1], still, geometry.transport_along_a_line(x=s, u=towards, v=towards, s=0, t=0))


@lemma(
    "bfnz.eq-3.4-3.7",
    all_of(
        iff(equal(s, _foot), is_nearest),
        iff(is_nearest, obtuse_projections),
        iff(is_nearest, obtuse_logarithms),
        iff(is_nearest, greatest_product),
    ),
    [curved, C(s)],
)
def descriptions_agree(proof: Proof) -> None:
    proof.have(C(_foot), convexity.projection(x=p, y=p))
    proof.have(convex_set(C), proof[closed_convex(C)][1])
    with proof.show(implies(equal(s, _foot), is_nearest), q):
        closer = proof.have(dist(p, s) ** 2 <= dist(p, q) ** 2, nearest_point(x=p, y=q), equal(s, _foot))
        proof.conclude(closer)
    with proof.show(implies(is_nearest, equal(s, _foot))):
        closer = proof.have(dist(p, s) ** 2 <= dist(p, _foot) ** 2, proof[is_nearest](_foot))
        proof.have(equal(dist(s, _foot), 0), proof.have(dist(s, _foot) ** 2 <= 0, closer, nearest_point(x=p, y=s)))
        proof.conclude(distance_zero(x=s, y=_foot))
    with proof.show(implies(is_nearest, obtuse_logarithms), q) as necessary:
        proof.conclude(first_order)
    with proof.show(implies(obtuse_logarithms, is_nearest), q) as sufficient:
        obtuse = proof[obtuse_logarithms](q)
        proof.have(dist(p, s) ** 2 <= dist(p, q) ** 2, obtuse, geometry.comparison(x=s, y=p, z=q))
    links = []
    for first, second, link in (
        (obtuse_logarithms, obtuse_projections, same_sign),
        (is_nearest, greatest_product, same_order),
    ):
        for premise, conclusion in ((first, second), (second, first)):
            with proof.show(implies(premise, conclusion), q) as shown:
                proof.conclude(proof[premise](q), link)
            links.append(shown)
    for premise, conclusion, steps in (
        (is_nearest, obtuse_projections, (necessary, links[0])),
        (obtuse_projections, is_nearest, (links[1], sufficient)),
    ):
        with proof.show(implies(premise, conclusion), q):
            proof.have(obtuse_logarithms, steps[0]())
            proof.conclude(steps[1]()(q))
    proof.conclude()


@lemma("bfnz.eq-3.4-3.7/sufficient", equal(_foot, s), [curved, C(s), greatest_product])
def is_the_projection(proof: Proof) -> None:
    agree = proof.apply(descriptions_agree)
    proof.have(is_nearest, agree[3][1]())
    proof.have(equal(s, _foot), agree[0][1]())


_F = position(_foot)


@lemma("bfnz.eq-3.4-3.7/necessary", minkowski(P + kappa * minkowski(P, _F) * _F, Q) <= 0, [curved, C(q)])
def at_the_projection(proof: Proof) -> None:
    obtuse = proof.have(inner(log_map(_foot, p), log_map(_foot, q)) <= 0, convexity.projection(x=p, y=q))
    proof.conclude(obtuse, proof.apply(same_sign(s=_foot))[1])


_at_p, _at_s = inner(log_map(p, q), log_map(p, _other)), inner(log_map(_other, p), log_map(_other, q))
_gap = dist(p, _other)


@lemma("bfnz.lemma-7", all_of(_gap**2 <= _at_p + _at_s, _gap**2 <= _at_p, _gap <= dist(p, q)), [C(p)])
def lemma_7(proof: Proof) -> None:
    triangles = geometry.comparison(x=p, y=_other, z=q), geometry.comparison(x=_other, y=p, z=q)
    proof.have(_gap**2 <= _at_p, proof.have(_gap**2 <= _at_p + _at_s, *triangles), convexity.projection(x=q, y=p))
    proof.have(_gap <= dist(p, q), proof.have(_gap**2 <= dist(p, q) ** 2, nearest_point(x=q, y=p)))


_z = project(C, exp_map(p, -alpha * v))


@lemma("bfnz.prop-8", inner(v, log_map(p, _z)) <= -(dist(p, _z) ** 2) / alpha, [C(p)])
def prop_8(proof: Proof) -> None:
    proof.conclude(proof.apply(lemma_7(q=exp_map(p, -alpha * v)))[1])


def _above(along: str, height: str, sample: Sample) -> object:
    """A point near the edge of the upper half-plane, from its spatial coordinates."""
    space = [sample.number(Fraction(along)), sample.number(Fraction(height))]
    return sample.site([*space, sample.mp.sqrt(1 + space[0] ** 2 + space[1] ** 2)])


_HALF_PLANE = {C: lambda sample: hb.sets.HalfSpace(sample.space, [0, 1, 0]), q: partial(_above, "1", "-0.01")}

CLAIMS = [
    stated(
        prop_6,
        "The projection is continuous",
        "Proposition 6",
        note="The paper states continuity in hyperbolic space; this is the stronger form.",
        cross_checks=[
            sampled("It does not stretch distances.", lambda s: [(s.M.dist(s.v, s.q), s.M.dist(s.p, s.r))]),
            twin(
                prop_6,
                dist(_foot, _other) <= 0.999 * dist(p, q),
                "Just outside a half-plane, the projection shrinks distances by less than the factor 0.999.",
                _HALF_PLANE | {p: partial(_above, "0", "-0.01")},
            ),
        ],
    ),
    stated(
        descriptions_agree,
        "Variational descriptions of the projection",
        "equations (3.4) to (3.7)",
        note="That the projection meets (3.5) is our axiom on projections, and the paper cites it too. Only the first "
        "line uses that axiom. The other three, which say that (3.3), (3.4), (3.5) and (3.7) are equivalent, do not.",
        draw={s: _foot},
        cross_checks=[sampled("The library's projections meet all of them.", descriptions)],
    ),
    stated(
        lemma_7,
        "The projection moves a point towards every point of the set",
        "Lemma 7, equations (3.8) and (3.9)",
        cross_checks=[
            twin(
                lemma_7,
                _gap <= 0.999 * dist(p, q),
                "Just outside a half-plane, the projection comes closer by less than the factor 0.999.",
                _HALF_PLANE | {p: partial(_above, "0", "0")},
            )
        ],
    ),
    stated(
        prop_8,
        "A projected step descends",
        "Proposition 8",
        cross_checks=[
            twin(
                prop_8,
                inner(v, log_map(p, _z)) <= -1.001 * dist(p, _z) ** 2 / alpha,
                "For a step that stays in C, 1.001/α will not do for 1/α.",
                _HALF_PLANE | {p: partial(_above, "0", "1"), q: partial(_above, "1", "1"), v: -log_map(p, q), alpha: 1},
            )
        ],
    ),
]
