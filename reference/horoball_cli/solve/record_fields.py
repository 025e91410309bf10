"""The fields of a stored run: their types, and which of them `horoball verify` cannot check."""

from __future__ import annotations

from collections.abc import Iterator
from types import GenericAlias, UnionType
from typing import Any, get_args, get_type_hints

from .tasks import Kind, Settings

HOW_IT_WAS_SOLVED = ("method", "max_iterations")

# A list holds the layout of its items. A dictionary may hold further keys, which are reported as unknown.
_RESULT = {
    "format": int,
    "status": str,
    "problem": str,
    "space": str,
    "kappa": str | None,
    "digits": int | None,
    "label": str | None,
    "count": int,
    "point": list | dict,
    "value": str,
    "radius": str | None,
    "error_bound": str | None,
    "value_bounds": list | None,
    "no_certificate": str | None,
    "residual": str | None,
    "iterations": int,
    "witness": dict | None,
}
_BALL = {"lower_bound": str, "support": [{"row": int, "label": str | None, "weight": str}]}
_CERTIFIED = {
    "error_bound": str,
    "value_bounds": [str],
    "witness": {"point": list | dict, "digits": int, "indices": [int], "weights": [str]},
}
_INPUT = {"path": str | None, "bytes": int, "sha256": str}
_RUN = {
    "format": int,
    "kind": str,
    "input": _INPUT,
    "options": dict,
    "versions": dict,
    "results": list,
}


def _unknown_fields(value: Any, layout: Any, name: str) -> Iterator[str]:
    """Raises `ValueError` where a field is missing or has another type."""
    if isinstance(layout, GenericAlias):
        layout = list(get_args(layout))
    kinds = get_args(layout) if isinstance(layout, UnionType) else [layout if type(layout) is type else type(layout)]
    if type(value) not in kinds:
        raise ValueError(f"{name} has the wrong type")
    if isinstance(layout, list):
        for item in value:
            yield from _unknown_fields(item, layout[0], name)
    if isinstance(layout, dict):
        prefix = f"{name}." if name else ""
        for key, part in layout.items():
            if key not in value:
                raise ValueError(f"{prefix}{key} is missing")
            yield from _unknown_fields(value[key], part, prefix + key)
        yield from (f"{prefix}{key!r} (unknown)" for key in value if key not in layout)


def _result_layout(result: Any, settings: Settings) -> dict[str, Any]:
    is_certified = isinstance(result, dict) and result.get("witness") is not None
    compared = {"compare": dict} if isinstance(result, dict) and "compare" in result else {}
    return _RESULT | compared | (_BALL if settings.problem == Kind.BALL else {}) | (_CERTIFIED if is_certified else {})


def _unknown_in(run: dict[str, Any], settings: Settings) -> list[str]:
    named = _INPUT | {"name": str}
    found = [
        *_unknown_fields(
            run, _RUN | ({"input": named, "further_inputs": [named]} if "further_inputs" in run else {}), ""
        )
    ]
    for result in run["results"]:
        found += _unknown_fields(result, _result_layout(result, settings), "results")
    return found


def read_settings(run: dict[str, Any]) -> Settings:
    """Once every field has its type. An unknown option might change the problem, so it is refused."""
    layout = {"options": {name: kind for name, kind in get_type_hints(Settings).items() if name in run["options"]}}
    if unknown := [*_unknown_fields({"options": run["options"]}, layout, "")]:
        raise ValueError(unknown[0])
    settings = Settings(**run["options"])
    _unknown_in(run, settings)
    return settings


def has_sharp_support(settings: Settings) -> bool:
    """Path following only estimates which points hold the ball, and with what weights."""
    return settings.problem == Kind.BALL and settings.method in (None, "core-set")


def unchecked_fields(run: dict[str, Any], settings: Settings, has_moved: bool) -> list[str]:
    """All but these are either proved or compared with the input."""
    names = (
        ["input.path"] * has_moved
        + ["the names of the inputs"] * ("further_inputs" in run)
        + ["versions", *(f"options.{name}" for name in HOW_IT_WAS_SOLVED)]
    )
    names += ["results.status"] * (settings.digits is None) + ["results.residual", "results.iterations"]
    if settings.problem == Kind.BALL and not has_sharp_support(settings):
        names.append("results.support (path following only estimates it)")
    if any("compare" in result for result in run["results"]):
        names.append("results.compare (the compared point is not stored)")
    names.append("results.witness (the proof starts from it, and does not trust it)")
    return list(dict.fromkeys(names + _unknown_in(run, settings)))
