"""The mpmath target: each evaluator takes one row, and runs only the branch that applies.

Numbers come from `mp`, an object that fixes the precision. No global context is used.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import sympy as sp

from ..calculus.kernel import Choice, ErrorFree, Kernel, name_of, names_in
from ..calculus.matrices import MatrixKernel
from ..calculus.operators import OperatorKernel
from ..calculus.series import Regular, RegularCall
from ..calculus.vectors import Expr, Vector
from .expressions import Printer, docstring, indent
from .operators import print_operator

FOLDER = "multiprecision"


class RowPrinter(Printer):
    def __init__(self, context: str = "mp") -> None:
        super().__init__()
        self._context = context

    def function(self, name: str, *arguments: str) -> str:
        return f"{self._context}.{name}({', '.join(arguments)})"

    def scaled(self, name: str, factor: Expr) -> str:
        text = self.doprint(factor)
        return f"{name}*{text}" if factor.is_Symbol else f"{name}*({text})"

    def error_free(self, step: ErrorFree) -> str:
        return self.function(step.routine, *map(str, step.arguments))

    def _print_Rational(self, expr: Expr) -> str:
        return f"{self._context}.mpf({expr.p})/{expr.q}"

    def _print_Function(self, expr: Expr) -> str:
        if isinstance(expr, RegularCall):
            return f"regular.{expr.regular.name}({self._context}, {self.value(expr.args[0])})"
        return self.function(expr.func.__name__, *map(self.value, expr.args))

    def _print_And(self, expr: Expr) -> str:
        return " and ".join(map(self._print, expr.args))

    def value(self, value: object) -> str:
        is_integer = getattr(value, "is_Integer", False)
        return f"{self._context}.mpf({value})" if is_integer else super().value(value)


def print_block(kernel: Kernel, printer: RowPrinter, wanted: set[Expr], known: Iterable[Expr] = ()) -> list[str]:
    """The steps that `wanted` always needs. A step that only one branch needs goes inside it."""
    always, known, lines = kernel.needs(wanted, on_every_branch=True), set(known), []
    for name, step in kernel.steps.items():
        if name not in always or name in known:
            continue
        if isinstance(step, Choice):
            for opening, side in (
                (f"if {printer.doprint(step.condition)}:", step.if_true),
                ("else:", step.if_false),
            ):
                inner = print_block(kernel, printer, names_in(side), known)
                lines += [opening, *indent([*inner, f"{name} = {printer.value(side)}"])]
        else:
            lines.append(f"{name} = {printer.value(step)}")
        known.add(name)
    return lines


def signature(name: str, inputs: list[str]) -> str:
    return f"def {name}({', '.join(f'{name}: Any' for name in ['mp', *inputs])}) -> Any:"


def _shapes(values: Sequence[object]) -> str:
    return ",".join("(n)" if isinstance(value, Vector) else "()" for value in values)


def print_kernel(kernel: Kernel | MatrixKernel) -> list[str]:
    if isinstance(kernel, OperatorKernel):
        return print_operator(kernel, "Any", "mp")
    return print_for_one_row(kernel, RowPrinter())


def print_for_one_row(kernel: Kernel | MatrixKernel, printer: RowPrinter) -> list[str]:
    inputs = [name_of(value).name for value in kernel.inputs]
    if isinstance(kernel, MatrixKernel):
        shapes = ",".join(["(n,n)"] * len(inputs)) + "->(n,n)"
        body = [f"return {printer.matrix_polynomial(kernel)}"]
    elif kernel.trusted is None:
        shapes = f"{_shapes(kernel.inputs)}->{_shapes(kernel.outputs)}"
        wanted = {name for output in kernel.outputs for name in names_in(output)}
        body = [
            *print_block(kernel, printer, wanted),
            "return " + ", ".join(map(printer.value, kernel.outputs)),
        ]
    else:
        return []  # a shortcut for float64 only
    return [
        f'@one_row("{shapes}")',
        signature(kernel.name, inputs),
        *indent([*docstring(kernel.summary), *body]),
    ]


def print_regular(regular: Regular) -> list[str]:
    body = [
        *docstring(f"{regular.closed_form}."),
        "if t == 0:",
        *indent([f"return {RowPrinter().value(regular.limit)}"]),
    ]
    if regular.closed_form.has(sp.Add):  # its terms cancel to the order of the pole
        body += [f"wide = mp.widened({regular.pole_order}*max(0, -mp.mag(t)) + 16)", "t = wide.mpf(t)"]
        body.append(f"return mp.mpf({RowPrinter('wide').doprint(regular.closed_form)})")
    else:
        body.append(f"return {RowPrinter().doprint(regular.closed_form)}")
    return [signature(regular.name, ["t"]), *indent(body)]


def print_imports(code: str) -> list[str]:
    local = [
        *["from ..._arrays import one_row"] * ("@one_row" in code),
        *["from . import regular"] * ("regular." in code),
    ]
    standard = [*["from collections.abc import Callable"] * ("Callable[" in code), "from typing import Any"]
    return [*standard, *["", "import numpy as np"] * ("np." in code), *[""] * bool(local), *local]
