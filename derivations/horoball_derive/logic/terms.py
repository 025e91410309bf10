"""Terms: numbers, points, vectors, matrices, functions and formulas, each of one sort.

A term is kept exactly as it was written, and equal terms are one object. Every operation is total: 1/0 is some number
of which nothing is known. A tangent vector is a list of components in one orthonormal frame, which a Hadamard manifold
always has, so the kernel need not know where a vector sits. `wellformed.py` checks that for statements.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import singledispatch
from typing import Any, TypeAlias

from horoball import InputError

REAL, POINT, VECTOR, AMBIENT, MATRIX, TRUTH = "number", "point", "tangent vector", "ambient vector", "matrix", "formula"
LINEAR = (REAL, VECTOR, AMBIENT, MATRIX)
BINDERS = ("lambda", "forall", "exists")


@dataclass(frozen=True)
class Arrow:
    """The sort of functions. A set is a function to formulas, and a sequence is a function of a number."""

    argument: Sort
    result: Sort

    def __str__(self) -> str:
        return f"function from {self.argument} to {self.result}"


Sort: TypeAlias = str | Arrow


@dataclass(frozen=True)
class Variable:
    """`guard` gives the hypothesis that comes with it, such as being positive. A tangent vector is `at` a point."""

    name: str
    latex: str = ""
    guard: Callable[[Term], Term] | None = None
    at: Term | None = None


@dataclass(frozen=True, eq=False)
class Operator:
    """A named operation. With a `body` it is a definition, and otherwise only axioms say what it is.

    `latex` has #1, #2, ... for the arguments. `domain` and `at`, the point of a resulting vector, are written in the
    parameters. An abbreviation is written out before any proof begins. The positions that are `linear` or `symmetric`
    are laws that the kernel uses without being asked.
    """

    name: str
    latex: str
    parameters: tuple[Term, ...]
    result: Sort
    body: Term | None = None
    is_abbreviation: bool = False
    domain: Term | None = None
    at: Term | None = None
    linear: tuple[int, ...] = ()
    symmetric: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        if self.body is not None and (self.body.free - {*self.parameters} or self.linear or self.symmetric):
            raise InputError("may use only its parameters, and has no laws of its own", f"the definition {self.name}")
        if len({*self.parameters}) < len(self.parameters) or any(p.kind != "variable" for p in self.parameters):
            raise InputError("needs distinct variables as its parameters", self.name)

    def __call__(self, *arguments: Any) -> Term:
        return make("call", *map(as_term, arguments), data=self)

    def at_arguments(self, term: Term, arguments: Iterable[Term]) -> Term:
        return substitute(term, dict(zip(self.parameters, arguments, strict=True)))


class Term:
    """Made only by `make`. Python's operators build terms, but `==` asks whether two are the same object."""

    __slots__ = ("args", "data", "free", "kind", "sort")
    __array_ufunc__ = None  # so that a NumPy number times a term reaches `__rmul__`
    kind: str
    args: tuple[Term, ...]
    data: Any
    sort: Sort
    free: frozenset[Term]

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("a term cannot be changed")

    def __bool__(self) -> bool:
        raise InputError("a formula is neither true nor false in Python; write a <= b <= c as two relations")

    def __repr__(self) -> str:
        if self.kind in ("variable", "number"):
            return str(getattr(self.data, "name", self.data))
        if self.kind in ("+", "-", "*", "/", "<=", "<", ">=", ">", "="):
            return f"({self.args[0]} {self.kind} {self.args[1]})"
        if self.kind == "not" and self.args[0].kind == "=":
            return "({} != {})".format(*self.args[0].args)
        if self.kind == "**":
            return f"{self.args[0]}**{self.data}"
        head, *rest = self.args if self.kind == "apply" else (getattr(self.data, "name", self.kind), *self.args)
        return f"{head}({', '.join(map(repr, rest))})"

    def _sympy_(self) -> Any:
        return FOR_SYMPY[0](self)

    def __call__(self, *arguments: Any) -> Term:
        result = self
        for argument in map(as_term, arguments):
            applied = make("apply", result, argument)
            result = substitute(result.args[1], {result.args[0]: argument}) if result.kind == "lambda" else applied
        return result

    def __add__(self, other: Any) -> Term:
        return make("+", self, as_term(other))

    def __radd__(self, other: Any) -> Term:
        return self if isinstance(other, int) and other == 0 else as_term(other) + self  # 0 is the start of `sum`

    def __sub__(self, other: Any) -> Term:
        return make("-", self, as_term(other))

    def __rsub__(self, other: Any) -> Term:
        return as_term(other) - self

    def __neg__(self) -> Term:
        return make("negative", self)

    def __mul__(self, other: Any) -> Term:
        other = as_term(other)
        return make("*", other, self) if other.sort == REAL != self.sort else make("*", self, other)

    def __rmul__(self, other: Any) -> Term:
        return as_term(other) * self

    def __truediv__(self, other: Any) -> Term:
        return make("/", self, as_term(other))

    def __rtruediv__(self, other: Any) -> Term:
        return as_term(other) / self

    def __pow__(self, exponent: Any) -> Term:
        if isinstance(exponent, int) and exponent >= 0:
            return make("**", self, data=exponent)
        return OTHER_OPERATIONS["power"](self, as_term(exponent))

    def __rpow__(self, base: Any) -> Term:
        return as_term(base) ** self

    def __abs__(self) -> Term:
        return OTHER_OPERATIONS["abs"](self)

    def __le__(self, other: Any) -> Term:
        return make("<=", self, as_term(other))

    def __lt__(self, other: Any) -> Term:
        return make("<", self, as_term(other))

    def __ge__(self, other: Any) -> Term:
        return make(">=", self, as_term(other))

    def __gt__(self, other: Any) -> Term:
        return make(">", self, as_term(other))

    def __and__(self, other: Any) -> Term:
        return make("and", *(self.args if self.kind == "and" else [self]), as_term(other))

    def __or__(self, other: Any) -> Term:
        return make("or", *(self.args if self.kind == "or" else [self]), as_term(other))

    def __invert__(self) -> Term:
        return make("not", self)


