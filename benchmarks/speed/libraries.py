"""Each library's own routine for a task, in float64, or None where it has none.

A routine takes the library's own arrays. They are converted before the clock starts.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from tasks import TOLERANCE, Task, sampled_windows


class Routine(NamedTuple):
    call: Callable[..., Any] | None
    convert: Callable[[np.ndarray], Any] = np.asarray
    time_first: bool = True


def horoball(task: Task) -> Routine:
    import horoball as hb

    M = {"hyperboloid": hb.Hyperboloid, "ball": hb.PoincareBall, "spd": hb.SPD}[task.space](task.n)
    own = {
        "mean": lambda points: hb.mean(M, points, tol=TOLERANCE).point,
        "median": lambda points: hb.median(M, points, tol=TOLERANCE).point,
        "pairwise": lambda points: M.pairwise(points, points),
        "filter": lambda field: hb.filter_field(field).field,
    }
    return Routine(own.get(task.operation) or getattr(M, task.operation), time_first=False)


def geoopt(task: Task) -> Routine:
    import geoopt
    import torch

    torch.set_default_dtype(torch.float64)
    torch.set_grad_enabled(False)
    M = {"hyperboloid": geoopt.Lorentz, "ball": geoopt.PoincareBall, "spd": geoopt.SymmetricPositiveDefinite}[
        task.space
    ]()
    own = {"dist": M.dist, "log": M.logmap, "exp": M.expmap, "pairwise": lambda x: M.dist(x[:, None], x[None])}
    return Routine(own.get(task.operation), torch.from_numpy)


def geomstats(task: Task) -> Routine:
    """Its pairwise distances loop in Python, and take minutes."""
    from geomstats.geometry import hyperboloid, poincare_ball, spd_matrices
    from geomstats.learning.frechet_mean import FrechetMean

    spaces = {
        "hyperboloid": hyperboloid.Hyperboloid,
        "ball": poincare_ball.PoincareBall,
        "spd": spd_matrices.SPDMatrices,
    }
    M = spaces[task.space](task.n)
    mean, g = FrechetMean(M).set(epsilon=TOLERANCE**2 / M.dim, max_iter=200), M.metric
    own = {
        "dist": g.dist,
        "log": lambda x, y: g.log(y, x),
        "exp": lambda x, v: g.exp(v, x),
        "mean": lambda points: mean.fit(points).estimate_,
    }
    return Routine(own.get(task.operation))


def pymanopt(task: Task) -> Routine:
    """A batch is a point of a product, so it has one distance in all."""
    from pymanopt.manifolds import PoincareBall

    M = PoincareBall(task.n, k=task.count)
    return Routine({"log": M.log, "exp": M.exp}.get(task.operation) if task.space == "ball" else None)


def pyriemann(task: Task) -> Routine:
    from pyriemann.geometry.mean import mean_riemann
    from pyriemann.geometry.median import median_riemann

    mean, median = (partial(solve, tol=TOLERANCE, maxiter=500) for solve in (mean_riemann, median_riemann))
    own = {"mean": mean, "median": median, "filter": lambda windows: [mean(window) for window in windows]}
    convert = sampled_windows if task.operation == "filter" else np.asarray
    return Routine(own.get(task.operation) if task.space == "spd" else None, convert)


def hyperbolix(task: Task) -> Routine:
    import jax

    jax.config.update("jax_enable_x64", True)
    from hyperbolix.decomposition.frechet import frechet_mean
    from hyperbolix.manifolds import Hyperboloid, Poincare
    from hyperbolix.utils.helpers import compute_pairwise_distances

    if task.space == "spd":
        return Routine(None)
    M = (Hyperboloid if task.space == "hyperboloid" else Poincare)(dtype=jax.numpy.float64)
    own = {
        "dist": jax.vmap(lambda x, y: M.dist(x, y, 1.0)),
        "log": jax.vmap(lambda x, y: M.logmap(y, x, 1.0)),
        "exp": jax.vmap(lambda x, v: M.expmap(v, x, 1.0)),
        "pairwise": lambda points: compute_pairwise_distances(points, M, 1.0, 0),
        "mean": lambda points: frechet_mean(points, M, 1.0, tol=TOLERANCE),
    }
    jitted = jax.jit(own[task.operation])
    return Routine(lambda *arrays: jitted(*arrays).block_until_ready(), jax.numpy.asarray)


def memory(task: Task) -> Routine:
    """The floor: read the input once, and fill a new array of the result's size."""

    def touch(*arrays: np.ndarray) -> np.ndarray:
        for array in arrays:
            np.dot(array.ravel(), array.ravel())
        shapes = {"dist": (task.count,), "pairwise": (task.count,) * 2, "mean": (), "median": ()}
        return np.full(shapes.get(task.operation, arrays[0].shape), 1.0)

    return Routine(touch)
