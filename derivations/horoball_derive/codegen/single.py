"""The target for one row: a fused kernel on Python's floats, which spares a single pair the cost of arrays."""

from __future__ import annotations

from itertools import pairwise

from ..calculus.kernel import Kernel, names_in
from ..calculus.series import RegularCall
from ..calculus.vectors import Expr, Vector
from .expressions import docstring, indent
from .multiprecision import RowPrinter, print_block
from .switch import without_series

FOLDER = "single"
IMPORTS = ["import math", "from typing import Any", "", "import numpy as np"]


class _FloatPrinter(RowPrinter):
    def function(self, name: str, *arguments: str) -> str:
        return "float({}.dot({}))".format(*arguments) if name == "dot" else f"math.{name}({', '.join(arguments)})"

    def _print_Function(self, expr: Expr) -> str:
        if not isinstance(expr, RegularCall):
            return super()._print_Function(expr)
        return f"({self.doprint(without_series(expr))} if {self.doprint(expr.args[0])} else {expr.regular.limit})"

    def _print_Rational(self, expr: Expr) -> str:
        return f"{expr.p}/{expr.q}"


def print_fused(kernel: Kernel) -> list[str]:
    printer, (*inputs, kappa) = _FloatPrinter(), kernel.inputs
    arguments = ", ".join(f"{value.name}: Any" for value in inputs if isinstance(value, Vector))
    body = [
        f"{vector.name}, {last} = {vector.name}[:-1], float({vector.name}[-1])"
        for vector, last in pairwise(inputs)
        if not isinstance(last, Vector)
    ]
    body += print_block(kernel, printer, {n for value in kernel.results for n in names_in(value)})
    first, *last = map(printer.value, kernel.outputs)
    result = f"np.concatenate(({first}, [{last[0]}]))" if last else first
    body.append(f"return {result} if {printer.doprint(kernel.trusted)} else None")
    return [f"def {kernel.name}({kappa}: float, {arguments}) -> Any:", *indent([*docstring(kernel.summary), *body])]
