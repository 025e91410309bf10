"""A statement is one object: it is what the report prints, what the kernel proves and what the samples test."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from horoball import InputError

from . import from_sympy, kernel  # noqa: F401  (the first lets SymPy's relations be terms)
from .kernel import Rejected, Theorem
from .language import all_of, guard_of, implies
from .printing import definitions, latex
from .terms import BINDERS, TRUE, TRUTH, Term, as_term, make, subterms, written_out
from .wellformed import obligation, place_of, require_closed_language

_MOST_DIGITS = 1000


def _variables(formulas: Iterable[Term]) -> list[Term]:
    """In the order of their first use. A vector comes after its point."""
    found: dict[Term, None] = {}
    for formula in formulas:
        for own in subterms(formula, under_binders=True):
            if own in formula.free and own not in found:
                found |= dict.fromkeys([*_variables([own.data.at] * (own.data.at is not None)), own])
    return [*found]


def _require_one_meaning_each(statement: Statement) -> None:
    """Of each symbol that a reader sees."""
    formulas = (*statement.hypotheses, statement.conclusion)
    binders = [own for own in subterms(*formulas, under_binders=True) if own.kind in BINDERS]
    for together in (statement.variables, *([own.args[0], *own.free] for own in binders)):
        for own in together:
            if not own.data.latex.strip("_'") and not own.data.name.rstrip("'").isidentifier():
                raise InputError(f"{own.data.name!r} is no name for a variable; use letters, digits and _")
        for names in (map(latex, together), (own.data.name for own in together)):
            if repeated := [name for name, count in Counter(names).items() if count > 1]:
                raise InputError(f"two different variables are both written {repeated[0]}")
    shapes = Counter((own.latex, *(p.sort for p in own.parameters)) for own in definitions(*formulas))
    if repeated_shapes := [shape for shape, count in shapes.items() if count > 1]:
        raise InputError(f"two different definitions are both written {repeated_shapes[0][0]}")


@dataclass(frozen=True)
class Statement:
    """For all values of the variables that meet the hypotheses, every term is defined and the conclusion holds."""

    conclusion: Term
    hypotheses: tuple[Term, ...]

    @classmethod
    def of(cls, conclusion: Any, given: Iterable[Any] = ()) -> Statement:
        """The guards of the variables become the first hypotheses."""
        formulas = [*map(as_term, given), as_term(conclusion)]
        for formula in formulas:
            if formula.sort != TRUTH:
                raise InputError(f"{formula} is a {formula.sort}, where a relation is needed")
        numbers = (own.data for own in subterms(*formulas, under_binders=True) if own.kind == "number")
        if any(max(abs(own.numerator), own.denominator) > 10**_MOST_DIGITS for own in numbers):
            raise InputError(f"a number has more than {_MOST_DIGITS} digits")
        guards = [*map(guard_of, _variables(formulas))]
        guards = [*map(guard_of, _variables(guards)), *guards]
        statement = cls(formulas[-1], tuple(h for h in dict.fromkeys([*guards, *formulas[:-1]]) if h is not TRUE))
        for formula in (*statement.hypotheses, statement.conclusion):
            place_of(formula)
            require_closed_language(formula)
        _require_one_meaning_each(statement)
        return statement

    @cached_property
    def variables(self) -> list[Term]:
        return _variables([*self.hypotheses, self.conclusion])

    @cached_property
    def obligations(self) -> Term:
        return written_out(all_of(*dict.fromkeys(map(obligation, (*self.hypotheses, self.conclusion)))))

    @cached_property
    def formula(self) -> Term:
        """The whole statement as one formula without free variables."""
        result = written_out(implies(all_of(*self.hypotheses), self.conclusion))
        for own in reversed(self.variables):
            result = make("forall", own, result)
        return result

    def established(self, proof: Theorem, axioms: Collection[Term]) -> Theorem:
        """The theorem of `formula`, from one of the conclusion and the obligations that assumes nothing unstated."""
        if type(proof) is not Theorem or proof.conclusion is not self.goal:
            raise Rejected("this is a proof of something else")
        hypotheses = [*map(written_out, self.hypotheses)]
        if unstated := [
            formula for formula in proof.assumptions if formula not in axioms and formula not in hypotheses
        ]:
            raise Rejected(f"the proof assumes {unstated[0]}, which is neither a hypothesis nor an axiom")
        theorem = kernel.part(proof, 0)
        if hypotheses:
            together = kernel.assume(written_out(all_of(*self.hypotheses)))
            for index, hypothesis in enumerate(hypotheses):
                own = kernel.part(together, index) if len(hypotheses) > 1 else together
                theorem = kernel.detach(kernel.discharge(hypothesis, theorem), own)
            theorem = kernel.discharge(together.conclusion, theorem)
        for own_variable in reversed(self.variables):
            theorem = kernel.generalise(make("forall", own_variable, theorem.conclusion), own_variable, theorem)
        return theorem

    @cached_property
    def goal(self) -> Term:
        return make("and", written_out(self.conclusion), self.obligations)


@dataclass(frozen=True, eq=False)
class Named:
    """An axiom or a lemma. Calling it puts terms for its variables, by name; the others stand for themselves."""

    name: str
    statement: Statement

    def __call__(self, **values: Any) -> Instance:
        by_name = {own.data.name: own for own in self.statement.variables}
        if unknown := sorted(values.keys() - by_name.keys()):
            raise InputError(f"has no variable {unknown[0]}, only {', '.join(by_name)}", self.name)
        return Instance(self, tuple(as_term(values.get(name, own)) for name, own in by_name.items()))


@dataclass(frozen=True)
class Instance:
    named: Named
    values: tuple[Term, ...]
