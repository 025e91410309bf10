"""Functions of x, a row each, as the chain rule needs them at one site."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from horoball._internal.numbers import FLOAT64, Array, RangeError, needs_digits, require
from horoball._internal.objectives import NOISE_BAND, Expansion
from horoball._internal.spaces import Geometry, Operator, Points, Site, take


def rounded(geometry: Geometry, numbers: Array) -> Array:
    """Within an expression, numbers may go beyond float64."""
    rows = np.asarray(numbers)[None]
    if geometry.in_float64:
        rows = FLOAT64.nearest(rows) if rows.dtype == object else rows
        require(FLOAT64.is_finite(rows), needs_digits("the objective overflows float64"), RangeError)
    return rows[0]


class Field(ABC):
    """The `values` are what an expression reads. For a distance d, all else is about d^2 / 2."""

    values: Array
    gradients: Array
    noise: Array  # about how far rounding has moved each value
    gradient_noise: Array  # and each gradient, with the rounding of x
    pulls: Array  # the sum of the norms of the terms of each gradient
    kinks: Array = 0
    apexes: Sequence[tuple[Array, Site]] = ()
    reach: Array = 0

    @abstractmethod
    def hessian(self, weights: Array) -> Operator:
        """That of the weighted sum of the rows."""

    @abstractmethod
    def forms(self, u: Array, w: Array) -> Array: ...

    @abstractmethod
    def thirds(self, v: Array, u: Array, w: Array) -> Array: ...

    def rates(self, v: Array, u: Array, w: Array) -> list[Array]:
        """In the order of `Rates`."""
        seconds = (self.forms(*pair) for pair in ((u, v), (v, w), (u, w)))
        return [*(self.gradients @ direction for direction in (u, v, w)), *seconds, self.thirds(v, u, w)]


class Distances(Field):
    def __init__(self, site: Site, points: Points, has_apexes: bool) -> None:
        self._geometry, self._geodesics = site.geometry, site.geometry.geodesics(site.x, points)
        logs, distances, noise, _ = self._geodesics
        nearest, stiffness = int(np.argmin(distances)), site.geometry.stiffness(distances)
        self.values, self.gradients, self.pulls, self.noise = distances, -logs, distances, distances * noise
        self.gradient_noise, self.reach = noise + stiffness * site.resolution, distances.max()
        self.apexes = [(distances[nearest], Site(site.geometry, take(points, [nearest])))] * has_apexes

    def hessian(self, weights: Array) -> Operator:
        return self._geometry.half_square_hessian(self._geodesics, rounded(self._geometry, weights))

    def forms(self, u: Array, w: Array) -> Array:
        return self._geometry.half_square_forms(self._geodesics, u, w)

    def thirds(self, v: Array, u: Array, w: Array) -> Array:
        return self._geometry.half_square_thirds(self._geodesics, v, u, w)


class Busemanns(Field):
    def __init__(self, rows: Sequence[Expansion]) -> None:
        self._rows = rows
        self.values, self.gradients = np.array([row.value for row in rows]), np.array([row.gradient for row in rows])
        self.noise = np.array([row.value_noise for row in rows])
        self.gradient_noise = np.array([row.tolerance / NOISE_BAND for row in rows])
        self.pulls = np.ones(len(rows), dtype=int)

    @cached_property
    def _operators(self) -> list[Operator]:
        return [row.hessian for row in self._rows]

    def hessian(self, weights: Array) -> Operator:
        return lambda c: weights @ np.array([operator(c) for operator in self._operators])

    def forms(self, u: Array, w: Array) -> Array:
        return np.array([u @ operator(w) for operator in self._operators])

    def thirds(self, v: Array, u: Array, w: Array) -> Array:
        return np.array([row.third(v, u, w) for row in self._rows])
