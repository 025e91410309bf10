"""Symmetric and Hermitian positive definite matrices, with the affine-invariant metric.

With X = L L*, the congruence by the inverse of L takes X to the identity. There, every operation
is a generated function of eigenvalues.
"""

from __future__ import annotations

from collections.abc import Hashable
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._arrays import Array, column
from ..._errors import RangeError, needs_digits, require, require_count
from ..._shortcuts import has_shortcut
from ...arithmetic import FLOAT64, Arithmetic
from ...arithmetic.base import adjoint, hermitian_part, largest_entries
from ...arithmetic.exact import parts
from ..geometry import (
    WORST_FLOAT64_ERROR,
    Coordinates,
    Geodesics,
    Geometry,
    Horospheres,
    Operator,
    Points,
    errors_at_rates,
    take,
)
from ..manifold import Listing, Manifold
from ..slices import SliceKind
from .factors import EXACT_DECISION_ROWS, SYMMETRY, Factored, diagonal_scales, factored, require_definite
from .hermitian import HermitianBasis, Spectrum, assemble, congruence
from .matrix_busemann import matrix_busemann
from .matrix_slices import matrix_slice
from .refined_spectrum import refined_distances, refined_whitening

if TYPE_CHECKING:
    from ..enclosures import Enclosures

MOST_ROWS = 2_000
_TOLERATED_LOSS = 32  # a distance or a norm that may be off by more roundings is refined


