"""Factors of many small matrices as one stack, and eigenvectors of larger ones to many digits in Arb."""

import numpy as np

from .._arrays import Array
from .._shortcuts import without_shortcut
from ..arithmetic import Arithmetic
from ..manifolds.cones.factors import Factored
from ..manifolds.cones.positive_definite import PositiveDefiniteGeometry
from . import stacks

_ROWS_FOR_ARB = 4  # from here on, Arb finds eigenvectors faster than mpmath


def factor_as_stack(geometry: PositiveDefiniteGeometry, rows: Array) -> tuple[Factored, Array] | None:
    """The general code, on a copy in which each entry is one contiguous array."""
    if not stacks.suit(rows):
        return None
    stacked = np.ascontiguousarray(rows.transpose(1, 2, 0)).transpose(2, 0, 1)
    return without_shortcut(PositiveDefiniteGeometry._factor)(geometry, stacked)


def cholesky_of_stack(_: Arithmetic, matrices: Array) -> tuple[Array, Array] | None:
    if not stacks.suit(matrices):
        return None
    lower = stacks.cholesky(matrices.transpose(1, 2, 0)).transpose(2, 0, 1)
    exists = (np.diagonal(lower, axis1=1, axis2=2) > 0).all(axis=1)
    lower[~exists] = np.eye(lower.shape[1])
    return lower, exists


def invert_stack(_: Arithmetic, lower: Array) -> Array | None:
    return stacks.invert_lower(lower.transpose(1, 2, 0)).transpose(2, 0, 1) if stacks.suit(lower) else None


def eigh_in_arb(arithmetic: Arithmetic, matrices: Array) -> tuple[Array, Array] | None:
    if matrices.shape[-1] < _ROWS_FOR_ARB:
        return None
    from ..arithmetic import arb, arb_matrices  # Arb is slow to load

    values, vectors = np.empty(matrices.shape[:-1], dtype=object), np.empty(matrices.shape, dtype=object)
    is_complex = any(hasattr(entry, "_mpc_") for entry in matrices.flat)
    with arb.precision(arithmetic.bits + 16):
        for row, matrix in enumerate(matrices):
            spectrum, basis = arb_matrices.eigenvectors(arb_matrices.matrix_of(arb.to_arb(matrix), is_complex))
            order = sorted(range(len(spectrum)), key=spectrum.__getitem__)
            values[row], vectors[row] = [spectrum[i] for i in order], arb_matrices.entries_of(basis)[:, order]
    return arithmetic.convert(arb.midpoints(values)), arithmetic.convert(arb.midpoints(vectors))
