"""False twins for the sharp constants of the paper. They fail on or near a line through the origin."""

import sympy as sp

from ...calculus.vectors import Expr, Vector, axes, dot
from ...formulas import hyperbolic
from ...formulas.hyperbolic import at, kappa, length, origin
from ..notation import LESS, MORE, false_twin
from .symbols import k

_along, _across = axes("e_1 e_2")
_s, _height = sp.symbols("s height", positive=True)
_ONE = {_s: "1", kappa: "1"}
_HALF_SQUARE = "For half a squared distance on a line, 0.999L will not do for L."


def on_the_line(t: Expr) -> Vector:
    return at(hyperbolic.curve.subs(length, 1), x=origin, v=_along, t=t)


def beside_the_line(t: Expr, height: Expr, normal: Vector = _across) -> Vector:
    return on_the_line(t) * sp.cosh(k * height) + normal * (sp.sinh(k * height) / k)


_P, _Q, _FAR = on_the_line(_s), on_the_line(2 * _s), on_the_line(4 * _s)


def _d(first: Vector, second: Vector) -> Expr:
    return at(hyperbolic.distance, x=first, y=second)


def _log(first: Vector, second: Vector) -> Vector:
    return at(hyperbolic.log, x=first, y=second)


def _jump() -> tuple[Expr, Expr]:
    jump = at(hyperbolic.transport, x=_P, y=_Q, w=_log(_P, origin)) - _log(_Q, origin)
    return sp.sqrt(dot(jump, jump)), LESS * _d(_P, _Q)


def _upper_bound() -> tuple[Expr, Expr]:
    linear = _d(_P, origin) ** 2 / 2 - dot(_log(_P, origin), _log(_P, _Q))
    return _d(_Q, origin) ** 2 / 2, linear + LESS * _d(_P, _Q) ** 2 / 2


def _comparison() -> tuple[Expr, Expr]:
    return _d(_P, _Q) ** 2 + _d(_P, _FAR) ** 2 - 2 * dot(_log(_P, _Q), _log(_P, _FAR)), LESS * _d(_Q, _FAR) ** 2


def _midpoint(power: int, constant: Expr) -> tuple[Expr, Expr]:
    return MORE * constant * _d(origin, _Q) ** power, (_d(origin, _P) ** power + _d(_Q, _P) ** power) / 2


COMPARISON = false_twin("On a line, 0.999 times the right side fails.", _comparison, _ONE)
LIPSCHITZ = false_twin(_HALF_SQUARE, _jump, _ONE)
UPPER_BOUND = false_twin(_HALF_SQUARE, _upper_bound, _ONE)
NO_STRETCH = false_twin(
    "Just outside a half-plane, the projection shrinks distances by less than the factor 0.999.",
    lambda: (_d(_P, _Q), LESS * _d(beside_the_line(_s, _height), beside_the_line(2 * _s, _height))),
    _ONE | {_height: "0.01"},
)
TOWARDS_THE_SET = false_twin(
    "Just outside a half-plane, the projection comes closer by less than the factor 0.999.",
    lambda: (_d(_P, _Q), LESS * _d(_P, beside_the_line(2 * _s, _height))),
    _ONE | {_height: "0.01"},
)
PROJECTED_STEP = false_twin(
    "For a step that stays in C, 1.001/α will not do for 1/α.",
    lambda: (dot(-_log(_P, _Q), _log(_P, _Q)), -MORE * _d(_P, _Q) ** 2),
    _ONE,
)
MIDPOINT = [
    false_twin("With one data point at m, 1.001/4 will not do for 1/4.", lambda: _midpoint(2, sp.Rational(1, 4)), _ONE),
    false_twin("Nor 1.001/64 for 1/64.", lambda: _midpoint(4, 4 * sp.Rational(1, 64)), _ONE),  # f is d^4 / 4
]
