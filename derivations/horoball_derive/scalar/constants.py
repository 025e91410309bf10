"""Exact real constants: their balls, their signs, and guesses at them from their digits."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cache
from typing import Any

import mpmath
import sympy as sp
from flint import arb

from horoball._internal.arb import as_fraction

from ..calculus import held
from ..calculus.algebra import vanishes
from ..calculus.vectors import Expr
from ..logic.scalar.ranges import ball
from .canonical import canonical, constant_signs
from .functions import ANY, ZERO, Signs, asin
from .rings import fraction

_NEAR, _LARGEST_DENOMINATOR = 1e-27, 10**11


@cache
def value(constant: Expr) -> Any:
    """A ball, which is finite only if the constant is defined."""
    return ball(constant, {part: value(part) for part in constant.args})


@cache
def exact_signs(constant: Expr) -> Signs:
    """One sign, unless neither Arb nor a test for zero can tell."""
    if constant.is_Rational:
        return frozenset({(constant.p > 0) - (constant.p < 0)})
    if (size := value(constant)) > 0 or size < 0:
        return frozenset({1 if size > 0 else -1})
    with suppress(ValueError):
        if fraction(canonical(constant, constant_signs))[0] == 0 or vanishes(constant):
            return ZERO
        if constant.has(held.atan, asin) and abs(size) < 1:  # a small angle is zero if its sine is
            return ZERO if fraction(canonical(held.sin(constant), constant_signs))[0] == 0 else ANY
    return ANY


def _rational_near(size: Any) -> Expr | None:
    if not abs(size) < 10**30:
        return None
    guess = sp.Rational(0 if abs(size) < _NEAR else as_fraction(size).limit_denominator(_LARGEST_DENOMINATOR))
    return guess if abs(size - value(guess)) < _NEAR else None


def _quadratic_roots(place: Fraction) -> Iterator[Expr]:
    context = mpmath.mp.clone()
    context.dps = 30
    size = context.mpf(place.numerator) / place.denominator
    if 1e-4 < abs(size) < 1e4 and len(found := context.findpoly(size, 2, maxcoeff=10**4, tol=1e-24) or []) == 3:
        a, b, c = map(sp.Integer, found)
        yield from ((sign * held.sqrt(b**2 - 4 * a * c) - b) / (2 * a) for sign in (1, -1))


def recognised(place: Fraction) -> Expr | None:
    """A simple constant that has these 27 decimals. It is only a guess."""
    x = value(sp.Rational(place))
    sign = -1 if x < 0 else 1
    shapes: list[tuple[Any, Callable[[Expr], Expr]]] = [
        (x, lambda r: r),
        (x / arb.pi(), lambda r: r * sp.pi),
        (x * x, lambda r: sign * held.sqrt(r)),
        (abs(x).log(), lambda r: sign * held.exp(r)),
        (x.exp(), held.log),
        (x / arb(1).exp(), lambda r: r * held.exp(1)),
        (x * arb(1).exp(), lambda r: r * held.exp(-1)),
        (x * arb.pi(), lambda r: r / sp.pi),
        (abs(x * x * x), lambda r: sign * held.power(r, sp.Rational(1, 3))),
        ((2 * x).exp(), lambda r: held.log(r) / 2),
        ((x + 1).log(), lambda r: held.exp(r) - 1),
        (x.tan(), held.atan),
        (x.sin(), asin),
        (x.cos(), lambda r: sp.pi / 2 - asin(r)),
    ]
    guesses = [build(found) for size, build in shapes if (found := _rational_near(size)) is not None]
    return next((guess for guess in [*guesses, *_quadratic_roots(place)] if abs(value(guess) - x) < 100 * _NEAR), None)
