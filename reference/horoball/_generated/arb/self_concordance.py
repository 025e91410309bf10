"""Interior-point steps.

Written by `horoball generate` from horoball_derive.formulas.self_concordance. Do not edit.
"""

from typing import Any

from ..._arrays import one_row


@one_row("(),()->()")
def damping(mp: Any, sigma: Any, decrement: Any) -> Any:
    """The rate of the damped Newton step."""
    return 1/(decrement*sigma + 1)


@one_row("()->()")
def advance(mp: Any, beta: Any) -> Any:
    """By how much the decrement may rise above beta, if one Newton step is to bring it back."""
    return -mp.sqrt(beta)/(-mp.sqrt(beta) - 1) - beta


@one_row("(),(),()->()")
def gap(mp: Any, nu: Any, decrement: Any, t: Any) -> Any:
    """A bound on the distance of the value from the optimum, near the central path at t."""
    return (decrement*(decrement + mp.sqrt(nu))/(1 - decrement) + nu)/t
