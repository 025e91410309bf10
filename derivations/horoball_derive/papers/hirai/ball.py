"""Section 4: the barrier of a ball, and the minimum enclosing ball."""

from functools import partial

import sympy as sp

import horoball as hb

from ...evidence.claim import Claim, Erratum, Fault
from ...evidence.exact import Certificate
from ...evidence.experiment import Experiment, Outcome
from ...evidence.positivity import Positive
from ...evidence.verdict import Citation, Verdict
from ...formulas.hyperbolic import kappa
from ..model import HYPERBOLIC
from ..notation import MORE, Pairs, false_twin, ours
from . import twins
from .experiments import runs
from .symbols import R, weak_ratio_squared, z

_span, _error, _epsilon = sp.symbols("D error epsilon", positive=True)
_RADII = "r* is the least radius of a ball that holds the points pᵢ, and s is the squared radius that is found"
_TWO_POINTS = {"points": "two, 0.01 apart, in the plane of curvature −1", "epsilon": 1e-4}


def _constant_of_the_ball() -> Pairs:
    """d^2 = 2 f has sigma^2 = kappa / 8, and its slack is at most R^2."""
    distance = sp.Symbol("d", nonnegative=True)
    sigma_squared = (sp.sqrt(kappa) / 2 / sp.sqrt(2)) ** 2
    return [(1 + kappa * R**2 / 8 - (1 + sigma_squared * (R**2 - distance**2)), kappa * distance**2 / 8)]


def _printed_weight() -> Pairs:
    excess = (R + 1) ** 2 / sp.sqrt(2) + sp.Rational(9, 4) - (1 + R**2 / 8)
    return [(excess, R**2 * 31 / (8 * (4 * sp.sqrt(2) + 1)) + (2 * R + 1) / sp.sqrt(2) + sp.Rational(5, 4))]


def _stops_within_epsilon(exponent: int, digits: int | None) -> Outcome:
    """The accuracy in s is epsilon times this power of the distance between the points."""
    error = runs.ball_error(
        [["0.005", 0], ["0.005", "3.14159265358979323846"]], hb.Polar(digits=digits), 1e-4 * 0.01**exponent
    )
    return Outcome(bool(error <= 1e-4), f"{float(error):.3e}", "1e-4")


def _corrected_accuracy() -> Pairs:
    """With r* = D/2 + spare and sqrt(s) = r* + error, the gap s - r*^2 is at least D times the error."""
    D, spare, error = sp.symbols("D spare error", nonnegative=True)
    radius = D / 2 + spare
    return [((radius + error) ** 2 - radius**2 - D * error, error * (error + 2 * spare))]


