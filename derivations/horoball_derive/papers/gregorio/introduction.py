"""Section 1: the geometry of matrices, the earlier Schur method, and the filters."""

from functools import partial
from typing import Any

import numpy as np

import horoball as hb

from ...evidence.claim import Claim, Erratum, Fault, Origin
from ...evidence.experiment import Experiment, Outcome
from ...evidence.stated import Against
from ...evidence.values.sample import Sample
from ...evidence.verdict import Citation, Verdict
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...formulas.spaces import positive_definite as formulas
from ...logic.axioms import analysis, geometry
from ...logic.axioms import matrices as facts
from ...logic.axioms.matrices import (
    congruent,
    definite,
    hermitian,
    inverse,
    matrices,
    matrix_cone,
    matrix_exp,
    matrix_log,
    matrix_of,
    root,
    spectral,
    star,
    tangent_of,
    trace,
    unitary,
)
from ...logic.language import equal, forall, implies, naturals, reals, sequences, strictly_between, symbols, unequal
from ...logic.manifold import differentiable, dist, exp_map, geodesic, inner, log_map, points, tangents
from ...logic.minkowski import derived
from ...logic.reals import derivative_is, sqrt, total
from ...logic.terms import MATRIX, POINT, Term, function, unfolded
from ...theory import means
from ...theory.matrices import congruence, inverse_of_a_square, whitening
from ..declaring import stated, unproved
from . import existence
from .checking import DOMAINS, SMALL
from .experiments.runs import first_inner_loop
from .proximal import apart, slope_of_half_the_square

x, y, z = points("x y z")
(v,) = tangents("v", x)
a, r, t = reals("a r t")
i, j, k, m = naturals("i j k m")
R, S, b, c, s = matrices("R S b c s")
(data,) = sequences("q", POINT)

_X, _Y = matrix_of(x), matrix_of(y)
_R, _Q = root(_X), inverse(root(_X))
_relative = _Q * _Y * _Q
_log = matrix_log(_relative)


def _exponential(matrix: Term) -> Term:
    """The derived solution of the geodesic equation acts on each eigenvalue."""
    return spectral(function(a, derived(formulas.exponential, a=a)), matrix)


@lemma(
    "greg.geodesic/any-direction",
    equal(matrix_of(exp_map(x, tangent_of(x, R * S * R))), R * matrix_exp(S) * R),
    [matrix_cone, equal(_X, R * R), hermitian(R), hermitian(S)],
)
def _any_direction(p: Proof) -> None:
    p.have(hermitian(R * S * R), hermitian(R), hermitian(S))
    axes = p.obtain(facts.spectral_theorem(A=S), c, b)
    p.have(equal(_X, R * c * star(R * c)), equal(_X, R * R), hermitian(R), axes[0])
    along = p.apply(facts.diagonal_geodesic(F=R * c))
    turned = p.apply(facts.spectral_function(h=unfolded(matrix_exp(c)).args[0]))
    p.conclude(along, turned, axes[3], hermitian(R))


@lemma("greg.geodesic/relative", definite(_relative), [matrix_cone])
def _relative_is_definite(p: Proof) -> None:
    p.apply(facts.cone_points(A=_X))
    p.apply(facts.cone_points(x=y, A=_X))
    half = p.apply(whitening(A=_X))
    p.conclude(p.apply(congruence(F=_Q, A=_Y, G=_R)), half[3])


@lemma("greg.geodesic/logarithm", equal(log_map(x, y), tangent_of(x, _R * _log * _R)), [matrix_cone])
def _logarithm(p: Proof) -> None:
    p.apply(facts.cone_points(A=_X))
    half, velocity = p.apply(whitening(A=_X)), tangent_of(x, _R * _log * _R)
    log = p.apply(facts.logarithm(A=_relative), p.apply(_relative_is_definite))
    p.have(hermitian(_R * _log * _R), half[2], log[0])
    end = p.have(equal(matrix_of(exp_map(x, velocity)), _Y), _any_direction(R=_R, S=_log), log[1], half[5], half[6])
    p.apply(_same_matrix(x=y, y=exp_map(x, velocity)), end)
    p.apply(_log_is(v=velocity))


