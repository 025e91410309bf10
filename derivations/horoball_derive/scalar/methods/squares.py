"""A polynomial as a sum of squares, each times a product of facts. Clarabel suggests it, and it is checked exactly.

Zeros of the polynomial make every Gram matrix singular, and rounding would spoil one. So the bases first shrink to the
ranges of the matrices that Clarabel finds, until those are definite.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, combinations_with_replacement
from typing import Any

import numpy as np
from flint import fmpq, fmpq_mat

from ..budget import Budget
from ..rings import Polynomial, as_float

Block = tuple[Polynomial, list[Polynomial]]  # a multiplier that is not negative, and a basis for its squares
_MOST_ENTRIES, _MOST_SHRINKINGS, _MOST_FACTS = 1600, 5, 6


def _rational(size: float, denominator: int) -> fmpq:
    return fmpq(*Fraction(size).limit_denominator(denominator).as_integer_ratio())


def _pairs(size: int) -> list[tuple[int, int]]:
    """In Clarabel's order."""
    return [(i, j) for j in range(size) for i in range(j + 1)]


def _columns(blocks: Sequence[Block]) -> list[Polynomial]:
    return [weight * own[i] * own[j] * (1 + (i != j)) for weight, own in blocks for i, j in _pairs(len(own))]


def _matrices(blocks: Sequence[Block], entries: Sequence[Any]) -> list[list[list[Any]]]:
    rest, found = iter(entries), []
    for _, basis in blocks:
        own = {pair: next(rest) for pair in _pairs(len(basis))}
        found.append([[own[min(i, j), max(i, j)] for j in range(len(basis))] for i in range(len(basis))])
    return found


