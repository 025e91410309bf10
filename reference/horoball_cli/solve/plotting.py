"""A picture of the data and the answers."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

import horoball as hb
from horoball._internal.numbers import FLOAT64, read
from horoball._internal.objectives import centre_of, radius_of
from horoball._internal.spaces import Site, arguments_of, geometry_of

from .answers import Answer

SUFFIXES = (".png", ".svg", ".pdf")
_MARKERS, _MOST_IN_LEGEND = "os^vDPX", 12
_DISC_RADIUS = 6  # in units of the curvature; farther data would all lie on the rim


def _seen_from(found: Answer, points: Any) -> Any:
    """The logarithms at an answer, in its frame."""
    geometry = geometry_of(found.space)
    exact = read(points, "points", geometry.point_shape, allow_complex=geometry.is_complex)
    return FLOAT64.nearest(geometry.frame_log(Site.at(geometry, found.solution.point[None]).x, geometry.prepare(exact)))


def _in_the_disc(found: Answer, points: Any) -> Any:
    disc = hb.PoincareBall(2, arguments_of(found.space)[1])
    return hb.convert(points, found.space, disc) * np.sqrt(disc.kappa)


def _rim(found: Answer) -> Any:
    """The rim of the enclosing or the constraining ball in the hyperbolic plane, if there is one."""
    geometry, turn, ball = geometry_of(found.space), np.linspace(0, 2 * np.pi, 400), found.solution.constraint
    if isinstance(ball, hb.sets.Ball):
        centre, radius = centre_of(ball), geometry.arithmetic.number(radius_of(ball))
    elif found.settings.problem == "ball":
        centre, radius = found.solution.point[None], found.solution.value
    else:
        return None
    steps = geometry.arithmetic.convert(np.column_stack([np.cos(turn), np.sin(turn)])) * radius
    return geometry.frame_exp(geometry.prepare(centre), steps) if radius**2 * geometry.curvature_bound < 400 else None


def _fits_the_disc(answers: Sequence[Answer]) -> bool:
    space = answers[0].space
    if space.dim != 2 or not hasattr(space, "kappa"):
        return False
    return all(
        space.dist(space.origin, own.task.problem.points).max() ** 2 * space.kappa <= _DISC_RADIUS**2 for own in answers
    )


def _paint(axes: Any, answers: Sequence[Answer]) -> None:
    first, circle = answers[0], np.exp(1j * np.linspace(0, 2 * np.pi, 300))
    groups = [(own.task.problem.points, own.solution.point[None]) for own in answers]
    if _fits_the_disc(answers):
        shown = [[_in_the_disc(first, part) for part in group] for group in groups]
        rims = [_in_the_disc(first, rim).T for rim in map(_rim, answers) if rim is not None]
        axes.plot(circle.real, circle.imag, color="black", linewidth=0.8)
        axes.set_axis_off()
        view = "in the Poincaré disc"
    else:
        logs = [[_seen_from(first, part) for part in group] for group in groups]
        stacked = np.concatenate([data for data, _ in logs])
        plane = np.pad(np.linalg.svd(stacked, full_matrices=False)[2][:2], ((0, 2), (0, 0)))[:2].T
        shown, radius = [[part @ plane for part in group] for group in logs], float(first.solution.value)
        rims = [(circle.real * radius, circle.imag * radius)] * (first.settings.problem == "ball")
        kept = ((stacked @ plane) ** 2).sum() / (stacked**2).sum() if stacked.any() else 1
        base = "the first answer" if answers[1:] else "the answer"
        view = f"by direction and distance from {base}\nthis plane holds {kept:.0%} of the squared distances"
    for index, (own, (data, centre)) in enumerate(zip(answers, shown, strict=True)):
        style = {"color": f"C{index % 10}", "linestyle": "none", "marker": _MARKERS[index % len(_MARKERS)]}
        name = "data" if own.task.label is None else repr(own.task.label[:24]).replace("$", r"\$")
        axes.plot(*data.T, **style, markersize=3, alpha=0.6, label=name if index < _MOST_IN_LEGEND else None)
        style |= {"marker": "*", "color": style["color"] if answers[1:] else "C1"}
        axes.plot(*centre.T, **style, markersize=15, markeredgecolor="black", zorder=3)
    axes.plot(
        [], [], "*", color="white" if answers[1:] else "C1", markersize=15, markeredgecolor="black", label="answer"
    )
    for rim in rims:
        axes.plot(*rim, "--", color="#555555", linewidth=1)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_title(f"The {first.settings.problem}, {view}", fontsize=10)


def draw(file: BinaryIO, path: Path, answers: Sequence[Answer]) -> None:
    from matplotlib.figure import Figure

    figure = Figure((7.5, 6), layout="constrained")
    with np.errstate(all="ignore"):
        _paint(figure.subplots(), answers)
    figure.legend(loc="outside right center", frameon=False)
    figure.savefig(file, format=path.suffix[1:].lower(), dpi=150)
