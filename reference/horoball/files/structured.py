"""Points with their labels and weights, in named arrays or in JSON."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from .._errors import InputError

_POINTS = ("points", "point", "coordinates", "vector", "embedding")
_LABELS, _WEIGHTS = ("labels", "label", "name", "id"), ("weights", "weight")
_AXIS = re.compile(r"[xyztr]|theta|phi|rho|radius|angle|(x|dim)_?\d+", re.IGNORECASE)
_JSON = re.compile(r'\s*(\{\s*["}]|\[\s*([\[{\]]|["\d.,\s+eE-]+\]\s*$))')


class Parts(NamedTuple):
    points: Any
    labels: Any
    weights: Any
    layout: str


def _first(named: Mapping[str, Any], names: tuple[str, ...]) -> Any:
    return next((named[name] for name in names if named.get(name) is not None), None)


def _shown(names: Any) -> str:
    return ", ".join(repr(name[:30]) for name in list(names)[:8])


def from_named(named: Mapping[str, Any], key: str | None) -> Parts:
    rest = [name for name in named if name not in _LABELS + _WEIGHTS]
    if key is not None and key not in named:
        raise InputError(f"{key[:40]!r} is not among {_shown(named)}", "key")
    if (key := key or next((name for name in _POINTS if name in named), rest[0] if len(rest) == 1 else None)) is None:
        raise InputError(f"holds {_shown(named)}; pass --key to name the points")
    labels, weights = _first(named, _LABELS), _first(named, _WEIGHTS)
    extras = "".join(f", with {role}" for role, part in (("labels", labels), ("weights", weights)) if part is not None)
    return Parts(named[key], labels, weights, f"points in {key[:30]!r}{extras}" if key else "a NumPy array")


def is_json(text: str) -> bool:
    return bool(_JSON.match(text))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    named: dict[str, Any] = {}
    for name, value in pairs:
        if name in named:
            raise InputError(f"repeats the key {name[:40]!r}, so one of its values would be lost")
        named[name] = value
    return named


def _parse(text: str) -> Any:
    """Numbers stay text. Several documents, as in JSON Lines, count as a list."""
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_without_repeats)
    documents, end, mark = [], 0, re.compile(r"\S")
    try:
        while start := mark.search(text, end):
            document, end = decoder.raw_decode(text, start.start())
            documents.append(document)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: is not valid JSON: {error.msg.lower()}") from None
    except RecursionError:
        raise InputError("is nested too deeply to be points") from None
    return documents[0] if len(documents) == 1 else documents


def as_text(value: Any, depth: int = 0) -> Any:
    """Nested lists of text. {"re": ..., "im": ...} becomes complex numbers."""
    if depth > 4:
        raise InputError("is nested too deeply to be points")
    if isinstance(value, dict) and value.keys() == {"re", "im"}:
        real, imag = value["re"], value["im"]
        if isinstance(real, list) and isinstance(imag, list) and len(real) == len(imag):
            return [as_text({"re": a, "im": b}, depth + 1) for a, b in zip(real, imag, strict=True)]
        return f"{real}+{imag}j".replace("+-", "-")
    if isinstance(value, list):
        return [as_text(part, depth + 1) for part in value]
    return "" if value is None else str(value)


def from_json(text: str, key: str | None) -> Parts:
    document = _parse(text)
    if isinstance(document, dict) and isinstance(document.get("groups"), list) and key is None:
        document = document["groups"]
    if isinstance(document, dict) and key is None and "point" in document:
        document = [document]
    if isinstance(document, list) and document and all(isinstance(row, dict) and "re" not in row for row in document):
        rows = [from_named(row, key) for row in document]
        labels, weights = (
            [row[i] for row in rows] if any(row[i] is not None for row in rows) else None for i in (1, 2)
        )
        parts = Parts([row.points for row in rows], labels, weights, f"objects with {rows[0].layout}")
    elif not isinstance(document, dict) or document.keys() == {"re", "im"}:
        parts = Parts(document, None, None, "a list")
    elif key is None and not document.keys() & {*_POINTS, *_WEIGHTS, "labels"} and len(document) > 1:
        if all(map(_AXIS.fullmatch, document)):
            raise InputError(f"its keys {_shown(document)} could be labels or columns; save it as a list of points")
        parts = Parts(list(document.values()), list(document), None, "points under their labels")
    else:
        parts = from_named(document, key)
    texts = (None if part is None else as_text(part) for part in parts[:3])
    return Parts(next(texts), next(texts), next(texts), f"JSON, {parts.layout}")
