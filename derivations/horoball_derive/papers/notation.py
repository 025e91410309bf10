"""What the claims of several papers share."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import sympy as sp

from ..calculus.vectors import Expr
from ..evidence.claim import Claim, Origin
from ..evidence.exact import Counterexample, FalseTwin

Pairs = list[tuple[Any, Any]]

COMPARISON = "the comparison inequality for triangles in a Hadamard manifold"
CAUCHY_SCHWARZ = "the Cauchy–Schwarz inequality"
FIRST_VARIATION = "the gradient of d(·, x)²/2 is −log x"
INTEGRATION = "an inequality between derivatives can be integrated"
LIMITS = "limits keep inequalities"
MEAN_VALUE = "the mean value theorem"
TRIANGLE = "the triangle inequality"

LESS, MORE = sp.Rational("0.999"), sp.Rational("1.001")  # the factors by which false twins improve a constant

ours = partial(Claim, origin=Origin.OURS)
reconstructed = partial(Claim, origin=Origin.RECONSTRUCTION)
slack, gap, room = sp.symbols("slack gap room", nonnegative=True)  # by how much assumed inequalities hold


def factored(*quantities: Expr) -> Pairs:
    """Certificates for quantities whose factors have no negative coefficient."""
    return [(quantity, sp.factor(quantity)) for quantity in quantities]


def telescope(rate: Expr, factor: Expr) -> Pairs:
    """Each step falls by `rate` times its square, or more. The claim is least <= factor (whole fall) / (N + 1).

    If the first N steps fall by N rate times their least square, one more step keeps that.
    """
    N, least, more, above = sp.symbols("N least more above", nonnegative=True)  # `above` is still left to fall
    fall = N * rate * (least + gap) + slack + rate * (least + room) + more
    return factored(fall - (N + 1) * rate * least, factor * (fall + above) / (N + 1) - least)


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
