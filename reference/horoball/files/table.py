"""From rows of fields to labels, weights and coordinates. What is ambiguous is refused."""

from __future__ import annotations

import cmath
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import dropwhile

from .._errors import InputError
from .text import Row, has_decimal_comma, is_number

_LABEL_NAMES = {"", "label", "labels", "id", "name", "node", "vertex", "index", "word", "class", "unnamed: 0"}
_WEIGHT_NAMES = {"weight", "weights"}
_TOTAL_NAMES = {"total", "totals", "sum", "grand total"}
_MISSING = {"", "na", "n/a", "#n/a", "null", "none", "?", "-"}
_INTEGER = re.compile(r"[0-9]{1,18}")

LabelRule = Callable[[int], bool | None]  # from the number of columns: whether the first must be a label


@dataclass
class Table:
    """`names` are the header's, for the coordinates only. `notes` tell of lines that were passed over."""

    lines: list[int]
    values: list[list[str]]
    labels: list[str] | None = None
    weights: list[str] | None = None
    names: list[str] | None = None
    notes: list[str] = field(default_factory=list)


def _is_data(fields: list[str], width: int) -> bool:
    """Whether a line is a row of points, perhaps a faulty one, and not a title or a header."""
    numbers = sum(map(is_number, fields[1:] or fields))
    if len(fields) != width:
        has_fraction = any(is_number(field) and not _INTEGER.fullmatch(field) for field in fields)
        return numbers * 2 > len(fields) or (numbers == max(1, len(fields) - 1) and has_fraction)
    return numbers > 0 or is_number(fields[0]) or (width > 1 and all(f.lower() in _MISSING for f in fields[1:]))


def _is_comment(fields: list[str], width: int) -> bool:
    """A line that starts with # and is not a point labelled by a hashtag."""
    if not fields[0].startswith(("#", "%", "//")):
        return False
    tag = fields[0].lstrip("#%/")
    return not (
        len(fields) == width > 1
        and tag
        and tag == tag.strip()
        and not is_number(tag)
        and all(map(is_number, fields[1:]))
    )


def _word2vec(rows: list[Row]) -> Table | None:
    """A line with the count and the dimension, and then a label and that many numbers on each line."""
    first, *others = rows
    if len(first.fields) != 2 or not all(map(_INTEGER.fullmatch, first.fields)) or not others:
        return None
    count, dim = map(int, first.fields)
    if dim < 1 or all(len(row.fields) != dim + 1 for row in others) or (dim == 1 and is_number(others[0].fields[0])):
        return None
    others = [row for row in others if len(row.fields) == dim + 1 or not row.fields[0].startswith("#")]
    if len(others) != count:
        raise InputError(f"line {first.line} announces {count} points, but {len(others)} follow")
    for line, fields in others:
        if len(fields) <= dim or (len(fields) > dim + 1 and is_number(fields[-dim - 1])):
            raise InputError(f"line {line} has {len(fields) - 1} values after its label, not {dim}")
    labels = [" ".join(row.fields[:-dim]) for row in others]
    return Table([row.line for row in others], [row.fields[-dim:] for row in others], labels)


def _counts_up(fields: list[str]) -> bool:
    return all(map(_INTEGER.fullmatch, fields)) and list(map(int, fields)) in (
        list(range(len(fields))),
        list(range(1, len(fields) + 1)),
    )


def _starts_with_numbered_columns(rows: list[Row]) -> bool:
    """Whether the first row is a header such as ,0,1,2. Without the empty corner it could be a point."""
    line, fields = rows[0]
    if fields[0].lower() in _LABEL_NAMES and _counts_up(fields[1:]) and len(fields) > 1:
        return True
    has_fractions = any(not _INTEGER.fullmatch(f.lstrip("-")) for row in rows[1:] for f in row.fields[1:])
    if fields[0] == "0" and len(fields) > 1 and _counts_up(fields) and has_fractions:
        raise InputError(f"line {line} could be a point or the numbers of the columns; pass --header or --no-header")
    return False


def _first_column_is_labels(table: Table, rule: LabelRule) -> bool:
    first = [values[0] for values in table.values]
    if (required := rule(len(table.values[0]))) is not None:
        return required
    if table.names is not None and table.names[0].lower() in _LABEL_NAMES:
        return True
    if sum(not is_number(value) for value in first) * 2 > len(first):
        return True
    others_have_fractions = any(not _INTEGER.fullmatch(f.lstrip("-")) for values in table.values for f in values[1:])
    if len(first) > 2 and _counts_up(first) and others_have_fractions:
        raise InputError(
            "the first column counts up, so it could be labels or coordinates; pass --labels or --no-labels"
        )
    return False


