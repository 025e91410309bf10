"""Large batches of hyperbolic space in compiled loops, on several threads.

The loops accept only rows that need no second look. All others, and so all errors, are left to the general code.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from ..._arrays import Array
from ...manifolds.batches import Batch, Operation
from ...manifolds.hyperbolic.ball import BallGeometry
from ...manifolds.hyperbolic.base import HyperbolicGeometry
from .compiler import may_compile, share

Choice: TypeAlias = Callable[[Any], list[Any]]  # of loops from their generated module, which is loaded late

_MOST_UNROLLED = 32  # up to here, each dimension is compiled by itself
_NUMBERS_A_BLOCK = 2**17
_ROWS_AT_A_TIME = 2**20


def by_operation(table: Mapping[Operation, Choice]) -> Callable[[Batch], Array | None]:
    def fill_all(batch: Batch) -> Array | None:
        geometry, count, step = batch.geometry, len(batch.results), batch.chunk_rows
        if batch.operation not in table or not _suits(batch):
            return None
        from ..._generated.compiled import fused

        assert isinstance(geometry, HyperbolicGeometry)
        kernels = table[batch.operation](fused)
        if isinstance(geometry, BallGeometry) and geometry._kappa_error:
            kernels = kernels[:1]  # near the rim, only the general code allows for the rounding of kappa
        loops = _Loops(kernels, geometry.dim, float(geometry.kappa))
        for start in range(0, count, _ROWS_AT_A_TIME):
            left = loops.fill(batch.results, range(start, min(start + _ROWS_AT_A_TIME, count)), batch.select)
            for first in range(0, len(left), step):
                batch.fill(left[first : first + step])
        return batch.results

    return fill_all


def _suits(batch: Batch) -> bool:
    in_floats = batch.digits is None and all(argument.rows.dtype.kind == "f" for argument in batch.arguments)
    return in_floats and may_compile(len(batch.results) * math.prod(batch.geometry.point_shape))


@dataclass(frozen=True)
class _Loops:
    kernels: list[Any]  # each takes the rows that those before it leave
    n: int
    kappa: float

    def fill(self, results: Array, rows: range, select: Callable[[slice], list[Array]]) -> Array:
        """Compute these rows of the results, and return those that are left. `select` gives the arguments."""
        accepted, step = np.empty(len(rows), dtype=bool), _NUMBERS_A_BLOCK // self.n + 1

        def run(starts: Sequence[int]) -> None:
            for start in starts:
                block = slice(start, min(start + step, rows.stop))
                self._run(self.kernels, select(block), results[block], accepted[start - rows.start :][:step])

        share(run, rows[::step])
        return rows.start + np.flatnonzero(~accepted)

    def _run(self, kernels: list[Any], arguments: list[Array], results: Array, accepted: Array) -> None:
        count, axes = len(results), (0,) * self.n if self.n <= _MOST_UNROLLED else np.empty(self.n)
        flat = [
            np.require(r if len(r) == count else r.repeat(count, axis=0), None, ["C", "A"]).reshape(-1)
            for r in arguments
        ]
        for rows in flat:
            rows.flags.writeable = False  # so that read-only input needs no second compilation
        kernels[0](axes, self.kappa, results.reshape(-1), accepted, *flat)
        if len(kernels) == 1 or accepted.all():
            return
        if len(left := np.flatnonzero(~accepted)) == count:
            self._run(kernels[1:], arguments, results, accepted)
        else:
            redone, now = np.empty((len(left), *results.shape[1:])), accepted[left]
            self._run(kernels[1:], [r if len(r) == 1 else r.take(left, axis=0) for r in arguments], redone, now)
            results[left], accepted[left] = redone, now
