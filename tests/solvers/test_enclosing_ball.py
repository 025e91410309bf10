"""The minimum enclosing ball, against support enumeration and an optimality residual of its own."""

import itertools
import json

import numpy as np
import pytest

import horoball as hb
from oracle import exact, mp, oracle_for
from spaces import SPACES, close, cloud, every_kind, every_space

METHODS = ["core-set", "long-step", "short-step", "hirai"]


def radius_by_enumeration(M, points):
    """In hyperbolic space, solve (cosh k d_ij) y = 1 on each support. Where y > 0, cosh^2 k r >= 1 / sum y."""
    truth, best = oracle_for(M), mp.one
    lifted = [truth.up(point) for point in points]
    cosh = np.array([[-truth.kappa * truth.form(X, Y) for Y in lifted] for X in lifted])
    for size in range(2, M.dim + 2):
        for support in itertools.combinations(range(len(points)), size):
            y = mp.lu_solve(cosh[np.ix_(support, support)].tolist(), [1] * size)
            best = max(best, 1 / sum(y)) if min(y) > 0 else best
    return mp.acosh(mp.sqrt(best)) / truth.k


def residual(M, centre, points, support, weights):
    """How far the support is from lying on the smallest sphere about the centre, and from balancing there."""
    truth, weights = oracle_for(M), exact(weights)
    distances = [truth.dist(centre, point) for point in points]
    balance = sum(truth.log(centre, points[i]) * w for i, w in zip(support, weights / weights.sum(), strict=True))
    assert min(weights) > 0
    return max(truth.norm(centre, balance), max(distances) - min(distances[i] for i in support))


def assert_optimal(M, ball, points, tolerance):
    assert ball.converged
    assert residual(M, ball.center, points, ball.support, ball.support_weights) <= tolerance
    assert abs(max(oracle_for(M).dist(ball.center, point) for point in points) - ball.radius) <= tolerance
    assert 0 <= ball.radius - ball.lower_bound <= tolerance


def goal(M):
    return 1e-13 if M.digits is None else 10.0**-M.digits


@pytest.mark.parametrize("name", ["line", "hyperboloid", "ball", "polar"])
@pytest.mark.parametrize("digits", [None, 30])
def test_against_support_enumeration(name, digits):
    M = SPACES[name](digits=digits)
    for seed, spread in enumerate([1e-3, 0.5, 1, 2, 3]):
        points = cloud(SPACES[name](), 8, seed, spread)
        ball, radius = hb.enclosing_ball(M, points), radius_by_enumeration(M, points)
        assert ball.lower_bound <= radius
        assert close(ball.radius, radius, goal(M))


@every_space
def test_clouds_on_every_space(M):
    points = cloud(M, 25, spread=1.5)
    assert_optimal(M, hb.enclosing_ball(M, points), points, goal(M))


@every_kind
def test_many_random_problems(make):
    M, generator = make(), np.random.default_rng(0)
    for seed in range(15):
        points = cloud(M, generator.integers(2, 12), seed, spread=10 ** generator.uniform(-4, 0.4))
        assert_optimal(M, hb.enclosing_ball(M, points), points, 1e-11)


@every_space
@pytest.mark.parametrize("method", METHODS)
def test_one_point_and_repeats_of_it(M, method):
    (x,) = cloud(M, 1)
    for points in ([x], [x, x, x]):
        ball = hb.enclosing_ball(M, points, method)
        assert (ball.converged, ball.radius, ball.lower_bound, ball.support.tolist()) == (True, 0, 0, [0])
        assert close(ball.center, x, goal(M))


@every_space
def test_repeated_points_on_one_geodesic(M):
    x, y = cloud(M, 2)
    points = M.geodesic(x, y, [0.3, 1, 0.5, 0, 1, 0.9, 0])
    ball = hb.enclosing_ball(M, points, labels="abcdbfd")
    assert M.dist(ball.center, points[2]) < 10 * goal(M)
    assert close(ball.radius, M.dist(x, y) / 2, goal(M))
    assert set(ball.support_labels) == {"b", "d"}


@pytest.mark.parametrize("digits", [None, 30])
def test_points_all_on_one_circle(digits):
    M, points = hb.Polar(digits=digits), [[7, angle] for angle in np.random.default_rng(0).uniform(0, 6, 200)]
    ball = hb.enclosing_ball(M, points)
    assert_optimal(M, ball, points, 10 * goal(M))
    assert close(ball.radius, 7, goal(M))


@pytest.mark.parametrize("size", [1e-6, 1e-12, 1e-200])
def test_tiny_clouds_keep_their_relative_digits(size):
    M, shape = hb.PoincareBall(3), np.random.default_rng(0).standard_normal((8, 3))
    with mp.workdps(1000):
        assert abs(hb.enclosing_ball(M, shape * size).radius / radius_by_enumeration(M, shape * size) - 1) < 1e-14


@pytest.mark.parametrize(("distance", "size"), [(1, 1e-9), (10, 1), (20, 1), (28, 2)])
@pytest.mark.parametrize("digits", [None, 25])
def test_clouds_far_off(distance, size, digits):
    M = hb.Hyperboloid(2, digits=digits)
    centre = hb.convert([distance, 1], hb.Polar(), hb.Hyperboloid(2))
    points = hb.sample_ball(hb.Hyperboloid(2), size, 8, center=centre, seed=0)
    ball, radius = hb.enclosing_ball(M, points), radius_by_enumeration(M, points)
    assert ball.converged
    assert ball.lower_bound <= radius <= ball.radius * (1 + 1e-15)
    assert ball.radius - ball.lower_bound <= (1e-15 * np.cosh(distance) + 1e-14 * size if digits is None else 1e-25)


