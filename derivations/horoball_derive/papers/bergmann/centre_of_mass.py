"""Sections 5 and 6: the constrained centre of mass, and the experiments."""

from typing import Any

from ...evidence.claim import Claim, Erratum, Fault, Origin
from ...evidence.experiment import Experiment, Outcome
from ...evidence.stated import Against
from ...evidence.values.sample import Sample
from ...evidence.verdict import Citation, Verdict
from ...logic.language import unequal
from ...logic.manifold import dist, geodesic, hessian, hyperbolic, inner
from ...logic.reals import HALF
from ...logic.terms import function
from ..declaring import stated, unproved
from . import powers
from .algorithms import REPAIRED, on_runs
from .experiments import comparison, runs
from .lipschitz import on_the_line
from .powers import i, kappa, m, mu, p, phi, q, sigma, v, x

_SET_UP = [
    "f is half the mean squared distance, and in the plane the offset is 5/2, as in the authors' published run",
    "α = 1, ρ = 0.1 and β = 0.95, with a share that never grows; the iteration that finds d(p, z) < 1e-7 counts",
]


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


def _power(values: Sample) -> Any:
    return lambda length: length ** values[sigma]


CLAIMS = [
    Claim(
        "bfnz.prop-24",
        "The sublevel sets are compact, so a centre of mass exists",
        [r"\{p \in C : \sum_i \mu_i\, d(p, q_i)^\sigma \le c\} \text{ is compact}"],
        source="Proposition 24",
        domain="every closed convex set in hyperbolic space",
        evidence=[Citation("They are closed and bounded.", "A statement of topology.")],
        missing="Compactness, for which the language has no word.",
        expected=Verdict.CITED,
    ),
    stated(
        powers.prop_25,
        "The centre of mass is unique",
        "Proposition 25",
        note=(
            "That a solution exists is Proposition 24, and is not covered here. The function φ is the power σ, with "
            "its value at 0 written out. The weights need not sum to 1, nor the data be distinct."
        ),
        draw={phi: _power, m: (lambda values: values.number(values.choice([1, 2, 3]))), mu(i): (0.1, 1)}
        | {sigma: (2, 5), x: [geodesic(p, q, HALF)]},
    ),
    stated(
        unproved(
            "bfnz.prop-25-hessian",
            inner(hessian(function(x, dist(x, q) ** 4), p, v), v) > 0,
            [hyperbolic(kappa), unequal(v, 0)],
        ),
        "The Hessian of each power of a distance is positive definite",
        "the proof of Proposition 25, for σ = 4",
        witness=Against(
            "It vanishes at the data point q.",
            {q: on_the_line(0), p: q, v: lambda values: values[p].step_to(on_the_line(1)(values))},
        ),
        erratum=Erratum(
            Fault.MINOR,
            "The proof of Proposition 25 says that the Hessian of each term d(·, qᵢ)^σ is positive definite for σ ≥ 2. "
            "For σ > 2 it is zero at the data point qᵢ itself.",
            conclusion_survives=True,
            consequence="One degenerate point does not spoil strict convexity, so the centre of mass is still unique.",
        ),
    ),
    stated(
        powers.hessian_corrected,
        "It is positive definite away from the data point",
        "replaces a step in the proof of Proposition 25",
        origin=Origin.OURS,
    ),
    Claim(
        "bfnz.thm-26",
        "Algorithm 2 converges to the centre of mass",
        [r"p_k \to \mathrm{argmin}_{p \in C} \sum_i \mu_i\, d(p, q_i)^\sigma"],
        source="Theorem 26, with θ capped at 1",
        domain="σ = 2, on a ball, a triangle and a segment",
        hypotheses=REPAIRED,
        missing="Theorem 21, and cluster points in a compact set.",
        evidence=[on_runs("Each run ends within 1e-6 of the 30-digit centre.", runs.distance_to_the_centre)],
        expected=Verdict.TESTED,
        origin=Origin.RECONSTRUCTION,
    ),
    stated(
        powers.eq_5_3,
        "The gradient of a power of the distance",
        "equation (5.3)",
        note="This is one term of the sum, without its weight. It holds for every power.",
    ),
    Claim(
        "bfnz.table-1-pga",
        "Gradient projection takes 6 iterations in the plane",
        [r"N = 6, \quad f = 5.741845532605"],
        source="Table 1, by the authors' published run",
        domain="200 points, and the unit ball about the origin",
        hypotheses=_SET_UP,
        note="Our copy lacks the table. The text has the offset 3/2, and weights that sum to 1.",
        evidence=[Experiment("On data that give the published costs.", {"points": 200}, _in_the_plane)],
        origin=Origin.RECONSTRUCTION,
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
