"""One climb towards a smaller score, within a slice.

SciPy's quasi-Newton methods take a gradient at each trial of a line search, and stop at an infinite score. Here a
climb has a few dozen samples, and a hypothesis may fail anywhere.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from horoball._internal.numbers import Array

from ..variables import Integer, Real, Tangent
from .layout import Atom, Layout, Steps
from .scattering import draw_direction, draw_length, draw_scalar, in_range, one_of

_MOST_COORDINATES, _MOST_JUMPS, _MOST_TRIALS = 24, 16, 5
_DIFFERENCE = 1e-5
# A climb that falls this far without crossing zero is on its way to a case of equality.
_DEEPEST, _BOTTOM = 1e-5, 1e-9
_PATIENCE = 5  # rounds of creeping


class _Chart:
    """Coordinates about some steps: the logarithm of each length, angles, and numbers in units of their size.

    Where there would be too many, some are chosen at random.
    """

    def __init__(self, layout: Layout, axes: Array, start: Steps, generator: np.random.Generator) -> None:
        self._start, self._atoms = start, layout.active(start)
        self._cuts: dict[str, slice] = {}
        self._units: dict[str, Array] = {}
        self._owners: list[str] = []
        movable = [own for own, atom in self._atoms.items() if not isinstance(atom, Integer)]
        labels = [movable[i] for i in sorted(generator.permutation(len(movable))[: _MOST_COORDINATES // 2])]
        bounds: list[tuple[float, float]] = []
        for label in labels:
            if isinstance(atom := self._atoms[label], Tangent):
                spans, most = axes, _MOST_COORDINATES // len(labels)
                if len(axes) > most:
                    spans = generator.standard_normal((most - 1, len(axes))) @ axes
                own = self._add_vector(label, atom, spans)
            else:
                own = self._add_number(label, atom)
            self._cuts[label] = slice(len(bounds), len(bounds) + len(own))
            self._owners += [label] * len(own)
            bounds += own
        self.low, self.high = np.array(bounds).reshape(-1, 2).T

    def _add_vector(self, label: str, atom: Tangent, spans: Array) -> list[tuple[float, float]]:
        if not (length := np.linalg.norm(step := self._start[label])):
            return []
        _, sizes, rows = np.linalg.svd(spans - np.outer(spans @ step, step) / length**2, full_matrices=False)
        self._units[label] = rows[sizes > 1e-6]
        least, most = np.log([max(float(atom.shortest) / length, 1e-6), float(atom.longest) / length])
        return [(min(least, 0), max(most, 0)), *[(-np.pi, np.pi)] * len(self._units[label])]

    def _add_number(self, label: str, atom: Real | Integer) -> list[tuple[float, float]]:
        step, low, high = self._start[label], float(atom.low), float(atom.high)
        self._units[label] = unit = min((high - low) / 2, max(abs(step), min((high - low) / 20, 0.1)))
        return [((low - step) / unit, (high - step) / unit)] if unit else []

    def _step(self, label: str, place: Array) -> Array:
        atom, start, own = self._atoms[label], self._start[label], place[self._cuts[label]]
        if not own.any():
            return start
        if not isinstance(atom, Tangent):
            return np.float64(min(max(start + own[0] * self._units[label], float(atom.low)), float(atom.high)))
        angle = np.linalg.norm(own[1:])
        across = own[1:] @ self._units[label] * (np.linalg.norm(start) * np.sinc(angle / np.pi))
        return in_range(atom, (start * np.cos(angle) + across) * np.exp(own[0]))

    def at(self, place: Array) -> Steps:
        return self._start | {label: self._step(label, place) for label in self._cuts}

    def gradient(self, score: Callable[[Steps], float], here: _Stop) -> Array:
        """By differences. It is zero where those have no score."""
        slopes = np.zeros(len(here.place))
        for index, label in enumerate(self._owners):
            place = here.place.copy()
            place[index] += (change := _DIFFERENCE if place[index] + _DIFFERENCE <= self.high[index] else -_DIFFERENCE)
            if self.low[index] <= place[index]:
                there = score(here.steps | {label: self._step(label, place)})
                slopes[index] = (there / here.score - 1) / change if there < np.inf else 0
        return slopes * here.score


class _Stop(NamedTuple):
    score: float
    place: Array
    steps: Steps


def _updated(inverse: Array | None, step: Array, change: Array) -> Array | None:
    """The inverse Hessian of BFGS, after a step that changed the gradient by so much."""
    if not (bend := step @ change) > 0:
        return inverse
    if inverse is None:
        inverse = np.eye(len(step)) * bend / (change @ change)
    turn = np.eye(len(step)) - np.outer(step, change) / bend
    return turn @ inverse @ turn.T + np.outer(step, step) / bend


@dataclass
class Climb:
    """Jumps cross ridges and reach symmetric cases exactly. Quasi-Newton steps follow narrow valleys.

    A thorough climb also creeps, which gets past kinks and along integers.
    """

    score: Callable[[Steps], float]
    layout: Layout
    axes: Array
    generator: np.random.Generator
    steps: Steps
    best: float

    def __post_init__(self) -> None:
        self._floor = max(self.best * _DEEPEST, _BOTTOM)

    def _try(self, steps: Steps) -> float:
        if (found := self.score(steps)) < self.best:
            self.best, self.steps = found, steps
        return found

    def _jumped(self, label: str, atom: Atom) -> Array:
        """A new number, direction or length."""
        generator, step = self.generator, self.steps[label]
        if not isinstance(atom, Tangent):
            return draw_scalar(atom, generator)
        others = [own for other, own in self.steps.items() if other != label and np.ndim(own) and own.any()]
        length, kind = np.linalg.norm(step), generator.random()
        if kind < 0.6 or not length:
            return draw_direction(self.axes, others, generator) * (length or draw_length(atom, generator))
        wanted = np.linalg.norm(one_of(others, generator)) if others and kind < 0.7 else draw_length(atom, generator)
        return in_range(atom, step * (wanted / length))

    def _change(self, label: str, step: Array) -> None:
        if abs(step - (old := self.steps[label])).max() > 1e-12 * abs(old).max():
            self._try(self.steps | {label: step})

    def _jump(self) -> None:
        active = self.layout.active(self.steps)
        for _ in range(min(2 * len(active) + 2, _MOST_JUMPS)):
            label = one_of([*active], self.generator)
            self._change(label, self._jumped(label, active[label]))

    def _along(self, chart: _Chart, here: _Stop, gradient: Array, way: Array) -> _Stop:
        """A line search, by parabolas."""
        best, way = here, way / max(1, np.linalg.norm(way))
        for _ in range(_MOST_TRIALS):
            steps = chart.at(place := np.clip(here.place + way, chart.low, chart.high))
            found, slope = self._try(steps), gradient @ (place - here.place)
            bend = found - here.score - slope
            factor = 0.3 if found == np.inf else np.clip(-slope / (2 * bend), 0.1, 3) if bend > 0 else 3
            if found < best.score:
                best = _Stop(found, place, steps)
            if best is not here and (best.steps is not steps or factor < 1.6):
                break
            way = way * factor
        return best

    def _descend(self, gain: float) -> None:
        self.best = self.score(self.steps)  # a hold may have let go since
        chart = _Chart(self.layout, self.axes, self.steps, self.generator)
        stops, gradients, inverse = [_Stop(self.best, np.zeros(len(chart.low)), self.steps)], [], None
        while self._floor < self.best < np.inf and (len(stops) < 3 or stops[-1].score < stops[-3].score * gain):
            here = stops[-1]
            gradients.append(gradient := chart.gradient(self.score, here))
            is_free = np.where(gradient > 0, here.place > chart.low, here.place < chart.high)
            if not 0 < (steepness := gradient @ (gradient * is_free)) < np.inf:
                return
            if len(stops) > 1:
                inverse = _updated(inverse, here.place - stops[-2].place, (gradient - gradients[-2]) * is_free)
            # The first step would reach the bottom of a parabola that touches zero.
            way = gradient * (2 * here.score / steepness) if inverse is None else inverse @ (gradient * is_free)
            if not np.isfinite(way).all() or (there := self._along(chart, here, gradient, -way * is_free)) is here:
                return
            stops.append(there)

    def _crept(self, atom: Atom, step: Array, size: float, stretch: bool) -> Array:
        """The sign of `size` is the way to go, for a number or a length."""
        if isinstance(atom, Tangent):
            push = self.generator.standard_normal(len(self.axes)) @ self.axes
            turned = step + push * (size * np.linalg.norm(step) / np.linalg.norm(push))
            return in_range(
                atom,
                step * np.exp(size) if stretch else turned * (np.linalg.norm(step) / (np.linalg.norm(turned) or 1)),
            )
        change = size * float(atom.high - atom.low) / 2
        if isinstance(atom, Integer):
            change = np.copysign(np.ceil(abs(change)), change)
        return np.clip(step + change, float(atom.low), float(atom.high))

    def _creep(self, gain: float) -> None:
        """Move one thing at a time, each by its own adaptive step. That needs no smoothness."""
        sizes: dict[tuple[str, bool], float] = {}
        scores = [self.best]
        while self._floor < self.best and (len(scores) <= _PATIENCE or self.best < scores[-1 - _PATIENCE] * gain):
            active = self.layout.active(self.steps)
            moves = [
                (own, stretch)
                for own, atom in active.items()
                for stretch in (True, False)[: 1 + isinstance(atom, Tangent)]
            ]
            for label, stretch in (moves[i] for i in self.generator.permutation(len(moves))[:_MOST_JUMPS]):
                size, before = sizes.get((label, stretch), 0.1), self.best
                self._change(label, self._crept(active[label], self.steps[label], size, stretch))
                sizes[label, stretch] = np.clip(size * (1.5 if self.best < before else -0.5), -1, 1)
            scores.append(self.best)

    def run(self, gain: float, is_thorough: bool = False) -> None:
        """Go on while a few steps, or one round of jumps, multiply the score by less than `gain`."""
        self._jump()
        while True:
            self._descend(gain)
            before = self.best
            if is_thorough:
                self._creep(gain)
            self._jump()
            if not self._floor < self.best < before * gain:
                return
