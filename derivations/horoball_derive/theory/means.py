"""The weighted centre of mass of m points exists and is unique, on every closed convex set."""

from ..finders.lemma import lemma
from ..finders.proof import Proof
from ..logic.axioms import analysis
from ..logic.language import define, equal, exists, forall, implies, naturals, reals, sequences
from ..logic.limits import continuous_at
from ..logic.manifold import (
    closed,
    closed_convex,
    convex_sets,
    differentiable,
    dist,
    functions,
    geodesic,
    gradient,
    minimises,
    points,
    subgradient,
)
from ..logic.reals import HALF, real_power, total
from ..logic.statement import Instance
from ..logic.terms import POINT, Term, function
from . import continuity, distance_powers, minimisers
from .analysis import powers
from .analysis.powers import IS_POWER, phi, r, s
from .continuity import continuous_gradient
from .geometry import distance_zero
from .minimisers import EVERYTHING, coercive_has_minimiser, has_one_minimiser, minimises_on

(C,), (f, g, h), (x, y, z), (i, j, m, n) = convex_sets("C"), functions("f g h"), points("x y z"), naturals("i j m n")
(data,), (mu,), (c, t) = sequences("q", POINT), sequences("mu"), reals("c t")


def _terms(at: Term) -> Term:
    return function(i, mu(i) * phi(dist(at, data(i))))


def _sums(count: Term | int, *places: Term) -> list[Instance]:
    return [analysis.sums(F=_terms(at), n=count) for at in places]


_zeta = define("zeta", r"\zeta_{#2}(#1)", [x, m, mu, phi, data], total(i, m, _terms(x)(i)))


def zeta(at: Term, count: Term | int = m) -> Term:
    return _zeta(at, count, mu, phi, data)


IS_ZETA, _weights = forall(x, equal(f(x), zeta(x))), forall(i, mu(i) >= 0)
ONE_IS_POSITIVE = [_weights, j < m, mu(j) > 0]


def _is_regular(own: Term) -> Term:
    return continuous_gradient(own, C, x) & subgradient(own, x, gradient(own, x))


_combined = forall(y, equal(h(y), continuity.a * f(y) + continuity.b * g(y)))


@lemma("means.combination", _is_regular(h), [_is_regular(f), _is_regular(g), _combined])
def regular_combination(p: Proof) -> None:
    p.have(differentiable(f, x) & differentiable(g, x), *(p[continuous_gradient(own, C, x)][0] for own in (f, g)))
    added = p.apply(continuity.gradient_of_combination)[1]
    with p.show(subgradient(h, x, gradient(h, x)), z):
        first, second = (p[subgradient(own, x, gradient(own, x))](z) for own in (f, g))
        p.conclude(added, p[_combined](x), p[_combined](z), first * continuity.a, second * continuity.b)
    p.conclude(continuity.continuous_combination(C=C))


@lemma("means.regular", differentiable(f, x) & _is_regular(f), [*IS_POWER, _weights, IS_ZETA])
def regular(p: Proof) -> None:
    """The sum is convex, and has a continuous gradient."""

    def up_to(count: Term | int) -> Term:
        return function(z, zeta(z, count))

    def term(index: Term | int) -> Term:
        own = function(z, phi(dist(z, data(index))))
        p.apply(distance_powers.regular(f=own, y=data(index), C=C))
        return own

    first = term(0)
    with p.show(forall(y, equal(zeta(y, 0), 0 * first(y) + 0 * first(y))), y):
        p.conclude(*_sums(0, y))
    with p.induction(n, _is_regular(up_to(n)), regular_combination(f=first, g=first, h=up_to(0), a=0, b=0)) as always:
        last = term(n)
        p.have(mu(n) >= 0, p[_weights](n))
        with p.show(forall(y, equal(zeta(y, n + 1), 1 * zeta(y, n) + mu(n) * last(y))), y):
            p.conclude(*_sums(n, y))
        p.conclude(regular_combination(f=up_to(n), g=last, h=up_to(n + 1), a=1, b=mu(n)))
    with p.show(forall(y, equal(f(y), 1 * zeta(y) + 0 * first(y))), y):
        p.conclude(p[IS_ZETA](y))
    whole = p.apply(regular_combination(f=up_to(m), g=first, h=f, a=1, b=0), always(m))
    p.conclude(p.have(differentiable(f, x), whole[0][0]))


@lemma("means.sublevel", dist(x, data(j)) <= 1 + c / mu(j), [*IS_POWER, *ONE_IS_POSITIVE, zeta(x) <= c])
def sublevel_is_bounded(p: Proof) -> None:
    one = _terms(x)(j)
    with p.induction(n, (zeta(x, n) >= 0) & implies(j < n, zeta(x, n) >= one), *_sums(0, x)) as always:
        sign = p.apply(powers.above_its_tangent(a=dist(x, data(n)), s=1))[1] * p[_weights](n)
        rises = p.have(_terms(x)(n) >= 0, sign)
        longer = p.have(equal(zeta(x, n + 1), zeta(x, n) + _terms(x)(n)), *_sums(n, x))
        with p.show(implies(j < n + 1, zeta(x, n + 1) >= one)):
            with p.case(j < n) as earlier:
                p.conclude(longer, rises, p.have(zeta(x, n) >= one, implies(j < n, zeta(x, n) >= one)))
            with p.case(j >= n) as last:
                p.conclude(p.have(equal(j, n), analysis.naturals_are_apart(m=n, n=j)), longer, zeta(x, n) >= 0)
            p.conclude(earlier, last)
        p.conclude(longer, rises)
    small = p.have(one <= c, always(m))
    p.conclude(small * (1 / mu(j)), powers.grows(a=dist(x, data(j))))


