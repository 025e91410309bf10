"""Projections, judged by the optimality condition against points of the set."""

from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import horoball as hb
from horoball_derive.papers.bergmann.samples import KINDS, circular_projector, make_set
from oracle import correct_digits, exact, length, mp, oracle_for
from spaces import close, cloud, every_space, point, tolerance

MODELS = {
    "hyperboloid": partial(hb.Hyperboloid, 3, 0.3),
    "ball": partial(hb.PoincareBall, 3, 2.5),
    "polar": hb.Polar,
    "upper": partial(hb.UpperHalfSpace, 3, 1.5),
}
every_set = pytest.mark.parametrize("kind", KINDS)
every_model = pytest.mark.parametrize("make", MODELS.values(), ids=MODELS)
H = hb.Hyperboloid(2)


def set_in(M, kind):
    return make_set(kind, M, *cloud(hb.Hyperboloid(M.dim, M.kappa), 3, seed=3))


@every_set
@every_model
@pytest.mark.parametrize("digits", [None, 25])
@settings(max_examples=8)
@given(data=st.data())
def test_the_projection_inequalities(kind, make, digits, data):
    M = make(digits=digits)
    C, slack = set_in(M, kind), 100 * tolerance(M)
    x, y = (point(M, data.draw(st.lists(st.floats(-2, 2), min_size=M.dim, max_size=M.dim))) for _ in range(2))
    p, q = C.project([x, y])
    assert C.contains([p, q, M.geodesic(p, q, 0.5)]).all()
    assert M.inner(p, M.log(p, x), M.log(p, q)) <= slack
    assert M.dist(q, p) ** 2 <= M.inner(q, M.log(q, x), M.log(q, p)) + slack
    assert M.dist(p, q) <= M.dist(x, y) + slack
    assert not (M.dist(x, p) > slack and C.contains(x))


@every_set
@every_model
@pytest.mark.parametrize("radius", [1, 4, 20])
def test_float64_keeps_its_digits_and_n_digits_agree_with_2n(kind, make, radius):
    M = make()
    directions = M.log(M.origin, cloud(M, 6, seed=radius))
    x = M.exp(M.origin, directions * (radius / np.sqrt(M.kappa) / M.norm(M.origin, directions))[:, None])
    coarse, fine = (set_in(make(digits=digits), kind).project(x) for digits in (20, 40))
    found = set_in(M, kind).project(x)
    assert set_in(M, kind).contains(found).all()
    for in_float64, at_20, at_40 in zip(found, coarse, fine, strict=True):
        assert close(in_float64, at_40, 1e-13)
        assert close(at_20, at_40, 1e-20)


def test_the_sets_are_what_their_names_say():
    points = cloud(H, 300, spread=1.5)
    x, y, t = points.T
    a, b, c = corners = cloud(H, 3, seed=5, spread=2)
    in_hull = (np.linalg.solve(corners.T, points.T) >= 0).all(axis=0)
    for C, expected in (
        (hb.sets.Ball(H, a, 1), H.dist(a, points) <= 1),
        (hb.sets.HalfSpace(H, [2, 1, -1]), 2 * x + y >= t),
        (hb.sets.Polyhedron(H, [[2, 1, 1], [-1, 3, 0]]), (2 * x + y + t >= 0) & (3 * y >= x)),
        (hb.sets.Orthant(H), (x >= 0) & (y >= 0)),
        (hb.sets.CircularCone(H, 1.5), t >= 1.5 * np.hypot(x, y)),
        (hb.sets.Cone(H, circular_projector(1.5)), t >= 1.5 * np.hypot(x, y)),
        (hb.sets.SpatialCone(H, [[1, 0], [1, 1]]), (y >= 0) & (x >= y)),
        (hb.sets.ConvexHull(H, corners), in_hull),
    ):
        assert 5 < expected.sum() < 295
        assert (C.contains(points) == expected).all()
    assert hb.sets.CircularCone(H, 1).contains(points).all()
    along = H.geodesic(a, b, [-0.5, 0, 0.4, 1, 1.5])
    assert hb.sets.Segment(H, a, b).contains([*along, c]).tolist() == [False, True, True, True, False, False]
    assert hb.sets.Subspace(H, along).contains([*along, c]).tolist() == [True] * 5 + [False]


def test_normalising_the_euclidean_projection_would_be_wrong():
    assert close(hb.sets.ConvexHull(H, [[2, 2, 3], [2, -2, 3]]).project([0, 0.75, 1.25]), [1, 0.5, 1.5], 1e-14)


@pytest.mark.parametrize("digits", [None, 30])
def test_the_same_set_in_different_forms(digits):
    M = hb.Hyperboloid(2, digits=digits)
    x, (a, b) = cloud(H, 12, spread=3), cloud(H, 2, seed=1)
    for first, second in (
        (hb.sets.HalfSpace(M, [2, 1, -1]), hb.sets.Polyhedron(M, [[2, 1, -1], [4, 2, -2]])),
        (hb.sets.Orthant(M), hb.sets.SpatialCone(M, [[1, 0], [0, 3], [1, 1]])),
        (hb.sets.Segment(M, a, b), hb.sets.ConvexHull(M, [a, b, a])),
        (hb.sets.Subspace(M, [[0, 0, 1], [0.75, 0, 1.25]]), hb.sets.Polyhedron(M, [[0, 1, 0], [0, -1, 0]])),
        (hb.sets.Segment(M, a, a), hb.sets.Ball(M, a, 0)),
        (hb.sets.CircularCone(M, 2), hb.sets.Cone(M, circular_projector(2))),
    ):
        assert M.dist(first.project(x), second.project(x)).max() < tolerance(M)


