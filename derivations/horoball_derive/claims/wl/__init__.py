"""Wilson and Leimeister, Gradient descent in hyperbolic space."""

from ...experiments.wl.figures import exhibits
from ..paper import Paper
from . import ball, hyperboloid, means

PAPER = Paper(
    key="wl",
    authors="Wilson and Leimeister",
    title="Gradient descent in hyperbolic space",
    conventions=(
        "The curvature is −1. Angle brackets are the Minkowski product, whose time coordinate comes last and has "
        "the index t; a bar marks the other coordinates. A dot and single bars are Euclidean."
    ),
    claims=[*hyperboloid.CLAIMS, *ball.CLAIMS, *means.CLAIMS],
    exhibits=exhibits,
    headlines={
        "wl.table-1": "The exponential row of Table 1 comes from rounding error. The method still wins, by less.",
    },
)
