"""Section 6.1: Fejer descent, and what follows from it.

In the certificates, a = mu d(q, p), w = |v| and c = sqrt(1 - sigma^2).
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import sympy as sp

import horoball as hb

from ...calculus.vectors import Expr, dot, spatial, substitute
from ...evidence.exact import Certificate, Counterexample, FalseTwin, Identity
from ...evidence.experiment import Experiment, Outcome, at_every_step
from ...evidence.sampled import Property
from ...evidence.variables import Point, Real, Tangent
from ...evidence.verdict import Verdict
from ...formulas import busemann
from ..model import e1, e2
from ..notation import (
    CAUCHY_SCHWARZ,
    COMPARISON,
    LESS,
    Pairs,
    factored,
    false_twin,
    gap,
    ours,
    reconstructed,
    room,
    slack,
    telescope,
)
from . import twins
from .experiments.edge import edge_run, fejer_sides, with_minimiser
from .experiments.runs import least_so_far, problem, run
from .samples import sampled
from .symbols import HADAMARD

_a, _w, _c, _b, _d = sp.symbols("a w c b d", positive=True)
_odds, _after = sp.symbols("odds after", nonnegative=True)
_sigma = _odds / (1 + _odds)  # any number from 0 to below 1
_any_sigma, _extra = sp.symbols("sigma extra", positive=True)
_RUNS = [("H³", "softmax"), ("H³", "ball")]
_SEPARATION = "v is a B-subgradient at q, so that B(q, −v, x) ≤ 0"


def _descent() -> Pairs:
    """At p+, log p is b grad B, and convexity bounds <grad B, log x> by B(x), which is -gap."""
    pairing = _b * (-gap - room)
    before = _after + _b**2 - 2 * pairing + slack
    return [(before - _after - _b**2, 2 * _b * (gap + room) + slack)]


def _moves_closer(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any) -> Pairs:
    horoball = hb.sets.Horoball(M, q, v)
    inside, b = horoball.project(a), max(M.busemann(q, v, p), 0)
    return [(M.dist(horoball.project(p), inside) ** 2 + b**2, M.dist(p, inside) ** 2)]


def _pairing() -> Pairs:
    target, v = spatial("m v")
    error = target - v
    return [
        (dot(v, target), (dot(target, target) + dot(v, v) - dot(error, error)) / 2),
        (dot(v, target), dot(v, v) + dot(v, error)),
    ]


def _against_the_step() -> Pairs:
    """mu b is at least <v, mu log_q p> / w by Lemma 9, and |eps|^2 is `room` below what the rule allows."""

    def depth(larger: Expr) -> Expr:
        return (_a**2 + _w**2 - ((1 - _c**2) * larger**2 - room)) / (2 * _w) + slack

    return [
        (depth(_a) - _c * _a, ((_c * _a - _w) ** 2 + room) / (2 * _w) + slack),
        (depth(_w) - _c * _a, ((_a - _c * _w) ** 2 + room) / (2 * _w) + slack),
    ]


def _against_the_slope() -> Pairs:
    """If w is the larger, <v, eps> >= -w |eps|. If a = w + gap is, square the bound on the step."""
    depth = (_w**2 - _w * (_sigma * _w - room) + gap) / _w + slack
    return factored(depth - (1 - _sigma) * _w, (1 - _sigma**2) * (_w + gap) ** 2 - (1 - _sigma) ** 2 * _w**2)


def _extremal() -> tuple[Expr, Expr, Expr]:
    """In the plane, f = c max(x_1, 0), q = x = 0, v = c e_1, mu = 1 and p = (c, sigma).

    This returns |eps|^2, d(q, p)^2 and the fall of the squared distance to x.
    """
    c, (offset, direction) = sp.sqrt(1 - _any_sigma**2), spatial("D u")
    p = e1 * c + e2 * _any_sigma
    value, gradient = (
        substitute(part, {offset: p, direction: -e1}) for part in (busemann.flat_value, busemann.flat_gradient)
    )
    after = p + gradient * busemann.time_to_level.subs({busemann.B: value, busemann.level: 0})
    return dot(p - e1 * c, p - e1 * c), dot(p, p), dot(p, p) - dot(after, after)


def _is_attained() -> Pairs:
    error, step, fall = _extremal()
    return [(error, _any_sigma**2 * step), (fall, (1 - _any_sigma**2) * step)]


def _with_a_larger_constant() -> Expr:
    _, step, fall = _extremal()
    return sp.Le((1 - _any_sigma**2 + _extra) * step, fall, evaluate=False)


_LARGER = Counterexample(
    "In the plane, take f = √(1 − σ²) max(x₁, 0), q = x = 0, μ = 1 and p = (√(1 − σ²), σ).",
    _with_a_larger_constant,
    {_any_sigma: "3/5", _extra: "1/1000000"},
    [sp.Le(_extremal()[0], _any_sigma**2 * _extremal()[1], evaluate=False)],
)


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


def _weaker_constants() -> Pairs:
    ratio = (1 - _sigma) / (1 + _sigma)
    return factored(1 - _sigma**2 - ratio**2, (1 - _sigma) - ratio / (1 + _sigma))


def _slowly_growing(k: int) -> float:
    return float(np.sqrt(k + 1) / 4)


def _converges() -> Outcome:
    errors = [
        problem(*name).space.dist(run(*name, tol=1e-11, mu=mu, sigma=sigma).point, problem(*name).minimiser)
        for name in _RUNS
        for mu, sigma in ((1, 0.1), (1, 0.9), (_slowly_growing, 0.5))
    ]
    return Outcome(max(errors) <= 1e-9, f"{len(errors)} runs end within {max(errors):.0e}", "within 1e-9")


def _bounds_in_runs() -> Iterator[tuple[Any, Any]]:
    for name in _RUNS:
        task, sigma, mu = problem(*name), 0.5, 8
        depths, steps, slopes = least_so_far(task.space, run(*name, mu=mu, sigma=sigma))
        bound = task.space.dist(task.start, task.minimiser) / np.sqrt(np.arange(1, len(depths) + 1))
        for values in (depths, steps * np.sqrt(1 - sigma**2), slopes * (1 - sigma) / mu):
            yield from zip(values, bound, strict=True)


def _near_q() -> Pairs:
    """Lemma 20 for the point q of the horosphere, with b^2 = (1 - sigma^2) d^2 + gap."""
    squared_distance = _d**2 - ((1 - _sigma**2) * _d**2 + gap) - slack
    return [(_sigma**2 * _d**2 - squared_distance, gap + slack)]


def _nearer_to_q() -> tuple[Expr, Expr]:
    """In the extremal family, q is the minimiser."""
    _, step, fall = _extremal()
    return step - fall, (LESS * _any_sigma) ** 2 * step


def _exact_step(M: hb.Manifold, q: Any, v: Any) -> Pairs:
    return [(hb.sets.Horoball(M, q, -v).project(M.exp(q, v)), q)]


CLAIMS = [
    reconstructed(
        "bhpp.remark-4",
        "For σ = 0 the step is that of the proximal point method",
        [r"d(p_+, q) \le \sigma\, d(q, p)"],
        source="Remark 4, which is the case σ = 0",
        domain=HADAMARD,
        note="The converse fails: the subgradient at a proximal point need not be a B-subgradient.",
        evidence=[
            Certificate("q lies on the horosphere.", _near_q),
            false_twin(
                "In the plane, 0.999σ will not do for σ.", _nearer_to_q, {_any_sigma: "3/5"}, _LARGER.hypotheses
            ),
        ],
        cross_checks=[sampled("An exact triple's projection is q.", _exact_step, "qv", "==", samples=10)],
        rests_on=["bhpp.lemma-20", "bhpp.theorem-21-sharp"],
        expected=Verdict.PROVED,
    ),
    reconstructed(
        "bhpp.lemma-20",
        "The projection moves closer to all of the horoball",
        [r"B_{q, -v}(x) \le 0 < b \;\Rightarrow\; d(p_+, x)^2 \le d(p, x)^2 - b^2"],
        source="Lemma 20",
        domain=HADAMARD,
        evidence=[
            Certificate(
                "The triangle has no acute angle at p₊.",
                _descent,
                [COMPARISON],
            ),
            twins.CLOSER,
        ],
        cross_checks=[sampled("The library's projections.", _moves_closer, "qvpa", samples=10)],
        rests_on=["bhpp.lemma-5", "bhpp.lemma-19"],
        expected=Verdict.PROVED,
    ),
    reconstructed(
        "bhpp.theorem-21",
        "Fejér descent",
        [
            r"d(p_+, x)^2 \le d(p, x)^2 - \left(\frac{1 - \sigma}{1 + \sigma}\right)^2 d^2, "
            r"\quad b \ge \frac{(1 - \sigma) |v|}{(1 + \sigma)^2 \mu}"
        ],
        source="Theorem 21, (51) and (61)",
        domain=HADAMARD,
        hypotheses=[_SEPARATION],
        evidence=[Certificate("Both constants are below the sharp ones.", _weaker_constants)],
        rests_on=["bhpp.theorem-21-sharp"],
        expected=Verdict.PROVED,
    ),
    ours(
        "bhpp.theorem-21-sharp",
        "The best constant of Fejér descent is 1 − σ²",
        [
            r"b \ge \sqrt{1 - \sigma^2}\, d, \quad b \ge (1 - \sigma) |v| / \mu",
            r"d(p_+, x)^2 \le d(p, x)^2 - (1 - \sigma^2)\, d^2",
        ],
        source="sharpens Theorem 21",
        domain=HADAMARD,
        hypotheses=[f"for the last inequality, {_SEPARATION}"],
        evidence=[
            Identity("The pairing of v with μ log_q p, in terms of ε.", _pairing),
            Certificate("The bound in d, in each branch of the rule.", _against_the_step),
            Certificate("The bound in |v|, in each branch.", _against_the_slope, [CAUCHY_SCHWARZ]),
            Identity("A family in the plane attains the constant for every σ.", _is_attained),
            FalseTwin("The constant 1 − σ² + 1e-6 fails.", _LARGER),
            twins.DEPTH,
        ],
        cross_checks=[_EDGE_RUNS],
        rests_on=["bhpp.lemma-9", "bhpp.lemma-20"],
        expected=Verdict.PROVED,
    ),
    ours(
        "bhpp.theorem-21-larger",
        "Fejér descent holds with a constant above 1 − σ²",
        [r"d(p_+, x)^2 \le d(p, x)^2 - (1 - \sigma^2 + 10^{-6})\, d^2"],
        source="the false twin of the sharp constant",
        domain=HADAMARD,
        note="The paper does not claim this. It is here to show that 1 − σ² is the best constant.",
        evidence=[_LARGER],
        expected=Verdict.REFUTED,
    ),
    reconstructed(
        "bhpp.theorem-21-convergence",
        "The iterates converge to a minimiser",
        [r"\sum_k \mu_k^{-2} = \infty \;\Rightarrow\; p_k \to x"],
        source="Theorem 21",
        domain="a softmax of distances and an enclosing ball on H³",
        note="The proof takes cluster points of a Fejér sequence, which no exact evidence here can follow.",
        evidence=[
            Experiment(
                "The distance to the minimiser that another method finds.",
                {"mu": "1, or sqrt(k + 1) / 4", "sigma": "0.1 to 0.9"},
                _converges,
            )
        ],
        expected=Verdict.TESTED,
    ),
    reconstructed(
        "bhpp.theorem-22",
        "The residuals fall like 1/√N",
        [
            r"\min_{k < N} b_k \le \frac{D}{\sqrt{N}}, "
            r"\quad \min_{k < N} d_k \le \frac{(1 + \sigma) D}{(1 - \sigma) \sqrt{N}}, "
            r"\quad \min_{k < N} |v_k| \le \frac{m (1 + \sigma) D}{(1 - \sigma)^2 \sqrt{N}}"
        ],
        source="Theorem 22",
        domain=HADAMARD,
        hypotheses=["D = d(p₀, x), and μ is at most m", _SEPARATION],
        note=(
            "These constants are the least certain part of the reconstruction. The sharp bounds on b give better ones, "
            "1/√(1 − σ²) and m/(1 − σ), and the runs are held to those."
        ),
        evidence=[
            Certificate("The squares of b add up to at most D², by induction.", partial(telescope, 1, 1)),
            Certificate(
                "The stated constants are weaker than the sharp ones.",
                lambda: [*_weaker_constants(), *factored((1 + _sigma) / (1 - _sigma) ** 2 - 1 / (1 - _sigma))],
            ),
            twins.FIRST_DEPTH,
        ],
        cross_checks=[at_every_step("Runs on H³.", {"mu": 8, "sigma": 0.5}, _bounds_in_runs, "float64")],
        rests_on=["bhpp.theorem-21-sharp"],
        expected=Verdict.PROVED,
    ),
]
