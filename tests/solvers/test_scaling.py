"""A multiple of an objective, or one with a constant added, has the same minimiser. No solver may say otherwise."""

from fractions import Fraction
from functools import cache
from itertools import cycle

import numpy as np
import pytest
import sympy as sp

import horoball as hb
import horoball_derive as hd
from horoball.objectives import BallBarrier, Busemann, DistanceBarrier, DistancePower, Farthest
from oracle import mp

pytestmark = pytest.mark.filterwarnings("ignore::horoball.ConvergenceWarning")

TEN = Fraction(10)
D, FACTOR, TERM = hd.distance("d"), *sp.symbols("factor term")
FREE = ("gradient", "retraction", "safeguarded-newton", "newton", "proximal-point", "hybrid-proximal-point")
PROJECTED, PENALTY = ("spectral", "projected-gradient"), ("augmented-lagrangian", "exact-penalty")
KINDS = ("ready", "own", "derived")


@cache
def formula():
    return hd.derive(FACTOR * hd.total(D**2) / 2 + TERM)


def half_square(kind, M, target, factor, term=0):
    """factor d(., target)^2 / 2 + term, whose minimiser over a set is the projection of the target."""
    plain = DistancePower(M, [target])
    if kind == "derived":
        return formula().objective(M, {D: [target], FACTOR: factor, TERM: term})
    if kind == "ready":
        return plain * factor + term
    a, b = (float(n) if M.digits is None else mp.mpf(n.numerator) / n.denominator for n in (factor, term))
    if isinstance(M, hb.Euclidean):
        target = np.array(target, dtype=float)
        return hb.Objective(
            M, lambda x: sum((x - target) ** 2) * a / 2 + b, lambda x: (x - target) * a, lambda x, v: v * a
        )
    return hb.Objective(
        M,
        lambda x: M.dist(x, target) ** 2 * a / 2 + b,
        lambda x: M.log(x, target) * -a,
        lambda x, v: plain.hessian(x, v) * a,
    )


def problem(seed, digits=None):
    """A space, a start, a target, and a ball that holds only the start, with its point nearest to the target."""
    M, rng = hb.Euclidean(2, digits=digits) if digits else hb.PoincareBall(2), np.random.default_rng(seed)
    center, target = rng.uniform(-0.1, 0.1, (2, 2)) + np.array([[-0.3, 0], [0.4, 0.1]])
    nearest = M.geodesic(center, target, 1 / (2 * M.dist(center, target)))
    return M, center + rng.uniform(-0.1, 0.1, 2), target, hb.sets.Ball(M, center, 0.5), nearest


def changes(seed):
    """Factors and terms: both ends of the range, one from within it, and a constant that hides every value."""
    within = TEN ** int(np.random.default_rng(seed).integers(-20, 21))
    return [(TEN**-30, 0), (TEN**30, 0), (within, 0), (1, TEN**30)]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("method", FREE + PROJECTED + PENALTY)
def test_every_method_finds_the_same_point(method, kind):
    seed = [*method.encode(), *kind.encode()]
    M, start, target, ball, nearest = problem(seed)
    constraint, right = (None, target) if method in FREE else (ball, nearest)
    for factor, term in changes(seed)[KINDS.index(kind) :: 3] if method in PENALTY else changes(seed):
        found = hb.minimize(half_square(kind, M, target, factor, term), start, method, constraint)
        assert found.converged, (factor, term)
        assert M.dist(found.point, right) < (1e-5 if method in PENALTY else 1e-9), (factor, term)


@pytest.mark.parametrize("factor", [TEN**-30, TEN**30], ids=["small", "large"])
@pytest.mark.parametrize(
    ("method", "kind"), [*zip((FREE[0], *FREE[2:], *PROJECTED), cycle(KINDS)), ("augmented-lagrangian", "own")]
)
def test_the_same_with_digits(method, kind, factor):
    M, start, target, ball, nearest = problem(1, digits=16)
    constraint, right = (None, target) if method in FREE else (ball, nearest)
    found = hb.minimize(half_square(kind, M, target, factor), start, method, constraint)
    assert found.converged and M.dist(found.point, right) < 1e-16


@pytest.mark.parametrize("kind", KINDS)
def test_the_cyclic_and_the_alternating_method(kind):
    M, start, target = hb.SPD(2), [[2, 1], [1, 1]], [[1, -0.25], [-0.25, 2]]
    for factor, term in changes(2):
        f = half_square(kind, M, target, factor, term)
        found = hb.alternating_proximal_point(f, start)
        assert found.converged and M.dist(found.point, target) < 1e-9, (factor, term)
        found = hb.cyclic_proximal_point(f, M.geodesic(target, start, 0.005))
        assert found.converged and M.dist(found.point, target) < 1e-3, (factor, term)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("factor", [TEN**-30, TEN**-14, TEN**30])
def test_a_rate_that_does_not_suit_the_objective_never_converges_elsewhere(kind, factor):
    M, target = hb.Euclidean(2), [3, 4]
    f, ball, cap = half_square(kind, M, target, factor), hb.sets.Ball(M, [0, 0], 1), {"max_iterations": 4}
    for right, found in (
        (target, hb.minimize(f, [1, 0], rate=hb.Armijo(), **cap)),
        (target, hb.proximal_point(f, [1, 0], mu=1, **cap)),
        (target, hb.cyclic_proximal_point(f, [1, 0], mu=1, **cap)),
        ([0.6, 0.8], hb.minimize(f, [0.6003, 0.8], None, ball, rate=1, **cap)),
        ([0.6, 0.8], hb.minimize(f, [0.5, 0], None, ball, rate=hb.Backtracking(), **cap)),
    ):
        assert not found.converged or M.dist(found.point, right) < 1e-9


