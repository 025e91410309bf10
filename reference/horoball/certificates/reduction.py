"""Witnesses for few points in many dimensions, found in the span of the data and carried back.

A space says of which coordinates every rotation is an isometry. In those, the minimiser lies in the span of the points
and of the vectors that define the set. Nothing here is trusted: the proof runs on the data as they were given.
"""

from __future__ import annotations

import copy
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from flint import arb_mat

from .._arrays import Array
from .._kinds import kind_of
from ..arithmetic.arb import midpoints, precision, to_arb
from ..arithmetic.arb_matrices import entries_of
from ..manifolds.catalogue import SPACES
from ..manifolds.horospheres import Ray
from ..manifolds.manifold import Manifold
from ..objectives.cloud import Cloud
from ..sets import Ball, ConvexHull, Horoball, Polyhedron, Segment
from ..sets.base import ConvexSet
from ..solvers.centers.step_span import has_few_points
from .problem import Problem, Witness

_GUARD_BITS = 128


def _vectors_of(constraint: ConvexSet | None) -> list[Array] | None:
    """The rows that define a set, or None if it is tied to the axes."""
    if isinstance(constraint, Ball):
        return [constraint._center]
    if isinstance(constraint, Polyhedron):
        return [constraint._normals]
    if isinstance(constraint, ConvexHull | Segment):
        return [constraint._cloud.exact]
    if isinstance(constraint, Horoball):
        return [constraint._ray.q, constraint._ray.v]
    return [] if constraint is None else None


def _with_vectors(constraint: ConvexSet, space: Manifold, vectors: list[Array]) -> ConvexSet:
    twin: Any = copy.copy(constraint)
    twin._space = space
    if isinstance(twin, Ball):
        twin._center = vectors[0]
    elif isinstance(twin, Polyhedron):
        twin._normals = vectors[0]
    elif isinstance(twin, ConvexHull | Segment):
        twin._cloud = Cloud(space, vectors[0])
    else:
        twin._ray = Ray(space, vectors[0][0], vectors[1][0])
    return twin  # type: ignore[no-any-return]


def is_reducible(problem: Problem) -> bool:
    vectors = _vectors_of(problem.constraint)
    if vectors is None or problem.space._geometry.rotating_coordinates is None:
        return False
    return has_few_points(sum(map(len, [problem.points, *vectors])), problem.space.dim)


def _smaller(space: Manifold, dim: int, digits: int) -> Manifold:
    """The same kind of space in this dimension."""
    smaller: Manifold = kind_of(space, SPACES)(dim, *space._identity[1:], digits=1)
    return smaller._with_digits(digits)


def _basis(rows: list[arb_mat]) -> arb_mat:
    """Gram and Schmidt, twice, on midpoints. A row that lies in the span of the others gives a zero row."""
    units: list[arb_mat] = []
    for row in rows:
        lengths = []
        for _ in range(2):
            for unit in units:
                row = (row - unit * (row * unit.transpose())[0, 0]).mid()
            lengths.append((row * row.transpose())[0, 0].mid().sqrt().mid())
        units.append((row / lengths[1]).mid() if 2 * lengths[1] > lengths[0] else row * 0)
    return arb_mat([unit.entries() for unit in units])


def reduced_witness(problem: Problem, digits: int, find: Callable[[Problem], Witness]) -> Witness:
    """What `find` gives for the same problem in as many dimensions as it has vectors."""
    rotating, bits = problem.space._geometry.rotating_coordinates, digits * 10 // 3 + _GUARD_BITS
    assert rotating is not None
    start, stop = rotating.start, rotating.stop
    blocks = [problem.points, *(_vectors_of(problem.constraint) or [])]
    with precision(bits):
        spatial = [to_arb(block[:, start:stop]).tolist() for block in blocks]
        basis = _basis([arb_mat([row]) for rows in spatial for row in rows])
        turned = [midpoints(entries_of(arb_mat(rows) * basis.transpose())) for rows in spatial]
    points, *vectors = (
        np.hstack([old[:, :start], new, old[:, stop:]]) for old, new in zip(blocks, turned, strict=True)
    )
    end = start + basis.nrows()
    space = _smaller(problem.space, problem.space.dim - (stop - end), digits)
    constraint = None if problem.constraint is None else _with_vectors(problem.constraint, space, vectors)
    small = find(replace(problem, space=space, points=points, constraint=constraint))
    with precision(bits):
        back = midpoints(entries_of(arb_mat([to_arb(small.point[start:end]).tolist()]) * basis))[0]
    return replace(small, point=np.concatenate([small.point[:start], back, small.point[end:]]))
