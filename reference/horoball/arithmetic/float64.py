"""Double precision: NumPy kernels and LAPACK."""

from __future__ import annotations

from functools import cache
from importlib import import_module
from typing import Any

import numpy as np

from .._arrays import Array
from .._errors import RangeError, needs_digits, require
from .._shortcuts import has_shortcut
from .base import Arithmetic, adjoint
from .exact import ExactComplex


@cache
def _kernels(subject: str) -> Any:
    return import_module(f".._generated.float64.{subject}", __package__)


def _nearest(value: Any) -> float | complex:
    if isinstance(value, ExactComplex | complex) or hasattr(value, "_mpc_"):
        return complex(_nearest(value.real).real, _nearest(value.imag).real)
    try:
        return float(value)
    except OverflowError:
        return np.inf


class Float64(Arithmetic):
    bits = 53
    eps = 2.0**-53
    pi = np.pi
    dtype = float

    def kernels(self, subject: str) -> Any:
        return _kernels(subject)

    def number(self, exact: Any) -> Array:
        return np.float64(exact) if type(exact) is int and abs(exact) < 2**53 else super().number(exact)

    def nearest(self, values: Array) -> Array:
        if values.dtype == float:
            return values
        return np.array([_nearest(value) for value in values.flat]).reshape(values.shape)

    def convert(self, exact: Array) -> Array:
        if exact.dtype != object:
            return exact
        rows = self.nearest(exact)
        axes = tuple(range(1, rows.ndim))
        vanished = (rows == 0).all(axis=axes) & (exact != 0).any(axis=axes)
        reason = needs_digits("a value is too large or too small for float64")
        require(np.isfinite(rows).all(axis=axes) & ~vanished, reason, RangeError)
        return rows

    def sqrt(self, values: Array) -> Array:
        return np.sqrt(values)

    def is_finite(self, rows: Array) -> Array:
        if np.isfinite(rows.sum()):
            return np.ones(len(rows), dtype=bool)
        return np.isfinite(rows).reshape(len(rows), -1).all(axis=1)

    def norm(self, vectors: Array) -> Array:
        norms = super().norm(vectors)
        if np.all((norms > 1e-140) & (norms < 1e140)):
            return norms
        scales = np.exp2(np.frexp(np.abs(vectors).max(axis=-1))[1] - 1.0)  # squares would leave the range
        return super().norm(vectors / scales[..., None]) * scales

    @has_shortcut
    def cholesky(self, matrices: Array) -> tuple[Array, Array]:
        try:
            return np.linalg.cholesky(matrices), np.ones(len(matrices), dtype=bool)
        except np.linalg.LinAlgError:
            if len(matrices) == 1:
                return np.eye(matrices.shape[-1], dtype=matrices.dtype)[None], np.zeros(1, dtype=bool)
            factors, verdicts = zip(*map(self.cholesky, np.array_split(matrices, 2)), strict=True)
            return np.concatenate(factors), np.concatenate(verdicts)

    @has_shortcut
    def invert_lower(self, lower: Array) -> Array:
        if len(lower) > 1 or not np.isfinite(lower).all():
            return super().invert_lower(lower)
        return adjoint(np.linalg.inv(adjoint(lower)))  # an upper triangle needs no pivoting

    def whitener_of_rows(self, rows: Array) -> Array:
        upper: Array = np.linalg.qr(rows[np.argsort(-abs(rows).max(axis=1))], mode="r")
        if len(upper) < rows.shape[1] or not (np.isfinite(upper).all() and upper.diagonal().all()):
            raise RangeError(needs_digits("the Hessian is singular or out of range in float64"))
        return np.linalg.inv(upper).T

    def solve_positive(self, matrix: Array, right: Array) -> Array:
        try:
            return np.linalg.solve(matrix, right)
        except np.linalg.LinAlgError:
            return super().solve_positive(matrix, right)

    def _where_finite(self, decompose: Any, matrices: Array) -> tuple[Array, Array]:
        """LAPACK fails a whole stack for one overflow. Give that row NaN values instead."""
        finite = self.is_finite(matrices)
        values, vectors = decompose(matrices if finite.all() else np.where(finite[:, None, None], matrices, 0))
        values[~finite] = np.nan
        return values, vectors

    def eigh(self, matrices: Array) -> tuple[Array, Array]:
        return self._where_finite(np.linalg.eigh, matrices)

    def left_singular(self, matrices: Array) -> tuple[Array, Array]:
        return self._where_finite(lambda stack: np.linalg.svd(stack)[1::-1], matrices)

    def qr(self, matrices: Array) -> tuple[Array, Array]:
        return np.linalg.qr(matrices)

    def complex(self, real: Array, imag: Array) -> Array:
        return real + 1j * imag


FLOAT64 = Float64()
