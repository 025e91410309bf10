"""Compare an objective's derivatives with differences of its values."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from .._arrays import Array
from .._errors import InputError, RangeError, random_generator, require_count
from ..objectives.base import BaseObjective, expand_at
from ..objectives.expansions import Expansion
from .line_search import expand_inside

_TOLERANCE = 1e-6
_STEP_EXPONENTS = range(3, 30, 2)


@dataclass(frozen=True)
class DerivativeCheck:
    """How well an objective's derivatives agree with differences."""

    gradient_error: float
    """The worst relative error of the gradient over the directions tried."""
    hessian_error: float | None
    """The worst relative error of the Hessian, or None if the objective has none."""
    conclusive: bool
    """Whether rounding would let an error of one part in a hundred show."""

    @property
    def ok(self) -> bool:
        """Whether the check is conclusive and both errors are below 1e-6."""
        return self.conclusive and max(self.gradient_error, self.hessian_error or 0) < _TOLERANCE

    def __bool__(self) -> bool:
        """Whether the check is `ok`."""
        return self.ok


def _compare(here: Expansion, claimed: Array, function: Callable[[Array], Array], scale: Array) -> tuple[float, bool]:
    """The relative error of a claimed derivative at 0, and whether the comparison can tell.

    The truth is the better of the two successive central differences that agree best.
    """
    arithmetic = here.arithmetic
    estimates: list[tuple[Array, Array]] = []
    for exponent in _STEP_EXPONENTS:
        h = arithmetic.number(1) / 2**exponent
        try:
            far_back, back, ahead, far_ahead = (np.atleast_1d(function(k * h)) for k in (-2, -1, 1, 2))
        except RangeError:
            continue
        estimate = (8 * (ahead - back) - (far_ahead - far_back)) / (12 * h)
        if not estimates:  # at a minimiser the slope is zero, and the slopes nearby set the scale
            scale = max(scale, arithmetic.norm(far_ahead - ahead) / h / 16)
        noise = abs(ahead).max() * arithmetic.eps + here.site.resolution * max(scale, arithmetic.norm(estimate))
        estimates.append((estimate, noise / h))
    gaps = [(b, arithmetic.norm(a - b) + noise) for (a, _), (b, noise) in pairwise(estimates)]
    if not gaps:
        raise InputError("the objective is not finite around this point", "x")
    estimate, uncertainty = min(gaps, key=lambda gap: gap[1])
    error, size = arithmetic.norm(np.atleast_1d(claimed) - estimate), max(scale, arithmetic.norm(estimate))
    if not error:
        return 0.0, True
    return float(error / max(size, uncertainty * 10 / _TOLERANCE)), bool(uncertainty * 1000 <= size)


def _errors_along(objective: BaseObjective, here: Expansion, unit: Array) -> list[tuple[float, bool]]:
    geometry = here.site.geometry

    def at(t: Array) -> Expansion:
        return expand_inside(objective, here.site.move(unit * t))

    def gradient_brought_back(t: Array) -> Array:
        there = at(t)
        vector = geometry.tangent(there.site.x, there.site.vector(there.gradient)[None])
        return here.site.frame_coordinates(geometry.transport(there.site.x, here.site.x, vector), "gradient")

    first = _compare(here, here.gradient @ unit, lambda t: at(t).value, here.residual)
    second = _compare(here, here.hessian(unit), gradient_brought_back, 0) if objective._has_hessian else (0, True)
    return [first, second]


def check_derivatives(objective: BaseObjective, x: Any, *, directions: int = 4, seed: Any = 0) -> DerivativeCheck:
    """Check the gradient against differences of values, and the Hessian against those of gradients.

    The differences run along geodesics from x in random directions. Choose an x that is not special.

    >>> import horoball as hb
    >>> M = hb.PoincareBall(2)
    >>> check_derivatives(hb.Objective(M, lambda x: x @ x, lambda x: 2 * x), [0.5, 0.1]).ok
    False
    >>> check_derivatives(hb.Objective(M, lambda x: x @ x, lambda x: 2 * x, ambient=True), [0.5, 0.1]).ok
    True
    """
    here = expand_at(objective, x, "x")
    shape = require_count(directions, "directions", 1), objective.space.dim
    vectors = here.arithmetic.convert(random_generator(seed).standard_normal(shape))
    with np.errstate(all="ignore"):
        outcomes = np.array([_errors_along(objective, here, v / here.arithmetic.norm(v)) for v in vectors])
    first, second = outcomes[:, :, 0].max(axis=0).tolist()
    return DerivativeCheck(first, second if objective._has_hessian else None, bool(outcomes[:, :, 1].all()))
