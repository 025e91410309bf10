"""Hermitian matrices as tangent vectors at the identity: their coordinates, and forms in their eigenbases."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._arrays import Array
from ..arithmetic import Arithmetic
from ..arithmetic.base import adjoint, hermitian_part
from ..arithmetic.exact import parts
from .geometry import Operator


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

    def _in_eigenbases(self, vectors: Array, c: Array) -> Array:
        return adjoint(vectors) @ self.unflatten(c[None]) @ vectors

    def hessian(self, gradients: Spectrum, factor: Callable[..., Array], weights: Array) -> Operator:
        """A weighted sum of Hessians, each of which scales the entries in the eigenbasis of its gradient."""
        values, vectors = gradients
        factors, back = factor(values[:, :, None], values[:, None, :]) * weights, adjoint(vectors)

        def apply(c: Array) -> Array:
            scaled = (back @ self.unflatten(c[None]) @ vectors) * factors
            return self.flatten((vectors @ scaled @ back).sum(axis=0, keepdims=True))[0]

        return apply

    def forms(self, gradients: Spectrum, factor: Callable[..., Array], u: Array, w: Array) -> Array:
        """Each of those Hessians at (u, w)."""
        values, vectors = gradients
        products = self._in_eigenbases(vectors, u) * np.conjugate(self._in_eigenbases(vectors, w))
        return (factor(values[:, :, None], values[:, None, :]) * parts(products)[0]).sum(axis=(1, 2))

    def thirds(self, gradients: Spectrum, factor: Callable[..., Array], v: Array, u: Array, w: Array) -> Array:
        """The sum of the factor times V_im U_mj W_ji, and its conjugate."""
        values, vectors = gradients
        V, U, W = (self._in_eigenbases(vectors, c) for c in (v, u, w))
        total = values[:, 0] * 0
        for m in range(self.n):
            factors = factor(values[:, :, None], values[:, m, None, None], values[:, None, :])
            products = V[:, :, m, None] * U[:, None, m, :] * np.swapaxes(W, 1, 2)
            total = total + 2 * (factors * parts(products)[0]).sum(axis=(1, 2))
        return total
