"""Sections 5 and 6: the constrained centre of mass, and the experiments."""

import sympy as sp

import horoball as hb

from ...calculus.vectors import Expr, dot, substitute
from ...evidence.claim import Claim, Erratum, Fault
from ...evidence.exact import Certificate, Counterexample, Identity
from ...evidence.experiment import Experiment, Outcome
from ...evidence.verdict import Citation, Verdict
from ...formulas import hyperbolic, radial
from ...formulas.hyperbolic import kappa, length, v
from ...formulas.radial import sigma
from ..model import HYPERBOLIC, e1, e2, k
from ..notation import Pairs, gap, ours, reconstructed, slack
from . import twins
from .algorithms import REPAIRED, on_runs
from .experiments import comparison, runs
from .samples import Sample, sampled
from .symbols import CONVEX_SETS, Proj, p, q

_SET_UP = [
    "f is half the mean squared distance, and in the plane the offset is 5/2, as in the authors' published run",
    "α = 1, ρ = 0.1 and β = 0.95, with a share that never grows; the iteration that finds d(p, z) < 1e-7 counts",
]


def _strictly_convex(s: Sample) -> Pairs:
    f, middle = hb.objectives.DistancePower(s.M, [s.p, s.r], power=4), s.M.geodesic(s.v, s.q, 0.5)
    return [(f.value(middle) + s.M.dist(s.v, s.q) ** 4 / 64, (f.value(s.v) + f.value(s.q)) / 2)]


def _at_the_midpoint() -> Pairs:
    """Squared distances from one data point. Lemma 2 at m has opposite pairings towards p and q."""
    (middle, d), pairing = sp.symbols("m d", nonnegative=True), sp.Symbol("pairing", real=True)
    first, second = middle + d**2 / 4 + pairing + slack, middle + d**2 / 4 - pairing + gap
    spare = (slack + gap) / 2
    fourth = (first - second) ** 2 / 16 + middle * d**2 / 8 + spare * (2 * middle + d**2 / 2 + spare) / 4
    return [
        ((first + second) / 2 - middle - d**2 / 4, spare),
        ((first**2 / 4 + second**2 / 4) / 2 - middle**2 / 4 - d**4 / 64, fourth),
    ]


def _eigenvalue(direction: Expr, power: Expr) -> Expr:
    return sp.expand(substitute(dot(radial.hessian(length**power), v), {v: direction, radial.l: e1 * length}))


def _eigenvalues() -> Pairs:
    return [
        (_eigenvalue(e1, sigma), sigma * (sigma - 1) * length ** (sigma - 2)),
        (_eigenvalue(e2, sigma), sigma * length ** (sigma - 1) * k / sp.tanh(k * length)),
    ]


def _gradient() -> Pairs:
    """With -kappa <p, q> = cosh(k L), whose arcosh is k L and whose root is sinh(k L)."""
    angle = k * length
    printed = Proj(p, q) * (-sigma * kappa ** (1 - sigma / 2) * angle ** (sigma - 1) / sp.sinh(angle))
    derived = substitute(radial.gradient(length**sigma), {radial.l: hyperbolic.velocity})
    return [(printed.subs(dot(p, q), -sp.cosh(angle) / kappa).map(sp.powsimp).map(sp.expand_power_base), derived)]


def _in_the_plane() -> Outcome:
    run = comparison.run("PGA")
    measured, stated = f"{run.iterations} iterations, f = {run.solution.value:.12f}", "6 iterations, f = 5.741845532605"
    return Outcome(measured == stated, measured, stated)


def _in_every_dimension() -> Outcome:
    counts = comparison.projection_iterations()
    measured = f"at most {max(counts)}; {comparison.span(counts[-50:])} in the last 50 dimensions"
    return Outcome(max(counts) < 15 and max(counts[-50:]) <= 7, measured, "under 15, and 6 or 7 at the end")


def _against_the_others() -> Outcome:
    pairs = [
        (comparison.run("PGA", d), comparison.run(name, d))
        for d in (None, *comparison.COMPARED_DIMENSIONS)
        for name in ("ALM", "EPM")
    ]
    apart = max(ours.solution.objective.space.dist(ours.solution.point, other.solution.point) for ours, other in pairs)
    fewer = all(ours.iterations < other.iterations and ours.evaluations < other.evaluations for ours, other in pairs)
    measured = (
        f"answers within {apart:.0e}; PGA needs {'fewer' if fewer else 'not always fewer'} iterations and evaluations"
    )
    return Outcome(bool(fewer and apart < 1e-4), measured, "answers within 1e-4; PGA needs fewer")


