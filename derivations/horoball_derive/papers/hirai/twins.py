"""False twins for the sharp constants of section 3, and of the barrier of a ball.

Most fail on -log x, which meets the bounds of section 3 with equality on the way from 1 to 1 - r.
"""

import sympy as sp

from ...calculus.vectors import Expr
from ...evidence.exact import Identity
from ..model import unit_curvature
from ..notation import LESS, MORE, false_twin
from . import bounds
from .bounds import r
from .symbols import C, D, H, R, T, across, ray, z

_x = sp.Symbol("x", positive=True)
_LOG, _TILTED = -sp.log(_x), _x - sp.log(_x)
_HALFWAY = {r: "1/2"}
_SMALLER = "On −log x, 0.999σ will not do for σ"


def _at(function: Expr, point: Expr, order: int = 0) -> Expr:
    return function.diff(_x, order).subs(_x, point)


def _constant_squared(function: Expr) -> Expr:
    return function.diff(_x, 3) ** 2 / (4 * function.diff(_x, 2) ** 3)


def _parameter(function: Expr) -> Expr:
    return function.diff(_x) ** 2 / function.diff(_x, 2)


def _decrement(point: Expr) -> Expr:
    return sp.sqrt(_parameter(_TILTED).subs(_x, point))


def _after_a_step(point: Expr, share: Expr) -> Expr:
    return point - share * _at(_TILTED, point, 1) / _at(_TILTED, point, 2)


def _newton() -> tuple[Expr, Expr]:
    return _decrement(_after_a_step(_x, 1)), LESS * bounds.next_decrement(1, _decrement(_x))


def _damped() -> tuple[Expr, Expr]:
    fall = _TILTED - _at(_TILTED, _after_a_step(_x, 1 / (1 + _decrement(_x))))
    return MORE * bounds.damped_fall(1, _decrement(_x)), fall


def _ball() -> tuple[Expr, Expr]:
    """The squared ratio of the barrier, by Lemma 3.15, for the vectors that make Theorem 4.1 sharp."""
    omega, u, v = (R**2 - z**2) / 2, ray + across / sp.sqrt(C), across
    uu, vv = (H(w) / omega + D(w) ** 2 / omega**2 for w in (u, v))
    third = T(v, u) / omega + (D(v) * H(u) + 2 * D(u) * H(u, v)) / omega**2 + 2 * D(v) * D(u) ** 2 / omega**3
    return unit_curvature(third**2 / (4 * vv * uu**2)), 1 + LESS * R**2 / 8


_HESSIAN = _at(_LOG, 1 - r, 2)  # it is 1 at the start

EXTREME = Identity(
    "−log x and x − log x have σ = 1, and the first has ν = 1.",
    lambda: [(_constant_squared(_LOG), 1), (_constant_squared(_TILTED), 1), (_parameter(_LOG), 1)],
)
WEIGHTED_SUM = false_twin(
    "For −4 log x plus a square in another variable, 0.999 times the constant fails.",
    lambda: (_constant_squared(4 * _LOG).subs(_x, r), (LESS / sp.sqrt(4)) ** 2),
    _HALFWAY,
)
SPEED = false_twin(f"{_SMALLER}.", lambda: (r * sp.sqrt(_HESSIAN), bounds.speed(LESS * r)), _HALFWAY)
SLOPE = false_twin(
    f"{_SMALLER} in the slope.",
    lambda: (r * (_at(_LOG, 1, 1) - _at(_LOG, 1 - r, 1)), bounds.slope(LESS * r)),
    _HALFWAY,
)
VALUE = false_twin(
    "Nor in the value.", lambda: (_at(_LOG, 1 - r) + r * _at(_LOG, 1, 1), bounds.value(LESS * r) / LESS**2), _HALFWAY
)
HESSIAN = false_twin(f"{_SMALLER}.", lambda: (_HESSIAN, bounds.hessians(LESS * r)[1]), _HALFWAY)
MEAN_HESSIAN = false_twin(
    "Nor in the integral.",
    lambda: ((_at(_LOG, 1, 1) - _at(_LOG, 1 - r, 1)) / r, bounds.mean_hessians(LESS * r)[1]),
    _HALFWAY,
)
DUAL_NORM = false_twin(f"{_SMALLER}.", lambda: (bounds.norms(LESS * r)[0], 1 / sp.sqrt(_HESSIAN)), _HALFWAY)
NEWTON = false_twin("Near the minimiser of x − log x, 0.999 times the bound fails.", _newton, {_x: "1.0001"})
DAMPED = false_twin("On x − log x, the value does not fall by 1.001 times as much.", _damped, {_x: "2"})
PARAMETERS_ADD = false_twin(
    "For −log x taken twice, 0.999 (ν₁ + ν₂) fails.", lambda: (_parameter(2 * _LOG), LESS * 2), {_x: "1"}
)
PARAMETER_ONE = false_twin("For f = −x and β = 0, 0.999 HF is below DF².", lambda: (_parameter(_LOG), LESS), {_x: "1"})
BARRIER_SLOPE = false_twin(
    "On −log x, towards a point near 0, the slope exceeds 0.999ν.",
    lambda: (-r * _at(_LOG, 1, 1), LESS * _parameter(_LOG)),
    {r: "0.9999"},
    [r < 1],
)
BALL = false_twin(
    "For a large ball at curvature −1, the squared constant exceeds 1 + 0.999R²/8.",
    _ball,
    {R: "1000000000", z: "10000"},
    [z < R],
)
