"""Section 4: the gradient projection method."""

from collections.abc import Callable
from functools import cache, partial
from itertools import count
from typing import Any

import horoball as hb
from horoball._internal.objectives import nearest_site

from ...evidence.claim import Erratum, Fault, Origin
from ...evidence.experiment import Experiment, Outcome, at_every_step
from ...evidence.runs import Runs
from ...evidence.stated import Against
from ...evidence.values.sample import Sample as Values
from ...logic.language import equal, forall, implies, unequal
from ...logic.manifold import dist, gradient
from ...logic.reals import minimum
from ..declaring import stated, twin, unproved
from . import backtracking, cluster_points, descent
from .backtracking import GROWN, MOVE, SEARCH, START, TARGET, Alpha, Ell, Theta, Z, beta, i, largest, passes, rho, theta
from .cluster_points import delta, epsilon, point
from .descent import AT_A_POINT, C, N, P, alpha, j, k, lowest, n, p, q, slope, z
from .experiments import records, runs
from .lipschitz import LINE, L, ball, f, half_square, inside, on_the_line, smooth_on
from .nearby import smallest, x, y
from .samples import Sample, sampled

RUNS = "six runs in the plane, three of them on an objective that is not convex"
ANY_GROWTH = (
    "The next θ may be anything from the share just taken up to 1. That covers the printed rule capped at 1, the "
    "reading with ℓ from 1, in which θ never grows, and a restart at 1."
)
_SEARCH = "Our copy lacks line (4.10), so the search is the Armijo test rebuilt from the proofs, with ℓ counted from 0."
_LOWER_BOUND = "The minimum over the steps is written as a step that exists, and f* may be any lower bound on C."
_AT_THE_END = "The last iterate is stationary towards 20 points of the set, to 1e-5."
_SPACES = [partial(hb.Hyperboloid, 2), partial(hb.Hyperboloid, 3, 2)]


def on_runs(about: str, inequalities: Callable[[], Any]) -> Experiment:
    return at_every_step(about, runs.SETUP, inequalities, f"{runs.DIGITS} digits")


def _fixed_points(s: Sample) -> list[tuple[Any, Any]]:
    """The projection of p is stationary for half the squared distance to p, and any other point of C is not."""
    f = hb.objectives.DistancePower(s.M, [s.p])
    fixed, z = (s.C.project(s.M.exp(x, f.gradient(x) * -s.t)) for x in (s.v, s.q))
    slope = s.M.inner(s.q, f.gradient(s.q), s.M.log(s.q, z))
    return [(s.M.dist(fixed, s.v), 0), (int(s.M.dist(s.q, s.v) > 1e-9 and not slope < 0), 0)]


def _stays_in_the_ball(digits: int | None) -> Outcome:
    farthest = runs.farthest_iterate("printed", digits)
    return Outcome(bool(farthest <= 1), f"{float(farthest):.6f}", "1")


def _searches(values: Values) -> Any:
    """The sequence of the least exponents that pass the test."""
    test = passes(P(k), Z(k), beta**i * Theta(k))
    return cache(lambda step: next(own for own in map(values.number, count()) if values.holds(test, {k: step, i: own})))


def _early(values: Values) -> Any:
    return values.number(values.choice([0, 1, 2]))


def _solution(values: Values) -> Any:
    return nearest_site(values[C].own, values[f].minimiser)


def _next_to_the_point(values: Values) -> Any:
    return nearest_site(values[C].own, values.point(0.001, values[point]))


_SMOOTH = smooth_on(C) | {
    lowest: lambda values: values[f](_solution(values)),
    j: [0, 1, 2],
    k: [0, 1, 2],
    n: _early,
    N: _early,
}
_CONSTANT = _SMOOTH | {alpha: (0.1 / L, 0.99 / L)}
_BACKTRACKING = _SMOOTH | {Ell: _searches, beta: (0.2, 0.6), largest: (1 / L, 8 / L), Alpha(k): (largest / 2, largest)}
_BACKTRACKING |= {Theta(0): (0.1, 1)}

