"""Objectives that compose, what they know about their subgradients, and the counterexamples C1 to C9."""

from fractions import Fraction

import numpy as np
import pytest

import horoball as hb
from horoball.objectives import (
    Busemann,
    Chain,
    Distance,
    DistancePower,
    Farthest,
    Hinge,
    Linear,
    LogBarrier,
    LogSumExp,
    Maximum,
    PNorm,
    Power,
)
from horoball_derive.papers.diaz_millan.kinks import matrix_kink, printed_on_a_kink
from horoball_derive.papers.diaz_millan.samples import supported
from oracle import agrees, exact, mp
from spaces import close, cloud, every_kind, every_space, tangent, tolerance

PLANE = hb.Hyperboloid(2, digits=40)
o, e1, e2 = PLANE.origin, *exact([[1, 0, 0], [0, 1, 0]])


def E(u):
    return PLANE.exp(o, u)


def gap(f, s, p):
    lower, value = supported(f, o, p, s)
    return value - lower


def family(M):
    a, b, c = cloud(M, 3, seed=5)
    B, d = Busemann(M, a, tangent(M, a, np.arange(1, M.dim + 1))), Distance(M, b)
    return B, d, Distance(M, c), (a, b, c)


def composites(M):
    B, d, other, points = family(M)
    return [
        LogSumExp([B, d, other], 0.5),
        PNorm([d, other, Hinge(B, -9)], 3),
        Power(d + other, 2.5),
        Maximum([B * 2 - 1, d]) + other,
        Farthest(M, points, [0.5, 0.25, 1], power=3),
        LogBarrier(Maximum([d, other]), 20),
    ]


@every_space
def test_values(M):
    (B, d, other, points), x = family(M), cloud(M, 1, seed=9)[0]
    b, first, second = exact([B.value(x), d.value(x), other.value(x)])
    assert close(first, M.dist(x, points[1]), tolerance(M))
    expected = [
        mp.log(sum(mp.exp(2 * value) for value in (b, first, second))) / 2,
        mp.cbrt(first**3 + second**3 + (b + 9) ** 3),
        (first + second) ** 2.5,
        max(2 * b - 1, first) + second,
        max(exact(M.dist(x, points)) + np.array([0.5, 0.25, 1])) ** 3,
        -mp.log(20 - max(first, second)),
    ]
    assert close([f.value(x) for f in composites(M)], expected, tolerance(M))


@every_kind
def test_derivatives_agree_with_differences(make):
    M = make()
    x = cloud(M, 1, seed=9)[0]
    for f in (*composites(M), Chain(family(M)[0], np.exp, np.exp, np.exp)):
        check = hb.check_derivatives(f, x)
        assert check.gradient_error < 1e-6 if M.dim == 1 else check.ok  # on a line, some Hessians are zero


@every_kind
def test_third_derivatives_agree_with_differences_of_the_hessian(make):
    M, h = make(), 1e-5
    x, *ends = cloud(M, 4, seed=9)
    v, u, w = M.log(x, ends)

    def form(f, y):
        return M.inner(y, f.hessian(y, M.transport(x, y, u)), M.transport(x, y, w))

    for f in (family(M)[0], *composites(M)):
        difference = (form(f, M.exp(x, v * h)) - form(f, M.exp(x, v * -h))) / (2 * h)
        assert close(f.third(x, v, u, w), difference, 1e-6)


@every_kind
def test_what_the_rules_certify_meets_the_definition(make):
    M = make()
    B, d, other, points = family(M)
    reach = Farthest(M, points)
    for f in (
        Hinge(B, -1) * 2 + Hinge(B, 0.5) + 3,
        LogSumExp([d * 2, Distance(M, points[1], power=2)], 7),
        PNorm([Hinge(B), Hinge(B * 3, 1)], 2),
        Maximum([B, Power(other, 3), reach - 1]),
        reach + Power(reach, 2),
        LogBarrier(d, 100),
    ):
        assert f.b_subdifferentiable
        for q, p in zip(cloud(M, 8, 1, 2), cloud(M, 8, 2, 5), strict=True):
            lower, value = supported(f, q, p)
            assert lower <= value + 1e-11 * max(1, abs(value))


def test_what_the_rules_do_not_certify():
    M = hb.Hyperboloid(2, 4)
    B, d, other, points = family(M)
    mine = hb.Objective(M, d.value, d.gradient)
    for f in (B + d, d + other, DistancePower(M, points), PNorm([d, other]), Maximum([B, d + other]), mine, mine + 1):
        assert not f.b_subdifferentiable
    assert [LogSumExp([d, other - 1], tau).b_subdifferentiable for tau in ("0.5", "0.51")] == [True, False]
    assert not LogSumExp([d, other * 2], 0.1).b_subdifferentiable
    assert not LogSumExp(family(hb.SPD(2))[1:3], 0.1).b_subdifferentiable
    assert Hinge(hb.Objective(M, d.value, d.gradient, b_subdifferentiable=True)).b_subdifferentiable


def test_in_flat_space_every_convex_objective_is_certified():
    for M in (hb.Euclidean(2), hb.Hyperboloid(1), hb.SPD(1)):
        assert DistancePower(M, cloud(M, 3)).b_subdifferentiable
    assert Linear(hb.Product(hb.PoincareBall(2), hb.Euclidean(1)), [2]).b_subdifferentiable


def test_the_least_subgradient_of_a_sum_at_an_apex():
    line = hb.Euclidean(1)
    assert (Distance(line, [0]) * 3 + Distance(line, [5])).gradient([0]) == [0]
    assert (Distance(line, [0]) + Distance(line, [5]) * 3).gradient([0]) == [-2]


