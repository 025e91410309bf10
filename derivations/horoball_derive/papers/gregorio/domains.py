"""Section 2.1, from Definition 4 on: the norm, the metric and the group of a domain of positivity."""

from functools import partial
from typing import Any

import numpy as np
import sympy as sp

import horoball as hb
from horoball._internal.spaces import Site, domain_of, geometry_of

from ...calculus import entries
from ...calculus.vectors import dot
from ...evidence.claim import Erratum, Fault, Origin
from ...evidence.stated import Against
from ...evidence.trials import Witness
from ...evidence.values.matrices import exactly
from ...evidence.values.sample import Sample
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...formulas.spaces import lorentz_cone, positive_definite
from ...logic.axioms import matrices as facts
from ...logic.axioms.matrices import (
    IDENTITY,
    congruent,
    definite,
    determinant,
    diagonal,
    hermitian,
    hermitian_dimension,
    imaginary_entry,
    inverse,
    invertible,
    is_a_turn_of,
    jacobian,
    matrices,
    matrix_cone,
    matrix_of,
    point_of,
    real_entry,
    root,
    size,
    star,
    tangent_of,
    trace,
    unitary,
)
from ...logic.language import all_of, between, equal, exists, naturals, reals
from ...logic.manifold import dist, geodesic, inner, log_map, points
from ...logic.minkowski import derived
from ...logic.reals import HALF, derivative_is, ln, total
from ...logic.terms import Term
from ...theory.matrices import congruence, inverse_is, whitening
from ..declaring import stated, twin, unproved
from ..sampling import sampled_on
from .checking import DOMAINS, Pairs, identities

A, G, L, U, V, W, X, Q, R, K, P = matrices("A G L U V W X Q R K P")
a, a_1, a_2, b, b_0, b_1, c, c_0, c_1, c_2 = matrices("a a_1 a_2 b b_0 b_1 c c_0 c_1 c_2")
q, x, y = points("q x y")
(t,), (i, j) = reals("t"), naturals("i j")


def _is_a_norm(power: Any) -> Term:
    """Axiom N3, for a congruence."""
    return equal(power(determinant(congruent(A, X))), abs(jacobian(A)) * power(determinant(X)))


def _product(point: Term, first: Term, second: Term) -> Term:
    return inner(tangent_of(point, first), tangent_of(point, second))


_X = matrix_of(x)
_metric = all_of(
    derivative_is(t, -ln(determinant(_X + t * V)), -trace(inverse(_X) * V), at=0),
    derivative_is(t, -trace(inverse(_X + t * U) * V), _product(x, U, V), at=0),
    equal(_product(x, U, V), trace(inverse(_X) * U * inverse(_X) * V)),
    equal(_product(point_of(congruent(A, _X)), congruent(A, U), congruent(A, V)), _product(x, U, V)),
    equal(_product(x, _X * G * _X, V), trace(G * V)),
)


def _semiparallelogram(share: Any) -> Term:
    return dist(q, geodesic(x, y, HALF)) ** 2 <= (dist(q, x) ** 2 + dist(q, y) ** 2) / 2 - share * dist(x, y) ** 2


_cosines = dist(x, y) ** 2 >= dist(q, x) ** 2 + dist(q, y) ** 2 - 2 * inner(log_map(q, x), log_map(q, y))
_curvature = unproved("greg.curvature", _cosines & _semiparallelogram(0.25))

_has_axes = exists([c, b], all_of(unitary(c), diagonal(b), definite(b), equal(a, congruent(c, b))))


@lemma(
    "greg.axioms-r1-r2-r4",
    all_of(
        equal(congruent(c_1 * c_2, a), congruent(c_1, congruent(c_2, a))),
        equal(congruent(IDENTITY, a), a),
        definite(congruent(c_1, a)),
        equal(congruent(star(c_1), congruent(c_1, a)), a),
        equal(congruent(c_1, IDENTITY), IDENTITY),
        _has_axes,
    ),
    [definite(a), unitary(c_1)],
)
def action(p: Proof) -> None:
    p.apply(congruence(F=c_1, A=a, G=star(c_1)))
    with p.show(_has_axes):
        p.have(hermitian(a), p[definite(a)][0])
        axes = p.obtain(facts.spectral_theorem(A=a), c, b)
        turned = p.apply(congruence(F=star(c), A=a, G=c))
        p.have(definite(b), turned, axes[0], axes[3])
        p.take(c, b)
        p.conclude()
    p.conclude(unitary(c_1))


@lemma(
    "greg.axiom-r3-corrected/roots",
    invertible(K * Q) & equal(congruent(K * Q, a_1), a_2),
    [
        *(equal(a_1, R * R), equal(a_2, K * K), hermitian(Q), hermitian(K)),
        *(equal(first * second, IDENTITY) for first, second in ((Q, R), (R, Q), (P, K), (K, P))),
    ],
)
def _from_roots(p: Proof) -> None:
    p.use(*p.statement.hypotheses)
    p.apply(inverse_is(A=K * Q, Z=R * P))
    p.conclude()