def _blocks(goal: Polynomial, weights: Sequence[Polynomial], used: Sequence[int]) -> list[Block]:
    context, degrees = goal.context(), [int(sum(powers)) for powers in goal.monoms()]
    is_form = all(len({sum(powers) for powers in own.monoms()}) == 1 for own in (goal, *weights))
    blocks = []
    for weight in weights:
        room = max(degrees) + (max(degrees) % 2 and not is_form) - int(weight.total_degree())
        sizes = [room // 2] * (room >= 0 and room % 2 == 0) if is_form else range(room // 2 + 1)
        if sum(math.comb(size + len(used) - 1, size) for size in sizes) > _MOST_ENTRIES // 4:
            return []
        choices = (own for size in sizes for own in combinations_with_replacement(used, size))
        blocks.append((weight, [math.prod(map(context.gen, own), start=goal**0) for own in choices]))
    if len(blocks) == 1:  # a monomial is of no use if nothing can cancel its square
        basis, wanted = blocks[0][1], {*goal.monoms()}
        while True:
            mixed = Counter((a * b).monoms()[0] for a, b in combinations(basis, 2))
            kept = [own for own in basis if (square := (own * own).monoms()[0]) in wanted or square in mixed]
            if len(kept) == len(basis):
                return [(weights[0], basis)] * bool(basis)
            basis = kept
    return [block for block in blocks if block[1]]


def _suggestion(goal: Polynomial, blocks: Sequence[Block]) -> Any:
    """Entries of Gram matrices of the largest rank, or None."""
    import clarabel
    from scipy import sparse

    columns = _columns(blocks)
    rows = {powers: row for row, powers in enumerate({p: 0 for own in (goal, *columns) for p in own.monoms()})}
    system = np.zeros((len(rows), len(columns) + 1))
    for index, column in enumerate([*columns, goal]):
        for powers, c in column.terms():
            system[rows[powers], index] = as_float(c)
    scales = [1 if i == j else math.sqrt(2) for _, basis in blocks for i, j in _pairs(len(basis))]
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads, settings.max_iter = False, 1, 60
    settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = 1e-12
    solution = clarabel.DefaultSolver(
        sparse.csc_matrix((len(columns), len(columns))),
        np.zeros(len(columns)),
        sparse.csc_matrix(sparse.vstack([sparse.csc_matrix(system[:, :-1]), -sparse.diags(scales, dtype=float)])),
        np.concatenate([system[:, -1], np.zeros(len(columns))]),
        [clarabel.ZeroConeT(len(rows)), *(clarabel.PSDTriangleConeT(len(basis)) for _, basis in blocks)],
        settings,
    ).solve()
    entries = np.array(solution.x)
    is_met = "Infeasible" not in str(solution.status) and abs(system[:, :-1] @ entries - system[:, -1]).max() < 1e-5
    return entries if is_met else None


def _range(matrix: Any, basis: list[Polynomial]) -> list[Polynomial]:
    """Combinations with short coefficients that span the range."""
    from scipy.linalg import qr

    values, vectors = np.linalg.eigh(matrix)
    span = vectors[:, values > 1e-5].T
    if len(span) in (0, len(basis)):
        return basis[: len(span)]
    pivots = qr(span, pivoting=True)[2][: len(span)]

    def short(size: float) -> fmpq:
        guesses = (_rational(size, limit) for limit in (1, 4, 12, 60))
        return next((guess for guess in guesses if abs(as_float(guess) - size) < 2e-3), _rational(size, 1000))

    return [
        sum(short(c) * own for c, own in zip(row, basis, strict=True)) for row in np.linalg.solve(span[:, pivots], span)
    ]


def _corrected(goal: Polynomial, blocks: Sequence[Block], suggested: Any) -> list[fmpq]:
    """Rationals near the entries that solve the linear equations, if any do."""
    columns, entries = _columns(blocks), [fmpq(round(size * 2**30), 2**30) for size in suggested]
    rest = goal - sum(c * column for c, column in zip(entries, columns, strict=True))
    tables = [own.to_dict() for own in (*columns, rest)]
    rows = {powers: 0 for table in tables for powers in table}
    reduced, rank = fmpq_mat([[table.get(powers, 0) for table in tables] for powers in rows]).rref()
    for row in reduced.tolist()[:rank]:
        if (pivot := next(index for index, c in enumerate(row) if c != 0)) < len(entries):
            entries[pivot] += row[-1]
    return entries


def _is_semidefinite(matrix: list[list[fmpq]]) -> bool:
    while matrix:
        (pivot, *row), *rest = matrix
        if pivot < 0 or (pivot == 0 and any(row)):
            return False
        matrix = [[c - (own[0] * r / pivot if pivot else 0) for c, r in zip(own[1:], row, strict=True)] for own in rest]
    return True


def is_certificate(goal: Polynomial, blocks: Sequence[Block], entries: Sequence[fmpq]) -> bool:
    """The exact check, which is all that is trusted here."""
    total = sum(c * column for c, column in zip(entries, _columns(blocks), strict=True))
    return total == goal and all(map(_is_semidefinite, _matrices(blocks, entries)))


def _is_sum(goal: Polynomial, blocks: list[Block], budget: Budget) -> bool:
    goal = goal / max(map(abs, goal.coeffs()))
    for _ in range(_MOST_SHRINKINGS):
        if not 0 < (size := sum(len(_pairs(len(basis))) for _, basis in blocks)) <= _MOST_ENTRIES:
            return False
        budget.spend(20 + size**2 / 1000)
        if (suggested := _suggestion(goal, blocks)) is None:
            return False
        pairs = zip(blocks, _matrices(blocks, suggested), strict=True)
        ranges = [(weight, _range(matrix, basis)) for (weight, basis), matrix in pairs]
        if ranges == blocks:
            return is_certificate(goal, blocks, _corrected(goal, blocks, suggested))
        blocks = [block for block in ranges if block[1]]
    return False


def by_squares(goal: Polynomial, facts: Sequence[Polynomial], budget: Budget) -> bool:
    """Whether the goal is shown not to be negative where the facts are not."""
    facts = [fact for fact in facts if fact.total_degree() <= goal.total_degree()][:_MOST_FACTS]
    if goal.is_constant() or max(abs(c).height_bits() for own in (goal, *facts) for c in own.coeffs()) > 200:
        return False
    one, context = goal**0, goal.context()
    used = [index for index, degree in enumerate(goal.degrees()) if degree > 0]
    every = sorted({index for own in (goal, *facts) for index, degree in enumerate(own.degrees()) if degree > 0})
    products = [math.prod(own, start=one) for count in range(4) for own in combinations(facts, count)]
    # The last multiplier is positive on a dense set, and the goal is continuous.
    attempts = [(goal, [one], used), *[(goal, products, every)] * bool(facts)]
    attempts.append((goal * sum(context.gen(index) ** 2 for index in used), [one], used))
    return any(_is_sum(own, _blocks(own, weights, indices), budget) for own, weights, indices in attempts)
