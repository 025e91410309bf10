"""Orders of growth as X tends to infinity, with bounds that hold from a given X on. L stands for log(X)."""

from __future__ import annotations

from functools import cache
from typing import Any, NamedTuple

import sympy as sp
from flint import arb, fmpq

from ..calculus.exponential_sums import rational
from ..calculus.vectors import Expr
from .constants import exact_signs, value
from .functions import ZERO
from .rings import number

Powers = tuple[fmpq, fmpq]  # of X and of L
LOG: Powers = (fmpq(0), fmpq(1))


class TooNear(ValueError):
    """A bound may hold farther out."""


class Scale(NamedTuple):
    """X^p L^q exp(sum of c X^a L^b). `growth` lists ((a, b), c), the fastest first, and each X^a L^b grows."""

    p: fmpq = fmpq(0)
    q: fmpq = fmpq(0)
    growth: tuple[tuple[Powers, Expr], ...] = ()

    def times(self, other: Scale) -> Scale:
        if not other.growth:
            return Scale(self.p + other.p, self.q + other.q, self.growth)
        merged = dict(self.growth)
        for powers, c in other.growth:
            merged[powers] = merged.get(powers, 0) + c
        return exponential(merged, self.p + other.p, self.q + other.q)

    def raised(self, power: fmpq) -> Scale:
        return Scale(self.p * power, self.q * power, tuple((key, c * number(power)) for key, c in self.growth))

    def over(self, other: Scale) -> Scale:
        return self.times(other.raised(fmpq(-1)))

    def logarithm(self) -> dict[Powers, Expr]:
        """Without q log(L), and the fastest first."""
        found = dict(self.growth)
        if self.p:
            found[LOG] = found.get(LOG, 0) + number(self.p)
        return dict(sorted(found.items(), reverse=True))

    def trend(self) -> int:
        """1 if it grows, -1 if it tends to zero, and 0 if it is 1."""
        if not self.growth:
            lead = self.p or self.q
            return (lead > 0) - (lead < 0)
        signs = exact_signs(next(iter(self.logarithm().values())))
        if signs not in ({1}, {-1}):
            raise ValueError("two orders of growth cannot be compared")
        return min(signs)


ONE = Scale()


def exponential(exponent: dict[Powers, Expr], p: fmpq, q: fmpq) -> Scale:
    """X^p L^q exp(exponent)."""
    whole, rest = sp.sympify(exponent.get(LOG, 0)).as_coeff_Add()
    growth = ((key, c) for key, c in (exponent | {LOG: rest}).items() if exact_signs(c) != ZERO)
    return Scale(p + rational(whole), q, tuple(sorted(growth, key=lambda term: term[0], reverse=True)))


def compare(first: Scale, second: Scale) -> int:
    if first.growth == second.growth:
        return (first[:2] > second[:2]) - (first[:2] < second[:2])
    return first.over(second).trend()


@cache
def supremum(scale: Scale, bits: int) -> Any:
    """An upper bound for X >= 2^bits. There are 4 bits or more, so L > e."""
    log = arb(2).log() * bits
    p, q, growth = scale
    if not growth:
        if p > 0 or (p == 0 and q > 0):
            raise ValueError("it is not bounded")
        at = log if q <= 0 or log * -p > q else arb(q / -p)  # where X^p L^q is largest
        return (at * p + at.log() * q).exp().upper()
    exponent = {powers: value(c) for powers, c in scale.logarithm().items()}
    if q > 0:  # log(L) / L falls
        exponent[LOG] = exponent.get(LOG, arb(0)) + log.log() / log * q
    fastest = Scale(*(top := max(exponent)))
    rate = exponent.pop(top)
    for powers, c in exponent.items():
        rate += c.max(arb(0)) * supremum(Scale(*powers).over(fastest), bits)
    if not rate < 0:
        raise TooNear
    return (rate / supremum(ONE.over(fastest), bits)).max(arb(-(10**6))).exp().upper()
