"""Shorter numbers for a witness."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import mpmath
import numpy as np

import horoball as hb
from horoball._arrays import Array
from horoball.arithmetic.exact import parts, read

from .climbing import Steps
from .variables import Point, Real, Tangent, Variables

_FIGURES = (1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 20, 30, 45, 70)
_TIME_FIGURES = 6


def _simpler(step: Array) -> Iterator[Array]:
    """The simplest first."""
    yield step * 0
    if size := abs(step).max():
        yield from (np.round(step / size, decimals) * float(f"{size:.0e}") for decimals in (0, 1))
        yield np.round(step / size)
        yield from (np.round(step, figures - 1 - int(np.floor(np.log10(size)))) for figures in (1, 2, 3, 4))


def _in_range(variable: Real | Tangent, step: Array) -> bool:
    if isinstance(variable, Real):
        return bool(variable.low <= step <= variable.high)
    return bool(variable.shortest <= np.linalg.norm(step) <= variable.longest)


def shortest_steps(variables: Variables, steps: Steps, fails: Callable[[Steps], bool]) -> Steps:
    """This brings points to the origin and vectors onto the axes, where it can."""
    for name, variable in [*variables.items()] * 2:
        for step in _simpler(steps[name]):
            if (step == steps[name]).all() or (_in_range(variable, step) and fails(steps | {name: step})):
                steps = steps | {name: step}
                break
    return steps


def _written(value: Array, figures: int) -> Any:
    """Decimal text, to so many figures of the largest entry."""
    size = max(abs(np.ravel(value)))

    def text(entry: Array) -> str:
        own = figures - int(mpmath.floor(mpmath.log10(size)) - mpmath.floor(mpmath.log10(abs(entry)))) if entry else 0
        shown = mpmath.nstr(entry, own, min_fixed=-6, max_fixed=8) if own > 0 else "0"
        return str(shown).replace(".0e", "e").removesuffix(".0")

    def complex_text(real: Array, imag: Array) -> str:
        return text(real) if text(imag) == "0" else f"{text(real)}+{text(imag)}j".replace("+-", "-")

    return np.vectorize(complex_text, [object])(*parts(np.array([value], dtype=object))).tolist()[0]


def spellings(space: hb.Manifold, variable: Real | Tangent, value: Array, earlier: Mapping[str, Any]) -> Iterator[Any]:
    """Ever longer texts for a value. On the hyperboloid, the time coordinate follows the rounded ones."""
    for figures in _FIGURES:
        if isinstance(variable, Real) or not isinstance(space, hb.Hyperboloid):
            yield _written(value, figures)
            continue
        geometry, spatial = space._geometry, _written(value[:-1], figures)
        rows = geometry.arithmetic.convert(read([spatial], "value", ()))
        base = geometry.prepare(variable._base(space, earlier)[None])
        time = geometry.time(rows) if isinstance(variable, Point) else geometry.kernels.tangent_time(*base, rows)
        yield [*spatial, _written(time[0], max(figures, _TIME_FIGURES))]
