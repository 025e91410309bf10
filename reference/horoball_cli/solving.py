"""`horoball solve`: the mean or median of a file of points."""

import json
import math
import warnings
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

import horoball as hb
from horoball._errors import USE_DIGITS
from horoball.arithmetic.exact import parts
from horoball.files.points import PointFile, SpaceName, read_points, space_for
from horoball.manifolds.site import Site

from .messages import FAILED, refuse, tell, working

FORMAT = 1
_SPARE_DIGITS = 3


class Problem(StrEnum):
    MEAN = "mean"
    MEDIAN = "median"


def _for_the_command_line(message: str) -> str:
    message = message.replace(USE_DIGITS, "pass --digits to compute in higher precision")
    return message.replace("`max_iterations`", "--max-iterations").replace(
        "but time comes last here", "so pass --time-first"
    )


def _explain(error: hb.InputError, path: Path, file: PointFile | None) -> str:
    if file is not None and isinstance(error.row, int) and error.argument in ("points", "weights"):
        subject = "its weight " if error.argument == "weights" and error.reason.startswith("is") else ""
        return f"{path}: {file.describe(error.row)}: {subject}{error.reason}"
    if error.argument in ("kappa", "digits", "max_iterations"):
        return f"--{error.argument.replace('_', '-')}: {error.reason}"
    return f"{path}: {error}"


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


def _as_text(record: dict[str, Any]) -> str:
    point = record["point"]
    if isinstance(point, dict):
        rows = zip(point["re"], point["im"], strict=True)
        point = [[f"{re}+{im}j".replace("+-", "-") for re, im in zip(*row, strict=True)] for row in rows]
    lines = [" ".join(row) if isinstance(row, list) else row for row in point]
    precision = "float64" if record["digits"] is None else f"{record['digits']} digits"
    return "\n".join(
        [
            f"{record['problem']} of {record['count']} points ({record['space']}, {precision})",
            f"status    {record['status']} after {record['iterations']} iterations",
            f"residual  {record['residual']}",
            f"value     {record['value']}",
            "point     " + "\n          ".join(lines),
        ]
    )


def solve(
    problem: Annotated[Problem, typer.Argument(help="What to compute.")],
    path: Annotated[Path, typer.Argument(metavar="FILE", help="word2vec text, CSV or .npy, one point a row.")],
    space: Annotated[SpaceName, typer.Option(help="What the coordinates mean.")],
    kappa: Annotated[str | None, typer.Option(metavar="K", help="The curvature is -K; 1 unless given.")] = None,
    digits: Annotated[
        int | None, typer.Option(metavar="N", help="Correct digits. Decimal text then counts as exact.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print a JSON record.")] = False,
    time_first: Annotated[
        bool, typer.Option("--time-first", help="On the hyperboloid, the time coordinate comes first.")
    ] = False,
    labels: Annotated[
        bool | None, typer.Option("--labels/--no-labels", help="Whether the first column holds labels.")
    ] = None,
    header: Annotated[
        bool | None, typer.Option("--header/--no-header", help="Whether the first row names the columns.")
    ] = None,
    max_iterations: Annotated[int | None, typer.Option(metavar="N", help="Give up after this many steps.")] = None,
) -> None:
    """Find the mean or median of the points in a file."""
    if time_first and space is not SpaceName.HYPERBOLOID:
        refuse("--time-first: only the hyperboloid has a time coordinate")
    file = None
    try:
        with working(f"reading {path}") as progress, warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            file = read_points(path, space, exact=digits is not None, header=header, labels=labels)
            points = np.roll(file.points, -1, axis=1) if time_first else file.points
            manifold = space_for(space, points, kappa, digits)
            solution = (hb.mean if problem is Problem.MEAN else hb.median)(
                manifold,
                points,
                file.weights,
                max_iterations=max_iterations,
                callback=lambda step: progress.show(f"iteration {step.iteration}, residual {step.residual:.1e}"),
            )
    except hb.InputError as error:
        refuse(_for_the_command_line(_explain(error, path, file)))
    for note in file.notes:
        tell(f"note: {path}: {note}")
    for warning in caught:
        tell(f"warning: {_for_the_command_line(str(warning.message))}")

    point = np.roll(solution.point, 1) if time_first else solution.point
    record = {
        "format": FORMAT,
        "status": solution.status,
        "problem": problem,
        "space": space,
        "kappa": (kappa or "1") if hasattr(manifold, "kappa") else None,
        "digits": digits,
        "count": len(points),
        "point": _point(point, manifold, _digits_to_keep_its_place(solution.point, manifold) if as_json else digits),
        "value": _decimal(solution.value, digits and digits + _SPARE_DIGITS * as_json),
        "radius": None,
        "error_bound": None,
        "residual": f"{solution.residual:.2e}" if solution.residual else "0",
        "iterations": solution.iterations,
    }
    print(json.dumps(record) if as_json else _as_text(record))
    if not solution.converged:
        raise typer.Exit(FAILED)
