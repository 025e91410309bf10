"""A witness as the reader sees it. One that has no LaTeX of its own gets it from its names and numbers."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from ..evidence.typesetting.numbers import arranged, decimal
from ..logic.language import symbol
from ..logic.printing import latex
from ..logic.terms import REAL

_NUMBER = r"-?\d+(\.\d+)?(e[-+]?\d+)?"
_UP = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_MODELS = {
    "Hyperboloid": "on the hyperboloid with the time last",
    "PoincareBall": "in the Poincaré ball",
    "UpperHalfSpace": "in the upper half-space",
    "Polar": "in polar coordinates (r, θ), with vectors in the orthonormal frame",
}
_SPACE = re.compile(
    rf"\b({'|'.join(_MODELS)}|Euclidean|LorentzCone|SPD|HPD)\((\d*)(?:,? ?kappa='?([-+\de./]+)'?)?(?:, digits=\d+)?\)"
)


def _space(found: re.Match[str], in_full: bool) -> str:
    kind, size, kappa = found[1], found[2] or "2", found[3] or "1"
    if kind in _MODELS:
        return f"\N{DOUBLE-STRUCK CAPITAL H}{size.translate(_UP)} with κ = {kappa}" + f", {_MODELS[kind]}" * in_full
    if kind in ("SPD", "HPD"):
        return f"the {'real' if kind == 'SPD' else 'complex'} positive definite {size} × {size} matrices"
    return f"ℝ{size.translate(_UP)}" if kind == "Euclidean" else f"the Lorentz cone in ℝ{size.translate(_UP)}"


def space(text: str, in_full: bool = False) -> str:
    """The library's name of a space, in words. In full, they say what the coordinates of a point are."""
    if product := re.fullmatch(r"Product\((.*)\)", text):
        text = "the product of " + re.sub(r"\*\[(.*?)\] \* (\d+)", r"\2 copies of \1", product[1]).replace(
            "), ", ") and "
        )
    return _SPACE.sub(lambda found: _space(found, in_full), text)


def _entries(value: Any) -> Any:
    if isinstance(value, list | tuple) and value:
        return [*map(_entries, value)]
    text = str(value).replace(" ", "").removeprefix("(").removesuffix(")")
    if re.fullmatch(rf"{_NUMBER}(/\d+)?", text):
        return decimal(text)
    if parts := re.fullmatch(rf"(?P<real>{_NUMBER})\+?(?P<imaginary>{_NUMBER})j", text):
        return rf"{decimal(parts['real'])} + {decimal(parts['imaginary'])}\,\mathrm{{i}}".replace("+ -", "- ")
    if re.fullmatch(r"\[(\[[^\[\]]+\],?)+\]", text):
        return [_entries(row.split(",")) for row in re.findall(r"\[([^\[\]]+)\]", text)]
    raise ValueError(f"{text} is no number")


def numbers(value: Any) -> str | None:
    """A number, a vector or a matrix in LaTeX. Anything else is text, and stays so."""
    try:
        return arranged(_entries(value))
    except ValueError:
        return None


def setting(values: Mapping[str, Any]) -> tuple[list[str], dict[str, Any]]:
    """Equations for the symbols that have numbers, and all other values."""
    lines, others = [], {}
    for name, value in values.items():
        shown, is_name = numbers(value), name.isidentifier()
        letter = latex(symbol(name, REAL)) if is_name else ""
        if shown and is_name and r"\mathrm" not in letter:
            lines.append(f"{letter} = {shown}")
        elif shown and is_name and ("pmatrix" in shown or r"\left" in shown):
            lines.append(rf"\text{{{name.replace('_', ' ')} }} = {shown}")
        else:
            others[name] = value
    return lines, others
