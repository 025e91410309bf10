"""Stored runs, and `horoball verify`, which proves one again without solving."""

from __future__ import annotations

import hashlib
import json
import os
import platform
from collections import Counter
from contextlib import suppress
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Any

import typer

import horoball as hb
from horoball._internal.certificates import NoCertificate, proof_behind
from horoball._internal.files import STANDARD_INPUT, Source, read_bytes, read_sources

from ..messages import FAILED, refuse, tell, with_flags, working
from . import decimals
from .answers import Answer, in_parts
from .first_reader import is_from_the_first_reader, other_reading, readings, relabelled
from .record_fields import HOW_IT_WAS_SOLVED, read_settings, unchecked_fields
from .record_proofs import proved_facts
from .tasks import Settings, Task, explaining, named, read_tasks

FORMAT, KIND = 1, "horoball run"
_EARLIER = "the record was written by an earlier reader, which guessed at some files and misread others"
_GO_ON = "solve again with --record, and with the flags for the reading that you mean"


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


def stored_inputs(place: Path, paths: list[Path], sources: list[Source]) -> list[dict[str, Any]]:
    """An input is named by its path from the record, so that the two can move together."""
    folder = place.resolve().parent
    relative = (
        None if path == STANDARD_INPUT else Path(os.path.relpath(path.resolve(), folder)).as_posix() for path in paths
    )
    return [
        {"path": path, "bytes": len(data), "sha256": hashlib.sha256(data).hexdigest()}
        | ({"name": name} if len(paths) > 1 else {})
        for path, (name, data) in zip(relative, sources, strict=True)
    ]


def stored_run(inputs: list[dict[str, Any]], answers: list[Answer], records: list[dict[str, Any]]) -> str:
    libraries = {name: version(name) for name in ("numpy", "mpmath", "python-flint")}
    run = {
        "format": FORMAT,
        "kind": KIND,
        "input": inputs[0],
        **({"further_inputs": inputs[1:]} if inputs[1:] else {}),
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
        run = json.loads(read_bytes(path), object_pairs_hook=_without_repeats)
    except (json.JSONDecodeError, UnicodeError, RecursionError):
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
        if name in ("labels", "header", "comments", "transpose") and value is False:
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


def _guessed(sources: list[Source], settings: Settings, results: list[dict[str, Any]]) -> Settings | None:
    """The options that spell out the first reader's guess, as those under which its results hold."""
    for answered, tasks in readings(sources, settings, results):
        with suppress(hb.InputError):  # the wrong columns may not even be points
            if all(_report(task, answered, relabelled(task, own))[0] for task, own in zip(tasks, results, strict=True)):
                return answered
    return None


def _verify(path: Path, run: dict[str, Any], moved: list[Path]) -> bool:
    settings, stated, results = read_settings(run), [run["input"], *run.get("further_inputs", [])], run["results"]
    is_earlier = is_from_the_first_reader(run)
    if not moved and any(own["path"] is None for own in stated):
        refuse(f"{path}: its data came from standard input; name them with --input")
    paths = moved or [path.parent / own["path"] for own in stated]
    if len(paths) != len(stated):
        refuse(f"--input: the run has {len(stated)} inputs; name the others with --further-input, in order")
    with explaining(source := named(paths)):
        settings.check()
        sources = [(own.get("name", ""), data) for own, (_, data) in zip(stated, read_sources(paths), strict=True)]
        for place, own, (_, data) in zip(paths, stated, sources, strict=True):
            if (hashlib.sha256(data).hexdigest(), len(data)) != (own["sha256"], own["bytes"]):
                tell(f"not verified: {place} is not the file that was solved, since its size or its SHA-256 differs")
                return False
        try:
            file, tasks = read_tasks(sources, settings)
        except hb.InputError as error:
            if not is_earlier:
                raise
            if not (guessed := _guessed(sources, settings, results)):
                tell(f"not verified: {_EARLIER}, and {source} is now refused: {with_flags(error.reason)}")
                tell(f'To go on, {_GO_ON}; or put the flag among the record\'s "options", as in "columns": "1-3".')
                return False
            tell(
                f"note: {_EARLIER}. The options below spell out its guess, where ours asks: {with_flags(error.reason)}"
            )
            settings, (file, tasks) = guessed, read_tasks(sources, guessed)
    unchecked = unchecked_fields(run, settings, has_moved=bool(moved))
    if is_earlier and (difference := other_reading(tasks, results)):
        tell(f"not verified: {_EARLIER}: {difference} ({file.layout}). To go on, {_GO_ON}.")
        return False
    if is_earlier and (as_read_now := [*map(relabelled, tasks, results)]) != results:
        results = as_read_now
        unchecked.append("results.support.label (an earlier reader wrote them, and they differ from those read now)")
    if len(results) != len(tasks):
        tell(f"not verified: the run has {len(tasks)} answers, but the record has {len(results)}")
        return False
    reports = [_report(task, settings, result) for task, result in zip(tasks, results, strict=True)]
    print(*(text for _, text in reports), sep="\n")
    print(f"data: {len(file.rows)} points from {str(source)!r}, with {len(file.skipped)} rows skipped: {file.layout}")
    print(f"options, taken as the statement of the problem: {_as_flags(settings)}")
    print(f"not checked: {', '.join(unchecked)}")
    if not (are_proved := all(holds for holds, _ in reports)) and is_earlier:
        tell(f"note: {_EARLIER}. If it took other columns, weights or labels than those above, {_GO_ON}.")
    return are_proved


def verify(
    path: Annotated[Path, typer.Argument(metavar="RECORD", help="What `horoball solve --record` wrote.")],
    source: Annotated[
        Path | None, typer.Option("--input", metavar="FILE", help="The data, if they have moved.")
    ] = None,
    further_input: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="The further files of the run, if they have moved.")
    ] = None,
) -> None:
    """Prove the error bounds of a stored run again, from its input and without solving."""
    with explaining(path):
        run = _load(path)
    try:
        with working("proving"):
            holds = _verify(path, run, [*filter(None, [source]), *(further_input or [])])
    except (KeyError, TypeError, ValueError, IndexError, AttributeError, ArithmeticError) as error:
        refuse(f"{path}: is a damaged record ({str(error)[:120]})")
    if not holds:
        raise typer.Exit(FAILED)
