"""Which columns are coordinates, labels and weights. A header wins over a guess, and `--columns` over both."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from .._errors import InputError
from .rows import Table, counts_up, has_fractions, is_missing
from .text import is_number

_LABEL = re.compile(r"|unnamed: \d+|(.*[_. ])?(id|label|name|index)s?|node|vertex|word|token|class", re.IGNORECASE)
_WEIGHT = re.compile(r"weights?", re.IGNORECASE)
_RADIUS = re.compile(r"r|rho|(.*[_. ])?rad(ius|ial|\.)?", re.IGNORECASE)
_ANGLE = re.compile(r"(phi|θ|(.*[_. ])?(theta|angle|angular))([_ (\[]+rad(ians?)?[)\]]?)?", re.IGNORECASE)
_DEGREES = re.compile(r"(.*[^a-z])?deg(rees?)?\W*|.*°.*", re.IGNORECASE)
_ALMOST_A_NUMBER = re.compile(r"[-+(\[]*[\d.][\d.,/ ]*[-+)\]%]*")
_ENDS_IN_A_NUMBER = re.compile(r".*[\s;|]-?\d*\.\d+(e[-+]?\d+)?", re.IGNORECASE)

LabelRule = Callable[[int], bool | None]  # from the number of columns: whether the first must be a label


class Columns(NamedTuple):
    """Indices from 0."""

    coordinates: list[int]
    label: int | None
    weight: int | None


def _named(table: Table, pattern: re.Pattern[str]) -> list[int]:
    return [i for i, name in enumerate(table.names or []) if pattern.fullmatch(name)]


def _is_word(field: str) -> bool:
    return not (is_number(field) or is_missing(field) or _ALMOST_A_NUMBER.fullmatch(field))


def _holds_words(entries: list[str], first: bool) -> bool:
    """Labels may include a few numbers. Further columns must be all words, so that no typo hides a coordinate."""
    if first:
        return sum(map(_is_word, entries)) * 2 > len(entries)
    return len(entries) > 1 and all(entry[:1].isalpha() and _is_word(entry) for entry in entries)


def _chosen(table: Table, choice: str, width: int, option: str = "columns") -> list[int]:
    """Names, numbers from 1, and ranges such as 2-9, separated by commas."""
    chosen: list[int] = []
    for word in map(str.strip, choice.split(",")):
        ends = re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", word)
        if word and word in (table.names or []):
            chosen.append((table.names or []).index(word))
        elif ends and 1 <= (first := int(ends[1])) <= (last := int(ends[2] or first)) <= width:
            chosen += range(first - 1, last)
        else:
            raise InputError(f"{word[:40]!r} is neither a name in the header nor within 1-{width}", option)
    return chosen


def _first_is_a_label(table: Table, entries: list[str], required: bool | None) -> bool:
    """Whether a first column of numbers, which the header does not explain, holds labels."""
    if required is None and len(entries) > 2 and counts_up(entries, 0, 1):  # noqa: SIM102
        if any(has_fractions(row.fields[1:]) for row in table.rows):
            raise InputError(
                "the first column counts up, so it could be labels or coordinates; pass --labels or --no-labels"
            )
    return bool(required)


def find_columns(
    table: Table, rule: LabelRule, polar: bool, labels: bool | None, choice: str | None, weights: str | None
) -> Columns:
    entries = [list(column) for column in zip(*(row.fields for row in table.rows), strict=True)]
    words = [i for i, column in enumerate(entries) if _holds_words(column, i == 0) or (i == 0 and table.labelled)]
    if words[:1] == [0] and all(map(_ENDS_IN_A_NUMBER.fullmatch, entries[0])) and not (labels or table.labelled):
        raise InputError(f"the label {entries[0][0][:40]!r} ends in a number; use one delimiter, or pass --labels")
    empty = [i for i, column in enumerate(entries) if len(column) > 1 and not any(column) and not table.names]
    marks = words + [i for i in _named(table, _LABEL) if i not in words]
    if labels is not None:
        marks = [0] * labels + [i for i in marks if i]
    weighing = _named(table, _WEIGHT) if weights is None else _chosen(table, weights, len(entries), "weights")
    weight = next(iter(weighing), None)
    rest = [i for i in range(len(entries)) if i not in (*marks, *empty, weight)]
    angle = _named(table, _ANGLE)
    radius = [i for i in _named(table, _RADIUS) if i not in angle]  # as in theta_rad
    if choice is not None:
        rest = _chosen(table, choice, len(entries))
    elif polar and len(radius) == len(angle) == 1:
        rest = radius + angle
    elif labels is None and rest[:1] == [0] and _first_is_a_label(table, entries[0], rule(len(rest))):
        marks, rest = [*marks, 0], rest[1:]
    if not rest:
        raise InputError("holds no coordinates")
    if polar and choice is None and len(rest) == 2 and (rest[0] in angle or rest[1] in radius):
        rest = rest[::-1]  # one name settles the order
    if polar and len(rest) == 2 and (degrees := [i for i in _named(table, _DEGREES) if i in rest]):
        raise InputError(f"the header puts column {degrees[0] + 1} in degrees, but theta must be in radians")
    return Columns(rest, next((i for i in marks if i not in rest and any(entries[i])), None), weight)


def describe_columns(table: Table, columns: Columns) -> str:
    def name(index: int) -> str:
        return f"{index + 1} ({table.names[index][:30]!r})" if table.names else str(index + 1)

    first, *_, last = columns.coordinates * 2
    in_a_run = len(columns.coordinates) > 2 and columns.coordinates == list(range(first, last + 1))
    listed = f"{name(first)} to {name(last)}" if in_a_run else ", ".join(map(name, columns.coordinates))
    others = {"labels": columns.label, "weights": columns.weight}
    roles = [f"{role} in column {name(index)}" for role, index in others.items() if index is not None]
    return "; ".join([f"coordinates in columns {listed}", *roles, *table.notes])
