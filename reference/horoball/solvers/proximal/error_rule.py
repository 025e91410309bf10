"""The error rule of the hybrid method, and the search for a triple (q, v, eps) that meets it.

Source: Diaz Millan, Ferreira, Louzeiro and Ugon, condition (45), as reconstructed from their proofs.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..._arrays import Array
from ...manifolds.hyperbolic.base import HyperbolicGeometry
from ...manifolds.site import Site
from ...objectives.base import BaseObjective
from ...objectives.expansions import COARSEST, NOISE_BAND
from ..bundle import Bundle, Subgradient
from ..scale import Scale
from ..solution import Status
from .inner_newton import inner_newton_steps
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


class _Norms(NamedTuple):
    error: Array  # |eps|
    subgradient: Array  # |v|
    target: Array  # mu d(q, p)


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
    def norms(self) -> _Norms:
        v, target = self.subgradient.vector, self.candidate.target
        return _Norms(*self.site.arithmetic.norm(np.array([target - v, v, target])))

    def excess(self, sigma: Array) -> Array:
        """By how much |eps| exceeds sigma max(|v|, mu d(q, p))."""
        return self.norms.error - sigma * max(self.norms.subgradient, self.norms.target)

    @cached_property
    def floor(self) -> Array:
        """The |eps| that rounding can explain."""
        term, eps = self.candidate.proximal_term, self.site.arithmetic.eps
        coarseness = min(self.site.resolution, eps * COARSEST * max(term.geodesics.distances[0], 1))
        from_term = term.slopes @ term.geodesics.noise + term.stiffness.sum() * coarseness
        own = self.candidate.bundle.tolerance if self.tolerance is None else self.tolerance
        return own + from_term * NOISE_BAND

    def rescaled(self, scale: Scale) -> Attempt:
        """This attempt, with a floor that follows the objective's size."""
        bundle = self.candidate.bundle
        return replace(self, tolerance=scale.tolerance(bundle.local, bundle.tolerance))

    def separates(self, objective: BaseObjective) -> bool:
        """Whether a theorem puts every minimiser in the horoball of -v."""
        geometry, arithmetic = self.site.geometry, self.site.arithmetic
        modulus = arithmetic.number(objective._modulus)
        is_strongly_convex = objective._is_convex and modulus > 0
        if is_strongly_convex and geometry.curvature_bound * self.norms.subgradient**2 <= 4 * modulus**2:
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


def first_to_meet_rule(candidates: Iterator[Candidate], sigma: Array, cap: int) -> tuple[Attempt, Status | None]:
    """Return the first inner iterate that meets the error rule, or else the last one with the reason for failure.

    An iterate that misses the rule only by rounding counts as meeting it, but only if the next is not much better.
    """
    within_floor = None
    for count, candidate in enumerate(islice(candidates, cap + 1)):
        attempt = Attempt(candidate, count)
        if attempt.excess(sigma) <= 0:
            return attempt, None
        if within_floor is not None and attempt.excess(sigma) * 4 >= within_floor.excess(sigma):
            return Attempt(min(within_floor, attempt, key=lambda tried: tried.excess(sigma)).candidate, count), None
        within_floor = attempt if attempt.excess(sigma) <= attempt.floor else None
    if within_floor is not None:
        return within_floor, None
    return attempt, Status.INNER_CAPPED if attempt.iterations == cap else Status.INNER_STALLED


def retest_if_stalled(
    attempt: Attempt, failure: Status | None, sigma: Array, scale: Scale
) -> tuple[Attempt, Status | None]:
    """Accept a stalled search after all, if it misses the rule only by the rounding of an objective of this size.

    A user's large `Objective` can have more rounding error than its own tolerance allows for.
    """
    if failure is not Status.INNER_STALLED:
        return attempt, failure
    attempt = attempt.rescaled(scale)
    return attempt, None if attempt.excess(sigma) <= attempt.floor else failure


def solve_subproblem(problem: Subproblem, start: Bundle, cap: int, sigma: Array = 0) -> tuple[Attempt, Status | None]:
    """Run the default inner solver until it meets the error rule. With sigma = 0, that is down to rounding."""
    return first_to_meet_rule(inner_newton_steps(problem, start), sigma, cap)
