"""Points and logarithms as balls of Arb, which enclose those of the exact input. Call these within `precision`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np
from flint import acb, arb

from .._arrays import Array, column
from .._errors import RangeError
from .._kinds import kind_of
from ..arithmetic.arb import balls, kernels
from ..arithmetic.arb_matrices import (
    Matrix,
    ball_cholesky,
    diagonal,
    eigenvectors,
    entries_of,
    matrix_of,
    size_bound,
    star,
)
from .cones.lorentz_cone import LorentzConeGeometry
from .cones.positive_definite import PositiveDefiniteGeometry
from .euclidean import EuclideanGeometry
from .geometry import Geometry, Points
from .hyperbolic.ball import BallGeometry
from .hyperbolic.base import HyperbolicGeometry
from .hyperbolic.hyperboloid import HyperboloidGeometry, Minkowski
from .hyperbolic.polar import PolarGeometry
from .product import ProductGeometry


def norms(vectors: Array) -> Array:
    return kernels("euclidean").norm(vectors)[()]


class Enclosures(ABC):
    @abstractmethod
    def points(self, exact: Array) -> Points:
        """From rows of valid points."""

    @abstractmethod
    def logs(self, x: Points, y: Points) -> Array:
        """From one point to many, in an orthonormal frame that depends on x alone."""


class _Flat(Enclosures):
    def points(self, exact: Array) -> Array:
        return balls(exact)

    def logs(self, x: Array, y: Array) -> Array:
        return kernels("euclidean").log(x, y)


class HyperbolicEnclosures(Enclosures):
    """Each model goes to the hyperboloid. The frame is the one transported from the origin."""

    MODELS = (HyperboloidGeometry, BallGeometry, PolarGeometry)

    def __init__(self, geometry: HyperbolicGeometry) -> None:
        self._model, self.kappa = kind_of(geometry, self.MODELS), balls(np.array([geometry.exact_kappa]))[0]

    def lifted(self, space: Array) -> Minkowski:
        return Minkowski(space, kernels("hyperboloid").time(space, self.kappa))

    def points(self, exact: Array) -> Minkowski:
        rows = balls(exact)
        if self._model is BallGeometry:
            return self.lifted(kernels("ball").to_hyperboloid(rows, kernels("ball").gap(rows, self.kappa)))
        if self._model is PolarGeometry:
            return self.lifted(np.column_stack(kernels("polar").to_hyperboloid(*rows.T, self.kappa)))
        assert self._model is HyperboloidGeometry
        return self.lifted(rows[:, :-1])

    def directions(self, exact_points: Array, exact_vectors: Array) -> Array:
        """Tangent vectors in the frame, each up to a positive factor."""
        vectors = balls(exact_vectors)
        if self._model is BallGeometry:
            return vectors
        if self._model is PolarGeometry:
            return np.column_stack(kernels("polar").cartesian(balls(exact_points)[:, 1], *vectors.T))
        assert self._model is HyperboloidGeometry
        return kernels("hyperboloid").to_frame(*self.points(exact_points), vectors[:, :-1], self.kappa)

    def logs(self, x: Minkowski, y: Minkowski) -> Array:
        return kernels("hyperboloid").frame_log(*x, *y, self.kappa)


class _Matrices(Enclosures):
    def __init__(self, geometry: PositiveDefiniteGeometry) -> None:
        self._is_complex, self._n = geometry.is_complex, geometry.n

    def points(self, exact: Array) -> list[Matrix]:
        return [(matrix + star(matrix)) / 2 for matrix in (matrix_of(row, self._is_complex) for row in balls(exact))]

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
            inverse = matrix_of(ball_cholesky(entries_of(x[0])), self._is_complex).inv()
        except ZeroDivisionError:
            raise RangeError("a matrix is singular to the working precision") from None
        back = star(inverse)
        guesses, defects = zip(*(self._guessed_log(inverse * matrix * back) for matrix in y), strict=True)
        return np.array(guesses) + column(kernels("bounds").logarithm(np.array(defects)) * arb(0, 1))


class _Product(Enclosures):
    def __init__(self, geometry: ProductGeometry) -> None:
        self._geometry, self.factors = geometry, [enclosures_of(factor) for factor in geometry.factors]

    def points(self, exact: Array) -> Points:
        return [factor.points(own) for factor, own in zip(self.factors, self._geometry.split(exact), strict=True)]

    def logs(self, x: Points, y: Points) -> Array:
        return np.concatenate([factor.logs(*own) for factor, *own in zip(self.factors, x, y, strict=True)], axis=1)


class _Cone(_Product):
    def points(self, exact: Array) -> Points:
        rows, hyperbolic = balls(exact), self.factors[1]
        assert isinstance(hyperbolic, HyperbolicEnclosures)
        r, _, z = kernels("lorentz_cone").split(rows[:, 0], rows[:, 1:], norms(rows[:, 1:]))
        height, space = kernels("lorentz_cone").to_product(r, z)
        return [column(height), hyperbolic.lifted(space)]


_MAKERS: dict[type, Callable[[Any], Enclosures]] = {
    EuclideanGeometry: lambda _: _Flat(),
    **dict.fromkeys(HyperbolicEnclosures.MODELS, HyperbolicEnclosures),
    PositiveDefiniteGeometry: _Matrices,
    LorentzConeGeometry: lambda geometry: _Cone(geometry.product),
    ProductGeometry: _Product,
}


def enclosures_of(geometry: Geometry) -> Enclosures:
    """Raises `UnknownKind` for any other geometry."""
    return _MAKERS[kind_of(geometry, _MAKERS)](geometry)
