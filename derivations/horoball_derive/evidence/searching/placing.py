"""Where a sample lies, in words, and whether it is a degenerate case."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations, islice
from typing import Any

import mpmath
import numpy as np

import horoball as hb
from horoball._internal.numbers import FLOAT64, Array
from horoball._internal.spaces import Site, geometry_of

from ..variables import Integer, Point, Points, Real, Tangent, Weights
from .comparison import DIGITS, Comparison, Entry, working_at, worst
from .layout import Layout, Steps
from .shrinking import written

_NEAR = 1e-2  # of a range, of a unit length or of a radian
_MOST_POINTS, _MOST_NAMED = 8, 6  # the first so many are looked at, and named
_FIGURES = 6
_ORIGIN = "origin"


def _atoms(layout: Layout, steps: Steps, kind: type) -> dict[str, Any]:
    own = ((label, atom) for label, atom in layout.active(steps).items() if type(atom) is kind)
    return dict(islice(own, _MOST_POINTS))


def _origin_matters(comparison: Comparison, space: hb.Manifold, steps: Steps, values: Steps, entry: Entry) -> bool:
    """It does if a vector sits there, or if the margin changes when an isometry moves the whole figure."""
    atoms = {label: atom for label, atom in comparison.layout.active(steps).items() if isinstance(atom, Tangent)}
    if not atoms or any(not isinstance(atom, Point) and atom.at is None for atom in atoms.values()):
        return bool(atoms)
    origin, moved = Site.at(geometry_of(space), space.origin[None]), dict(values)
    centre = origin.move(origin.arithmetic.convert(np.linspace(1, 2, space.dim) / (2 * space.dim**0.5)))
    ends: dict[str | None, tuple[Site, Site]] = {}
    for label, atom in atoms.items():
        if isinstance(atom, Point):
            site = Site.at(geometry_of(space), values[label][None])
            ends[label] = site, centre.move(origin.step_to(site))
            moved[label] = ends[label][1].point
        else:
            site, image = ends[atom.at]
            moved[label] = image.vector(centre.carry(site.carry(site.arithmetic.convert(steps[label]), origin), image))
    with suppress(ArithmeticError, hb.InputError):
        if entries := comparison.entries(space, steps, moved):
            other = entries[worst(entries)]
            return abs(other.margin - entry.margin) > 1e-9 and abs(other.gap - entry.gap) > 10.0**-DIGITS
    return False


@dataclass(frozen=True)
class _Figure:
    """The points and vectors of a sample."""

    space: hb.Manifold
    sites: Mapping[str, Site]
    vectors: Mapping[str, tuple[str, Array]]  # the site and the step of each

    def lengths(self) -> dict[str, float]:
        found = {
            f"d({x}, {y})": self.space.dist(first.point, second.point)
            for (x, first), (y, second) in combinations(self.sites.items(), 2)
        }
        found |= {f"|{label}|": np.linalg.norm(step) for label, (_, step) in self.vectors.items()}
        for (u, (x, first)), (v, (y, second)) in combinations(self.vectors.items(), 2):
            found |= {f"|{u} - {v}|": np.linalg.norm(first - second)} if x == y else {}
        return {name: float(length) for name, length in found.items()}

    def _is_flat(self, site: Site, steps: Array) -> bool:
        """Whether the exponential map keeps their distances."""
        ends = np.array([site.move(site.arithmetic.convert(step)).point for step in steps])
        spread = FLOAT64.nearest(self.space.pairwise(ends)) - np.linalg.norm(steps[:, None] - steps, axis=2)
        return bool(spread.max() < _NEAR**2 * np.linalg.norm(steps, axis=1).max())

    def shape(self) -> Iterator[str]:
        """As it is seen from the first point. From far away, any figure looks like a line unless it is measured."""
        if self.space.dim == 1 or len(self.sites) + len(self.vectors) < 3:
            return
        first, *others = self.sites.values()
        rows = [first.step_to(other) for other in others]
        for at, step in self.vectors.values():
            rows.append(self.sites[at].carry(first.arithmetic.convert(step / max(1, np.linalg.norm(step))), first))
        steps = FLOAT64.nearest(np.array(rows))
        steps = steps[np.linalg.norm(steps, axis=1) > 1e-9]
        if len(steps) < 2 or not self._is_flat(first, steps):
            return
        units, geometry = steps / np.linalg.norm(steps, axis=1, keepdims=True), geometry_of(self.space)
        if np.linalg.svd(units, compute_uv=False)[1] < _NEAR:
            yield "all lies along one geodesic"
        elif not geometry.is_flat and self._is_flat(first, units / float(geometry.curvature_bound) ** 0.5):
            yield "all lies in one flat"


def _figure(space: hb.Manifold, layout: Layout, steps: Steps, values: Steps, has_origin: bool) -> _Figure:
    vectors = {label: (atom.at or _ORIGIN, steps[label]) for label, atom in _atoms(layout, steps, Tangent).items()}
    labels = [*[_ORIGIN] * has_origin, *_atoms(layout, steps, Point), *(at for at, _ in vectors.values())]
    points = {_ORIGIN: space.origin} | values
    return _Figure(space, {label: Site.at(geometry_of(space), points[label][None]) for label in labels}, vectors)


def _numbers(layout: Layout, steps: Steps, arguments: dict[str, Any]) -> Iterator[str]:
    for name, variable in layout.variables.items():
        value = arguments[name]
        if isinstance(variable, Weights) and min(value) * len(value) < _NEAR:
            yield f"{name}[{np.argmin(value)}] is about 0"
        elif isinstance(variable, Points) and len(value) == 1:
            yield f"{name} has one point"
        elif isinstance(variable, Real) and variable.low < variable.high:
            low, high = float(variable.low), float(variable.high)
            for special in dict.fromkeys([low, high, min(max(low, 0), high)]):
                if abs(steps[name] - special) < _NEAR * min(high - low, abs(special) or 1):
                    yield f"{name} is about {special:g}"


def _shown(number: Any) -> str:
    return f"{float(number):.3g}"


def place(comparison: Comparison, space: hb.Manifold, steps: Steps, entry: Entry) -> dict[str, Any]:
    """The facts of a record about its smallest margin."""
    layout, fine = comparison.layout, comparison.finer(space, DIGITS, steps)
    with working_at(fine.digits):
        values = layout.values(fine, steps, {})
        has_origin = _origin_matters(comparison, fine, steps, values, entry)
        figure, arguments = _figure(fine, layout, steps, values, has_origin), layout.arguments(steps, values)
        lengths, atoms = figure.lengths(), layout.active(steps)
        unit = min([1, *(float(atom.longest) for atom in atoms.values() if isinstance(atom, Tangent) and atom.longest)])
        reasons = [f"{name} is about 0" for name, length in lengths.items() if length < _NEAR * unit]
        reasons = [*reasons[:_MOST_NAMED], *figure.shape(), *_numbers(layout, steps, arguments)]
        texts = {
            label: str(values[label]) if isinstance(atom, Integer) else written(values[label], _FIGURES)
            for label, atom in atoms.items()
        }
    roots = (label for label, atom in atoms.items() if isinstance(atom, Point) and atom.at is None)
    lengths |= {f"d({_ORIGIN}, {label})": float(np.linalg.norm(steps[label])) for label in roots}
    words = [f"{name} = {_shown(length)}" for name, length in lengths.items()]
    words[_MOST_NAMED:] = ["..."] * (len(words) > _MOST_NAMED)
    for name, variable in layout.variables.items():
        if isinstance(variable, Weights):
            shares = [*map(_shown, arguments[name])]
            words.append(f"{name} = [{', '.join(shares[:_MOST_NAMED] + ['...'] * (len(shares) > _MOST_NAMED))}]")
        elif isinstance(variable, Real | Integer):
            words.append(f"{name} = {texts[name] if isinstance(variable, Integer) else _shown(arguments[name])}")
    left, right = (mpmath.nstr(mpmath.mpmathify(side), _FIGURES) for side in (entry.left, entry.right))
    return {
        "smallest_margin_at": {
            "space": repr(space),
            "where": ", ".join(words),
            "values": layout.shown(steps, texts),
            "left": left,
            "right": right,
        },
        "degenerate": bool(reasons),
        "degenerate_because": reasons,
    }
