"""The spaces, objectives and sets whose mathematics the proofs assume. Everything else is refused."""

from __future__ import annotations

from collections.abc import Collection

from .._kinds import UnknownKind, kind_of
from ..manifolds.cones.lorentz_cone import LorentzCone, LorentzConeGeometry
from ..manifolds.cones.positive_definite import HPD, SPD, PositiveDefiniteGeometry
from ..manifolds.euclidean import Euclidean, EuclideanGeometry
from ..manifolds.hyperbolic.ball import BallGeometry, PoincareBall
from ..manifolds.hyperbolic.hyperboloid import Hyperboloid, HyperboloidGeometry
from ..manifolds.hyperbolic.polar import Polar, PolarGeometry
from ..manifolds.manifold import Manifold
from ..manifolds.product import Product, ProductGeometry

_GEOMETRIES: dict[type, type] = {
    Euclidean: EuclideanGeometry,
    Hyperboloid: HyperboloidGeometry,
    PoincareBall: BallGeometry,
    Polar: PolarGeometry,
    SPD: PositiveDefiniteGeometry,
    HPD: PositiveDefiniteGeometry,
    LorentzCone: LorentzConeGeometry,
    Product: ProductGeometry,
}


class NoCertificate(Exception):
    """Its text says why."""


def known_kind(thing: object, kinds: Collection[type], role: str) -> type:
    try:
        return kind_of(thing, kinds)
    except UnknownKind as error:
        raise NoCertificate(f"the proofs do not know the {role} {error}") from None


def require_known_space(space: Manifold) -> None:
    known_kind(space._geometry, [_GEOMETRIES[known_kind(space, _GEOMETRIES, "space")]], "geometry")
    for factor in space.factors if isinstance(space, Product) else ():
        require_known_space(factor)
