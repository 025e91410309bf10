"""Domains of positivity: each point is an automorphism's image of c b c*, for eigenvalues b and a turn c.

Source: Gregorio, A nonsmooth optimization technique in domains of positivity, Definition 6.

The frame at a point a is the image of that at the identity under an automorphism T^-1. So the point
T^-1(c exp(l) c*) is the exponential at a of the frame coordinates of c diag(l) c*, and all that a
domain must know is how its compact group acts on those coordinates.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from itertools import count
from typing import Any, TypeAlias

import numpy as np

from ..._arrays import Array
from ..._errors import InputError
from ...arithmetic import Arithmetic
from ...arithmetic.base import adjoint
from ..geometry import Geometry
from ..product import ProductGeometry
from ..site import Site
from .lorentz_cone import LorentzConeGeometry
from .positive_definite import PositiveDefiniteGeometry

Turn: TypeAlias = Any  # an element of the compact group


class Domain(ABC):
    rank: int  # the number of eigenvalues

    @abstractmethod
    def identity(self) -> Turn: ...

    @abstractmethod
    def spectrum(self, vector: Array) -> tuple[Array, Turn]:
        """The eigenvalues l of a tangent vector, and a turn c for which it is c diag(l) c*."""

    @abstractmethod
    def axes(self, c: Turn) -> Array:
        """An orthonormal basis in rows: first the directions of the eigenvalues, then those that mix two of them."""

    @abstractmethod
    def pairs(self) -> Array:
        """For each mixing direction, the indices (i, j) of its two eigenvalues."""

    @abstractmethod
    def turned(self, c: Turn, w: Array) -> Turn:
        """c exp(W). To first order, that moves c diag(l) c* by w (l_i - l_j) along each mixing direction."""

    def compose(self, a: Site, logs: Array, c: Turn) -> Site:
        """T^-1(c exp(l) c*), where the automorphism T takes a to the identity."""
        return a.move(logs @ self.axes(c)[: self.rank])

    def decompose(self, a: Site, u: Site) -> tuple[Array, Turn]:
        return self.spectrum(a.step_to(u))


def _exp_of_skew(arithmetic: Arithmetic, skew: Array) -> Array:
    """Taylor's series, with scaling and squaring."""
    halvings = int(8 * abs(skew).sum(axis=0).max()).bit_length()
    total = term = arithmetic.convert(np.eye(len(skew)))
    for order in count(1):
        term = term @ skew / (order * 2**halvings)
        total = total + term
        if not abs(term).max() > arithmetic.eps:
            break
    for _ in range(halvings):
        total = total @ total
    return total


class _Matrices(Domain):
    """A turn is an orthogonal or unitary matrix."""

    def __init__(self, geometry: PositiveDefiniteGeometry) -> None:
        self._geometry, self._arithmetic, self.rank = geometry, geometry.arithmetic, geometry.n
        self._basis = geometry.basis.unflatten(geometry.arithmetic.convert(np.eye(geometry.dim)))

    def identity(self) -> Turn:
        return self._geometry.origin()[0]

    def spectrum(self, vector: Array) -> tuple[Array, Turn]:
        values, vectors = self._arithmetic.eigh(self._geometry.basis.unflatten(vector[None]))
        return values[0], vectors[0]

    def axes(self, c: Turn) -> Array:
        return self._geometry.basis.flatten(c @ self._basis @ adjoint(c))

    def pairs(self) -> Array:
        return np.tile(np.triu_indices(self.rank, 1), 1 + self._geometry.is_complex).T

    def turned(self, c: Turn, w: Array) -> Turn:
        lower = np.tril(self._geometry.basis.unflatten(np.append(self._arithmetic.zeros((self.rank,)), w)[None])[0])
        return c @ _exp_of_skew(self._arithmetic, lower - adjoint(lower))


class _Cone(Domain):
    """A turn is an orthogonal matrix that acts across the axis. Its first column points to the first eigenvalue."""

    rank = 2

    def __init__(self, geometry: LorentzConeGeometry) -> None:
        self._arithmetic, self._size = geometry.arithmetic, geometry.dim - 1
        self._root_two = geometry.arithmetic.sqrt(geometry.arithmetic.number(2))

    def identity(self) -> Turn:
        return self._arithmetic.convert(np.eye(self._size))

    def spectrum(self, vector: Array) -> tuple[Array, Turn]:
        c, normal = self.identity(), vector[1:].copy()
        if (length := self._arithmetic.norm(normal)) > 0:  # Householder's reflection
            normal[0] += length if normal[0] >= 0 else -length
            normal = normal / self._arithmetic.norm(normal)
            c = c - np.outer(normal, normal) * 2
        return self.axes(c)[:2] @ vector, c

    def axes(self, c: Turn) -> Array:
        rows = self._arithmetic.zeros((self._size + 1,) * 2)
        rows[:2, 0], rows[0, 1:], rows[1, 1:], rows[2:, 1:] = 1, c[:, 0], -c[:, 0], c[:, 1:].T
        rows[:2] = rows[:2] / self._root_two
        return rows

    def pairs(self) -> Array:
        return np.tile([0, 1], (self._size - 1, 1))

    def turned(self, c: Turn, w: Array) -> Turn:
        lower = self._arithmetic.zeros((self._size,) * 2)
        lower[1:, 0] = w * self._root_two
        return c @ _exp_of_skew(self._arithmetic, lower - lower.T)


class _Product(Domain):
    """A turn has one entry a factor."""

    def __init__(self, geometry: ProductGeometry) -> None:
        self._geometry, self._factors = geometry, [domain_of(factor) for factor in geometry.factors]
        self.rank = sum(factor.rank for factor in self._factors)

    def identity(self) -> Turn:
        return [factor.identity() for factor in self._factors]

    def spectrum(self, vector: Array) -> tuple[Array, Turn]:
        own = [
            factor.spectrum(part)
            for factor, part in zip(self._factors, self._geometry.split_frame(vector), strict=True)
        ]
        return np.concatenate([values for values, _ in own]), [c for _, c in own]

    def axes(self, c: Turn) -> Array:
        rows, is_mixing, start = self._geometry.arithmetic.zeros((self._geometry.dim,) * 2), [], 0
        for factor, own in zip(self._factors, c, strict=True):
            block = factor.axes(own)
            rows[start : start + len(block), start : start + len(block)] = block
            is_mixing += [i >= factor.rank for i in range(len(block))]
            start += len(block)
        return rows[np.argsort(is_mixing, kind="stable")]

    def pairs(self) -> Array:
        firsts = np.cumsum([0, *(factor.rank for factor in self._factors)])
        return np.concatenate([factor.pairs() + first for factor, first in zip(self._factors, firsts, strict=False)])

    def turned(self, c: Turn, w: Array) -> Turn:
        parts = np.split(w, np.cumsum([len(factor.pairs()) for factor in self._factors])[:-1])
        return [factor.turned(*own) for factor, *own in zip(self._factors, c, parts, strict=True)]


def domain_of(geometry: Geometry) -> Domain:
    if isinstance(geometry, PositiveDefiniteGeometry):
        return _Matrices(geometry)
    if isinstance(geometry, LorentzConeGeometry):
        return _Cone(geometry)
    if isinstance(geometry, ProductGeometry):
        return _Product(geometry)
    raise InputError("must be on a domain of positivity: SPD, HPD, LorentzCone, or a product of them", "objective")
