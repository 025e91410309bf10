"""The geometry behind a space."""

from typing import Any

from ..manifolds.batches import FLOAT64_DIGITS, Argument
from ..manifolds.cones.domains import domain_of
from ..manifolds.cones.factors import SYMMETRY
from ..manifolds.cones.positive_definite import PositiveDefiniteGeometry
from ..manifolds.geometry import Coordinates, Geometry, Operator, Points, take
from ..manifolds.horospheres import horospheres
from ..manifolds.hyperbolic.base import HyperbolicGeometry
from ..manifolds.manifold import Manifold
from ..manifolds.site import Site, read_one
from ..manifolds.slices import SliceKind, draw_slice

__all__ = [
    "FLOAT64_DIGITS",
    "SYMMETRY",
    "Argument",
    "Coordinates",
    "Geometry",
    "HyperbolicGeometry",
    "Operator",
    "Points",
    "PositiveDefiniteGeometry",
    "Site",
    "SliceKind",
    "arguments_of",
    "domain_of",
    "draw_slice",
    "geometry_of",
    "horospheres",
    "read_one",
    "take",
    "with_digits",
]


def geometry_of(space: Manifold) -> Geometry:
    return space._geometry


def with_digits(space: Manifold, digits: int | None) -> Manifold:
    """The same space in another arithmetic."""
    return space._with_digits(digits)


def arguments_of(space: Manifold) -> tuple[Any, ...]:
    """What makes it this space, such as its dimension and kappa, without `digits`."""
    return space._identity
