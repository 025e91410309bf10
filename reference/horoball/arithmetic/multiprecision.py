"""Any precision: object arrays of mpmath numbers."""

from __future__ import annotations

from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np
from mpmath import libmp

from .._arrays import Array
from .._errors import RangeError, require
from .base import Arithmetic, adjoint, bound_kernels
from .context import context
from .eigenvalues import eigh_in_mpmath
from .exact import NOT_FINITE, ExactComplex, parts


class Multiprecision(Arithmetic):
    dtype = object

    def __init__(self, bits: int) -> None:
        self.bits = bits
        self._mp = context(bits)
        self.eps = self._mp.ldexp(1, -bits)
        self.pi = +self._mp.pi
        self._modules: dict[str, Any] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return multiprecision, (self.bits,)

    def kernels(self, subject: str) -> Any:
        if subject not in self._modules:
            self._modules[subject] = bound_kernels("multiprecision", subject, self._mp)
        return self._modules[subject]

    def _raw(self, value: Any) -> Any:
        """Binary numbers are kept whole, however long. Other fractions are rounded."""
        if hasattr(value, "_mpf_"):
            return value._mpf_
        top, bottom = value.as_integer_ratio()
        if bottom & (bottom - 1):
            return libmp.from_rational(top, bottom, self.bits, libmp.round_nearest)
        return libmp.from_man_exp(top, 1 - bottom.bit_length())

    def _one(self, value: Fraction | ExactComplex) -> Any:
        if isinstance(value, ExactComplex | complex) or hasattr(value, "_mpc_"):
            return self._mp.make_mpc((self._raw(value.real), self._raw(value.imag)))
        return self._mp.make_mpf(self._raw(value))

    def convert(self, exact: Array) -> Array:
        if exact.dtype != object:
            require(np.isfinite(exact).all(axis=tuple(range(1, exact.ndim))), NOT_FINITE)
        return np.frompyfunc(self._one, 1, 1)(exact)

    def sqrt(self, values: Array) -> Array:
        return np.frompyfunc(self._mp.sqrt, 1, 1)(values)

    def is_finite(self, rows: Array) -> Array:
        return np.ones(len(rows), dtype=bool)

    def cholesky(self, matrices: Array) -> tuple[Array, Array]:
        rest, lower = matrices.copy(), self.zeros(matrices.shape)
        exists = np.ones(len(matrices), dtype=bool)
        for i in range(matrices.shape[-1]):
            pivot = parts(rest[:, i, i])[0]
            exists &= pivot > 0
            lower[:, i, i] = self.sqrt(np.where(exists, pivot, self._mp.one))
            lower[:, i + 1 :, i] = rest[:, i + 1 :, i] / lower[:, i, i, None]
            below = lower[:, i + 1 :, i : i + 1]
            rest[:, i + 1 :, i + 1 :] -= below * adjoint(below)
        lower[~exists] = self.convert(np.eye(matrices.shape[-1]))
        return lower, exists

    def whitener_of_rows(self, rows: Array) -> Array:
        double = multiprecision(2 * self.bits)
        wide = double.convert(rows)
        return self.convert(double.whitener(wide.T @ wide))

    def eigh(self, matrices: Array) -> tuple[Array, Array]:
        return eigh_in_mpmath(self, matrices)

    def left_singular(self, matrices: Array) -> tuple[Array, Array]:
        squares, vectors = self.eigh(matrices @ adjoint(matrices))
        resolved = squares.min(axis=1) > squares.max(axis=1) * self.eps * 2**16
        require(resolved, "the eigenvalues spread beyond the working precision", RangeError)
        return self.sqrt(squares), vectors

    def qr(self, matrices: Array) -> tuple[Array, Array]:
        """The QR factors by the method of Gram and Schmidt, with each column made orthogonal twice."""
        unitary = matrices.copy()
        for j in range(matrices.shape[-1]):
            done, rest = unitary[:, :, :j], unitary[:, :, j : j + 1]
            for _ in range(2 if j else 0):
                rest = rest - done @ (adjoint(done) @ rest)
            lengths = self.norm(abs(rest[:, :, 0]))
            require(lengths > 0, "the matrix is singular to the working precision", RangeError)
            unitary[:, :, j] = rest[:, :, 0] / lengths[:, None]
        return unitary, np.triu(adjoint(unitary) @ matrices)

    def complex(self, real: Array, imag: Array) -> Array:
        return np.frompyfunc(lambda a, b: self._mp.make_mpc((self._raw(a), self._raw(b))), 2, 1)(real, imag)


@cache
def multiprecision(bits: int) -> Multiprecision:
    return Multiprecision(bits)
