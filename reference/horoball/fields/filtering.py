"""The weighted mean or median of each voxel's neighbours.

This is the application that Gregorio names in A nonsmooth optimization technique in domains of positivity.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from .._arrays import Array
from .._errors import InputError, require_count
from ..arithmetic import FLOAT64
from ..arithmetic.exact import exact_positive
from ..manifolds.positive_definite import SPD
from ..solvers.centres import mean, median
from . import stacks, voxels
from .voxels import Members, Voxel
from .windows import centres

MOST_ROWS, MOST_RADIUS, MOST_VOXELS = 8, 10, 2**25
_PAIRS = 2**13  # of a window and a member, at a time
_REASONS = {
    Voxel.INDEFINITE: "is not positive definite",
    Voxel.NONFINITE: "holds a NaN or an infinite value",
    Voxel.ZERO: "is zero inside the mask",
    Voxel.ASYMMETRIC: "is not symmetric",
}


@dataclass(frozen=True, eq=False)
class FilteredField:
    """`field` is positive definite wherever `filtered` is true, and as it was given elsewhere."""

    field: Array
    filtered: Array
    voxels: Array  # a `Voxel` for each one of the input
    floor: float | None  # the least eigenvalue given to indefinite voxels, if they were floored

    @property
    def counts(self) -> dict[str, int]:
        """The number of voxels of each kind, and how many invalid ones were `filled` or left `unfilled`."""
        kinds = {kind.name.lower(): int((self.voxels == kind).sum()) for kind in Voxel}
        invalid = np.isin(self.voxels, [Voxel.INDEFINITE, Voxel.NONFINITE, Voxel.ZERO])
        unfilled = (self.voxels != Voxel.BACKGROUND) & ~self.filtered
        return kinds | {"filled": int((invalid & self.filtered).sum()), "unfilled": int(unfilled.sum())}


@dataclass(frozen=True)
class _Windows:
    shape: tuple[int, ...]
    offsets: Array  # one a column
    decay: float  # of the logarithm of a weight with the squared offset
    tensors: Array
    members: Members

    def gather(self, at: Array) -> tuple[Array, Array]:
        """For the voxels with these flat indices: their neighbours, and weights that add up to 1, or to NaN."""
        places = np.array(np.unravel_index(at, self.shape))[:, None, :] + self.offsets[:, :, None]
        inside = ((places >= 0) & (places < np.array(self.shape)[:, None, None])).all(axis=0)
        neighbours: Array = np.ravel_multi_index(tuple(places), self.shape, mode="clip")
        present, squares = inside & self.members.usable[neighbours], (self.offsets**2).sum(axis=0)[:, None]
        nearest = np.where(present, squares, np.inf)
        weights = np.where(present, np.exp((nearest.min(axis=0) - squares) * self.decay), 0)
        stand_in = neighbours[nearest.argmin(axis=0), np.arange(len(at))]
        return np.where(weights > 0, neighbours, stand_in), weights / weights.sum(axis=0)

    def _start(self, neighbours: Array, weights: Array) -> Array:
        """A factor of the log-Euclidean mean."""
        logs = np.einsum("ijmw,mw->ijw", np.take(self.members.logs, neighbours, axis=2), weights)
        return stacks.cholesky(stacks.exponential(logs))

    def _together(self, neighbours: Array, weights: Array, is_median: bool) -> Array:
        factors = np.take(self.members.factors, neighbours, axis=2)
        matrices, members = centres(factors, weights, self._start(neighbours, weights), is_median)
        found, exact = voxels.symmetric(matrices.transpose(2, 0, 1)), np.flatnonzero(members >= 0)
        found[exact] = voxels.symmetric(self.tensors[neighbours[members[exact], exact]])
        return found

    def _alone(self, neighbours: Array, weights: Array, is_median: bool) -> Array:
        """The general solver, which raises its precision where it must."""
        points = voxels.symmetric(self.tensors[neighbours])
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                solution = (median if is_median else mean)(SPD(points.shape[-1]), points, weights)
        except InputError:
            return np.nan
        return solution.point if solution.converged else np.nan

    def solve(self, at: Array, is_median: bool) -> Array:
        """NaN where a window has no answer."""
        neighbours, weights = self.gather(at)
        found, sizes = np.full((len(at), *self.tensors.shape[1:]), np.nan), (weights > 0).sum(axis=0)
        as_median = is_median & ~((sizes == 2) & (weights.max(axis=0) == 0.5))  # of all medians, take the midpoint
        for kind in (False, True):
            if (chosen := (as_median == kind) & (sizes > 1)).any():
                found[chosen] = self._together(neighbours[:, chosen], weights[:, chosen], kind)
        found[sizes == 1] = voxels.symmetric(self.tensors[neighbours[0, sizes == 1]])
        for i in np.flatnonzero(np.isnan(found).any(axis=(1, 2)) & (sizes > 1)):
            found[i] = self._alone(neighbours[:, i], weights[:, i], is_median)
        return found


def _read_field(field: Any) -> Array:
    if isinstance(field, np.ma.MaskedArray) and field.dtype.kind in "iuf":
        field = np.where(np.ma.getmaskarray(field), np.nan, field.data)
    try:
        array = np.asarray(field)
    except ValueError:
        raise InputError("is ragged", "field") from None
    if array.dtype.kind not in "iuf":
        raise InputError(f"must hold real numbers, not {array.dtype}", "field")
    if array.ndim != 5 or array.shape[3] != array.shape[4] or not array.size:
        raise InputError(f"has shape {array.shape}, but needs (X, Y, Z, n, n); a slice has Z = 1", "field")
    if array.shape[3] > MOST_ROWS or array[..., 0, 0].size > MOST_VOXELS:
        raise InputError(f"is beyond the limit of {MOST_VOXELS} voxels, each of {MOST_ROWS} rows", "field")
    return array


def _read_mask(mask: Any, shape: tuple[int, ...]) -> Array | None:
    if mask is None:
        return None
    array = np.asarray(mask)
    if array.shape != shape:
        raise InputError(f"has shape {array.shape}, but the field has {shape}", "mask")
    if array.dtype.kind not in "biuf" or not np.isfinite(array).all():
        raise InputError("must hold finite numbers, which are nonzero inside the tissue", "mask")
    return array.ravel() != 0


def _positive(value: Any, name: str) -> float:
    try:
        return float(FLOAT64.number(exact_positive(value, name)))
    except InputError as error:
        raise type(error)(error.reason, name) from None


def _default_floor(tensors: Array, usable: Array) -> float:
    if not usable.any():
        raise InputError("is needed, since no voxel is valid", "floor")
    return float(np.median(np.trace(tensors, axis1=1, axis2=2)[usable]) / tensors.shape[-1] / 100)


def filter_field(
    field: Any,
    kind: str = "mean",
    radius: int = 1,
    sigma: Any = None,
    mask: Any = None,
    invalid: str = "mask",
    *,
    floor: Any = None,
    progress: Callable[[int, int], Any] | None = None,
) -> FilteredField:
    """Replace each matrix of an (X, Y, Z, n, n) field by the "mean" or "median" of its window, on SPD(n).

    A window reaches `radius` voxels along each axis, and is cut off at the border. Its weights are
    equal, or Gaussian with the deviation `sigma` in voxels. Only the tissue is read and filtered:
    where `mask` is true, or without one, where the matrix is not all zero.

    With invalid="mask", voxels that are indefinite, not finite or zero are left out of every window,
    and filled from their own. Asymmetric ones count by their symmetric part. "refuse" raises on any of
    these. "floor" first lifts the eigenvalues of indefinite voxels to `floor`, or without it to a
    hundredth of the typical eigenvalue. `progress(done, total)` is called as the voxels are finished.

    >>> row = np.reshape([2, np.nan, 8], (3, 1, 1, 1, 1))
    >>> result = filter_field(row)
    >>> result.field.ravel().round(12), result.counts["filled"]
    (array([2., 4., 8.]), 1)
    """
    given = _read_field(field)
    shape, n = given.shape[:3], given.shape[3]
    if kind not in ("mean", "median"):
        raise InputError(f"must be mean or median, not {kind!r}", "kind")
    if invalid not in ("mask", "refuse", "floor"):
        raise InputError(f"must be mask, refuse or floor, not {invalid!r}", "invalid")
    if floor is not None and invalid != "floor":
        raise InputError("applies only where invalid voxels are floored", "floor")
    reach = require_count(radius, "radius", 0, MOST_RADIUS)
    decay = 0 if sigma is None else 0.5 / min(max(_positive(sigma, "sigma"), 1e-100), 1e100) ** 2
    tensors = np.array(given, dtype=float, order="C").reshape(-1, n, n)
    kinds = voxels.classify(tensors, _read_mask(mask, shape))
    if invalid == "refuse" and len(bad := np.flatnonzero(kinds > Voxel.BACKGROUND)):
        voxel = tuple(map(int, np.unravel_index(bad[0], shape)))
        raise InputError(f"{_REASONS[kinds[bad[0]]]}; {len(bad)} voxels are invalid in all", "field", voxel)
    usable, output, filtered = np.isin(kinds, [Voxel.VALID, Voxel.ASYMMETRIC]), tensors.copy(), kinds < 0
    if invalid == "floor":
        floor, low = (
            _default_floor(tensors, usable) if floor is None else _positive(floor, "floor"),
            kinds == Voxel.INDEFINITE,
        )
        tensors[low], usable = voxels.floored(tensors[low], floor), usable | low
        if voxels.classify(tensors[low], None).any():
            raise InputError("is so small that a floored voxel is still singular to the precision of float64", "floor")

    offsets = np.array(list(product(*(range(-r, r + 1) for r in np.minimum(reach, np.array(shape) - 1))))).T
    tissue, at_once = np.flatnonzero(kinds != Voxel.BACKGROUND), max(8, _PAIRS // offsets.shape[1])
    with np.errstate(all="ignore"):
        windows = _Windows(shape, offsets, decay, tensors, voxels.members(tensors, usable))
        for start in range(0, len(tissue), at_once):
            found = windows.solve(at := tissue[start : start + at_once], kind == "median")
            filtered[at] = np.isfinite(found).all(axis=(1, 2))
            output[at[filtered[at]]] = found[filtered[at]]
            if progress:
                progress(start + len(at), len(tissue))
    return FilteredField(output.reshape(given.shape), filtered.reshape(shape), kinds.reshape(shape), floor)
