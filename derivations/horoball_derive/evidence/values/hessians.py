"""The meaning of the inverse of a Hessian."""

from __future__ import annotations

from typing import Any

import numpy as np

from horoball._internal.spaces import Site

from ...logic import manifold
from ...logic.axioms import hessians
from .sample import MEANINGS, Sample, Undefined


def hessian_matrix(sample: Sample, f: Any, x: Site) -> Any:
    axes = sample.arithmetic.convert(np.eye(sample.space.dim))
    rows = np.array([MEANINGS[manifold.hessian](sample, f, x, axis) for axis in axes])
    return (rows + rows.T) / 2


def _is_positive_definite(sample: Sample, f: Any, x: Site) -> bool:
    if not MEANINGS[manifold.smooth](sample, f, x):
        return False
    return bool(min(sample.arithmetic.eigh(hessian_matrix(sample, f, x)[None])[0][0]) > sample.clear)


def _inverse(sample: Sample, f: Any, x: Site, u: Any) -> Any:
    if not _is_positive_definite(sample, f, x):
        raise Undefined("the Hessian is not positive definite")
    whitener = sample.arithmetic.whitener(hessian_matrix(sample, f, x))
    return whitener.T @ (whitener @ u)


MEANINGS |= {hessians.positive_definite: _is_positive_definite, hessians.inverse_hessian: _inverse}
