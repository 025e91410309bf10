"""One shape for the many spellings of an expression: sums leave exponents and angles, and products leave logarithms,
roots and absolute values as far as the signs of their factors allow."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

import sympy as sp

from ..calculus import held
from ..calculus.vectors import Expr
from ..logic.scalar.ranges import ball
from .functions import NONZERO, POSITIVE, Signs, asin, parts_of, rebuilt, variables_of
from .rings import factors, fraction, terms

Oracle = Callable[[Expr], Signs]  # the signs that an expression may have at the points in question
_FINEST_ROOT, _MOST_ANGLES, _TURNS = 100, 4, 24


def _tidy(expr: Expr) -> Expr:
    top, bottom = fraction(expr)
    return top / bottom


def _side(signs: Signs) -> int:
    """1 or -1 if the other is excluded, and otherwise 0."""
    return 0 if signs >= NONZERO else -1 if -1 in signs else 1


def _primes(value: Expr) -> dict[Expr, int]:
    """A positive rational as powers of whole numbers, which are primes if it is short."""
    found = {value.p: 1, value.q: -1} if value.p * value.q > 10**15 else sp.factorrat(value)
    return {sp.Integer(base): int(power) for base, power in found.items() if base != 1}


def _raised(base: Expr, exponent: Expr) -> Expr:
    """A base that is not negative, to a rational."""
    if base.func is held.power and base.args[1].is_Rational:
        base, exponent = base.args[0], exponent * base.args[1]
    if base.func is held.exp:
        return held.exp(exponent * base.args[0])
    return base**exponent if exponent.is_Integer else held.power(base, sp.Rational(1, exponent.q)) ** exponent.p


def _exp(argument: Expr, oracle: Oracle) -> Expr:
    found = []
    for term in terms(argument):
        multiple, rest = term.as_coeff_Mul()
        is_power = rest.func is held.log and multiple.q <= _FINEST_ROOT and abs(multiple.p) <= 1000
        found.append(_raised(rest.args[0], multiple) if is_power else held.exp(term))
    return sp.Mul(*found)


def _log_of_factor(base: Expr) -> Expr:
    return base.args[1] * held.log(base.args[0]) if base.func is held.power else held.log(base)


def _log(argument: Expr, oracle: Oracle) -> Expr:
    """The argument is positive, so none of its factors is zero."""
    constant, parts = factors(argument)
    if constant == 0:
        raise ValueError("the expression is defined nowhere")
    found, sign, rest = (
        [power * held.log(base) for base, power in _primes(abs(constant)).items()],
        sp.sign(constant),
        [],
    )
    for base, power in parts:
        if side := _side(oracle(base)):
            found.append(power * _log_of_factor(side * base))
            sign *= side ** abs(power)
        else:
            rest.append((base, power))
    if len(rest) == 1 and rest[0][1] % 2:
        return sp.Add(*found, rest[0][1] * held.log(sign * rest[0][0]))
    return sp.Add(*found, held.log(sp.Mul(sign, *(base**power for base, power in rest))))


def _root(argument: Expr, exponent: Expr, oracle: Oracle) -> Expr:
    """A factor that may be zero leaves only if all do: at u = 0, sqrt(u^2 w) is defined where sqrt(w) is not."""
    if not exponent.is_Rational or exponent.q > _FINEST_ROOT:
        is_positive = oracle(argument) <= POSITIVE
        return _exp(exponent * _log(argument, oracle), oracle) if is_positive else held.power(_tidy(argument), exponent)
    constant, parts = factors(argument)
    if constant == 0:
        return constant
    signs = {base: oracle(base) for base, _ in parts}
    sides = {base: _side(own) for base, own in signs.items()}
    total = sp.sign(constant) * sp.Mul(*(sides[base] for base, power in parts if power % 2))
    found, rest = (
        [_raised(base, power * exponent) for base, power in _primes(abs(constant)).items()],
        [sp.sign(constant)],
    )
    for base, power in parts:
        if total > 0 or (sides[base] and (0 not in signs[base] or power < 0)):
            found.append(_raised(sides[base] * base if sides[base] else held.Abs(base), power * exponent))
            rest.append(sp.Integer(sides[base] or 1) ** power)
        else:
            rest.append(base**power)
    return sp.Mul(*found, _raised(_tidy(sp.Mul(*rest)), exponent))


def _abs(argument: Expr, oracle: Oracle) -> Expr:
    constant, parts = factors(argument)
    sizes = ((side * base if (side := _side(oracle(base))) else held.Abs(base)) ** power for base, power in parts)
    return sp.Mul(abs(constant), *sizes)


def _turns(term: Expr) -> list[tuple[Expr, Expr]]:
    """Cosines and sines of angles that add up to the term."""
    multiple, angle = term.as_coeff_Mul()
    if angle.func not in (asin, held.atan) or not multiple.is_Integer or abs(multiple) > _MOST_ANGLES:
        return [(held.cos(term), held.sin(term))]
    u, sign = angle.args[0], sp.sign(multiple)
    cosine = held.sqrt(_tidy(1 - u**2)) if angle.func is asin else 1 / held.sqrt(_tidy(1 + u**2))
    return [(cosine, sign * u * (1 if angle.func is asin else cosine))] * abs(int(multiple))


def _circular(function: object, argument: Expr) -> Expr:
    angles = terms(argument)
    if len(angles) > _MOST_ANGLES or variables_of(fraction(argument)[1]):
        angles = (_tidy(argument),)
    cosine, sine = sp.S.One, sp.S.Zero
    for c, s in (turn for angle in angles for turn in _turns(angle)):
        cosine, sine = cosine * c - sine * s, sine * c + cosine * s
    return cosine if function is held.cos else sine


def _inverse_circular(function: type, argument: Expr) -> Expr:
    """Both are odd. At a constant, a guess at a multiple of pi is checked exactly."""
    sign = -1 if factors(argument)[0] < 0 else 1
    found = sign * function(_tidy(sign * argument))
    if not variables_of(found) and (turns := ball(found / sp.pi * _TURNS, {}).unique_fmpz()) is not None:
        angle, limit = int(turns) * sp.pi / _TURNS, _TURNS // 2 + (function is asin)
        gap = held.sin(angle) - argument * (1 if function is asin else held.cos(angle))
        if abs(turns) < limit and fraction(canonical(gap, constant_signs))[0] == 0:
            return angle
    return found


def _call(function: type, arguments: list[Expr], oracle: Oracle) -> Expr:
    if function is held.power:
        return _root(arguments[0], arguments[1], oracle)
    if function in (held.sin, held.cos):
        return _circular(function, arguments[0])
    if function in (held.atan, asin):
        return _inverse_circular(function, arguments[0])
    rules: dict[type, Callable[[Expr, Oracle], Expr]] = {held.exp: _exp, held.log: _log, held.Abs: _abs}
    return rules[function](arguments[0], oracle)


def canonical(expr: Expr, oracle: Oracle) -> Expr:
    """An expression with the same value, at the oracle's points where this one is defined."""
    done: dict[Expr, Expr] = {}
    for part in parts_of(expr):
        arguments = [done[inner] for inner in part.args]
        if isinstance(part, held.Held):
            done[part] = _call(part.func, arguments, oracle)
        else:
            done[part] = part if tuple(arguments) == part.args else rebuilt(part, arguments)
        if done[part] is sp.nan or done[part] is sp.zoo:
            raise ValueError("the expression is defined nowhere")
    return done[expr]


@cache
def constant_signs(constant: Expr) -> Signs:
    """As far as Arb shows them."""
    value = ball(constant, {})
    return frozenset({1} if value > 0 else {-1} if value < 0 else {-1, 0, 1})
