"""Many digits of a hyperbolic mean, quickly: gradients from matrix products in Arb, and the Hessian of float64.

Minkowski products cancel far out, but Arb tracks that. The residual is an upper bound, and where it
does not reach the goal, the general solver takes over.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from flint import arb, arb_mat

from .._arrays import Array
from ..arithmetic.arb import kernels, midpoints, precision, to_arb
from ..arithmetic.arb_matrices import entries_of
from ..manifolds.enclosures import norms
from ..manifolds.geometry import Geometry
from ..manifolds.hyperbolic.ball import BallGeometry
from ..manifolds.hyperbolic.base import HyperbolicGeometry
from ..manifolds.hyperbolic.enclosures import HyperbolicEnclosures
from ..manifolds.hyperbolic.hyperboloid import HyperboloidGeometry, Minkowski
from ..manifolds.hyperbolic.polar import PolarGeometry
from ..manifolds.site import Site
from ..objectives.distance_power import DistancePower, PowerExpansion
from ..solvers.centers.refinement import accuracy
from ..solvers.driver import PlainReading, Step

_MODELS = (HyperboloidGeometry, BallGeometry, PolarGeometry)
_MOST_DIMENSIONS = 1000  # the Hessian is inverted
_LEAST_GAIN = 2**10  # of one step


class _Data:
    def __init__(self, objective: DistancePower, space: HyperbolicEnclosures) -> None:
        self._kappa, weights = space.kappa, to_arb(objective._weights[objective._used])
        self._weights = weights / weights.sum()
        self._rows = arb_mat(np.column_stack(space.points(objective._cloud.exact[objective._used])).tolist())

    def value_and_descent(self, x: Minkowski) -> tuple[arb, Array]:
        """The objective, and minus its gradient in the frame."""
        products = entries_of(self._rows * arb_mat([[entry] for entry in (*x.space[0], -x.time[0])]))[:, 0]
        distances, of_y, of_x = kernels("hyperboloid").log_from_product(products, self._kappa)
        towards = entries_of(arb_mat([(self._weights * of_y).tolist()]) * self._rows)[:, :-1]
        descent = kernels("hyperboloid").to_frame(*x, towards + x.space * (self._weights @ of_x), self._kappa)
        return self._weights @ (distances * distances) / 2, descent[0]


def refine_mean(objective: DistancePower, geometry: Geometry, start: PowerExpansion) -> Iterator[Step] | None:
    """Steps from a float64 mean, or None for other problems and where the arithmetic cannot store the answer."""
    coarse, arithmetic = start.site.geometry, geometry.arithmetic
    if objective._power != 2 or type(geometry) not in _MODELS or geometry.dim > _MOST_DIMENSIONS:
        return None
    assert isinstance(geometry, HyperbolicGeometry)
    goal = accuracy(arithmetic, objective.space.digits) * min(start.residual_scale, 1)
    storage = arithmetic.eps * (start.site.resolution / coarse.arithmetic.eps * start.stiffness.sum() * 16)
    return _steps(objective, geometry, start, goal, storage) if storage * 2 < goal else None


def _steps(
    objective: DistancePower, geometry: HyperbolicGeometry, start: PowerExpansion, goal: Array, storage: Array
) -> Iterator[Step]:
    """`storage` is the residual that rounding the point may add."""
    coarse, arithmetic = start.site.geometry, geometry.arithmetic
    assert isinstance(coarse, HyperbolicGeometry)
    frame, origin = coarse.to_standard_frame(start.site.x, np.eye(geometry.dim)), coarse.to_hyperboloid(start.site.x)
    inverse = frame.T @ np.linalg.inv(start.hessian_matrix) @ frame
    reach = coarse.k * (start.reach + 2 * np.arcsinh(coarse.k * np.linalg.norm(origin)) / coarse.k)
    bits, previous = arithmetic.bits + 16 + int(3 * reach), arb("inf")
    with precision(bits):
        space = HyperbolicEnclosures(geometry)
        data, x = _Data(objective, space), space.lifted(to_arb(origin))
    while True:
        with precision(bits):
            value, descent = data.value_and_descent(x)
            if not (residual := norms(descent).upper()) * _LEAST_GAIN < previous:
                return
            previous, here = residual, x.space
            step = to_arb(inverse @ np.array(descent / (residual if residual > 0 else 1), dtype=float)) * residual
            moved = kernels("hyperboloid").frame_exp(*x, step[None], space.kappa)
            x = space.lifted(np.array([[entry.mid() for entry in moved[0]]]))
        value, residual = arithmetic.convert(midpoints(np.array([value, residual])))
        row = geometry.from_hyperboloid(arithmetic.convert(midpoints(here)))
        site = objective._cloud.styled(Site.at(geometry, row))
        yield Step(PlainReading(site, value, residual + storage), goal)
