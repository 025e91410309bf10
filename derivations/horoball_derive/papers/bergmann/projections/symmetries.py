"""The end of section 3.2: Corollary 15 (viii) to (xi), on multiples and on Lorentz maps, and the half-space."""

from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

import horoball as hb

from ....evidence.claim import Erratum, Fault, Origin
from ....evidence.stated import Against
from ....evidence.values.sample import Sample
from ....finders.hints import square
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....formulas.projections import without_normal
from ....logic.axioms.cones import normalised, positive_part, timelike
from ....logic.language import define, equal, exists, forall, iff, implies, symbol, unequal
from ....logic.minkowski import ambients, derived, euclidean, flipped, minkowski, position, time_axis
from ....logic.reals import sqrt
from ....logic.terms import AMBIENT, Arrow, function
from ....theory.hyperbolic import curved, kappa
from ...declaring import stated, unproved
from .. import samples
from .cones import CONE_OVER_C, SOLVED, in_the_light_cone, solves
from .intrinsic import C, P, Q, S, in_the_set, q, s
from .lorentz import is_lorentz_projection
from .nearest import g, n, nearest_is_not_zero, t
from .normalising import ORTHANT
from .rays import (
    K_C,
    ZERO,
    K,
    a,
    complementary,
    cone,
    criterion,
    eta,
    foot,
    future,
    interior,
    is_a_cone,
    length,
    lorentz,
    nearest,
    on,
    on_a_ray,
    over,
    ray,
    scale,
    scaled_projection,
    timelike_product,
    u,
    w,
    x,
    y,
    z,
)

(b,) = ambients("b")


@lemma("bfnz.cor-15-viii", iff(lorentz(K, scale * x, scale * u), lorentz(K, x, u)), [cone(K)])
def item_viii(proof: Proof) -> None:
    with proof.show(implies(lorentz(K, x, u), lorentz(K, scale * x, scale * u))):
        proof.apply(scaled_projection)
    with proof.show(implies(lorentz(K, scale * x, scale * u), lorentz(K, x, u))):
        proof.have(1 / scale > 0)
        proof.apply(scaled_projection(x=scale * x, u=scale * u, **{"lambda": 1 / scale}))
    proof.conclude()


_ratio = minkowski(x, w) / minkowski(w, w)
_least = on(K_C, implies(unequal(z, 0), _ratio <= minkowski(x, z) / minkowski(w, z)))


@lemma(
    "bfnz.cor-15-ix-x",
    forall(scale, implies(solves(scale * w), equal(scale, _ratio))) & iff(exists(scale, solves(scale * w)), _least),
    [*in_the_light_cone, nearest(K_C, x, w)],
)
def items_ix_and_x(proof: Proof) -> None:
    multiples = proof.apply(is_a_cone)
    proof.have(over(C, w), proof[nearest(K_C, x, w)][0])
    proof.have(minkowski(w, w) < 0, proof.apply(interior(u=w), nearest_is_not_zero(u=w))[0][0])
    with proof.show(on(K_C, implies(unequal(z, 0), minkowski(w, z) < 0)), z) as negative:
        proof.conclude(interior(u=z), timelike_product(x=w, u=z))
    with proof.show(forall(scale, implies(solves(scale * w), equal(scale, _ratio))), scale) as only:
        proof.conclude(proof.apply(complementary(K=K_C, y=scale * w))[0])
    with proof.show(implies(exists(scale, solves(scale * w)), _least), z):
        proof.obtain(exists(scale, solves(scale * w)), scale)
        proof.have(minkowski(w, z) < 0, negative(z))
        proof.conclude(proof.apply(complementary(K=K_C, y=scale * w))[1](z), only(scale))
    with proof.show(implies(_least, exists(scale, solves(scale * w)))):
        proof.have(_ratio > 0, timelike_product(u=w))
        proof.have(over(C, _ratio * w), multiples(w, _ratio))
        with proof.show(on(K_C, minkowski(x - _ratio * w, z - _ratio * w) <= 0), z):
            with proof.case(equal(z, 0)) as vanishes:
                proof.conclude(equal(z, 0))
            with proof.case(unequal(z, 0)) as other:
                proof.have(minkowski(w, z) < 0, negative(z))
                proof.conclude(proof[_least](z))
            proof.conclude(vanishes, other)
        proof.take(_ratio)
        proof.conclude()
    proof.conclude()


