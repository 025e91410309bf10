"""Busemann functions and horoballs against their defining limit, and the known values of the paper's problems."""

import numpy as np
import pytest

import horoball as hb
from horoball.objectives import Busemann, DistancePower
from horoball.sets import Horoball
from oracle import agrees, correct_digits, exact, oracle_for
from spaces import close, cloud, every_space, point, tangent, tolerance


def by_limit(M, q, v, x, far=70):
    """Far along the ray, d^2 - t^2 grows by 2 B with each unit of t."""
    textbook = oracle_for(M)
    unit = exact(v) / textbook.norm(q, v)
    first, second = (textbook.dist(x, textbook.exp(q, unit * t)) ** 2 - t**2 for t in (far, far + 1))
    return (second - first) / 2


def direction(M, q, seed=0):
    return tangent(M, q, np.random.default_rng(seed).standard_normal(M.dim))


@every_space
def test_values_meet_the_limit(M):
    q, x = cloud(M, 2, spread=2)
    v = direction(M, q, 3)
    assert close(M.busemann(q, v, x), by_limit(M, q, v, x, 250), tolerance(M) / 10)
    assert close(M.busemann(q, v * 8, x), M.busemann(q, v, x), tolerance(M))


@pytest.mark.parametrize(("M", "rates"), [(hb.SPD(5), [3, -1, 0, -2, 1]), (hb.HPD(4), [1, -1, 1, 0])], ids=str)
def test_larger_matrices_meet_the_limit(M, rates):
    (x,), v = cloud(M, 1, spread=2), np.diag(rates)
    assert close(M.busemann(M.origin, v, x), by_limit(M, M.origin, v, x, 150), 1e-13)


@every_space
def test_the_zero_direction_gives_the_distance(M):
    q, *x = cloud(M, 3)
    v = direction(M, q)
    assert close(M.busemann(q, [v * 0, v], x), [M.dist(q, x[0]), M.busemann(q, v, x[1])], tolerance(M))
    assert M.busemann(q, v * 0, q) == 0 == M.busemann(q, v, q)
    assert close(Busemann(M, q, v * 0).value(x[0]), M.dist(q, x[0]), tolerance(M))
    nearest = Horoball(M, q, v * 0, 0.125).project(x)
    assert M.dist(nearest, hb.sets.Ball(M, q, 0.125).project(x)).max() < tolerance(M)


def test_a_direction_may_vanish_in_one_factor():
    M = hb.Product(hb.PoincareBall(2), hb.SPD(2))
    x = M.pack([0.5, 0], np.diag([2.0, 3.0]))
    assert M.busemann(M.origin, M.pack([1, 0], np.zeros((2, 2))), x) == pytest.approx(-np.log(3), rel=1e-15)


@every_space
def test_derivatives_agree_with_differences(M):
    q, x = cloud(M, 2, seed=1)
    check = hb.check_derivatives(Busemann(M, q, direction(M, q)), x)
    assert max(check.gradient_error, check.hessian_error) < 1e-6
    assert check.conclusive or M.dim == 1  # where the Hessian is zero


@pytest.mark.parametrize("M", [hb.Hyperboloid(3), hb.Hyperboloid(2, 4), hb.PoincareBall(3, 0.3), hb.Polar()], ids=repr)
@pytest.mark.parametrize("aside", [0, 1e-12, 1e-6, 1e-2, 1])
def test_13_digits_far_along_the_ray(M, aside):
    q, k = cloud(M, 1, seed=2)[0], np.sqrt(float(M.kappa))
    v, w = (direction(M, q, seed) for seed in (0, 1))
    times = np.array([1e-9, 0.01, 1, 5, 10, 15, 20, 25, 30, -30] + [45, 58] * isinstance(M, hb.Hyperboloid)) / k
    x = M.exp(q, np.outer(times, (v + w * aside) / M.norm(q, v + w * aside)))
    for found, row in zip(M.busemann(q, v, x), x, strict=True):
        true = oracle_for(M).busemann(q, v, row)
        assert correct_digits(abs(found - true), abs(true)) >= 13


@pytest.mark.parametrize("M", [hb.SPD(3), hb.HPD(2)], ids=repr)
def test_13_digits_far_along_a_ray_of_matrices(M):
    q = cloud(M, 1, seed=2)[0]
    v = direction(M, q, 3)
    x = M.exp(q, np.multiply.outer([1e-9, 0.1, 3, 10, 18, -18], v / M.norm(q, v)))
    for found, row in zip(M.busemann(q, v, x), x, strict=True):
        true = by_limit(M, q, v, row, 150)
        assert correct_digits(abs(found - true), abs(true)) >= 13


