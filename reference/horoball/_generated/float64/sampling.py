"""Uniform sampling in a ball.

Written by `horoball generate` from horoball_derive.formulas.spaces.sampling. Do not edit.
"""

import numpy as np

from ..._arrays import Array


def propose(uniform: Array, R: Array, n: Array, kappa: Array) -> Array:
    """A radius from the exponential envelope."""
    k = np.sqrt(kappa)
    m = k*(n - 1)/np.tanh(R*k)
    return R + np.log1p(uniform*np.expm1(-R*m))/m


def accept(r: Array, R: Array, n: Array, kappa: Array) -> Array:
    """The logarithm of the chance to keep a radius."""
    return -np.sqrt(kappa)*(-R + r)*(n - 1)*np.cosh(R*np.sqrt(kappa))/np.sinh(R*np.sqrt(kappa)) - (n - 1)*np.log(np.sinh(R*np.sqrt(kappa))/np.sqrt(kappa)) + (n - 1)*np.log(np.sinh(np.sqrt(kappa)*r)/np.sqrt(kappa))
