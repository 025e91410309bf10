"""Every kind of set, made from three points, for the sampled claims."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

import horoball as hb
from horoball._internal.numbers import Array
from horoball._internal.objectives import ConvexSet
from horoball._internal.spaces import arguments_of

from ...evidence.sampled import Property
from ...evidence.variables import Point, Real, Tangent
from ..sampling import Relation, Spaces, as_sides

KINDS = (
    "ball",
    "half-space",
    "orthant",
    "circular cone",
    "spatial cone",
    "projector",
    "segment",
    "subspace",
    "hull",
    "polyhedron",
)
SPACES: Spaces = [partial(hb.Hyperboloid, n, kappa) for n, kappa in ((2, 0.3), (3, 1), (4, 4))]


def circular_projector(alpha: Any) -> Callable[[Array], Array]:
    """The Euclidean projection onto the cone t >= alpha |z|."""

    def project(vector: Array) -> Array:
        space, time = vector[:-1], vector[-1]
        norm = (space @ space) ** 0.5
        if time >= norm * alpha:
            return vector
        share = max(norm + time * alpha, norm * 0) / (1 + alpha * alpha)
        return np.append(space * (share / norm) if share else space * 0, share * alpha)

    return project


def make_set(kind: str, M: Any, *corners: Array) -> ConvexSet:
    """The corners are points of the hyperboloid with the dimension and curvature of M."""
    lifted = np.array(corners, dtype=float)
    n, kappa = arguments_of(M)
    a, b, c = hb.convert(
        lifted, hb.Hyperboloid(n, kappa), hb.Polar(kappa) if isinstance(M, hb.Polar) else type(M)(n, kappa)
    )
    directions = lifted[:, :-1] / lifted[:, -1:] + 2 * np.eye(M.dim)[[0, 1, 0]] * [[1], [1], [-1]]
    makers: dict[str, Callable[[], ConvexSet]] = {
        "ball": lambda: hb.sets.Ball(M, a, 0.5),
        "half-space": lambda: hb.sets.HalfSpace(M, [*directions[1], -0.25]),
        "orthant": lambda: hb.sets.Orthant(M),
        "circular cone": lambda: hb.sets.CircularCone(M, 2),
        "spatial cone": lambda: hb.sets.SpatialCone(M, directions[:2]),
        "projector": lambda: hb.sets.Cone(M, circular_projector(2)),
        "segment": lambda: hb.sets.Segment(M, a, b),
        "subspace": lambda: hb.sets.Subspace(M, [a, b, c][: M.dim]),
        "hull": lambda: hb.sets.ConvexHull(M, [a, b, c]),
        "polyhedron": lambda: hb.sets.Polyhedron(M, np.column_stack([directions, [0.5, 0.25, 0.75]])),
    }
    return makers[kind]()


def minkowski(u: Array, v: Array) -> Array:
    return u[:-1] @ v[:-1] - u[-1] * v[-1]


@dataclass(frozen=True)
class Sample:
    """A set C, any points p and r with their projections v and q, and a number from 0.1 to 2."""

    M: Any
    C: ConvexSet
    p: Array
    r: Array
    t: Array

    @cached_property
    def v(self) -> Array:
        return self.C.project(self.p)

    @cached_property
    def q(self) -> Array:
        return self.C.project(self.r)

    def angle(self, at: Array, first: Array, second: Array) -> Array:
        """The inner product of the two logarithms."""
        return self.M.inner(at, *self.M.log(at, [first, second]))


_VARIABLES: dict[str, Real | Tangent] = {"kind": Real(0, 0.999), **dict.fromkeys("abc", Point(None, 1.5))}
_VARIABLES |= {"p": Point(None, 3), "r": Point(None, 3), "t": Real(0.1, 2)}


def sampled(about: str, sides: Callable[[Sample], Any], relation: Relation = "<=", only: str | None = None) -> Property:
    """`sides` gives pairs of numbers. The variable `kind` picks the set, unless it is `only` one."""

    def both_sides(M: hb.Manifold, kind: Any, a: Array, b: Array, c: Array, **others: Any) -> tuple[Any, Any]:
        return as_sides(sides(Sample(M, make_set(only or KINDS[int(kind * len(KINDS))], M, a, b, c), **others)))

    return Property(about, SPACES, _VARIABLES, both_sides, relation, samples=12 if only else 45)


def descriptions(s: Sample) -> list[tuple[Any, Any]]:
    """The sides of (3.3), (3.4), (3.5) and (3.7)."""
    tangents = s.M.to_tangent(s.v, [s.p, s.q])
    return [
        (s.M.dist(s.p, s.v), s.M.dist(s.p, s.q)),
        (minkowski(*tangents), 0),
        (s.angle(s.v, s.p, s.q), 0),
        (minkowski(s.p, s.q), minkowski(s.p, s.v)),
    ]
