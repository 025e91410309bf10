"""An exact zero test for expressions in roots, exponentials and logarithms.

An expression becomes a quotient of polynomials with rational coefficients. Their variables
stand for symbols, inner products, exponentials, logarithms and square roots, and the only
relations used are `root**2 = radicand` and `exp(a + b) = exp(a) exp(b)`. If the numerator is the
zero polynomial, the expression vanishes wherever it is defined over the reals. The converse can
fail, so "not shown to be zero" never means "nonzero".

A kernel's proof also divides by roots, to match one with another. Its identities hold where no root
is zero, and the kernel's own tests cover those points.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import reduce
from itertools import product
from operator import add, mul
from typing import Any

import sympy as sp
from flint import fmpq

from . import held
from .radicals import Element, Polynomial, Radicals
from .series import RegularCall
from .vectors import Dot, Expr, Vector

_HIGHEST_POWER = 10**4  # of an exponential; FLINT would run out of memory
_EXPONENT_STEP = 4  # one variable stands for exp(m / 4), so that halved arguments stay polynomial


class Algebra(Radicals):
    """Adds the exponentials and logarithms met so far in one proof, and reads SymPy's expressions."""

    def __init__(self, divides_by_roots: bool = True) -> None:
        super().__init__(divides_by_roots)
        self._logarithms: dict[int, Element] = {}
        self._real_logarithms: list[int] = []
        self._exponents: dict[Expr, Element] = {}
        self._converted: dict[Expr, Element] = {}

    # Exponentials and logarithms

    def exp(self, value: Element) -> Element:
        factors = (self._exp_of_term(c, powers, value.bottom) for powers, c in value.top.terms())
        return reduce(mul, factors, self.number(1))

    def _exp_of_term(self, coefficient: fmpq, powers: tuple[int, ...], bottom: Polynomial) -> Element:
        term = self.quotient(self._ring.term(fmpq(1), powers), bottom)
        if abs(coefficient.p) > _HIGHEST_POWER:
            raise ValueError(f"the zero test takes no power beyond {_HIGHEST_POWER}")
        for index, argument in self._logarithms.items():
            if term.equals(self._variable(index)):
                if coefficient.q == 1:
                    return argument ** int(coefficient.p)
                if coefficient.q == 2 and index in self._real_logarithms:
                    return self.sqrt(argument) ** int(coefficient.p)
        steps = coefficient * _EXPONENT_STEP
        index = self._index(("exp", str(term.top), str(term.bottom), int(steps.q)))
        if self._is_real(term):
            self._positive.add(index)
        return self._variable(index) ** int(steps.p)

    def _is_real(self, value: Element) -> bool:
        """Whether a value is free of everything that circular functions bring in."""
        if sp.I not in self._variables:
            return True
        used = {i for p in (value.top, value.bottom) for i, degree in enumerate(p.degrees()) if degree > 0}
        real = {i for key, i in self._variables.items() if isinstance(key, sp.Symbol | Dot)}
        return used <= real | self._positive

    def log(self, value: Element) -> Element:
        """The real logarithm of a positive value."""
        if (value - 1).is_zero:
            return self.number(0)
        if (exponent := self._exponent_of(value)) is not None:
            return exponent
        for index in self._real_logarithms:
            for p, q in ((1, 1), (-1, 1), (2, 1), (1, 2)):
                if (value**q).equals(self._logarithms[index] ** p):
                    return self._variable(index) * self.number(p, q)
        for index, argument in product(self._real_logarithms, self._exponents.values()):
            for shift in (argument, -argument):
                if value.equals(self._logarithms[index] * self.exp(shift)):
                    return self._variable(index) + shift
        self._real_logarithms.append(self._new_logarithm(value))
        return self._variable(self._real_logarithms[-1])

    def _exponent_of(self, value: Element) -> Element | None:
        """The real z with exp(z) = value, among small multiples of the exponents met so far."""
        for argument in self._exponents.values():
            for multiple in (1, -1, 2):
                if self.exp(argument * multiple).equals(value):
                    return argument * multiple
        return None

    def _new_logarithm(self, value: Element) -> int:
        index = self._index(object())
        self._logarithms[index] = value
        return index

    def _angle(self, y: Element, x: Element) -> Element:
        i = self._imaginary_unit()
        turn = (x + i * y) / self.sqrt(x * x + y * y)
        return -i * self._variable(self._new_logarithm(turn))

    # From SymPy

    def convert(self, expr: Expr, lookup: Callable[[Expr], Element | None] = lambda _: None) -> Element:
        """The element for an expression. `lookup` may supply symbols and inner products."""
        if expr not in self._converted:
            known = lookup(expr) if isinstance(expr, sp.Symbol | Dot) else None
            self._converted[expr] = known or self._convert(expr, lambda part: self.convert(part, lookup))
        return self._converted[expr]

    def _convert(self, expr: Expr, convert: Callable[[Expr], Element]) -> Element:
        if expr.is_Rational:
            return self.number(expr.p, expr.q)
        if expr is sp.E:
            return self.exp(self.number(1))
        if expr is sp.I:
            return self._imaginary_unit()
        if expr.is_Symbol and expr.is_positive:  # a square, so that its root needs no relation
            self._positive.add(self._index(expr))
            return self._variable(self._index(expr)) ** 2
        if expr.is_Symbol and expr.is_nonnegative:
            return self.assume_nonnegative(self._variable(self._index(expr)))
        if isinstance(expr, sp.Symbol | sp.NumberSymbol | Dot | sp.Derivative | sp.core.function.AppliedUndef):
            return self._variable(self._index(expr))
        if expr.is_Add or expr.is_Mul:
            return reduce(add if expr.is_Add else mul, map(convert, expr.args))
        if expr.is_Pow:
            return self._power(convert(expr.base), expr.exp, convert)
        if isinstance(expr, RegularCall):
            regular, (argument,) = expr.regular, expr.args
            return convert(
                regular.limit if convert(argument).is_zero else regular.closed_form.subs(regular.t, argument)
            )
        if not expr.args:
            raise ValueError(f"the zero test does not know {expr}")
        if expr.func is held.power:
            base, exponent = map(convert, expr.args)
            return self.sqrt(base) if expr.args[1] == sp.S.Half else self._unknown("power", base, exponent)
        if expr.func.__name__ in EXPONENTIAL and not expr.has(sp.I):
            self._exponents.setdefault(expr.args[0], convert(expr.args[0]))
        return self._function(expr.func.__name__, *map(convert, expr.args))

    def _unknown(self, name: str, *arguments: Element) -> Element:
        """A function of which nothing is known but that equal arguments give equal values."""
        return self._variable(self._index((name, *(str(part) for z in arguments for part in (z.top, z.bottom)))))

    def _power(self, base: Element, exponent: Expr, convert: Callable[[Expr], Element]) -> Element:
        constant, rest = exponent.as_coeff_Add()
        if constant.q > 2:
            constant, rest = sp.S.Zero, exponent
        result = (base if constant.q == 1 else self.sqrt(base)) ** int(constant.p)
        return result if rest == 0 else result * self.exp(convert(rest) * self.log(base))

    def _function(self, function: str, z: Element, *others: Element) -> Element:
        if function in EXPONENTIAL:
            return EXPONENTIAL[function](self.exp(z))
        if function in ("sin", "cos", "tan"):
            i = self._imaginary_unit()
            turn = self.exp(i * z)
            cosine, sine = _cosh(turn), _sinh(turn) / i
            return sine / cosine if function == "tan" else cosine if function == "cos" else sine
        if function == "atan":
            return self._unknown(function, z)
        if function == "atan2":
            return self._angle(z, *others)
        if function == "Abs":
            return self.sqrt(z * z)
        if function == "log":
            return self.log(z)
        if function == "log1p":
            return self.log(z + 1)
        if function == "asinh":
            return self.log(z + self.sqrt(z * z + 1))
        if function == "acosh":  # defined only for z >= 1
            return self.log(self.assume_nonnegative(z) + self.sqrt(z - 1) * self.sqrt(z + 1))
        if function == "atanh":
            return self.log((z + 1) / (-z + 1)) / 2
        raise ValueError(f"the zero test does not know {function}")


