"""Section 1: the geometry of matrices, the earlier Schur method, and the filters."""

from functools import partial
from typing import Any

import numpy as np
import sympy as sp

import horoball as hb

from ...calculus.matrices import matrices
from ...calculus.vectors import Expr, dot, riesz, spatial
from ...evidence.claim import Claim, Erratum, Fault
from ...evidence.exact import Counterexample, Identity
from ...evidence.experiment import Experiment, Outcome
from ...evidence.verdict import Citation, Verdict
from ..notation import FIRST_VARIATION, Pairs, as_words, ours
from ..sampling import sampled_on
from .experiments.runs import first_inner_loop
from .symbols import DOMAINS, EVERY_DOMAIN, EVERY_SIZE, SMOOTH, K, R, S, gamma, squared_distance

_t = sp.Symbol("t", positive=True)
_POINT, _VELOCITY = R * K * K * R, R * K * S * K * R  # R is the root of x, and K = exp(t S / 2) commutes with S
_SPECTRAL = "a function of a Hermitian matrix acts on its eigenvalues"
_TILTED = [[9, 2], [2, 1]]


def _geodesic() -> Pairs:
    (y,) = matrices("y")
    acceleration = R * K * S * S * K * R
    return as_words((acceleration, -gamma(_POINT, _VELOCITY, _VELOCITY)), (R * (R**-1 * y * R**-1) * R, y))


def _speed() -> Pairs:
    similar = K * R
    return as_words((_POINT**-1 * _VELOCITY * _POINT**-1 * _VELOCITY, similar**-1 * S * S * similar))


def _schur_finds_the_point(digits: int | None) -> Outcome:
    loop, distance = first_inner_loop(_TILTED, digits, sweep="schur", inner_start="identity")
    return Outcome(distance < 1e-6, f"{loop.status}, {distance:.6f} away", "the proximal point")


def _schur_stays_in_its_flat() -> Outcome:
    M, (loop, _) = hb.SPD(2), first_inner_loop(_TILTED, None, sweep="schur", inner_start="identity")
    gradient = -M.log(loop.point, [_TILTED, M.origin]).sum(axis=0)
    worst = max(abs(loop.point[0, 1]), *abs(np.diag(gradient)))
    return Outcome(worst < 1e-13, f"off the diagonal, and in the slopes along it, {worst:.0e} is left", "below 1e-13")


def _same_point() -> Pairs:
    """w is the old matrix of eigenvectors, and z the new one. Both are orthogonal."""
    w, z, values = matrices("w z values")
    return as_words((z * (z**-1 * w * values * w**-1 * z) * z**-1, w * values * w**-1))


def _along_a_geodesic(t: Expr) -> Expr:
    return sp.sqrt(squared_distance(sp.eye(2), sp.diag(sp.exp(t), 1)))


def _gradient_of_a_distance() -> Pairs:
    """Half the squared distance changes along v at the rate -<log, v>."""
    (log, v), d = spatial("l v"), sp.Symbol("d", positive=True)
    distance = sp.sqrt(2 * (d**2 / 2 - _t * dot(log, v)))
    return [(riesz(distance.diff(_t).subs(_t, 0), v), -log / d)]


def _smooth_elsewhere(M: hb.Manifold, q: Any, v: Any, p: Any) -> Pairs:
    points, h = M.exp(q, [v, v * 2]), 10**13
    before, after = M.dist(M.geodesic(q, p, [f"-1/{h}", f"1/{h}"])[:, None], points).sum(axis=1)
    return [((after - before) * h / 2, -(M.inner(q, M.log(q, points), M.log(q, p)) / M.dist(q, points)).sum())]