_carrier = root(a_2) * inverse(root(a_1))


@lemma(
    "greg.axiom-r3-corrected",
    invertible(_carrier) & equal(congruent(_carrier, a_1), a_2),
    [definite(a_1), definite(a_2)],
)
def transitive(p: Proof) -> None:
    p.apply(whitening(A=a_1))
    p.apply(whitening(A=a_2))
    p.apply(_from_roots(R=root(a_1), Q=inverse(root(a_1)), K=root(a_2), P=inverse(root(a_2))))


def _along(first: Term, second: Term) -> Term:
    return matrix_of(geodesic(point_of(first), point_of(second), t))


_split = unproved(
    "greg.geodesic-split",
    is_a_turn_of(_along(congruent(c_0, b_0), congruent(c_1, b_1)), _along(b_0, b_1)),
    [
        matrix_cone,
        diagonal(b_0),
        definite(b_0),
        diagonal(b_1),
        definite(b_1),
        unitary(c_0),
        unitary(c_1),
        between(0, t, 1),
    ],
)


def _eighth_turn(sign: int, sample: Sample) -> Any:
    return exactly([[1, -sign], [sign, 1]], sample) / sample.mp.sqrt(2)


_HALFWAY = {b_0: partial(exactly, [[4, 0], [0, 0.25]]), c_0: IDENTITY, t: HALF}


def _log_entry(index: Term) -> Term:
    return ln(real_entry(b, index, index))


_stretch = derived(positive_definite.stretch_factor, a=_log_entry(i), b=_log_entry(j))
_velocity = congruent(c, b * L + W * b - b * W)
_turning = total(i, size, total(j, size, _stretch**2 * (real_entry(W, i, j) ** 2 + imaginary_entry(W, i, j) ** 2)))


def _metric_of_the_cone() -> Pairs:
    point, across, s = lorentz_cone.X, lorentz_cone.W, sp.Symbol("s", positive=True)
    square = lorentz_cone.inner(point, point * s + across, point * s + across).subs(dot(point, across), 0)
    return [(square, 2 * s**2 + 2 * dot(across, across) / lorentz_cone.determinant)]


def _stretches() -> Pairs:
    return [(positive_definite.stretch_factor, 2 * sp.sinh((entries.a - entries.b) / 2))]


def _reaches_every_point(M: hb.Manifold, q: Any, p: Any) -> Pairs:
    domain, (first, second) = domain_of(geometry_of(M)), (Site.at(geometry_of(M), x[None]) for x in (q, p))
    return [(domain.compose(first, *domain.decompose(first, second)).point, p)]


def _true_metric(M: hb.Manifold, q: Any, v: Any, p: Any) -> Pairs:
    """The step is 1e-21 times the frame coordinates of v."""
    domain, (anchor, u) = domain_of(geometry_of(M)), (Site.at(geometry_of(M), x[None]) for x in (q, p))
    (logs, c), step = domain.decompose(anchor, u), anchor.frame_coordinates(v[None], "v")
    dl, w = np.split(step, [domain.rank])
    moved = domain.compose(anchor, logs + dl / 10**21, domain.turned(c, w / 10**21))
    stretches = geometry_of(M).arithmetic.kernels("positive_definite").stretch(*logs[domain.pairs().T])
    return [(anchor.carry(np.append(dl, stretches * w) @ domain.axes(c), u), u.step_to(moved) * 10**21)]