def _sinh(e: Any) -> Any:
    return (e - e**-1) / 2


def _cosh(e: Any) -> Any:
    return (e + e**-1) / 2


# Functions of z, by name, in terms of e = exp(z).
EXPONENTIAL: dict[str, Callable[[Any], Any]] = {
    "exp": lambda e: e,
    "expm1": lambda e: e - 1,
    "sinh": _sinh,
    "cosh": _cosh,
    "tanh": lambda e: _sinh(e) / _cosh(e),
    "coth": lambda e: _cosh(e) / _sinh(e),
}


def is_plainly_nonnegative(expr: Expr) -> bool:
    """Whether the shape of an expression shows that it is real and not negative, wherever no denominator is zero."""
    if expr.is_Add or expr.is_Mul:
        return all(map(is_plainly_nonnegative, expr.args))
    if expr.is_Pow and expr.exp.is_Rational:
        return (expr.exp.is_even and _is_plainly_real(expr.base)) or is_plainly_nonnegative(expr.base)
    if expr.func in (sp.sinh, sp.tanh, sp.asinh):
        return is_plainly_nonnegative(expr.args[0])
    return bool(expr.func in (sp.cosh, sp.exp) or expr.is_nonnegative) and _is_plainly_real(expr)


def _is_plainly_real(expr: Expr) -> bool:
    radicands = (power.base for power in expr.atoms(sp.Pow) if not power.exp.is_Integer)
    return not expr.has(sp.I, sp.log, sp.acosh, sp.atanh) and all(map(is_plainly_nonnegative, radicands))


