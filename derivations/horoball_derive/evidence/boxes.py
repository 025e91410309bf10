"""The sign of a function of several variables on a box.

Bisection in Arb cannot close in on a zero. So zeros are first taken out exactly: by factoring, and by
passing to a face along a variable in which the function is monotonic.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, partial
from itertools import pairwise

import sympy as sp
from flint import arb

from ..calculus.exponential_sums import rational
from ..calculus.vectors import Expr
from .one_variable import prove_on_interval
from .positivity import Cover
from .ranges import Box, Place, Range, Unproved, ball, vanishes

_FEW_BOXES, _MOST_BOXES = 150, 40_000
_DEEPEST = 3  # derivatives of derivatives; twice as many in one variable
_ENTIRE = (sp.Symbol, sp.Rational, sp.NumberSymbol, sp.Add, sp.Mul, sp.exp, sp.sinh, sp.cosh, sp.tanh, sp.sin, sp.cos)


@cache
def _slope(expr: Expr, variable: Expr) -> Expr:
    return expr.diff(variable)


def _is_entire_power(expr: Expr) -> bool:
    return bool(expr.is_Pow and ((expr.exp.is_Integer and expr.exp > 0) or (expr.base.is_Rational and expr.base > 0)))


def _is_smooth(expr: Expr, box: Box) -> bool:
    """On the closed box."""
    parts = sp.preorder_traversal(expr)
    if all(isinstance(part, _ENTIRE) or (part.is_number and part.is_real) or _is_entire_power(part) for part in parts):
        return True
    balls = {variable: span.ball() for variable, span in box.items()}
    return all(ball(part, balls).is_finite() for part in (expr, *(_slope(expr, variable) for variable in box)))


def _from_a_corner(expr: Expr, box: Box) -> Expr:
    """In variables whose signs SymPy knows."""
    shifts = {}
    for variable, span in box.items():
        end, direction = (span.low, 1) if span.low.is_finite else (span.high, -1)
        if end.is_finite:
            shifts[variable] = end + direction * sp.Dummy(nonnegative=True, positive=end in span.holes or None)
    return expr.xreplace(shifts)


@dataclass
class BoxProver:
    """`cover` counts the work. Each method returns if it has a proof, and raises `Unproved` otherwise."""

    cover: Cover = field(default_factory=Cover)
    places: list[Place] = field(default_factory=list)

    def _succeeds(self, attempt: Callable[[], None], depth: int) -> bool:
        try:
            attempt()
        except Unproved as failure:
            self.places += failure.args if depth == 0 else ()
            return False
        return True

    def holds(self, expr: Expr, box: Box, strict: bool, depth: int = 0) -> bool:
        """Whether expr is shown to be positive, or nonnegative, wherever it is defined."""
        expr = expr.xreplace({variable: span.low for variable, span in box.items() if span.low == span.high})
        box = {variable: span for variable, span in box.items() if expr.has(variable)}
        if expr.has(sp.nan, sp.zoo):
            return False
        if not box:
            return bool(ball(expr, {}) > 0) or (not strict and vanishes(expr))
        attempts = [partial(prove_on_interval, expr, *next(iter(box.items())), strict, self.cover)] * (len(box) == 1)
        methods = (self._plainly, partial(self._by_bisection, most=_FEW_BOXES), self._by_factors, self._by_a_face)
        attempts += [partial(method, expr, box, strict, depth) for method in methods]
        attempts += [partial(self._by_cuts, expr, box, strict)] * (depth == 0 and len(box) == 1)
        attempts += [partial(self._by_bisection, expr, box, strict, depth, _MOST_BOXES)] * (depth == 0)
        return any(self._succeeds(attempt, depth) for attempt in attempts)

    def _plainly(self, expr: Expr, box: Box, strict: bool, depth: int) -> None:
        forms = (shifted := _from_a_corner(expr, box)), sp.expand(shifted)
        if not any(form.is_positive or (not strict and form.is_nonnegative) for form in forms) and (
            strict or not vanishes(expr)
        ):
            raise Unproved

    def _by_factors(self, expr: Expr, box: Box, strict: bool, depth: int) -> None:
        parts = [
            (p.base, p.exp) if p.is_Pow and p.exp.is_Integer else (p, 1) for p in sp.Mul.make_args(sp.factor(expr))
        ]
        if [abs(power) for base, power in parts if base.free_symbols] == [1]:
            raise Unproved
        total = 1
        for base, power in parts:
            if (nonzero := strict and bool(power > 0)) or power % 2:
                signs = (sign for sign in (1, -1) if self.holds(sign * base, box, nonzero, depth + 1))
                total *= next(signs, 0) ** abs(power)
        if total <= 0:
            raise Unproved

    def _by_a_face(self, expr: Expr, box: Box, strict: bool, depth: int) -> None:
        for variable, span in box.items() if depth < _DEEPEST * (1 + (len(box) == 1)) and _is_smooth(expr, box) else ():
            for end, direction in ((span.low, 1), (span.high, -1)):
                rises = strict and end in span.holes  # then the face itself need not be positive
                closed = box if rises else {name: replace(own, holes=frozenset()) for name, own in box.items()}
                on_face = end.is_finite and self.holds(expr.subs(variable, end), box, strict and not rises, depth + 1)
                if on_face and self.holds(direction * _slope(expr, variable), closed, rises, depth + 1):
                    return
        raise Unproved

    def _by_cuts(self, expr: Expr, box: Box, strict: bool) -> None:
        """In one variable: at zero, and next to each cut, where a zero of the function may leave it monotonic."""
        ((variable, span),) = box.items()
        for low, high in pairwise([span.low, *[sp.S.Zero] * bool(span.low < 0 < span.high), span.high]):
            edges = [(low, high)]
            if (width := (high - low) / 16).is_finite:
                self._by_bisection(expr, {variable: Range(low + width, high - width)}, strict, 0, _MOST_BOXES)
                edges = [(low, low + width), (high - width, high)]
            if not all(self.holds(expr, {variable: Range(*ends, span.holes)}, strict, 1) for ends in edges):
                raise Unproved

    def _by_bisection(self, expr: Expr, box: Box, strict: bool, depth: int, most: int) -> None:
        """With the mean value form, and with a step to a face where a slope has one sign."""
        pending = deque([box] * all(span.is_bounded for span in box.values()))
        for count in range(1, most * len(pending) + 1):
            own = pending.popleft()
            centre = {variable: span.inside() for variable, span in own.items()}
            balls, middle = (
                {v: span.ball() for v, span in own.items()},
                {v: arb(rational(c)) for v, c in centre.items()},
            )
            value, whole = ball(expr, middle), ball(expr, balls)
            if not value > 0:
                raise Unproved(centre)
            slopes = {
                variable: ball(_slope(expr, variable), balls) for variable, span in own.items() if span.low < span.high
            }
            swings = {variable: slope * (balls[variable] - middle[variable]) for variable, slope in slopes.items()}
            is_smooth = whole.is_finite() and all(slope.is_finite() for slope in slopes.values())
            if whole > 0 or (is_smooth and sum(swings.values(), value) > 0):
                pass
            elif is_smooth and (steep := [variable for variable, slope in slopes.items() if slope > 0 or slope < 0]):
                ends = {
                    variable: own[variable].low if slopes[variable] > 0 else own[variable].high for variable in steep
                }
                pending.append({**own, **{variable: Range(end, end) for variable, end in ends.items()}})
            else:
                widest = max(
                    swings, key=lambda variable: swings[variable].rad() if is_smooth else balls[variable].rad()
                )
                halves = Range(own[widest].low, centre[widest]), Range(centre[widest], own[widest].high)
                pending += [{**own, widest: half} for half in halves]
            if not pending:
                self.cover.boxes += count
                return
        raise Unproved
