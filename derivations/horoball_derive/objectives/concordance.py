"""How self-concordant an objective is, as far as a search can tell."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import Any

import numpy as np

import horoball as hb
from horoball._internal.numbers import FLOAT64, Array, exact_positive, random_generator, require_count
from horoball._internal.objectives import BaseObjective, Expansion, expand_at, expansion_at
from horoball._internal.spaces import geometry_of, with_digits

from ..evidence.searching.exploring import explore
from ..evidence.searching.layout import Layout, Steps
from ..evidence.variables import Point

_STARTS, _SWEEPS = 6, 25
_MOST_AXES = 4
_FLATTEST = 1e-11  # a smaller eigenvalue of the Hessian, against the largest, may be rounding


@dataclass(frozen=True, eq=False)
class Concordance:
    """The worst case of self-concordance that a search found, which the true constant may exceed."""

    constant: float
    """The ratio |T(v; u, u)| / (2 H(v, v)^(1/2) H(u, u)), or infinity if the Hessian is negative along v."""
    point: Array
    """Where it was found."""
    v: Array
    """The tangent vector v there."""
    u: Array
    """The tangent vector u there."""


def largest_ratio(tensor: Array) -> tuple[float, Array, Array]:
    """The largest |T(v; u, u)| / 2 that alternating maximisation finds, with its unit vectors v and u."""
    v = np.random.default_rng(0).standard_normal((_STARTS, len(tensor)))
    for _ in range(_SWEEPS):
        values, vectors = np.linalg.eigh(np.tensordot(v, tensor, 1))
        u = vectors[np.arange(_STARTS), :, np.argmax(abs(values), axis=1)]
        images = np.einsum("abc,sb,sc->sa", tensor, u, u)
        sizes = np.linalg.norm(images, axis=1)[:, None]
        v = np.where(sizes > 0, images, u) / np.where(sizes > 0, sizes, 1)
    best = np.argmax(sizes)
    return float(sizes[best, 0] / 2), v[best], u[best]


def _at(here: Expansion) -> Concordance | None:
    """In many dimensions, only along the gradient and the flattest and stiffest directions."""
    site, convert = here.site, here.arithmetic.convert
    values, vectors = np.linalg.eigh(FLOAT64.nearest(here.hessian_matrix))
    if values[0] < -_FLATTEST * abs(values).max():
        return Concordance(np.inf, site.point, *[site.vector(convert(vectors[:, 0]))] * 2)
    if not (curved := values > _FLATTEST * values[-1]).any():
        return None
    axes = (vectors[:, curved] / np.sqrt(values[curved])).T
    if len(axes) > _MOST_AXES:
        chosen = np.column_stack([axes @ FLOAT64.nearest(here.centre), *np.eye(len(axes))[[0, -1, len(axes) // 2]]])
        axes = np.linalg.qr(chosen)[0].T @ axes
    tensor, rows = np.empty((len(axes),) * 3), convert(axes)
    for b, c in combinations_with_replacement(range(len(axes)), 2):
        tensor[:, b, c] = tensor[:, c, b] = [here.third(row, rows[b], rows[c]) for row in rows]
    ratio, v, u = largest_ratio(tensor)
    return Concordance(ratio, site.point, site.vector(convert(v @ axes)), site.vector(convert(u @ axes)))


def estimate_self_concordance(
    objective: BaseObjective, around: Any, radius: Any = 10, *, samples: int = 200, seed: Any = 0
) -> Concordance:
    """Search the ball about a point of the domain for the worst case of self-concordance.

    This proves no bound.

    >>> import horoball as hb, horoball_derive as hd
    >>> d, M = hd.distance(), hb.Polar()
    >>> f = hd.derive(d**2 / 2).objective(M, {d: M.origin})
    >>> round(estimate_self_concordance(f, M.origin, 10).constant, 4)
    0.4507
    """
    centre, generator = expand_at(objective, around, "around"), random_generator(seed)
    layout = Layout({"x": Point(None, float(exact_positive(radius, "radius")))})
    count = require_count(samples, "samples", 2)
    found: list[Concordance | None] = []
    with np.errstate(all="ignore"), suppress(hb.InputError):  # at a kink
        found.append(_at(centre))

    def score(steps: Steps) -> float:
        if found and found[-1] and found[-1].constant == np.inf:  # nothing is worse
            return np.inf
        try:
            with np.errstate(all="ignore"):
                here = expansion_at(objective, centre.site.move(centre.arithmetic.convert(steps["x"])))
                found.append(None if here.value == np.inf else _at(here))
        except (hb.InputError, np.linalg.LinAlgError):
            return np.inf
        return 1 / found[-1].constant if found[-1] and 0 < found[-1].constant < np.inf else np.inf

    explore(score, layout, geometry_of(with_digits(objective.space, None)), count, generator)
    if not any(found):
        raise hb.InputError("has no point with a Hessian that is not zero in this ball", "objective")
    return max(filter(None, found), key=lambda case: case.constant)
