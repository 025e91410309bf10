"""The subproblem min f + (mu / 2) d(., p)^2. An inner solver yields its iterates, from p on, until it stalls."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple, cast

import numpy as np

from ..._arrays import Array
from ...manifolds.site import Site
from ...objectives.base import BaseObjective
from ...objectives.combinations import SumExpansion
from ...objectives.distance_power import PowerExpansion
from ...objectives.expansions import Expansion
from ..bundle import Bundle
from ..smooth.gradient_descent import gradient_descent


class Subproblem(BaseObjective):
    """The objective plus its proximal term about the `anchor` p."""

    def __init__(self, objective: BaseObjective, anchor: Site, mu: Array) -> None:
        super().__init__(objective.space)
        self.objective, self.anchor, self.mu = objective, anchor, mu

    def proximal_term(self, site: Site) -> PowerExpansion:
        """The expansion of (mu / 2) d(., p)^2, whose gradient is -mu log p."""
        return PowerExpansion(site, self.anchor.x, np.array([self.mu]), site.arithmetic.number(2))

    def _expand(self, site: Site) -> Expansion:
        return SumExpansion(site, [1, 1], [self.objective._expand(site), self.proximal_term(site)])


class Candidate(NamedTuple):
    """An iterate q of an inner solver, with the two terms of the subproblem there."""

    bundle: Bundle
    proximal_term: PowerExpansion

    @property
    def value(self) -> Array:
        return self.bundle.value + self.proximal_term.value

    @property
    def target(self) -> Array:
        """The vector mu log_q(p). It is a subgradient of f exactly if q is the proximal point."""
        return -self.proximal_term.gradient

    @property
    def error(self) -> Array:
        """Minus the least known subgradient of the subproblem."""
        return self.target - self.bundle.nearest(self.target).vector


def inner_gradient_steps(problem: Subproblem, start: Bundle, rate: Any) -> Iterator[Candidate]:
    """Algorithm 3 of Diaz Millan, Ferreira, Louzeiro and Ugon: z <- exp_z(t eps), with one branch's subgradient."""
    for step in gradient_descent(problem, problem._expand(start.site), rate, retraction=False):
        local, proximal_term = cast(Expansion, step.local).parts
        yield Candidate(Bundle(local), cast(PowerExpansion, proximal_term))
