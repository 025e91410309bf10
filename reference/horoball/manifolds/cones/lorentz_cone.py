"""The Lorentz cone, which is isometric to the product of a line and hyperbolic space of curvature -1/2.

That product gives steps and derivatives. Frame coordinates and logarithms come from the given coordinates
instead, since rounding a point onto the hyperboloid moves it by the root of its condition number.
"""

from __future__ import annotations

from collections.abc import Hashable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..._arrays import Array, column
from ..._error_free import difference_error
from ..._errors import InputError, RangeError, needs_digits, require, require_count
from ...arithmetic import FLOAT64, Arithmetic
from ...arithmetic.exact import fractions
from ..euclidean import EuclideanGeometry
from ..geometry import (
    WORST_FLOAT64_ERROR,
    Coordinates,
    Geodesics,
    Geometry,
    Horospheres,
    Operator,
    Points,
    errors_at_rates,
    take,
)
from ..hyperbolic.base import MOST_DIMENSIONS
from ..hyperbolic.hyperboloid import HyperboloidGeometry, Minkowski
from ..manifold import Listing, Manifold
from ..product import ProductGeometry
from ..slices import SliceKind, first_axes

if TYPE_CHECKING:
    from ..enclosures import Enclosures

_LONGEST_RISE = 900  # along the line; beyond it, the ratio of two sizes may leave the range of float64
_OUT_OF_RANGE = needs_digits("is too large, too small or too near the boundary for float64")


class ConePoints(NamedTuple):
    """x = r (z0, z), with (z0, z) on the unit hyperboloid."""

    rows: Array
    polar: tuple[Array, Array, Array]  # r, z0 and z
    unit: Array  # a power of two, which keeps squares in the range of float64
    scaled: tuple[Array, Array, Array]  # the axis, the rest and r, in that unit
    in_product: Points
    condition: Array  # about the ratio of the two eigenvalues


def _cut(rows: Array) -> tuple[Array, Array]:
    return rows[:, 0], rows[:, 1:]


def _join(axis: Array, rest: Array) -> Array:
    return np.concatenate([column(axis), rest], axis=1)


def _depth(row: Array) -> Fraction:
    """The exact determinant over the square of the axis, which is positive only inside the cone."""
    axis, *rest = fractions(row)
    depth: Fraction = 1 - sum(entry**2 for entry in rest) / axis**2 if axis > 0 else Fraction(0)
    return depth


