"""The minimum enclosing ball: by a core set, or by path following as in Hirai's Example 4.4."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

import numpy as np

from ..._arrays import Array
from ..._errors import InputError, RangeError, needs_digits, require_choice
from ...arithmetic import Arithmetic
from ...arithmetic.exact import exact_real
from ...manifolds.manifold import Manifold
from ...manifolds.product import Product, ProductGeometry
from ...manifolds.site import Site
from ...objectives.cloud import Cloud
from ...objectives.distance_barrier import DistanceBarrier, DistanceExpansion
from ...objectives.linear import Linear
from ...objectives.maxima import Farthest
from ..driver import Callback, Step, drive_to_reading
from ..smooth.path_following import MOST_PATH_STEPS, OnPath, gap_tolerance, path_steps
from ..solution import Solution
from .core_set import CoreBall, CoreSet
from .refinement import default_cap, refined_steps
from .step_span import BarrierOnSpan, has_few_points

METHODS = ("core-set", "hirai", "short-step", "long-step")


@dataclass(frozen=True, eq=False)
class BallSolution(Solution):
    """A solution with a ball that holds every point, even if the run did not converge."""

    radius: Array
    """The radius of the ball."""
    lower_bound: Array
    """A radius below which no ball holds the points, with an estimate for rounding taken off."""
    support: Array
    """The indices of the points that hold the ball in place."""
    support_weights: Array = field(repr=False)
    """The weights for which the centre is the mean of those points."""
    support_labels: tuple[Any, ...] | None = None
    """The labels of those points, or None if there are no labels."""

    @property
    def center(self) -> Array:
        """The centre of the ball, which is `point`."""
        return self.point


@dataclass(frozen=True)
class _InteriorBall:
    """The ball about an iterate of path following. Its residual is the gap in d^2 over the diameter."""

    on_path: OnPath
    diameter: Array

    @property
    def _barrier(self) -> DistanceExpansion:
        assert isinstance(self.on_path.barrier, DistanceExpansion)
        return self.on_path.barrier

    @property
    def site(self) -> Site:
        product = self.on_path.site
        assert isinstance(product.geometry, ProductGeometry)
        return Site(product.geometry.factors[0], product.x[0])

    @property
    def value(self) -> Array:
        return (self._barrier.geodesics.distances + self._barrier.distance_errors).max()

    @property
    def residual(self) -> Array:
        return max(self.on_path.residual / self.diameter, self.value - self.lower_bound)

    @property
    def lower_bound(self) -> Array:
        arithmetic, square = self._barrier.arithmetic, self.on_path.value - self.on_path.residual
        half = self.diameter * (1 - 64 * arithmetic.eps) / 2 - self._barrier.distance_errors.max() * 4
        return max(arithmetic.sqrt(max(square, self.diameter * 0)) * (1 - 4 * arithmetic.eps), half)

    def support(self) -> tuple[Array, Array]:
        """The points whose multiplier is larger than their relative slack, and their weights."""
        count = len(self._barrier.geodesics.distances)
        slacks, weights = self._barrier.slacks[:count], self._barrier.jets[1][:count]
        weights = weights / weights.sum()
        used = np.flatnonzero((weights * self.value**2 >= 2 * slacks) | (weights == weights.max()))
        return used, weights[used] / weights[used].sum()


def printed_weight(arithmetic: Arithmetic, scaled_radius: Array) -> Array:
    """K^2 of equation (4.4), for the radius R in units of the curvature."""
    return (scaled_radius + 1) ** 2 / arithmetic.sqrt(arithmetic.number(2)) + arithmetic.number(Fraction(9, 4))


def interior_steps(cloud: Cloud, method: str) -> Iterator[Step] | None:
    """Minimise s subject to d(p_i, x)^2 <= s <= R^2 from (p_1, R^2 / 2), where R is twice the diameter.

    A gap of eps D in s is one of at most eps in the radius; the paper divides by D instead. The long
    step spares itself the diameter, and takes the farthest distance from p_1.
    """
    space, geometry = cloud.space, cloud.space._geometry
    with np.errstate(all="ignore"):
        rows = range(1 if method == "long-step" else len(cloud))
        diameter = max(cloud.distances(cloud.site(geometry, row)).max() for row in rows)
    if diameter == 0:
        return None
    tolerance = gap_tolerance(space) * diameter / (1 if space.digits is None else 1000)
    if geometry.in_float64 and cloud.has_long_numbers and cloud.site(geometry, 0).resolution > tolerance:
        raise RangeError(needs_digits("have more digits than this method keeps in float64"), "points")
    top, half = (2 * exact_real(diameter, "points")) ** 2, np.full((len(cloud), 1), 0.5)
    kind = BarrierOnSpan if has_few_points(len(cloud), space.dim) else DistanceBarrier
    barrier = kind(space, cloud, half, np.zeros(len(cloud)), (None, top))
    if method == "hirai":
        k = 2 * geometry.arithmetic.sqrt(geometry.arithmetic.number(geometry.half_square_concordance))
        weight = exact_real(printed_weight(geometry.arithmetic, 2 * k * diameter), "points")
        barrier = barrier._reweighted(np.array([weight] * len(cloud) + [Fraction(1)]))
    assert isinstance(barrier.space, Product)
    start = barrier.space.pack(cloud.exact[0], [top / 2])
    steps = path_steps(barrier, Linear(barrier.space, [1]), start, "short-step" if method == "hirai" else method)
    return (
        replace(step, local=_InteriorBall(step.local, diameter), tolerance=tolerance)
        for step in steps
        if isinstance(step.local, OnPath)
    )


def enclosing_ball(
    space: Manifold,
    points: Any,
    method: str = "core-set",
    *,
    labels: Sequence[Any] | None = None,
    tol: Any = None,
    max_iterations: int | None = None,
    callback: Callback | None = None,
) -> BallSolution:
    """The smallest ball that holds the points, which lie along axis 0.

    "core-set" is fast, and goes down to rounding. "hirai" is the path following of his Example 4.4,
    "short-step" the same with the smaller weight 1 + kappa R^2 / 8, and "long-step" its practical
    variant. In each, `residual` is at least `radius - lower_bound`.

    >>> import horoball as hb
    >>> ball = enclosing_ball(hb.Euclidean(2), [[0, 0], [1, 1], [6, 8]], labels="abc")
    >>> ball.center, float(ball.radius), ball.support_labels
    (array([3., 4.]), 5.0, ('a', 'c'))
    """
    objective = Farthest(space, points)
    cloud, problem = objective._cloud, CoreSet(objective._cloud)
    require_choice(method, "method", METHODS)
    if labels is not None and not isinstance(labels, Iterable):
        raise InputError("must list one label for each point", "labels")
    names = None if labels is None else list(labels)
    if names is not None and len(names) != len(cloud):
        raise InputError(f"there are {len(names)} for {len(cloud)} points", "labels")
    steps = None if method == "core-set" else interior_steps(cloud, method)
    if max_iterations is None:
        max_iterations = default_cap(problem) if steps is None else MOST_PATH_STEPS
    solution, last = drive_to_reading(objective, steps or refined_steps(problem), tol, max_iterations, callback)
    arithmetic = space._geometry.arithmetic
    with np.errstate(all="ignore"):
        assert isinstance(last, CoreBall | _InteriorBall)
        support, weights = (last.indices, last.weights) if isinstance(last, CoreBall) else last.support()
        rounding = last.site.arithmetic.number(exact_real(arithmetic.eps, "eps"))
        lower = last.lower_bound * (1 - 2 * rounding)  # so that it is rounded down
    order = np.argsort(support)
    return BallSolution(
        **vars(solution),
        radius=solution.value,
        lower_bound=arithmetic.nearest(np.array([lower]))[0],
        support=support[order],
        support_weights=arithmetic.nearest(weights[order]),
        support_labels=None if names is None else tuple(names[index] for index in support[order]),
    )
