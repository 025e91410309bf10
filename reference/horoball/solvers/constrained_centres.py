"""Means, medians and centres of mass within a convex set."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from .._arrays import Array
from ..manifolds.geometry import Geometry
from ..manifolds.site import Site
from ..objectives.cloud import Cloud
from ..objectives.distance_power import DistancePower, PowerExpansion
from ..objectives.expansions import Expansion
from ..sets.base import ConvexSet
from .driver import Reading, Step
from .projected_gradient import Projected, projected, spectral_steps
from .refinement import FLOAT64_GOAL, DataProblem, accuracy, run_silently


def _polished(steps: Iterator[Step]) -> Iterator[Step]:
    """The estimate of rounding is generous, so the first step within it gives way to a better next one."""
    for step in steps:
        if step.tolerance / 8 < step.local.residual <= step.tolerance:
            step = min(step, next(steps, step), key=lambda tried: tried.local.residual)
        yield step


@dataclass(frozen=True)
class ConstrainedCentre:
    """The free centre if the set holds it, and otherwise gradient projection from its projection."""

    free: DataProblem
    objective: DistancePower
    constraint: ConvexSet

    @property
    def cloud(self) -> Cloud:
        return self.objective._cloud

    def _holds(self, site: Site) -> bool:
        gap = site.arithmetic.norm(site.step_to(self.constraint._nearest(site)))
        return bool(gap <= self.constraint._allowance(site.geometry, site.x)[0] * site.arithmetic.eps / 16)

    def _feasible_datum(self, here: Expansion, tried: set[int]) -> Expansion:
        """The nearest data point, if it is feasible and no worse. Gradient steps never land on a kink."""
        assert isinstance(here, PowerExpansion)
        index = int(np.argmin(here.spokes.distances))
        if self.objective._power != 1 or index in tried:
            return here
        tried.add(index)
        site = self.objective._site(here.site.geometry, index)
        datum = self.objective._expand(site) if self._holds(site) else here
        return datum if datum.value <= here.value + here.value_noise else here

    def run(self, geometry: Geometry, last: Reading | None) -> Iterator[Step]:
        if isinstance(last, Projected):
            site = Site.at(geometry, last.site.point[None])
        elif (free := run_silently(self.free.run(geometry, last), None)) is None:
            return
        elif self._holds(site := free.local.site):
            yield free
            return
        tried: set[int] = set()
        start = self.objective._expand(self.constraint._nearest(site))
        steps = spectral_steps(self.objective, self.constraint, start, lambda here: self._feasible_datum(here, tried))
        for step in _polished(steps) if geometry.in_float64 else steps:
            p = cast(Projected, step.local)
            local = cast(PowerExpansion, p.local)
            if geometry.in_float64:
                goal = float(FLOAT64_GOAL) * local.pull
                yield replace(step, tolerance=min(step.tolerance, goal * p.unit) if local.bias <= goal else -1)
            else:
                goal = accuracy(geometry.arithmetic, self.cloud.space.digits)
                yield replace(step, tolerance=goal * min(local.pull * p.unit, 1))
            if step.local.residual <= step.tolerance:
                return

    def judge(self, site: Site, last: Reading) -> tuple[Reading, Array]:
        local, scale = self.free.judge(site, last)
        assert isinstance(local, Expansion)
        if isinstance(last, Projected):
            return projected(self.constraint, local, last.alpha), scale * last.unit
        return local, scale
