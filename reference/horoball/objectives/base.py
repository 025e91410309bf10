"""What solvers ask of an objective, and what users can."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from .._arrays import Array
from .._errors import InputError
from ..arithmetic import Arithmetic
from ..manifolds.batches import to_digits
from ..manifolds.geometry import Operator
from ..manifolds.manifold import Manifold, require_space
from ..manifolds.site import Site, read_one


class Expansion(ABC):
    """An objective near one site, in frame coordinates. Each part is computed when first read."""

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
    @abstractmethod
    def hessian(self) -> Operator: ...

    @property
    @abstractmethod
    def value_noise(self) -> Array:
        """Changes of the value below this say nothing."""

    @property
    @abstractmethod
    def tolerance(self) -> Array:
        """The residual at which to stop, unless the caller names one."""

    @property
    def float64_hessian(self) -> Operator | None:
        """A cheap Hessian for refining to many digits, if there is one."""
        return None

    @cached_property
    def residual(self) -> Array:
        return self.arithmetic.norm(self.gradient)


class BaseObjective(ABC):
    """A function on a space, with its derivatives."""

    _has_hessian = True

    def __init__(self, space: Manifold) -> None:
        self._space = require_space(space)

    @property
    def space(self) -> Manifold:
        return self._space

    @abstractmethod
    def _expand(self, site: Site) -> Expansion: ...

    def _smoothness(self, start: Site) -> Array:
        """A bound on the Hessian wherever the value is at most that at the start."""
        raise InputError("a guaranteed rate is known only for DistancePower with power 2", "rate")

    def _evaluate(self, read_off: Callable[..., Array], **given: Any) -> Array:
        geometry = self.space._geometry

        def compute(arithmetic: Arithmetic, rows: Sequence[Array]) -> Array:
            local = self._expand(Site.at(geometry.using(arithmetic), rows[0]))
            return np.array([read_off(local, *rows[1:])])

        with np.errstate(all="ignore"):
            return self._to_digits([read_one(geometry, name, data) for name, data in given.items()], compute)[0]

    def _to_digits(self, rows: Sequence[Array], compute: Callable[[Arithmetic, Sequence[Array]], Array]) -> Array:
        return to_digits(self.space.digits, rows, compute)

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
