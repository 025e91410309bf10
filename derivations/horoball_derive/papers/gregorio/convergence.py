"""Sections 2.2.3 and 3.1.1: the exact and the inexact algorithm converge."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, cast

import horoball as hb

from ...evidence.claim import Origin
from ...evidence.experiment import Experiment, Outcome
from ...evidence.runs import Run, Runs
from ...evidence.values.sample import Recipes
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import analysis
from ...logic.language import all_of, equal, forall, reals, strictly_between
from ...logic.manifold import convex, dist, log_map, prox, subgradient
from ...logic.terms import Term, function, substitute
from ..declaring import stated
from .checking import SAMPLED
from .experiments import runs
from .inexact import PARAMETERS, STEPS, a, beta, epsilon, f, k, n, x, y
from .outer_loop import BUDGET, CONVERGES, LONG_ENOUGH, E, R, c, j, m, rate, time, within_a_budget

theta, theta_1, theta_2 = reals("theta theta_1 theta_2")
_EXACT_STEPS = forall(k, subgradient(f, a(k + 1), beta(k) * log_map(a(k + 1), a(k))))  # (4)
_positive = forall(k, beta(k) > 0)


@lemma("greg.proximal-point", CONVERGES, [convex(f), _positive, _EXACT_STEPS, LONG_ENOUGH])
def proximal_point(p: Proof) -> None:
    none = dict.fromkeys((epsilon, E, R), function(k, 0 * k))
    with p.show(substitute(STEPS, none), k):
        p.introduce(y)
        p.conclude(p[_EXACT_STEPS](k, y))
    for condition in (PARAMETERS, BUDGET):
        with p.show(substitute(condition, none), k):
            p.have(beta(k) > 0, p[_positive](k))
            p.conclude()
    p.apply(within_a_budget(varepsilon=none[epsilon], E=none[E], R=none[R]))


def _shrinks(factor: Term) -> list[Term]:
    return [beta(0) > 0, factor > 0, factor <= 1, forall(k, equal(beta(k + 1), factor * beta(k)))]


@lemma("greg.theorem-4/penalties", _positive & LONG_ENOUGH, _shrinks(theta))
def penalties(p: Proof) -> None:
    """Each step adds at least 1 / beta(0) to the sum."""
    sums = partial(analysis.sums, F=function(k, 1 / beta(k)))
    so_far = all_of(beta(j) > 0, beta(j) <= beta(0), time(j) * beta(0) >= j)
    with p.induction(j, so_far, sums(n=0)) as always:
        shrunk = p[_shrinks(theta)[3]](j)
        p.have(beta(j + 1) > 0, shrunk, p[theta > 0] * p[beta(j) > 0])
        p.have(beta(j + 1) <= beta(0), shrunk, p[theta <= 1] * p[beta(j) > 0], beta(j) <= beta(0))
        p.have(beta(0) / beta(j) >= 1, beta(j) <= beta(0))
        p.conclude(p.apply(sums(n=j))[1], beta(0) / beta(j) >= 1)
    with p.show(_positive, k):
        p.conclude(always(k)[0])
    with p.show(LONG_ENOUGH, c):
        many = p.obtain(analysis.archimedes(x=c * beta(0)), m)
        p.have(time(m) > c, p.have((time(m) - c) * beta(0) > 0, always(m)[2], many[1]), beta(0) > 0)
        p.take(m)
        p.conclude()
    p.conclude()


@lemma("greg.theorem-4", CONVERGES, [convex(f), *_shrinks(theta), _EXACT_STEPS])
def theorem_4(p: Proof) -> None:
    p.apply(penalties)
    p.apply(proximal_point)


_decays = forall(k, equal(epsilon(k + 1), theta_2 * epsilon(k)))
_TABLE_2 = [*_shrinks(theta_1), epsilon(0) >= 0, strictly_between(0, theta_2, 1), _decays, theta_2 / theta_1 < 1]
_room = (1 - theta_2) * (1 - theta_2 / theta_1)
_TAILS = {E: function(k, epsilon(k) / (1 - theta_2)), R: function(k, 2 * epsilon(k) / (beta(k) * _room))}


def _has_room(p: Proof) -> None:
    p.have(1 - theta_2 > 0)
    p.have(1 - theta_2 / theta_1 > 0, theta_2 / theta_1 < 1)
    p.have(theta_1 - theta_2 > 0, p[theta_2 / theta_1 < 1] * theta_1)


@lemma("greg.theorem-5/geometric", PARAMETERS & substitute(BUDGET, _TAILS), _TABLE_2)
def geometric(p: Proof) -> None:
    """The budgets are the tails of two geometric series."""
    _has_room(p)
    positive = p.apply(penalties(theta=theta_1))[0]
    with p.induction(j, epsilon(j) >= 0) as always:
        p.conclude(p[_decays](j), p[theta_2 > 0] * p[epsilon(j) >= 0])
    with p.show(PARAMETERS, k):
        p.conclude(positive(k), always(k))
    with p.show(substitute(BUDGET, _TAILS), k):
        p.have((beta(k) > 0) & (epsilon(k) >= 0), positive(k), always(k))
        p.conclude(p[_decays](k), p[_TABLE_2[3]](k))
    p.conclude()


@lemma("greg.theorem-5", CONVERGES, [convex(f), *_TABLE_2, STEPS])
def theorem_5(p: Proof) -> None:
    p.apply(penalties(theta=theta_1))
    p.apply(geometric)
    p.apply(within_a_budget(E=_TAILS[E], R=_TAILS[R]))


@lemma(
    "greg.theorem-5-rate",
    time(n) * (f(a(n)) - f(x)) <= dist(a(0), x) ** 2 / 2 + epsilon(0) / (beta(0) * _room),
    [convex(f), *_TABLE_2, STEPS],
)
def theorem_5_rate(p: Proof) -> None:
    _has_room(p)
    p.apply(penalties(theta=theta_1))
    p.apply(geometric)
    p.conclude(rate(E=_TAILS[E], R=_TAILS[R]))


def _as_run(found: hb.Solution, values: dict[Term, Any]) -> Run:
    """The penalties are those that the solver reports. After the last step, one more is what its rule would give."""
    used = [1 / cast(float, step.rate) for step in found.history[1:]]
    recorded = {f: found.objective, a: [step.point for step in found.history], beta: [*used, used[-1] * runs.THETA]}
    return Run(found.objective.space, found.iterations, recorded | values)


def _exact_runs() -> Iterator[Run]:
    for _, found in runs.exact_runs():
        yield _as_run(found, {theta: runs.THETA})
    yield _as_run(runs.hyperbolic_run(), {theta: runs.THETA})


def _inexact_runs() -> Iterator[Run]:
    for _, found in runs.inexact_runs():
        allowed = [loop.epsilon for loop in found.inner]
        errors = [*allowed, allowed[-1] * runs.DECAY]
        yield _as_run(found, {theta_1: runs.THETA, theta_2: runs.DECAY, epsilon: errors})


def _arrive(found: Callable[[], runs.Results]) -> Outcome:
    ends = [problem.objective.space.dist(end.point, problem.minimiser) for problem, end in found()]
    return Outcome(max(ends) <= 1e-6, f"{len(ends)} runs end within {max(ends):.0e}", "within 1e-6")


def _converges_in_value() -> Outcome:
    found = runs.quietly(runs.towards_the_boundary(), [[3, 1], [1, 2]], tol=1e-8)
    gap, step = found.value, hb.SPD(2).dist(found.history[-2].point, found.point)
    return Outcome(0 <= gap <= 1e-7, f"{gap:.0e} above the minimum, with a last step of {step:.2f}", "within 1e-7")


_PROXIMAL: Recipes = {a(k + 1): prox(f, a(k), 1 / beta(k)), beta(0): (2, 8)}
_WITH_ERRORS: Recipes = _PROXIMAL | {theta_1: (0.5, 1), theta_2: (0.1, 0.4), epsilon(0): (0, 0.1)}
_PROBLEMS = f"a mean, a median and a max of distances on {SAMPLED}"
_ANOTHER_METHOD = "The distance to the minimiser that another method finds."
_READING = (
    "The first line is the paper's weak convergence, also where f has no minimiser or no lower bound. The second is "
    "its case of a minimiser on the boundary of D: by H1 and H2, the least value c there is the limit of f along some "
    "sequence q. We read any minimiser as some minimiser. A run that ends at a minimiser stays there. The steps are "
    "what the inner loop gives if it ends, which by the failure of Theorem 3 it need not; so the library lets a direct "
    "solver take over."
)

EXACT_CLAIMS = [
    stated(
        proximal_point,
        "The proximal point method converges",
        "section 2.2, after equation (4)",
        note=(
            "The paper cites this from Ferreira and Oliveira. By equation (4), the steps are those of (3). Section 1.1 "
            "states it for bounded penalties, whose reciprocals have an infinite sum."
        ),
        draw=_PROXIMAL | {beta(k): (2, 8)},
    ),
    stated(
        theorem_4,
        "EPP converges",
        "Theorem 4",
        note=_READING,
        draw=_PROXIMAL | {theta: (0.5, 1)},
        cross_checks=[
            Runs(
                f"EPP with no inner tolerance, for {_PROBLEMS}, and proximal_point in hyperbolic space.",
                theorem_4.statement,
                _exact_runs,
                least_steps=50,
            ),
            Experiment(_ANOTHER_METHOD, {"beta": 1, "theta": runs.THETA}, partial(_arrive, runs.exact_runs)),
            Experiment(
                "f = x₂₂ is least on a face of the cone, which is infinitely far.",
                {"start": "[[3, 1], [1, 2]]"},
                _converges_in_value,
            ),
        ],
    ),
]
INEXACT_CLAIMS = [
    stated(
        theorem_5,
        "IPP converges",
        "Theorem 5",
        note=_READING,
        draw=_WITH_ERRORS,
        cross_checks=[
            Runs(f"IPP for {_PROBLEMS}.", theorem_5.statement, _inexact_runs, least_steps=50),
            Experiment(
                _ANOTHER_METHOD,
                {"epsilon": 0.1, "theta_1": runs.THETA, "theta_2": runs.DECAY},
                partial(_arrive, runs.inexact_runs),
            ),
        ],
    ),
    stated(
        theorem_5_rate,
        "Its values converge at the rate of the exact method",
        "extends Theorem 5",
        origin=Origin.OURS,
        note="The sum grows like n for θ₁ = 1, and geometrically for a smaller θ₁. With ε₀ = 0 this covers EPP.",
        draw=_WITH_ERRORS,
    ),
]
