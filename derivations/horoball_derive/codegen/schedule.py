"""A fused kernel as a sequence of loops over a block of rows.

A compiler runs a loop on several rows at a time only if it holds nothing but arithmetic. So sums over
coordinates get loops of their own.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Any

import sympy as sp

from ..calculus.kernel import Choice, ErrorFree, Kernel, names_in
from ..calculus.series import RegularCall
from ..calculus.vectors import Dot, Expr, SpatialName, Vector
from .switch import without_series

ACCEPTED = sp.Symbol("is_accepted")
_PARTS_OF_CHOICE = ("condition", "if_true", "if_false")


class Work(Enum):
    SUMS = auto()
    ARITHMETIC = auto()


@dataclass(frozen=True)
class Loop:
    work: Work
    names: list[Expr]


class Schedule:
    """`steps` are the kernel's, with each inner product and each factor of a vector as a step of its own."""

    def __init__(self, kernel: Kernel, constants: Iterable[Expr]) -> None:
        self.steps: dict[Expr, Any] = {}
        self._named: dict[Expr, Expr] = {}
        for name, step in kernel.needed_steps().items():
            self.steps[name] = self._split(step)
        self.steps[ACCEPTED] = self._split(kernel.trusted)
        self.constants = list(constants)
        for name in self.steps:
            if self._work(name) is Work.ARITHMETIC and self.reads(name) <= set(self.constants):
                self.constants.append(name)
        self.loops = self._loops()

    def _name(self, stem: str, step: Any) -> Expr:
        if step not in self._named:
            self._named[step] = sp.Symbol(stem if stem[-1] != "_" else f"{stem}{len(self._named)}", real=True)
            self.steps[self._named[step]] = step
        return self._named[step]

    def _split(self, step: Any) -> Any:
        if isinstance(step, Choice):
            return replace(step, **{part: self._split(getattr(step, part)) for part in _PARTS_OF_CHOICE})
        if isinstance(step, Vector):
            return step.map(lambda factor: factor if factor.is_Atom or (-factor).is_Atom else self._factor(factor))
        if isinstance(step, ErrorFree) or step.is_Atom:
            return step
        if isinstance(step, Dot):
            return self._name("_dot_".join(name.name for name in step.args), step)
        if isinstance(step, RegularCall):
            return self._regular(step)
        return step.func(*map(self._split, step.args))

    def _factor(self, factor: Expr) -> Expr:
        return self._name("factor_", self._split(factor))

    def _regular(self, call: RegularCall) -> Expr:
        closed, is_zero = self._split(without_series(call)), sp.Eq(self._split(call.args[0]), 0)
        return self._name(f"{call.regular.name}_", Choice(is_zero, call.regular.limit, closed))

    def _work(self, name: Expr) -> Work | None:
        """None for a vector. Those are never stored: each loop computes the coordinates that it needs."""
        step = self.steps[name]
        if isinstance(name, SpatialName):
            return None
        return Work.SUMS if isinstance(step, Dot | ErrorFree) else Work.ARITHMETIC

    def vectors_for(self, names: Iterable[Expr]) -> list[Expr]:
        """The vector steps that these steps read, or are, in order."""
        wanted = set(names)
        for name in reversed(self.steps):
            if name in wanted:
                wanted |= {read for read in names_in(self.steps[name]) if isinstance(read, SpatialName)}
        return [name for name in self.steps if name in wanted and isinstance(name, SpatialName)]

    def reads(self, name: Expr) -> set[Expr]:
        """The scalars and the inputs that a step needs."""
        parts = name, *self.vectors_for([name])
        return {read for part in parts for read in names_in(self.steps[part])} - set(parts)

    def _loops(self) -> list[Loop]:
        waiting, loops = [name for name in self.steps if self._work(name) and name not in self.constants], []
        while waiting:
            for work in Work:
                names: list[Expr] = []
                for name in waiting:
                    blocking = set(waiting) - set(names if work is Work.ARITHMETIC else [])
                    if self._work(name) is work and not self.reads(name) & blocking:
                        names.append(name)
                if names:
                    loops.append(Loop(work, names))
                    waiting = [name for name in waiting if name not in names]
                    break
        return loops
