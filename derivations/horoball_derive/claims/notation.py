"""What the claims of several papers share."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import sympy as sp

import horoball as hb

from ..calculus.vectors import Expr
from ..evidence.claim import Claim, Origin
from ..evidence.sampled import Point, Property, Real, Tangent

Pairs = list[tuple[Any, Any]]
Spaces = Sequence[Callable[..., hb.Manifold]]

COMPARISON = "the comparison inequality for triangles in a Hadamard manifold"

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


def sampled_on(
    about: str, sides: Callable[..., Any], variables: str, relation: Any = "<=", *, spaces: Spaces, samples: int = 20
) -> Property:
    """`sides` returns pairs, from the space and the variables with these letters."""

    def columns(M: hb.Manifold, **values: Any) -> tuple[Any, Any]:
        left, right = zip(*sides(M, **values), strict=True)
        return np.hstack([np.ravel(side) for side in left]), np.hstack([np.ravel(side) for side in right])

    return Property(about, spaces, {name: _VARIABLES[name] for name in variables}, columns, relation, samples)
