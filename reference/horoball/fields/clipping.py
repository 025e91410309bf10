"""Voxels whose negative eigenvalues a fit has lifted to a tiny positive floor.

Such a matrix is positive definite, but so far from its neighbours that it shrinks every mean that it enters.
"""

from __future__ import annotations

import numpy as np

from .._arrays import Array
from .voxels import chunks, is_definite, symmetric

_TINY = 1e-4  # of the field's scale. dipy's floor is near 1e-6 of it, and the least sound eigenvalues near 1e-2.
_GAP = 100  # between a clipped eigenvalue and the least eigenvalues of 95% of the sound voxels
_SAME = 1e-2


def _scale(tensors: Array, places: Array) -> float:
    """The median of the voxels' mean eigenvalues.

    A background that is clipped along every axis is one multiple of the identity, and may be most of the field.
    So such a multiple counts as two voxels at most, which still outvote a single wild voxel.
    """
    identity = np.eye(tensors.shape[-1])
    sizes = (np.diagonal(tensors, axis1=1, axis2=2)[places] / len(identity)).sum(axis=1)
    middle = np.quantile(sizes, 0.5, method="lower")
    is_multiple = abs(sizes - middle) <= _SAME * middle
    for chunk in chunks(len(alike := np.flatnonzero(is_multiple))):
        is_multiple[alike[chunk]] = abs(tensors[places[alike[chunk]]] / middle - identity).max(axis=(1, 2)) <= _SAME
    return float(np.quantile(np.delete(sizes, np.flatnonzero(is_multiple)[2:]), 0.5, method="higher"))


def _below_a_gap(least: Array, limit: float) -> Array:
    """Lower the limit until it lies well below the sound voxels, which may be ill-conditioned or of all sizes."""
    while len(sound := least[least >= limit]):
        if (lower := np.quantile(sound, 0.05, method="lower") / _GAP) >= limit:
            return least < limit
        limit = lower
    return np.zeros(len(least), dtype=bool)


def find_clipped(tensors: Array, places: Array) -> Array:
    """The indices, among `places`, of the matrices that look clipped. All must be positive definite."""
    if not len(places):
        return places
    with np.errstate(all="ignore"):
        limit, parts = _TINY * _scale(tensors, places), [places[chunk] for chunk in chunks(len(places))]
        if all(is_definite(tensors[part] - limit * np.eye(tensors.shape[-1])).all() for part in parts):
            return places[:0]  # no eigenvalue is below the limit, and none had to be computed
        least = np.concatenate([np.linalg.eigvalsh(symmetric(tensors[part]))[:, 0] for part in parts])
        clipped: Array = places[_below_a_gap(least, limit)]
    return clipped
