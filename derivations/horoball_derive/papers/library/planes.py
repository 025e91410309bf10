"""Planes that nearly support a set at z: <b, log_z y> <= gap (1 + c d(z, y)) for each y in it."""

from ...finders.hints import times
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...formulas import bounds
from ...logic.axioms import geometry, hyperboloid
from ...logic.axioms.busemann import busemann_gradient, busemann_is_differentiable
from ...logic.axioms.eigenvalues import values_at_zero
from ...logic.language import between, define, equal, forall, implies, nonnegatives, positives, reals, sequences
from ...logic.manifold import busemann, dist, hyperbolic, inner, log_map, norm, points, tangents
from ...logic.minkowski import ambients, arrow, derived, minkowski, position
from ...logic.reals import cosh, derivative_is, sinh, sqrt, total
from ...logic.terms import POINT, VECTOR, Term, function
from ...theory.analysis.calculus import monotone
from ...theory.geometry import distance_zero, same_point
from ...theory.hyperbolic import reversed_cauchy_schwarz
from ..diaz_millan.horofunctions.gradients import supports
from .means import b, c, gap, t, under_the_plane, v, y
from .sums import each, is_sum, k, m, summed, z

# Several faces

(mu, h), (N,) = sequences("mu h"), sequences("N", VECTOR, function(k, z))
_faces, _signs = each(under_the_plane(y, N(k), -h(k), c), m), each(mu(k) >= 0, m)
_balances, least_gap = is_sum(b, mu(k) * N(k), m), total(k, m, mu(k) * -h(k))


@lemma("lib.supporting-plane", under_the_plane(y, b, least_gap, c), [_faces, _signs, _balances])
def supporting_plane(p: Proof) -> None:
    with summed(p, (1 + c * t, mu(k) * -h(k)), (-1, inner(mu(k) * N(k), v)), count=m) as whole:
        p.conclude(p[_faces](k) * p[_signs](k))
    p.conclude(whole, p[_balances](v))


# Balls and horoballs

(q,), (R, level) = points("q"), reals("R ell")
(way,) = tangents("u", q)
ball_value, ball_normal = (derived(own, log=log_map(z, q), radius=R) for own in (bounds.ball_value, bounds.ball_normal))


@lemma("lib.ball-face", under_the_plane(y, ball_normal, -ball_value, 0), [dist(y, q) <= R])
def ball_face(p: Proof) -> None:
    inside = p.have(dist(y, q) ** 2 <= R**2, times(dist(y, q) <= R, p.have(R + dist(y, q) >= 0)))
    p.conclude(inside, geometry.comparison(x=z, y=y, z=q), t**2 >= 0)


depth_in_horoball = level - busemann(q, way, z)


@lemma(
    "lib.horoball-face",
    under_the_plane(y, busemann_gradient(q, way, z), depth_in_horoball, c),
    [norm(way) > 0, c >= 0, busemann(q, way, z) <= level, busemann(q, way, y) <= level],
)
def horoball_face(p: Proof) -> None:
    p.apply(busemann_is_differentiable(q=q, v=way, p=z))
    p.conclude(supports(q=q, v=way, p=z, y=y), times(depth_in_horoball >= 0, c >= 0, t))


# Half-spaces and hulls of hyperbolic space

(kappa,), (a,), (x,), (r,) = positives("kappa"), ambients("a"), reals("x"), nonnegatives("r")
(w,), (corner,), (share,) = tangents("w", z), sequences("q", POINT), sequences("lambda")
_curved, _root, _Z, _Y = hyperbolic(kappa), sqrt(kappa), position(z), position(y)


@lemma("lib.flat-face/coth", (sinh(r) >= r) & (r * cosh(r) <= (1 + r) * sinh(r)))
def coth_is_small(p: Proof) -> None:
    rate = cosh(x) - 1
    with p.show(forall(x, implies(between(0, x, r), derivative_is(x, sinh(x) - x, rate) & (rate >= 0))), x) as rises:
        p.conclude(p.have(derivative_is(x, sinh(x) - x, rate)))
    steep = p.have(
        sinh(r) >= r, rises, monotone(F=function(x, sinh(x) - x), D=function(x, rate), a=0, b=r), values_at_zero
    )
    with p.show(cosh(r) <= 1 + sinh(r)) as close:
        p.conclude(p.by_contradiction() * p.have(cosh(r) + 1 + sinh(r) > 0, steep), steep)
    p.conclude(steep, close * r)


