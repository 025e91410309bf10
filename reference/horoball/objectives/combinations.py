"""The rules by which expansions combine: sums, chains and branches."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from .._arrays import Array
from .._errors import InputError, RangeError, needs_digits
from ..arithmetic.exact import exact_real
from ..manifolds.geometry import Operator
from ..manifolds.site import Site
from .expansions import COARSEST, NOISE_BAND, Choice, Expansion


class SumExpansion(Expansion):
    def __init__(self, site: Site, factors: Array, parts: Sequence[Expansion]) -> None:
        super().__init__(site)
        self._factors, self.parts = factors, parts

    def _total(self, read_off: Callable[[Expansion], Array]) -> Array:
        return sum(read_off(part) * factor for factor, part in zip(self._factors, self.parts, strict=True))

    @cached_property
    def value(self) -> Array:
        return self._total(lambda part: part.value)

    @property
    def unrounded_value(self) -> Fraction:
        terms = zip(self._factors, self.parts, strict=True)
        return sum((exact_real(factor, "factor") * part.unrounded_value for factor, part in terms), Fraction(0))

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
        """The whitener of the sum, from that of its only curved term if it has just one, as that is more accurate."""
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


class _ConstantExpansion(AffineExpansion):
    def __init__(self, site: Site, given: Any) -> None:
        super().__init__(site, np.array([site.arithmetic.number(given)]), site.arithmetic.zeros((site.geometry.dim,)))
        self._given = given

    @property
    def unrounded_value(self) -> Fraction:
        return exact_real(self._given, "constant")


def constant(site: Site, value: Any) -> Expansion:
    return _ConstantExpansion(site, value)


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
