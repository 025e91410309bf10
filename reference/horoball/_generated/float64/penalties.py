"""Penalties.

Written by `horoball generate` from horoball_derive.formulas.penalties. Do not edit.
"""

import numpy as np

from ..._arrays import Array


def multiplier(g: Array, mu: Array, rho: Array) -> Array:
    """The best multiplier, before it is cut off at zero."""
    return g*rho + mu


def augmented(g: Array, mu: Array, rho: Array, best: Array) -> Array:
    """The term for the best multiplier, which is its slope."""
    return best*g - (best - mu)**2/(2*rho)


def softplus(g: Array, rho: Array, u: Array) -> tuple[Array, Array]:
    """The smoothed exact penalty and its slope, without overflow."""
    z = g/u
    value = np.where(z > 0, z + np.log1p(np.exp(-z)), np.log1p(np.exp(z)))
    return rho*u*value, rho/(1 + np.exp(-z))
