"""What shared code may ask of an arithmetic."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import partial
from importlib import import_module
from types import SimpleNamespace
from typing import Any

import numpy as np

from .._arrays import Array
from .._errors import RangeError
from .exact import parts


def bound_kernels(target: str, subject: str, mp: object) -> Any:
    """The evaluators of a generated module, with their first argument filled in."""
    module = import_module(f".._generated.{target}.{subject}", __package__)
    return SimpleNamespace(**{name: partial(value, mp) for name, value in vars(module).items() if callable(value)})


class Arithmetic(ABC):
    """Numbers of one precision, with their generated kernels and linear algebra."""

    bits: int
    eps: Array  # half the spacing of numbers just above 1
    pi: Array
    dtype: Any

    @abstractmethod
    def kernels(self, subject: str) -> Any:
        """The generated module of this name."""

    @abstractmethod
    def convert(self, exact: Array) -> Array:
        """An array from `exact.read`, or from another arithmetic, in this one."""

    @abstractmethod
    def sqrt(self, values: Array) -> Array: ...

    @abstractmethod
    def is_finite(self, rows: Array) -> Array:
        """For each row, whether all of it is finite."""

    @abstractmethod
    def cholesky(self, matrices: Array) -> tuple[Array, Array]:
        """Lower factors, and whether each exists. The identity stands in where one does not."""

    @abstractmethod
    def eigh(self, matrices: Array) -> tuple[Array, Array]:
        """Eigenvalues, and eigenvectors in columns."""

    @abstractmethod
    def left_singular(self, matrices: Array) -> tuple[Array, Array]:
        """Singular values, and left singular vectors in columns."""

    @abstractmethod
    def qr(self, matrices: Array) -> tuple[Array, Array]:
        """Unitary and upper triangular factors of invertible matrices."""

    @abstractmethod
    def complex(self, real: Array, imag: Array) -> Array: ...

    def nearest(self, values: Array) -> Array:
        """Like `convert`, but float64 may round to zero or infinity."""
        return self.convert(values)

    def number(self, exact: Any) -> Array:
        return self.convert(np.array([exact], dtype=object))[0]

    def zeros(self, shape: tuple[int, ...]) -> Array:
        return np.full(shape, self.number(0), dtype=self.dtype)

    def norm(self, vectors: Array) -> Array:
        """Euclidean norms along the last axis."""
        return self.kernels("euclidean").norm(vectors)[()]

    def invert_lower(self, lower: Array) -> Array:
        """The inverses of triangular factors with real diagonals, by forward substitution."""
        inverse = lower * 0
        for i in range(lower.shape[-1]):
            pivot = parts(lower[:, i, i])[0]
            inverse[:, i, i] = 1 / pivot
            if i:
                inverse[:, i, :i] = -(lower[:, i : i + 1, :i] @ inverse[:, :i, :i])[:, 0] / pivot[:, None]
        return inverse

    def whitener(self, matrix: Array) -> Array:
        """The triangular W with W' W equal to the inverse of a positive definite matrix."""
        lower, exists = self.cholesky(matrix[None])
        if not (exists[0] and self.is_finite(lower)[0]):
            raise RangeError("the Hessian is not positive definite to the working precision")
        return self.invert_lower(lower)[0]

    @abstractmethod
    def whitener_of_rows(self, rows: Array) -> Array:
        """The whitener of A' A, from the rows of A, without squaring their condition number."""

    def solve_positive(self, matrix: Array, right: Array) -> Array:
        whitener = self.whitener(matrix)
        return whitener @ right @ whitener


def adjoint(matrices: Array) -> Array:
    return np.conjugate(np.swapaxes(matrices, -1, -2))


def hermitian_part(matrices: Array) -> Array:
    return matrices / 2 + adjoint(matrices) / 2


def largest_entries(rows: Array) -> Array:
    """The largest absolute value in each row."""
    return np.abs(rows).reshape(len(rows), -1).max(axis=1)
