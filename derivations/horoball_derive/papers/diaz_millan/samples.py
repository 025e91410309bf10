"""Spaces and helpers for sampled evidence."""

from functools import partial
from typing import Any

import horoball as hb
from horoball.objectives.base import BaseObjective

from ..sampling import Spaces, sampled_on

HYPERBOLIC_SPACES: Spaces = [
    partial(hb.Hyperboloid, 2),
    partial(hb.Hyperboloid, 4, 2.5),
    partial(hb.PoincareBall, 3, 0.25),
]
MATRICES: Spaces = [partial(hb.SPD, 3), partial(hb.HPD, 2)]
SPACES = [*HYPERBOLIC_SPACES, *MATRICES]
SAMPLED = "hyperbolic spaces, SPD(3) and HPD(2)"

_FAR = 100

sampled = partial(sampled_on, spaces=SPACES)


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
