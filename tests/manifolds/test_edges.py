"""Every operation keeps its digits out to the edge of its range, and every stated limit is within the range."""

from fractions import Fraction

import numpy as np
import pytest

import edge_cases
import edge_grid
import horoball as hb
from oracle import correct_digits, exact, length, mp, number, oracle_for, rounded

KAPPAS = (1e-30, "1e-30", 0.3, 1, 7, 1e30, 10**30)


def test_the_grid_covers_every_operation_and_every_space():
    methods = {name for name, value in vars(hb.Manifold).items() if callable(value) and not name.startswith("_")}
    assert methods | {"convert"} == set(edge_grid.OPERATIONS)
    exported = {value for value in vars(hb).values() if isinstance(value, type) and issubclass(value, hb.Manifold)}
    assert exported - {hb.Manifold} == set(map(type, edge_cases.SPACES))


def assert_13_digits(M, most_cases):
    digits = edge_grid.digits_by_operation(M, most_cases=most_cases)
    assert set(digits) >= set(edge_grid.OPERATIONS) - {"convert"}
    assert [(name, *trial) for name, trials in digits.items() for trial in trials if not trial[0] >= 13] == []


@pytest.mark.parametrize("M", edge_cases.SPACES, ids=repr)
def test_every_operation_keeps_13_digits(M):
    assert_13_digits(M, 32 if type(M) in edge_cases.EDGES else 8)


@pytest.mark.parametrize(
    "M", [hb.Hyperboloid(2, digits=14), hb.Polar(digits=14), hb.LorentzCone(3, digits=14)], ids=repr
)
def test_few_digits_are_kept_there_too(M):
    assert_13_digits(M, 12)


@pytest.mark.parametrize("digits", [None, 14])
def test_a_ray_that_misses_a_point_by_less_than_two_precisions_see(digits):
    M, generator = hb.Hyperboloid(2, digits=digits), np.random.default_rng(0)
    for _ in range(16):
        q = rounded(oracle_for(M).up(generator.standard_normal(3) * 1e23))
        x = q * [-0.75, -0.75, 0.75]
        expected = oracle_for(M).busemann(q, -2 * q, x)
        for found in (M.busemann(q, -2 * q, x), hb.objectives.Busemann(M, q, -2 * q).value(x)):
            assert correct_digits(abs(number(found) - expected), abs(expected)) >= 13


@pytest.mark.parametrize("digits", [None, 14])
def test_a_small_angle_counts_beside_a_huge_one(digits):
    M, x, y = hb.Polar(digits=digits), [3, 1e308], [3, 1]
    assert correct_digits(abs(number(M.dist(x, y)) - oracle_for(M).dist(x, y)), 1) >= 13


@pytest.mark.parametrize("condition", [1e4, 1e10, 1e13])
@pytest.mark.parametrize("M", [hb.LorentzCone(3), hb.LorentzCone(6)], ids=repr)
@pytest.mark.filterwarnings("ignore::horoball.PrecisionWarning")
def test_an_enclosing_ball_near_the_boundary_of_the_cone_holds_its_points(M, condition):
    generator = np.random.default_rng(0)
    for count in (2, 5):
        points = [edge_cases.cone_point(generator, M, condition) for _ in range(count)]
        ball = hb.enclosing_ball(M, points)
        reach = max(oracle_for(M).dist(ball.center, point) for point in points)
        assert ball.lower_bound <= reach
        assert abs(reach / ball.radius - 1) < 1e-13


