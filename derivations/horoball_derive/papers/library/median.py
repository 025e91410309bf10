"""The median. The points p are apart from z, and the points q count as z."""

import sympy as sp

from ...finders.hints import square, times
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...formulas import bounds
from ...logic.axioms import geometry
from ...logic.language import all_of, define, equal, implies, nonnegatives, positives, reals, sequences, unequal
from ...logic.manifold import dist, inner, log_map, minimises, norm, tangents
from ...logic.minkowski import derived
from ...logic.reals import total
from ...logic.terms import POINT, Term, as_term, function
from ...theory.geometry import cauchy_schwarz, distance_zero
from .means import data, not_negative, pairing, t, v, w, within, x, y
from .sums import V, each, g, is_sum, j, k, m, n, of_vectors, positive, roots, summed, z

(near,), (omega, a) = sequences("q", POINT), sequences("omega a")
(S, r), (excess, offset, bend) = nonnegatives("S r"), reals("e o beta")

# The Frobenius norm of a Gram matrix bounds its largest eigenvalue.

e, h = tangents("v h", z)


def gram_square(factors: Term, vectors: Term) -> Term:
    return total(j, n, factors(j) * total(k, n, factors(k) * inner(vectors(j), vectors(k)) ** 2))


def _gram_at_most(factors: Term, vectors: Term) -> Term:
    return gram_square(factors, vectors) <= S**2


_form, _signs = total(k, n, a(k) * inner(V(k), e) ** 2), each(a(k) >= 0)


@lemma("lib.median-bound/gram", _form <= S * inner(e, e), [_signs, _gram_at_most(a, V)])
def gram(p: Proof) -> None:
    """h is the image of v under the matrix."""
    size, part = inner(e, e), function(k, a(k) * inner(V(k), e) * V(k))
    image, row = p.obtain(of_vectors(V=part), h), total(k, n, a(k) * inner(V(j), V(k)) ** 2)
    rows = (_form, a(j) * inner(V(j), e) ** 2), (size**2, a(j) * row), (-2 * size, inner(part(j), h))
    with summed(p, *rows, index=j) as whole:
        own, product = inner(V(j), e), inner(V(j), V(k))
        entries = (own**2, a(k) * inner(V(k), e) ** 2), (size**2, a(k) * product**2)
        with summed(p, *entries, (-2 * size * own, inner(part(k), V(j)))) as in_a_row:
            p.conclude(times(square(own * inner(V(k), e) - size * product), p[_signs](k)))
        p.conclude(in_a_row * p[_signs](j), image(V(j)))
    short = p.have(
        2 * size * inner(h, h) <= _form**2 + size**2 * S**2, whole, image(h), times(_gram_at_most(a, V), square(size))
    )
    long = p.have(_form**2 <= inner(h, h) * size, p.apply(cauchy_schwarz(x=z, u=h, v=e))[0], image(e))
    p.apply(roots(a=_form, b=S * size), p.have(_form**2 <= (S * size) ** 2, short, long))


# One point

(d,), (D, length, along) = positives("d"), reals("D t c")
_rest, _across = D - d + along, length**2 - along**2


@lemma(
    "lib.median-bound/triangle",
    (_rest >= 0) & (_across <= 2 * (d + length) * _rest),
    [D >= 0, length >= 0, D <= d + length, D**2 >= d**2 + length**2 - 2 * d * along, _across >= 0],
)
def triangle(p: Proof) -> None:
    p.apply(roots(a=-along, b=length))
    p.apply(roots(a=d - along, b=D))
    p.conclude(p.have(_rest >= 0) * p.have(D + d - along <= 2 * (d + length)), p.statement.hypotheses[-2])


direction = define("direction", r"\nu_{#1}(#2)", [z, x], log_map(z, x) / dist(z, x))


def _beyond_the_slope(point: Term) -> Term:
    """How far the distance from y to the point lies above its tangent plane at z."""
    return dist(y, point) - dist(z, point) + inner(direction(z, point), v)


def _sideways(point: Term) -> Term:
    return t**2 - inner(direction(z, point), v) ** 2


@lemma(
    "lib.median-bound/one-point",
    all_of(_sideways(x) >= 0, _beyond_the_slope(x) >= 0, _sideways(x) <= 2 * (dist(z, x) + t) * _beyond_the_slope(x)),
    [dist(z, x) > 0],
)
def one_point(p: Proof) -> None:
    products = p.have(
        inner(log_map(z, x), v) ** 2 <= dist(z, x) ** 2 * t**2, p.apply(cauchy_schwarz(x=z, u=log_map(z, x), v=v))[0]
    )
    p.have(_sideways(x) >= 0, products)
    use = triangle(D=dist(y, x), d=dist(z, x), t=t, c=inner(direction(z, x), v))
    p.conclude(p.apply(use, geometry.triangle(x=y, y=z, z=x), geometry.comparison(x=z, y=y, z=x)))


