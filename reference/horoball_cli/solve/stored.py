"""Stored runs, and `horoball verify`, which proves one again without solving."""

from __future__ import annotations

import hashlib
import json
import os
import platform
from collections import Counter
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Any

import typer

import horoball as hb
from horoball._internal.certificates import NoCertificate, proof_behind
from horoball._internal.files import STANDARD_INPUT, decode, read_bytes

from ..messages import FAILED, refuse, tell, working
from . import decimals
from .answers import Answer, in_parts
from .record_fields import HOW_IT_WAS_SOLVED, read_settings, unchecked_fields
from .record_proofs import proved_facts
from .tasks import Settings, Task, explaining, read_tasks

FORMAT, KIND = 1, "horoball run"


def _witness(found: Answer) -> dict[str, Any] | None:
    if found.certificate.error_bound is None:
        return None
    witness = proof_behind(found.certificate).witness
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


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A reader might go by the first of two equal keys, and the proof by the second."""
    if repeated := [key for key, count in Counter(key for key, _ in pairs).items() if count > 1]:
        raise hb.InputError(f"is a damaged record (it has the key {repeated[0][:40]!r} twice)")
    return dict(pairs)


def _load(path: Path) -> dict[str, Any]:
    try:
        run = json.loads(decode(read_bytes(path)), object_pairs_hook=_without_repeats)
    except (json.JSONDecodeError, RecursionError):
        run = None
    if not isinstance(run, dict) or run.get("kind") != KIND:
        raise hb.InputError("is not a record of a run; `horoball solve --record FILE` writes one")
    if run.get("format") != FORMAT:
        raise hb.InputError(
            f"has format {str(run.get('format'))[:20]}, but this version of horoball reads format {FORMAT}"
        )
    return run


def _as_flags(settings: Settings) -> str:
    """The options that state the problem, as `horoball solve` takes them."""
    words = [settings.problem]
    for name, value in asdict(settings).items():
        flag = name.replace("_", "-")
        if name in ("labels", "header") and value is False:
            words.append(f"--no-{flag}")
        elif value is True:
            words.append(f"--{flag}")
        elif name not in ("problem", *HOW_IT_WAS_SOLVED) and value is not None and value is not False:
            words += [f"--{flag}={str(part)!r}" for part in (value if isinstance(value, list) else [value])]
    return " ".join(words)


def _report(task: Task, settings: Settings, result: dict[str, Any]) -> tuple[bool, str]:
    subject = f"the {settings.problem}" + ("" if task.label is None else f" of {task.label!r}")
    try:
        bound, facts = proved_facts(task, settings, result)
    except NoCertificate as error:
        return False, f"not verified: {subject}: {error}"
    lines = [f"  {name:<8} " + "\n           ".join(texts) for name, texts in facts.items()]
    return True, "\n".join([f"verified: {subject} is within {bound} of the true one", *lines])


def _verify(path: Path, run: dict[str, Any], moved: Path | None) -> bool:
    settings, stated, results = read_settings(run), run["input"], run["results"]
    if moved is None and stated["path"] is None:
        refuse(f"{path}: its data came from standard input; name them with --input")
    source = moved or path.parent / stated["path"]
    with explaining(source):
        settings.check()
        data = read_bytes(source)
        if (hashlib.sha256(data).hexdigest(), len(data)) != (stated["sha256"], stated["bytes"]):
            tell(f"not verified: {source} is not the file that was solved, since its size or its SHA-256 differs")
            return False
        file, tasks = read_tasks(data, settings)
    if len(results) != len(tasks):
        tell(f"not verified: the run has {len(tasks)} answers, but the record has {len(results)}")
        return False
    reports = [_report(task, settings, result) for task, result in zip(tasks, results, strict=True)]
    print(*(text for _, text in reports), sep="\n")
    print(f"data: {len(file.rows)} points from {str(source)!r}, with {len(file.skipped)} rows skipped: {file.layout}")
    print(f"options, taken as the statement of the problem: {_as_flags(settings)}")
    print(f"not checked: {', '.join(unchecked_fields(run, settings, has_moved=moved is not None))}")
    return all(holds for holds, _ in reports)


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
    except (KeyError, TypeError, ValueError, IndexError, AttributeError, ArithmeticError) as error:
        refuse(f"{path}: is a damaged record ({str(error)[:120]})")
    if not holds:
        raise typer.Exit(FAILED)
