"""horoball's times beside those of other libraries, from a stored run. `make speed` measures them again."""

import json
from collections.abc import Callable
from importlib.resources import files
from typing import Any

from .exhibits import Table

_OURS = ("numpy", "fast")
_HEADER = ("task", "fastest other", "its ms", "NumPy, ms", "fast, ms", "NumPy, ×", "fast, ×", "digits")
_LEGEND = (
    "The columns × give the other library's time over ours. Digits are the worst of 40 rows, in coordinates: for the "
    "other library, NumPy and fast."
)
_GROUPS: dict[str, tuple[Callable[[dict[str, Any]], bool], str]] = {
    "Large calls near the origin": (
        lambda row: row["radius"] == 1 and row["count"] > 1,
        "Points lie about 1 from the origin or the identity. Means, medians and the filter of a cubic field run to the "
        "tolerance 1e-10. The other library's time for the filter is scaled up from a sample of windows.",
    ),
    "Large calls at radius 20": (
        lambda row: row["radius"] > 1,
        "The pairs lie about 1 apart, and horoball runs its careful formulas. Compare the digits as well as the times.",
    ),
    "One pair": (lambda row: row["count"] == 1, "Only geoopt was timed against it."),
}


def stored_times() -> dict[str, Any]:
    return dict(json.loads((files(__package__) / "scores" / "speed.json").read_text("utf-8")))


def _line(row: dict[str, Any]) -> list[str]:
    runs = [row["runs"][name] for name in (row["fastest"], *_OURS)]
    return [
        *(row["task"].partition(", radius")[0], row["fastest"], *(f"{1000 * run['seconds']:,g}" for run in runs)),
        *(f"{runs[0]['seconds'] / run['seconds']:.1f}" for run in runs[1:]),
        " / ".join(f"{run['digits']:.0f}" for run in runs),
    ]


def exhibits() -> list[Table]:
    stored = stored_times()
    method = (
        f"Each time is the best of {stored['rounds']} interleaved rounds, and of more for means and medians. The "
        f"machine was a shared {stored['processor']}, whose times vary by a third or more. "
        f"Versions: {', '.join(map(' '.join, stored['versions'].items()))}."
    )
    return [
        Table(
            title,
            " ".join([caption, *[_LEGEND, method] * (place == 0)]),
            _HEADER,
            [_line(row) for row in stored["rows"] if belongs(row)],
        )
        for place, (title, (belongs, caption)) in enumerate(_GROUPS.items())
    ]
