"""The claims about means in a set, with their samples and their real certificates."""

from functools import partial, reduce
from typing import Any

import numpy as np

import horoball as hb

from ...evidence.values.sample import Recipes, Sample
from ...evidence.values.spaces import product
from ...formulas import bounds
from ...logic.axioms.busemann import busemann_gradient
from ...logic.axioms.cones import normalised
from ...logic.manifold import busemann, dist, exp_map, geodesic, inner, norm, tangents
from ...logic.minkowski import ambients, derived, minkowski, position
from ...logic.reals import absolute, maximum, minimum, sqrt
from ...logic.terms import Term, as_term, function, substitute
from . import means, planes
from .centre_claims import THREE, ours, pull
from .certified import PLANE, exactly, mean_in, on_the_plane
from .means import C, b, c, gap, t, v, x, y
from .planes import N, R, a, corner, h, kappa, level, mu, q, share, way
from .sums import g, m, z

_radius = derived(bounds.constrained_distance, residual=norm(g - b), gap=gap, k=c)
_CENTRE, _DIRECTION = on_the_plane([-1, 0.5])[0], np.array([-1.0, 0.5, 0.0])
_NORMALS = np.array([[-1, -0.25, -0.125], [-0.5, 1, -0.75]])
_CORNERS = on_the_plane([-0.25, 0.5], [0, -1], [-2, 0])


def _multipliers(proof: Any, count: int) -> Recipes:
    active = dict(zip(proof.witness.indices, proof.witness.weights, strict=True))
    return {g: pull(3), m: count} | {mu(i): exactly(active.get(i, 0)) for i in range(count)}


# A ball

_BALL_FACE: Recipes = {b: mu(0) * planes.ball_normal, gap: -mu(0) * planes.ball_value, c: 0}
_BALL_FACE |= {C: function(x, dist(x, q) <= R)}
_in_a_ball = mean_in(hb.sets.Ball(PLANE, _CENTRE, 0.5))


def _of_the_ball(proof: Any) -> Recipes:
    return _multipliers(proof, 1) | _BALL_FACE | {q: lambda sample: sample.site(_CENTRE), R: 0.5}


def _of_the_horoball(proof: Any) -> Recipes:
    ray: Recipes = {q: lambda sample: sample.site(PLANE.origin), level: -0.25, c: sqrt(2)}
    ray[way] = lambda sample: sample.arithmetic.convert(_DIRECTION[:2])
    return (
        _multipliers(proof, 1) | ray | {b: mu(0) * busemann_gradient(q, way, z), gap: mu(0) * planes.depth_in_horoball}
    )


# Half-spaces


def _spatial_part(vector: Term) -> Any:
    """The tangent vector at z that this one is seen as."""

    def recipe(sample: Sample) -> Any:
        axes = sample.arithmetic.convert(np.eye(sample.space.dim))
        return np.array([product(sample[vector], sample[z].vector(axis)) for axis in axes])

    return recipe


def _of_half_spaces(proof: Any, count: int) -> Recipes:
    recipes = _multipliers(proof, count) | {kappa: 2, c: sqrt(2), gap: planes.least_gap}
    normals, parts = ambients("a a_2")[:count], tangents("w w_2", z)[:count]
    for i, (normal, part) in enumerate(zip(normals, parts, strict=True)):
        recipes[normal] = lambda sample, i=i: sample.arithmetic.convert(_NORMALS[i] * [1, 1, -1])
        own = {a: normal, planes.w: part}
        recipes |= {part: _spatial_part(normal), N(i): substitute(planes.flat_normal, own)}
        recipes[h(i)] = substitute(planes.flat_value, own)
    return recipes | {b: reduce(Term.__add__, (mu(i) * N(i) for i in range(count)))}


# A hull


def _hull(weights: list[Term]) -> tuple[Term, Term]:
    """The point with these weights on the corners, and the factor that takes their sum to the sheet."""
    ray = reduce(Term.__add__, (own * position(corner(i)) for i, own in enumerate(weights)))
    return normalised(ray), 1 / sqrt(-kappa * minkowski(ray, ray))


