"""Exact weights for a program.

The weights of a sharp inequality lie on the boundary of their cone, where rounding would push them out. So the columns
and the squares that no solution uses are recognised, as rational subspaces, and dropped until a solution lies inside.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import compress, islice
from typing import Any

import numpy as np
from flint import fmpq, fmpq_mat

from .cones import Block, Program, Weights, triangle
from .polishing import polished
from .polynomials import Monomial, Sign, Terms, collected

Vector = dict[int, fmpq]  # a combination of the rows of a block
_MOST_SOLVES, _INSIDE, _MOST_ENTRIES = 24, 1e-7, 4_000_000


@dataclass(frozen=True)
class Exact:
    """The weights of the columns by their places, and each square as its block, its weight and its vector."""

    columns: dict[int, fmpq]
    squares: list[tuple[int, fmpq, Vector]]


@dataclass
class Budget:
    """Work is counted, so that a verdict does not depend on the load. Small programs are always solved."""

    left: int = 60_000

    def allows(self, unknowns: int) -> bool:
        self.left -= unknowns
        return self.left > 0 or unknowns < 300


def simplest(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the smallest denominator from low to high."""
    if low <= 0 <= high or high < 0:
        return Fraction(0) if high >= 0 else -simplest(-high, -low)
    whole = -(-low // 1)
    return Fraction(whole) if whole <= high else low // 1 + 1 / simplest(1 / (high - low // 1), 1 / (low % 1))


def _near(value: float, error: float) -> fmpq:
    found = simplest(Fraction(value - error), Fraction(value + error))
    return fmpq(found.numerator, found.denominator)


def _mixed(vectors: Sequence[Vector], shares: Sequence[fmpq]) -> Vector:
    found: Vector = {}
    for vector, share in zip(vectors, shares, strict=True):
        for row, c in vector.items() if share != 0 else ():
            found[row] = found.get(row, 0) + c * share
    return {row: c for row, c in found.items() if c != 0}


def _restricted(block: Block, basis: Sequence[Vector]) -> Block:
    def entry(u: Vector, v: Vector) -> Terms:
        return collected((m, a * b * c) for i, a in u.items() for j, b in v.items() for m, c in block[i][j].items())

    upper = {(i, j): entry(basis[i], basis[j]) for i, j in triangle(len(basis))}
    return [[upper[min(i, j), max(i, j)] for j in range(len(basis))] for i in range(len(basis))]


class _Face:
    """What is left of a program: some columns, and a subspace of some blocks."""

    def __init__(self, whole: Program, places: list[int], bases: dict[int, list[Vector]]) -> None:
        self.whole, self.places, self.bases = whole, places, bases
        self._blocks = {n: _restricted(whole.blocks[n], basis) for n, basis in bases.items()}
        while self._drop_the_useless():
            pass
        self.bases = {n: basis for n, basis in self.bases.items() if basis}
        self.program = Program([whole.columns[n] for n in self.places], [self._blocks[n] for n in self.bases])

    def _drop_the_useless(self) -> bool:
        """Those with a term that nothing can cancel."""
        parts = [self.whole.columns[n] for n in self.places]
        parts += [(own[i][j], Sign(i == j)) for own in self._blocks.values() for i, j in triangle(len(own))]
        above, below = (
            {m for terms, sign in parts for m, c in terms.items() if c * side > 0 or not sign} for side in (1, -1)
        )
        both = above & below
        places = [n for n in self.places if both.issuperset(self.whole.columns[n][0])]
        has_dropped, self.places = len(places) < len(self.places), places
        for n, block in self._blocks.items():
            kept = [i for i in range(len(block)) if both.issuperset(block[i][i])]
            has_dropped |= len(kept) < len(block)
            self._blocks[n], self.bases[n] = (
                [[block[i][j] for j in kept] for i in kept],
                [self.bases[n][i] for i in kept],
            )
        return has_dropped

    def without_rows(self, weights: Weights, least: float) -> _Face | None:
        """Only whole columns and rows go, for which nothing need be recognised. None if that leaves all."""
        kept = [
            (weights.columns > least) | (self.program.signs == Sign.ZERO),
            *(own.diagonal() > least for own in weights.blocks),
        ]
        bases = {n: [*compress(basis, own)] for (n, basis), own in zip(self.bases.items(), kept[1:], strict=True)}
        return None if all(map(all, kept)) else _Face(self.whole, [*compress(self.places, kept[0])], bases)

    def below(self, weights: Weights, least: float) -> Iterator[_Face]:
        """Without what weighs less."""
        is_kept = (weights.columns > least) | (self.program.signs == Sign.ZERO)
        spectra = map(np.linalg.eigh, weights.blocks)
        roots = [vectors[:, values > least] * np.sqrt(values[values > least]) for values, vectors in spectra]
        tried = []
        for own in (lambda: roots, lambda: polished(self.program, weights, is_kept, roots)):
            found = own()  # type: ignore[no-untyped-call]
            spans = [None] if found is None else [_rational_span(root.T) for root in found]
            if None not in spans and spans not in tried:
                tried.append(spans)
                pairs = zip(self.bases.items(), spans, strict=True)
                bases = {n: [_mixed(basis, row) for row in span or ()] for (n, basis), span in pairs}
                yield _Face(self.whole, [*compress(self.places, is_kept)], bases)


def _rational_span(rows: Any) -> list[list[fmpq]] | None:
    """The echelon form, if all its entries are fractions that are too simple to be so close by chance."""
    from scipy.linalg import qr

    if not len(rows):
        return []
    rows = qr(rows.T, mode="economic")[0].T
    echelon = np.linalg.solve(rows[:, np.sort(qr(rows, pivoting=True)[2][: len(rows)])], rows)
    for error in (10.0**n for n in range(-14, -1)):
        found = {value: _near(value, error) for value in echelon.flat}
        if all(int(own.q) ** 2 * error < 0.05 for own in found.values()):
            return [[found[value] for value in row] for row in echelon]
    return None


def _squares(matrix: list[list[fmpq]]) -> list[tuple[fmpq, list[fmpq]]] | None:
    """By completing them, one after the other. None unless the matrix is positive semidefinite."""
    found = []
    for i in range(len(matrix)):
        row, pivot = matrix[i], matrix[i][i]
        if pivot < 0 or (pivot == 0 and any(own != 0 for own in row)):
            return None
        if pivot > 0:
            found.append((pivot, [own / pivot for own in row]))
            matrix = [
                [own - a * b / pivot for own, b in zip(old, row, strict=True)]
                for old, a in zip(matrix, row, strict=True)
            ]
    return found


def _corrections(face: _Face, weights: Weights) -> Iterator[list[fmpq]]:
    """Some of the weights are rounded, ever more finely, and the equations give the others."""
    program = face.program
    parts = [terms for terms, _ in program.columns]
    values = [w / float(size) for w, size in zip(weights.columns, program.sizes, strict=True)]
    room = [abs(w) if sign else np.inf for w, sign in zip(weights.columns, program.signs, strict=True)]
    for block, matrix in zip(program.blocks, weights.blocks, strict=True):
        parts += [{m: c * (1 + (i != j)) for m, c in block[i][j].items()} for i, j in triangle(len(block))]
        values += [matrix[i, j] for i, j in triangle(len(block))]
        room += [np.sqrt(abs(matrix[i, i] * matrix[j, j])) for i, j in triangle(len(block))]
    order, rows = sorted(range(len(parts)), key=lambda n: -room[n]), dict[Monomial, int]()
    entries = [(rows.setdefault(m, len(rows)), place, c) for place, n in enumerate(order) for m, c in parts[n].items()]
    if len(rows) * len(parts) > _MOST_ENTRIES:
        return
    equations = fmpq_mat(len(rows), len(parts))
    for row, place, c in entries:
        equations[row, place] = c
    echelon, rank = equations.rref()
    pivots, place = [], 0
    for row in range(rank):
        place = next(n for n in range(place, len(parts)) if echelon[row, n] != 0)
        pivots.append(place)
    scale = max((abs(values[n]) for place, n in enumerate(order) if place not in pivots), default=1) or 1
    for bits in (2, 4, 6, 10, 16, 24, 40):
        rounded = [fmpq(round(values[n] / scale * 2**bits), 2**bits) for n in order]
        misses = echelon * fmpq_mat(len(parts), 1, rounded)
        for row, place in enumerate(pivots):
            rounded[place] -= misses[row, 0]
        yield [own for _, own in sorted(zip(order, rounded, strict=True))]


def _checked(face: _Face, weights: list[fmpq]) -> Exact | None:
    signs, rest = face.program.signs, iter(weights[len(face.places) :])
    own = [*zip(weights, signs, strict=False)]
    has_strict = any(w > 0 and sign == Sign.STRICT for w, sign in own)
    if any(w < 0 and sign for w, sign in own) or not has_strict:
        return None
    squares = []
    for n, basis in face.bases.items():
        upper = dict(zip(triangle(len(basis)), rest, strict=False))
        found = _squares([[upper[min(i, j), max(i, j)] for j in range(len(basis))] for i in range(len(basis))])
        if found is None:
            return None
        squares += [(n, weight, _mixed(basis, row)) for weight, row in found]
    return Exact({n: w for n, w in zip(face.places, weights, strict=False) if w != 0}, squares)


def _attempts(face: _Face, budget: Budget) -> Iterator[Exact | None]:
    """One for each program that is solved."""
    if Sign.STRICT not in face.program.signs or not budget.allows(face.program.matrix.shape[0]):
        return
    if (weights := face.program.central()) is None:
        yield None
        return
    spectrum = np.concatenate([weights.columns[face.program.signs > 0], *map(np.linalg.eigvalsh, weights.blocks)])
    spectrum = np.sort(np.maximum(spectrum / (largest := spectrum.max()), 1e-11))
    exact = (_checked(face, own) for own in _corrections(face, weights)) if spectrum[0] > _INSIDE else ()
    yield next(filter(None, exact), None)
    if smaller := face.without_rows(weights, largest * _INSIDE / 10):
        yield from islice(_attempts(smaller, budget), _MOST_SOLVES // 2)
    gaps = np.where(spectrum[:-1] < 1e-3, spectrum[1:] / spectrum[:-1], 0)
    for place in np.argsort(-gaps)[:3]:
        for smaller in face.below(weights, largest * spectrum[place] * gaps[place] ** 0.5) if gaps[place] > 5 else ():
            yield from _attempts(smaller, budget)


def exact_weights(program: Program, budget: Budget) -> Exact | None:
    """One of the strict columns gets a weight."""
    bases = {n: [{i: fmpq(1)} for i in range(len(block))] for n, block in enumerate(program.blocks)}
    whole = _Face(program, [*range(len(program.columns))], bases)
    return next(filter(None, islice(_attempts(whole, budget), _MOST_SOLVES)), None)
