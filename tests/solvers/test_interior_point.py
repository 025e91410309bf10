"""Newton's method, barriers and their constants, and path following."""

import itertools

import numpy as np
import pytest

import horoball as hb
from horoball.objectives import BallBarrier, DistanceBarrier, DistancePower, Linear, LogBarrier
from oracle import exact, mp, oracle_for, residual
from spaces import close, cloud, every_kind, every_space, tangent

H = hb.Hyperboloid(2)


def test_constants_are_carried_through_sums_and_scalings():
    M = hb.PoincareBall(2, 4)
    half_square, ball = DistancePower(M, [[0, 0]]), BallBarrier(M, [0.1, 0], 4)
    constants = [
        (half_square, 1, None),
        (DistancePower(M, [[0, 0]] * 3, [1, 3, 0]), 2, None),
        (4 * half_square, 0.5, None),
        (np.float64(0.25) * half_square + half_square, 2, None),
        (ball, 3, 1),
        (9 * ball, 1, 9),
        (sum([ball * 9, ball * 36]), 1, 45),
        (ball + half_square, 3, None),
        (LogBarrier(half_square, 9, lowest=1), 3, 1),
        (LogBarrier(Linear(hb.Euclidean(1), [2]), 1), 1, 1),
        (DistancePower(M, [[0, 0]], power=3) + half_square, None, None),
        (DistancePower(hb.SPD(2), [np.eye(2)]), 0.5, None),
    ]
    for objective, sigma, nu in constants:
        assert (objective.self_concordance, objective.barrier_parameter) == (sigma, nu)


@every_space
def test_one_newton_step_on_half_a_squared_distance_lands_on_its_point(M):
    x, p = cloud(M, 2)
    objective = DistancePower(M, [p])
    solution = hb.minimize(objective, x, "newton")
    assert solution.converged
    assert M.dist(solution.history[1].point, p) < (1e-13 if M.digits is None else 1e-30)
    assert close(hb.newton_decrement(objective, x), M.dist(x, p), 1e-13 if M.digits is None else 1e-30)


@every_space
@pytest.mark.parametrize("method", ["newton", "damped-newton"])
def test_newton_finds_the_mean(M, method):
    start, *points = cloud(M, 4, spread=0.6)
    solution = hb.minimize(DistancePower(M, points), start, method)
    assert solution.converged
    assert residual(M, solution.point, points) < (1e-12 if M.digits is None else 1e-30)
    for before, after in itertools.pairwise(solution.history):
        damping = 1 + solution.objective.self_concordance * before.decrement * (method == "damped-newton")
        assert close(after.rate * damping, 1, 1e-14)


def test_a_full_step_can_leave_the_domain_and_a_damped_one_cannot():
    line = hb.Euclidean(1)
    objective = Linear(line, [10]) + LogBarrier(Linear(line, [-1]), 0)
    with pytest.warns(hb.ConvergenceWarning, match="diverged"):
        assert hb.minimize(objective, [3], "newton").point == [3]
    assert hb.minimize(objective, [3], "damped-newton").point == pytest.approx([0.1])


@every_space
def test_dikin_ellipsoids_lie_in_the_domain(M):
    p, q = cloud(M, 2)
    barrier = BallBarrier(M, p, M.dist(p, q) * 1.01)
    ellipsoid = hb.DikinEllipsoid(barrier, q)
    for components in np.random.default_rng(0).standard_normal((4, M.dim)):
        edge = ellipsoid.boundary(tangent(M, q, components))
        v = M.log(q, edge)
        assert close(M.inner(q, v, barrier.hessian(q, v)) * barrier.self_concordance**2, 1, 1e-9)
        assert M.dist(p, edge) < M.dist(p, q) * 1.01
        assert ellipsoid.contains(M.geodesic(q, edge, [0.99, 1.01])).tolist() == [True, False]


@every_space
def test_the_analytic_centre_of_two_equal_balls_is_their_midpoint(M):
    p, q = cloud(M, 2)
    radius = M.dist(p, q) * 1.25
    centre = hb.analytic_center(BallBarrier(M, p, radius) + BallBarrier(M, q, radius), p)
    assert centre.converged
    assert M.dist(centre.point, M.geodesic(p, q, 0.5)) < (1e-11 if M.digits is None else 1e-30)


def weighted_pair(M):
    """Minimise y_1 + 3 y_2 with d(x, p_i)^2 / 2 <= y_i: the mean with the weights 1 and 3."""
    points = cloud(M, 2, spread=0.5)
    return DistanceBarrier(M, points, np.eye(2), [0, 0], (-1, 4)), points


@every_kind
@pytest.mark.parametrize("method", ["long-step", "short-step"])
def test_path_following_bounds_its_gap_at_every_step(make, method):
    M = make()
    barrier, (p, q) = weighted_pair(M)
    solution, optimum = hb.follow_path(barrier, [1, 3], method=method), oracle_for(M).dist(p, q) ** 2 * 3 / 8
    assert solution.converged
    assert solution.residual <= 1e-9 * max(1, optimum)
    assert all(0 < step.value - optimum <= step.residual for step in solution.history)
    assert M.dist(barrier.space.unpack(solution.point)[0], M.geodesic(p, q, 0.75)) < 1e-4


@pytest.mark.parametrize(("method", "digits"), [("long-step", 40), ("short-step", 18)])
def test_path_following_at_many_digits(method, digits):
    M = hb.Polar(digits=digits)
    barrier = DistanceBarrier(M, [[1, 0], [1, 1]], [[1], [4]], [0, 0], (0, 1))
    solution = hb.follow_path(barrier, [1], method=method)
    assert abs(solution.value - oracle_for(M).dist([1, 0], [1, 1]) ** 2 / 18) < exact(f"1e-{digits}")


