"""Stored runs, and `horoball verify`, which proves one again without solving."""

from __future__ import annotations

import hashlib
import json
import os
import platform
from dataclasses import asdict, replace
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

import horoball as hb
from horoball.arithmetic.exact import exact_real, read
from horoball.certificates.certify import certifiable_problem, from_proof
from horoball.certificates.problem import NoCertificate, Problem, Witness
from horoball.files.binary import STANDARD_INPUT, read_bytes
from horoball.files.text import decode
from horoball.manifolds.batches import FLOAT64_DIGITS
from horoball.objectives import DistancePower, Farthest

from . import decimals
from .answers import Answer, in_parts, read_point
from .messages import FAILED, refuse, tell, working
from .records import heading
from .tasks import Settings, Task, explaining, read_tasks

FORMAT, KIND = 1, "horoball run"
_MOST_WITNESS_DIGITS = 100_000


def _witness(found: Answer) -> dict[str, Any] | None:
    if found.certificate.error_bound is None:
        return None
    witness = found.certificate._proof.witness
    return {
        "point": in_parts(found.space, witness.point, lambda part: decimals.each(decimals.exact, part)),
        "digits": witness.digits,
        "indices": [int(index) for index in witness.indices],
        "weights": [decimals.exact(weight) for weight in witness.weights],
    }


def stored_run(place: Path, path: Path, data: bytes, answers: list[Answer], records: list[dict[str, Any]]) -> str:
    """The input is named by its path from the record, so that the two can move together."""
    relative = (
        None if path == STANDARD_INPUT else Path(os.path.relpath(path.resolve(), place.resolve().parent)).as_posix()
    )
    libraries = {name: version(name) for name in ("numpy", "mpmath", "python-flint")}
    run = {
        "format": FORMAT,
        "kind": KIND,
        "input": {"path": relative, "bytes": len(data), "sha256": hashlib.sha256(data).hexdigest()},
        "options": asdict(answers[0].settings),
        "versions": {"horoball": hb.__version__, "python": platform.python_version(), **libraries},
        "results": [record | {"witness": _witness(found)} for found, record in zip(answers, records, strict=True)],
    }
    return json.dumps(run, indent=1) + "\n"


def _checked(problem: Problem) -> Problem:
    """With exact and valid data, as a solver would hold them."""
    if problem.kind == "ball":
        return replace(problem, points=Farthest(problem.space, problem.points)._cloud.exact)
    f = DistancePower(problem.space, problem.points, problem.weights)
    return replace(problem, points=f._cloud.exact[f._used], weights=f._weights[f._used])


def _is_on_the_space(space: hb.Manifold, point: Any, error_bound: Any) -> bool:
    """The proof sees only a matrix's Hermitian part, and not the time coordinate, so these must fit."""
    fine = space._with_digits(space.digits or FLOAT64_DIGITS)
    given, seen = fine._geometry.arithmetic.convert(point), fine.check_point(point)
    if not isinstance(fine, hb.Hyperboloid):
        return given.ndim == 1 or bool((given == given.T.conj()).all())
    number = fine._geometry.arithmetic.number
    allowed = number(error_bound) * 20 * fine.kappa**0.5 + number(10) ** -(space.digits or 15)
    return bool(abs(given[-1] / seen[-1] - 1) <= allowed)


def _failure(task: Task, settings: Settings, result: dict[str, Any]) -> str | None:
    """Why a stored result is not proved, if it is not."""
    from horoball.certificates.proof import prove

    stored, space = result["witness"], task.problem.space
    if stored is None:
        return f"it has no certificate: {result['no_certificate']}"
    if not 1 <= stored["digits"] <= _MOST_WITNESS_DIGITS:
        raise ValueError("digits")
    point, centre = read_point(space, result["point"], settings.time_first), read_point(space, stored["point"], False)
    space._with_digits(space.digits or FLOAT64_DIGITS).check_point([point, centre])
    if not _is_on_the_space(space, point, exact_real(result["error_bound"], "error_bound")):
        return "its point is not on the space to all its digits"
    witness = Witness(
        centre,
        stored["digits"],
        np.array(stored["indices"], dtype=int),
        read(np.array(stored["weights"], dtype=object), "weights", ()),
    )
    try:
        problem = certifiable_problem(_checked(task.problem))
        with np.errstate(all="ignore"):
            proof = prove(problem, witness)
            bound = from_proof(problem, proof, point).error_bound
    except NoCertificate as error:
        return str(error)
    low, high = (exact_real(end, "value_bounds") for end in result["value_bounds"])
    values = [*proof.values, *(exact_real(result[key], key) for key in ("value", "radius") if result[key] is not None)]
    if exact_real(bound, "bound") > exact_real(result["error_bound"], "error_bound"):
        return f"its witness proves only an error of {decimals.outwards(bound, True)}, not {result['error_bound']}"
    if not low <= min(values) <= max(values) <= high:
        return "its value is not proved to lie within its bounds"
    if exact_real(result.get("lower_bound", 0), "lower_bound") > proof.values[0]:
        return "its lower bound is not proved"
    wrong = [key for key, own in heading(task, settings).items() if result[key] != own]
    return f"its {wrong[0]} is not that of the run" if wrong else None


def _load(path: Path) -> dict[str, Any]:
    try:
        run = json.loads(decode(read_bytes(path)))
    except (json.JSONDecodeError, RecursionError):
        run = None
    if not isinstance(run, dict) or run.get("kind") != KIND:
        raise hb.InputError("is not a record of a run; `horoball solve --record FILE` writes one")
    if run.get("format") != FORMAT:
        raise hb.InputError(
            f"has format {str(run.get('format'))[:20]}, but this version of horoball reads format {FORMAT}"
        )
    return run


def _verify(path: Path, run: dict[str, Any], source: Path | None) -> bool:
    if source is None and run["input"]["path"] is None:
        refuse(f"{path}: its data came from standard input; name them with --input")
    source, settings = source or path.parent / run["input"]["path"], Settings(**run["options"])
    with explaining(source):
        settings.check()
        if hashlib.sha256(data := read_bytes(source)).hexdigest() != run["input"]["sha256"]:
            tell(f"not verified: {source} is not the file that was solved, since its SHA-256 differs")
            return False
        tasks = read_tasks(data, settings)[1]
    failures = [_failure(task, settings, result) for task, result in zip(tasks, run["results"], strict=True)]
    for task, result, failure in zip(tasks, run["results"], failures, strict=True):
        subject = f"the {settings.problem}" + ("" if task.label is None else f" of {task.label!r}")
        print(
            f"not verified: {subject}: {failure}"
            if failure
            else f"verified: {subject} is within {result['error_bound']} of the true one"
        )
    if unproved := sorted({"compare", "support"} & {key for result in run["results"] for key in result}):
        tell(f"not checked, since no bound rests on it: {' and '.join(unproved)}")
    return not any(failures)


def verify(
    path: Annotated[Path, typer.Argument(metavar="RECORD", help="What `horoball solve --record` wrote.")],
    source: Annotated[
        Path | None, typer.Option("--input", metavar="FILE", help="The data, if they have moved.")
    ] = None,
) -> None:
    """Prove the error bounds of a stored run again, from its input and without solving."""
    with explaining(path):
        run = _load(path)
    try:
        with working("proving"):
            holds = _verify(path, run, source)
    except (KeyError, TypeError, ValueError, IndexError, AttributeError, OverflowError) as error:
        refuse(f"{path}: is a damaged record ({str(error)[:120]})")
    if not holds:
        raise typer.Exit(FAILED)
