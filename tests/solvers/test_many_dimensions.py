"""Few points in many dimensions: memory follows the data, and the answers are those of few dimensions."""

import json
import tracemalloc
import warnings
from contextlib import contextmanager

import numpy as np
import pytest

import horoball as hb
from horoball.manifolds.site import Site
from horoball.solvers.centers.enclosing_ball import METHODS
from spaces import SPACES, cloud, point

LARGE = {
    "poincare": hb.PoincareBall(2000, 2),
    "hyperboloid": hb.Hyperboloid(2000),
    "euclidean": hb.Euclidean(2000),
    "cone": hb.LorentzCone(2000),
    "spd": hb.SPD(40),
    "hpd": hb.HPD(30),
    "product": hb.Product(hb.Hyperboloid(1000), hb.Euclidean(1000), hb.SPD(3)),
}
MIDDLING = {
    "poincare": hb.PoincareBall(80, 2),
    "hyperboloid": hb.Hyperboloid(80),
    "euclidean": hb.Euclidean(80),
    "cone": hb.LorentzCone(80),
    "spd": hb.SPD(12),
    "product": hb.Product(hb.Hyperboloid(40), hb.Euclidean(40), hb.SPD(2)),
}


@contextmanager
def less_than_a_square(dim):
    """Half of what one matrix of dim rows and columns takes in float64."""
    tracemalloc.start()
    try:
        yield
        assert tracemalloc.get_traced_memory()[1] < 4 * dim**2
    finally:
        tracemalloc.stop()


def first_steps(M, points, method, count):
    with warnings.catch_warnings(action="ignore", category=hb.ConvergenceWarning):
        return hb.enclosing_ball(M, points, method, max_iterations=count)


@pytest.mark.parametrize("name", LARGE)
def test_solvers_form_no_square_matrix(name):
    M = LARGE[name]
    points, inside = cloud(M, 4), hb.sets.Ball(M, cloud(M, 1, seed=1)[0], 0.25)
    with less_than_a_square(M.dim):
        found = [hb.mean(M, points), hb.median(M, points), hb.mean(M, points, constraint=inside)]
        ball = hb.enclosing_ball(M, points)
        paths = [first_steps(M, points, method, 1) for method in ("hirai", "short-step", "long-step")]
    assert all(solution.converged for solution in (*found, ball))
    assert M.dist(ball.center, points[ball.support]) == pytest.approx(M.dist(ball.center, points).max(), rel=1e-12)
    balance = np.tensordot(ball.support_weights, M.log(ball.center, points[ball.support]), 1)
    assert M.norm(ball.center, balance) < 1e-12
    assert all(path.lower_bound <= ball.radius <= path.radius for path in paths)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("M", [hb.Hyperboloid(70), hb.SPD(12)], ids=str)
def test_steps_in_the_span_are_those_of_the_whole_space(M, method, monkeypatch):
    narrow = first_steps(M, cloud(M, 4, spread=2), method, 12)
    monkeypatch.setattr("horoball.solvers.centers.step_span._FEW_DIMENSIONS", M.dim)
    whole = first_steps(M, cloud(M, 4, spread=2), method, 12)
    assert narrow.iterations == whole.iterations
    assert M.dist(narrow.center, whole.center) < 1e-11


def flat_clouds(M):
    """With copies, the origin, and more points on one circle than the ball needs."""
    axes = np.linalg.qr(np.random.default_rng(0).standard_normal((M.dim, 2)))[0].T
    circle = [point(M, [np.cos(angle), np.sin(angle)] @ axes) for angle in np.arange(6) * np.pi / 3]
    return [np.array([*cloud(M, 3, spread=3), M.origin, *cloud(M, 1, spread=3)]), np.array(circle)]


@pytest.mark.parametrize("name", MIDDLING)
def test_balls_of_dependent_points_are_certified(name):
    for points in flat_clouds(MIDDLING[name])[: 1 if name == "spd" else 2]:
        found = hb.enclosing_ball(MIDDLING[name], points)
        assert (found.converged, hb.certify(found).error_bound < 1e-12) == (True, True)


@pytest.mark.parametrize(("method", "digits"), [("core-set", 40), ("long-step", 4)])
def test_many_digits(method, digits):
    points = cloud(hb.PoincareBall(66), 3)
    found = hb.enclosing_ball(hb.PoincareBall(66, digits=digits), points, method)
    assert (found.converged, hb.certify(found).error_bound < 10.0**-digits) == (True, True)


@pytest.mark.parametrize("model", [hb.PoincareBall, hb.Hyperboloid])
@pytest.mark.parametrize("kind", ["ball", "circular cone", "polyhedron", "hull", "horoball", "orthant"])
def test_constrained_means_are_certified(model, kind):
    M = model(80)
    corners, normals = cloud(M, 3, seed=1), np.random.default_rng(0).standard_normal((2, 81))
    normals[:, -1] = -3
    constraint = {
        "ball": hb.sets.Ball(M, corners[0], 0.25),
        "circular cone": hb.sets.CircularCone(M, 9),
        "polyhedron": hb.sets.Polyhedron(M, normals),
        "hull": hb.sets.ConvexHull(M, corners),
        "horoball": hb.sets.Horoball(M, M.origin, M.log(M.origin, corners[0]), -1),
        "orthant": hb.sets.Orthant(M),
    }[kind]
    found, free = hb.mean(M, cloud(M, 4), constraint=constraint), hb.mean(M, cloud(M, 4)).point
    assert hb.certify(found).error_bound < 1e-13
    assert hb.certify(found, free).error_at_least == pytest.approx(M.dist(found.point, free))


def test_the_command_certifies_and_verifies(command, tmp_path):
    """The ball of the vertices of a regular simplex, whose centre is their mean."""
    dim, paths = 2000, (tmp_path / "points.npy", "--record", tmp_path / "run.json")
    np.save(paths[0], np.eye(4, dim))
    with less_than_a_square(dim):
        found = json.loads(command("solve", "ball", *paths, "--space", "euclidean", "--json").stdout)
        assert command("verify", paths[-1]).exit_code == 0
    assert np.linalg.norm(np.array(found["point"], dtype=float) - np.eye(4, dim).mean(axis=0)) < 1e-15
    assert float(found["error_bound"]) < 1e-15


@pytest.mark.parametrize("name", sorted(set(SPACES) - {"product"}))
def test_the_rates_of_the_coordinates_are_those_of_a_whole_frame(name):
    M = SPACES[name]()
    for x in cloud(M, 5, spread=3):
        site = Site.at(M._geometry, x[None])
        rates = M._geometry.coordinate_rates(site.x, M._geometry.from_frame(site.x, np.eye(M.dim)))
        errors = M._geometry.coordinate_errors(site.x, 1e-3)[0]  # twice the greatest rates, over a short way
        np.testing.assert_allclose(errors, 2e-3 * np.linalg.norm(rates, axis=0), rtol=1e-10)
