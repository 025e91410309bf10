"""The inequalities behind the certificates. All arguments are balls.

On a Hadamard manifold, d(exp_z v, p) >= |v - log_z p|. So each problem is bounded below by the same
problem for the logarithms of the data in flat space, with equality at z. Each function takes those
logarithms, and bounds the distance t from z to every minimiser, and the least value.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from flint import arb, arb_mat

from .._arrays import Array, column
from ..arithmetic.ball_matrices import size_bound
from ..manifolds.enclosures import norms
from .known import NoCertificate

_MOST_DOUBLINGS = 8
_NOT_UNIQUE = (
    "the median is not unique, or too nearly so to tell: the points lie on one geodesic, and its weights balance"
)
_NOT_NEAR = "no point was found that is near enough to the median"


class Bounds(NamedTuple):
    distance: arb
    lowest: arb  # the least value lies between these two
    highest: arb


def _root(square: arb) -> arb:
    return square.upper().nonnegative_part().sqrt()


def mean(logs: Array, weights: Array) -> Bounds:
    """The objective is 1-strongly convex, so t is at most the norm of the gradient."""
    slope, value = norms(weights @ logs).upper(), weights @ (logs * logs).sum(axis=1) / 2
    return Bounds(slope, value - slope * slope / 2, value)


def constrained_mean(logs: Array, weights: Array, balance: Array, gap: arb, k: arb) -> Bounds:
    """For a feasible z, where <balance, v> <= gap (1 + k |v|) whenever exp_z v is feasible.

    At the minimiser, 0 >= <gradient, v> + t^2 / 2. That is a quadratic inequality for t.
    """
    pull, value = weights @ logs, weights @ (logs * logs).sum(axis=1) / 2
    slope = (norms(balance - pull) + k * gap).upper()
    return Bounds(slope + _root(slope * slope + 2 * gap), value - gap - slope * slope / 2, value)


def ball(logs: Array, indices: Array, weights: Array) -> Bounds:
    """The least squared radius is at least the weighted variance, and the largest d^2 grows by t^2 from the centre."""
    squares, pull = (logs * logs).sum(axis=1), weights @ logs[indices]
    largest, variance = max(square.upper() for square in squares), weights @ squares[indices] - pull @ pull
    return Bounds(
        _root(largest - variance),
        variance.lower().nonnegative_part().sqrt() if variance > 0 else arb(0),
        _root(largest),
    )


def _bend(directions: Array, factors: Array) -> arb:
    """A lower bound on sum a (1 - <n, e>^2) over unit vectors e. The Frobenius norm bounds the largest eigenvalue."""
    if not len(factors):
        return arb(0)
    rows = arb_mat((directions * column(np.array([factor.sqrt() for factor in factors]))).tolist())
    gram = rows.transpose() * rows if rows.ncols() < rows.nrows() else rows * rows.transpose()
    return (factors.sum() - size_bound(gram)).lower()


def _median_radius(logs: Array, distances: Array, weights: Array, own: Array) -> arb | None:
    """A radius r at which the objective exceeds its value at z all round. `own` marks the points that count as z.

    At |v| = r, any other term rises by at least (r^2 - <n, v>^2) / (2 (d + r)) - <n, v>, and an own one by r - 2 d.
    """
    directions, zero = logs[~own] / column(distances[~own]), arb(0)
    pull = norms(weights[~own] @ directions) if not own.all() else zero
    excess, offset = (pull - weights[own].sum()).upper(), (zero + 2 * (weights[own] @ distances[own])).upper()
    if excess < 0:
        return offset / -excess
    if not (bend := _bend(directions, weights[~own] / distances[~own])) > 0:
        return None
    radius = ((excess + _root(excess * excess + 2 * bend * offset)) / bend * arb("1.1")).upper()
    if radius == 0:  # z is a median, and the objective is strictly convex there
        return radius
    for _ in range(_MOST_DOUBLINGS):
        if radius * (radius * _bend(directions, weights[~own] / (distances[~own] + radius)) / 2 - excess) > offset:
            return radius
        radius *= 2
    return None


def median(logs: Array, weights: Array) -> Bounds:
    """Try z as a point apart from the data, and as the nearest data point with its copies."""
    distances = norms(logs)
    nearest = logs[min(range(len(logs)), key=lambda row: distances[row].upper())]
    owns = [np.array([not gap > 0 for gap in gaps]) for gaps in (distances, norms(logs - nearest))]
    owns[1] |= owns[0]
    radii = [_median_radius(logs, distances, weights, own) for own in owns]
    if not (found := [radius.upper() for radius in radii if radius is not None and radius.is_finite()]):
        apart = ~owns[0]
        slopes = weights[apart] / distances[apart]
        is_curved = _bend(logs[apart] / column(distances[apart]), slopes) * 2**40 > slopes.sum()
        raise NoCertificate(_NOT_NEAR if is_curved else _NOT_UNIQUE)
    return Bounds(min(found), weights @ distances - min(found), weights @ distances)
