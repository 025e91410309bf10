"""Totally geodesic subspaces through the origin, in which a search starts.

A comparison lemma is sharp where the curvature is extreme: in a flat, or in a most curved plane. In SPD(10), random
directions come near neither. A slice is a set of orthonormal rows of frame coordinates. The frames at its points
respect it, so steps within it stay in the subspace.
"""

from __future__ import annotations

from enum import Enum, auto

import numpy as np

from horoball._arrays import Array
from horoball.manifolds.cones.lorentz_cone import LorentzConeGeometry
from horoball.manifolds.cones.positive_definite import PositiveDefiniteGeometry
from horoball.manifolds.geometry import Geometry
from horoball.manifolds.product import ProductGeometry

_MOST_AXES = 128  # a larger slice is cut down to random combinations of its axes


class Kind(Enum):
    PLANE = auto()  # the most curved one
    BLOCK = auto()  # that plane, and what little else makes a 2 x 2 block
    FLAT = auto()
    LARGER = auto()  # a few dimensions more
    WHOLE = auto()


# Climbs are quick in few dimensions, so most go there.
ROTATION = (Kind.PLANE, Kind.FLAT, Kind.PLANE, Kind.BLOCK, Kind.LARGER, Kind.PLANE, Kind.WHOLE, Kind.BLOCK, Kind.PLANE)


def _whole(dim: int, generator: np.random.Generator) -> Array:
    return np.eye(dim) if dim <= _MOST_AXES else np.linalg.qr(generator.standard_normal((dim, 8)))[0].T


def _of_matrices(geometry: PositiveDefiniteGeometry, kind: Kind, generator: np.random.Generator) -> Array:
    n = geometry.n
    rows = np.arange(n) if generator.random() < 0.6 else generator.permutation(n)

    def entry(i: int, j: int, value: complex = 1) -> Array:
        matrix = np.zeros((n, n), dtype=complex)
        matrix[rows[i], rows[j]], matrix[rows[j], rows[i]] = value, np.conjugate(value)
        return matrix

    def mixing(size: int) -> list[Array]:
        return [
            entry(i, j, value) for value in (1, 1j)[: 1 + geometry.is_complex] for j in range(size) for i in range(j)
        ]

    difference, total = entry(0, 0) - entry(1, 1), entry(0, 0) + entry(1, 1)
    if kind is Kind.PLANE:
        matrices = [difference, entry(0, 1)]
    elif kind is Kind.FLAT:
        matrices = [entry(i, i) for i in range(min(n, _MOST_AXES))]
    elif kind is Kind.BLOCK or n == 2:
        matrices = [*([difference, total] if generator.random() < 0.5 else [entry(0, 0), entry(1, 1)]), *mixing(2)]
    elif generator.random() < 0.5:
        matrices = [difference, *mixing(2), total, np.eye(n) - total]
    else:
        matrices = [entry(i, i) for i in range(3)] + mixing(3)
    axes = geometry.basis.flatten(np.array(matrices))
    return axes / np.linalg.norm(axes, axis=1, keepdims=True)


def _of_product(geometry: ProductGeometry, kind: Kind, generator: np.random.Generator) -> Array:
    """Within one factor, or across them all."""
    factors, starts = geometry.factors, np.cumsum([0, *(factor.dim for factor in geometry.factors)])

    def within(index: int, kind: Kind) -> Array:
        axes = draw_slice(factors[index], kind, generator)
        return np.pad(axes, [(0, 0), (starts[index], geometry.dim - starts[index + 1])])

    if kind in (Kind.FLAT, Kind.LARGER):
        return np.concatenate([within(i, Kind.PLANE if kind is Kind.LARGER else kind) for i in range(len(factors))])
    curvatures = np.array([0 if factor.is_flat else float(factor.curvature_bound) for factor in factors])
    chances = 1 + 4 * (curvatures == curvatures.max())
    return within(generator.choice(len(factors), p=chances / chances.sum()), kind)


def draw_slice(geometry: Geometry, kind: Kind, generator: np.random.Generator) -> Array:
    """One of this kind, as far as the space has it."""
    dim = geometry.dim
    if kind is Kind.WHOLE or dim == 1:
        return _whole(dim, generator)
    if isinstance(geometry, PositiveDefiniteGeometry):
        return _of_matrices(geometry, kind, generator)
    if isinstance(geometry, ProductGeometry):
        return _of_product(geometry, kind, generator)
    axes = np.eye(min(dim, 4), dim)
    if isinstance(geometry, LorentzConeGeometry) and dim > 2:  # a line, which comes first, times hyperbolic space
        return axes[{Kind.PLANE: [1, 2], Kind.BLOCK: [1, 2, 0], Kind.FLAT: [0, 1]}.get(kind, slice(None))]
    return axes[: {Kind.PLANE: 2, Kind.BLOCK: 3, Kind.FLAT: 1 + (generator.random() < 0.5)}.get(kind, 4)]
