"""Section 6.2, and what the inner problem needs at a kink: combinations of gradients."""

import warnings
from functools import partial
from typing import Any

import numpy as np
import sympy as sp

import horoball as hb
from horoball.objectives import Busemann, Distance, Farthest, LogSumExp

from ...calculus.vectors import Expr, dot, spatial
from ...evidence.claim import Claim, Erratum, Fault
from ...evidence.exact import Counterexample, FalseTwin, Identity
from ...evidence.experiment import Experiment, Outcome
from ...evidence.verdict import Verdict
from ..model import HYPERBOLIC, e1, e2, k, out, unit
from ..notation import Pairs, ours
from .experiments.edge import error_ratio
from .experiments.runs import KINDS, problem, run
from .samples import HYPERBOLIC_SPACES, sampled, supported
from .symbols import HADAMARD, B, at_most, height

_R, _tau, _share, _rho = sp.symbols("R tau lambda rho", positive=True)
_p, _rate, _sigma = sp.symbols("p t sigma", positive=True)
_AM_GM = "the weighted inequality of the arithmetic and geometric means: h^ρ ≤ ρh + 1 − ρ"


def _after_one_inner_step() -> Expr:
    """On a line, with mu = 1. The gradient is 1 at p, and -1 at z = p - t < 0, where log_z p = t < 1."""
    v = -1
    return sp.Le(_rate - v, _sigma * abs(v), evaluate=False)


def printed_on_a_kink(digits: int | None, rate: Any = 0.5) -> hb.ProximalSolution:
    M = hb.Hyperboloid(2, digits=digits)
    *ends, start = M.exp(M.origin, [[1, 0, 0], [-1, 0, 0], ["1/10", 0, 0]])
    with warnings.catch_warnings(action="ignore", category=hb.ConvergenceWarning):
        return hb.hybrid_proximal_point(Farthest(M, ends), start, mu=1, inner="printed", inner_rate=rate)


def _finds_a_triple(digits: int | None) -> Outcome:
    found = printed_on_a_kink(digits)
    return Outcome(bool(found.triples), f"{found.status}, with {len(found.triples)} valid triples", "a valid triple")


def _only_valid_triples() -> Outcome:
    cases = [(kind, "second-order") for kind in KINDS] + [(kind, "printed") for kind in KINDS[:3]]
    space, capped = problem("H³", "mean").space, printed_on_a_kink(None)
    ratios = [error_ratio(space, triple) for kind, inner in cases for triple in run("H³", kind, inner=inner).triples]
    holds = max(ratios) <= 0.5 and capped.status is hb.Status.INNER_CAPPED and not capped.triples
    return Outcome(
        holds,
        f"{len(ratios)} triples with ratios up to {max(ratios):.3f}; {capped.status}",
        "at most 0.5; inner_capped",
    )


def _mean_of_heights() -> Pairs:
    """exp(k B) is affine in the direction. The mean of the directions is rho times a unit vector."""
    first, second, mean, towards = spatial("u_1 u_2 m e")
    point = out(towards, _R)
    mixed = _share * height(first, point) + (1 - _share) * height(second, point)
    return [
        (mixed, height(first * _share + second * (1 - _share), point)),
        (height(mean * _rho, point), _rho * height(mean, point) + (1 - _rho) * (1 + 2 * sp.sinh(k * _R / 2) ** 2)),
    ]


def _on_a_kink(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any, t: Any) -> Pairs:
    mirror, share = M.log(q, a), (t + 3) / 6
    other = v - mirror * (2 * M.inner(q, v, mirror) / M.inner(q, mirror, mirror)) if M.dist(q, a) > 1e-9 else -v
    return [supported(Farthest(M, M.exp(q, [v, other]), power=2), q, p, (v * share + other * (1 - share)) * -2)]


def _unequal_norms() -> Expr:
    downhill, point = e1 * sp.Rational(3, 2) + e2 / 4, out(e1, _R)
    return at_most(sp.sqrt(dot(downhill, downhill)) * B(unit(downhill), point), B(e2, point))


