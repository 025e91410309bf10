"""One proximal subproblem on a domain of positivity, solved over the eigenvalues and over the group in turn.

Source: Gregorio, A nonsmooth optimization technique in domains of positivity, (7) and (8). The point
is u = T^-1(c exp(l) c*). The penalty beta |l|^2 / 2 does not depend on c.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from ..._arrays import Array
from ..._errors import RangeError
from ...manifolds.cones.domains import Domain, Turn
from ...manifolds.euclidean import Euclidean
from ...manifolds.geometry import Operator
from ...manifolds.site import Site
from ...objectives.base import BaseObjective
from ...objectives.combinations import SumExpansion
from ...objectives.expansions import Choice, Expansion
from ...objectives.tangent_model import tangent_model
from ..bundle import Bundle
from ..line_search import armijo_search
from .difference_search import difference_search
from .error_rule import solve_subproblem
from .subproblem import Candidate, Subproblem

_MOST_BLOCK_STEPS = 50
_MOST_TURNS = 6
_LEAST_STRETCH = 1000  # the scaling treats eigenvalues as at least |l| over this apart


class Split(NamedTuple):
    """A point as the anchor sees it: the logarithms of its eigenvalues, and the turn c to its eigenvectors."""

    logs: Array  # of the eigenvalues b
    c: Turn


def _flat_site(flat: BaseObjective, coordinates: Array) -> Site:
    return Site.at(flat.space._geometry, coordinates[None])


class _BlockExpansion(SumExpansion):
    """An expansion in the coordinates of a block, whose unit steps move the point by the rows of `rates`."""

    def __init__(self, site: Site, inner: Expansion, rates: Array) -> None:
        super().__init__(site, [1], [inner])
        self._inner, self._rates, self.choice = inner, rates, inner.choice

    @cached_property
    def centre(self) -> Array:
        return self._rates @ self._inner.centre

    @property
    def hessian(self) -> Operator:
        return lambda c: self._rates @ self._inner.hessian(c @ self._rates)

    @cached_property
    def hessian_matrix(self) -> Array:
        return np.array([self._rates @ self._inner.hessian(row) for row in self._rates])

    @property
    def value_noise(self) -> Array:
        return self._inner.value_noise + self._inner.residual * self._inner.site.resolution * 16

    @property
    def apexes(self) -> list[tuple[Array, Site]]:
        return []

    def branch(self, choice: Choice) -> Expansion:
        return self if choice is None else _BlockExpansion(self.site, self._inner.branch(choice), self._rates)


class _Block(BaseObjective):
    """The objective over one block. `locate` gives the point for its coordinates, and the rates there."""

    def __init__(self, objective: BaseObjective, dim: int, locate: Callable[[Array], tuple[Site, Array]]) -> None:
        super().__init__(Euclidean(dim, digits=objective.space.digits))
        self._objective, self._locate, self._has_hessian = objective, locate, objective._has_hessian

    def _expand(self, site: Site) -> Expansion:
        u, rates = self._locate(site.point)
        return _BlockExpansion(site, self._objective._expand(u), rates)


@dataclass(frozen=True)
class Alternation:
    """The starts and the block steps for one subproblem. A sweep is one step on each of the two blocks."""

    problem: Subproblem
    domain: Domain

    def site(self, at: Split) -> Site:
        return self.domain.compose(self.problem.anchor, *at)

    def value(self, at: Split) -> Array:
        return self.problem.objective._expand(self.site(at)).value + at.logs @ at.logs * self.problem.mu / 2

    def candidate(self, at: Split, known: Bundle) -> Candidate:
        site = self.site(at)
        return Candidate(known.carried_to(self.problem.objective._expand(site)), self.problem.proximal_term(site))

    def _with_axes(self, at: Split, rows: slice) -> tuple[Site, Array]:
        """The point, and some of its axes in its own frame. They are parallel along the geodesic from the anchor."""
        a, u = self.problem.anchor, self.site(at)
        return u, a.geometry.frame_transport(a.x, u.x, self.domain.axes(at.c)[rows])

    def _stretches(self, logs: Array) -> Array:
        """How far the point moves for a unit turn in each direction. Equal eigenvalues make that zero."""
        return self.problem.anchor.arithmetic.kernels("positive_definite").stretch(*logs[self.domain.pairs().T])

    def _flat_proximal_point(self, flat: BaseObjective, start: Array) -> Array:
        """Minimise f + (mu / 2) |.|^2 from `start`, for an objective f on Euclidean space."""
        problem = Subproblem(flat, _flat_site(flat, start * 0), self.problem.mu)
        return solve_subproblem(problem, Bundle(flat._expand(_flat_site(flat, start))), _MOST_BLOCK_STEPS)[0].site.point

    # Starts

    def identity_start(self, here: Bundle) -> Split:
        return Split(here.arithmetic.zeros((self.domain.rank,)), self.domain.identity())

    def gradient_start(self, here: Bundle) -> Split:
        """Start at the anchor, with the eigenvectors of the gradient for axes."""
        logs, c = self.domain.spectrum(here.nearest(here.local.centre * 0).vector)
        return Split(logs * 0, c)

    def model_start(self, here: Bundle) -> Split:
        """Start at the proximal point of the tangent model. If that is worse than the anchor, take only its axes."""
        model = tangent_model(self.problem.objective, here.site)
        at = Split(*self.domain.spectrum(self._flat_proximal_point(model, here.local.centre * 0)))
        with suppress(RangeError):
            if self.value(at) <= here.value + here.noise(here.local):
                return at
        return Split(at.logs * 0, at.c)

    # The step (7), over the eigenvalues

    def best_eigenvalues(self, at: Split) -> Split:
        """Minimise over the eigenvalues. The points with one c form a flat, so this is a Euclidean proximal step."""
        rank = self.domain.rank
        block = _Block(self.problem.objective, rank, lambda logs: self._with_axes(Split(logs, at.c), slice(rank)))
        return Split(self._flat_proximal_point(block, at.logs), at.c)

    def eigenvalues_by_differences(self, at: Split) -> Split:
        return self._by_differences(at, lambda at, step: Split(at.logs + step, at.c), self.domain.rank)

    # The step (8), over the group

    def _turn(self, at: Split, w: Array) -> Split:
        return Split(at.logs, self.domain.turned(at.c, w))

    def _turn_once(self, at: Split, scaled: bool) -> Split | None:
        """A gradient step along a geodesic of the group."""
        arithmetic, stretches = self.problem.anchor.arithmetic, self._stretches(at.logs)
        one = arithmetic.number(1)
        scales = np.maximum(abs(stretches), arithmetic.norm(at.logs) / _LEAST_STRETCH) if scaled else stretches * 0 + 1

        def locate(y: Array) -> tuple[Site, Array]:
            u, rows = self._with_axes(self._turn(at, y / scales), slice(self.domain.rank, None))
            return u, rows * (stretches / scales)[:, None]

        block = _Block(self.problem.objective, len(scales), locate)
        here = block._expand(_flat_site(block, scales * 0))
        if here.residual * 8 <= here.tolerance or here.kink > 0:
            return None
        unit, rate = here.gradient / here.residual, one
        if scaled:  # the orbit's own bending adds about beta to the curvature of f
            rate = 1 / (self.problem.mu + (max(unit @ here.hessian(unit), 0) if block._has_hessian else 0))
        rate = min(rate, 1 / abs(here.gradient / scales).max())
        found = armijo_search(block, here, -here.gradient, rate, one / 2, one / 4)
        return found and self._turn(at, found[0].site.point / scales)

    def better_turn(self, at: Split, scaled: bool) -> Split:
        for _ in range(_MOST_TURNS if self._stretches(at.logs).any() else 0):
            if (turned := self._turn_once(at, scaled)) is None:
                break
            at = turned
        return at

    def turn_by_differences(self, at: Split) -> Split:
        return self._by_differences(at, self._turn, len(self.domain.pairs())) if len(self.domain.pairs()) else at

    def _by_differences(self, at: Split, move: Callable[[Split, Array], Split], dim: int) -> Split:
        arithmetic = self.problem.anchor.arithmetic
        tau = abs(self.value(at)) * arithmetic.eps * 2**10
        return difference_search(arithmetic, self.value, move, at, dim, tau, _MOST_BLOCK_STEPS)[0]

    def rediagonalised(self, at: Split) -> Split:
        """Step S3 of the earlier Schur method, which only renames the same point."""
        return Split(*self.domain.spectrum(at.logs @ self.domain.axes(at.c)[: self.domain.rank]))


STARTS = {
    "model": Alternation.model_start,
    "gradient": Alternation.gradient_start,
    "identity": Alternation.identity_start,
}
SWEEPS: dict[str, tuple[Callable[[Alternation, Split], Split], ...]] = {
    "scaled": (Alternation.best_eigenvalues, partial(Alternation.better_turn, scaled=True)),
    "plain": (Alternation.best_eigenvalues, partial(Alternation.better_turn, scaled=False)),
    "differences": (Alternation.eigenvalues_by_differences, Alternation.turn_by_differences),
    "schur": (Alternation.best_eigenvalues, Alternation.rediagonalised),
}
