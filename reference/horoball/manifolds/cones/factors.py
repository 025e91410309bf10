"""Cholesky factors, and whether a matrix is positive definite, which exact arithmetic decides where rounding could."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..._arrays import Array
from ...arithmetic import FLOAT64, Arithmetic
from ...arithmetic.exact import fractions, parts
from .rank import beyond_float64, is_clearly_indefinite, not_definite

SYMMETRY = 100_000  # mirrored entries may differ by one part in this many
EXACT_DECISION_ROWS = 40  # the exact test takes seconds from here on


class Factored(NamedTuple):
    matrix: Array
    lower: Array
    inverse: Array  # of `lower`
    condition: Array  # about the condition number, once the diagonal is scaled to 1


def _is_positive_definite(matrix: Array) -> bool:
    """Sylvester's criterion on the Hermitian part, by Bareiss's elimination in integers."""
    real, imag = map(fractions, parts(matrix))
    real, imag = real + real.T, imag - imag.T
    entries = np.block([[real, -imag], [imag, real]]) if imag.any() else real
    scale = math.lcm(*(entry.denominator for entry in entries.flat))
    rest = np.frompyfunc(lambda entry: int(entry * scale), 1, 1)(entries)
    previous = 1
    while len(rest):
        minor = rest[0, 0]
        if minor <= 0:
            return False
        rest, previous = (rest[1:, 1:] * minor - np.outer(rest[1:, 0], rest[0, 1:])) // previous, minor
    return True


def factored(arithmetic: Arithmetic, matrices: Array) -> tuple[Factored, Array]:
    """The Cholesky factors of matrices, and whether each proves its matrix positive definite."""
    n = matrices.shape[-1]
    lower, exists = arithmetic.cholesky(matrices)
    inverse = arithmetic.invert_lower(lower)
    roots = arithmetic.sqrt(abs(np.diagonal(matrices, axis1=1, axis2=2)))
    condition = (abs(inverse * roots[:, None, :]) ** 2).sum(axis=(1, 2))
    certain = exists & (condition * arithmetic.eps * (n + 1) * n * 2 < 1)
    return Factored(matrices, lower, inverse, np.where(exists, condition, 1 / arithmetic.eps**2)), certain


def diagonal_scales(arithmetic: Arithmetic, rows: Array) -> Array:
    roots = arithmetic.sqrt(abs(np.diagonal(rows, axis1=1, axis2=2)))
    return roots[:, :, None] * roots[:, None, :]


def require_definite(arithmetic: Arithmetic, exact: Array, x: Factored, row: int) -> None:
    """Settle a matrix that is indefinite, or so nearly singular that rounding could decide."""
    (matrix,) = x.matrix
    if arithmetic is FLOAT64:
        if is_clearly_indefinite(matrix):
            raise not_definite(matrix, row)
        if len(exact) > EXACT_DECISION_ROWS:
            raise beyond_float64("is too nearly singular for float64", matrix, row)
    if not _is_positive_definite(exact):
        raise not_definite(matrix, row)
    if not x.condition[0] * arithmetic.eps < 1:
        raise beyond_float64("is positive definite, but too nearly singular for float64", matrix, row)
