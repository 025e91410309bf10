"""Numbers as decimal text: exact, rounded outwards, or cut to the digits that an error bound leaves."""

import math
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from horoball._internal.numbers import exact_real


def _fraction(value: Any) -> Fraction:
    return exact_real(value, "the result")


def _exponent(size: Fraction) -> int:
    """The floor of the logarithm to base 10."""
    guess = math.floor(math.log10(size.numerator) - math.log10(size.denominator))
    return next(e for e in (guess + 1, guess, guess - 1) if Fraction(10) ** e <= size)


def _at_place(value: Fraction, place: int, rounding: Callable[[Fraction], int]) -> str:
    sign, figures, _ = Decimal(rounding(value / Fraction(10) ** place)).as_tuple()
    return str(Decimal((sign, figures, place))).lower()


def exact(value: Any) -> str:
    """Every decimal digit of a binary number."""
    number = _fraction(value)
    return _at_place(number, 1 - number.denominator.bit_length(), round)


def outwards(value: Any, up: bool, digits: int = 3) -> str:
    number = _fraction(value)
    return _at_place(number, _exponent(abs(number)) - digits + 1, math.ceil if up else math.floor) if number else "0"


def proved(value: Any, error: Any, digits: int) -> str:
    """At most this many digits, and within one unit of the last of them of all that is within the error."""
    number, blur = _fraction(value), _fraction(error)
    places = [_exponent(abs(number)) - digits + 1] if number else []
    places += [_exponent(2 * blur) + 1] if blur else []
    return _at_place(number, max(places), round) if places else "0"


def unproved(value: Any, digits: int | None) -> str:
    """A float gets the shortest text that reads back as itself."""
    return repr(float(value)) if digits is None else proved(value, 0, digits)


def each(write: Callable[..., str], *arrays: Any) -> Any:
    """Nested lists of text."""
    return np.frompyfunc(write, len(arrays), 1)(*arrays).tolist()