def test_a_ball_of_radius_37():
    M = hb.Polar()
    points = np.column_stack([37 - np.arange(8) / 3, np.random.default_rng(1).uniform(0, 6, 8)])
    assert close(hb.enclosing_ball(M, points).radius, radius_by_enumeration(M, points), 1e-14)


@every_kind
@pytest.mark.parametrize("method", METHODS[1:])
def test_path_following_finds_the_same_ball(make, method):
    M = make()
    points = cloud(M, 4, spread=0.4)
    expected, ball = hb.enclosing_ball(M, points), hb.enclosing_ball(M, points, method)
    assert ball.converged
    assert max(ball.lower_bound, expected.lower_bound) <= min(ball.radius, expected.radius)
    assert ball.radius - ball.lower_bound <= ball.residual < 1e-8
    assert ball.support.tolist() == expected.support.tolist()
    assert close(ball.support_weights, expected.support_weights, 1e-4)


@pytest.mark.parametrize("method", METHODS[1:])
def test_path_following_at_many_digits(method):
    M, points = hb.Polar(digits=20), [[0.3, 0], [0.2, 2], [0.4, 4]]
    assert close(hb.enclosing_ball(M, points, method).radius, radius_by_enumeration(M, points), 1e-20)


@pytest.mark.parametrize(("distance", "size"), [(0, 1e-12), (8, 0.5)])
def test_path_following_on_tiny_and_far_clouds(distance, size):
    M = hb.Hyperboloid(2)
    points = hb.sample_ball(M, size, 4, center=hb.convert([distance, 1], hb.Polar(), M), seed=0)
    for method in METHODS[1:3]:
        assert abs(hb.enclosing_ball(M, points, method).radius / radius_by_enumeration(M, points) - 1) < 1e-8


def test_an_unfinished_ball_still_encloses_and_bounds():
    M = hb.Hyperboloid(5)
    points = hb.sample_ball(M, 3, 500, seed=0)
    for method in METHODS[:2]:
        with pytest.warns(hb.ConvergenceWarning):
            ball = hb.enclosing_ball(M, points, method, max_iterations=0)
        assert ball.lower_bound < hb.enclosing_ball(M, points).radius < ball.radius
        assert ball.radius == pytest.approx(M.dist(ball.center, points).max(), rel=1e-14)
        assert ball.objective.value(ball.center) == pytest.approx(ball.radius)


def test_refusals():
    for options, message in (({"method": "fast"}, "must be one of"), ({"labels": ["a"]}, "1 for 2 points")):
        with pytest.raises(hb.InputError, match=message):
            hb.enclosing_ball(hb.Euclidean(1), [[0], [1]], **options)


def test_the_command_names_the_support(command, tmp_path):
    (tmp_path / "points").write_text("near 1 0\nleft 3 0\nright 2 3.141592653589793\n")
    for method in METHODS[:2]:
        result = command("solve", "ball", tmp_path / "points", "--space", "polar", "--json", "--method", method)
        record = json.loads(result.stdout)
        assert float(record["lower_bound"]) <= 2.5 == pytest.approx(float(record["radius"]))
        assert [(held["row"], held["label"]) for held in record["support"]] == [(1, "left"), (2, "right")]
    assert "row 2 'right'" in command("solve", "ball", tmp_path / "points", "--space", "polar").stdout


@pytest.mark.parametrize("digits", [None, 50])
def test_the_mammals(command, real_data, digits):
    path = real_data / "mammals_gensim_10d.txt"
    result = command("solve", "ball", path, "--space", "poincare", "--json", *["--digits", digits] * bool(digits))
    record, rows = json.loads(result.stdout), [line.split() for line in path.read_text().splitlines()[1:]]
    points = np.array([row[1:] for row in rows], dtype=object if digits else float)
    support, weights = ([held[key] for held in record["support"]] for key in ("row", "weight"))
    assert (result.exit_code, record["status"], record["count"]) == (0, "converged", 1182)
    assert [held["label"] for held in record["support"]] == [rows[i][0] for i in support]
    assert residual(hb.PoincareBall(10), record["point"], points, support, weights) < (1e-50 if digits else 1e-13)


@pytest.mark.parametrize(
    "points", [[[[1e14 + 1, 1e7], [1e7, 1]], np.eye(2)], [np.diag([1e-20, 1e20]), np.diag([1e20, 1e-20])]]
)
def test_path_following_owns_up_to_ill_conditioned_matrices(points):
    M = hb.SPD(2)
    with pytest.warns(hb.ConvergenceWarning):
        ball = hb.enclosing_ball(M, points, "long-step")
    assert 0 <= ball.lower_bound <= oracle_for(M).dist(*points) / 2
    assert max(oracle_for(M).dist(ball.center, point) for point in points) <= ball.radius


def test_a_large_support_needs_no_more_than_float64(monkeypatch):
    monkeypatch.setattr("horoball.objectives.cloud.Cloud.ladder", None)
    points = np.random.default_rng(0).standard_normal((300, 120))
    found = hb.enclosing_ball(hb.PoincareBall(120), points * (0.8 / np.linalg.norm(points, axis=1))[:, None])
    assert found.converged
    assert found.radius - found.lower_bound < 1e-13
