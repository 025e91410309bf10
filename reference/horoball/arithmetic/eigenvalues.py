"""Eigenvalues and eigenvectors of Hermitian matrices, to any precision."""

import threading

import numpy as np

from .._arrays import Array
from .._shortcuts import has_shortcut
from .base import Arithmetic

_per_thread = threading.local()


@has_shortcut
def eigh_in_mpmath(arithmetic: Arithmetic, matrices: Array) -> tuple[Array, Array]:
    import mpmath  # slow to load

    if not hasattr(_per_thread, "scratch"):  # mpmath's routines may change their context's precision
        _per_thread.scratch = mpmath.MPContext()
    scratch = _per_thread.scratch
    scratch.prec = arithmetic.bits
    values, vectors = np.empty(matrices.shape[:-1], dtype=object), np.empty(matrices.shape, dtype=object)
    for row, matrix in enumerate(matrices):
        spectrum, basis = scratch.eigh(scratch.matrix(matrix.tolist()))
        values[row], vectors[row] = [value.real for value in spectrum], basis.tolist()
    return arithmetic.convert(values), arithmetic.convert(vectors)
