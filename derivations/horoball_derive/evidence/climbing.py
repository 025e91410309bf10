"""Where to look for a small score: at the extremes first, and then downhill."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle, islice, product

import numpy as np

from horoball._arrays import Array

from .variables import Real, Tangent, Variables

Steps = dict[str, Array]
_CLIMBERS = (8, 3, 1)  # how many go on, in each of three equal parts of the budget


def _number(low: float, high: float, generator: np.random.Generator) -> float:
    """Anywhere, or at or next to an end or zero."""
    kind, anchor = generator.random(), generator.choice([low, high, min(max(low, 0), high)])
    if kind < 0.4:
        return generator.uniform(low, high)
    closeness = 0 if kind < 0.5 else 10 ** -generator.uniform(0, 2 if kind < 0.85 else 10)
    return float(anchor + (generator.uniform(low, high) - anchor) * closeness)


def _direction(dim: int, earlier: Sequence[Array], generator: np.random.Generator) -> Array:
    """Any, or an axis, or along, against or across an earlier one; perhaps only nearly."""
    kind, direction = generator.random(), generator.standard_normal(dim)
    if kind > 0.5:
        other = generator.choice(earlier) if earlier and kind > 0.6 else np.eye(dim)[generator.integers(dim)]
        special = (
            direction - other * (other @ direction) if kind > 0.9 and dim > 1 else other * generator.choice([-1, 1])
        )
        direction = special + direction * generator.choice([0, 10 ** -generator.uniform(0, 6)])
    return direction / np.linalg.norm(direction)


def scatter(variables: Variables, dim: int, generator: np.random.Generator) -> Steps:
    steps: Steps = {}
    directions: list[Array] = []
    for name, variable in variables.items():
        if isinstance(variable, Real):
            steps[name] = np.float64(_number(float(variable.low), float(variable.high), generator))
        else:
            directions.append(_direction(dim, directions, generator))
            steps[name] = directions[-1] * _number(float(variable.shortest), float(variable.longest), generator)
    return steps


def _moved(variable: Real | Tangent, step: Array, stretch: bool, size: float, generator: np.random.Generator) -> Array:
    """Stretched or pushed, and brought back into range."""
    factor, push = np.exp(size * generator.standard_normal()), size * generator.standard_normal(np.shape(step))
    if isinstance(variable, Real):
        low, high = float(variable.low), float(variable.high)
        return np.clip(step * factor if stretch else step + push * (high - low), low, high)
    length = np.linalg.norm(step) or size * float(variable.longest)
    if stretch and step.any():
        length *= factor
    else:
        step = step + push * length / np.sqrt(len(step))
    return step * (np.clip(length, float(variable.shortest), float(variable.longest)) / (np.linalg.norm(step) or 1))


@dataclass
class _Climber:
    score: float
    steps: Steps
    sizes: dict[tuple[str, bool], float]  # of each move, which stretches or pushes one variable

    def advance(
        self, score: Callable[[Steps], float], variables: Variables, generator: np.random.Generator
    ) -> tuple[float, Steps]:
        """Try one or a few moves. A move that succeeds grows, and one that fails alone shrinks."""
        moves, steps, is_leap = list(self.sizes), dict(self.steps), generator.random() < 0.15
        chosen = [moves[i] for i in generator.permutation(len(moves))[: generator.geometric(0.7)]]
        for name, stretch in chosen:
            size = 10 ** generator.uniform(-1, 0.3) if is_leap else self.sizes[name, stretch]
            steps[name] = _moved(variables[name], steps[name], stretch, size, generator)
        found = score(steps)
        if len(chosen) == 1 and not is_leap and found != self.score:
            self.sizes[chosen[0]] = min(2, self.sizes[chosen[0]] * (2 if found < self.score else 0.65))
        if found <= self.score:
            self.score, self.steps = found, steps
        return found, steps


def climb(
    score: Callable[[Steps], float],
    variables: Variables,
    starts: Sequence[Steps],
    budget: int,
    generator: np.random.Generator,
) -> Iterator[tuple[float, Steps]]:
    """Yield every trial: the starts, and then `budget` changes to the best. An infinite score means no sample."""
    climbers = []
    for steps in starts:
        climbers.append(_Climber(score(steps), steps, dict.fromkeys(product(variables, (False, True)), 0.2)))
        yield climbers[-1].score, steps
    for count in _CLIMBERS:
        climbers = sorted(climbers, key=lambda climber: climber.score)[:count]
        for climber in islice(cycle(climbers), budget // len(_CLIMBERS)):
            yield climber.advance(score, variables, generator)
