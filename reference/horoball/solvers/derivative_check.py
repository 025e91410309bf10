"""Compare an objective's derivatives with differences of its values."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from .._arrays import Array
from .._errors import InputError, RangeError, require_count
from ..objectives.base import BaseObjective, Expansion
from .minimize import expand_at

_TOLERANCE = 1e-6
_STEP_EXPONENTS = range(3, 30, 2)


@dataclass(frozen=True)
class DerivativeCheck:
    """The worst relative errors over the directions tried. It is true if both are below 1e-6."""

    gradient_error: float
    hessian_error: float | None  # None if the objective has no Hessian

    @property
    def ok(self) -> bool:
        return max(self.gradient_error, self.hessian_error or 0) < _TOLERANCE

    def __bool__(self) -> bool:
        return self.ok


def _derivative(here: Expansion, function: Callable[[Array], Array]) -> tuple[Array, Array]:
    """A derivative at 0 and its uncertainty, from the two central differences that agree best."""
    estimates = []
    for exponent in _STEP_EXPONENTS:
        h = here.arithmetic.number(1) / 2**exponent
        try:
            near, far = (np.atleast_1d(function(k * h) - function(-k * h)) for k in (1, 2))
        except RangeError:
            continue
        estimates.append(((8 * near - far) / (12 * h), abs(np.atleast_1d(function(h))).max() * here.arithmetic.eps / h))
    gaps = [(b, here.arithmetic.norm(a - b) + noise) for (a, _), (b, noise) in pairwise(estimates)]
    if not gaps:
        raise InputError("the objective is not finite around this point", "x")
    return min(gaps, key=lambda gap: gap[1])


def _relative(here: Expansion, claimed: Array, measured: tuple[Array, Array], scale: Array) -> float:
    estimate, uncertainty = measured
    error = here.arithmetic.norm(np.atleast_1d(claimed) - estimate)
    size = max(scale, here.arithmetic.norm(estimate), uncertainty * 10 / _TOLERANCE)
    return float(error / size) if error else 0.0


def _errors_along(objective: BaseObjective, here: Expansion, unit: Array) -> tuple[float, float]:
    geometry = here.site.geometry

    def at(t: Array) -> Expansion:
        there = objective._expand(here.site.move(unit * t))
        if there.value == np.inf:
            raise RangeError("the objective is not finite")
        return there

    def gradient_brought_back(t: Array) -> Array:
        there = at(t)
        vector = geometry.tangent(there.site.x, there.site.vector(there.gradient)[None])
        return here.site.frame_coordinates(geometry.transport(there.site.x, here.site.x, vector), "gradient")

    first = _relative(here, here.gradient @ unit, _derivative(here, lambda t: at(t).value), here.residual)
    if not objective._has_hessian:
        return first, 0.0
    return first, _relative(here, here.hessian(unit), _derivative(here, gradient_brought_back), 0)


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
    vectors = here.arithmetic.convert(np.random.default_rng(seed).standard_normal(shape))
    with np.errstate(all="ignore"):
        first, second = zip(
            *(_errors_along(objective, here, v / here.arithmetic.norm(v)) for v in vectors), strict=True
        )
    return DerivativeCheck(max(first), max(second) if objective._has_hessian else None)
