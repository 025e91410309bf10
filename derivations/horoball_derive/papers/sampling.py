"""Sampled evidence whose two sides come as pairs."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal

import numpy as np

import horoball as hb

from ..evidence.sampled import Property
from ..evidence.variables import Point, Real, Tangent, Variables

Relation = Literal["==", "<="]
Spaces = Sequence[Callable[..., hb.Manifold]]

_VARIABLES: Variables = {
    "q": Point(None, 2),
    "v": Tangent("q", 2, 0.1),
    "p": Point("q", 4),
    "a": Point("q", 3),
    "t": Real(-3, 3),
}


def as_sides(pairs: Iterable[tuple[Any, Any]]) -> tuple[Any, Any]:
    """All left numbers and all right numbers, from pairs of numbers or of arrays."""
    left, right = zip(*pairs, strict=True)
    return np.hstack([np.ravel(side) for side in left]), np.hstack([np.ravel(side) for side in right])


def sampled_on(
    about: str, sides: Callable[..., Any], letters: str, relation: Relation = "<=", *, spaces: Spaces, samples: int = 20
) -> Property:
    """`sides` returns pairs, from the space and the variables with these letters."""
    variables = {name: _VARIABLES[name] for name in letters}
    return Property(about, spaces, variables, lambda M, **values: as_sides(sides(M, **values)), relation, samples)
