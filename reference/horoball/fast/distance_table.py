"""Distances between all points of two lists in hyperbolic space, by matrix products."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from itertools import product

import numpy as np

from .._arrays import Array
from .._errors import InputError
from ..arithmetic import FLOAT64
from ..manifolds.batches import Argument
from ..manifolds.hyperbolic.base import HyperbolicGeometry
from ..manifolds.manifold import Manifold

_TILE, _STRIP = 2**11, 2**4  # points of each list at a time, and rows of a tile at a time


def _by_products(
    X: Array, Y: Array, lift: Callable[[Array], Array], kappa: Array, dist: Callable[[Array, Array], Array]
) -> Array:
    """`lift` gives spatial parts on the hyperboloid, and `dist` redoes the pairs that are too close for a product."""
    kernels, table = FLOAT64.kernels("hyperboloid"), np.empty((len(X), len(Y)))
    side = max(_STRIP, min(_TILE, 2**19 // X.shape[1]))
    for top, left in product(range(0, len(X), side), range(0, len(Y), side)):
        rows, columns = X[top : top + side], Y[left : left + side]
        x, y, tile = lift(rows), lift(columns), table[top : top + side, left : left + side]
        x0, y0 = kernels.time(x, kappa)[:, None], kernels.time(y, kappa)
        trusted = np.empty(tile.shape, dtype=bool)
        for start in range(0, len(x), _STRIP):
            strip = slice(start, start + _STRIP)
            tile[strip], trusted[strip] = kernels.dist_from_dot(x[strip] @ y.T, x0[strip], y0, kappa)
        band = max(1, side // 16)
        for start in range(0, len(x), band):
            i, j = np.nonzero(~trusted[start : start + band])
            for at in range(0, len(i), step := 2**19 // X.shape[1]):
                own, other = start + i[at : at + step], j[at : at + step]
                tile[own, other] = dist(rows.take(own, axis=0), columns.take(other, axis=0))
    return table


def distance_table(space: Manifold, first: Argument, second: Argument) -> Array | None:
    g, X, Y = space._geometry, first.rows, second.rows
    if isinstance(g, HyperbolicGeometry) and g.in_float64 and X.dtype == Y.dtype == float:
        with suppress(InputError), np.errstate(all="ignore"):  # the general code names the row
            return _by_products(X, Y, lambda rows: g.to_hyperboloid(g.prepare(rows)), g.kappa, space.dist)
    return None
