"""What the claims of several papers share."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import sympy as sp

import horoball as hb

from ..calculus.vectors import Expr
from ..evidence.claim import Claim, Origin
from ..evidence.exact import Counterexample, FalseTwin
from ..evidence.sampled import Point, Property, Real, Tangent

Pairs = list[tuple[Any, Any]]
Spaces = Sequence[Callable[..., hb.Manifold]]

COMPARISON = "the comparison inequality for triangles in a Hadamard manifold"
CAUCHY_SCHWARZ = "the Cauchy–Schwarz inequality"
FIRST_VARIATION = "the gradient of d(·, x)²/2 is −log x"
INTEGRATION = "an inequality between derivatives can be integrated"
LIMITS = "limits keep inequalities"
MEAN_VALUE = "the mean value theorem"
TRIANGLE = "the triangle inequality"

LESS, MORE = sp.Rational("0.999"), sp.Rational("1.001")  # the factors by which false twins improve a constant

ours = partial(Claim, origin=Origin.OURS)
slack, gap, room = sp.symbols("slack gap room", nonnegative=True)  # by how much assumed inequalities hold

_VARIABLES: dict[str, Real | Tangent] = {
    "q": Point(None, 2),
    "v": Tangent("q", 2, 0.1),
    "p": Point("q", 4),
    "a": Point("q", 3),
    "t": Real(-3, 3),
}


def factored(*quantities: Expr) -> Pairs:
    """Certificates for quantities whose factors have no negative coefficient."""
    return [(quantity, sp.factor(quantity)) for quantity in quantities]


def as_words(*pairs: tuple[Expr, Expr]) -> Pairs:
    """For letters that do not commute: the number of words left in each difference, which must be zero."""
    return [
        (sp.Integer(sum(word != 0 for word in sp.Add.make_args(sp.expand(left - right)))), 0) for left, right in pairs
    ]


def false_twin(
    about: str, sides: Callable[[], tuple[Expr, Expr]], witness: Mapping[Expr, str], hypotheses: Sequence[Expr] = ()
) -> FalseTwin:
    """The twin says that the first side is at most the second, and the witness refutes it."""
    return FalseTwin(about, Counterexample("", lambda: sp.Le(*sides(), evaluate=False), witness, hypotheses))


def sampled_on(
    about: str, sides: Callable[..., Any], variables: str, relation: Any = "<=", *, spaces: Spaces, samples: int = 20
) -> Property:
    """`sides` returns pairs, from the space and the variables with these letters."""

    def columns(M: hb.Manifold, **values: Any) -> tuple[Any, Any]:
        left, right = zip(*sides(M, **values), strict=True)
        return np.hstack([np.ravel(side) for side in left]), np.hstack([np.ravel(side) for side in right])

    return Property(about, spaces, {name: _VARIABLES[name] for name in variables}, columns, relation, samples)
