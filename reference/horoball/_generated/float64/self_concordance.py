"""Interior-point steps.

Written by `horoball generate` from horoball_derive.formulas.self_concordance. Do not edit.
"""

import numpy as np

from ..._arrays import Array


def damping(sigma: Array, decrement: Array) -> Array:
    """The rate of the damped Newton step."""
    return 1/(decrement*sigma + 1)


def advance(beta: Array) -> Array:
    """By how much the decrement may rise above beta, if one Newton step is to bring it back."""
    return -np.sqrt(beta)/(-np.sqrt(beta) - 1) - beta


def gap(nu: Array, decrement: Array, t: Array) -> Array:
    """A bound on the distance of the value from the optimum, near the central path at t."""
    return (decrement*(decrement + np.sqrt(nu))/(1 - decrement) + nu)/t
