"""Penalties.

Written by `horoball generate` from horoball_derive.formulas.penalties. Do not edit.
"""

from typing import Any

from ..._arrays import one_row


@one_row("(),(),()->()")
def multiplier(mp: Any, g: Any, mu: Any, rho: Any) -> Any:
    """The best multiplier, before it is cut off at zero."""
    return g*rho + mu


@one_row("(),(),(),()->()")
def augmented(mp: Any, g: Any, mu: Any, rho: Any, best: Any) -> Any:
    """The term for the best multiplier, which is its slope."""
    return best*g - (best - mu)**2/(2*rho)


@one_row("(),(),()->(),()")
def softplus(mp: Any, g: Any, rho: Any, u: Any) -> Any:
    """The smoothed exact penalty and its slope, without overflow."""
    z = g/u
    if z > 0:
        value = z + mp.log1p(mp.exp(-z))
    else:
        value = mp.log1p(mp.exp(z))
    return rho*u*value, rho/(1 + mp.exp(-z))
