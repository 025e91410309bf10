"""Newton's direction without forming the Hessian."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._arrays import Array
from ..arithmetic import FLOAT64, Arithmetic
from ..manifolds.geometry import Operator
from ..objectives.expansions import Expansion

_TRUSTED_CONDITION = 1e9  # beyond it, a float64 Hessian no longer serves a run at many digits


class _Solved(NamedTuple):
    solution: Array
    least_curvature: Array  # along the directions tried


def conjugate_gradients(
    arithmetic: Arithmetic, operator: Operator, shift: Array, unit: Array, accuracy: Array = 0, blur: Array = 0
) -> _Solved:
    """Solve operator(s) + shift s = unit, stopping early at a direction without positive curvature.

    It also stops once the rest is no more than an error of `blur` in s could cause.
    """
    solution, rest, direction = unit * 0, unit, unit
    square, least, most = rest @ rest, np.inf, 0
    for _ in range(min(4 * len(unit), 1000) + 10):
        image = operator(direction) + direction * shift
        curvature = direction @ image
        bend = curvature / (direction @ direction)
        least, most = min(bend, least), max(bend, most)
        if not curvature > 0:
            return _Solved(solution, 0)
        solution, rest = solution + direction * (square / curvature), rest - image * (square / curvature)
        previous, square = square, rest @ rest
        if square <= max(16 * arithmetic.eps, accuracy, most * blur) ** 2:
            break
        direction = rest + direction * (square / previous)
    return _Solved(solution, least)


def newton_direction(here: Expansion, scale: Array | None = None, shift: Array = 0, blur: Array = 0) -> Array | None:
    """-(H + shift)^-1 grad, or None if the gradient itself has no positive curvature.

    Given the size of the Hessian, many digits are refined with its float64 copy where that is safe.
    What moving the point by `blur` would do to the gradient counts as rounding, and is not solved for.
    """
    arithmetic, unit = here.arithmetic, here.gradient / -here.residual
    if arithmetic is not FLOAT64 and scale is not None and (cheap := here.float64_hessian):
        solution, least = conjugate_gradients(FLOAT64, cheap, float(shift), FLOAT64.nearest(unit))
        if np.isfinite(solution).all() and least * _TRUSTED_CONDITION > scale:
            return arithmetic.convert(solution) * here.residual
    solution = conjugate_gradients(arithmetic, here.hessian, shift, unit, blur=blur / here.residual).solution
    return solution * here.residual if arithmetic.is_finite(solution[None])[0] and solution.any() else None
