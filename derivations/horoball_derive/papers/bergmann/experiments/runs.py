"""Real runs of both algorithms, convex and not, with the paper's bounds read at every step."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np

import horoball as hb
from horoball._internal.numbers import Array
from horoball._internal.objectives import BaseObjective
from horoball.objectives import DistancePower

DIGITS, TOLERANCE = 60, 1e-7
RULE = hb.Backtracking(alpha=2, beta=0.5, rho=0.25, theta=0.75)
SETUP = {"runs": "a mean, and a saddle that is not convex, on a ball, a triangle and a segment, at three curvatures"}
Sides = tuple[Array, Array]  # the first is at most the second


@dataclass(frozen=True)
class Case:
    """The set lies within distance 1 of the origin, and `lipschitz` bounds the Hessian there."""

    objective: BaseObjective
    constraint: Any
    start: Array
    lipschitz: Array


def _cases() -> Iterator[Case]:
    for seed, kappa in enumerate((0.25, 1, 4)):
        M = hb.Hyperboloid(2, kappa, digits=DIGITS)
        corners, points = hb.sample_ball(M, 1, 3, seed=seed), hb.sample_ball(M, 2, 3, seed=seed + 3)
        constraint = (hb.sets.Ball(M, M.origin, 1), hb.sets.ConvexHull(M, corners), hb.sets.Segment(M, *corners[:2]))[
            seed
        ]
        mp, start = M.kappa.context, M.geodesic(corners[0], corners[1], 0.3)
        k = mp.sqrt(M.kappa)
        yield Case(DistancePower(M, points), constraint, start, 3 * k / mp.tanh(3 * k))
        # Each coordinate has a gradient of at most cosh k, and the Hessian kappa times its value.
        saddle = hb.Objective(M, lambda x: x[0] * x[1], lambda x: [x[1], x[0], 0], ambient=True)
        yield Case(saddle, constraint, start, 2 * mp.cosh(k) ** 2 + 2 * mp.sinh(k) ** 2)


@cache
def runs(backtracking: bool) -> list[tuple[Case, hb.Solution]]:
    return [
        (
            case,
            hb.minimize(
                case.objective,
                case.start,
                None,
                case.constraint,
                rate=RULE if backtracking else 0.9 / case.lipschitz,
                tol=TOLERANCE,
            ),
        )
        for case in _cases()
    ]


def _towards_z(case: Case, p: Array, alpha: Array) -> tuple[Array, Array]:
    """d(p, z) and the slope of f towards z, from the public interface alone."""
    M, gradient = case.objective.space, case.objective.gradient(p)
    z = case.constraint.project(M.exp(p, gradient * -alpha))
    return M.dist(p, z), M.inner(p, gradient, M.log(p, z))


@cache
def _constant_steps() -> list[tuple[Array, Array, list[Array]]]:
    """For each run: Gamma, the values, and the lengths of the steps."""
    found = []
    for case, run in runs(False):
        alpha, points = 0.9 / case.lipschitz, np.array([step.point for step in run.history])
        lengths = case.objective.space.dist(points[:-1], points[1:])
        found.append(((1 - alpha * case.lipschitz) / (2 * alpha), [step.value for step in run.history], list(lengths)))
    return found


def constant_descent() -> Iterator[Sides]:
    for gamma, values, lengths in _constant_steps():
        yield from (
            (gamma * d**2, before - after) for (before, after), d in zip(pairwise(values), lengths, strict=True)
        )


def constant_complexity() -> Iterator[Sides]:
    """The last value stands in for the optimum, which only makes the bound tighter."""
    for gamma, values, lengths in _constant_steps():
        yield from (
            (min(lengths[: n + 1]) ** 2, (values[0] - values[-1]) / (gamma * (n + 1))) for n in range(len(lengths))
        )


@cache
def _backtracking_steps() -> list[tuple[Case, hb.Solution, list[Sides]]]:
    return [
        (case, run, [_towards_z(case, step.point, RULE.alpha) for step in run.history[:-1]]) for case, run in runs(True)
    ]


def _least_share(case: Case) -> Array:
    return min(RULE.theta, 2 * (1 - RULE.rho) / (RULE.alpha * case.lipschitz))


def backtracking_descent() -> Iterator[Sides]:
    """(4.12), and that each iterate is in the set."""
    for case, run, steps in _backtracking_steps():
        for (before, after), (_, slope) in zip(pairwise(run.history), steps, strict=True):
            yield -RULE.rho * RULE.beta * min(after.rate / RULE.beta, 1) * slope, before.value - after.value
            yield 2 * (not case.constraint.contains(after.point)), 1


def shares() -> Iterator[Sides]:
    for case, run in runs(True):
        yield from ((_least_share(case), min(step.rate / RULE.beta, 1)) for step in run.history[1:])


def backtracking_complexity() -> Iterator[Sides]:
    for case, run, steps in _backtracking_steps():
        bound = RULE.alpha * (run.history[0].value - run.value) / (RULE.rho * RULE.beta * _least_share(case))
        yield from ((min(d for d, _ in steps[: n + 1]) ** 2, bound / (n + 1)) for n in range(len(steps)))


def stationarity(backtracking: bool) -> Iterator[Sides]:
    """No direction into the set descends from the last iterate by more than 1e-5 for each unit of length."""
    for case, run in runs(backtracking):
        M, p = case.objective.space, run.point
        others = case.constraint.project(hb.sample_ball(M, 2, 20, seed=0))
        yield max(0, -M.inner(p, case.objective.gradient(p), M.log(p, others)).min()), 1e-5


def distance_to_the_centre() -> Iterator[Sides]:
    for case, run in runs(True):
        if isinstance(objective := case.objective, DistancePower):
            yield (
                objective.space.dist(
                    run.point, hb.mean(objective.space, objective.points, None, case.constraint).point
                ),
                1e-6,
            )


def farthest_iterate(growth: str, digits: int | None) -> Array:
    """Towards a point at distance 3, within the unit ball: how far from its centre two steps get."""
    M = hb.Polar(digits=digits)
    rule = hb.Backtracking(alpha=1, beta=0.5, rho=0.1, theta=0.75, growth=growth)
    with warnings.catch_warnings(action="ignore", category=hb.ConvergenceWarning):
        run = hb.minimize(
            DistancePower(M, [[3, 0]]), M.origin, None, hb.sets.Ball(M, M.origin, 1), rate=rule, max_iterations=2
        )
    return max(step.point[0] for step in run.history)
