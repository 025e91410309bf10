"""The proximal point method, and the hybrid method that projects onto a horosphere after an inexact step.

Source: Diaz Millan, Ferreira, Louzeiro and Ugon, A Busemann hybrid projection-proximal point algorithm,
Algorithms 1 and 2. Their formulas are reconstructed from the prose of the proofs.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import count
from typing import Any

from ..._arrays import Array
from ..._errors import InputError, require_choice, require_count
from ...arithmetic.exact import exact_positive, exact_real
from ...manifolds.horospheres import horospheres
from ...manifolds.site import Site
from ...objectives.base import BaseObjective, expand_at, require_objective
from ...objectives.expansions import COARSEST
from ..apexes import stationary_apex
from ..bundle import Bundle
from ..driver import Callback, Halt, Step, drive
from ..line_search import same_point
from ..scale import Scale
from ..smooth.rates import Armijo, Backtracking, Guaranteed
from ..solution import Solution
from .error_rule import Attempt, Triple, first_to_meet_rule, retest_if_stalled
from .inner_newton import inner_newton_steps
from .stopping import Stopping
from .subproblem import Candidate, Subproblem, inner_gradient_steps

Inner = Callable[[Subproblem, Bundle], Iterator[Candidate]]


class Guarantee(StrEnum):
    """What the theory says of the steps that a run took."""

    FEJER = "fejer"
    """Each step brought the run closer to every minimiser."""
    DESCENT = "descent"
    """Each step lowered the value."""
    NONE = "none"
    """No theorem applies."""


@dataclass(frozen=True, eq=False)
class ProximalSolution(Solution):
    """A solution with a record of each proximal step."""

    guarantee: Guarantee
    """What the theory says of the steps taken."""
    triples: tuple[Triple, ...] = field(repr=False)
    """The `Triple` that led from each point of the history to the next."""


def _project(p: Site, attempt: Attempt) -> tuple[Array, Site]:
    """Step 2 of Algorithm 2: return the distance from p to the horosphere through q, and the projection of p onto it.

    Only rounding, or v = 0, can leave p on the wrong side, and q then stands in for the projection.
    """
    at = horospheres(p.geometry, attempt.site.x, -attempt.subgradient.vector[None], p.x)
    if not at.values[0] > 0 or attempt.norms.subgradient == 0:
        return at.values[0], attempt.site
    return at.values[0], p.move(p.arithmetic.kernels("busemann").step_to_level(at.values, at.gradients, 0)[0])


@dataclass
class _Run:
    objective: BaseObjective
    inner: Inner
    sigma: Array
    mu: Any
    tol: Any
    inner_cap: int
    rule: str  # "proximal" goes to q, "hybrid" to the projection, and "safeguarded" to the lower of the two
    triples: list[Triple] = field(default_factory=list)

    def penalty(self, k: int, p: Site, last: Array | None, slopes: list[Array]) -> Array:
        """Unless mu is given, the first step is at most 1 long, and mu falls while progress is slow."""
        if self.mu is not None:
            given = exact_positive(self.mu(k) if callable(self.mu) else self.mu, "mu")
            return self.objective.space._geometry.arithmetic.number(given)
        if last is None:
            return slopes[0] / max(1, p.resolution * COARSEST)
        return last / 4 if slopes[-1] * 16 > slopes[-2] else last

    def next_iterate(self, q: Bundle, projection: Site) -> Bundle:
        """Choose between q and the projection by the run's rule. A projection outside the domain gives way to q."""
        if self.rule == "proximal" or projection is q.site:
            return q
        local = self.objective._expand(projection)
        if self.rule == "safeguarded" and not local.value <= q.value:
            return q
        return q.carried_to(local) if local.value < float("inf") else q

    def apex_if_stationary(self, q: Bundle) -> Bundle:
        """The inner solver can stall at a q that is nearer to a minimising apex than rounding resolves."""
        apex = stationary_apex(self.objective, q.local)
        return Bundle(apex) if apex is not None and apex.value <= q.value else q

    def steps(self, here: Bundle) -> Iterator[Step]:
        """Solve the subproblem at p until the error rule holds, go to q or to the projection, and repeat."""
        scale = Scale(self.objective, here.local)
        stopping, slopes, mu = Stopping(scale, here, self.tol), [here.residual], None
        yield Step(here, stopping.tolerance(here, 0))
        for k in count():
            p, mu = here.site, self.penalty(k, here.site, mu, slopes)
            candidates = self.inner(Subproblem(self.objective, p, mu), here)
            attempt, failure = retest_if_stalled(
                *first_to_meet_rule(candidates, self.sigma, self.inner_cap), self.sigma, scale
            )
            q = attempt.candidate.bundle
            if failure is None:
                depth, projection = _project(p, attempt)
                self.triples.append(self.record(p, attempt, mu, depth, projection))
                slopes.append(attempt.norms.subgradient)
            elif not stopping.has_converged(q := self.apex_if_stationary(q), mu):
                raise Halt(failure)
            here = q if stopping.has_converged(q, mu) else self.next_iterate(q, projection)
            yield Step(here, stopping.tolerance(here, mu), 1 / mu)
            if stopping.has_stalled(q, mu) or same_point(here.site, p):
                return

    def record(self, p: Site, attempt: Attempt, mu: Array, depth: Array, projection: Site) -> Triple:
        q, separates = attempt.site, attempt.separates(self.objective)
        found = p.point, q.point, q.vector(attempt.subgradient.vector), mu, attempt.norms.error, attempt.floor
        return Triple(*found, depth, projection.point, separates, attempt.iterations)

    @property
    def guarantee(self) -> Guarantee:
        if self.rule == "proximal":
            return Guarantee.FEJER if self.objective._is_convex else Guarantee.DESCENT
        if self.rule == "safeguarded":
            return Guarantee.DESCENT if self.objective._is_convex else Guarantee.NONE
        separated = [triple.separates for triple in self.triples] or [self.objective.b_subdifferentiable]
        return Guarantee.FEJER if all(separated) else Guarantee.NONE


