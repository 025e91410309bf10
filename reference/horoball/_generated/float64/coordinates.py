"""The greatest rates of coordinates.

Written by `horoball generate` from horoball_derive.formulas.spaces.coordinates. Do not edit.
"""

import numpy as np

from ..._arrays import Array, dot


def spatial_rate(entry: Array, kappa: Array) -> Array:
    """The rate of an entry of x on the hyperboloid."""
    return np.sqrt(entry**2*kappa + 1)


def time_rate(x: Array, kappa: Array) -> Array:
    """The rate of the time on the hyperboloid."""
    return np.sqrt(kappa)*np.sqrt(dot(x, x))


def cone_rate(entry: Array, r: Array) -> Array:
    """The rate of an entry across the axis of the Lorentz cone, where det = r^2."""
    return np.sqrt(entry**2 + r**2/2)


def axis_rate(x0: Array, r: Array) -> Array:
    """The rate of the entry along that axis."""
    return np.sqrt(-r**2/2 + x0**2)


def real_rate(first: Array, second: Array, entry: Array) -> Array:
    """The rate of an entry of a real matrix, from the diagonal entries in its row and its column."""
    return np.sqrt(entry**2/2 + first*second/2)


def complex_rate(first: Array, second: Array) -> Array:
    """A bound for a complex entry, from the sum of the squared rates of its two parts."""
    return np.sqrt(first)*np.sqrt(second)
