"""A file of points, with the space that they live in."""

from __future__ import annotations

import cmath
import math
import re
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

import numpy as np

from .._arrays import Array
from .._errors import InputError
from ..manifolds.ball import PoincareBall
from ..manifolds.euclidean import Euclidean
from ..manifolds.hyperboloid import Hyperboloid
from ..manifolds.lorentz_cone import LorentzCone
from ..manifolds.manifold import Manifold
from ..manifolds.polar import Polar
from ..manifolds.positive_definite import HPD, SPD
from .binary import load_array, read_bytes
from .columns import describe_columns, find_columns
from .rows import find_table
from .text import decode, has_decimal_comma, in_python_form, is_number, split_rows

_TOTALS = {"total", "totals", "sum", "grand total"}


class SpaceName(StrEnum):
    HYPERBOLOID = "hyperboloid"
    POINCARE = "poincare"
    POLAR = "polar"
    SPD = "spd"
    HPD = "hpd"
    LORENTZ_CONE = "lorentz-cone"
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
        return True if self.of_matrices and columns > 2 and math.isqrt(columns - 1) ** 2 == columns - 1 else None


@dataclass
class Options:
    """What the user has settled about a text file. None leaves it to be worked out."""

    exact: bool = False
    header: bool | None = None
    labels: bool | None = None
    columns: str | None = None


@dataclass
class PointFile:
    """`points` holds floats, or decimal text if that is to count exactly."""

    points: Array
    weights: Array | None = None
    labels: list[str] | None = None
    lines: list[int] | None = None
    layout: str = "a NumPy array"  # how the file was read, in words

    def describe(self, row: int) -> str:
        label = f", label {self.labels[row][:80]!r}" if self.labels else ""
        return f"line {self.lines[row]} (row {row} from 0{label})" if self.lines else f"row {row} (from 0)"


def _read_array(data: bytes) -> PointFile:
    array = load_array(data, "iufc")
    if array.ndim not in (2, 3) or not array.size:
        raise InputError(
            f"has shape {array.shape}; it needs one point, or one matrix, for each index of its first axis"
        )
    return PointFile(array)


def _numbers(file: PointFile, values: list[list[str]], exact: bool) -> Array:
    """Text stays text when it is exact, complex, or beyond float64, so that the space reads it."""
    uses_points = any("." in value for row in values for value in row)
    for row, fields in enumerate(values):
        for value in fields:
            if not is_number(value):
                hint = "; for labels, pass --labels" * (value is fields[0] and file.labels is None)
                reason = f"{value[:40]!r} is not a number{hint}" if value else "a value is missing"
                raise InputError(f"{file.describe(row)}: {reason}")
            if uses_points and has_decimal_comma(value):
                raise InputError(f"{file.describe(row)}: {value!r} has a comma, but other values have a decimal point")
    text = np.array([list(map(in_python_form, row)) for row in values], dtype=object)
    if exact or any(value[-1] in "ij)" for value in text.flat):
        return text
    floats = text.astype(float)
    vanished = any(float(value.partition("e")[0]) for value in text[floats == 0])
    return floats if np.isfinite(floats).all() and not vanished else text


def _refuse_totals(file: PointFile) -> None:
    """A spreadsheet's last line of sums would pass for a point."""
    if file.labels and len(file.labels) > 2 and file.labels[-1].lower().rstrip(":") in _TOTALS:
        *values, last = (complex(re.sub(r"i(\)?)$", r"j\1", str(value))) for value in file.points[:, 0])
        if cmath.isclose(sum(values), last, rel_tol=1e-3):
            raise InputError(f"{file.describe(len(values))}: holds the sums of the columns, not a point; remove it")


def _read_text(data: bytes, name: SpaceName, options: Options) -> PointFile:
    table = find_table(split_rows(decode(data)), options.header)
    if name.of_matrices and (table.names or [])[:3] == ["i", "j", "k"] and options.columns is None:
        raise InputError(
            "lists voxels, which `horoball filter` reads; a point here is all n x n "
            "entries of one matrix, which --columns can pick"
        )
    columns = find_columns(table, name.needs_labels, name is SpaceName.POLAR, options.labels, options.columns)
    labels = None if columns.label is None else [row.fields[columns.label] for row in table.rows]
    file = PointFile(None, None, labels, [row.line for row in table.rows], describe_columns(table, columns))
    file.points = _numbers(file, [[row.fields[i] for i in columns.coordinates] for row in table.rows], options.exact)
    if columns.weight is not None:
        file.weights = _numbers(file, [[row.fields[columns.weight]] for row in table.rows], options.exact)[:, 0]
    _refuse_totals(file)
    return file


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
            f"has {points.shape[1]} values a point; polar coordinates are r and theta, which --columns can pick"
        )
    if name is SpaceName.HYPERBOLOID and points.shape[1] < 2:
        raise InputError("has one value a point; the hyperboloid needs a time coordinate too")
    return points


def read_points(path: Path, name: SpaceName, options: Options) -> PointFile:
    """Read word2vec text, delimited text or .npy, whichever the content is."""
    data = read_bytes(path)
    is_array = data.startswith(np.lib.format.MAGIC_PREFIX)
    if is_array and options.columns is not None:
        raise InputError("picks columns of text files only", "columns")
    file = _read_array(data) if is_array else _read_text(data, name, options)
    file.points = _shaped(file.points, name)
    return file


def space_for(name: SpaceName, points: Array, kappa: str | None, digits: int | None) -> Manifold:
    """The space of this name whose dimension fits the points."""
    n = points.shape[-1]
    fixed = {
        SpaceName.SPD: SPD,
        SpaceName.HPD: HPD,
        SpaceName.LORENTZ_CONE: LorentzCone,
        SpaceName.EUCLIDEAN: Euclidean,
    }
    if name in fixed:
        if kappa is not None:
            raise InputError(f"the space {name} has no curvature to choose", "kappa")
        return fixed[name](n, digits=digits)
    curvature = 1 if kappa is None else kappa
    if name is SpaceName.POLAR:
        return Polar(curvature, digits=digits)
    if name is SpaceName.POINCARE:
        return PoincareBall(n, curvature, digits=digits)
    return Hyperboloid(n - 1, curvature, digits=digits)
