"""What a user's expression is made of."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache
from typing import Any

import sympy as sp

from horoball import InputError

from ..calculus.vectors import Expr

_ELEMENTARY = (sp.exp, sp.log, sp.sinh, sp.cosh, sp.tanh, sp.asinh, sp.acosh, sp.atanh, sp.sin, sp.cos, sp.tan, sp.atan)
_RECIPROCALS = {sp.coth: sp.tanh, sp.sech: sp.cosh, sp.csch: sp.sinh}
_LOGIC = (sp.core.relational.Relational, sp.And, sp.Or, sp.Not, sp.functions.elementary.piecewise.ExprCondPair)
SWITCHES = (sp.Max, sp.Min, sp.Abs, sp.Piecewise)


class DistanceSymbol(sp.Symbol):  # type: ignore[misc]
    """The distance from x to a point."""


class BusemannSymbol(sp.Symbol):  # type: ignore[misc]
    """The Busemann function of a ray, at x."""


class TotalSymbol(sp.Symbol):  # type: ignore[misc]
    """Stands for a total within the expression around it."""


class Total(sp.Function):  # type: ignore[misc]
    nargs, is_real = 1, True

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = rf"\sum \left({printer._print(self.args[0])}\right)"
        return rf"\left({text}\right)^{{{exp}}}" if exp else text


def distance(name: str = "d") -> Expr:
    """A SymPy symbol for the distance from x to a point, or to each of many points."""
    return DistanceSymbol(name, positive=True)


def busemann(name: str = "b") -> Expr:
    """A SymPy symbol for `space.busemann(q, v, x)`, of one ray or of each of many."""
    return BusemannSymbol(name, real=True)


def total(expression: Expr) -> Expr:
    """The sum of an expression over the rows of its points, rays and parameters."""
    return Total(expression)


def read_expression(expression: Any) -> Expr:
    """With exact numbers, real parameters, and only functions that every target has."""
    if not isinstance(expression, sp.Expr):
        raise InputError("must be a SymPy expression", "expression")
    if not expression.has(DistanceSymbol, BusemannSymbol):
        raise InputError("has no symbol from `distance` or `busemann`, so it does not depend on x", "expression")
    names = sorted(symbol.name for symbol in expression.free_symbols)
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(f"has two different symbols named {repeated[0]}", "expression")
    if reserved := [name for name in names if re.fullmatch(r"S_\d+", name)]:
        raise InputError(f"has a symbol named {reserved[0]}, which is the name of a total", "expression")
    expression = expression.xreplace({number: sp.Rational(number) for number in expression.atoms(sp.Float)})
    for function, reciprocal in _RECIPROCALS.items():
        expression = expression.replace(function, lambda argument, of=reciprocal: 1 / of(argument))
    for part in sp.preorder_traversal(expression):
        is_leaf = part.is_Symbol or part.is_Rational or part in (sp.pi, sp.E, sp.oo, sp.true, sp.false)
        if not (is_leaf or isinstance(part, (sp.Add, sp.Mul, sp.Pow, Total, *_ELEMENTARY, *SWITCHES, *_LOGIC))):
            offered = ", ".join(function.__name__ for function in (*_ELEMENTARY, *_RECIPROCALS, *SWITCHES))
            raise InputError(f"holds {part}, which is not offered; use powers, {offered}", "expression")
    return expression


@dataclass(frozen=True)
class Level:
    """An expression without totals. `totals` gives what each of their symbols sums."""

    expression: Expr
    totals: tuple[tuple[Expr, Level], ...]

    @property
    def variables(self) -> list[Expr]:
        """The symbols that move with x."""
        return sorted(self.expression.atoms(DistanceSymbol, BusemannSymbol, TotalSymbol), key=sp.default_sort_key)

    @property
    def parameters(self) -> list[Expr]:
        return sorted(self.expression.free_symbols - set(self.variables), key=sp.default_sort_key)

    def all_levels(self) -> list[tuple[Expr | None, Level]]:
        """Each with its symbol, the innermost first. This one has none."""
        inner = [(name or own, level) for own, part in self.totals for name, level in part.all_levels()]
        return [*dict.fromkeys(inner), (None, self)]


@cache
def levels(expression: Expr) -> Level:
    totals = sorted(expression.atoms(Total), key=sp.default_sort_key)
    names = {part: TotalSymbol(f"S_{index}", real=True) for index, part in enumerate(totals, 1)}

    def level(expr: Expr) -> Level:
        flat = expr.xreplace(names)
        return Level(flat, tuple((name, level(part.args[0])) for part, name in names.items() if flat.has(name)))

    return level(expression)
