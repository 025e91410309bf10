"""Section 4: the gradient projection method."""

from collections.abc import Callable
from functools import partial
from typing import Any

import sympy as sp

import horoball as hb

from ...evidence.claim import Claim, Erratum, Fault
from ...evidence.exact import Certificate, Counterexample, Identity
from ...evidence.experiment import Experiment, Outcome, at_every_step
from ...evidence.verdict import Verdict
from ...formulas import projections
from ...formulas.hyperbolic import length
from ..notation import Pairs, ours, reconstructed
from . import descent, twins
from .experiments import runs
from .samples import Sample, sampled
from .symbols import CONVEX_SETS

RUNS = "six runs in the plane, three of them on an objective that is not convex"
_ARMIJO = "line (4.10), which our copy lacks, is the Armijo test rebuilt from the proofs"
REPAIRED = ["θ is capped at 1", _ARMIJO]
_OBJECTIVES = f"every differentiable function, on {CONVEX_SETS}"
_LIMIT = "The proof passes to a subsequence, which no exact evidence here can follow."
_LIPSCHITZ = "the gradient is L-Lipschitz on C"
_PARAMETERS = "p₀ is in C, ρ and β lie strictly between 0 and 1, and 0 < θ₀ ≤ 1"
_start, _target = sp.symbols("p q", positive=True)


def on_runs(about: str, inequalities: Callable[[], Any]) -> Experiment:
    return at_every_step(about, runs.SETUP, inequalities, f"{runs.DIGITS} digits")


def _fixed_points(s: Sample) -> Pairs:
    """The projection of p is stationary for half the squared distance to p, and any other point of C is not."""
    f = hb.objectives.DistancePower(s.M, [s.p])
    fixed, z = (s.C.project(s.M.exp(x, f.gradient(x) * -s.t)) for x in (s.v, s.q))
    slope = s.M.inner(s.q, f.gradient(s.q), s.M.log(s.q, z))
    return [(s.M.dist(fixed, s.v), 0), (int(s.M.dist(s.q, s.v) > 1e-9 and not slope < 0), 0)]


def _stays_in_the_ball(digits: int | None) -> Outcome:
    farthest = runs.farthest_iterate("printed", digits)
    return Outcome(bool(farthest <= 1), f"{float(farthest):.6f}", "1")


def _slope_is_negative() -> sp.Expr:
    """On the ray to q, with alpha = 1 the gradient step lands on q, and z is its projection onto the unit ball."""
    z = _target * projections.share_of_geodesic.subs({projections.radius: 1, length: _target})
    return sp.Lt((_start - _target) * (z - _start), 0, evaluate=False)


def _slope_bound() -> Pairs:
    d, margin = sp.symbols("d margin", nonnegative=True)
    alpha = sp.Symbol("alpha", positive=True)
    slope = -(d**2) / alpha - margin  # Proposition 8
    return [(-slope, d**2 / alpha + margin)]


