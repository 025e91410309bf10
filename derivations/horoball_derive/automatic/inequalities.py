"""One inequality, from the lemmas at its points: deny it, and find the products and squares that add up to nonsense."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from operator import mul

from ..finders.closing import trimmed
from ..finders.proof import Fact, Proof, square
from ..finders.scope import Stuck
from ..logic import kernel, printing
from ..logic.contradiction import SUM, Certificate, Product, is_contradiction
from ..logic.language import equal
from ..logic.manifold import inner
from ..logic.normal import TooLarge
from ..logic.statement import Instance, Named
from ..logic.terms import VECTOR, Term, as_term, negation, subterms, written_out
from ..logic.wellformed import place_of
from ..theory import geometry, smoothness
from . import curvature, rules
from .certificate import Certifier, Summand
from .expansion import Expansion, NotPolynomial
from .polynomials import Known, distinct
from .screening import Screening, with_products
from .stock import Stock

MOST_POINTS = 14
_LONGEST_SHOWN = 400  # characters of a square that gets a step of its own


@dataclass(frozen=True)
class Task:
    """The `lemmas` are a user's own, and the `spare` ones are tried only where the plainer facts do not do."""

    proof: Proof
    goal: Term
    formulas: Sequence[Term]
    lemmas: Sequence[Named | Instance] = ()
    spare: Sequence[Named] = ()


def _stock(task: Task, is_rich: bool, points: Sequence[Term] = ()) -> Stock:
    stock = Stock(task.proof, [*task.formulas, task.goal, *map(written_out, points)])
    if len(stock.points) > MOST_POINTS:
        raise Stuck(f"it has {len(stock.points)} points, and the limit is {MOST_POINTS}; prove it in steps")
    rules.properties(stock)
    for own in task.lemmas:
        stock.add(own, 0.5) if isinstance(own, Instance) else stock.draw_on([own], 0.5)
    if task.lemmas:
        rules.properties(stock)
    rules.plain(stock)
    curvature.cosines(stock)
    if is_rich:
        stock.draw_on([smoothness.jump, *task.spare], 2)
        rules.lengths(stock)
    if is_rich and rules.FLAT in stock.offers:
        rules.cocoercivity(stock)
    rules.transports(stock)
    return stock


def stocks(task: Task) -> Iterator[Stock]:
    """Each holds more than the one before."""
    yield _stock(task, False)
    yield (rich := _stock(task, True))
    if (further := rules.further_points(rich)) and len(rich.points) + len(further) <= MOST_POINTS:
        yield _stock(task, True, further)


class Attempt:
    """With the facts of one stock."""

    def __init__(self, task: Task, stock: Stock) -> None:
        self._task, self._stock, self._denial = task, stock, negation(task.goal)
        self._equations, self._nonzero = stock.equations, stock.nonzero
        self._expansion = expansion = Expansion(stock.normaliser(), stock.formulas, self._positive)
        self._components()
        knowns = {own: None for own in (self._denial, *stock.numeric)} | {}
        expanded = dict[Term, Known]()
        for own in knowns:
            with suppress(NotPolynomial):
                expanded[own] = expansion.known(own)
        if self._denial not in expanded:
            raise Stuck("it divides by a number of unknown sign")
        parts = {*subterms(*stock.formulas)}
        facts = distinct(expanded.values())
        stated = [own for own in facts if own.facts[0] in parts or own.facts[0] is self._denial or self._cost(own) == 0.5]
        self.screening = Screening(expansion, with_products(expansion, facts, stated), self._cost)

    def _positive(self, number: Term) -> Term | None:
        return number > 0 if self._stock.shows(number > 0) else None

    def _cost(self, known: Known) -> float:
        return sum(self._stock.offers[own].cost for own in known.facts if own in self._stock.offers) or 0.1

    def _components(self) -> None:
        """An equation of vectors that cannot be solved for one of them still holds in each direction."""
        normaliser = self._expansion.normaliser
        for own in (own for own in self._equations if own.args[0].sort == VECTOR):
            if normaliser.form(own.args[0] - own.args[1]) and (place := place_of(own.args[0] - own.args[1])) is not None:
                vectors = (part for part in subterms(*self._stock.offers) if part.sort == VECTOR and part.kind in ("call", "variable"))
                for r in [part for part in vectors if (at := place_of(part)) is not None and normaliser.key(at) == normaliser.key(place)]:
                    self._stock.add(geometry.component(x=place, u=own.args[0], v=own.args[1], r=r))

    def _certificate(self, summands: Sequence[Summand]) -> tuple[list[Term], Certificate]:
        places = {own: n for n, own in enumerate(dict.fromkeys([self._denial, *self._equations, *self._nonzero]))}
        products = []
        for own in summands:
            facts = [*own.facts, *(inner(v, v) >= 0 for v in own.roots if v.sort == VECTOR)]
            numbers = [root for root in own.roots if root.sort != VECTOR]
            factors = [*(root**2 for root in numbers), *own.free] if any(fact.kind == "=" for fact in facts) else numbers
            positions = tuple(places.setdefault(fact, len(places)) for fact in facts)
            products.append(Product(own.weight, positions, reduce(mul, factors) if factors else as_term(1)))
        return [*places], Certificate(SUM, tuple(places[own] for own in self._equations), tuple(products))

    def _proved(self, formula: Term) -> Fact:
        p = self._task.proof
        if formula is self._denial:
            return Fact.of(p, kernel.assume(formula))
        if formula in self._stock.offers:
            return self._stock.proved(formula)
        hint = square(formula.args[0].args[0])
        return p.have(formula, hint) if len(printing.latex(formula)) < _LONGEST_SHOWN else p.named(hint)

    def fact(self) -> Fact | None:
        summands = Certifier(self._expansion, self.screening.needed(), self.screening.bounds).summands()
        if not summands or not is_contradiction(*(whole := self._certificate(summands))):
            return None
        facts, certificate = trimmed(*whole)
        found = kernel.contradiction([self._proved(own).theorem for own in facts], certificate)
        return self._task.proof.record(kernel.by_contradiction(self._task.goal, found))


def _account(stock: Stock, is_hopeful: bool) -> str:
    names = sorted({own.name.rpartition(".")[2] for own in stock.offers.values() if own.name})
    outcome = "floats find a certificate, but no exact one was found" if is_hopeful else "they leave room for it to fail"
    missed = [f"{name.rpartition('.')[2]} needs {own}" for own, name in stock.missed.items() if name]
    unused = f"\n  not shown, so not used: {'; '.join(missed[:3]):.300}" * bool(missed)
    return f"tried {len(stock.numeric)} facts at {len(stock.points)} points ({', '.join(names)}): {outcome}{unused}"


def inequality(task: Task) -> Fact:
    """Raises `Stuck`, with an account of what was tried."""
    account = "its terms are too large"
    with suppress(TooLarge):
        for stock in stocks(task):
            attempt = Attempt(task, stock)
            if (is_hopeful := attempt.screening.is_hopeful()) and (found := attempt.fact()):
                return found
            account = _account(stock, is_hopeful)
    raise Stuck(account)


def is_hopeful(task: Task) -> bool:
    """Whether floats find a certificate among all the facts."""
    with suppress(TooLarge, Stuck):
        return Attempt(task, [*stocks(task)][-1]).screening.is_hopeful()
    return False
