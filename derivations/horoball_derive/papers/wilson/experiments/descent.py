"""Steps until arrival, for all trials at once: by the library, and by the paper's formulas as printed.

Both descend on the mean of d^2 / 2. That is half of the paper's E, and is what its table needs.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

import numpy as np
from flint import arb

from horoball._internal.arb import precision
from horoball._internal.numbers import Array, column
from horoball._internal.solvers import retract
from horoball._internal.spaces import HyperbolicGeometry, geometry_of

from .trials import ARRIVAL, MOST_STEPS, PLANE, trials

Method = Literal["exponential", "retraction"]
SECOND_PRECISION = 400  # bits; the printed update amplifies rounding about tenfold a step


@dataclass(frozen=True)
class Arrivals:
    steps: Array  # infinite for a trial that does not arrive
    ends: Array


def _count(
    starts: Array, update: Callable[[Array, Array], Array], arrived: Callable[[Array, Array], Array]
) -> Arrivals:
    """`update` and `arrived` take points, and the indices of their trials."""
    x, steps, active = starts.copy(), np.full(len(starts), np.inf), np.arange(len(starts))
    for step in range(MOST_STEPS + 1):
        done = arrived(x[active], active)
        steps[active[done]], active = step, active[~done]
        if not len(active):
            break
        x[active] = update(x[active], active)
    return Arrivals(steps, x)


@cache
def by_library(method: Method, rate: float) -> Arrivals:
    """The correct counts: iterates stay on the hyperboloid, and arrival is a true distance."""
    sample, geometry = trials(rate), geometry_of(PLANE)
    assert isinstance(geometry, HyperbolicGeometry)

    def update(x: Array, rows: Array) -> Array:
        step = rate * PLANE.log(x[:, None], sample.points[rows]).mean(axis=1)
        if method == "exponential":
            return PLANE.exp(x, step)
        at = geometry.prepare(x)
        with np.errstate(all="ignore"):
            return retract(geometry, at, geometry.to_frame(at, geometry.tangent(at, step)))[0]

    return _count(sample.starts, update, lambda x, rows: PLANE.dist(x, sample.means[rows]) <= ARRIVAL)


def _minkowski(u: Array, v: Array) -> Array:
    return u[..., 0] * v[..., 0] + u[..., 1] * v[..., 1] - u[..., 2] * v[..., 2]


def _printed_update(method: Method, rate: Any, x: Array, points: Array) -> Array:
    """Equations (2) to (5), then (3) or (7) to (10). Nothing puts x back on the hyperboloid."""
    cosh = np.maximum(-_minkowski(x[:, None], points), 1 + 2.0**-52)
    sinh = np.sqrt(cosh * cosh - 1)
    ambient = -(column(np.log(cosh + sinh) / sinh) * points).sum(axis=1) / points.shape[1]
    step = (ambient + column(_minkowski(x, ambient)) * x) * -rate
    if method == "exponential":
        length = column(np.sqrt(abs(_minkowski(step, step))))
        return np.cosh(length) * x + np.sinh(length) * step / length
    scale = 1 + x[:, 2:]
    y = x[:, :2] / scale + (step[:, :2] - x[:, :2] * step[:, 2:] / scale) / scale
    norm = column(np.sqrt((y * y).sum(axis=1)))
    y = np.where(norm >= 1, y * (1 - 1e-5) / norm, y)
    square = column((y * y).sum(axis=1))
    return np.concatenate([2 * y, 1 + square], axis=1) / (1 - square)


def _as_printed(method: Method, rate: float, number: Callable[[Any], Array]) -> Arrivals:
    def lift(rows: Array) -> Array:
        space = number(rows[..., :2])
        return number(np.concatenate([space, column(np.sqrt(1 + (space * space).sum(axis=-1)))], axis=-1))

    sample = trials(rate)
    points, means, threshold = lift(sample.points), lift(sample.means), np.cosh(number(np.array([ARRIVAL])))
    return _count(
        lift(sample.starts),
        lambda x, rows: number(_printed_update(method, rate, x, points[rows])),
        lambda x, rows: -_minkowski(x, means[rows]) <= threshold,
    )


@cache
def drifting(method: Method, rate: float) -> Arrivals:
    """The printed formulas in float64, with arrival judged on the inner product."""
    with np.errstate(all="ignore"):
        return _as_printed(method, rate, np.asarray)


@cache
def at_second_precision(method: Method, rate: float) -> Arrivals:
    """The very same code, with the midpoints of Arb balls as long floating-point numbers."""
    with precision(SECOND_PRECISION):
        return _as_printed(method, rate, np.frompyfunc(lambda value: arb(value).mid(), 1, 1))


def premature(rate: float) -> Array:
    """The true distances of the drifting runs that were counted as arrived too early."""
    arrivals = drifting("exponential", rate)
    done = np.isfinite(arrivals.steps) & np.isfinite(arrivals.ends).all(axis=1)
    space = arrivals.ends[done, :2]
    ends = np.column_stack([space, np.sqrt(1 + (space**2).sum(axis=1))])
    distances = PLANE.dist(ends, trials(rate).means[done])
    return distances[distances > ARRIVAL]