CLAIMS = [
    Claim(
        "greg.theorem-1",
        "De Rham's decomposition",
        [r"S = S_1 \times \cdots \times S_N \times S_0"],
        source="Theorem 1",
        domain="simply connected symmetric spaces",
        evidence=[Citation("A product of irreducible factors and a flat one.", "It is quoted from the literature.")],
        expected=Verdict.CITED,
    ),
    Claim(
        "greg.geodesic",
        "Geodesics of positive definite matrices",
        [
            r"\gamma(t) = x^{1/2} e^{t x^{-1/2} s x^{-1/2}} x^{1/2}, "
            r"\quad \gamma_{xy}(t) = x^{1/2} (x^{-1/2} y x^{-1/2})^t x^{1/2}"
        ],
        source="section 1.1",
        domain=EVERY_SIZE,
        evidence=[
            Identity(
                "The first solves the geodesic equation, and the second is a case of it that ends at y.",
                _geodesic,
                [_SPECTRAL],
            )
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.distance",
        "The distance is the norm of the logarithms of the eigenvalues",
        [r"d(x, y)^2 = \sum_i \log^2 \lambda_i(x^{-1/2} y x^{-1/2})"],
        source="section 1.1",
        domain=EVERY_SIZE,
        evidence=[
            Identity(
                "The squared speed is the trace of a matrix similar to the square of that logarithm.",
                _speed,
                [_SPECTRAL, "geodesics of a Hadamard manifold are shortest"],
            )
        ],
        rests_on=["greg.geodesic"],
        expected=Verdict.PROVED,
    ),
    ours(
        "greg.schur-method",
        "Permutations let the earlier Schur method reach the proximal point",
        [r"\text{S1 to S4, restarted with permuted columns of } w, \text{ compute } x_{k + 1}"],
        source="a hope that section 1.1 reports, after steps S1 to S4",
        domain="SPD(n)",
        note=(
            "The paper does not claim this. It quotes the method from earlier work, warns that it can stop early, and "
            "reports only a hope that permutations restart it. They cannot: with distinct eigenvalues, S3 only "
            "permutes the columns of w and changes their signs, so every iterate stays in one flat."
        ),
        evidence=[
            Experiment(
                "Half the squared distance to y, from the identity.",
                {"y": str(_TILTED), "beta": 1},
                partial(_schur_finds_the_point, None),
                partial(_schur_finds_the_point, 30),
            )
        ],
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.schur-method-corrected",
        "The Schur method computes the best point of one flat",
        [
            r"\lambda_j = \mathrm{argmin}_\lambda \Phi(x_k^{1/2} w_0 \lambda w_0^T x_k^{1/2}) "
            r"\text{ up to order, for } j \ge 1"
        ],
        source="what steps S1 to S4 of section 1.1 do compute",
        domain="the same problem",
        hypotheses=["the eigenvalues are distinct"],
        note="It describes the library's iteration, and is checked on one run.",
        evidence=[
            Experiment(
                "It ends on the flat of its start, at the minimum there.", {"y": str(_TILTED)}, _schur_stays_in_its_flat
            )
        ],
        expected=Verdict.TESTED,
    ),
    Claim(
        "greg.t1",
        "Step S3 leaves the point, and so its value, unchanged",
        [r"w_{j + 1} \lambda_{j + 1} w_{j + 1}^T = w_j \bar{\lambda}_{j + 1} w_j^T"],
        source="section 1.1, T1",
        domain=EVERY_SIZE,
        evidence=[Identity("Substitute S3.", _same_point)],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.median-smooth",
        "The median problem is smooth",
        [r"\sum_i d(x, x_i) \text{ is differentiable}"],
        source="section 1.2, the model for the median",
        domain="SPD(n)",
        hypotheses=["the xᵢ are the data"],
        evidence=[
            Counterexample(
                "The distance from diag(exp t, 1) to the identity is |t|, so its slopes on the two sides of 0 differ.",
                lambda: sp.Eq(_along_a_geodesic(_t) / _t, _along_a_geodesic(-_t) / -_t, evaluate=False),
                {_t: "1/1000000"},
            )
        ],
        erratum=Erratum(
            Fault.MINOR,
            "Section 1.2 calls the model for the median smooth, like that for the mean. Each distance in its sum has a "
            "kink at its own data point.",
            conclusion_survives=True,
            consequence="It is an aside, and the paper's method is meant for nonsmooth problems anyway.",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.median-smooth-corrected",
        "The median problem is smooth away from the data",
        [r"\nabla \sum_i d(x, x_i) = -\sum_i \frac{\log_x x_i}{d(x, x_i)} \text{ if } x \ne x_i"],
        source="replaces the remark on the median in section 1.2",
        domain=EVERY_DOMAIN,
        evidence=[
            Identity(
                "Each distance is the root of its square, which is smooth, and positive there.",
                _gradient_of_a_distance,
                [SMOOTH, FIRST_VARIATION, "the chain rule"],
            )
        ],
        cross_checks=[
            sampled_on("The gradient against differences.", _smooth_elsewhere, "qvp", "==", spaces=DOMAINS, samples=9)
        ],
        expected=Verdict.PROVED,
    ),
]
