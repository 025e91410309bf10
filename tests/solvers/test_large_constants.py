"""A large constant does not hide which part of a maximum is the largest."""

import numpy as np
import pytest

import horoball as hb
from horoball.objectives import DistancePower, Farthest, Maximum
from spaces import cloud

M = hb.Hyperboloid(2)
P, Q, START = cloud(M, 3)
F, G = DistancePower(M, [P]), DistancePower(M, [Q])
MIDDLE = M.geodesic(P, Q, 0.5)


def hiding(part, constant):
    """The constant is inside a user's function, where nothing can take it out."""
    return hb.Objective(M, lambda x: part.value(x) + constant, part.gradient)


MAXIMA = {
    "sums": lambda c: Maximum([F + c, G + c]),
    "nested": lambda c: Maximum([2 * Maximum([F + c, F / 2 + c]), 2 * (G + c)]),
    "radii": lambda c: Farthest(M, [P, Q], [c, c]),
    "own": lambda c: Maximum([hiding(F, c), hiding(G, c)]),
}


@pytest.mark.parametrize("constant", [1e17, 1e30, -1e30, 10**40])
def test_the_gradient_is_that_of_the_largest_part(constant):
    whole = Maximum([F + constant, G / 8 + constant + 1])
    for x in cloud(M, 20, seed=1):
        largest = F if F.value(x) > G.value(x) / 8 + 1 else G / 8
        assert whole.gradient(x) == pytest.approx(largest.gradient(x))


@pytest.mark.filterwarnings("ignore::horoball.ConvergenceWarning")
@pytest.mark.parametrize("make", MAXIMA.values(), ids=MAXIMA)
@pytest.mark.parametrize("method", ["proximal-point", "hybrid-proximal-point", "gradient", "spectral"])
def test_no_solver_stops_at_the_minimiser_of_one_part(make, method):
    constraint = hb.sets.Ball(M, MIDDLE, 5) if method == "spectral" else None
    for start in (P, START):
        found = hb.minimize(make(np.float64(1e30)), start, method, constraint, max_iterations=4)
        assert not found.converged or M.dist(found.point, MIDDLE) < 1e-8