def test_the_objective_keeps_its_digits_along_the_ray_too():
    M, v = hb.Hyperboloid(2), [0.6, 0.8, 0]
    x, wide = M.exp(M.origin, np.multiply(v, 25)), hb.Hyperboloid(2, digits=40)
    found, true = Busemann(M, M.origin, v), Busemann(wide, M.origin, v)
    assert close(found.value(x), oracle_for(M).busemann(M.origin, v, x), 1e-14)
    assert close(found.gradient(x), true.gradient(x), 1e-14)


@every_space
def test_projections(M):
    q, *x = cloud(M, 7, seed=4, spread=2)
    v = direction(M, q)
    C, heights = Horoball(M, q, v, 0.25), M.busemann(q, v, x)
    nearest, on_the_sphere = C.project(x), C.project_to_horosphere(x)
    assert C.contains(nearest).all()
    assert list(C.contains(x)) == list(heights <= 0.25)
    assert close(M.dist(x, nearest), np.maximum(heights - 0.25, 0), tolerance(M))
    assert close(M.busemann(q, v, on_the_sphere), np.full(6, 0.25), tolerance(M))
    assert close(M.dist(x, on_the_sphere), abs(heights - 0.25), tolerance(M))


def test_projections_from_far_away_keep_their_digits():
    M, wide, v = hb.Hyperboloid(3), hb.Hyperboloid(3, digits=40), [1, 2, 2, 0]
    x = np.concatenate([cloud(M, 5, spread=20), M.exp(M.origin, np.outer([3, 6, 9], v))])
    found, true = (Horoball(space, M.origin, v, -1).project_to_horosphere(x) for space in (M, wide))
    assert all(close(first, second, 1e-13) for first, second in zip(found, true, strict=True))
    assert Horoball(M, M.origin, v, -1).contains(found).all()


@pytest.mark.parametrize("M", [hb.PoincareBall(2), hb.SPD(2), hb.Hyperboloid(2, digits=30)], ids=repr)
def test_a_horoball_constrains_a_mean(M):
    points, v = cloud(M, 5), direction(M, M.origin)
    C, f = Horoball(M, M.origin, v, -1), DistancePower(M, points)
    found = hb.mean(M, points, constraint=C)
    gradient, normal = f.gradient(found.point), Busemann(M, M.origin, v).gradient(found.point)
    assert close(M.busemann(M.origin, v, found.point), -1, tolerance(M))
    assert close(gradient, normal * -M.norm(found.point, gradient), tolerance(M))
    for options in ({"rate": 0.3}, {"rate": hb.Backtracking()}, {"method": "augmented-lagrangian"}):
        assert M.dist(hb.minimize(f, M.origin, constraint=C, tol=1e-7, **options).point, found.point) < 1e-5


def test_bad_input():
    M = hb.Hyperboloid(2)
    with pytest.raises(hb.InputError, match=r"^v, row 1"):
        M.busemann(M.origin, [[1, 0, 0], [np.nan, 0, 0]], M.origin)
    with pytest.raises(hb.InputError, match=r"^q"):
        Horoball(M, [1, 1, 1], [1, 0, 0])
    with pytest.raises(hb.InputError, match="empty"):
        Horoball(M, M.origin, [0, 0, 0], -1)
    with pytest.raises(hb.InputError, match="row 1: is the centre"):
        Horoball(M, M.origin, [0, 0, 0], 1).project_to_horosphere([point(M, [1, 0]), M.origin])


def test_t1_in_the_hyperbolic_plane():
    M = hb.Hyperboloid(2, 4, digits=35)
    v, p = [3, 4, 0], [1, 2, np.sqrt(5.25)]
    assert agrees(M.busemann(M.origin, v, p), "-0.850295212535140867679798152781")
    assert agrees(Busemann(M, M.origin, v).gradient(p)[0], "-1.28630818108140488045904165624")
    nearest = Horoball(M, M.origin, v).project_to_horosphere(p)
    assert all(map(agrees, nearest, ["1.12725469303460321315741192073", "5.15445979191436526249770662346"]))


def test_t2_with_a_repeated_eigenvalue():
    M, V, X = hb.SPD(3, digits=35), np.diag([2, -1, -1]), [[4, 1, 2], [1, 3, 0], [2, 0, 5]]
    assert agrees(M.busemann(M.origin, V, X), "0.245663560622131819826953282318")
    assert agrees(Busemann(M, M.origin, V).gradient(X)[0, 0], "-1.87794213613376987528458445727")
    assert agrees(Horoball(M, M.origin, V).project(X)[0, 0], "4.52858134852549542427535160569")


def test_t3_with_complex_matrices():
    found = hb.HPD(2, digits=35).busemann([[2, 1j], [-1j, 3]], [[1, 1 + 1j], [1 - 1j, -2]], [[3, 1], [1, 1]])
    assert agrees(found, "-0.0446593506437507638490088137305")
