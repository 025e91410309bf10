"""Section 3.1: what self-concordance implies along a geodesic."""

from typing import Any

import sympy as sp

from ...calculus.vectors import Expr
from ...evidence.claim import Claim, Erratum, Fault
from ...evidence.exact import Certificate, Counterexample, Identity
from ...evidence.verdict import Citation, Verdict
from ..notation import INTEGRATION, MEAN_VALUE, TRIANGLE, Pairs, ours
from . import bounds, twins
from .samples import Sample, sampled
from .symbols import ANY_MANIFOLD, STRONG, WEAK

_FROM_X = "γ is a geodesic from x, with r = ‖γ′(0)‖"
_GEODESIC = [_FROM_X, "upper bounds need σr < 1, and lower bounds need γ(1) in the domain"]
_SHORT_GEODESIC = [_FROM_X, "σr < 1"]
_TRANSPORT = "τₜ is the parallel transport along the geodesic with the velocity v, up to the time t"
_sigma, _t, _u, _v = sp.symbols("sigma t u v", nonnegative=True)  # u and v are local norms


def _sum_of_two() -> Pairs:
    x1, x2, h1, h2, a, sigma = sp.symbols("x_1 x_2 h_1 h_2 a sigma", positive=True)
    return [
        (2 * (sigma / sp.sqrt(a)) * (sp.sqrt(a) * x1) * (a * h1) - a * (2 * sigma * x1 * h1), sp.S.Zero),
        (
            (x1**2 + x2**2) * (h1 + h2) ** 2 - (x1 * h1 + x2 * h2) ** 2,
            x1**2 * h2**2 + x2**2 * h1**2 + h1 * h2 * ((x1 - x2) ** 2 + x1**2 + x2**2),
        ),
    ]


def _carried_constant(s: Sample) -> Pairs:
    return s.third_and_bound(s.here, s.sigma)


def _speeds(s: Sample) -> Pairs:
    there, tau = s.end
    if there.value == float("inf"):
        return [(1, 0)]
    speed = s.norm(there, tau @ s.step)
    return [(s.r / (1 + s.reach), speed), (speed, s.r / (1 - s.reach))]


def _slopes_and_values(s: Sample) -> Pairs:
    there, tau = s.end
    slope = s.here.gradient @ s.step
    rise, excess = there.gradient @ tau @ s.step - slope, (there.value - s.here.value - slope) * s.sigma**2
    return [
        (s.r**2 / (1 + s.reach), rise),
        (rise, s.r**2 / (1 - s.reach)),
        (s.reach - s.mp.log1p(s.reach), excess),
        (excess, -s.reach - s.mp.log1p(-s.reach)),
    ]


def _between(low: Any, values: Any, high: Any) -> Pairs:
    return [(low, min(values)), (max(values), high)]


def _hessians(s: Sample) -> Pairs:
    mean = s.relative_eigenvalues(s.mean_pulled_back(s.step, 6))
    return [
        *_between((1 - s.reach) ** 2, s.relative_eigenvalues(s.pulled_back(s.step)), (1 - s.reach) ** -2),
        *_between(1 - s.reach + s.reach**2 / 3, mean, 1 / (1 - s.reach)),
    ]


def _dual_norms(s: Sample) -> Pairs:
    there, tau = s.end
    ratios = [s.dual_norm(there, p) / s.dual_norm(s.here, p @ tau) for p in (*tau, *there.hessian_matrix)]
    return _between(1 - s.reach, ratios, 1 / (1 - s.reach))


def _dual_transport(s: Sample) -> Pairs:
    there, tau = s.end
    back = s.here.whitener.T @ s.here.whitener @ tau.T @ there.hessian_matrix  # the inverse of (3.19)
    ratios = [s.norm(there, v) / s.norm(s.here, back @ v) for v in (*tau, *there.whitener)]
    eigenvalues = s.relative_eigenvalues(s.here.hessian_matrix @ back @ tau)
    return [
        *_between((1 - s.reach) ** 2, eigenvalues, (1 - s.reach) ** -2),
        *_between(1 - s.reach, ratios, 1 / (1 - s.reach)),
    ]


def _printed_lower_quotient() -> Expr:
    """The local norm of -log x at x is |u| / x, and the transport leaves u as it is."""
    quotient = ((_u / (1 + _t * _v)) ** 2 - _u**2) / _t
    return sp.Le(-2 * _sigma * _u**2 * _v + _sigma**2 * _t * _v**2, quotient, evaluate=False)


