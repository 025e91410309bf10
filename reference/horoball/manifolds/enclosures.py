"""Points and logarithms as intervals of Arb, which enclose those of the exact input. Call these within `precision`.

Arb is slow to load, so a space imports its enclosures only when it is asked for them.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

import numpy as np

from .._arrays import Array
from ..arithmetic.arb import kernels, to_arb
from .geometry import Points


def norms(vectors: Array) -> Array:
    return kernels("euclidean").norm(vectors)[()]


class Enclosures(ABC):
    @abstractmethod
    def points(self, exact: Array) -> Points:
        """Enclose rows of valid points."""

    @abstractmethod
    def logs(self, x: Points, y: Points) -> Array:
        """The logarithms from one point to many, in an orthonormal frame that depends on x alone."""


class FlatEnclosures(Enclosures):
    def points(self, exact: Array) -> Array:
        return to_arb(exact)

    def logs(self, x: Array, y: Array) -> Array:
        return kernels("euclidean").log(x, y)


class ProductEnclosures(Enclosures):
    def __init__(self, factors: Sequence[Enclosures], split: Callable[[Array], Sequence[Array]]) -> None:
        self._factors, self._split = factors, split

    def points(self, exact: Array) -> Points:
        return [factor.points(own) for factor, own in zip(self._factors, self._split(exact), strict=True)]

    def logs(self, x: Points, y: Points) -> Array:
        return np.concatenate([factor.logs(*own) for factor, *own in zip(self._factors, x, y, strict=True)], axis=1)
