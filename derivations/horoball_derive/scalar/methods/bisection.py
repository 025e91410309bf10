"""A function of several variables that stays away from zero, by bisection of a box that may be unbounded."""

from __future__ import annotations

from collections import deque
from typing import Any

import numpy as np
from flint import arb

from ...calculus.vectors import Expr
from ..functions import slope, smoothness, variables_of
from ..goals import Goal
from ..intervals import Box, Interval, enclosure
from ..samples import evaluate, points_of

_LEAST_MARGIN = 1e-5


def _middle(span: Interval) -> Any:
    if span.is_bounded:
        return ((span.low + span.high) / 2).mid()
    if span.low < 0 < span.high:
        return arb(0)
    return (2 * span.low + 1).mid() if span.low.is_finite() else (2 * span.high - 1).mid()


def _width(span: Interval) -> float:
    """On a scale on which the whole line is short."""
    return float(span.high.atan() - span.low.atan())


def _by_mean_value(expr: Expr, box: Box, known: dict[Expr, Interval]) -> bool:
    conditions = (fact for variable in box for fact in smoothness(expr, variable))
    if not all(span.is_bounded for span in box.values()):
        return False
    if not all(enclosure(fact, box, known).signs() <= allowed for fact, allowed in conditions):
        return False
    centre = {variable: _middle(span) for variable, span in box.items()}
    total = enclosure(expr, {variable: Interval(own, own) for variable, own in centre.items()}).ball()
    for variable, span in box.items():
        total += enclosure(slope(expr, variable), box, known).ball() * (span.ball() - centre[variable])
    return bool(total > 0)


def by_bisection(goal: Goal, most: int) -> bool:
    expr, variables = goal.written, variables_of(goal.written)
    values, sizes = evaluate(expr, points_of(goal.region, expr))
    if len(variables) < 2 or np.any(values < _LEAST_MARGIN * sizes):
        return False
    facts = [fact for fact in goal.region.facts if {*variables_of(fact[0])} <= {*variables}]
    pending = deque([{variable: goal.region.interval(variable) for variable in variables}])
    for _ in range(most):
        goal.prover.budget.spend(1)
        box, known = pending.popleft(), dict[Expr, Interval]()
        is_outside = any(not enclosure(fact, box, known).signs() & allowed for fact, allowed in facts)
        if not (is_outside or enclosure(expr, box, known).signs() <= goal.allowed or _by_mean_value(expr, box, known)):
            widest = max(variables, key=lambda variable: _width(box[variable]))
            (low, high), middle = box[widest], _middle(box[widest])
            if not low < middle < high:
                return False
            pending += [box | {widest: Interval(low, middle)}, box | {widest: Interval(middle, high)}]
        if not pending:
            return True
    return False
