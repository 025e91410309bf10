"""Eigenvalues, and the two values that fix the exponential and the hyperbolic sine."""

from ..language import equal, exists, naturals, reals, sequences, symbol
from ..reals import CURVE, exp, sinh, total
from .base import Kind, axiom
from .matrices import IDENTITY, hermitian, matrices, spectral, star, trace

(A,), (s,), (values,), h = matrices("A"), reals("s"), sequences("lambda"), symbol("h", CURVE)
k, m = naturals("k m")

values_at_zero = axiom(
    "values-at-zero",
    equal(exp(0), 1) & equal(sinh(0), 0),
    source="Rudin, Principles of Mathematical Analysis",
    kind=Kind.DEFINITION,
)

# The squared Frobenius norm of a Hermitian matrix adds up the squares of its eigenvalues, and h acts on each of them.
_shifted = spectral(h, A) - s * IDENTITY
eigenvalues = axiom(
    "eigenvalues",
    exists(
        [m, values],
        equal(trace(star(A) * A), total(k, m, values(k) ** 2))
        & equal(trace(star(_shifted) * _shifted), total(k, m, (h(values(k)) - s) ** 2)),
    ),
    [hermitian(A)],
    source="Horn and Johnson, Matrix Analysis, a textbook of linear algebra",
)