CLAIMS = [
    Claim(
        "bfnz.prop-24",
        "The sublevel sets are compact, so a centre of mass exists",
        [r"\{p \in C : \sum_i \mu_i\, d(p, q_i)^\sigma \le c\} \text{ is compact}"],
        source="Proposition 24",
        domain=CONVEX_SETS,
        evidence=[Citation("They are closed and bounded.", "A statement of topology.")],
        expected=Verdict.CITED,
    ),
    Claim(
        "bfnz.prop-25",
        "The centre of mass is unique",
        [
            r"d(m, q_i)^2 + \frac{d(p, q)^2}{4} \le \frac{d(p, q_i)^2 + d(q, q_i)^2}{2}",
            r"f(m) + \frac{d(p, q)^4}{64} \le \frac{f(p) + f(q)}{2}",
        ],
        source="Proposition 25",
        domain=f"every σ ≥ 2, on {CONVEX_SETS}",
        hypotheses=["m is the midpoint of p and q, and f is a mean of d⁴/4"],
        note="Uniqueness follows from strict convexity; these are our quantitative forms of it, for σ = 2 and 4.",
        evidence=[
            Certificate(
                "Add the comparison inequalities at m. The first bound makes every power strictly convex.",
                _at_the_midpoint,
                ["a power of at least 1 is convex and increasing"],
            ),
            *twins.MIDPOINT,
        ],
        cross_checks=[sampled("Between two points of the set.", _strictly_convex)],
        rests_on=["bfnz.lemma-2"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.prop-25-hessian",
        "The Hessian of each power of a distance is positive definite",
        [r"\mathrm{Hess}\, d(\cdot, q)^\sigma \succ 0, \quad \sigma \ge 2"],
        source="the proof of Proposition 25",
        domain=HYPERBOLIC,
        hypotheses=["q is a data point, and the Hessian is taken at any point"],
        evidence=[
            Counterexample(
                "For σ = 4 it vanishes at q, where the distance L is 0.",
                lambda: sp.Gt(_eigenvalue(e1, 4), 0, evaluate=False),
                {length: "0"},
            )
        ],
        erratum=Erratum(
            Fault.MINOR,
            "The proof of Proposition 25 says that the Hessian of each term d(·, qᵢ)^σ is positive definite for σ ≥ 2. "
            "For σ > 2 it is zero at the data point qᵢ itself.",
            conclusion_survives=True,
            consequence="One degenerate point does not spoil strict convexity, so the centre of mass is still unique.",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "bfnz.prop-25-hessian-corrected",
        "It is positive definite away from the data point",
        [
            r"\sigma (\sigma - 1) d^{\sigma - 2} \text{ along the ray}, "
            r"\quad \sigma d^{\sigma - 1} k \coth kd \text{ across it}"
        ],
        source="replaces a step in the proof of Proposition 25",
        domain=HYPERBOLIC,
        hypotheses=["d > 0 and σ > 1, so that each factor is positive"],
        evidence=[Identity("These are the eigenvalues of the derived Hessian.", _eigenvalues)],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.thm-26",
        "Algorithm 2 converges to the centre of mass",
        [r"p_k \to \mathrm{argmin}_{p \in C} \sum_i \mu_i\, d(p, q_i)^\sigma"],
        source="Theorem 26, with θ capped at 1",
        domain="σ = 2, on a ball, a triangle and a segment",
        hypotheses=REPAIRED,
        note="The proof takes cluster points in a compact set, which no exact evidence here can follow.",
        evidence=[on_runs("Each run ends within 1e-6 of the 30-digit centre.", runs.distance_to_the_centre)],
        expected=Verdict.TESTED,
    ),
    Claim(
        "bfnz.eq-5.3",
        "The gradient of a power of the distance",
        [
            r"\mathrm{grad}\, d^\sigma = "
            r"-\frac{\sigma \kappa^{1 - \sigma/2}\, \mathrm{arcosh}(c)^{\sigma - 1}}{\sqrt{c^2 - 1}} \mathrm{Proj}_p "
            r"q, \quad c = -\kappa \langle p, q \rangle"
        ],
        source="equation (5.3)",
        domain=f"every power, in {HYPERBOLIC}",
        evidence=[Identity("It is the derived gradient.", _gradient)],
        expected=Verdict.PROVED,
    ),
    reconstructed(
        "bfnz.table-1-pga",
        "Gradient projection takes 6 iterations in the plane",
        [r"N = 6, \quad f = 5.741845532605"],
        source="Table 1, by the authors' published run",
        domain="200 points, and the unit ball about the origin",
        hypotheses=_SET_UP,
        note="Our copy lacks the table. The text has the offset 3/2, and weights that sum to 1.",
        evidence=[Experiment("On data that give the published costs.", {"points": 200}, _in_the_plane)],
        expected=Verdict.TESTED,
    ),
    Claim(
        "bfnz.figure-3-pga",
        "It takes under 15 in every dimension, and 6 or 7 in the highest",
        [r"N < 15, \quad d = 2, \ldots, 200"],
        source="Figure 3",
        domain="400 points, and the ball of radius 1/√d",
        hypotheses=_SET_UP,
        evidence=[Experiment("One sample in each dimension.", {"seed": "the dimension"}, _in_every_dimension)],
        expected=Verdict.TESTED,
    ),
    Claim(
        "bfnz.alm-epm",
        "The two penalty methods find the same point with more work",
        [r"N_{\mathrm{PGA}} < \min(N_{\mathrm{ALM}}, N_{\mathrm{EPM}})"],
        source="Table 1 and Figure 3",
        domain="the plane, and seven dimensions from 2 to 200",
        hypotheses=_SET_UP,
        note="The exact counts and the times belong to the authors' software and machine, and are not judged.",
        evidence=[
            Experiment(
                "With our implementations and the published defaults.", {"seed": "the dimension"}, _against_the_others
            )
        ],
        expected=Verdict.TESTED,
    ),
]
