"""Means and medians, judged by a residual that is computed apart from the solver."""

from fractions import Fraction

import numpy as np
import pytest

import grids
import horoball as hb
from oracle import exact, mp, oracle_for, residual
from spaces import close, cloud, every_kind, every_space

both = pytest.mark.parametrize(("solve", "power"), [(hb.mean, 2), (hb.median, 1)], ids=["mean", "median"])


def goal(M):
    return 1e-13 if M.digits is None else 10.0**-M.digits


@every_space
@both
def test_weighted_clouds(M, solve, power):
    points, weights = cloud(M, 7, spread=1.5), [1, 2, 0, 1.5, 1, 1, 0.25]
    solution = solve(M, points, weights)
    assert solution.converged
    assert solution.iterations <= 15
    assert residual(M, solution.point, points, weights, power) < goal(M)
    value = sum(w * oracle_for(M).dist(solution.point, p) ** power for w, p in zip(weights, points, strict=True))
    assert close(solution.value, value / sum(weights) / power, goal(M))


@every_space
@both
def test_one_point_repeated_points_and_two_points(M, solve, power):
    x, y = cloud(M, 2)
    for points in ([x], [x, x, x]):
        solution = solve(M, points)
        assert (solution.converged, solution.iterations, solution.value) == (True, 0, 0)
        assert close(solution.point, x, goal(M))
    solution = solve(M, [x, y])
    assert solution.converged
    assert residual(M, solution.point, [x, y], power=power) < goal(M)


@every_space
def test_a_median_at_a_data_point_is_that_point(M):
    x, y, z = cloud(M, 3)
    on_a_geodesic = M.geodesic(x, y, [0, 0.1, 0.3, 0.9, 3])
    for points, weights, index in (
        ([y, x, z, x, x], None, 1),
        ([x, y, z], [1, 1, 2.5], 2),
        (on_a_geodesic, None, 2),
    ):
        solution = hb.median(M, points, weights)
        assert (solution.converged, solution.residual) == (True, 0)
        assert close(solution.point, points[index], 1e-16 if M.digits is None else goal(M))


@pytest.mark.parametrize("digits", [None, 30])
@pytest.mark.parametrize("excess", [1e-2, 1e-5, 1e-9, 1e-13, -1e-9])
def test_a_median_a_hair_away_from_a_data_point(excess, digits):
    """The Fermat point leaves the vertex as soon as the angle there is below 120 degrees."""
    M, angle = hb.Polar(digits=digits), 2 * np.pi / 3 - excess
    points = [[1, 0], [0, 0], [2, angle]]
    solution = hb.median(M, points)
    assert solution.converged
    assert residual(M, solution.point, points, power=1) < goal(M)
    assert (solution.point[0] > 0) == (excess > 0)


@every_kind
@both
def test_many_small_random_problems(make, solve, power):
    M, generator = make(), np.random.default_rng(0)
    for seed in range(25):
        points = cloud(M, generator.integers(2, 7), seed, spread=10 ** generator.uniform(-3, 0.4))
        weights = generator.random(len(points)) ** 2
        solution = solve(M, points, weights)
        assert solution.converged
        assert residual(M, solution.point, points, weights, power) < 1e-10


@both
@pytest.mark.parametrize("digits", [None, 30])
def test_data_all_around_at_radius_37(solve, power, digits):
    polar = np.column_stack([np.full(9, 37.0), np.random.default_rng(0).uniform(0, 2 * np.pi, 9)])
    hyperboloid = hb.convert(polar, hb.Polar(), hb.Hyperboloid(2))
    for M, points in ((hb.Polar(digits=digits), polar), (hb.Hyperboloid(2, digits=digits), hyperboloid)):
        solution = solve(M, points)
        assert solution.converged
        assert residual(M, solution.point, points, power=power) < 10 * goal(M)


@both
def test_a_cluster_at_radius_37_gets_the_nearest_float_and_a_warning(solve, power):
    points = [[37 + 0.3 * i, 1 + k * 2.0**-52] for i, k in enumerate((0, 3, 1, 7, 4, 2))]
    precise = solve(hb.Polar(digits=30), points)
    assert residual(hb.Polar(digits=30), precise.point, points, power=power) < 1e-30
    with pytest.warns(hb.PrecisionWarning, match="digits"):
        solution = solve(hb.Polar(), points)
    assert solution.converged
    assert solution.point.tolist() == precise.point.astype(float).tolist()
    assert solution.residual == pytest.approx(float(residual(hb.Polar(), solution.point, points, power=power)))


