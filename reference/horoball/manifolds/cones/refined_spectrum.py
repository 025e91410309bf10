"""The distance of two ill-conditioned matrices, and the metric at one, to full precision.

A congruence changes no distance. The one that nearly diagonalises both matrices is applied in twice
the precision, and what comes out can be rounded, since it is well conditioned once its diagonal is scaled.
"""

from __future__ import annotations

import numpy as np

from ..._arrays import Array
from ..._error_free import difference_error, matrix_product
from ...arithmetic import FLOAT64
from ...arithmetic.base import adjoint, hermitian_part

_MOST_ROUNDS = 4
_LONGEST = 600  # beyond such a logarithm, rounding errors underflow


def _as_real(matrices: Array) -> Array:
    """Each eigenvalue comes twice."""
    return np.block([[matrices.real, -matrices.imag], [matrices.imag, matrices.real]])


def _scales(matrices: Array) -> Array:
    """Powers of two near the roots of the diagonal, as a row for each matrix."""
    return np.ldexp(1.0, np.frexp(np.diagonal(matrices, axis1=1, axis2=2))[1] // 2)[:, None, :]


def _congruence(factor: Array, scales: Array, high: Array, low: Array | None = None) -> Array:
    """F (high + low) F', rounded once."""
    factor, units = factor * scales, scales * adjoint(scales)
    half, rest = matrix_product(factor, high / units)
    whole, slip = matrix_product(half, adjoint(factor))
    return hermitian_part(whole + (slip + (rest if low is None else rest + factor @ (low / units)) @ adjoint(factor)))


def _is_nearly_diagonal(matrices: Array) -> Array:
    roots = np.sqrt(np.diagonal(matrices, axis1=1, axis2=2))
    return (abs(matrices) / roots[:, :, None] / roots[:, None, :]).sum(axis=2).max(axis=1) < 1.25


def _graded_singular_values(matrices: Array) -> Array:
    """Jacobi's method keeps the small ones, however the columns are scaled."""
    from scipy.linalg.lapack import dgejsv  # slow to load

    found = (dgejsv(matrix, joba=0, jobu=3, jobv=3, jobr=0, jobt=0, jobp=0) for matrix in matrices)
    return np.array([values * (work[0] / work[1] if info == 0 else np.nan) for values, _, _, work, _, info in found])


def refined_whitening(X: Array, V: Array, inverse: Array) -> Array:
    """L^-1 V L^-*, where X = L L* and `inverse` is nearly that of L. NaN on failure."""
    if np.iscomplexobj(inverse):
        n = X.shape[-1]
        pairs = np.arange(2 * n).reshape(2, -1).T.ravel()  # in this order, the real form of L is triangular
        both = refined_whitening(*(_as_real(own)[:, pairs][:, :, pairs] for own in (X, V, inverse)))
        return both[:, ::2, ::2] + 1j * both[:, 1::2, ::2]
    scales = _scales(X)
    first = _congruence(inverse, scales, X)
    lower, exists = FLOAT64.cholesky(first)
    whitener = FLOAT64.invert_lower(lower)
    whitened = hermitian_part(whitener @ _congruence(inverse, scales, V) @ adjoint(whitener))
    return np.where((exists & _is_nearly_diagonal(first))[:, None, None], whitened, np.nan)


def refined_distances(X: Array, Y: Array, factor: Array, near: Array) -> Array:
    """`factor` nearly takes X to the identity and Y to a diagonal, which descends unless `near`. NaN on failure."""
    if np.iscomplexobj(factor):
        order = np.arange(2 * X.shape[-1]).reshape(2, -1).T.ravel()
        return refined_distances(_as_real(X), _as_real(Y), _as_real(factor)[:, order], near) / np.sqrt(2)
    kernels, logs = FLOAT64.kernels("positive_definite"), np.full(X.shape[:2], np.nan)
    rows = np.flatnonzero(FLOAT64.is_finite(factor))
    for _ in range(_MOST_ROUNDS):
        if not len(rows):
            break
        x, y, by, close = X[rows], Y[rows], factor[rows], near[rows]
        first = _congruence(by, _scales(x), x)
        lower, exists = FLOAT64.cholesky(first)
        whitener, done = FLOAT64.invert_lower(lower), exists & _is_nearly_diagonal(first)
        if (chosen := done & close).any():
            x_near, y_near = x[chosen], y[chosen]
            excess = _congruence(by[chosen], _scales(x_near), y_near - x_near, difference_error(y_near, x_near))
            excess = whitener[chosen] @ excess @ adjoint(whitener[chosen])
            logs[rows[chosen]] = kernels.log_of_excess(FLOAT64.eigh(excess)[0])
        factor[rows] = whitener @ by
        if len(far := np.flatnonzero(~close)):
            second = _congruence(by[far], _scales(y[far]), y[far])
            lower, exists = FLOAT64.cholesky(second)
            seen = whitener[far] @ lower
            done[far] &= exists & _is_nearly_diagonal(second) & FLOAT64.is_finite(seen)
            if (chosen := done[far]).any():
                logs[rows[far[chosen]]] = kernels.log_of_singular_value(_graded_singular_values(seen[chosen]))
            if len(again := rows[far[~chosen]]):
                factor[again] = adjoint(FLOAT64.left_singular(seen[~chosen])[1]) @ factor[again]
        rows = rows[~done]
    return np.where(abs(logs).max(axis=1) < _LONGEST, FLOAT64.norm(logs), np.nan)
