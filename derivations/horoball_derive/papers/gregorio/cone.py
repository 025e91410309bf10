"""Section 2.1: the cone of positive definite matrices.

The spectral theorem writes x as c b c*, with a diagonal b and with c* the inverse of c.
"""

from typing import Any

import numpy as np
import sympy as sp

import horoball as hb
from horoball.arithmetic.base import adjoint

from ...calculus.matrices import matrices
from ...calculus.vectors import Expr
from ...evidence.claim import Claim, Erratum, Fault
from ...evidence.exact import Certificate, Counterexample, Identity
from ...evidence.verdict import Verdict
from ..notation import Pairs, as_words, gap, ours
from ..sampling import sampled_on
from .symbols import EVERY_SIZE, MATRICES

_c, _root, _y, _unit = matrices("c root y E")  # b is the square of the root, and E has a single 1 on its diagonal
_SPECTRAL = "the spectral theorem"
_least, _s = sp.symbols("least s", positive=True)


def _entries(names: str) -> list[Expr]:
    return [re + sp.I * im for re, im in (sp.symbols(f"{name}_:2", real=True) for name in names.split())]


def _has_a_factor() -> Pairs:
    """The factor is root c*. The form of x at the columns of c gives b, so the root is real."""
    x = _c * _root**2 * _c**-1
    return as_words((_c**-1 * x * _c, _root**2), ((_c * _root) * (_root * _c**-1), x))


def _form_of_a_product() -> Pairs:
    """v* y* y v is a sum over the rows of y. Two columns show every pattern of the indices in one row's term."""
    row, v = sp.Matrix([_entries("y z")]), sp.Matrix(_entries("v w"))
    real, imaginary = sp.expand((row * v)[0]).as_real_imag()
    return [((v.H * (row.H * row) * v)[0], real**2 + imaginary**2)]


def _entrywise_parts() -> Pairs:
    """Entry (i, j), for matrices of rank one. Then for x = least e + rest, on the diagonal and off it."""
    u, w = sp.Matrix(_entries("u_i u_j")), sp.Matrix(_entries("w_i w_j"))
    both, rest, y = u.multiply_elementwise(w), u * u.H, w * w.H
    whole = (_least * sp.eye(2) + rest).multiply_elementwise(y)
    return list(zip(whole, _least * sp.diag(*y.diagonal()) + both * both.H, strict=True))


def _similar_products() -> Pairs:
    (b,) = matrices("b")
    x = _c * b * _c**-1
    return as_words(
        (_c**-1 * (x * _y) * _c, b * (_c**-1 * _y * _c)), (_c**-1 * (x * (_c * _unit * _c**-1)) * _c, b * _unit)
    )


def _trace_is_positive() -> Pairs:
    """One more diagonal entry of c* y c, after earlier ones that add up to `earlier`."""
    entry, earlier, spare = sp.symbols("entry earlier spare", nonnegative=True)
    trace = (_least * earlier + spare) + (_least + gap) * entry
    return [(trace - _least * (earlier + entry), spare + gap * entry)]


def _eigenvalues(M: hb.Manifold, matrix: Any) -> Any:
    return M._geometry.arithmetic.eigh(matrix[None])[0][0]


def _factors(M: hb.Manifold, q: Any, v: Any) -> Pairs:
    """A positive definite matrix plus a skew one is invertible."""
    y, lower = q + np.tril(v, -1) - np.triu(v, 1), M._geometry.prepare(q[None]).lower[0]
    return [(abs(lower @ adjoint(lower) - q), 0 * abs(q)), (int(_eigenvalues(M, adjoint(y) @ y)[0] > 0), 1)]


def _gram(M: hb.Manifold, q: Any, p: Any) -> Pairs:
    """The first r rows of an invertible matrix hold n vectors that span r dimensions."""
    pairs: Pairs = []
    for rank in (1, 2, 3):
        gram = adjoint((q @ p)[:rank]) @ (q @ p)[:rank]
        values, vectors = (part[0] for part in M._geometry.arithmetic.eigh(gram[None]))
        kept = vectors[:, -rank:] * M._geometry.arithmetic.sqrt(abs(values[-rank:]))
        pairs += [(int((values > values[-1] / 10**20).sum()), rank), (abs(kept @ adjoint(kept) - gram), abs(gram) * 0)]
    return pairs


def _entrywise(M: hb.Manifold, q: Any, p: Any) -> Pairs:
    """Schur's bound is positive."""
    return [(_eigenvalues(M, q)[0] * min(abs(np.diag(p))), _eigenvalues(M, q * p)[0])]


def _self_dual(M: hb.Manifold, q: Any, v: Any, p: Any) -> Pairs:
    values, vectors = (part[0] for part in M._geometry.arithmetic.eigh(v[None]))
    outside = np.outer(vectors[:, 0], np.conjugate(vectors[:, 0]))
    return [(_eigenvalues(M, q)[0] * np.trace(p).real, np.trace(q @ p).real), (np.trace(v @ outside).real, values[0])]


def _sum_of_entries() -> Expr:
    x = sp.Matrix([[2, sp.I * _s], [-sp.I * _s, 2]])
    return sp.Eq(sp.expand((x * x).trace()), sp.expand(sum(x.multiply_elementwise(x))), evaluate=False)


