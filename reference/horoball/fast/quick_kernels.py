"""Cheap formulas in float64, which say in which rows they keep their digits. The careful formulas redo the others."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .._arrays import Array, dot
from ..manifolds.geometry import take
from ..manifolds.hyperbolic.ball import BallGeometry, InBall
from ..manifolds.hyperbolic.base import FEW_DIMENSIONS
from ..manifolds.hyperbolic.hyperboloid import HyperboloidGeometry, Minkowski


def _completed(quick: tuple[Array, Array], careful: Callable[..., Array], *arguments: Any) -> Array:
    result, trusted = quick
    if not trusted.all():
        rows = np.flatnonzero(~trusted)
        result[rows] = careful(*take(arguments, rows))
    return result


def hyperboloid_dist(geometry: HyperboloidGeometry, x: Minkowski, y: Minkowski) -> Array | None:
    if not geometry.in_float64:
        return None
    kappa = geometry.kappa

    def by_chord(x: Minkowski, y: Minkowski) -> Array:
        quick = geometry.kernels.dist_quick(*x, *y, kappa)
        distances = _completed(quick, lambda x, y: geometry.kernels.dist(*x, *y, kappa), x, y)
        return geometry.unless_tiny(distances, x.space, y.space)

    if geometry.dim <= FEW_DIMENSIONS:  # close pairs are common there, and a chord is cheap
        return by_chord(x, y)
    return _completed(geometry.kernels.dist_from_dot(dot(x.space, y.space), x.time, y.time, kappa), by_chord, x, y)


def hyperboloid_log(geometry: HyperboloidGeometry, x: Minkowski, y: Minkowski) -> Array | None:
    if not geometry.in_float64:
        return None

    def careful(x: Minkowski, y: Minkowski) -> Array:
        return geometry.coordinates(Minkowski(*geometry.kernels.log(*x, *y, geometry.kappa)))

    space, time, trusted = geometry.kernels.log_quick(*x, *y, geometry.kappa)
    return _completed((geometry.coordinates(Minkowski(space, time)), trusted), careful, x, y)


def hyperboloid_exp(geometry: HyperboloidGeometry, x: Minkowski, v: Minkowski) -> Array | None:
    if not geometry.in_float64:
        return None
    quick = geometry.kernels.exp_quick(*x, *v, geometry.kappa)
    return geometry._end(x, _completed(quick, lambda x, v: geometry.kernels.exp(*x, v.space, geometry.kappa), x, v))


def ball_gap(geometry: BallGeometry, rows: Array) -> Array | None:
    if not geometry.in_float64:
        return None
    return _completed(
        geometry.kernels.gap_quick(rows, geometry.kappa), lambda x: geometry.kernels.gap(x, geometry.kappa), rows
    )


def ball_exp(geometry: BallGeometry, x: InBall, v: Array) -> Array | None:
    if not geometry.in_float64:
        return None
    return _completed(
        geometry.kernels.exp_quick(*x, v, geometry.kappa),
        lambda x, v: geometry.kernels.exp(*x, v, geometry.kappa),
        x,
        v,
    )
