"""Spaces and helpers for declaring claims and sampling them."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

import horoball as hb
from horoball._internal.objectives import BaseObjective
from horoball._internal.spaces import Site, arguments_of

from ...evidence.claim import Claim, Origin
from ...evidence.values.sample import Sample
from ..declaring import stated
from ..sampling import Spaces, sampled_on

HYPERBOLIC_SPACES: Spaces = [
    partial(hb.Hyperboloid, 2),
    partial(hb.Hyperboloid, 4, 2.5),
    partial(hb.PoincareBall, 3, 0.25),
]
MATRICES: Spaces = [partial(hb.SPD, 3), partial(hb.HPD, 2)]
SPACES = [*HYPERBOLIC_SPACES, *MATRICES]
SAMPLED = "hyperbolic spaces, SPD(3) and HPD(2)"

HADAMARD = "every Hadamard manifold"
FLAT, PLANE = partial(hb.Euclidean, 2), partial(hb.Hyperboloid, 2)
QUICK: Spaces = [
    PLANE,
    partial(hb.Hyperboloid, 3, Fraction(5, 2)),
    FLAT,
]  # for claims that meet matrices in a cross-check
LESS, MORE = Fraction(999, 1000), Fraction(1001, 1000)  # the factors by which false twins improve a constant
Pairs = list[tuple[Any, Any]]

_FAR = 100

sampled = partial(sampled_on, spaces=SPACES)
ours, reconstructed = partial(stated, origin=Origin.OURS), partial(stated, origin=Origin.RECONSTRUCTION)
ours_in_words, in_words = partial(Claim, origin=Origin.OURS), partial(Claim, origin=Origin.RECONSTRUCTION)


def vector(*components: Any) -> Callable[[Sample], Any]:
    """The recipe for a tangent vector."""
    return lambda sample: np.array([sample.number(Fraction(own)) for own in components])


def unit(sample: Sample) -> Any:
    """The recipe for a unit vector."""
    own = sample.array(sample.space.dim) + sample.number(1e-4)
    return own / sample.mp.sqrt(own @ own)


def origin(sample: Sample) -> Site:
    return sample.site(sample.space.origin)


def out(*components: Any) -> Callable[[Sample], Site]:
    """The recipe for the point that this vector reaches from the origin."""
    return lambda sample: origin(sample).move(vector(*components)(sample))


def wider(M: hb.Manifold, digits: int) -> Any:
    space: Any = type(M)
    return space(*arguments_of(M), digits=(M.digits or 0) + digits)


def by_limit(M: hb.Manifold, q: Any, v: Any, p: Any) -> Any:
    """Far out, d(p, ray(t))^2 - t^2 is 2 t B plus a constant, up to an error that decays exponentially."""
    wide = wider(M, _FAR)
    unit = wide.to_tangent(q, v) / wide.norm(q, v)
    first, second = (wide.dist(p, wide.exp(q, unit * t)) ** 2 - t**2 for t in (_FAR, _FAR + 1))
    return (second - first) / 2


def supported(objective: BaseObjective, q: Any, p: Any, s: Any = None) -> tuple[Any, Any]:
    """The two sides of Definition 10, for the library's subgradient unless one is given."""
    M, s = objective.space, objective.gradient(q) if s is None else s
    return objective.value(q) + M.norm(q, s) * M.busemann(q, -s, p), objective.value(p)
