"""The one-sided Jacobi method of `stacks`, compiled. Each loop runs across a few dozen matrices."""

from typing import Any

import numpy as np

from ..._arrays import Array
from .jit import compiled, inlined

_WIDTH = 64
_MOST_SWEEPS = 30
_TINY = np.finfo(float).tiny


@inlined
def _products(axes: Any, first: Array, second: Array, at: int) -> tuple[float, float, float]:
    a = b = overlap = 0.0
    for i in range(len(axes)):
        u, v = first[i * _WIDTH + at], second[i * _WIDTH + at]
        a, b, overlap = a + u * u, b + v * v, overlap + u * v
    return a, b, overlap


@compiled
def _rotate(axes: Any, first: Array, second: Array, tolerance: float) -> bool:
    """Make two columns orthogonal, unless they are so in every matrix."""
    skew = 0
    for at in range(_WIDTH):
        a, b, overlap = _products(axes, first, second, at)
        skew += overlap * overlap > a * b * (tolerance * tolerance)
    if not skew:
        return False
    for at in range(_WIDTH):
        a, b, overlap = _products(axes, first, second, at)
        half_gap = (b - a) / 2
        tangent = overlap / (half_gap + np.copysign(np.sqrt(half_gap * half_gap + overlap * overlap) + _TINY, half_gap))
        cosine = 1 / np.sqrt(tangent * tangent + 1)
        for i in range(len(axes)):
            u, v = first[i * _WIDTH + at], second[i * _WIDTH + at]
            first[i * _WIDTH + at], second[i * _WIDTH + at] = (u - v * tangent) * cosine, (v + u * tangent) * cosine
    return True


@compiled
def _orthogonalise(axes: Any, factors: Array, squares: Array, tolerance: float) -> None:
    n = len(axes)
    columns = np.zeros((n, n * _WIDTH))
    for start in range(0, factors.shape[2], _WIDTH):
        count = min(_WIDTH, factors.shape[2] - start)
        for i, j in np.ndindex(n, n):
            entries = factors[i, j, start:]
            for at in range(count):
                columns[j, i * _WIDTH + at] = entries[at]
        for _ in range(_MOST_SWEEPS):
            turned = False
            for p in range(n):
                for q in range(p + 1, n):
                    turned |= _rotate(axes, columns[p], columns[q], tolerance)
            if not turned:
                break
        for i, j in np.ndindex(n, n):
            entries = factors[i, j, start:]
            for at in range(count):
                entries[at] = columns[j, i * _WIDTH + at]
        for j in range(n):
            column, lengths = columns[j], squares[j, start:]
            for at in range(count):
                lengths[at] = _products(axes, column, column, at)[0]


def orthogonalise(factors: Array, tolerance: float) -> Array:
    n, squares = len(factors), np.empty(factors.shape[1:])
    turned = np.ascontiguousarray(factors)
    _orthogonalise((0,) * n, turned.reshape(n, n, -1), squares.reshape(n, -1), tolerance)
    if turned is not factors:
        factors[...] = turned
    return squares
