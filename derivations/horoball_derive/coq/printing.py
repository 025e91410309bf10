"""Terms in Coq's notation."""

from __future__ import annotations

import re
import textwrap
import unicodedata
from collections.abc import Hashable, Iterable
from pathlib import Path

from ..logic.terms import AMBIENT, MATRIX, POINT, REAL, TRUTH, VECTOR, Arrow, Operator, Sort, Term

SOURCES = Path(__file__).with_name("sources")
_WIDTH = 120

_SAME_IN_COQ = "natural sum has_derivative sqrt exp ln sin cos sinh cosh tanh coth acosh atanh"
# The primitives that Coq's libraries or Numbers.v define. All others belong to the manifold.
OF_NUMBERS = {"abs": "Rabs", "asinh": "arcsinh", "reciprocal": "Rinv"} | {name: name for name in _SAME_IN_COQ.split()}
OF_MATRICES = {"*": "product", "adjoint": "adjoint", "trace": "trace", "identity": "identity"}
_SORTS = {POINT: "Point", VECTOR: "Tangent", AMBIENT: "Ambient", MATRIX: "Matrix"}
_KEYWORDS = (
    "_ as at by cofix else end exists exists2 fix for forall fun if in let match mod return struct then using where "
    "with Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop SProp Set Theorem Type Variable "
    "M R True False Manifold zero"
)
_TAKEN = {*_KEYWORDS.split(), *OF_NUMBERS.values(), *OF_MATRICES.values(), *_SORTS.values()}

# Coq's levels: a lower one binds more tightly.
_ATOM, _CALL, _POWER, _NEGATIVE, _PRODUCT, _SUM, _RELATION, _NOT = 0, 10, 30, 35, 40, 50, 70, 75
_CONNECTIVES = {"and": (r"/\ ", 80), "or": (r"\/ ", 85), "iff": ("<-> ", 95), "implies": ("-> ", 99)}
_BINDER = 200


def _spelled(letter: str) -> str:
    word = unicodedata.name(letter, "u").split()[-1].lower().replace("lamda", "lambda")
    return word.capitalize() if letter.isupper() else word


def identifier(name: str) -> str:
    """Letters, digits, _ and primes, beginning with a letter. A letter such as α is spelled out."""
    spelled = "".join(own if own.isascii() else _spelled(own) for own in unicodedata.normalize("NFKC", name))
    plain = re.sub(r"[^\w']+", "_", spelled)
    return plain if plain[:1].isalpha() else f"x{plain}"


def wrapped(line: str) -> str:
    return textwrap.fill(line, _WIDTH, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False)


def comment(text: str) -> str:
    """Nothing in the text can end the comment, open a string within it, or mislead a search for assumptions."""
    plain = " ".join(text.replace("*", "·").replace('"', "'").split())
    return wrapped(f"(** {re.sub('Axiom|Admitted', lambda word: word[0].lower(), plain)} *)")


class Names:
    """One identifier for each thing, and none twice."""

    def __init__(self, taken: Iterable[str] = _TAKEN) -> None:
        self.taken, self._given = {*taken}, dict[Hashable, str]()

    def __call__(self, thing: Hashable, wish: str) -> str:
        if thing not in self._given:
            name = identifier(wish)
            while name in self.taken:
                name += "'"
            self.taken.add(name)
            self._given[thing] = name
        return self._given[thing]


