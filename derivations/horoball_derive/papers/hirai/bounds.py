"""The bounds of section 3, and the exact steps from each to the next.

A bound is a function of the reach σr. Where one formula serves both sides, −σr gives the lower bound.
"""

import sympy as sp

from ...calculus.matrices import matrices
from ...calculus.vectors import Expr
from ..notation import Pairs, as_words, factored, gap, room, slack

sigma, r, nu, _t, _length = sp.symbols("sigma r nu t length", positive=True)
_H0, _H1, _tau, _tau_star = matrices("H_0 H_1 tau tau_star")  # the Hessians at both ends, and the transport
_BACK = _H0**-1 * _tau_star * _H1  # the inverse of the dual transport
_REACHES = (sigma * r, -sigma * r)
_BETA, _ALPHA = sp.Rational(1, 9), sp.Rational(5, 36)


def speed(reach: Expr) -> Expr:
    return r / (1 - reach)


def slope(reach: Expr) -> Expr:
    return r**2 / (1 - reach)


def value(reach: Expr) -> Expr:
    """Times sigma^2, and above the tangent."""
    return -reach - sp.log(1 - reach)


def hessians(reach: Expr) -> tuple[Expr, Expr]:
    return (1 - reach) ** 2, (1 - reach) ** -2


def mean_hessians(reach: Expr) -> tuple[Expr, Expr]:
    return 1 - reach + reach**2 / 3, 1 / (1 - reach)


def norms(reach: Expr) -> tuple[Expr, Expr]:
    return 1 - reach, 1 / (1 - reach)


def next_decrement(sigma: Expr, decrement: Expr) -> Expr:
    return sigma * decrement**2 / (1 - sigma * decrement) ** 2


def damped_fall(sigma: Expr, decrement: Expr) -> Expr:
    return (sigma * decrement - sp.log(1 + sigma * decrement)) / sigma**2


def _integrates_to(rate: Expr, total: Expr) -> Pairs:
    return [(total.subs(_t, 0), 0), (total.diff(_t), rate)]


def slowness_changes_slowly() -> Pairs:
    """The second derivative along the geodesic is h, and the third is `slack` within either of its bounds."""
    h = sp.Symbol("h", positive=True)
    rate, limit = (1 / sp.sqrt(h)).diff(h), 2 * sigma * sp.sqrt(h) ** 3
    return factored(sigma + rate * (limit - slack), sigma - rate * (slack - limit))


def speeds() -> Pairs:
    """The reciprocal of each bound is 1/r, moved by sigma."""
    return [(1 / speed(sigma * r), 1 / r - sigma), (1 / speed(-sigma * r), 1 / r + sigma)]


def slopes_and_values() -> Pairs:
    """Up to time t, the geodesic has the reach t sigma r."""
    pairs = []
    for reach in _REACHES:
        rise = _t * slope(_t * reach)
        pairs += _integrates_to(speed(_t * reach) ** 2, rise) + _integrates_to(rise, value(_t * reach) / sigma**2)
    return pairs


def hessians_solve_the_extreme_equations() -> Pairs:
    reach = _t * sigma * r
    rates = (-2 * sigma * speed(reach), 2 * sigma * speed(reach))
    pairs = []
    for bound, rate, mean in zip(hessians(reach), rates, mean_hessians(reach), strict=True):
        pairs += _integrates_to(rate * bound, bound - 1) + _integrates_to(bound, _t * mean)
    return pairs


def dual_norms() -> Pairs:
    """Inversion swaps the bounds on the pulled-back Hessian, and turns them into the squares of the stated ones."""
    reach = 1 - _length
    swapped = zip(reversed(hessians(reach)), norms(reach), strict=True)
    return as_words(
        (_tau * (_tau_star * _H1 * _tau) ** -1 * _tau_star, _H1**-1),
        *(((bound * _H0) ** -1, stated**2 * _H0**-1) for bound, stated in swapped),
    )


def dual_transport() -> Pairs:
    """The last two are the squared norms of v and of its way back, as dual norms of the covector H v."""
    delta, back_star, covector = _H1**-1 * _tau_star**-1 * _H0, _H1 * _tau * _H0**-1, _H1
    return as_words(
        (delta * _BACK, sp.S.One),
        (_H0 * _BACK * _tau, _tau_star * _H1 * _tau),
        (_H1, covector * _H1**-1 * covector),
        (back_star * _H0 * _BACK, covector * _tau * _H0**-1 * _tau_star * covector),
    )


def next_direction() -> Pairs:
    """`mean` is the integral of the pulled-back Hessians."""
    u, mean = matrices("u mean")
    differential = _tau_star**-1 * (-_H0 * u + mean * u)
    return as_words((_BACK * -(_H1**-1) * differential, u - _H0**-1 * mean * u))


def newton_step() -> Pairs:
    """Each eigenvalue of the mean is within `radius` of 1. The reach is any number from 0 to below 1."""
    reach = room / (1 + room)
    (low, high), decrement = mean_hessians(reach), reach / sigma
    radius = high - 1
    after = norms(reach)[1] * (radius * decrement - slack) - gap
    return factored(radius - (1 - low), next_decrement(sigma, decrement) - after)


def damped_step() -> Pairs:
    """With the decrement r."""
    share = 1 / (1 + sigma * r)
    reach = sigma * r * share
    return [(1 - reach, share), (-(r**2) * share + value(reach) / sigma**2, -damped_fall(sigma, r))]


def slope_of_a_barrier() -> Pairs:
    """A positive slope phi has a rate of phi^2 / nu or more. So 1 / phi falls by 1 / nu or more, and stays positive."""
    phi, end = sp.symbols("phi end", positive=True)
    start = 1 / (1 / end + 1 / nu + gap)
    return factored(-(1 / phi).diff(phi) * (phi**2 / nu + slack) - 1 / nu, nu - start - nu * start / end)


def path_stays_centred() -> Pairs:
    """Raising t adds at most alpha to the decrement. Then the triangle inequality bounds t times the objective's."""
    decrement = (_BETA + _ALPHA) / (1 + slack)
    dual_norm = (_BETA + sp.sqrt(nu)) / (_t * (1 + slack))
    growth = _t + _ALPHA / dual_norm - (1 + _ALPHA / (_BETA + sp.sqrt(nu))) * _t
    return factored(_BETA - next_decrement(1, decrement), growth)


def gap_of_the_path() -> Pairs:
    """The central point is r away. The slope rises to 0 on the way there, from -beta r or more."""
    (distance,) = sp.solve(slope(-r) / r * (1 + slack) - _BETA, r)
    excess = (nu - gap) / _t + (_BETA + sp.sqrt(nu)) / _t * distance - room
    return factored((nu + (_BETA + sp.sqrt(nu)) * _BETA / (1 - _BETA)) / _t - excess)
