"""Gradients and Hessians against differences, which share no formula with them."""

import numpy as np
import pytest

import horoball as hb
from horoball.arithmetic import FLOAT64, arithmetic_for
from oracle import exact, mp, number, oracle_for
from spaces import close, cloud, every_kind, every_space, tangent

H = mp.mpf(10) ** -30


def differences(M, f, x, v):
    """The first and second derivative of f along the textbook geodesic."""
    ahead, here, behind = (f(oracle_for(M).exp(x, exact(v) * t)) for t in (H, 0, -H))
    return (ahead - behind) / (2 * H), (ahead - 2 * here + behind) / H**2


def assert_derivatives(M, objective, f, x):
    u, v = (tangent(M, x, c) for c in np.random.default_rng(0).standard_normal((2, M.dim)))
    tolerance = 1e-11 if M.digits is None else 1e-27
    slope, _ = differences(M, f, x, v)
    mixed = (differences(M, f, x, exact(u) + exact(v))[1] - differences(M, f, x, exact(u) - exact(v))[1]) / 4
    assert close(objective.value(x), f(x), tolerance)
    assert close(M.inner(x, objective.gradient(x), v), slope, tolerance)
    assert close(M.inner(x, objective.hessian(x, u), v), mixed, tolerance)


def third_difference(M, f, x, v, u, w):
    """Difference the Hessian at (u, w) along v, with u and w transported by the textbook."""
    truth = oracle_for(M)

    def hessian_at(t):
        y = truth.exp(x, exact(v) * t)
        moved_u, moved_w = (truth.transport(x, y, vector) for vector in (u, w))
        return (differences(M, f, y, moved_u + moved_w)[1] - differences(M, f, y, moved_u - moved_w)[1]) / 4

    return (hessian_at(H) - hessian_at(-H)) / (2 * H)


def assert_third(M, objective, f, x):
    v, u, w = (tangent(M, x, c) for c in np.random.default_rng(1).standard_normal((3, M.dim)))
    assert close(objective.third(x, v, u, w), third_difference(M, f, x, v, u, w), 1e-11 if M.digits is None else 1e-27)


@every_space
@pytest.mark.parametrize("power", [1, 1.5, 2, 3])
def test_powers_of_distances(M, power):
    x, *points = cloud(M, 3)

    def f(y):
        return sum(w * oracle_for(M).dist(y, p) ** power for w, p in zip((1, 3), points, strict=True)) / 4 / power

    objective = hb.objectives.DistancePower(M, points, [1, 3], power=power)
    assert_derivatives(M, objective, f, x)
    assert_third(M, objective, f, x)


@every_space
def test_sums_and_barriers(M):
    x, p, q = cloud(M, 3)
    inner = hb.objectives.DistancePower(M, [p]) * 3 + hb.objectives.DistancePower(M, [q], power=3)
    objective = hb.objectives.LogBarrier(inner, 40) + hb.objectives.BallBarrier(M, q, 5) / 4

    def f(y):
        to_p, to_q = (oracle_for(M).dist(y, point) for point in (p, q))
        return -mp.log(40 - 3 * to_p**2 / 2 - to_q**3 / 3) - mp.log(25 - to_q**2) / 4

    assert_derivatives(M, objective, f, x)
    assert_third(M, objective, f, x)


@every_space
def test_the_barrier_of_distance_constraints(M):
    x, *points = cloud(M, 3)
    A, b, y = [[1, 2], [-1, 0.5]], [3, 9], [0.5, 1.5]
    barrier = hb.objectives.DistanceBarrier(M, points, A, b, (0, [2, 3]))

    def f(z):
        z = exact(z)
        here = next(oracle_for(barrier.space).split(z))
        slacks = exact(A) @ z[-2:] + b - np.array([oracle_for(M).dist(here, p) ** 2 / 2 for p in points])
        return -sum(map(mp.log, [*slacks, *z[-2:], *([2, 3] - z[-2:])]))

    assert_derivatives(barrier.space, barrier, f, barrier.space.pack(x, y))
    assert_third(barrier.space, barrier, f, barrier.space.pack(x, y))


@pytest.mark.parametrize("digits", [None, 30])
@pytest.mark.parametrize(
    "spectrum", [(1, 1, 1), (2, 2, 5), (1, 1 + 2**-30, 1 + 2**-29), (0.125, 1, 8), (1e-9, 1, 1e9)], ids=str
)
def test_the_third_tensor_with_equal_and_distant_eigenvalues(spectrum, digits):
    M, p = hb.HPD(3, digits=digits), np.diag(spectrum).astype(float)
    assert_third(M, hb.objectives.DistancePower(M, [p]), lambda y: oracle_for(M).dist(p, y) ** 2 / 2, M.origin)


