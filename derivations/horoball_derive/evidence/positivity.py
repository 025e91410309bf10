"""Free-standing inequalities in one variable."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import sympy as sp
from flint import arb, fmpq

from horoball.arithmetic.balls import precision

from ..calculus.balls import enclose
from ..calculus.exponential_sums import factors
from ..calculus.held import hold
from ..calculus.vectors import Expr
from ..logic.scalar.positivity import BITS, Cover, Doubt, sign_on
from .verdict import Finding, Verdict


def _witnesses(expr: Expr, z: Expr, places: Sequence[fmpq]) -> Iterator[dict[str, object]]:
    for place in places:
        if (value := enclose(expr, {z: arb(place)})) <= 0:
            yield {"values": {str(z): str(place)}, "left": value.str(10), "claimed": ">", "right": "0"}


def prove_positive(expr: Expr, z: Expr, low: Expr = 0, high: Expr = sp.oo, about: str = "") -> Finding:
    """Prove or refute expr > 0 for low <= z <= high, with rational ends; 0 and oo are left out.

    At a removable singularity, the value meant is the limit.
    """
    a, b = (None if end == sp.oo else fmpq(str(sp.Rational(end))) for end in (low, high))
    if a is None or a < 0 or (b is not None and b <= a):
        raise ValueError("the interval must have 0 <= low < high")
    method, cover = f"Arb at {BITS} bits: series at 0, bisection and a tail bound", Cover()
    places = [a + 1 if b is None else (a + b) / 2]
    with precision(BITS):
        sign, parts = factors(hold(expr), z)
        try:
            if sign * math.prod(sign_on(E, a, b, cover) ** abs(power) for E, power in parts) > 0:
                facts = {"interval": f"{low} to {high}", "factors": cover.factors, "boxes": cover.boxes}
                ends = {"series_up_to": cover.head, "tail_from": cover.tail}
                return Finding(
                    Verdict.PROVED, about, method, facts | {name: str(end) for name, end in ends.items() if end}
                )
        except Doubt as doubt:
            places += [place for place in doubt.args if place >= a and (b is None or place <= b) and place > 0]
        if witness := next(_witnesses(expr, z, places), None):
            return Finding(Verdict.REFUTED, about, f"Arb at {BITS} bits", witness=witness)
    return Finding(Verdict.UNDECIDED, about, method, {"why": "a factor was not shown to keep its sign"})


@dataclass(frozen=True)
class Positive:
    """A function of one variable that is positive from `low` on."""

    about: str
    function: Callable[[], Expr]
    low: int = 0

    def examine(self) -> Finding:
        expr = self.function()
        (z,) = expr.free_symbols
        return prove_positive(expr, z, self.low, about=self.about)
