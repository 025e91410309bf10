"""Means and medians: Newton's method, in as much precision as the data turn out to need."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from typing import Any, cast

import numpy as np

from .._arrays import Array
from .._errors import USE_DIGITS, PrecisionWarning, RangeError
from ..arithmetic import FLOAT64, Arithmetic
from ..manifolds.geometry import Geometry, take
from ..manifolds.manifold import Manifold
from ..manifolds.site import Site
from ..objectives.distance_power import DistancePower, PowerExpansion
from .driver import Callback, Step, drive, warn
from .safeguarded_newton import newton_direction, search
from .solution import Solution

_MOST_STEPS = 200  # of a run that the driver does not see
_MOST_RUNGS = 7
_FLOAT64_GOAL = Fraction(1, 10**6)  # relative to the pull of the data; beyond it, float64 gets help
_NEAR = 2**10  # a length is small if this many fit into the spread of the data
_SPARE_DIGITS = 6
_FLAT_DIGITS = 100  # how many more digits of residual a valley may take before it counts as level
_COARSE = 1e-3  # a float64 answer whose relative residual is still above this gets a warning


def _datum(objective: DistancePower, geometry: Geometry, index: int) -> PowerExpansion:
    return objective._expand(Site(geometry, take(objective._data(geometry)[0], [index])))


def _start(objective: DistancePower, geometry: Geometry) -> PowerExpansion:
    """The heaviest point. A median moves on towards the mean, so that two points give their midpoint."""
    weights = objective._data(geometry)[1]
    here = _datum(objective, geometry, int(np.argmax(weights)))
    if objective._power == 1 and here.kink * 2 <= 1:
        with suppress(RangeError):
            return _styled(objective, here.site.move(weights @ here.spokes.logs))
    return here


def _styled(objective: DistancePower, site: Site, known: Any = None) -> PowerExpansion:
    """The expansion at a site, once its coordinates follow the convention of the data."""
    row = site.geometry.styled_after(site.point[None], objective._data(site.geometry)[0])
    if (row == site.point).all():
        return known or objective._expand(site)
    return objective._expand(Site.at(site.geometry, row))


def _better_datum(objective: DistancePower, here: PowerExpansion, tried: set[int]) -> PowerExpansion | None:
    """The nearest data point, if it could be the median and is no worse. Newton's method never lands on one."""
    distances = here.spokes.distances
    index = int(np.argmin(distances))
    if objective._power != 1 or here.kink > 0 or index in tried:
        return None
    own = distances == distances[index]
    others_pull = here.arithmetic.norm(np.where(own, 0, here.slopes) @ here.spokes.logs)
    if others_pull > here.weights[own].sum() + 2 * distances[index] * here.stiffness[~own].sum():
        return None
    datum = _datum(objective, here.site.geometry, index)
    negligible = max(here.value_noise, here.residual * distances[index] / _NEAR)
    if abs(datum.value - here.value) <= negligible and distances[index] * _NEAR > distances.max():
        return None  # the valley is level, and its end is no better than its middle
    tried.add(index)
    return datum if datum.value <= here.value + here.value_noise else None


def _newton_step(objective: DistancePower, here: PowerExpansion) -> Array:
    """Newton's step. A median's Hessian can be singular, so a shift keeps its step within the data's reach."""
    if here.residual == 0:
        return here.gradient
    shift = here.residual / here.spokes.distances.max() if objective._power == 1 else 0
    if here.kink > 0:  # only the least subgradient is sure to lead out of a kink
        descent = here.gradient / -here.residual
        return here.gradient / -(descent @ here.hessian(descent) + shift)
    step = newton_direction(here, here.stiffness.sum(), shift)
    return _weiszfeld_step(here) if step is None else step


def _weiszfeld_step(here: PowerExpansion) -> Array:
    return here.gradient / -here.stiffness.sum()


def _pull(local: PowerExpansion) -> Array:
    """What the residual is measured against: the sum of the norms of the terms' gradients."""
    return local.slopes @ local.spokes.distances + local.kink


def _tolerance(objective: DistancePower, here: PowerExpansion, step_length: Array, at_floor: bool) -> Array:
    """The residual at which to stop here."""
    digits, number = objective.space.digits, here.arithmetic.number
    if digits is None or here.arithmetic is FLOAT64:
        return min(here.tolerance if at_floor else here.rounding_floor / 4, number(_FLOAT64_GOAL) * _pull(here))
    accuracy = number(Fraction(1, 10 ** (digits + _SPARE_DIGITS)))
    # A small residual is not enough where a median's valley is flat: the step must be small too.
    settled = step_length <= accuracy * min(here.spokes.distances.max(), 1)
    return accuracy * min(_pull(here), 1) / (1 if settled else 10**_FLAT_DIGITS)


