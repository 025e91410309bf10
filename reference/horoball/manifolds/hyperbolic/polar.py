"""The hyperbolic plane in polar coordinates."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._arrays import Array, column
from ..._error_free import difference_error
from ..._errors import RangeError, needs_digits, require
from ...arithmetic import FLOAT64, arithmetic_for
from ..geometry import Coordinates
from ..manifold import Listing
from ..slices import SliceKind, first_axes
from .base import HyperbolicGeometry, HyperbolicSpace

_FLOAT64_RADIUS = 150  # a product of four sinh overflows at 177
_ROUNDING = 1 + 2.0**-40  # so that the limit itself is within the range, for any kappa
_ANGLE_DIGITS = 700  # enough for the difference of any two floats


def _join(columns: tuple[Array, Array]) -> Array:
    return np.stack(np.broadcast_arrays(*columns), axis=-1)


def _within_half_a_turn(start: Array, end: Array) -> Array:
    """end - start less whole turns, rounded once."""
    fine = arithmetic_for(_ANGLE_DIGITS)
    turns = (fine.convert(end) - fine.convert(start)) / (fine.pi * 2)
    return FLOAT64.nearest(np.array([own - own.context.nint(own) for own in turns]) * (fine.pi * 2))


class PolarGeometry(HyperbolicGeometry):
    """Prepared points and tangent vectors are plain rows; `*x.T` passes their two columns."""

    subject = "polar"
    layout = Coordinates.RADIUS_AND_ANGLE
    has_standard_axes = False
    point_shape = (2,)

    def origin(self) -> Array:
        return self.arithmetic.zeros((1, 2))

    def _point(self, rows: Array) -> Array:
        if self.in_float64:
            reason = needs_digits(f"lies beyond radius {_FLOAT64_RADIUS}/sqrt(kappa), where float64 fails")
            require(rows[:, 0] * self.k <= _FLOAT64_RADIUS * _ROUNDING, reason, RangeError)
        return rows

    def prepare(self, exact: Array) -> Array:
        rows = self.finite(exact)
        require(rows[:, 0] >= 0, "has a negative radius; a point is (r, theta)")
        return self._point(rows)

    def coordinates(self, x: Array) -> Array:
        return x

    def mended(self, rows: Array) -> Array:
        return _join((abs(rows[:, 0]), rows[:, 1]))

    def coordinate_errors(self, x: Array, distance: Array) -> Array:
        if x[0, 0] == 0:  # the origin has no angle
            return np.array([[distance, 4 * (distance > 0)]])
        return self.errors_along_the_frame(x, distance)

    def _pair(self, x: Array, y: Array) -> tuple[Array, ...]:
        """The four columns. Where the angles are whole turns apart up to rounding, x is turned to the angle 0."""
        (r, theta), (s, phi) = x.T, y.T
        if self.in_float64 and len(rows := np.flatnonzero(abs(phi - theta) > 6)):
            theta, phi = map(np.copy, np.broadcast_arrays(theta, phi))
            start, end = theta[rows], phi[rows]
            rows = rows[~(abs(np.sin((end - start) / 2)) >= 2 * abs(difference_error(end, start)))]
            if len(rows):
                theta[rows], phi[rows] = 0, _within_half_a_turn(theta[rows], phi[rows])
        return r, theta, s, phi

    def dist(self, x: Array, y: Array) -> Array:
        return self.unless_tiny(self.kernels.dist(*self._pair(x, y), self.kappa), x, y)

    def log(self, x: Array, y: Array) -> Array:
        return _join(self.kernels.log(*self._pair(x, y), self.kappa))

    def exp(self, x: Array, v: Array) -> Array:
        end = self._point(_join(self.kernels.exp(*x.T, *v.T, self.kappa)))
        end[:, 0] = self.unless_tiny(end[:, 0], np.abs(v) + x[:, :1], 0)
        return np.where(column((v == 0).all(axis=1)), x, end)

    def transport(self, x: Array, y: Array, v: Array) -> Array:
        return _join(self.kernels.transport(*self._pair(x, y), *v.T, self.kappa))

    def project(self, x: Array, w: Array) -> Array:
        return w

    def _radii(self, x: Array) -> Array:
        require(x[:, 0] > 0, "derivatives in (r, theta) do not determine a gradient at r = 0")
        return x[:, 0]

    def gradient(self, x: Array, partials: Array) -> Array:
        return _join(self.kernels.gradient(self._radii(x), *partials.T, self.kappa))

    def hessian(self, x: Array, partials: Array, change: Array, v: Array) -> Array:
        return _join(self.kernels.hessian(self._radii(x), *partials.T, *change.T, *v.T, self.kappa))

    def coordinate_rates(self, x: Array, v: Array) -> Array:
        return _join(self.kernels.coordinate_rates(self._radii(x), *v.T, self.kappa))

    def to_frame(self, x: Array, v: Array) -> Array:
        return v

    def from_frame(self, x: Array, c: Array) -> Array:
        return c

    def to_standard_frame(self, x: Array, c: Array) -> Array:
        return _join(self.kernels.cartesian(x[:, 1], *c.T))

    def resolution(self, x: Array) -> Array:
        radian = self.arithmetic.norm(self.to_hyperboloid(x))
        return (x[:, 0] + abs(x[:, 1]) * radian) * self.arithmetic.eps

    def styled_after(self, rows: Array, data: Array) -> Array:
        turn = 2 * self.arithmetic.pi
        least, most = self.arithmetic.nearest(np.array([data[:, 1].min(), data[:, 1].max()]))
        lowest = 0 if least >= 0 else -turn / 2
        if least < lowest or most > lowest + turn:
            return rows
        angles = rows[:, 1]
        wrapped = np.where(angles < lowest, angles + turn, np.where(angles > lowest + turn, angles - turn, angles))
        return _join((rows[:, 0], wrapped))

    def to_hyperboloid(self, x: Array) -> Array:
        return _join(self.kernels.to_hyperboloid(*x.T, self.kappa))

    def from_hyperboloid(self, space: Array) -> Array:
        rows = self._point(_join(self.kernels.from_hyperboloid(*space.T, self.kappa)))
        rows[:, 0] = self.unless_tiny(rows[:, 0], space, 0)
        return rows

    def enclose_points(self, kernels: Any, rows: Array, kappa: Array) -> Array:
        return _join(kernels.to_hyperboloid(*rows.T, kappa))

    def enclose_directions(self, kernels: Any, rows: Array, vectors: Array, kappa: Array) -> Array:
        return _join(kernels.cartesian(rows[:, 1], *vectors.T))

    @property
    def rotating_coordinates(self) -> None:
        return None

    def proper_slice(self, kind: SliceKind, generator: np.random.Generator) -> Array:
        return first_axes(self.dim, kind, generator)


class Polar(HyperbolicSpace):
    """The hyperbolic plane of curvature -kappa, with points (r, theta): a distance and radians.

    A tangent vector is (radial, angular) in the orthonormal frame that theta fixes, also at r = 0.
    Angles are not wrapped, since that would round them.

    >>> Polar().dist([37, 0], [37, 1e-16]).round(6)
    np.float64(0.577883)
    """

    _listing = Listing("polar", PolarGeometry)

    def __init__(self, kappa: Any = 1, *, digits: int | None = None) -> None:
        super().__init__(PolarGeometry, 2, kappa, digits)

    def _describe(self) -> list[str]:
        return super()._describe()[1:]