@lemma(
    "lib.median-bound/farther",
    r * (_across / (d + r)) <= 2 * length * _rest,
    [r <= length, _rest >= 0, _across <= 2 * (d + length) * _rest],
)
def farther(p: Proof) -> None:
    p.have(d + r > 0)
    _, _, outside, sign, bound = p.statement.hypotheses[-5:]
    p.conclude(p.have(r * _across <= 2 * length * (d + r) * _rest, times(bound, r), times(outside, sign, d)))


# All the points


def _distances(point: Term, weights: Term = w, places: Term = data, count: Term = n) -> Term:
    return total(k, count, weights(k) * dist(point, places(k)))


_PARAMETERS = [w, data, n, omega, near, m]
f = define("mean_distance", "G", _PARAMETERS, function(x, _distances(x) + _distances(x, omega, near, m)))(*_PARAMETERS)

nu = function(k, direction(z, data(k)))
_apart, _own_signs, _is_pull = each(dist(z, data(k)) > 0), each(omega(k) >= 0, m), is_sum(g, w(k) * nu(k))
_own_weight, _moment = total(k, m, omega(k)), _distances(z, omega, near, m)
least_excess, least_offset = (
    derived(own, slope=norm(g), weight=_own_weight, moment=_moment)
    for own in (bounds.median_excess, bounds.median_offset)
)
_LINEAR = [not_negative, _own_signs, _apart, _is_pull, excess >= least_excess, offset >= least_offset]
_add_up = equal(total(k, n, w(k)) + _own_weight, 1)
_curved = w(k) * _beyond_the_slope(data(k))


def _is_defined(p: Proof, radius: Term | None = None) -> None:
    """No denominator vanishes."""
    with p.show(each(unequal(dist(z, data(k)), 0)), k) as apart:
        p.conclude(p[_apart](k))
    with p.show(each(unequal(dist(z, data(k)) + (radius if radius is not None else 0), 0)), k) as far:
        p.conclude(p[_apart](k))
    p.have(p.statement.obligations, apart, far)


@lemma(
    "lib.median-bound/linear",
    all_of(total(k, n, _curved) <= excess * t + offset, total(k, n, _curved) >= 0, offset >= 0),
    [*_LINEAR, minimises(f, y)],
)
def linear_part(p: Proof) -> None:
    _is_defined(p)
    ends = (1, w(k) * dist(y, data(k))), (-1, w(k) * dist(z, data(k)))
    with summed(p, *ends, (1, inner(w(k) * nu(k), v)), (-1, _curved)) as others:
        p.conclude()
    own_ends = (1, omega(k) * dist(y, near(k))), (1, omega(k) * dist(z, near(k)))
    with summed(p, *own_ends, (-t, omega(k)), count=m) as own:
        p.conclude(p.apply(geometry.triangle(x=z, y=near(k), z=y)) * p[_own_signs](k))
    with summed(p, own_ends[1], count=m) as moment:
        p.conclude(p[_own_signs](k) * dist(z, near(k)))
    with summed(p, (1, _curved)):
        p.conclude(p.apply(one_point(x=data(k)), p[_apart](k))[1] * p[not_negative](k))
    lower = p[minimises(f, y)](z)
    p.have(p.goal.args[0], others, own, lower, p[_is_pull](v), pairing, times(excess >= least_excess, t))
    p.conclude(p.have(offset >= 0, moment, offset >= least_offset))


@lemma("lib.median-bound/lipschitz", _distances(y) >= _distances(z) - t * total(k, n, w(k)), [not_negative])
def lipschitz(p: Proof) -> None:
    with summed(p, (1, w(k) * dist(y, data(k))), (-1, w(k) * dist(z, data(k))), (t, w(k))):
        p.conclude(p.apply(geometry.triangle(x=z, y=y, z=data(k))) * p[not_negative](k))


@lemma(
    "lib.median-bound/values", (f(z) - t <= f(y)) & (f(y) <= f(z)), [not_negative, _own_signs, _add_up, minimises(f, y)]
)
def values(p: Proof) -> None:
    p.conclude(lipschitz, lipschitz(w=omega, p=near, n=m), times(_add_up, t), p[minimises(f, y)](z))


def factors(radius: Term) -> Term:
    return function(k, derived(bounds.median_factor, weight=w(k), d=dist(z, data(k)), radius=radius))


def most_bend(radius: Term) -> Term:
    return derived(bounds.median_bend, total=total(k, n, factors(radius)(k)), size=S)