@pytest.mark.parametrize("method", ["gradient", "safeguarded-newton", "proximal-point", "spectral", *PENALTY])
def test_a_steep_start_does_not_loosen_the_end(method):
    M = hb.Euclidean(1)
    f = hb.Objective(M, lambda x: np.cosh(x[0]) / 1e12, lambda x: np.sinh(x) / 1e12, lambda x, v: np.cosh(x) * v / 1e12)
    found = hb.minimize(f, [28], method, None if method in FREE else hb.sets.Ball(M, [15], 14))
    assert found.converged and found.point[0] == pytest.approx(0 if method in FREE else 1, abs=1e-5)


@pytest.mark.parametrize("kind", KINDS)
def test_an_explicit_tol_bounds_the_residual_of_the_objective_as_given(kind):
    M, start, target, ball, _ = problem(3)
    f = half_square(kind, M, target, TEN**-12)
    for method in FREE + PROJECTED + PENALTY:
        if method not in PROJECTED:
            assert hb.minimize(f, start, method, None if method in FREE else ball, tol=1e-10).iterations == 0
        if method in FREE:
            x = hb.minimize(f, start, method, tol=1e-20).point
            assert M.norm(x, f.gradient(x)) <= 1e-20
    assert hb.cyclic_proximal_point(f, start, tol=1e-3).iterations == 0


def test_a_step_that_is_rounded_away_does_not_show_a_residual_of_zero():
    M, start, target, ball, _ = problem(3)
    found = hb.minimize(half_square("ready", M, target, TEN**-20), start, None, ball, rate=1, tol=1e-30)
    assert found.status == "stalled" and found.residual == pytest.approx(1e-20 * M.dist(start, target), rel=1e-6, abs=0)


@pytest.mark.parametrize("factor", [TEN**-30, TEN**30], ids=["small", "large"])
def test_barriers_and_their_paths(factor):
    ball = BallBarrier(hb.PoincareBall(2), [0.5, 0], 2)
    found = hb.analytic_center(ball * factor, [0, 0.1])
    assert found.converged and np.allclose(found.point, [0.5, 0], rtol=0, atol=1e-12)
    reach = DistanceBarrier(hb.Euclidean(1), [[0], [4]], [[1], [1]], [0, 0], (0, 100))
    for method in ("long-step", "short-step"):
        found = hb.follow_path(reach, [factor], method=method)
        assert found.converged and 0 <= found.point[1] - 2 <= found.residual / float(factor) < 1e-6


@pytest.mark.parametrize(("power", "gap"), [(200, 1e-2), (20, 1e-20), (4, 1e-105), (200, 1e3), (8, 1e50)])
@pytest.mark.parametrize("weight", [2, 1e-30, 1e30])
@pytest.mark.filterwarnings("ignore::horoball.PrecisionWarning")
def test_centres_whose_powers_leave_float64(power, gap, weight):
    M, points, weights = hb.Euclidean(1), [[0], [gap]], [weight, 1]
    right = float(gap / (1 + mp.mpf(weight) ** (mp.mpf(1) / (power - 1))))
    for constraint, expected in ((None, right), (hb.sets.Ball(M, [0], right / 2), right / 2)):
        found = hb.center_of_mass(M, points, weights, constraint, power=power)
        assert found.converged and found.point[0] == pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize("method", [m for m in FREE + PROJECTED + PENALTY if m not in ("retraction", "newton")])
def test_a_gradient_that_underflows_is_not_taken_for_zero(method):
    M, points = hb.Euclidean(1), [[0], [0.01]]
    constraint = None if method in FREE else hb.sets.Ball(M, [0], 1)
    for f in (DistancePower(M, points, power=200), hd.derive(hd.total(D**200)).objective(M, {D: points})):
        found = hb.minimize(f, [0.001], method, constraint, max_iterations=20)
        assert not found.converged or found.point[0] == pytest.approx(0.005)


def test_a_small_maximum_and_a_small_median_keep_their_kinks():
    M, points = hb.PoincareBall(2), [[0.5, 0], [-0.5, 0], [0, 0.1]]
    median = hd.derive(FACTOR * hd.total(D)).objective(M, {D: points, FACTOR: TEN**-30})
    for constraint in (None, hb.sets.Ball(M, [0, 0], 1)):
        for f, right in ((Farthest(M, points) * TEN**-30, [0, 0]), (median, [0, 0.1])):
            found = hb.minimize(f, [0.5 + 2e-16, 0], constraint=constraint)
            assert found.converged and M.dist(found.point, right) < 1e-12


@pytest.mark.parametrize("digits", [None, 25])
@pytest.mark.parametrize("seed", range(4))
def test_newtons_method_stays_put_along_a_flat_direction(seed, digits):
    """These Busemann functions do not change when a matrix is multiplied by a number."""
    M, rows = (
        hb.SPD(2, digits=digits),
        np.random.default_rng(seed).integers(1, 30, (5, 2)) * [[1, 1], [1, -1], [1, 1], [1, -1], [1, 1]],
    )
    rays = [np.outer(u, u).astype(object) * Fraction(2, int(u @ u)) - np.eye(2, dtype=int) for u in rows]
    f = sum(Busemann(M, np.eye(2), ray) for ray in rays)
    found = hb.minimize(f, np.eye(2))
    x = found.point.astype(float)
    assert found.converged and found.iterations <= 10 and np.linalg.det(x) == pytest.approx(1, abs=1e-6)
    assert np.allclose(sum(np.outer(u, u) / (u @ np.linalg.solve(x, u)) for u in rows) * 2 / 5, x, rtol=0, atol=1e-12)
    with pytest.raises(hb.RangeError, match="Hessian"):
        hb.minimize(f, np.eye(2), "newton")
