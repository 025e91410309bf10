"""Newton's method with conjugate gradients and a line search."""

from __future__ import annotations

from collections.abc import Iterator

from ..objectives.base import BaseObjective
from ..objectives.expansions import Expansion
from .conjugate_gradients import newton_direction
from .driver import Step
from .line_search import backtrack_from_one, noise_of_run


def safeguarded_newton(objective: BaseObjective, here: Expansion) -> Iterator[Step]:
    """Search along Newton's direction, or along the gradient where that fails."""
    noise = noise_of_run(here)
    yield Step(here, here.tolerance)
    while here.residual > 0 and (
        found := backtrack_from_one(objective, here, newton_direction(here), noise)
        or backtrack_from_one(objective, here, -here.gradient, noise)
    ):
        here, rate = found
        yield Step(here, here.tolerance, rate)