class Printer:
    """For a reader: variables keep their names, and the manifold is left for Coq to infer.

    All operators must have their `names` before the first variable gets one, or it could hide them.
    """

    def __init__(self, names: Names) -> None:
        self.names, self._variables = names, Names(names.taken)
        self._printed: dict[Term, tuple[str, int]] = {}

    def of_manifold(self, name: str) -> tuple[str, int]:
        return name, _ATOM

    def variable(self, term: Term) -> str:
        return self._variables(term, term.data.name)

    def operator(self, operator: Operator) -> tuple[str, int]:
        if operator.body is None and operator.name in OF_NUMBERS:
            return OF_NUMBERS[operator.name], _ATOM
        return self.of_manifold(self.names(operator, operator.name))

    def sort(self, sort: Sort, is_argument: bool = False) -> str:
        if isinstance(sort, Arrow):
            text, level = f"{self.sort(sort.argument, True)} -> {self.sort(sort.result)}", _BINDER
        else:
            plain = {REAL: "R", TRUTH: "Prop"}.get(sort)
            text, level = (plain, _ATOM) if plain else self.of_manifold(_SORTS[sort])
        return f"({text})" if is_argument and level > _ATOM else text

    def binders(self, variables: Iterable[Term]) -> str:
        """Neighbours of one sort share their brackets."""
        groups: list[tuple[list[str], Sort]] = []
        for own in variables:
            if not groups or groups[-1][1] != own.sort:
                groups.append(([], own.sort))
            groups[-1][0].append(self.variable(own))
        return " ".join(f"({' '.join(names)} : {self.sort(sort)})" for names, sort in groups)

    def __call__(self, term: Term, loosest: int = _BINDER) -> str:
        if term not in self._printed:
            self._printed[term] = self._text(term)
        text, level = self._printed[term]
        return text if level <= loosest else f"({text})"

    def argument(self, term: Term) -> str:
        return self(term, _ATOM)

    def premise(self, formula: Term) -> str:
        return self(formula, _CONNECTIVES["iff"][1] - 1)

    def _applied(self, head: tuple[str, int], args: Iterable[Term]) -> tuple[str, int]:
        words = [*map(self.argument, args)]
        return (" ".join([head[0], *words]), _CALL) if words else head

    def _quantified(self, term: Term) -> tuple[str, int]:
        kind, bound = term.kind, list[Term]()
        while term.kind == kind:
            bound, term = [*bound, term.args[0]], term.args[1]
        opening, closing = ("fun", " =>") if kind == "lambda" else (kind, ",")
        return f"{opening} {self.binders(bound)}{closing} {self(term)}", _BINDER

    def _arithmetic(self, term: Term) -> tuple[str, int]:
        kind, args, mark = term.kind, term.args, "" if term.sort == REAL else "'"
        if kind == "**":
            return f"{self(args[0], _POWER - 1)} ^ {term.data}", _POWER
        if kind == "negative":  # -3 would be another term, the number
            return f"-{mark} " + (
                f"({self(args[0])})" if args[0].kind == "number" else self(args[0], _POWER)
            ), _NEGATIVE
        level = _SUM if kind in "+-" else _PRODUCT
        return f"{self(args[0], level)} {kind}{mark} {self(args[1], level - 1)}", level

    def _text(self, term: Term) -> tuple[str, int]:
        kind, args = term.kind, term.args
        if kind == "variable":
            return self.variable(term), _ATOM
        if kind == "number":
            top = f"({term.data.numerator})" if term.data < 0 else str(term.data.numerator)
            return (top, _ATOM) if term.data.denominator == 1 else (f"{top} / {term.data.denominator}", _PRODUCT)
        if kind == "zero":
            return f"(zero : {self.sort(term.sort)})", _ATOM
        if kind == "call":
            return self._applied(self.operator(term.data), args)
        if kind == "apply":
            return self._applied((self(args[0], _CALL), _CALL), args[1:])
        if kind in OF_MATRICES and (kind != "*" or args[0].sort == MATRIX):
            return self._applied(self.of_manifold(OF_MATRICES[kind]), args)
        if kind in ("<", "<=", ">", ">=", "="):
            return f"{self(args[0], _SUM)} {kind} {self(args[1], _SUM)}", _RELATION
        if kind == "not" and args[0].kind == "=":
            return " <> ".join(self(side, _SUM) for side in args[0].args), _RELATION
        if kind == "not":
            return f"~ {self(args[0], _CALL)}", _NOT
        if kind in _CONNECTIVES and not args:
            return str(kind == "and"), _ATOM
        if kind in _CONNECTIVES:
            sign, level = _CONNECTIVES[kind]
            last = self(args[-1], level if kind == "implies" else level - 1)
            return f" {sign}".join([*(self(part, level - 1) for part in args[:-1]), last]), level
        return self._quantified(term) if kind in ("lambda", "forall", "exists") else self._arithmetic(term)


class ProofPrinter(Printer):
    """For Coq alone: nothing is left to infer, and no variable has a name that a lemma could have."""

    def __init__(self, names: Names) -> None:
        super().__init__(names)
        self._numbers: dict[Term, int] = {}

    def of_manifold(self, name: str) -> tuple[str, int]:
        return f"@{name} M", _CALL

    def variable(self, term: Term) -> str:
        return f"_x{self._numbers.setdefault(term, len(self._numbers))}"

    def anything(self, sort: Sort) -> str:
        """A value of the sort, for a variable of which nothing is said."""
        if isinstance(sort, Arrow):
            return f"(fun _ : {self.sort(sort.argument)} => {self.anything(sort.result)})"
        return {REAL: "0", TRUTH: "True", POINT: "(@some_point M)"}.get(sort, f"(zero : {self.sort(sort)})")
