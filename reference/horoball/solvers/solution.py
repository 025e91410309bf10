"""What a solver returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from .._arrays import Array
from ..objectives.base import BaseObjective


class Status(StrEnum):
    """Why a solver stopped."""

    CONVERGED = "converged"
    MAX_ITERATIONS = "max_iterations"
    STALLED = "stalled"  # no step makes progress
    DIVERGED = "diverged"  # a step left the range of the arithmetic or the domain of the objective
    STOPPED = "stopped"  # by the callback
    INNER_CAPPED = "inner_capped"  # an inner loop used up its iterations
    INNER_STALLED = "inner_stalled"  # an inner loop stopped moving short of its goal


@dataclass(frozen=True, eq=False)
class Iterate:
    """One point of a run. `residual` is the norm of the least subgradient, or for constrained problems a gap."""

    iteration: int
    point: Array
    value: Array
    residual: Array
    rate: Array | None = None  # the multiple of the search direction that led here
    rescaled: bool = False  # whether a retraction step left the ball and was pulled back
    decrement: Array | None = None  # Newton's, for the methods that compute it
    t: Array | None = None  # the parameter of the central path


@dataclass(frozen=True, eq=False)
class Solution:
    """The end of a run. `point`, `value` and `residual` are those of the last iterate."""

    status: Status
    point: Array
    value: Array
    residual: Array
    iterations: int
    history: tuple[Iterate, ...] = field(repr=False)
    objective: BaseObjective = field(repr=False)
    constraint: Any = field(default=None, repr=False, kw_only=True)  # as it was given

    @property
    def converged(self) -> bool:
        return self.status is Status.CONVERGED
