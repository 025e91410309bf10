"""Inequalities from text, by a whitelist. Nothing here runs the text or simplifies it."""

from __future__ import annotations

import ast
import re
import warnings
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import sympy as sp

from horoball import InputError

from ...calculus.arb import enclose
from ...calculus.vectors import Expr
from ...scalar.functions import asin, maximum

MOST_CHARACTERS, MOST_DEPTH, LARGEST_POWER = 1000, 60, 1000
_NAMES = "exp log sinh cosh tanh coth asinh acosh atanh sin cos tan atan"
_FUNCTIONS = {name: getattr(sp, name) for name in _NAMES.split()} | {"abs": sp.Abs, "ln": sp.log}
_POWERS_OF = {"sqrt": (None, sp.S.Half), "sech": (sp.cosh, -1), "csch": (sp.sinh, -1)}
# These names mean functions only where they are called, and may also be variables.
_OTHERS = ["asin", "acos", "cot", "sec", "csc", "max", "min"]
_ALIASES = {f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")}
_CONSTANTS = {"pi": sp.pi, "e": sp.E, "E": sp.E}
_RELATIONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="}
_SPELLINGS = {"^": "**", "≥": ">=", "≤": "<=", "≠": "!=", "−": "-", "·": "*", "π": "pi"}
_FORBIDDEN = re.compile(r"[^A-Za-z0-9_.+\-*/()<>=!, ]")
_DECIMAL = re.compile(r"(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?")


class Comparison(NamedTuple):
    """The sides are as they were written, so each is undefined wherever a part of it is."""

    left: Expr
    relation: str
    right: Expr
    text: str


def _product(left: Expr, right: Expr) -> Expr:
    if left.is_Rational and right.is_Rational:
        return left * right
    return right if left == 1 else sp.Mul(left, right, evaluate=False)


def _arithmetic(operator: ast.operator, left: Expr, right: Expr) -> Expr:
    """Rationals are combined, so that an exponent such as 1/2 is one number."""
    if isinstance(operator, ast.Mult):
        return _product(left, right)
    if isinstance(operator, ast.Div):
        if right == 0:
            raise InputError("divides by zero")
        return _product(left, 1 / right if right.is_Rational else sp.Pow(right, -1, evaluate=False))
    right = _negative(right) if isinstance(operator, ast.Sub) else right
    return left + right if left.is_Rational and right.is_Rational else sp.Add(left, right, evaluate=False)


def _degree(expr: Expr) -> float:
    """The largest product of nested constant exponents."""
    inner = max(map(_degree, expr.args), default=1)
    if not expr.is_Pow or expr.exp.free_symbols:
        return inner
    size = abs(enclose(expr.exp, {}))
    return inner * max(1, float(size.upper())) if size.is_finite() else float("inf")


def _negative(expr: Expr) -> Expr:
    return _product(sp.S.NegativeOne, expr)


def _largest(arguments: list[Expr]) -> Expr:
    if (half := len(arguments) // 2) == 0:
        return arguments[0]
    return maximum(_largest(arguments[:half]), _largest(arguments[half:]), evaluate=False)


def _call(name: str, argument: Expr) -> Expr:
    if name in ("max", "min"):
        raise InputError(f"{name} needs two arguments or more")
    if name in ("asin", "acos"):
        angle = asin(argument, evaluate=False)
        return angle if name == "asin" else sp.Add(sp.pi / 2, _negative(angle), evaluate=False)
    if name in ("cot", "sec", "csc"):
        inverse = sp.Pow(_call("cos" if name == "sec" else "sin", argument), -1, evaluate=False)
        return _product(_call("cos", argument), inverse) if name == "cot" else inverse
    if name in _FUNCTIONS:
        return _FUNCTIONS[name](argument, evaluate=False)
    if name not in _POWERS_OF:
        raise InputError(f"{name[:30]} is not one of the functions {', '.join([*_FUNCTIONS, *_POWERS_OF, *_OTHERS])}")
    inner, power = _POWERS_OF[name]
    return sp.Pow(inner(argument, evaluate=False) if inner else argument, power, evaluate=False)


def _expression(node: ast.expr, text: str, depth: int = 0) -> Expr:
    if depth > MOST_DEPTH:
        raise InputError(f"is nested beyond the limit of {MOST_DEPTH} operations")
    written = text[node.col_offset : node.end_col_offset]

    def inner(part: ast.expr) -> Expr:
        return _expression(part, text, depth + 1)

    match node:
        case ast.Constant() if _DECIMAL.fullmatch(written):
            return sp.Rational(Fraction(written))
        case ast.Name(name) if name[0].isalpha() and name not in _FUNCTIONS | _POWERS_OF:
            return _CONSTANTS[name] if name in _CONSTANTS else sp.Symbol(name, real=True)
        case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
            return _product(sp.Integer(-1 if isinstance(sign, ast.USub) else 1), inner(operand))
        case ast.BinOp(left, ast.Add() | ast.Sub() | ast.Mult() | ast.Div() as operator, right):
            return _arithmetic(operator, inner(left), inner(right))
        case ast.BinOp(base, ast.Pow(), exponent):
            if _degree(power := sp.Pow(inner(base), inner(exponent), evaluate=False)) > LARGEST_POWER:
                raise InputError(f"{written[:40]!r} has a power beyond the limit of {LARGEST_POWER}")
            return power
        case ast.Call(ast.Name(name), [argument], []):
            return _call(_ALIASES.get(name, name), inner(argument))
        case ast.Call(ast.Name("max"), [_, _, *_] as arguments, []):
            return _largest([*map(inner, arguments)])
        case ast.Call(ast.Name("min"), [_, _, *_] as arguments, []):
            return _negative(_largest([_negative(inner(argument)) for argument in arguments]))
    raise InputError(
        f"{written[:40]!r} is not a number, a variable, arithmetic, max, min or a function of one argument"
    )


def syntax(text: str) -> tuple[str, list[ast.Compare]]:
    """The text in plain characters, and its chains of comparisons."""
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"is beyond the limit of {MOST_CHARACTERS} characters")
    text = " ".join("".join(_SPELLINGS.get(character, character) for character in text).split())
    if character := _FORBIDDEN.search(text):
        raise InputError(f"holds the character {character[0]!r}")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(text, mode="eval").body
    except (SyntaxError, RecursionError, MemoryError):
        raise InputError("cannot be read; write it as in Python, such as 2*z**2 >= sinh(z)") from None
    match tree:
        case ast.Tuple(parts) | ast.BoolOp(ast.And(), parts) if parts:
            pass
        case _:
            parts = [tree]
    chains = [part for part in parts if isinstance(part, ast.Compare) and {*map(type, part.ops)} <= _RELATIONS.keys()]
    if chains != parts:
        raise InputError(f"must compare two sides by one of {' '.join(_RELATIONS.values())}")
    return text, chains


def parse(text: str, argument: str) -> list[Comparison]:
    """Comparisons that all hold: a chain such as 0 < z <= 1, or several with commas or `and` between them."""
    found = []
    try:
        text, chains = syntax(text)
        for chain in chains:
            sides = pairwise(
                (_expression(side, text), ast.get_source_segment(text, side))
                for side in (chain.left, *chain.comparators)
            )
            for sign, ((left, first), (right, second)) in zip(chain.ops, sides, strict=True):
                relation = _RELATIONS[type(sign)]
                found.append(Comparison(left, relation, right, f"{first} {relation} {second}"))
    except InputError as error:
        raise InputError(error.reason, argument) from None
    return found