SEARCHES = {Ell: _searches, Theta(k + 1): minimum(1, GROWN), smallest: largest / 2}
IN_THE_SET = {x: [inside(C)] * 2, y: [inside(C)] * 2, i: [*range(12)]}
_NEAR_THE_POINT = {epsilon: [0.2], delta: [0.001], y: [_next_to_the_point] * 2}
# A sample can only approach a limit: the fifth iterate must be within 0.2 of it.
LATE = {epsilon: [0.2], n: [5], k: [0, 1, 5]}

# The first n steps, as they are printed.
_STEPS = [TARGET, MOVE, equal(Theta(k + 1), GROWN)]
_UNCAPPED = [*START, *(forall(k, implies(k < n, own)) for own in (SEARCH, *_STEPS))]
_PAST_THE_BALL = {own.args[0]: own.args[1] for own in _STEPS} | {Ell: _searches, n: 2, k: [0, 1]}
_PAST_THE_BALL |= {
    f: half_square(3),
    C: ball(1),
    P(0): on_the_line(0),
    Alpha(k): 1,
    beta: 0.5,
    rho: 0.1,
    Theta(0): 0.75,
}

_SHARE_TWIN = twin(
    backtracking.lemma_22,
    Theta(n) >= 1.001 * backtracking.least_share,
    "For x²/2 on a line, α = 4 and ρ = β = 1/2, the next θ is below 1.001 times the bound.",
    {f: half_square(0), C: ball(4), P(0): on_the_line(1), L: 1, largest: 4, Alpha(k): 4, beta: 0.5, rho: 0.5}
    | {Theta(0): 0.5002, Ell: _searches, n: 1},
    LINE,
)

