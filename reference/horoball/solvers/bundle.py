"""An objective at one site, with the branches that a run has met: what is known of its subdifferential."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._arrays import Array
from ..objectives.combinations import SumExpansion
from ..objectives.expansions import COARSEST, Choice, Expansion
from .simplex import maximise_on_simplex


class Subgradient(NamedTuple):
    vector: Array
    pieces: list[Expansion]  # the branches whose subgradients it combines


class Bundle:
    """The objective at a site, with the branches of its maxima that the run has met.

    Each branch has its name in `choices`, its expansion in `pieces`, and its multiplier in the last model in `weights`.
    `step_error` is the rounding of the steps that led here, which near the origin exceeds that of the point.
    """

    def __init__(
        self, local: Expansion, choices: Sequence[Choice] = (), weights: Array = (), step_error: Array = 0
    ) -> None:
        self.local, self.site, self.arithmetic = local, local.site, local.arithmetic
        self.step_error = step_error
        self.choices, self.pieces = list(choices), [local.branch(choice) for choice in choices]
        self.weights = np.array(weights, dtype=self.arithmetic.dtype)
        self.add_branch(local.choice)

    def add_branch(self, choice: Choice) -> bool:
        """Add a branch, and say whether it is new."""
        if choice in self.choices:
            return False
        self.weights = np.append(self.weights, self.arithmetic.number(0 if self.choices else 1))
        self.choices.append(choice)
        vars(self).pop("residual", None)
        self.pieces.append(self.local.branch(choice))
        return True

    def carried_to(self, local: Expansion, distance: Array = 0) -> Bundle:
        """The same branches at another site, less the oldest of those without weight."""
        first_recent = len(self.choices) - self.site.geometry.dim - 2
        kept = [i for i, weight in enumerate(self.weights) if weight > 0 or i >= first_recent]
        step_error = max(self.step_error / 2, distance * self.arithmetic.eps)
        return Bundle(local, [self.choices[i] for i in kept], self.weights[kept], step_error)

    @property
    def value(self) -> Array:
        return self.local.value

    def noise(self, piece: Expansion) -> Array:
        """How far rounding, that of the point included, can move a branch's value."""
        shift = 16 * (self.site.resolution + self.step_error)
        if self.site.geometry.curvature_bound:
            shift = min(shift, self.arithmetic.eps * COARSEST)
        return piece.value_noise + piece.residual * shift

    def _is_tied(self, piece: Expansion) -> bool:
        """Whether a branch equals the maximum up to rounding. Values made coarse by a large constant never tie."""
        noise, eps = self.noise(self.local) + self.noise(piece), self.arithmetic.eps
        length = max(1, piece.reach, self.site.resolution / eps)
        coarsest = 4 * max(self.local.residual, piece.residual) * length * eps * COARSEST
        return bool(self.value - piece.value <= noise <= coarsest)

    @property
    def active(self) -> list[int]:
        """The branches that are largest, as far as rounding lets one tell."""
        own = self.choices.index(self.local.choice)
        return [i for i, piece in enumerate(self.pieces) if i == own or self._is_tied(piece)]

    def nearest(self, target: Array) -> Subgradient:
        """The combination of active subgradients that is nearest to the target."""
        arithmetic, active = self.arithmetic, self.active
        pieces = [self.pieces[i] for i in active]
        found = [Subgradient(piece.subgradient_near(target), [piece]) for piece in pieces]
        offsets = np.array([piece.centre for piece in pieces]) - target
        if len(pieces) > 1 and (scale := arithmetic.norm(offsets).max()) > 0:
            weights = self.weights[active] if self.weights[active].any() else self.weights[active] + 1
            for _ in range(2):  # the second pass refines
                weights = maximise_on_simplex(arithmetic, weights * 0, offsets / scale, weights / weights.sum())
            used = [piece for piece, weight in zip(pieces, weights, strict=True) if weight > 0]
            found.append(Subgradient(SumExpansion(self.site, weights, pieces).subgradient_near(target), used))
        return min(found, key=lambda subgradient: arithmetic.norm(subgradient.vector - target))

    @cached_property
    def residual(self) -> Array:
        """The norm of the least known subgradient."""
        return self.arithmetic.norm(self.nearest(self.local.centre * 0).vector)

    @property
    def tolerance(self) -> Array:
        return max(self.pieces[i].tolerance for i in self.active)
