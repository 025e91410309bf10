"""The authors' random sample, drawn again.

For each rate there are 50 collections of 5 points, each about its own centre, and 50 starts for
each collection. The starts and the order of the draws follow the authors' code. With this seed
they give the paper's retraction row to the printed digit.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np

import horoball as hb
from horoball._internal.numbers import Array

PLANE = hb.Hyperboloid(2)
RATES = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)
COLLECTIONS, POINTS, STARTS = 50, 5, 50
DATA_RADIUS, START_RADIUS = 3, 6
SEED = 6
ARRIVAL, MOST_STEPS = 1e-4, 500


@dataclass(frozen=True)
class Trials:
    """One row a trial, collection by collection."""

    centres: Array
    points: Array
    means: Array
    starts: Array


def _disc_vectors(stream: np.random.RandomState, radii: list[int]) -> Array:
    """Tangent vectors at the origin whose exponentials are uniform in discs, by equation (13)."""
    vectors = np.zeros((len(radii), 3))
    for vector, radius in zip(vectors, radii, strict=True):
        direction = stream.randn(3)[:2]
        vector[:2] = direction / np.hypot(*direction) * np.arccosh(1 + stream.uniform() * (np.cosh(radius) - 1))
    return vectors


@cache
def _all_draws() -> Array:
    radii = [DATA_RADIUS] * (POINTS + 2) + [START_RADIUS] * STARTS  # the centre, the points, one unused, the starts
    vectors = _disc_vectors(np.random.RandomState(SEED), radii * COLLECTIONS * len(RATES))
    return vectors.reshape(len(RATES), COLLECTIONS, len(radii), 3)


@cache
def trials(rate: float) -> Trials:
    draws, origin = _all_draws()[RATES.index(rate)], PLANE.origin
    centres = PLANE.exp(origin, draws[:, :1])
    points = PLANE.exp(centres, PLANE.transport(origin, centres, draws[:, 1 : 1 + POINTS]))
    means = np.array([hb.mean(PLANE, collection).point for collection in points])
    starts = PLANE.exp(origin, draws[:, -STARTS:]).reshape(-1, 3)
    collection = np.repeat(np.arange(COLLECTIONS), STARTS)
    return Trials(centres[collection, 0], points[collection], means[collection], starts)
