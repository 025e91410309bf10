"""How a method reaches an apex: a data point of a median, or the tip of any other distance in an objective.

The graph of f is a cone there, so a minimiser often sits exactly on an apex. But Newton's method and gradient
steps only creep towards one: they neither land on it nor get past it. So the methods try the apex itself.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any, Protocol, TypeVar

import numpy as np

from .._arrays import Array
from .._errors import RangeError
from ..manifolds.site import Site
from ..objectives.base import BaseObjective
from ..objectives.expansions import Expansion


class _HasValue(Protocol):
    @property
    def value(self) -> Array: ...


Point = TypeVar("Point", bound=_HasValue)


class ApexJumps:
    """The jumps of one run that descends. Each apex is tried once, so the run cannot keep returning to it."""

    def __init__(self) -> None:
        self._tried: set[tuple[Any, ...]] = set()

    def jump(self, apex: Site, evaluate: Callable[[Site], Point | None], ceiling: Array) -> Point | None:
        """Return `evaluate(apex)` if the apex is new and its value is at most `ceiling`, and otherwise None.

        `evaluate` may raise RangeError to rule the apex out, or return None to leave it for a later step.
        """
        if (key := tuple(apex.point.flat)) in self._tried:
            return None
        self._tried.add(key)
        with suppress(RangeError):
            if (there := evaluate(apex)) is None:
                self._tried.remove(key)
            elif there.value <= ceiling:
                return there
        return None


def stationary_apex(objective: BaseObjective, here: Expansion) -> Expansion | None:
    """The objective at the nearest apex, if zero is a subgradient there. A run can end with this jump."""
    if (apex := here.nearest_apex) is None:
        return None
    there = objective._expand(apex)
    return there if there.value < np.inf and there.residual == 0 else None
