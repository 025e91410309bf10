"""Closed convex sets, each with `project` and `contains`."""

from .ball import Ball, CircularCone
from .cone import Cone
from .flats import Segment, Subspace
from .horoball import Horoball
from .polyhedra import ConvexHull, HalfSpace, Orthant, Polyhedron, SpatialCone

__all__ = [
    "Ball",
    "CircularCone",
    "Cone",
    "ConvexHull",
    "HalfSpace",
    "Horoball",
    "Orthant",
    "Polyhedron",
    "Segment",
    "SpatialCone",
    "Subspace",
]
