"""A solution as a JSON record, and that record as text."""

import math
from typing import Any

import numpy as np

import horoball as hb
from horoball.arithmetic.exact import parts
from horoball.manifolds.site import Site

FORMAT = 1
_SPARE_DIGITS = 3


def _decimal(value: Any, digits: int | None) -> Any:
    """Nested lists of decimal text. A float gets the shortest text that reads back as itself."""
    if np.ndim(value):
        return [_decimal(part, digits) for part in value]
    return repr(float(value)) if digits is None else value.context.nstr(value, digits)


def _point(point: Any, space: hb.Manifold, digits: int | None) -> Any:
    if not isinstance(space, hb.HPD):
        return _decimal(point, digits)
    return dict(zip(("re", "im"), (_decimal(part, digits) for part in parts(point)), strict=True))


def _digits_to_keep_its_place(point: Any, space: hb.Manifold) -> int | None:
    """Far out, the last digit of a coordinate is a long way. These many digits fix the point to 1e-N."""
    if space.digits is None:
        return None
    geometry = space._geometry
    try:
        bits = point.flat[0].context.mag(Site.at(geometry, point[None]).resolution / geometry.arithmetic.eps)
    except hb.RangeError:
        bits = 2 * max(part.man.bit_length() for part in parts(point)[0].flat)
    return space.digits + _SPARE_DIGITS + math.ceil(max(0, bits) * math.log10(2))


def answer(solution: hb.Solution, space: hb.Manifold, time_first: bool, for_programs: bool) -> dict[str, Any]:
    """The keys that describe the solution. Programs get spare digits, and people just those that they asked for."""
    digits = space.digits and space.digits + _SPARE_DIGITS * for_programs
    point = np.roll(solution.point, 1) if time_first else solution.point
    record = {
        "point": _point(point, space, _digits_to_keep_its_place(solution.point, space) if for_programs else digits),
        "value": _decimal(solution.value, digits),
        "radius": None,
        "error_bound": None,
        "residual": None if solution.residual == np.inf else f"{solution.residual:.2e}" if solution.residual else "0",
        "iterations": solution.iterations,
    }
    if isinstance(solution, hb.BallSolution):
        labels = solution.support_labels or [None] * len(solution.support)
        support = zip(solution.support.tolist(), labels, _decimal(solution.support_weights, digits), strict=True)
        record["radius"], record["lower_bound"] = record["value"], _decimal(solution.lower_bound, digits)
        record["support"] = [{"row": row, "label": label, "weight": weight} for row, label, weight in support]
    return record


def as_text(record: dict[str, Any]) -> str:
    point = record["point"]
    if isinstance(point, dict):
        rows = zip(point["re"], point["im"], strict=True)
        point = [[f"{re}+{im}j".replace("+-", "-") for re, im in zip(*row, strict=True)] for row in rows]
    entries = {
        "status": [f"{record['status']} after {record['iterations']} iterations"],
        "residual": [record["residual"] or "not yet known"],
    }
    if "support" in record:
        entries |= {"radius": [record["radius"]], "at least": [record["lower_bound"]]}
        entries["support"] = [
            f"row {held['row']}" + (f" {held['label']!r}" * (held["label"] is not None)) for held in record["support"]
        ]
    else:
        entries["value"] = [record["value"]]
    entries["point"] = [" ".join(row) if isinstance(row, list) else row for row in point]
    precision = "float64" if record["digits"] is None else f"{record['digits']} digits"
    lines = [f"{name:<10}" + "\n          ".join(texts) for name, texts in entries.items()]
    return "\n".join([f"{record['problem']} of {record['count']} points ({record['space']}, {precision})", *lines])