def run_proximal(
    objective: BaseObjective,
    start: Any,
    rule: str,
    inner: Inner,
    sigma: Any,
    mu: Any,
    tol: Any,
    max_iterations: int,
    max_inner_iterations: int,
    callback: Callback | None,
) -> ProximalSolution:
    """Check the arguments, and run Algorithm 1 or 2 with any inner solver."""
    arithmetic = require_objective(objective).space._geometry.arithmetic
    if not 0 <= (tolerated := arithmetic.number(exact_real(sigma, "sigma"))) < 1:
        raise InputError(f"must be at least 0 and below 1, not {sigma}", "sigma")
    if mu is not None and not callable(mu):
        exact_positive(mu, "mu")
    cap = require_count(max_inner_iterations, "max_inner_iterations", 1)
    run = _Run(objective, inner, tolerated, mu, tol, cap, rule)
    solution = drive(objective, run.steps(Bundle(expand_at(objective, start, "start"))), tol, max_iterations, callback)
    triples = tuple(run.triples[: solution.iterations])
    return ProximalSolution(**vars(solution), guarantee=run.guarantee, triples=triples)


def _inner_solver(inner: str, rate: Any) -> Inner:
    require_choice(inner, "inner", ("second-order", "printed"))
    if (rate is not None and inner != "printed") or isinstance(rate, Backtracking | Guaranteed):
        raise InputError("only the printed inner routine takes one: a number, Armijo or Decaying", "inner_rate")
    if inner == "second-order":
        return inner_newton_steps
    return lambda problem, start: inner_gradient_steps(problem, start, Armijo(1 / problem.mu) if rate is None else rate)


def proximal_point(
    objective: BaseObjective,
    start: Any,
    *,
    mu: Any = None,
    tol: Any = None,
    max_iterations: int = 1000,
    max_inner_iterations: int = 200,
    callback: Callback | None = None,
) -> ProximalSolution:
    """Minimise by exact proximal steps.

    Algorithm 1 goes from p to the minimiser of f + (mu / 2) d(., p)^2, found down to rounding.

    For a convex f, each step lowers the squared distance to every minimiser by at least its own
    squared length. `mu` is a penalty: a number, or a function of k = 0, 1, ... Without it, the
    first step is at most 1 long and mu falls while progress is slow. The residual is the norm of the
    least subgradient, and without `tol` it is driven down to rounding.

    >>> import horoball as hb
    >>> reach = hb.objectives.Farthest(hb.Euclidean(2), [[0, 0], [6, 8], [3, 3]])
    >>> proximal_point(reach, [9, 0]).point.round(12)
    array([3., 4.])
    """
    limits = tol, max_iterations, max_inner_iterations, callback
    return run_proximal(objective, start, "proximal", inner_newton_steps, 0, mu, *limits)


def hybrid_proximal_point(
    objective: BaseObjective,
    start: Any,
    *,
    sigma: Any = 0.5,
    mu: Any = None,
    inner: str = "second-order",
    inner_rate: Any = None,
    safeguard: bool = False,
    tol: Any = None,
    max_iterations: int = 1000,
    max_inner_iterations: int = 200,
    callback: Callback | None = None,
) -> ProximalSolution:
    """Minimise by inexact proximal steps, each followed by a projection onto a horosphere.

    Algorithm 2 repeats:

    1. Find q and a subgradient v there with |mu log_q(p) - v| <= sigma max(|v|, mu d(q, p)).
    2. Move p to the nearest point where B(q, -v, .) = 0. If q has converged, end there instead.

    If v is a B-subgradient, the squared distance to every minimiser falls by (1 - sigma^2) d(q, p)^2
    (Theorem 21, sharpened). Means and medians are outside that theorem. For them, `safeguard` goes
    to q whenever the projection is no lower, so that the value falls. `guarantee` says what applied.

    The inner solver is "second-order" (Newton's method, and SQP on maxima) or "printed": Algorithm 3,
    with `inner_rate` for its steps, which fails near a kink. The other arguments are those of
    `proximal_point`.

    >>> import horoball as hb
    >>> reach = hb.objectives.Farthest(hb.PoincareBall(2), [[0.5, 0], [-0.5, 0], [0, 0.1]])
    >>> found = hybrid_proximal_point(reach, [0.3, 0.9])
    >>> float(found.value.round(12)), str(found.guarantee)
    (1.098612288668, 'fejer')
    """
    rule, limits = "safeguarded" if safeguard else "hybrid", (tol, max_iterations, max_inner_iterations, callback)
    return run_proximal(objective, start, rule, _inner_solver(inner, inner_rate), sigma, mu, *limits)
