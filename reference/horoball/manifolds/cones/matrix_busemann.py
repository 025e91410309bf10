"""Busemann functions on positive definite matrices."""

from __future__ import annotations

import numpy as np

from ..._arrays import Array
from ...arithmetic import Arithmetic
from ...arithmetic.base import adjoint
from ...arithmetic.exact import parts
from ..geometry import Horospheres, take
from .factors import Factored
from .hermitian import HermitianBasis, Spectrum, assemble, congruence


def _pivot_excesses(excess: Array) -> Array:
    """The squared Cholesky pivots of I + excess, less one, by an elimination that never adds the identity."""
    rest = excess.copy()
    for i in range(rest.shape[-1] - 1):
        below = rest[:, i + 1 :, i : i + 1]
        rest[:, i + 1 :, i + 1 :] -= below * adjoint(below) / (rest[:, i : i + 1, i : i + 1] + 1)
    return parts(np.diagonal(rest, axis1=1, axis2=2))[0]


def _frobenius(arithmetic: Arithmetic, matrices: Array) -> Array:
    return arithmetic.norm(abs(matrices).reshape(len(matrices), -1))


def matrix_busemann(basis: HermitianBasis, q: Factored, unit: Array, x: Factored) -> Horospheres:
    """Seen from q, in the eigenbasis of the direction, x is C C*. B is a sum over the diagonal of C."""
    arithmetic, kernels = basis.arithmetic, basis.arithmetic.kernels("busemann")
    rates, axes = arithmetic.eigh(basis.unflatten(unit))
    view = adjoint(axes) @ q.inverse
    vectors, upper = arithmetic.qr(adjoint(view @ x.lower))
    diagonal = parts(np.diagonal(upper, axis1=1, axis2=2))[0]
    values = kernels.of_pivot(rates, abs(diagonal)).sum(axis=1)
    condition = _frobenius(arithmetic, upper) * _frobenius(arithmetic, arithmetic.invert_lower(adjoint(upper)))
    gradient_noise = (x.condition + q.condition * condition / basis.n) * arithmetic.eps * 2
    noise = gradient_noise + abs(values) * arithmetic.eps
    excess = congruence(view, x.matrix - q.matrix)
    sizes = _frobenius(arithmetic, excess)
    if (near := sizes * 2 < 1).any():
        values[near] = kernels.of_excess(take(rates, near), _pivot_excesses(excess[near])).sum(axis=1)
        noise[near] *= sizes[near]
    spectrum = Spectrum(kernels.matrix_gradient(rates), vectors)
    return Horospheres(values, basis.flatten(assemble(vectors, spectrum.values)), noise, gradient_noise, spectrum)
