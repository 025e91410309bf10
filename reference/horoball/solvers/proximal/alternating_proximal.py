"""The exact and the inexact proximal point algorithm on a domain of positivity.

Source: Gregorio, A nonsmooth optimization technique in domains of positivity, Tables 1 and 2. Their
inner loop can stall away from the proximal point, so here it has a tolerance, a cap and a status.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ..._arrays import Array
from ..._errors import InputError, require_choice, require_count
from ...arithmetic.exact import exact_nonnegative, exact_positive, exact_real
from ...manifolds.cones.domains import Domain, domain_of
from ...objectives.base import BaseObjective, expand_at
from ..bundle import Bundle
from ..driver import Callback, Halt, Step, drive
from ..line_search import same_point
from ..scale import DefaultInt, Scale
from ..solution import Solution, Status
from .block_descent import STARTS, SWEEPS, Alternation
from .error_rule import Attempt, retest_if_stalled, solve_subproblem
from .inexact_subgradients import epsilon_of_tangent_model
from .stopping import Stopping
from .subproblem import Subproblem

_MOST_DIRECT_STEPS = 200
_FIRST_BETA = DefaultInt(1)
MOST_DIMENSIONS = 2_500  # the axes form a dense matrix


@dataclass(frozen=True, eq=False)
class InnerLoop:
    """How the alternation fared on one subproblem."""

    status: Status
    """Whether it converged, stalled or was capped."""
    sweeps: int
    """The number of sweeps."""
    point: Array
    """The point u where it ended."""
    error: Array
    """The distance from beta log_u(a) to the nearest subgradient, which over beta bounds the distance to go."""
    beta: Array
    """The penalty of this step."""
    epsilon: Array
    """The epsilon of this step."""
    fell_back: bool
    """Whether the direct solver took over."""


@dataclass(frozen=True, eq=False)
class AlternatingSolution(Solution):
    """A solution with a record of each inner loop."""

    inner: tuple[InnerLoop, ...] = field(repr=False)
    """An `InnerLoop` from each point of the history, ending with any that stopped the run."""


@dataclass
class _Run:
    objective: BaseObjective
    scale: Scale
    domain: Domain
    inner_start: str
    sweep: str
    fallback: bool
    inner_tol: Array
    max_sweeps: int
    loops: list[InnerLoop] = field(default_factory=list)

    def passes(self, attempt: Attempt, epsilon: Array) -> bool:
        """Whether beta log_u(a) is a subgradient at u, to the tolerance, or an epsilon-subgradient."""
        excess = attempt.excess(self.inner_tol)
        if excess <= attempt.floor / 4 and excess <= attempt.rescaled(self.scale).floor / 4:
            return True
        here, s = attempt.candidate.bundle.local, attempt.candidate.target
        return bool(
            epsilon > here.value_noise and epsilon_of_tangent_model(self.objective, here, s, epsilon) <= epsilon
        )

    def alternate(self, problem: Subproblem, here: Bundle, epsilon: Array) -> tuple[Attempt, Status]:
        """The inner loop: step over the eigenvalues and over the group in turn, until the iterate `passes`."""
        alternation = Alternation(problem, self.domain)
        at = STARTS[self.inner_start](alternation, here)
        attempt = Attempt(alternation.candidate(at, here), 0)
        while not self.passes(attempt, epsilon):
            if attempt.iterations == self.max_sweeps:
                return attempt, Status.INNER_CAPPED
            for block_step in SWEEPS[self.sweep]:
                at = block_step(alternation, at)
            before = attempt
            attempt = Attempt(alternation.candidate(at, before.candidate.bundle), before.iterations + 1)
            gain, bundle = before.candidate.value - attempt.candidate.value, attempt.candidate.bundle
            if gain <= bundle.noise(bundle.local) and attempt.norms.error * 100 >= before.norms.error * 99:
                at_floor = attempt.excess(self.inner_tol) <= attempt.rescaled(self.scale).floor
                return attempt, Status.CONVERGED if at_floor else Status.INNER_STALLED
        return attempt, Status.CONVERGED

    def proximal_step(self, problem: Subproblem, here: Bundle, epsilon: Array) -> tuple[Bundle, Status | None]:
        """Run the inner loop, and the direct solver after it if it fails and `fallback` is set."""
        attempt, status = self.alternate(problem, here, epsilon)
        failure: Status | None = None if status is Status.CONVERGED else status
        found = attempt.iterations, attempt.site.point, attempt.norms.error, problem.mu, epsilon
        self.loops.append(InnerLoop(status, *found, self.fallback and failure is not None))
        if self.loops[-1].fell_back:
            attempt, failure = solve_subproblem(problem, attempt.candidate.bundle, _MOST_DIRECT_STEPS, self.inner_tol)
            attempt, failure = retest_if_stalled(attempt, failure, self.inner_tol, self.scale)
        return attempt.candidate.bundle, failure

    def steps(self, here: Bundle, tol: Any, beta: Array, theta: Array, epsilon: Array, decay: Array) -> Iterator[Step]:
        """The outer loop: take a proximal step, shrink beta and epsilon, and repeat."""
        stopping = Stopping(self.scale, here, tol)
        yield Step(here, stopping.tolerance(here, 0))
        while True:
            a = here.site
            here, failure = self.proximal_step(Subproblem(self.objective, a, beta), here, epsilon)
            if failure is not None and not stopping.has_converged(here, beta):
                raise Halt(failure)
            yield Step(here, stopping.tolerance(here, beta), 1 / beta)
            stays = same_point(here.site, a) and theta == 1 and epsilon <= here.local.value_noise
            if stays or stopping.has_stalled(here, beta):
                return
            beta, epsilon = beta * theta, epsilon * decay


def alternating_proximal_point(
    objective: BaseObjective,
    start: Any,
    *,
    beta: Any = _FIRST_BETA,
    theta: Any = 0.5,
    epsilon: Any = 0,
    epsilon_decay: Any = 0.125,
    inner_start: str = "model",
    sweep: str = "scaled",
    fallback: bool = True,
    inner_tol: Any = 1e-7,
    max_sweeps: int = 10,
    tol: Any = None,
    max_iterations: int = 1000,
    callback: Callback | None = None,
) -> AlternatingSolution:
    """Proximal steps on SPD, HPD, the Lorentz cone or a product of them, by eigenvalues and eigenvectors in turn.

    1. From a, sweep over both until s = beta log_u(a) is a subgradient at u, to within the share
       `inner_tol` of its length (EPP). With `epsilon`, an epsilon-subgradient will do (IPP).
    2. Go to u. Multiply beta by `theta`, and epsilon by `epsilon_decay`, which must be smaller.
       Unless it is given, the first beta is scaled to a very small or large objective.

    For a convex f, the values tend to the infimum, and the points to a minimiser if there is one
    inside the cone (Theorems 4 and 5). That needs each inner test to be met, which the sweeps
    cannot promise. With `fallback`, a direct solver then takes over; without it, the run ends.

    `inner_start` is "model", "gradient" or "identity". `sweep` is "scaled", "plain", "differences"
    (Table 3, which reads only values) or "schur" (the earlier method, which never turns the axes).

    >>> import horoball as hb
    >>> mean = hb.objectives.DistancePower(hb.SPD(2), [[[2, 1], [1, 2]], [[2, -1], [-1, 2]]])
    >>> (alternating_proximal_point(mean, [[5, 1], [1, 1]]).point ** 2).round(10)
    array([[3., 0.],
           [0., 3.]])
    """
    here = Bundle(expand_at(objective, start, "start"))
    number = here.arithmetic.number
    if objective.space.dim > MOST_DIMENSIONS:
        raise InputError(f"is on a space beyond the limit of {MOST_DIMENSIONS} dimensions", "objective")
    first, decay = exact_nonnegative(epsilon, "epsilon"), exact_real(epsilon_decay, "epsilon_decay")
    if (shrink := exact_positive(theta, "theta")) > 1:
        raise InputError(f"must be at most 1, not {theta}", "theta")
    if first > 0 and not 0 < decay < shrink:
        raise InputError("must be positive and below theta", "epsilon_decay")
    if not 0 <= (share := exact_real(inner_tol, "inner_tol")) < 1:
        raise InputError("must be at least 0 and below 1", "inner_tol")
    choices = require_choice(inner_start, "inner_start", STARTS), require_choice(sweep, "sweep", SWEEPS)
    cap = require_count(max_sweeps, "max_sweeps", 0)
    scale = Scale(objective, here.local)
    run = _Run(objective, scale, domain_of(here.site.geometry), *choices, fallback, number(share), cap)
    penalty = 1 / scale.rate() if beta is _FIRST_BETA else exact_positive(beta, "beta")
    steps = run.steps(here, tol, *map(number, (penalty, shrink, first, decay)))
    solution = drive(objective, steps, tol, max_iterations, callback)
    return AlternatingSolution(**vars(solution), inner=tuple(run.loops))
