"""When a proximal method has gone as far as rounding allows."""

from __future__ import annotations

from typing import Any

from ..._arrays import Array
from ...arithmetic.exact import exact_real
from ...objectives.expansions import COARSEST, NOISE_BAND
from ..scale import Scale
from .bundle import Bundle

_MOST_STEPS_AT_FLOOR = 3
_STIFFEST = 2**10  # a penalty excuses a slope only up to this many times the objective's own stiffness


class Stopping:
    def __init__(self, scale: Scale, start: Bundle, tol: Any) -> None:
        self._first, self._arithmetic, self._tol, self._at_floor = start.residual, start.arithmetic, tol, 0
        self._start, self._scale = start.site, scale

    def tolerance(self, here: Bundle, mu: Array) -> Array:
        """The objective's own, and a slope that the penalty mu turns into a step too short to matter."""
        eps, way = self._arithmetic.eps, self._arithmetic.norm(self._start.step_to(here.site))
        shortest = (here.site.resolution + min(way, 1) * eps) * NOISE_BAND
        excused = min(mu * shortest, self._first * eps * COARSEST)
        if here.residual > (loosest := max(here.tolerance, self._scale.loosest(here.local)) + excused):
            return loosest
        if (own := self._scale.tolerance(here.local, here.tolerance)) < 0 or here.residual <= own:
            return own
        return own + min(excused, self._scale.stiffness(here.local) * _STIFFEST * shortest)

    def is_final(self, here: Bundle, mu: Array) -> bool:
        goal = self.tolerance(here, mu) if self._tol is None else self._arithmetic.number(exact_real(self._tol, "tol"))
        return bool(here.residual <= goal)

    def is_spent(self, here: Bundle, mu: Array) -> bool:
        """Whether the caller's `tol` has stayed out of reach for a few steps at the rounding floor."""
        self._at_floor += bool(here.residual <= self.tolerance(here, mu))
        return self._at_floor > _MOST_STEPS_AT_FLOOR
