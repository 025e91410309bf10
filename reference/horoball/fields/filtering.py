"""The weighted mean or median of each voxel's neighbours.

This is the application that Gregorio names in A nonsmooth optimization technique in domains of positivity.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from .._arrays import Array
from .._errors import InputError, require_choice, require_count, require_function
from .._parallel import Workers
from ..arithmetic import FLOAT64
from ..arithmetic.containers import refuse_tracked
from ..arithmetic.exact import exact_positive, has_masked_entries
from . import voxels
from .clipping import find_clipped
from .neighbourhoods import neighbourhoods
from .voxels import Voxel

MOST_ROWS, MOST_RADIUS, MOST_VOXELS = 8, 10, 2**25
_REASONS = {
    Voxel.INDEFINITE: "is not positive definite",
    Voxel.NONFINITE: "holds a NaN or an infinite value",
    Voxel.ZERO: "is zero inside the mask",
    Voxel.ASYMMETRIC: "is not symmetric",
    Voxel.CLIPPED: "looks clipped: it has an eigenvalue below 1e-4 of the field's scale",
}
_USABLE = (Voxel.VALID, Voxel.ASYMMETRIC)


@dataclass(frozen=True, eq=False)
class FilteredField:
    """A filtered field, with what each voxel of the input held."""

    field: Array
    """The result, which is positive definite wherever `filtered` is true and as it was given elsewhere."""
    filtered: Array
    """For each voxel, whether it was computed."""
    voxels: Array
    """For each voxel of the input, its `Voxel` as an integer."""
    floor: float | None
    """The least eigenvalue given to indefinite and clipped voxels, or None if they were not floored."""

    @property
    def counts(self) -> dict[str, int]:
        """The number of voxels of each kind, and how many invalid ones were `filled` or left `unfilled`."""
        kinds = {kind.name.lower(): int((self.voxels == kind).sum()) for kind in Voxel}
        invalid = np.isin(self.voxels, [Voxel.INDEFINITE, Voxel.NONFINITE, Voxel.ZERO, Voxel.CLIPPED])
        unfilled = (self.voxels != Voxel.BACKGROUND) & ~self.filtered
        return kinds | {"filled": int((invalid & self.filtered).sum()), "unfilled": int(unfilled.sum())}


def _read_field(field: Any) -> Array:
    refuse_tracked(field, "field")
    if isinstance(field, np.ma.MaskedArray) and field.dtype.kind in "iuf":
        field = np.where(np.ma.getmaskarray(field), np.nan, field.data)
    elif not isinstance(field, np.ndarray) and has_masked_entries(field):
        raise InputError("has masked entries inside a list; join its parts with numpy.ma.stack", "field")
    try:
        array = np.asarray(field)
    except ValueError:
        raise InputError("is ragged", "field") from None
    if array.dtype.kind not in "iuf":
        raise InputError(f"must hold real numbers, not {array.dtype}", "field")
    if array.ndim != 5 or array.shape[3] != array.shape[4] or not array.size:
        raise InputError(f"has shape {array.shape}, but needs (X, Y, Z, n, n); a slice has Z = 1", "field")
    for size, limit, unit in (
        (array.shape[3], MOST_ROWS, "rows a matrix"),
        (array[..., 0, 0].size, MOST_VOXELS, "voxels"),
    ):
        if size > limit:
            raise InputError(f"is beyond the limit of {limit} {unit}, with {size}", "field")
    return array


def _read_mask(mask: Any, shape: tuple[int, ...]) -> Array | None:
    if mask is None:
        return None
    refuse_tracked(mask, "mask")
    if has_masked_entries(mask):
        raise InputError("has masked entries; fill them with 0 or 1", "mask")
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
    jobs: int = 1,
    scheduler: str | None = None,
    keep_clipped: bool = False,
) -> FilteredField:
    """Replace each matrix of an (X, Y, Z, n, n) field by the "mean" or "median" of its window, on SPD(n).

    A window reaches `radius` voxels along each axis, and is cut off at the border. Its weights are
    equal, or Gaussian with the deviation `sigma` in voxels. Only the tissue is read and filtered:
    where `mask` is true, or without one, where the matrix is not all zero.

    With invalid="mask", voxels that are indefinite, clipped, not finite or zero are left out of every
    window, and filled from their own. Asymmetric ones count by their symmetric part. "refuse" raises on any
    of these. "floor" first lifts the eigenvalues of indefinite and clipped voxels to `floor`, or without it to
    a hundredth of the typical eigenvalue. A voxel is clipped if it has an eigenvalue below 1e-4 of the typical
    one, and far below those of the sound voxels. With `keep_clipped`, such voxels count as valid.

    `progress(done, total)` is called as the voxels are finished. `jobs` processes share the work, or the Dask
    cluster at the address `scheduler`. The result is the same.

    >>> row = np.reshape([2, np.nan, 8], (3, 1, 1, 1, 1))
    >>> result = filter_field(row)
    >>> result.field.ravel().round(12), result.counts["filled"]
    (array([2., 4., 8.]), 1)
    """
    given, workers = _read_field(field), Workers(jobs, scheduler)
    shape, n = given.shape[:3], given.shape[3]
    require_choice(kind, "kind", ("mean", "median"))
    require_choice(invalid, "invalid", ("mask", "refuse", "floor"))
    require_function(progress, "progress", optional=True)
    if not isinstance(keep_clipped, bool | np.bool_):
        raise InputError(f"must be True or False, not {keep_clipped!r}", "keep_clipped")
    if floor is not None and invalid != "floor":
        raise InputError("applies only where invalid voxels are floored", "floor")
    reach = require_count(radius, "radius", 0, MOST_RADIUS)
    decay = 0 if sigma is None else 0.5 / min(max(_positive(sigma, "sigma"), 1e-100), 1e100) ** 2
    tensors = np.array(given, dtype=float, order="C").reshape(-1, n, n)
    kinds = voxels.classify(tensors, _read_mask(mask, shape))
    if not keep_clipped:
        kinds[find_clipped(tensors, np.flatnonzero(np.isin(kinds, _USABLE)))] = Voxel.CLIPPED
    if invalid == "refuse" and len(bad := np.flatnonzero(kinds > Voxel.BACKGROUND)):
        voxel = tuple(map(int, np.unravel_index(bad[0], shape)))
        raise InputError(
            _REASONS[kinds[bad[0]]] + f"; {len(bad)} voxels are invalid in all" * (len(bad) > 1), "field", voxel
        )
    usable = np.isin(kinds, _USABLE)
    output, filtered = tensors.copy(), np.zeros(len(tensors), dtype=bool)
    if invalid == "floor":
        floor = _default_floor(tensors, usable) if floor is None else _positive(floor, "floor")
        low = np.isin(kinds, [Voxel.INDEFINITE, Voxel.CLIPPED])
        tensors[low], usable = voxels.floored(tensors[low], floor), usable | low
        if voxels.classify(tensors[low], None).any():
            raise InputError("is so small that a floored voxel is still singular to the precision of float64", "floor")

    offsets = np.array(list(product(*(range(-r, r + 1) for r in np.minimum(reach, np.array(shape) - 1))))).T
    with np.errstate(all="ignore"):
        windows = neighbourhoods(shape, offsets, decay, tensors, usable)
    blocks, done = windows.blocks(tissue := np.flatnonzero(kinds != Voxel.BACKGROUND)), 0
    tasks = (partial(windows.around(at).solve, at, kind == "median") for at in blocks)
    with closing(workers.run(tasks)) as results:
        for at, found in zip(blocks, results, strict=True):
            filtered[at] = np.isfinite(found).all(axis=(1, 2))
            output[at[filtered[at]]] = found[filtered[at]]
            if progress:
                progress(done := done + len(at), len(tissue))
    return FilteredField(output.reshape(given.shape), filtered.reshape(shape), kinds.reshape(shape), floor)