def test_a_bound_on_y_can_be_the_active_constraint():
    barrier = DistanceBarrier(H, cloud(H, 3), [[1]] * 3, [0] * 3, (0, 7))
    assert hb.follow_path(barrier, [-2]).value == pytest.approx(-14, abs=1e-7)


def test_a_users_own_barrier():
    plane = hb.Euclidean(2)
    disc = hb.Objective(
        plane,
        lambda y: -np.log(1 - y @ y),
        lambda y: 2 * y / (1 - y @ y),
        lambda y, v: 2 * v / (1 - y @ y) + 4 * y * (y @ v) / (1 - y @ y) ** 2,
        self_concordance=1,
        barrier_parameter=1,
    )
    half_plane = LogBarrier(Linear(plane, [0, -1]), 0.6)
    for method in ("long-step", "short-step"):
        assert close(hb.follow_path(disc + half_plane, [1, 2], [0, 0], method).point, [-0.8, -0.6], 1e-8)


def test_a_gap_below_rounding_stalls():
    with pytest.warns(hb.ConvergenceWarning, match="stalled"):
        solution = hb.follow_path(weighted_pair(H)[0], [1, 3], tol=1e-25)
    assert solution.residual < 1e-10


def test_the_weak_constant_does_not_control_the_hessian():
    """Far out, a short sideways step changes the Hessian by more than sqrt(4/27) allows, and less than 1/2 does."""
    M, x = hb.Polar(digits=30), [20, 0]
    objective, step = DistancePower(M, [[0, 0]]), np.array([0, 0.01 / np.sqrt(20)])
    y, u = M.exp(x, step), np.array([1, -1 / np.sqrt(20)])
    moved = M.transport(x, y, u)
    ratio = M.inner(y, moved, objective.hessian(y, moved)) / M.inner(x, u, objective.hessian(x, u))
    assert (1 - 0.01 * mp.sqrt(4 / 27)) ** -2 < ratio < (1 - 0.01 / 2) ** -2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hb.follow_path(DistanceBarrier(H, cloud(H, 2), [[1], [1]], [0, 0], (0, 1e-3)), [1]), "infeasible"),
        (lambda: DistanceBarrier(H, cloud(H, 2), [[1], [1]], [0, -9], (0, 1)), "b, row 1: .*nowhere positive"),
        (lambda: DistanceBarrier(H, cloud(H, 2), [[1], [-1]], [0, 0], (None, 1)), "A, row 1: grows without limit"),
        (lambda: DistanceBarrier(H, cloud(H, 2), [[1], [np.nan]], [0, 0], (0, 1)), "A, row 1: .*NaN"),
        (lambda: DistanceBarrier(H, cloud(H, 2), [1, 1], [0, 0], (0, 1)), "one row for each"),
        (lambda: DistanceBarrier(H, cloud(H, 2), [[1], [1]], [0, 0], (1, 1)), "bounds, row 0"),
        (lambda: hb.follow_path(weighted_pair(H)[0], [0, 0]), "c: is zero"),
        (lambda: hb.follow_path(weighted_pair(H)[0], [1]), "c: has shape"),
        (lambda: hb.follow_path(weighted_pair(H)[0], [1, 1], [0, 0, 1, -2, 0]), "start: is outside"),
        (lambda: hb.follow_path(weighted_pair(H)[0], [1, 1], method="medium"), "long-step or short-step"),
        (lambda: hb.follow_path(BallBarrier(H, H.origin, 1), [1]), "Euclidean"),
        (lambda: hb.analytic_center(BallBarrier(H, H.origin, 1)), "start: is needed"),
        (lambda: BallBarrier(H, [0, 0, 2], 1), "center: is not on"),
        (lambda: BallBarrier(H, H.origin, 0.1).gradient([0.75, 0, 1.25]), "x: is outside"),
        (lambda: hb.minimize(DistancePower(H, cloud(H, 2), power=3), H.origin, "damped-newton"), "self_concordance"),
        (lambda: hb.minimize(Linear(hb.Euclidean(1), [1]), [0], "newton"), "not positive definite"),
        (lambda: -1 * BallBarrier(H, H.origin, 1), "must be positive"),
        (lambda: BallBarrier(H, H.origin, 1) + Linear(hb.Euclidean(1), [1]), "cannot be added"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(hb.InputError, match=message):
        call()


@pytest.mark.parametrize(("digits", "start"), [(None, 1 - 1e-15), (20, "0." + "9" * 35), (20, 0.5)])
def test_the_analytic_centre_from_the_boundary_and_at_the_origin(digits, start):
    centre = hb.analytic_center(BallBarrier(hb.Euclidean(1, digits=digits), [0], 1), [start], max_iterations=500)
    assert centre.converged
    assert abs(centre.point[0]) < 10.0 ** -(digits or 15)


@pytest.mark.parametrize(("digits", "method"), [(None, "long-step"), (None, "short-step"), (30, "long-step")])
def test_an_optimum_that_is_not_unique(digits, method):
    barrier = DistanceBarrier(hb.PoincareBall(2, digits=digits), [[0.5, 0], [-0.5, 0]], [[1, 1]] * 2, [0, 0], (0, 10))
    assert close(hb.follow_path(barrier, [1, 1], method=method).value, mp.log(3) ** 2 / 2, 10.0 ** -(digits or 9))


def test_the_boundary_of_an_ellipsoid_depends_on_the_direction_alone():
    ellipsoid = hb.DikinEllipsoid(BallBarrier(hb.PoincareBall(2), [0, 0], 2), [0.5, 0.3])
    assert all(close(ellipsoid.boundary([size, 0]), ellipsoid.boundary([1, 0]), 1e-15) for size in (1e-200, 1e200))
