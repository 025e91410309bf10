"""A Coq proof of what the zero test or the one-variable prover showed."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache
from typing import TypeVar

from ..logic.language import symbol
from ..logic.reals import acosh, asinh, atanh, cosh, exp, ln, sinh, sqrt, tanh
from ..logic.terms import REAL, Operator, Term, make, subterms
from .goals import Goal, Unsupported
from .printing import Printer
from .scalar.elimination import ZERO, Nonzero, as_fraction, coefficients, is_atom
from .scalar.enclosures import by_enclosure, enclosed, strict_bounds, upper_bound
from .scalar.exponential_sums import by_derivatives
from .scalar.functions import FinerUnit, Functions, Units
from .scalar.script import Script
from .scalar.signs import Above, Signs

T = TypeVar("T")
_Ends = tuple[Fraction, Fraction]
_MOST_RESTARTS = 20
_INVERSES: dict[Operator, Callable[[Term], Term]] = {
    ln: exp,
    sqrt: lambda t: t**2,
    asinh: sinh,
    acosh: cosh,
    atanh: tanh,
}
_NEW = symbol("t", REAL)


@dataclass(frozen=True)
class _Case:
    """Facts with the names of their proofs. Each of the `values` is that of a variable."""

    claim: Term
    facts: tuple[tuple[Term, str], ...]
    values: dict[Term, tuple[Term, str]] = field(default_factory=dict)


@cache
def _depth(term: Term) -> int:
    return max(map(_depth, term.args), default=0) + (is_atom(term) and term.kind != "variable")


def _size(term: Term) -> int:
    return sum(1 for _ in subterms(term))


def _side(fact: Term) -> Term:
    """The one that is not 0."""
    return fact.args[0].args[0] if fact.kind == "not" else fact.args[0 if fact.kind == "=" else 1]


def _with_facts(case: _Case, lines: Script, units: Units) -> Functions:
    """The simpler facts come first, since they say what the roots and logarithms of the others are."""
    values = {z: (value, lines.by(name)) for z, (value, name) in case.values.items()}
    functions = Functions(lines, units, values, (by_derivatives, by_enclosure))
    for fact, name in sorted(
        case.facts,
        key=lambda own: (not own[1].startswith("_side"), _depth(own[0]), own[0].kind != "not", _size(own[0])),
    ):
        if fact.kind == "not":
            functions.algebra.learn_nonzero(Nonzero(_side(fact), lines.by(name)))
        else:
            proof = lines.by("from_positive" if fact.kind == "<" else "from_nonnegative", name)
            functions.signs.learn(Above(_side(fact), fact.kind == "<", proof))
    return functions


def _attempted(case: _Case, printer: Printer, attempt: Callable[[Functions], T]) -> T:
    """Again and again, until the units are fine enough."""
    units: Units = {}
    for _ in range(_MOST_RESTARTS):
        with suppress(FinerUnit):
            return attempt(_with_facts(case, Script(printer, len(case.facts) + len(case.values)), units))
    raise Unsupported("the arguments of its functions have no common unit")


def _written(case: _Case, printer: Printer, last_line: Callable[[Functions], str]) -> list[str]:
    def lines(functions: Functions) -> list[str]:
        last = last_line(functions)
        return [*functions.algebra.script.lines, last]

    return _attempted(case, printer, lines)


def _best_sign(signs: Signs, gap: Term) -> Above | None:
    """An enclosure is the cheapest proof for a constant, and the dearest for a range."""
    sign = (None if gap.free else enclosed(signs, gap)) or signs.above(gap)
    return sign if sign and sign.is_strict else enclosed(signs, gap) or sign


def _directly(case: _Case, printer: Printer) -> list[str]:
    kind, gap = case.claim.kind, _side(case.claim)

    def last_line(functions: Functions) -> str:
        algebra = functions.algebra
        if kind == "=" and gap.kind == "/" and algebra.is_same(gap.args[0], ZERO):
            return f"exact {algebra.script.applied('quotient_of_zero', gap.args[1], algebra.same(gap.args[0], ZERO))}."
        if kind == "=" and algebra.is_same(gap, ZERO):
            return f"exact {algebra.same(gap, ZERO)()}."
        if kind != "=" and (sign := _best_sign(functions.signs, gap)) and (sign.is_strict or kind == "<="):
            return f"exact ({'to_positive' if kind == '<' else 'to_nonnegative'} {sign.proof()})."
        if algebra.contradiction:
            return f"destruct {algebra.contradiction()}."
        raise Unsupported("its functions have no known relation that gives it" if kind == "=" else "no bound was found")

    return _written(case, printer, last_line)


def _by_sides(case: _Case, z: Term, printer: Printer) -> list[str]:
    """At once, or else for positive and negative z and for zero."""
    with suppress(Unsupported):
        return _directly(case, printer)
    cases = [replace(case, facts=(*case.facts, (make("<", ZERO, own), "_side"))) for own in (z, -z)]
    cases.append(replace(case, values=case.values | {z: (ZERO, "_side")}))
    blocks = (["{", *_directly(own, printer), "}"] for own in cases)
    return [f"apply (by_sign {printer(z)}); intro _side.", *(line for block in blocks for line in block)]


def _substitutions(case: _Case, z: Term, signs: Signs) -> Iterator[tuple[Term, Term]]:
    """A term in z for the new variable, and z in that.

    It is z, or an inverse function of a line. It is shifted to vanish at an end, or where the claim may be sharp.
    """
    algebra, calls = signs.algebra, [own for own in subterms(case.claim) if own.kind == "call"]
    numbers = [own.args[0].data for own in calls if own.args[0].kind == "number"]
    shifts = sorted({side * own for own in numbers for side in (1, -1)} - {0})
    for call in (own for own in calls if own.data in _INVERSES):
        line = algebra.polynomial(call.args[0])
        if algebra.powers(line) == {z: 1}:
            offset, slope = (as_fraction(own.leading_coefficient()) for own in coefficients(line, algebra.index[z]))
            for shift in (Fraction(0), *shifts):
                yield call - shift, (1 / slope) * (_INVERSES[call.data](_NEW + shift) - offset)
    ends = [side * bound for side in (1, -1) if (bound := upper_bound(signs, side * z))]
    yield from ((z - shift, _NEW + shift) for shift in (*ends, *shifts))


def _with_ends(case: _Case, z: Term, signs: Signs) -> list[tuple[Term, Term, _Ends | None]]:
    """Each substitution without bounds, which is cheaper, and then with them."""
    pairs = _substitutions(case, z, signs)
    return [(new, old, ends) for new, old in pairs for ends in dict.fromkeys([None, strict_bounds(signs, new)])]


def _by_substitution(case: _Case, z: Term, new: Term, old: Term, ends: _Ends | None, printer: Printer) -> list[str]:
    """With `ends`, the new variable is first shown to lie between them."""

    def gaps(t: Term) -> list[Term]:
        return [t - ends[0], ends[1] - t] if ends else []

    def last_line(functions: Functions) -> str:
        bounds = [own.proof for gap in gaps(new) if (own := enclosed(functions.signs, gap))]
        if len(bounds) < len(gaps(new)):
            raise Unsupported("the new variable has no known bounds")
        lemma, inverse = "by_bounded_substitution" if ends else "by_substitution", make("lambda", _NEW, old)
        same = functions.algebra.same(z, inverse(new))
        return f"apply {functions.algebra.script.applied(lemma, inverse, new, same, *bounds)}."

    facts = [(make("<", ZERO, gap), f"_end{i}") for i, gap in enumerate(gaps(_NEW))]
    rest = _by_sides(_Case(case.claim, (*case.facts, *facts), {z: (old, "_old")}), _NEW, printer)
    names = printer(_NEW), "_old", *(name for _, name in facts)
    return [*_written(case, printer, last_line), f"intros {' '.join(names)}.", *rest]


def _lines(case: _Case, printer: Printer) -> list[str]:
    if case.claim.kind == "=" or len(case.claim.free) != 1:
        return _directly(case, printer)
    [z] = case.claim.free
    with suppress(Unsupported):
        return _by_sides(case, z, printer)
    for new, old, ends in _attempted(case, printer, lambda functions: _with_ends(case, z, functions.signs)):
        with suppress(Unsupported):
            return _by_substitution(case, z, new, old, ends, printer)
    raise Unsupported("no proof of this inequality was found")


def script(goal: Goal, printer: Printer) -> str:
    """The facts are called _f0, _f1 and so on, and Elementary.v is imported. Raises `Unsupported` if it finds none."""
    printer.binders(goal.variables)  # they choose their names before any new variable does
    case = _Case(goal.claim, tuple((fact, f"_f{i}") for i, fact in enumerate(goal.facts)))
    text = "\n".join(_lines(case, printer))
    return re.sub(r"\b\d{20,}\b", lambda number: hex(int(number[0])), text)  # Coq reads long decimals slowly
