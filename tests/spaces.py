"""Every space, and ways to make points on any of them."""

from functools import partial

import numpy as np
import pytest

import horoball as hb
from horoball.manifolds.site import Site
from oracle import exact, length


def _product(digits=None):
    factors = (
        hb.Hyperboloid(2, 2, digits=digits),
        hb.HPD(2, digits=digits),
        hb.Polar(digits=digits),
        hb.Euclidean(1, digits=digits),
    )
    return hb.Product(*factors)


SPACES = {
    "line": partial(hb.Hyperboloid, 1),
    "hyperboloid": partial(hb.Hyperboloid, 3, 0.3),
    "ball": partial(hb.PoincareBall, 3, 2.5),
    "polar": partial(hb.Polar, 0.7),
    "upper": partial(hb.UpperHalfSpace, 3, 1.5),
    "spd": partial(hb.SPD, 3),
    "hpd": partial(hb.HPD, 2),
    "cone": partial(hb.LorentzCone, 5),
    "euclidean": partial(hb.Euclidean, 2),
    "product": _product,
}

every_kind = pytest.mark.parametrize("make", SPACES.values(), ids=SPACES)
every_space = pytest.mark.parametrize(
    "M",
    [
        pytest.param(make(digits=digits), id=f"{name}-{digits}")
        for name, make in SPACES.items()
        for digits in (None, 30)
    ],
)


def tangent(M, x, components):
    """The tangent vector with these components in an orthonormal frame."""
    with np.errstate(all="ignore"):
        return Site.at(M._geometry, x[None]).vector(M._geometry.arithmetic.convert(np.array(components, dtype=float)))


def point(M, components):
    return M.exp(M.origin, tangent(M, M.origin, components))


def cloud(M, count, seed=0, spread=1.0):
    steps = np.random.default_rng(seed).standard_normal((count, M.dim)) * spread / np.sqrt(M.dim)
    return np.array([point(M, step) for step in steps])


def tolerance(M):
    return 1e-11 if M.digits is None else 10.0 ** (3 - M.digits)


def close(found, expected, tolerance):
    """Whether arrays agree, relative to the larger of 1 and the expected size."""
    return length(exact(found) - exact(expected)) <= tolerance * max(1, length(exact(expected)))
