"""Euclidean space.

Written by `horoball generate` from horoball_derive.formulas.spaces.euclidean. Do not edit.
"""

import numpy as np

from ..._arrays import Array, column, dot


def exp(x: Array, v: Array) -> Array:
    """The exponential of v at x."""
    return x + v


def log(x: Array, y: Array) -> Array:
    """The logarithm of y at x."""
    return y - x


def norm(v: Array) -> Array:
    """The length of a vector in an orthonormal frame."""
    return np.sqrt(dot(v, v))


def geodesic(x: Array, y: Array, t: Array) -> Array:
    """The point at time t from x to y."""
    D = y - x
    return x + D*column(t)
