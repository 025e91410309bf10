"""One pair of mild matrices, with few calls to NumPy. Anything else is left to the general code."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from .._arrays import Array
from ..arithmetic import FLOAT64

_LOSS = 16  # the factor that conditioning, or cancellation, may cost


def _hermitian(matrix: Array) -> Array:
    return (matrix + matrix.conj().T) / 2


def _result(operation: str, X: Array, other: Array) -> Array | None:
    kernels, diagonal = FLOAT64.kernels("positive_definite"), X.diagonal().real.tolist()
    both = np.array([X, other])
    skew = both - both.conj().transpose(0, 2, 1)
    in_range = min(diagonal) > 1e-100 and max(diagonal) < 1e100
    if not (in_range and np.vdot(skew, skew).real < (min(diagonal) / 1e11) ** 2):
        return None
    if skew.any():
        X, other = map(_hermitian, both)
    lower = np.linalg.cholesky(X)
    inverse = np.linalg.inv(lower)
    if not np.vdot(inverse, inverse).real * max(diagonal) <= _LOSS + 4 * len(X):
        return None
    seen = inverse @ (other if operation == "exp" else other - X) @ inverse.conj().T
    values, vectors = np.linalg.eigh(seen)
    least, size = float(values[0]), float(max(-values[0], values[-1]))
    if not 1e-130 < size <= (4 if operation == "exp" else _LOSS * min(1 + least, 1)):
        return None
    if operation == "dist":
        return np.linalg.norm(kernels.log_of_excess(values))
    axes, is_short = lower @ vectors, operation == "exp" and size < 0.5
    function = kernels.exp_excess if is_short else kernels.exp if operation == "exp" else kernels.log_of_excess
    found = _hermitian((axes * function(values)) @ axes.conj().T)
    return found + X if is_short else found


def on_one_pair(operation: str, arguments: Sequence[Any]) -> Array | None:
    if operation in ("dist", "log", "exp"):
        with suppress(np.linalg.LinAlgError), np.errstate(all="ignore"):
            return _result(operation, *arguments)
    return None
