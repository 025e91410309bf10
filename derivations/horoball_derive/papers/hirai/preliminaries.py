"""Section 2: bilinear forms, and the Hessian under an affine connection."""

from functools import cache
from itertools import product
from typing import Any

import numpy as np
import sympy as sp

from ...calculus.connections import Jet, arbitrary_connection
from ...calculus.matrices import matrices
from ...calculus.vectors import Expr, dot
from ...evidence.claim import Claim
from ...evidence.exact import Certificate, Identity
from ...evidence.verdict import Verdict
from ...formulas.hyperbolic import kappa
from ..notation import Pairs, as_words
from .samples import Sample, sampled
from .symbols import ANY_MANIFOLD, D, T, U, V, across, ray, u_r, v_r, v_t

_DIM = 5
_ENOUGH = "each monomial has at most five coordinate indices, so dimension 5 shows every pattern of them"
_PATTERNS = [(0, 1, 0), (0, 1, 1), (0, 1, 2)]
_f, _connection = Jet("f"), arbitrary_connection(_DIM)


def _symmetry() -> Pairs:
    """(2.8) for fields with arbitrary components, whose derivatives must drop out."""
    X, Y = ([Jet(f"{name}{i}") for i in range(_DIM)] for name in "XY")
    indices = range(_DIM)

    def apply(field: list[Expr], function: Expr) -> Expr:
        return sum(field[i] * _connection.partial(function, i) for i in indices)

    def hessian(X: list[Expr], Y: list[Expr]) -> Expr:
        turning = (sum(_connection.gamma(k, i, j) * X[i] * Y[j] for i in indices for j in indices) for k in indices)
        return apply(X, apply(Y, _f)) - apply(
            [apply(X, part) + turn for part, turn in zip(Y, turning, strict=True)], _f
        )

    return [(sp.expand(hessian(X, Y) - hessian(Y, X)), 0)]


@cache
def _along_geodesics() -> Pairs:
    """Differentiate with x' = u and u' = -Gamma(u, u). Three components of u show each pattern of its indices."""
    u = sp.symbols(f"u:{_DIM}")
    indices = range(_DIM)

    def rate(expr: Expr, moving: range) -> Expr:
        turning = (sum(_connection.gamma(k, i, j) * u[i] * u[j] for i in moving for j in moving) for k in indices)
        return sum(u[i] * _connection.partial(expr, i) for i in moving) - sum(
            expr.diff(u[k]) * turn for k, turn in enumerate(turning)
        )

    second, three = sp.expand(rate(rate(_f, indices), indices)), range(3)
    hessian = sum(_connection.hessian(_f, i, j) * u[i] * u[j] for i in indices for j in indices)
    third = sum(_connection.third(_f, i, j, k) * u[i] * u[j] * u[k] for i, j, k in product(three, repeat=3))
    third_rate = rate(second, three).xreplace(dict.fromkeys(u[3:], 0))
    return [(sp.expand(second - hessian), 0), (sp.expand(third_rate - third), 0)]


def _commutator() -> Pairs:
    def defect(i: int, j: int, k: int) -> Expr:
        bend = sum(_connection.curvature(m, i, j, k) * _connection.partial(_f, m) for m in range(_DIM))
        return sp.expand(_connection.third(_f, i, j, k) - _connection.third(_f, j, i, k) + bend)

    return [(defect(*pattern), 0) for pattern in _PATTERNS]


def _commutator_in_hyperbolic_space() -> Pairs:
    """For Z = Y = U and X = V; T(U; V, U) comes from the quadratic form by polarisation."""
    curvature = (V * dot(U, U) - U * dot(V, U)) * -kappa
    return [(T(V, U), (T(U, V + U) - T(U, V - U)) / 4 - D(curvature))]


def _inverse_forms() -> Pairs:
    F, G, tau, tau_star = matrices("F G tau tau_star")
    excess = G - F
    return as_words(
        ((tau_star * G * tau) * (tau**-1 * G**-1 * tau_star**-1), sp.S.One),
        (F**-1 - G**-1, G**-1 * (excess + excess * F**-1 * excess) * G**-1),
    )


