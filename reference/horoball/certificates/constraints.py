"""What a certificate needs of a convex set: a feasible point z, and a plane that nearly supports the set there.

The plane is <balance, v> <= gap (1 + k |v|), for all v with exp_z v in the set. The factor comes from
the Klein model about z, where geodesics are lines and v lies at v tanh(k |v|) / (k |v|).
"""

from __future__ import annotations

from fractions import Fraction
from typing import Any, cast

import numpy as np
from flint import arb

from .._arrays import Array, column
from ..arithmetic.balls import balls, kernels
from ..arithmetic.nonnegative import nonnegative_weights
from ..manifolds.enclosures import Enclosures, HyperbolicEnclosures, norms
from ..manifolds.geometry import Points
from ..manifolds.hyperbolic import HyperbolicGeometry
from ..manifolds.hyperboloid import Minkowski
from ..manifolds.polar import Polar
from ..manifolds.site import Site
from ..objectives.distance_power import DistancePower
from ..sets import Ball, CircularCone, ConvexHull, Horoball, Orthant, Polyhedron, Segment
from ..sets.base import ConvexSet, lifted
from ..solvers.simplex import maximise_on_simplex
from .problem import NoCertificate, Problem, Witness


def certifiable(constraint: Any) -> ConvexSet:
    """The same set, as one of the kinds below."""
    space = getattr(constraint, "space", None)
    if isinstance(constraint, Orthant):
        return Polyhedron(constraint.space, np.eye(constraint.space.dim + 1)[:-1])
    on_rays = isinstance(constraint, Horoball) and isinstance(constraint.space._geometry, HyperbolicGeometry)
    if isinstance(constraint, Ball | Polyhedron | ConvexHull | Segment) or (on_rays and not constraint._ray.is_zero):
        return cast(ConvexSet, constraint)
    kind = "a list of objectives" if space is None else f"a {type(constraint).__name__} of {space}"
    raise NoCertificate(f"there is none under {kind}; a ball, a polyhedron, a hull or a hyperbolic horoball has one")


# The witness, in mpmath


def _corner_weights(constraint: ConvexHull | Segment, site: Site) -> Array:
    geometry = site.geometry
    assert isinstance(geometry, HyperbolicGeometry)
    corners, point = (np.column_stack(lifted(geometry, x)) for x in (constraint._cloud.prepared(geometry), site.x))
    return nonnegative_weights(geometry.arithmetic, corners, point[0])


def witness_under_constraint(problem: Problem, digits: int) -> Witness:
    """The minimiser with its multipliers, moved just inside the set so that Arb can tell."""
    fine = problem.at(digits)
    geometry, constraint = fine.space._geometry, fine.constraint
    assert constraint is not None
    arithmetic, site = geometry.arithmetic, Site.at(geometry, fine.solve_quietly().point[None])
    if isinstance(constraint, ConvexHull | Segment):
        weights = _corner_weights(constraint, site)
        return Witness(site.point, digits, np.arange(len(weights)), weights)
    values, normals = constraint._inequalities(site)
    lengths, nudge = arithmetic.norm(normals), arithmetic.number(Fraction(1, 10**digits))
    if not len(active := np.flatnonzero((values > -nudge * lengths) & (lengths > 0))):
        return Witness(site.point, digits)
    gradient = DistancePower(fine.space, fine.points, fine.weights)._expand(site).gradient
    units, even = normals[active] / column(lengths[active]), arithmetic.convert(np.full(len(active), 1 / len(active)))
    outwards = maximise_on_simplex(arithmetic, even * 0, units, even) @ units
    if outwards @ outwards > nudge:
        site = site.move(outwards * (-nudge / (outwards @ outwards)))
    return Witness(site.point, digits, active, nonnegative_weights(arithmetic, normals[active], -gradient))


# The proof, in Arb


def _seen(space: HyperbolicEnclosures, z: Minkowski, vectors: Minkowski) -> Minkowski:
    return Minkowski(*kernels("projections").seen_from(*z, *vectors, space.kappa))


def _ball_faces(ball: Ball, space: Enclosures, z: Points) -> tuple[Array, Array]:
    logs = space.logs(z, space.points(ball._center))
    if not isinstance(ball, CircularCone):
        radius = balls(np.array([ball._radius]))[0]
    elif ball._alpha == 1:
        return np.array([arb(-1)]), logs * 0
    else:
        assert isinstance(space, HyperbolicEnclosures)
        radius = kernels("projections").cone_radius(balls(np.array([ball._alpha])), space.kappa)[0]
    return (logs * logs).sum(axis=1) - radius * radius, -2 * logs


def _horoball_faces(horoball: Horoball, space: HyperbolicEnclosures, z: Minkowski) -> tuple[Array, Array]:
    q, v, hyperboloid = space.points(horoball._ray.q), balls(horoball._ray.v), kernels("hyperboloid")
    if isinstance(horoball.space, Polar):
        v = np.column_stack(kernels("polar").cartesian(balls(horoball._ray.q)[:, 1], *v.T))
    elif v.shape[1] > horoball.space.dim:
        v = hyperboloid.to_frame(*q, v[:, :-1], space.kappa)
    logs = space.logs(q, z)
    values, slopes, *_ = kernels("busemann").hyperbolic(logs, norms(logs), v / column(norms(v)), space.kappa)
    return values - balls(np.array([horoball._level])), hyperboloid.frame_transport(*q, *z, slopes, space.kappa)


def _faces(constraint: ConvexSet, space: Enclosures, z: Points) -> tuple[Array, Array]:
    """Values and gradients at z of the functions of `_inequalities`."""
    if isinstance(constraint, Ball):
        return _ball_faces(constraint, space, z)
    assert isinstance(space, HyperbolicEnclosures)
    if isinstance(constraint, Horoball):
        return _horoball_faces(constraint, space, z)
    assert isinstance(constraint, Polyhedron)
    normals = balls(constraint._normals)
    seen = _seen(space, z, Minkowski(normals[:, :-1], -normals[:, -1]))
    return seen.time / space.kappa.sqrt(), -seen.space


def feasible_point(constraint: ConvexSet | None, space: Enclosures, witness: Witness) -> Points:
    """In a hull, the weights of the corners define the point, so that it is inside by construction."""
    if not isinstance(constraint, ConvexHull | Segment):
        return space.points(witness.point[None])
    assert isinstance(space, HyperbolicEnclosures)
    corners, weights = space.points(constraint._cloud.exact[witness.indices]), balls(witness.weights)
    ray = (weights @ corners.space)[None], np.array([weights @ corners.time])
    return space.lifted(kernels("projections").on_ray(*ray, space.kappa))


def supporting_plane(
    constraint: ConvexSet, space: Enclosures, z: Points, pull: Array, witness: Witness
) -> tuple[Array, arb]:
    """`pull` is minus the gradient, which the balance should be near."""
    if isinstance(constraint, ConvexHull | Segment):
        assert isinstance(space, HyperbolicEnclosures)
        seen = _seen(space, z, space.points(constraint._cloud.exact))
        heights = seen.space @ pull / (seen.time * space.kappa.sqrt())
        if not all(height.is_finite() for height in heights):
            return pull, arb("nan")
        return pull, max(arb(0), *(height.upper() for height in heights))
    values, normals = _faces(constraint, space, z)
    if not all(value <= 0 for value in values):
        raise NoCertificate("no point could be proved to lie in the set, which may have no interior")
    if not len(witness.indices):
        return pull * 0, arb(0)
    multipliers = balls(witness.weights)
    return multipliers @ normals[witness.indices], (multipliers @ -values[witness.indices]).upper()