@lemma(
    "lib.flat-face/inside",
    -minkowski(a, arrow(z, v)) <= minkowski(a, _Z) * (1 + _root * t),
    [_curved, minkowski(a, _Z) >= 0, minkowski(a, _Y) >= 0],
)
def in_a_half_space(p: Proof) -> None:
    angle = t * _root
    with p.case(t > 0) as apart:
        p.have(angle > 0, times(t > 0, p.have(_root > 0)))
        small = p.apply(coth_is_small(r=angle))
        p.have(sinh(angle) > 0, small[0])
        log = p.have(
            equal(
                sinh(angle) * minkowski(a, arrow(z, v)),
                angle * minkowski(a, _Y) - angle * cosh(angle) * minkowski(a, _Z),
            ),
            hyperboloid.derived_log(x=z, y=y),
        )
        beyond = p.by_contradiction()
        p.conclude(beyond * sinh(angle), log, times(minkowski(a, _Y) >= 0, angle), times(small[1], minkowski(a, _Z)))
    with p.case(t <= 0) as same:
        here = p.apply(distance_zero(x=z, y=y), p.have(equal(t, 0)))
        p.conclude(p.have(equal(v, 0), here, same_point(x=z)), equal(t, 0))
    p.conclude(apart, same)


# The boost that takes z to the origin leaves a vector with these two parts.
seen_space = define("seen_space", r"@2^{\perp}_{#1}", [z, a, kappa], a + kappa * minkowski(_Z, a) * _Z)
seen_time = define("seen_time", r"@2^{0}_{#1}", [z, a, kappa], -_root * minkowski(_Z, a))

flat_value, flat_normal = (
    derived(own, w=w, w0=seen_time(z, a, kappa), kappa=kappa) for own in (bounds.flat_value, bounds.flat_normal)
)
_is_seen = equal(arrow(z, w), seen_space(z, a, kappa))


@lemma(
    "lib.flat-face/tangent",
    equal(minkowski(_Z, arrow(z, b)), 0) & equal(minkowski(arrow(z, w), arrow(z, b)), inner(w, b)),
    [_curved],
)
def tangent(p: Proof) -> None:
    p.conclude(hyperboloid.tangent_space(x=z, u=b, v=w))


@lemma(
    "lib.flat-face",
    under_the_plane(y, flat_normal, -flat_value, _root),
    [_curved, _is_seen, minkowski(a, _Z) >= 0, minkowski(a, _Y) >= 0],
)
def flat_face(p: Proof) -> None:
    p.have(_root > 0)
    products = p.apply(tangent(b=v))
    along = p.have(equal(minkowski(arrow(z, w), arrow(z, v)), minkowski(a, arrow(z, v))), _is_seen, products[0])
    p.conclude(in_a_half_space, p.have(equal(inner(w, v), minkowski(a, arrow(z, v))), along, products[1]))


def height(point: Term) -> Term:
    space, time = (own(z, position(point), kappa) for own in (seen_space, seen_time))
    return derived(bounds.corner_height, w=space, w0=time, b=arrow(z, b), kappa=kappa)


_inwards = -(arrow(z, b) + gap * kappa * _Z)


@lemma("lib.hull-plane/ahead", (_root > 0) & (minkowski(_Z, position(q)) < 0), [_curved])
def ahead(p: Proof) -> None:
    p.have(_root > 0)
    p.conclude(reversed_cauchy_schwarz(x=z, y=q))


@lemma("lib.hull-plane/corner", minkowski(_inwards, position(q)) >= 0, [_curved, height(q) <= gap])
def corner_is_inside(p: Proof) -> None:
    p.apply(ahead)
    depth, upright = -kappa * minkowski(_Z, position(q)), p.apply(tangent(w=b))[0]
    scaled = p.have(equal(height(q) * depth, minkowski(arrow(z, b), position(q))), upright)
    p.conclude(scaled, times(height(q) <= gap, p.have(depth > 0)))


_below, _shares = each(height(corner(k)) <= gap, m), each(share(k) >= 0, m)
_in_the_hull = forall(a, equal(minkowski(a, _Y), total(k, m, share(k) * minkowski(a, position(corner(k))))))


@lemma("lib.hull-plane", under_the_plane(y, b, gap, _root), [_curved, _below, _shares, _in_the_hull])
def hull_plane(p: Proof) -> None:
    with p.show(forall(k, (_root > 0) & (minkowski(_Z, position(corner(k))) < 0)), k) as defined:
        p.apply(ahead(q=corner(k)))
    p.have(_root > 0)
    p.have(p.statement.obligations, defined)
    with summed(p, (1, share(k) * minkowski(_inwards, position(corner(k)))), count=m) as whole:
        p.conclude(p.apply(corner_is_inside(q=corner(k)), p[_below](k)) * p[_shares](k))
    p.have(minkowski(_inwards, _Y) >= 0, whole, p[_in_the_hull](_inwards))
    at_z = p.have(equal(minkowski(_inwards, _Z), gap), tangent(w=b))
    p.have(minkowski(_inwards, _Z) >= 0, at_z)
    p.conclude(in_a_half_space(a=_inwards), tangent(w=b), tangent(w=b, b=v))