@every_space
def test_balls_on_every_space(M):
    center, *points = cloud(M, 6, spread=1.5)
    ball, distances = hb.sets.Ball(M, center, 1), M.dist(center, points)
    nearest = ball.project(points)
    assert ball.contains(nearest).all()
    assert close(M.dist(points, nearest), np.maximum(distances - 1, 0), tolerance(M))
    assert close(M.dist(center, nearest), np.minimum(distances, 1), tolerance(M))


def test_a_set_far_out():
    normals = [[1, 0, -np.tanh(12.0)], [0, 1, 0]]
    radius = mp.atanh(mp.mpf(np.tanh(12.0)))
    for C in (hb.sets.HalfSpace(H, normals[0]), hb.sets.Polyhedron(H, normals)):
        assert (
            correct_digits(length(exact(C.project(H.origin)) - [mp.sinh(radius), 0, mp.cosh(radius)]), mp.cosh(radius))
            > 14
        )


@every_set
def test_the_lorentz_projection_solves_its_complementarity_problem(kind):
    M = hb.Hyperboloid(3, 0.3)
    C, x, form = set_in(M, kind), cloud(M, 8, spread=3), oracle_for(M).form
    for point_of_x, u in zip(x, C.lorentz_projection(x), strict=True):
        assert abs(form(point_of_x - u, u)) < 1e-10
        assert max(form(point_of_x - u, z) for z in C.project(x)) < 1e-10
    if isinstance(C, hb.sets.Cone):
        assert (
            C.complementarity_residual(x[0], C.lorentz_projection(x[0]))
            < 1e-12
            < C.complementarity_residual(x[0], 2 * x[0])
        )


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda M: hb.sets.Polyhedron(M, [[2, 0, -1], [-2, 0, -1]]), "A: .*empty"),
        (lambda M: hb.sets.Polyhedron(M, [[2, 0, -1], [-1, 3, -3], [0, -1, 0]]), "A: .*empty"),
        (lambda M: hb.sets.Polyhedron(M, [[1, 1, -1], [0, -1, 0]]), "A: .*empty"),
        (lambda M: hb.sets.Polyhedron(M, [[1, 0, 0], [0, 0, 0]]), "A, row 1: is degenerate"),
        (lambda M: hb.sets.Polyhedron(M, [[1, 0]]), "last axes"),
        (lambda M: hb.sets.HalfSpace(M, [3, 4, 5]), "a: is degenerate"),
        (lambda M: hb.sets.HalfSpace(M, [1, np.nan, 0]), "a: .*NaN"),
        (lambda M: hb.sets.Ball(M, M.origin, -1), "empty"),
        (lambda M: hb.sets.Ball(M, [0, 0, 2], 1), "center: is not on"),
        (lambda M: hb.sets.CircularCone(M, 0.5), "at least 1"),
        (lambda M: hb.sets.SpatialCone(M, [[1, 0], [0, 0]]), "row 1: is zero"),
        (lambda M: hb.sets.ConvexHull(M, np.zeros((0, 3))), "at least one point"),
        (lambda M: hb.sets.Cone(M, lambda z: z * 0).project(M.origin), "empty"),
        (lambda M: hb.sets.Orthant(hb.SPD(2)), "must be a Hyperboloid"),
        (lambda M: hb.sets.Orthant(M).project([[0, 0, 1], [0, 0, 2]]), "x, row 1"),
    ],
)
def test_refusals(call, message, digits):
    with pytest.raises(hb.InputError, match=message):
        call(hb.Hyperboloid(2, digits=digits))


def at(radius, angle=0):
    return [np.sinh(radius) * np.cos(angle), np.sinh(radius) * np.sin(angle), np.cosh(radius)]


def test_flats_far_from_the_origin_keep_their_dimension():
    assert H.dist(hb.sets.Segment(H, at(17), at(18)).project(at(19)), at(18)) < 1e-13
    assert H.dist(hb.sets.Subspace(H, [at(17), at(18)]).project(H.origin), H.origin) < 1e-13


def test_nearly_opposite_rows_are_both_used():
    assert H.dist(hb.sets.Polyhedron(H, [[1e-15, 1, 0], [1e-15, -1, 0]]).project(at(1, 3)), H.origin) < 1e-13
    assert H.dist(hb.sets.SpatialCone(H, [[1, 0], [-1, 1e-14]]).project(at(1, 1)), at(1, 1)) < 1e-13


def test_the_rounding_of_a_far_point_does_not_put_it_inside():
    assert not hb.sets.Ball(H, H.origin, 1).contains(at(40))
    assert not hb.sets.HalfSpace(H, [-1, 0, 0]).contains(at(40))