def matrix_kink(digits: int) -> tuple[Any, Any]:
    """On SPD(2), the gap in Definition 10 and B itself, at the minimiser of a maximum of two distances."""
    M, first, second = hb.SPD(2, digits=digits), np.diag([50, -50]), np.array([[40, 30], [30, 40]])
    points = M.exp(M.origin, [first, second])
    s, centre = (3 * first + second) * (-1 / (4 * M.norm(M.origin, first))), M.geodesic(points[0], points[1], "1/2")
    lower, value = supported(Farthest(M, points), M.origin, centre, s)
    return value - lower, M.busemann(M.origin, -s, centre)


def _equal_norms_on_matrices(digits: int) -> Outcome:
    gap, _ = matrix_kink(digits)
    return Outcome(gap >= 0, f"{gap:.12g}", 0)


def _rise_of_softmax() -> Pairs:
    """It is the logarithm of a mean, with the weights of the gradient. More terms work in the same way."""
    values, rises = sp.symbols("f_1 f_2", real=True), sp.symbols("r_1 r_2", real=True)
    softmax = _tau * sp.log(sum(sp.exp(f / _tau) for f in values))
    risen = softmax.subs({f: f + rise for f, rise in zip(values, rises, strict=True)})
    mean = sum(softmax.diff(f) * sp.exp(rise / _tau) for f, rise in zip(values, rises, strict=True))
    return [(sp.exp(risen / _tau) / sp.exp(softmax / _tau), mean), (sum(softmax.diff(f) for f in values), 1)]


def _soft_maxima(M: Any, q: Any, v: Any, p: Any, a: Any) -> Pairs:
    parts = [Distance(M, a), Distance(M, M.exp(q, v)), Busemann(M, q, -v) + 1]
    f = LogSumExp(parts, 0.999 / np.sqrt(float(M.kappa)))
    return [supported(f, q, p), (1, int(f.b_subdifferentiable))]


def _too_soft() -> Expr:
    point = out(e1, _R)
    rise = _tau * sp.log((sp.exp(B(e1, point) / _tau) + sp.exp(B(e2, point) / _tau)) / 2)
    return at_most(B(unit(e1 + e2), point) / sp.sqrt(2), rise)


