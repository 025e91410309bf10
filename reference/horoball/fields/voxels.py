"""Which voxels of a field can be used, and what becomes of the others."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from .._arrays import Array
from ..arithmetic import FLOAT64, stacks
from ..manifolds.cones.factors import SYMMETRY

_CHUNK = 2**13


class Voxel(IntEnum):
    """What a voxel of the input holds."""

    VALID = 0
    """A positive definite matrix."""
    BACKGROUND = 1
    """Anything outside the tissue."""
    INDEFINITE = 2
    """A matrix that is indefinite, or singular to the precision of float64."""
    NONFINITE = 3
    """A NaN or an infinite value."""
    ZERO = 4
    """Zero, inside the mask."""
    ASYMMETRIC = 5
    """A matrix that is not symmetric, but whose symmetric part is valid."""
    CLIPPED = 6
    """A positive definite matrix with an eigenvalue far below the field's scale, as a fit leaves for a negative one."""


class Members(NamedTuple):
    """Stacks with one entry a voxel. Where a voxel cannot be used, the identity stands in."""

    usable: Array
    factors: Array
    logs: Array


def chunks(count: int) -> list[slice]:
    return [slice(start, start + _CHUNK) for start in range(0, count, _CHUNK)]


def symmetric(tensors: Array) -> Array:
    mirrored = np.swapaxes(tensors, -1, -2)
    return np.where(tensors == mirrored, tensors, tensors / 2 + mirrored / 2)


def _factor(tensors: Array) -> tuple[Array, Array]:
    """A stack of factors of the symmetric parts, and whether each proves its matrix positive definite."""
    matrices, n = np.ascontiguousarray(symmetric(tensors).transpose(1, 2, 0)), tensors.shape[-1]
    lower = stacks.cholesky(matrices)
    condition = ((stacks.invert_lower(lower) * np.sqrt(matrices[np.diag_indices(n)])) ** 2).sum(axis=(0, 1))
    return lower, condition * FLOAT64.eps * (n + 1) * n * 2 < 1


def is_definite(tensors: Array) -> Array:
    return _factor(tensors)[1]


def classify(tensors: Array, tissue: Array | None) -> Array:
    """For a list of matrices. Without a mask, the background is where they are all zero."""
    kinds = np.empty(len(tensors), dtype=np.uint8)
    with np.errstate(all="ignore"):
        for chunk in chunks(len(tensors)):
            own = np.asarray(tensors[chunk], dtype=float)
            zero, roots = ~own.any(axis=(1, 2)), np.sqrt(abs(np.diagonal(own, axis1=1, axis2=2)))
            skew = abs(own - own.transpose(0, 2, 1)) * SYMMETRY > roots[:, :, None] * roots[:, None, :]
            cases = {
                Voxel.BACKGROUND: zero if tissue is None else ~tissue[chunk],
                Voxel.ZERO: zero,
                Voxel.NONFINITE: ~np.isfinite(own).all(axis=(1, 2)),
                Voxel.INDEFINITE: ~is_definite(own),
                Voxel.ASYMMETRIC: skew.any(axis=(1, 2)),
            }
            kinds[chunk] = np.select(list(cases.values()), list(cases), Voxel.VALID)
    return kinds


def floored(tensors: Array, floor: float) -> Array:
    values, vectors = np.linalg.eigh(symmetric(tensors))
    return symmetric((vectors * np.maximum(values, floor)[:, None, :]) @ vectors.transpose(0, 2, 1))


def members(tensors: Array, usable: Array) -> Members:
    n = tensors.shape[-1]
    found = Members(usable, np.empty((n, n, len(tensors))), np.empty((n, n, len(tensors))))
    for chunk in chunks(len(tensors)):
        found.factors[..., chunk] = lower = np.where(usable[chunk], _factor(tensors[chunk])[0], np.eye(n)[:, :, None])
        scales = abs(lower).max(axis=(0, 1))  # squares of squares must stay in range
        squares = stacks.orthogonalise(axes := lower / scales, 1e-6)
        spectra = FLOAT64.kernels("positive_definite").log_of_singular_value(np.sqrt(squares) * scales)
        found.logs[..., chunk] = stacks.assemble(axes, spectra / squares)
    return found
