"""How far someone's answer is from the true one, and how much of that rounding explains."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np

import horoball as hb
from horoball._internal.files import PointFile
from horoball._internal.numbers import exact_real, hermitian_part, read
from horoball._internal.spaces import geometry_of, with_digits

from ..messages import with_flags
from . import decimals
from .answers import Answer
from .tasks import Task

_TRIALS = 3
_REAL = re.compile(r"[\d.]+(?:e[+-]?\d+)?")


def _rounding(file: PointFile, as_floats: bool) -> tuple[Fraction, Fraction]:
    """Half a unit in the last place, absolute and relative. Text is as fine as its finest value."""
    if file.written is None:
        spacing = float(np.finfo(file.points.dtype).eps) if file.points.dtype.kind in "fc" else 0
        return Fraction(0), Fraction(spacing) / 2
    numbers = [Decimal(number).as_tuple() for text in file.written.flat for number in _REAL.findall(text)]
    place, figures = min(int(number.exponent) for number in numbers), max(len(number.digits) for number in numbers)
    return Fraction(10) ** place / 2, max(Fraction(1, 10**figures), Fraction(as_floats, 2**53))


def _shaken(space: hb.Manifold, points: Any, rounding: tuple[Fraction, Fraction], seed: int) -> Any:
    """Each coordinate moves by its rounding, up or down at random."""
    geometry, generator = geometry_of(space), np.random.default_rng(seed)
    arithmetic, rows = geometry.arithmetic, geometry.finite(read(points, "points", (), allow_complex=True))
    signs = generator.choice([-1.0, 1.0], rows.shape)
    if geometry.is_complex:
        signs = signs + 1j * generator.choice([-1.0, 1.0], rows.shape)
    if rows.ndim == 3:
        signs = hermitian_part(2 * np.triu(signs) - signs * np.eye(rows.shape[1]))
    moved = rows + np.maximum(abs(rows) * arithmetic.number(rounding[1]), arithmetic.number(rounding[0])) * signs
    return geometry.mended(moved)


def _digits_to_see(rounding: tuple[Fraction, Fraction]) -> int | None:
    size = max(rounding)
    return None if size > 1e-10 or size == 0 else -Decimal(decimals.outwards(size, True)).adjusted() + 3


def _largest(shift: Callable[[int], Any]) -> Any:
    """The largest shift over the first few seeds whose copies stay in the space. None if there are none."""
    shifts: list[Any] = []
    for seed in range(4 * _TRIALS):
        if len(shifts) < _TRIALS:
            with suppress(hb.InputError):
                shifts.append(shift(seed))
    return max(shifts, default=None)


def _moved_by_input(found: Answer) -> Any:
    rounding = _rounding(found.task.file, found.settings.digits is None)
    problem = found.task.problem.at(_digits_to_see(rounding))
    centre = cache(problem.solve_quietly)

    def shift(seed: int) -> Any:
        copy = replace(problem, points=_shaken(problem.space, problem.points, rounding, seed))
        return problem.space.dist(centre().point, copy.solve_quietly().point)

    return _largest(shift)


def _moved_by_itself(space: hb.Manifold, theirs: PointFile) -> Any:
    rounding = _rounding(theirs, False)
    space = with_digits(space, _digits_to_see(rounding))
    return _largest(lambda seed: space.dist(theirs.points, _shaken(space, theirs.points, rounding, seed))[0])


def counterparts(tasks: list[Task], file: PointFile) -> list[PointFile]:
    """One checked point for each task: by label if there are groups and labels, and else in order."""
    if len(file.rows) != len(tasks):
        raise hb.InputError(f"holds {len(file.rows)} points, but needs {len(tasks)}: one for each answer")
    order = list(range(len(tasks)))
    if tasks[0].label is not None and file.labels is not None:
        places = {label: index for index, label in enumerate(file.labels)}
        if missing := [task.label for task in tasks if task.label not in places]:
            raise hb.InputError(f"has no point with the label {missing[0]!r}")
        order = [places[task.label] for task in tasks]
    try:
        with_digits(tasks[0].problem.space, 30).check_point(file.points)
    except hb.InputError as error:
        place = file.describe(error.row) if isinstance(error.row, int) else "its point"
        raise hb.InputError(f"{place}: {with_flags(error.reason)}") from None
    return [file.take([index]) for index in order]


def compare(found: Answer, theirs: PointFile) -> dict[str, Any]:
    certificate = hb.certify(found.solution, theirs.points[0])
    distance = certificate.error_bound
    if distance is None:
        distance = with_digits(found.space, found.space.digits or 20).dist(found.solution.point, theirs.points[0])
    shifts = _moved_by_input(found), _moved_by_itself(found.space, theirs)
    known = [exact_real(shift, "shift") for shift in shifts if shift is not None]
    explained: Any = 1 if distance == 0 else min(1, sum(known) / exact_real(distance, "distance"))
    texts = [None if shift is None else decimals.outwards(shift, True, 2) for shift in shifts]
    return {
        "distance": decimals.unproved(distance, 3),
        "at_least": None if certificate.reason else decimals.outwards(certificate.error_at_least, False),
        "at_most": None if certificate.reason else decimals.outwards(certificate.error_bound, True),
        "input_rounding": texts[0],
        "own_rounding": texts[1],
        "explained": round(float(explained), 2),
    }
