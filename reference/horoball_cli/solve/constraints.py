"""The constraint that the options of `horoball solve` describe."""

import math
import re
from typing import Any

import numpy as np

import horoball as hb
from horoball._internal.files import PointFile


def _numbers(text: str, count: int, time_first: bool) -> Any:
    words = re.split(r"[,;\s]+", text.strip())
    if len(words) != count:
        raise hb.InputError(f"{text[:40]!r} is not {count} numbers with commas between them")
    return np.roll(np.array(words, dtype=object), -1 if time_first else 0)


def _center(space: hb.Manifold, file: PointFile, text: str, time_first: bool) -> Any:
    rows = [row for row, label in enumerate([] if file.labels is None else file.labels) if label == text]
    if len(rows) > 1:
        raise hb.InputError(f"{len(rows)} rows have the label {text!r}")
    if rows:
        return file.points[rows[0]]
    try:
        return _numbers(text, math.prod(space.point_shape), time_first).reshape(space.point_shape)
    except hb.InputError as error:
        raise hb.InputError(f"{error.reason}, nor a label in the file") from None


def read_constraint(
    space: hb.Manifold,
    file: PointFile,
    center: str | None,
    radius: str | None,
    normals: list[str],
    time_first: bool,
) -> Any:
    """A set, or None. Each error names its option."""
    if (center is None) != (radius is None):
        raise hb.InputError("is missing", "--ball-center" if center is None else "--ball-radius")
    if center is None and not normals:
        return None
    if center is not None and normals:
        raise hb.InputError("cannot be combined with a ball", "--half-space")
    try:
        if center is not None:
            return hb.sets.Ball(space, _center(space, file, center, time_first), radius)
        rows = [_numbers(normal, space.dim + 1, time_first) for normal in normals]
        return hb.sets.Polyhedron(space, rows) if len(rows) > 1 else hb.sets.HalfSpace(space, rows[0])
    except hb.InputError as error:
        option = "--half-space" if normals else "--ball-radius" if error.argument == "radius" else "--ball-center"
        reason = f"the space {error.reason}" if error.argument == "space" else error.reason
        raise hb.InputError(reason, option, error.row) from None
