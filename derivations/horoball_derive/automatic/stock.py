"""The facts that a proof could use. Each is proved only when it is."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import islice

from ..finders.proof import Fact, Proof
from ..finders.scope import Stuck
from ..logic.contradiction import is_numeric, nonzero_term
from ..logic.normal import Normaliser
from ..logic.reals import sqrt
from ..logic.statement import Instance, Named
from ..logic.terms import POINT, REAL, VECTOR, Term, substitute, subterms, written_out
from .certifying.expansion import is_scalar
from .matching import Matcher, pieces, shape_of

ROUTINE = 0.1  # the cost of a fact that needs no step of its own
_MOST_INSTANCES = 2500  # of one lemma


@dataclass(frozen=True)
class Offer:
    """`cost` makes the search prefer the plainer facts."""

    name: str
    prove: Callable[[], Fact]
    cost: float = 1


@cache
def _size(term: Term) -> int:
    return sum(1 for _ in subterms(term))


def _is_rewriting(formula: Term) -> bool:
    """An equation of points or vectors, or one that gives the value of a real variable or of a number's root."""
    if formula.kind != "=":
        return False
    left, right = formula.args
    is_root = left.data is sqrt and left.args[0].kind == "number"
    return left.sort != REAL or ((is_root or left.kind == "variable") and left not in right.free and is_scalar(right))


class Stock:
    """It starts with what the proof has at hand. `formulas` are those whose terms matter."""

    def __init__(self, proof: Proof, formulas: Sequence[Term]) -> None:
        self.proof, self.formulas = proof, formulas
        self.offers: dict[Term, Offer] = {}
        self.terms = [*subterms(*formulas)]
        self.missed: dict[Term, str] = {}  # premises that were not shown, and the lemma that needs each
        self._normalisers: dict[tuple[Term, ...], Normaliser] = {}
        self._take_the_scope()
        normaliser, named = self.normaliser(), dict[int, Term]()
        for own in sorted((own for own in self.terms if own.sort == POINT), key=_size):
            named.setdefault(normaliser.key(own), own)
        self.points = [*named.values()]

    def _take_the_scope(self) -> None:
        variables = frozenset[Term]().union(*(own.free for own in self.formulas))
        for formula, theorem in self.proof.scope.facts.items():
            if formula.free <= variables and formula.kind != "and":
                self.offers.setdefault(formula, Offer("", partial(Fact.of, self.proof, theorem), ROUTINE))

    @property
    def numeric(self) -> list[Term]:
        return [own for own in self.offers if is_numeric(own)]

    @property
    def equations(self) -> list[Term]:
        """The inner terms come first."""
        return sorted(filter(_is_rewriting, self.offers), key=lambda own: _size(own.args[0]))

    @property
    def nonzero(self) -> list[Term]:
        """Facts that allow a division."""
        return [own for own, offer in self.offers.items() if not offer.name and nonzero_term(own) is not None]

    def normaliser(self) -> Normaliser:
        """Shared until the equations change."""
        if (key := (*self.equations, *self.nonzero)) not in self._normalisers:
            self._normalisers[key] = self.new_normaliser()
        return self._normalisers[key]

    def new_normaliser(self) -> Normaliser:
        nonzero = [term for term in map(nonzero_term, self.nonzero) if term is not None]
        return Normaliser([(own.args[0], own.args[1]) for own in self.equations], nonzero)

    def shows(self, formula: Term) -> bool:
        """Whether it is on offer, or follows at once."""
        if formula not in self.offers and formula not in self.missed:
            try:
                theorem = self.proof.scope.prove(formula, effort=3)
            except Stuck:
                self.missed[formula] = ""
                return False
            self.proof.scope.add(theorem)
            self._take_the_scope()
            self.offers.setdefault(formula, Offer("", partial(Fact.of, self.proof, theorem), ROUTINE))
        return formula in self.offers

    def proved(self, formula: Term) -> Fact:
        return self.offers[formula].prove()

    def promise(self, formula: Term, name: str, prove: Callable[[], Fact], cost: float = 1) -> None:
        """Offer each part of a formula."""
        whole = cache(prove)

        def part(path: tuple[int, ...]) -> Fact:
            fact = whole()
            for index in path:
                fact = fact[index]
            return fact

        for path, own in pieces(written_out(formula)):
            self.offers.setdefault(own, Offer(name, partial(part, path), cost))

    def add(self, use: Instance, cost: float = 1) -> None:
        """Its conclusion, if its hypotheses can be shown."""
        statement, shape = use.named.statement, shape_of(use.named)
        values = dict(zip(statement.variables, map(written_out, use.values), strict=True))
        premises = [substitute(own, values) for own in (*shape.properties, *shape.bounds)]
        for premise in premises:
            if not self.shows(premise):
                self.missed[premise] = self.missed[premise] or use.named.name
                return

        def prove() -> Fact:
            shown = [*map(self.proved, premises)]
            return self.proof.named(use) if cost <= ROUTINE and not shown else self.proof.apply(use, *shown)

        self.promise(substitute(written_out(statement.conclusion), values), use.named.name, prove, cost)

    def draw_on(self, lemmas: Iterable[Named | Instance], cost: float = 1) -> None:
        """Wherever they apply."""
        vectors = [own for own in self.terms if own.sort == VECTOR and own.kind in ("variable", "call")]
        for named in lemmas:
            matcher = Matcher([*self.offers], self.terms, self.points, vectors)
            for use in islice(matcher.instances(named), _MOST_INSTANCES):
                self.add(use, cost)
