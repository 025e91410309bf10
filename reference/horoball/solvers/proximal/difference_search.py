"""Descent with forward differences and a line search that both halves and doubles.

Source: Gregorio, A nonsmooth optimization technique in domains of positivity, Table 3, with its
eta = 0.2 and upsilon = 2. Its loops have no caps there, and at a kink they need not end.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

import numpy as np

from ..._arrays import Array
from ..._errors import RangeError
from ...arithmetic import Arithmetic
from ..line_search import backtrack
from ..solution import Status

Point = TypeVar("Point")
Move = Callable[[Point, Array], Point]  # along the geodesic with these orthonormal coordinates


def difference_direction(
    h: Callable[[Point], Array], move: Move[Point], x: Point, probes: Array, delta: Array
) -> Array:
    """Minus the gradient, where h is smooth. At a kink it need not be minus a subgradient."""
    here = h(x)
    return np.array([(here - h(move(x, probe * delta))) / delta for probe in probes])


def _rate(arithmetic: Arithmetic, passes: Callable[[Array], bool]) -> Array | None:
    """Halve t from 1 until it passes. If 1 passes, double t until it fails instead, and take the last that passed."""
    one = arithmetic.number(1)
    if passes(one):
        too_long = backtrack(passes, lambda passed, _: not passed, one * 2, one * 2, arithmetic.bits)
        return too_long and too_long[1] / 2
    found = backtrack(passes, lambda passed, _: passed, one / 2, one / 2, arithmetic.bits)
    return found and found[1]


def difference_search(
    arithmetic: Arithmetic, h: Callable[[Point], Array], move: Move[Point], x: Point, dim: int, tau: Array, cap: int
) -> tuple[Point, Status]:
    """Descend until a step gains less than tau. Differences are taken over the square root of the precision."""
    delta, probes = arithmetic.sqrt(2 * arithmetic.eps), arithmetic.convert(np.eye(dim))
    for _ in range(cap):
        value, d = h(x), difference_direction(h, move, x, probes, delta)

        def passes(t: Array, x: Point = x, value: Array = value, d: Array = d) -> bool:
            with suppress(RangeError):
                return bool(h(move(x, d * t)) < value - t * (d @ d) / 5)
            return False

        if (t := _rate(arithmetic, passes)) is None:
            return x, Status.STALLED
        x = move(x, d * t)
        if value - h(x) < tau:
            return x, Status.CONVERGED
    return x, Status.MAX_ITERATIONS
