"""The Numba target: a fused kernel takes its rows a block at a time, through the loops of its schedule.

Rows come flat. Each scalar that passes from one loop to another has a stretch of the array `work`.
`axes` has one entry for each dimension; as a tuple, it tells the compiler their number.
"""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from ..calculus.kernel import Choice, ErrorFree, Kernel, name_of
from ..calculus.vectors import Expr, SpatialName, Vector
from .expressions import Printer, docstring, indent
from .schedule import ACCEPTED, Loop, Schedule, Work

FOLDER = "compiled"
IMPORTS = [
    "from typing import Any",
    "",
    "import numpy as np",
    "",
    "from ...fast.compiled import functions, jit",
    "",
    "BLOCK = 32  # rows",
]


class _ScalarPrinter(Printer):
    """A vector's name stands for one of its coordinates."""

    def function(self, name: str, *arguments: str) -> str:
        return f"{'np' if name == 'sqrt' else 'functions'}.{name}({', '.join(arguments)})"

    def scaled(self, name: str, factor: Expr) -> str:
        return f"{name}*{self.doprint(factor)}"

    def error_free(self, step: ErrorFree) -> str:
        return f"jit.{step.routine}({', '.join(map(str, step.arguments))})"

    def step(self, step: Any) -> str:
        if not isinstance(step, Choice):
            return self.value(step)
        return f"{self.value(step.if_true)} if {self.doprint(step.condition)} else {self.value(step.if_false)}"


def _places(values: list[Any], array: str | None = None) -> dict[Expr, str]:
    """Where each value lies in its flat rows."""
    places: dict[Expr, str] = {}
    for value, after in pairwise([*values, None]):
        rows = array or f"{name_of(value)}_rows"
        if not isinstance(value, Vector):
            places.setdefault(value, f"{rows}[row]")
        elif after is None or isinstance(after, Vector):
            places[value.name] = f"{rows}[row*n + i]"
        else:
            places |= {value.name: f"{rows}[row*(n + 1) + i]", after: f"{rows}[row*(n + 1) + n]"}
    return places


class _Program:
    def __init__(self, kernel: Kernel) -> None:
        *inputs, kappa = kernel.inputs
        self._kernel, self._schedule, self._printer = kernel, Schedule(kernel, [kappa]), _ScalarPrinter()
        self._inputs, self._outputs = _places(inputs), _places(list(kernel.outputs), "out")
        self._kappa, self._arrays = kappa, [f"{value.name}_rows" for value in inputs if isinstance(value, Vector)]
        self._steps, loops = self._schedule.steps, self._schedule.loops
        # Inputs from the last column are copied too, so that arithmetic reads contiguous memory alone.
        self._copied = [name for name in self._inputs if not isinstance(name, SpatialName)]
        shared = {read for loop in loops for read in self._reads(loop.names)} | self._reads(self._vector_outputs())
        stored = [*self._copied, *(name for name in self._steps if name in shared or name in self._outputs)]
        self._slots = {name: slot for slot, name in enumerate(n for n in stored if not isinstance(n, SpatialName))}

    def _vector_outputs(self) -> list[Expr]:
        return [name for name in self._outputs if isinstance(name, SpatialName)]

    def _reads(self, names: list[Expr]) -> set[Expr]:
        return set().union(*map(self._schedule.reads, names)) - {*names, *self._schedule.constants}

    def _slot(self, name: Expr) -> str:
        return "accepted[row]" if name == ACCEPTED else f"work[{self._slots[name]}*BLOCK + row]"

    def _loads(self, names: set[Expr]) -> list[str]:
        return [f"{name} = {self._slot(name)}" for name in self._slots if name in names]

    def _stores(self, names: list[Expr]) -> list[str]:
        return [f"{self._slot(name)} = {name}" for name in names if name in self._slots or name == ACCEPTED]

    def _assignments(self, names: list[Expr]) -> list[str]:
        return [f"{name} = {self._printer.step(self._steps[name])}" for name in names]

    def _over_coordinates(self, names: list[Expr], ending: list[str]) -> list[str]:
        loads = [f"{name} = {place}" for name, place in self._inputs.items() if name in self._reads(names)]
        return ["for i in range(n):", *indent([*loads, *self._assignments(self._schedule.vectors_for(names)), *ending])]

    def _sums(self, names: list[Expr]) -> list[str]:
        starts, terms, ends = [], [], []
        for name in names:
            if isinstance(step := self._steps[name], ErrorFree):
                scale, vector = step.arguments
                starts.append(f"{name} = {name}_low = 0.0")
                terms.append(f"{name}, {name}_low = jit.add_square({name}, {name}_low, {vector}, {scale})")
                ends.append(f"{name} = jit.one_minus_scaled({scale}, {name}, {name}_low)")
            else:
                starts.append(f"{name} = 0.0")
                terms.append(f"{name} = jit.add_product({name}, {step.args[0]}, {step.args[1]})")
        return [*starts, *self._over_coordinates(names, terms), *ends]

    def _loop(self, loop: Loop) -> list[str]:
        body = self._sums(loop.names) if loop.work is Work.SUMS else self._assignments(loop.names)
        body = [*self._loads(self._reads(loop.names)), *body, *self._stores(loop.names)]
        if loop is self._schedule.loops[0]:
            body += [f"{self._slot(name)} = {self._inputs[name]}" for name in self._copied]
        return ["for row in range(count):", *indent(body)]

    def _writing(self) -> list[str]:
        vectors = self._vector_outputs()
        body = self._loads(self._reads(vectors))
        if vectors:
            body += self._over_coordinates(vectors, [f"{self._outputs[name]} = {name}" for name in vectors])
        body += [f"{place} = {self._slot(name)}" for name, place in self._outputs.items() if name not in vectors]
        return ["for row in range(count):", *indent(body)]

    def _blocks(self) -> list[str]:
        """The rest of each array, from the first row of the block."""
        width = "(n + 1)" if self._copied else "n"
        starts = {"accepted": "start", "out": f"start*{width}" if self._vector_outputs() else "start"}
        starts |= dict.fromkeys(self._arrays, f"start*{width}")
        lines = [f"{name} = all_{name}[{start}:]" for name, start in starts.items()]
        return ["count = min(BLOCK, len(all_accepted) - start)", *lines]

    def function(self) -> list[str]:
        arguments = ["axes", self._kappa, *(f"all_{name}" for name in ("out", "accepted", *self._arrays))]
        loops = [line for loop in self._schedule.loops for line in self._loop(loop)]
        body = [
            *docstring(self._kernel.summary),
            f"n, work = len(axes), np.empty({len(self._slots)}*BLOCK)",
            *self._assignments(self._schedule.constants[1:]),
            "for start in range(0, len(all_accepted), BLOCK):",
            *indent([*self._blocks(), *loops, *self._writing()]),
        ]
        signature = f"def {self._kernel.name}({', '.join(f'{argument}: Any' for argument in arguments)}) -> None:"
        return ["@jit.compiled", signature, *indent(body)]


def print_fused(kernel: Kernel) -> list[str]:
    return _Program(kernel).function()
