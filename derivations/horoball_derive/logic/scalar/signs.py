"""The signs that a held expression can take on a box, as far as its shape shows them."""

from __future__ import annotations

from functools import reduce

import sympy as sp

from ...calculus import held
from ...calculus.vectors import Expr
from .ranges import Box, Range, ball

Signs = frozenset[int]
_ANY, _POSITIVE = frozenset({-1, 0, 1}), frozenset({1})
_SAME_SIGN = (held.sinh, held.tanh, held.coth, held.asinh, held.atanh, held.atan)


def _of_sum(first: Signs, second: Signs) -> Signs:
    pairs = [(a, b) for a in first for b in second]
    return _ANY if any(a * b < 0 for a, b in pairs) else frozenset(a or b for a, b in pairs)


def _of_product(first: Signs, second: Signs) -> Signs:
    return frozenset(a * b for a in first for b in second)


def _of_range(span: Range) -> Signs:
    has_zero = span.low <= 0 <= span.high and sp.S.Zero not in span.holes
    return frozenset(sign for sign, is_taken in ((-1, span.low < 0), (0, has_zero), (1, span.high > 0)) if is_taken)


def signs(expr: Expr, box: Box) -> Signs:
    """A set that holds the sign of the expression at each point of the box where it is defined."""
    if expr.is_Symbol:
        return _of_range(box[expr])
    if not expr.free_symbols:
        value = ball(expr, {})
        return _POSITIVE if value > 0 else frozenset({-1}) if value < 0 else frozenset({0}) if expr == 0 else _ANY
    if expr.is_Add or expr.is_Mul:
        return reduce(_of_sum if expr.is_Add else _of_product, (signs(part, box) for part in expr.args))
    if expr.func in (held.exp, held.cosh):
        return _POSITIVE
    if expr.func in (held.log, held.acosh):
        return signs(expr.args[0] - 1, box) - ({-1} if expr.func is held.acosh else set())
    inner = signs(expr.args[0], box)
    if expr.is_Pow:
        return frozenset(sign ** abs(int(expr.exp)) for sign in inner if sign or expr.exp > 0)
    if expr.func is held.power:
        return inner - {-1}
    return frozenset(map(abs, inner)) if expr.func is held.Abs else inner if expr.func in _SAME_SIGN else _ANY


def from_a_corner(expr: Expr, box: Box) -> tuple[Expr, Box]:
    """The expression in the distances from a finite end of each range, and a box that holds those distances."""
    shifts, corner = {}, dict(box)
    for variable, span in box.items():
        end, direction = (span.low, 1) if span.low.is_finite else (span.high, -1)
        if end.is_finite:
            shifts[variable] = end + direction * variable
            corner[variable] = Range(sp.S.Zero, sp.oo, frozenset([sp.S.Zero] * (end in span.holes)))
    return expr.xreplace(shifts), corner


def _signs_on(expr: Expr, box: Box) -> Signs:
    return signs(expr, box) & signs(*from_a_corner(expr, box))


def _split(call: Expr, box: Box) -> Expr:
    """The logarithm or the root of a product, factor by factor, if each is defined."""
    parts = [part.args if part.is_Pow else (part, 1) for part in sp.Mul.make_args(call.args[0])]
    is_log = call.func is held.log
    if sum(abs(power) for base, power in parts if base.free_symbols) < 2:
        return call  # that of a line serves as a new variable
    if not all(_signs_on(base, box) <= ({1} if is_log else {0, 1}) for base, _ in parts):
        return call
    if is_log:
        return sp.Add(*(power * held.log(base) for base, power in parts))
    return sp.Mul(*(held.power(base, call.args[1]) ** power for base, power in parts))


def simplified(expr: Expr, box: Box) -> Expr:
    """With absolute values resolved, and roots and logarithms split, where the signs on the box allow it."""
    if not expr.has(held.Abs, held.log, held.power):
        return expr
    expr = expr.func(*(simplified(part, box) for part in expr.args))
    if expr.func is held.Abs and not {-1, 1} <= (inner := _signs_on(expr.args[0], box)):
        return expr.args[0] * (-1 if -1 in inner else 1)
    return _split(expr, box) if expr.func in (held.log, held.power) else expr
