"""Functions of a distance.

Written by `horoball generate` from horoball_derive.formulas.radial. Do not edit.
"""

import numpy as np

from ..._arrays import Array
from . import regular


def half_square_hessian(L: Array, kappa: Array) -> tuple[Array, Array]:
    """The Hessian of d^2 / 2 in hyperbolic space is v -> across v + bend <l, v> l."""
    bend = -kappa*regular.coth_excess(L*np.sqrt(kappa))
    across = -L**2*bend + 1
    return across, bend


def power(L: Array, sigma: Array) -> tuple[Array, Array, Array]:
    """d^sigma, whose gradient is -slope l and whose Hessian is slope H + turn e e', with e = l / d and
    H the Hessian of d^2 / 2."""
    return L**sigma, L**(sigma - 2)*sigma, L**(sigma - 2)*sigma*(sigma - 2)
