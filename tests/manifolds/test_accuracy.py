"""Correct digits in float64, against textbook formulas on the exact inputs."""

import numpy as np
import pytest

import grids
import horoball as hb
from oracle import correct_digits, exact, length, number, oracle_for


def fewest_digits(M, cases):
    return min(digits.min() for digits in grids.hyperbolic_digits(M, list(grids.storable(M, cases))).values())


@pytest.mark.parametrize("M", grids.HYPERBOLIC_SPACES, ids=repr)
def test_hyperbolic_operations_keep_13_digits_on_the_grid(M):
    cases = list(grids.hyperbolic_cases(M))
    assert len(cases) > 500
    assert fewest_digits(M, cases) >= 13


@pytest.mark.parametrize(
    "M", [hb.Hyperboloid(3, 2), hb.Hyperboloid(40), hb.PoincareBall(5, 0.1), hb.Polar(3)], ids=repr
)
def test_hyperbolic_operations_keep_13_digits_between_the_grid_points(M):
    generator = np.random.default_rng(1)
    radii, separations = (
        30 * generator.random(8) ** 2,
        [*10 ** generator.uniform(-12, 0, 3), *generator.uniform(0, 6, 3)],
    )
    assert fewest_digits(M, grids.hyperbolic_cases(M, 1, radii, separations)) >= 13


@pytest.mark.parametrize(("M", "radius"), [(hb.Hyperboloid(3), 58), (hb.Polar(), 58)], ids=repr)
def test_the_digits_last_to_the_end_of_the_range(M, radius):
    assert fewest_digits(M, grids.hyperbolic_cases(M, radii=[45, radius], separations=[1e-4, 1])) >= 13


def test_far_points_on_one_ray():
    M, x = hb.Hyperboloid(2), np.array([3.0, 4.0, 5.0]) * 2.0**82
    for y in (x * 1.25, x * (1 + 2.0**-30), x * 0.375):
        expected = oracle_for(M).dist(x, y)
        assert correct_digits(abs(M.dist(x, y) - expected), expected) >= 13


@pytest.mark.parametrize("condition", grids.CONDITIONS)
@pytest.mark.parametrize("M", grids.MATRIX_SPACES, ids=repr)
def test_matrices_lose_only_what_the_condition_number_costs(M, condition):
    for digits in grids.matrix_runs(M, condition):
        assert min(digits.values()) >= 15.5 - np.log10(condition), digits
        assert digits["dist"] >= 14


@pytest.mark.parametrize("M", [hb.SPD(2), hb.SPD(5), hb.HPD(2)], ids=repr)
def test_matrix_distances_keep_14_digits_in_a_mixed_batch_without_mpmath(M, monkeypatch):
    generator, conditions = np.random.default_rng(0), np.repeat([2, 30, 300, 1e4, 1e8, 1e14], 3)
    X, Y = (np.array([grids.conditioned_matrix(generator, M, c) for c in conditions]) for _ in range(2))
    units = 2.0 ** generator.integers(-40, 40, M.point_shape[0])
    Y[::3] = (X[::3] + Y[::3] / conditions[::3, None, None] * 1e-3) * (1 + 2.0**-40)
    X, Y = X * np.outer(units, units), Y * np.outer(units, units)
    monkeypatch.setattr("horoball.manifolds.batches.settle", None)
    for first in (X, X[-1]):
        for x, y, found in zip(np.broadcast_to(first, X.shape), Y, M.dist(first, Y), strict=True):
            expected = oracle_for(M).dist(x, y)
            assert correct_digits(abs(number(found) - expected), expected) >= 14


@pytest.mark.parametrize("M", [hb.Hyperboloid(2, 7), hb.PoincareBall(16, 0.3), hb.Polar()], ids=repr)
def test_pairwise_distances_keep_13_digits(M):
    X, Y, *_ = map(np.array, zip(*list(grids.hyperbolic_cases(M))[::17], strict=True))
    for x, row in zip(X, M.pairwise(X, Y), strict=True):
        for y, found in zip(Y, row, strict=True):
            expected = oracle_for(M).dist(x, y)
            assert found == 0 if (x == y).all() else correct_digits(abs(number(found) - expected), expected) >= 13


@pytest.mark.parametrize(
    ("M", "x", "y"),
    [
        (hb.Hyperboloid(2), [0, 0, 1], [3e-200, 4e-200, 1]),
        (hb.Hyperboloid(2), [1e-160, 0, 1], [3e-160, 4e-160, 1]),
        (hb.PoincareBall(2), [0, 0], [3e-200, 4e-200]),
        (hb.Polar(), [0, 0], [5e-200, 1]),
        (hb.Euclidean(2), [0, 0], [3e-200, 4e-200]),
        (hb.Euclidean(2), [0, 0], [3e200, 4e200]),
        (hb.SPD(2), [[1, 0], [0, 1]], [[1, 1e-200], [1e-200, 1]]),
        (hb.SPD(2), [[2e-200, 1e-200], [1e-200, 2e-200]], [[1e200, 0], [0, 3e200]]),
        (hb.SPD(2), [[2, 1], [1, 2]], [[1e-40, 1e-21], [1e-21, 1]]),
    ],
    ids=str,
)
def test_distances_whose_squares_leave_the_range(M, x, y):
    expected = oracle_for(M).dist(x, y)
    assert correct_digits(abs(number(M.dist(x, y)) - expected), expected) >= 13


def test_an_angle_just_short_of_a_full_turn():
    M, x, y = hb.Polar(), [20, 1e-9], [20, 2 * np.pi - 1e-9]
    assert correct_digits(length(exact(M.log(x, y)) - oracle_for(M).log(x, y)), M.dist(x, y)) >= 14


@pytest.mark.parametrize("direction", [[1], [1, 0], [1, 2], [3, 4]], ids=str)
@pytest.mark.parametrize("radius", [15, 20, 25, 30, 50])
def test_exactly_radial_steps_through_the_origin(direction, radius):
    M = hb.Hyperboloid(len(direction))
    space = np.array(direction) * np.round(np.sinh(radius) / 2.0**radius) * 2.0**radius
    x, truth = np.append(space, np.hypot(np.linalg.norm(space), 1)), oracle_for(M)
    for steps in (radius - 3, radius, 2 * radius - 4):
        expected = truth.exp(x, x * -steps)
        assert correct_digits(length(exact(M.exp(x, x * -steps)) - expected), length(expected)) >= 13
    expected = truth.exp(x, truth.log(x, x * 0.375) * radius)
    assert correct_digits(length(exact(M.geodesic(x, x * 0.375, radius)) - expected), length(expected)) >= 13