@both
@pytest.mark.parametrize(
    ("M", "points"),
    [
        (hb.Polar(digits=25), [[400, 0], [401, "1e-172"], [399, "-3e-173"], [400, "2e-173"]]),
        (hb.PoincareBall(2, digits=25), [["0." + "9" * 30, 0], [0, "0." + "9" * 40], ["-0.5", "-0.1"]]),
        (
            hb.SPD(2, digits=25),
            [[[1, 1], [1, "1." + "0" * 25 + "1"]], [[1, 0], [0, "1e-400"]], [[2, 1], [1, 2]]],
        ),
    ],
    ids=["polar", "ball", "spd"],
)
def test_where_float64_cannot_even_start(M, points, solve, power):
    solution = solve(M, points)
    assert solution.converged
    with mp.workdps(1200):
        assert residual(M, solution.point, points, power=power) < 1e-25


def test_a_median_in_a_nearly_level_valley_has_its_digits():
    points = [[30, 0], [30, "1e-13"], [30, "3.1"], [31, "3.10000000000007"]]
    coarse, fine = (hb.median(hb.Polar(digits=digits), points) for digits in (20, 60))
    assert oracle_for(hb.Polar()).dist(coarse.point, fine.point) < 1e-20


@both
@pytest.mark.parametrize("scale", [1e-200, 1e-27, 1e150])
def test_scale_does_not_matter(solve, power, scale):
    for M in (hb.SPD(3), hb.Euclidean(3)):
        points = cloud(M, 6)
        assert close(solve(M, points * scale).point / scale, solve(M, points).point, 1e-12)


@both
@pytest.mark.parametrize("condition", [1e6, 1e10])
def test_ill_conditioned_matrices(solve, power, condition):
    M, generator = hb.SPD(4), np.random.default_rng(0)
    points = [grids.conditioned_matrix(generator, M, condition) for _ in range(5)]
    solution = solve(M, points)
    assert solution.converged
    assert residual(M, solution.point, points, power=power) < 1e-16 * condition


def test_polar_answers_follow_the_angles_of_the_data():
    assert hb.mean(hb.Polar(), [[3, 0.1], [3, 6]]).point[1] == pytest.approx(np.pi + 3.05)
    assert hb.mean(hb.Polar(), [[3, 3.1], [3, -3]]).point[1] == pytest.approx(0.05 - np.pi)


def test_many_digits_are_refined_from_float64_in_few_steps():
    M = hb.Hyperboloid(2, digits=200)
    points = cloud(hb.Hyperboloid(2), 4)
    solution = hb.mean(M, points)
    assert solution.history[0].residual < 1e-14
    assert solution.iterations <= 15
    assert residual(M, solution.point, points) < exact("1e-200")


def test_a_solution_keeps_its_own_copy_of_the_inputs():
    points = np.array([[1.0], [3.0]])
    solution = hb.mean(hb.Euclidean(1), points)
    points[:] = 0
    assert solution.objective.value(solution.point) == solution.value == 0.5


@pytest.mark.parametrize("digits", [None, 15, 25])
def test_a_valley_whose_slope_is_lost_in_rounding(digits):
    e, turn = Fraction(1, 2**100), np.array([[3, 4], [-4, 3]], dtype=object) if digits else np.eye(2, dtype=object)
    points = np.array([[0, 0], [0, e], [1, 0], [1, 2 * e]]) @ turn
    expected = np.array([Fraction(1, 3), 2 * e / 3]) @ turn
    assert close(hb.median(hb.Euclidean(2, digits=digits), points).point, expected, 10.0 ** -(digits or 15))


def test_a_tiny_weight_breaks_a_tie():
    assert hb.median(hb.Euclidean(1, digits=20), [[0], [1], [10]], [1, "1e-200", 1]).point == [1]


@pytest.mark.parametrize("condition", [1e12, 1e15])
def test_a_well_conditioned_mean_of_matrices_that_float64_cannot_factor_well(condition):
    turns = [np.array([[np.cos(a), -np.sin(a)], [np.sin(a), np.cos(a)]]) for a in (0.3, 1.1)]
    points = [(matrix + matrix.T) / 2 for turn in turns for matrix in [turn @ np.diag([1, condition]) @ turn.T]]
    assert residual(hb.SPD(2), hb.mean(hb.SPD(2), points).point, points) < 1e-13


@both
def test_data_whose_squares_overflow(solve, power):
    M, points = hb.Euclidean(2), np.array([[0, 0], [1, 0], [0, 1]])
    assert close(solve(M, points * 1e200).point / 1e200, solve(M, points).point, 1e-14)
