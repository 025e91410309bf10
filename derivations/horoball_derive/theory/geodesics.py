"""Logarithms and distances between the points of one geodesic, and the inequalities of four points."""

from ..finders.hints import square, times
from ..finders.lemma import lemma
from ..finders.proof import Proof
from ..logic.axioms import convexity, geometry
from ..logic.language import between, equal, reals, strictly_between
from ..logic.manifold import (
    closed_convex,
    convex_sets,
    dist,
    exp_map,
    geodesic,
    inner,
    log_map,
    points,
    project,
    tangents,
    transport,
)
from .geometry import distance_zero, length_of_step, log_along_a_line, strongly_convex_square

x, y, z, w = points("x y z w")
(u, v), (s, t), (C,) = tangents("u v", x), reals("s t"), convex_sets("C")
_end, _between = exp_map(x, v), geodesic(x, y, t)


@lemma("geodesics.share-of-the-way", equal(dist(x, _between), t * dist(x, y)), [t >= 0])
def share_of_the_way(p: Proof) -> None:
    p.have(t * dist(x, y) >= 0)
    p.have(equal(dist(x, _between) ** 2, (t * dist(x, y)) ** 2), length_of_step(v=t * log_map(x, y)))


@lemma("geodesics.round-trip", equal(transport(y, x, transport(x, y, u)), u))
def round_trip(p: Proof) -> None:
    line = p.apply(geometry.transport_along_a_line(v=log_map(x, y), s=1, t=0))
    p.conclude(line[0], line[1], geometry.exp_of_zero, geometry.exp_of_log)


@lemma("geodesics.step-back", equal(log_map(_end, x), -transport(x, _end, v)))
def step_back(p: Proof) -> None:
    p.conclude(log_along_a_line(s=1, t=0), geometry.exp_of_zero)


@lemma("geodesics.same-logarithm", equal(y, z), [equal(log_map(x, y), log_map(x, z))])
def same_logarithm(p: Proof) -> None:
    p.conclude(equal(log_map(x, y), log_map(x, z)), geometry.exp_of_log, geometry.exp_of_log(y=z))


_on_the_line = [equal(y, exp_map(x, s * v)), equal(z, exp_map(x, t * v))]


@lemma("geodesics.collinear", equal(log_map(y, z), (t - s) * transport(x, y, v)), _on_the_line)
def collinear(p: Proof) -> None:
    p.conclude(log_along_a_line, *_on_the_line)


@lemma("geodesics.carried-log", equal(transport(x, y, log_map(x, y)), -log_map(y, x)))
def carried_log(p: Proof) -> None:
    p.conclude(step_back(v=log_map(x, y)), geometry.exp_of_log)


@lemma("geodesics.from-the-end", equal(log_map(y, _between), (1 - t) * log_map(y, x)))
def from_the_end(p: Proof) -> None:
    ends = geometry.exp_of_log, geometry.exp_of_zero
    back = p.have(
        equal(log_map(y, _between), (t - 1) * transport(x, y, log_map(x, y))),
        log_along_a_line(v=log_map(x, y), s=1),
        *ends,
    )
    p.conclude(back, carried_log)


@lemma("geodesics.inside", C(_between), [C(x), C(y), between(0, t, 1)])
def inside(p: Proof) -> None:
    p.conclude(p[closed_convex(C)][1](x, y, t))


_nearest = project(C, x)


@lemma("geodesics.projection-is-inside", C(_nearest))
def projection_is_inside(p: Proof) -> None:
    p.conclude(convexity.projection)


@lemma("geodesics.obtuse", inner(log_map(_nearest, x), log_map(_nearest, y)) <= 0, [C(y)])
def obtuse(p: Proof) -> None:
    p.conclude(convexity.projection)


_diagonals, _sides = dist(x, z) ** 2 + dist(y, w) ** 2, dist(x, y) ** 2 + dist(z, w) ** 2
_a, _b = dist(y, z), dist(w, x)


@lemma(
    "geodesics.weighted-quadrilateral",
    t * (1 - t) * (_diagonals - _sides) <= t**2 * _a**2 + (1 - t) ** 2 * _b**2,
    [between(0, t, 1)],
)
def weighted_quadrilateral(p: Proof) -> None:
    m = geodesic(x, z, t)
    detour = p.have(dist(y, w) ** 2 <= (dist(m, y) + dist(m, w)) ** 2, geometry.triangle(x=y, y=m, z=w))
    first, second = (p.apply(strongly_convex_square(y=z, z=corner)) for corner in (y, w))
    p.conclude(
        detour * t * (1 - t), square(t * dist(m, y) - (1 - t) * dist(m, w)), first * t, second * (1 - t), effort=1
    )


@lemma("geodesics.reshetnyak", _diagonals <= _sides + 2 * _a * _b)
def reshetnyak(p: Proof) -> None:
    with p.case((_a > 0) & (_b > 0)) as apart:
        p.have(_a + _b > 0)
        p.have(strictly_between(0, share := _b / (_a + _b), 1))
        p.conclude(times(p.apply(weighted_quadrilateral(t=share)), _a + _b, _a + _b, 1 / _a, 1 / _b))
    cases = [apart]
    for first, second in ((y, z), (w, x)):
        with p.case(dist(first, second) <= 0) as together:
            p.have(equal(dist(first, second), 0))
            p.conclude(p.apply(distance_zero(x=first, y=second)), p.have(_a * _b >= 0))
        cases.append(together)
    p.conclude(*cases)