@pytest.mark.parametrize("kappa", KAPPAS, ids=repr)
@pytest.mark.parametrize("model", edge_cases.EDGES)
def test_the_stated_radius_is_reached_at_every_kappa(model, kappa):
    M = hb.Polar(kappa) if model is hb.Polar else model(2, kappa)
    truth, edge = oracle_for(M), edge_cases.EDGES[model]
    for angle in np.linspace(0, 6, 12):
        X = np.array([mp.sinh(edge) * mp.cos(angle), mp.sinh(edge) * mp.sin(angle), mp.cosh(edge)]) / truth.k
        x = rounded(truth.down(X))
        assert abs(M.dist(M.origin, x) / truth.dist(M.origin, x) - 1) < 1e-13
        for end in (M.exp(M.origin, M.log(M.origin, x)), M.geodesic(M.geodesic(M.origin, x, -0.9), x, 1)):
            assert abs(truth.dist(M.origin, end) - truth.dist(M.origin, x)) * truth.k < 1


@pytest.mark.parametrize(
    ("call", "last", "beyond"),
    [
        (lambda kappa: hb.Polar(kappa), 1e30, np.nextafter(1e30, np.inf)),
        (lambda kappa: hb.Polar(kappa), 1e-30, np.nextafter(1e-30, 0)),
        (lambda r: hb.Polar().check_point([r, 0]), 150, 150.001),
        (lambda r: hb.Hyperboloid(1).check_point([np.sinh(r), np.cosh(r)]), 60, 60.4),
        (lambda time: hb.Hyperboloid(1).check_point([0, time]), 1.0001, 1.000101),
        (lambda time: hb.Hyperboloid(1).check_point([0, time]), 0.9999, 0.999899),
        (lambda time: hb.Hyperboloid(1, digits=20).check_point([0, time]), "1.0001", "1.000101"),
        (lambda time: hb.Hyperboloid(1, digits=20).check_point([0, time]), "0.9999", "0.999899"),
        (lambda skew: hb.SPD(2).check_point([[1, skew], [0, 1]]), 1e-5, 1.01e-5),
        (lambda skew: hb.SPD(2, digits=20).check_point([[1, skew], [0, 1]]), "1e-5", 1.01e-5),
        (lambda gap: hb.SPD(2).dist([[1, 1 - gap], [1 - gap, 1]], np.eye(2)), 2.0**-52, 0),
        (lambda gap: hb.LorentzCone(3).dist([1, 1 - gap, 0], [1, 0, 0]), 2.0**-52, 0),
        (lambda digits: hb.Euclidean(1, digits=digits).dist([0], [1]), 10_000, 10_001),
        (lambda text: hb.Euclidean(1, digits=5).dist([0], [text]), "1e100000", "1e100001"),
        (lambda text: hb.Euclidean(1, digits=5).dist([0], [text]), "1e-100000", "1e-100001"),
        (lambda n: hb.PoincareBall(n).dist(np.zeros(n), np.full(n, 1e-3)), 100_000, 100_001),
        (lambda n: hb.Hyperboloid(n).origin, 100_000, 100_001),
        (lambda n: hb.LorentzCone(n).dist(np.eye(1, n), 2 * np.eye(1, n)), 100_000, 100_001),
        (hb.Euclidean, 100_000, 100_001),
        (hb.SPD, 2_000, 2_001),
        (hb.HPD, 2_000, 2_001),
    ],
)
def test_a_limit_admits_its_own_value(call, last, beyond):
    call(last)
    with pytest.raises(hb.InputError):
        call(beyond)


def test_the_stated_ranges_with_digits():
    with mp.workdps(30):
        far = [mp.sinh(10_000), mp.cosh(10_000)]
    assert abs(hb.Hyperboloid(1, digits=20).dist(far, [0, 1]) - 10_000) < 1e-15
    assert abs(hb.Polar(digits=20).busemann([0, 0], [1, 0], [10_000, 0]) + 10_000) < 1e-15
    near_one = 1 - Fraction(2, 10**4000)
    logs = exact([mp.log(2), mp.log(2) - 4000 * mp.log(10)])
    assert abs(hb.SPD(2, digits=20).dist(np.eye(2), [[1, near_one], [near_one, 1]]) / length(logs) - 1) < 1e-19
    assert abs(hb.LorentzCone(2, digits=20).dist([1, 0], [1, near_one]) / length(logs) - 1) < 1e-19
