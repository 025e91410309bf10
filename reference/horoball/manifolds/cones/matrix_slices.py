"""The flats and the most curved planes of matrices."""

from __future__ import annotations

import numpy as np

from ..._arrays import Array
from ..slices import MOST_AXES, SliceKind
from .hermitian import HermitianBasis


def matrix_slice(basis: HermitianBasis, kind: SliceKind, generator: np.random.Generator) -> Array:
    n = basis.n
    rows = np.arange(n) if generator.random() < 0.6 else generator.permutation(n)

    def entry(i: int, j: int, value: complex = 1) -> Array:
        matrix = np.zeros((n, n), dtype=complex)
        matrix[rows[i], rows[j]], matrix[rows[j], rows[i]] = value, np.conjugate(value)
        return matrix

    def mixing(size: int) -> list[Array]:
        return [entry(i, j, value) for value in (1, 1j)[: 1 + basis.is_complex] for j in range(size) for i in range(j)]

    difference, total = entry(0, 0) - entry(1, 1), entry(0, 0) + entry(1, 1)
    if kind is SliceKind.PLANE:
        matrices = [difference, entry(0, 1)]
    elif kind is SliceKind.FLAT:
        matrices = [entry(i, i) for i in range(min(n, MOST_AXES))]
    elif kind is SliceKind.BLOCK or n == 2:
        matrices = [*([difference, total] if generator.random() < 0.5 else [entry(0, 0), entry(1, 1)]), *mixing(2)]
    elif generator.random() < 0.5:
        matrices = [difference, *mixing(2), total, np.eye(n) - total]
    else:
        matrices = [entry(i, i) for i in range(3)] + mixing(3)
    axes = basis.flatten(np.array(matrices))
    return axes / np.linalg.norm(axes, axis=1, keepdims=True)