class LorentzConeGeometry(Geometry):
    layout = Coordinates.VECTOR

    def __init__(self, n: int) -> None:
        self.dim, self.point_shape = n, (n,)
        factors = [EuclideanGeometry(1), HyperboloidGeometry(n - 1, Fraction(1, 2))]  # greg.metric
        self.product = ProductGeometry(factors)
        for geometry in (*factors, self.product):
            geometry.bind(FLOAT64)
        self.half_square_concordance = self.product.half_square_concordance

    def bind(self, arithmetic: Arithmetic) -> None:
        super().bind(arithmetic)
        self.product = self.product.using(arithmetic)
        self.curvature_bound = self.product.curvature_bound

    @property
    def kernels(self) -> Any:
        return self.arithmetic.kernels("lorentz_cone")

    @property
    def is_flat(self) -> bool:
        return self.dim == 2

    def origin(self) -> Array:
        return self.finite(np.eye(1, self.dim))

    def _is_clearly_inside(self, rows: Array) -> Array:
        return rows[:, 0] * (1 - 4 * self.arithmetic.eps) > self.arithmetic.norm(rows[:, 1:])

    def _require_inside(self, exact: Array, rounded: Array, row: int) -> None:
        """Settle a row that is outside, or so near the boundary that rounding could decide."""
        if _depth(exact) > 0:
            if _depth(rounded) * 2**self.arithmetic.bits > 2:
                return
            raise RangeError(needs_digits("is inside the cone, but too near its boundary for float64"), row=row)
        length = self.arithmetic.norm(rounded[1:])
        reason = (
            f"is not inside the cone: its first coordinate is {rounded[0]:.8g}, and the rest have length {length:.8g}"
        )
        if self._is_clearly_inside(rounded[None, ::-1])[0]:
            reason += "; it would fit with the axis last, but the axis comes first here"
        raise InputError(reason, row=row)

    def prepare(self, exact: Array) -> ConePoints:
        rows = self.finite(exact)
        for row in map(int, np.flatnonzero(~self._is_clearly_inside(rows))):
            self._require_inside(exact[row], rows[row], row)
        unit = np.ldexp(0.5, np.frexp(rows[:, 0])[1]) if self.in_float64 else self.arithmetic.zeros((len(rows),)) + 1
        axis, rest = _cut(rows / column(unit))
        size, z0, z = self.kernels.split(axis, rest, length := self.arithmetic.norm(rest))
        r = size * unit
        if self.in_float64:
            require((r > 0) & ((axis + length) * unit < np.inf), _OUT_OF_RANGE, RangeError)
        height, space = self.kernels.to_product(r, z)
        hyperboloid = Minkowski(space, self.arithmetic.kernels("hyperboloid").time(space, self.curvature_bound))
        in_product = self.product.factors[0].prepare(column(height)), hyperboloid
        return ConePoints(rows, (r, z0, z), unit, (axis, rest, size), in_product, 2 * z0**2)

    def coordinates(self, x: ConePoints) -> Array:
        return x.rows

    def mended(self, rows: Array) -> Array:
        return rows

    def coordinate_errors(self, x: ConePoints, distance: Array) -> Array:
        kernels, (axis, rest), r = self.arithmetic.kernels("coordinates"), _cut(x.rows), x.polar[0]
        return errors_at_rates(_join(kernels.axis_rate(axis, r), kernels.cone_rate(rest, column(r))), 1, distance)

    @property
    def isometry_class(self) -> Hashable:
        return "Lorentz cone", self.dim

    def convert(self, x: Points, target: Geometry) -> Array:
        return self.coordinates(x)

    def enclosures(self) -> Enclosures:
        from .enclosures import ConeEnclosures

        return ConeEnclosures(self.product)

    @property
    def rotating_coordinates(self) -> slice:
        return slice(1, self.dim)

    def proper_slice(self, kind: SliceKind, generator: np.random.Generator) -> Array:
        if self.is_flat:
            return first_axes(self.dim, kind, generator)
        rows = {SliceKind.PLANE: [1, 2], SliceKind.BLOCK: [1, 2, 0], SliceKind.FLAT: [0, 1]}  # the line comes first
        return np.eye(min(self.dim, 4), self.dim)[rows.get(kind, slice(None))]

    def to_frame(self, x: ConePoints, v: Array) -> Array:
        return _join(*self.kernels.to_frame(*x.scaled, *_cut(v / column(x.unit))))

    def from_frame(self, x: ConePoints, c: Array) -> Array:
        return _join(*self.kernels.from_frame(*x.polar, *_cut(c)))

    def _heights(self, x: ConePoints, unit: Array) -> Array:
        """The places of x / unit on the line. Scaling is an isometry, and a large logarithm would round a step away."""
        return self.kernels.to_product(x.polar[0] / unit, x.polar[2])[0]

    def _near_log(self, x: ConePoints, y: ConePoints) -> Array:
        """The logarithm from the exact difference, which keeps the relative accuracy of a short way."""
        excess = self.to_frame(x, y.rows - x.rows)
        if self.in_float64 and (slip := difference_error(y.rows, x.rows)).any():
            excess += self.to_frame(x, slip)
        return _join(*self.kernels.log_of_excess(*_cut(excess)))

    def frame_log(self, x: ConePoints, y: ConePoints) -> Array:
        (*end, size), rise = y.scaled, (y.in_product[0] - x.in_product[0])[:, 0]
        ratio = size / x.scaled[2]
        seen = self.kernels.to_frame(*x.scaled, *end)[1] / column(ratio)
        precise_rise = self.kernels.to_product(ratio * (y.unit / x.unit), seen)[0]
        logs = _join(np.where(abs(rise) < _LONGEST_RISE, precise_rise, rise), self.kernels.log_of_direction(seen))
        if (near := self.arithmetic.norm(logs) * 2 < 1).any():
            logs[near] = self._near_log(*take((x, y), near))
        return logs

    def frame_exp(self, x: ConePoints, c: Array) -> Array:
        try:
            far = self.product.factors[1].frame_exp(x.in_product[1], c[:, 1:])
        except RangeError as error:
            raise RangeError(_OUT_OF_RANGE, row=error.row) from None
        unit = np.where(abs(c[:, 0]) < _LONGEST_RISE, x.polar[0], 1)
        rows = _join(*self.kernels.from_product(self._heights(x, unit) + c[:, 0], far[:, -1], far[:, :-1])) * column(
            unit
        )
        if (short := np.broadcast_to(self.arithmetic.norm(c) * 2 < 1, len(rows))).any():
            start = take(x, short)
            rows[short] = start.rows + self.from_frame(start, _join(*self.kernels.exp_excess(*_cut(take(c, short)))))
        require(self.arithmetic.is_finite(rows) & self._is_clearly_inside(rows), _OUT_OF_RANGE, RangeError)
        return rows

    def frame_transport(self, x: ConePoints, y: ConePoints, c: Array) -> Array:
        return self.product.frame_transport(x.in_product, y.in_product, c)

    def _where_trusted(self, rows: Array, x: ConePoints, y: ConePoints, reach: Array = 1) -> Array:
        """A long way multiplies the error in its direction by its `reach`."""
        if not self.in_float64:
            return rows
        error = (self.resolution(x) + self.resolution(y)) * np.maximum(reach, 1)
        return np.where(column(error < WORST_FLOAT64_ERROR), rows, np.nan)

    def log(self, x: ConePoints, y: ConePoints) -> Array:
        return self._where_trusted(self.from_frame(x, self.frame_log(x, y)), x, y)

    def exp(self, x: ConePoints, v: Array) -> Array:
        c = self.to_frame(x, v)
        return self._where_trusted(self.frame_exp(x, c), x, x, self.arithmetic.norm(c))

    def geodesic(self, x: ConePoints, y: ConePoints, t: Array) -> Array:
        return self._where_trusted(super().geodesic(x, y, t), x, y, abs(t))

    def transport(self, x: ConePoints, y: ConePoints, v: Array) -> Array:
        return self._where_trusted(self.from_frame(y, self.frame_transport(x, y, self.to_frame(x, v))), x, y)

    def project(self, x: ConePoints, w: Array) -> Array:
        return w + x.rows * 0

    def gradient(self, x: ConePoints, partials: Array) -> Array:
        return _join(*self.kernels.gradient(*_cut(x.rows), *_cut(partials)))

    def hessian(self, x: ConePoints, partials: Array, change: Array, v: Array) -> Array:
        return _join(*self.kernels.hessian(*_cut(x.rows), *_cut(partials), *_cut(change), *_cut(v)))

    def resolution(self, x: ConePoints) -> Array:
        return x.condition * self.arithmetic.eps

    def backward_error(self, y: ConePoints) -> Array:
        """In the product, z and the logarithm of r are rounded."""
        return self.resolution(y) + self.product.factors[0].resolution(y.in_product[0])

    def busemann(self, q: ConePoints, unit: Array, x: ConePoints) -> Horospheres:
        at = self.product.busemann(q.in_product, unit, x.in_product)
        error = self.backward_error(q) + self.backward_error(x)
        # An error in q also turns the ray, which the factor's own estimate puts at a few eps.
        noise, gradient_noise = (own * q.condition / 2 + error for own in (at.noise, at.gradient_noise))
        return at._replace(noise=noise, gradient_noise=gradient_noise)

    def busemann_hessian(self, at: Horospheres, c: Array) -> Array:
        return self.product.busemann_hessian(at, c)

    def busemann_third(self, at: Horospheres, v: Array, u: Array, w: Array) -> Array:
        return self.product.busemann_third(at, v, u, w)

    def geodesics(self, x: ConePoints, y: ConePoints) -> Geodesics:
        logs, norm = self.frame_log(x, y), self.arithmetic.norm
        distances = norm(logs)
        noise = distances * self.arithmetic.eps + np.minimum(distances, 1) * self.backward_error(x)
        in_factors = tuple(Geodesics(part, norm(part), noise) for part in (logs[:, :1], logs[:, 1:]))
        return Geodesics(logs, distances, noise, in_factors)

    def half_square_hessian(self, geodesics: Geodesics, weights: Array) -> Operator:
        return self.product.half_square_hessian(geodesics, weights)

    def half_square_forms(self, geodesics: Geodesics, u: Array, w: Array) -> Array:
        return self.product.half_square_forms(geodesics, u, w)

    def half_square_thirds(self, geodesics: Geodesics, v: Array, u: Array, w: Array) -> Array:
        return self.product.half_square_thirds(geodesics, v, u, w)


class LorentzCone(Manifold):
    """The points (x0, y) of n coordinates with x0 > |y|, under the Hessian metric of -log(x0^2 - |y|^2).

    The eigenvalues of a point are x0 + |y| and x0 - |y|. With 3 and 4 coordinates, the cone is SPD(2)
    and HPD(2), through the matrix [[x0 + x1, x2 + i x3], [x2 - i x3, x0 - x1]].

    >>> LorentzCone(3).dist([1, 0, 0], [2, 1, 0]).round(12)  # log 3
    np.float64(1.098612288668)
    """

    _listing = Listing("lorentz-cone", LorentzConeGeometry)

    def __init__(self, n: int, *, digits: int | None = None) -> None:
        n = require_count(n, "n", 2, MOST_DIMENSIONS)
        super().__init__(LorentzConeGeometry(n), digits, n)