def _rewritten() -> Pairs:
    reach = _sigma * _t * _v
    return [
        (((1 - reach) ** 2 - 1) * _u**2 / _t, (-2 * _sigma * _v + _sigma**2 * _t * _v**2) * _u**2),
        (((1 - reach) ** -2 - 1) * _u**2 / _t, (2 * _sigma * _v - _sigma**2 * _t * _v**2) * _u**2 / (1 - reach) ** 2),
    ]


CLAIMS = [
    Claim(
        "hirai.lemma-3.1",
        "A function is convex exactly when its Hessian is positive semidefinite",
        [r"f \text{ is convex} \Leftrightarrow H \succeq 0"],
        source="Lemma 3.1",
        domain=ANY_MANIFOLD,
        evidence=[
            Citation(
                "It reduces to one variable by Lemma 2.2.", "A theorem of real analysis about all smooth functions."
            )
        ],
        expected=Verdict.CITED,
    ),
    Claim(
        "hirai.lemma-3.2",
        "The constant of a weighted sum",
        [
            r"\sigma(\alpha f_1 + \beta f_2) "
            r"\le \max\left(\frac{\sigma_1}{\sqrt{\alpha}}, \frac{\sigma_2}{\sqrt{\beta}}\right)"
        ],
        source="Lemma 3.2",
        domain=f"{ANY_MANIFOLD}, for SC and for WSC",
        note="The left side of (3.4) in its proof swaps u and v in the denominator.",
        evidence=[
            Certificate(
                "Scaling divides the constant by √α, and the bounds of two terms add up to no more than that of the "
                "sum.",
                _sum_of_two,
                rules=["H and T are linear in f", TRIANGLE],
            ),
            twins.WEIGHTED_SUM,
        ],
        cross_checks=[sampled("The constant that the library carries through sums holds.", _carried_constant)],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.proposition-3.4",
        "The Dikin ellipsoid lies in the domain, and the local speed changes slowly",
        [r"\frac{r}{1 + \sigma r} \le \|\gamma'(1)\| \le \frac{r}{1 - \sigma r}"],
        source="Proposition 3.4",
        domain=WEAK,
        hypotheses=_GEODESIC,
        note=(
            "The ellipsoid must be defined with geodesics of the manifold; with those of the domain, part (1) is empty."
        ),
        evidence=[
            Certificate("The reciprocal of the speed changes at a rate of at most σ.", bounds.slowness_changes_slowly),
            Identity(
                "So it stays between the reciprocals of the bounds. For σr < 1 the speed, and with it f, is bounded.",
                bounds.speeds,
                [MEAN_VALUE, "a closed function tends to infinity at the boundary of its open domain"],
            ),
            twins.EXTREME,
            twins.SPEED,
        ],
        cross_checks=[sampled("The end of the step is in the domain, and both bounds hold.", _speeds)],
        rests_on=["hirai.lemma-2.2-2.4"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.proposition-3.5",
        "Bounds on the slope and the value along a geodesic",
        [
            r"\frac{r^2}{1 + \sigma r} \le (f \circ \gamma)'(1) - (f \circ \gamma)'(0) \le \frac{r^2}{1 - \sigma r}",
            r"\sigma r - \log(1 + \sigma r) \le \sigma^2 (f(\gamma(1)) - f(x) - Df(\gamma'(0))) "
            r"\le -\sigma r - \log(1 - \sigma r)",
        ],
        source="Proposition 3.5",
        domain=WEAK,
        hypotheses=_GEODESIC,
        evidence=[
            Identity(
                "The bounds on the squared speed integrate to those on the slope, and these to those on the value.",
                bounds.slopes_and_values,
                [INTEGRATION],
            ),
            twins.SLOPE,
            twins.VALUE,
        ],
        cross_checks=[sampled("All four bounds.", _slopes_and_values)],
        rests_on=["hirai.proposition-3.4"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.proposition-3.6",
        "The Hessian changes slowly under parallel transport",
        [
            r"(1 - \sigma r)^2 H \preceq \tau_1^* H \preceq \frac{H}{(1 - \sigma r)^2}",
            r"\left(1 - \sigma r + \frac{\sigma^2 r^2}{3}\right) H \preceq \int_0^1 \tau_t^* H\, dt "
            r"\preceq \frac{H}{1 - \sigma r}",
        ],
        source="Proposition 3.6, with its equivalent (3.16)",
        domain=STRONG,
        hypotheses=_SHORT_GEODESIC,
        evidence=[
            Identity(
                "ψ = H(τu, τu) has |ψ′| ≤ 2σ‖γ′‖ψ. The bounds solve the extreme equations, and have these integrals.",
                bounds.hessians_solve_the_extreme_equations,
                ["ψ′ is T(γ′; τu, τu), by the definition of T", "Grönwall's inequality", INTEGRATION],
            ),
            twins.HESSIAN,
            twins.MEAN_HESSIAN,
        ],
        cross_checks=[
            sampled(
                "By extreme eigenvalues, so for all u at once. The integral has six Gauss nodes.", _hessians, samples=24
            )
        ],
        rests_on=["hirai.proposition-3.4"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.eq-3.16-rewrite",
        "The difference quotient that follows from (3.16)",
        [r"-2 \sigma \|u\|^2 \|v\| + \sigma^2 t \|v\|^2 \le \frac{\|\tau_t u\|^2 - \|u\|^2}{t}"],
        source="section 3.1, the display after equation (3.16)",
        domain="every σ-SC function",
        hypotheses=[_TRANSPORT],
        evidence=[
            Counterexample(
                "On −log x, with σ = 1, from x = 1 along v, a short u violates the lower bound.",
                _printed_lower_quotient,
                {_sigma: "1", _t: "1", _v: "1/2", _u: "1/10"},
                [_sigma * _t * _v < 1],
            )
        ],
        erratum=Erratum(
            Fault.DAMAGE,
            "In the display after (3.16), both terms in σ² lack the factor ‖u‖², so the lower bound fails for short u. "
            "In the upper bound that term should also be subtracted, though adding it only weakens the bound.",
            conclusion_survives=True,
            consequence="These terms vanish in the limit t → 0, which is all that the paper takes from the display.",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "hirai.eq-3.16-rewrite-corrected",
        "The exact form of that difference quotient",
        [
            r"(-2 \sigma \|v\| + \sigma^2 t \|v\|^2) \|u\|^2 \le \frac{\|\tau_t u\|^2 - \|u\|^2}{t} "
            r"\le \frac{(2 \sigma \|v\| - \sigma^2 t \|v\|^2) \|u\|^2}{(1 - \sigma t \|v\|)^2}"
        ],
        source="replaces the display after (3.16)",
        domain="every function",
        hypotheses=[_TRANSPORT, "(3.16) holds"],
        evidence=[Identity("Each bound is that of (3.16), squared, less ‖u‖², over t.", _rewritten), twins.HESSIAN],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.lemma-3.7",
        "So does the dual norm",
        [r"1 - \sigma r \le \frac{\|p\|^*_{\gamma(1)}}{\|\tau^* p\|^*_x} \le \frac{1}{1 - \sigma r}"],
        source="Lemma 3.7",
        domain=STRONG,
        hypotheses=_SHORT_GEODESIC,
        evidence=[Identity("Invert the bounds of Proposition 3.6.", bounds.dual_norms), twins.DUAL_NORM],
        cross_checks=[sampled("For six covectors a sample.", _dual_norms)],
        rests_on=["hirai.eq-2.1-2.4", "hirai.proposition-3.6"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.proposition-3.8",
        "The same, in terms of the dual transport δ",
        [
            r"(1 - \sigma r)^2 \le \mu(\delta^{-1} \tau) \le \frac{1}{(1 - \sigma r)^2}, "
            r"\quad 1 - \sigma r \le \frac{\|v\|}{\|\delta^{-1} v\|} \le \frac{1}{1 - \sigma r}"
        ],
        source="Proposition 3.8",
        domain=STRONG,
        hypotheses=[*_SHORT_GEODESIC, "μ is any eigenvalue; those of the integral are in Proposition 3.6"],
        evidence=[
            Identity(
                "δ⁻¹τ represents the pulled-back Hessian in H, and the two norms are those of Lemma 3.7 for p = Hv.",
                bounds.dual_transport,
                ["an eigenvalue of a self-adjoint map is a Rayleigh quotient"],
            ),
            twins.HESSIAN,
        ],
        cross_checks=[sampled("With δ from (3.19).", _dual_transport)],
        rests_on=["hirai.proposition-3.6", "hirai.lemma-3.7"],
        expected=Verdict.PROVED,
    ),
]
