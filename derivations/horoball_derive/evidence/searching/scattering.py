"""Samples to start from. Sharp cases are mostly symmetric, so many have right angles, equal lengths and the like."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TypeVar

import numpy as np

from horoball._internal.numbers import Array

from ..variables import Integer, Point, Real, Tangent, Weights
from .layout import Layout, Steps

Choice = TypeVar("Choice")


def one_of(choices: Sequence[Choice], generator: np.random.Generator) -> Choice:
    return choices[int(generator.random() * len(choices))]


def between(low: float, high: float, generator: np.random.Generator) -> float:
    """Evenly in the logarithm."""
    return float(low * (high / low) ** generator.random())


def draw_number(low: float, high: float, generator: np.random.Generator) -> float:
    """Anywhere, or in the middle, or at or next to an end or zero."""
    kind, anchor = generator.random(), one_of([low, high, min(max(low, 0), high)], generator)
    if kind < 0.2 and high - low > 10:  # a wide range must not hide numbers of ordinary size
        size = one_of([-1, 1], generator) * between(0.1, high - low, generator)
        if low <= (number := min(max(low, 0), high) + (abs(size) if low >= 0 else size)) <= high:
            return number
    if kind < 0.5:
        return generator.uniform(low, high) if kind < 0.4 else (low + high) / 2
    closeness = 0 if kind < 0.68 else between(1e-2 if kind < 0.94 else 1e-10, 1, generator)
    return float(anchor + (generator.uniform(low, high) - anchor) * closeness)


def draw_scalar(atom: Real | Integer, generator: np.random.Generator) -> Array:
    number = draw_number(float(atom.low), float(atom.high), generator)
    return np.float64(round(number) if isinstance(atom, Integer) else number)


def _pattern(size: int, generator: np.random.Generator) -> Array:
    """An axis, all axes, one against the rest, or some signs. In a flat, these are the extreme spectra."""
    kind, axis = generator.random(), np.eye(1, size, one_of([0, int(generator.integers(size))], generator))[0]
    if kind < 0.5 or size == 1:
        return axis
    if kind < 0.75:
        return np.ones(size) - axis * size * (kind > 0.67)
    if kind < 0.85:
        return np.sign(np.arange(size) - (size - 1) / 2)
    return np.sign(
        axis * 2 + generator.choice([-1, 1], size) * (generator.random(size) < between(1 / size, 1, generator))
    )


def draw_direction(axes: Array, others: Sequence[Array], generator: np.random.Generator) -> Array:
    """A unit vector in the slice: any, or a pattern of axes, or along, against or across one of `others`."""
    kind, direction = generator.random(), generator.standard_normal(len(axes)) @ axes
    if kind < 0.3 or (kind < 0.65 and not others):
        direction = _pattern(len(axes), generator) @ axes
    elif kind < 0.65:
        other = one_of(others, generator)
        across = direction - other * (other @ direction) / (other @ other)
        direction = across if kind < 0.48 and np.linalg.norm(across) > 1e-6 else other
    return direction * (one_of([-1, 1], generator) / np.linalg.norm(direction))


def _clipped(atom: Tangent, length: float) -> float:
    return min(max(length, float(atom.shortest)), float(atom.longest))


def draw_length(atom: Tangent, generator: np.random.Generator) -> float:
    """At the far end, or where curvature begins to tell, or short."""
    kind, longest = generator.random(), float(atom.longest)
    unit = min(1, longest / 2)
    if kind < 0.3 or not longest:
        length = longest * one_of([1, generator.random()], generator)
    else:
        length = between(unit / 2, longest, generator) if kind < 0.7 else between(unit / 50, unit, generator)
    return max(length, float(atom.shortest))


def draw_lengths(layout: Layout, generator: np.random.Generator) -> dict[str, float]:
    """Several share one length. Often one point is the origin, so that the other lengths are sides of the figure."""
    vectors = {label: atom for label, atom in layout.atoms.items() if isinstance(atom, Tangent)}
    if not vectors:
        return {}
    common, alike = draw_length(one_of([*vectors.values()], generator), generator), one_of([0, 0.5, 1], generator)
    lengths = {
        label: _clipped(atom, common) if generator.random() < alike else draw_length(atom, generator)
        for label, atom in vectors.items()
    }
    free = [label for label, atom in vectors.items() if isinstance(atom, Point) and atom.at is None]
    if free and len(vectors) > 1 and generator.random() < 0.5:
        label = one_of(free, generator)
        lengths[label] = float(vectors[label].shortest)
    return lengths


def _regular(count: int, axes: Array, generator: np.random.Generator) -> Array:
    """Unit vectors in the slice, to the corners of a regular simplex or polygon."""
    if len(axes) >= count - 1 and generator.random() < 0.7:
        corners = np.linalg.svd(np.eye(count) - 1 / count)[0][:, :-1] * np.sqrt(count / (count - 1))
    else:
        angles = (np.arange(count) if generator.random() < 0.5 else generator.permutation(count)) * 2 * np.pi / count
        corners = np.column_stack([np.cos(angles), np.sin(angles)])
    return corners @ axes[: corners.shape[1]]


def _even_weights(layout: Layout, steps: Steps, on_all: bool, generator: np.random.Generator) -> Steps:
    """Equal on all entries, or on one or two."""
    found: Steps = {}
    for name, variable in layout.variables.items():
        if isinstance(variable, Weights):
            labels = layout.labels(name, steps)
            count = len(labels) if on_all else one_of([1, 2], generator)
            ranks = generator.permutation(len(labels))
            found |= {label: np.float64(0.5 * (rank < count)) for label, rank in zip(labels, ranks, strict=True)}
    return found


def scatter(
    layout: Layout, axes: Array, lengths: Mapping[str, float], generator: np.random.Generator, regular: float = 0.1
) -> Steps:
    """Steps of these lengths in the slice. With the chance `regular`, they point to the corners of a regular figure."""
    steps: Steps = {}
    vectors: list[Array] = []
    for label, atom in layout.atoms.items():
        if isinstance(atom, Tangent):
            steps[label] = draw_direction(axes, vectors, generator) * lengths[label]
            vectors += [steps[label]] * bool(lengths[label])
        else:
            steps[label] = draw_scalar(atom, generator)
    geodesics, kind = [label for label in layout.active(steps) if lengths.get(label)], generator.random()
    if kind < regular and len(geodesics) > 2 and len(axes) > 1:
        corners = _regular(len(geodesics), axes, generator)
        steps |= {label: corner * lengths[label] for label, corner in zip(geodesics, corners, strict=True)}
    return (
        steps | _even_weights(layout, steps, kind < max(regular, 0.3), generator)
        if kind < max(regular, 0.55)
        else steps
    )


def in_range(atom: Tangent, step: Array) -> Array:
    length = np.linalg.norm(step)
    wanted = _clipped(atom, float(length))
    return step * (wanted / length) if length else np.eye(1, len(step))[0] * wanted


def scatter_widely(layout: Layout, axes: Array, generator: np.random.Generator) -> Steps:
    """With lengths of its own, and often regular, or at or next to a degenerate case."""
    lengths = draw_lengths(layout, generator)
    if lengths and generator.random() < 0.08:
        common = max(lengths.values())
        atoms = {label: atom for label, atom in layout.atoms.items() if isinstance(atom, Tangent)}
        return scatter(layout, axes, {label: _clipped(atom, common) for label, atom in atoms.items()}, generator, 1)
    steps = scatter(layout, axes, lengths, generator)
    for label in lengths:
        kind, atom = generator.random(), layout.atoms[label]
        assert isinstance(atom, Tangent)
        if kind < 0.25:
            step = steps[one_of([*lengths], generator)] if kind < 0.12 else steps[label] * (kind < 0.19)
            closeness = one_of([0, between(1e-8, 1, generator), *[between(1e-3, 1, generator)] * 3], generator)
            steps[label] = in_range(atom, step + draw_direction(axes, [step] * bool(step.any()), generator) * closeness)
    return steps


def generic_neighbour(layout: Layout, steps: Steps) -> Steps:
    """Near these steps, and in no degenerate case that the ranges allow it to leave."""
    generator, found = np.random.default_rng(0), dict(steps)
    for label, atom in layout.atoms.items():
        if isinstance(atom, Tangent):
            push = generator.standard_normal(len(steps[label])) * min(1, float(atom.longest)) / 1000
            found[label] = in_range(atom, steps[label] * 0.999 + push)
        elif isinstance(atom, Real):
            found[label] = steps[label] + (generator.uniform(float(atom.low), float(atom.high)) - steps[label]) / 1000
    return found