CLAIMS = [
    stated(
        unproved("greg.norm-det", _is_a_norm(lambda value: value), [definite(X), invertible(A)]),
        "The determinant is a norm of the domain",
        "section 2.1, the example after Definition 5, with axiom N3 of Definition 4",
        note="The automorphism is the congruence by A, as a linear map of the symmetric or Hermitian matrices.",
        witness=Against("The congruence by 2I on SPD(2).", {A: 2 * IDENTITY, X: IDENTITY}),
        erratum=Erratum(
            Fault.ERROR,
            "Section 2.1 says that det x is a norm of the positive definite matrices. Axiom N3 asks a norm to grow "
            "under an automorphism by the determinant of that linear map. Doubling every symmetric 2 × 2 matrix has "
            "the determinant 8, but multiplies det x by 4. The norm is a power of det x.",
            conclusion_survives=True,
            consequence="That power only scales the metric by a constant.",
        ),
    ),
    stated(
        unproved(
            "greg.norm-det-corrected",
            _is_a_norm(lambda value: value ** (hermitian_dimension / size)),
            [definite(X), invertible(A)],
        ),
        "A power of the determinant is a norm",
        "replaces the norm in section 2.1",
        origin=Origin.OURS,
        note="The power is (n + 1)/2 on SPD(n) and n on HPD(n). This is axiom N3, for congruences.",
        missing="No axiom speaks of determinants.",
        spaces=[partial(space, n) for n in (1, 2, 3, 4) for space in (hb.SPD, hb.HPD)],
    ),
    stated(
        unproved("greg.metric", _metric, [matrix_cone, hermitian(U), hermitian(V), hermitian(G), invertible(A)]),
        "The metric is the Hessian of the barrier",
        "section 2.1; the Lorentz cone is our addition",
        note=(
            "The first two lines differentiate the barrier twice. Then come the formula of the metric, its invariance "
            "under congruences, and the gradient x G x of a function whose Euclidean gradient is G."
        ),
        missing="Jacobi's formula and the derivative of an inverse. The third line is the axiom cone-metric.",
        cross_checks=[
            identities("The Lorentz cone is a line times hyperbolic space of curvature −1/2.", _metric_of_the_cone)
        ],
    ),
    stated(
        _curvature,
        "The law of cosines and the semiparallelogram law",
        "section 2.1, as used in equation (10) and in the proof of Proposition 5",
        missing=(
            "The first line is the axiom comparison, so it is only sampled. The second follows from it, as a case of "
            "the lemma geometry.squared-distance-is-strongly-convex."
        ),
        spaces=DOMAINS,
        cross_checks=[
            twin(_curvature, _semiparallelogram(0.25025), "At the midpoint, 1.001/4 fails.", {q: geodesic(x, y, HALF)})
        ],
    ),
    stated(
        action,
        "Conjugation is an action that fixes e, and reaches every point from a diagonal one",
        "Definition 6, R1, R2 and R4",
        note="Two lines are R1, three are R2, and the last is R4, which is little more than the spectral theorem.",
        cross_checks=[
            sampled_on(
                "The library's decomposition, on the Lorentz cone too.",
                _reaches_every_point,
                "qp",
                "==",
                spaces=DOMAINS,
                samples=9,
            )
        ],
    ),
    stated(
        unproved("greg.axiom-r3", is_a_turn_of(a_2, a_1), [definite(a_1), definite(a_2)]),
        "Conjugation is transitive",
        "axiom R3 of Definition 6, with the example after Definition 7",
        witness=Against("A turn keeps the eigenvalues, so none takes I to 2I.", {a_1: IDENTITY, a_2: 2 * IDENTITY}),
        erratum=Erratum(
            Fault.ERROR,
            "Axiom R3 of Definition 6 asks the compact group to carry any point to any other, and the paper says that "
            "the positive definite matrices meet it. But R2 makes the identity a fixed point of that group, so no "
            "domain meets both axioms.",
            conclusion_survives=True,
            consequence="Drop R3. The algorithms use only R1, R2 and R4.",
        ),
    ),
    stated(transitive, "The automorphisms are transitive", "replaces axiom R3", origin=Origin.OURS),
    stated(
        _split,
        "A geodesic of D is a pair of geodesics in b and in c",
        "section 2.1, before Definition 7, and the proof of Proposition 5",
        note="This asks less than the paper does: c may be any turn, and need not follow a geodesic of the group.",
        witness=Against(
            "Halfway from diag(4, 1/4) to its turn by 45°, the eigenvalues are not 4 and 1/4.",
            _HALFWAY | {b_1: b_0, c_1: partial(_eighth_turn, 1)},
        ),
        evidence=[
            Witness(
                _split.statement,
                "Nor are they 1, as they would be if b swapped its entries on the way to the same end.",
                _HALFWAY | {b_1: inverse(b_0), c_1: partial(_eighth_turn, -1)},
            )
        ],
        erratum=Erratum(
            Fault.ERROR,
            "The paper takes from de Rham's theorem that each geodesic of D is a geodesic of the eigenvalues b paired "
            "with one of the eigenvectors c. That needs a product metric, and this one is not: a turn of c moves the "
            "point farther the more the eigenvalues differ.",
            conclusion_survives=False,
            consequence="The proof of Proposition 5 relies on this, and that proposition is false.",
        ),
    ),
    stated(
        unproved(
            "greg.geodesic-split-corrected",
            equal(_product(point_of(congruent(c, b)), _velocity, _velocity), trace(L * L) + _turning),
            [matrix_cone, diagonal(b), definite(b), unitary(c), diagonal(L), hermitian(L), equal(star(W), -W)],
        ),
        "The metric in b and c",
        "replaces the splitting of geodesics in section 2.1",
        origin=Origin.OURS,
        note=(
            "The vector is the velocity of c b c* when l = log b moves at the rate L, and c at the rate cW. The factor "
            "of |Wᵢⱼ|² is 4 sinh²((lᵢ − lⱼ)/2)."
        ),
        missing="No axiom speaks of the entries of a matrix.",
        draw={W: A - star(A)},
        cross_checks=[
            identities("The derived factor is that hyperbolic sine.", _stretches),
            sampled_on(
                "The library's turns, on the Lorentz cone too.", _true_metric, "qvp", "==", spaces=DOMAINS, samples=6
            ),
        ],
    ),
]
