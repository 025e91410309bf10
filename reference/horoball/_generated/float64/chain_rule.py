"""Functions of a function.

Written by `horoball generate` from horoball_derive.formulas.chain_rule. Do not edit.
"""

import numpy as np

from ..._arrays import Array


def hessian_of_composite(first: Array, second: Array, Du: Array, Dw: Array, Huw: Array) -> Array:
    """H(u, w) of psi(f), from two derivatives of psi and those of f."""
    return Du*Dw*second + Huw*first


def third_of_composite(first: Array, second: Array, third: Array, Dv: Array, Du: Array, Dw: Array, Huv: Array, Hvw: Array, Huw: Array, T: Array) -> Array:
    """T(v; u, w) of psi(f), from three derivatives of psi and those of f."""
    return Dv*(Du*Dw*third + Huw*second) + T*first + second*(Du*Hvw + Dw*Huv)


def log_barrier(slack: Array) -> tuple[Array, Array, Array, Array]:
    """psi = -log(beta - f) and its three derivatives, in the slack beta - f."""
    return -np.log(slack), 1/slack, 1/slack**2, 2/slack**3


def power_of_distance(L: Array, sigma: Array) -> tuple[Array, Array, Array]:
    """Three derivatives of d^sigma / sigma, as a function of f = d^2 / 2."""
    return L**(sigma - 2), L**(sigma - 4)*(sigma - 2), L**(sigma - 6)*(sigma - 4)*(sigma - 2)
