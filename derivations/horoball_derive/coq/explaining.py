"""The kernel's normal forms once more, each with the reasons that Coq needs for it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial, reduce
from operator import add, mul
from typing import Any

from ..logic.language import symbol, zero
from ..logic.normal import (
    ONE,
    Form,
    Normaliser,
    Polynomial,
    Ratio,
    Word,
    adjoint_of,
    difference,
    irreducibles,
    placeholder,
)
from ..logic.terms import BINDERS, MATRIX, REAL, Term, conjuncts, instance, make, negation
from .equalities import (
    ATOM,
    INVERSE,
    RECIPROCAL,
    RELATIONS,
    Equalities,
    Node,
    denial,
    equal_to,
    in_turn,
    number,
    reversed_,
)

Proof = Callable[[], str]
Leaf = Callable[[Sequence[Term], Sequence[Word]], Node]
_UNDER_BINDER = {"forall": "same_for_all _", "exists": "same_for_some _", "lambda": "same_function _ _"}


class _Explained(dict[Word, Ratio]):
    node: Node


@dataclass(frozen=True)
class _Shape:
    """By `opening`, an atom equals `head` at the parts. Atoms with one signature have one head and equal parts."""

    term: Term
    head: str = ""
    parts: Sequence[Node] = ()
    opening: Proof | None = None


def _is_one(value: Ratio) -> bool:
    return bool(value.top.is_one() and value.bottom.is_one())


class Explainer(Normaliser):
    """Each equation and each nonzero number comes with its proof. The methods follow those of the same name."""

    def __init__(
        self, written: Equalities, equations: Sequence[tuple[Term, Term, str]], nonzero: dict[Term, str]
    ) -> None:
        self.written, self.printer, self._equations, self._nonzero_terms = written, written.printer, equations, nonzero
        self.first: dict[int, _Shape] = {}  # the first term of each atom stands for it
        self.factors: dict[str, tuple[Polynomial, Proof]] = {}  # the irreducible polynomials that are not zero
        self._solved: dict[int, tuple[object, Callable[[Node], Node]]] = {}
        self._alias_nodes: dict[int, tuple[Node, Node, str]] = {}
        super().__init__([(left, right) for left, right, _ in equations], [*nonzero])

    def node(self, term: Term) -> Node:
        form = self.form(term)
        assert isinstance(form, _Explained)
        return form.node

    def keyed(self, term: Term) -> Node:
        """A node that is the same for all terms with one key."""
        node = self.node(term)
        if (own := self._own_key(term)) not in self._aliases:
            return node
        left, right, equation = self._alias_nodes[own]
        return equal_to(term, lambda: in_turn(self.written.same(node, left), equation), right)

    # Normal forms as terms

    def _word_term(self, word: Word) -> Term:
        letters = [self.first[n].term if n >= 0 else make("adjoint", self.first[~n].term) for n in word]
        return reduce(mul, letters) if letters else make("identity")

    def word(self, word: Word) -> Node:
        return Node(self._word_term(word), ATOM, atom=word)

    def polynomial(self, polynomial: Polynomial, atom: Callable[[Word], Node] | None = None) -> Node:
        ids, monomials = [*self._generators], []
        for powers, c in polynomial.terms():
            bases = (((atom or self.word)((ids[i],)), int(power)) for i, power in enumerate(powers) if power)
            factors = [base if power == 1 else base**power for base, power in bases]
            monomials.append(reduce(mul, [number(Fraction(int(c.p), int(c.q)))] * (c != 1 or not factors) + factors))
        return reduce(add, monomials) if monomials else number(0)

    def ratio(self, value: Ratio, atom: Callable[[Word], Node] | None = None) -> Node:
        top = self.polynomial(value.top, atom)
        if value.bottom.is_one():
            return top
        bottom = self.polynomial(value.bottom, atom)
        return Node(top.term / bottom.term, parts=(top, self._inverse(bottom, Ratio(value.bottom, ONE.top))))

    def combination(self, summands: Sequence[tuple[Node, Node]], sort: Any) -> Node:
        return reduce(lambda rest, own: own[0] * own[1] + rest, reversed(summands), Node(zero(sort)))

    # Numbers that are not zero

    def nonzero(self, node: Node, value: Ratio) -> str:
        """A multiple of it is a product of known factors."""
        content, factors = value.top.factor()
        product, proof = number(1), "R1_neq_R0"
        for factor, power in factors:
            content *= factor.leading_coefficient() ** power
            own, known = self.factors[str(factor / factor.leading_coefficient())]
            for _ in range(power):
                product, proof = product * self.polynomial(own), f"(product_nonzero {proof} {known()})"
        return self._as_a_factor(node, self.polynomial(value.bottom / content), product, proof)

    def _as_a_factor(self, node: Node, rest: Node, product: Node, proof: str) -> str:
        sides = " ".join(self.printer.argument(own.term) for own in (node, rest))
        return self.written.named(f"(factor_nonzero {sides} {proof} {self.written.by_algebra(node * rest, product)})")

    def _inverse(self, node: Node, value: Ratio) -> Node:
        return Node(RECIPROCAL(node.term), INVERSE, (node,), proof=cache(partial(self.nonzero, node, value)))

    def _admit(self, nonzero: Sequence[Term]) -> None:
        def proof(factor: Polynomial, node: Node, value: Ratio) -> str:
            rest = self.ratio(Ratio(value.top / factor, value.bottom))
            return self._as_a_factor(self.polynomial(factor), rest, node, self._nonzero_terms[node.term])

        for term in nonzero:
            node, value = self.node(term), self.number(term)
            for factor, _ in value.top.factor()[1] if irreducibles(value.top) - self._nonzero else ():
                monic = factor / factor.leading_coefficient()
                self.factors.setdefault(str(monic), (monic, cache(partial(proof, monic, node, value))))
            super()._admit([term])

    # Equations

    def _equation(self, index: int, left: Term) -> str:
        own, _, proof = self._equations[index]
        return proof if left is own else f"(eq_sym {proof})"

    def _pivot(self, index: int, left: Term, right: Term) -> tuple[Word, Any] | None:
        if (found := super()._pivot(index, left, right)) is None:
            return None
        self._busy = frozenset([index])
        (word, rule), node, self._busy = found, self.node(left), frozenset()

        def solved(side: Node) -> Node:
            if rule.rest:
                side -= self.combination([(self.ratio(c), self.word(w)) for w, c in rule.rest.items()], left.sort)
            return side if _is_one(rule.factor) else self.ratio(rule.factor) * side

        proof = cache(lambda: self.written.same(self.word(word), solved(node)))
        self._solved[id(rule)] = (
            rule,
            lambda other: equal_to(
                self._word_term(word), proof, solved(equal_to(left, partial(self._equation, index, left), other))
            ),
        )
        return found

    def _orient(self, index: int, left: Term, right: Term) -> None:
        """An alias is the last thing to be made, so its nodes are those from before it."""
        before = dict(self._aliases)
        super()._orient(index, left, right)
        if before != self._aliases:
            self._aliases, after = before, self._aliases
            (key,) = (key for key in after if before.get(key) != after[key])
            self._alias_nodes[key] = self.keyed(left), self.keyed(right), self._equation(index, left)
            self._aliases, self._forms = after, {}

    def _rewriting(self, word: Word) -> Node | None:
        if (rule := self._rules.get(word)) is None or rule.equation in self._busy:
            return None
        self._busy, before = self._busy | {rule.equation}, self._busy
        right, self._busy = self.node(rule.right), before
        return self._solved[id(rule)][1](right)

    # Atoms

    def _congruence(self, shape: _Shape, other: _Shape) -> str:
        equal_parts = [self.written.same(*pair) for pair in zip(shape.parts, other.parts, strict=True)]
        if (kind := shape.term.kind) in BINDERS:
            opening = f"fun {self.printer.binders([placeholder(shape.term)])} =>"
            bodies = (*(self.printer(own.parts[0].term) for own in (shape, other)), *equal_parts)
            middle = f"({_UNDER_BINDER[kind]} {' '.join(f'({opening} {body})' for body in bodies)})"
        else:
            middle = reduce("(applied {} {})".format, [f"(eq_refl ({shape.head}))"] * bool(shape.head) + equal_parts)
        return self.written.named(
            in_turn(shape.opening and shape.opening(), middle, reversed_(other.opening and other.opening()))
        )

    def _met(self, signature: Hashable, shape: _Shape) -> Node:
        n = self._id(("atom", signature))
        first = self.first.setdefault(n, shape)
        return equal_to(shape.term, partial(self._congruence, shape, first), self._rewriting((n,)) or self.word((n,)))

    def _shape(self, term: Term) -> _Shape:
        """Of a formula, a function or an application."""
        kind, args, text = term.kind, term.args, self.printer.argument
        head, parts, opening = "", args, None
        if kind in BINDERS:
            self.written.placeholders[placeholder(term)] = None
            parts = (instance(term, placeholder(term)),)
        elif kind in RELATIONS:
            head, parts = "Rle 0" if "=" in kind else "Rlt 0", (difference(term),)
            opening = f"({RELATIONS[kind]}_as_sign {text(args[0])} {text(args[1])})"
        elif kind == "implies":
            head, parts = "or", (negation(args[0]), args[1])
            opening = f"(implies_as_or {denial(args[0], self.printer)} {text(args[1])})"
        elif kind in ("and", "or", "iff", "not"):
            parts = conjuncts(term) if kind == "iff" else args
            own = [symbol(f"part {i}", term.sort) for i in range(len(parts))]
            body = self.printer(make("and" if kind == "iff" else kind, *own))
            head = f"fun {self.printer.binders(own)} => {body}" if own else body
        elif kind == "=":
            head = f"@eq {self.printer.sort(args[0].sort, True)}"
            if self.key(args[0]) > self.key(args[1]):
                parts, opening = args[::-1], f"(eq_swapped {text(args[0])} {text(args[1])})"
        return _Shape(term, head, [*map(self.keyed, parts)], partial(str, opening) if opening else None)

    # Linear operations

    def _spread(
        self,
        name: str,
        build: Callable[..., Term],
        args: Sequence[Term],
        linear: Sequence[tuple[int, Form, Node]],
        leaf: Leaf,
        words: Sequence[Word] = (),
    ) -> Node:
        """An operation, multiplied out at its `linear` positions until each holds one word."""
        if not linear:
            return leaf(args, words)
        (i, form, node), term, text = linear[0], build(*args), self.printer.argument

        def with_(own: Term) -> list[Term]:
            return [*args[:i], own, *args[i + 1 :]]

        def inside(other: Node) -> str:
            hole = symbol("the hole", node.term.sort)
            context = f"(fun {self.printer.binders([hole])} => {self.printer(build(*with_(hole)))})"
            return f"(f_equal {context} {self.written.same(node, other)})"

        images = [self._spread(name, build, with_(self._word_term(w)), linear[1:], leaf, (*words, w)) for w in form]
        if len(form) == 1 and _is_one(*form.values()):
            return equal_to(term, lambda: self.written.named(inside(self.word(*form))), *images)
        summands = [(self.ratio(c), self.word(w)) for w, c in form.items()]

        def proof() -> str:
            law = f"(@{name}_linear_{i} {' '.join(['M', *map(text, [*args[:i], *args[i + 1 :]])])})"
            kind, law = "form" if term.sort == REAL else "map", self.written.named(law)
            steps = "".join(f"({kind}_of_sum {law} {text(c.term)} {text(w.term)} " for c, w in summands)
            spread = f"{steps}({kind}_of_zero {law}){')' * len(summands)}"
            return self.written.named(in_turn(inside(self.combination(summands, node.term.sort)), spread))

        return equal_to(term, proof, self.combination([*zip((c for c, _ in summands), images, strict=True)], term.sort))

    def _linear(self, args: Sequence[Term], positions: Sequence[int]) -> list[tuple[int, Form, Node]]:
        return [(i, self.form(args[i]), self.node(args[i])) for i in positions]

    def _call_node(self, term: Term) -> Node:
        operator, positions = term.data, sorted(term.data.linear)
        name = self.printer.names(operator, operator.name) if operator.linear or operator.symmetric else ""

        def leaf(args: Sequence[Term], words: Sequence[Word]) -> Node:
            chosen = dict(zip(positions, words, strict=True))
            keys = [chosen[i] if i in chosen else (self.key(own),) for i, own in enumerate(args)]
            parts = [self.word(chosen[i]) if i in chosen else self.keyed(own) for i, own in enumerate(args)]
            opening = None
            if operator.symmetric and keys[i := operator.symmetric[0]] > keys[j := operator.symmetric[1]]:
                keys[i], keys[j], parts[i], parts[j] = keys[j], keys[i], parts[j], parts[i]
                opening = partial(str, f"(@{name}_symmetric M {' '.join(map(self.printer.argument, args))})")
            return self._met(
                (operator, *keys), _Shape(operator(*args), self.printer.operator(operator)[0], parts, opening)
            )

        return self._spread(name, operator, term.args, self._linear(term.args, positions), leaf)

    # Matrices

    def _as_word(self, term: Term, node: Node) -> Node:
        return equal_to(term, partial(self.written.same_word, term, node.term), node)

    def _reduced_node(self, word: Word) -> Node:
        for pivot in list(self._rules):
            start = next((i for i in range(len(word)) if word[i : i + len(pivot)] == pivot), None)
            if start is not None and (middle := self._rewritten(pivot)) is not None:
                return self._rewritten_within(word[:start], pivot, middle, word[start + len(pivot) :])
        return self.word(word)

    def _rewritten_within(self, before: Word, pivot: Word, middle: Form, after: Word) -> Node:
        node = self._rewriting(pivot)
        assert node is not None
        begun = self._spread(
            "product",
            mul,
            [self._word_term(before), node.term],
            [(1, middle, node)],
            lambda args, words: self._as_word(mul(*args), self.word(before + words[0])),
        )
        whole = self._spread(
            "product",
            mul,
            [begun.term, self._word_term(after)],
            [(0, {before + w: c for w, c in middle.items()}, begun)],
            lambda args, words: self._as_word(mul(*args), self._reduced_node(words[0] + after)),
        )
        return self._as_word(self._word_term(before + pivot + after), whole)

    def _turned(self, word: Word, turn: Word, node: Node) -> Node:
        """The trace of the word equals the node, which is that of the turn."""
        own, i = next(
            (own, i) for own in (word, adjoint_of(word)) for i in range(len(word) or 1) if own[i:] + own[:i] == turn
        )
        whole, start, end = map(self._word_term, (word, own[:i], own[i:]))

        def proof() -> str:
            text, same = self.printer.argument, self.written.same_word
            return in_turn(
                None if own is word else f"(eq_sym (@trace_of_adjoint M {text(whole)}))",
                f"(f_equal (@trace M) {same(whole if own is word else make('adjoint', whole), start * end)})",
                f"(@trace_cyclic M {text(start)} {text(end)})",
                f"(f_equal (@trace M) {same(end * start, self._word_term(turn))})",
            )

        return equal_to(make("trace", whole), proof, node)

    def _trace_of(self, form: Form, node: Node) -> Node:
        return self._spread(
            "trace", partial(make, "trace"), [node.term], [(0, form, node)], lambda _, words: self._trace_node(*words)
        )

    def _trace_node(self, word: Word) -> Node:
        turns = [own[i:] + own[:i] for own in (word, adjoint_of(word)) for i in range(len(word))] or [()]
        for turn in turns:
            shorter = self._reduced(turn)
            if all((len(w), sum(n < 0 for n in w)) < (len(word), sum(n < 0 for n in word)) for w in shorter):
                return self._turned(word, turn, self._trace_of(shorter, self._reduced_node(turn)))
        least = min(turns)
        return self._turned(word, least, self._met(("trace", least), _Shape(make("trace", self._word_term(least)))))

    # Terms

    def _reciprocal_node(self, term: Term) -> Node:
        if self.is_invertible(value := self.number(term)):
            return self._inverse(self.node(term), value)
        return self._met(("reciprocal", self.key(term)), _Shape(RECIPROCAL(term), "Rinv", [self.keyed(term)]))

    def _node(self, term: Term) -> Node:
        kind, args = term.kind, term.args
        if kind == "adjoint" or (kind == "*" and args[0].sort == MATRIX):

            def leaf(own: Sequence[Term], words: Sequence[Word]) -> Node:
                word = adjoint_of(*words) if kind == "adjoint" else add(*words)
                return self._as_word(make(kind, *own), self._reduced_node(word))

            name = "product" if kind == "*" else kind
            return self._spread(name, partial(make, kind), args, self._linear(args, range(len(args))), leaf)
        if kind == "/":
            return Node(term, parts=(self.node(args[0]), self._reciprocal_node(args[1])))
        if kind in ("number", "zero", "+", "-", "*", "**", "negative"):
            return Node(term, parts=tuple(map(self.node, args)))
        if kind == "identity":
            return self.word(())
        if kind == "trace":
            return self._trace_of(self.form(args[0]), self.node(args[0]))
        if kind == "not" and negation(args[0]) is not term:
            proof = f"(not_as_denial {denial(args[0], self.printer)})"
            return equal_to(term, partial(str, proof), self.node(negation(args[0])))
        if kind == "call":
            return self._call_node(term)
        return (
            self._met(term, _Shape(term)) if kind == "variable" else self._met(self._signature(term), self._shape(term))
        )

    def _form(self, term: Term) -> Form:
        form, rewrites = _Explained(super()._form(term)), self._rewrites
        form.node, self._rewrites = self._node(term), rewrites
        return form
