"""False twins for sharp constants. Most fail on one geodesic, where the curvature plays no part."""

import sympy as sp

from ...calculus.vectors import dot
from ...formulas.hyperbolic import kappa, origin
from ..model import distance, e1, e2, log, out, unit
from ..notation import LESS, MORE, false_twin
from .symbols import B

_R, _sigma, _w = sp.symbols("R sigma w", positive=True)
_ONE = {_R: "1", kappa: "1"}
_P, _A = out(-e1, _R), out(e1, 2 * _R)  # behind the origin and ahead of it


_EDGE = {_R: "1/2", _sigma: "1/2", kappa: "1"}
_VALID = [_sigma >= 1 - _R]  # for f = B, mu = 1 and |v| = 1, the error is 1 - R

LIPSCHITZ = false_twin(
    "Along the ray, B is not 0.999-Lipschitz.", lambda: (B(e1, _P) - B(e1, _A), LESS * distance(_P, _A)), _ONE
)
LINEAR_TERM = false_twin(
    "Behind q, 1.001 times the linear term exceeds B.", lambda: (-MORE * dot(e1, log(origin, _P)), B(e1, _P)), _ONE
)
CURVATURE = false_twin(
    "In the hyperbolic plane, at a right angle, 0.999k will not do for k.",
    lambda: (B(e1, out(e2, _R)), sp.log(sp.cosh(LESS * _R)) / LESS),
    _ONE,
)
CLOSER = false_twin(
    "If p projects onto x, 1.001b² will not do for b².",
    lambda: (sp.S.Zero, distance(_P, origin) ** 2 - MORE * B(e1, _P) ** 2),
    _ONE,
)
DEPTH = false_twin(
    "For f = B and p behind q at the edge of the rule, b is below 1.001 (1 − σ)|v|/μ.",
    lambda: (MORE * (1 - _sigma), B(e1, _P)),
    _EDGE,
    _VALID,
)
FIRST_DEPTH = false_twin(
    "If the first step ends at x, b exceeds 0.999D.", lambda: (B(e1, _P), LESS * distance(_P, origin)), _ONE
)
FALL = false_twin(
    "For f = B and p behind q at the edge of the rule, the value does not fall by 1.001 times as much.",
    lambda: (B(e1, origin), B(e1, _P) - MORE * (1 - _sigma)),
    _EDGE,
    _VALID,
)
SHORT_SUBGRADIENT = false_twin(
    "For d(·, x)²/2 plus w times the distance to the line through q and x, k|v| ≤ 2.002c is not enough.",
    lambda: (B(unit(e1 * _R + e2 * _w), out(e1, _R)), sp.S.Zero),
    {_R: "0.01", _w: "2.001", kappa: "1"},
    [_R**2 + _w**2 <= (2 * MORE) ** 2],
)
