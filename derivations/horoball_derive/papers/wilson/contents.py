"""Wilson and Leimeister, Gradient descent in hyperbolic space."""

from ..paper import Paper
from . import ball, hyperboloid, means, results
from .experiments.figures import exhibits

PAPER = Paper(
    key="wl",
    authors="Wilson and Leimeister",
    title="Gradient descent in hyperbolic space",
    edition=(
        "arXiv:1805.08207. The authors' code is github.com/lateral/frechet-mean-hyperboloid, at the commits "
        "5bab4c6 and 08408c7."
    ),
    conventions=(
        "The curvature is −1. Angle brackets are the Minkowski product, whose time coordinate comes last and has the "
        "index t; a bar marks the other coordinates. A dot and single bars are Euclidean. ρ maps the hyperboloid to "
        "the Poincaré ball, E is the error function, and α is the learning rate."
    ),
    claims=[*hyperboloid.CLAIMS, *ball.CLAIMS, *means.CLAIMS, *results.CLAIMS],
    exhibits=exhibits,
    headlines={
        "wl.table-1": "Table 1's best count, 7.2 steps, is 8.3 without rounding error. Its method still wins.",
    },
)
