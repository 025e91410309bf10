"""The sign of a function of one variable on any interval, by the prover for exponential sums.

The interval is cut at zero and at the rational roots of the factors. Each piece is then seen from
both its ends, where the series divides out a zero of any order.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

import sympy as sp
from flint import fmpq

from ...calculus import held
from ...calculus.exponential_sums import ExponentialSum, as_line, factors, rational
from ...calculus.vectors import Expr
from .positivity import Cover, Doubt, sign_on
from .ranges import Range, Unproved, ball, outwards

_MOST_CUTS, _HALVINGS = 24, 120
# Increasing functions: the inverse, the ends of the domain, and the least value.
_INVERSES = {
    held.log: (held.exp, 0, sp.oo, -sp.oo),
    held.asinh: (held.sinh, -sp.oo, sp.oo, -sp.oo),
    held.atanh: (held.tanh, -1, 1, -sp.oo),
    held.power: (lambda t: t**2, 0, sp.oo, sp.S.Zero),
}


def _number(value: fmpq) -> Expr:
    return sp.Rational(int(value.p), int(value.q))


def _sign(E: ExponentialSum, low: Expr, high: Expr, cover: Cover) -> int:
    """Strictly between the ends, of which one at least is finite."""
    reach = rational((high - low) / 2) if (high - low).is_finite else None
    for end, direction in ((low, 1), (high, -1)):
        if end.is_finite:
            try:
                sign = sign_on(E.seen_from(rational(end), direction), fmpq(0), reach, cover)
            except Doubt as doubt:
                places = (rational(end) + place * direction for place in doubt.args if reach is None or place <= reach)
                raise Doubt(E, *places) from None
    return sign


def _root_near(E: ExponentialSum, inside: fmpq, *places: fmpq) -> fmpq:
    """Where the sum changes its sign, or else where bisection got stuck."""
    other = next((place for place in places if E.at(place) * E.at(inside) < 0), None)
    if other is None:
        return places[0] if places else inside
    for _ in range(_HALVINGS):
        middle = (inside + other) / 2
        inside, other = (middle, other) if E.at(middle) * E.at(inside) > 0 else (inside, middle)
    return other


def _prove_sum(expr: Expr, z: Expr, span: Range, strict: bool, cover: Cover) -> None:
    sign, parts = factors(expr, z)
    parts = [(E, power) for E, power in parts if power % 2 or (strict and power > 0)]
    cuts = {span.low, span.high, *[sp.S.Zero] * bool(span.low < 0 < span.high)}
    for _ in range(_MOST_CUTS):
        try:
            for low, high in pairwise(sorted(cuts)):
                total = sign * math.prod(_sign(E, low, high, cover) ** abs(power) for E, power in parts)
                if total < strict:
                    raise Unproved({z: Range(low, high).inside()})
            break
        except Doubt as doubt:
            E, *places = doubt.args
            root = _number(_root_near(E, *places))
            guesses = (sp.Rational(Fraction(root.p, root.q).limit_denominator(10**k)) for k in range(0, 13, 3))
            exact = {cut for cut in guesses if span.low < cut < span.high and E.seen_from(rational(cut), 1).order}
            if not exact - cuts:
                near = [root + side * sp.Rational(1, 10**k) for k in range(0, 30, 2) for side in (-1, 1)]
                raise Unproved(*({z: place} for place in [*map(_number, places), *near])) from None
            cuts |= exact
    else:
        raise Unproved
    for cut in sorted(cuts - span.holes - {sp.oo, -sp.oo}) if strict else ():
        if not (held.is_undefined(value := held.hold(expr, {z: cut})) or ball(value, {}) > 0):
            raise Unproved({z: cut})


def _through(call: Expr, line: tuple[Expr, Expr], expr: Expr, z: Expr, span: Range) -> tuple[Expr, Range]:
    """With a logarithm, a square root or an inverse hyperbolic function of a line in z as the variable."""
    inverse, least, most, lowest = _INVERSES[call.func]
    (slope, offset), t = line, sp.Dummy(real=True)

    def image(argument: Expr) -> Expr:
        return lowest if argument <= least else sp.oo if argument >= most else call.func(argument, *call.args[1:])

    changed = expr.xreplace({call: t}).xreplace({z: (inverse(t) - offset) / slope}).xreplace({t: z})
    low, high = map(image, sorted(slope * end + offset for end in (span.low, span.high)))
    holes = (image(slope * hole + offset) for hole in span.holes if least <= slope * hole + offset <= most)
    return changed, Range(outwards(low, -1), outwards(high, 1), frozenset(hole for hole in holes if hole.is_Rational))


def _changes_of_variable(expr: Expr, z: Expr, span: Range) -> Iterator[tuple[Expr, Range]]:
    for call in sp.ordered(expr.atoms(*_INVERSES)):
        if call.args[1:] in ((), (sp.S.Half,)) and (line := as_line(call.args[0], z)) and line[0]:
            yield _through(call, line, expr, z, span)
    square = sp.Dummy(real=True)
    if (in_square := expr.xreplace({z: held.sqrt(square)})) == expr.xreplace({z: -held.sqrt(square)}):
        ends = sorted([span.low**2, span.high**2, *[sp.S.Zero] * bool(span.low < 0 < span.high)])
        gone = {hole**2 for hole in span.holes if -hole in span.holes or not span.low <= -hole <= span.high}
        yield in_square.xreplace({square: z}), Range(ends[0], ends[-1], frozenset(gone))


def prove_on_interval(expr: Expr, z: Expr, span: Range, strict: bool, cover: Cover) -> None:
    """That expr is positive, or nonnegative, wherever it is defined. Raises `Unproved` otherwise."""
    with suppress(ValueError):  # it is no quotient of exponential sums
        return _prove_sum(expr, z, span, strict, cover)
    for changed, own in _changes_of_variable(expr, z, span):
        with suppress(ValueError, Unproved):
            if own.low < own.high:
                return _prove_sum(changed, z, own, strict, cover)
    raise Unproved