CLAIMS = [
    Claim(
        "bhpp.algorithm-3-cap",
        "The inner routine returns a valid triple, even at its cap",
        [r"|\varepsilon| \le \sigma \max(|v|, \mu d) \text{ for the triple that Algorithm 3 returns}"],
        source="section 6.2, the paragraph after Algorithm 3",
        domain=HADAMARD,
        note=(
            "If each subgradient is the gradient of one of the two distances, no rule for the step and no larger cap "
            "can help. A valid triple lowers f by (1 − σ)|v|²/μ, which is 1/2 here, while p is only 1/10 above the "
            "minimum. A combination of the two gradients is needed."
        ),
        evidence=[
            Counterexample(
                "f is the larger distance to two points at ±1 on a geodesic, and the cap is one step of rate t from p.",
                _after_one_inner_step,
                {_p: "1/10", _rate: "1/2", _sigma: "1/2"},
                [_p < _rate, _rate < 1],
            ),
            Experiment(
                "The same problem, with a cap of 200.",
                {"mu": 1, "sigma": 0.5, "rate": 0.5},
                partial(_finds_a_triple, None),
                partial(_finds_a_triple, 30),
            ),
        ],
        erratum=Erratum(
            Fault.MINOR,
            "The text after Algorithm 3 says that the routine stops at its error test or at its cap on iterations, and "
            "that this guarantees the error rule. Only the first way of stopping does. The formula of the rule is our "
            "reconstruction, but the witness's error exceeds both |v| and μd, so it fails for every σ below 1.",
            conclusion_survives=True,
            consequence=(
                "The theorems assume valid triples and are not affected. An implementation must treat the cap as a "
                "failure."
            ),
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "bhpp.algorithm-3-cap-corrected",
        "A triple is valid if the routine stops before its cap",
        [r"|\varepsilon| \le \sigma \max(|v|, \mu d), \text{ or else the run reports a failure}"],
        source="replaces the guarantee after Algorithm 3",
        domain="four problems on H³, and the kink above",
        note="This is a statement about the library's code, so only runs can check it.",
        evidence=[
            Experiment("The error ratio of each triple, recomputed.", {"mu": 1, "sigma": 0.5}, _only_valid_triples)
        ],
        expected=Verdict.TESTED,
    ),
    ours(
        "bhpp.hull-hyperbolic",
        "In hyperbolic space, B-subgradients of equal norm can be combined",
        [
            r"s_i \in \partial^B f(q),\; |s_1| = \cdots = |s_m| "
            r"\;\Rightarrow\; \mathrm{conv}\{s_i\} \subseteq \partial^B f(q)"
        ],
        source="extends Proposition 16",
        domain=HYPERBOLIC,
        note="This covers the three models of the enclosing ball.",
        evidence=[
            Identity(
                "With h = exp(kB), a mean of the hᵢ is ρh for the mean direction, plus at least 1 − ρ.",
                _mean_of_heights,
                rules=["the largest hᵢ is at least their mean", _AM_GM],
            )
        ],
        cross_checks=[sampled("Two points at one distance.", _on_a_kink, "qvpat", spaces=HYPERBOLIC_SPACES)],
        expected=Verdict.PROVED,
    ),
    ours(
        "bhpp.hull-general",
        "All combinations of active gradients are B-subgradients",
        [r"\mathrm{conv}\, \partial^B f(q) = \partial^B f(q)"],
        source="a tempting extension of Proposition 16",
        domain=HADAMARD,
        note="The paper does not claim this: its max rule gives only the union of the active sets.",
        evidence=[
            Counterexample(
                "Unequal norms in the hyperbolic plane: f = max(2B₁, B₂) and s = −(3e₁/2 + e₂/4), at distance R along "
                "e₁.",
                _unequal_norms,
                {_R: "20"},
                [at_most(2 * B(e1, out(e1, _R)), B(e2, out(e1, _R)))],
            ),
            Experiment(
                "Equal norms on SPD(2): the gap in Definition 10 at the centre of two points.",
                {"logarithms": "[[50, 0], [0, -50]] and [[40, 30], [30, 40]]", "weights": "3/4 and 1/4"},
                partial(_equal_norms_on_matrices, 100),
                partial(_equal_norms_on_matrices, 200),
                "100 digits",
                ">=",
            ),
        ],
        expected=Verdict.REFUTED,
    ),
    ours(
        "bhpp.softmax",
        "A sharp softmax of distances is B-subdifferentiable",
        [r"f = \tau \log \sum_i e^{f_i / \tau},\; k \tau \le 1 \;\Rightarrow\; \nabla f(q) \in \partial^B f(q)"],
        source="extends Example 7",
        domain=HYPERBOLIC,
        hypotheses=["each fᵢ has a B-subgradient of norm 1, as distances and Busemann functions do"],
        evidence=[
            Identity(
                "exp(k times the rise) is a power mean of the hᵢ, of order 1/(kτ), or more.",
                _rise_of_softmax,
                rules=["power means grow with their order"],
            ),
            Identity("Their arithmetic mean is as before.", _mean_of_heights, rules=[_AM_GM]),
            FalseTwin(
                "For τ = 4 and two Busemann functions, it fails.", Counterexample("", _too_soft, {_tau: "4", _R: "3"})
            ),
        ],
        cross_checks=[sampled("With kτ just below 1.", _soft_maxima, "qvpa", spaces=HYPERBOLIC_SPACES, samples=9)],
        expected=Verdict.PROVED,
    ),
]
