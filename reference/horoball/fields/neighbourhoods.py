"""The windows of a field, gathered and solved in batches."""

from __future__ import annotations

import warnings
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from .._arrays import Array
from .._errors import InputError
from .._shortcuts import has_shortcut
from ..manifolds.cones.positive_definite import SPD
from ..solvers.centers.centres import mean, median
from . import voxels

_PAIRS = 2**13  # of a window and a member, at a time


@dataclass(frozen=True)
class Neighbourhoods:
    shape: tuple[int, ...]
    offsets: Array  # one a column
    decay: float  # of the logarithm of a weight with the squared offset
    tensors: Array
    usable: Array  # for each of those
    first: int = 0  # the flat index of the first voxel that these two hold

    @property
    def batch(self) -> int:
        return max(8, _PAIRS // int(self.offsets.shape[1]))

    @property
    def _reach(self) -> int:
        """How far a window reaches, in flat indices."""
        return int(np.ravel_multi_index(tuple(self.offsets.max(axis=1)), self.shape))

    def blocks(self, at: Array) -> list[Array]:
        """Whole batches, and enough of them to outweigh the neighbours that go with them."""
        size = self.batch * min(max(4, 2 * self._reach // self.batch), 64)
        return [at[start : start + size] for start in range(0, len(at), size)]

    def _held(self, at: Array) -> slice:
        return slice(max(0, at[0] - self._reach), at[-1] + self._reach + 1)

    def around(self, at: Array) -> Self:
        """The part of the field that these ascending voxels need, so that little is sent to another process."""
        held = self._held(at)
        return replace(self, tensors=self.tensors[held], usable=self.usable[held], first=held.start)

    def gather(self, at: Array) -> tuple[Array, Array]:
        """For the voxels with these flat indices: their neighbours, and weights that add up to 1, or to NaN."""
        places = np.array(np.unravel_index(at, self.shape))[:, None, :] + self.offsets[:, :, None]
        inside = ((places >= 0) & (places < np.array(self.shape)[:, None, None])).all(axis=0)
        neighbours: Array = np.ravel_multi_index(tuple(places), self.shape, mode="clip") - self.first
        present, squares = inside & self.usable[neighbours], (self.offsets**2).sum(axis=0)[:, None]
        nearest = np.where(present, squares, np.inf)
        weights = np.where(present, np.exp((nearest.min(axis=0) - squares) * self.decay), 0)
        stand_in = neighbours[nearest.argmin(axis=0), np.arange(len(at))]
        return np.where(weights > 0, neighbours, stand_in), weights / weights.sum(axis=0)

    def _alone(self, neighbours: Array, weights: Array, is_median: bool) -> Array:
        """The centre of one window by `mean` or `median`, or NaN if that fails."""
        points = voxels.symmetric(self.tensors[neighbours])
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                solution = (median if is_median else mean)(SPD(points.shape[-1]), points, weights)
        except InputError:
            return points[0] * np.nan
        return solution.point if solution.converged else points[0] * np.nan

    def _centres(self, neighbours: Array, weights: Array, is_median: bool) -> Array:
        """The mean or median of each window, which is a column of both arrays."""
        return np.array([self._alone(*window, is_median) for window in zip(neighbours.T, weights.T, strict=True)])

    def _solve_batch(self, at: Array, is_median: bool) -> Array:
        neighbours, weights = self.gather(at)
        found, sizes = np.full((len(at), *self.tensors.shape[1:]), np.nan), (weights > 0).sum(axis=0)
        as_median = is_median & ~((sizes == 2) & (weights.max(axis=0) == 0.5))  # of all medians, take the midpoint
        for kind in (False, True):
            if (chosen := (as_median == kind) & (sizes > 1)).any():
                found[chosen] = self._centres(neighbours[:, chosen], weights[:, chosen], kind)
        found[sizes == 1] = voxels.symmetric(self.tensors[neighbours[0, sizes == 1]])
        return found

    def solve(self, at: Array, is_median: bool) -> Array:
        """The filtered matrices of these voxels, with NaN where a window has no answer."""
        with np.errstate(all="ignore"):
            batches = (at[start : start + self.batch] for start in range(0, len(at), self.batch))
            return np.concatenate([self._solve_batch(batch, is_median) for batch in batches])


@has_shortcut
def neighbourhoods(
    shape: tuple[int, ...], offsets: Array, decay: float, tensors: Array, usable: Array
) -> Neighbourhoods:
    return Neighbourhoods(shape, offsets, decay, tensors, usable)
