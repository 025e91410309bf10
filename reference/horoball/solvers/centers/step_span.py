"""The few directions that a Newton step for an enclosing ball can take, when there are many dimensions.

Such a step is the inverse Hessian times a combination of the logarithms of the points. Within the span
of those, the step is the same as in the whole space, and no matrix is larger than the data.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from ..._arrays import Array, column
from ...arithmetic import Arithmetic
from ...manifolds.geometry import Operator
from ...manifolds.site import Site
from ...objectives.distance_barrier import DistanceBarrier, DistanceExpansion
from ..conjugate_gradients import conjugate_gradients

_FEW_DIMENSIONS, _DIMENSIONS_PER_POINT = 64, 8
_LEAK = 2**10  # in units of rounding: a Hessian that leaves a span by less maps it to itself


def has_few_points(count: int, dim: int) -> bool:
    """Whether the span is so much smaller than the space that it pays to find it."""
    return dim > max(_FEW_DIMENSIONS, _DIMENSIONS_PER_POINT * count)


def _orthonormal(arithmetic: Arithmetic, rows: Array) -> Array:
    """An orthonormal basis of the rows' span, by Gram-Schmidt twice. A row that shrinks both times is dropped."""
    basis, count = np.empty_like(rows), 0
    for row in rows:
        once = row - basis[:count] @ row @ basis[:count]
        twice = once - basis[:count] @ once @ basis[:count]
        if 2 * (length := arithmetic.norm(twice)) > arithmetic.norm(once):
            basis[count], count = twice / length, count + 1
    return basis[:count]


def _each(operator: Operator, rows: Iterable[Array]) -> Array:
    return np.array([operator(row) for row in rows])


def whitener_on_span(arithmetic: Arithmetic, hessian: Operator, vectors: Array) -> Array:
    """A W with few rows, for which W' W is the inverse Hessian on the combinations of the vectors."""
    basis = _orthonormal(arithmetic, vectors)
    images = _each(hessian, basis)
    matrix = images @ basis.T
    if abs(images - matrix @ basis).max() > abs(images).max() * arithmetic.eps * _LEAK:
        solved = _each(lambda unit: conjugate_gradients(arithmetic, hessian, 0, unit).solution, basis)
        basis = _orthonormal(arithmetic, solved)
        matrix = _each(hessian, basis) @ basis.T
    return arithmetic.whitener(matrix) @ basis


class _ExpansionOnSpan(DistanceExpansion):
    @cached_property
    def tolerance(self) -> Array:
        """Path following stops by its gap, so it needs no floor for the gradient, which would take the Hessian."""
        return self.arithmetic.number(0)

    @cached_property
    def whitener(self) -> Array:
        """A whitener that is right only for the gradient and the cost. Path following needs no more."""
        arithmetic, n = self.arithmetic, self._n
        hessian = self._base.half_square_hessian(self.geodesics, self.jets[1][: self._m])
        span = whitener_on_span(arithmetic, hessian, self.geodesics.logs)
        axes = arithmetic.zeros((len(span) + 1, n + 1))
        axes[:-1, :n], axes[-1, n] = span, arithmetic.number(1)
        curved = arithmetic.convert(np.eye(len(span), len(axes)))
        steep = column(arithmetic.sqrt(self.jets[2])) * (self.differentials @ axes.T)
        return arithmetic.whitener_of_rows(np.concatenate([curved, steep])) @ axes


class BarrierOnSpan(DistanceBarrier):
    """The barrier of a ball of few points in many dimensions, which forms no Hessian."""

    def _expand(self, site: Site) -> DistanceExpansion:
        if site.arithmetic not in self._converted:
            super()._expand(site)
        return _ExpansionOnSpan(site, self._cloud, *self._converted[site.arithmetic])
