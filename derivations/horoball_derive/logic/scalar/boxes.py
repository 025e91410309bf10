"""The sign of a function of several variables on a box.

Bisection in Arb cannot close in on a zero. So zeros are first taken out exactly: by factoring, and by
passing to a face along a variable in which the function is monotonic.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, partial
from itertools import pairwise
from typing import Any

import sympy as sp
from flint import arb

from ...calculus import held
from ...calculus.algebra import irreducible_factors, multiplied_out, vanishes
from ...calculus.exponential_sums import rational
from ...calculus.vectors import Expr
from .one_variable import prove_on_interval
from .positivity import Cover
from .ranges import Box, Place, Range, Unproved, ball
from .signs import from_a_corner, signs, simplified

_DEEPEST = 3  # derivatives of derivatives; twice as many in one variable
_ENTIRE = (held.exp, held.sinh, held.cosh, held.tanh, held.asinh, held.sin, held.cos, held.atan)
_KINKS = {held.Abs: 0, held.power: 0, held.acosh: 1}  # where each is defined but has no derivative


@cache
def _slope(expr: Expr, variable: Expr) -> Expr:
    return expr.diff(variable)


def _is_smooth(expr: Expr, balls: Mapping[Expr, Any]) -> bool:
    """Whether each part is defined and differentiable on the balls. The ball of an unbounded range is NaN."""
    for part in sp.preorder_traversal(expr):
        is_partial = part.exp < 0 if part.is_Pow else isinstance(part, held.Held) and not isinstance(part, _ENTIRE)
        if is_partial and not ball(part, balls).is_finite():
            return False
        if part.func in _KINKS and part.free_symbols and ball(part.args[0], balls).contains(_KINKS[part.func]):
            return False
    return True


@dataclass
class BoxProver:
    """`cover` counts the work. Each method returns if it has a proof, and raises `Unproved` otherwise."""

    cover: Cover = field(default_factory=Cover)
    places: list[Place] = field(default_factory=list)
    few_boxes: int = 150  # for a first attempt at bisection
    most_boxes: int = 40_000

    def _succeeds(self, attempt: Callable[[], None], depth: int) -> bool:
        try:
            attempt()
        except Unproved as failure:
            self.places += failure.args if depth == 0 else ()
            return False
        except (ValueError, ZeroDivisionError):  # the algebra ran out of variables, or nothing is defined
            return False
        return True

    def holds(self, expr: Expr, box: Box, strict: bool, depth: int = 0) -> bool:
        """Whether a held expression is shown to be positive, or nonnegative, wherever it is defined."""
        expr = expr.xreplace({variable: span.low for variable, span in box.items() if span.low == span.high})
        expr = simplified(expr, box)
        box = {variable: span for variable, span in box.items() if expr.has(variable)}
        if held.is_undefined(expr):
            return False
        if not box:
            return bool(ball(expr, {}) > 0) or (not strict and vanishes(expr))
        attempts = [partial(prove_on_interval, expr, *next(iter(box.items())), strict, self.cover)] * (len(box) == 1)
        methods = (self._plainly, partial(self._by_bisection, most=self.few_boxes), self._by_factors, self._by_a_face)
        attempts += [partial(method, expr, box, strict, depth) for method in methods]
        attempts += [partial(self._by_cuts, expr, box, strict)] * (depth == 0 and len(box) == 1)
        attempts += [partial(self._by_bisection, expr, box, strict, depth, self.most_boxes)] * (depth == 0)
        return any(self._succeeds(attempt, depth) for attempt in attempts)

    def _plainly(self, expr: Expr, box: Box, strict: bool, depth: int) -> None:
        shifted, corner = from_a_corner(expr, box)
        allowed = {1} if strict else {0, 1}
        if signs(shifted, corner) <= allowed or signs(multiplied_out(shifted), corner) <= allowed:
            return
        if strict or not vanishes(expr):
            raise Unproved

    def _by_factors(self, expr: Expr, box: Box, strict: bool, depth: int) -> None:
        parts = irreducible_factors(expr)
        if [abs(power) for base, power in parts if base.free_symbols] == [1]:
            raise Unproved
        total = 1
        for base, power in parts:
            if (nonzero := strict and bool(power > 0)) or power % 2:
                proved = (sign for sign in (1, -1) if self.holds(sign * base, box, nonzero, depth + 1))
                total *= next(proved, 0) ** abs(power)
        if total <= 0:
            raise Unproved

    def _by_a_face(self, expr: Expr, box: Box, strict: bool, depth: int) -> None:
        is_deep = depth >= _DEEPEST * (1 + (len(box) == 1))
        if is_deep or not _is_smooth(expr, {variable: span.ball() for variable, span in box.items()}):
            raise Unproved
        for variable, span in box.items():
            for end, direction in ((span.low, 1), (span.high, -1)):
                rises = strict and end in span.holes  # then the face itself need not be positive
                closed = box if rises else {name: replace(own, holes=frozenset()) for name, own in box.items()}
                face = expr.xreplace({variable: end}) if end.is_finite else sp.nan
                on_face = self.holds(face, box, strict and not rises, depth + 1)
                if on_face and self.holds(direction * _slope(expr, variable), closed, rises, depth + 1):
                    return
        raise Unproved

    def _by_cuts(self, expr: Expr, box: Box, strict: bool) -> None:
        """In one variable: at zero, and next to each cut, where a zero of the function may leave it monotonic."""
        ((variable, span),) = box.items()
        for low, high in pairwise([span.low, *[sp.S.Zero] * bool(span.low < 0 < span.high), span.high]):
            edges = [(low, high)]
            if (width := (high - low) / 16).is_finite:
                self._by_bisection(expr, {variable: Range(low + width, high - width)}, strict, 0, self.most_boxes)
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
            is_smooth = all(slope.is_finite() for slope in slopes.values()) and _is_smooth(expr, balls)
            if whole > 0 or (is_smooth and sum(swings.values(), value) > 0):
                pass
            elif is_smooth and (steep := [variable for variable, slope in slopes.items() if slope > 0 or slope < 0]):
                ends = {
                    variable: own[variable].low if slopes[variable] > 0 else own[variable].high for variable in steep
                }
                pending.append({**own, **{variable: Range(end, end) for variable, end in ends.items()}})
            elif not swings:
                raise Unproved(centre)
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
