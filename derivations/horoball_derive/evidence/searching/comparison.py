"""The two sides of a user's claim at one sample, and whether a violation is more than rounding."""

from __future__ import annotations

import math
import threading
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import mpmath
import numpy as np

import horoball as hb
from horoball._internal.numbers import Array, parts
from horoball._internal.spaces import geometry_of, with_digits

from ..variables import Integer
from .layout import Layout, Steps

DIGITS = 30
RELATIONS = ("<=", ">=", "==")
# A tie in a hypothesis, which rounding breaks, is unlikely to break the same way at all of these.
_CONFIRMING_DIGITS, _LAST_DIGITS, _MOST_DIGITS = (60, 45, 75, 90, 105, 120), 1000, 4000
_LEAST_VIOLATION = 1e-14  # a smaller one can come from a float in the user's function
_PLAIN_VIOLATION = 1e-6
_JITTERS = (3 * 2.0**-52, 7 * 2.0**-52, 12 * 2.0**-52)
_MPMATH = threading.RLock()


class Undefined(ArithmeticError):
    """A side is not a finite real number."""


@contextmanager
def working_at(digits: int | None) -> Iterator[None]:
    """The user's function may call mpmath, whose precision is global."""
    with _MPMATH, mpmath.workdps(digits + 20 if digits else 15), np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield


class Entry(NamedTuple):
    """One entry of each side."""

    left: Array
    right: Array
    gap: Array  # negative for a violation
    is_against_zero: bool = False  # whether a side is written as 0

    @property
    def margin(self) -> float:
        """A side of zero says nothing about the scale, so the gap is then measured against 1 at least."""
        least = self.is_against_zero or (self.gap <= 0 and not (self.left and self.right))
        return float(self.gap / max(abs(self.left), abs(self.right), least))

    @property
    def is_plain_violation(self) -> bool:
        return bool(self.margin < -_PLAIN_VIOLATION and self.gap < -_PLAIN_VIOLATION)

    def agrees_with(self, other: Entry, one_in: int) -> bool:
        return bool(abs(other.gap - self.gap) * one_in <= abs(self.gap))


def worst(entries: list[Entry]) -> int:
    """The place of the entry that comes nearest to failing."""
    return min(range(len(entries)), key=lambda index: entries[index].margin)


def _real(number: Any) -> Array:
    """Products of complex matrices leave rounding in the imaginary part of a trace."""
    if isinstance(number, float) and math.isfinite(number):
        return number
    if not mpmath.isfinite(number := mpmath.mpmathify(number)):
        raise Undefined
    if number.imag and abs(number.imag) > abs(number.real) * mpmath.mp.eps ** (1 / 3):
        raise Undefined
    return number.real


@dataclass(frozen=True)
class Comparison:
    """`sides(space, **variables)` returns two sides that stand in `relation`, or None to pass over a sample."""

    about: str
    layout: Layout
    sides: Callable[..., tuple[Any, Any] | None]
    relation: str

    def entries(self, space: hb.Manifold, steps: Steps, values: Steps) -> list[Entry]:
        """There are none where a hypothesis fails. Call this within `working_at`."""
        if (sides := self.sides(space, **self.layout.arguments(steps, values))) is None:
            return []
        if not isinstance(sides, tuple | list) or len(sides) != 2:
            raise hb.InputError("must return its two sides, as in `return left, right`, or None", self.about)
        left, right = np.broadcast_arrays(*(np.array(side, dtype=object) for side in sides))
        if self.relation == "==" and left.ndim > 1:  # matrices may be complex
            left, right = np.array(parts(left)), np.array(parts(right))
        is_against_zero = any(type(side) in (int, float) and not side for side in sides)
        return [
            Entry(
                a,
                b,
                b - a if self.relation == "<=" else a - b if self.relation == ">=" else -abs(b - a),
                is_against_zero,
            )
            for a, b in zip(map(_real, left.flat), map(_real, right.flat), strict=True)
        ]

    def finer(self, space: hb.Manifold, digits: int, steps: Steps) -> hb.Manifold:
        """The space with so many digits, and more for the coordinates of far points, which grow exponentially."""
        lost = self.layout.reach(steps) * float(geometry_of(space).curvature_bound) ** 0.5 / math.log(10)
        return with_digits(space, digits + min(int(lost) // 16 * 32, _LAST_DIGITS))

    def at(self, digits: int | None, space: hb.Manifold, steps: Steps, texts: Mapping[str, Any]) -> list[Entry]:
        space = space if digits is None else self.finer(space, digits, steps)
        with working_at(space.digits):
            return self.entries(space, steps, self.layout.values(space, steps, texts))

    def judged(self, space: hb.Manifold, steps: Steps, texts: Mapping[str, Any]) -> list[Entry]:
        """A true violation keeps its size when the digits rise. Rounding does not, and counts as equality.

        A side can cancel to the same wrong value at 30 and 60 digits, as 1 - tanh(200) does. Hence the last run.
        """
        entries = self.at(DIGITS, space, steps, texts)
        deepest = max((-2 * int(mpmath.log10(-entry.gap)) for entry in entries if entry.gap < 0), default=0)
        for digits in (*_CONFIRMING_DIGITS, max(_LAST_DIGITS, deepest)):
            if all(entry.gap >= 0 for entry in entries):
                break
            if digits > _MOST_DIGITS:
                raise Undefined
            if len(finer := self.at(digits, space, steps, texts)) != len(entries):
                return []
            entries = [
                old if old.gap >= 0 else new if old.agrees_with(new, 1000) else new._replace(gap=0)
                for old, new in zip(entries, finer, strict=True)
            ]
        return entries

    def is_steady(self, space: hb.Manifold, steps: Steps, index: int, entry: Entry) -> bool:
        """Whether float64 finds the gap of this entry, however the last bits of the sample fall."""
        for jitter in _JITTERS:
            atoms = self.layout.atoms.items()
            moved = {label: steps[label] * (1 - jitter * (not isinstance(atom, Integer))) for label, atom in atoms}
            try:
                found = self.at(None, space, moved, {}) or self.at(None, space, steps, {})
            except (ArithmeticError, hb.InputError):
                return False
            if index >= len(found) or not entry.agrees_with(found[index], 10):
                return False
        return True

    def is_beyond_floats(self, space: hb.Manifold, steps: Steps, index: int, entry: Entry) -> bool:
        """Whether a violation that has been judged is too large to come from a constant such as 1 / 3.

        Such a float is wrong by the same amount at every precision, and cancellation can magnify that. It magnifies the
        rounding of float64 as much, so a violation that float64 resolves is real. Far points defeat float64 without any
        cancellation. There the violation must be plain, and must survive rounding mpmath's functions to 16 digits.
        """
        if not entry.margin < -_LEAST_VIOLATION:
            return False
        if self.is_steady(space, steps, index, entry):
            return True
        if entry.is_plain_violation:
            with working_at(None), suppress(ArithmeticError, hb.InputError):
                fine = self.finer(space, _CONFIRMING_DIGITS[-1], steps)
                found = self.entries(fine, steps, self.layout.values(fine, steps, {}))
                return index < len(found) and entry.agrees_with(found[index], 10)
        return False
