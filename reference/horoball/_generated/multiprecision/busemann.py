"""Busemann functions.

Written by `horoball generate` from horoball_derive.formulas.busemann. Do not edit.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._arrays import one_row


@one_row("(n),(),(n),()->(),(n),(),()")
def hyperbolic(mp: Any, log: Any, L: Any, u: Any, kappa: Any) -> Any:
    """B at exp_q(log), where |log| = L, and its gradient transported to q. Then exp(-k B), and how far
    a turn of log by one radian moves the point."""
    k = mp.sqrt(kappa)
    z = L*k
    if L == 0:
        inverse = mp.mpf(0)
    else:
        inverse = 1/L
    e = log*inverse
    chord = u - e
    versine = mp.dot(chord, chord)/2
    sinh = mp.sinh(z)
    rise = 2*mp.sinh(z/2)**2
    decay = mp.exp(-z)
    height = decay + sinh*versine
    if z < 1:
        value = mp.log1p(rise - sinh*mp.dot(e, u))
    else:
        value = mp.log(height)
    return value/k, - chord*(1/height) + e*((-decay + rise*versine)/height), 1/height, sinh/k


@one_row("(n),(n),()->(n)")
def hyperbolic_hessian(mp: Any, g: Any, v: Any, kappa: Any) -> Any:
    """The Hessian along v, from the gradient g."""
    return - g*(mp.sqrt(kappa)*mp.dot(g, v)) + v*(mp.sqrt(kappa))


@one_row("(n),(n),(n),(n),()->()")
def hyperbolic_third(mp: Any, g: Any, v: Any, u: Any, w: Any, kappa: Any) -> Any:
    """T(v; u, w), from the gradient g."""
    return kappa*(2*mp.dot(g, u)*mp.dot(g, v)*mp.dot(g, w) - mp.dot(g, u)*mp.dot(v, w) - mp.dot(g, w)*mp.dot(u, v))


@one_row("(n),(n)->(),(n)")
def flat(mp: Any, D: Any, u: Any) -> Any:
    """B at q + D, and its gradient."""
    return -mp.dot(D, u), - u


@one_row("(),()->()")
def of_factor(mp: Any, share: Any, B: Any) -> Any:
    """What one factor of a product adds to B."""
    return B*share


@one_row("(),()->()")
def of_pivot(mp: Any, a: Any, pivot: Any) -> Any:
    """What a diagonal entry of the Cholesky factor adds to B, for the entry a of the direction."""
    return -2*a*mp.log(pivot)


@one_row("(),()->()")
def of_excess(mp: Any, a: Any, excess: Any) -> Any:
    """The same, from the square of that entry less one."""
    return -a*mp.log1p(excess)


@one_row("()->()")
def matrix_gradient(mp: Any, a: Any) -> Any:
    """An eigenvalue of the gradient."""
    return -a


@one_row("(),()->()")
def matrix_hessian(mp: Any, a: Any, b: Any) -> Any:
    """The factor of an entry in the Hessian, at eigenvalues a and b of the gradient."""
    return abs(a - b)/2


@one_row("(),(),()->()")
def matrix_third(mp: Any, a: Any, m: Any, b: Any) -> Any:
    """The factor of V_im U_mj in (nabla_V Hess)(U)_ij, at eigenvalues a, m, b of the gradient."""
    if (a - m)**2 + (abs(a - b) - abs(b - m))**2 == 0:
        ratio = mp.mpf(0)
    else:
        ratio = (abs(a - b) - abs(b - m))/(a - m)
    return ratio*abs(a - m)/4


def matrix_hessian_at(mp: Any, a: Any, Q: Any) -> Callable[..., Any]:
    """V -> Hess(V), where the gradient is Q diag(a) Q*."""
    back = Q.conj().swapaxes(-1, -2)
    i, j = np.tri(a.shape[-1], k=-1, dtype=bool).nonzero()
    factors = np.full((*a.shape, a.shape[-1]), 0, a.dtype)
    factors[..., i, j] = factors[..., j, i] = matrix_hessian(mp, a[..., i], a[..., j])
    return lambda V: Q @ ((back @ V @ Q)*factors) @ back


def matrix_third_at(mp: Any, a: Any, Q: Any) -> Callable[..., Any]:
    """(V, U) -> (nabla_V Hess)(U), where the gradient is Q diag(a) Q*."""
    back = Q.conj().swapaxes(-1, -2)

    def term(V: Any, U: Any, k: int) -> Any:
        factors = matrix_third(mp, a[..., :, None], a[..., k, None, None], a[..., None, :])
        return V[..., :, k, None]*U[..., None, k, :]*factors

    def apply(V: Any, U: Any) -> Any:
        V, U = back @ V @ Q, back @ U @ Q
        half: Any = sum(term(V, U, k) for k in range(a.shape[-1]))
        return Q @ (half + half.conj().swapaxes(-1, -2)) @ back

    return apply


@one_row("(),(n),()->(n)")
def step_to_level(mp: Any, B: Any, g: Any, level: Any) -> Any:
    """The step from a point with the value B and the gradient g to the nearest point of a
    horosphere."""
    return - g*(B - level)
