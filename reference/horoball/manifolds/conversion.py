"""Points from one model of a space to another."""

from typing import Any

from .._arrays import Array
from .._errors import InputError
from .batches import Argument, evaluate
from .cones.positive_definite import PositiveDefiniteGeometry
from .geometry import Geometry, Points
from .hyperbolic.base import HyperbolicGeometry
from .manifold import Manifold, require_space
from .product import ProductGeometry


def _same_space(source: Geometry, target: Geometry) -> bool:
    if isinstance(source, HyperbolicGeometry) and isinstance(target, HyperbolicGeometry):
        return (source.dim, source.exact_kappa) == (target.dim, target.exact_kappa)
    if isinstance(source, ProductGeometry) and isinstance(target, ProductGeometry):
        return len(source.factors) == len(target.factors) and all(map(_same_space, source.factors, target.factors))
    if isinstance(source, PositiveDefiniteGeometry) and source.is_complex != target.is_complex:
        return False
    return type(source) is type(target) and source.point_shape == target.point_shape


def _convert(source: Geometry, target: Geometry, x: Points) -> Array:
    if isinstance(source, ProductGeometry) and isinstance(target, ProductGeometry):
        return target.join(map(_convert, source.factors, target.factors, x))
    if (
        isinstance(source, HyperbolicGeometry)
        and isinstance(target, HyperbolicGeometry)
        and type(source) is not type(target)
    ):
        return target.from_hyperboloid(source.to_hyperboloid(x))
    return source.coordinates(x)


def convert(x: Any, source: Manifold, target: Manifold) -> Array:
    """Points of `source` as points of `target`: another model of the same space, or other `digits`.

    Rounding moves a point at radius r by up to 1e-16 sinh(r) in float64, so keep far data in the
    model that they came in.

    >>> from horoball import Hyperboloid, PoincareBall
    >>> convert([0.5, 0], PoincareBall(2), Hyperboloid(2)) * 3
    array([4., 0., 5.])
    """
    start, end = require_space(source, "source")._geometry, require_space(target, "target")._geometry
    if not _same_space(start, end):
        raise InputError(f"{source} and {target} are not models of one space")

    def operation(geometry: Geometry, x: Points) -> Array:
        return _convert(geometry, end.using(geometry.arithmetic), x)

    argument = Argument.read(start, "x", "point", x)
    result = evaluate(start, target.digits or source.digits, operation, [argument], end.point_shape)
    return target.check_point(result) if source.digits and not target.digits else result
