"""Spaces and helpers for sampled evidence."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

import horoball as hb
from horoball.objectives.base import BaseObjective

from ...evidence.sampled import Point, Property, Real, Tangent

Spaces = Sequence[Callable[..., hb.Manifold]]

HYPERBOLIC_SPACES: Spaces = [
    partial(hb.Hyperboloid, 2),
    partial(hb.Hyperboloid, 4, 2.5),
    partial(hb.PoincareBall, 3, 0.25),
]
MATRICES: Spaces = [partial(hb.SPD, 3), partial(hb.HPD, 2)]
SPACES = [*HYPERBOLIC_SPACES, *MATRICES]
SAMPLED = "hyperbolic spaces, SPD(3) and HPD(2)"

_VARIABLES: dict[str, Real | Tangent] = {
    "q": Point(None, 2),
    "v": Tangent("q", 2, 0.1),
    "p": Point("q", 4),
    "a": Point("q", 3),
    "t": Real(-3, 3),
}
_FAR = 100


def sampled(
    about: str,
    sides: Callable[..., Any],
    variables: str,
    relation: Any = "<=",
    spaces: Spaces = SPACES,
    samples: int = 20,
) -> Property:
    """`sides` returns pairs, from the space and the variables with these letters."""

    def columns(M: hb.Manifold, **values: Any) -> tuple[Any, Any]:
        left, right = zip(*sides(M, **values), strict=True)
        return np.hstack([np.ravel(side) for side in left]), np.hstack([np.ravel(side) for side in right])

    return Property(about, spaces, {name: _VARIABLES[name] for name in variables}, columns, relation, samples)


def wider(M: hb.Manifold, digits: int) -> Any:
    space: Any = type(M)
    return space(*M._identity, digits=(M.digits or 0) + digits)


def by_limit(M: hb.Manifold, q: Any, v: Any, p: Any) -> Any:
    """Far out, d(p, ray(t))^2 - t^2 is 2 t B plus a constant, up to an error that decays exponentially."""
    wide = wider(M, _FAR)
    unit = wide.to_tangent(q, v) / wide.norm(q, v)
    first, second = (wide.dist(p, wide.exp(q, unit * t)) ** 2 - t**2 for t in (_FAR, _FAR + 1))
    return (second - first) / 2


def supported(objective: BaseObjective, q: Any, p: Any, s: Any = None) -> tuple[Any, Any]:
    """The two sides of Definition 10, for the library's subgradient unless one is given."""
    M, s = objective.space, objective.gradient(q) if s is None else s
    return objective.value(q) + M.norm(q, s) * M.busemann(q, -s, p), objective.value(p)
