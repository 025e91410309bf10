"""The meaning of matrices. They have the size and the field of the sample's space, which is SPD(n) or HPD(n)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np

from horoball._internal.numbers import adjoint, hermitian_part
from horoball._internal.spaces import PositiveDefiniteGeometry, Site

from ...logic.axioms import matrices as words
from ...logic.terms import MATRIX, Term
from .sample import DRAWS, MEANINGS, Sample, Undefined


@dataclass(frozen=True)
class Congruence:
    """By an invertible matrix, so it is an isometry."""

    factor: Any

    def __call__(self, x: Site) -> Site:
        return Site.at(x.geometry, hermitian_part(self.factor @ x.point @ adjoint(self.factor))[None])


def identity(sample: Sample) -> Any:
    return sample.geometry.origin()[0]


def exactly(rows: Any, sample: Sample) -> Any:
    """A matrix of rationals."""
    return identity(sample) @ np.array([[*map(sample.number, row)] for row in rows])


def any_matrix(sample: Sample) -> Any:
    real = sample.array(*sample.geometry.point_shape)
    return sample.arithmetic.complex(real, sample.array(*real.shape)) if sample.geometry.is_complex else real


def any_hermitian(sample: Sample) -> Any:
    """About half of them are positive definite."""
    return hermitian_part(any_matrix(sample)) + identity(sample) * sample.choice([0, 2])


def any_invertible(sample: Sample) -> Any:
    return any_matrix(sample) / (2 * sample.geometry.n) + identity(sample) * sample.real(1, 2)


def any_definite(sample: Sample) -> Any:
    factor = any_matrix(sample)
    return factor @ adjoint(factor) + identity(sample) / 4


def any_semidefinite(sample: Sample) -> Any:
    """Of any rank but zero."""
    factor = any_matrix(sample)[:, : 1 + sample.choice(range(sample.geometry.n))]
    return factor @ adjoint(factor)


def any_diagonal(sample: Sample, low: Any = Fraction(1, 3)) -> Any:
    return identity(sample) * np.array([sample.real(low, 3) for _ in range(sample.geometry.n)])


def any_unitary(sample: Sample) -> Any:
    return spectrum(sample, any_hermitian(sample))[1]


def spectrum(sample: Sample, A: Any) -> tuple[Any, Any]:
    if not _same(sample, adjoint(A), A):
        raise Undefined("a matrix is not Hermitian")
    values, vectors = sample.arithmetic.eigh(hermitian_part(A)[None])
    return values[0], vectors[0]


def _matrix(sample: Sample, variable: Term) -> Any:
    """Of the kind that the hypotheses ask for."""
    kinds: list[tuple[list[Term], Callable[[Sample], Any]]] = [
        ([words.diagonal(variable), words.definite(variable)], any_diagonal),
        ([words.diagonal(variable)], partial(any_diagonal, low=-2)),
        ([words.definite(variable)], any_definite),
        ([words.semidefinite(variable)], any_semidefinite),
        ([words.hermitian(variable)], any_hermitian),
        ([*words.unitary(variable).args], any_unitary),
        ([words.invertible(variable)], any_invertible),
    ]
    return next((draw for asked, draw in kinds if {*asked} <= {*sample.hypotheses}), any_matrix)(sample)


def _same(sample: Sample, A: Any, B: Any) -> bool:
    return bool(sample.gap(A, B, MATRIX) <= sample.tie)


def _least(sample: Sample, A: Any) -> Any:
    """The least eigenvalue, or -1 for a matrix that is not Hermitian."""
    return min(spectrum(sample, A)[0]) if _same(sample, adjoint(A), A) else -1


def _spectral(sample: Sample, h: Callable[[Any], Any], A: Any) -> Any:
    values, vectors = spectrum(sample, A)
    return (vectors * np.array([*map(h, values)])) @ adjoint(vectors)


def _root(sample: Sample, A: Any) -> Any:
    if _least(sample, A) < -sample.tie:
        raise Undefined("a matrix has no root")
    return _spectral(sample, lambda value: sample.mp.sqrt(value if value > sample.tie**2 else 0), A)


def _of_definite(sample: Sample, h: Callable[[Any], Any], A: Any) -> Any:
    if _least(sample, A) <= sample.tie:
        raise Undefined("a matrix is singular or indefinite")
    return _spectral(sample, h, A)


def _jacobian(sample: Sample, A: Any) -> Any:
    basis = sample.geometry.basis
    images = A @ basis.unflatten(sample.arithmetic.convert(np.eye(sample.space.dim))) @ adjoint(A)
    return sample.mp.det(sample.mp.matrix(basis.flatten(images).tolist()))


def _is_distinct(sample: Sample, A: Any) -> bool:
    return all(abs(first - second) > sample.clear for first, second in combinations(spectrum(sample, A)[0], 2))


def _is_a_turn_of(sample: Sample, A: Any, B: Any) -> bool:
    return _same(sample, *(np.sort(spectrum(sample, own)[0]) for own in (A, B)))


MEANINGS |= {
    "adjoint": lambda sample, A: adjoint(A),
    "trace": lambda sample, A: np.trace(A).real,
    "identity": identity,
    "zero": lambda sample: identity(sample) * 0,
    words.semidefinite: lambda sample, A: _least(sample, A) >= -sample.tie,
    words.definite: lambda sample, A: _least(sample, A) > sample.tie,
    words.invertible: lambda sample, A: _least(sample, adjoint(A) @ A) > sample.tie,
    words.diagonal: lambda sample, A: _same(sample, A, A * identity(sample)),
    words.distinct: _is_distinct,
    words.inverse: lambda sample, A: _of_definite(sample, lambda value: 1 / value, adjoint(A) @ A) @ adjoint(A),
    words.root: _root,
    words.spectral: _spectral,
    words.matrix_log: lambda sample, A: _of_definite(sample, sample.mp.log, A),
    words.determinant: lambda sample, A: np.prod(spectrum(sample, A)[0]),
    words.jacobian: _jacobian,
    words.size.data: lambda sample: sample.number(sample.geometry.n),
    words.hermitian_dimension.data: lambda sample: sample.number(sample.space.dim),
    words.real_entry: lambda sample, A, i, j: A[int(i), int(j)].real,
    words.imaginary_entry: lambda sample, A, i, j: A[int(i), int(j)].imag,
    words.entrywise: lambda sample, A, B: A * B,
    words.conjugate: lambda sample, A: adjoint(A).T,
    words.is_a_turn_of: _is_a_turn_of,
    words.isometry: lambda sample, T: True if isinstance(T, Congruence) else None,
    words.matrix_cone.data: lambda sample: isinstance(sample.geometry, PositiveDefiniteGeometry),
    words.matrix_of: lambda sample, x: x.point,
    words.point_of: lambda sample, A: Site.at(sample.geometry, A[None]),
    words.tangent_of: lambda sample, x, A: x.frame_coordinates(A[None], "v"),
}
DRAWS[MATRIX] = _matrix
