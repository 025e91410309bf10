"""The search for products of facts that add up to zero, by linear programming.

The candidates come in rounds of growing size. A solution in floats only says which of them to use; their exact
coefficients then come from a linear system over the rationals.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import combinations, combinations_with_replacement, islice
from operator import mul
from typing import Any

import numpy as np
from flint import fmpq, fmpq_mat

from ..logic.contradiction import STRICT, Product, is_numeric
from ..logic.normal import MOST_ATOMS, ONE, Normaliser, Polynomial, Ratio, TooLarge, difference
from ..logic.terms import Term, as_term

Terms = dict[int, fmpq]  # a monomial is its exponents, a byte each
_GUARD = int.from_bytes(b"\x80" * MOST_ATOMS, "little")
_HIGHEST_POWER = 127  # each has one byte, less the guard
_ZERO, _WEAK, _STRICT = range(3)
_MOST_COLUMNS = (0, 1500, 3000, 6000)  # by round
EFFORTS = len(_MOST_COLUMNS)


@dataclass(frozen=True, eq=False)
class _Known:
    """A polynomial of known sign: the facts at these positions, times the squares, times the free factors."""

    terms: Terms
    sign: int
    positions: tuple[int, ...] = ()
    squares: tuple[Polynomial, ...] = ()
    free: tuple[Polynomial, ...] = ()  # only with an equation

    def __mul__(self, other: _Known) -> _Known:
        terms: Terms = {}
        for m, a in self.terms.items():
            for n, b in other.terms.items():
                terms[m + n] = terms.get(m + n, 0) + a * b
        joined = (self.positions + other.positions, self.squares + other.squares, self.free + other.free)
        return _Known({m: c for m, c in terms.items() if c != 0}, min(self.sign, other.sign), *joined)


def _terms(polynomial: Polynomial) -> Terms:
    if max(polynomial.degrees(), default=0) > _HIGHEST_POWER:
        raise TooLarge(f"a power is higher than {_HIGHEST_POWER}")
    return {int.from_bytes(bytes(map(int, powers)), "little"): c for powers, c in polynomial.terms()}


def _powers(monomial: int) -> Iterator[tuple[int, int]]:
    return (
        (atom, power) for atom, power in enumerate(monomial.to_bytes(-(-monomial.bit_length() // 8), "little")) if power
    )


def _degree(monomial: int) -> int:
    return monomial % 255


def _direction(terms: Terms) -> frozenset[tuple[int, fmpq]]:
    """The same for all positive multiples."""
    size = abs(terms[max(terms)]) if terms else 1
    return frozenset((m, c / size) for m, c in terms.items())


class Search:
    """The first `primary` facts are those that a step names. The others join only where their atoms already occur."""

    def __init__(self, facts: Sequence[Term], primary: int, normaliser: Normaliser) -> None:
        self._normaliser, self._by_direction = normaliser, dict[Any, _Known]()
        self._monomials: dict[int, _Known | None] = {}
        values = {i: normaliser.number(difference(fact)) for i, fact in enumerate(facts) if is_numeric(fact)}
        known, self._tops = {}, [value.top for i, value in values.items() if i < primary]
        for i in sorted(values, key=lambda i: int(values[i].bottom.total_degree())):
            sign = _ZERO if facts[i].kind == "=" else _STRICT if facts[i].kind in STRICT else _WEAK
            known[i] = own = self._cleared(values[i], sign, i)
            if sign and sign > self._by_direction.get(_direction(own.terms), _Known({}, _ZERO)).sign:
                self._by_direction[_direction(own.terms)] = own
        known = {i: own for i, own in known.items() if own.terms or own.sign == _STRICT}
        self._first = [own for i, own in known.items() if i < primary]
        others = [own for i, own in known.items() if i >= primary]
        used = self._atoms(self._first) | self._atoms(
            own for own in others if own.sign == _ZERO and self._atoms([own]) & self._atoms(self._first)
        )
        self._near = [own for own in others if self._atoms([own]) <= used]
        self._far = [own for own in others if own not in self._near]
        self._used = sorted(used)

    @staticmethod
    def _atoms(knowns: Iterable[_Known]) -> set[int]:
        return {atom for own in knowns for monomial in own.terms for atom, _ in _powers(monomial)}

    def _square(self, root: Polynomial) -> _Known:
        is_nonzero = self._normaliser.is_invertible(Ratio(root, ONE.bottom))
        return _Known(_terms(root * root), _STRICT if is_nonzero else _WEAK, squares=(root,))

    def _signed(self, factor: Polynomial, least: int) -> _Known | None:
        """The fact that gives the factor a sign."""
        found = (self._by_direction.get(_direction(_terms(side * factor))) for side in (1, -1))
        return next((own for own in found if own and own.sign >= least), None)

    def _cleared(self, value: Ratio, sign: int, position: int) -> _Known:
        """The fact, times what it takes to lose its denominator and keep its sign."""
        if value.bottom.is_one() or sign == _ZERO:
            return _Known(_terms(value.top), sign, (position,), free=() if value.bottom.is_one() else (value.bottom,))
        multiplier, polynomial = _Known({0: fmpq(1)}, _STRICT), ONE.top
        for factor, power in value.bottom.factor()[1]:
            if power % 2 and (own := self._signed(factor, _STRICT)):
                multiplier, polynomial, power = multiplier * own, polynomial * self._polynomial(own.terms), power - 1
            root = factor ** ((power + 1) // 2)
            multiplier, polynomial = multiplier * self._square(root), polynomial * root * root
        return _Known(
            _terms(value.top * polynomial / value.bottom), sign, (position, *multiplier.positions), multiplier.squares
        )

    @staticmethod
    def _polynomial(terms: Terms) -> Polynomial:
        return ONE.top.context().from_dict({tuple(m.to_bytes(MOST_ATOMS, "little")): c for m, c in terms.items()})

    def _monomial(self, monomial: int) -> _Known | None:
        """As a product of squares and of atoms with a sign."""
        if monomial not in self._monomials:
            found: _Known | None = _Known({0: fmpq(1)}, _STRICT)
            for atom, power in _powers(monomial):
                single = 1 << 8 * atom
                own = self._by_direction.get(_direction({single: fmpq(1)})) or self._by_direction.get(
                    _direction({single: fmpq(-1)})
                )
                if found and power % 2:
                    found = own and found * own
                if found and power > 1:
                    root = ONE.top.context().gen(atom) ** (power // 2)
                    is_nonzero = self._normaliser.is_invertible(Ratio(root, ONE.bottom))
                    found *= _Known(
                        {single * (power - power % 2): fmpq(1)}, _STRICT if is_nonzero else _WEAK, squares=(root,)
                    )
            self._monomials[monomial] = found
        return self._monomials[monomial]

    def _from_factors(self) -> Iterator[_Known]:
        """The part of each primary fact that is plainly of one sign."""
        for top in self._tops:
            parts = []
            factors = top.factor()[1]
            for factor, power in factors if sum(power for _, power in factors) > 1 else ():
                parts += [self._square(factor ** (power // 2))] if power > 1 else []
                parts += filter(None, [self._signed(factor, _WEAK)] if power % 2 else [])
            if parts:
                yield reduce(mul, parts)

    def _multiples(self, bases: list[_Known], seeds: list[_Known], most: int, spare_degree: int) -> list[_Known]:
        """Each base times the monomials that make one of its terms meet a term that is already there."""
        wanted = sorted({m for own in seeds for m in own.terms})
        highest = max(map(_degree, wanted), default=0) + spare_degree
        tops = [max(map(_degree, own.terms), default=0) for own in bases]
        seen, made, found = {*wanted}, set(), list[_Known]()
        for _ in range(3):
            new = []
            for monomial in wanted:
                for index, base in enumerate(bases):
                    for own in base.terms:
                        rest = monomial - own
                        if (
                            ((monomial | _GUARD) - own) & _GUARD != _GUARD
                            or (index, rest) in made
                            or _degree(rest) + tops[index] > highest
                        ):
                            continue
                        made.add((index, rest))
                        if base.sign == _ZERO:
                            factor: _Known | None = _Known({rest: fmpq(1)}, _STRICT, free=(rest,))
                        elif (factor := self._monomial(rest)) is None:
                            continue
                        assert factor is not None
                        found.append(column := base * factor)
                        new += [m for m in column.terms if m not in seen]
                        seen.update(column.terms)
                if len(found) > most:
                    break
            wanted = new if len(found) <= most else []
        return [*found, *filter(None, map(self._monomial, sorted(seen)))]

    def _columns(self, effort: int) -> list[_Known]:
        one, named = _Known({0: fmpq(1)}, _STRICT), [*self._first, *self._from_factors()]
        bases, most = named + self._near, _MOST_COLUMNS[effort]
        if effort == 0:
            return [one, *bases, *self._far]
        seeds = named
        if effort > 1:
            signed = [own for own in bases if own.sign and len(own.terms) > 1]
            pairs = (
                a * b
                for a, b in combinations_with_replacement(signed, 2)
                if len(a.terms) * len(b.terms) < 400 and (a in named or len(signed) < 12)
            )
            atoms = [ONE.top, *map(ONE.top.context().gen, self._used)]
            squares = (self._square(a + side * b) for a, b in combinations(atoms, 2) for side in (1, -1))
            bases = [*bases, *islice(pairs, 300), *(squares if len(atoms) < 8 else ())]
        if effort > 2:
            singles = [own for own in self._near if own.sign and len(own.terms) == 1 and _degree(max(own.terms)) == 1]
            triples = (
                a * b * c
                for a, b, c in combinations_with_replacement(signed[:8], 3)
                if len(a.terms) * len(b.terms) * len(c.terms) < 400
            )
            bases = [*bases, *triples]
            seeds = [*named, *(named[0] * own for own in [*singles, *signed[:12]] if named)]
        return [one, *bases, *self._far, *self._multiples(bases, seeds, most, 1 + (effort > 1))]

    def _product(self, column: _Known, weight: fmpq) -> Product:
        roots = [self._normaliser.as_term(root) for root in column.squares if not root.is_one()]
        if column.sign == _ZERO:
            free = (self._polynomial({own: fmpq(1)}) if isinstance(own, int) else own for own in column.free)
            roots = [root**2 for root in roots] + [self._normaliser.as_term(own) for own in free if not own.is_one()]
        return Product(
            Fraction(int(weight.p), int(weight.q)), column.positions, reduce(mul, roots) if roots else as_term(1)
        )

    def products(self, effort: int) -> tuple[Product, ...] | None:
        columns = _useful(self._columns(effort))
        support = _support(columns) if any(column.sign == _STRICT for column in columns) else None
        weights = support and _exact_weights(support)
        if not support or not weights:
            return None
        return tuple(
            self._product(column, weight) for column, weight in zip(support, weights, strict=True) if weight != 0
        )


def _useful(columns: list[_Known]) -> list[_Known]:
    """Without those that hold a term which no other can cancel."""
    while True:
        above = {m for own in columns for m, c in own.terms.items() if c > 0 or not own.sign}
        both = above & {m for own in columns for m, c in own.terms.items() if c < 0 or not own.sign}
        kept = [own for own in columns if both.issuperset(own.terms)]
        if len(kept) == len(columns):
            return kept
        columns = kept


def _support(columns: list[_Known]) -> list[_Known] | None:
    from scipy.optimize import linprog
    from scipy.sparse import coo_array

    rows: dict[int, int] = {-1: 0}  # the first row makes the strict columns weigh one
    entries = []
    for j, own in enumerate(columns):
        size = max(map(abs, own.terms.values()), default=1)
        entries += [(rows.setdefault(m, len(rows)), j, float(c / size)) for m, c in own.terms.items()]
        entries += [(0, j, 1.0)] * (own.sign == _STRICT)
    free = {j: len(columns) + n for n, j in enumerate(j for j, own in enumerate(columns) if own.sign == _ZERO)}
    entries += [(i, free[j], -value) for i, j, value in entries if j in free]
    at, to, values = zip(*entries, strict=True)
    costs = [1 + len(own.positions) + len(own.terms) / 10 for own in (*columns, *(columns[j] for j in free))]
    matrix: Any = coo_array((values, (at, to)), shape=(len(rows), len(costs)))
    found = linprog(costs, A_eq=matrix, b_eq=np.eye(1, len(rows))[0], method="highs-ds", options={"maxiter": 20_000})
    if found.status or found.x is None:
        return None
    return [own for j, own in enumerate(columns) if max(found.x[j], found.x[free.get(j, j)]) > 1e-12]


def _exact_weights(columns: list[_Known]) -> list[fmpq] | None:
    monomials = sorted({m for own in columns for m in own.terms})
    rows = [[*(own.terms.get(m, 0) for own in columns), 0] for m in monomials]
    reduced, rank = fmpq_mat([*rows, [*(int(own.sign == _STRICT) for own in columns), 1]]).rref()
    weights = [fmpq(0)] * (len(columns) + 1)
    for row in reduced.tolist()[:rank]:
        weights[next(j for j, entry in enumerate(row) if entry != 0)] = row[-1]
    is_valid = weights.pop() == 0 and all(w >= 0 or not own.sign for w, own in zip(weights, columns, strict=True))
    return weights if is_valid else None
