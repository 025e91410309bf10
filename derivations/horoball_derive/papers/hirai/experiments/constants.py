"""The best constant of self-concordance at a point, from the library's Hessian and third tensor."""

from __future__ import annotations

from functools import cache
from itertools import product

import numpy as np

import horoball as hb
from horoball._internal.numbers import FLOAT64, Array, arithmetic_for
from horoball._internal.objectives import BaseObjective, expand_at
from horoball._internal.spaces import geometry_of
from horoball.objectives import BallBarrier, DistancePower

from ....objectives.concordance import largest_ratio

MATRIX_SPACES = (hb.SPD(2), hb.SPD(3), hb.SPD(4), hb.HPD(2), hb.HPD(3))
SPECTRA, WIDEST_GAP, SEED = 40, 1e4, 0


def constants_in_the_plane(objective: BaseObjective, x: Array) -> tuple[float, float]:
    """The best constant and the best weak constant at x, over a fine grid of directions."""
    with np.errstate(all="ignore"):
        here = expand_at(objective, x, "x")
        tensor = np.reshape([here.third(*vectors) for vectors in product(here.whitener, repeat=3)], (2, 2, 2))
    angles = np.linspace(0, np.pi, 20_001)
    u = np.stack([np.cos(angles), np.sin(angles)], axis=1)
    images = np.einsum("abc,sb,sc->sa", tensor, u, u)
    return float(np.linalg.norm(images, axis=1).max() / 2), float(abs((images * u).sum(axis=1)).max() / 2)


def half_square_constants(distance: float) -> tuple[float, float]:
    return constants_in_the_plane(DistancePower(hb.Polar(), [[0, 0]]), [distance, 0])


def barrier_constant(radius: float) -> float:
    """The largest constant of the ball's barrier on a grid of points."""
    barrier = BallBarrier(hb.Polar(), [0, 0], radius)
    shares = [*np.geomspace(0.01, 0.9, 24), 0.9999]
    return max(constants_in_the_plane(barrier, [radius * share, 0])[0] for share in shares)


def matrix_constant(space: hb.Manifold, spectrum: Array) -> float:
    """For d^2 / 2 where its gradient has this spectrum. Only the factors need more than float64's range."""
    wide, n = arithmetic_for(17), len(spectrum)
    a, kernels = wide.convert(spectrum), wide.kernels("positive_definite")
    second = FLOAT64.nearest(kernels.half_square_hessian(a[:, None], a))
    third = FLOAT64.nearest(kernels.half_square_third(a[:, None, None], a[:, None], a))
    geometry = geometry_of(space)
    basis = geometry.from_frame(geometry.prepare(np.eye(n)[None]), np.eye(space.dim)) / np.sqrt(second)
    return largest_ratio(2 * np.einsum("imj,aim,bmj,cji->abc", third, basis, basis, basis, optimize=True).real)[0]


@cache
def matrix_search(space: hb.Manifold) -> tuple[Array, Array]:
    """For random spectra with gaps from 0.1 up, the spread of each and the constant found."""
    generator, n = np.random.default_rng(SEED), space.point_shape[0]
    gaps = 10 ** generator.uniform(-1, np.log10(WIDEST_GAP), (SPECTRA, n - 1))
    spectra = np.column_stack([np.zeros(SPECTRA), gaps.cumsum(axis=1)])
    return spectra[:, -1], np.array([matrix_constant(space, spectrum) for spectrum in spectra])