CLAIMS = [
    stated(
        descent.prop_16,
        "Stationary points are the fixed points, and elsewhere the step descends",
        "Proposition 16",
        note=(
            "The paper's (4.2) pairs the gradient with q itself, which gives a positive multiple of its pairing with "
            "the logarithm of q. The gradient may be zero here."
        ),
        draw={q: [z, inside(C)]},
        cross_checks=[sampled("At the minimiser, and at another point of the set.", _fixed_points)],
    ),
    stated(
        descent.lemma_17,
        "Algorithm 1 descends",
        "Lemma 17",
        note="Proposition 8 would give the larger constant 1/α − L/2.",
        draw=_CONSTANT,
        spaces=_SPACES,
        cross_checks=[on_runs(f"At every step of {RUNS}, with α = 0.9/L.", runs.constant_descent)],
    ),
    stated(
        cluster_points.values_converge,
        "Its values converge",
        "Lemma 17, last sentence",
        draw=_CONSTANT | LATE | {cluster_points.limit: [lowest]},
        spaces=_SPACES,
    ),
    stated(
        cluster_points.thm_18,
        "Each of its cluster points is stationary",
        "Theorem 18",
        note="f* may be any lower bound on C. The gradient may vanish at an iterate, which then stays where it is.",
        draw=_CONSTANT | LATE | {alpha: (0.7 / L, 0.99 / L), point: _solution},
        spaces=_SPACES,
        cross_checks=[
            Runs(
                f"Every step of {RUNS}, meets the hypotheses.",
                cluster_points.thm_18.statement,
                records.constant,
                recipes=IN_THE_SET,
            ),
            on_runs(_AT_THE_END, partial(runs.stationarity, False)),
        ],
    ),
    stated(
        descent.thm_19,
        "Its shortest step falls at least as fast as 1/√N",
        "Theorem 19, squared",
        note=_LOWER_BOUND,
        draw=_CONSTANT,
        spaces=_SPACES,
        cross_checks=[on_runs("For every N, with the last value for f*.", runs.constant_complexity)],
    ),
    stated(
        unproved("bfnz.prop-20", C(P(n)), _UNCAPPED),
        "Algorithm 2 stays in the set, if its line search counts from 0",
        "Proposition 20, with step 4 of Algorithm 2 and our line (4.10)",
        origin=Origin.RECONSTRUCTION,
        witness=Against("Towards a point at distance 3, the second step leaves the unit ball.", _PAST_THE_BALL),
        note=(
            "This is no erratum: our copy lacks line (4.10), and the paper may be right. If ℓ counts from 0, as its "
            "other indices do, θ can grow past 1, and the iterate then passes z and leaves C. If ℓ counts from 1, θ "
            "never grows; that fits the proof of Theorem 21, which takes every θ below 1. The conclusion survives."
        ),
        cross_checks=[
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
    ),
    stated(
        backtracking.search_ends,
        "The line search of Algorithm 2 ends",
        "Proposition 20: the algorithm is well defined",
        origin=Origin.RECONSTRUCTION,
        note=_SEARCH,
        draw={beta: (0.2, 0.6), rho: (0.1, 0.9), theta: (0.1, 1), i: [0, 1, 2, 4, 8, 16, 32]},
    ),
    stated(
        backtracking.prop_20_corrected,
        "With θ capped at 1, Algorithm 2 stays in the set and descends",
        "replaces Proposition 20",
        origin=Origin.OURS,
        note=f"{_SEARCH} Where z = p, the iterate stays." + " " + ("The slope is at most 0 by the corrected (4.11)."),
        draw=_BACKTRACKING,
        spaces=_SPACES,
        cross_checks=[on_runs("Membership and (4.12), at every step.", runs.backtracking_descent)],
    ),
    stated(
        unproved(
            "bfnz.eq-4.11",
            (slope(p, z) <= -(dist(p, z) ** 2) / alpha) & (-(dist(p, z) ** 2) / alpha < 0),
            [*AT_A_POINT, unequal(gradient(f, p), 0)],
        ),
        "While the gradient is not zero, the slope towards z is negative",
        "Proposition 20, equation (4.11)",
        witness=Against(
            "f is half the squared distance to a point outside the unit ball. At the nearest point of the ball, the "
            "gradient is not zero, but z = p.",
            {f: half_square(3), C: ball(1), p: on_the_line(1), alpha: 1},
        ),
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
    ),
    stated(
        descent.eq_4_11_corrected,
        "The slope towards z is negative while z differs from p",
        "replaces equation (4.11)",
        origin=Origin.OURS,
        cross_checks=[
            twin(
                descent.eq_4_11_corrected,
                slope(p, z) <= -1.001 * dist(p, z) ** 2 / alpha,
                "For a step that stays in C, 1.001/α will not do for 1/α.",
                {f: half_square(2), C: ball(3), p: on_the_line(1), alpha: 1},
            )
        ],
    ),
    stated(
        cluster_points.thm_21,
        "Each cluster point of Algorithm 2 is stationary",
        "Theorem 21, with θ kept at most 1",
        note=(
            f"{_SEARCH} {ANY_GROWTH} The paper asks only that f be differentiable, but its proof passes to the limit "
            "in the gradient, so we assume that the gradient is continuous at the cluster point. That proof also takes "
            "a small θ to mean a failed trial, which needs ℓ ≥ 1; ours shows that the iterates would stay near the "
            "cluster point, where θ cannot shrink for ever."
        ),
        draw=_BACKTRACKING | SEARCHES | LATE | _NEAR_THE_POINT | {point: _solution},
        spaces=_SPACES,
        cross_checks=[
            Runs(
                f"Every step of {RUNS}, meets the hypotheses. "
                "So do two runs in which θ never grows, and two of the spectral method.",
                cluster_points.thm_21.statement,
                records.backtracking,
                recipes=IN_THE_SET | _NEAR_THE_POINT,
            ),
            on_runs(_AT_THE_END, partial(runs.stationarity, True)),
        ],
        origin=Origin.RECONSTRUCTION,
    ),
    stated(
        backtracking.lemma_22,
        "Its share θ stays away from zero",
        "Lemma 22, with θ capped at 1",
        note=_SEARCH + " " + ("The reading with ℓ from 1 and no cap is not covered."),
        draw=_BACKTRACKING,
        spaces=_SPACES,
        cross_checks=[_SHARE_TWIN, on_runs("At every step.", runs.shares)],
        origin=Origin.RECONSTRUCTION,
    ),
    stated(
        backtracking.thm_23,
        "Its least distance to z falls at least as fast as 1/√N",
        "Theorem 23, squared, with θ capped at 1",
        note=f"{_SEARCH} {_LOWER_BOUND}" + " " + ("The reading with ℓ from 1 and no cap is not covered."),
        draw=_BACKTRACKING,
        spaces=_SPACES,
        cross_checks=[on_runs("For every N, with the last value for f*.", runs.backtracking_complexity)],
        origin=Origin.RECONSTRUCTION,
    ),
]
