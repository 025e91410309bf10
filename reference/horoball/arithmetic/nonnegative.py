"""Nonnegative least squares: SciPy's in float64, and its active set refined in any other arithmetic."""

from contextlib import suppress

import numpy as np

from .._arrays import Array
from .._errors import RangeError
from .base import Arithmetic
from .float64 import FLOAT64


def _in_float64(rows: Array, target: Array) -> Array:
    from scipy.optimize import nnls  # slow to import

    try:
        return nnls(rows.T, target, maxiter=30 * sum(rows.shape))[0]
    except (RuntimeError, ValueError):
        return np.full(len(rows), np.nan)


def _refine(arithmetic: Arithmetic, rows: Array, target: Array, active: Array) -> Array:
    """Lawson and Hanson's method, from a guess of the rows in use."""
    weights, noise = arithmetic.zeros((len(rows),)), arithmetic.norm(target) * arithmetic.eps * 2**24
    for _ in range(30 * sum(rows.shape)):
        used = rows[active]
        best = arithmetic.solve_positive(used @ used.T, used @ target) if len(active) else weights[:0]
        if len(falling := np.flatnonzero(best <= 0)):
            reach = [
                old / (old - new) if old else old
                for old, new in zip(weights[active[falling]], best[falling], strict=True)
            ]
            weights[active] += (best - weights[active]) * min(reach)
            weights[active[falling[np.argmin(reach)]]] *= 0
            active = np.delete(active, falling[np.argmin(reach)])
            continue
        weights[active] = best
        descents = rows @ (target - best @ used)
        descents[active] = 0
        if descents.max() <= noise * (1 + weights.sum() / (arithmetic.norm(target) or 1)):
            return weights
        active = np.append(active, np.argmax(descents))
    raise RangeError("the active set does not settle")


def nonnegative_weights(arithmetic: Arithmetic, rows: Array, target: Array) -> Array:
    """The w >= 0 that brings w . rows nearest to the target. In float64, NaN if that fails."""
    lengths = arithmetic.norm(rows)
    lengths = np.where(lengths > 0, lengths, 1)
    units = rows / lengths[:, None]
    guess = _in_float64(FLOAT64.nearest(units), FLOAT64.nearest(target))
    if arithmetic is FLOAT64:
        return guess / lengths
    with suppress(RangeError):
        return _refine(arithmetic, units, target, np.flatnonzero(guess > 0)) / lengths
    return _refine(arithmetic, units, target, np.zeros(0, dtype=int)) / lengths


def is_clear_cut(arithmetic: Arithmetic, rows: Array, target: Array, weights: Array) -> bool:
    """False if float64 left out a row that may be needed, as one of two that are nearly opposite."""
    if arithmetic is not FLOAT64:
        return True
    left, unused, size = target - weights @ rows, rows[weights == 0], arithmetic.norm(target)
    doubtful = abs(unused @ left) <= arithmetic.norm(unused) * size * 2.0**-40
    return bool(arithmetic.norm(left) <= size * 2.0**-46 or not doubtful.any())