@pytest.mark.parametrize("digits", [None, 30])
@pytest.mark.parametrize(("space", "rates"), [(hb.SPD, [3, -1, 0, -2]), (hb.HPD, [1, -2, 1])], ids=["SPD", "HPD"])
def test_busemann_functions_of_matrices(space, rates, digits):
    M, v = space(len(rates), digits=digits), np.diag(rates)
    objective, (x,) = hb.objectives.Busemann(M, M.origin, v), cloud(M, 1)
    for check in (assert_derivatives, assert_third):
        check(M, objective, lambda y: oracle_for(M).busemann(M.origin, v, y), x)


def test_a_known_value_of_the_third_tensor_on_matrices():
    U, V = [[1, 2, 0], [2, -1, 1], [0, 1, 3]], [[0, 1, 1], [1, 2, 0], [1, 0, -1]]
    objective = hb.objectives.DistancePower(hb.SPD(3), [np.diag(np.exp([0, -1, -3]))])
    assert objective.third(np.eye(3), V, U) == pytest.approx(3.25416524218, abs=1e-10)


@pytest.mark.parametrize("distance", [1e-200, 1e-9, 1e-4, 0.9, 1.1, 1.9, 2.1, 30])
def test_the_third_tensor_keeps_its_digits_at_every_distance(distance):
    fine, coarse = (hb.objectives.DistancePower(hb.Polar(digits=digits), [[distance, 1]]) for digits in (40, None))
    arguments = [0, 0], [0.3, 0.7], [0.6, -0.2], [0.5, 0.9]
    assert abs(coarse.third(*arguments) / fine.third(*arguments) - 1) < 1e-13


@every_space
def test_riemannian_derivatives_from_partial_ones(M):
    x, a = cloud(M, 2)

    def f(y, a=a):
        return (np.conjugate(a) * y).sum().real ** 3

    def linear(y):
        return (np.conjugate(a) * y).sum().real

    objective = hb.Objective(
        M, f, lambda y: a * (3 * linear(y) ** 2), lambda y, v: a * (6 * linear(y) * linear(v)), ambient=True
    )
    assert_derivatives(M, objective, lambda y: f(exact(y), exact(a)), x)


@every_space
@pytest.mark.parametrize(("power", "factor"), [(2, 1), (3, 0), (2.5, 0)])
def test_derivatives_are_regular_at_a_data_point(M, power, factor):
    x, y = cloud(M, 2)
    objective, v = hb.objectives.DistancePower(M, [x], power=power), M.log(x, y)
    assert objective.value(x) == 0
    assert not objective.gradient(x).any()
    assert close(objective.hessian(x, v), v * factor, 1e-13)
    assert objective.third(x, v, v) == 0


@pytest.mark.parametrize("t", [0, 1e-300, 1e-9, 1e-4, 0.1, 0.999999, 1, 1.000001, 3, 40, 1e4])
def test_the_removable_singularity_on_both_sides_of_its_switch(t):
    wide = mp.clone()
    wide.dps = 1000
    expected = (wide.mpf(t) * wide.coth(t) - 1) / wide.mpf(t) ** 2 if t else mp.mpf(1) / 3
    for arithmetic in (FLOAT64, arithmetic_for(40)):
        with np.errstate(all="ignore"):
            found = arithmetic.kernels("regular").coth_excess(arithmetic.number(t))
        assert abs(number(found + 0) / expected - 1) < 6 * arithmetic.eps


@every_kind
def test_the_checker_accepts_right_derivatives_and_catches_slightly_wrong_ones(make):
    M = make()
    x, *points = cloud(M, 4)
    right = hb.objectives.DistancePower(M, points)
    assert hb.check_derivatives(right, x)
    assert hb.check_derivatives(right, hb.mean(M, points).point)
    wrong_gradient = hb.check_derivatives(hb.Objective(M, right.value, lambda y: right.gradient(y) * 1.001), x)
    wrong_hessian = hb.check_derivatives(
        hb.Objective(M, right.value, right.gradient, lambda y, v: right.hessian(y, v) * 1.001), x
    )
    assert not wrong_gradient
    assert wrong_gradient.hessian_error is None
    assert not wrong_hessian
    assert wrong_hessian.gradient_error < 1e-8 < 1e-4 < wrong_hessian.hessian_error


def test_the_checker_far_out_at_a_minimiser_and_in_the_dark():
    assert hb.check_derivatives(hb.objectives.DistancePower(hb.Polar(), [[15, 1], [16, 2]]), [15, 1.5])
    assert hb.check_derivatives(hb.objectives.DistancePower(hb.PoincareBall(2), [[0.5, 0.1]]), [0.5, 0.1])
    dark = hb.check_derivatives(hb.Objective(hb.Euclidean(2), lambda x: x @ x + 1e14, lambda x: 3 * x), [1, 2])
    assert not dark.conclusive
    assert not dark
