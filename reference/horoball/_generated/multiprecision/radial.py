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
    across = -L**2*bend + 1
    return across, bend


@one_row("(),()->(),(),()")
def power(mp: Any, L: Any, sigma: Any) -> Any:
    """d^sigma, whose gradient is -slope l and whose Hessian is slope H + turn e e', with e = l / d and
    H the Hessian of d^2 / 2."""
    return L**sigma, L**(sigma - 2)*sigma, L**(sigma - 2)*sigma*(sigma - 2)
