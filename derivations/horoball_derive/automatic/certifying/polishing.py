"""The subspaces that a solution's squares span, to full precision. An interior-point method gives half the digits."""

from __future__ import annotations

from typing import Any

import numpy as np

from .cones import Program, Weights, triangle

_MOST_UNKNOWNS = 1600


def _tensors(program: Program) -> list[Any]:
    """For each block, the coefficient of each monomial in each entry."""
    rows, found = iter(program.matrix[len(program.columns) :].toarray()), []
    for block in program.blocks:
        found.append(own := np.empty((len(block), len(block), program.matrix.shape[1])))
        for i, j in triangle(len(block)):
            own[i, j] = own[j, i] = next(rows) / (1, 2**0.5)[i != j]
    return found


def polished(program: Program, weights: Weights, is_kept: Any, roots: list[Any]) -> list[Any] | None:
    """Newton's method on the weights V V^T and the dual values y: the sum vanishes, and y does on all it uses."""
    from scipy.linalg import block_diag, lstsq

    y, w, sizes = (
        weights.values / (abs(weights.values).max() or 1),
        weights.columns[is_kept],
        [own.size for own in roots],
    )
    if len(y) + len(w) + sum(sizes) > _MOST_UNKNOWNS or not roots:
        return None
    columns, tensors = program.matrix[np.flatnonzero(is_kept)].toarray(), _tensors(program)
    for _ in range(8):
        pairs = np.concatenate(
            [np.einsum("ijm,ja->iam", T, V).reshape(-1, len(y)) for T, V in zip(tensors, roots, strict=True)]
        )
        flat, used = np.concatenate([own.ravel() for own in roots]), np.concatenate([columns, pairs])
        misses = np.concatenate([np.concatenate([w, flat]) @ used / 2, used @ y])
        if abs(misses).max() < 3e-15:
            return roots
        bends = block_diag(
            np.zeros((len(w), len(w))),
            *(np.kron(T @ y, np.eye(V.shape[1])) for T, V in zip(tensors, roots, strict=True)),
        )
        step = lstsq(
            np.block([[np.zeros((len(y), len(y))), used.T], [used, bends]]), -misses, 1e-7, lapack_driver="gelsy"
        )[0]
        dy, dw, *changes = np.split(step, np.cumsum([len(y), len(w), *sizes])[:-1])
        y, w, roots = y + dy, w + 2 * dw, [V + own.reshape(V.shape) for V, own in zip(roots, changes, strict=True)]
    return roots if abs(misses).max() < 1e-11 else None
