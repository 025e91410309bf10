"""A file of points, in any format that we read."""

from __future__ import annotations

import cmath
import math
import re
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from .._arrays import Array
from .._errors import InputError, RangeError
from ..arithmetic.exact import exact_real
from ..manifolds.geometry import Coordinates
from ..manifolds.manifold import Manifold
from .binary import load_arrays, require_numbers
from .columns import describe_columns, find_columns
from .rows import find_table
from .space_names import SpaceName
from .structured import Parts, from_json, from_named, is_json
from .text import decode, has_decimal_comma, in_python_form, is_number, split_rows

_TOTALS = {"total", "totals", "sum", "grand total"}
_CHECKED_AT_ONCE = 256


@dataclass
class Options:
    """What the user has settled about a file. None leaves it to be worked out."""

    exact: bool = False
    header: bool | None = None
    labels: bool | None = None
    columns: str | None = None
    weights: str | None = None
    key: str | None = None
    skip_invalid: bool = False


@dataclass
class PointFile:
    """`points` holds floats, or decimal text if that is to count exactly. Each array has one entry a point."""

    points: Array
    rows: Array  # their places among the points of the file, from 0
    layout: str  # how the file was read, in words
    weights: Array | None = None
    labels: Array | None = None
    lines: Array | None = None
    written: Array | None = None  # the text of each coordinate
    skipped: list[str] = field(default_factory=list)

    def describe(self, index: int) -> str:
        row, label = self.rows[index], "" if self.labels is None else f", label {self.labels[index][:80]!r}"
        if self.lines is None:
            return f"row {row} (from 0{label})"
        return f"line {self.lines[index]} (row {row} from 0{label})"

    def take(self, indices: Array) -> PointFile:
        arrays: dict[str, Any] = {name: part for name, part in vars(self).items() if isinstance(part, np.ndarray)}
        return replace(self, **{name: part[indices] for name, part in arrays.items()})

    def without(self, faults: dict[int, str], skip: bool) -> PointFile:
        """Refuse the first fault, or list them all and go on."""
        messages = [f"{self.describe(index)}: {reason}" for index, reason in sorted(faults.items())]
        if messages and (not skip or len(faults) == len(self.rows)):
            raise InputError(messages[0] + "; no row is valid" * skip)
        return replace(self.take(np.delete(np.arange(len(self.rows)), list(faults))), skipped=self.skipped + messages)


def _fault(values: list[Any], uses_points: bool, may_be_labelled: bool) -> str | None:
    for place, value in enumerate(values):
        if not (isinstance(value, str) and is_number(value)):
            hint = "; for labels, pass --labels" * (place == 0 and may_be_labelled)
            return f"{str(value)[:40]!r} is not a number{hint}" if value else "a value is missing"
        if uses_points and has_decimal_comma(value):
            return f"{value!r} has a comma, but other values have a decimal point"
    return None


def _numbers(text: Array, exact: bool) -> Array:
    """Text stays text when it is exact, beyond float64 or holds a long integer, so that the space reads it."""
    if exact or any(value[-1] in "ij)" for value in text.flat):
        return text
    floats = text.astype(float)
    vanished = any(re.search("[1-9]", value.partition("e")[0]) for value in text[floats == 0])
    overflowed = any(not value.lstrip("+-").isalpha() for value in text[~np.isfinite(floats)])
    rounded = any(value.lstrip("+-").isdigit() for value in text[abs(floats) >= 2**53])
    return text if vanished or overflowed or rounded else floats


def _from_text(file: PointFile, options: Options) -> PointFile:
    """Check and convert a file whose points and weights are still text."""
    rows = file.points.reshape(len(file.points), -1).tolist()
    if file.weights is not None:
        rows = [[*row, weight] for row, weight in zip(rows, file.weights, strict=True)]
    uses_points, unlabelled = any("." in value for row in rows for value in row), file.labels is None
    faults = (_fault(row, uses_points, unlabelled and file.lines is not None) for row in rows)
    file = file.without({index: fault for index, fault in enumerate(faults) if fault}, options.skip_invalid)
    tidy = np.frompyfunc(in_python_form, 1, 1)
    weights = None if file.weights is None else _numbers(tidy(file.weights), options.exact)
    return replace(file, points=_numbers(written := tidy(file.points), options.exact), weights=weights, written=written)


def _refuse_totals(file: PointFile) -> None:
    """A spreadsheet's last line of sums would pass for a point."""
    if file.labels is not None and len(file.labels) > 2 and file.labels[-1].lower().rstrip(":") in _TOTALS:
        *values, last = (complex(re.sub(r"i(\)?)$", r"j\1", str(value))) for value in file.points[:, 0])
        if cmath.isclose(sum(values), last, rel_tol=1e-3):
            raise InputError(f"{file.describe(len(values))}: holds the sums of the columns, not a point; remove it")


def _read_table(text: str, name: SpaceName, options: Options) -> PointFile:
    table = find_table(split_rows(text), options.header, options.skip_invalid)
    if name.of_matrices and (table.names or [])[:3] == ["i", "j", "k"] and options.columns is None:
        raise InputError("lists voxels, which `horoball filter` reads; a point here is all n x n entries of one matrix")
    choices = options.labels, options.columns, options.weights
    columns = find_columns(table, name.needs_labels, name.layout is Coordinates.RADIUS_AND_ANGLE, *choices)
    cells = np.array([row.fields for row in table.rows], dtype=object)
    weights, labels = (None if index is None else cells[:, index] for index in (columns.weight, columns.label))
    lines, layout = np.array([row.line for row in table.rows]), describe_columns(table, columns)
    file = PointFile(cells[:, columns.coordinates], np.arange(len(cells)), layout, weights, labels, lines)
    file = _from_text(replace(file, skipped=table.faults), options)
    _refuse_totals(file)
    return file


