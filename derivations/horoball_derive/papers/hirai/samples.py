"""Self-concordant functions along a geodesic, for the sampled claims of section 3."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, cached_property, partial
from typing import Any

import mpmath
import numpy as np

import horoball as hb
from horoball._internal.numbers import Array
from horoball._internal.objectives import BaseObjective, Expansion, expand_at, expansion_at
from horoball._internal.solvers import newton_step
from horoball.objectives import BallBarrier, DistancePower

from ...evidence.sampled import Property
from ...evidence.variables import Point, Real, Tangent, Variables
from ..sampling import Relation, Spaces, as_sides

Pairs = list[tuple[Any, Any]]
SPACES: Spaces = [
    *(partial(hb.Hyperboloid, 3, kappa) for kappa in (0.3, 1, 2.5)),
    partial(hb.SPD, 2),
]
_VARIABLES: Variables = {
    "x": Point(None, 2),
    "p": Point("x", 6),
    "q": Point("x", 3),
    "mix": Real(0, 1),
    "v": Tangent("x", 1, 1),
    "reach": Real(1e-3, 0.99),
}


@cache
def _gauss_legendre(context: Any, count: int) -> list[tuple[Array, Array]]:
    scratch = mpmath.MPContext()  # the rule changes its context's precision
    scratch.prec = context.prec
    nodes, weights = scratch.gauss_quadrature(count, "legendre01")
    return [(context.mpf(node), context.mpf(weight)) for node, weight in zip(nodes, weights, strict=True)]


class Sample:
    """A function, a point and a step. The step's local length is `reach` / sigma.

    For `mix` below 1/2 the function is a sum of two squared distances. Otherwise it is the barrier
    of a ball about p, whose rim may be as near as 0.001, plus a squared distance.
    """

    def __init__(self, M: hb.Manifold, x: Array, p: Array, q: Array, mix: Array, v: Array, reach: Array) -> None:
        self.mp, self.reach = mix.context, reach
        self.barrier = BallBarrier(M, p, M.dist(x, p) + 10 ** (4 * abs(2 * mix - 1) - 3))
        first = DistancePower(M, [p]) * (1 + mix) if 2 * mix < 1 else self.barrier
        self.f: BaseObjective = first + DistancePower(M, [q])
        self.sigma: Array = self.f.self_concordance
        self.here = expand_at(self.f, x, "x")
        direction = self.here.site.frame_coordinates(v[None], "v")
        self.r = reach / self.sigma
        self.step = direction * (self.r / self.norm(self.here, direction))

    def third_and_bound(self, local: Expansion, sigma: Array) -> Pairs:
        """The definition of self-concordance, along the step."""
        u = local.whitener[0] + local.whitener[1] * self.reach
        return [(abs(local.third(self.step, u, u)), 2 * sigma * self.norm(local, self.step) * self.norm(local, u) ** 2)]

    def norm(self, local: Expansion, c: Array) -> Array:
        return self.mp.sqrt(c @ local.hessian_matrix @ c)

    def dual_norm(self, local: Expansion, covector: Array) -> Array:
        return newton_step(local, covector)[1]

    def move(self, step: Array) -> tuple[Expansion, Array]:
        """The function at the end of a step, and parallel transport to there as a matrix of frame coordinates."""
        start, end = self.here.site, self.here.site.move(step)
        geometry = start.geometry
        frame = geometry.tangent(
            start.x, geometry.from_frame(start.x, geometry.arithmetic.convert(np.eye(geometry.dim)))
        )
        moved = geometry.tangent(end.x, geometry.transport(start.x, end.x, frame))
        return expansion_at(self.f, end), geometry.to_frame(end.x, moved).T

    @cached_property
    def end(self) -> tuple[Expansion, Array]:
        return self.move(self.step)

    def pulled_back(self, step: Array) -> Array:
        there, tau = self.move(step)
        return tau.T @ there.hessian_matrix @ tau

    def mean_pulled_back(self, step: Array, nodes: int) -> Array:
        return sum(self.pulled_back(step * node) * weight for node, weight in _gauss_legendre(self.mp, nodes))

    def relative_eigenvalues(self, form: Array, to: Array | None = None) -> Array:
        """Against the Hessian at x, or another form."""
        whitener = self.here.whitener if to is None else self.here.arithmetic.whitener(to)
        matrix = whitener @ form @ whitener.T
        return self.here.arithmetic.eigh(((matrix + matrix.T) / 2)[None])[0][0]


def sampled(about: str, sides: Callable[[Sample], Pairs], relation: Relation = "<=", samples: int = 40) -> Property:
    return Property(
        about, SPACES, _VARIABLES, lambda M, **values: as_sides(sides(Sample(M, **values))), relation, samples
    )
