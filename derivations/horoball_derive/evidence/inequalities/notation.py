"""A parsed inequality as LaTeX, in the shape in which it was written. SymPy's printer would rearrange it."""

import ast

from sympy.printing.latex import greek_letters_set

from .parsing import syntax

_RELATIONS = {ast.Lt: "<", ast.LtE: r"\le", ast.Gt: ">", ast.GtE: r"\ge", ast.Eq: "=", ast.NotEq: r"\ne"}
_SUM, _PRODUCT, _POWER, _ATOM = range(4)  # how tightly each binds


def _name(name: str) -> str:
    if name in greek_letters_set:
        return f"\\{name}"
    return name if len(name) == 1 else r"\mathrm{" + name.replace("_", r"\_") + "}"


def _printed(node: ast.expr, text: str) -> tuple[str, int]:
    def part(own: ast.expr, least: int = _SUM) -> str:
        latex, binding = _printed(own, text)
        return latex if binding >= least else rf"\left({latex}\right)"

    match node:
        case ast.Name(name):
            return _name(name), _ATOM
        case ast.UnaryOp(sign, operand):
            return ("-" if isinstance(sign, ast.USub) else "+") + part(operand, _PRODUCT), _SUM
        case ast.BinOp(left, ast.Add() | ast.Sub() as operator, right):
            return f"{part(left)} {'+' if isinstance(operator, ast.Add) else '-'} {part(right, _PRODUCT)}", _SUM
        case ast.BinOp(left, ast.Mult(), right):
            return rf"{part(left, _PRODUCT)} \cdot {part(right, _PRODUCT)}", _PRODUCT
        case ast.BinOp(left, ast.Div(), right):
            return rf"\frac{{{part(left)}}}{{{part(right)}}}", _PRODUCT
        case ast.BinOp(base, _, exponent):
            return f"{{{part(base, _ATOM)}}}^{{{part(exponent)}}}", _POWER
        case ast.Call(ast.Name("sqrt"), [argument]):
            return rf"\sqrt{{{part(argument)}}}", _POWER
        case ast.Call(ast.Name("abs"), [argument]):
            return rf"\left|{part(argument)}\right|", _ATOM
        case ast.Call(ast.Name(name), arguments):
            return rf"{_name(name)}\left({', '.join(map(part, arguments))}\right)", _ATOM
    digits, _, power = text[node.col_offset : node.end_col_offset].lower().partition("e")
    return (rf"{digits} \cdot 10^{{{int(power)}}}", _PRODUCT) if power else (digits, _ATOM)


def formulas(statement: str) -> list[str]:
    """One for each chain of comparisons, in a text that `parse` has accepted."""
    text, chains = syntax(statement)
    return [
        _printed(chain.left, text)[0]
        + "".join(
            f" {_RELATIONS[type(sign)]} {_printed(side, text)[0]}"
            for sign, side in zip(chain.ops, chain.comparators, strict=True)
        )
        for chain in chains
    ]
