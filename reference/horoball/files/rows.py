"""Which lines of a text file are points, and which are a header, a title or a comment."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import dropwhile

from .._errors import InputError
from .text import Row, is_number

_MISSING = re.compile(r"|na|n/a|null|none|\?|-|#n/a|#[a-z/0]+[!?]", re.IGNORECASE)  # the last: spreadsheet errors
_INTEGER = re.compile(r"-?[0-9]{1,18}")
_MARKS = ("#", "%", "//")


@dataclass
class Table:
    """Rows of equal width. `notes` tell of the lines that were passed over."""

    rows: list[Row]
    names: list[str] | None = None
    labelled: bool = False  # whether the format itself puts labels first
    notes: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)  # of the lines that have another width, and are left out


def is_missing(field: str) -> bool:
    return bool(_MISSING.fullmatch(field))


def counts_up(fields: list[str], *starts: int) -> bool:
    return any(fields == [str(start + i) for i in range(len(fields))] for start in starts)


def has_fractions(fields: list[str]) -> bool:
    return any(is_number(field) and not _INTEGER.fullmatch(field) for field in fields)


def _word2vec(rows: list[Row]) -> Table | None:
    """A line with the count and the dimension, and then a label and that many numbers on each line."""
    first, *others = rows
    if len(first.fields) != 2 or not all(map(_INTEGER.fullmatch, first.fields)) or not others:
        return None
    count, dim = map(int, first.fields)
    if dim < 1 or all(len(row.fields) != dim + 1 for row in others) or (dim == 1 and is_number(others[0].fields[0])):
        return None
    others = [row for row in others if not _is_comment(row.fields, dim + 1)]
    if len(others) != count:
        raise InputError(f"line {first.line} announces {count} points, but {len(others)} follow")
    table = Table([], labelled=True)
    for line, fields in others:
        if len(fields) <= dim or (len(fields) > dim + 1 and is_number(fields[-dim - 1])):
            table.faults.append(f"line {line} has {len(fields) - 1} values after its label, not {dim}")
        else:
            table.rows.append(Row(line, [" ".join(fields[:-dim]), *fields[-dim:]]))
    return table


def _is_comment(fields: list[str], width: int) -> bool:
    """A marked line, unless it is a point whose label is a mark or a hashtag, or holds a spreadsheet's error."""
    if not fields[0].startswith(_MARKS) or is_missing(fields[0]):
        return False
    is_label = " " not in fields[0] and not is_number(fields[0].lstrip("#%/"))
    return not (is_label and len(fields) == width > 1 and all(map(is_number, fields[1:])))


def _is_data(fields: list[str], width: int) -> bool:
    """Whether a line is a row of points, perhaps a faulty one, and not a title or a header."""
    if len(fields) == width:
        return any(map(is_number, fields)) or all(map(is_missing, fields[1:] or fields))
    return has_fractions(fields[-1:]) or sum(map(is_number, fields)) * 2 > len(fields)


def _numbers_the_columns(rows: list[Row]) -> bool:
    """Whether the first row is a header such as ,word,0,1. Without the empty corner it could be a point."""
    line, fields = rows[0]
    numbers = [field for field in fields[1:] if is_number(field)]
    if numbers and fields[0].lower() in ("", "id", "label", "name") and counts_up(numbers, 0, 1) and all(fields[1:]):
        return True
    numbers = fields if is_number(fields[0]) else fields[1:]
    if len(numbers) > 1 and counts_up(numbers, 0) and any(has_fractions(row.fields[1:]) for row in rows[1:]):
        raise InputError(f"line {line} could be a point or the numbers of the columns; pass --header or --no-header")
    return False


def _names_in_a_comment(comments: list[Row], first: Row) -> list[str] | None:
    """numpy.savetxt and Mercator put the header in the last comment above the points."""
    for _, (mark, *others) in [row for row in comments if row.line < first.line][-1:]:
        names = [name for name in [mark.lstrip("#%/ ")] if name] + others
        if len(names) == len(first.fields) and not any(map(is_number, names)):
            return names
    return None


def _delimited(rows: list[Row], header: bool | None) -> Table:
    numeric = [row for row in rows if any(map(is_number, row.fields)) and not row.fields[0].startswith(_MARKS)]
    width = Counter(len(row.fields) for row in reversed(numeric or rows)).most_common(1)[0][0]
    comments = [row for row in rows if _is_comment(row.fields, width)]
    rows = [row for row in rows if not _is_comment(row.fields, width)]
    start = next((i for i, row in enumerate(rows) if _is_data(row.fields, width)), None)
    if start is None:
        raise InputError("holds no points: no line is a row of plain numbers")
    above = rows[start - 1].fields if start else []
    named = len(above) in (width, max(2, width - 1)) and not any(map(is_number, above))  # R leaves out the corner
    names = None
    if named and header is False:
        start -= 1
    elif named:
        names = [""] * (width - len(above)) + rows.pop(start := start - 1).fields
    elif header is not False:
        names = _names_in_a_comment(comments, rows[start])
        if names is None and (header or _numbers_the_columns(rows[start:])):
            names = (rows.pop(start).fields + [""] * width)[:width]
    points = [row for row in rows[start:] if row.fields != names]  # files joined end to end repeat the header
    if not points:
        raise InputError("holds no points")
    faults = [
        f"line {line} ({fields[0][:40]!r}) has {len(fields)} values, but most lines have {width}"
        for line, fields in points
        if len(fields) != width
    ]
    notes = [f"line {row.line} is a title" for row in rows[:start][:3]] + [f"{start} title lines in all"] * (start > 3)
    notes += [f"comment lines: {len(comments)}"] * bool(comments)
    return Table([row for row in points if len(row.fields) == width], names, notes=notes, faults=faults)


def find_table(rows: list[Row], header: bool | None, lenient: bool = False) -> Table:
    """`header` settles what is otherwise worked out from the rows."""
    if not rows:
        raise InputError("holds no points")
    after_comments = list(dropwhile(lambda row: row.fields[0].startswith("#"), rows))
    table = (_word2vec(after_comments) if after_comments else None) or _delimited(rows, header)
    if table.faults and not (lenient and table.rows):
        raise InputError(table.faults[0])
    return table
