"""Evidence for the law of cosines and the comparison inequality, which three of the papers state."""

from typing import Any

import sympy as sp

import horoball as hb

from ..calculus.vectors import Expr, dot
from ..evidence.exact import Identity
from ..formulas import hyperbolic
from ..formulas.hyperbolic import kappa, on_hyperboloid, origin, v, w, x, y
from .model import distance, e1, k, log, out
from .notation import LESS, Pairs, false_twin

_R = sp.Symbol("R", positive=True)


def _law_of_cosines() -> Pairs:
    """The sides a and b run along unit vectors, whose product is the cosine."""
    a, b = sp.symbols("a b", real=True)
    derived = sp.cosh(k * hyperbolic.distance).subs(dot(x, y), dot(out(v, a, x), out(w, b, x)))
    return [(on_hyperboloid(derived), sp.cosh(k * a) * sp.cosh(k * b) - sp.sinh(k * a) * sp.sinh(k * b) * dot(v, w))]


def _on_a_line() -> tuple[Expr, Expr]:
    ends = out(-e1, _R), out(e1, 2 * _R)
    first, second = (log(origin, end) for end in ends)
    return dot(first, first) + dot(second, second) - 2 * dot(first, second), LESS * distance(*ends) ** 2


def comparison(M: hb.Manifold, q: Any, p: Any, a: Any) -> Pairs:
    """With the library's operations, for the angle at q."""
    first, second, opposite = M.dist([q, q, p], [p, a, a]) ** 2
    return [(first + second - 2 * M.inner(q, *M.log(q, [p, a])), opposite)]


LAW_OF_COSINES = Identity("The distance between two derived geodesics from one point.", _law_of_cosines)
COMPARISON_TWIN = false_twin("On a line, 0.999 times the squared distance fails.", _on_a_line, {_R: "1", kappa: "1"})
