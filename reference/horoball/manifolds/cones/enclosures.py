"""Enclosures for matrices and for the Lorentz cone."""

from __future__ import annotations

import numpy as np
from flint import acb, arb

from ..._arrays import Array, column
from ..._errors import RangeError
from ...arithmetic.arb import kernels, to_arb
from ...arithmetic.arb_matrices import (
    Matrix,
    arb_cholesky,
    diagonal,
    eigenvectors,
    entries_of,
    matrix_of,
    size_bound,
    star,
)
from ..enclosures import Enclosures, norms
from ..geometry import Points
from ..hyperbolic.enclosures import HyperbolicEnclosures
from ..product import ProductGeometry


class MatrixEnclosures(Enclosures):
    def __init__(self, n: int, is_complex: bool) -> None:
        self._is_complex, self._n = is_complex, n

    def points(self, exact: Array) -> list[Matrix]:
        return [(matrix + star(matrix)) / 2 for matrix in (matrix_of(row, self._is_complex) for row in to_arb(exact))]

    def _guessed_log(self, seen: Matrix) -> tuple[Array, arb]:
        """The logarithm of a guess Q D Q*, and its defect. Arb's own eigenvectors would fail at repeated eigenvalues.

        Q is the exactly unitary polar factor of the guessed vectors, which lib.polar-factor encloses.
        """
        values, vectors = eigenvectors(seen)
        identity, blur = diagonal([1] * self._n, seen), acb(arb(0, 1), arb(0, 1)) if self._is_complex else arb(0, 1)
        defect = size_bound(star(vectors) * vectors - identity)
        unitary = matrix_of(entries_of(vectors) + blur * defect, self._is_complex)
        scaled = unitary * diagonal([value.rsqrt() for value in values], seen)
        if not (excess := size_bound(star(scaled) * seen * scaled - identity)) < 1:
            raise RangeError("the eigenvalues spread beyond the working precision")
        logs = kernels("positive_definite").log_of_eigenvalue(np.array(values, dtype=object))
        log = entries_of(unitary * diagonal(logs, seen) * star(unitary))
        above = log[np.triu_indices(self._n, 1)] * arb(2).sqrt()
        flat = [
            *(entry.real for entry in (*log.diagonal(), *above)),
            *(entry.imag for entry in above if self._is_complex),
        ]
        return np.array(flat, dtype=object), excess

    def logs(self, x: list[Matrix], y: list[Matrix]) -> Array:
        """By lib.matrix-logarithm."""
        try:
            inverse = matrix_of(arb_cholesky(entries_of(x[0])), self._is_complex).inv()
        except ZeroDivisionError:
            raise RangeError("a matrix is singular to the working precision") from None
        back = star(inverse)
        guesses, defects = zip(*(self._guessed_log(inverse * matrix * back) for matrix in y), strict=True)
        return np.array(guesses) + column(kernels("bounds").logarithm(np.array(defects)) * arb(0, 1))


class ConeEnclosures(Enclosures):
    """Points go to the product of a line and a hyperboloid."""

    def __init__(self, product: ProductGeometry) -> None:
        self._product, self._hyperbolic = product.enclosures(), product.factors[1].enclosures()

    def points(self, exact: Array) -> Points:
        rows, hyperbolic = to_arb(exact), self._hyperbolic
        assert isinstance(hyperbolic, HyperbolicEnclosures)
        r, _, z = kernels("lorentz_cone").split(rows[:, 0], rows[:, 1:], norms(rows[:, 1:]))
        height, space = kernels("lorentz_cone").to_product(r, z)
        return [column(height), hyperbolic.lifted(space)]

    def logs(self, x: Points, y: Points) -> Array:
        return self._product.logs(x, y)
