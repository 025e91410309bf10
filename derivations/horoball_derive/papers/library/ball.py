"""The smallest enclosing ball."""

from ...finders.hints import square
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...formulas import bounds
from ...logic.language import between, define, forall, implies, reals, strictly_between
from ...logic.manifold import dist, geodesic, inner, log_map
from ...logic.minkowski import derived
from ...logic.reals import sqrt
from ...logic.terms import Term
from ...theory.geometry import strongly_convex_square
from .means import (
    above_the_flat_problem,
    add_up,
    data,
    is_pull,
    not_negative,
    squares,
    t,
    v,
    w,
    weighted_square,
    x,
    y,
)
from .sums import each, g, k, n, roots, s, short_steps, summed, z

r, rho, L = reals("r rho L")
_WEIGHTS = [not_negative, add_up]


def _encloses(centre: Term, radius: Term) -> Term:
    return each(dist(centre, data(k)) <= radius)


def _squares_at_most(centre: Term, largest: Term) -> Term:
    return each(dist(centre, data(k)) ** 2 <= largest)


is_smallest = define(
    "smallest_ball",
    r"B(#1, #2) \text{ is the smallest ball around } @3_k,\; k < #4",
    [y, r, data, n],
    _encloses(y, r) & forall([x, rho], implies(_encloses(x, rho), r <= rho)),
)(y, r, data, n)


@lemma("lib.ball-bound/radius", (r >= 0) & (squares(y) <= r**2), [*_WEIGHTS, _encloses(y, r)])
def radius_of_a_ball(p: Proof) -> None:
    with summed(p, (r, w(k))) as sign:
        p.conclude(p.have(r >= 0, p[_encloses(y, r)](k)) * p[not_negative](k))
    with summed(p, (r**2, w(k)), (-1, weighted_square(y))) as mean:
        inside = p[_encloses(y, r)](k)
        p.conclude(inside * p.have(r + dist(y, data(k)) >= 0, inside) * p[not_negative](k))
    p.conclude(sign, mean, add_up)


@lemma(
    "lib.ball-bound/other", (L >= 0) & (r <= sqrt(L)) & (r**2 <= L), [*_WEIGHTS, is_smallest, _squares_at_most(z, L)]
)
def any_other_ball(p: Proof) -> None:
    with summed(p, (L, w(k))) as sign:
        p.conclude(p.have(L >= 0, p[_squares_at_most(z, L)](k)) * p[not_negative](k))
    p.have(L >= 0, sign, add_up)
    with p.show(_encloses(z, sqrt(L)), k):
        p.apply(roots(a=dist(z, data(k)), b=sqrt(L)), p[_squares_at_most(z, L)](k))
    smaller = p.have(r <= sqrt(L), p[is_smallest][1](z, sqrt(L)))
    p.apply(radius_of_a_ball, p[is_smallest][0])
    p.conclude(p.have(r**2 <= L, smaller * p.have(r + sqrt(L) >= 0)))


@lemma("lib.ball-bound/growth", r**2 + t**2 <= L, [*_WEIGHTS, is_smallest, _squares_at_most(z, L)])
def growth(p: Proof) -> None:
    middle, reach = geodesic(y, z, s), (1 - s) * r**2 + s * L - s * (1 - s) * t**2
    with p.show(forall(s, implies(strictly_between(0, s, 1), s * (1 - s) * t**2 <= s * (L - r**2))), s) as chords:
        with p.show(_squares_at_most(middle, reach), k) as around:
            inside = p[is_smallest][0](k)
            near = p.have(dist(y, data(k)) ** 2 <= r**2, inside * p.have(r + dist(y, data(k)) >= 0, inside))
            chord = strongly_convex_square(x=y, y=z, z=data(k), t=s)
            p.conclude(chord, near * (1 - s), p[_squares_at_most(z, L)](k) * s)
        p.conclude(p.apply(any_other_ball(z=middle, L=reach), around)[2])
    p.conclude(chords, short_steps(a=t**2, b=L - r**2))


_variance = squares(z) - inner(g, g)


@lemma("lib.ball-bound/variance", _variance >= 0, [*_WEIGHTS, is_pull])
def variance_is_not_negative(p: Proof) -> None:
    log = log_map(z, data(k))
    with summed(p, (1, weighted_square(z)), (-2, inner(w(k) * log, g)), (inner(g, g), w(k))) as whole:
        spread = p.have(dist(z, data(k)) ** 2 - 2 * inner(log, g) + inner(g, g) >= 0, square(log - g))
        p.conclude(spread * p[not_negative](k))
    p.conclude(whole, add_up, p[is_pull](g))


distance, _lowest, _highest = (
    derived(own, largest=L, squares=squares(z), g=g)
    for own in (bounds.ball_distance, bounds.ball_lowest, bounds.ball_highest)
)


@lemma(
    "lib.ball-bound",
    (t <= distance) & between(_lowest, r, _highest),
    [*_WEIGHTS, is_pull, _squares_at_most(z, L), is_smallest],
)
def ball_bound(p: Proof) -> None:
    own = p.apply(radius_of_a_ball, p[is_smallest][0])
    p.apply(any_other_ball)
    p.apply(variance_is_not_negative)
    dual = p.have(_variance <= r**2, own[1], above_the_flat_problem, square(v - g))
    p.have(L - _variance >= 0, p.have(t**2 <= L - _variance, dual, growth))
    p.apply(roots(a=t, b=distance))
    p.apply(roots(a=_lowest, b=r))
    p.conclude()