def _with_a_conjugate() -> Pairs:
    """A pair of mirrored entries, and one on the diagonal."""
    x, y = (
        sp.Matrix([[d, re + sp.I * im], [re - sp.I * im, 0]])
        for d, re, im in (sp.symbols(f"{name}_:3", real=True) for name in "xy")
    )
    return [((x * y).trace(), sum(x.multiply_elementwise(y.conjugate())))]


CLAIMS = [
    Claim(
        "greg.lemma-1",
        "Positive definite matrices are the products y*y",
        [r"x \succ 0 \;\Leftrightarrow\; x = y^* y \text{ for an invertible } y"],
        source="Lemma 1",
        domain=EVERY_SIZE,
        hypotheses=["x is symmetric or Hermitian"],
        note="For real matrices, symmetry must be assumed: [[1, 1], [−1, 1]] has a positive quadratic form too.",
        evidence=[
            Identity(
                "The root of b times c* is a factor, and it is invertible as b is positive.", _has_a_factor, [_SPECTRAL]
            ),
            Certificate("The form of y*y at v is |yv|², which is zero only in the kernel of y.", _form_of_a_product),
        ],
        cross_checks=[
            sampled_on(
                "A factor exists, and such a product is positive definite.",
                _factors,
                "qv",
                "==",
                spaces=MATRICES,
                samples=6,
            )
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.lemma-2",
        "Semidefinite matrices are Gram matrices",
        [
            r"x \succeq 0,\; \mathrm{rank}\, x = R "
            r"\;\Leftrightarrow\; x_{ij} = \langle u_i, u_j \rangle,\; \dim \mathrm{span}\{u_i\} = R"
        ],
        source="Lemma 2",
        domain=EVERY_SIZE,
        evidence=[
            Identity(
                "The vectors are the columns of the root of b times c*, which has the rank of b.",
                _has_a_factor,
                [_SPECTRAL],
            ),
            Certificate(
                "With the vectors as the columns of y, the form is |yv|². So x and y have the same kernel.",
                _form_of_a_product,
                ["rank and nullity add up to the size"],
            ),
        ],
        cross_checks=[sampled_on("For each rank, in both directions.", _gram, "qp", "==", spaces=MATRICES, samples=6)],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.lemma-3",
        "The entrywise product keeps positive definiteness",
        [r"x \succ 0,\; y \succ 0 \;\Rightarrow\; x \odot y \succ 0"],
        source="Lemma 3",
        domain=EVERY_SIZE,
        evidence=[
            Identity(
                "x ⊙ y is the least eigenvalue of x times the diagonal of y, plus a sum of matrices zz*.",
                _entrywise_parts,
                [
                    f"by {_SPECTRAL}, y and the rest of x are sums of matrices uu*",
                    "the entrywise product is bilinear",
                    "a positive definite matrix has a positive diagonal",
                ],
            )
        ],
        cross_checks=[
            sampled_on("Its least eigenvalue is above a positive bound.", _entrywise, "qp", spaces=MATRICES, samples=8)
        ],
        rests_on=["greg.lemma-2"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.theorem-2",
        "The cone is self-dual",
        [r"x \succ 0 \;\Leftrightarrow\; \mathrm{tr}(x y) > 0 \text{ for all nonzero } y \succeq 0"],
        source="Theorem 2",
        domain=EVERY_SIZE,
        hypotheses=["x is symmetric or Hermitian"],
        evidence=[
            Identity(
                "The trace pairs the eigenvalues of x with the diagonal of c* y c, and some y picks out each one.",
                _similar_products,
                [_SPECTRAL, "similar matrices have the same trace"],
            ),
            Certificate(
                "So it is at least the least eigenvalue times tr y, by induction.",
                _trace_is_positive,
                ["a nonzero semidefinite matrix has a nonnegative diagonal and a positive trace"],
            ),
        ],
        cross_checks=[
            sampled_on(
                "The trace is positive inside, and some y makes it the least eigenvalue.",
                _self_dual,
                "qvp",
                spaces=MATRICES,
                samples=8,
            )
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.theorem-2-trace",
        "The trace of a product is the sum of the entrywise product",
        [r"\mathrm{tr}(x y) = \sum_{i, j} x_{ij} y_{ij}"],
        source="the proof of Theorem 2, in both of its parts",
        domain="Hermitian matrices",
        evidence=[Counterexample("x = y = [[2, is], [−is, 2]].", _sum_of_entries, {_s: "1"})],
        erratum=Erratum(
            Fault.MISPRINT,
            "The proof of Theorem 2 writes the trace of xy as the sum of the entries of the entrywise product of x and "
            "y. For complex Hermitian matrices, the entries of y must be conjugated.",
            conclusion_survives=True,
            consequence=(
                "The conjugate of a positive definite matrix is positive definite too, so the proof goes through."
            ),
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.theorem-2-trace-corrected",
        "That identity, with a conjugate",
        [r"\mathrm{tr}(x y) = \sum_{i, j} x_{ij} \bar{y}_{ij}"],
        source="replaces the identity in the proof of Theorem 2",
        domain="Hermitian matrices of every size",
        evidence=[Identity("Both sides are sums over mirrored pairs and the diagonal.", _with_a_conjugate)],
        expected=Verdict.PROVED,
    ),
]
