"""Covariant derivatives in coordinates, for an arbitrary torsion-free connection or for a given metric."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import sympy as sp

from .vectors import Expr


@dataclass(frozen=True)
class Connection:
    """`partial(expr, i)` differentiates in coordinate i, and `gamma(k, i, j)` is a Christoffel symbol."""

    dim: int
    partial: Callable[[Expr, int], Expr]
    gamma: Callable[[int, int, int], Expr]

    def _sum(self, term: Callable[[int], Expr]) -> Expr:
        return sp.Add(*map(term, range(self.dim)))

    def hessian(self, f: Expr, i: int, j: int) -> Expr:
        """(nabla_i Df)(e_j)."""
        return self.partial(self.partial(f, j), i) - self._sum(lambda k: self.gamma(k, i, j) * self.partial(f, k))

    def third(self, f: Expr, i: int, j: int, k: int) -> Expr:
        """(nabla_i H)(e_j, e_k)."""
        return self.partial(self.hessian(f, j, k), i) - self._sum(
            lambda m: self.gamma(m, i, j) * self.hessian(f, m, k) + self.gamma(m, i, k) * self.hessian(f, j, m)
        )

    def curvature(self, m: int, i: int, j: int, k: int) -> Expr:
        """Component m of R(e_i, e_j) e_k."""

        def twice(i: int, j: int) -> Expr:
            return self.partial(self.gamma(m, j, k), i) + self._sum(lambda a: self.gamma(m, i, a) * self.gamma(a, j, k))

        return twice(i, j) - twice(j, i)


class Jet(sp.Symbol):  # type: ignore[misc]
    """A partial derivative of an arbitrary function, as a symbol such as f|0,2."""

    def differentiated(self, i: int) -> Jet:
        function, _, indices = self.name.partition("|")
        return Jet(f"{function}|{','.join(sorted([*filter(None, indices.split(',')), str(i)]))}")


def arbitrary_connection(dim: int) -> Connection:
    def partial(expr: Expr, i: int) -> Expr:
        return sp.Add(*(expr.diff(jet) * jet.differentiated(i) for jet in expr.atoms(Jet)))

    return Connection(dim, partial, lambda k, i, j: Jet(f"Gamma{k}_{min(i, j)}{max(i, j)}"))


def levi_civita(coordinates: Sequence[Expr], diagonal: Sequence[Expr]) -> Connection:
    """The connection of a diagonal metric."""
    metric = sp.diag(*diagonal)

    def gamma(k: int, i: int, j: int) -> Expr:
        rates = (
            metric[k, j].diff(coordinates[i]) + metric[k, i].diff(coordinates[j]) - metric[i, j].diff(coordinates[k])
        )
        return rates / (2 * metric[k, k])

    return Connection(len(coordinates), lambda expr, i: expr.diff(coordinates[i]), gamma)
