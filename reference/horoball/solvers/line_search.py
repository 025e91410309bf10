"""The backtracking loop of every method, and Armijo's test for it."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

import numpy as np

from .._arrays import Array
from .._errors import RangeError
from ..manifolds.site import Site
from ..objectives.base import BaseObjective
from ..objectives.expansions import Expansion

Trial = TypeVar("Trial")
Move = Callable[[Site, Array], Site]

MEASURABLE = 64  # values show a decrease clearly once it is this many times their rounding error


class GiveUp(Exception):
    """Raised by an acceptance test which sees that no shorter step will pass."""


def backtrack(
    trial_at: Callable[[Array], Trial],
    accepts: Callable[[Trial, Array], bool],
    rate: Array,
    shrink: Array,
    most_trials: int = 200,
) -> tuple[Trial, Array] | None:
    """Try rate, rate shrink, rate shrink^2, ... and return the first trial that passes the test, with its rate.

    A rate at which `trial_at` raises RangeError is too long. The result is None if no trial passes.
    """
    with suppress(GiveUp):
        for _ in range(most_trials):
            try:
                trial = trial_at(rate)
            except RangeError:
                pass
            else:
                if accepts(trial, rate):
                    return trial, rate
            rate = rate * shrink
    return None


def same_point(a: Site, b: Site) -> bool:
    return bool((a.point == b.point).all())


def expand_inside(objective: BaseObjective, site: Site) -> Expansion:
    """Expand the objective at the end of a step, and raise RangeError if that is outside its domain."""
    if not (there := objective._expand(site)).value < np.inf:
        raise RangeError("the step leaves the domain")
    return there


def least_value_noise(start: Expansion) -> Array:
    """The least rounding error to assume in the values of a run from this start.

    A value near zero may be the difference of terms as large as the first value, or as 1.
    """
    return min(start.value_noise, start.arithmetic.eps * 2**10)


def _slope_at_start(here: Expansion, there: Expansion) -> Array:
    """The derivative of f along the geodesic that goes from here to there in unit time, at time 0."""
    return here.gradient @ here.site.step_to(there.site)


def _slope_at_end(here: Expansion, there: Expansion) -> Array:
    """The derivative of f along that geodesic at time 1. It is positive if the step overshoots."""
    return -(there.gradient @ there.site.step_to(here.site))


def rise_of_slope(here: Expansion, there: Expansion) -> Array:
    """How much the derivative of f grows over a step. For a quadratic and the step s, it is s . H s."""
    return _slope_at_end(here, there) - _slope_at_start(here, there)


def _decreases_by_slopes(here: Expansion, there: Expansion, sufficient: Array) -> bool:
    """Armijo's test, with the change of f estimated from the two slopes by the trapezoid rule (Hager and Zhang)."""
    first = _slope_at_start(here, there)
    return bool(first < 0 and first + _slope_at_end(here, there) <= 2 * sufficient * first)


def armijo_search(
    objective: BaseObjective,
    here: Expansion,
    direction: Array,
    rate: Array,
    shrink: Array,
    sufficient: Array,
    move: Move = Site.move,
    noise: Array = 0,
) -> tuple[Expansion, Array] | None:
    """Backtrack until f(there) - f(here) <= sufficient rate <grad f, direction>.

    Near a minimiser that decrease is below the rounding error of the values, and slopes decide instead.
    `noise` may raise the objective's own estimate of that error.
    """
    slope, noise = here.gradient @ direction, max(noise, here.value_noise)
    was_measurable = -slope * rate > MEASURABLE * noise

    def accepts(there: Expansion, rate: Array) -> bool:
        if same_point(here.site, there.site):
            raise GiveUp
        if -slope * rate > noise:
            return bool(there.value - here.value <= sufficient * rate * slope)
        if was_measurable and there.residual > here.residual * (1 - sufficient / 16) and _slope_at_end(here, there) < 0:
            raise GiveUp  # the values refused every long step, and this short one hardly lowers the gradient
        return bool(there.value - here.value <= noise and _decreases_by_slopes(here, there, sufficient))

    return backtrack(lambda rate: expand_inside(objective, move(here.site, direction * rate)), accepts, rate, shrink)


def search_from_full_step(
    objective: BaseObjective, here: Expansion, step: Array, noise: Array = 0
) -> tuple[Expansion, Array] | None:
    """Armijo's search as Newton's method wants it: try the whole step first, and then halve it."""
    one = here.arithmetic.number(1)
    return armijo_search(objective, here, step, one, one / 2, one / 8, noise=noise)
