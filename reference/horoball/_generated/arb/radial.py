"""Functions of a distance.

Written by `horoball generate` from horoball_derive.formulas.radial. Do not edit.
"""

from typing import Any

from ..._arrays import one_row
from . import regular


@one_row("(),()->(),()")
def half_square_hessian(mp: Any, L: Any, kappa: Any) -> Any:
    """The Hessian of d^2 / 2 in hyperbolic space is v -> across v + bend <l, v> l."""
    bend = -kappa*regular.coth_excess(mp, L*mp.sqrt(kappa))
    across = -mp.power(L, 2)*bend + 1
    return across, bend


@one_row("(),(),()->(),()")
def hessian_from_view(mp: Any, L: Any, of_y: Any, kappa: Any) -> Any:
    """At the origin, that Hessian is v -> across v + size <s, v> s, where s is the spatial part of the
    fixed point and of_y is its factor in the logarithm."""
    bend = -kappa*regular.coth_excess(mp, L*mp.sqrt(kappa))
    return -mp.power(L, 2)*bend + 1, bend*mp.power(of_y, 2)


@one_row("(n),(),(n),(n),(n),()->()")
def half_square_third(mp: Any, log: Any, L: Any, v: Any, u: Any, w: Any, kappa: Any) -> Any:
    """T(v; u, w) for d^2 / 2 in hyperbolic space, where log is the logarithm of the fixed point."""
    z = L*mp.sqrt(kappa)
    E = regular.coth_excess(mp, z)
    lv = mp.dot(log, v)
    lu = mp.dot(log, u)
    lw = mp.dot(log, w)
    turning = E*(E*mp.power(z, 2) + 1)*(lu*mp.dot(v, w) + lw*mp.dot(u, v))
    growing = lv*regular.coth_slope(mp, z)*mp.dot(u, w)
    cubic = kappa*lu*lv*lw*(-2*mp.power(E, 2) + regular.coth_bend(mp, z))
    return kappa*(cubic - growing + turning)


@one_row("(),()->(),(),()")
def power(mp: Any, L: Any, sigma: Any) -> Any:
    """d^sigma, whose gradient is -slope l and whose Hessian is slope H + turn e e', with e = l / d and
    H the Hessian of d^2 / 2."""
    return L**sigma, L**(sigma - 2)*sigma, L**(sigma - 2)*sigma*(sigma - 2)
