"""Coq proofs that two terms are equal, from the way in which each reaches its normal form."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from ..logic.language import reals
from ..logic.terms import LINEAR, MATRIX, REAL, Operator, Term, as_term, make
from .printing import ProofPrinter

RECIPROCAL = Operator("reciprocal", "", tuple(reals("x")), REAL)
ARITHMETIC, ATOM, EQUAL, INVERSE = range(4)
_OPERATIONS = {"+": "Add", "-": "Sub", "*": "Mul", "/": "Mul", "negative": "Neg"}


@dataclass(frozen=True, eq=False)
class Node:
    """A term, and how its normal form comes about. By `kind`, it is:

    - ARITHMETIC: one operation on its `parts`, of which the second of a quotient is the reciprocal;
    - ATOM: the unknown called `atom`;
    - EQUAL: equal to its one part, by `proof`;
    - INVERSE: the reciprocal of its one part, which by `proof` is not zero.

    A proof is only written if it is needed.
    """

    term: Term
    kind: int = ARITHMETIC
    parts: tuple[Node, ...] = ()
    atom: Hashable = None
    proof: Callable[[], str] = str

    def __add__(self, other: Node) -> Node:
        return Node(self.term + other.term, parts=(self, other))

    def __sub__(self, other: Node) -> Node:
        return Node(self.term - other.term, parts=(self, other))

    def __mul__(self, other: Node) -> Node:
        return Node(make("*", self.term, other.term), parts=(self, other))

    def __pow__(self, exponent: int) -> Node:
        return Node(self.term**exponent, parts=(self,))


def number(value: object) -> Node:
    return Node(as_term(value))


def equal_to(term: Term, proof: Callable[[], str], other: Node) -> Node:
    return other if term is other.term else Node(term, EQUAL, (other,), proof=cache(proof))


def in_turn(*proofs: str | None) -> str:
    """From a = b, b = c and so on. None stands for a link whose sides are the same."""
    first, *others = filter(None, proofs)
    return f"(eq_trans {first} {in_turn(*others)})" if others else first


def reversed_(proof: str | None) -> str | None:
    return proof and f"(eq_sym {proof})"


def _chain(node: Node) -> Iterator[Node]:
    yield node
    if node.kind == EQUAL:
        yield from _chain(node.parts[0])


def _tree(values: Sequence[str], place: int = 1, stride: int = 1) -> str:
    """As `lookup` in Algebra.v reads it: the lowest bit of a position chooses the branch."""
    if place > len(values):
        return "Leaf"
    even, odd = (_tree(values, place + i * stride, 2 * stride) for i in (1, 2))
    return f"(Node {even} {values[place - 1]} {odd})"


def positive(n: int) -> str:
    """In binary, which Coq reads many times as fast as a numeral."""
    return "xH" if n == 1 else f"({'xI' if n % 2 else 'xO'} {positive(n // 2)})"


class _Equation:
    """Two nodes as the input of `by_algebra`. Vectors are compared at one component."""

    def __init__(self, printer: ProofPrinter) -> None:
        self.printer, self.values, self.known, self.premises = printer, list[str](), list[str](), list[str]()
        self._places: dict[Hashable, str] = {}

    def _variable(self, node: Node) -> str:
        key = (node.atom,) if node.kind == ATOM else node
        if key not in self._places:
            meaning, is_real = node.parts and self.expression(node.parts[0]), node.term.sort == REAL
            self.values.append(
                self.printer.argument(node.term) if is_real else f"({self.printer.argument(node.term)} _i)"
            )
            self._places[key] = positive(len(self.values))
            if node.kind == EQUAL:
                self.known.append(f"Equal {self._places[key]} {meaning}")
                self.premises.append(node.proof() if is_real else f"(at_component {node.proof()} _i)")
            elif node.kind == INVERSE:
                self.known.append(f"Reciprocal {self._places[key]} {meaning}")
                self.premises.append(f"(Rinv_l _ {node.proof()})")
        return f"(Var {self._places[key]})"

    def expression(self, node: Node) -> str:
        term = node.term
        if node.kind != ARITHMETIC:
            return self._variable(node)
        if term.kind in ("number", "zero"):
            top, bottom = term.data.as_integer_ratio() if term.kind == "number" else (0, 1)
            whole = f"(Int ({'Zpos' if top > 0 else 'Zneg'} {positive(abs(top))}))" if top else "(Int Z0)"
            return whole if bottom == 1 else f"(Over {whole} {positive(bottom)})"
        first = self.expression(node.parts[0])
        if term.kind == "**":
            return f"(Pow {first} {term.data})"
        if term.kind == "/" and (by := term.args[1]).kind == "number" and by.data > 0 and by.data.denominator == 1:
            return f"(Over {first} {positive(by.data.numerator)})"
        return f"({' '.join([_OPERATIONS[term.kind], first, *map(self.expression, node.parts[1:])])})"

    def proof(self, left: Node, right: Node) -> str:
        sides = " ".join(map(self.expression, (left, right)))
        known = "".join(f"({own} " for own in self.known) + "Nothing" + ")" * len(self.known)
        checked = f"by_algebra {_tree(self.values)} _q (eq_refl true <: checks _q = true)"
        return f"(let _q := Equation {known} {sides} in {' '.join([checked, *self.premises])})"


class Equalities:
    """The lines of one proof. Each holds for all values of the `placeholders`, which stand for bound variables."""

    def __init__(self, printer: ProofPrinter) -> None:
        self.printer, self.lines = printer, list[str]()
        self.placeholders: dict[Term, None] = {}
        self.same = cache(self._same)

    def named(self, proof: str) -> str:
        name, bound = f"_e{len(self.lines)}", [*map(self.printer, self.placeholders)]
        opening = f" {self.printer.binders(self.placeholders)}" if bound else ""
        self.lines.append(f"let {name}{opening} := {proof} in")
        return f"({' '.join([name, *bound])})" if bound else name

    def by_algebra(self, left: Node, right: Node) -> str:
        proof = _Equation(self.printer).proof(left, right)
        if left.term.sort == REAL:
            return proof
        sides = " ".join(self.printer.argument(own.term) for own in (left, right))
        return f"(same_function _ _ {sides} (fun _i => {proof}))"

    def _same(self, left: Node, right: Node) -> str:
        """The two have one normal form."""
        if left.term is right.term:
            return f"(eq_refl {self.printer.argument(left.term)})"
        down, up = [*_chain(left)], [*_chain(right)]
        for i, own in enumerate(down):
            for j in (j for j, other in enumerate(up) if other.term is own.term):
                links = *(link.proof() for link in down[:i]), *(reversed_(link.proof()) for link in reversed(up[:j]))
                return self.named(in_turn(*links))
        assert left.term.sort in LINEAR
        proof = self.by_algebra(left, right)
        is_typed = left.term.sort != REAL
        return self.named(proof if is_typed else f"({proof} : {self.printer(make('=', left.term, right.term))})")

    def same_word(self, left: Term, right: Term) -> str:
        """Two products of the same matrices and adjoints, in the same order."""
        letters: dict[Term, int] = {}

        def monomial(term: Term) -> str:
            if term.kind in ("adjoint", "*"):
                return f"({'Times' if term.kind == '*' else 'Star'} {' '.join(map(monomial, term.args))})"
            return "One" if term.kind == "identity" else f"(Letter {letters.setdefault(term, len(letters))})"

        sides = f"{monomial(left)} {monomial(right)}"
        listed = "".join(f"(cons {self.printer.argument(own)} " for own in letters) + "nil" + ")" * len(letters)
        assert left.sort == MATRIX
        return self.named(f"(same_word M {listed} {sides} eq_refl : {self.printer(make('=', left, right))})")


def denial(formula: Term, printer: ProofPrinter) -> str:
    """That the kernel's negation of the formula denies it."""
    kind, args, text = formula.kind, formula.args, printer.argument
    if kind in RELATIONS:
        return f"(denies_{RELATIONS[kind]} {text(args[0])} {text(args[1])})"
    if kind in ("and", "or"):
        if len(args) < 2:
            return denial(args[0], printer) if args else f"denies_{str(kind == 'and').lower()}"
        return f"(denies_{kind} {denial(args[0], printer)} {denial(make(kind, *args[1:]), printer)})"
    if kind == "iff":
        return denial(make("and", make("implies", *args), make("implies", *reversed(args))), printer)
    if kind == "implies":
        return f"(denies_implies {text(args[0])} {denial(args[1], printer)})"
    if kind in ("forall", "exists"):
        sort, opening = printer.sort(args[0].sort, True), f"fun {printer.binders(args[:1])} =>"
        return f"(denies_{kind} {sort} _ _ ({opening} {denial(args[1], printer)}))"
    return f"(denies_not {text(args[0])})" if kind == "not" else f"(denies_plainly {text(formula)})"


RELATIONS = {"<=": "le", "<": "lt", ">=": "ge", ">": "gt"}
