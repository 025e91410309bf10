"""The gradient projection method, with a constant, a backtracking and a spectral step.

Source: Bergmann, Ferreira, Nemeth and Zhu, On projection mappings and the gradient projection method
on hyperbolic space forms, Algorithms 1 and 2. Both stop on d(p, z): the printed test of a zero
gradient misses every solution on the boundary.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, cast

from ..._arrays import Array
from ..._errors import RangeError
from ...arithmetic.exact import exact_positive
from ...manifolds.site import Site
from ...objectives.base import BaseObjective
from ...objectives.distance_power import PowerExpansion
from ...objectives.expansions import Expansion
from ...sets.base import ConvexSet
from ..driver import ConstrainedReading, Step
from ..line_search import expand_inside, noise_of_run, rise_of_slope
from ..scale import ORDINARY, Scale
from ..smooth.rates import Backtracking

_TOO_LONG = "a gradient step leaves the range; use a smaller one, or the spectral method"
_MOST_TRIALS = 1500
_FAIR_RATES = 2**10  # a rate within this factor of the objective's own shows whether a point is stationary
_SPECTRAL_RANGE = 10**30  # either way from the first rate
_LONGEST_SPECTRAL_STEP = 4  # in units of the curvature, beyond which a step leaves the quadratic model


@dataclass(frozen=True)
class Projected(ConstrainedReading):
    """A point p with z = P(exp_p(-alpha grad f)). The residual d(p, z) / min(alpha, 1) is 0 where p is stationary."""

    alpha: Array
    z: Site
    towards: Array  # log_p z
    slope: Array  # of f in that direction
    noise: Array  # about how far rounding moves z

    @property
    def floor(self) -> Array:
        """About the residual that rounding leaves."""
        return self.local.tolerance + self.noise / min(self.alpha, 1)

    @property
    def tolerance(self) -> Array:
        """Out of reach where points are so coarse that a step can be rounded away."""
        coarse = self.site.resolution**2 * self.site.geometry.curvature_bound > 1e-6
        return -1 if coarse else self.floor

    @property
    def unit(self) -> Array:
        """The residual that a gradient of norm 1 causes inside the set."""
        return max(self.alpha, 1)

    @property
    def residual(self) -> Array:
        return self.site.arithmetic.norm(self.towards) / min(self.alpha, 1)


def projected(constraint: ConvexSet, here: Expansion, alpha: Array) -> Projected:
    """At a kink of a median, alpha shrinks until the direction descends; if none does, p is optimal."""
    site, arithmetic = here.site, here.arithmetic
    kink, gradient = here.kink, here.centre
    for trial in range(arithmetic.bits // 4 if kink else 1):
        rate = alpha / 4**trial
        try:
            stepped = site.move(gradient * -rate)
        except RangeError:
            raise RangeError(_TOO_LONG, "rate") from None
        z = constraint._nearest(stepped)
        towards = site.step_to(z)
        slope = gradient @ towards + kink * arithmetic.norm(towards)
        if not kink or slope < 0:
            noise = 32 * site.resolution + 64 * arithmetic.eps * constraint._size(site.geometry, site.x)[0]
            noise = min(noise, rate * arithmetic.norm(gradient) / 1000)  # or rounding would excuse any step
            return Projected(here, rate, z, towards, slope, noise)
    return Projected(here, alpha, site, towards * 0, slope * 0, 0)


def confirmed(p: Projected, scale: Scale, own: Array) -> tuple[Projected, Array]:
    """A reading and its tolerance, from the objective's `own`, whatever the rate.

    A step that is too short for the objective is rounded away, and so it is taken again at a fair
    rate. As d(p, z) / alpha falls with alpha, what that shows is a lower bound on the true residual.
    """
    here, norm, shortening = p.local, p.site.arithmetic.norm, min(p.alpha, 1)
    assert scale.constraint is not None
    if p.tolerance < 0 or p.residual > max(own, scale.loosest(here)) * p.unit + p.noise / shortening:
        return p, -1
    if (tolerance := scale.tolerance(here, own)) < 0 or not (stiffness := scale.stiffness(here)) > 0:
        return p, tolerance
    if (fair := 1 / (stiffness * _FAIR_RATES)) <= p.alpha:
        return p, (tolerance * min(p.alpha, ORDINARY / stiffness) + p.noise) / shortening
    longer = projected(scale.constraint, here, fair)
    share = p.alpha / longer.alpha
    if norm(longer.towards) * share > norm(p.towards):
        p = replace(p, towards=longer.towards * share)
    return p, (tolerance * p.alpha + longer.noise * share) / shortening


def judged_steps(steps: Iterator[Step], scale: Scale) -> Iterator[Step]:
    for step in steps:
        p = cast(Projected, step.local)
        reading, tolerance = confirmed(p, scale, p.local.tolerance)
        yield replace(step, local=reading, tolerance=tolerance)


def constant_steps(objective: BaseObjective, constraint: ConvexSet, here: Expansion, rate: Any) -> Iterator[Step]:
    """Algorithm 1: p <- P(exp_p(-alpha grad f(p))).

    If the gradient is L-Lipschitz on the set and alpha < 1/L, each step lowers f by at least
    (1 - alpha L) / (2 alpha) times its squared length (Lemma 17), convex or not.
    """
    alpha, taken = here.arithmetic.number(exact_positive(rate, "rate")), None
    while True:
        p = projected(constraint, here, alpha)
        yield Step(p, p.tolerance, taken)
        if (p.z.point == here.site.point).all():
            return
        here, taken = expand_inside(objective, p.z), alpha


def _search(
    objective: BaseObjective, p: Projected, theta: Array, beta: Array, rho: Array, noise: Array
) -> tuple[Expansion, Array] | None:
    """The first of theta, beta theta, ... that passes Armijo's test (4.10).

    Once the decrease drowns in rounding, the test is made on the curvature instead: the slope is at
    most -d(p, z)^2 / alpha (Proposition 8), and half the rise of the slope must not use that up.
    """
    here, slope_noise = p.local, p.local.residual * p.floor * min(p.alpha, 1)
    promised = max(p.towards @ p.towards / p.alpha, -p.slope - slope_noise)
    noise = max(noise, here.value_noise) + slope_noise
    measurable = promised * theta > 64 * noise
    for _ in range(_MOST_TRIALS):
        with suppress(RangeError):
            there = expand_inside(objective, p.z if theta == 1 else here.site.move(p.towards * theta))
            if (there.site.point == here.site.point).all() or (measurable and promised * theta <= noise):
                return None
            is_level = there.value <= here.value + 4 * noise
            if promised * theta > 4 * noise or measurable:
                if there.value <= here.value + rho * theta * p.slope:
                    return there, theta
            elif is_level and rise_of_slope(here, there) / 2 <= (1 - rho) * theta * promised:
                return there, theta
        theta = theta * beta
    return None


def backtracking_steps(
    objective: BaseObjective, constraint: ConvexSet, here: Expansion, rule: Backtracking
) -> Iterator[Step]:
    """Algorithm 2: move the share theta of the way to z, with theta found by backtracking."""
    alpha, beta, rho, theta = (
        here.arithmetic.number(exact_positive(value, "rate")) for value in (rule.alpha, rule.beta, rule.rho, rule.theta)
    )
    noise, taken = noise_of_run(here), None
    while True:
        p = projected(constraint, here, alpha)
        yield Step(p, p.tolerance, taken)
        if (found := _search(objective, p, theta, beta, rho, noise)) is None:
            return
        here, taken = found
        theta = {"capped": min(taken / beta, 1), "printed": taken / beta, "never": taken}[rule.growth]


def holds(constraint: ConvexSet, site: Site) -> bool:
    gap = site.arithmetic.norm(site.step_to(constraint._nearest(site)))
    return bool(gap <= constraint._allowance(site.geometry, site.x)[0] * site.arithmetic.eps / 16)


def _better_apex(objective: BaseObjective, constraint: ConvexSet, tried: set[Any], here: Expansion) -> Expansion:
    """The nearest apex, if it is feasible and no worse. Gradient steps never land on one."""
    if (apex := here.nearest_apex) is None or (key := tuple(apex.point.flat)) in tried:
        return here
    tried.add(key)
    there = objective._expand(apex) if holds(constraint, apex) else here
    return there if there.value <= here.value + here.value_noise else here


def spectral_steps(
    objective: BaseObjective,
    constraint: ConvexSet,
    here: Expansion,
    first_rate: Array = 1,
) -> Iterator[Step]:
    """Algorithm 2 with theta = 1, and 1/alpha the curvature over the last step (Barzilai and Borwein)."""
    arithmetic, k = here.arithmetic, here.arithmetic.sqrt(here.site.geometry.curvature_bound)
    one, noise, taken = arithmetic.number(1), noise_of_run(here), None
    alpha = 1 / here.stiffness.sum() if isinstance(here, PowerExpansion) and here.stiffness.any() else one * first_rate
    least, most = alpha / _SPECTRAL_RANGE, alpha * _SPECTRAL_RANGE
    tried: set[Any] = set()
    while True:
        here = _better_apex(objective, constraint, tried, here)
        if alpha * k * here.residual > _LONGEST_SPECTRAL_STEP:
            alpha = _LONGEST_SPECTRAL_STEP / (k * here.residual)
        p = projected(constraint, here, alpha)
        yield Step(p, p.tolerance, taken)
        if p.residual == 0 or (found := _search(objective, p, one, one / 2, one / 10**4, noise)) is None:
            return
        there, taken = found[0], found[1] * p.alpha
        step, bend = here.site.step_to(there.site), rise_of_slope(here, there)
        alpha = step @ step / bend if bend > 0 else 4 * alpha
        alpha, here = min(max(alpha, least), most, 100 * p.alpha), there
