"""A file of points, with the space that they live in."""

from __future__ import annotations

import io
import math
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Any

import numpy as np

from .._arrays import Array
from .._errors import InputError
from ..manifolds.ball import PoincareBall
from ..manifolds.euclidean import Euclidean
from ..manifolds.hyperboloid import Hyperboloid
from ..manifolds.manifold import Manifold
from ..manifolds.polar import Polar
from ..manifolds.positive_definite import HPD, SPD
from .table import describe_row, read_table
from .text import decode, split_rows

MOST_BYTES = 2**31
_RADIUS_NAMES, _ANGLE_NAMES = {"r", "radius", "rho"}, {"theta", "angle", "phi", "θ"}


class SpaceName(StrEnum):
    HYPERBOLOID = "hyperboloid"
    POINCARE = "poincare"
    POLAR = "polar"
    SPD = "spd"
    HPD = "hpd"
    EUCLIDEAN = "euclidean"

    @property
    def of_matrices(self) -> bool:
        return self in (SpaceName.SPD, SpaceName.HPD)

    def needs_labels(self, columns: int) -> bool | None:
        """Whether this many columns make sense only with a label, or only without."""
        if self is SpaceName.POLAR:
            return {2: False, 3: True}.get(columns)
        if self.of_matrices and math.isqrt(columns) ** 2 == columns:
            return False
        return True if self.of_matrices and math.isqrt(columns - 1) ** 2 == columns - 1 else None


@dataclass
class PointFile:
    """`points` holds floats, or decimal text if that is to count exactly."""

    points: Array
    weights: Array | None = None
    labels: list[str] | None = None
    lines: list[int] | None = None
    notes: list[str] = field(default_factory=list)

    def describe(self, row: int) -> str:
        return describe_row(row, self.lines, self.labels)


def _read_array(data: bytes) -> PointFile:
    try:
        array = np.load(io.BytesIO(data), allow_pickle=False)
    except (ValueError, EOFError, MemoryError) as error:
        pickled = "allow_pickle" in str(error)
        raise InputError(
            "holds pickled objects, which are never loaded" if pickled else "is a damaged .npy file"
        ) from None
    if array.dtype.kind not in "iufc":
        raise InputError(f"holds values of type {array.dtype}, not numbers")
    if array.ndim not in (2, 3) or not array.size:
        raise InputError(
            f"has shape {array.shape}; it needs one point, or one matrix, for each index of its first axis"
        )
    return PointFile(array)


def _numbers(values: Any, exact: bool) -> Array:
    """Text stays text when it is exact, complex, or beyond float64, so that the space reads it."""
    text = np.array(values, dtype=object)
    if exact or any(value[-1] in "ijIJ)" for value in text.flat):
        return text
    floats = text.astype(float)
    return (
        floats
        if np.isfinite(floats).all() and all(float(v.lower().partition("e")[0]) == 0 for v in text[floats == 0])
        else text
    )


def _read_text(data: bytes, name: SpaceName, exact: bool, header: bool | None, labels: bool | None) -> PointFile:
    table = read_table(split_rows(decode(data)), header, labels, name.needs_labels)
    points, names = _numbers(table.values, exact), [column.lower() for column in table.names or []]
    if name is SpaceName.POLAR and len(names) == 2 and names[0] in _ANGLE_NAMES and names[1] in _RADIUS_NAMES:
        points = points[:, ::-1]
    weights = None if table.weights is None else _numbers(table.weights, exact)
    return PointFile(points, weights, table.labels, table.lines, table.notes)


def _shaped(points: Array, name: SpaceName) -> Array:
    if name.of_matrices:
        n = points.shape[1] if points.ndim == 3 else math.isqrt(points.shape[1])
        if points[0].size != n * n:
            raise InputError(f"has {points[0].size} values a point; a matrix needs all n x n entries, row by row")
        return points.reshape(-1, n, n)
    if points.ndim == 3:
        raise InputError(f"holds matrices, which are not points of the space {name}")
    if name is SpaceName.POLAR and points.shape[1] != 2:
        raise InputError(
            f"has {points.shape[1]} values a point; polar coordinates are r and theta, after an optional label"
        )
    if name is SpaceName.HYPERBOLOID and points.shape[1] < 2:
        raise InputError("has one value a point; the hyperboloid needs a time coordinate too")
    return points


def read_points(
    path: Path,
    name: SpaceName,
    *,
    exact: bool = False,
    header: bool | None = None,
    labels: bool | None = None,
) -> PointFile:
    """Read word2vec text, delimited text or .npy, whichever the content is."""
    try:
        if path.stat().st_size > MOST_BYTES:
            raise InputError(f"is beyond the limit of {MOST_BYTES // 2**30} GiB")
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    is_array = data.startswith(np.lib.format.MAGIC_PREFIX)
    file = _read_array(data) if is_array else _read_text(data, name, exact, header, labels)
    file.points = _shaped(file.points, name)
    return file


def space_for(name: SpaceName, points: Array, kappa: str | None, digits: int | None) -> Manifold:
    """The space of this name whose dimension fits the points."""
    n = points.shape[-1]
    if name in (SpaceName.SPD, SpaceName.HPD, SpaceName.EUCLIDEAN):
        if kappa is not None:
            raise InputError(f"the space {name} has no curvature to choose", "kappa")
        return {SpaceName.SPD: SPD, SpaceName.HPD: HPD, SpaceName.EUCLIDEAN: Euclidean}[name](n, digits=digits)
    curvature = 1 if kappa is None else kappa
    if name is SpaceName.POLAR:
        return Polar(curvature, digits=digits)
    if name is SpaceName.POINCARE:
        return PoincareBall(n, curvature, digits=digits)
    return Hyperboloid(n - 1, curvature, digits=digits)
