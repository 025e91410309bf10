"""The spaces by the names that files and the command use."""

from __future__ import annotations

import math
from collections.abc import Callable
from enum import StrEnum

from .._arrays import Array
from .._errors import InputError
from ..manifolds.cones.lorentz_cone import LorentzCone
from ..manifolds.cones.positive_definite import HPD, SPD
from ..manifolds.euclidean import Euclidean
from ..manifolds.hyperbolic.ball import PoincareBall
from ..manifolds.hyperbolic.hyperboloid import Hyperboloid
from ..manifolds.hyperbolic.polar import Polar
from ..manifolds.manifold import Manifold


class SpaceName(StrEnum):
    HYPERBOLOID = "hyperboloid"
    POINCARE = "poincare"
    POLAR = "polar"
    SPD = "spd"
    HPD = "hpd"
    LORENTZ_CONE = "lorentz-cone"
    EUCLIDEAN = "euclidean"

    @property
    def of_matrices(self) -> bool:
        return self in (SpaceName.SPD, SpaceName.HPD)

    def needs_labels(self, columns: int) -> bool | None:
        """Whether this many columns make sense only with a label, or only without."""
        if self is SpaceName.POLAR:
            return {2: False, 3: True}.get(columns)
        if self.of_matrices and math.isqrt(columns) ** 2 == columns:
            return False
        return True if self.of_matrices and columns > 2 and math.isqrt(columns - 1) ** 2 == columns - 1 else None


def space_for(name: SpaceName, points: Array, kappa: str | None, digits: int | None) -> Manifold:
    """The space of this name whose dimension fits the points."""
    n = points.shape[-1]
    fixed: dict[SpaceName, Callable[..., Manifold]] = {
        SpaceName.SPD: SPD,
        SpaceName.HPD: HPD,
        SpaceName.LORENTZ_CONE: LorentzCone,
        SpaceName.EUCLIDEAN: Euclidean,
    }
    if name in fixed:
        if kappa is not None:
            raise InputError(f"the space {name} has no curvature to choose", "kappa")
        return fixed[name](n, digits=digits)
    curvature = 1 if kappa is None else kappa
    if name is SpaceName.POLAR:
        return Polar(curvature, digits=digits)
    if name is SpaceName.POINCARE:
        return PoincareBall(n, curvature, digits=digits)
    return Hyperboloid(n - 1, curvature, digits=digits)
