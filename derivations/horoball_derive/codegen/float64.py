"""The NumPy target: each kernel works on whole arrays, with vectors along the last axis."""

from __future__ import annotations

import sympy as sp

from ..calculus.kernel import Choice, ErrorFree, Kernel, name_of
from ..calculus.matrices import MatrixKernel
from ..calculus.operators import OperatorKernel
from ..calculus.series import Regular, RegularCall
from ..calculus.vectors import Expr, Vector
from .expressions import Printer, docstring, indent
from .operators import print_operator
from .switch import choose_switch

FOLDER = "float64"


class _NumPyPrinter(Printer):
    def function(self, name: str, *arguments: str) -> str:
        return f"{'' if name == 'dot' else 'np.'}{name}({', '.join(arguments)})"

    def _print_Function(self, expr: Expr) -> str:
        if isinstance(expr, RegularCall):
            return f"regular.{expr.regular.name}({self._print(expr.args[0])})"
        return super()._print_Function(expr)

    def scaled(self, name: str, factor: Expr) -> str:
        return f"{name}*column({self.doprint(factor)})"

    def error_free(self, step: ErrorFree) -> str:
        return f"error_free.{step.routine}({', '.join(map(str, step.arguments))})"

    def step(self, step: object) -> str:
        if not isinstance(step, Choice):
            return self.value(step)
        condition = self.doprint(step.condition)
        if isinstance(step.if_false, Vector):
            condition = f"column({condition})"
        return f"np.where({condition}, {self.value(step.if_true)}, {self.value(step.if_false)})"


def _signature(name: str, inputs: list[str], outputs: int) -> str:
    result = "Array" if outputs == 1 else f"tuple[{', '.join(['Array'] * outputs)}]"
    return f"def {name}({', '.join(f'{name}: Array' for name in inputs)}) -> {result}:"


def print_kernel(kernel: Kernel | MatrixKernel) -> list[str]:
    if isinstance(kernel, OperatorKernel):
        return print_operator(kernel, "Array")
    printer = _NumPyPrinter()
    inputs = [name_of(value).name for value in kernel.inputs]
    if isinstance(kernel, MatrixKernel):
        body = [*docstring(kernel.summary), f"return {printer.matrix_polynomial(kernel)}"]
        return [_signature(kernel.name, inputs, 1), *indent(body)]
    summary = kernel.summary + ("" if kernel.trusted is None else " Also says which rows to trust.")
    body = [f"{name} = {printer.step(step)}" for name, step in kernel.needed_steps().items()]
    body = [*docstring(summary), *body, "return " + ", ".join(map(printer.value, kernel.results))]
    return [_signature(kernel.name, inputs, len(kernel.results)), *indent(body)]


def print_regular(regular: Regular) -> list[str]:
    switch = choose_switch(regular)
    closed = _NumPyPrinter().doprint(regular.closed_form)
    body = docstring(
        f"{regular.closed_form}; the closed form was measured within {switch.worst_roundings:.1f} roundings."
    )
    if switch.point == 0:
        body.append(f"return np.where(t == 0, {float(regular.limit)!r}, {closed})")
    else:
        first, *others = (repr(float(sp.Float(c, 30))) for c in reversed(switch.coefficients))
        body += ["square = t*t", f"series = np.full_like(square, {first})"]
        body += [f"series = series*square + {c}".replace("+ -", "- ") for c in others]
        body.append(f"return np.where(np.abs(t) < {float(switch.point)!r}, series, {closed})")
    return [_signature(regular.name, ["t"], 1), *indent(body)]


def print_imports(code: str) -> list[str]:
    helpers = ", ".join(["Array", *(name for name in ("column", "dot") if f"{name}(" in code)])
    return [
        *["from collections.abc import Callable", ""] * ("Callable[" in code),
        *["import numpy as np", ""] * ("np." in code),
        *["from ... import _error_free as error_free"] * ("error_free." in code),
        f"from ..._arrays import {helpers}",
        *["from . import regular"] * ("regular." in code),
    ]
