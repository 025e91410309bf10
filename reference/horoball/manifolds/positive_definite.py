"""Symmetric and Hermitian positive definite matrices, with the affine-invariant metric.

With X = L L*, the congruence by the inverse of L takes X to the identity. There, every operation
is a generated function of eigenvalues.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from .._arrays import Array, column
from .._errors import InputError, RangeError, needs_digits, require, require_count
from ..arithmetic import FLOAT64, Arithmetic, stacks
from ..arithmetic.base import adjoint, hermitian_part, largest_entries
from ..arithmetic.exact import parts
from .definiteness import is_positive_definite
from .geometry import Geometry, Horospheres, Operator, Spokes, take
from .manifold import Manifold
from .matrix_pair import on_one_pair
from .refined_spectrum import refined_distances

MOST_ROWS = 2_000
_LOOSE = 100_000  # mirrored entries may differ by one part in this many
_WORST_FLOAT64_ERROR = 1e-5  # rows that may be worse are redone in higher precision
_TOLERATED_LOSS = 32  # a distance that may be off by more roundings is refined
_EXACT_DECISION_ROWS = 40  # the exact test takes seconds from here on
_NEARLY_SINGULAR = needs_digits("is positive definite, but too nearly singular for float64")


class Factored(NamedTuple):
    matrix: Array
    lower: Array
    inverse: Array  # of `lower`
    condition: Array  # about the condition number, once the diagonal is scaled to 1


class Spectrum(NamedTuple):
    """A whitened tangent vector, U diag(values) U*."""

    values: Array
    vectors: Array


def _congruence(factor: Array, matrices: Array) -> Array:
    return hermitian_part(factor @ matrices @ adjoint(factor))


def _assemble(vectors: Array, values: Array) -> Array:
    return hermitian_part((vectors * values[:, None, :]) @ adjoint(vectors))


def _pivot_excesses(excess: Array) -> Array:
    """The squared Cholesky pivots of I + excess, less one, by an elimination that never adds the identity."""
    rest = excess.copy()
    for i in range(rest.shape[-1] - 1):
        below = rest[:, i + 1 :, i : i + 1]
        rest[:, i + 1 :, i + 1 :] -= below * adjoint(below) / (rest[:, i : i + 1, i : i + 1] + 1)
    return parts(np.diagonal(rest, axis1=1, axis2=2))[0]


def _frobenius(arithmetic: Arithmetic, matrices: Array) -> Array:
    return arithmetic.norm(abs(matrices).reshape(len(matrices), -1))


class PositiveDefiniteGeometry(Geometry):
    half_square_concordance = Fraction(1, 4)  # hirai.matrix-constant; the best value seems to be half of this

    def __init__(self, n: int, is_complex: bool) -> None:
        self.n, self.is_complex, self.point_shape = n, is_complex, (n, n)
        self.dim = n * n if is_complex else n * (n + 1) // 2
        self.is_worth_refining = n <= _EXACT_DECISION_ROWS
        self._above = np.triu_indices(n, 1)

    def bind(self, arithmetic: Arithmetic) -> None:
        super().bind(arithmetic)
        self.curvature_bound = arithmetic.number(Fraction(1, 2))
        self._root_two = arithmetic.sqrt(arithmetic.number(2))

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
        require((abs(rows - adjoint(rows)) * _LOOSE <= scales).all(axis=(1, 2)), reason)
        return hermitian_part(rows)

    def _diagonal_scales(self, rows: Array) -> Array:
        roots = self.arithmetic.sqrt(abs(np.diagonal(rows, axis1=1, axis2=2)))
        return roots[:, :, None] * roots[:, None, :]

    def _factor(self, matrices: Array) -> tuple[Factored, Array]:
        """The factors, and for each row whether they prove it positive definite."""
        lower, exists = self.arithmetic.cholesky(matrices)
        inverse = self.arithmetic.invert_lower(lower)
        roots = self.arithmetic.sqrt(abs(np.diagonal(matrices, axis1=1, axis2=2)))
        condition = (abs(inverse * roots[:, None, :]) ** 2).sum(axis=(1, 2))
        certain = exists & (condition * self.arithmetic.eps * (self.n + 1) * self.n * 2 < 1)
        return Factored(matrices, lower, inverse, np.where(exists, condition, 1 / self.arithmetic.eps**2)), certain

    def prepare(self, exact: Array) -> Factored:
        rows = self.finite(exact)
        if stacks.suit(rows):
            rows = np.ascontiguousarray(rows.transpose(1, 2, 0)).transpose(2, 0, 1)
        x, certain = self._factor(self._require_symmetry(rows, self._diagonal_scales(rows)))
        for row in map(int, np.flatnonzero(~certain)):
            self._decide(exact[row], take(x, [row]), row)
        return x

    def _decide(self, exact: Array, x: Factored, row: int) -> None:
        """Settle a matrix that is indefinite, or so nearly singular that rounding could decide."""
        if self.in_float64:
            least, *_, most = np.tile(FLOAT64.eigh(x.matrix)[0][0], 2)
            spectrum = f": its eigenvalues run from {least:.3g} to {most:.3g}"
            if least < -8 * self.n * FLOAT64.eps * abs(most):
                raise InputError(f"is not positive definite{spectrum}", row=row)
            if self.n > _EXACT_DECISION_ROWS:
                raise RangeError(needs_digits(f"is singular to float64's precision{spectrum}"), row=row)
        if not is_positive_definite(exact):
            raise InputError("is not positive definite: it is singular or has a negative eigenvalue", row=row)
        if not x.condition[0] * self.arithmetic.eps < 1:
            raise RangeError(_NEARLY_SINGULAR, row=row)

    def coordinates(self, x: Factored) -> Array:
        return x.matrix

    def tangent(self, x: Factored, exact: Array) -> Array:
        rows = self.finite(exact)
        # The second term admits what rounding leaves of a sum of tangent vectors that cancels.
        scales = largest_entries(rows)[:, None, None] + self._diagonal_scales(x.matrix) / _LOOSE
        return self._require_symmetry(rows, scales)

    def _point(self, matrices: Array) -> Array:
        reason = needs_digits("is too large or too nearly singular for float64")
        require(self.arithmetic.is_finite(matrices), reason, RangeError)
        require(self._factor(matrices)[1], reason, RangeError)
        return matrices

    def _log_spectrum(self, x: Factored, y: Factored) -> Spectrum:
        """Near x, use the eigenvalues of the difference; farther off, singular values of the factors."""
        excess = _congruence(x.inverse, y.matrix - x.matrix)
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

    def _vouched_spectrum(self, x: Factored, y: Factored) -> Spectrum:
        spectrum = self._log_spectrum(x, y)
        if self.in_float64:
            error = self._noise(x, spectrum) + (x.condition + y.condition) * FLOAT64.eps
            spectrum.values[~(error < _WORST_FLOAT64_ERROR)] = np.nan
        return spectrum

    def _end(self, x: Factored, spectrum: Spectrum) -> Array:
        """The exponential. A short step is added to x, so that a zero step returns it."""
        axes = x.lower @ spectrum.vectors
        short = largest_entries(spectrum.values) * 2 < 1
        values = np.where(column(short), self.kernels.exp_excess(spectrum.values), self.kernels.exp(spectrum.values))
        return self._point(_assemble(axes, values) + np.where(short[:, None, None], x.matrix, 0))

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

    def on_one_row(self, operation: str, rows: Sequence[Array]) -> Array | None:
        return on_one_pair(operation, rows)

    def log(self, x: Factored, y: Factored) -> Array:
        values, vectors = self._vouched_spectrum(x, y)
        return _assemble(x.lower @ vectors, values)

    def exp(self, x: Factored, v: Array) -> Array:
        return self._end(x, Spectrum(*self.arithmetic.eigh(_congruence(x.inverse, v))))

    def geodesic(self, x: Factored, y: Factored, t: Array) -> Array:
        values, vectors = self._vouched_spectrum(x, y)
        vouched = column(self.arithmetic.is_finite(values))
        end = self._end(x, Spectrum(np.where(vouched, values, 0) * column(t), vectors))
        return np.where(column(vouched), end, np.nan)

    def transport(self, x: Factored, y: Factored, v: Array) -> Array:
        values, vectors = self._vouched_spectrum(x, y)
        factors = self.kernels.transport(values[:, :, None], values[:, None, :])
        return _congruence(x.lower @ vectors, _congruence(adjoint(vectors) @ x.inverse, v) * factors)

    def project(self, x: Factored, w: Array) -> Array:
        return hermitian_part(w)

    def gradient(self, x: Factored, partials: Array) -> Array:
        return hermitian_part(self.kernels.gradient(x.matrix, hermitian_part(partials)))

    def hessian(self, x: Factored, partials: Array, change: Array, v: Array) -> Array:
        return hermitian_part(self.kernels.hessian(x.matrix, hermitian_part(partials), hermitian_part(change), v))

    def flatten(self, matrices: Array) -> Array:
        """Hermitian matrices in an orthonormal basis for the trace product."""
        diagonal = parts(np.diagonal(matrices, axis1=1, axis2=2))[0]
        above = parts(matrices[:, *self._above] * self._root_two)
        return np.concatenate([diagonal, *above[: 1 + self.is_complex]], axis=1)

    def unflatten(self, c: Array) -> Array:
        above = c[:, self.n :] / self._root_two
        matrices = self.arithmetic.zeros((len(c), self.n, self.n))
        if self.is_complex:
            above, matrices = self.arithmetic.complex(*np.split(above, 2, axis=1)), self.finite(matrices)
        matrices[:, *self._above] = above
        matrices = matrices + adjoint(matrices)
        matrices[:, *np.diag_indices(self.n)] += c[:, : self.n]
        return matrices

    def to_frame(self, x: Factored, v: Array) -> Array:
        return self.flatten(_congruence(x.inverse, v))

    def from_frame(self, x: Factored, c: Array) -> Array:
        return _congruence(x.lower, self.unflatten(c))

    def frame_log(self, x: Factored, y: Factored) -> Array:
        return self.spokes(x, y).logs

    def frame_exp(self, x: Factored, c: Array) -> Array:
        return self._end(x, Spectrum(*self.arithmetic.eigh(self.unflatten(c))))

    def resolution(self, x: Factored) -> Array:
        return x.condition * self.arithmetic.eps

    def backward_error(self, y: Factored) -> Array:
        return self.resolution(y)  # the factor is that of a nearby matrix

    def spokes(self, x: Factored, y: Factored) -> Spokes:
        values, vectors = spectrum = self._log_spectrum(x, y)
        logs = self.flatten(_assemble(vectors, values))
        return Spokes(logs, self.arithmetic.norm(values), self._noise(x, spectrum), spectrum)

    def busemann(self, q: Factored, unit: Array, x: Factored) -> Horospheres:
        """Seen from q, in the eigenbasis of the direction, x is C C*. B is a sum over the diagonal of C."""
        arithmetic, kernels = self.arithmetic, self.arithmetic.kernels("busemann")
        rates, axes = arithmetic.eigh(self.unflatten(unit))
        view = adjoint(axes) @ q.inverse
        vectors, upper = arithmetic.qr(adjoint(view @ x.lower))
        diagonal = parts(np.diagonal(upper, axis1=1, axis2=2))[0]
        values = kernels.of_pivot(rates, abs(diagonal)).sum(axis=1)
        condition = _frobenius(arithmetic, upper) * _frobenius(arithmetic, arithmetic.invert_lower(adjoint(upper)))
        gradient_noise = (x.condition + q.condition * condition / self.n) * arithmetic.eps * 2
        noise = gradient_noise + abs(values) * arithmetic.eps
        excess = _congruence(view, x.matrix - q.matrix)
        sizes = _frobenius(arithmetic, excess)
        if (near := sizes * 2 < 1).any():
            values[near] = kernels.of_excess(take(rates, near), _pivot_excesses(excess[near])).sum(axis=1)
            noise[near] *= sizes[near]
        spectrum = Spectrum(kernels.matrix_gradient(rates), vectors)
        return Horospheres(values, self.flatten(_assemble(vectors, spectrum.values)), noise, gradient_noise, spectrum)

    def busemann_hessian(self, at: Horospheres, c: Array) -> Array:
        return self._hessian(Spectrum(*at.extra), self.arithmetic.kernels("busemann").matrix_hessian, 1)(c)

    def busemann_third(self, at: Horospheres, v: Array, u: Array, w: Array) -> Array:
        return self._thirds(Spectrum(*at.extra), self.arithmetic.kernels("busemann").matrix_third, v, u, w)[0]

    def half_square_hessian(self, spokes: Spokes, weights: Array) -> Operator:
        return self._hessian(Spectrum(*spokes.extra), self.kernels.half_square_hessian, weights[:, None, None])

    def half_square_forms(self, spokes: Spokes, u: Array, w: Array) -> Array:
        values, vectors = spokes.extra
        factors = self.kernels.half_square_hessian(values[:, :, None], values[:, None, :])
        products = self._in_eigenbases(vectors, u) * np.conjugate(self._in_eigenbases(vectors, w))
        return (factors * parts(products)[0]).sum(axis=(1, 2))

    def half_square_thirds(self, spokes: Spokes, v: Array, u: Array, w: Array) -> Array:
        values, vectors = spokes.extra
        return self._thirds(Spectrum(-values, vectors), self.kernels.half_square_third, v, u, w)

    def _in_eigenbases(self, vectors: Array, c: Array) -> Array:
        return adjoint(vectors) @ self.unflatten(c[None]) @ vectors

    def _hessian(self, gradients: Spectrum, factor: Callable[..., Array], weights: Array) -> Operator:
        """A weighted sum of Hessians, each of which scales the entries in the eigenbasis of its gradient."""
        values, vectors = gradients
        factors, back = factor(values[:, :, None], values[:, None, :]) * weights, adjoint(vectors)

        def apply(c: Array) -> Array:
            scaled = (back @ self.unflatten(c[None]) @ vectors) * factors
            return self.flatten((vectors @ scaled @ back).sum(axis=0, keepdims=True))[0]

        return apply

    def _thirds(self, gradients: Spectrum, factor: Callable[..., Array], v: Array, u: Array, w: Array) -> Array:
        """The sum of the factor times V_im U_mj W_ji, and its conjugate."""
        values, vectors = gradients
        V, U, W = (self._in_eigenbases(vectors, c) for c in (v, u, w))
        total = values[:, 0] * 0
        for m in range(self.n):
            factors = factor(values[:, :, None], values[:, m, None, None], values[:, None, :])
            products = V[:, :, m, None] * U[:, None, m, :] * np.swapaxes(W, 1, 2)
            total = total + 2 * (factors * parts(products)[0]).sum(axis=(1, 2))
        return total


class SPD(Manifold):
    """Real symmetric positive definite n x n matrices, with the metric tr(X^-1 U X^-1 V).

    Mirrored entries may differ by one part in 100,000; the symmetric part is the point.

    >>> SPD(2).geodesic([[1, 0], [0, 1]], [[4, 0], [0, 9]], 0.5).round(12)
    array([[2., 0.],
           [0., 3.]])
    """

    def __init__(self, n: int, *, digits: int | None = None) -> None:
        n = require_count(n, "n", 1, MOST_ROWS)
        super().__init__(PositiveDefiniteGeometry(n, is_complex=False), digits, n)


class HPD(Manifold):
    """Complex Hermitian positive definite n x n matrices, with the metric tr(X^-1 U X^-1 V).

    >>> HPD(2).dist([[2, 1j], [-1j, 2]], [[1, 0], [0, 1]]).round(12)  # log 3
    np.float64(1.098612288668)
    """

    def __init__(self, n: int, *, digits: int | None = None) -> None:
        n = require_count(n, "n", 1, MOST_ROWS)
        super().__init__(PositiveDefiniteGeometry(n, is_complex=True), digits, n)
