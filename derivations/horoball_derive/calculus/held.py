"""Real functions that SymPy holds as they are.

SymPy's own functions rewrite themselves over the complex numbers, and take the sign of a constant from a few floating
digits. Neither is safe in a proof. To SymPy the functions here are unknown ones with a derivative, so it can only add,
multiply and raise to whole powers. Each rewriting, SymPy's or the few below, may widen the set on which an expression
is defined. None narrows it, or changes a value on it.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import sympy as sp

from .arb import enclose
from .vectors import Expr

_FINEST_ROOT = 100  # beyond it, x^(p/q) is not written as a whole power of x^(1/q)


class Held(sp.Function):  # type: ignore[misc]
    """A function with the name of SymPy's, and one real argument."""

    is_number = False

    @classmethod
    def eval(cls, argument: Expr) -> Expr:
        if is_undefined(argument):
            return sp.nan
        if argument.func is FUNCTIONS.get(_UNDOES.get(cls.__name__, "")):
            return argument.args[0]
        return _from_table(getattr(sp, cls.__name__), argument) if _is_plain(argument) else None

    def _eval_evalf(self, prec: int) -> None:
        return None

    def fdiff(self, argindex: int = 1) -> Expr:
        return _SLOPES[type(self).__name__](*self.args)


class exp(Held):
    def _eval_power(self, exponent: Expr) -> Expr:
        return exp(exponent * self.args[0])


class Abs(Held):
    def _eval_power(self, exponent: Expr) -> Expr:
        return self.args[0] ** exponent if exponent.is_even else None


class power(Held):
    """A base that is not negative, to a positive constant that is no integer."""

    @classmethod
    def eval(cls, base: Expr, exponent: Expr) -> Expr:  # type: ignore[override]
        if is_undefined(base) or (base.is_Rational and base < 0):
            return sp.nan
        if base in (0, 1):
            return base
        if base.func is exp:
            return exp(exponent * base.args[0])
        if base.is_Pow and base.exp.is_even and (base.exp * exponent).is_Integer:
            return Abs(base.base) ** (base.exp * exponent)
        if base.is_Rational and exponent.is_Rational and exponent.q <= _FINEST_ROOT:
            (top, is_top_exact), (bottom, is_bottom_exact) = (
                sp.integer_nthroot(n, exponent.q) for n in (base.p, base.q)
            )
            return sp.Rational(top, bottom) ** exponent.p if is_top_exact and is_bottom_exact else None
        return None

    def _eval_power(self, exponent: Expr) -> Expr:
        base, own = self.args
        if own.is_Rational and own.p == 1 and abs(exponent) >= own.q:
            return base ** (exponent // own.q) * self ** (exponent % own.q)
        return None

    def fdiff(self, argindex: int = 1) -> Expr:
        base, own = self.args
        return own * self / base


_OTHERS = "log sinh cosh tanh coth asinh acosh atanh sin cos tan atan"
FUNCTIONS: dict[str, Any] = {"exp": exp, "Abs": Abs} | {name: type(name, (Held,), {}) for name in _OTHERS.split()}
log, sinh, cosh, tanh, coth, asinh, acosh, atanh, sin, cos, tan, atan = map(FUNCTIONS.__getitem__, _OTHERS.split())


def sqrt(radicand: Expr) -> Expr:
    return power(radicand, sp.S.Half)


# outer(inner(x)) is x wherever it is defined.
_UNDOES = {"exp": "log", "log": "exp", "sinh": "asinh", "asinh": "sinh", "tanh": "atanh", "atanh": "tanh"}
_UNDOES |= {"cosh": "acosh", "tan": "atan"}
_SLOPES: dict[str, Callable[..., Expr]] = {
    "exp": exp,
    "Abs": lambda x: x / Abs(x),
    "log": lambda x: 1 / x,
    "sinh": cosh,
    "cosh": sinh,
    "tanh": lambda x: 1 - tanh(x) ** 2,
    "coth": lambda x: -1 / sinh(x) ** 2,
    "asinh": lambda x: 1 / sqrt(x**2 + 1),
    "acosh": lambda x: 1 / sqrt(x**2 - 1),
    "atanh": lambda x: 1 / (1 - x**2),
    "sin": cos,
    "cos": lambda x: -sin(x),
    "tan": lambda x: 1 + tan(x) ** 2,
    "atan": lambda x: 1 / (1 + x**2),
}


def is_undefined(expr: Expr) -> bool:
    """Whether a part of the expression is plainly defined nowhere."""
    return bool(expr.has(sp.nan, sp.zoo))


def _is_plain(argument: Expr) -> bool:
    return bool(argument.is_Rational or (argument / sp.pi).is_Rational)


def _from_table(function: Any, argument: Expr) -> Expr:
    """SymPy's exact value at a rational or a rational multiple of pi, such as sin(pi/4), if it has one."""
    value = function(argument)
    if value.has(sp.I, sp.zoo, sp.oo, -sp.oo):
        return sp.nan
    return None if value.atoms(sp.Function) or value.has(sp.E) else hold(value)


def _power(base: Expr, exponent: Expr) -> Expr:
    if exponent.is_Integer:
        return base**exponent
    if exponent.is_Rational and exponent.q <= _FINEST_ROOT:
        return power(base, sp.Rational(1, exponent.q)) ** exponent.p
    if not base.free_symbols and enclose(base, {}) > 0:
        return exp(exponent * log(base))
    size = enclose(exponent, {})
    if not (size > 0 or size < 0) or size.contains_integer():
        raise ValueError("an exponent cannot be told from a whole number")
    return power(base, exponent) if size > 0 else 1 / power(base, -exponent)


def hold(expr: Expr, values: Mapping[Expr, Expr] | None = None, check: Callable[[Expr], None] | None = None) -> Expr:
    """The expression in held functions, with values put in for symbols. `check` sees each part before any cancels.

    A power with a variable exponent is read as exp(exponent log(base)), which is right for a positive base.
    """
    if expr is sp.E:
        return exp(1)
    if not expr.args:
        return (values or {}).get(expr, expr)
    if expr.is_Pow and expr.exp.free_symbols:
        product = sp.Mul(expr.exp, sp.log(expr.base, evaluate=False), evaluate=False)
        return hold(sp.exp(product, evaluate=False), values, check)
    parts = [hold(part, values, check) for part in expr.args]
    if any(map(is_undefined, parts)):
        return sp.nan
    if expr.is_Pow:
        found = _power(*parts)
    elif expr.is_Add or expr.is_Mul or isinstance(expr, Held):
        found = expr.func(*parts)
    else:
        found = FUNCTIONS[expr.func.__name__](*parts)
    if check:
        check(found)
    return found
