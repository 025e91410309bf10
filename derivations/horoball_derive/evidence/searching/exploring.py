"""Where to look for a score of zero: all over, then downhill at many scales, and last downhill from the best."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import cycle, islice
from typing import NamedTuple

import numpy as np

from horoball._internal.numbers import Array
from horoball._internal.spaces import Geometry, SliceKind, draw_slice

from .climbing import Climb
from .holding import Hold
from .layout import Layout, Steps
from .scattering import scatter, scatter_widely

_SCATTERED, _HELD = 0.2, 0.75  # the shares of the budget at which the first two stages end
_SLID = 1e-6  # a start with a smaller score is all but an equality
_TRIES = 12  # for the start of a held climb
_HELD_GAIN, _FREE_GAIN = 0.6, 0.9  # a held climb gives up sooner, so that there are many
_SMALL_BUDGET = 150  # below it, the free climbs get more
# Climbs are quick in few dimensions, so most go there.
_ROTATION = (
    SliceKind.PLANE,
    SliceKind.FLAT,
    SliceKind.PLANE,
    SliceKind.BLOCK,
    SliceKind.LARGER,
    SliceKind.PLANE,
    SliceKind.WHOLE,
    SliceKind.BLOCK,
    SliceKind.PLANE,
)


class _Spent(Exception):
    """A stage has used up its budget."""


class _Start(NamedTuple):
    score: float
    steps: Steps
    axes: Array


@dataclass
class _Exploration:
    score: Callable[[Steps], float]
    layout: Layout
    geometry: Geometry
    generator: np.random.Generator
    spent: int = 0
    allowed: float = 0
    starts: list[_Start] = field(default_factory=list)  # for the free climbs

    def _counted(self, steps: Steps) -> float:
        if self.spent >= self.allowed:
            raise _Spent
        self.spent += 1
        return self.score(steps)

    def _slices(self) -> Iterator[Array]:
        kinds = islice(cycle(_ROTATION), int(self.generator.integers(len(_ROTATION))), None)
        return (draw_slice(self.geometry, kind, self.generator) for kind in kinds)

    def scattered(self) -> None:
        for axes in self._slices():
            steps = scatter_widely(self.layout, axes, self.generator)
            self.starts.append(_Start(self._counted(steps), steps, axes))

    def _held_climb(self, axes: Array) -> None:
        """From the best of some samples that share their lengths."""
        hold = Hold(self.layout, self.generator)

        def score(steps: Steps) -> float:
            return hold.held(self._counted(hold.untied(steps)), steps)

        tries = [scatter(hold.layout, axes, hold.lengths, self.generator) for _ in range(_TRIES)]
        if (best := min(scores := [*map(score, tries)])) < np.inf:
            climb = Climb(score, hold.layout, axes, self.generator, tries[scores.index(best)], best)
            try:
                climb.run(_HELD_GAIN)
            finally:
                self.starts.append(_Start(climb.best / hold.held(1, climb.steps), hold.untied(climb.steps), axes))

    def held(self) -> None:
        for axes in self._slices():
            self._held_climb(axes)

    def free(self) -> None:
        """Every third climb may leave its slice. Starts that are all but equalities come last."""
        ranked = sorted(self.starts, key=lambda start: (start.score < _SLID or start.score == np.inf, start.score))
        for number, (score, steps, axes) in enumerate(ranked, 1):
            if score < np.inf:
                own = axes if number % 3 else draw_slice(self.geometry, SliceKind.WHOLE, self.generator)
                Climb(self._counted, self.layout, own, self.generator, steps, score).run(_FREE_GAIN, is_thorough=True)
        self.scattered()


def explore(
    score: Callable[[Steps], float], layout: Layout, geometry: Geometry, budget: int, generator: np.random.Generator
) -> None:
    """Call `score` so many times, in search of its least value. That is positive, or infinite for no sample."""
    own = _Exploration(score, layout, geometry, generator)
    held = _HELD if budget >= _SMALL_BUDGET else 2 * _SCATTERED
    for stage, share in ((own.scattered, _SCATTERED), (own.held, held), (own.free, 1)):
        own.allowed = share * budget
        with suppress(_Spent):
            stage()
