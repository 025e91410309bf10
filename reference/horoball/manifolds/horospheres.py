"""Busemann functions for any direction, zero included, and the projection onto their level sets."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._arrays import Array, column
from .._errors import require
from ..arithmetic import Arithmetic
from .geometry import Geometry, Horospheres, Points
from .site import read_one

if TYPE_CHECKING:
    from .manifold import Manifold

_FLOAT64_ERROR = 5e-14  # relative; rows that may be worse are redone in higher precision
_LARGE_MATRIX_ERROR = 1e-5  # where that would take minutes


def unit_rows(arithmetic: Arithmetic, rows: Array) -> tuple[Array, Array]:
    """Unit vectors and lengths. The first axis stands in for a zero row."""
    lengths = arithmetic.norm(rows)
    zero = lengths == 0
    units = rows / column(np.where(zero, 1, lengths))
    units[zero, 0] += 1
    return units, lengths


def horospheres(geometry: Geometry, q: Points, c: Array, x: Points) -> Horospheres:
    """For directions in frame coordinates at q. A zero direction gives the distance from q."""
    units, speeds = unit_rows(geometry.arithmetic, c)
    at, zero = geometry.busemann(q, units, x), speeds == 0
    if not zero.any():
        return at
    logs, distances, noise, _ = geometry.geodesics(x, q)
    noise, lengths = noise + geometry.backward_error(q), np.where(distances == 0, 1, distances)
    radial = distances, -logs / column(lengths), noise * (distances > 0), noise / lengths
    merged: list[Any] = [*map(np.where, (zero, column(zero), zero, zero), radial, at)]
    return Horospheres(*merged)


def tolerated_error(geometry: Geometry) -> float:
    return _FLOAT64_ERROR if geometry.is_worth_refining else _LARGE_MATRIX_ERROR


def trusted_values(geometry: Geometry, q: Points, v: Any, x: Points) -> Array:
    at = horospheres(geometry, q, geometry.to_frame(q, v), x)
    if not geometry.in_float64:
        return at.values
    return np.where(at.noise <= abs(at.values) * tolerated_error(geometry), at.values, np.nan)


def onto_level(geometry: Geometry, at: Horospheres, x: Points, level: Array, moving: Array) -> Array:
    """The nearest points of {B = level} in the rows that are `moving`; in float64, NaN where digits would be lost.

    Source: Diaz Millan, Ferreira, Louzeiro and Ugon, Lemma 19.
    """
    arithmetic = geometry.arithmetic
    require(~moving | at.gradients.any(axis=1), "is the centre, so every point of the sphere is nearest")
    steps = arithmetic.kernels("busemann").step_to_level(at.values, at.gradients, level)
    lengths, doubtful = abs(at.values - level), np.zeros(len(steps), dtype=bool)
    if geometry.in_float64:  # an error in the direction grows along the way
        k = np.sqrt(geometry.curvature_bound)
        errors = at.noise + at.gradient_noise * (np.sinh(k * lengths) / k if k else lengths)
        doubtful = ~(errors * k < 1e-3) | ~arithmetic.is_finite(steps)
        doubtful &= moving | ~(lengths > at.noise)
    moving = moving & ~doubtful
    rows: Array = geometry.frame_exp(x, np.where(column(moving), steps, arithmetic.zeros((1,))))
    rows = np.where(moving.reshape((-1,) + (1,) * (rows.ndim - 1)), rows, geometry.coordinates(x))
    if geometry.in_float64:
        sizes = geometry.resolution(geometry.prepare(rows)) / arithmetic.eps + (1 / k if k else 0)
        rows[doubtful | (moving & ~(errors <= sizes * tolerated_error(geometry)))] = np.nan
    return rows


class Ray:
    """A point and a direction as they were given, which can be had in any arithmetic."""

    def __init__(self, space: Manifold, q: Any, v: Any) -> None:
        self.q, self.v = read_one(space._geometry, "q", q).copy(), read_one(space._geometry, "v", v).copy()
        speed = space._apply(lambda g, q, v: g.arithmetic.norm(g.to_frame(q, v)), (), q=("point", q), v=("tangent", v))
        self.is_zero = bool(speed == 0)
        self._prepared: dict[Arithmetic, tuple[Points, Array]] = {}

    def at(self, geometry: Geometry, x: Points) -> Horospheres:
        if geometry.arithmetic not in self._prepared:
            q = geometry.prepare(self.q)
            self._prepared[geometry.arithmetic] = q, geometry.to_frame(q, geometry.tangent(q, self.v))
        return horospheres(geometry, *self._prepared[geometry.arithmetic], x)
