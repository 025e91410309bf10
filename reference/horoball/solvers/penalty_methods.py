"""The augmented Lagrangian and the smoothed exact penalty method, for inequalities g_i(x) <= 0.

Source: Liu and Boumal's methods, with the defaults of Manopt.jl 0.5.12 that Bergmann, Ferreira,
Nemeth and Zhu compare against. Iterates need not be feasible. Both give up once rho is huge, as it
becomes when no point is feasible.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, cast

import numpy as np

from .._arrays import Array
from ..arithmetic import Arithmetic
from ..arithmetic.nonnegative import nonnegative_weights
from ..manifolds.site import Site
from ..objectives.base import BaseObjective
from ..objectives.expansions import Expansion
from .driver import ConstrainedReading, Step
from .limited_memory_bfgs import limited_memory_bfgs

Inequalities = Callable[[Site], tuple[Array, Array]]  # values, and gradients in rows
Penalty = Callable[[Array], tuple[Array, Array]]  # from the values of g: terms, and their slopes

_TOLERANCES, _WIDTHS = (Fraction(1, 1000), -0.03), (Fraction(1, 10), -0.05)  # the schedules of eps and u
_LARGEST_MULTIPLIER = 20
_ACCEPTED = 100  # the residual may exceed the last inner tolerance by this factor


@dataclass(frozen=True)
class Optimality(ConstrainedReading):
    """The objective and the constraints at a point. The residual is that of the optimality conditions."""

    values: Array
    gradients: Array

    @cached_property
    def residual(self) -> Array:
        """The largest violation, or what the best multipliers leave of the gradient and of complementarity."""
        arithmetic = self.site.arithmetic
        rows = np.concatenate([self.gradients, np.diag(self.values)], axis=1) + arithmetic.number(0)
        target = -np.concatenate([self.local.gradient, self.values * 0])
        left = arithmetic.norm(nonnegative_weights(arithmetic, rows, target) @ rows - target)
        slopes = arithmetic.norm(self.gradients)  # a shallow g counts as a distance, whatever its scale
        return max(left, (self.values / np.where((slopes > 0) & (slopes < 1), slopes, 1)).max())


class _PenalisedExpansion(Expansion):
    def __init__(self, plain: Optimality, penalty: Penalty) -> None:
        super().__init__(plain.site)
        self.plain, (self._terms, self._slopes) = plain, penalty(plain.values)

    @cached_property
    def value(self) -> Array:
        return self.plain.value + self._terms.sum()

    @cached_property
    def gradient(self) -> Array:
        return self.plain.local.gradient + self._slopes @ self.plain.gradients

    @property
    def value_noise(self) -> Array:
        return self.plain.local.value_noise + (abs(self._terms).sum() + self._slopes.sum()) * self.arithmetic.eps * 2**8

    @property
    def tolerance(self) -> Array:
        return self.plain.local.tolerance


class _Penalised(BaseObjective):
    _has_hessian = False

    def __init__(self, objective: BaseObjective, inequalities: Inequalities, penalty: Penalty) -> None:
        super().__init__(objective.space)
        self._objective, self._inequalities, self._penalty = objective, inequalities, penalty

    def _expand(self, site: Site) -> _PenalisedExpansion:
        return _PenalisedExpansion(Optimality(self._objective._expand(site), *self._inequalities(site)), self._penalty)

    def minimiser(self, start: Optimality, tolerance: Array) -> Optimality:
        found = limited_memory_bfgs(self, _PenalisedExpansion(start, self._penalty), tolerance)
        return cast(_PenalisedExpansion, found).plain


def _schedule(arithmetic: Arithmetic, first: Fraction, exponent: float, floor: Array) -> Iterator[Array]:
    """From `first` down by the factor 10^exponent, and then the floor for ever."""
    value, factor = arithmetic.number(first), arithmetic.number(10**exponent)
    while True:
        yield value if value * 1000 > floor * 1001 else floor
        value = value * factor


def _outer_step(before: Optimality, after: Optimality, eps: Array, floor: Array, early: bool) -> tuple[Step, bool]:
    """A run rests when its tolerance is at the floor and it hardly moves. It has converged if the residual agrees."""
    moved = after.site.arithmetic.norm(before.site.step_to(after.site))
    resting = (eps == floor and moved < eps) or (early and moved < floor / 10**4 and after.residual <= floor)
    return Step(after, floor * _ACCEPTED * max(1, after.local.residual) if resting else 0), bool(resting)


def augmented_lagrangian(
    objective: BaseObjective, inequalities: Inequalities, start: Expansion, floor: Array
) -> Iterator[Step]:
    """Minimise f plus the terms for multipliers mu, update mu, and raise rho unless the violation fell by a fifth."""
    arithmetic, kernels = start.arithmetic, start.arithmetic.kernels("penalties")
    here = Optimality(start, *inequalities(start.site))
    mu, rho, violation = here.values * 0 + 1, arithmetic.number(1), np.inf

    def penalty(g: Array) -> tuple[Array, Array]:
        best = np.maximum(kernels.multiplier(g, mu, rho), g * 0)
        return kernels.augmented(g, mu, rho, best), best

    yield Step(here, 0)
    for eps in _schedule(arithmetic, *_TOLERANCES, floor):
        before, here = here, _Penalised(objective, inequalities, penalty).minimiser(here, eps)
        previous, violation = violation, abs(np.maximum(here.values, -mu / rho)).max()
        mu = np.minimum(penalty(here.values)[1], mu * 0 + _LARGEST_MULTIPLIER)
        if 5 * violation > 4 * previous and violation > eps:
            rho = rho * 10 / 3
        step, resting = _outer_step(before, here, eps, floor, early=True)
        yield step
        if rho * floor**3 > 1 or (resting and (step.local.residual <= step.tolerance or violation <= eps)):
            return


def exact_penalty(
    objective: BaseObjective, inequalities: Inequalities, start: Expansion, floor: Array
) -> Iterator[Step]:
    """Minimise f + rho u sum log(1 + exp(g / u)) for ever smaller u, and raise rho while some g exceeds u."""
    arithmetic, kernels = start.arithmetic, start.arithmetic.kernels("penalties")
    here, rho = Optimality(start, *inequalities(start.site)), arithmetic.number(1)

    def smoothed(rho: Array, u: Array, g: Array) -> Any:
        return kernels.softplus(g, rho, u)

    yield Step(here, 0)
    for eps, u in zip(_schedule(arithmetic, *_TOLERANCES, floor), _schedule(arithmetic, *_WIDTHS, floor), strict=True):
        penalised = _Penalised(objective, inequalities, partial(smoothed, rho, u))
        before, here = here, penalised.minimiser(here, eps)
        if too_weak := here.values.max() > u:
            rho = rho * 10 / 3
        step, resting = _outer_step(before, here, eps, floor, early=False)
        yield step
        if rho * floor**3 > 1 or (resting and not too_weak):
            return
