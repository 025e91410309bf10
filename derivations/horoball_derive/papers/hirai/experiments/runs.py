"""Real runs of Newton's method and of path following, with the paper's inequalities read at every step."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache
from itertools import pairwise, product, takewhile
from typing import Any

import numpy as np

import horoball as hb
from horoball._internal.numbers import Array
from horoball._internal.objectives import (
    BaseObjective,
    Cloud,
    expand_at,
    expansion_at,
    required_sigma,
    standard_barrier,
)
from horoball._internal.solvers import BETA, interior_steps, newton_step
from horoball._internal.spaces import geometry_of
from horoball.objectives import BallBarrier, DistanceBarrier, DistancePower, Linear

from ....experiments.clouds import cloud

DIGITS = 40
NEWTON_PROBLEMS = {"runs": "8 problems, on hyperbolic 3-space at three curvatures and on SPD(2)"}
Sides = tuple[Array, Array]  # the first is at most the second


def _newton_problems() -> Iterator[tuple[BaseObjective, Array]]:
    spaces = [hb.Hyperboloid(3, kappa, digits=DIGITS) for kappa in ("0.3", 1, "2.5")] + [hb.SPD(2, digits=DIGITS)]
    for seed, space in enumerate(spaces):
        start, p, q, r = cloud(space, 4, 3, seed)
        yield DistancePower(space, [p, q, r]) * 3, start
        yield BallBarrier(space, p, space.dist(start, p) * 1.01) + DistancePower(space, [q]), start


@cache
def newton_runs() -> list[tuple[hb.Solution, hb.Solution]]:
    """For each problem a damped run, and a run of full steps from its first iterate with lambda < 1 / (2 sigma)."""
    runs = []
    for objective, start in _newton_problems():
        damped = hb.minimize(objective, start, "damped-newton", tol="1e-12")
        near = next(step for step in damped.history if 2 * required_sigma(objective) * step.decrement < 1)
        runs.append((damped, hb.minimize(objective, near.point, "newton", tol="1e-20")))
    return runs


def quadratic_convergence() -> Iterator[Sides]:
    for _, run in newton_runs():
        sigma: Array = run.objective.self_concordance
        for before, after in pairwise(run.history):
            scaled = sigma * before.decrement
            yield after.decrement, scaled**2 / sigma / (1 - scaled) ** 2


def damped_decrease() -> Iterator[Sides]:
    """The guaranteed decrease, and the real one."""
    for run, _ in newton_runs():
        sigma: Array = run.objective.self_concordance
        for before, after in pairwise(run.history):
            scaled = sigma * before.decrement
            yield (scaled - sigma.context.log1p(scaled)) / sigma**2, before.value - after.value


def _omega(t: float) -> float:
    return t - math.log1p(t)


def damped_counts() -> Iterator[Sides]:
    """The steps until the decrement is below beta / sigma, and their bound."""
    for (run, _), beta in product(newton_runs(), (1 / 9, 1 / 2, 1)):
        sigma: Array = run.objective.self_concordance
        count = next(k for k, step in enumerate(run.history) if sigma * step.decrement < beta)
        yield count, sigma**2 * (run.history[0].value - run.value) / _omega(beta)


@cache
def path_runs() -> list[tuple[BaseObjective, hb.Solution, Array]]:
    """Short-step runs for enclosing balls, each with its barrier and the optimum from the core set."""
    spaces = [hb.Hyperboloid(3, 0.3), hb.PoincareBall(2, 2.5), hb.SPD(2), hb.Hyperboloid(2, digits=20)]
    runs = []
    for seed, space in enumerate(spaces):
        points = cloud(space, 4, 1, seed)
        barrier = standard_barrier(DistanceBarrier(space, points, [[0.5]] * 4, [0] * 4, (0, 16)))
        run = hb.follow_path(barrier, [1], method="short-step", tol=1e-6)
        runs.append((barrier, run, hb.enclosing_ball(space, points).radius ** 2))
    return runs


def path_following() -> Iterator[Sides]:
    """Theorem 3.14, with each norm computed afresh at the stored iterate."""
    for barrier, run, optimum in path_runs():
        arithmetic, nu = geometry_of(barrier.space).arithmetic, barrier.barrier_parameter
        beta, alpha = arithmetic.number(BETA), arithmetic.number(5) / 36
        bound = beta + arithmetic.sqrt(nu)
        path: list[Any] = [step for step in run.history if step.t]
        for step, after in pairwise(path):
            with np.errstate(all="ignore"):
                here = expand_at(barrier, step.point, "point")
                c = expansion_at(Linear(barrier.space, [1]), here.site).gradient
                yield from [
                    (newton_step(here, c * step.t + here.gradient)[1], beta),
                    (newton_step(here, c)[1], bound / step.t),
                    (alpha / bound * step.t, after.t - step.t),
                    (step.value - optimum, (nu + bound * beta / (1 - beta)) / step.t),
                ]


def _most_path_steps(nu: float, first_t: float, accuracy: float) -> float:
    """The bound of Theorem 3.14. The first t is alpha over the dual norm of the objective's differential."""
    beta, alpha, root = 1 / 9, 5 / 36, math.sqrt(nu)
    gap = nu + (beta + root) * beta / (1 - beta)
    return 2 + (1 + (beta + root) / alpha) * math.log(gap / (first_t * accuracy))


def path_counts() -> Iterator[Sides]:
    for (barrier, run, _), accuracy in product(path_runs(), (1e-2, 1e-4, 1e-6)):
        path: list[Any] = [step for step in run.history if step.t]
        count = next(k for k, step in enumerate(path, 1) if step.residual <= accuracy)
        nu: Array = barrier.barrier_parameter
        yield count, _most_path_steps(float(nu), float(path[0].t), accuracy)


def enclosing_counts() -> Iterator[Sides]:
    """The damped steps of Example 4.4 and its steps along the path, each with its bound."""
    space, accuracy = hb.Hyperboloid(2), 1e-3
    for count, radius in ((3, 0.5), (5, 2)):
        points = cloud(space, count, radius, 0)
        weight = (2 * space.dist(points[:, None], points).max() + 1) ** 2 / math.sqrt(2) + 9 / 4
        with np.errstate(all="ignore"):
            steps: Any = interior_steps(Cloud(space, points), "hirai")
            times = [step.t for step in takewhile(lambda step: step.local.on_path.residual > accuracy, steps)]
        damped = times.count(0) - 1  # the times have the start, and lack the last step
        yield damped, (count * weight * math.log(4) + math.log(2)) / _omega(1 / 9)
        yield len(times) - damped, _most_path_steps(count * weight + 1, times[damped + 1], accuracy)


def ball_error(points: Array, space: hb.Manifold, accuracy_in_square: Array) -> Array:
    """sqrt(s) - r* where Example 4.4 stops, when its gap in s is to be at most the accuracy given."""
    with np.errstate(all="ignore"):
        steps: Any = interior_steps(Cloud(space, points), "hirai")
        last = next(step.local.on_path for step in steps if step.local.on_path.residual <= accuracy_in_square)
    return geometry_of(space).arithmetic.sqrt(last.value) - hb.enclosing_ball(space, points).radius
