"""A polynomial is not negative on a cone if its coefficients are not, in coordinates that are not negative there.

The coordinates are linear facts. If that is not enough, the cone is cut by the order of its coordinates, and each piece
gets their differences as new ones.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations, islice, permutations

from flint import fmpq_mat, fmpq_mpoly_ctx

from ..budget import Budget
from ..rings import Polynomial
from .means import by_weighted_means

_MOST_BASES, _MOST_COORDINATES, _DEEPEST = 8, 6, 4
_MOST_TERMS = 20_000


def _pieces(form: Polynomial) -> Iterator[Polynomial]:
    generators = form.context().gens()
    used = [index for index, degree in enumerate(form.degrees()) if degree > 0]
    sums = [*accumulate(generators[index] / (count + 1) for count, index in reversed([*enumerate(used)]))]
    for order in permutations(used):
        values = dict(zip(order, sums, strict=True))
        yield form.compose(*(values.get(index, own) for index, own in enumerate(generators)))


def _is_nonnegative(form: Polynomial, most: int, budget: Budget) -> bool:
    """On the orthant."""
    pending, count = [form], 0
    for _ in range(_DEEPEST):
        doubtful = {}
        for piece in (piece for own in pending for piece in _pieces(own)):
            budget.spend(0.2 + len(piece) / 200)
            if (count := count + 1) > most:
                return False
            if negative := [powers for powers, c in piece.terms() if c < 0]:
                if any(sum(map(bool, powers)) <= 1 for powers in negative):  # it is negative on an edge
                    return False
                doubtful[str(piece)] = piece
        if not (pending := [*doubtful.values()]):
            return True
    return False


def on_a_cone(
    goal: Polynomial, facts: Sequence[tuple[Polynomial, bool]], strict: bool, pieces: int, budget: Budget
) -> bool:
    """Each fact is a polynomial that is not negative, with whether it is positive. `pieces` limits the cutting."""
    facts = [fact for fact in facts if fact[0].total_degree() == 1]
    used = [index for index, degree in enumerate(goal.degrees()) if degree > 0]
    size, degree = len(used) + 1, int(goal.total_degree())
    if size > _MOST_COORDINATES + 1 or math.comb(degree + size - 1, degree) > _MOST_TERMS:
        return False
    context = fmpq_mpoly_ctx.get(("y", size), "lex")

    def homogeneous(polynomial: Polynomial, total: int) -> Polynomial:
        return context.from_dict({(*(own[i] for i in used), total - sum(own)): c for own, c in polynomial.terms()})

    inner = [fact for fact in facts if all(own <= 0 or i in used for i, own in enumerate(fact[0].degrees()))]
    lines = [(homogeneous(fact, 1), is_positive) for fact, is_positive in sorted(inner, key=lambda own: -len(own[0]))]
    lines.append((context.gen(size - 1), True))
    units = [tuple(int(i == j) for i in range(size)) for j in range(size)]
    bases = (
        (basis, fmpq_mat([[line[unit] for unit in units] for line, _ in basis]))
        for basis in islice(combinations(lines, size), 200)
    )
    for basis, matrix in islice((pair for pair in bases if pair[1].det() != 0), _MOST_BASES):
        values = (sum(c * y for c, y in zip(row, context.gens(), strict=True)) for row in matrix.inv().tolist())
        form = homogeneous(goal, degree).compose(*values)
        budget.spend(1 + len(form) / 100)
        if all(c > 0 for c in form.coeffs()):
            if not strict or any(all(basis[i][1] for i, n in enumerate(powers) if n) for powers in form.monoms()):
                return True
        elif not strict and (_is_nonnegative(form, pieces, budget) or by_weighted_means(form, budget)):
            return True
    return False
