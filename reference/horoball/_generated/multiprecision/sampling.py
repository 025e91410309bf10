"""Uniform sampling in a ball.

Written by `horoball generate` from horoball_derive.formulas.spaces.sampling. Do not edit.
"""

from typing import Any

from ..._arrays import one_row


@one_row("(),(),(),()->()")
def propose(mp: Any, uniform: Any, R: Any, n: Any, kappa: Any) -> Any:
    """A radius from the exponential envelope."""
    k = mp.sqrt(kappa)
    m = k*(n - 1)/mp.tanh(R*k)
    return R + mp.log1p(uniform*mp.expm1(-R*m))/m


@one_row("(),(),(),()->()")
def accept(mp: Any, r: Any, R: Any, n: Any, kappa: Any) -> Any:
    """The logarithm of the chance to keep a radius."""
    return -mp.sqrt(kappa)*(-R + r)*(n - 1)*mp.cosh(R*mp.sqrt(kappa))/mp.sinh(R*mp.sqrt(kappa)) - (n - 1)*mp.log(mp.sinh(R*mp.sqrt(kappa))/mp.sqrt(kappa)) + (n - 1)*mp.log(mp.sinh(mp.sqrt(kappa)*r)/mp.sqrt(kappa))