def _bends(radius: Term) -> list[Term]:
    return [_gram_at_most(factors(radius), nu), bend <= most_bend(radius)]


@lemma(
    "lib.median-bound/bend",
    bend * t**2 <= total(k, n, factors(r)(k) * _sideways(data(k))),
    [not_negative, _apart, *_bends(r)],
)
def bend_of_the_sum(p: Proof) -> None:
    _is_defined(p, r)
    factor = factors(r)(k)
    with p.show(each(factor >= 0), k) as signs:
        p.have(dist(z, data(k)) + r > 0, p[_apart](k))
        p.conclude(p[not_negative](k))
    along_v = p.apply(gram(a=factors(r), V=nu, v=v), signs)
    with summed(p, (1, factor * _sideways(data(k))), (-(t**2), factor), (1, factor * inner(nu(k), v) ** 2)) as split:
        p.conclude()
    p.conclude(split, along_v, times(_bends(r)[1], square(t)))


def _within(radius: sp.Expr) -> Term:
    return within(radius, bounds.median_lowest.subs(bounds.radius, radius), f, radius=r, excess=excess, offset=offset)


rise = derived(bounds.median_rise, radius=r, bend=bend, excess=excess, offset=offset)


@lemma(
    "lib.median-bound/still-rises",
    length < r,
    [rise > 0, offset >= 0, D <= excess * length + offset, r * bend * length**2 <= 2 * length * D],
)
def still_rises(p: Proof) -> None:
    outside, slope = p.by_contradiction(), bend * r / 2 - excess
    steep = p.have(r * slope > offset, rise > 0)
    with p.show(slope > 0):
        p.conclude(p.by_contradiction() * r, steep)
    with p.show(r > 0) as wide:
        p.conclude(p.by_contradiction() * slope, steep)
    p.have(length > 0, outside, wide)
    higher = p.have(length * slope > offset, steep, outside * slope)
    p.conclude(higher * length, times(D <= excess * length + offset, length), p.statement.hypotheses[-1])


@lemma("lib.median-bound", _within(bounds.radius), [*_LINEAR, _add_up, *_bends(r), rise > 0, minimises(f, y)])
def median_bound(p: Proof) -> None:
    _is_defined(p, r)
    with p.show(t <= r):
        p.by_contradiction()
        with summed(p, (2 * t, _curved), (-r, factors(r)(k) * _sideways(data(k)))) as whole:
            p.have(dist(z, data(k)) + r > 0, p[_apart](k))
            p.apply(one_point(x=data(k)), p[_apart](k))
            one = p.apply(farther(D=dist(y, data(k)), d=dist(z, data(k)), t=t, c=inner(nu(k), v)))
            p.conclude(one * p[not_negative](k))
        bent = p.have(r * bend * t**2 <= 2 * t * total(k, n, _curved), whole, p.apply(bend_of_the_sum) * r)
        p.apply(still_rises(t=t, D=total(k, n, _curved)), p.apply(linear_part), bent)
    p.conclude(p.apply(values))


@lemma("lib.median-at-a-point", _within(bounds.median_reach), [*_LINEAR, _add_up, excess < 0, minimises(f, y)])
def median_at_a_point(p: Proof) -> None:
    _is_defined(p)
    p.have(t <= -offset / excess, p.have(excess * t + offset >= 0, linear_part))
    p.conclude(p.apply(values))


_ZERO = as_term(0)


@lemma("lib.median-exact", equal(z, y), [*_LINEAR, excess <= 0, offset <= 0, *_bends(_ZERO), bend > 0, minimises(f, y)])
def median_exact(p: Proof) -> None:
    _is_defined(p, _ZERO)
    bent = factors(_ZERO)(k) * _sideways(data(k))
    with p.show(t <= 0):
        away = p.by_contradiction()
        p.have(total(k, n, bent) > 0, bend_of_the_sum(r=0), times(bend > 0, away, away))
        with p.show(each((_curved >= 0) & implies(bent > 0, _curved > 0)), k) as termwise:
            apart, weight = p[_apart](k), p[not_negative](k)
            one = p.apply(one_point(x=data(k)), apart)
            p.have(_curved >= 0, one[1] * weight)
            with p.show(implies(bent > 0, _curved > 0)):
                sideways = p.have(w(k) * _sideways(data(k)) > 0, times(bent > 0, apart))
                p.conclude(p.by_contradiction() * (dist(z, data(k)) + t), sideways, one[2] * weight)
            p.conclude()
        strict = p.apply(positive(F=function(k, bent), G=function(k, _curved)), termwise)
        p.conclude(strict, p.apply(linear_part)[0], times(excess <= 0, t))
    p.apply(distance_zero(x=z, y=y), p.have(equal(t, 0)))
