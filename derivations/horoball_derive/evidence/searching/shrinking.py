"""Shorter numbers for a witness."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from typing import Any

import mpmath
import numpy as np

import horoball as hb
from horoball._internal.numbers import Array, parts, read
from horoball._internal.spaces import Coordinates, geometry_of

from ..variables import Integer, Point, Real, Tangent
from .comparison import DIGITS, Comparison, Entry, working_at, worst
from .layout import Atom, Layout, Steps

_FIGURES = (1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 20, 30, 45, 70)
_TIME_FIGURES = 6
_LOWEST = 8  # so many of the least values of an integer are tried


def _simpler(step: Array) -> Iterator[Array]:
    """The simplest first."""
    yield step * 0
    if size := abs(step).max():
        yield from (np.round(step / size, decimals) * float(f"{size:.0e}") for decimals in (0, 1))
        yield np.round(step / size)
        yield from (np.round(step, figures - 1 - int(np.floor(np.log10(size)))) for figures in (1, 2, 3, 4))


def _in_range(atom: Atom, step: Array) -> bool:
    if isinstance(atom, Tangent):
        return bool(atom.shortest <= np.linalg.norm(step) <= atom.longest)
    return bool(atom.low <= step <= atom.high and (isinstance(atom, Real) or step == round(step)))


def _shortest_steps(layout: Layout, steps: Steps, fails: Callable[[Steps], bool]) -> Steps:
    """This brings points to the origin and vectors onto the axes, where it can."""
    for label, atom in [*layout.active(steps).items()] * 2:
        lowest: Array = (
            np.arange(atom.low, min(atom.low + _LOWEST, steps[label]), 1.0) if isinstance(atom, Integer) else []
        )
        for step in (*lowest, *_simpler(steps[label])):
            if (step == steps[label]).all() or (_in_range(atom, step) and fails(steps | {label: step})):
                steps = steps | {label: step}
                break
    return steps


def written(value: Array, figures: int) -> Any:
    """Decimal text, to so many figures of the largest entry."""
    size = max(abs(np.ravel(value)))

    def text(entry: Array) -> str:
        own = figures - int(mpmath.floor(mpmath.log10(size)) - mpmath.floor(mpmath.log10(abs(entry)))) if entry else 0
        shown = mpmath.nstr(entry, own, min_fixed=-6, max_fixed=8) if own > 0 else "0"
        return str(shown).replace(".0e", "e").removesuffix(".0")

    def complex_text(real: Array, imag: Array) -> str:
        return text(real) if text(imag) == "0" else f"{text(real)}+{text(imag)}j".replace("+-", "-")

    return np.vectorize(complex_text, [object])(*parts(np.array([value], dtype=object))).tolist()[0]


def _spellings(space: hb.Manifold, variable: Real | Tangent, value: Array, earlier: Mapping[str, Any]) -> Iterator[Any]:
    """Ever longer texts for a value. On the hyperboloid, the time coordinate follows the rounded ones."""
    geometry = geometry_of(space)
    for figures in _FIGURES:
        if isinstance(variable, Real) or geometry.layout is not Coordinates.TIME_LAST:
            yield written(value, figures)
            continue
        kernels, spatial = geometry.arithmetic.kernels("hyperboloid"), written(value[:-1], figures)
        rows = geometry.arithmetic.convert(read([spatial], "value", ()))
        base = geometry.prepare(variable._base(space, earlier)[None])
        is_point = isinstance(variable, Point)
        time = kernels.time(rows, geometry.curvature_bound) if is_point else kernels.tangent_time(*base, rows)
        yield [*spatial, written(time[0], max(figures, _TIME_FIGURES))]


def short_witness(
    comparison: Comparison, space: hb.Manifold, start: Steps, found: Entry, is_careful: bool = False
) -> dict[str, Any]:
    """Shortening keeps a tenth of the violation, or enough of it to show in the third digit.

    Judging is dear. So at first each change is only tried at one precision, and the end alone is judged.
    """
    layout, accepted = comparison.layout, [found]
    enough, enough_gap = max(found.margin / 10, -1e-3), max(found.gap / 1000, -1e-6)

    def fails(steps: Steps, texts: Mapping[str, Any], digits: int | None, judge: bool = is_careful) -> bool:
        with suppress(ArithmeticError, hb.InputError):
            entries = comparison.judged(space, steps, texts) if judge else comparison.at(digits, space, steps, texts)
            if entries and (entry := entries[worst(entries)]).margin <= enough and entry.gap <= enough_gap:
                accepted.append(entry)
                return True
        return False

    digits = None if fails(start, {}, None) else DIGITS
    steps = _shortest_steps(layout, start, lambda own: fails(own, {}, digits))
    fine = comparison.finer(space, 2 * DIGITS, steps)
    short: dict[str, Any] = {}
    shown: dict[str, Any] = {}  # also where no text is exactly in range, as for most unit vectors
    for label, atom in layout.active(steps).items():
        if isinstance(atom, Integer):
            shown[label] = str(int(steps[label]))
            continue
        with working_at(fine.digits):
            values = layout.values(fine, steps, short)
            texts = list(_spellings(fine, atom, values[label], values))
        # At the digits of `fine`, since rounding decides whether a text at the end of its range can be read.
        short = next((tried for text in texts if fails(steps, tried := short | {label: text}, 2 * DIGITS)), short)
        shown[label] = short.get(label, texts[-1])
    if not (is_careful or fails(steps, short, DIGITS, True)):
        return short_witness(comparison, space, start, found, True)
    last = accepted[-1]
    left, right = (
        mpmath.nstr(mpmath.mpmathify(side), 5 - int(np.log10(-last.margin))) for side in (last.left, last.right)
    )
    values = layout.shown(steps, shown)
    return {"space": repr(space), "values": values, "left": left, "claimed": comparison.relation, "right": right}
