"""The distance to the farthest of some points, which the centre of their enclosing ball minimises."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..manifolds.geometry import take
from ..manifolds.manifold import Manifold
from ..manifolds.site import Site
from .base import BaseObjective, Expansion
from .cloud import Cloud
from .distance_power import PowerExpansion


class Farthest(BaseObjective):
    """max_i d(x, p_i). Its derivatives are those of the first farthest point."""

    _has_hessian = False

    def __init__(self, space: Manifold, points: Any) -> None:
        super().__init__(space)
        self._cloud = Cloud(space, points)

    def _expand(self, site: Site) -> Expansion:
        point = take(self._cloud.prepared(site.geometry), [int(np.argmax(self._cloud.distances(site)))])
        one = site.geometry.arithmetic.number(1)
        return PowerExpansion(site, point, np.array([one]), one)