_point, _scale = _hull([mu(i) for i in range(3)])
_HULL: Recipes = {m: 3, gap: reduce(maximum, (planes.height(corner(i)) for i in range(3)), as_term(0))}


def _of_the_hull(proof: Any) -> Recipes:
    def shares(sample: Sample) -> Any:
        columns = sample.mp.matrix([[*sample[position(corner(i))]] for i in range(3)]).T
        solution = sample.mp.lu_solve(columns, [*sample[position(y)]])
        return lambda i: solution[int(i)]

    corners = {corner(i): lambda sample, own=own: sample.site(own) for i, own in enumerate(_CORNERS)}
    return _multipliers(proof, 3) | _HULL | corners | {kappa: 2, c: sqrt(2), z: _point, b: g, share: shares}


(_any,) = ambients("any")
_inside = minkowski(_any, position(z)), minkowski(_any, position(y))

CLAIMS = [
    ours(
        means.constrained_bound,
        "The error of a mean in a set, from a plane that nearly supports the set",
        "hb.certify",
        note=(
            "g is minus the gradient of F at z. The set need not be convex. The claims that follow give the plane for "
            "each set of the library; the bound is small when b is near g and the gap γ is small."
        ),
        draw=THREE | _BALL_FACE | {q: exp_map(y, -pull(3, y)), R: dist(y, q), z: geodesic(y, q, 0.1), mu(0): (0, 1)},
        cross_checks=[_in_a_ball.check(means.constrained_bound, _radius, _of_the_ball)],
    ),
    ours(
        planes.supporting_plane,
        "The planes of several faces add up to one",
        "hb.certify",
        note="Face k has the value h and the normal N at z, and any multiplier μ that is not negative.",
        draw={m: 2, b: mu(0) * N(0) + mu(1) * N(1)} | {h(i): -absolute(inner(N(i), v)) / (1 + c * t) for i in range(2)},
        cross_checks=[
            mean_in(hb.sets.Polyhedron(PLANE, _NORMALS)).check(
                planes.supporting_plane, _radius, partial(_of_half_spaces, count=2)
            )
        ],
    ),
    ours(
        planes.ball_face,
        "The plane of a ball",
        "hb.certify",
        note="It serves a circular cone too, which is a ball about the origin.",
        draw={R: (dist(y, q), dist(y, q) + 0.1)},
        cross_checks=[_in_a_ball.check(planes.ball_face, _radius, _of_the_ball)],
    ),
    ours(
        planes.horoball_face,
        "The plane of a horoball",
        "hb.certify",
        draw={level: maximum(busemann(q, way, z), busemann(q, way, y))},
        cross_checks=[
            mean_in(hb.sets.Horoball(PLANE, PLANE.origin, _DIRECTION, -0.25)).check(
                planes.horoball_face, _radius, _of_the_horoball
            )
        ],
    ),
    ours(
        planes.flat_face,
        "The plane of a half-space",
        "hb.certify",
        note=(
            "It serves each face of a polyhedron. For the orthant, the multipliers themselves are the normal a of a "
            "half-space that holds it."
        ),
        draw={a: _any + minimum(minimum(*_inside), 0) * kappa * position(z), planes.w: _spatial_part(a)},
        cross_checks=[
            mean_in(hb.sets.HalfSpace(PLANE, _NORMALS[0])).check(
                planes.flat_face, _radius, partial(_of_half_spaces, count=1)
            )
        ],
    ),
    ours(
        planes.hull_plane,
        "A plane that passes above the corners passes above their hull",
        "hb.certify",
        note="The last hypothesis says that y is a combination of the corners q with the weights λ. A segment has two.",
        draw=_HULL | {y: _point} | {mu(i): (0.1, 1) for i in range(3)} | {share(i): _scale * mu(i) for i in range(3)},
        cross_checks=[mean_in(hb.sets.ConvexHull(PLANE, _CORNERS)).check(planes.hull_plane, _radius, _of_the_hull)],
    ),
]
