"""Records of the first reader, which guessed where ours asks. The record itself shows what the guess was."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

import horoball as hb
from horoball._internal.files import Source

from .tasks import Settings, Task, read_tasks

_ANSWERS = {"header": (False, True), "comments": (False, True), "labels": (False, True), "transpose": (False,)}
_FIRST_COLUMNS = (1, 2, 3)  # the coordinates stand together, after at most two other columns


def is_from_the_first_reader(run: dict[str, Any]) -> bool:
    """Its records have no option for the encoding."""
    return "encoding" not in run["options"]


def _shape(point: Any) -> tuple[int, ...]:
    return np.shape(point["re"] if isinstance(point, dict) else point)


def other_reading(tasks: list[Task], results: list[dict[str, Any]]) -> str | None:
    """How the data of the record differ in size from those that we read."""

    def sizes(counts: list[int], point: Any) -> str:
        groups = f" in {len(counts)} groups" * (len(counts) > 1)
        return f"{sum(counts)} points of {' x '.join(map(str, _shape(point)))} values{groups}"

    then = sizes([own["count"] for own in results], results[0]["point"])
    now = sizes([len(task.file.rows) for task in tasks], tasks[0].file.points[0])
    return None if then == now else f"it is about {then}, but the file is now read as {now}"


def relabelled(task: Task, result: dict[str, Any]) -> dict[str, Any]:
    """The first reader may have taken the labels from another column. No proof rests on those of a support."""
    labels = {} if task.file.labels is None else dict(zip(task.file.rows.tolist(), task.file.labels, strict=True))
    support = [held | {"label": labels.get(held["row"])} for held in result.get("support", [])]
    return result | {"support": support} if support else result


def readings(
    sources: list[Source], settings: Settings, results: list[dict[str, Any]]
) -> Iterator[tuple[Settings, list[Task]]]:
    """Each way to answer what our reader asks, such that the data have the size in the record."""
    try:
        tasks = read_tasks(sources, settings)[1]
    except hb.InputError as error:
        asked = re.findall(r"--(?:no-)?(\w+)", error.reason)
    else:
        if not other_reading(tasks, results):
            yield settings, tasks
        return
    width = int(np.prod(_shape(results[0]["point"])))
    answers = _ANSWERS | {"columns": [f"{first}-{first + width - 1}" for first in _FIRST_COLUMNS]}
    for name in (name for name in answers if name in asked and getattr(settings, name) is None):
        for answer in answers[name]:
            answered: dict[str, Any] = {name: answer}
            yield from readings(sources, replace(settings, **answered), results)
