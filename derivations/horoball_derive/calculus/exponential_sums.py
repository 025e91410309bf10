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

from .vectors import Expr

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
    k, rest = sp.expand(expr).as_independent(z, as_Add=True)
    return (rest / z, k) if (rest / z).is_Rational and k.is_Rational else None


def factors(expr: Expr, z: Expr) -> tuple[int, list[tuple[ExponentialSum, int]]]:
    """A sign, and sums with integer powers, whose product has the sign of expr. The sign is 0 if expr vanishes."""
    rewritten = expr.rewrite([sp.sinh, sp.cosh, sp.tanh, sp.coth], sp.exp)
    arguments = {call: call.args[0] for call in rewritten.atoms(sp.exp)} | {sp.E: sp.S.One}
    lines = {call: line for call, argument in arguments.items() if (line := as_line(argument, z))}
    q, e = sp.Dummy("q"), sp.Dummy("e")
    try:
        if rewritten.has(sp.Float) or len(lines) < len(arguments):
            raise ValueError
        rate, shift = (abs(sp.gcd_list([line[i] for line in lines.values()])) or sp.S.One for i in (0, 1))
        in_q = rewritten.xreplace({call: q ** (j / rate) * e ** (k / shift) for call, (j, k) in lines.items()})
        quotient = sp.field([q, z, e], sp.QQ)[0](in_q)
    except (ValueError, ZeroDivisionError, sp.CoercionFailed):
        raise ValueError(
            f"{expr} is not a rational function of {z} and exponentials of its rational multiples"
        ) from None
    sign, found = 1, []
    for polynomial, side in ((quotient.numer, 1), (quotient.denom, -1)):
        constant, parts = polynomial.factor_list()
        sign *= int(sp.sign(sp.QQ.to_sympy(constant)))
        for part, power in parts:
            terms = {
                (rational(rate * j), int(i), rational(shift * k)): rational(sp.QQ.to_sympy(c))
                for (j, i, k), c in part.terms()
            }
            found.append((ExponentialSum(terms).seen_from(fmpq(0), 1), side * power))
    return sign, found
