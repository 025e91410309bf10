"""Hermitian matrices as tangent vectors at the identity: their coordinates, and operators on those."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..._arrays import Array, weighted_sum
from ...arithmetic import Arithmetic
from ...arithmetic.base import adjoint, hermitian_part
from ...arithmetic.exact import parts


class Spectrum(NamedTuple):
    """A whitened tangent vector, U diag(values) U*."""

    values: Array
    vectors: Array


def congruence(factor: Array, matrices: Array) -> Array:
    return hermitian_part(factor @ matrices @ adjoint(factor))


def assemble(vectors: Array, values: Array) -> Array:
    return hermitian_part((vectors * values[:, None, :]) @ adjoint(vectors))


class HermitianBasis:
    """An orthonormal basis for the trace product: the diagonal, and then the real and imaginary parts above it."""

    def __init__(self, arithmetic: Arithmetic, n: int, is_complex: bool) -> None:
        self.arithmetic, self.n, self.is_complex = arithmetic, n, is_complex
        self._root_two = arithmetic.sqrt(arithmetic.number(2))

    @cached_property
    def _above(self) -> tuple[Array, Array]:
        return np.triu_indices(self.n, 1)

    def flatten(self, matrices: Array) -> Array:
        diagonal = parts(np.diagonal(matrices, axis1=1, axis2=2))[0]
        above = parts(matrices[:, *self._above] * self._root_two)
        return np.concatenate([diagonal, *above[: 1 + self.is_complex]], axis=1)

    def unflatten(self, c: Array) -> Array:
        above = c[:, self.n :] / self._root_two
        matrices = self.arithmetic.zeros((len(c), self.n, self.n))
        if self.is_complex:
            above = self.arithmetic.complex(*np.split(above, 2, axis=1))
            matrices = self.arithmetic.complex(matrices, matrices)
        matrices[:, *self._above] = above
        matrices = matrices + adjoint(matrices)
        matrices[:, *np.diag_indices(self.n)] += c[:, : self.n]
        return matrices

    def total(self, weights: Array, matrices: Array) -> Array:
        """The coordinates of a weighted sum."""
        summed = weighted_sum(weights, matrices.reshape(len(weights), -1))
        return self.flatten(summed.reshape(1, self.n, self.n))[0]

    def images(self, operators: Callable[..., Array], *arguments: Array) -> Array:
        """A stack of generated operators, applied to single vectors of coordinates. Each gives a row."""
        return self.flatten(operators(*(self.unflatten(c[None]) for c in arguments)))