def _newton(objective: DistancePower, here: PowerExpansion) -> Iterator[Step]:
    """Descend in one arithmetic, down to its rounding floor.

    A residual within the noise about that floor gets one more step, unless noise is all that the
    step would follow.
    """
    tried: set[int] = set()
    rate, polished = None, False
    while True:
        if here.residual > here.slopes @ here.spokes.noise * 4:
            here = _better_datum(objective, here, tried) or here
        step = _newton_step(objective, here)
        length, in_noise = here.arithmetic.norm(step), here.residual <= here.tolerance
        at_floor = in_noise and (polished or length * _NEAR > here.spokes.distances.max())
        yield Step(here, _tolerance(objective, here, length, at_floor), rate)
        if at_floor or here.residual == 0:
            return
        polished = in_noise
        if found := search(objective, here, step) or search(objective, here, _weiszfeld_step(here)):
            here, rate = _styled(objective, found[0].site, found[0]), found[1]
        elif not polished:
            return


def _resume(objective: DistancePower, arithmetic: Arithmetic, last: Step | None) -> Iterator[Step]:
    """Run in one arithmetic, from where a coarser one ended. Past its range, end quietly."""
    with suppress(RangeError):
        geometry = objective.space._geometry.using(arithmetic)
        if last is None:
            here = _start(objective, geometry)
        elif (distances := cast(PowerExpansion, last.local).spokes.distances).min() == 0:
            here = _datum(objective, geometry, int(np.argmin(distances)))  # as given, not as it was rounded
        else:
            here = objective._expand(Site.at(geometry, last.local.site.point[None]))
        yield from _newton(objective, here)


def _run_silently(steps: Iterator[Step], last: Step | None) -> Step | None:
    for step in islice(steps, _MOST_STEPS):
        last = step
        if step.local.residual <= step.tolerance:
            break
    return last


def _to_digits(objective: DistancePower) -> Iterator[Step]:
    """Refine the float64 answer, if there is one, and raise the precision until the goal is within reach."""
    try:
        last = _run_silently(_resume(objective, FLOAT64, None), None)
    except ValueError:  # rounding to float64 can make valid points invalid
        last = None
    for arithmetic in islice(objective._ladder(), _MOST_RUNGS):
        for last in _resume(objective, arithmetic, last):  # noqa: B020
            yield last
    if last is None or last.local.arithmetic is FLOAT64:
        raise RangeError("the points are spread beyond the precision that can be reached", "points")


def _to_float64(objective: DistancePower) -> Iterator[Step]:
    """Solve in float64. If that falls short, solve in higher precision and round the answer."""
    last = None
    for last in _resume(objective, FLOAT64, None):
        yield last
    for arithmetic in islice(objective._ladder(), _MOST_RUNGS):
        last = _run_silently(_resume(objective, arithmetic, last), last)
        if last is not None and last.local.arithmetic is arithmetic and last.local.residual <= last.tolerance:
            rounded = Site.at(objective.space._geometry, last.local.site.point[None], "the result").point
            local = objective._expand(Site.at(last.local.site.geometry, rounded[None]))
            if local.residual > _pull(local) * _COARSE:
                warn(
                    f"the nearest float64 point leaves the residual {local.residual:.2g}; {USE_DIGITS}",
                    PrecisionWarning,
                )
            yield Step(local, local.residual)
            return
    if last is None:
        raise RangeError(f"the points are spread beyond float64's range; {USE_DIGITS}", "points")


def _solve(objective: DistancePower, tol: Any, max_iterations: int | None, callback: Callback | None) -> Solution:
    digits = objective.space.digits
    steps = _to_float64(objective) if digits is None else _to_digits(objective)
    limit = _MOST_STEPS + (digits or 0) if max_iterations is None else max_iterations
    return drive(objective, steps, tol, limit, callback)


def mean(
    space: Manifold,
    points: Any,
    weights: Any = None,
    *,
    tol: Any = None,
    max_iterations: int | None = None,
    callback: Callback | None = None,
) -> Solution:
    """The Frechet mean: the one point that minimises the weighted sum of d^2 / 2.

    Points lie along axis 0, and weights are scaled to add up to 1. The residual, the norm of the
    gradient, bounds the distance to the true mean. Without `tol`, it is driven down to rounding,
    and below 1e-N at N digits. Without `max_iterations`, the cap is 200 plus the digits.

    >>> import horoball as hb
    >>> mean(hb.SPD(1), [[[2]], [[8]]]).point.round(12)
    array([[4.]])
    """
    return _solve(DistancePower(space, points, weights), tol, max_iterations, callback)


def median(
    space: Manifold,
    points: Any,
    weights: Any = None,
    *,
    tol: Any = None,
    max_iterations: int | None = None,
    callback: Callback | None = None,
) -> Solution:
    """The geometric median: a point that minimises the weighted sum of distances.

    The arguments are those of `mean`, and the residual is the norm of the least subgradient. A
    median at a data point is that point. Points on one geodesic can have a whole segment of
    medians, and the result is then one of them.

    >>> import horoball as hb
    >>> median(hb.PoincareBall(2), [[0.5, 0], [0.1, 0], [-0.9, 0]]).point
    array([0.1, 0. ])
    """
    return _solve(DistancePower(space, points, weights, power=1), tol, max_iterations, callback)
