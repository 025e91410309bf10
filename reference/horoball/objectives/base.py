"""What solvers ask of an objective, and what users can."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from .._arrays import Array
from .._errors import InputError
from ..arithmetic import Arithmetic
from ..arithmetic.exact import exact_positive
from ..manifolds.batches import to_digits
from ..manifolds.geometry import Operator
from ..manifolds.manifold import Manifold, require_space
from ..manifolds.site import Site, read_one

_OUTSIDE = "is outside the domain: the objective's value is not finite there"


class Expansion(ABC):
    """An objective near one site, in frame coordinates. Each part is computed when first read."""

    is_affine = False

    def __init__(self, site: Site) -> None:
        self.site, self.arithmetic = site, site.geometry.arithmetic

    @property
    @abstractmethod
    def value(self) -> Array: ...

    @property
    @abstractmethod
    def gradient(self) -> Array:
        """At a kink, the subgradient of least norm."""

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


class BaseObjective(ABC):
    """A function on a space, with its derivatives. Objectives add, and scale by positive numbers."""

    _has_hessian = True
    _is_refinable = True  # whether it can be evaluated in more precision than its space has
    _sigma_squared: Fraction | None = None
    _theta: Fraction | None = None
    _lowest: Fraction | None = None  # a lower bound on the value
    __array_ufunc__ = None  # so that a NumPy number times an objective reaches `__rmul__`

    def __init__(self, space: Manifold) -> None:
        self._space = require_space(space)

    @property
    def space(self) -> Manifold:
        return self._space

    @property
    def self_concordance(self) -> Array | None:
        """A sigma with |T(v; u, u)| <= 2 sigma H(v, v)^(1/2) H(u, u) everywhere, if one is known."""
        arithmetic = self.space._geometry.arithmetic
        return None if self._sigma_squared is None else arithmetic.sqrt(arithmetic.number(self._sigma_squared))

    @property
    def barrier_parameter(self) -> Array | None:
        """A nu with Df(u)^2 <= nu H(u, u) everywhere, if one is known."""
        return None if self._theta is None else self.space._geometry.arithmetic.number(self._theta)

    def _require_sigma(self) -> Array:
        if self._sigma_squared is None or not self._has_hessian:
            raise InputError("this needs an objective with a Hessian and a known `self_concordance`")
        return self.self_concordance

    def _as_standard_barrier(self) -> BaseObjective:
        """A multiple whose sigma is at most 1."""
        return self * max(self._sigma_squared or 1, 1)

    def __add__(self, other: BaseObjective) -> BaseObjective:
        if not isinstance(other, BaseObjective):
            return NotImplemented
        return Sum([(Fraction(1), self), (Fraction(1), other)])

    def __radd__(self, other: int) -> BaseObjective:
        return self if isinstance(other, int) and other == 0 else NotImplemented  # the start of `sum`

    def __mul__(self, factor: Any) -> BaseObjective:
        return Sum([(exact_positive(factor, "the factor"), self)])

    __rmul__ = __mul__

    def __truediv__(self, divisor: Any) -> BaseObjective:
        return self * (1 / exact_positive(divisor, "the divisor"))

    @abstractmethod
    def _expand(self, site: Site) -> Expansion: ...

    def _smoothness(self, start: Site) -> Array:
        """A bound on the Hessian wherever the value is at most that at the start."""
        raise InputError("a guaranteed rate is known only for DistancePower with power 2", "rate")

    def _evaluate(self, read_off: Callable[..., Array], **given: Any) -> Array:
        geometry = self.space._geometry

        def compute(arithmetic: Arithmetic, rows: Sequence[Array]) -> Array:
            local = self._expand(Site.at(geometry.using(arithmetic), rows[0]))
            if local.value == np.inf:
                raise InputError(_OUTSIDE, "x")
            return np.array([read_off(local, *rows[1:])])

        rows = [read_one(geometry, name, data) for name, data in given.items()]
        with np.errstate(all="ignore"):
            if self._is_refinable:
                return to_digits(self.space.digits, rows, compute)[0]
            return compute(geometry.arithmetic, rows)[0]

    def value(self, x: Any) -> Array:
        """The value at one point."""
        return self._evaluate(lambda local: local.value, x=x)

    def gradient(self, x: Any) -> Array:
        """The Riemannian gradient at one point."""
        return self._evaluate(lambda local: local.site.vector(local.gradient), x=x)

    def hessian(self, x: Any, v: Any) -> Array:
        """The Riemannian Hessian at one point, applied to the tangent vector v."""

        def read_off(local: Expansion, v: Array) -> Array:
            return local.site.vector(local.hessian(local.site.frame_coordinates(v, "v")))

        return self._evaluate(read_off, x=x, v=v)

    def third(self, x: Any, v: Any, u: Any, w: Any = None) -> Array:
        """The number T(v; u, w): the covariant derivative of the Hessian along v. Without w, T(v; u, u).

        It is symmetric in u and w. On a curved space it is not symmetric in v and u.
        """

        def read_off(local: Expansion, *rows: Array) -> Array:
            return local.third(*map(local.site.frame_coordinates, rows, "vuw"))

        return self._evaluate(read_off, x=x, v=v, u=u, w=u if w is None else w)


class SumExpansion(Expansion):
    def __init__(self, site: Site, factors: Sequence[Array], parts: Sequence[Expansion]) -> None:
        super().__init__(site)
        self._factors, self.parts = factors, parts

    def _total(self, read_off: Callable[[Expansion], Array]) -> Array:
        return sum(read_off(part) * factor for factor, part in zip(self._factors, self.parts, strict=True))

    @cached_property
    def value(self) -> Array:
        return self._total(lambda part: part.value)

    @cached_property
    def gradient(self) -> Array:
        return self._total(lambda part: part.gradient)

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


class Sum(BaseObjective):
    """A sum with positive factors. Its constants follow from those of its terms (Hirai, Lemmas 3.2 and 3.12)."""

    def __init__(self, terms: Sequence[tuple[Fraction, BaseObjective]]) -> None:
        super().__init__(terms[0][1].space)
        self._terms: list[tuple[Fraction, BaseObjective]] = []
        for factor, term in terms:
            if term.space != self.space:
                raise InputError(f"objectives on {self.space} and on {term.space} cannot be added")
            self._terms += (
                [(factor * f, part) for f, part in term._terms] if isinstance(term, Sum) else [(factor, term)]
            )
        self._has_hessian = all(term._has_hessian for _, term in terms)
        self._is_refinable = all(term._is_refinable for _, term in terms)
        self._sigma_squared = _combine(max, [(1 / factor, term._sigma_squared) for factor, term in terms])
        self._theta = _combine(sum, [(factor, term._theta) for factor, term in terms])
        self._lowest = _combine(sum, [(factor, term._lowest) for factor, term in terms])

    def _expand(self, site: Site) -> SumExpansion:
        factors = [site.geometry.arithmetic.number(factor) for factor, _ in self._terms]
        return SumExpansion(site, factors, [term._expand(site) for _, term in self._terms])


def _combine(
    rule: Callable[[list[Fraction]], Any], scaled: Sequence[tuple[Fraction, Fraction | None]]
) -> Fraction | None:
    known = [factor * constant for factor, constant in scaled if constant is not None]
    return Fraction(rule(known)) if len(known) == len(scaled) else None


def require_objective(objective: object, name: str = "objective") -> BaseObjective:
    if not isinstance(objective, BaseObjective):
        raise InputError("must be an Objective, or one from horoball.objectives", name)
    return objective


def expand_at(objective: BaseObjective, point: Any, name: str) -> Expansion:
    geometry = require_objective(objective).space._geometry
    with np.errstate(all="ignore"):
        local = objective._expand(Site.at(geometry, read_one(geometry, name, point), name))
        if local.value == np.inf:
            raise InputError(_OUTSIDE, name)
    return local
