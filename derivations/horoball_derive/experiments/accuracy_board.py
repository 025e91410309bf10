"""The audit of other libraries, from stored scores. `make scores` measures them again."""

import json
from collections import Counter
from importlib.resources import files
from typing import Any

from horoball._internal.audit import ADAPTERS, FAULTS

from .exhibits import Table

_SPACES = {"hyperboloid": "The hyperboloid", "poincare": "The Poincaré ball", "spd": "SPD(3)", "hpd": "HPD(3)"}


def stored_scores() -> list[dict[str, Any]]:
    folder = files(__package__) / "scores"
    return [json.loads((folder / f"{library}.json").read_text("utf-8")) for library in ADAPTERS]


def _name(card: dict[str, Any]) -> str:
    return f"{card['library']} {card['version']}"


def _summary(cards: list[dict[str, Any]]) -> Table:
    def line(card: dict[str, Any]) -> list[str]:
        totals = [
            [sum(row[key] for row in card["rows"] if row["space"] == space) for key in ("with_13_digits", "cases")]
            for space in _SPACES
        ]
        faults = sum((Counter(row["faults"]) for row in card["rows"]), Counter[str]())
        shares = (f"{good} of {count}" if count else "–" for good, count in totals)
        return [_name(card), *shares, *(str(faults[fault]) for fault in FAULTS)]

    meanings = "; ".join(f"“{fault}”: {meaning}" for fault, meaning in FAULTS.items())
    caption = f"A dash means that the library does not offer the space. The last columns count faults. {meanings}."
    return Table("Cases with 13 correct digits", caption, ["library", *_SPACES, *FAULTS], [*map(line, cards)])


def _digits(cards: list[dict[str, Any]], space: str, axis: str) -> Table:
    rows = [(card, row) for card in cards for row in card["rows"] if row["space"] == space]
    columns = sorted({value for _, row in rows for value in row[f"by_{axis}"]}, key=float)
    lines = [
        [
            f"{_name(card)}, {row['operation']}",
            *(f"{digits:.1f}" for digits in (row["easy_digits"], row["median_digits"])),
            *(f"{row[f'by_{axis}'][value]:.1f}" for value in columns),
        ]
        for card, row in sorted(rows, key=lambda pair: pair[1]["operation"])
    ]
    heading = "log₁₀ of the condition number" if axis == "radius" and space in ("spd", "hpd") else axis
    caption = (
        "The easy cases are pairs 1 apart near the origin, and the median is of all cases. Every other cell has the "
        "fewest correct digits among its cases, so one hard case decides it."
    )
    return Table(f"{_SPACES[space]}, by {heading}", caption, [heading, "easy", "median", *columns], lines)


def exhibits() -> list[Table]:
    cards = stored_scores()
    return [_summary(cards), *(_digits(cards, space, axis) for space in _SPACES for axis in ("radius", "separation"))]
