"""Tables and figures as plain records for the report."""

from __future__ import annotations

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

BLUE, ORANGE, GREY = "#0b5cad", "#c75000", "#555555"


@dataclass(frozen=True)
class Table:
    title: str
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Figure:
    title: str
    caption: str
    svg: str


def draw(paint: Callable[[Any], None], width: float, height: float) -> str:
    """Paint on a new Matplotlib figure, and return SVG that is the same from run to run."""
    import matplotlib.figure

    with matplotlib.rc_context({"svg.hashsalt": "horoball", "font.size": 9.5, "legend.frameon": False}):
        figure = matplotlib.figure.Figure((width, height), layout="constrained")
        paint(figure)
        text = io.StringIO()
        figure.savefig(text, format="svg", metadata={"Date": None, "Creator": None})
    return text.getvalue()
