"""Hermitian matrices in Arb, whose products run in C. Call these within `precision`."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from flint import acb, acb_mat, arb, arb_mat, ctx

from .._arrays import Array
from .._errors import RangeError

Matrix: TypeAlias = Any  # an arb_mat or an acb_mat
_SMALL_TURN = 2**12  # Newton's step serves two eigenvalues whose gap is this many times their coupling


def matrix_of(entries: Array, is_complex: bool) -> Matrix:
    return (acb_mat if is_complex else arb_mat)(entries.tolist())


def entries_of(matrix: Matrix) -> Array:
    return np.array(matrix.entries(), dtype=object).reshape(matrix.nrows(), matrix.ncols())


def star(matrix: Matrix) -> Matrix:
    return matrix.transpose().conjugate() if isinstance(matrix, acb_mat) else matrix.transpose()


def diagonal(values: Any, like: Matrix) -> Matrix:
    matrix = type(like)(len(values), len(values))
    for i, value in enumerate(values):
        matrix[i, i] = value
    return matrix


def size_bound(matrix: Matrix) -> arb:
    """An upper bound on the Frobenius norm."""
    return sum((bound * bound for bound in (entry.abs_upper() for entry in matrix.entries())), arb(0)).sqrt().upper()


def _float64_vectors(block: Array, is_complex: bool) -> Array:
    scale = max(entry.abs_upper() for entry in block.flat)
    return np.linalg.eigh(np.array(block / (scale if scale > 0 else 1), dtype=complex if is_complex else float))[1]


def _made_unitary(vectors: Matrix) -> Matrix:
    """Make nearly orthonormal columns orthonormal, by the iteration of Newton and Schulz."""
    identity = diagonal([1] * vectors.nrows(), vectors)
    for _ in range(ctx.prec.bit_length()):
        excess = (star(vectors) * vectors - identity).mid()
        vectors = (vectors - vectors * excess / 2).mid()
        if size_bound(excess) < arb(2) ** -(ctx.prec // 2):
            break
    return vectors


def _correction(seen: Array, floor: arb, is_complex: bool) -> Matrix | None:
    """A turn that makes a nearly diagonal matrix more so, or None if it is diagonal to within the floor."""
    n = len(seen)
    values, clusters = [entry.real for entry in seen.diagonal()], np.arange(n)
    coupled = [(i, j) for i in range(n) for j in range(i) if seen[i, j].abs_lower() > floor]
    if not coupled:
        return None
    for i, j in coupled:
        if not seen[i, j].abs_upper() * _SMALL_TURN < abs(values[j] - values[i]):
            clusters[clusters == clusters[i]] = clusters[j]
    turn = np.eye(n, dtype=int).astype(object)
    for i, j in coupled:
        if clusters[i] != clusters[j]:
            turn[i, j] = (seen[i, j] / (values[j] - values[i])).mid()
            turn[j, i] = -turn[i, j].conjugate() if is_complex else -turn[i, j]
    if len(set(clusters)) == n:
        return matrix_of(turn, is_complex)
    within = np.eye(n, dtype=complex if is_complex else float)
    for members in (np.flatnonzero(clusters == name) for name in set(clusters)):
        block = seen[np.ix_(members, members)] - np.eye(len(members), dtype=int).astype(object) * values[members[0]]
        within[np.ix_(members, members)] = _float64_vectors(block, is_complex)
    return matrix_of(turn, is_complex) * matrix_of(within, is_complex)


def eigenvectors(matrix: Matrix) -> tuple[list[arb], Matrix]:
    """Eigenvalues and eigenvectors of the midpoint, to the working precision. These are guesses, not enclosures.

    Those of float64 are refined by Newton's method. Float64 separates close eigenvalues again, from their own block.
    """
    matrix, is_complex = matrix.mid(), isinstance(matrix, acb_mat)
    floor = size_bound(matrix) * arb(2) ** (8 - ctx.prec) * matrix.nrows()
    if not floor.is_finite():
        raise RangeError("a matrix is beyond the working precision")
    vectors = matrix_of(_float64_vectors(entries_of(matrix), is_complex), is_complex)
    for _ in range(20 + ctx.prec // 32):
        vectors = _made_unitary(vectors)
        seen = entries_of((star(vectors) * matrix * vectors).mid())
        if (turn := _correction(seen, floor, is_complex)) is None:
            return [entry.real for entry in seen.diagonal()], vectors
        vectors = (vectors * turn).mid()
    raise RangeError("the eigenvectors do not settle at the working precision")


def arb_cholesky(matrix: Array) -> Array:
    rest, lower = matrix.copy(), matrix * 0
    for i in range(len(matrix)):
        lower[i:, i] = rest[i:, i] / rest[i, i].real.sqrt()
        below = lower[i + 1 :, i]
        rest[i + 1 :, i + 1 :] -= np.outer(
            below, [entry.conjugate() if isinstance(entry, acb) else entry for entry in below]
        )
    return lower
