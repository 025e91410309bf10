"""Matrices of any size, entry by entry, in the eigenbasis of one diagonal matrix.

A term is a word in matrices with a factor in eigenvalues. Entry (i, j) of the word V U with the factor f(a, m, b) is
the sum over k of f(a_i, a_k, a_j) V_ik U_kj. The word V has a factor f(a, b), and the empty word with f(a) is a
diagonal matrix. Nothing here knows a size, so an identity in these terms holds for all of them.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import add, mul
from typing import TypeAlias

import sympy as sp

from .vectors import Expr

Word: TypeAlias = tuple[Expr, ...]

a, m, b = sp.symbols("a m b", real=True)
_EIGENVALUES = ((a,), (a, b), (a, m, b))  # at the indices of a word, by its length


def _renamed(factor: Expr, eigenvalues: Sequence[Expr]) -> Expr:
    return factor.xreplace(dict(zip(_EIGENVALUES[len(eigenvalues) - 1], eigenvalues, strict=True)))


@dataclass(frozen=True)
class Entries:
    factors: Mapping[Word, Expr]

    @classmethod
    def of(cls, terms: Iterable[tuple[Word, Expr]]) -> Entries:
        factors: dict[Word, Expr] = {}
        for word, factor in terms:
            factors[word] = factors.get(word, sp.S.Zero) + factor
        return cls(factors)

    def __getitem__(self, word: Word | Expr) -> Expr:
        return self.factors[word if isinstance(word, tuple) else (word,)]

    def __add__(self, other: Entries) -> Entries:
        return Entries.of([*self.factors.items(), *other.factors.items()])

    def __mul__(self, other: Entries) -> Entries:
        """The matrix product: the last index of each word is the first of the next."""

        def joined(left: Word, right: Word) -> Expr:
            along = _EIGENVALUES[len(left + right)]
            return _renamed(self[left], along[: len(left) + 1]) * _renamed(other[right], along[len(left) :])

        return Entries.of((left + right, joined(left, right)) for left in self.factors for right in other.factors)

    def __pow__(self, power: Expr) -> Entries:
        if power == 1:
            return self
        if set(self.factors) != {()}:
            raise ValueError("only a diagonal matrix has powers here")
        return diagonal(self[()] ** power)

    def adjoint(self) -> Entries:
        """For Hermitian letters and real factors."""
        return Entries({word[::-1]: _renamed(f, _EIGENVALUES[len(word)][::-1]) for word, f in self.factors.items()})

    def differential(self, direction: Entries) -> Entries:
        """The rate of change while the letters stay, and diag(a) moves along a direction in single letters.

        By the rule of Daleckii and Krein, each index splits in two, with a divided difference between them.
        """

        def split(word: Word, place: int, letter: Word) -> tuple[Word, Expr]:
            along = _EIGENVALUES[len(word) + 1]
            first, second = along[place : place + 2]
            at_first, at_second = (_renamed(self[word], [e for e in along if e != other]) for other in (second, first))
            factor = (at_first - at_second) / (first - second) * _renamed(direction[letter], (first, second))
            return word[:place] + letter + word[place:], factor

        places = [(word, place) for word in self.factors for place in range(len(word) + 1)]
        return Entries.of(split(*where, letter) for where in places for letter in direction.factors)

    def as_sum(self) -> Expr:
        """For display: each word after its factor."""
        return sp.Add(*(sp.Mul(sp.factor(factor), *word) for word, factor in self.factors.items()))


def diagonal(entry: Expr) -> Entries:
    return Entries({(): sp.sympify(entry, strict=True)})


def entrywise(letter: Expr, factor: Expr = sp.S.One) -> Entries:
    """A matrix whose entries are scaled by a function of a and b."""
    return Entries({(letter,): factor})


def entries_of(polynomial: Expr, values: Mapping[Expr, Entries]) -> Entries:
    """A polynomial in matrices and their inverses. A letter without a value is an arbitrary matrix."""

    def term(product: Expr) -> Entries:
        scalars, letters = product.args_cnc()
        powers = (letter.as_base_exp() for letter in letters)
        return reduce(mul, (values.get(base, entrywise(base)) ** n for base, n in powers), diagonal(sp.Mul(*scalars)))

    return reduce(add, map(term, sp.Add.make_args(polynomial)))


def on_the_diagonal(factor: Expr) -> Expr:
    """The value at a = b of the factor of one letter. Divided differences have their limits there."""
    gap = sp.Symbol("gap", positive=True)
    return sp.limit(factor.subs(a, b + gap), gap, 0)
