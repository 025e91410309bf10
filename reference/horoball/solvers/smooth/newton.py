"""Newton's method for self-concordant functions, as printed.

Source: Hirai, On a manifold formulation of self-concordant functions, section 3.2.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._arrays import Array
from ..._errors import InputError, RangeError
from ...arithmetic.exact import exact_positive
from ...manifolds.site import read_one
from ...objectives.base import BaseObjective, expand_at
from ...objectives.expansions import NOISE_BAND, Expansion
from ..driver import Step
from ..line_search import expand_inside, same_point


def newton_step(here: Expansion, differential: Array) -> tuple[Array, Array]:
    """The step -H^-1 p for a differential p, and the dual norm of p: for the gradient, the decrement."""
    whitened = here.whitener @ differential
    return -(whitened @ here.whitener), here.arithmetic.norm(whitened)


def _require_curvature(here: Expansion) -> None:
    """Refuse a singular Hessian, which Cholesky's method can pass on a pivot that is only rounding."""
    diagonal = here.hessian_matrix.diagonal()
    sizes = diagonal if here.site.geometry.is_flat else diagonal.max()  # a curved space's frame mixes the entries
    if (here.whitener.diagonal() ** 2 * sizes).max() * here.arithmetic.eps * NOISE_BAND > 1:
        raise RangeError("the Hessian is singular to the working precision; use safeguarded-newton")


def newton(objective: BaseObjective, here: Expansion, damped: bool) -> Iterator[Step]:
    """Repeat x <- exp_x(u) with u = -H^-1 Df, or damped, x <- exp_x(u / (1 + sigma lambda)).

    If f is sigma-self-concordant, a full step takes the decrement lambda < 1/sigma to at most
    sigma lambda^2 / (1 - sigma lambda)^2 (Theorem 3.9). A damped step always stays in the domain,
    and lowers f by (sigma lambda - log(1 + sigma lambda)) / sigma^2 (Proposition 3.11).
    """
    sigma, rate = objective._require_sigma() if damped else None, None
    while True:
        if not damped:
            _require_curvature(here)
        step, decrement = newton_step(here, here.gradient)
        yield Step(here, here.tolerance, rate, decrement=decrement)
        rate = here.arithmetic.kernels("self_concordance").damping(sigma, decrement)[()] if damped else 1
        before, here = here, expand_inside(objective, here.site.move(step * rate))
        if same_point(here.site, before.site):
            return


def newton_decrement(objective: BaseObjective, x: Any) -> Array:
    """The norm of the differential at x in the inverse of the Hessian.

    >>> import horoball as hb
    >>> newton_decrement(hb.objectives.DistancePower(hb.Euclidean(2), [[3, 4]]), [0, 0])
    np.float64(5.0)
    """
    expand_at(objective, x, "x")
    return objective._evaluate(lambda local: newton_step(local, local.gradient)[1], x=x)


class DikinEllipsoid:
    """The image under exp_x of the vectors that are shorter than `radius` in the Hessian's norm.

    Without a radius it is 1/sigma, and then the ellipsoid lies in the domain (Proposition 3.4).

    >>> import horoball as hb
    >>> ellipsoid = DikinEllipsoid(hb.objectives.BallBarrier(hb.Euclidean(1), [0], 1), [0])
    >>> ellipsoid.contains([[0.7], [0.71]])
    array([ True, False])
    """

    center: Array
    """The point x."""
    radius: Array
    """The radius in the Hessian's norm."""

    def __init__(self, objective: BaseObjective, center: Any, radius: Any = None) -> None:
        local = expand_at(objective, center, "center")
        if radius is None and objective._require_sigma() == 0:
            raise InputError("is needed, since sigma is 0 and the ellipsoid would be everything", "radius")
        with np.errstate(all="ignore"):
            self._space, self._site, self._hessian = objective.space, local.site, local.hessian_matrix
        self.center = local.site.point
        if radius is None:
            self.radius = 1 / objective._require_sigma()
        else:
            self.radius = local.arithmetic.number(exact_positive(radius, "radius"))

    def _local_norms(self, steps: Array) -> Array:
        arithmetic = self._site.arithmetic
        return arithmetic.sqrt(((steps @ arithmetic.convert(self._hessian)) * steps).sum(axis=-1))

    def contains(self, x: Any) -> Array:
        """For each point, whether it lies in the open ellipsoid."""
        norms = self._space._apply(
            lambda g, center, x: self._local_norms(g.frame_log(center, x)),
            (),
            center=("point", self.center),
            x=("point", x),
        )
        return norms < self.radius

    def boundary(self, v: Any) -> Array:
        """Where the geodesic from the centre in the direction of the tangent vector v leaves the ellipsoid."""
        site = self._site
        with np.errstate(all="ignore"):
            step = site.frame_coordinates(read_one(site.geometry, "v", v), "v")
            if not step.any():
                raise InputError("must not be zero", "v")
            step = step / abs(step).max()
            return site.move(step * (self.radius / self._local_norms(step))).point