@lemma("greg.geodesic/same-matrix", equal(x, y), [matrix_cone, equal(_X, _Y)])
def _same_matrix(p: Proof) -> None:
    p.conclude(equal(_X, _Y), *(p.apply(facts.cone_points(x=own, A=_X))[1] for own in (x, y)))


@lemma("greg.geodesic/log-is", equal(log_map(x, y), v), [equal(y, exp_map(x, v))])
def _log_is(p: Proof) -> None:
    p.conclude(equal(y, exp_map(x, v)), geometry.log_of_exp)


_from_a_velocity = equal(matrix_of(exp_map(x, t * tangent_of(x, s))), _R * _exponential(t * (_Q * s * _Q)) * _R)
_between_points = equal(matrix_of(geodesic(x, y, t)), _R * _exponential(t * _log) * _R)


@lemma("greg.geodesic", _from_a_velocity & _between_points, [matrix_cone, hermitian(s)])
def geodesics(p: Proof) -> None:
    p.apply(facts.cone_points(A=_X))
    half = p.apply(whitening(A=_X))
    p.have(hermitian(t * (_Q * s * _Q)), half[3], hermitian(s))
    p.have(_from_a_velocity, _any_direction(R=_R, S=t * (_Q * s * _Q)), half[5], half[6])
    log = p.apply(facts.logarithm(A=_relative), p.apply(_relative_is_definite))
    p.have(hermitian(t * _log), log[0])
    p.have(_between_points, _any_direction(R=_R, S=t * _log), _logarithm)
    p.conclude()


@lemma("greg.distance", equal(dist(x, y) ** 2, trace(_log * _log)), [matrix_cone])
def distance(p: Proof) -> None:
    p.apply(facts.cone_points(A=_X))
    half, velocity = p.apply(whitening(A=_X)), _R * _log * _R
    log = p.apply(facts.logarithm(A=_relative), p.apply(_relative_is_definite))
    p.have(hermitian(velocity), half[2], log[0])
    metric, undone = p.apply(facts.cone_metric(U=velocity, V=velocity)), p.apply(inverse_of_a_square(A=_X))
    speed = p.have(equal(metric.formula.args[0], trace(_log * _log)), metric, undone[1], half[5], half[6])
    p.conclude(speed, _logarithm, geometry.distance)


w_0, w_1 = matrices("w_0 w_1")
(_found,), (_values,) = symbols("lambda", MATRIX), symbols("lambda_1", MATRIX)
_step_3 = equal(_values, star(w_1) * w_0 * _found * star(w_0) * w_1)


@lemma("greg.t1", equal(R * congruent(w_1, _values) * R, R * congruent(w_0, _found) * R), [unitary(w_1), _step_3])
def t1(p: Proof) -> None:
    p.conclude(_step_3, unitary(w_1))


def _median(point: Term, count: Any = m) -> Term:
    return total(i, count, dist(point, data(i)))


def _pull(point: Term) -> Term:
    return -inner(log_map(x, point), v) / dist(x, point)


_moved = exp_map(x, t * v)


@lemma("greg.median-smooth-corrected/one", derivative_is(t, dist(_moved, y), _pull(y), at=0), [dist(x, y) > 0])
def _slope_of_a_distance(p: Proof) -> None:
    rooted, start = function(t, sqrt(2 * (dist(_moved, y) ** 2 / 2))), exp_map(x, 0 * v)
    with p.show(forall(r, equal(rooted(r), dist(exp_map(x, r * v), y))), r) as same:
        p.have(equal(rooted(r) ** 2, dist(exp_map(x, r * v), y) ** 2))
    here = p.have(equal(dist(start, y), dist(x, y)), geometry.exp_of_zero)
    first = p.have(equal(rooted(0), dist(x, y)), same(0), here)
    p.have(2 * (dist(start, y) ** 2 / 2) > 0, here)
    p.have(derivative_is(t, rooted(t), _pull(y), at=0), slope_of_half_the_square, first)
    with p.show(forall(r, implies(strictly_between(-1, r, 1), equal(rooted(r), dist(exp_map(x, r * v), y)))), r):
        p.conclude(same(r))
    p.apply(analysis.local_derivative(F=rooted, G=function(t, dist(_moved, y)), x=0, a=_pull(y), delta=1))


