"""The Poincare ball model."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from .._arrays import Array
from .._errors import InputError, RangeError, needs_digits, require, require_count
from ..arithmetic.exact import NOT_FINITE, fractions
from .hyperbolic import MOST_DIMENSIONS, HyperbolicGeometry, HyperbolicSpace

_AT_THE_RIM = needs_digits("is too near the rim for float64, whose ball ends near radius 37/sqrt(kappa)")


class InBall(NamedTuple):
    position: Array
    gap: Array  # 1 - kappa |position|^2


class BallGeometry(HyperbolicGeometry):
    subject = "ball"

    def __init__(self, n: int, kappa: Fraction) -> None:
        super().__init__(n, kappa)
        self.point_shape = (n,)

    def origin(self) -> Array:
        return self.arithmetic.zeros((1, self.dim))

    def gap(self, rows: Array) -> Array:
        return self.quick_or_careful(
            lambda x: self.kernels.gap_quick(x, self.kappa), lambda x: self.kernels.gap(x, self.kappa), rows
        )

    def _require_room(self, gap: Array) -> None:
        require(gap > self.arithmetic.eps / 64, _AT_THE_RIM, RangeError)

    def prepare(self, exact: Array) -> InBall:
        rows = self.by_columns(self.arithmetic.convert(exact))
        gap = self.gap(rows)
        if not gap.min() > 8 * self.arithmetic.eps:
            require(self.arithmetic.is_finite(rows), NOT_FINITE)
            for row in np.flatnonzero(~(gap > 8 * self.arithmetic.eps)):  # rounding must not decide these
                if (fractions(exact[row]) ** 2).sum() * self.exact_kappa >= 1:
                    norm, radius = self.arithmetic.norm(rows[row]), 1 / self.k
                    raise InputError(
                        f"has norm {norm:.10g}, so it is not inside the ball of radius {radius:.10g}",
                        row=int(row),
                    )
            self._require_room(gap)
        return InBall(rows, gap)

    def coordinates(self, x: InBall) -> Array:
        return x.position

    def tangent(self, x: InBall, exact: Array) -> Array:
        return self.by_columns(self.finite(exact))

    def _end(self, x: InBall, rows: Array, lengths: Callable[[], Array]) -> Array:
        """The ends of geodesics. One that passes the last numbers of the ball may be rounded back into it."""
        end = InBall(rows, self.gap(rows))
        if not end.gap.min() > 256 * self.arithmetic.eps:
            self._require_room(end.gap)
            require(abs(self.kernels.dist(*x, *end, self.kappa) - lengths()) * self.k < 1, _AT_THE_RIM, RangeError)
        return rows

    def dist(self, x: InBall, y: InBall) -> Array:
        return self.unless_tiny(self.kernels.dist(*x, *y, self.kappa), x.position, y.position)

    def log(self, x: InBall, y: InBall) -> Array:
        return self.kernels.log(*x, *y, self.kappa)

    def exp(self, x: InBall, v: Array) -> Array:
        rows = self.quick_or_careful(
            lambda x, v: self.kernels.exp_quick(*x, v, self.kappa),
            lambda x, v: self.kernels.exp(*x, v, self.kappa),
            x,
            v,
        )
        return self._end(x, rows, lambda: self.arithmetic.norm(self.to_frame(x, v)))

    def geodesic(self, x: InBall, y: InBall, t: Array) -> Array:
        return self._end(x, self.kernels.geodesic(*x, *y, t, self.kappa), lambda: abs(t) * self.dist(x, y))

    def transport(self, x: InBall, y: InBall, v: Array) -> Array:
        return self.kernels.transport(*x, *y, v, self.kappa)

    def project(self, x: InBall, w: Array) -> Array:
        return w

    def gradient(self, x: InBall, partials: Array) -> Array:
        return self.kernels.gradient(x.gap, partials)

    def hessian(self, x: InBall, partials: Array, change: Array, v: Array) -> Array:
        return self.kernels.hessian(*x, partials, change, v, self.kappa)

    def to_frame(self, x: InBall, v: Array) -> Array:
        return self.kernels.to_frame(x.gap, v)

    def from_frame(self, x: InBall, c: Array) -> Array:
        return self.kernels.from_frame(x.gap, c)

    def resolution(self, x: InBall) -> Array:
        return self.arithmetic.norm(self.to_frame(x, x.position)) * self.arithmetic.eps

    def to_hyperboloid(self, x: InBall) -> Array:
        return self.kernels.to_hyperboloid(*x)

    def from_hyperboloid(self, space: Array) -> Array:
        time = self.time(space)
        rows = self.kernels.from_hyperboloid(space, time, self.kappa)
        centre, radii = self.prepare(self.origin()), self.arithmetic.kernels("hyperboloid").dist
        return self._end(centre, rows, lambda: radii(centre.position, 1 / self.k, space, time, self.kappa))


class PoincareBall(HyperbolicSpace):
    """Hyperbolic n-space of curvature -kappa, as the open ball of radius 1/sqrt(kappa).

    The metric is 4 |dx|^2 / (1 - kappa |x|^2)^2.

    >>> print(f"{PoincareBall(2, digits=30).dist([0, 0], ['0.5', 0]):.30}")  # log 3
    1.09861228866810969139524523692
    """

    def __init__(self, n: int, kappa: Any = 1, *, digits: int | None = None) -> None:
        super().__init__(BallGeometry, require_count(n, "n", 1, MOST_DIMENSIONS), kappa, digits)
