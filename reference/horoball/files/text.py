"""From the bytes of a text file to rows of fields, however the file was saved."""

from __future__ import annotations

import codecs
import csv
import re
from typing import NamedTuple

from .._errors import InputError

_UNSIGNED = r"(?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?"  # Fortran writes the exponent with a D
_NUMBER = re.compile(
    rf"[+-]?(?:{_UNSIGNED}|nan|inf|infinity)|\(?(?:[+-]?{_UNSIGNED}(?=[+-]))?[+-]?{_UNSIGNED}[ij]\)?",
    re.IGNORECASE | re.ASCII,
)
_DECIMAL_COMMA = re.compile(r"[+-]?\d*,\d+(?:e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_DELIMITERS = ("\t", ";", "|", ",", " ")
_LINES_TO_SNIFF = 40


class Row(NamedTuple):
    line: int  # from 1
    fields: list[str]


def is_number(field: str) -> bool:
    return bool(_NUMBER.fullmatch(field) or _DECIMAL_COMMA.fullmatch(field))


def in_python_form(number: str) -> str:
    return number.lower().replace(",", ".").replace("d", "e")


def has_decimal_comma(field: str) -> bool:
    return bool(_DECIMAL_COMMA.fullmatch(field))


def decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encodings = ["utf-32"]
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in data[:2]:
        encodings = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    else:
        encodings = ["utf-8-sig", "cp1252", "latin-1"]
    for encoding in encodings:
        try:
            text = data.decode(encoding)
        except UnicodeError:
            continue
        if "\0" not in text:
            return text.replace("\ufeff", "").removesuffix("\x1a")
    raise InputError("is neither text nor a .npy or .npz array; save it as CSV")


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        line = re.sub(r"[ \t\xa0]+", " ", line).strip(" ")
    plain = line.split(delimiter)
    try:
        fields = (
            next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True)) if '"' in line else plain
        )
    except csv.Error:
        fields = plain  # a lone quotation mark is a word in many vocabularies
    fields = [field.strip().replace("−", "-") for field in fields]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def _sniff(lines: list[str]) -> str:
    """The delimiter under which the lines look most like numbers, perhaps after a label."""

    def score(delimiter: str) -> float:
        rows = [row for line in lines if len(row := _split(line, delimiter)) > 1]
        shares = (sum(map(is_number, row[1:])) / len(row[1:]) for row in rows)
        return sum(shares) + sum(all(map(is_number, row)) for row in rows) / 2

    return max(_DELIMITERS, key=score)


def split_rows(text: str) -> list[Row]:
    """The lines that hold anything, split at the delimiter that the file uses. Comments stay."""
    lines = [(number, line) for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1) if line.strip()]
    if lines and (hint := re.fullmatch(r'"?sep=(.)"?\s*', lines[0][1], re.IGNORECASE)):
        delimiter, lines = hint[1], lines[1:]
    else:
        data = [line for _, line in lines if not line.startswith("#")] or [line for _, line in lines]
        delimiter = _sniff(data[:: max(1, len(data) // _LINES_TO_SNIFF)] + data[-2:])
    rows = (Row(number, _split(line, delimiter)) for number, line in lines)
    return [row for row in rows if row.fields]
