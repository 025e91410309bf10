"""When a proximal method has gone as far as rounding allows."""

from __future__ import annotations

from typing import Any

from ..._arrays import Array
from ...arithmetic.exact import exact_real
from ...objectives.expansions import COARSEST, NOISE_BAND
from ..bundle import Bundle
from ..driver import UNREACHABLE
from ..scale import Scale

_MOST_STEPS_AT_FLOOR = 3
_STIFFEST = 2**10  # mu raises the tolerance only as far as this many times the objective's own stiffness would


class Stopping:
    """The stopping tests of one run from `start`. `tol` is the caller's tolerance, or None."""

    def __init__(self, scale: Scale, start: Bundle, tol: Any) -> None:
        self._first, self._arithmetic, self._tol, self._at_floor = start.residual, start.arithmetic, tol, 0
        self._start, self._scale = start.site, scale

    def tolerance(self, here: Bundle, mu: Array) -> Array:
        """The residual at which to stop, unless the caller gave a `tol`.

        A slope s gives a proximal step of about s / mu. So this is the objective's own tolerance, plus the slope
        whose step would be lost in the rounding of the point.
        """
        eps, travelled = self._arithmetic.eps, self._arithmetic.norm(self._start.step_to(here.site))
        shortest = (here.site.resolution + min(travelled, 1) * eps) * NOISE_BAND
        lost = min(mu * shortest, self._first * eps * COARSEST)
        if here.residual > (bound := max(here.tolerance, self._scale.tolerance_bound(here.local)) + lost):
            return bound
        if (own := self._scale.tolerance(here.local, here.tolerance)) == UNREACHABLE or here.residual <= own:
            return own
        return own + min(lost, self._scale.stiffness(here.local) * _STIFFEST * shortest)

    def has_converged(self, here: Bundle, mu: Array) -> bool:
        goal = self.tolerance(here, mu) if self._tol is None else self._arithmetic.number(exact_real(self._tol, "tol"))
        return bool(here.residual <= goal)

    def has_stalled(self, here: Bundle, mu: Array) -> bool:
        """Whether the caller's `tol` has stayed out of reach for a few steps at the rounding floor."""
        self._at_floor += bool(here.residual <= self.tolerance(here, mu))
        return self._at_floor > _MOST_STEPS_AT_FLOOR
