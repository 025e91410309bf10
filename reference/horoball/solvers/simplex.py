"""Maximising a concave quadratic over the simplex, by an active-set method, in any arithmetic."""

import numpy as np

from .._arrays import Array
from ..arithmetic import Arithmetic


def maximise_on_simplex(arithmetic: Arithmetic, heights: Array, vectors: Array, weights: Array) -> Array:
    """Maximise heights . w - |w . vectors|^2 / 2 from the weights given. Entries should be at most about 1.

    A small ridge stands in for a test of affine dependence: it turns a step along a dependence
    into a long one, which ends where a weight reaches zero.
    """
    weights, support = weights.copy(), np.flatnonzero(weights > 0)
    optimal_on_support = len(support) == 1
    for _ in range(50 + 10 * len(weights)):
        scores = heights - vectors @ (weights[support] @ vectors[support])
        if optimal_on_support:
            best = np.argmax(scores)
            if scores[best] <= scores[support].max() + 8 * arithmetic.eps:
                break
            support = np.append(support, best)
        edges = vectors[support[1:]] - vectors[support[0]]
        gram = edges @ edges.T
        gram[np.diag_indices(len(gram))] += (gram.trace() + arithmetic.eps) * arithmetic.eps * 8
        shares = arithmetic.solve_positive(gram, scores[support[1:]] - scores[support[0]])
        change = np.append(-shares.sum(), shares)
        falling = np.flatnonzero(weights[support] + change <= 0)
        if optimal_on_support and change[-1] <= 0:
            break  # only rounding made the new point look better
        if optimal_on_support := not len(falling):
            weights[support] += change
            continue
        reach = weights[support[falling]] / -change[falling]
        weights[support] += change * reach.min()
        weights[support[falling[np.argmin(reach)]]] *= 0
        weights = np.where(weights > 0, weights, weights * 0)
        support = support[weights[support] > 0]
        optimal_on_support = len(support) == 1
    return weights / weights.sum()
