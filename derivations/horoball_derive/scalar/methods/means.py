"""A polynomial on the orthant, by weighted means: each negative term is a geometric mean of positive ones.

This covers Muirhead's inequalities. HiGHS suggests the weights, and they are checked exactly.
"""

from __future__ import annotations

from fractions import Fraction
from itertools import product

import numpy as np
from flint import fmpq

from ..budget import Budget
from ..rings import Polynomial, as_float

_MOST_WEIGHTS = 2500


def by_weighted_means(form: Polynomial, budget: Budget) -> bool:
    """If weights w >= 0 have the sum c and put the mean of the exponents a at b, then sum of w x^a >= c x^b."""
    from scipy.optimize import linprog

    above = [(powers, c) for powers, c in form.terms() if c > 0]
    below = [(powers, -c) for powers, c in form.terms() if c < 0]
    if not 0 < len(above) * len(below) <= _MOST_WEIGHTS or max(c.height_bits() for c in form.coeffs()) > 60:
        return False
    budget.spend(5 + len(above) * len(below) / 20)
    exponents = np.array([[1, *map(int, powers)] for powers, _ in above]).T
    targets = [c * own for powers, c in below for own in (1, *powers)]
    found = linprog(
        np.zeros(len(above) * len(below)),
        A_ub=np.tile(np.eye(len(above)), len(below)),
        b_ub=[as_float(c) for _, c in above],
        A_eq=np.kron(np.eye(len(below)), exponents),
        b_eq=[*map(as_float, targets)],
        method="highs-ds",
    )
    if found.x is None:
        return False
    rows = [
        [fmpq(*Fraction(max(0, own)).limit_denominator(10**6).as_integer_ratio()) for own in row]
        for row in found.x.reshape(len(below), -1)
    ]
    means = [sum(w * int(a) for w, a in zip(row, line, strict=True)) for row, line in product(rows, exponents)]
    return means == targets and all(sum(spent) <= c for (_, c), *spent in zip(above, *rows, strict=True))