CLAIMS = [
    Claim(
        "hirai.corollary-4.2",
        "The barrier of a ball has a constant of order √κ R",
        [r"F_{p,R} = -\log(R^2 - d^2) \text{ is } \sqrt{1 + \frac{\kappa R^2}{8}}\text{-SC}"],
        source="Corollary 4.2",
        domain=HYPERBOLIC,
        note="The order is meant for large R; the constant is never below 1. The text cites Proposition 3.13 for 3.16.",
        evidence=[
            Certificate(
                "The constant of the logarithmic barrier is at most this, at every point.", _constant_of_the_ball
            ),
            twins.BALL,
        ],
        rests_on=["hirai.theorem-4.1-sc", "hirai.lemma-3.2", "hirai.proposition-3.16-sharper"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.proposition-4.3",
        "That order cannot be improved",
        [r"\sigma_\kappa(R) > \frac{\sqrt{\kappa} R}{12} \quad \text{for } \sqrt{\kappa} R \ge 50 \sqrt{2}"],
        source="Proposition 4.3",
        domain="hyperbolic space of every curvature, from dimension 2 on",
        note="The paper states only the order; the numbers are ours.",
        evidence=[
            Positive(
                "At distance l = R/√2 and in the paper's direction, the squared weak ratio exceeds l²/72.",
                lambda: weak_ratio_squared(z**2 / 2) - z**2 / 72,
                low=50,
            )
        ],
        rests_on=["hirai.lemma-3.15", "hirai.eq-4.7"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.example-4.4-barrier",
        "The barrier for the enclosing ball is self-concordant",
        [
            r"F = -K^2 \sum_{i=1}^{m} \log(s - d(p_i, x)^2) - \log(R^2 - s), "
            r"\quad K^2 = \frac{(R + 1)^2}{\sqrt{2}} + \frac{9}{4}"
        ],
        source="Example 4.4, equation (4.4)",
        domain="hyperbolic space of every dimension, at curvature −1; the parameter is mK² + 1",
        note=(
            "Proposition 3.16 would give K² = (R/√2 + 1)² + 9/4, so the printed bracket is misplaced. "
            "The printed K is valid all the same, by the sharper constant."
        ),
        evidence=[
            Certificate(
                "K² exceeds 1 + R²/8.",
                _printed_weight,
                rules=["d² − s has the H and T of d², and its slack is at most R²"],
            ),
        ],
        rests_on=["hirai.corollary-4.2", "hirai.lemma-3.12"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.example-4.4-accuracy",
        "The accuracy ε over the least distance gives the radius to ε",
        [r"\varepsilon' = \frac{\varepsilon}{\min d(p_i, p_j)} \;\Rightarrow\; \sqrt{s} - r^* \le \varepsilon"],
        source="Example 4.4, the choice of ε′ after equation (4.4)",
        domain="the paper's method, stopped by the bound of Theorem 3.14",
        hypotheses=[_RADII, "ε′ bounds s − r*²"],
        evidence=[
            Experiment(
                "The error √s − r* where the run stops.",
                _TWO_POINTS | {"second_precision": "30 digits"},
                partial(_stops_within_epsilon, -1, None),
                partial(_stops_within_epsilon, -1, 30),
                relation="<=",
            )
        ],
        erratum=Erratum(
            Fault.MISPRINT,
            "Example 4.4 sets ε′ to ε divided by the least distance between the points. Its next inequality, ε′/(√s + "
            "r*) ≤ ε, needs ε times that distance. As printed, the method stops too early when the points are close "
            "together.",
            conclusion_survives=True,
            consequence="The count of steps changes only inside a logarithm.",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "hirai.example-4.4-accuracy-corrected",
        "The accuracy ε times the diameter gives the radius to ε",
        [r"s - (r^*)^2 \le \varepsilon \max d(p_i, p_j) \;\Rightarrow\; \sqrt{s} - r^* \le \varepsilon"],
        source="replaces the accuracy of Example 4.4",
        domain="every metric space",
        hypotheses=[_RADII],
        note="So ε times the least distance, which the paper must mean, is enough too.",
        evidence=[
            Certificate(
                "The gap is at least the diameter times the error.",
                _corrected_accuracy,
                rules=["r* is at least half the diameter"],
            ),
            false_twin(
                "For two points D apart, the accuracy 1.001εD is too coarse.",
                lambda: (_error, _epsilon),
                {_span: "1", _epsilon: "0.0001", _error: "0.00010005"},
                [(_span / 2 + _error) ** 2 - (_span / 2) ** 2 <= MORE * _epsilon * _span],
            ),
        ],
        cross_checks=[
            Experiment("The same run, with this rule.", _TWO_POINTS, partial(_stops_within_epsilon, 1, None))
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.example-4.4-complexity",
        "The number of Newton steps for the enclosing ball",
        [r"O\left(m R^2 \log R + \sqrt{m}\, R \log \frac{m R \alpha_0}{\varepsilon}\right)"],
        source="Example 4.4",
        domain="hyperbolic space of curvature −1",
        evidence=[
            Citation(
                "The experiments count the steps.",
                "An order of growth with no constant, which no run can confirm or refute.",
            )
        ],
        expected=Verdict.CITED,
    ),
]
