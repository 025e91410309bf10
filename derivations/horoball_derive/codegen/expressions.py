"""Scalar and vector expressions as Python text, shared by the targets."""

from __future__ import annotations

import textwrap
from typing import Any

import sympy as sp
from sympy.printing.precedence import PRECEDENCE, precedence
from sympy.printing.str import StrPrinter

from ..calculus.kernel import ErrorFree, Kernel
from ..calculus.matrices import MatrixKernel
from ..calculus.series import RegularCall
from ..calculus.vectors import Dot, Expr, Vector

INDENT = "    "


def indent(lines: list[str]) -> list[str]:
    return [INDENT + line for line in lines]


def docstring(summary: str) -> list[str]:
    return textwrap.wrap(f'"""{summary}"""', 100)


class Printer(StrPrinter):  # type: ignore[misc]
    """What all targets print alike. A target says how to call a function and scale a vector."""

    def function(self, name: str, *arguments: str) -> str:
        raise NotImplementedError

    def scaled(self, name: str, factor: Expr) -> str:
        raise NotImplementedError

    def error_free(self, step: ErrorFree) -> str:
        raise NotImplementedError

    def _print_Function(self, expr: Expr) -> str:
        return self.function(expr.func.__name__, *map(self._print, expr.args))

    def _print_And(self, expr: Expr) -> str:
        return " & ".join(f"({self._print(part)})" for part in expr.args)

    def _print_Abs(self, expr: Expr) -> str:
        return f"abs({self._print(expr.args[0])})"

    def _print_Exp1(self, expr: Expr) -> str:
        return self.function("exp", self.value(sp.S.One))

    def _print_Pi(self, expr: Expr) -> str:
        return self.function("acos", self.value(sp.S.NegativeOne))

    def _print_Dot(self, expr: Dot) -> str:
        return self.function("dot", *map(self._print, expr.args))

    def _print_Pow(self, expr: Expr, rational: bool = False) -> str:
        base, power = expr.args
        if power == sp.S.Half:
            return self.function("sqrt", self.value(base))
        if power.is_Rational and power < 0:
            return "1/" + self.parenthesize(base**-power, PRECEDENCE["Mul"])
        return "**".join(self.parenthesize(part, precedence(expr)) for part in expr.args)

    def _print_Relational(self, expr: Expr) -> str:
        return f"{self._print(expr.lhs)} {expr.rel_op} {self._print(expr.rhs)}"

    def value(self, value: Any) -> str:
        if isinstance(value, ErrorFree):
            return self.error_free(value)
        if not isinstance(value, Vector):
            return str(self.doprint(value))
        text = ""
        for name, factor in value.terms.items():
            negative = factor.could_extract_minus_sign()
            size = -factor if negative else factor
            term = name.name if size == 1 else self.scaled(name.name, size)
            text += (" - " if negative else " + ") + term
        return text.removeprefix(" + ").strip()

    def matrix_polynomial(self, kernel: MatrixKernel) -> str:
        terms = []
        for term in kernel.polynomial.as_ordered_terms():
            scalar, word = term.as_coeff_Mul()
            product = " @ ".join(letter.name for letter in word.as_ordered_factors())
            terms.append(product + (f" * {scalar.p}" * (scalar.p != 1)) + (f" / {scalar.q}" * (scalar.q != 1)))
        return " + ".join(terms)


def regular_calls(kernel: Kernel) -> set[RegularCall]:
    """Where a kernel calls a function with a removable singularity."""
    parts = list(kernel.outputs)
    for step in kernel.steps.values():
        if not isinstance(step, ErrorFree):
            parts += [getattr(step, side, step) for side in ("if_true", "if_false")]
    return {call for part in parts for call in part.atoms(RegularCall)}
