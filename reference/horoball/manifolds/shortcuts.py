"""Fused kernels, tried before the general code: on one row without arrays, and compiled for large batches.

They accept only rows that need no second look. All others, and so all errors, are left to the general code.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np

from .._arrays import Array
from .._compiler import compiled_module, share

_MOST_UNROLLED = 32  # up to here, each dimension is compiled by itself
_NUMBERS_A_BLOCK = 2**17


@cache
def _fused() -> Any:
    return import_module(".._generated.single.fused", __package__)


def on_one_row(name: str, kappa: float, rows: Sequence[Array]) -> Array | None:
    if kernel := getattr(_fused(), f"{name}_quick", None):
        with suppress(ArithmeticError, ValueError), np.errstate(all="ignore"):
            found = kernel(kappa, *rows)
            return np.float64(found) if type(found) is float else found
    return None


@dataclass(frozen=True)
class CompiledOperation:
    kernels: list[Any]  # each takes the rows that those before it leave
    n: int
    kappa: float

    @classmethod
    def named(cls, name: str, n: int, kappa: float, numbers: int) -> CompiledOperation | None:
        module = compiled_module("_generated.compiled.fused", numbers) if name in _fused().NAMES else None
        if module is None:
            return None
        return cls([getattr(module, own) for own in (f"{name}_quick", name) if hasattr(module, own)], n, kappa)

    def only_quick(self) -> CompiledOperation:
        """The same operation, for data near the origin alone."""
        return replace(self, kernels=self.kernels[:1])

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