def _has_its_slope(count: Term) -> Term:
    return derivative_is(t, _median(_moved, count), total(i, count, _pull(data(i))), at=0)


_off_the_data = forall(i, implies(i < m, unequal(x, data(i))))


def _sums(count: Any, point: Term = _moved) -> list[Any]:
    summands = dist(point, data(i)), _pull(data(i))
    return [analysis.sums(F=function(i, own), n=count) for own in summands]


@lemma("greg.median-smooth-corrected", _has_its_slope(m), [_off_the_data])
def median_is_smooth(p: Proof) -> None:
    def agrees(curve: Term, count: Any, before: Any, *by: Any) -> None:
        """The sum of this many distances is the curve, and so has its slope."""
        slope, whole = total(i, count, _pull(data(i))), function(t, _median(_moved, count))
        p.have(derivative_is(t, curve(t), slope, at=0), *by, _sums(before)[1])
        with p.show(forall(r, implies(strictly_between(-1, r, 1), equal(curve(r), whole(r)))), r):
            p.conclude(_sums(before, exp_map(x, r * v))[0])
        p.apply(analysis.local_derivative(F=curve, G=whole, x=0, a=slope, delta=1))

    with p.show(forall(i, implies(i < m, dist(x, data(i)) > 0)), i) as away:
        p.apply(apart(y=data(i)), p[_off_the_data](i))
    with p.show(forall(k, implies(k < m, unequal(dist(x, data(k)), 0))), k):
        p.conclude(away(k))
    agrees(function(t, 0 * t), 0, 0)
    with p.induction(j, implies(j <= m, _has_its_slope(j))) as always:
        p.introduce()
        earlier = p[implies(j <= m, _has_its_slope(j))]()
        last = p.apply(_slope_of_a_distance(y=data(j)), away(j))
        agrees(function(t, _median(_moved, j) + dist(_moved, data(j))), j + 1, j, earlier, last)
    p.conclude(always(m))


_TILTED = [[9, 2], [2, 1]]


def _schur_finds_the_point(digits: int | None) -> Outcome:
    loop, miss = first_inner_loop(_TILTED, digits, sweep="schur", inner_start="identity")
    return Outcome(miss < 1e-6, f"{loop.status}, {miss:.6f} away", "the proximal point")


def _schur_stays_in_its_flat() -> Outcome:
    M, (loop, _) = hb.SPD(2), first_inner_loop(_TILTED, None, sweep="schur", inner_start="identity")
    gradient = -M.log(loop.point, [_TILTED, M.origin]).sum(axis=0)
    worst = max(abs(loop.point[0, 1]), *abs(np.diag(gradient)))
    return Outcome(worst < 1e-13, f"off the diagonal, and in the slopes along it, {worst:.0e} is left", "below 1e-13")


def _mean(sample: Sample) -> Any:
    points, weights = zip(*((sample[data(own)].point, sample[means.mu(own)]) for own in range(3)), strict=True)
    return sample.site(hb.mean(sample.space, points, weights).point)


