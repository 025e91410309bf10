"""What solvers see of an objective at one point, and the rules by which such views combine.

An objective can fail to be smooth in two ways. At an *apex*, such as the point from which a
distance is measured, its subgradients fill a ball. Where a maximum is taken, it is the largest of
several *branches*, and a `Choice` names one of them at any site.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from .._arrays import Array
from .._errors import InputError, RangeError, needs_digits
from ..manifolds.geometry import Operator
from ..manifolds.site import Site

Choice: TypeAlias = Any  # nested tuples of indices; None where there is nothing to choose
NOISE_BAND = 32  # how far rounding may exceed its estimate
COARSEST = 2**33  # in units of eps: a relative error above this is never excused as rounding


class Expansion(ABC):
    """An objective near one site, in frame coordinates. Each part is computed when first read."""

    is_affine = False
    parts: Sequence[Expansion] = ()
    choice: Choice = None  # the active branch

    def __init__(self, site: Site) -> None:
        self.site, self.arithmetic = site, site.arithmetic

    @property
    @abstractmethod
    def value(self) -> Array: ...

    @property
    @abstractmethod
    def gradient(self) -> Array:
        """That of the active branch; at an apex, its subgradient of least norm."""

    @property
    def centre(self) -> Array:
        """The centre of the ball of subgradients."""
        return self.gradient

    @property
    def kink(self) -> Array:
        """The radius of that ball."""
        return 0

    def subgradient_near(self, target: Array) -> Array:
        """The point of that ball that is nearest to the target."""
        if self.kink == 0:
            return self.centre
        size = self.arithmetic.norm(self.centre - target)
        return target + (self.centre - target) * ((size - self.kink) / size if size > self.kink else 0)

    @property
    def apexes(self) -> list[tuple[Array, Site]]:
        """The nearest apex of each part that has any, after its distance."""
        return [apex for part in self.parts for apex in part.apexes]

    @property
    def nearest_apex(self) -> Site | None:
        return min(self.apexes, key=lambda apex: apex[0], default=(0, None))[1]

    @property
    def reach(self) -> Array:
        """The largest distance that went into the value."""
        return max((part.reach for part in self.parts), default=0)

    def branch(self, choice: Choice) -> Expansion:
        """A function without branches that is nowhere above the objective."""
        return self

    @property
    def is_vouched(self) -> bool:
        """False where float64 may have lost digits that more precision would keep."""
        return all(part.is_vouched for part in self.parts)

    @property
    def hessian(self) -> Operator:
        raise InputError("this objective has no Hessian")

    def third(self, v: Array, u: Array, w: Array) -> Array:
        """The covariant derivative of the Hessian along v, at (u, w)."""
        raise InputError("this objective has no third derivative")

    @property
    @abstractmethod
    def value_noise(self) -> Array:
        """Changes of the value below this say nothing."""

    @property
    @abstractmethod
    def tolerance(self) -> Array:
        """The residual at which to stop, unless the caller names one."""

    @property
    def value_bias(self) -> Array:
        """About how far the computed value may be from that of the data as given, at a fixed point."""
        return 0

    @property
    def float64_hessian(self) -> Operator | None:
        """A cheap Hessian for refining to many digits, if there is one."""
        return None

    @cached_property
    def residual(self) -> Array:
        return self.arithmetic.norm(self.gradient)

    @cached_property
    def hessian_matrix(self) -> Array:
        operator = self.hessian
        return np.array([operator(unit) for unit in self.arithmetic.convert(np.eye(self.site.geometry.dim))])

    @cached_property
    def whitener(self) -> Array:
        return self.arithmetic.whitener(self.hessian_matrix)


class SumExpansion(Expansion):
    def __init__(self, site: Site, factors: Array, parts: Sequence[Expansion]) -> None:
        super().__init__(site)
        self._factors, self.parts = factors, parts

    def _total(self, read_off: Callable[[Expansion], Array]) -> Array:
        return sum(read_off(part) * factor for factor, part in zip(self._factors, self.parts, strict=True))

    @cached_property
    def value(self) -> Array:
        return self._total(lambda part: part.value)

    @cached_property
    def gradient(self) -> Array:
        return self.subgradient_near(self.centre * 0)

    @cached_property
    def centre(self) -> Array:
        return self._total(lambda part: part.centre)

    @cached_property
    def kink(self) -> Array:
        return self._total(lambda part: part.kink)

    @property
    def hessian(self) -> Operator:
        return lambda c: self._total(lambda part: part.hessian(c))

    @cached_property
    def hessian_matrix(self) -> Array:
        return self._total(lambda part: part.hessian_matrix)

    def third(self, v: Array, u: Array, w: Array) -> Array:
        return self._total(lambda part: part.third(v, u, w))

    @property
    def value_noise(self) -> Array:
        return self._total(lambda part: part.value_noise)

    @property
    def tolerance(self) -> Array:
        return self._total(lambda part: part.tolerance)

    @property
    def value_bias(self) -> Array:
        return self._total(lambda part: part.value_bias)

    @cached_property
    def whitener(self) -> Array:
        """Where only one term is curved, its own whitener may be the more accurate."""
        curved = [(factor, part) for factor, part in zip(self._factors, self.parts, strict=True) if not part.is_affine]
        if len(curved) == 1:
            return curved[0][1].whitener / self.arithmetic.sqrt(curved[0][0])
        return self.arithmetic.whitener(self.hessian_matrix)


class AffineExpansion(Expansion):
    """The sum of some terms, with a constant gradient."""

    is_affine = True

    def __init__(self, site: Site, terms: Array, gradient: Array) -> None:
        super().__init__(site)
        self._terms, self._gradient = terms, gradient

    @cached_property
    def value(self) -> Array:
        return self._terms.sum()

    @property
    def gradient(self) -> Array:
        return self._gradient

    @property
    def hessian(self) -> Operator:
        return lambda c: c * 0

    @cached_property
    def hessian_matrix(self) -> Array:
        return self.arithmetic.zeros((len(self._gradient),) * 2)

    def third(self, v: Array, u: Array, w: Array) -> Array:
        return self.arithmetic.number(0)

    @property
    def value_noise(self) -> Array:
        return abs(self._terms).sum() * self.arithmetic.eps * 4

    @property
    def tolerance(self) -> Array:
        return self.residual * self.arithmetic.eps * 4


def constant(site: Site, value: Any) -> Expansion:
    arithmetic = site.arithmetic
    return AffineExpansion(site, np.array([arithmetic.number(value)]), arithmetic.zeros((site.geometry.dim,)))


class ChainExpansion(Expansion):
    """h(inner), from the `jet` of h: its value and up to three derivatives there. The first is not negative."""

    def __init__(self, inner: Expansion, jet: Sequence[Array]) -> None:
        super().__init__(inner.site)
        jet = [np.asarray(term)[()] for term in jet]  # kernels return arrays without axes
        if not self.arithmetic.is_finite(np.array([jet[:2]]))[0]:
            raise RangeError(needs_digits("the value overflows float64"))
        self._inner, self._jet, self.parts = inner, jet, [inner]

    @property
    def value(self) -> Array:
        return self._jet[0]

    @cached_property
    def gradient(self) -> Array:
        return self._inner.gradient * self._jet[1]

    @cached_property
    def centre(self) -> Array:
        return self._inner.centre * self._jet[1]

    @property
    def kink(self) -> Array:
        return self._inner.kink * self._jet[1]

    @property
    def hessian(self) -> Operator:
        if len(self._jet) < 3:
            raise InputError("this Chain was given no `curvature`")
        inner, slope = self._inner.hessian, self._inner.centre
        kernel = self.arithmetic.kernels("chain_rule").hessian_of_composite
        return lambda c: kernel(*self._jet[1:3], slope @ c, slope, inner(c))

    def third(self, v: Array, u: Array, w: Array) -> Array:
        if len(self._jet) < 4:
            return super().third(v, u, w)
        inner, kernel = self._inner, self.arithmetic.kernels("chain_rule").third_of_composite
        firsts = (inner.centre @ direction for direction in (v, u, w))
        seconds = (first @ inner.hessian(second) for first, second in ((u, v), (v, w), (u, w)))
        return kernel(*self._jet[1:], *firsts, *seconds, inner.third(v, u, w))

    @property
    def value_noise(self) -> Array:
        return self._jet[1] * self._inner.value_noise + abs(self.value) * self.arithmetic.eps * 4

    @property
    def tolerance(self) -> Array:
        inner, bend = self._inner, abs(self._jet[2]) if len(self._jet) > 2 else 0
        coarsest = self.arithmetic.eps * COARSEST
        wobble = inner.value_noise + inner.residual * self.site.resolution * NOISE_BAND
        return self._jet[1] * inner.tolerance + min(bend * wobble, self._jet[1] * coarsest) * inner.residual


def raised(inner: Expansion, power: Array) -> Expansion:
    """max(inner, 0)^power."""
    if power == 1:
        return inner
    if inner.value <= 0:
        return constant(inner.site, 0)
    return ChainExpansion(inner, inner.arithmetic.kernels("profiles").power(inner.value, power))


class Piecewise(SumExpansion):
    """The active branch, with the way to the others."""

    def __init__(self, active: Expansion, choice: Choice, branch: Callable[[Choice], Expansion]) -> None:
        super().__init__(active.site, [1], [active])
        self.choice, self._branch = choice, branch

    def branch(self, choice: Choice) -> Expansion:
        return self._branch(choice)


def composed(parts: Sequence[Expansion], assemble: Callable[[Sequence[Expansion]], Expansion]) -> Expansion:
    """A function that is nondecreasing in each part. Its branches are that function of theirs."""
    if all(part.choice is None for part in parts):
        return assemble(parts)

    def branch(choices: Choice) -> Expansion:
        return assemble([part.branch(choice) for part, choice in zip(parts, choices, strict=True)])

    return Piecewise(assemble(parts), tuple(part.choice for part in parts), branch)