def test_soft_maxima_and_norms_do_not_overflow():
    line = hb.Euclidean(1)
    parts = [Distance(line, [0]), Distance(line, [1])]
    assert LogSumExp(parts, 1e-3).value([1e6]) == pytest.approx(1e6, rel=1e-15)
    assert PNorm(parts, 1000).value([-1e-3]) == pytest.approx(1.001, rel=1e-15)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda d, B: Maximum([]), "parts: must list"),
        (lambda d, B: Maximum(d), "parts: must list"),
        (lambda d, B: LogSumExp([d, 3]), "parts, row 1"),
        (lambda d, B: Maximum([d, Distance(hb.Euclidean(1), [0])]), "row 1: is on Euclidean"),
        (lambda d, B: LogSumExp([d], 0), "tau"),
        (lambda d, B: PNorm([d, B]), "row 1: is not known to be at least 0"),
        (lambda d, B: Power(d - 1, 2), "Hinge"),
        (lambda d, B: Power(d, 0.5), "power"),
        (lambda d, B: Farthest(hb.Euclidean(1), [[0], [1e-200]], power=2).value([0]), "underflows"),
        (lambda d, B: d - d, "cannot be subtracted"),
        (lambda d, B: Distance(d.space, [2, 0]), "^point"),
        (lambda d, B: Farthest(d.space, [[0, 0], [0.5, 0]], [1, -1]), "radii, row 1"),
        (lambda d, B: Chain(d, np.cos, lambda t: -np.sin(t)).value([0.1, 0]), "slope: is negative"),
    ],
)
def test_bad_input(build, message):
    B, d, _, _ = family(hb.PoincareBall(2))
    with pytest.raises(hb.InputError, match=message):
        build(d, B)


B1, B2 = Busemann(PLANE, o, e1), Busemann(PLANE, o, e2)


def test_c1_a_sum_of_busemann_functions():
    assert agrees(gap(B1 + B2, (B1 + B2).gradient(o), E(3 * e1)), "-2.23675976788729135612273704142")


def test_c2_a_sum_of_distances():
    def total(R):
        return Distance(PLANE, E(e1 * R)) + Distance(PLANE, E(e2 * R))

    assert agrees(gap(total(3), total(3).gradient(o), E(3 * e1)), "-2.23430841831021082281790896220")
    assert agrees(PLANE.busemann(o, e1 + e2, E(3 * e1)), "1.09324950177305011590599255304")
    threshold = mp.mpf("0.986666731879964758159856035720")
    below, above = (gap(total(R), -e1 - e2, E(e1 * R)) for R in (threshold - 1e-29, threshold + 1e-29))
    assert below > 0 > above


def test_c3_a_mean_beyond_the_horosphere():
    mean = hb.mean(PLANE, [E(12 * e1), E((24 * e2 - 18 * e1) / 5)])
    assert agrees(PLANE.busemann(o, -mean.objective.gradient(o), mean.point), "0.412552935790923566300660853597")


def test_c4_a_combination_of_unequal_norms():
    assert agrees(gap(Maximum([2 * B1, B2]), -(3 * e1 / 2 + e2 / 4), E(20 * e1)), "-3.51812660484608122604807512412")


def test_c5_a_combination_on_matrices():
    assert all(map(agrees, matrix_kink(200), ["-8.42468059425361445699575424636", "0.659718655497300271760363005738"]))


def test_c6_a_softmax_that_is_too_soft():
    f = LogSumExp([B1, B2], 4)
    assert not f.b_subdifferentiable
    assert agrees(gap(f, f.gradient(o), E(3 * e1)), "-0.295434736409413998565133703458")


def test_c7_only_a_combination_passes_at_a_kink():
    assert printed_on_a_kink(None).status == "inner_capped"
    for rate in (None, hb.Decaying(0.5)):
        failed = printed_on_a_kink(None, rate)
        assert not failed.converged
        assert not failed.triples
    M, f, p = hb.Hyperboloid(2), Farthest(PLANE, [E(e1), E(-e1)]), E(e1 / 10)
    single = Farthest(M, M.exp(M.origin, [[1, 0, 0], [-1, 0, 0]]))
    grid = M.exp(M.origin, [[a, b, 0] for a in np.linspace(-2, 2, 41) + 1e-9 for b in np.linspace(-2, 2, 11)])
    v, back = np.array([single.gradient(q) for q in grid]), M.log(grid, p.astype(float))
    assert (M.norm(grid, back - v) / np.maximum(1, M.norm(grid, back))).min() == pytest.approx(0.9, abs=1e-6)
    (triple,) = hb.hybrid_proximal_point(f, p, mu=1).triples
    assert close([triple.q, triple.v], [o, e1 / 10], 1e-39)


def test_c8_a_step_away_from_a_median():
    a, other, p = E(5 * (99 * e1 + 20 * e2) / 101), E(5 * (20 * e2 - 99 * e1) / 101), E((24 * e1 - 7 * e2) / 25)
    v = (Distance(PLANE, a) + Distance(PLANE, other)).gradient(o)
    assert agrees(PLANE.norm(o, PLANE.log(o, p) * 56 / 505 - v) / PLANE.norm(o, v), "0.96")
    after = hb.sets.Horoball(PLANE, o, -v).project(p)
    assert agrees(PLANE.dist(after, a) - PLANE.dist(p, a), "0.0994193964648734785301410478772")


def test_c9_a_horosphere_is_not_convex():
    ends = [[0.5, 1, 1.5], [0.5, -1, 1.5]]
    assert close([B1.value(end) for end in ends], [0, 0], 1e-39)
    assert agrees(B1.value(PLANE.geodesic(*ends, Fraction(1, 2))), "-0.346573590279972654708616060729")
