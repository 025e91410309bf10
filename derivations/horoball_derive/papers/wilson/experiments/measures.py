"""The published numbers, and the same quantities from counts of steps."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from horoball._internal.numbers import Array

from .descent import Arrivals, Method
from .trials import COLLECTIONS, RATES

Runner = Callable[[Method, float], Arrivals]
Statistic = Callable[[Array, Array], float]

PRINTED: dict[Method, tuple[float, ...]] = {
    "exponential": (34.4, 21.8, 15.1, 10.2, 7.4, 7.2, 7.9, np.inf, np.inf),
    "retraction": (35.4, 22.8, 16.7, 13.7, 12.8, 15.3, np.inf, np.inf, np.inf),
}
FIGURE_4_RATE = 0.6
PRINTED_WINS, PRINTED_SAVING = 95.5, 46.0  # per cent


def row(runner: Runner, method: Method) -> list[float]:
    """Mean steps for each rate. One failed trial makes its cell infinite."""
    return [float(runner(method, rate).steps.mean()) for rate in RATES]


def figure_4_steps(runner: Runner) -> tuple[Array, Array]:
    return runner("exponential", FIGURE_4_RATE).steps, runner("retraction", FIGURE_4_RATE).steps


def wins(exponential: Array, retraction: Array) -> float:
    return float(100 * np.mean(exponential < retraction))


def slope(exponential: Array, retraction: Array) -> float:
    """A rule that gives the paper's number: y / x at the mean plus the unit first principal direction."""
    direction = np.linalg.eigh(np.cov(exponential, retraction))[1][:, -1]
    x, y = np.array([exponential.mean(), retraction.mean()]) + direction * np.sign(direction[1])
    return float(y / x)


def saving(exponential: Array, retraction: Array) -> float:
    return 100 * (1 - 1 / slope(exponential, retraction))


def saving_by_least_squares(exponential: Array, retraction: Array) -> float:
    return float(100 * (1 - exponential @ retraction / (retraction @ retraction)))


def saving_of_means(exponential: Array, retraction: Array) -> float:
    return float(100 * (1 - exponential.mean() / retraction.mean()))


def standard_error(statistic: Statistic, exponential: Array, retraction: Array) -> float:
    """By the jackknife over collections, since the trials of one collection are not independent."""
    collection = np.arange(len(exponential)) * COLLECTIONS // len(exponential)
    without = [statistic(exponential[collection != c], retraction[collection != c]) for c in range(COLLECTIONS)]
    return float(np.std(without) * np.sqrt(COLLECTIONS - 1))
