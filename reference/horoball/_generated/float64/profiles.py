"""Profiles and proximal steps.

Written by `horoball generate` from horoball_derive.formulas.profiles. Do not edit.
"""

import numpy as np

from ..._arrays import Array


def power(size: Array, p: Array) -> tuple[Array, Array, Array, Array]:
    """size^p and its three derivatives."""
    return size**p, p*size**(p - 1), p*size**(p - 2)*(p - 1), p*size**(p - 3)*(p - 2)*(p - 1)


def exponential(f: Array, top: Array, tau: Array) -> tuple[Array, Array, Array, Array]:
    """exp((f - top) / tau) and its three derivatives."""
    return np.exp((f - top)/tau), np.exp((f - top)/tau)/tau, np.exp((f - top)/tau)/tau**2, np.exp((f - top)/tau)/tau**3


def logarithm(size: Array, top: Array, tau: Array) -> tuple[Array, Array, Array, Array]:
    """The inverse of `exponential`, and its three derivatives."""
    return tau*(np.log(size) + top/tau), tau/size, -tau/size**2, 2*tau/size**3


def towards_square(weight: Array, mu: Array) -> Array:
    """The share of the way to its point that a proximal step on weight d^2 / 2 goes."""
    return weight/(mu + weight)


def towards_distance(weight: Array, mu: Array, L: Array) -> Array:
    """The same for weight d, if that is at most 1."""
    return weight/(L*mu)
