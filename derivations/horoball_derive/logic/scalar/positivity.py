"""The sign of an exponential sum on an interval of (0, oo).

It is shown to keep one sign, in ball arithmetic and in three parts:

1. Near 0, its exact order of vanishing is divided out, and a Taylor series with Lagrange's
   remainder encloses the rest.
2. Far out, every term of the wrong sign falls faster than the leading one, and is bounded there.
3. In between, bisection with Taylor forms covers the interval.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from flint import arb, fmpq

from ...calculus.exponential_sums import ExponentialSum

BITS = 1024
_HEAD_TERMS, _TAYLOR_ORDER = 10, 6
_MOST_DOUBLINGS = 200
_MOST_BOXES = 5000


class Doubt(Exception):
    """A factor could not be shown to keep its sign. The arguments are places worth a look."""


@dataclass
class Cover:
    """How the interval was covered, over all factors."""

    factors: int = 0
    boxes: int = 0
    head: fmpq | None = None  # the shortest stretch from 0 that a series covered
    tail: fmpq = field(default_factory=fmpq)  # the latest start of a tail


def _head(E: ExponentialSum) -> fmpq:
    """A delta with E > 0 on (0, delta]."""
    coefficients = [E.taylor_coefficient(E.order + k) for k in range(_HEAD_TERMS)]
    last, places = E.derivatives(E.order + _HEAD_TERMS)[-1], [fmpq(1, 2**k) for k in range(_MOST_DOUBLINGS)]
    for delta in places if coefficients[0] > 0 else []:
        remainder = last.over(fmpq(0), delta) / math.factorial(E.order + _HEAD_TERMS)
        terms = (arb(0).union(arb(delta**k)) * c for k, c in enumerate([*coefficients[1:], remainder], 1))
        if sum(terms, coefficients[0]) > 0:
            return delta
    raise Doubt(*places)


def _tail(E: ExponentialSum) -> fmpq:
    """A Z with E > 0 on [Z, oo)."""
    terms, places = E.coefficients(), [fmpq(2**k) for k in range(_MOST_DOUBLINGS)]
    J, top = max(terms)
    against = [(j - J, i - top, abs(c)) for (j, i), c in terms.items() if not c > 0]
    for Z in places if terms[J, top] > 0 else []:
        falling = all(i + j * Z <= 0 for j, i, _ in against)  # z^i exp(j z) with j <= 0 then falls from Z on
        if falling and sum((arb(j * Z).exp() * c * Z**i for j, i, c in against), arb(0)) < terms[J, top]:
            return Z
    raise Doubt(*places)


def _middle(E: ExponentialSum, low: fmpq, high: fmpq) -> int:
    """The number of boxes that show E > 0 on [low, high]."""
    *lower, last = E.derivatives(_TAYLOR_ORDER)
    pending, boxes = [(low, high)], 0
    for _ in range(_MOST_BOXES):
        a, b = pending.pop()
        middle, radius = (a + b) / 2, (b - a) / 2
        value, *slopes = (part.at(middle) for part in lower)
        if not value > 0:
            break
        swings = (abs(slope) * radius**k / math.factorial(k) for k, slope in enumerate([*slopes, last.over(a, b)], 1))
        if value > sum(swings, arb(0)):
            boxes += 1
        else:
            pending += [(a, middle), (middle, b)]
        if not pending:
            return boxes
    raise Doubt(middle, a, b)


def sign_on(E: ExponentialSum, low: fmpq, high: fmpq | None, cover: Cover) -> int:
    """The sign that E keeps on the interval."""
    inside = low + 1 if high is None else (low + high) / 2
    sign = -1 if E.at(inside) < 0 else 1
    E, start, end = E if sign > 0 else -E, low, high
    try:
        if low == 0:
            start = _head(E)
            cover.head = min(start, cover.head or start)
        if end is None:
            end = _tail(E)
            cover.tail = max(end, cover.tail)
        cover.boxes += _middle(E, start, end) if start < end else 0
    except Doubt as doubt:
        raise Doubt(inside, *doubt.args) from None
    cover.factors += 1
    return sign
