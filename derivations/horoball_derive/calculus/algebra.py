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

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from itertools import chain, combinations, product
from operator import add, mul
from typing import Any, TypeAlias

import sympy as sp
from flint import fmpq, fmpq_mpoly_ctx

from . import held
from .series import RegularCall
from .vectors import Dot, Expr, Vector

Polynomial: TypeAlias = Any

_VARIABLES = 64
_HIGHEST_POWER = 10**4  # of an exponential; FLINT would run out of memory
_EXPONENT_STEP = 4  # one variable stands for exp(m / 4), so that halved arguments stay polynomial


@dataclass(frozen=True, eq=False)
class Element:
    """A quotient of two reduced polynomials."""

    algebra: Algebra
    top: Polynomial
    bottom: Polynomial

    @property
    def is_zero(self) -> bool:
        return bool(self.top.is_zero())

    @property
    def size(self) -> int:
        """A measure that falls when a factor cancels."""
        return sum(len(p) + int(p.total_degree()) for p in (self.top, self.bottom))

    def _lift(self, other: Element | int) -> Element:
        return other if isinstance(other, Element) else self.algebra.number(other)

    def __add__(self, other: Element | int) -> Element:
        other = self._lift(other)
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        return self.algebra.quotient(self.top * theirs + other.top * mine, self.bottom * theirs)

    def __neg__(self) -> Element:
        return Element(self.algebra, -self.top, self.bottom)

    def __sub__(self, other: Element | int) -> Element:
        return self + -other

    def __mul__(self, other: Element | int) -> Element:
        other = self._lift(other)
        first, second = self.top.gcd(other.bottom), other.top.gcd(self.bottom)
        top = (self.top / first) * (other.top / second)
        return self.algebra.quotient(top, (self.bottom / second) * (other.bottom / first))

    def __truediv__(self, other: Element | int) -> Element:
        return self * self._lift(other) ** -1

    def __pow__(self, power: int) -> Element:
        top, bottom = (self.top, self.bottom) if power >= 0 else (self.bottom, self.top)
        return self.algebra.quotient(top ** abs(power), bottom ** abs(power))

    def equals(self, other: Element) -> bool:
        return bool(self.algebra.reduce(self.top * other.bottom - other.top * self.bottom).is_zero())


class Algebra:
    """The variables and relations met so far in one proof."""

    def __init__(self, divides_by_roots: bool = True) -> None:
        self._root_powers = (1, -1) if divides_by_roots else (1,)
        self._ring = fmpq_mpoly_ctx.get(("g", _VARIABLES), "lex")
        self._variables: dict[object, int] = {}
        self._positive: set[int] = set()
        self._relations: dict[int, Polynomial] = {}  # variable**2 = polynomial in earlier variables
        self._nonnegative: list[tuple[Element, Element]] = []  # (value, its square)
        self._logarithms: dict[int, Element] = {}
        self._real_logarithms: list[int] = []
        self._exponents: dict[Expr, Element] = {}
        self._converted: dict[Expr, Element] = {}

    # Polynomials

    def number(self, top: int, bottom: int = 1) -> Element:
        return Element(self, self._ring.constant(fmpq(top, bottom)), self._ring.constant(1))

    def _index(self, key: object) -> int:
        if key not in self._variables and len(self._variables) == _VARIABLES:
            raise ValueError(f"the expression needs more than {_VARIABLES} variables")
        return self._variables.setdefault(key, len(self._variables))

    def _variable(self, index: int) -> Element:
        return Element(self, self._ring.gen(index), self._ring.constant(1))

    def reduce(self, polynomial: Polynomial) -> Polynomial:
        """Replace the square of each root by its radicand, latest root first."""
        for index in reversed(self._relations):
            if polynomial.degrees()[index] < 2:
                continue
            square, radicand = self._ring.gen(index) ** 2, self._relations[index]
            reduced, power = self._ring.constant(0), self._ring.constant(1)
            while not polynomial.is_zero():
                polynomial, remainder = divmod(polynomial, square)
                reduced, power = reduced + remainder * power, power * radicand
            polynomial = reduced
        return polynomial

    def quotient(self, top: Polynomial, bottom: Polynomial) -> Element:
        top, bottom = self.reduce(top), self.reduce(bottom)
        if bottom.is_zero():
            raise ZeroDivisionError("a denominator vanishes identically")
        common = top.gcd(bottom)
        top, bottom = top / common, bottom / common
        scale = bottom.leading_coefficient()
        return Element(self, top / scale, bottom / scale)

    # Square roots

    def assume_nonnegative(self, value: Element) -> Element:
        """Record a fact that lets `sqrt(value**2)` become `value`."""
        if not value.is_zero and not any(value.equals(known) for known, _ in self._nonnegative):
            self._nonnegative.append((value, value * value))
        return value

    def _root_of_monomial(self, value: Element, square: Element) -> Element | None:
        """sqrt(value / square), if that is a product of positive variables and a rational."""
        top, bottom = self.reduce(value.top * square.bottom), self.reduce(value.bottom * square.top)
        if len(top) != len(bottom) or bottom.is_zero():
            return None
        top_term, bottom_term = (p.term_content() * p.leading_coefficient() for p in (top, bottom))
        if top * bottom_term != bottom * top_term:
            return None
        ratio = top.leading_coefficient() / bottom.leading_coefficient()
        powers = [int(a - b) for a, b in zip(top_term.degrees(), bottom_term.degrees(), strict=True)]
        if ratio < 0 or any(p and (p % 2 or i not in self._positive) for i, p in enumerate(powers)):
            return None
        factors = (self._variable(i) ** (p // 2) for i, p in enumerate(powers) if p)
        return reduce(mul, factors, self._surd(ratio))

    def _surd(self, ratio: fmpq) -> Element:
        """The root of a positive rational. A large factor is not split further, since that could take hours."""
        result = self.number(1, int(ratio.q))
        for factor, power in (ratio.p * ratio.q).factor_smooth():
            result = result * int(factor) ** (power // 2)
            if power % 2:
                index = self._index(("factor", int(factor)))
                self._relations.setdefault(index, self._ring.constant(factor))
                result = result * self._variable(index)
        return result

    def _pairs_of_roots(self) -> Iterator[tuple[Element, Element]]:
        for (a, a_squared), (b, b_squared) in combinations(self._nonnegative, 2):
            if a_squared.size * b_squared.size < 900:  # larger ones are slow, and cancel in `_known_root`
                yield from ((a * b**power, a_squared * b_squared**power) for power in self._root_powers)

    def _known_root(self, value: Element) -> Element | None:
        """sqrt(value) as a product of known nonnegative values and their reciprocals."""
        for root, square in chain([(self.number(1), self.number(1))], self._nonnegative, self._pairs_of_roots()):
            if (factor := self._root_of_monomial(value, square)) is not None:
                return root * factor
        for (root, square), power in product(self._nonnegative, self._root_powers):
            rest = value / square**power
            if rest.size < value.size and (factor := self._known_root(rest)) is not None:
                return root**power * factor
        return None

    def sqrt(self, value: Element) -> Element:
        if value.is_zero:
            return value
        if (root := self._known_root(value)) is not None:
            return root
        index = self._index(object())  # stands for sqrt(value) * value.bottom
        self._relations[index] = self.reduce(value.top * value.bottom)
        return self.assume_nonnegative(self.quotient(self._ring.gen(index), value.bottom))

    def _imaginary_unit(self) -> Element:
        index = self._index(sp.I)
        self._relations.setdefault(index, self._ring.constant(-1))
        return self._variable(index)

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
