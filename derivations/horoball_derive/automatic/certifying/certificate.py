"""An exact certificate that a few facts contradict each other, for all values of the parameters.

Each fact is multiplied by products of the bounds on the parameters, and so is each sum of squares, whose coefficients
are polynomials in the parameters. The degree rises until the sum can be made to vanish.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import combinations_with_replacement
from math import gcd, lcm
from operator import mul

from flint import fmpq

from ...logic.terms import Term, as_term
from .cones import Program
from .expansion import Expansion
from .polynomials import ONE, UNIT, Known, Monomial, Sign, distinct, parameter_degree, product, variables
from .products import Gram, grams
from .rounding import Budget, Vector, exact_weights
from .scaling import Scaling

_SPARE_DEGREES, _MOST_UNKNOWNS, _MOST_ROWS = 6, 7000, 45


@dataclass(frozen=True)
class Summand:
    """The weight, times the facts, times the squares of the roots. With an equation, also times the free factors."""

    weight: Fraction
    facts: tuple[Term, ...]
    roots: tuple[Term, ...]  # numbers, and at most one vector
    free: tuple[Term, ...] = ()


@dataclass(frozen=True)
class _Squares:
    """A block. A row of it is a monomial in the parameters, and the place of a row of the Gram matrix."""

    multiplier: Known
    gram: Gram
    rows: list[tuple[Monomial, int]]


def _monomials(parameters: Sequence[int], degree: int) -> list[Monomial]:
    return [own for n in range(degree + 1) for own in combinations_with_replacement(parameters, n)]


def _fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def _connected(knowns: Sequence[Known], bounds: Sequence[Known]) -> list[Known]:
    """The bounds that bear on the parameters of the facts."""
    used, found = {own for known in knowns for own in variables(known.terms)}, list[Known]()
    while new := [own for own in bounds if own not in found and (variables(own.terms) & used or own in knowns)]:
        found += new
        used |= {own for known in new for own in variables(known.terms)}
    return found


def _is_small(columns: Sequence[object], blocks: Sequence[_Squares]) -> bool:
    sizes = [len(own.rows) for own in blocks]
    return len(columns) + sum(n * (n + 1) // 2 for n in sizes) <= _MOST_UNKNOWNS and max(sizes, default=0) <= _MOST_ROWS


class Certifier:
    """`knowns` are the facts to use, and `bounds` all that is known of the parameters."""

    def __init__(self, expansion: Expansion, knowns: Sequence[Known], bounds: Sequence[Known]) -> None:
        self._expansion, self._grams = expansion, grams(expansion, knowns)
        bounds = _connected(knowns, bounds)
        entries = (
            (u, v, own.entries[i][j])
            for own in self._grams
            for i, u in enumerate(own.rows)
            for j, v in enumerate(own.rows)
            if isinstance(u, int) and isinstance(v, int)
        )
        self._scaling = scaling = Scaling(expansion, [*knowns, *bounds], entries)
        reduced = {scaling.reduced(own): own for own in (*knowns, *bounds)}
        kept = [reduced[own] for own in distinct(reduced)]
        self._parameters = sorted({own for known in reduced for own in variables(known.terms) if own < 0})
        self._bases = [
            own for own in kept if not own.is_parametric or not own.sign or own is ONE or self._is_false(own)
        ]
        self._bounds = [own for own in kept if own.is_parametric and own.sign and self._degree(own)]
        signed = {
            m[0] for own in self._bounds if len(own.terms) == 1 for m in scaling.without_units(own.terms) if len(m) == 1
        }
        self._even = [
            Known({(own, own): UNIT[()]}, Sign.WEAK, roots=(expansion.term(own),))
            for own in self._parameters
            if own not in signed
        ]

    def _is_false(self, bound: Known) -> bool:
        return not self._degree(bound) and sum(bound.terms.values()) <= 0

    def _degree(self, known: Known) -> int:
        return parameter_degree(self._scaling.without_units(known.terms))

    def _multipliers(self, factors: Sequence[Known], degree: int, repeats: bool) -> list[tuple[Known, int]]:
        found = [(ONE, 0)]
        for factor in factors:
            step, last = self._degree(factor), found
            while last := [
                (own * factor, n + step) for own, n in last if n + step <= degree and len(found) < _MOST_UNKNOWNS
            ]:
                found, last = found + last, last * repeats
        return found

    def _columns(self, degree: int) -> list[tuple[Known, Monomial]]:
        """Each with the monomial that an equation is multiplied by."""
        multipliers, columns = self._multipliers([*self._bounds, *self._even], degree, True), []
        for base in self._bases:
            spare = degree - self._degree(base)
            if base.sign:
                columns += [(base * own, Monomial()) for own, n in multipliers if n <= spare]
            else:
                measured = (
                    {tuple(v for v in m if v >= 0) for own in self._bases for m in own.terms}
                    if base.is_parametric
                    else {()}
                )
                columns += [
                    (base, tuple(sorted(m + n))) for m in _monomials(self._parameters, spare) for n in sorted(measured)
                ]
        return columns

    def _blocks(self, degree: int) -> list[_Squares]:
        return [
            _Squares(
                own,
                gram,
                [(m, i) for m in _monomials(self._parameters, (degree - n) // 2) for i in range(len(gram.rows))],
            )
            for own, n in self._multipliers(self._bounds, degree, False)
            for gram in self._grams
        ]

    def _program(self, columns: list[tuple[Known, Monomial]], blocks: list[_Squares]) -> Program:
        plain = self._scaling.without_units

        def matrix(block: _Squares) -> list[list[dict[Monomial, fmpq]]]:
            scaled = [[plain(product(block.multiplier.terms, own)) for own in row] for row in block.gram.entries]
            return [[product({m + n: UNIT[()]}, scaled[i][j]) for n, j in block.rows] for m, i in block.rows]

        return Program(
            [(product(plain(own.terms), {m: UNIT[()]}), own.sign) for own, m in columns], [*map(matrix, blocks)]
        )

    def _summand(self, weight: Fraction, known: Known, monomial: Monomial = (), root: Term | None = None) -> Summand:
        """With the powers of the units that take its dimension away."""
        facts, roots = known.facts, (*known.roots, *([] if root is None else [root]))
        for unit, power in self._scaling.powers(next(iter(known.terms), ()) + monomial).items():
            half, term = -((power + 1) // 2), self._expansion.term(unit)
            facts += self._scaling.units[unit].facts * (power % 2)
            roots += tuple([term**half if half > 0 else 1 / term**-half] if half else [])
        return Summand(weight, facts, roots, tuple(map(self._expansion.term, monomial)))

    def _root(self, block: _Squares, vector: Vector) -> tuple[Fraction, Term]:
        """With whole coefficients, and the factor that this costs."""
        shares = [*map(_fraction, vector.values())]
        size = Fraction(gcd(*(own.numerator for own in shares)), lcm(*(own.denominator for own in shares)))
        parts = []
        for place, share in zip(vector, shares, strict=True):
            monomial, row = block.rows[place][0], block.gram.rows[block.rows[place][1]]
            letter, monomial = (row, monomial) if isinstance(row, int) else (None, monomial + row)
            powers = {self._expansion.term(unit): -n for unit, n in self._scaling.powers(monomial, letter).items() if n}
            factors = [as_term(abs(share / size))] * (abs(share) != size)
            factors += [own**n if n > 1 else own for own, n in powers.items() if n > 0]
            factors += [
                *map(self._expansion.term, monomial),
                *([] if letter is None else [self._expansion.normaliser.letters[letter]]),
            ]
            part = reduce(mul, factors) if factors else as_term(1)
            for own, n in powers.items():
                part = part if n > 0 else part / (own**-n if n < -1 else own)
            parts.append((share > 0, part))
        parts.sort(key=lambda own: not own[0])
        first = parts[0][1] if parts[0][0] else -parts[0][1]
        return size**2, reduce(lambda total, own: total + own[1] if own[0] else total - own[1], parts[1:], first)

    def _at_degree(
        self, columns: list[tuple[Known, Monomial]], blocks: list[_Squares], budget: Budget
    ) -> Iterator[Summand]:
        if budget.allows(len(columns)) and (exact := exact_weights(self._program(columns, blocks), budget)):
            yield from (self._summand(_fraction(weight), *columns[n]) for n, weight in exact.columns.items())
            for n, weight, vector in exact.squares:
                size, root = self._root(blocks[n], vector)
                yield self._summand(_fraction(weight) * size, blocks[n].multiplier, root=root)

    def summands(self, budget: Budget) -> list[Summand]:
        """None at all, if the search gives up."""
        least = max((self._degree(own) for own in self._bases if not own.is_parametric), default=0)
        for degree in range(least, least + _SPARE_DEGREES * bool(self._parameters) + 1):
            columns, blocks = self._columns(degree), self._blocks(degree)
            for own in ([], blocks):
                if _is_small(columns, own) and (found := [*self._at_degree(columns, own, budget)]):
                    return found
            if not _is_small(columns, []):
                break
        return []
