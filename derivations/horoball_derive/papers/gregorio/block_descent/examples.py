"""Four points at which the sweeps stall. For each, exact checks show that neither block can improve it.

All are in SPD(2). A witness can only sample a hypothesis on all b or all c, and these checks cover the rest.
"""

from typing import Any

import sympy as sp

from ....calculus.entries import a, b
from ....calculus.vectors import Expr
from ....evidence.experiment import Experiment, Outcome
from ....formulas.spaces.positive_definite import eigenvalue, logarithm
from ..checking import Pairs, identities

PLANES, RIDGE, ANCHOR = ([[5, 2], [2, 14]], [[1, -2], [-2, 22]]), [[2, -1], [-1, 0]], [[2, 1], [1, 2]]
_FIRST, _SECOND = map(sp.Matrix, PLANES)
_CORNER = sp.diag(sp.S.Half, sp.S.One / 4)
_h = sp.Symbol("h", real=True)


def _slopes(weights: Any, beta: Expr, logs: dict[Expr, Expr]) -> Pairs:
    """Of tr(weights x) plus the penalty, in the logarithms of a diagonal x."""
    value = (weights * sp.diag(sp.exp(a), sp.exp(b))).trace() + beta * (a**2 + b**2) / 2
    return [(value.diff(log).subs(logs), 0) for log in logs]


def _corner_holds_b() -> Pairs:
    """Both traces are active at the corner. So a mean of them lies below f, and touches it there."""
    slopes = _slopes((3 * _FIRST + _SECOND) / 4, 2 / sp.log(2), {a: -sp.log(2), b: -2 * sp.log(2)})
    return [(((_FIRST - _SECOND) * _CORNER).trace(), 0), *slopes]


def _corner_holds_c() -> Pairs:
    turn, mean = sp.Matrix([[1, -_h], [_h, 1]]), (_FIRST + _SECOND) / 2
    rise = (mean * turn * _CORNER * turn.T).trace() / (1 + _h**2) - (_FIRST * _CORNER).trace()
    return [(rise, 15 * _h**2 / (4 * (1 + _h**2)))]


def _diagonal_is_no_nearer() -> Pairs:
    """Among matrices of determinant 1, the distance grows with the trace of x^-1 y. A common scale only adds to it."""
    boost = sp.Matrix([[sp.cosh(1), sp.sinh(1)], [sp.sinh(1), sp.cosh(1)]])
    trace = (sp.diag(sp.exp(-_h), sp.exp(_h)) * boost).trace()
    return [(trace - boost.trace(), 4 * sp.cosh(1) * sp.sinh(_h / 2) ** 2)]


def _kink_holds() -> Outcome:
    """At u, the subgradients of f are the off-diagonal matrices of norm at most 1, once u is scaled to the identity.

    The flat through u and a has two directions: the identity, along which neither f nor the penalty has a slope
    since the determinants agree, and the way to a. Along that, the kink must outweigh the penalty.
    """
    scale = sp.diag(1 / sp.sqrt(3), 1)
    seen = scale * sp.Matrix(ANCHOR) * scale
    towards = seen - sp.eye(2) * seen.trace() / 2
    kink = sp.sqrt(2) * towards[0, 1] / sp.sqrt((towards * towards).trace())
    pull = sp.sqrt(sum(logarithm.subs(eigenvalue, value) ** 2 for value in seen.eigenvals())) / 4
    return Outcome(bool(seen.det() == 1 and pull < kink), f"{float(pull):.4f}", f"below {float(kink):.4f}")


CORNER_CHECKS = [
    identities("Yet b is optimal at u: for the weights 3/4 and 1/4, the slopes in l vanish.", _corner_holds_b),
    identities("And a turn with the tangent h raises the mean of the traces by 15h²/(4 + 4h²).", _corner_holds_c),
]
LINEAR_CHECK = identities(
    "There the slopes in l vanish.", lambda: _slopes(sp.E * sp.Matrix(ANCHOR) / 2, sp.S.One, {a: -1, b: -1})
)
SMOOTH_CHECK = identities("There no diagonal b does better than e.", _diagonal_is_no_nearer)
KINK_CHECK = Experiment(
    "There the slope of the penalty is below that of the kink.", {}, _kink_holds, precision="exact arithmetic"
)
