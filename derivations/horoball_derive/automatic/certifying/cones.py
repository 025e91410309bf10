"""Weights with which polynomials add up to zero, by semidefinite programming with Clarabel.

A column is a polynomial with a number for its weight. A block is a symmetric matrix of polynomials, whose weight is a
positive semidefinite matrix, and so stands for a sum of squares. Each program is posed as its dual, in which the
unknowns are values for the monomials.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .polynomials import Monomial, Sign, Terms

Block = Sequence[Sequence[Terms]]


def triangle(size: int) -> list[tuple[int, int]]:
    """The entries of a block, in Clarabel's order."""
    return [(i, j) for j in range(size) for i in range(j + 1)]


@dataclass(frozen=True)
class Weights:
    """Those of the columns are for polynomials that are scaled to a largest coefficient of 1."""

    columns: Any
    blocks: list[Any]
    values: Any  # of the monomials, in the dual
    residual: float


@dataclass(frozen=True)
class Program:
    columns: Sequence[tuple[Terms, Sign]]
    blocks: Sequence[Block]

    @cached_property
    def sizes(self) -> list[Any]:
        return [max(map(abs, terms.values()), default=1) for terms, _ in self.columns]

    @cached_property
    def signs(self) -> Any:
        return np.array([sign for _, sign in self.columns])

    @cached_property
    def matrix(self) -> Any:
        """A row for each column, and then for each entry of a block."""
        from scipy.sparse import coo_matrix

        rows = [
            {m: float(c / size) for m, c in own[0].items()} for own, size in zip(self.columns, self.sizes, strict=True)
        ]
        for block in self.blocks:
            rows += [
                {m: float(c) * (1, 2**0.5)[i != j] for m, c in block[i][j].items()} for i, j in triangle(len(block))
            ]
        places: dict[Monomial, int] = {(): 0}
        entries = [(c, i, places.setdefault(m, len(places))) for i, row in enumerate(rows) for m, c in row.items()]
        values, at, to = zip((0.0, 0, 0), *entries, strict=True)
        return coo_matrix((np.array(values), (np.array(at), np.array(to))), shape=(len(rows), len(places))).tocsr()

    def _padded(self, values: Any, on_diagonals: float) -> Any:
        diagonals = [on_diagonals * (i == j) for block in self.blocks for i, j in triangle(len(block))]
        return np.concatenate([values, diagonals])

    def _solved(self, total: Any, costs: Any, penalty: float | None, tolerance: float) -> Weights | None:
        """The least cost with a total of 1. With a penalty, the sum may miss zero at that price."""
        import clarabel
        from scipy import sparse

        matrix, free = self.matrix, self.signs == Sign.ZERO
        count, width = matrix.shape
        order = np.concatenate([np.flatnonzero(free), np.flatnonzero(~free), np.arange(len(free), count)])
        parts, bounds = [sparse.hstack([matrix, sparse.csr_matrix(total[:, None])]).tocsr()[order]], [costs[order]]
        cones = [clarabel.ZeroConeT(int(free.sum())), clarabel.NonnegativeConeT(int((~free).sum()))]
        cones += [clarabel.PSDTriangleConeT(len(block)) for block in self.blocks]
        if penalty:
            box = sparse.eye(width, width + 1)
            parts, bounds = [*parts, box, -box], [*bounds, np.full(2 * width, penalty)]
            cones.append(clarabel.NonnegativeConeT(2 * width))
        settings = clarabel.DefaultSettings()
        settings.verbose = settings.chordal_decomposition_enable = False
        settings.max_iter, settings.max_threads = 80, 1
        settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = tolerance
        objective = sparse.csc_matrix((width + 1, width + 1)), -np.eye(1, width + 1, width)[0]
        try:
            found = clarabel.DefaultSolver(
                *objective, sparse.vstack(parts).tocsc(), np.concatenate(bounds), cones, settings
            ).solve()
        except BaseException as error:  # Rust's panics are no `Exception`
            if type(error).__name__ != "PanicException":
                raise
            return None
        weights = np.empty(count)
        weights[order] = found.z[:count]
        if "Infeasible" in str(found.status) or not np.isfinite(weights).all() or not weights @ total > 0.5:
            return None
        blocks, rest = [], iter(weights[len(free) :])
        for block in self.blocks:
            blocks.append(own := np.empty((len(block), len(block))))
            for i, j in triangle(len(block)):
                own[i, j] = own[j, i] = next(rest) / (1, 2**0.5)[i != j]
        return Weights(weights[: len(free)], blocks, np.array(found.x[:width]), -found.obj_val)

    def nearest(self) -> Weights | None:
        """The weights that come closest to zero, if those of the strict columns add up to 1."""
        strict = self._padded(self.signs == Sign.STRICT, 0)
        return self._solved(strict, 0 * strict, 1, 1e-10)

    def cheapest(self, costs: Any, of_squares: float) -> Any | None:
        """The sizes of such weights, if each has its price. An equation is paid for in both of its directions."""
        free, columns = self.signs == Sign.ZERO, [(terms, sign or Sign.WEAK) for terms, sign in self.columns]
        columns += [({m: -c for m, c in terms.items()}, Sign.WEAK) for terms, sign in self.columns if not sign]
        both = Program(columns, self.blocks)
        strict = both._padded(both.signs == Sign.STRICT, 0)
        if (found := both._solved(strict, both._padded([*costs, *costs[free]], of_squares), 1e5, 1e-9)) is None:
            return None
        sizes = found.columns[: len(free)]
        sizes[free] -= found.columns[len(free) :]
        return abs(sizes)

    def central(self) -> Weights | None:
        """Weights that use every column and every square that any do."""
        total = self._padded(self.signs != Sign.ZERO, 1)
        return self._solved(total, 0 * total, None, 1e-13)
