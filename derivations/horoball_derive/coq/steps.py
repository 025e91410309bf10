"""One use of the kernel's rule `contradiction`, as a Coq proof of False from its facts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial, reduce
from operator import mul

from ..logic.contradiction import CLASH, STRICT, SUM, Certificate, Product, is_disequation, nonzero_term
from ..logic.language import equal, unequal
from ..logic.normal import Word, difference
from ..logic.procedures import ZERO_TEST
from ..logic.reals import ELEMENTARY
from ..logic.terms import REAL, Term, as_term, make, negation
from .equalities import RELATIONS, Equalities, Node, denial, equal_to, in_turn, number
from .explaining import Explainer
from .goals import Goal, abstracted
from .printing import ProofPrinter


def _sign(fact: Term, proof: str) -> str:
    """That the difference of its sides is positive, not negative, or zero."""
    return f"(carried ({RELATIONS.get(fact.kind, 'eq')}_as_sign _ _) {proof})"


class Step:
    """The facts are called _h0, _h1 and so on. `lemma_of` gives the name of a proof of a goal."""

    def __init__(
        self, facts: Sequence[Term], certificate: Certificate, printer: ProofPrinter, lemma_of: Callable[[Goal], str]
    ) -> None:
        self.facts, self.certificate, self.printer, self.lemma_of = facts, certificate, printer, lemma_of
        nonzero = {
            term: f"(differs _h{i})" if is_disequation(fact) else f"(positive_nonzero {_sign(fact, f'_h{i}')})"
            for i, fact in enumerate(facts)
            if (term := nonzero_term(fact)) is not None
        }
        equations = [
            (facts[i].args[0], facts[i].args[1], f"_h{i}") for i in certificate.rewrites if facts[i].kind == "="
        ]
        self.written = Equalities(printer)
        self.explainer = Explainer(self.written, equations, nonzero)
        self._opened = cache(self._opened_atom)

    def proof(self) -> str:
        last = {SUM: self._sum, CLASH: self._clash}.get(self.certificate.method, self._procedure)()
        bound = [
            f"let {self.printer(own)} := {self.printer.anything(own.sort)} in" for own in self.written.placeholders
        ]
        return "\n  ".join([*bound, *self.written.lines, last])

    def _clash(self) -> str:
        first, key, keyed = self.facts[0], self.explainer.key, self.explainer.keyed
        if is_disequation(first) and len({*map(key, first.args[0].args)}) == 1:
            return f"_h0 {self.written.same(*map(keyed, first.args[0].args))}"
        same = self.written.same(keyed(self.facts[1]), keyed(negation(first)))
        return f"clash {denial(first, self.printer)} _h0 (carried {same} _h1)"

    # Sums of products

    def _summand(self, product: Product) -> tuple[Node, bool, str]:
        """The product, whether it is positive, and the proof of that or that it is not negative."""
        facts, c = [(self.facts[i], f"_h{i}") for i in product.positions], product.coefficient
        factor, value = self.explainer.node(product.factor), self.explainer.number(product.factor)
        signed = [(self.explainer.node(difference(own)), own.kind in STRICT, _sign(own, name)) for own, name in facts]
        for i in (i for i, (own, _) in enumerate(facts) if own.kind == "="):
            rest = reduce(mul, [number(c), factor, *(own[0] for own in signed[:i] + signed[i + 1 :])])
            return signed[i][0] * rest, False, f"(zero_multiple {self.printer.argument(rest.term)} {signed[i][2]})"
        if product.factor is not as_term(1) and self.explainer.is_invertible(value):
            signed.append((factor**2, True, f"(square_positive {self.explainer.nonzero(factor, value)})"))
        elif product.factor is not as_term(1):
            signed.append((factor**2, False, f"(pow2_ge_0 {self.printer.argument(factor.term)})"))
        sizes = f"whole_positive {c}" if c.denominator == 1 else f"number_positive {c.numerator} {c.denominator}"
        signed += [(number(c), True, f"({sizes})")] * (c != 1 or not signed)
        if is_positive := all(is_strict for _, is_strict, _ in signed):
            proof = reduce("(product_positive {} {})".format, (own for _, _, own in signed))
        else:
            weak = (f"(weakly {own})" if is_strict else own for _, is_strict, own in signed)
            proof = reduce("(product_nonnegative {} {})".format, weak)
        return reduce(mul, (node for node, _, _ in signed)), is_positive, proof

    def _sum(self) -> str:
        for product in self.certificate.products:  # all placeholders must be known before a line is written
            for term in (product.factor, *(difference(self.facts[i]) for i in product.positions)):
                self.explainer.node(term)
        (total, _, proof), *others = sorted(map(self._summand, self.certificate.products), key=lambda own: not own[1])
        for node, is_positive, own in others:
            total, proof = total + node, f"(sum_positive {proof} {f'(weakly {own})' if is_positive else own})"
        return f"impossible_sum {proof} {self.written.by_algebra(total, number(0))}"

    # Decision procedures

    def _opened_atom(self, word: Word) -> Node:
        """With the argument of an elementary function in its normal form too."""
        atom = self.explainer.word(word)
        if atom.term.kind != "call" or atom.term.data not in ELEMENTARY:
            return atom
        operator, inside = atom.term.data, self.explainer.node(atom.term.args[0])
        opened = self._in_full(inside.term)
        name = self.printer.operator(operator)[0]
        return equal_to(operator(opened.term), lambda: f"(f_equal {name} {self.written.same(opened, inside)})", atom)

    def _in_full(self, term: Term) -> Node:
        return self.explainer.ratio(self.explainer.number(term), self._opened)

    def _known(self) -> dict[Term, Callable[[], str]]:
        """The inequalities among the facts, and the factors that are not zero."""

        def moved(relation: str, node: Node, opened: Node, proof: Callable[[], str]) -> str:
            return f"(carried (f_equal ({relation}) {self.written.same(node, opened)}) {proof()})"

        known: dict[Term, Callable[[], str]] = {}
        for i, fact in enumerate(self.facts):
            if i and fact.kind in RELATIONS:
                node, opened = self.explainer.node(difference(fact)), self._in_full(difference(fact))
                kind, relation = ("<", "Rlt 0") if fact.kind in STRICT else ("<=", "Rle 0")
                sign = partial(_sign, fact, f"_h{i}")
                known[make(kind, as_term(0), opened.term)] = partial(moved, relation, node, opened, sign)
        for factor, proof in self.explainer.factors.values():
            node, opened = (self.explainer.polynomial(factor, atom) for atom in (None, self._opened))
            known[unequal(opened.term, 0)] = partial(moved, "fun x => x <> 0", node, opened, proof)
        return known

    def _by_lemma(self, claim: Term, known: dict[Term, Callable[[], str]]) -> str:
        goal, unknowns = abstracted([*known], claim)
        given = [*map(self.printer.argument, unknowns), *(proof() for proof in known.values())]
        return f"({' '.join([self.lemma_of(goal), *given])})"

    def _procedure(self) -> str:
        claim, explainer, same = negation(self.facts[0]), self.explainer, self.written.same
        gap, known = explainer.node(difference(claim)), self._known()
        if self.certificate.method != ZERO_TEST:
            opened, is_strict = self._in_full(gap.term), claim.kind in STRICT
            shown = self._by_lemma(make("<" if is_strict else "<=", as_term(0), opened.term), known)
            sign = f"(carried (f_equal ({'Rlt' if is_strict else 'Rle'} 0) {same(opened, gap)}) {shown})"
            back = f"(carried (eq_sym ({RELATIONS[claim.kind]}_as_sign _ _)) {sign})"
            return f"clash {denial(self.facts[0], self.printer)} _h0 {back}"
        form, sort = explainer.form(gap.term), gap.term.sort
        words = [number(1) if sort == REAL else explainer.word(word) for word in form]
        coefficients = [explainer.ratio(c, self._opened) for c in form.values()]
        zeros = [equal_to(c.term, partial(self._by_lemma, equal(c.term, 0), known), number(0)) for c in coefficients]
        whole, vanishing = (
            explainer.combination([*zip(own, words, strict=True)], sort) for own in (coefficients, zeros)
        )
        left, right = map(explainer.node, claim.args)
        return f"_h0 {in_turn(same(left, right + whole), same(right + vanishing, right))}"
