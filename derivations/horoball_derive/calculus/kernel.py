"""Kernels as data: named steps that a printer turns into code and the prover into algebra."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import sympy as sp

from .vectors import Expr, SpatialName, Value, Vector


@dataclass(frozen=True)
class Choice:
    """One of two values. Only the chosen one need be defined.

    With `at_limit`, the condition marks where the derived formula itself reads 0/0. The proof
    then covers the other side alone, and the kernel must be continuous across.
    """

    condition: Expr
    if_true: Any
    if_false: Any
    at_limit: bool = False


@dataclass(frozen=True)
class ErrorFree:
    """A sum of products that the target evaluates without intermediate rounding."""

    routine: str
    arguments: tuple[Expr, ...]
    meaning: Any


def name_of(value: Any) -> Expr:
    return value.name if isinstance(value, Vector) else value


def names_in(definition: Any) -> set[Expr]:
    """The symbols and named vectors that a definition reads."""
    if isinstance(definition, Choice):
        return names_in(definition.condition) | names_in(definition.if_true) | names_in(definition.if_false)
    if isinstance(definition, ErrorFree):
        return set(definition.arguments)
    return set(definition.atoms(sp.Symbol))


def _exact(value: Any) -> Any:
    return value if isinstance(value, Vector) else sp.sympify(value, strict=True)


@dataclass
class Kernel:
    """A straight-line program, and the statement that ties it to a derivation.

    `given` defines inputs that the caller computes from the other inputs, and `nonnegative` states
    facts of the domain that the proof takes on trust. `statement` lists pairs
    (expression in the steps, derived formula) that must be equal on every branch. `trusted` marks
    a float64 shortcut: the kernel also returns where that condition holds.
    """

    name: str
    summary: str
    inputs: Sequence[Any]
    given: Mapping[Any, Any] = field(default_factory=dict)
    nonnegative: Sequence[Expr] = ()
    steps: dict[Expr, Any] = field(default_factory=dict)
    outputs: Sequence[Any] = ()
    statement: Sequence[tuple[Any, Any]] = ()
    roots: Sequence[Expr] = ()
    trusted: Expr | None = None

    @property
    def is_restated(self) -> bool:
        """Whether there is anything to prove: false if the outputs are the derived formulas themselves."""
        return any(computed is not derived for computed, derived in self.statement)

    @property
    def results(self) -> list[Any]:
        return [*self.outputs, *([] if self.trusted is None else [self.trusted])]

    def _define(self, name: str, definition: Any, like: Any) -> Any:
        if any(name == taken.name for taken in (*self.steps, *map(name_of, self.inputs))):
            raise ValueError(f"{self.name} defines {name} twice")
        result = Vector({SpatialName(name): 1}) if isinstance(like, Vector) else sp.Symbol(name, real=True)
        self.steps[name_of(result)] = definition
        return result

    def let(self, name: str, value: Value) -> Value:
        result: Value = self._define(name, _exact(value), value)
        return result

    def choose(self, name: str, condition: Expr, if_true: Value, if_false: Value, at_limit: bool = False) -> Value:
        result: Value = self._define(name, Choice(condition, _exact(if_true), _exact(if_false), at_limit), if_false)
        return result

    def bounded_ratio(self, name: str, top: Expr, bottom: Expr) -> Expr:
        """top / bottom with |top| <= |bottom|, for a result that has the factor `bottom`."""
        return self._define(name, Choice(sp.Eq(top**2 + bottom**2, 0), sp.S.Zero, top / bottom, at_limit=True), top)

    def error_free(self, name: str, routine: str, arguments: Iterable[Any], meaning: Expr) -> Expr:
        return self._define(name, ErrorFree(routine, tuple(map(name_of, arguments)), meaning), meaning)

    def returns(
        self,
        *outputs: Any,
        derived: Any,
        assembled: Callable[..., Any] | None = None,
        roots: Sequence[Expr] = (),
        trusted: Expr | None = None,
    ) -> Kernel:
        """Finish the kernel. Its outputs equal `derived`, one by one or once `assembled` into one value.

        `roots` are plainly nonnegative values that square roots in the proof may turn out to equal.
        """
        self.outputs, self.roots, self.trusted = [_exact(output) for output in outputs], roots, trusted
        computed = [assembled(*self.outputs)] if assembled else self.outputs
        self.statement = list(zip(computed, derived if isinstance(derived, list) else [derived], strict=True))
        return self

    def needs(self, names: Iterable[Expr], *, on_every_branch: bool = False) -> set[Expr]:
        """The steps that computing `names` runs on some branch, or on every branch."""
        found: dict[Expr, set[Expr]] = {}

        def closure(wanted: Iterable[Expr]) -> set[Expr]:
            return set().union(*(found.get(name, set()) for name in wanted))

        for name, step in self.steps.items():
            if isinstance(step, Choice) and on_every_branch:
                both = closure(names_in(step.if_true)) & closure(names_in(step.if_false))
                found[name] = {name} | closure(names_in(step.condition)) | both
            else:
                found[name] = {name} | closure(names_in(step))
        return closure(names)

    def needed_steps(self) -> dict[Expr, Any]:
        needed = self.needs(name for result in self.results for name in names_in(result))
        return {name: step for name, step in self.steps.items() if name in needed}


def as_derived(name: str, summary: str, inputs: Sequence[Any], *outputs: Any, given: Any = None) -> Kernel:
    """A kernel that evaluates derived formulas as they stand."""
    kernel = Kernel(name, summary, inputs, given or {})
    return kernel.returns(*outputs, derived=list(outputs))