def _from_parts(parts: Parts, points: Array, name: SpaceName) -> PointFile:
    """A single point may stand for a list of one."""
    is_one_matrix = name.of_matrices and points.ndim == 2 and len(points) == points.shape[1]
    if points.ndim == 1 or (is_one_matrix and (name.needs_labels(len(points)) is not False or _is_symmetric(points))):
        points = points[None]
    if points.ndim not in (2, 3) or not points.size:
        raise InputError(
            f"has shape {points.shape}; it needs one point, or one matrix, for each index of its first axis"
        )
    for role, part in (("labels", parts.labels), ("weights", parts.weights)):
        if part is not None and (shape := np.shape(np.array(part, dtype=object))) != (len(points),):
            raise InputError(f"has {len(points)} points, but its {role} have shape {shape}")
    texts = None if parts.labels is None else [_label(label) for label in parts.labels]
    labels = None if texts is None else np.array(texts, dtype=object)
    weights = np.array(parts.weights, dtype=object) if isinstance(parts.weights, list) else parts.weights
    return PointFile(points, np.arange(len(points)), parts.layout, weights, labels)


def _label(label: Any) -> str:
    return label.decode(errors="replace") if isinstance(label, bytes) else str(label)


def _is_symmetric(matrix: Array) -> bool:
    """With 4 or 9 rows, this tells one matrix from as many flat ones."""
    return bool((matrix == matrix.T).all() if matrix.dtype == object else np.allclose(matrix, matrix.conj().T, atol=0))


def _stacked(rows: Any) -> tuple[Array, dict[int, str]]:
    """The rows of JSON as one array, and those that have another shape than most."""
    if not isinstance(rows, list) or not rows:
        raise InputError("holds no points")
    arrays = [np.array(row, dtype=object) for row in rows]
    shapes = [array.shape if all(isinstance(value, str) for value in array.flat) else None for array in arrays]
    if (usual := max(dict.fromkeys(shapes), key=shapes.count)) is None:
        raise InputError("its rows differ in length")
    faults = {i: f"does not have the shape {usual} of most points" for i, shape in enumerate(shapes) if shape != usual}
    stand_in = arrays[shapes.index(usual)]
    return np.array([(stand_in if i in faults else own).tolist() for i, own in enumerate(arrays)], dtype=object), faults


def _shaped(points: Array, name: SpaceName) -> Array:
    if name.of_matrices:
        n = points.shape[1] if points.ndim == 3 else math.isqrt(points.shape[1])
        if points[0].size != n * n:
            raise InputError(f"has {points[0].size} values a point; a matrix needs all n x n entries, row by row")
        return points.reshape(-1, n, n)
    if points.ndim == 3:
        raise InputError(f"holds matrices, which are not points of the space {name}")
    if name.layout is Coordinates.RADIUS_AND_ANGLE and points.shape[1] != 2:
        raise InputError(
            f"has {points.shape[1]} values a point; polar coordinates are r and theta, which --columns can pick"
        )
    if name.has_time and points.shape[1] < 2:
        raise InputError("has one value a point; the hyperboloid needs a time coordinate too")
    return points


def read_points(data: bytes, name: SpaceName, options: Options) -> PointFile:
    """Read word2vec or delimited text, JSON, .npy or .npz, whichever the content is."""
    arrays = load_arrays(data)
    text = decode(data) if arrays is None else ""
    is_table = arrays is None and not is_json(text)
    for option in ("key",) if is_table else ("columns", "weights"):
        if getattr(options, option) is not None:
            raise InputError(
                "names an array of .npz or JSON" if is_table else "picks columns of text tables only", option
            )
    if is_table:
        file = _read_table(text, name, options)
    elif arrays is not None:
        parts = from_named(arrays, options.key)
        file = _from_parts(parts, require_numbers(parts.points, "iufc"), name)
    else:
        parts = from_json(text, options.key)
        points, faults = _stacked(parts.points)
        file = _from_text(_from_parts(parts, points, name).without(faults, options.skip_invalid), options)
    file.points = _shaped(file.points, name)
    return file


def invalid_rows(file: PointFile, space: Manifold) -> dict[int, str]:
    """A row that is valid but beyond float64 is not among them."""
    faults = {}
    for start in range(0, len(file.rows), _CHECKED_AT_ONCE):
        rows = list(range(start, min(start + _CHECKED_AT_ONCE, len(file.rows))))
        while rows:
            try:
                space.check_point(file.points[rows])
                break
            except InputError as error:
                row = rows.pop(error.row if isinstance(error.row, int) else 0)
                if not isinstance(error, RangeError):
                    faults[row] = error.reason
    for row, weight in enumerate([] if file.weights is None else file.weights):
        try:
            if exact_real(weight, "weights") < 0:
                faults[row] = "its weight is negative"
        except InputError as error:
            faults[row] = f"in its weight, {error.reason}"
    return faults
