"""The exact steps of section 4. The slope is that of f at p towards z, which is the distance d away."""

import sympy as sp

from ...calculus.vectors import Expr, dot
from ...formulas import hyperbolic
from ...formulas.hyperbolic import length, t, v
from ..model import k
from ..notation import MORE, Pairs, factored, false_twin, gap, room, slack, telescope
from .symbols import Proj, for_points, p, q

_alpha, _L, _d, _theta, _Gamma = sp.symbols("alpha L d theta Gamma", positive=True)
_odds, _other_odds = sp.symbols("odds_1 odds_2", positive=True)
_rho, _beta = 1 / (1 + _odds), 1 / (1 + _other_odds)  # any numbers between 0 and 1
_spare = sp.Symbol("spare", nonnegative=True)
_SLOPE = -(_d**2) / _alpha - gap  # Proposition 8
_LARGEST_ALPHA = _alpha + _spare


def _rise(share: Expr) -> Expr:
    """Lemma 4, for this share of the way to z."""
    return share * _SLOPE + _L * (share * _d) ** 2 / 2 - slack


def _least_share(rho: Expr, alpha: Expr, L: Expr) -> Expr:
    return 2 * (1 - rho) / (alpha * L)


def fixed_points_are_stationary() -> Pairs:
    """For the step v = -alpha grad f, (3.4) at p and the slope towards q are both positive multiples of <v, q>."""
    factor = sp.sinh(k * length) / (k * length)
    step_and_q = dot(Proj(p, hyperbolic.curve.subs(t, 1)), Proj(p, q))
    return for_points([(step_and_q, dot(v, q) * factor), (dot(v, hyperbolic.velocity), dot(v, q) / factor)])


def stationary_points_are_fixed() -> Pairs:
    """If the slope towards z is not negative, then d^2 is not positive."""
    square = sp.Symbol("square", real=True)
    (solved,) = sp.solve(_SLOPE.subs(_d**2, square) - room, square)
    return [(-solved, _alpha * (gap + room))]


def constant_step() -> Pairs:
    stated = (1 - _alpha * _L) / (2 * _alpha)
    return [(-_rise(sp.S.One) - stated * _d**2, _d**2 / (2 * _alpha) + gap + slack)]


def constant_complexity() -> Pairs:
    return telescope(_Gamma, 1 / _Gamma)


def armijo_step() -> Pairs:
    """Shrinking keeps a share at most 1. The limit of the test has room, and the cap only lowers the next theta."""
    share, accepted = 1 / (1 + room), _beta * (_theta + room)
    rise = _rho * accepted * _SLOPE - slack
    return factored(
        1 - _beta * share,
        _rho * _SLOPE - _SLOPE - (1 - _rho) * _d**2 / _alpha,
        _rho * _beta * _theta * _SLOPE - rise,
    )


def shares_stay_large() -> Pairs:
    """The next theta is the last share that failed the test, by `room`. With no failure, it does not fall."""
    (L,) = sp.solve(_rise(_theta) - (_rho * _theta * _SLOPE + room), _L)
    return factored(_theta - _least_share(_rho, _LARGEST_ALPHA, L), _theta / _beta - _theta)


def backtracking_complexity() -> Pairs:
    """Here theta is the bound of Lemma 22."""
    fall, rate = -_rho * _beta * (_theta + room) * _SLOPE + slack, _rho * _beta * _theta / _LARGEST_ALPHA
    return factored(fall - rate * _d**2) + telescope(rate, _LARGEST_ALPHA / (_rho * _beta * _theta))


def _excess(share: Expr) -> Expr:
    """Over the Armijo test with rho = 1/2, for f = 2 x^2 on a line, from x = 1 with alpha = 1."""
    return 2 * (1 - 4 * share) ** 2 - (2 - 16 * share / 2)


SHARE_TWIN = false_twin(
    "For 2x² on a line, α = 1 and ρ = β = 1/2, the next θ is below 1.001 times the bound.",
    lambda: (MORE * _least_share(sp.S.Half, 1, 4), _theta / 2),
    {_theta: "0.5002"},
    [_excess(_theta) > 0, _excess(_theta / 2) > 0, _excess(_theta / 4) <= 0],
)
