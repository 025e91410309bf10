"""SymPy expressions as terms, and terms inside SymPy expressions."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import Any

import sympy as sp

from horoball import InputError

from . import reals
from .language import all_of, any_of, equal, implies, natural, symbol, unequal
from .terms import FOR_SYMPY, REAL, TRUTH, Term, as_term, make

_FUNCTIONS = {operator.name: operator for operator in reals.ELEMENTARY} | {"log": reals.ln, "Abs": reals.absolute}
_ASSUMPTIONS: dict[str, Callable[[Term], Term]] = {
    "positive": lambda t: t > 0,
    "negative": lambda t: t < 0,
    "nonnegative": lambda t: t >= 0,
    "nonpositive": lambda t: t <= 0,
    "nonzero": lambda t: unequal(t, 0),
}
_NATURALS: dict[bool | None, Callable[[Term], Term]] = {True: lambda t: natural(t) & (t > 0), None: natural}


class _Wrapped(sp.Dummy):  # type: ignore[misc]
    """A term inside SymPy. Each use is a new symbol, so SymPy cancels none against another."""

    term: Term

    def _sympystr(self, printer: Any) -> str:
        return repr(self.term)


def _wrapped(term: Term) -> Any:
    if term.sort not in (REAL, TRUTH):
        raise sp.SympifyError(f"the {term.sort} {term}")
    wrapped = _Wrapped(real=True)
    wrapped.term = term
    return wrapped


def _symbol(expr: Any) -> Term:
    if expr.is_real is False or (expr.is_integer and not expr.is_nonnegative) or expr.is_even or expr.is_odd:
        raise InputError("must be a real number or a natural one, perhaps with a sign", f"the symbol {expr}")
    if expr.is_integer:
        return symbol(expr.name, REAL, guard=_NATURALS[expr.is_positive])
    return symbol(
        expr.name, REAL, guard=next((g for name, g in _ASSUMPTIONS.items() if getattr(expr, f"is_{name}")), None)
    )


def _as_written(parts: Any) -> list[Any]:
    """Parts with terms inside come last, in the order in which those were made."""
    return sorted(parts, key=lambda part: min((own.dummy_index for own in part.atoms(_Wrapped)), default=0))


def _product(expr: Any, convert: Callable[[Any], Term]) -> Term:
    coefficient, rest = expr.as_coeff_Mul(rational=True)
    factors = _as_written([] if rest == 1 else rest.as_ordered_factors())
    below = [f for f in factors if f.is_Pow and f.exp.is_Rational and f.exp < 0]
    top = [as_term(abs(coefficient.p))] * (abs(coefficient.p) != 1) + [convert(f) for f in factors if f not in below]
    bottom = [as_term(coefficient.q)] * (coefficient.q != 1)
    bottom += [convert(f.base) if f.exp == -1 else convert(f.base) ** convert(-f.exp) for f in below]
    value = reduce(mul, top) if top else as_term(1)
    value = value / reduce(mul, bottom) if bottom else value
    return -value if coefficient < 0 else value


def converted(expr: Any, leaf: Callable[[Any], Term | None] = lambda _: None) -> Term:
    """`leaf` may give the term for any part."""

    def convert(part: Any) -> Term:
        return converted(part, leaf)

    if isinstance(expr, _Wrapped):
        return expr.term
    if (found := leaf(expr)) is not None:
        return found
    if expr in (sp.true, sp.false):
        raise InputError(f"SymPy has already reduced this relation to {expr}; write it with evaluate=False")
    if expr.is_Symbol:
        return _symbol(expr)
    if expr.is_Float and expr == float(expr) and (quotient := as_term(float(expr))).data.denominator <= 10**4:
        return quotient
    if expr.is_Rational or expr.is_Float:
        return as_term(Fraction(str(expr)))
    if expr is sp.E:
        return reals.exp(1)
    if expr.is_Add:
        first, *others = sorted(_as_written(expr.as_ordered_terms()), key=lambda part: part.could_extract_minus_sign())
        total = convert(first)
        for part in others:
            total = total - convert(-part) if part.could_extract_minus_sign() else total + convert(part)
        return total
    if expr.is_Mul or (expr.is_Pow and expr.exp.is_Rational and expr.exp < 0):
        return _product(expr, convert)
    if expr.is_Pow:
        return convert(expr.base) ** convert(expr.exp)
    if expr.is_Relational:
        left, right = map(convert, expr.args)
        return {"==": equal, "!=": unequal}.get(expr.rel_op, lambda *sides: make(expr.rel_op, *sides))(left, right)
    name, parts = (
        expr.func.__name__,
        _as_written(expr.args) if isinstance(expr, sp.Max | sp.Min | sp.And | sp.Or) else expr.args,
    )
    joins: dict[str, Callable[..., Term]] = {"And": all_of, "Or": any_of, "Not": Term.__invert__}
    joins["Implies"] = implies
    if name in ("Max", "Min"):
        return reduce(reals.maximum if name == "Max" else reals.minimum, map(convert, parts))
    if name not in joins | _FUNCTIONS or isinstance(expr, sp.core.function.AppliedUndef):
        raise InputError(f"a statement cannot hold {expr}; its real functions are {', '.join(sorted(_FUNCTIONS))}")
    return (joins | _FUNCTIONS)[name](*map(convert, parts))


as_term.register(sp.Basic, converted)
FOR_SYMPY.append(_wrapped)