# `reals.py` and `from_sympy.py` fill these, so that Python's operators reach what they define.
OTHER_OPERATIONS: dict[str, Callable[..., Term]] = {}
FOR_SYMPY: list[Callable[[Term], Any]] = []
_MADE: dict[tuple[Any, ...], Term] = {}


def _sort(kind: str, args: tuple[Term, ...], data: Any) -> Sort | None:
    """None if the parts do not fit."""
    sorts = [part.sort for part in args]
    match kind, sorts:
        case "number", [] if isinstance(data, Fraction):
            return REAL
        case "+" | "-", [first, second] if first == second and first in LINEAR:
            return first
        case ("negative", [sort]) | ("*", ["number", sort]) | ("/", [sort, "number"]) if sort in LINEAR:
            return sort
        case "**", ["number"] if isinstance(data, int) and data >= 0:
            return REAL
        case ("*", ["matrix", "matrix"]) | ("adjoint", ["matrix"]) | ("identity", []):
            return MATRIX
        case "trace", ["matrix"]:
            return REAL
        case "zero", [] if data in LINEAR[1:]:
            return str(data)
        case "<=" | "<" | ">=" | ">", ["number", "number"]:
            return TRUTH
        case "=", [first, second] if first == second != TRUTH:
            return TRUTH
        case ("and" | "or", _) | ("implies" | "iff", [_, _]) | ("not", [_]) if set(sorts) <= {TRUTH}:
            return TRUTH
        case "forall" | "exists", [_, "formula"] if args[0].kind == "variable":
            return TRUTH
        case "lambda", [argument, result] if args[0].kind == "variable":
            return Arrow(argument, result)
        case "apply", [Arrow(argument, result), given] if argument == given:
            return result
        case "call", _ if isinstance(data, Operator) and sorts == [part.sort for part in data.parameters]:
            return data.result if data.body is None else data.body.sort
    return None


def _stored(kind: str, args: tuple[Term, ...], data: Any, sort: Sort) -> Term:
    if (key := (kind, args, data, sort)) not in _MADE:
        term = object.__new__(Term)
        free = frozenset([term]) if kind == "variable" else frozenset().union(*(part.free for part in args))
        fields = {"kind": kind, "args": args, "data": data, "sort": sort}
        for name, value in (fields | {"free": free - {args[0]} if kind in BINDERS else free}).items():
            object.__setattr__(term, name, value)
        _MADE.setdefault(key, term)
    return _MADE[key]


def make(kind: str, *args: Term, data: Any = None) -> Term:
    if (sort := _sort(kind, args, data)) is None:
        given = " and ".join(f"the {part.sort} {part!r:.60}" for part in args)
        raise InputError(f"`{getattr(data, 'name', kind)}` does not apply to {given or 'nothing'}")
    return _stored(kind, args, data, sort)


def variable(sort: Sort, declared: Variable) -> Term:
    return _stored("variable", (), declared, sort)


def _meant(value: float) -> Fraction:
    written = Fraction(str(value))
    return near if float(near := written.limit_denominator(10**4)) == value and abs(value) < 10**6 else written


@singledispatch
def as_term(value: Any) -> Term:
    """A float counts as the decimal that is written, or as the fraction that Python has divided out."""
    if isinstance(value, Term):
        return value
    if isinstance(value, bool):
        raise InputError(f"{value} is no formula; for an equation write horoball_derive.equal(a, b), and not a == b")
    if not isinstance(value, int | float | Fraction) or not math.isfinite(value if isinstance(value, float) else 0):
        raise InputError(f"{value!r:.60} is not a term or a finite real number")
    return make("number", data=_meant(value) if isinstance(value, float) else Fraction(value))


