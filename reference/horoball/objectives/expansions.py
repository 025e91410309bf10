"""What solvers see of an objective at one point.

An objective can fail to be smooth in two ways. At an *apex*, such as the point from which a
distance is measured, its subgradients fill a ball. Where a maximum is taken, it is the largest of
several *branches*, and a `Choice` names one of them at any site.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from .._arrays import Array
from .._errors import InputError
from ..arithmetic.exact import exact_real
from ..manifolds.geometry import Operator
from ..manifolds.site import Site

Choice: TypeAlias = Any  # nested tuples of indices; None where there is nothing to choose
NOISE_BAND = 32  # how far rounding may exceed its estimate
COARSEST = 2**33  # in units of eps: a relative error above this is never excused as rounding
UNDERFLOW = 2.0**-900  # below this, float64 cannot hold both a gradient and its rounding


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
    def unrounded_value(self) -> Fraction:
        """The value with its terms added exactly, so that a large constant hides none of them."""
        return exact_real(self.value, "the objective's value")

    @property
    @abstractmethod
    def gradient(self) -> Array:
        """The gradient of the active branch; at an apex, its subgradient of least norm."""

    @property
    def centre(self) -> Array:
        """The centre of the ball of subgradients."""
        return self.gradient

    @property
    def kink(self) -> Array:
        """The radius of the ball of subgradients."""
        return 0

    def subgradient_near(self, target: Array) -> Array:
        """The subgradient that is nearest to the target."""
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
    def is_accurate(self) -> bool:
        """False where float64 may have lost digits that more precision would keep."""
        return all(part.is_accurate for part in self.parts)

    @property
    def hessian(self) -> Operator:
        raise InputError("this objective has no Hessian")

    def third(self, v: Array, u: Array, w: Array) -> Array:
        """The covariant derivative of the Hessian along v, at (u, w)."""
        raise InputError("this objective has no third derivative")

    @property
    @abstractmethod
    def value_noise(self) -> Array:
        """The size of a change in the value that may be only rounding."""

    @property
    @abstractmethod
    def tolerance(self) -> Array:
        """The residual at which to stop, unless the caller names one."""

    @property
    def relative_tolerance(self) -> Array | None:
        """Where `tolerance` presumes a slope of about 1, the share of the true slope that a residual may be."""
        return min((share for part in self.parts if (share := part.relative_tolerance) is not None), default=None)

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
