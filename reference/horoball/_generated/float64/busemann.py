"""Busemann functions.

Written by `horoball generate` from horoball_derive.formulas.busemann. Do not edit.
"""

from collections.abc import Callable

import numpy as np

from ..._arrays import Array, column, dot


def hyperbolic(log: Array, L: Array, u: Array, kappa: Array) -> tuple[Array, Array, Array, Array]:
    """B at exp_q(log), where |log| = L, and its gradient transported to q. Then exp(-k B), and how far
    a turn of log by one radian moves the point."""
    k = np.sqrt(kappa)
    z = L*k
    inverse = np.where(L == 0, 0, 1/L)
    e = log*column(inverse)
    chord = u - e
    versine = dot(chord, chord)/2
    sinh = np.sinh(z)
    rise = 2*np.sinh(z/2)**2
    decay = np.exp(-z)
    height = decay + sinh*versine
    value = np.where(z < 1, np.log1p(rise - sinh*dot(e, u)), np.log(height))
    return value/k, - chord*column(1/height) + e*column((-decay + rise*versine)/height), 1/height, sinh/k


def hyperbolic_hessian(g: Array, v: Array, kappa: Array) -> Array:
    """The Hessian along v, from the gradient g."""
    return - g*column(np.sqrt(kappa)*dot(g, v)) + v*column(np.sqrt(kappa))


def hyperbolic_third(g: Array, v: Array, u: Array, w: Array, kappa: Array) -> Array:
    """T(v; u, w), from the gradient g."""
    return kappa*(2*dot(g, u)*dot(g, v)*dot(g, w) - dot(g, u)*dot(v, w) - dot(g, w)*dot(u, v))


def flat(D: Array, u: Array) -> tuple[Array, Array]:
    """B at q + D, and its gradient."""
    return -dot(D, u), - u


def of_factor(share: Array, B: Array) -> Array:
    """What one factor of a product adds to B."""
    return B*share


def of_pivot(a: Array, pivot: Array) -> Array:
    """What a diagonal entry of the Cholesky factor adds to B, for the entry a of the direction."""
    return -2*a*np.log(pivot)


def of_excess(a: Array, excess: Array) -> Array:
    """The same, from the square of that entry less one."""
    return -a*np.log1p(excess)


def matrix_gradient(a: Array) -> Array:
    """An eigenvalue of the gradient."""
    return -a


def matrix_hessian(a: Array, b: Array) -> Array:
    """The factor of an entry in the Hessian, at eigenvalues a and b of the gradient."""
    return abs(a - b)/2


def matrix_third(a: Array, m: Array, b: Array) -> Array:
    """The factor of V_im U_mj in (nabla_V Hess)(U)_ij, at eigenvalues a, m, b of the gradient."""
    ratio = np.where((a - m)**2 + (abs(a - b) - abs(b - m))**2 == 0, 0, (abs(a - b) - abs(b - m))/(a - m))
    return ratio*abs(a - m)/4


def matrix_hessian_at(a: Array, Q: Array) -> Callable[..., Array]:
    """V -> Hess(V), where the gradient is Q diag(a) Q*."""
    back = Q.conj().swapaxes(-1, -2)
    i, j = np.tri(a.shape[-1], k=-1, dtype=bool).nonzero()
    factors = np.full((*a.shape, a.shape[-1]), 0, a.dtype)
    factors[..., i, j] = factors[..., j, i] = matrix_hessian(a[..., i], a[..., j])
    return lambda V: Q @ ((back @ V @ Q)*factors) @ back


def matrix_third_at(a: Array, Q: Array) -> Callable[..., Array]:
    """(V, U) -> (nabla_V Hess)(U), where the gradient is Q diag(a) Q*."""
    back = Q.conj().swapaxes(-1, -2)

    def term(V: Array, U: Array, k: int) -> Array:
        factors = matrix_third(a[..., :, None], a[..., k, None, None], a[..., None, :])
        return V[..., :, k, None]*U[..., None, k, :]*factors

    def apply(V: Array, U: Array) -> Array:
        V, U = back @ V @ Q, back @ U @ Q
        half: Array = sum(term(V, U, k) for k in range(a.shape[-1]))
        return Q @ (half + half.conj().swapaxes(-1, -2)) @ back

    return apply


def step_to_level(B: Array, g: Array, level: Array) -> Array:
    """The step from a point with the value B and the gradient g to the nearest point of a
    horosphere."""
    return - g*column(B - level)
