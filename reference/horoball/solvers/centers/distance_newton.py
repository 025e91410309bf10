"""Newton's method with a line search on a sum of powers of distances, whose data points may be kinks."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import cast

import numpy as np

from ..._arrays import Array
from ..._errors import RangeError
from ...arithmetic import FLOAT64
from ...manifolds.geometry import Geometry
from ...manifolds.site import Site
from ...objectives.cloud import Cloud
from ...objectives.distance_power import DistancePower, PowerExpansion
from ..conjugate_gradients import newton_direction
from ..driver import Reading, Step
from ..line_search import backtrack_from_one
from ..quick_newton import quick_newton
from .refinement import FLOAT64_GOAL, accuracy

_NEAR = 2**10  # a length is small if this many fit into the spread of the data
_LEVEL_BITS = 800  # a valley that is still level with this many spare bits counts as a segment of medians


def _datum(objective: DistancePower, geometry: Geometry, index: int) -> PowerExpansion:
    return objective._expand(objective._site(geometry, index))


def _start(objective: DistancePower, geometry: Geometry) -> PowerExpansion:
    """The heaviest point. A median moves on towards the mean, so that two points give their midpoint."""
    weights = objective._data(geometry)[1]
    here = _datum(objective, geometry, int(np.argmax(weights)))
    if objective._power == 1 and here.kink * 2 <= 1:
        with suppress(RangeError):
            return objective._expand(objective._cloud.styled(here.site.move(weights @ here.spokes.logs)))
    return here


def _better_datum(objective: DistancePower, here: PowerExpansion, tried: set[int]) -> PowerExpansion | None:
    """The nearest data point, if it is no worse. Newton's method neither lands on one nor gets past one."""
    distances = here.spokes.distances
    index = int(np.argmin(distances))
    if objective._power != 1 or here.kink > 0 or index in tried:
        return None
    own = distances == distances[index]
    others_pull = here.arithmetic.norm(np.where(own, 0, here.slopes) @ here.spokes.logs)
    could_hold = others_pull <= here.weights[own].sum() + 2 * distances[index] * here.stiffness[~own].sum()
    if not could_hold and distances[index] * _NEAR > distances.max():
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


def _uncertainty(objective: DistancePower, here: PowerExpansion, step: Array) -> Array:
    """About how far the minimiser may be. A median's valley can be so level that a tiny residual says little.

    It is level only along a geodesic near all the points, so the curvature is read towards one of them.
    """
    length, doubt = here.arithmetic.norm(step), here.residual + here.rounding_floor
    if objective._power != 1 or not here.slopes.any():
        return length
    if here.kink - here.arithmetic.norm(here.slopes @ here.spokes.logs) > here.noise_band:
        return length
    index = int(np.argmax(here.slopes))
    towards = here.spokes.logs[index] / here.spokes.distances[index]
    curvature = towards @ here.hessian(towards) - here.stiffness.sum() * here.arithmetic.eps * 16
    return max(length, doubt / curvature) if curvature > 0 else np.inf


def _tolerance(objective: DistancePower, here: PowerExpansion, step: Array, at_floor: bool) -> Array:
    """The residual at which to stop here. It is negative where only more precision will do."""
    digits, arithmetic, reach = objective.space.digits, here.arithmetic, here.spokes.distances.max()
    if arithmetic is FLOAT64:
        goal = float(FLOAT64_GOAL)
        tolerance = min(here.noise_band if at_floor else here.rounding_floor / 4, goal * here.pull)
        if here.residual > tolerance or reach == 0:
            return tolerance
        always_level = len(here.weights) <= 2 or objective.space.dim == 1
        doubtful = not always_level and _uncertainty(objective, here, step) > goal * reach
        return -1 if doubtful or here.bias > goal * here.pull else tolerance
    goal = accuracy(arithmetic, digits)
    tolerance, is_level = goal * min(here.pull, 1), arithmetic.bits > (digits or 0) * 10 // 3 + _LEVEL_BITS
    if here.residual > tolerance or (is_level and at_floor):
        return tolerance
    return tolerance if _uncertainty(objective, here, step) <= goal * min(reach, 1) else -1


def newton_on_distances(objective: DistancePower, here: PowerExpansion) -> Iterator[Step]:
    """Descend in one arithmetic, down to its rounding floor.

    A residual within the noise about that floor gets one more step, unless noise is all that the
    step would follow.
    """
    tried: set[int] = set()
    rate, polished = None, False
    while True:
        if here.has_underflowed:
            yield Step(here, -1, rate)
            return
        if here.residual > here.slopes @ here.spokes.noise * 4:
            here = _better_datum(objective, here, tried) or here
        step = _newton_step(objective, here)
        length, in_noise = here.arithmetic.norm(step), here.residual <= here.noise_band
        at_floor = in_noise and (polished or here.residual == 0 or length * _NEAR > here.spokes.distances.max())
        yield Step(here, _tolerance(objective, here, step, at_floor), rate)
        if at_floor:
            return
        polished = in_noise
        search = partial(backtrack_from_one, objective, here)
        if found := search(step) or search(_weiszfeld_step(here)):
            site, rate = objective._cloud.styled(found[0].site), found[1]
            here = cast(PowerExpansion, found[0]) if site is found[0].site else objective._expand(site)
        elif not polished:
            return


@dataclass(frozen=True)
class FreeCentre:
    """The problem without a constraint, in the form that `refined_steps` runs."""

    objective: DistancePower

    @property
    def cloud(self) -> Cloud:
        return self.objective._cloud

    def run(self, geometry: Geometry, last: Reading | None) -> Iterator[Step]:
        if isinstance(last, PowerExpansion) and last.arithmetic is FLOAT64 and self.objective.space.digits:
            from ..mean_refinement import refine_mean  # Arb is slow to load

            yield from refine_mean(self.objective, geometry, last)
        if not isinstance(last, PowerExpansion):
            site = yield from quick_newton(self.objective, geometry)
            here = _start(self.objective, geometry) if site is None else self.objective._expand(site)
        elif last.spokes.distances.min() == 0:  # take that point as it was given, not as it was rounded
            here = _datum(self.objective, geometry, int(np.argmin(last.spokes.distances)))
        else:
            here = self.objective._expand(Site.at(geometry, last.site.point[None]))
        yield from newton_on_distances(self.objective, here)

    def judge(self, site: Site, last: Reading) -> tuple[Reading, Array]:
        local = self.objective._expand(site)
        return local, local.pull
