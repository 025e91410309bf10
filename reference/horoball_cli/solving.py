"""`horoball solve`: the mean, median or enclosing ball of a file of points."""

import json
import warnings
from collections.abc import Callable
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

import horoball as hb
from horoball._errors import USE_DIGITS
from horoball.files.points import Options, PointFile, SpaceName, read_points, space_for

from . import records
from .constraints import read_constraint
from .messages import FAILED, refuse, tell, working


class Problem(StrEnum):
    MEAN = "mean"
    MEDIAN = "median"
    BALL = "ball"


def _for_the_command_line(message: str) -> str:
    message = message.replace(USE_DIGITS, "pass --digits to compute in higher precision")
    return (
        message.replace("`digits`", "--digits")
        .replace("`max_iterations`", "--max-iterations")
        .replace("but time comes last here", "so pass --time-first")
    )


def _explain(error: hb.InputError, path: Path, file: PointFile | None) -> str:
    if file is not None and isinstance(error.row, int) and error.argument in ("points", "weights"):
        subject = "its weight " if error.argument == "weights" and error.reason.startswith("is") else ""
        return f"{path}: {file.describe(error.row)}: {subject}{error.reason}"
    if (error.argument or "").startswith("--"):
        return str(error)
    if error.argument in ("kappa", "digits", "max_iterations", "columns", "method"):
        return f"--{error.argument.replace('_', '-')}: {error.reason}"
    return f"{path}: {error}"


def _solver(problem: Problem, file: PointFile, method: str | None, constraint: Any) -> Callable[..., hb.Solution]:
    if problem is not Problem.BALL:
        return partial(hb.mean if problem is Problem.MEAN else hb.median, weights=file.weights, constraint=constraint)
    if file.weights is not None:
        file.layout += "; a ball ignores weights"
    return partial(hb.enclosing_ball, method=method or "core-set", labels=file.labels)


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
    columns: Annotated[
        str | None, typer.Option(metavar="LIST", help="The coordinates: names, or numbers like 2-9.")
    ] = None,
    method: Annotated[
        str | None, typer.Option(metavar="NAME", help="For a ball: core-set, hirai, short-step or long-step.")
    ] = None,
    ball_center: Annotated[
        str | None,
        typer.Option(metavar="POINT", help="Stay in a ball: its centre, as coordinates or a label in the file."),
    ] = None,
    ball_radius: Annotated[str | None, typer.Option(metavar="R", help="The radius of that ball.")] = None,
    half_space: Annotated[
        list[str] | None, typer.Option(metavar="A", help="Stay where A . x >= 0 on the hyperboloid; may be repeated.")
    ] = None,
    max_iterations: Annotated[int | None, typer.Option(metavar="N", help="Give up after this many steps.")] = None,
) -> None:
    """Find the mean, the median or the smallest enclosing ball of the points in a file."""
    if time_first and space is not SpaceName.HYPERBOLOID:
        refuse("--time-first: only the hyperboloid has a time coordinate")
    if method is not None and problem is not Problem.BALL:
        refuse("--method: only the ball has several methods")
    if problem is Problem.BALL and (ball_center or ball_radius or half_space):
        refuse("only a mean or a median takes a constraint")
    file = None
    try:
        with working(f"reading {path}") as progress, warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            file = read_points(path, space, Options(digits is not None, header, labels, columns))
            points = np.roll(file.points, -1, axis=1) if time_first else file.points
            manifold = space_for(space, points, kappa, digits)
            constraint = read_constraint(manifold, file, points, ball_center, ball_radius, half_space or [], time_first)
            solution = _solver(problem, file, method, constraint)(
                manifold,
                points,
                max_iterations=max_iterations,
                callback=lambda step: progress.show(f"iteration {step.iteration}, residual {step.residual:.1e}"),
            )
    except hb.InputError as error:
        refuse(_for_the_command_line(_explain(error, path, file)))
    tell(f"read {len(points)} points of {manifold} from {path}: {file.layout}")
    for warning in caught:
        tell(f"warning: {_for_the_command_line(str(warning.message))}")
    record = {
        "format": records.FORMAT,
        "status": solution.status,
        "problem": problem,
        "space": space,
        "kappa": (kappa or "1") if hasattr(manifold, "kappa") else None,
        "digits": digits,
        "count": len(points),
        **records.answer(solution, manifold, time_first, as_json),
    }
    print(json.dumps(record) if as_json else records.as_text(record))
    if not solution.converged:
        raise typer.Exit(FAILED)
