"""False twins for the sharp constants of the paper. They fail on or near a line through the origin."""

import sympy as sp

from ...calculus.vectors import Expr, Vector, dot
from ...formulas import hyperbolic
from ...formulas.hyperbolic import at, kappa, origin
from ..model import distance, e1, e2, k, log, out
from ..notation import LESS, MORE, false_twin

_s, _height = sp.symbols("s height", positive=True)
_ONE = {_s: "1", kappa: "1"}
_HALF_SQUARE = "For half a squared distance on a line, 0.999L will not do for L."


def beside_the_line(t: Expr, height: Expr, normal: Vector = e2) -> Vector:
    return out(e1, t) * sp.cosh(k * height) + normal * (sp.sinh(k * height) / k)


_P, _Q = out(e1, _s), out(e1, 2 * _s)


def _jump() -> tuple[Expr, Expr]:
    jump = at(hyperbolic.transport, x=_P, y=_Q, w=log(_P, origin)) - log(_Q, origin)
    return sp.sqrt(dot(jump, jump)), LESS * distance(_P, _Q)


def _upper_bound() -> tuple[Expr, Expr]:
    linear = distance(_P, origin) ** 2 / 2 - dot(log(_P, origin), log(_P, _Q))
    return distance(_Q, origin) ** 2 / 2, linear + LESS * distance(_P, _Q) ** 2 / 2


def _midpoint(power: int, constant: Expr) -> tuple[Expr, Expr]:
    return MORE * constant * distance(origin, _Q) ** power, (
        distance(origin, _P) ** power + distance(_Q, _P) ** power
    ) / 2


LIPSCHITZ = false_twin(_HALF_SQUARE, _jump, _ONE)
UPPER_BOUND = false_twin(_HALF_SQUARE, _upper_bound, _ONE)
NO_STRETCH = false_twin(
    "Just outside a half-plane, the projection shrinks distances by less than the factor 0.999.",
    lambda: (distance(_P, _Q), LESS * distance(beside_the_line(_s, _height), beside_the_line(2 * _s, _height))),
    _ONE | {_height: "0.01"},
)
TOWARDS_THE_SET = false_twin(
    "Just outside a half-plane, the projection comes closer by less than the factor 0.999.",
    lambda: (distance(_P, _Q), LESS * distance(_P, beside_the_line(2 * _s, _height))),
    _ONE | {_height: "0.01"},
)
PROJECTED_STEP = false_twin(
    "For a step that stays in C, 1.001/α will not do for 1/α.",
    lambda: (dot(-log(_P, _Q), log(_P, _Q)), -MORE * distance(_P, _Q) ** 2),
    _ONE,
)
MIDPOINT = [
    false_twin("With one data point at m, 1.001/4 will not do for 1/4.", lambda: _midpoint(2, sp.Rational(1, 4)), _ONE),
    false_twin("Nor 1.001/64 for 1/64.", lambda: _midpoint(4, 4 * sp.Rational(1, 64)), _ONE),  # f is d^4 / 4
]