CLAIMS = [
    Claim(
        "greg.theorem-1",
        "De Rham's decomposition",
        [r"S = S_1 \times \cdots \times S_N \times S_0"],
        source="Theorem 1",
        domain="simply connected symmetric spaces",
        evidence=[Citation("A product of irreducible factors and a flat one.", "It is quoted from the literature.")],
        expected=Verdict.CITED,
        missing="Holonomy groups and products of manifolds. A statement speaks of one manifold, and of no group.",
    ),
    stated(
        geodesics,
        "Geodesics of positive definite matrices",
        "section 1.1",
        note=(
            "The paper cites both formulas. They are proved from the axiom for diagonal directions. The tangent vector "
            "at x with the matrix s is written [s]ₓ, and a power of a matrix as the exponential of its logarithm."
        ),
    ),
    stated(
        distance,
        "The distance is the norm of the logarithms of the eigenvalues",
        "section 1.1",
        note="The paper writes this trace as the sum of the squared logarithms of the eigenvalues.",
    ),
    Claim(
        "greg.schur-method",
        "Permutations let the earlier Schur method reach the proximal point",
        [r"\text{S1 to S4, restarted with permuted columns of } w, \text{ compute } x_{k + 1}"],
        source="a hope that section 1.1 reports, after steps S1 to S4",
        domain="SPD(n)",
        origin=Origin.OURS,
        note=(
            "The paper does not claim this. It quotes the method from earlier work, warns that it can stop early, and "
            "reports only a hope that permutations restart it. They cannot: with distinct eigenvalues, S3 only "
            "permutes the columns of w and changes their signs, so every iterate stays in one flat."
        ),
        evidence=[
            Experiment(
                "Half the squared distance to y, from the identity.",
                {"y": str(_TILTED), "beta": 1},
                partial(_schur_finds_the_point, None),
                partial(_schur_finds_the_point, 30),
            )
        ],
        expected=Verdict.REFUTED,
    ),
    Claim(
        "greg.schur-method-corrected",
        "The Schur method computes the best point of one flat",
        [
            r"\lambda_j = \mathrm{argmin}_\lambda \Phi(x_k^{1/2} w_0 \lambda w_0^T x_k^{1/2}) "
            r"\text{ up to order, for } j \ge 1"
        ],
        source="what steps S1 to S4 of section 1.1 do compute",
        domain="the same problem",
        origin=Origin.OURS,
        hypotheses=["the eigenvalues are distinct"],
        note="It describes the library's iteration, and is checked on one run.",
        missing="It is about runs of the library.",
        evidence=[
            Experiment(
                "It ends on the flat of its start, at the minimum there.", {"y": str(_TILTED)}, _schur_stays_in_its_flat
            )
        ],
        expected=Verdict.TESTED,
    ),
    stated(
        t1,
        "Step S3 leaves the point, and so its value, unchanged",
        "section 1.1, T1",
        note="R is the root of xₖ. Step S2 finds λ for the axes w₀, and S3 replaces them by λ₁ and w₁.",
    ),
    stated(
        existence.weighted_mean,
        "The weighted mean exists and is unique",
        "section 1.2, the model for the mean",
        note="The paper defines the mean as the solution of this model. The qᵢ are the data, and the μᵢ their weights.",
        draw={m: 3, means.mu(i): (0.1, 1), j: 0, x: [_mean], y: [_mean, Sample.point]},
        spaces=SMALL[:1],
    ),
    stated(
        unproved("greg.median-smooth", differentiable(function(z, _median(z)), x)),
        "The median problem is smooth",
        "section 1.2, the model for the median",
        note="The qᵢ are the data.",
        witness=Against(
            "With the identity as the one data point, the slopes on its two sides differ.",
            {m: 1, x: lambda sample: sample.site(sample.space.origin), data(0): x},
            partial(hb.SPD, 3),
        ),
        erratum=Erratum(
            Fault.MINOR,
            "Section 1.2 calls the model for the median smooth, like that for the mean. Each distance in its sum has a "
            "kink at its own data point.",
            conclusion_survives=True,
            consequence="It is an aside, and the paper's method is meant for nonsmooth problems anyway.",
        ),
    ),
    stated(
        median_is_smooth,
        "Away from the data, the median problem has a gradient",
        "replaces the remark on the median in section 1.2",
        origin=Origin.OURS,
        note="The statement gives the derivative along every geodesic from x, which is linear in the velocity v.",
        spaces=DOMAINS,
    ),
]
