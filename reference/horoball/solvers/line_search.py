"""Armijo's backtracking, carried past the point where values drown in rounding, and what all steps share."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .._arrays import Array
from .._errors import RangeError
from ..manifolds.site import Site
from ..objectives.base import BaseObjective
from ..objectives.expansions import Expansion

Move = Callable[[Site, Array], Site]

_MOST_TRIALS = 200
_SIGNAL = 64  # a decrease counts as measurable from this many times the noise


def noise_of_run(start: Expansion) -> Array:
    """A value near zero may come from terms as large as the first value, or as 1."""
    return min(start.value_noise, start.arithmetic.eps * 2**10)


def expand_inside(objective: BaseObjective, site: Site) -> Expansion:
    """At the end of a step, which must not leave the domain."""
    if not (there := objective._expand(site)).value < np.inf:
        raise RangeError("the step leaves the domain")
    return there


def _leaving(here: Expansion, there: Expansion) -> Array:
    """The slope at the start of a step, per whole step."""
    return here.gradient @ here.site.step_to(there.site)


def _arriving(here: Expansion, there: Expansion) -> Array:
    """The slope at the end of a step, which is positive if the step overshoots."""
    return -(there.gradient @ there.site.step_to(here.site))


def rise_of_slope(here: Expansion, there: Expansion) -> Array:
    return _arriving(here, there) - _leaving(here, there)


def _decrease_by_slopes(here: Expansion, there: Expansion, sufficient: Array) -> bool:
    """Armijo's test on the trapezoid rule between the two slopes (Hager and Zhang)."""
    leaving = _leaving(here, there)
    return bool(leaving < 0 and leaving + _arriving(here, there) <= 2 * sufficient * leaving)


def backtrack(
    objective: BaseObjective,
    here: Expansion,
    direction: Array,
    rate: Array,
    shrink: Array,
    sufficient: Array,
    move: Move = Site.move,
    noise: Array = 0,
) -> tuple[Expansion, Array] | None:
    """The first of rate, rate shrink, ... that earns the share `sufficient` of the predicted decrease.

    `noise` may raise the objective's own estimate of the rounding in its value.
    """
    slope, noise = here.gradient @ direction, max(noise, here.value_noise)
    measurable = -slope * rate > _SIGNAL * noise
    for _ in range(_MOST_TRIALS):
        try:
            there = objective._expand(move(here.site, direction * rate))
        except RangeError:
            rate = rate * shrink
            continue
        if (there.site.point == here.site.point).all():
            return None
        if -slope * rate > noise:
            if there.value - here.value <= sufficient * rate * slope:
                return there, rate
        elif measurable and there.residual > here.residual * (1 - sufficient / 16) and _arriving(here, there) < 0:
            return None  # large steps were refused, and this one only creeps
        elif there.value - here.value <= noise and _decrease_by_slopes(here, there, sufficient):
            return there, rate
        rate = rate * shrink
    return None


def backtrack_from_one(
    objective: BaseObjective, here: Expansion, direction: Array | None, noise: Array = 0
) -> tuple[Expansion, Array] | None:
    one = here.arithmetic.number(1)
    return None if direction is None else backtrack(objective, here, direction, one, one / 2, one / 8, noise=noise)
