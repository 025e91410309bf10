"""Variables, connectives, quantifiers and definitions: the words that every statement is built from."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from .terms import (
    LINEAR,
    REAL,
    TRUE,
    TRUTH,
    Arrow,
    Operator,
    Sort,
    Term,
    Variable,
    as_term,
    make,
    variable,
)

Guard = Callable[[Term], Term]
PRIMITIVES: list[Operator] = []  # the operators that no definition explains


def symbol(name: str, sort: Sort, latex: str = "", *, guard: Guard | None = None, at: Term | None = None) -> Term:
    """Without `latex`, a Greek name becomes its letter, and what follows an underscore an index."""
    return variable(sort, Variable(name, latex, guard, at))


def symbols(names: str, sort: Sort, *, guard: Guard | None = None, at: Term | None = None) -> list[Term]:
    return [symbol(name, sort, guard=guard, at=at) for name in names.replace(",", " ").split()]


def primitive(name: str, latex: str, parameters: Sequence[Term], result: Sort, **details: Any) -> Operator:
    """Only the modules of `logic` declare these."""
    PRIMITIVES.append(Operator(name, latex, tuple(parameters), result, **details))
    return PRIMITIVES[-1]


def define(name: str, latex: str, parameters: Sequence[Term], body: Any, *, opaque: bool = False) -> Operator:
    """New notation, which adds nothing to the axioms. `latex` has #1, #2, ... for the arguments, or @1 for brackets.

    A proof sees through it, unless it is a predicate or `opaque`. Then it opens where a step names it.
    """
    body = as_term(body)
    return Operator(name, latex, tuple(parameters), body.sort, body, is_abbreviation=not opaque and body.sort != TRUTH)


natural = primitive("natural", r"#1 \in \mathbb{N}", [symbol("n", REAL)], TRUTH)


def is_positive(t: Term) -> Term:
    return t > 0


def is_nonnegative(t: Term) -> Term:
    return t >= 0


def reals(names: str) -> list[Term]:
    return symbols(names, REAL)


def positives(names: str) -> list[Term]:
    """A statement, or a quantifier, takes the sign of such a variable as a hypothesis."""
    return symbols(names, REAL, guard=is_positive)


def nonnegatives(names: str) -> list[Term]:
    return symbols(names, REAL, guard=is_nonnegative)


def naturals(names: str) -> list[Term]:
    """0, 1, 2, and so on."""
    return symbols(names, REAL, guard=natural)


def sequences(names: str, sort: Sort = REAL, at: Term | None = None) -> list[Term]:
    """Their arguments are printed as indices. A sequence of tangent vectors is `at` a sequence of points."""
    return [symbol(name, Arrow(REAL, sort), "_", at=at) for name in names.split()]


def zero(sort: str) -> Term:
    return as_term(0) if sort == REAL else make("zero", data=sort)


def equal(left: Any, right: Any) -> Term:
    """The equation of two numbers, points or vectors; `==` would only compare the two objects.

    >>> x, y = reals("x y")
    >>> equal(x + y, y + x)
    ((x + y) = (y + x))
    """
    left = as_term(left)
    is_zero = isinstance(right, int) and right == 0 and left.sort in LINEAR
    return make("=", left, zero(str(left.sort)) if is_zero else as_term(right))


def unequal(left: Any, right: Any) -> Term:
    return ~equal(left, right)


def all_of(*formulas: Any) -> Term:
    parts = [part for part in map(as_term, formulas) if part is not TRUE]
    return parts[0] if len(parts) == 1 else make("and", *parts)


def any_of(*formulas: Any) -> Term:
    return as_term(formulas[0]) if len(formulas) == 1 else make("or", *map(as_term, formulas))


def implies(premise: Any, conclusion: Any) -> Term:
    premise, conclusion = as_term(premise), as_term(conclusion)
    return conclusion if premise is TRUE or conclusion is TRUE else make("implies", premise, conclusion)


def iff(first: Any, second: Any) -> Term:
    return make("iff", as_term(first), as_term(second))


def between(low: Any, middle: Any, high: Any) -> Term:
    """low <= middle <= high."""
    return all_of(as_term(low) <= middle, as_term(middle) <= high)


def strictly_between(low: Any, middle: Any, high: Any) -> Term:
    return all_of(as_term(low) < middle, as_term(middle) < high)


def guard_of(bound: Term) -> Term:
    return TRUE if bound.data.guard is None else bound.data.guard(bound)


def forall(bound: Term | Sequence[Term], body: Any) -> Term:
    """For all values of one variable or several, within their guards."""
    result = as_term(body)
    for own in reversed([bound] if isinstance(bound, Term) else bound):
        result = make("forall", own, implies(guard_of(own), result))
    return result


def exists(bound: Term | Sequence[Term], body: Any) -> Term:
    result = as_term(body)
    for own in reversed([bound] if isinstance(bound, Term) else bound):
        result = make("exists", own, all_of(guard_of(own), result))
    return result
