"""Operations on one row of float64, without the cost of batches.

They accept only a row that needs no second look. All others, and so all errors, are left to the general code.
"""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np

from .._arrays import Array
from ..manifolds.batches import Kind, Operation
from ..manifolds.hyperbolic.base import HyperbolicGeometry
from ..manifolds.manifold import Manifold

OnOneRow: TypeAlias = Callable[..., Array | None]  # from a geometry and the unchecked rows


def by_operation(table: Mapping[Operation, OnOneRow]) -> Callable[..., Array | None]:
    def apply(space: Manifold, operation: Operation, _: tuple[int, ...], /, **given: tuple[Kind, Any]) -> Array | None:
        geometry, rows = space._geometry, [data for _, data in given.values()]
        if operation not in table or not geometry.in_float64:
            return None
        own = complex if geometry.is_complex else float
        for row in rows:
            if not (type(row) is np.ndarray and row.shape == geometry.point_shape and row.dtype == own):
                return None
        try:
            with np.errstate(all="ignore"):
                return table[operation](geometry, *rows)
        except (ArithmeticError, ValueError):  # from `math`, or from LAPACK
            return None

    return apply


def in_floats(kernel: Callable[..., Any]) -> OnOneRow:
    """A generated kernel for one row of hyperbolic space, which checks its own input."""

    def apply(geometry: HyperbolicGeometry, *rows: Array) -> Array | None:
        found = kernel(float(geometry.kappa), *rows)
        return np.float64(found) if type(found) is float else found

    return apply
