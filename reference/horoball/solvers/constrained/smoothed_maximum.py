"""Maxima under a constraint, by the method of multipliers.

A maximum of branches f_i is the largest sum of u_i f_i over the weights u of the simplex. Less the
penalty |u - w|^2 / (2 rho), it is smooth. Minimising that and taking u for the next w leads to the
minimiser of the maximum itself, with no need for rho to grow without bound.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import cast

import numpy as np

from ..._arrays import Array
from ..._errors import RangeError
from ...manifolds.site import Site
from ...objectives.base import BaseObjective
from ...objectives.combinations import SumExpansion
from ...objectives.expansions import COARSEST, Choice, Expansion
from ..bundle import Bundle
from ..driver import Step
from ..scale import Scale
from .projected_gradient import Projected, projected, spectral_steps, stopping_test

_SHARPNESS = 8  # smoothing adds about this many times the objective's own stiffness
_SHARPEST = 2**10  # the most by which slow progress raises that
_GAIN = 100  # of the residual in one round
_MOST_INNER_STEPS, _MOST_IDLE_ROUNDS = 100, 20


def _nearest_weights(targets: Array) -> Array:
    """The projection onto the simplex."""
    level = (np.cumsum(np.sort(targets)[::-1]) - 1) / np.arange(1, len(targets) + 1)
    return np.maximum(targets - level.max(), targets * 0)


class SmoothedExpansion(SumExpansion):
    def __init__(self, bundle: Bundle, rho: Array) -> None:
        self.bundle, self._rho, self._kernels = bundle, rho, bundle.arithmetic.kernels("penalties")
        self._heights = np.array([piece.value for piece in bundle.pieces]) - bundle.value
        self.weights = _nearest_weights(self._kernels.multiplier(self._heights, bundle.weights, rho))
        self._used = np.flatnonzero(self.weights > 0)
        super().__init__(bundle.site, self.weights[self._used], [bundle.pieces[i] for i in self._used])

    @cached_property
    def value(self) -> Array:
        terms = self._kernels.augmented(self._heights, self.bundle.weights, self._rho, self.weights)
        return self.bundle.value + terms.sum()

    @property
    def shortfall(self) -> Array:
        """How far the weighted branches may be below the maximum. A large constant term can hide that."""
        is_own = [self.bundle.choices[i] for i in self._used] == [self.bundle.local.choice]
        return -(self.weights @ self._heights) + (0 if is_own else abs(self.bundle.value) * self.arithmetic.eps)

    @cached_property
    def tolerance(self) -> Array:
        """Rounding in the values moves the weights, and with them the gradient."""
        spread = max(self.arithmetic.norm(part.centre - self.centre) for part in self.parts)
        weight_error = self._rho * max(map(self.bundle.noise, self.parts))
        return max(part.tolerance for part in self.parts) + spread * min(weight_error, self.arithmetic.eps * COARSEST)

    def combination(self) -> Expansion:
        """An expansion with the value of the maximum itself, and the gradient of the smoothed one."""
        return _Combination(self.bundle.local, self.weights[self._used], list(self.parts))

    def subgradient(self) -> Expansion:
        """An expansion of the maximum itself, whose gradient combines only its largest branches, by these weights."""
        tied = [i for i in self.bundle.active if self.weights[i] > 0]
        if not tied:
            return self.bundle.local
        return _Combination(self.bundle.local, self.weights[tied], [self.bundle.pieces[i] for i in tied])


class _Combination(SumExpansion):
    def __init__(self, local: Expansion, weights: Array, pieces: list[Expansion]) -> None:
        super().__init__(local.site, weights / weights.sum(), pieces)
        self.value = local.value


class SmoothedMaximum(BaseObjective):
    """The smoothed objective. It is built from the branches that a run has met, and so changes as the run goes on."""

    _has_hessian = False

    def __init__(self, scale: Scale) -> None:
        super().__init__(scale.objective.space)
        self._scale, self._sharpening, self._shortfall = scale, 1, np.inf
        self._choices: list[Choice] = [scale.start.choice]
        self._weights = np.array([scale.start.arithmetic.number(1)])
        self._rho = self._suitable_rho(scale.start, scale.start.residual)
        self.has_new_branch = False  # whether a branch has joined since the last `update`

    def _suitable_rho(self, local: Expansion, spread: Array) -> Array:
        """The rho for branches whose gradients differ by about `spread`."""
        return self._scale.stiffness(local) / spread / spread * _SHARPNESS * self._sharpening if spread > 0 else 1

    def _expand(self, site: Site) -> Expansion:
        if not (local := self._scale.objective._expand(site)).value < np.inf:
            return local
        bundle = Bundle(local, self._choices, self._weights)
        self.has_new_branch |= len(bundle.choices) > len(self._choices)
        self._choices, self._weights = list(bundle.choices), bundle.weights
        return SmoothedExpansion(bundle, self._rho)

    def at(self, site: Site) -> SmoothedExpansion:
        return cast(SmoothedExpansion, self._expand(site))

    def update(self, site: Site) -> SmoothedExpansion:
        """Take the weights at this site for the next round, and sharpen if the branches level too slowly."""
        here = self.at(site)
        if not self.has_new_branch:
            if here.shortfall * 4 > self._shortfall and here.shortfall > here.bundle.noise(here.bundle.local):
                self._sharpening = min(2 * self._sharpening, _SHARPEST)
            self._shortfall = here.shortfall
            first_recent = len(self._choices) - 4 * (site.geometry.dim + 2)
            kept = [i for i, weight in enumerate(here.weights) if weight > 0 or i >= first_recent]
            self._choices, self._weights = [self._choices[i] for i in kept], here.weights[kept]
        if (spread := max(here.arithmetic.norm(piece.centre - here.centre) for piece in here.bundle.pieces)) > 0:
            self._rho = self._suitable_rho(here, spread)
        self.has_new_branch = False
        return self.at(site)


def _round(smoothed: SmoothedMaximum, scale: Scale, here: Expansion, rate: Array) -> Site:
    """Take spectral steps on the smoothed maximum, until they have gained enough or have met a new branch."""
    assert scale.constraint is not None
    first, site = None, here.site
    for step in islice(spectral_steps(smoothed, scale.constraint, here, rate), _MOST_INNER_STEPS):
        p = cast(Projected, step.local)
        site, slope = p.site, p.site.arithmetic.norm(p.towards) / p.alpha
        first = first or slope
        if smoothed.has_new_branch or slope * _GAIN <= first or slope * p.alpha * _GAIN <= p.noise:
            break
    return site


def multiplier_steps(scale: Scale) -> Iterator[Step]:
    """Update the weights, descend on the smoothed maximum, and repeat.

    Each iterate is feasible, and its residual is that of gradient projection for a true subgradient.
    """
    assert scale.constraint is not None
    smoothed, least, idle = SmoothedMaximum(scale), np.inf, 0
    here, site = smoothed.at(scale.start.site), scale.start.site
    while idle < _MOST_IDLE_ROUNDS:
        rate = 1 / (scale.stiffness(here.bundle.local) or scale.unit())
        reading = projected(scale.constraint, here.subgradient(), rate)
        yield Step(*stopping_test(reading, scale, here.tolerance))
        with suppress(RangeError):
            site = _round(smoothed, scale, smoothed.update(site), rate / _SHARPNESS)
        here = smoothed.at(site)
        error = here.shortfall + projected(scale.constraint, here, rate).residual * here.bundle.local.residual
        least, idle = min(error, least), 0 if error < least * 0.9 or smoothed.has_new_branch else idle + 1
