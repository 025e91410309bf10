"""Functions of a distance.

Written by `horoball generate` from horoball_derive.formulas.radial. Do not edit.
"""

import numpy as np

from ..._arrays import Array, dot
from . import regular


def half_square_hessian(L: Array, kappa: Array) -> tuple[Array, Array]:
    """The Hessian of d^2 / 2 in hyperbolic space is v -> across v + bend <l, v> l."""
    bend = -kappa*regular.coth_excess(L*np.sqrt(kappa))
    across = -L**2*bend + 1
    return across, bend


def hessian_from_view(L: Array, of_y: Array, kappa: Array) -> tuple[Array, Array]:
    """At the origin, that Hessian is v -> across v + size <s, v> s, where s is the spatial part of the
    fixed point and of_y is its factor in the logarithm."""
    bend = -kappa*regular.coth_excess(L*np.sqrt(kappa))
    return -L**2*bend + 1, bend*of_y**2


def half_square_third(log: Array, L: Array, v: Array, u: Array, w: Array, kappa: Array) -> Array:
    """T(v; u, w) for d^2 / 2 in hyperbolic space, where log is the logarithm of the fixed point."""
    z = L*np.sqrt(kappa)
    E = regular.coth_excess(z)
    lv = dot(log, v)
    lu = dot(log, u)
    lw = dot(log, w)
    turning = E*(E*z**2 + 1)*(lu*dot(v, w) + lw*dot(u, v))
    growing = lv*regular.coth_slope(z)*dot(u, w)
    cubic = kappa*lu*lv*lw*(-2*E**2 + regular.coth_bend(z))
    return kappa*(cubic - growing + turning)


def power(L: Array, sigma: Array) -> tuple[Array, Array, Array]:
    """d^sigma, whose gradient is -slope l and whose Hessian is slope H + turn e e', with e = l / d and
    H the Hessian of d^2 / 2."""
    return L**sigma, L**(sigma - 2)*sigma, L**(sigma - 2)*sigma*(sigma - 2)
