"""A convex objective, flattened onto one tangent space.

The logarithm brings no two points farther apart. So with each d(exp v, p) replaced by |v - log p|,
an objective gets a convex model that is nowhere above it, and equal to it at v = 0.
"""

from __future__ import annotations

from ..arithmetic.exact import exact_real
from ..manifolds.euclidean import Euclidean
from ..manifolds.site import Site
from .base import BaseObjective, Constant, Sum
from .distance_power import DistancePower
from .linear import Linear
from .maxima import Farthest, Maximum


def tangent_model(objective: BaseObjective, site: Site) -> BaseObjective:
    """The model, in frame coordinates. A part that is no sum or maximum of distances is replaced by its tangent."""
    flat = Euclidean(objective.space.dim, digits=objective.space.digits)
    if isinstance(objective, Sum):
        return Sum([(factor, tangent_model(term, site)) for factor, term in objective._terms])
    if isinstance(objective, Maximum):
        return Maximum([tangent_model(part, site) for part in objective._parts])
    if isinstance(objective, DistancePower | Farthest):
        logs = site.geometry.frame_log(site.x, objective._cloud.prepared(site.geometry))
        if isinstance(objective, Farthest):
            return Farthest(flat, logs, objective._radii, power=objective._power)
        return DistancePower(flat, logs, objective._weights, power=objective._power)
    local = objective._expand(site)
    return Linear(flat, local.gradient) + Constant(flat, exact_real(local.value, "value"))
