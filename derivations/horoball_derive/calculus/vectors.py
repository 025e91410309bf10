"""Vectors of any dimension: coefficients on named vectors, with inner products as symbols.

One bilinear form serves Euclidean and Minkowski space. A *spatial* vector is orthogonal to
`TIME`, whose square is -1; an *ambient* vector may have a time component. Nothing here knows a
dimension, so an identity in these terms holds in all of them.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias, TypeVar

import sympy as sp
from sympy.printing.latex import LatexPrinter

Expr: TypeAlias = Any  # SymPy ships no types


class SpatialName(sp.Symbol):  # type: ignore[misc]
    """The name of a vector of Euclidean space."""


class AmbientName(sp.Symbol):  # type: ignore[misc]
    """The name of a vector of Minkowski space."""


class AxisName(SpatialName):
    """The name of one of a set of orthonormal vectors."""


TIME_NAME = AmbientName("e_t")


class Dot(sp.Function):  # type: ignore[misc]
    """The inner product of two named vectors."""

    is_real = True
    _diff_wrt = True

    @classmethod
    def eval(cls, a: Expr, b: Expr) -> Expr:
        if a == b == TIME_NAME:
            return sp.S.NegativeOne
        if TIME_NAME in (a, b) and (isinstance(a, SpatialName) or isinstance(b, SpatialName)):
            return sp.S.Zero
        if isinstance(a, AxisName) and isinstance(b, AxisName):
            return sp.Integer(int(a == b))
        return cls(b, a) if b.name < a.name else None

    def _eval_is_extended_nonnegative(self) -> bool | None:
        a, b = self.args
        return True if a == b and isinstance(a, SpatialName) else None

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        a, b = map(printer._print, self.args)
        return rf"\langle {a}, {b} \rangle" + (f"^{{{exp}}}" if exp else "")


class Printer(LatexPrinter):  # type: ignore[misc]
    """SymPy would take an inner product for its own `Dot`, and put it in brackets."""

    def _needs_mul_brackets(self, expr: Expr, first: bool = False, last: bool = False) -> bool:
        return not isinstance(expr, Dot) and super()._needs_mul_brackets(expr, first, last)


def latex(expr: Expr, **settings: Any) -> str:
    return str(Printer({"inv_trig_style": "full", **settings}).doprint(expr))


class Vector:
    """A linear combination of named vectors."""

    _op_priority = 100  # makes `expr * vector` reach `__rmul__`

    def __init__(self, terms: Mapping[Expr, Expr]) -> None:
        self.terms = {name: sp.sympify(c, strict=True) for name, c in terms.items() if c != 0}

    @property
    def name(self) -> Expr:
        """The name of a vector that is nothing but a name."""
        ((name, coefficient),) = self.terms.items()
        if coefficient != 1:
            raise ValueError(f"{self} is not a named vector")
        return name

    def __add__(self, other: Vector) -> Vector:
        names = {**self.terms, **other.terms}
        return Vector({name: self.terms.get(name, 0) + other.terms.get(name, 0) for name in names})

    def __neg__(self) -> Vector:
        return self * -1

    def __sub__(self, other: Vector) -> Vector:
        return self + -other

    def __mul__(self, factor: Expr) -> Vector:
        return self.map(lambda c: c * factor)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Expr) -> Vector:
        return self.map(lambda c: c / divisor)

    def __repr__(self) -> str:
        return " + ".join(f"({c})*{name}" for name, c in self.terms.items()) or "0"

    def map(self, function: Callable[[Expr], Expr]) -> Vector:
        """Apply a function to each coefficient."""
        return Vector({name: function(c) for name, c in self.terms.items()})

    def diff(self, *variables: Expr) -> Vector:
        return self.map(lambda c: c.diff(*variables))

    def subs(self, *substitution: Expr) -> Vector:
        return self.map(lambda c: c.subs(*substitution))

    def atoms(self, *kinds: type) -> set[Expr]:
        return set().union(*(part.atoms(*kinds) for term in self.terms.items() for part in term))


Value = TypeVar("Value", Vector, Expr)

ZERO = Vector({})
TIME = Vector({TIME_NAME: 1})


def spatial(names: str) -> list[Vector]:
    return [Vector({SpatialName(name): 1}) for name in names.split()]


def ambient(names: str) -> list[Vector]:
    return [Vector({AmbientName(name): 1}) for name in names.split()]


def axes(names: str) -> list[Vector]:
    return [Vector({AxisName(name): 1}) for name in names.split()]


def dot(u: Vector, v: Vector) -> Expr:
    return sp.Add(*(c * d * Dot(a, b) for a, c in u.terms.items() for b, d in v.terms.items()))


def time_part(u: Vector) -> Expr:
    return -dot(u, TIME)


def spatial_part(u: Vector) -> Vector:
    return u - TIME * time_part(u)


def apply(function: Callable[[Expr], Expr], value: Value) -> Value:
    """Apply a function to a scalar, or to each coefficient of a vector."""
    return value.map(function) if isinstance(value, Vector) else function(value)


def substitute(value: Value, bindings: Mapping[Any, Any]) -> Value:
    """Replace named vectors and scalar symbols, all at once."""
    vectors = {key.name: new for key, new in bindings.items() if isinstance(key, Vector)}
    rules = {key: sp.sympify(new, strict=True) for key, new in bindings.items() if not isinstance(key, Vector)}

    def image(name: Expr) -> Vector:
        return vectors.get(name) or Vector({name: 1})

    for product in value.atoms(Dot):
        rules.setdefault(product, dot(*map(image, product.args)))
    if isinstance(value, Vector):
        return sum((image(name) * c.xreplace(rules) for name, c in value.terms.items()), ZERO)
    return value.xreplace(rules)


def differential(value: Value, variable: Vector, direction: Vector) -> Value:
    """The derivative of a scalar or vector when the named vector `variable` moves along `direction`."""
    s = sp.Dummy("s", real=True)
    moved = substitute(value, {variable: variable + direction * s})
    return apply(lambda c: c.diff(s).subs(s, 0), moved)


def riesz(form: Expr, probe: Vector) -> Vector:
    """The vector g with <g, probe> = form, for a form that is linear in the named vector `probe`."""
    products = sorted((p for p in form.atoms(Dot) if probe.name in p.args), key=sp.default_sort_key)
    terms = {next(n for n in p.args if n != probe.name): form.diff(p) for p in products}
    if any(c.has(probe.name) for c in terms.values()) or sp.cancel(substitute(form, {probe: ZERO})) != 0:
        raise ValueError(f"{form} is not linear in {probe.name}")
    return Vector(terms)