def _split_off_header(
    rows: list[Row], width: int, header: bool | None
) -> tuple[list[Row], list[str] | None, list[str]]:
    """The rows of points, the names of the columns, and notes on other lines above the points."""
    start = next((i for i, row in enumerate(rows) if _is_data(row.fields, width)), None)
    if start is None:
        raise InputError("holds no points")
    named = start > 0 and len(rows[start - 1].fields) in (width, width - 1)
    named = named and not any(map(is_number, rows[start - 1].fields))
    if header is False and named:
        start -= 1
    elif not named and (header or (header is None and _starts_with_numbered_columns(rows[start:]))):
        start, named = start + 1, True
    if start == len(rows):
        raise InputError("holds no points")
    named = named and header is not False
    names = [""] * (width - len(rows[start - 1].fields)) + rows[start - 1].fields if named else None
    if names and len(rows[start - 1].fields) < max(2, width - 1):
        names = None
    titles = rows[: start - bool(names)]
    return rows[start:], names, [f"line {row.line} is taken for a title" for row in titles]


def _plain_table(rows: list[Row], header: bool | None, labels: bool | None, rule: LabelRule) -> Table:
    numeric = [row for row in rows if any(map(is_number, row.fields)) and not row.fields[0].startswith("#")] or rows
    width = Counter(len(row.fields) for row in reversed(numeric)).most_common(1)[0][0]
    rows, names, notes = _split_off_header([row for row in rows if not _is_comment(row.fields, width)], width, header)
    if names is not None:
        rows = [row for row in rows if row.fields != names]  # files joined end to end repeat it
    for line, fields in rows:
        if len(fields) != width:
            raise InputError(
                f"line {line}, which starts with {fields[0][:40]!r}, has {len(fields)} values, but most lines have "
                f"{width}"
            )
    table = Table([row.line for row in rows], [list(row.fields) for row in rows], names=names, notes=notes)
    words = _take_columns_of_words(table)
    weight_columns = [i for i, name in enumerate(table.names or []) if name.lower() in _WEIGHT_NAMES]
    if weight_columns:
        table.weights = _pop_column(table, weight_columns[0])
    if table.values[0] and (_first_column_is_labels(table, rule) if labels is None else labels):
        words.insert(0, _pop_column(table, 0))
    if not table.values[0]:
        raise InputError("holds no coordinates")
    table.labels = words[0] if words else None
    return table


def _take_columns_of_words(table: Table) -> list[list[str]]:
    """Remove empty columns, and those after the first that hold nothing like a number. Return the latter."""
    taken: list[list[str]] = []
    for column in reversed(range(len(table.values[0]))):
        entries = [values[column] for values in table.values]
        if len(entries) > 1 and not any(entries) and not (table.names and table.names[column]):
            _pop_column(table, column)
        elif column > 0 and len(entries) > 1 and all(map(_is_word, entries)):
            table.notes.append(f"column {column + 1} holds words, so it is not a coordinate")
            taken.insert(0, _pop_column(table, column))
    return taken


def _is_word(field: str) -> bool:
    return field[:1].isalpha() and not is_number(field) and field.lower() not in _MISSING


def _refuse_totals(table: Table) -> None:
    """A spreadsheet's last line of sums would pass for a point."""
    if table.labels and len(table.labels) > 2 and table.labels[-1].lower().rstrip(":") in _TOTAL_NAMES:
        *values, last = (complex(re.sub(r"i(\)?)$", r"j\1", values[0])) for values in table.values)
        if cmath.isclose(sum(values), last, rel_tol=1e-3):
            raise InputError("holds the sums of the columns, not a point; remove it", row=len(values))


def _pop_column(table: Table, column: int) -> list[str]:
    if table.names is not None:
        table.names.pop(column)
    return [values.pop(column) for values in table.values]


def _normalise_numbers(table: Table) -> None:
    """Check each value, and turn decimal commas into points."""
    weights = [[weight] for weight in table.weights or []]
    uses_points = any("." in value for values in table.values for value in values)
    for row, values in [*enumerate(table.values), *enumerate(weights)]:
        for column, value in enumerate(values):
            if not is_number(value):
                hint = "; if the first column holds labels, pass --labels" * (column == 0 and table.labels is None)
                raise InputError(f"{value[:40]!r} is not a number{hint}" if value else "a value is missing", row=row)
            if has_decimal_comma(value):
                if uses_points:
                    raise InputError(f"{value!r} has a comma, but other values have a decimal point", row=row)
                values[column] = value.replace(",", ".")
    table.weights = [weight for (weight,) in weights] or None


def describe_row(row: int, lines: list[int] | None, labels: list[str] | None) -> str:
    label = f", label {labels[row][:80]!r}" if labels else ""
    return f"line {lines[row]} (row {row} from 0{label})" if lines else f"row {row} (from 0)"


def read_table(rows: list[Row], header: bool | None, labels: bool | None, rule: LabelRule) -> Table:
    """`header` and `labels` settle what is otherwise worked out from the rows."""
    rows = list(dropwhile(lambda row: f"{row.fields[0]} ".startswith("# "), rows))
    if not rows:
        raise InputError("holds no points")
    table = _word2vec(rows) or _plain_table(rows, header, labels, rule)
    try:
        _normalise_numbers(table)
        _refuse_totals(table)
    except InputError as error:
        assert isinstance(error.row, int)
        raise InputError(f"{describe_row(error.row, table.lines, table.labels)}: {error.reason}") from None
    return table
