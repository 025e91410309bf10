"""Runs of the hybrid method whose triples are as bad as the error rule allows.

A triple has two freedoms. The angle between v and log_q p may be up to asin(sigma): we get there
by moving q off the exact proximal point. For each such angle, two values of mu give equality in
the rule: a small one, where |v| is the larger term, and a large one, where mu d(q, p) is.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

import horoball as hb
from horoball._internal.objectives import BaseObjective, expand_at, expansion_at
from horoball._internal.solvers import (
    Bundle,
    Candidate,
    Subproblem,
    first_to_meet_rule,
    inner_newton_steps,
    run_proximal,
)
from horoball._internal.spaces import Site, geometry_of

_BISECTIONS = 8
_SHORTEST = 1e-6  # a run ends at steps or slopes below this, where rounding blurs the angle


@dataclass
class _Adversary:
    objective: BaseObjective
    sigma: Any
    branch: str  # "slope", "step", or "both" in turn
    generator: np.random.Generator
    mu: Any = None
    planned: Bundle = field(init=False)

    def _angle(self, p: Site, q: Site) -> tuple[Any, Any] | None:
        """The cosine and sine of the angle at q, if the rule allows it."""
        v, back, norm = expansion_at(self.objective, q).gradient, q.step_to(p), p.geometry.arithmetic.norm
        if min(norm(v), norm(back)) < _SHORTEST:
            return None
        cosine = v @ back / (norm(v) * norm(back))
        sine = norm(back / norm(back) - v * (cosine / norm(v)))
        rounding = p.geometry.arithmetic.eps * 16
        return (cosine, min(sine, self.sigma)) if cosine > 0 and sine <= self.sigma + rounding else None

    def _worst_point(self, p: Site, exact: Site) -> Site:
        arithmetic, back = p.geometry.arithmetic, exact.step_to(p)
        aside = arithmetic.convert(self.generator.standard_normal(p.geometry.dim))
        aside = aside * (2 * self.sigma * arithmetic.norm(back) / arithmetic.norm(aside))
        allowed, worst = 0.0, exact
        for halving in range(1, _BISECTIONS + 1):
            if self._angle(p, trial := exact.move(aside * (allowed + 2.0**-halving))):
                allowed, worst = allowed + 2.0**-halving, trial
        return worst

    def plan(self, iterate: hb.Iterate) -> bool:
        """Choose the next q and mu, or ask to stop. A proximal point on a kink gives way to a nearer one."""
        here = expand_at(self.objective, iterate.point, "p")
        p, arithmetic = here.site, here.arithmetic
        for stiffening in (2, 8, 32, 128) if here.residual > _SHORTEST else ():
            problem = Subproblem(self.objective, p, here.residual * stiffening)
            exact = first_to_meet_rule(inner_newton_steps(problem, Bundle(here)), 0, 50)[0].site
            if angle := self._angle(p, q := self._worst_point(p, exact)):
                root = arithmetic.sqrt(self.sigma**2 - angle[1] ** 2)
                ratio = (1 - self.sigma**2) / (angle[0] + root)  # of mu d(q, p) to |v|; the smaller of two
                large = self.branch == "step" or (self.branch == "both" and iterate.iteration % 2)
                self.planned = Bundle(expansion_at(self.objective, q))
                self.mu = (1 / ratio if large else ratio) * self.planned.residual / arithmetic.norm(q.step_to(p))
                return False
        return True

    def inner(self, problem: Subproblem, start: Bundle) -> Iterator[Candidate]:
        yield Candidate(self.planned, problem.proximal_term(self.planned.site))


def edge_run(
    objective: BaseObjective, start: Any, sigma: Any, branch: str, steps: int, seed: int = 0
) -> hb.ProximalSolution:
    """The library checks each triple and takes each step; only the choice of the triples is ours."""
    exact_sigma = geometry_of(objective.space).arithmetic.number(sigma)
    adversary = _Adversary(objective, exact_sigma, branch, np.random.default_rng(seed))
    with warnings.catch_warnings(action="ignore", category=hb.ConvergenceWarning), np.errstate(all="ignore"):
        return run_proximal(
            objective, start, "hybrid", adversary.inner, sigma, lambda k: adversary.mu, 0, steps, 1, adversary.plan
        )


def fejer_sides(space: hb.Manifold, triple: hb.Triple, sigma: Any, minimiser: Any) -> tuple[Any, Any]:
    """(1 - sigma^2) d(q, p)^2, less what the rounding floor may cost, and the fall of the squared distance."""
    d, blur = space.dist(triple.q, triple.p), triple.floor / triple.mu
    before, after = space.dist([triple.p, triple.projection], minimiser)
    return (1 - sigma**2) * d**2 - blur * (2 * sigma * d + blur), before**2 - after**2


def error_ratio(space: hb.Manifold, triple: hb.Triple) -> Any:
    """|eps| / max(|v|, mu d(q, p)), computed apart from the solver."""
    target = space.log(triple.q, triple.p) * triple.mu
    error, *terms = space.norm(triple.q, [target - triple.v, triple.v, target])
    return error / max(terms)


def with_minimiser(space: hb.Manifold, x: Any, u: Any) -> list[BaseObjective]:
    """B-subdifferentiable objectives that are least at x. The tangent vector u sets their shape."""
    ready, ends = hb.objectives, space.exp(x, [u, -u])
    return [
        ready.Distance(space, x, power=2),
        ready.Farthest(space, ends),
        ready.Power(ready.Hinge(ready.Busemann(space, x, u)), 2),
        ready.Maximum([ready.Distance(space, x), ready.Busemann(space, x, u) * 3]),
    ]
