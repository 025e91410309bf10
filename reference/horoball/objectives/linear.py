"""The affine functions that path following minimises."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from .._arrays import Array
from .._errors import InputError
from ..arithmetic.exact import read_finite
from ..manifolds.euclidean import Euclidean
from ..manifolds.geometry import Operator
from ..manifolds.manifold import Manifold
from ..manifolds.product import Product
from ..manifolds.site import Site
from .base import BaseObjective, Expansion


class _LinearExpansion(Expansion):
    is_affine = True

    def __init__(self, site: Site, c: Array) -> None:
        super().__init__(site)
        self._terms = c * site.point[-len(c) :]
        self._gradient = np.concatenate([self.arithmetic.zeros((site.geometry.dim - len(c),)), c])

    @cached_property
    def value(self) -> Array:
        return self._terms.sum()

    @property
    def gradient(self) -> Array:
        return self._gradient

    @property
    def hessian(self) -> Operator:
        return lambda c: c * 0

    @cached_property
    def hessian_matrix(self) -> Array:
        return self.arithmetic.zeros((len(self._gradient),) * 2)

    def third(self, v: Array, u: Array, w: Array) -> Array:
        return self.arithmetic.number(0)

    @property
    def value_noise(self) -> Array:
        return abs(self._terms).sum() * self.arithmetic.eps * 4

    @property
    def tolerance(self) -> Array:
        return self.residual * self.arithmetic.eps * 4


class Linear(BaseObjective):
    """c . y, on Euclidean space or on a product whose last factor is the Euclidean space of y.

    >>> import horoball as hb
    >>> Linear(hb.Product(hb.PoincareBall(1), hb.Euclidean(2)), [1, 10]).value([0.5, 2, 3])
    np.float64(32.0)
    """

    _sigma_squared = Fraction(0)

    def __init__(self, space: Manifold, c: Any) -> None:
        super().__init__(space)
        flat = space.factors[-1] if isinstance(space, Product) else space
        if not isinstance(flat, Euclidean):
            raise InputError("must be Euclidean, or a Product whose last factor is", "space")
        self._c = read_finite(c, "c", flat.point_shape)

    def _expand(self, site: Site) -> Expansion:
        return _LinearExpansion(site, site.geometry.arithmetic.convert(self._c))
