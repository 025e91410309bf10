"""The error rule of the hybrid method, and the search for a triple (q, v, eps) that meets it.

Source: Diaz Millan, Ferreira, Louzeiro and Ugon, condition (45), as reconstructed from their proofs.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

import numpy as np

from ..._arrays import Array
from ...manifolds.hyperbolic.base import HyperbolicGeometry
from ...manifolds.site import Site
from ...objectives.base import BaseObjective
from ...objectives.expansions import COARSEST, NOISE_BAND
from ..scale import Scale
from ..solution import Status
from .bundle import Bundle, Subgradient
from .inner_newton import second_order_steps
from .subproblem import Candidate, Subproblem


@dataclass(frozen=True, eq=False)
class Triple:
    """One step from p: a subgradient v at q, for which eps = mu log_q(p) - v met the error rule."""

    p: Array
    """The point that the step set out from."""
    q: Array
    """The inexact proximal point."""
    v: Array
    """The subgradient at q."""
    mu: Array
    """The penalty of this step."""
    error: Array
    """The norm of eps."""
    floor: Array
    """How far rounding may carry the error past sigma max(|v|, mu d(q, p))."""
    depth: Array
    """The distance B(q, -v, p) from p to the horosphere."""
    projection: Array
    """The projection of p onto that horosphere."""
    separates: bool
    """Whether a theorem puts every minimiser on its far side."""
    inner_iterations: int
    """The number of steps of the inner solver."""


@dataclass(frozen=True)
class Attempt:
    """An inner iterate q, with the subgradient v that makes eps = mu log_q(p) - v least."""

    candidate: Candidate
    iterations: int
    tolerance: Array | None = None  # stands in for the objective's own

    @property
    def site(self) -> Site:
        return self.candidate.bundle.site

    @cached_property
    def subgradient(self) -> Subgradient:
        return self.candidate.bundle.nearest(self.candidate.target)

    @cached_property
    def norms(self) -> Array:
        """|eps|, |v| and mu d(q, p)."""
        v, target = self.subgradient.vector, self.candidate.target
        return self.site.arithmetic.norm(np.array([target - v, v, target]))

    def excess(self, sigma: Array) -> Array:
        """By how much |eps| exceeds sigma max(|v|, mu d(q, p))."""
        return self.norms[0] - sigma * max(self.norms[1:])

    @cached_property
    def floor(self) -> Array:
        """The |eps| that rounding can explain."""
        spring, eps = self.candidate.spring, self.site.arithmetic.eps
        coarseness = min(self.site.resolution, eps * COARSEST * max(spring.spokes.distances[0], 1))
        from_spring = spring.slopes @ spring.spokes.noise + spring.stiffness.sum() * coarseness
        own = self.candidate.bundle.tolerance if self.tolerance is None else self.tolerance
        return own + from_spring * NOISE_BAND

    def measured(self, scale: Scale) -> Attempt:
        """The same, with a floor that follows the objective's size."""
        bundle = self.candidate.bundle
        return replace(self, tolerance=scale.tolerance(bundle.local, bundle.tolerance))

    def separates(self, objective: BaseObjective) -> bool:
        """Whether a theorem puts every minimiser in the horoball of -v."""
        geometry, arithmetic = self.site.geometry, self.site.arithmetic
        modulus = arithmetic.number(objective._modulus)
        if objective._is_convex and modulus > 0 and geometry.curvature_bound * self.norms[1] ** 2 <= 4 * modulus**2:
            return True  # bhpp.safeguard-2
        pieces = self.subgradient.pieces
        if not objective.b_subdifferentiable or len(pieces) == 1 or geometry.is_flat:
            return objective.b_subdifferentiable
        if any(piece.kink > 0 for piece in pieces):
            return False
        gradients = np.array([piece.gradient for piece in pieces if piece.residual > 0] or [pieces[0].gradient])
        sizes, noise = arithmetic.norm(gradients), sum(piece.tolerance for piece in pieces)
        if isinstance(geometry, HyperbolicGeometry) and sizes.max() - sizes.min() <= noise:
            return True  # bhpp.hull-hyperbolic
        turns = gradients * sizes[0] - np.outer(sizes, gradients[0])
        return bool(arithmetic.norm(turns).max() <= noise * sizes.max())


def find_triple(candidates: Iterator[Candidate], sigma: Array, cap: int) -> tuple[Attempt, Status | None]:
    """The first iterate that meets the rule, or else the last one and why it is the last.

    The floor excuses an iterate only once the next has failed to be much better.
    """
    excused = None
    for count, candidate in enumerate(islice(candidates, cap + 1)):
        attempt = Attempt(candidate, count)
        if attempt.excess(sigma) <= 0:
            return attempt, None
        if excused is not None and attempt.excess(sigma) * 4 >= excused.excess(sigma):
            return Attempt(min(excused, attempt, key=lambda tried: tried.excess(sigma)).candidate, count), None
        excused = attempt if attempt.excess(sigma) <= attempt.floor else None
    if excused is not None:
        return excused, None
    return attempt, Status.INNER_CAPPED if attempt.iterations == cap else Status.INNER_STALLED


def reconsidered(attempt: Attempt, failure: Status | None, sigma: Array, scale: Scale) -> tuple[Attempt, Status | None]:
    """A search may have failed only because a large `Objective` has more rounding than its own tolerance."""
    if failure is not Status.INNER_STALLED:
        return attempt, failure
    attempt = attempt.measured(scale)
    return attempt, None if attempt.excess(sigma) <= attempt.floor else failure


def solve_subproblem(problem: Subproblem, start: Bundle, cap: int, sigma: Array = 0) -> tuple[Attempt, Status | None]:
    """By the default inner solver; without sigma, down to rounding."""
    return find_triple(second_order_steps(problem, start), sigma, cap)
