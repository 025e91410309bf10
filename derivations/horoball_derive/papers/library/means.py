"""The mean, with and without a constraint."""

from typing import Any

from ...finders.hints import square
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...formulas import bounds
from ...logic.axioms import geometry
from ...logic.language import (
    between,
    define,
    equal,
    forall,
    implies,
    nonnegatives,
    reals,
    sequences,
    strictly_between,
    symbol,
)
from ...logic.manifold import SET, dist, geodesic, inner, log_map, minimises, norm, points, tangents
from ...logic.minkowski import derived
from ...logic.reals import sqrt, total
from ...logic.terms import POINT, Term, function
from ...theory.geometry import cauchy_schwarz, length_of_log, strongly_convex_square
from .sums import a, each, g, is_sum, k, n, roots, s, short_steps, summed, z

x, y = points("x y")
(data,), (w,), (b,) = sequences("p", POINT), sequences("w"), tangents("b", z)
(gap,), (c,), C = nonnegatives("gamma"), reals("c"), symbol("C", SET)
t, v = dist(z, y), log_map(z, y)

not_negative, add_up = each(w(k) >= 0), equal(total(k, n, w(k)), 1)
is_pull = is_sum(g, w(k) * log_map(z, data(k)))


def weighted_square(point: Term) -> Term:
    return w(k) * dist(point, data(k)) ** 2


def squares(point: Term) -> Term:
    return total(k, n, weighted_square(point))


f = define("half_mean_square", "F", [w, data, n], function(x, squares(x) / 2))(w, data, n)


@lemma("lib.mean-bound/pairing", inner(g, v) <= norm(g) * t)
def pairing(p: Proof) -> None:
    p.conclude(p.apply(cauchy_schwarz(x=z, u=g, v=v))[1], length_of_log(x=z, y=y))


@lemma("lib.mean-bound/flat", squares(y) >= squares(z) - 2 * inner(g, v) + t**2, [not_negative, add_up, is_pull])
def above_the_flat_problem(p: Proof) -> None:
    towards = inner(w(k) * log_map(z, data(k)), v)
    with summed(p, (1, weighted_square(y)), (-1, weighted_square(z)), (2, towards), (-(t**2), w(k))) as whole:
        p.conclude(p.apply(geometry.comparison(x=z, y=y, z=data(k))) * p[not_negative](k))
    p.conclude(whole, add_up, p[is_pull](v))


@lemma("lib.mean-bound/growth", squares(y) + t**2 <= squares(z), [not_negative, add_up, minimises(f, y)])
def growth(p: Proof) -> None:
    middle, rise = geodesic(y, z, s), squares(z) - squares(y)
    with p.show(forall(s, implies(strictly_between(0, s, 1), s * (1 - s) * t**2 <= s * rise)), s) as chords:
        ends = (1 - s, weighted_square(y)), (s, weighted_square(z))
        with summed(p, *ends, (-1, weighted_square(middle)), (-s * (1 - s) * t**2, w(k))) as chord:
            p.conclude(p.apply(strongly_convex_square(x=y, y=z, z=data(k), t=s)) * p[not_negative](k))
        p.conclude(chord, add_up, p[minimises(f, y)](middle))
    p.conclude(chords, short_steps(a=t**2, b=rise))


def within(distance: Any, lowest: Any, objective: Term, **meanings: Any) -> Term:
    """The distance from z to y and the value at y obey these formulas."""
    distance, lowest = (derived(own, value=objective(z), **meanings) for own in (distance, lowest))
    return (t <= distance) & between(lowest, objective(y), objective(z))


@lemma(
    "lib.mean-bound",
    within(bounds.mean_distance, bounds.mean_lowest, f, slope=norm(g)),
    [not_negative, add_up, is_pull, minimises(f, y)],
)
def mean_bound(p: Proof) -> None:
    flat = p.have(f(y) >= f(z) - norm(g) * t + t**2 / 2, above_the_flat_problem, pairing)
    short = p.have(t**2 <= norm(g) * t, flat, growth)
    with p.show(t <= norm(g)):
        beyond = p.by_contradiction()
        p.conclude(short, beyond * p.have(t > 0, beyond, norm(g) >= 0))
    p.have(f(z) - norm(g) ** 2 / 2 <= f(y), flat, square(t - norm(g)))
    p.conclude(p[minimises(f, y)](z))


def under_the_plane(point: Term, normal: Term, height: Any, factor: Any) -> Term:
    return inner(normal, log_map(z, point)) <= derived(bounds.plane, gap=height, k=factor, t=dist(z, point))


@lemma("lib.constrained-mean-bound/quadratic", a <= s + sqrt(2 * gap + s**2), [a**2 <= 2 * s * a + 2 * gap])
def quadratic(p: Proof) -> None:
    p.have(2 * gap + s**2 >= 0, square(s))
    p.conclude(roots(a=a - s, b=sqrt(2 * gap + s**2)))


_supports = forall(x, implies(C(x), under_the_plane(x, b, gap, c)))
_is_least = forall(x, implies(C(x), f(y) <= f(x)))


@lemma(
    "lib.constrained-mean-bound",
    within(bounds.constrained_distance, bounds.constrained_lowest, f, residual=norm(g - b), gap=gap, k=c),
    [not_negative, add_up, is_pull, C(z), _supports, C(y), _is_least],
)
def constrained_bound(p: Proof) -> None:
    slope = norm(g - b) + c * gap
    flat = p.have(f(y) >= f(z) - gap - slope * t + t**2 / 2, above_the_flat_problem, pairing(g=g - b), p[_supports](y))
    p.have(f(y) <= f(z), p[_is_least](z))
    p.apply(quadratic(a=t, s=slope), p.have(t**2 <= 2 * slope * t + 2 * gap, flat))
    p.have(f(z) - gap - slope**2 / 2 <= f(y), flat, square(t - slope))
    p.have(p.statement.obligations, square(slope))
    p.conclude()
