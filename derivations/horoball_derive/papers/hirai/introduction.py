"""Section 1: two statements that the body of the paper gives correctly."""

import sympy as sp

from ...evidence.claim import Claim, Erratum, Fault
from ...evidence.exact import Counterexample, Identity
from ...evidence.verdict import Verdict
from ...formulas import chain_rule
from ..model import HYPERBOLIC, unit_curvature
from ..notation import Pairs, ours
from . import twins
from .symbols import H, R, T, U, balanced_direction, barrier_forms, u_r, u_t, weak_ratio_squared, z


def _scaling() -> Pairs:
    speed = sp.Symbol("s", positive=True)
    return [(T(U * speed, U * speed), speed**3 * T(U, U)), (H(U * speed), speed**2 * H(U))]


def _parameter_is_linear() -> sp.Expr:
    """A multiple c F is 1-SC only if c >= sigma^2, and its parameter is then at least c DF(u)^2 / HF(u, u)."""
    first, second, _ = barrier_forms(balanced_direction(z**2 / 2), z**2 / 2)
    least = (weak_ratio_squared(z**2 / 2) * first**2 / second).subs(z, R / sp.sqrt(2))
    return sp.Le(least, 1000 * (1 + R), evaluate=False)


def _scaled_barrier() -> Pairs:
    """The two ratios that define the constant and the parameter, for nu F and for F."""
    nu = sp.Symbol("nu", positive=True)

    def ratios(function: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        first, second, third = chain_rule.derivatives(function)
        return third**2 / second**3, first**2 / second

    (constant, parameter), scaled = ratios(chain_rule.log_barrier_of_f), ratios(nu * chain_rule.log_barrier_of_f)
    return [(scaled[0], constant / nu), (scaled[1], parameter * nu)]


CLAIMS = [
    Claim(
        "hirai.intro-sc",
        "The weak condition in the introduction's form holds for the squared distance",
        [r"|(f \circ \gamma)'''| \le 2 \sigma\, (f \circ \gamma)''"],
        source="section 1, the naive definition of self-concordance",
        domain="half the squared distance in the hyperbolic plane, with σ = 1/2",
        hypotheses=["γ is any geodesic"],
        note=(
            "A definition cannot be false. But this one is meant to be (3.3), which the squared distance meets by "
            "Theorem 4.1."
        ),
        evidence=[
            Counterexample(
                "A fast geodesic at distance 5 violates it.",
                lambda: sp.Le(unit_curvature(-T(U, U)), unit_curvature(H(U)), evaluate=False),
                {z: "5", u_r: "10", u_t: "10"},
            )
        ],
        erratum=Erratum(
            Fault.DAMAGE,
            "The naive definition in section 1 lacks the power 3/2 that (3.3) has on the second derivative. "
            "Without it the two sides scale differently with the speed of the geodesic, so no σ serves for the paper's "
            "own example.",
            conclusion_survives=True,
            consequence="Equation (3.3) has the power, and is what the paper uses.",
        ),
        expected=Verdict.REFUTED,
    ),
    Claim(
        "hirai.intro-sc-corrected",
        "The weak condition needs the power 3/2",
        [r"|(f \circ \gamma)'''| \le 2 \sigma\, ((f \circ \gamma)'')^{3/2}"],
        source="equation (3.3)",
        domain=f"half the squared distance in {HYPERBOLIC}, with σ = k/2",
        hypotheses=["γ is any geodesic"],
        evidence=[Identity("Both sides grow with the cube of the speed.", _scaling)],
        rests_on=["hirai.lemma-2.2-2.4", "hirai.theorem-4.1-sc"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.intro-barrier",
        "The logarithmic barrier of a ball has a parameter of order κR",
        [r"\nu = O(\kappa R)"],
        source="section 1, the paragraph on the second contribution",
        domain="multiples of the barrier (4.1), at curvature −1",
        hypotheses=["R is the radius of the ball"],
        note=(
            "One witness can refute only one constant, here 1000. No other does better, since hirai.proposition-4.3 "
            "proves that σ², and with it ν, grows like R². Barriers of another kind are not addressed."
        ),
        evidence=[
            Counterexample(
                "At distance R/√2, the least ν of any multiple exceeds 1000 (1 + R).",
                _parameter_is_linear,
                {R: "1000000"},
            )
        ],
        rests_on=["hirai.proposition-4.3"],
        erratum=Erratum(
            Fault.DAMAGE,
            "The introduction gives the barrier of a ball the parameter O(κR). The square on R is missing: "
            "by the paper's own Proposition 4.3, the parameter grows like κR².",
            conclusion_survives=True,
            consequence="The abstract and Corollary 4.2 have κR².",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "hirai.intro-barrier-corrected",
        "A ball has a barrier with the parameter 1 + κR²/8",
        [r"\nu F_{p,R} \text{ is a } \nu\text{-SCB for } \nu = 1 + \frac{\kappa R^2}{8}"],
        source="replaces the order in section 1",
        domain=HYPERBOLIC,
        hypotheses=["F is the barrier −log(R² − d(p, ·)²) of (4.1)"],
        evidence=[
            Identity(
                "Scaling by σ² makes the constant 1 and the parameter σ².",
                _scaled_barrier,
            ),
            twins.BALL,
        ],
        rests_on=["hirai.corollary-4.2", "hirai.lemma-3.2", "hirai.lemma-3.15"],
        expected=Verdict.PROVED,
    ),
]
