"""Section 6.1: Fejer descent, and what follows from it."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import horoball as hb

from ...evidence.experiment import Experiment, Outcome, at_every_step
from ...evidence.runs import Run, Runs
from ...evidence.sampled import Property
from ...evidence.stated import Against
from ...evidence.values.sample import Sample
from ...evidence.variables import Point, Real, Tangent
from ...finders.lemma import Lemma
from ...logic.language import zero
from ...logic.manifold import dist, exp_map, gradient, norm, prox
from ...logic.terms import VECTOR
from ..declaring import twin, unproved
from . import descent, iterates, nearest, residuals
from .descent import ONE_STEP, after, b, d, edge, f, mu, sigma, x
from .experiments.edge import edge_run, fejer_sides, with_minimiser
from .experiments.runs import least_so_far, problem, run
from .horofunctions.horospheres import to_level
from .horofunctions.rays import p, q, v
from .samples import FLAT, LESS, MORE, QUICK, Pairs, origin, ours, out, reconstructed, sampled, vector

_RUNS = [("H³", "softmax"), ("H³", "ball")]


def _moves_closer(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any) -> Pairs:
    horoball = hb.sets.Horoball(M, q, v)
    inside, b = horoball.project(a), max(M.busemann(q, v, p), 0)
    return [(M.dist(horoball.project(p), inside) ** 2 + b**2, M.dist(p, inside) ** 2)]


def _at_the_edge(M: hb.Manifold, x: Any, u: Any, start: Any, sigma: Any, kind: Any) -> tuple[Any, Any] | None:
    objective = with_minimiser(M, x, u)[int(kind)]
    triples = edge_run(objective, start, sigma, "both", 2).triples
    return tuple(np.array([fejer_sides(M, triple, sigma, x) for triple in triples]).T) if triples else None


_EDGE_RUNS = Property(
    "Two steps of the library, with triples at the edge of the rule, one in each branch.",
    [partial(hb.Hyperboloid, 2), partial(hb.PoincareBall, 3, 2.5), partial(hb.SPD, 2), partial(hb.HPD, 2)],
    {
        "x": Point(None, 1),
        "u": Tangent("x", 2, 0.1),
        "start": Point("x", 4, 0.5),
        "sigma": Real(0, 0.999),
        "kind": Real(0, 3.99),
    },
    _at_the_edge,
    "<=",
    samples=8,
)


def _slowly_growing(k: int) -> float:
    return float(np.sqrt(k + 1) / 4)


def _converges() -> Outcome:
    errors = [
        problem(*name).space.dist(run(*name, tol=1e-11, mu=mu, sigma=sigma).point, problem(*name).minimiser)
        for name in _RUNS
        for mu, sigma in ((1, 0.1), (1, 0.9), (_slowly_growing, 0.5))
    ]
    return Outcome(max(errors) <= 1e-9, f"{len(errors)} runs end within {max(errors):.0e}", "within 1e-9")


def _whole_runs() -> Iterator[Run]:
    for name in _RUNS:
        yield iterates.replayed(problem(*name), run(*name, mu=8, sigma=0.5), 0.5)
    yield iterates.replayed(problem(*_RUNS[0]), run(*_RUNS[0], mu=_slowly_growing, sigma=0.9), 0.9)


def _tied(theorem: Lemma) -> Runs:
    about = "A softmax and an enclosing ball, in every step but the last, where the library stops at q."
    return Runs(about, theorem.statement, _whole_runs, least_steps=60)


def _bounds_in_runs() -> Iterator[tuple[Any, Any]]:
    for name in _RUNS:
        task, sigma, mu = problem(*name), 0.5, 8
        depths, steps, slopes = least_so_far(task.space, run(*name, mu=mu, sigma=sigma))
        bound = task.space.dist(task.start, task.minimiser) / np.sqrt(np.arange(1, len(depths) + 1))
        for values in (depths, steps * np.sqrt(1 - sigma**2), slopes * (1 - sigma) / mu):
            yield from zip(values, bound, strict=True)


def _exact_step(M: hb.Manifold, q: Any, v: Any) -> Pairs:
    return [(hb.sets.Horoball(M, q, -v).project(M.exp(q, v)), q)]


_larger = unproved(
    "bhpp.theorem-21-larger", dist(after, x) ** 2 <= dist(p, x) ** 2 - (1 - sigma**2 + 1e-6) * d**2, ONE_STEP
)
_AT_THE_ORIGIN = {f: lambda sample: hb.objectives.Distance(sample.space, sample.space.origin), q: origin, x: origin}
_EXTREMAL = _AT_THE_ORIGIN | {mu: 1, sigma: 0.6, v: vector("4/5", 0), p: out("4/5", "3/5")}
_BEHIND = _AT_THE_ORIGIN | {mu: 1, sigma: 0.5, v: vector(1, 0), p: out("1/2", 0)}
_STEPS = {v: gradient(f, q), p: edge}

CLAIMS = [
    reconstructed(
        iterates.stops,
        "If the algorithm stops, it returns a minimiser",
        "the paragraph after Algorithm 2",
        draw={q: lambda sample: sample[f].minimiser or sample.point(), v: zero(VECTOR), p: q},
    ),
    reconstructed(
        descent.remark_4,
        "For σ = 0 the step is that of the proximal point method",
        "Remark 4, which is the case σ = 0",
        note=(
            "The converse fails: the subgradient at a proximal point need not be a B-subgradient. The statement "
            "gives p₊ = q for σ = 0. That q is then the proximal point follows from v = μ log_q p and Proposition "
            "12, and is not stated."
        ),
        draw={p: edge},
        cross_checks=[
            twin(descent.remark_4, dist(after, q) <= LESS * sigma * d, "0.999σ will not do for σ.", _EXTREMAL, FLAT),
            sampled("An exact triple's projection is q.", _exact_step, "qv", "==", samples=10),
        ],
    ),
    reconstructed(
        descent.lemma_20,
        "The projection moves closer to all of the horoball",
        "Lemma 20",
        draw={
            p: exp_map(q, v + descent.aside * norm(v) / 3),
            x: to_level(q, -v, descent.level, descent.anywhere),
            descent.level: (-1, 0),
        },
        cross_checks=[
            twin(
                descent.lemma_20,
                dist(after, x) ** 2 <= dist(p, x) ** 2 - MORE * b**2,
                "If p projects onto x, 1.001b² will not do for b².",
                _BEHIND,
            ),
            sampled("The library's projections.", _moves_closer, "qvpa", samples=10),
        ],
        note=("The paper derives B(q, −v, x) ≤ 0 from a B-subgradient; here it is the hypothesis."),
    ),
    reconstructed(
        descent.theorem_21,
        "Fejér descent",
        "Theorem 21, (51) and (61)",
        draw=_STEPS,
        note=(
            "The error rule and bhpp.lemma-9 give B(p) ≥ √(1 − σ²) d(q, p). The subgradient gives B(x) ≤ 0, so by "
            "bhpp.lemma-20 the projection lowers the squared distance to x by B(p)². That is bhpp.theorem-21-sharp, of "
            "which this is a weaker form. It is one step; the rest is in bhpp.theorem-21-bounded and "
            "bhpp.theorem-21-convergence."
        ),
    ),
    ours(
        descent.sharp,
        "The best constant of Fejér descent is 1 − σ²",
        "sharpens Theorem 21",
        note=(
            "The two bounds on B need only the error rule. The statement is that the constant holds. That it is "
            "the best rests on the witness of bhpp.theorem-21-larger, at σ = 0.6."
        ),
        draw=_STEPS,
        cross_checks=[
            twin(descent.sharp, _larger.statement.conclusion, "The constant 1 − σ² + 1e-6 fails.", _EXTREMAL, FLAT),
            twin(
                descent.sharp,
                b >= MORE * (1 - sigma) * norm(v) / mu,
                "With p behind q at the edge of the rule, b is below 1.001 (1 − σ)|v|/μ.",
                _BEHIND,
            ),
            _EDGE_RUNS,
        ],
    ),
    ours(
        _larger,
        "Fejér descent holds with a constant above 1 − σ²",
        "the false twin of the sharp constant",
        note="The paper does not claim this. It is here to show that 1 − σ² is the best constant.",
        witness=Against(
            "In the plane, f is the distance to q = x = 0, with μ = 1, v = (√(1 − σ²), 0) and p = (√(1 − σ²), σ).",
            _EXTREMAL,
            FLAT,
        ),
    ),
    reconstructed(
        iterates.stay_bounded,
        "The iterates are bounded, and the inner steps tend to zero",
        "Theorem 21",
        draw=None,
        cross_checks=[_tied(iterates.stay_bounded)],
    ),
    reconstructed(
        iterates.converge,
        "The iterates converge to a minimiser",
        "Theorem 21",
        note="As in the paper, the run is infinite. The lower limit says that a subsequence of v tends to zero.",
        draw=None,
        cross_checks=[
            _tied(iterates.converge),
            Experiment(
                "The distance to the minimiser that another method finds.",
                {"mu": "1, or sqrt(k + 1) / 4", "sigma": "0.1 to 0.9"},
                _converges,
            ),
        ],
    ),
    reconstructed(
        residuals.theorem_22,
        "The residuals fall like 1/√N",
        "Theorem 22",
        note=(
            "The paper has two bounds, (63) and (64); we reconstruct three minima over k < N, the last with "
            "an upper bound on μ in place of μₖ. Here one step "
            "meets all three bounds. These constants are the least certain part of the reconstruction. The sharp "
            "bounds on b give better ones, 1/√(1 − σ²) and μ/(1 − σ), and the runs are held to those."
        ),
        draw=residuals.RUNS,
        spaces=QUICK,
        cross_checks=[
            twin(
                residuals.theorem_22,
                residuals.TOO_SHALLOW,
                "If the first step ends at x, b exceeds 0.999 d(p₀, x).",
                _AT_THE_ORIGIN | residuals.AT_ONCE,
            ),
            at_every_step("Runs on H³.", {"mu": 8, "sigma": 0.5}, _bounds_in_runs, "float64"),
        ],
    ),
    reconstructed(
        nearest.equation_65,
        "The proximal subproblem has one solution",
        "section 6.2, after equation (65)",
        draw={x: [prox(f, p, 1 / mu)], nearest.y: [prox(f, p, 1 / mu), Sample.point]},
        spaces=QUICK,
    ),
]
