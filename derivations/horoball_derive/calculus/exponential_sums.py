"""Sums of terms c z^i exp(j z + k) with rational c, j and k, and functions that are quotients of them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import sympy as sp
from flint import arb, fmpq

from .algebra import EXPONENTIAL, Algebra
from .vectors import Expr

_HIGHEST_DEGREE = 2000  # of a polynomial in exponentials; factoring a longer one may take hours

Terms = Mapping[tuple[fmpq, int, fmpq], fmpq]


def _collected(terms: Iterable[tuple[Any, fmpq]]) -> dict[Any, fmpq]:
    totals: dict[Any, fmpq] = defaultdict(fmpq)
    for key, c in terms:
        totals[key] += c
    return {key: c for key, c in totals.items() if c != 0}


def _constant(terms: Mapping[fmpq, fmpq]) -> Any:
    """The sum of c exp(k). Since e is transcendental, it is zero only if it has no terms."""
    return sum((arb(k).exp() * c for k, c in terms.items()), arb(0))


@dataclass(frozen=True)
class ExponentialSum:
    """`terms` maps (j, i, k) to c, which is never zero."""

    terms: Terms

    def __neg__(self) -> ExponentialSum:
        return ExponentialSum({key: -c for key, c in self.terms.items()})

    @cached_property
    def derivative(self) -> ExponentialSum:
        pairs = ([((j, i, k), c * j), ((j, i - 1, k), c * i)] for (j, i, k), c in self.terms.items())
        return ExponentialSum(_collected(chain.from_iterable(pairs)))

    def derivatives(self, count: int) -> list[ExponentialSum]:
        """The sum itself and its first `count` derivatives."""
        return [self, *(self.derivative.derivatives(count - 1) if count else [])]

    def seen_from(self, start: fmpq, direction: int) -> ExponentialSum:
        """The sum at start + direction z, divided by its fastest exponential, so that it stays moderate."""
        fastest = max(j * direction for j, _, _ in self.terms)
        return ExponentialSum(
            _collected(
                ((j * direction - fastest, n, k + j * start), c * math.comb(i, n) * start ** (i - n) * direction**n)
                for (j, i, k), c in self.terms.items()
                for n in range(i + 1)
            )
        )

    def coefficients(self) -> dict[tuple[fmpq, int], Any]:
        """A ball for each z^i exp(j z), by (j, i)."""
        keys = {key[:2] for key in self.terms}
        return {key: _constant({own[2]: c for own, c in self.terms.items() if own[:2] == key}) for key in sorted(keys)}

    def _taylor(self, n: int) -> dict[fmpq, fmpq]:
        return _collected(
            (k, c * j ** (n - i) / math.factorial(n - i)) for (j, i, k), c in self.terms.items() if i <= n
        )

    def taylor_coefficient(self, n: int) -> Any:
        return _constant(self._taylor(n))

    @cached_property
    def order(self) -> int:
        """The order of vanishing at 0. The sum solves a linear equation of the order below, which bounds it."""
        most = len({j for j, _, _ in self.terms}) * (1 + max(i for _, i, _ in self.terms))
        return next(n for n in range(most) if self._taylor(n))

    def at(self, z: fmpq) -> Any:
        return sum((arb(j * z + k).exp() * (c * z**i) for (j, i, k), c in self.terms.items()), arb(0))

    def over(self, low: fmpq, high: fmpq) -> Any:
        """A ball that holds the values on [low, high], for low >= 0, where z^i and exp(j z) are monotonic."""
        total = arb(0)
        for (j, i, k), c in self.terms.items():
            total += arb(low**i).union(arb(high**i)) * arb(j * low + k).exp().union(arb(j * high + k).exp()) * c
        return total


def rational(number: Expr) -> fmpq:
    return fmpq(int(number.p), int(number.q))


def as_line(expr: Expr, z: Expr) -> tuple[Expr, Expr] | None:
    """The rational j and k of j z + k. A constant derivative is not enough: atan(tan(z)) has one."""
    if expr.atoms(sp.Function):
        return None
    k, rest = sp.expand(expr).as_independent(z, as_Add=True)
    return (rest / z, k) if (rest / z).is_Rational and k.is_Rational else None


def _common_unit(numbers: list[Expr]) -> Expr:
    """The largest rational of which all are whole multiples. SymPy's `gcd_list` would stop at the first 1."""
    return sp.Rational(math.gcd(*(n.p for n in numbers)) or 1, math.lcm(*(n.q for n in numbers)))


def factors(expr: Expr, z: Expr) -> tuple[int, list[tuple[ExponentialSum, int]]]:
    """A sign, and sums with integer powers, whose product has the sign of a held expression; 0 if it vanishes."""
    calls = {call for call in expr.atoms(sp.Function) if call.func.__name__ in EXPONENTIAL}
    lines = {call: line for call in calls if (line := as_line(call.args[0], z))}
    q, e, algebra = sp.Dummy("q"), sp.Dummy("e"), Algebra()
    refusal = ValueError(f"this is not a rational function of {z} and exponentials of its rational multiples")
    if len(lines) < len(calls):
        raise refusal
    rate, shift = (_common_unit([line[i] for line in lines.values()]) for i in (0, 1))
    if any(max(abs(j / rate), abs(k / shift)) > _HIGHEST_DEGREE for j, k in lines.values()):
        raise refusal
    in_q = expr.xreplace(
        {call: EXPONENTIAL[call.func.__name__](q ** (j / rate) * e ** (k / shift)) for call, (j, k) in lines.items()}
    )
    if in_q.atoms(sp.Function, sp.NumberSymbol, sp.Float) or in_q.free_symbols - {q, z, e}:
        raise refusal
    if not all(power.exp.is_Integer for power in in_q.atoms(sp.Pow)):
        raise refusal
    for variable in (q, plain := sp.Dummy("z"), e):  # they come first in each term, in this order
        algebra.convert(variable)
    try:
        quotient = algebra.convert(in_q.xreplace({z: plain}))
    except ZeroDivisionError:
        raise refusal from None
    sign, found = 1, []
    for polynomial, side in ((quotient.top, 1), (quotient.bottom, -1)):
        constant, parts = polynomial.factor()
        sign *= (constant > 0) - (constant < 0)
        for part, power in parts:
            terms = {(rational(rate) * j, int(i), rational(shift) * k): c for (j, i, k, *_), c in part.terms()}
            found.append((ExponentialSum(terms).seen_from(fmpq(0), 1), side * power))
    return sign, found
