"""The refusal of a singular or indefinite matrix, with its numerical rank and the remedy that fits.

Data that span only a subspace, such as average-referenced EEG, have singular covariances. Rounding leaves
tiny eigenvalues of either sign in place of the zeros, and no number of digits gives those a meaning.
"""

from __future__ import annotations

import numpy as np

from ..._arrays import Array
from ..._errors import InputError, RangeError, needs_digits
from ...arithmetic import FLOAT64

_REMEDY = "drop a channel for each missing rank, project onto the data's subspace, or regularise"
_FLOAT32_EPS = 2.0**-24
_COARSEST_ROUNDING = 1e-5  # of the largest eigenvalue: from sums in float32, or text of six digits


def _eigenvalues(matrix: Array) -> Array:
    return FLOAT64.eigh(FLOAT64.nearest(matrix)[None])[0][0]


def _shares(matrix: Array) -> Array:
    """The ascending eigenvalues over the largest in size, once the diagonal is scaled to 1. NaN on overflow."""
    roots = np.array([entry**0.5 or 1 for entry in abs(matrix.diagonal())])
    values = _eigenvalues(matrix / roots / roots[:, None])
    return values / (abs(values).max() or 1)


def _float64_rounding(matrix: Array) -> float:
    return 8 * len(matrix) * FLOAT64.eps


def _has_zero_sums(matrix: Array) -> bool:
    return bool((abs(matrix.sum(axis=1)) <= abs(matrix).sum(axis=1) * _COARSEST_ROUNDING).all())


def _deficiency(matrix: Array) -> str:
    """Words for a least eigenvalue that is rounding. One that float64 does not explain comes from float32."""
    shares, rounding = _shares(matrix), _float64_rounding(matrix)
    if shares[0] < -rounding:
        rounding = _FLOAT32_EPS
    rank = (shares > max(rounding, 4 * abs(shares[0]))).sum()
    cause = ", and its rows add up to zero, as under an average reference" * bool(rank and _has_zero_sums(matrix))
    return f"its numerical rank is {rank} of {len(matrix)}{cause}"


def is_clearly_indefinite(matrix: Array) -> bool:
    """Whether a negative eigenvalue is beyond the rounding of float64."""
    return not _shares(matrix)[0] >= -_float64_rounding(matrix)


def not_definite(matrix: Array, row: int) -> InputError:
    """The error for a matrix that is known to be singular or indefinite."""
    if _shares(matrix)[0] >= -_COARSEST_ROUNDING:
        return InputError(f"is not positive definite: {_deficiency(matrix)}; {_REMEDY}", row=row)
    scale = abs(matrix).max()
    values = _eigenvalues(matrix / scale)
    least, most = (scale * float(value) for value in (values[0], values[-1]))
    return InputError(f"is not positive definite: its eigenvalues run from {least:.3g} to {most:.3g}", row=row)


def beyond_float64(defect: str, matrix: Array, row: int) -> RangeError:
    """The error for a matrix that may be positive definite by design, or by the luck of rounding."""
    if _has_zero_sums(matrix):
        return RangeError(f"is singular up to rounding: {_deficiency(matrix)}; {_REMEDY}", row=row)
    if _shares(matrix)[0] <= _float64_rounding(matrix):
        defect += f" ({_deficiency(matrix)}: if the data span only a subspace, {_REMEDY})"
    return RangeError(needs_digits(defect), row=row)
