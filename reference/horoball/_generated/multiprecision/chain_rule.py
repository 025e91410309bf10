"""Functions of a function.

Written by `horoball generate` from horoball_derive.formulas.chain_rule. Do not edit.
"""

from typing import Any

from ..._arrays import one_row


@one_row("(),(),(),(),()->()")
def hessian_of_composite(mp: Any, first: Any, second: Any, Du: Any, Dw: Any, Huw: Any) -> Any:
    """H(u, w) of psi(f), from two derivatives of psi and those of f."""
    return Du*Dw*second + Huw*first


@one_row("(),(),(),(),(),(),(),(),(),()->()")
def third_of_composite(mp: Any, first: Any, second: Any, third: Any, Dv: Any, Du: Any, Dw: Any, Huv: Any, Hvw: Any, Huw: Any, T: Any) -> Any:
    """T(v; u, w) of psi(f), from three derivatives of psi and those of f."""
    return Dv*(Du*Dw*third + Huw*second) + T*first + second*(Du*Hvw + Dw*Huv)


@one_row("()->(),(),(),()")
def log_barrier(mp: Any, slack: Any) -> Any:
    """psi = -log(beta - f) and its three derivatives, in the slack beta - f."""
    return -mp.log(slack), 1/slack, 1/slack**2, 2/slack**3


@one_row("(),()->(),(),()")
def power_of_distance(mp: Any, L: Any, sigma: Any) -> Any:
    """Three derivatives of d^sigma / sigma, as a function of f = d^2 / 2."""
    return L**(sigma - 2), L**(sigma - 4)*(sigma - 2), L**(sigma - 6)*(sigma - 4)*(sigma - 2)