def is_zero(value: Expr | Vector) -> bool:
    """Whether a scalar or vector is shown to vanish wherever it is defined and no root in it is zero."""
    algebra = Algebra()
    parts = value.terms.values() if isinstance(value, Vector) else [sp.sympify(value, strict=True)]
    return all(algebra.convert(part).is_zero for part in parts)


def vanishes(expr: Expr, nonnegative: Sequence[Expr] = ()) -> bool:
    """Whether an expression in held functions is shown to be zero wherever it is defined and those are not negative."""
    if expr == 0 or held.is_undefined(expr):
        return bool(expr == 0)
    algebra = Algebra(divides_by_roots=False)
    with suppress(ValueError, ZeroDivisionError):
        for value in nonnegative:
            algebra.assume_nonnegative(algebra.convert(value))
        for root in sp.ordered(expr.atoms(held.power, held.Abs)):  # factors before products
            algebra.convert(root)
        return algebra.convert(expr).is_zero
    return False


def _as_quotient(expr: Expr) -> tuple[Element, Callable[[Polynomial], Expr]]:
    """A held expression in which each call counts as a variable, so that no root is split; and the way back."""
    names = {call: sp.Dummy() for call in sp.ordered(expr.atoms(held.Held))}
    calls, algebra = {name: call for call, name in names.items()}, Algebra()
    value = algebra.convert(expr.xreplace(names))
    variables = [calls.get(key, key) for key in algebra._variables]

    def back(polynomial: Polynomial) -> Expr:
        terms = ((sp.Rational(int(c.p), int(c.q)), map(int, powers)) for powers, c in polynomial.terms())
        return sp.Add(*(sp.Mul(c, *map(pow, variables, powers)) for c, powers in terms))

    return value, back


def multiplied_out(expr: Expr) -> Expr:
    """A held expression as one quotient of sums of products."""
    value, back = _as_quotient(expr)
    return back(value.top) / back(value.bottom)


def irreducible_factors(expr: Expr) -> list[tuple[Expr, int]]:
    """Bases and whole powers whose product is a held expression."""
    (value, back), found = _as_quotient(expr), []
    for polynomial, side in ((value.top, 1), (value.bottom, -1)):
        constant, parts = polynomial.factor()
        found.append((sp.Rational(int(constant.p), int(constant.q)), side))
        found += [(back(part), side * power) for part, power in parts]
    return found
