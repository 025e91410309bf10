"""Totally geodesic subspaces through the origin, from which a search for counterexamples draws its samples.

A comparison lemma is sharp where the curvature is extreme: in a flat, or in a most curved plane. In SPD(10), random
directions come near neither. A slice is a set of orthonormal rows of frame coordinates. The frames at its points
respect it, so steps within it stay in the subspace.
"""

from __future__ import annotations

from enum import Enum, auto

import numpy as np

from .._arrays import Array
from .geometry import Geometry

MOST_AXES = 128  # a larger slice is cut down to random combinations of its axes


class SliceKind(Enum):
    PLANE = auto()  # the most curved one
    BLOCK = auto()  # that plane, and what little else makes a 2 x 2 block
    FLAT = auto()
    LARGER = auto()  # a few dimensions more
    WHOLE = auto()


def draw_slice(geometry: Geometry, kind: SliceKind, generator: np.random.Generator) -> Array:
    """A slice of this kind, as far as the space has one."""
    if kind is not SliceKind.WHOLE and geometry.dim > 1:
        return geometry.proper_slice(kind, generator)
    dim = geometry.dim
    return np.eye(dim) if dim <= MOST_AXES else np.linalg.qr(generator.standard_normal((dim, 8)))[0].T


def first_axes(dim: int, kind: SliceKind, generator: np.random.Generator) -> Array:
    """A slice of a space of constant curvature, in which only the number of axes matters."""
    counts = {SliceKind.PLANE: 2, SliceKind.BLOCK: 3, SliceKind.FLAT: 1 + (generator.random() < 0.5)}
    return np.eye(min(dim, counts.get(kind, 4)), dim)
