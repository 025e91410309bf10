"""One inequality, from the lemmas at its points: deny it, and find the products and squares that add up to nonsense."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from ..finders.proof import Fact, Proof
from ..finders.scope import Stuck
from ..logic.contradiction import is_numeric
from ..logic.normal import TooLarge
from ..logic.statement import Instance, Named
from ..logic.terms import VECTOR, Term, negation, subterms, written_out
from ..logic.wellformed import place_of
from ..theory import geometry, smoothness
from . import curvature, rules
from .assembly import Assembly
from .certifying.certificate import Certifier
from .certifying.expansion import Expansion, NotPolynomial
from .certifying.polynomials import ONE, Known, distinct
from .certifying.products import with_products
from .certifying.rounding import Budget
from .certifying.screening import Screening
from .stock import Stock

MOST_POINTS, _FEW_FACTS = 14, 12


@dataclass(frozen=True)
class Task:
    """The `lemmas` are a user's own, and the `spare` ones are tried only where the plainer facts do not do."""

    proof: Proof
    goal: Term
    formulas: Sequence[Term]
    lemmas: Sequence[Named | Instance]
    spare: Sequence[Named]
    budget: Budget


def _stock(task: Task, is_rich: bool, points: Sequence[Term] = ()) -> Stock:
    stock = Stock(task.proof, [*task.formulas, task.goal, *map(written_out, points)])
    if len(stock.points) > MOST_POINTS:
        raise Stuck(f"it has {len(stock.points)} points, and the limit is {MOST_POINTS}; prove it in steps")
    rules.properties(stock)
    if task.lemmas:
        stock.draw_on(task.lemmas, 0.5)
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

    def __init__(self, task: Task, stock: Stock, promotes: bool = False) -> None:
        self._task, self._stock, self._denial = task, stock, negation(task.goal)
        self._expansion = expansion = Expansion(stock.new_normaliser(), stock.formulas, self._positive)
        if promotes and not expansion.promote_products(filter(is_numeric, stock.formulas)):
            raise NotPolynomial
        self._components()
        expanded = dict[Term, Known]()
        for own in (self._denial, *stock.numeric):
            with suppress(NotPolynomial):
                expanded[own] = expansion.known(own)
        if self._denial not in expanded:
            raise Stuck("it divides by a number of unknown sign")
        parts = {*subterms(*stock.formulas)}
        facts = distinct(expanded.values())
        stated = [
            own for own in facts if own.facts[0] in parts or own.facts[0] is self._denial or self._cost(own) == 0.5
        ]
        self._always = [ONE, *[expanded[self._denial]] * expanded[self._denial].is_parametric]
        self.screening = Screening(
            expansion, with_products(expansion, facts, stated), self._cost, 100 if promotes else 0.01
        )

    def _positive(self, number: Term) -> Term | None:
        return number > 0 if self._stock.shows(number > 0) else None

    def _cost(self, known: Known) -> float:
        return sum(self._stock.offers[own].cost for own in known.facts if own in self._stock.offers) or 0.1

    def _components(self) -> None:
        """An equation of vectors that cannot be solved for one of them still holds in each direction."""
        normaliser = self._expansion.normaliser
        for own in (own for own in self._stock.equations if own.args[0].sort == VECTOR):
            if (
                normaliser.form(own.args[0] - own.args[1])
                and (place := place_of(own.args[0] - own.args[1])) is not None
            ):
                vectors = (
                    part
                    for part in subterms(*self._stock.offers)
                    if part.sort == VECTOR and part.kind in ("call", "variable")
                )
                for r in [
                    part
                    for part in vectors
                    if (at := place_of(part)) is not None and normaliser.key(at) == normaliser.key(place)
                ]:
                    self._stock.add(geometry.component(x=place, u=own.args[0], v=own.args[1], r=r))

    def fact(self) -> Fact | None:
        """Where no weights can be made exact, the kernel's plainer finder may still do with so few facts."""
        p, goal = self._task.proof, self._task.goal
        if (needed := self.screening.needed()) is None:
            return None
        needed = [*dict.fromkeys([*self._always, *needed])]
        if summands := Certifier(self._expansion, needed, self.screening.bounds).summands(self._task.budget):
            return Assembly(self._stock).fact(goal, summands)
        facts = dict.fromkeys(own for known in needed for own in known.facts if own is not self._denial)
        with suppress(Stuck):
            if len(facts) <= _FEW_FACTS:
                return p.have(goal, *map(self._stock.proved, [*facts, *self._stock.equations]))
        return None


def _attempts(task: Task) -> Iterator[tuple[Stock, Attempt]]:
    for stock in stocks(task):
        yield stock, Attempt(task, stock)
    with suppress(NotPolynomial):
        yield stock, Attempt(task, stock, promotes=True)


def _account(stock: Stock, is_hopeful: bool) -> str:
    names = sorted({own.name.rpartition(".")[2] for own in stock.offers.values() if own.name})
    outcome = (
        "floats find a certificate, but no exact one was found" if is_hopeful else "they leave room for it to fail"
    )
    missed = [f"{name.rpartition('.')[2]} needs {own}" for own, name in stock.missed.items() if name and own.free]
    unused = f"\n  not shown, so not used: {'; '.join(missed[:3]):.300}" * bool(missed)
    return f"tried {len(stock.numeric)} facts at {len(stock.points)} points ({', '.join(names)}): {outcome}{unused}"


def inequality(task: Task) -> Fact:
    """Raises `Stuck`, with an account of what was tried."""
    account, has_hope = "its terms are too large", False
    with suppress(TooLarge):
        for stock, attempt in _attempts(task):
            if (is_hopeful := attempt.screening.is_hopeful()) and (found := attempt.fact()):
                return found
            has_hope |= is_hopeful
            account = _account(stock, has_hope)
    raise Stuck(account)


def fullest(task: Task) -> Screening:
    """With all the facts that `inequality` would try."""
    return Attempt(task, [*stocks(task)][-1]).screening
