"""Matrices of any size as noncommutative symbols, for identities in products and traces."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from .vectors import Expr


def matrices(names: str) -> list[Expr]:
    return [sp.Symbol(name, commutative=False) for name in names.split()]


def _words(expr: Expr) -> list[tuple[Expr, list[Expr]]]:
    """The terms of a polynomial in matrices and their inverses, as (scalar, letters)."""
    words = []
    for term in sp.Add.make_args(sp.expand(expr)):
        scalars, factors = term.args_cnc()
        powers = (factor.as_base_exp() for factor in factors)
        words.append((sp.Mul(*scalars), [base ** sp.sign(n) for base, n in powers for _ in range(abs(n))]))
    return words


def matrix_differential(expr: Expr, variable: Expr, direction: Expr) -> Expr:
    """The derivative along `direction`, by the product rule and d(X^-1) = -X^-1 dX X^-1."""
    rules = {variable: direction, variable**-1: -(variable**-1) * direction * variable**-1}
    return sp.Add(
        *(
            sp.Mul(scalar, *letters[:i], rules[letter], *letters[i + 1 :])
            for scalar, letters in _words(expr)
            for i, letter in enumerate(letters)
            if letter in rules
        )
    )


def trace_dual(expr: Expr, probe: Expr) -> Expr:
    """The Hermitian A with tr(A probe) = Re tr(expr), when every letter is Hermitian."""
    total = sp.S.Zero
    for scalar, letters in _words(expr):
        (i,) = (i for i, letter in enumerate(letters) if letter == probe)
        rest = letters[i + 1 :] + letters[:i]
        total += scalar * (sp.Mul(*rest) + sp.Mul(*reversed(rest))) / 2
    return total


@dataclass(frozen=True)
class MatrixKernel:
    """A derived polynomial in square matrices, evaluated as it stands."""

    name: str
    summary: str
    inputs: Sequence[Expr]
    polynomial: Expr
