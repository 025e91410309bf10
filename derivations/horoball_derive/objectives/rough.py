"""Arrays of floats that carry an estimate of their rounding error through a NumPy kernel."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np
import sympy as sp

from horoball._internal.numbers import Array

_EPS, _UNDERFLOW = 2.0**-53, 1e-300
_OPERATORS: dict[str, Any] = {
    "add": lambda a, b: a + b,
    "subtract": lambda a, b: a - b,
    "multiply": lambda a, b: a * b,
    "divide": lambda a, b: a / b,
    "power": lambda a, b: a**b,
    "negative": lambda a: -a,
}


@cache
def _sensitivities(name: str, count: int) -> list[Any]:
    """The derivative of a NumPy function in each of its arguments."""
    arguments = sp.symbols("a b")[:count]
    expr = (_OPERATORS.get(name) or getattr(sp, name.replace("arc", "a")))(*arguments)
    return [sp.lambdify(arguments, sp.powsimp(expr.diff(argument)), [np]) for argument in arguments]


class Rough(np.lib.mixins.NDArrayOperatorsMixin):
    """The estimate is of first order, which is enough to tell a small error from a large one."""

    def __init__(self, value: Array, error: Array = None) -> None:
        self.value, self.error = value, error

    @classmethod
    def of(cls, number: Any) -> Rough:
        if isinstance(number, Rough):
            return number
        value = np.float64(number)
        return cls(value, None if value * 1024 % 1 == 0 and abs(value) < 2**40 else abs(value) * _EPS)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any) -> Rough:
        parts = [*map(Rough.of, inputs)]
        values = [part.value for part in parts]
        error = abs(result := ufunc(*values)) * _EPS + _UNDERFLOW
        for part, sensitivity in zip(parts, _sensitivities(ufunc.__name__, len(parts)), strict=True):
            if part.error is not None:
                error = error + abs(sensitivity(*values)) * part.error
        return Rough(result, error)
