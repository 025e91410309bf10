"""Linear algebra for claims, which NumPy's cannot do with `digits`.

Each function works in float64 on floats. It works at the precision of the entries if they are mpmath's numbers, or at
mpmath's own if that is higher. So a constant matrix does not round a claim's verdict to 16 digits.
"""

from __future__ import annotations

from typing import Any

import mpmath
import numpy as np

from horoball import InputError
from horoball._internal.numbers import (
    FLOAT64,
    NOT_FINITE,
    Arithmetic,
    Array,
    adjoint,
    hermitian_part,
    multiprecision,
    parts,
    read,
)
from horoball._internal.spaces import SYMMETRY


def _bits(data: Any) -> int:
    if isinstance(data, np.ndarray) and data.dtype != object:
        return 0
    entries = np.ravel(np.array(data.tolist() if hasattr(data, "tolist") else data, dtype=object))
    return max((entry.context.prec for entry in entries if hasattr(entry, "context")), default=0)


def _square(name: str, data: Any) -> Array:
    shape = (data.rows, data.cols) if isinstance(data, mpmath.matrix) else ()
    matrix = read(data, name, shape, allow_complex=True)
    if matrix.ndim != 2 or not 0 < len(matrix) == matrix.shape[1]:
        raise InputError(f"must be one square matrix, but has shape {matrix.shape}", name)
    if matrix.dtype != object and not np.isfinite(matrix).all():
        raise InputError(NOT_FINITE, name)
    return matrix


def _read(**given: Any) -> tuple[Arithmetic, list[Array]]:
    matrices = [_square(name, data) for name, data in given.items()]
    bits = max(mpmath.mp.prec, *map(_bits, given.values()))
    arithmetic = FLOAT64 if bits <= FLOAT64.bits else multiprecision(bits)
    return arithmetic, [arithmetic.convert(matrix) for matrix in matrices]


def _asymmetry_is_below(share: Array, matrix: Array, size: Array) -> bool:
    return bool(abs(matrix - adjoint(matrix)).max() <= size * share)


def _general_eigenvalues(arithmetic: Arithmetic, matrix: Array) -> Array:
    if arithmetic is FLOAT64:
        return np.linalg.eigvals(matrix)
    context = mpmath.MPContext()  # its routines change the precision of their context
    context.prec = arithmetic.bits
    return arithmetic.convert(np.array(context.eig(context.matrix(matrix.tolist()), right=False), dtype=object))


def eigenvalues(A: Any) -> Array:
    """The eigenvalues of a square matrix in ascending order, at the precision of its entries.

    They are real if they are so up to rounding, as for a Hermitian matrix or a product of two positive definite ones.
    Otherwise they are complex, in the order of their real parts.

    >>> eigenvalues([[2, 1j], [-1j, 2]]).round(12)
    array([1., 3.])
    """
    arithmetic, (matrix,) = _read(A=A)
    size = abs(matrix).max()
    if len(matrix) == 1 and parts(matrix)[1].any():
        return matrix[0]
    if _asymmetry_is_below(arithmetic.eps * 2**10, matrix, size):
        return np.sort(arithmetic.eigh(hermitian_part(matrix)[None])[0][0])
    values = _general_eigenvalues(arithmetic, matrix)
    real, imag = parts(values)
    return (real if abs(imag).max() <= size * arithmetic.sqrt(arithmetic.eps) else values)[np.argsort(real)]


def det(A: Any) -> Array:
    """The determinant of a square matrix, at the precision of its entries.

    It is real for a real or Hermitian matrix.

    >>> det([[2, 1j], [-1j, 2]]).round(12)
    np.float64(3.0)
    """
    arithmetic, (matrix,) = _read(A=A)
    if arithmetic is FLOAT64:
        value = np.linalg.det(matrix)
    else:
        from horoball._internal.arb import arb, arb_matrices

        is_complex = any(hasattr(entry, "_mpc_") for entry in matrix.flat)
        with arb.precision(arithmetic.bits + 16):  # mpmath's own gives 0 for a matrix that is badly scaled
            ball = arb_matrices.matrix_of(arb.to_arb(matrix), is_complex).det()
        value = arithmetic.convert(arb.midpoints(np.array([ball], dtype=object)))[0]
    return value.real if _asymmetry_is_below(arithmetic.eps * 2**10, matrix, abs(matrix).max()) else value


def loewner(A: Any, B: Any) -> tuple[Array, Array]:
    """Two sides for a claim that compares Hermitian matrices in the Loewner order.

    They hold v* A v and v* B v for each unit eigenvector v of B - A. So B - A is positive semidefinite exactly if no
    entry on the left exceeds its partner on the right.

    >>> loewner([[1, 0], [0, 5]], [[3, 0], [0, 4]])
    (array([5., 1.]), array([4., 3.]))
    """
    arithmetic, (left, right) = _read(A=A, B=B)
    if left.shape != right.shape:
        raise InputError(f"has shape {right.shape}, but A has shape {left.shape}", "B")
    size = max(abs(left).max(), abs(right).max())
    for name, matrix in (("A", left), ("B", right)):
        # The second term admits what rounding leaves of a difference that cancels.
        if not _asymmetry_is_below(arithmetic.number(1) / SYMMETRY, matrix, size + arithmetic.sqrt(arithmetic.eps)):
            raise InputError("is not Hermitian, so the Loewner order does not apply", name)
    values, vectors = arithmetic.eigh(hermitian_part(right - left)[None])
    vectors = vectors[0][:, np.argsort(values[0])]
    first, second = (parts((np.conjugate(vectors) * (matrix @ vectors)).sum(axis=0))[0] for matrix in (left, right))
    return first, second