def function(bound: Term, body: Any) -> Term:
    """The function that takes the variable to the body."""
    body = as_term(body)
    is_plain = body.kind == "apply" and body.args[1] is bound and bound not in body.args[0].free
    return body.args[0] if is_plain else make("lambda", bound, body)


def fresh(like: Term, taken: Iterable[Term]) -> Term:
    """The variable, with as many primes as it takes for its name to be new."""
    names, declared = {other.data.name for other in taken}, like.data
    while declared.name in names:
        declared = replace(declared, name=declared.name + "'", latex=declared.latex and declared.latex + "'")
    return variable(like.sort, declared)


def _rebuilt(term: Term, args: Iterable[Term]) -> Term:
    first, *others = args
    if term.kind == "apply":
        return first(*others)
    return function(first, *others) if term.kind == "lambda" else make(term.kind, first, *others, data=term.data)


def substitute(term: Term, values: Mapping[Term, Term]) -> Term:
    """Replace free variables, all at once. A bound variable is renamed before it could capture one."""
    if any(old.kind != "variable" or old.sort != new.sort for old, new in values.items()):
        raise InputError(f"only a variable can be replaced, and by a term of its sort: {dict(values)!r:.200}")
    done: dict[Term, Term] = {}

    def visit(part: Term) -> Term:
        if part.free.isdisjoint(values):
            return part
        if part not in done:
            if part.kind in BINDERS:
                done[part] = _under_binder(part, {old: new for old, new in values.items() if old in part.free})
            else:
                done[part] = values[part] if part.kind == "variable" else _rebuilt(part, map(visit, part.args))
        return done[part]

    return visit(term)


def _under_binder(binder: Term, values: dict[Term, Term]) -> Term:
    bound, body = binder.args
    at = bound.data.at
    moved = bound if at is None else variable(bound.sort, replace(bound.data, at=substitute(at, values)))
    renamed = fresh(moved, (binder.free - values.keys()).union(*(new.free for new in values.values())))
    return _rebuilt(binder, [renamed, substitute(body, values | {bound: renamed})])


def instance(binder: Term, value: Term) -> Term:
    """The body of a quantified formula, for one value."""
    return substitute(binder.args[1], {binder.args[0]: value})


def unfolded(call: Term) -> Term:
    """What a call of a definition stands for."""
    return call.data.at_arguments(call.data.body, call.args)  # type: ignore[no-any-return]


def is_defined(term: Term) -> bool:
    return term.kind == "call" and term.data.body is not None


_WRITTEN_OUT: dict[Term, Term] = {}


def written_out(term: Term) -> Term:
    """Without abbreviations."""
    if term not in _WRITTEN_OUT:
        if term.kind == "call" and term.data.is_abbreviation:
            _WRITTEN_OUT[term] = written_out(unfolded(term))
        else:
            _WRITTEN_OUT[term] = _rebuilt(term, map(written_out, term.args)) if term.args else term
    return _WRITTEN_OUT[term]


def subterms(*terms: Term, under_binders: bool = False) -> Iterator[Term]:
    """Each once, the inner ones first."""
    seen: set[Term] = set()

    def visit(term: Term) -> Iterator[Term]:
        if term not in seen:
            seen.add(term)
            for part in term.args if under_binders or term.kind not in BINDERS else ():
                yield from visit(part)
            yield term

    for term in terms:
        yield from visit(term)


TRUE, FALSE = make("and"), make("or")
_OPPOSITE = {
    "<=": ">",
    "<": ">=",
    ">=": "<",
    ">": "<=",
    "and": "or",
    "or": "and",
    "forall": "exists",
    "exists": "forall",
}


def negation(formula: Term) -> Term:
    """With `not` only before equations and predicates."""
    kind, args = formula.kind, formula.args
    if kind in ("and", "or"):
        return make(_OPPOSITE[kind], *map(negation, args))
    if kind in ("forall", "exists"):
        return make(_OPPOSITE[kind], args[0], negation(args[1]))
    if kind == "implies":
        return make("and", args[0], negation(args[1]))
    if kind == "iff":
        return make("or", *map(negation, conjuncts(formula)))
    return make(_OPPOSITE[kind], *args) if kind in _OPPOSITE else args[0] if kind == "not" else make("not", formula)


def conjuncts(formula: Term) -> tuple[Term, ...]:
    """Formulas that together say what this one says. One that does not split is its own."""
    if formula.kind == "iff":
        return make("implies", *formula.args), make("implies", *reversed(formula.args))
    if formula.kind == "not":
        return (negation(formula.args[0]),)
    return formula.args if formula.kind == "and" else (formula,)


def alternatives(formula: Term) -> tuple[Term, ...]:
    """Formulas of which one holds, if this one does."""
    if formula.kind == "implies":
        return negation(formula.args[0]), formula.args[1]
    if formula.kind == "not" and formula.args[0].kind == "=" and formula.args[0].args[0].sort == REAL:
        left, right = formula.args[0].args
        return left < right, left > right
    return formula.args if formula.kind == "or" else (formula,)
