"""Maxima under a constraint, against SciPy's solution of the same problem with the maximum as a variable."""

from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from scipy.optimize import minimize

import horoball as hb
import horoball_derive as hd
from horoball.objectives import Distance, DistancePower, Farthest, Hinge, Maximum
from horoball_derive.papers.bergmann.samples import KINDS, make_set
from oracle import mp

M = hb.PoincareBall(3)


def distances(x, points):
    points = np.atleast_2d(points)
    return np.arccosh(1 + 2 * ((x - points) ** 2).sum(axis=1) / (1 - x @ x) / (1 - (points**2).sum(axis=1)))


def least_maximum(branches, center, radius):
    def slacks(y):
        return np.append(y[-1] - branches(y[:-1]), np.cosh(radius) - np.cosh(distances(y[:-1], center)))

    limits = {"constraints": {"type": "ineq", "fun": slacks}, "bounds": [(-0.55, 0.55)] * 3 + [(0, 99)]}
    return minimize(lambda y: y[-1], [*center, 9], method="SLSQP", tol=1e-13, **limits).fun


def maxima(points):
    """Objectives, each with the values of its branches."""
    a, b = hd.distance("a"), hd.distance("b")
    subsets = np.array(np.meshgrid(*[[0, 1]] * 4)).reshape(4, -1).T
    return {
        "farthest": (Farthest(M, points), lambda x: distances(x, points)),
        "squares": (Maximum([Distance(M, p, power=2) for p in points]), lambda x: distances(x, points) ** 2),
        "hinges": (
            sum(Hinge(Distance(M, p), 1) for p in points[:4]) + DistancePower(M, points[-1:]),
            lambda x: subsets @ (distances(x, points[:4]) - 1) + distances(x, points[-1]) ** 2 / 2,
        ),
        "derived": (
            hd.derive(sp.Max(hd.total(a**2), hd.total(b**2))).objective(M, {a: points[:3], b: points[3:]}),
            lambda x: (distances(x, points) ** 2).reshape(2, 3).sum(axis=1),
        ),
    }


@pytest.mark.parametrize("radius", [0.3, 0.6, 3])
@pytest.mark.parametrize(("seed", "kind"), list(enumerate(["farthest", "squares", "hinges", "derived"])))
def test_maxima_in_a_ball(seed, kind, radius):
    points, center = hb.sample_ball(M, 1.5, 6, seed=seed), np.array([0.3, 0.1, 0])
    (f, branches), ball = maxima(points)[kind], hb.sets.Ball(M, center, radius)
    factor = Fraction(10) ** int(np.random.default_rng([seed, int(radius * 10)]).integers(-30, 31))
    found = hb.minimize(f * factor, points[0], constraint=ball)
    assert found.converged and ball.contains([step.point for step in found.history]).all()
    assert branches(found.point).max() == pytest.approx(least_maximum(branches, center, radius), abs=1e-9)


@pytest.mark.parametrize("kind", KINDS)
def test_a_maximum_in_every_set(kind):
    C = make_set(kind, M, *hb.sample_ball(hb.Hyperboloid(3), 1.5, 3, seed=3))
    points = hb.sample_ball(M, 2, 8, seed=5)
    found = hb.minimize(Farthest(M, points), points[0], constraint=C)
    assert found.converged and C.contains(found.point)
    nearby = C.project(hb.sample_ball(M, 1e-5, 300, center=found.point, seed=0))
    assert min(distances(x, points).max() for x in nearby) >= found.value - 1e-13


@pytest.mark.parametrize(
    ("method", "digits", "accuracy"),
    [(None, None, 1e-12), (None, 20, 1e-20), ("augmented-lagrangian", None, 1e-5), ("exact-penalty", None, 1e-5)],
)
def test_a_kink_on_the_boundary(method, digits, accuracy):
    plane = hb.Euclidean(2, digits=digits)
    f, ball = Farthest(plane, [[1, 0], [-1, 0]]), hb.sets.Ball(plane, [Fraction(1, 4), 2], 1)
    found = hb.minimize(f, [1, 3], method, ball)
    assert found.converged and abs(found.point[0]) + abs(found.point[1] - (2 - mp.sqrt(15) / 4)) < accuracy


@pytest.mark.parametrize("method", [None, "augmented-lagrangian"])
def test_a_constant_that_hides_the_kink_is_no_convergence(method):
    plane = hb.Euclidean(2)
    with pytest.warns(hb.ConvergenceWarning):
        hb.minimize(Farthest(plane, [[1, 0], [-1, 0]]) + 10**30, [1, 3], method, hb.sets.Ball(plane, [0.25, 2], 1))
