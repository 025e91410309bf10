"""Hyperbolic space on its sheet in Minkowski space: the derived formulas, in the forms that proofs use."""

from ..finders.hints import square
from ..finders.lemma import lemma
from ..finders.proof import Proof
from ..logic.axioms import geometry, hyperboloid
from ..logic.language import equal, positives, reals
from ..logic.manifold import dist, exp_map, hyperbolic, inner, log_map, points, tangents
from ..logic.minkowski import ambients, arrow, minkowski, position, time_part
from ..logic.procedures import ZERO_TEST
from ..logic.reals import cosh, sinh, sqrt

(kappa,) = positives("kappa")
x, y, z = points("x y z")
u, v = tangents("u v", x)
a, b = ambients("a b")
(t,) = reals("t")
k, curved = sqrt(kappa), hyperbolic(kappa)
_x, _y, _z = map(position, (x, y, z))


@lemma("hyperbolic.spatial-square", minkowski(a, a) + time_part(a) ** 2 >= 0)
def spatial_square(p: Proof) -> None:
    p.conclude(hyperboloid.minkowski_space)


@lemma("hyperbolic.reversed-cauchy-schwarz", -kappa * minkowski(_x, _y) >= 1, [curved])
def reversed_cauchy_schwarz(p: Proof) -> None:
    s, r = time_part(_x), time_part(_y)
    level = p.have(-2 * s * r * minkowski(_x, _y) >= (s**2 + r**2) / kappa, spatial_square(a=r * _x - s * _y))
    p.conclude(level, square(s - r), s * r > 0)


@lemma("hyperbolic.cosh-of-distance", equal(minkowski(_x, _y), -cosh(k * dist(x, y)) / kappa), [curved])
def cosh_of_distance(p: Proof) -> None:
    p.apply(reversed_cauchy_schwarz)
    p.conclude(hyperboloid.derived_distance, ZERO_TEST)


@lemma(
    "hyperbolic.unit-speed",
    equal(position(exp_map(x, t * u)), cosh(k * t) * _x + sinh(k * t) / k * arrow(x, u)),
    [curved, equal(inner(u, u), 1)],
)
def unit_speed(p: Proof) -> None:
    unit = p[equal(inner(u, u), 1)]
    with p.case(equal(t, 0)) as still:
        p.conclude(equal(t, 0), geometry.exp_of_zero, ZERO_TEST)
    cases = [still]
    for side in (t > 0, t < 0):
        with p.case(side) as moving:
            p.have(inner(t * u, t * u) > 0, unit, side)
            p.conclude(hyperboloid.derived_exp(v=t * u), unit, side, ZERO_TEST)
        cases.append(moving)
    p.conclude(*cases)


_d = dist(x, y)


@lemma(
    "hyperbolic.towards",
    equal(_y, cosh(k * _d) * _x + sinh(k * _d) / (k * _d) * arrow(x, log_map(x, y))),
    [curved, _d > 0],
)
def towards(p: Proof) -> None:
    p.conclude(hyperboloid.derived_log, ZERO_TEST)


_b, _c = dist(x, y), dist(x, z)


@lemma(
    "hyperbolic.law-of-cosines",
    equal(
        cosh(k * dist(y, z)),
        cosh(k * _b) * cosh(k * _c) - sinh(k * _b) * sinh(k * _c) * inner(log_map(x, y), log_map(x, z)) / (_b * _c),
    ),
    [curved, _b > 0, _c > 0],
)
def law_of_cosines(p: Proof) -> None:
    p.have(equal(cosh(k * dist(y, z)), -kappa * minkowski(_y, _z)), cosh_of_distance(x=y, y=z))
    p.conclude(equal(cosh(k * dist(y, z)), -kappa * minkowski(_y, _z)), towards, towards(y=z), ZERO_TEST)
