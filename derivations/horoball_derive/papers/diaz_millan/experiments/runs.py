"""The test problems: six points at distance 1 to 3 from the origin, and a start at distance 4."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

import horoball as hb
from horoball._internal.objectives import BaseObjective

from ....experiments.clouds import from_origin

SPACES = {"H²": hb.Hyperboloid(2), "H³": hb.Hyperboloid(3), "SPD(3)": hb.SPD(3), "HPD(2)": hb.HPD(2)}
KINDS = ("mean", "median", "softmax", "ball")


@dataclass(frozen=True, eq=False)
class Problem:
    space: hb.Manifold
    points: Any
    objective: BaseObjective
    start: Any
    minimiser: Any  # found by another method


@cache
def problem(space_name: str, kind: str) -> Problem:
    M, generator, ready = SPACES[space_name], np.random.default_rng(1), hb.objectives
    directions = generator.standard_normal((7, M.dim))
    steps = directions * (np.append(generator.uniform(1, 3, 6), 4) / np.linalg.norm(directions, axis=1))[:, None]
    *points, start = from_origin(M, steps)
    if kind == "softmax":
        softmax = ready.LogSumExp([ready.Distance(M, point) for point in points], 0.5)
        return Problem(M, np.array(points), softmax, start, hb.minimize(softmax, M.origin, "safeguarded-newton").point)
    if kind == "ball":
        objective, found = ready.Farthest(M, points, power=2) / 2, hb.enclosing_ball(M, points).point
        return Problem(M, np.array(points), objective, start, found)
    solution = (hb.mean if kind == "mean" else hb.median)(M, points)
    return Problem(M, np.array(points), solution.objective, start, solution.point)


@cache
def run(space_name: str, kind: str, tol: float = 1e-6, mu: Any = 1, **options: Any) -> hb.ProximalSolution:
    task = problem(space_name, kind)
    return hb.hybrid_proximal_point(task.objective, task.start, mu=mu, tol=tol, **options)


def least_so_far(space: hb.Manifold, solution: hb.ProximalSolution) -> Any:
    """After each step, the least b, d(q, p) and |v| up to then, one a row."""
    rows = [(t.depth, space.dist(t.q, t.p), space.norm(t.q, t.v)) for t in solution.triples]
    return np.minimum.accumulate(rows).T