CLAIMS = [
    Claim(
        "bfnz.prop-16",
        "Stationary points are the fixed points, and elsewhere the step descends",
        [r"p \text{ is stationary} \;\Leftrightarrow\; p = P_C(\exp_p(-\alpha\, \mathrm{grad} f(p)))"],
        source="Proposition 16",
        domain=_OBJECTIVES,
        hypotheses=["p is in C, and α > 0"],
        evidence=[
            Identity(
                "At a fixed point, (3.4) says that no direction into C descends.", descent.fixed_points_are_stationary
            ),
            Certificate(
                "By Proposition 8, the slope towards z is negative unless z = p.", descent.stationary_points_are_fixed
            ),
        ],
        cross_checks=[sampled("At the minimiser, and at another point of the set.", _fixed_points)],
        rests_on=["bfnz.eq-3.4-3.7", "bfnz.prop-8"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.lemma-17",
        "Algorithm 1 descends",
        [r"f(p_{k+1}) \le f(p_k) - \Gamma\, d(p_k, p_{k+1})^2, \quad \Gamma = \frac{1 - \alpha L}{2 \alpha}"],
        source="Lemma 17",
        domain=_OBJECTIVES,
        hypotheses=[_LIPSCHITZ, "0 < α < 1/L"],
        note="Its proof gives the larger constant 1/α − L/2.",
        evidence=[Certificate("Lemma 4 and Proposition 8 leave d²/(2α) to spare.", descent.constant_step)],
        cross_checks=[on_runs(f"At every step of {RUNS}, with α = 0.9/L.", runs.constant_descent)],
        rests_on=["bfnz.lemma-4", "bfnz.prop-8"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.thm-18",
        "It tends to a stationary point",
        [r"\langle \mathrm{grad} f(\bar{p}), \log_{\bar{p}} q \rangle \ge 0 \quad \text{for all } q \in C"],
        source="Theorem 18",
        domain=RUNS,
        note=_LIMIT,
        evidence=[
            on_runs("At the last iterate, towards 20 points of the set, to 1e-5.", partial(runs.stationarity, False))
        ],
        expected=Verdict.TESTED,
    ),
    Claim(
        "bfnz.thm-19",
        "Its shortest step falls like 1/√N",
        [r"\min_{k \le N} d(p_k, p_{k+1})^2 \le \frac{f(p_0) - f^*}{(N + 1)\, \Gamma}"],
        source="Theorem 19",
        domain=_OBJECTIVES,
        hypotheses=[_LIPSCHITZ, "0 < α < 1/L"],
        evidence=[
            Certificate(
                "The falls of Lemma 17 add up to at most f(p₀) − f*, by induction.", descent.constant_complexity
            )
        ],
        cross_checks=[on_runs("For every N, with the last value for f*.", runs.constant_complexity)],
        rests_on=["bfnz.lemma-17"],
        expected=Verdict.PROVED,
    ),
    reconstructed(
        "bfnz.prop-20",
        "Algorithm 2 stays in the set, if its line search counts from 0",
        [r"\theta_{k+1} = \beta^{\ell_k - 1} \theta_k \;\Rightarrow\; p_k \in C"],
        source="Proposition 20, with step 4 of Algorithm 2 and our line (4.10)",
        domain=CONVEX_SETS,
        hypotheses=[_ARMIJO, "ℓₖ is the least integer from 0 on that passes it"],
        note=(
            "This is no erratum: our copy lacks line (4.10), and the paper may be right. If ℓ counts from 0, as its "
            "other indices do, θ can grow past 1, and the iterate then passes z and leaves C. If ℓ counts from 1, θ "
            "never grows; that fits the proof of Theorem 21, which takes every θ below 1. The conclusion survives."
        ),
        evidence=[
            Experiment(
                "The largest distance of an iterate from the centre of the unit ball.",
                {
                    "objective": "half the squared distance to a point at distance 3",
                    "alpha": 1,
                    "beta": 0.5,
                    "rho": 0.1,
                    "theta": 0.75,
                },
                partial(_stays_in_the_ball, None),
                partial(_stays_in_the_ball, 30),
                relation="<=",
            )
        ],
        expected=Verdict.REFUTED,
    ),
    ours(
        "bfnz.prop-20-corrected",
        "With θ capped at 1, Algorithm 2 stays in the set and descends",
        [
            r"\theta_{k+1} = \min(1, \beta^{\ell_k - 1} \theta_k) \;\Rightarrow\; p_k \in C",
            r"f(p_{k+1}) \le f(p_k) + \rho \beta \theta_{k+1} \langle \mathrm{grad} f(p_k), \log_{p_k} z_k \rangle",
        ],
        source="replaces Proposition 20",
        domain=_OBJECTIVES,
        hypotheses=[*REPAIRED, _PARAMETERS, "the algorithm stops if z = p"],
        evidence=[
            Certificate(
                "Every share is at most 1, a small one passes the test, and the accepted one is at least βθ.",
                descent.armijo_step,
                ["difference quotients tend to the slope", "a convex set holds the segment from p to z"],
            )
        ],
        cross_checks=[on_runs("Membership and (4.12), at every step.", runs.backtracking_descent)],
        rests_on=["bfnz.eq-4.11-corrected"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.eq-4.11",
        "While the gradient is not zero, the slope towards z is negative",
        [r"\langle \mathrm{grad} f(p), \log_p z \rangle \le -\frac{d(p, z)^2}{\alpha} < 0"],
        source="Proposition 20, equation (4.11)",
        domain=CONVEX_SETS,
        hypotheses=["p is in C, and the gradient there is not zero"],
        evidence=[
            Counterexample(
                "At the point of the unit ball nearest to q, the gradient is not zero, but z = p.",
                _slope_is_negative,
                {_start: "1", _target: "3"},
                [_start <= 1, _target > _start],
            )
        ],
        erratum=Erratum(
            Fault.MINOR,
            "Algorithm 2 stops only at a zero gradient, and (4.11) says that the slope towards z is negative at every "
            "other iterate. At a solution on the boundary of C the gradient need not vanish, yet z = p and the slope "
            "is 0. Only the strict inequality fails.",
            conclusion_survives=True,
            consequence=(
                "Such an iterate already solves the problem. It is enough to stop when z = p, as the paper's "
                "experiments do."
            ),
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "bfnz.eq-4.11-corrected",
        "The slope towards z is negative while z differs from p",
        [r"\langle \mathrm{grad} f(p), \log_p z \rangle \le -\frac{d(p, z)^2}{\alpha} \le 0"],
        source="replaces equation (4.11)",
        domain=CONVEX_SETS,
        hypotheses=["p is in C"],
        evidence=[Certificate("It is Proposition 8 for the gradient.", _slope_bound), twins.PROJECTED_STEP],
        rests_on=["bfnz.prop-8"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.thm-21",
        "Algorithm 2 tends to a stationary point",
        [r"\langle \mathrm{grad} f(\bar{p}), \log_{\bar{p}} q \rangle \ge 0 \quad \text{for all } q \in C"],
        source="Theorem 21, with θ capped at 1",
        domain=RUNS,
        hypotheses=REPAIRED,
        note=_LIMIT,
        evidence=[
            on_runs("At the last iterate, towards 20 points of the set, to 1e-5.", partial(runs.stationarity, True))
        ],
        expected=Verdict.TESTED,
    ),
    Claim(
        "bfnz.lemma-22",
        "Its share θ stays away from zero",
        [r"\theta_k \ge \bar{\theta} = \min\left(\theta_0, \frac{2 (1 - \rho)}{\bar{\alpha} L}\right)"],
        source="Lemma 22, with θ capped at 1",
        domain=_OBJECTIVES,
        hypotheses=[*REPAIRED, _LIPSCHITZ, _PARAMETERS, "no α exceeds ᾱ"],
        evidence=[
            Certificate(
                "By Lemma 4, only a share above the bound can fail the test, and θ falls only to such a share.",
                descent.shares_stay_large,
            ),
            descent.SHARE_TWIN,
        ],
        cross_checks=[on_runs("At every step.", runs.shares)],
        rests_on=["bfnz.lemma-4", "bfnz.prop-20-corrected"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.thm-23",
        "Its least distance to z falls like 1/√N",
        [r"\min_{k \le N} d(p_k, z_k)^2 \le \frac{\bar{\alpha} (f(p_0) - f^*)}{\rho \beta \bar{\theta} (N + 1)}"],
        source="Theorem 23, with θ capped at 1",
        domain=_OBJECTIVES,
        hypotheses=[*REPAIRED, _LIPSCHITZ, _PARAMETERS, "no α exceeds ᾱ"],
        evidence=[
            Certificate(
                "Each step falls by a fixed multiple of d², and the falls add up by induction.",
                descent.backtracking_complexity,
            )
        ],
        cross_checks=[on_runs("For every N, with the last value for f*.", runs.backtracking_complexity)],
        rests_on=["bfnz.prop-20-corrected", "bfnz.lemma-22"],
        expected=Verdict.PROVED,
    ),
]
