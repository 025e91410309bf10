"""Real functions, derivatives, sums and limits."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ..calculus import held
from .language import (
    all_of,
    define,
    equal,
    exists,
    forall,
    implies,
    natural,
    naturals,
    positives,
    primitive,
    reals,
    strictly_between,
    symbol,
    unequal,
)
from .terms import OTHER_OPERATIONS, REAL, TRUTH, Arrow, Operator, Term, as_term, function

CURVE = Arrow(REAL, REAL)
_x, _y, _t = reals("x y t")
_k, _n = naturals("k n")
(_epsilon,) = positives("varepsilon")
_F = symbol("F", CURVE)


def _elementary(name: str, latex: str = "", domain: Term | None = None) -> Operator:
    return primitive(name, latex or rf"\{name}(#1)", [_x], REAL, domain=domain)


sqrt = _elementary("sqrt", r"\sqrt{#1}", _x >= 0)
absolute = _elementary("abs", r"|#1|")
exp, ln = _elementary("exp", r"\mathrm{e}^{#1}"), _elementary("ln", r"\log(#1)", _x > 0)
sinh, cosh, tanh, sin, cos = map(_elementary, ("sinh", "cosh", "tanh", "sin", "cos"))
coth = _elementary("coth", domain=unequal(_x, 0))
asinh = _elementary("asinh", r"\mathrm{arsinh}(#1)")
acosh = _elementary("acosh", r"\mathrm{arcosh}(#1)", _x >= 1)
atanh = _elementary("atanh", r"\mathrm{artanh}(#1)", strictly_between(-1, _x, 1))

# What each is to the decision procedures.
ELEMENTARY: dict[Operator, Callable[[Any], Any]] = {sqrt: held.sqrt, absolute: held.Abs, ln: held.log} | {
    operator: held.FUNCTIONS[operator.name] for operator in (exp, sinh, cosh, tanh, coth, asinh, acosh, atanh, sin, cos)
}

maximum = define("maximum", r"\max(#1, #2)", [_x, _y], (_x + _y + absolute(_x - _y)) / 2)
minimum = define("minimum", r"\min(#1, #2)", [_x, _y], (_x + _y - absolute(_x - _y)) / 2)
real_power = define("real_power", r"@1^{#2}", [_x, _y], exp(_y * ln(_x)))


def power(base: Term, exponent: Term) -> Term:
    """A base under a half-integer must not be negative, and under any other number that is not whole it is positive."""
    if exponent.kind != "number" or exponent.data.denominator > 2:
        return real_power(base, exponent)
    top = abs(exponent.data.numerator)
    root = base if exponent.data.denominator == 1 else sqrt(base)
    value = root if top == 1 else root**top
    return value if exponent.data >= 0 else 1 / value


OTHER_OPERATIONS.update(power=power, abs=absolute)
HALF = as_term(Fraction(1, 2))


def _mentions(term: Term) -> Term:
    """A condition that is true, and needs only that the term is defined."""
    return equal(term, term)


has_derivative = primitive("has_derivative", r"@1'(#2) = #3", [_F, _t, _y], TRUTH, domain=_mentions(_F(_t)))
SUM = primitive("sum", "", [_F, _n], REAL, domain=all_of(natural(_n), forall(_k, implies(_k < _n, _mentions(_F(_k))))))

tends_to = define(
    "tends_to",
    r"\lim_{\infty} @1 = #2",
    [_F, _y],
    forall(_epsilon, exists(_x, forall(_t, implies(_t >= _x, absolute(_F(_t) - _y) <= _epsilon)))),
)


def derivative_is(t: Term, expression: Any, value: Any, at: Any = None) -> Term:
    """The expression, as a function of the variable t, has this derivative: at t, or `at` another place."""
    return has_derivative(function(t, expression), t if at is None else at, value)


def total(k: Term, count: Any, summand: Any) -> Term:
    """The sum for k = 0, ..., count - 1."""
    return SUM(function(k, summand), count)