class PositiveDefiniteGeometry(Geometry):
    layout = Coordinates.MATRIX
    half_square_concordance = Fraction(1, 4)  # hirai.matrix-constant; the best value seems to be half of this

    def __init__(self, n: int, is_complex: bool) -> None:
        self.n, self.is_complex, self.point_shape = n, is_complex, (n, n)
        self.dim = n * n if is_complex else n * (n + 1) // 2
        self.is_worth_refining = n <= EXACT_DECISION_ROWS

    def bind(self, arithmetic: Arithmetic) -> None:
        super().bind(arithmetic)
        self.curvature_bound = arithmetic.number(Fraction(1, 2))
        self.basis = HermitianBasis(arithmetic, self.n, self.is_complex)

    @property
    def kernels(self) -> Any:
        return self.arithmetic.kernels("positive_definite")

    def finite(self, exact: Array) -> Array:
        rows = super().finite(exact)
        return self.arithmetic.complex(*parts(rows)) if self.is_complex and rows.ndim == 3 else rows

    def origin(self) -> Array:
        return self.finite(np.eye(self.n)[None])

    def _require_symmetry(self, rows: Array, scales: Array) -> Array:
        reason = "is not Hermitian" if self.is_complex else "is not symmetric"
        require((abs(rows - adjoint(rows)) * SYMMETRY <= scales).all(axis=(1, 2)), reason)
        return hermitian_part(rows)

    @has_shortcut
    def _factor(self, rows: Array) -> tuple[Factored, Array]:
        return factored(self.arithmetic, self._require_symmetry(rows, diagonal_scales(self.arithmetic, rows)))

    def prepare(self, exact: Array) -> Factored:
        x, certain = self._factor(self.finite(exact))
        for row in map(int, np.flatnonzero(~certain)):
            require_definite(self.arithmetic, exact[row], take(x, [row]), row)
        return x

    def coordinates(self, x: Factored) -> Array:
        return x.matrix

    def tangent(self, x: Factored, exact: Array) -> Array:
        rows = self.finite(exact)
        # The second term admits what rounding leaves of a sum of tangent vectors that cancels.
        scales = largest_entries(rows)[:, None, None] + diagonal_scales(self.arithmetic, x.matrix) / SYMMETRY
        return self._require_symmetry(rows, scales)

    def mended(self, rows: Array) -> Array:
        return hermitian_part(rows)

    def coordinate_errors(self, x: Factored, distance: Array) -> Array:
        kernels, diagonal = self.arithmetic.kernels("coordinates"), abs(x.matrix[0].diagonal())
        diagonals = column(diagonal), diagonal
        rates = kernels.complex_rate(*diagonals) if self.is_complex else kernels.real_rate(*diagonals, x.matrix[0])
        return errors_at_rates(rates[None], 1, distance)

    @property
    def isometry_class(self) -> Hashable:
        return "matrices", self.n, self.is_complex

    def convert(self, x: Points, target: Geometry) -> Array:
        return self.coordinates(x)

    def enclosures(self) -> Enclosures:
        from .enclosures import MatrixEnclosures

        return MatrixEnclosures(self.n, self.is_complex)

    @property
    def rotating_coordinates(self) -> None:
        return None

    def proper_slice(self, kind: SliceKind, generator: np.random.Generator) -> Array:
        return matrix_slice(self.basis, kind, generator)

    def _point(self, matrices: Array) -> Array:
        reason = needs_digits("is too large or too nearly singular for float64")
        require(self.arithmetic.is_finite(matrices), reason, RangeError)
        require(factored(self.arithmetic, matrices)[1], reason, RangeError)
        return matrices

    def _log_spectrum(self, x: Factored, y: Factored) -> Spectrum:
        """Near x, use the eigenvalues of the difference; farther off, singular values of the factors."""
        excess = congruence(x.inverse, y.matrix - x.matrix)
        near = (abs(excess) ** 2).sum(axis=(1, 2)) * 4 < 1
        values, vectors = self.arithmetic.zeros(excess.shape[:2]), excess.copy()
        if near.any():
            small, vectors[near] = self.arithmetic.eigh(excess[near])
            values[near] = self.kernels.log_of_excess(small)
        if not near.all():
            try:
                singular, vectors[~near] = self.arithmetic.left_singular(take(x.inverse, ~near) @ take(y.lower, ~near))
            except RangeError as error:
                raise RangeError(error.reason, row=int(np.flatnonzero(~near)[error.row])) from None
            values[~near] = self.kernels.log_of_singular_value(singular)
        return Spectrum(values, vectors)

    def _spread_loss(self, spectrum: Spectrum) -> Array:
        return self.kernels.exp_excess((spectrum.values.max(axis=1) - spectrum.values.min(axis=1)) / 2)

    def _noise(self, x: Factored, spectrum: Spectrum) -> Array:
        """The absolute error of the logarithms, given the factor of y."""
        return (largest_entries(spectrum.values) * x.condition + self._spread_loss(spectrum)) * self.arithmetic.eps

    def _trusted_spectrum(self, x: Factored, y: Factored) -> Spectrum:
        spectrum = self._log_spectrum(x, y)
        if self.in_float64:
            error = self._noise(x, spectrum) + (x.condition + y.condition) * FLOAT64.eps
            spectrum.values[~(error < WORST_FLOAT64_ERROR)] = np.nan
        return spectrum

    def _end(self, x: Factored, spectrum: Spectrum) -> Array:
        """The exponential. A short step is added to x, so that a zero step returns it."""
        axes = x.lower @ spectrum.vectors
        short = largest_entries(spectrum.values) * 2 < 1
        values = np.where(column(short), self.kernels.exp_excess(spectrum.values), self.kernels.exp(spectrum.values))
        return self._point(assemble(axes, values) + np.where(short[:, None, None], x.matrix, 0))

    def dist(self, x: Factored, y: Factored) -> Array:
        values, vectors = spectrum = self._log_spectrum(x, y)
        distances = self.arithmetic.norm(values)
        if not self.in_float64:
            return distances
        # Conditioning costs a relative error between near points, and an absolute one between others.
        loss = (x.condition + y.condition - 2 * self.n) * np.minimum(distances, 1) + self._spread_loss(spectrum)
        if len(rows := np.flatnonzero(~(loss <= distances * _TOLERATED_LOSS))):
            factor = adjoint(vectors[rows]) @ take(x.inverse, rows)
            X, Y = (np.broadcast_to(take(z.matrix, rows), factor.shape) for z in (x, y))
            distances[rows] = refined_distances(X, Y, factor, largest_entries(values[rows]) < 0.7)
        return distances

    def log(self, x: Factored, y: Factored) -> Array:
        values, vectors = self._trusted_spectrum(x, y)
        return assemble(x.lower @ vectors, values)

    def exp(self, x: Factored, v: Array) -> Array:
        return self._end(x, Spectrum(*self.arithmetic.eigh(congruence(x.inverse, v))))

    def geodesic(self, x: Factored, y: Factored, t: Array) -> Array:
        values, vectors = self._trusted_spectrum(x, y)
        trusted = column(self.arithmetic.is_finite(values))
        end = self._end(x, Spectrum(np.where(trusted, values, 0) * column(t), vectors))
        return np.where(column(trusted), end, np.nan)

    def transport(self, x: Factored, y: Factored, v: Array) -> Array:
        values, vectors = self._trusted_spectrum(x, y)
        factors = self.kernels.transport(values[:, :, None], values[:, None, :])
        return congruence(x.lower @ vectors, congruence(adjoint(vectors) @ x.inverse, v) * factors)

    def project(self, x: Factored, w: Array) -> Array:
        return hermitian_part(w)

    def gradient(self, x: Factored, partials: Array) -> Array:
        return hermitian_part(self.kernels.gradient(x.matrix, hermitian_part(partials)))

    def hessian(self, x: Factored, partials: Array, change: Array, v: Array) -> Array:
        return hermitian_part(self.kernels.hessian(x.matrix, hermitian_part(partials), hermitian_part(change), v))

    def to_frame(self, x: Factored, v: Array) -> Array:
        return self.basis.flatten(congruence(x.inverse, v))

    def to_precise_frame(self, x: Factored, v: Array) -> Array:
        whitened = congruence(x.inverse, v)
        if self.in_float64 and (lossy := x.condition - self.n > _TOLERATED_LOSS).any():
            rows = np.broadcast_to(lossy, len(whitened))
            whitened[rows] = refined_whitening(*take((x.matrix, v, x.inverse), rows))
        return self.basis.flatten(whitened)

    def from_frame(self, x: Factored, c: Array) -> Array:
        return congruence(x.lower, self.basis.unflatten(c))

    def frame_log(self, x: Factored, y: Factored) -> Array:
        return self.geodesics(x, y).logs

    def frame_exp(self, x: Factored, c: Array) -> Array:
        return self._end(x, Spectrum(*self.arithmetic.eigh(self.basis.unflatten(c))))

    def resolution(self, x: Factored) -> Array:
        return x.condition * self.arithmetic.eps

    def backward_error(self, y: Factored) -> Array:
        return self.resolution(y)  # the factor is that of a nearby matrix

    def geodesics(self, x: Factored, y: Factored) -> Geodesics:
        values, vectors = spectrum = self._log_spectrum(x, y)
        logs = self.basis.flatten(assemble(vectors, values))
        return Geodesics(logs, self.arithmetic.norm(values), self._noise(x, spectrum), spectrum)

    def busemann(self, q: Factored, unit: Array, x: Factored) -> Horospheres:
        return matrix_busemann(self.basis, q, unit, x)

    def busemann_hessian(self, at: Horospheres, c: Array) -> Array:
        return self.basis.images(self.arithmetic.kernels("busemann").matrix_hessian_at(*at.extra), c)[0]

    def busemann_third(self, at: Horospheres, v: Array, u: Array, w: Array) -> Array:
        return self.basis.images(self.arithmetic.kernels("busemann").matrix_third_at(*at.extra), v, u)[0] @ w

    def _gradients(self, geodesics: Geodesics) -> Spectrum:
        """The spectra of the gradients of d^2 / 2, which are minus the logarithms."""
        values, vectors = geodesics.extra
        return Spectrum(-values, vectors)

    def half_square_hessian(self, geodesics: Geodesics, weights: Array) -> Operator:
        hessians = self.kernels.half_square_hessian_at(*self._gradients(geodesics))
        return lambda c: self.basis.total(weights, hessians(self.basis.unflatten(c[None])))

    def half_square_forms(self, geodesics: Geodesics, u: Array, w: Array) -> Array:
        return self.basis.images(self.kernels.half_square_hessian_at(*self._gradients(geodesics)), u) @ w

    def half_square_thirds(self, geodesics: Geodesics, v: Array, u: Array, w: Array) -> Array:
        return self.basis.images(self.kernels.half_square_third_at(*self._gradients(geodesics)), v, u) @ w