_map, _transposed = symbol("Q", Arrow(AMBIENT, AMBIENT)), symbol("R", Arrow(AMBIENT, AMBIENT), r"Q^{T}")
image = define("image", "@1 @2", [_map, K], function(z, exists(w, K(w) & equal(z, _map(w)))))
_transposes = forall([a, b], equal(euclidean(_map(a), b), euclidean(a, _transposed(b))))
_is_lorentz = forall(a, equal(_transposed(flipped(_map(a))), flipped(a)))
_back = flipped(_transposed(flipped(x)))


@lemma(
    "bfnz.cor-15-xi-corrected/product",
    equal(minkowski(x - _map(u), _map(w) - _map(u)), minkowski(_back - u, w - u)),
    [_transposes, _is_lorentz],
)
def _same_product(proof: Proof) -> None:
    moved = [proof[_transposes](own, flipped(other)) for own in (u, w) for other in (x, _map(u))]
    proof.conclude(*moved, proof[_is_lorentz](u))


_there, _here = lorentz(image(_map, K), x, y), exists(u, lorentz(K, _back, u) & equal(y, _map(u)))


@lemma("bfnz.cor-15-xi-corrected", iff(_there, _here), [_transposes, _is_lorentz])
def item_xi(proof: Proof) -> None:
    with proof.show(implies(_there, _here)):
        where = proof.obtain(proof[_there][0], u)[1]
        with proof.show(on(K, minkowski(_back - u, z - u) <= 0), z):
            proof.apply(_has_an_image(u=z))
            proof.conclude(proof[_there][1](_map(z)), where, _same_product(w=z))
        proof.take(u)
        proof.conclude()
    with proof.show(implies(_here, _there)):
        found = proof.obtain(_here, u)
        proof.have(K(u), found[0][0])
        proof.have(image(_map, K)(y), proof.apply(_has_an_image), found[1])
        with proof.show(on(image(_map, K), minkowski(x - y, z - y) <= 0), z):
            source = proof.obtain(image(_map, K)(z), b)
            proof.conclude(found[0][1](b), found[1], source[1], _same_product(w=b))
    proof.conclude()


@lemma("bfnz.cor-15-xi-corrected/image", exists(w, K(w) & equal(_map(u), _map(w))), [K(u)])
def _has_an_image(proof: Proof) -> None:
    proof.take(u)
    proof.conclude()


_half_space = forall(q, iff(C(q), euclidean(a, Q) >= 0))
_A, _g = minkowski(a, a), minkowski(a, flipped(P))
_on_the_plane = derived(without_normal, x=P, n=flipped(a))
_printed = sqrt(_A) / sqrt(kappa * _g**2 + _A) * (P - _g / _A * flipped(a))


@lemma(
    "bfnz.example-4",
    equal(foot, normalised(_on_the_plane)) & equal(position(foot), _printed),
    [curved, _half_space, _A > 0, euclidean(a, P) <= 0],
)
def example_4(proof: Proof) -> None:
    found = _on_the_plane
    proof.have(minkowski(flipped(a), flipped(a)) > 0)
    proof.have(kappa * _g**2 + _A > 0, square(_g), kappa > 0)
    proof.have(sqrt(kappa * _g**2 + _A) > 0)
    proof.have(sqrt(_A) > 0)
    size = proof.have(equal(-kappa * minkowski(found, found), (kappa * _g**2 + _A) / _A))
    proof.have(-kappa * minkowski(found, found) > 0, size, (kappa * _g**2 + _A) / _A > 0)
    proof.have(minkowski(found, found) < 0, -kappa * minkowski(found, found) > 0)
    orthogonal = proof.have(equal(minkowski(P - found, found), 0), kappa > 0)
    proof.apply(future(u=found), orthogonal)
    with proof.show(in_the_set(minkowski(P - found, Q) <= 0), q):
        proof.conclude(proof[_half_space](q)[0]() * proof[euclidean(a, P) <= 0])
    proof.apply(_in_the_half_space(u=found))
    same = proof.apply(criterion(u=found))
    root = proof.apply(_quotient_of_roots(t=-kappa * minkowski(found, found), g=kappa * _g**2 + _A, n=_A))
    proof.have(equal(position(foot), _printed), same, root, length(u=found))


@lemma("bfnz.example-4/member", C(normalised(u)), [curved, _half_space, timelike(u), euclidean(a, u) >= 0])
def _in_the_half_space(proof: Proof) -> None:
    where = proof.obtain(ray, eta, s)
    proof.have(euclidean(a, S) >= 0, euclidean(a, u) >= 0, where)
    proof.conclude(proof[_half_space](s)[1](), proof.apply(on_a_ray)[1])


