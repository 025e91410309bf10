"""Runs of the alternation: on seven points of each domain, at its two stalls, and towards the boundary."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from functools import cache, partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np

import horoball as hb
from horoball._internal.objectives import BaseObjective
from horoball.objectives import DistancePower, Farthest, Maximum

from ....experiments.clouds import from_origin

SPACES = {"SPD(3)": hb.SPD(3), "HPD(2)": hb.HPD(2), "LorentzCone(5)": hb.LorentzCone(5)}
KINDS = ("mean", "median", "max of distances")
THETA, DECAY = 0.5, 0.125
METHODS: dict[str, dict[str, Any]] = {
    "EPP": {},
    "IPP": {"epsilon": 0.1},
    "IPP by Table 3": {"epsilon": 0.1, "sweep": "differences", "inner_start": "gradient", "fallback": False},
    "EPP as printed": {"sweep": "plain", "inner_start": "identity", "fallback": False, "inner_tol": 1e-3},
    "Schur method": {"sweep": "schur", "inner_start": "identity", "fallback": False},
}


class Problem(NamedTuple):
    objective: BaseObjective
    start: Any
    minimiser: Any  # found by another method


Results = Iterator[tuple[Problem, hb.AlternatingSolution]]


def quietly(objective: BaseObjective, start: Any, **options: Any) -> hb.AlternatingSolution:
    with warnings.catch_warnings(action="ignore", category=hb.ConvergenceWarning):
        return hb.alternating_proximal_point(objective, start, **options)


@cache
def problem(space: str, kind: str) -> Problem:
    M = SPACES[space]
    steps = np.random.default_rng(0).standard_normal((8, M.dim)) * 1.5 / np.sqrt(M.dim)
    *points, start = from_origin(M, steps)
    if kind == "max of distances":
        return Problem(Farthest(M, points), start, hb.enclosing_ball(M, points).point)
    solution = (hb.mean if kind == "mean" else hb.median)(M, points)
    return Problem(solution.objective, start, solution.point)


@cache
def run(space: str, kind: str, method: str) -> hb.AlternatingSolution:
    return quietly(*problem(space, kind)[:2], tol=1e-7, max_iterations=15, **METHODS[method])


@cache
def _solved(space: str, kind: str, **options: Any) -> tuple[Problem, hb.AlternatingSolution]:
    own = problem(space, kind)
    return own, quietly(own.objective, own.start, theta=THETA, tol=1e-7, max_iterations=15, **options)


def exact_runs() -> Results:
    """One problem of each kind is swept, each in another space. The others go straight to the direct solver."""
    for (row, space), (column, kind) in product(enumerate(SPACES), enumerate(KINDS)):
        yield _solved(space, kind, inner_tol=0, max_sweeps=10 * (row == column))


def inexact_runs() -> Results:
    """The model step meets the inner test at once, so one more run starts from the identity and needs sweeps."""
    solved = partial(_solved, epsilon=0.1, epsilon_decay=DECAY)
    yield from (solved(space, kind) for space, kind in product(SPACES, KINDS))
    yield solved("HPD(2)", "mean", inner_start="identity")


def hyperbolic_run() -> hb.Solution:
    M = hb.Hyperboloid(3)
    *points, start = from_origin(M, np.random.default_rng(0).standard_normal((8, M.dim)))
    return hb.proximal_point(Farthest(M, points), start, mu=lambda k: THETA**k, tol=1e-7)


def errors(space: str, kind: str, method: str) -> Any:
    return SPACES[space].dist([step.point for step in run(space, kind, method).history], problem(space, kind).minimiser)


def first_inner_loop(y: Any, digits: int | None, **options: Any) -> tuple[hb.InnerLoop, Any]:
    """For f = d(., y)^2 / 2 from the identity, with beta = 1; and how far it ends from the proximal point."""
    M = hb.SPD(len(y), digits=digits)
    (loop,) = quietly(DistancePower(M, [y]), M.origin, max_iterations=1, fallback=False, **options).inner
    return loop, M.dist(loop.point, M.geodesic(M.origin, y, "1/2"))


def distance_to_the_diagonal() -> BaseObjective:
    """On SPD(2), as the larger of the two signed distances."""

    def signed(sign: int) -> BaseObjective:
        def correlation(x: Any) -> Any:
            return x[0, 1] / np.sqrt(x[0, 0] * x[1, 1])

        def partials(x: Any) -> Any:
            across, r = 1 / np.sqrt(x[0, 0] * x[1, 1]), correlation(x)
            return sign * np.array([[-r / x[0, 0], across], [across, -r / x[1, 1]]]) / (np.sqrt(2) * (1 - r**2))

        return hb.Objective(hb.SPD(2), lambda x: sign * np.sqrt(2) * np.arctanh(correlation(x)), partials, ambient=True)

    return Maximum([signed(1), signed(-1)])


def towards_the_boundary() -> BaseObjective:
    """The last entry of a matrix is convex and continuous on the closed cone, and least on a face of it."""
    return hb.Objective(hb.SPD(2), lambda x: x[1, 1], lambda x: np.diag([0, 1]), ambient=True)
