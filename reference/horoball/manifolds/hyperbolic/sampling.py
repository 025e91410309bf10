"""Uniform samples from a hyperbolic ball."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._arrays import Array, column
from ..._errors import InputError, random_generator, require_count
from ...arithmetic import arithmetic_for
from ...arithmetic.exact import exact_positive
from ..batches import Argument, evaluate
from ..geometry import Geometry, Points
from ..manifold import Manifold
from .base import HyperbolicGeometry, require_hyperbolic

_MOST_ROUNDS = 200  # more than half of the proposals are kept in each


def _radii(geometry: HyperbolicGeometry, radius: Array, count: int, generator: np.random.Generator) -> Array:
    arithmetic = geometry.arithmetic
    if geometry.dim == 1:
        return arithmetic.convert(generator.random(count)) * radius
    kernels, ball = arithmetic.kernels("sampling"), (radius, arithmetic.number(geometry.dim), geometry.kappa)
    radii = arithmetic.zeros((0,))
    for _ in range(_MOST_ROUNDS):
        if (missing := count - len(radii)) == 0:
            return radii
        proposed = kernels.propose(arithmetic.convert(generator.random(missing)), *ball)
        kept = kernels.accept(proposed, *ball) > -generator.exponential(size=missing)
        radii = np.concatenate([radii, proposed[kept]])
    raise InputError("no radius could be drawn", "radius")


def sample_ball(space: Manifold, radius: Any, count: int, *, center: Any = None, seed: Any = None) -> Array:
    """Draw `count` points uniformly, by volume, from a ball of hyperbolic space of any dimension.

    The radius comes from the density sinh(sqrt(kappa) r)^(n-1) by exact rejection. `center` is the
    origin unless given, and `seed` is whatever `numpy.random.default_rng` takes.

    >>> from horoball import Hyperboloid
    >>> M = Hyperboloid(5)
    >>> bool(M.dist(M.origin, sample_ball(M, 2, 100, seed=0)).max() <= 2)
    True
    """
    geometry, generator = require_hyperbolic(space)._geometry, random_generator(seed)
    count, size = require_count(count, "count", 0), exact_positive(radius, "radius")
    centre = Argument.read(geometry, "center", "point", space.origin if center is None else center)
    if centre.leading:
        raise InputError("must be one point", "center")
    if geometry.in_float64 and size * size * geometry.exact_kappa > 700**2:
        geometry = geometry.using(arithmetic_for(17))  # sinh overflows; `frame_exp` then gives the refusal
    with np.errstate(all="ignore"):
        radii = _radii(geometry, geometry.arithmetic.number(size), count, generator)
    steps = geometry.arithmetic.convert(generator.standard_normal((count, space.dim)))
    if count:
        steps = steps * column(radii / geometry.arithmetic.norm(steps))

    def operation(geometry: Geometry, x: Points, c: Array) -> Array:
        return geometry.frame_exp(x, c)

    arguments = [centre, Argument("radius", "ambient", (count,), steps)]
    return evaluate(space._geometry, space.digits, operation, arguments, space.point_shape)
