"""The prover's expressions: sums, products and whole powers of exp, log, sin, cos, atan, asin, Abs and power.

All are held, so SymPy knows nothing of them. Each is continuous on its domain.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cache

import sympy as sp

from ..calculus import held
from ..calculus.vectors import Expr

Signs = frozenset[int]
Fact = tuple[Expr, Signs]  # the expression is defined, and has one of the signs
ANY, NONZERO, ZERO = frozenset({-1, 0, 1}), frozenset({-1, 1}), frozenset({0})
POSITIVE, NONNEGATIVE, NEGATIVE, NONPOSITIVE = frozenset({1}), frozenset({0, 1}), frozenset({-1}), frozenset({-1, 0})


class Undefined(ValueError):
    """An expression is plainly defined nowhere."""


class asin(held.Held):
    def fdiff(self, argindex: int = 1) -> Expr:
        return 1 / held.sqrt(1 - self.args[0] ** 2)


class maximum(held.Held):
    """Of two numbers. It is only ever written: holding it gives its formula."""

    @classmethod
    def eval(cls, first: Expr, second: Expr) -> Expr:  # type: ignore[override]
        return (first + second + held.Abs(first - second)) / 2


_DEFINITIONS: dict[object, Callable[[Expr], Expr]] = {
    held.sinh: lambda u: (held.exp(u) - held.exp(-u)) / 2,
    held.cosh: lambda u: (held.exp(u) + held.exp(-u)) / 2,
    held.tanh: lambda u: 1 - 2 / (held.exp(2 * u) + 1),
    held.coth: lambda u: 1 + 2 / (held.exp(2 * u) - 1),
    held.asinh: lambda u: held.log(u + held.sqrt(u**2 + 1)),
    held.acosh: lambda u: held.log(u + held.sqrt(u**2 - 1)),
    held.atanh: lambda u: (held.log(1 + u) - held.log(1 - u)) / 2,
    held.tan: lambda u: held.sin(u) / held.cos(u),
}


def rebuilt(expr: Expr, arguments: list[Expr]) -> Expr:
    """SymPy would take 1/(1/0) for zero."""
    return sp.nan if any(part is sp.nan or part is sp.zoo for part in arguments) else expr.func(*arguments)


@cache
def lowered(expr: Expr) -> Expr:
    """A held expression in the prover's functions."""
    if not expr.args:
        return expr
    arguments = [lowered(part) for part in expr.args]
    return _DEFINITIONS[expr.func](*arguments) if expr.func in _DEFINITIONS else rebuilt(expr, arguments)


def times(signs: Signs, sign: int) -> Signs:
    return frozenset(own * sign for own in signs)


@cache
def parts_of(expr: Expr) -> tuple[Expr, ...]:
    """The expression and all within it, the inner ones first."""
    return (*dict.fromkeys(inner for part in expr.args for inner in parts_of(part)), expr)


@cache
def variables_of(*exprs: Expr) -> tuple[Expr, ...]:
    return tuple(sorted({part for expr in exprs for part in parts_of(expr) if part.is_Symbol}, key=str))


def calls_in(expr: Expr, *functions: object) -> list[Expr]:
    """Calls of these functions, or of any, that depend on a variable."""
    calls = (part for part in parts_of(expr) if isinstance(part, held.Held) and variables_of(part))
    return [call for call in calls if not functions or call.func in functions]


def is_algebraic(expr: Expr) -> bool:
    return not calls_in(expr, held.exp, held.log, held.sin, held.cos, held.atan, asin)


def substituted(expr: Expr, values: Mapping[Expr, Expr]) -> Expr:
    done = dict(values)
    for part in parts_of(expr):
        if part not in done:
            arguments = [done[inner] for inner in part.args]
            done[part] = part if tuple(arguments) == part.args else rebuilt(part, arguments)
    if held.is_undefined(done[expr]):
        raise Undefined
    return done[expr]


@cache
def slope(expr: Expr, variable: Expr) -> Expr:
    """The derivative, wherever the conditions of `smoothness` hold."""
    if variable not in variables_of(expr) or expr == variable:
        return sp.Integer(expr == variable)
    if expr.is_Add:
        return sp.Add(*(slope(term, variable) for term in expr.args))
    if expr.is_Mul:
        own = expr.args
        return sp.Add(*(sp.Mul(*own[:i], slope(own[i], variable), *own[i + 1 :]) for i in range(len(own))))
    outer = expr.exp * expr.base ** (expr.exp - 1) if expr.is_Pow else expr.fdiff()
    return outer * slope(expr.args[0], variable)


def _conditions(part: Expr, edge: Signs) -> Iterator[Fact]:
    if part.is_Pow and part.exp < 0:
        yield part.base, NONZERO
    elif part.func is held.log:
        yield part.args[0], POSITIVE
    elif part.func is held.power:
        yield part.args[0], edge
    elif part.func is asin:
        yield from ((1 - part.args[0], edge), (1 + part.args[0], edge))


def domain(expr: Expr) -> list[Fact]:
    """Facts that all hold exactly where the expression is defined. Each is defined where those before it hold."""
    return [fact for part in parts_of(expr) for fact in _conditions(part, NONNEGATIVE)]


def smoothness(expr: Expr, variable: Expr) -> list[Fact]:
    """Facts under which each part that depends on the variable is defined, and has all its derivatives in it."""
    moving = [part for part in parts_of(expr) if variable in variables_of(part)]
    kinks = [(part.args[0], NONZERO) for part in moving if part.func is held.Abs]
    return [fact for part in moving for fact in _conditions(part, POSITIVE)] + kinks


@cache
def as_line(expr: Expr, part: Expr) -> tuple[Expr, Expr] | None:
    """The a and b of a part + b, for a sum of products in which the part occurs only so."""
    slopes, rest = list[Expr](), list[Expr]()
    for term in sp.Add.make_args(expr):
        others = [factor for factor in sp.Mul.make_args(term) if factor != part]
        if any(part in parts_of(factor) for factor in others):
            return None
        (slopes if part in sp.Mul.make_args(term) else rest).append(sp.Mul(*others))
    return (sp.Add(*slopes), sp.Add(*rest)) if slopes else None
