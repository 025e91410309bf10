"""Enclosures for every model of hyperbolic space. The model says how it goes to the hyperboloid."""

from __future__ import annotations

import numpy as np

from ..._arrays import Array
from ...arithmetic.arb import kernels, to_arb
from ..enclosures import Enclosures
from .base import HyperbolicGeometry
from .hyperboloid import Minkowski


class HyperbolicEnclosures(Enclosures):
    """Points lie on the hyperboloid, and the frame is the one transported from the origin."""

    def __init__(self, geometry: HyperbolicGeometry) -> None:
        self._model, self._kernels = geometry, kernels(geometry.subject)
        self.kappa = to_arb(np.array([geometry.exact_kappa]))[0]

    def lifted(self, space: Array) -> Minkowski:
        return Minkowski(space, kernels("hyperboloid").time(space, self.kappa))

    def points(self, exact: Array) -> Minkowski:
        return self.lifted(self._model.enclose_points(self._kernels, to_arb(exact), self.kappa))

    def directions(self, exact_points: Array, exact_vectors: Array) -> Array:
        """Tangent vectors in the frame, each up to a positive factor."""
        return self._model.enclose_directions(self._kernels, to_arb(exact_points), to_arb(exact_vectors), self.kappa)

    def logs(self, x: Minkowski, y: Minkowski) -> Array:
        return kernels("hyperboloid").frame_log(*x, *y, self.kappa)
