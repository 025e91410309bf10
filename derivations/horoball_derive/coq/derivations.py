"""The kernel's derivation of a lemma, rule by rule, as a Coq term."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache, reduce
from itertools import count

from ..finders.lemma import derivation
from ..logic.kernel import Theorem
from ..logic.language import natural
from ..logic.terms import REAL, TRUTH, Term, alternatives, conjuncts, function, instance, negation, subterms
from .equalities import denial
from .printing import ProofPrinter

_BINDING = ("generalise", "choose", "induction")  # rules whose detail is a variable that they bind


def free_variables(*terms: Term) -> list[Term]:
    """In the order of their first use."""
    return [*{own: None for term in terms for own in subterms(term, under_binders=True) if own in term.free}]


def terms_of(theorem: Theorem) -> list[Term]:
    """Those that its own rule writes down."""
    if theorem.rule == "contradiction":
        return [*(own.conclusion for own in theorem.premises), *(own.factor for own in theorem.detail.products)]
    if theorem.rule == "by contradiction" or theorem.detail is None:
        return [theorem.conclusion]
    return [theorem.conclusion, theorem.detail]


def _has_a_written_type(theorem: Theorem) -> bool:
    if theorem.rule == "detach":
        return theorem.premises[0].rule == "discharge"
    return theorem.rule in ("discharge", "generalise", "choose", "contradiction")


@dataclass
class _Scope:
    """What a `fun` binds, and the theorems that are named just inside it."""

    bound: Mapping[Term, str]
    lines: list[str] = field(default_factory=list)
    named: dict[Theorem, str] = field(default_factory=dict)


class Derivation:
    """`given` names the axioms and lemmas. `step_of` gives the lemma for a contradiction, before its premises."""

    def __init__(
        self, theorem: Theorem, given: Mapping[Term, str], printer: ProofPrinter, step_of: Callable[[Theorem], str]
    ) -> None:
        self.theorem, self.printer, self.step_of = theorem, printer, step_of
        self._uses = Counter(premise for own in derivation(theorem) for premise in own.premises)
        self._scopes, self._numbers, self._free = [_Scope(given)], count(), cache(self._free_in)

    def proof(self) -> str:
        """A variable that is left over may be anything."""
        body = self._closed(self._proof(self.theorem), self._scopes[0])
        spare = sorted(self._free(self.theorem), key=self.printer)
        if not spare:
            return body
        values = " ".join(self.printer.anything(own.sort) for own in spare)
        return f"(fun {self.printer.binders(spare)} => {body}) {values}"

    def _free_in(self, theorem: Theorem) -> frozenset[Term]:
        """The variables that its whole derivation leaves free."""
        own = frozenset[Term]().union(*(term.free for term in terms_of(theorem)))
        inside = [*map(self._free, theorem.premises)]
        if theorem.rule in _BINDING:
            own, inside[-1] = theorem.conclusion.free, inside[-1] - {theorem.detail}
        return own.union(*inside)

    # Scopes

    @staticmethod
    def _closed(body: str, scope: _Scope) -> str:
        return "\n  ".join([*scope.lines, body])

    def _under(self, theorem: Theorem, assumptions: Iterable[Term] = (), variable: Term | None = None) -> str:
        """A function of the variable and of proofs of the assumptions.

        Its body is given a type. One that Coq infers would hold the whole context, and double with each application.
        """
        bound = {own: f"_h{next(self._numbers)}" for own in assumptions}
        binders = [self.printer.binders([variable])] if variable is not None else []
        self._scopes.append(_Scope(bound | ({} if variable is None else {variable: ""})))
        body = self._proof(theorem)
        if self._uses[theorem] > 1 or not _has_a_written_type(theorem):
            body = f"({body} : {self.printer(theorem.conclusion)})"
        typed = (f"({name} : {self.printer(own)})" for own, name in bound.items())
        return f"(fun {' '.join([*binders, *typed])} =>\n  {self._closed(body, self._scopes.pop())})"

    @contextmanager
    def _outermost(self, theorem: Theorem) -> Iterator[_Scope]:
        """The first scope in which all that the theorem mentions means what it does here."""
        needed, scopes = theorem.assumptions | self._free(theorem), self._scopes
        depth = next((i for i in reversed(range(len(scopes))) if not needed.isdisjoint(scopes[i].bound)), 0)
        self._scopes = scopes[: depth + 1]
        yield scopes[depth]
        self._scopes = scopes

    def _proof(self, theorem: Theorem) -> str:
        if theorem.rule == "assume":
            return next(
                own.bound[theorem.conclusion] for own in reversed(self._scopes) if theorem.conclusion in own.bound
            )
        if self._uses[theorem] < 2:
            return self._by_rule(theorem)
        with self._outermost(theorem) as scope:
            if theorem not in scope.named:
                proof, scope.named[theorem] = self._by_rule(theorem), f"_h{next(self._numbers)}"
                scope.lines.append(f"let {scope.named[theorem]} := {proof} in")
        return scope.named[theorem]

    # Rules

    def _part(self, theorem: Theorem) -> str:
        """Of a conjunction that was just made, the other parts are not written. So go a statement's obligations."""
        (premise,), whole = theorem.premises, theorem.premises[0].conclusion
        if premise.rule == "combine":
            return self._proof(next(own for own in premise.premises if own.conclusion is theorem.conclusion))
        proof = self._proof(premise)
        if whole.kind == "not":
            return f"(denial_of {denial(whole.args[0], self.printer)} {proof})"
        index = next(i for i, own in enumerate(conjuncts(whole)) if own is theorem.conclusion)
        rest = "(proj2 " * index + proof + ")" * index
        return rest if index == len(conjuncts(whole)) - 1 else f"(proj1 {rest})"

    def _combine(self, theorem: Theorem) -> str:
        parts, formula = [*map(self._proof, theorem.premises)], theorem.conclusion
        if formula.kind == "not":
            return f"(from_denial {denial(formula.args[0], self.printer)} {parts[0]})"
        return reduce(lambda rest, own: f"(conj {own} {rest})", reversed(parts)) if parts else "I"

    def _cases(self, theorem: Theorem) -> str:
        first, *branches = theorem.premises
        formula, proof = first.conclusion, self._proof(first)
        if not branches:
            return proof
        if formula.kind == "implies":
            proof = f"(implies_or {denial(formula.args[0], self.printer)} {proof})"
        elif formula.kind == "not" and len(branches) == 2:
            proof = f"(Rdichotomy _ _ {proof})"
        each = [self._under(own, [option]) for option, own in zip(alternatives(formula), branches, strict=True)]
        return f"({reduce(lambda rest, own: f'(either {own} {rest})', reversed(each))} {proof})"

    def _contradiction(self, theorem: Theorem) -> str:
        facts, proofs = [own.conclusion for own in theorem.premises], [*map(self._proof, theorem.premises)]
        for i, j in ((0, 1), (1, 0)) if len(facts) > 1 else ():
            if negation(facts[i]) is facts[j]:
                return f"(clash {denial(facts[i], self.printer)} {proofs[i]} {proofs[j]})"
        return f"({' '.join([self.step_of(theorem), *proofs])})"

    def _by_rule(self, theorem: Theorem) -> str:
        formula, premises, detail, text = theorem.conclusion, theorem.premises, theorem.detail, self.printer.argument
        match theorem.rule:
            case "discharge":
                return self._under(premises[0], formula.args[:1])
            case "detach":
                return f"({self._proof(premises[0])} {self._proof(premises[1])})"
            case "by contradiction":
                return f"(by_denial {denial(formula, self.printer)} {self._under(premises[0], [negation(formula)])})"
            case "specialise":
                return f"({self._proof(premises[0])} {text(detail)})"
            case "generalise":
                return self._under(premises[0], variable=detail)
            case "choose":
                rest = self._under(premises[1], [instance(premises[0].conclusion, detail)], detail)
                return f"(choose {text(formula)} {self._proof(premises[0])} {rest})"
            case "induction":
                claim, step = (
                    function(detail, formula.args[1].args[1]),
                    self._under(premises[1], [natural(detail)], detail),
                )
                assert detail.sort == REAL
                return f"(natural_induction {text(claim)} {self._proof(premises[0])} {step})"
            case "definition":
                return f"({'iff_refl _' if formula.kind == 'iff' else 'eq_refl'} : {self.printer(formula)})"
            case "extensionality":
                (bound, body), proof = premises[0].conclusion.args, self._proof(premises[0])
                if body.args[0].sort == TRUTH:
                    proof = f"(fun _v : {self.printer.sort(bound.sort)} => same_truth ({proof} _v))"
                return f"(same_function _ _ {text(formula.args[0])} {text(formula.args[1])} {proof})"
        rules = {
            "part": self._part,
            "combine": self._combine,
            "cases": self._cases,
            "contradiction": self._contradiction,
        }
        return rules[theorem.rule](theorem)
