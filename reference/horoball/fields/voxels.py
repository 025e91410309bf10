"""Which voxels of a field can be used, and what becomes of the others."""

from __future__ import annotations

from enum import IntEnum

import numpy as np

from .._arrays import Array
from .._shortcuts import has_shortcut
from ..arithmetic import FLOAT64
from ..manifolds.cones.factors import SYMMETRY, factored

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


def chunks(count: int) -> list[slice]:
    return [slice(start, start + _CHUNK) for start in range(0, count, _CHUNK)]


def symmetric(tensors: Array) -> Array:
    mirrored = np.swapaxes(tensors, -1, -2)
    return np.where(tensors == mirrored, tensors, tensors / 2 + mirrored / 2)


@has_shortcut
def is_definite(tensors: Array) -> Array:
    """For each matrix, whether the factor of its symmetric part proves that part positive definite."""
    return factored(FLOAT64, symmetric(tensors))[1]


def classify(tensors: Array, tissue: Array | None) -> Array:
    """The `Voxel` of each matrix in a list. Without a mask, the background is where they are all zero."""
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
