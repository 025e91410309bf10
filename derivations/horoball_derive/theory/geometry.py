"""Consequences of the axioms of a Hadamard manifold."""

from ..finders.hints import square, times
from ..finders.lemma import lemma
from ..finders.proof import Proof
from ..logic.axioms import convexity, geometry
from ..logic.language import between, equal, reals, zero
from ..logic.manifold import (
    convex,
    convex_sets,
    dist,
    exp_map,
    functions,
    geodesic,
    inner,
    log_map,
    norm,
    points,
    project,
    strongly_convex,
    tangents,
    transport,
)
from ..logic.reals import HALF
from ..logic.terms import VECTOR

x, y, z, w = points("x y z w")
u, v, r = tangents("u v r", x)
s, t, c = reals("s t c")
(f,) = functions("f")
(C,) = convex_sets("C")


@lemma("geometry.cauchy-schwarz", (inner(u, v) ** 2 <= inner(u, u) * inner(v, v)) & (inner(u, v) <= norm(u) * norm(v)))
def cauchy_schwarz(p: Proof) -> None:
    squared = inner(u, v) ** 2 <= inner(u, u) * inner(v, v)
    with p.show(squared) as first:
        with p.case(inner(v, v) > 0) as long:
            p.conclude(square(inner(v, v) * u - inner(u, v) * v))
        with p.case(equal(inner(v, v), 0)) as short:
            p.have(equal(v, 0), geometry.metric)
        p.conclude(long, short)
    p.have(inner(u, v) ** 2 <= (norm(u) * norm(v)) ** 2, first)
    p.conclude(
        first,
        p.have(inner(u, v) <= norm(u) * norm(v), inner(u, v) ** 2 <= (norm(u) * norm(v)) ** 2, norm(u) * norm(v) >= 0),
    )


@lemma("geometry.component", equal(inner(u, r), inner(v, r)), [equal(u, v)])
def component(p: Proof) -> None:
    p.conclude(equal(u, v))


@lemma("geometry.length-of-log", equal(norm(log_map(x, y)), dist(x, y)))
def length_of_log(p: Proof) -> None:
    p.have(equal(norm(log_map(x, y)) ** 2, dist(x, y) ** 2))


@lemma("geometry.length-of-step", equal(dist(x, exp_map(x, v)), norm(v)))
def length_of_step(p: Proof) -> None:
    p.conclude(length_of_log(y=exp_map(x, v)))


@lemma("geometry.same-point", equal(log_map(x, x), 0) & equal(dist(x, x), 0))
def same_point(p: Proof) -> None:
    still = p.have(equal(log_map(x, x), 0), geometry.exp_of_zero, geometry.log_of_exp(v=zero(VECTOR)))
    p.conclude(still, p.have(equal(dist(x, x) ** 2, 0), still))


@lemma("geometry.distance-zero", equal(x, y), [equal(dist(x, y), 0)])
def distance_zero(p: Proof) -> None:
    p.have(equal(inner(log_map(x, y), log_map(x, y)), 0), equal(dist(x, y), 0))
    p.conclude(
        p.have(equal(log_map(x, y), 0), geometry.metric(v=log_map(x, y))), geometry.exp_of_log, geometry.exp_of_zero
    )


_there, _velocity = exp_map(x, s * v), transport(x, exp_map(x, s * v), v)


@lemma("geometry.log-along-a-line", equal(log_map(_there, exp_map(x, t * v)), (t - s) * _velocity))
def log_along_a_line(p: Proof) -> None:
    p.conclude(geometry.geodesic_flow(t=t - s), geometry.log_of_exp(x=_there, v=(t - s) * _velocity))


_m = geodesic(x, y, t)
_along = transport(x, _m, log_map(x, y))


@lemma("geometry.logs-of-the-ends", equal(log_map(_m, x), -t * _along) & equal(log_map(_m, y), (1 - t) * _along))
def logs_of_the_ends(p: Proof) -> None:
    back = p.have(equal(log_map(_m, x), -t * _along), geometry.exp_of_zero, log_along_a_line(v=log_map(x, y), s=t, t=0))
    ahead = p.have(
        equal(log_map(_m, y), (1 - t) * _along), geometry.exp_of_log, log_along_a_line(v=log_map(x, y), s=t, t=1)
    )
    p.conclude(back, ahead)


@lemma(
    "geometry.squared-distance-is-strongly-convex",
    dist(_m, z) ** 2 <= (1 - t) * dist(x, z) ** 2 + t * dist(y, z) ** 2 - t * (1 - t) * dist(x, y) ** 2,
    [between(0, t, 1)],
)
def strongly_convex_square(p: Proof) -> None:
    ends, towards = p.apply(logs_of_the_ends), inner(_along, log_map(_m, z))
    p.have(equal(inner(_along, _along), dist(x, y) ** 2))
    first = p.have(
        dist(x, z) ** 2 >= t**2 * dist(x, y) ** 2 + dist(_m, z) ** 2 + 2 * t * towards,
        geometry.comparison(x=_m, y=x),
        ends,
    )
    second = p.have(
        dist(y, z) ** 2 >= (1 - t) ** 2 * dist(x, y) ** 2 + dist(_m, z) ** 2 - 2 * (1 - t) * towards,
        geometry.comparison(x=_m),
        ends,
    )
    p.conclude(first * (1 - t), second * t)


@lemma(
    "geometry.quadrilateral",
    dist(x, z) ** 2 + dist(y, w) ** 2 <= dist(x, y) ** 2 + dist(y, z) ** 2 + dist(z, w) ** 2 + dist(w, x) ** 2,
)
def quadrilateral(p: Proof) -> None:
    m = geodesic(x, z, HALF)
    detour = p.have(dist(y, w) ** 2 <= (dist(m, y) + dist(m, w)) ** 2, geometry.triangle(x=y, y=m, z=w))
    near = [strongly_convex_square(y=z, z=corner, t=HALF) for corner in (y, w)]
    p.conclude(detour, square(dist(m, y) - dist(m, w)), *near)


@lemma("geometry.nearest-point", dist(x, project(C, x)) ** 2 + dist(project(C, x), y) ** 2 <= dist(x, y) ** 2, [C(y)])
def nearest_point(p: Proof) -> None:
    p.conclude(convexity.projection, geometry.comparison(x=project(C, x), y=x, z=y))


@lemma("geometry.strongly-convex-is-convex", convex(f), [strongly_convex(f, c), c >= 0])
def strongly_convex_is_convex(p: Proof) -> None:
    p.introduce(x, y, t)
    p.conclude(p[strongly_convex(f, c)](x, y, t), times(c >= 0, t >= 0, t <= 1, square(dist(x, y))))