_PROBLEM = [*IS_POWER, *ONE_IS_POSITIVE, IS_ZETA]


@lemma("means.exists", exists(x, minimises_on(f, C, x)), _PROBLEM)
def centre_exists(p: Proof) -> None:
    p.have(closed(C), p[closed_convex(C)][0])
    p.obtain(p[closed_convex(C)][2], z)
    with p.show(forall(x, continuous_at(f, x)), x):
        p.conclude(regular, continuity.differentiable_is_continuous)
    with p.show(forall(x, implies(C(x) & (f(x) <= f(z)), dist(x, data(j)) <= 1 + f(z) / mu(j))), x):
        p.conclude(p[IS_ZETA](x), sublevel_is_bounded(c=f(z)))
    p.conclude(coercive_has_minimiser(C=C, w=data(j), r=1 + f(z) / mu(j)))


@lemma("means.unique", equal(x, y), [*_PROBLEM, minimises_on(f, C, x), minimises_on(f, C, y)])
def centre_is_unique(p: Proof) -> None:
    middle = geodesic(x, y, HALF)

    def gain(count: Term) -> Term:
        return zeta(x, count) + zeta(y, count) - 2 * zeta(middle, count)

    with p.case(dist(x, y) > 0) as apart:
        with p.induction(n, (gain(n) >= 0) & implies(j < n, gain(n) > 0), *_sums(0, x, y, middle)) as always:
            strict = p.apply(distance_powers.at_the_midpoint(z=y, y=data(n)))
            rises = p.have(gain(n + 1) >= gain(n), *_sums(n, x, y, middle), strict * p[_weights](n))
            with p.show(implies(j < n + 1, gain(n + 1) > 0)):
                with p.case(j < n) as earlier:
                    p.conclude(rises, implies(j < n, gain(n) > 0))
                with p.case(j >= n) as last:
                    heavy = p.have(mu(n) > 0, p.have(equal(n, j), analysis.naturals_are_apart(m=n, n=j)), mu(j) > 0)
                    p.conclude(*_sums(n, x, y, middle), strict * heavy, gain(n) >= 0)
                p.conclude(earlier, last)
            p.conclude(rises, gain(n) >= 0)
        first, second = (p[minimises_on(f, C, own)] for own in (x, y))
        p.have(C(x) & C(y), first[0], second[0])
        p.have(C(middle), p[closed_convex(C)][1](x, y, HALF))
        values = [p[IS_ZETA](own) for own in (x, y, middle)]
        p.conclude(always(m), first[1](middle), second[1](middle), *values)
    with p.case(equal(dist(x, y), 0)) as same:
        p.conclude(distance_zero)
    p.conclude(apart, same)


HAS_ONE_MINIMISER = exists(x, minimises_on(f, C, x) & forall(y, implies(minimises_on(f, C, y), equal(y, x))))


@lemma("means.centre", HAS_ONE_MINIMISER, _PROBLEM)
def one_centre(p: Proof) -> None:
    p.obtain(centre_exists, z)
    p.take(z)
    with p.show(p.goal.args[1], y):
        p.conclude(centre_is_unique(x=y, y=z))
    p.conclude()


_squares = function(x, total(i, m, mu(i) * dist(x, data(i)) ** 2))
_is_mean_square = forall(x, equal(f(x), s * _squares(x)))


@lemma("means.mean", has_one_minimiser(f), [*ONE_IS_POSITIVE, _is_mean_square])
def one_mean(p: Proof) -> None:
    with p.show(forall(r, equal(r**2, real_power(r, 2))), r):
        p.conclude(p.apply(powers.square)[0])
    p.apply(minimisers.everything(z=data(0)))
    centre = p.obtain(one_centre(f=_squares, C=EVERYTHING, varphi=function(t, t**2), sigma=2), z)
    least = p.have(minimises(_squares, z), p.apply(minimisers.anywhere(f=_squares, x=z))[0]())
    p.take(z)
    with p.show(minimises(f, z), y):
        p.conclude(least(y) * s, p[_is_mean_square](y), p[_is_mean_square](z))
    with p.show(p.goal.args[1], y):
        with p.show(minimises(_squares, y), x):
            values = p[minimises(f, y)](x), p[_is_mean_square](x), p[_is_mean_square](y)
            p.conclude(p.have(s * _squares(y) <= s * _squares(x), *values) * (1 / s))
        p.have(minimises_on(_squares, EVERYTHING, y), p.apply(minimisers.anywhere(f=_squares, x=y))[1]())
        p.conclude(centre[1](y))
    p.conclude()