class SPD(Manifold):
    """Real symmetric positive definite n x n matrices, with the metric tr(X^-1 U X^-1 V).

    Mirrored entries may differ by one part in 100,000; the symmetric part is the point.

    >>> SPD(2).geodesic([[1, 0], [0, 1]], [[4, 0], [0, 9]], 0.5).round(12)
    array([[2., 0.],
           [0., 3.]])
    """

    _listing = Listing("spd", PositiveDefiniteGeometry)

    def __init__(self, n: int, *, digits: int | None = None) -> None:
        n = require_count(n, "n", 1, MOST_ROWS)
        super().__init__(PositiveDefiniteGeometry(n, is_complex=False), digits, n)


class HPD(Manifold):
    """Complex Hermitian positive definite n x n matrices, with the metric tr(X^-1 U X^-1 V).

    >>> HPD(2).dist([[2, 1j], [-1j, 2]], [[1, 0], [0, 1]]).round(12)  # log 3
    np.float64(1.098612288668)
    """

    _listing = Listing("hpd", PositiveDefiniteGeometry)

    def __init__(self, n: int, *, digits: int | None = None) -> None:
        n = require_count(n, "n", 1, MOST_ROWS)
        super().__init__(PositiveDefiniteGeometry(n, is_complex=True), digits, n)
