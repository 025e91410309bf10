"""Sums of terms c z^i exp(j z) with rational c and j, and functions that are quotients of them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp
from flint import arb, fmpq

from .vectors import Expr


@dataclass(frozen=True)
class ExponentialSum:
    """`terms` maps (j, i) to c, which is never zero."""

    terms: Mapping[tuple[fmpq, int], fmpq]

    def __neg__(self) -> ExponentialSum:
        return ExponentialSum({key: -c for key, c in self.terms.items()})

    @cached_property
    def derivative(self) -> ExponentialSum:
        terms: dict[tuple[fmpq, int], fmpq] = defaultdict(fmpq)
        for (j, i), c in self.terms.items():
            terms[j, i] += c * j
            terms[j, i - 1] += c * i
        return ExponentialSum({key: c for key, c in terms.items() if c != 0})

    def derivatives(self, count: int) -> list[ExponentialSum]:
        """The sum itself and its first `count` derivatives."""
        return [self, *(self.derivative.derivatives(count - 1) if count else [])]

    def taylor_coefficient(self, k: int) -> fmpq:
        return sum((c * j ** (k - i) / math.factorial(k - i) for (j, i), c in self.terms.items() if i <= k), fmpq(0))

    @cached_property
    def order(self) -> int:
        """The order of vanishing at 0. The sum solves a linear equation of the order below, which bounds it."""
        most = len({j for j, _ in self.terms}) * (1 + max(i for _, i in self.terms))
        return next(k for k in range(most) if self.taylor_coefficient(k) != 0)

    def over(self, low: fmpq, high: fmpq) -> Any:
        """A ball that holds the values on [low, high], for low >= 0, where z^i and exp(j z) are monotonic."""
        total = arb(0)
        for (j, i), c in self.terms.items():
            total += arb(low**i).union(arb(high**i)) * arb(j * low).exp().union(arb(j * high).exp()) * c
        return total


def _rational(number: Expr) -> fmpq:
    return fmpq(int(number.p), int(number.q))


def factors(expr: Expr, z: Expr) -> tuple[int, list[tuple[ExponentialSum, int]]]:
    """A sign, and sums with integer powers, whose product has the sign of expr.

    Each sum is divided by its fastest exponential, so that it stays moderate for large z.
    """
    rewritten = sp.expand_power_exp(expr.rewrite([sp.sinh, sp.cosh, sp.tanh, sp.coth], sp.exp))
    rates = {call: sp.cancel(call.args[0] / z) for call in rewritten.atoms(sp.exp)}
    q, unit = sp.Dummy("q"), sp.Rational(1, math.lcm(*(rate.q for rate in rates.values() if rate.is_Rational)))
    try:
        in_q = rewritten.xreplace({call: q ** (rate / unit) for call, rate in rates.items()})
        if in_q.has(sp.Float):
            raise ValueError
        quotient = sp.field([q, z], sp.QQ)[0](in_q)
    except (ValueError, sp.CoercionFailed):
        raise ValueError(
            f"{expr} is not a rational function of {z} and exponentials of its rational multiples"
        ) from None
    sign, found = 1, []
    for polynomial, side in ((quotient.numer, 1), (quotient.denom, -1)):
        constant, parts = polynomial.factor_list()
        sign *= int(sp.sign(sp.QQ.to_sympy(constant)))
        for part, power in parts:
            fastest = part.degree(0)
            terms = {
                (_rational(unit * (j - fastest)), int(i)): _rational(sp.QQ.to_sympy(c)) for (j, i), c in part.terms()
            }
            found.append((ExponentialSum(terms), side * power))
    return sign, found