@lemma("bfnz.example-4/roots", equal(sqrt(t), sqrt(g) / sqrt(n)), [g > 0, n > 0, equal(t, g / n)])
def _quotient_of_roots(proof: Proof) -> None:
    proof.have((t > 0) & (sqrt(n) > 0), equal(t, g / n))
    squares = proof.have(equal((sqrt(t) * sqrt(n)) ** 2, sqrt(g) ** 2), equal(t, g / n))
    proof.have(sqrt(g) > 0)
    proof.have(equal(sqrt(t) * sqrt(n), sqrt(g)), squares, sqrt(t) * sqrt(n) >= 0)


def _boost(sign: int, sample: Sample) -> Any:
    """A quarter turn of the first two coordinates and then a boost, or the transpose of that."""
    turn, boost = (sample.arithmetic.convert(np.eye(sample.space.dim + 1)) for _ in range(2))
    turn[:2] = turn[1], -turn[0]
    boost[0, 0] = boost[-1, -1] = sample.number(Fraction(5, 4))
    boost[0, -1] = boost[-1, 0] = sample.number(Fraction(3, 4))
    return partial(np.matmul, boost @ turn if sign > 0 else (boost @ turn).T)


def _normal(sample: Sample) -> Any:
    """Of a plane that has p on its negative side."""
    own = sample.arithmetic.convert(np.array([Fraction(1, 3), 1, *[0] * (sample.space.dim - 2), Fraction(1, 2)]))
    return -own if own @ sample[P] > 0 else own


_ANY_CONE = SOLVED | {K: K_C, kappa: lambda sample: sample.geometry.kappa}

CLAIMS = [
    stated(
        item_viii, "It is positively homogeneous", "Corollary 15 (viii)", note="It holds on every cone.", draw=_ANY_CONE
    ),
    stated(
        items_ix_and_x,
        "When it is a multiple of the Euclidean projection w",
        "Corollary 15 (ix) and (x)",
        note=f"{CONE_OVER_C} The minimisers form a ray, of which the paper names one point.",
        draw=ORTHANT | {x: eta * P, w: positive_part(x), scale: [1, 2]},
    ),
    stated(
        unproved("bfnz.cor-15-xi", iff(solves(u), lorentz(K_C, flipped(x), u)), in_the_light_cone),
        "The Lorentz projection under a Lorentz map",
        "Corollary 15 (xi)",
        note="The paper says that Λ of QK at x is Λ of K at QᵀJx whenever QᵀJQ = J. This is its case Q = I.",
        witness=Against(
            "For x = e, the left side holds at u = 0, by item (i). On the right, 0 fails the definition at z = e.",
            ORTHANT | {x: time_axis, u: ZERO, z: time_axis},
        ),
        erratum=Erratum(
            Fault.ERROR,
            "Corollary 15 (xi) fails even for the identity matrix Q. Its proof finds the inverse JQᵀJ but then applies "
            "only QᵀJ to p, and it does not map the projection back by Q.",
            conclusion_survives=True,
            consequence="Nothing else in the paper uses this item.",
        ),
    ),
    stated(
        item_xi,
        "The Lorentz projection commutes with Lorentz maps",
        "replaces Corollary 15 (xi)",
        origin=Origin.OURS,
        note=(
            "The hypotheses say that Qᵀ is the transpose of Q, and that QᵀJQ = J. K is any set. That QC is "
            "convex, with the cone QK, is not covered; it needs Q to keep the upper sheet."
        ),
        draw=_ANY_CONE
        | {_map: partial(_boost, 1), _transposed: partial(_boost, -1), w: flipped(_transposed(flipped(y)))},
    ),
    stated(
        example_4,
        "The half-space",
        "Example 4",
        note=(
            "The paper asks that a ≠ 0 be orthogonal to a timelike vector, which is to say ⟨a, a⟩ > 0. The first "
            "line is the point that Lagrange's condition gives. That C is closed and convex is a hypothesis here. "
            "That this vector is the Lorentz projection, (3.44), is not stated here; it follows by Theorem 14."
        ),
        draw={a: _normal, C: lambda sample: hb.sets.HalfSpace(sample.space, sample[a])},
        cross_checks=[
            samples.sampled("The library's projection meets Lemma 10.", is_lorentz_projection, only="half-space")
        ],
    ),
]