def _cauchy_schwarz() -> Pairs:
    """With the form as inner product, p is the product with a vector w, whose length is its dual norm."""
    u, w = ray * u_r, ray * v_r + across * v_t
    return [(dot(w, w) * dot(u, u) - dot(w, u) ** 2, (u_r * v_t) ** 2)]


def _inverse(sample: Sample, form: Any) -> Any:
    whitener = sample.here.arithmetic.whitener(form)
    return whitener.T @ whitener


def _inverse_of_pullback(s: Sample) -> Pairs:
    tau, G = s.end[1] @ s.here.whitener, s.here.hessian_matrix  # any invertible map will do
    back = _inverse(s, s.here.whitener.T @ s.here.whitener) @ s.here.whitener.T @ s.end[1].T
    return list(zip(_inverse(s, tau.T @ G @ tau).flat, (back @ _inverse(s, G) @ back.T).flat, strict=True))


def _order_and_cauchy_schwarz(s: Sample) -> Pairs:
    F = s.here.hessian_matrix
    G = F + np.outer(s.step, s.step) + s.pulled_back(s.step) * s.reach
    return [
        (s.relative_eigenvalues(F, G).max(), 1),
        (s.relative_eigenvalues(_inverse(s, G), _inverse(s, F)).max(), 1),
        (s.here.gradient @ s.step, s.dual_norm(s.here, s.here.gradient) * s.r),
    ]


CLAIMS = [
    Claim(
        "hirai.eq-2.1-2.4",
        "Inverse forms, their order, and Cauchy–Schwarz",
        [
            r"(\tau^* G)^{-1} = \tau^{-1} G^{-1}, \quad F \preceq G \Rightarrow G^{-1} \preceq F^{-1}, "
            r"\quad p(u) \le \|p\|^* \|u\|"
        ],
        source="equations (2.1) to (2.4)",
        domain="positive definite forms in every dimension",
        evidence=[
            Identity(
                "The inverse of the pulled-back form, and F⁻¹ − G⁻¹ as a sum of forms congruent to G − F and to F⁻¹.",
                _inverse_forms,
                ["a congruence keeps a form semidefinite"],
            ),
            Certificate("Lagrange's identity in the plane of the two vectors.", _cauchy_schwarz, ["Gram–Schmidt"]),
        ],
        cross_checks=[
            sampled("The inverse of a pulled-back form.", _inverse_of_pullback, "==", samples=20),
            sampled(
                "Relative eigenvalues of ordered forms and of their inverses.", _order_and_cauchy_schwarz, samples=20
            ),
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.lemma-2.1",
        "The Hessian is symmetric",
        [r"H(X, Y) = X(Df(Y)) - Df(\nabla_X Y) = H(Y, X)"],
        source="Lemma 2.1",
        domain=ANY_MANIFOLD,
        evidence=[
            Identity("In coordinates, for arbitrary fields and Christoffel symbols.", _symmetry, rules=[_ENOUGH])
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.lemma-2.2-2.4",
        "The diagonals of H and T are derivatives along geodesics",
        [r"H(u, u) = \frac{d^2}{dt^2} f(\exp_x tu), \quad T(u; u, u) = \frac{d^3}{dt^3} f(\exp_x tu)"],
        source="Lemmas 2.2 and 2.4",
        domain=ANY_MANIFOLD,
        hypotheses=["the derivatives are taken at t = 0"],
        evidence=[Identity("In coordinates, with the geodesic equation.", _along_geodesics, rules=[_ENOUGH])],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.lemma-2.3",
        "Curvature makes T asymmetric",
        [r"T(X; Y, Z) = T(Y; X, Z) - Df(R(X, Y) Z)"],
        source="Lemma 2.3",
        domain=ANY_MANIFOLD,
        evidence=[
            Identity(
                "In coordinates, for arbitrary Christoffel symbols.",
                _commutator,
                rules=[_ENOUGH, "both sides are tensors"],
            )
        ],
        cross_checks=[
            Identity("The derived T of hyperbolic space obeys it, with (4.6).", _commutator_in_hyperbolic_space)
        ],
        expected=Verdict.PROVED,
    ),
]
