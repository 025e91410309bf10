"""Newton's method with conjugate gradients and a line search."""

from __future__ import annotations

from collections.abc import Iterator

from ..._arrays import Array
from ...objectives.base import BaseObjective
from ...objectives.expansions import NOISE_BAND, Expansion
from ..conjugate_gradients import newton_direction
from ..driver import Step
from ..line_search import backtrack_from_one, noise_of_run
from ..scale import Scale, length_of_problem

_LONGEST_STEP = 16  # in units of the curvature, and beyond the distance to the data


def _direction(here: Expansion) -> Array | None:
    """Newton's direction. Along a flat direction it would be rounding over rounding, so that is left out."""
    arithmetic, kappa = here.arithmetic, here.site.geometry.curvature_bound
    blur = (here.site.resolution + length_of_problem(here) * arithmetic.eps) * NOISE_BAND
    if (step := newton_direction(here, blur=blur)) is None or not kappa:
        return step
    return step * min((here.reach + _LONGEST_STEP / arithmetic.sqrt(kappa)) / arithmetic.norm(step), 1)


def safeguarded_newton(objective: BaseObjective, here: Expansion, scale: Scale) -> Iterator[Step]:
    """Search along Newton's direction, or along the gradient where that fails."""
    noise = noise_of_run(here)
    yield Step(here, here.tolerance)
    while here.residual > 0 and (
        found := backtrack_from_one(objective, here, _direction(here), noise)
        or backtrack_from_one(objective, here, here.gradient / -scale.unit(), noise)
    ):
        here, rate = found
        yield Step(here, here.tolerance, rate)
