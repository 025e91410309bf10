"""Points for experiments, on any space."""

import numpy as np

import horoball as hb
from horoball._internal.numbers import Array
from horoball._internal.spaces import Site, geometry_of


def from_origin(space: hb.Manifold, steps: Array) -> list[Array]:
    """The ends of steps from the origin, each given in its orthonormal frame."""
    with np.errstate(all="ignore"):
        return [Site.at(geometry_of(space), space.origin[None]).move(step).point for step in steps]


def cloud(space: hb.Manifold, count: int, radius: float, seed: int) -> Array:
    """Points up to `radius` from the origin."""
    generator = np.random.default_rng(seed)
    vectors = space.to_tangent(space.origin, generator.standard_normal((count, *space.point_shape)))
    lengths = radius * generator.random(count) ** (1 / space.dim) / space.norm(space.origin, vectors)
    return space.exp(space.origin, vectors * lengths.reshape(-1, *[1] * len(space.point_shape)))
