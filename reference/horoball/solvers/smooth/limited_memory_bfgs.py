"""The limited-memory BFGS method, which solves the subproblems of the penalty methods.

Steps and gradients are compared by their frame coordinates, which is a vector transport.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence

from ..._arrays import Array
from ...objectives.base import BaseObjective
from ...objectives.expansions import Expansion
from ..line_search import search_from_full_step

_MOST_STEPS, _MEMORY = 300, 30


def _direction(here: Expansion, pairs: Sequence[tuple[Array, Array]]) -> Array:
    """The two-loop recursion, over steps s and the changes y of the gradient."""
    direction, shares = -here.gradient, []
    for s, y in reversed(pairs):
        shares.append(s @ direction / (s @ y))
        direction = direction - y * shares[-1]
    if not pairs:
        return direction * (1 / max(here.residual, 1))
    s, y = pairs[-1]
    direction = direction * (s @ y / (y @ y))
    for (s, y), share in zip(pairs, reversed(shares), strict=True):
        direction = direction + s * (share - y @ direction / (s @ y))
    return direction


def limited_memory_bfgs(objective: BaseObjective, here: Expansion, tolerance: Array) -> Expansion:
    """Descend until the residual meets the tolerance or no step helps, and return the last iterate."""
    pairs: deque[tuple[Array, Array]] = deque(maxlen=_MEMORY)
    for _ in range(_MOST_STEPS):
        if here.residual <= tolerance:
            break
        if (found := search_from_full_step(objective, here, direction := _direction(here, pairs))) is None:
            break
        there, rate = found
        s, y = direction * rate, there.gradient - here.gradient
        if s @ y > 0:
            pairs.append((s, y))
        here = there
    return here
