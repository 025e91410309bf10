"""Any objective: from its derivatives along the rays from z to a radius that holds the minimiser."""

from typing import Any

from ...finders.hints import square, times
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...formulas import bounds
from ...logic.axioms import geometry
from ...logic.language import (
    all_of,
    between,
    equal,
    forall,
    implies,
    nonnegatives,
    positives,
    reals,
    sequences,
    symbols,
)
from ...logic.manifold import convex_set, curvature_at_least, dist, functions, geodesic, inner, log_map, norm, tangents
from ...logic.minkowski import derived
from ...logic.reals import CURVE, derivative_is, has_derivative, total
from ...logic.terms import VECTOR, Term, function
from ...theory.analysis.calculus import monotone
from ...theory.curvature import linear_cosines, toponogov
from ...theory.estimates import pairing
from ...theory.geodesics import share_of_the_way
from ...theory.geometry import cauchy_schwarz, same_point
from ..diaz_millan.rules import tangent_of_power
from ..hirai.concordance.convexity import convex_on
from .means import C, add_up, not_negative, t, v, w, x, y
from .sums import V, each, g, k, n, s, summed, u, z

(f,), (e,) = functions("f"), tangents("e", z)
value, bend, excess, offset, kink, low_bend, high_excess = reals("U beta a o omega beta_0 a_0")
(r, kappa), (length,) = positives("r kappa"), nonnegatives("t")
phi, slope, curve = symbols("varphi varphi_1 varphi_2", CURVE)


def rise(radius: Any, bend: Term = bend, excess: Term = excess) -> Term:
    return derived(bounds.median_rise, radius=radius, bend=bend, excess=excess, offset=offset)


least_excess = derived(bounds.median_excess, slope=norm(g), weight=kink)
_bends = forall(
    s,
    implies(
        between(0, s, length),
        all_of(has_derivative(phi, s, slope(s)), has_derivative(slope, s, curve(s)), curve(s) >= bend),
    ),
)


def _rising(p: Proof, height: Term, rate: Term, end: Term, part: int, *by: Any) -> Any:
    """The height does not fall from 0 to the end, since its rate is not negative."""
    with p.show(forall(s, implies(between(0, s, end), derivative_is(s, height, rate) & (rate >= 0))), s):
        p.have(between(0, s, length), s <= end)
        p.conclude(p.have(derivative_is(s, height, rate), p[_bends](s)[part]), p[_bends](s)[2], *by)
    return p.apply(monotone(F=function(s, height), D=function(s, rate), a=0, b=end))


(_on_the_way,) = nonnegatives("c")


@lemma(
    "lib.growth-along-a-ray/slope", slope(_on_the_way) >= slope(0) + bend * _on_the_way, [_on_the_way <= length, _bends]
)
def slope_grows(p: Proof) -> None:
    p.conclude(_rising(p, slope(s) - bend * s, curve(s) - bend, _on_the_way, 1))


@lemma(
    "lib.growth-along-a-ray",
    phi(length) >= value + rise(length),
    [_bends, phi(0) >= value - offset, norm(e) <= 1, equal(slope(0), inner(g, e) + kink), excess >= least_excess],
)
def along_a_ray(p: Proof) -> None:
    first = p.have(slope(0) >= -excess, pairing(x=z, u=g, v=e, a=norm(g), b=1), *p.statement.hypotheses[-2:])
    height, rate = phi(s) + excess * s - bend * s**2 / 2, slope(s) + excess - bend * s
    p.conclude(_rising(p, height, rate, length, 0, slope_grows(c=s), first), phi(0) >= value - offset)


# From the growth to the minimiser


def _is_near(point: Term) -> Term:
    return C(point) & (dist(z, point) <= r)


grows = forall(x, implies(_is_near(x), f(x) >= value + rise(dist(z, x))))
_RISEN = [C(z), f(z) <= value, grows, rise(r) > 0]


@lemma("lib.local-minimiser/inside", t < r, [f(z) <= value, grows, rise(r) > 0, C(y), t <= r, f(y) <= f(z)])
def inside(p: Proof) -> None:
    rim = p.have(equal(t, r), p.by_contradiction(), t <= r)
    p.conclude(p[grows](y), rim, rise(r) > 0, f(y) <= f(z), f(z) <= value)


_is_least_nearby = forall(x, implies(_is_near(x), f(y) <= f(x)))
_is_a_local_minimiser = forall(x, implies(C(x) & (dist(y, x) <= r - t), f(y) <= f(x)))


@lemma(
    "lib.local-minimiser", all_of(t < r, _is_a_local_minimiser, f(y) <= value), [*_RISEN, _is_near(y), _is_least_nearby]
)
def local_minimiser(p: Proof) -> None:
    p.have(dist(z, z) <= r, p.apply(same_point(x=z))[1])
    lower = p.have(f(y) <= f(z), p[_is_least_nearby](z))
    p.apply(inside)
    with p.show(_is_a_local_minimiser, x):
        p.have(dist(z, x) <= r, geometry.triangle(x=z, y=y, z=x), dist(y, x) <= r - t)
        p.conclude(p[_is_least_nearby](x))
    p.have(f(y) <= value, lower, f(z) <= value)
    p.conclude()


@lemma(
    "lib.least-nearby",
    f(y) >= value + rise(r, low_bend, high_excess),
    [grows, _is_near(y), low_bend <= bend, low_bend <= 0, high_excess >= excess, high_excess >= 0],
)
def least_nearby(p: Proof) -> None:
    squares = p.have(t**2 <= r**2, p[t <= r] * p.have(r + t >= 0))
    bent = p.have(bend * t**2 >= low_bend * r**2, times(low_bend <= bend, square(t)), times(low_bend <= 0, squares))
    sloped = p.have(excess * t <= high_excess * r, times(high_excess >= excess, t), times(high_excess >= 0, t <= r))
    p.conclude(p[grows](y), bent, sloped)


@lemma("lib.global-minimiser", t < r, [*_RISEN, convex_set(C), convex_on(f, C), C(y), f(y) <= f(z)])
def global_minimiser(p: Proof) -> None:
    outside = p.by_contradiction()
    p.have(t > 0, outside)
    share = r / t
    p.have(between(0, share, 1), outside)
    rim = geodesic(z, y, share)
    there = p.have(equal(dist(z, rim), r), share_of_the_way(x=z, y=y, t=share))
    p.have(C(rim), p[convex_set(C)](z, y, share))
    p.have(f(rim) <= f(z), p[convex_on(f, C)](z, y, share), times(f(y) <= f(z), share))
    p.have(dist(z, rim) <= r, there)
    p.conclude(inside(y=rim), there)


# Smooth functions below kinks

(rho, weight), (gap, top, mean, power) = nonnegatives("rho mu"), reals("c M m p")
(branch,) = sequences("a")


def _penalty(formula: Any, weight: Term, gap: Term) -> Term:
    return derived(formula, weight=weight, rho=rho, gap=gap)


_term, _first, _second = (
    _penalty(own, weight, gap) for own in (bounds.penalty_term, bounds.penalty_slope, bounds.penalty_bend)
)


@lemma(
    "lib.below-a-face",
    all_of(
        _term <= 0,
        derivative_is(s, _penalty(bounds.penalty_term, weight, s), _first, gap),
        derivative_is(s, _penalty(bounds.penalty_slope, weight, s), _second, gap),
    ),
    [gap <= 0, rho * gap >= -1],
)
def below_a_face(p: Proof) -> None:
    sign, *derivatives = p.goal.args
    p.have(sign, times(gap <= 0, rho * gap >= -1, weight))
    for own in derivatives:
        p.have(own)
    p.conclude()


_spread = _penalty(bounds.penalty_term, w(k), branch(k) - mean)
_is_mean, _under, _close = (
    equal(mean, total(k, n, w(k) * branch(k))),
    each(branch(k) <= top),
    each(rho * (mean - branch(k)) <= 1),
)


@lemma("lib.below-a-maximum", mean + total(k, n, _spread) <= top, [not_negative, add_up, _is_mean, _under, _close])
def below_a_maximum(p: Proof) -> None:
    room = top - mean
    with summed(p, (room * (1 - rho * mean), w(k)), (rho * room, w(k) * branch(k)), (-1, _spread)) as whole:
        p.conclude(p[not_negative](k) * p[_under](k) * p[_close](k))
    p.conclude(whole, times(add_up, room * (1 - rho * mean)), times(_is_mean, rho * room))


(touch,) = positives("d")


def tangent(at: Any, formula: Any = bounds.power_tangent) -> Term:
    return derived(formula, value=at, d=touch, p=power)


@lemma(
    "lib.tangent-of-a-power",
    all_of(
        implies(gap > 0, tangent(gap) <= gap**power),
        implies(gap <= 0, tangent(gap) <= 0),
        equal(tangent(gap), tangent(0) + tangent(gap, bounds.power_slope) * gap),
    ),
    [power >= 1],
)
def below_a_power(p: Proof) -> None:
    positive, negative, line = p.goal.args
    with p.show(positive):
        p.conclude(p.apply(tangent_of_power(D=touch, X=gap, e=power))[1])
    with p.show(negative):
        p.conclude(times(gap <= 0, power, touch**power, 1 / touch), times(power >= 1, touch**power))
    p.have(line)
    p.conclude()


# The enclosures


@lemma(
    "lib.stiffness",
    dist(y, x) ** 2
    <= dist(z, x) ** 2
    - 2 * inner(log_map(z, x), v)
    + derived(bounds.half_square_stiffness, d=dist(z, x), kappa=kappa) * t**2,
    [curvature_at_least(kappa)],
)
def stiffness(p: Proof) -> None:
    p.apply(toponogov)
    p.conclude(linear_cosines(x=z, y=y, z=x))


(size, defect), (entry,) = positives("S delta"), sequences("c")
W, E = sequences("W E", VECTOR, function(k, z))


def image(rows: Term) -> Term:
    return total(k, n, inner(rows(k), u) ** 2)


def frobenius(rows: Term) -> Term:
    return total(k, n, inner(rows(k), rows(k)))


@lemma("lib.definite-form/rows", image(V) <= size**2 * inner(u, u), [frobenius(V) <= size**2])
def rows(p: Proof) -> None:
    with summed(p, (inner(u, u), inner(V(k), V(k))), (-1, inner(V(k), u) ** 2)) as whole:
        p.conclude(p.apply(cauchy_schwarz(x=z, u=V(k), v=u))[0])
    p.conclude(whole, times(frobenius(V) <= size**2, square(u)))


_off, _entries = entry(k) * inner(E(k), u), total(k, n, entry(k) ** 2) <= inner(u, u)


@lemma(
    "lib.definite-form",
    inner(u, u) + total(k, n, _off) >= derived(bounds.definite_bend, defect=defect, size=size) * image(W),
    [_entries, frobenius(W) <= size**2, frobenius(E) <= defect**2, defect < 1],
)
def definite_form(p: Proof) -> None:
    with summed(p, (defect**2, entry(k) ** 2), (2 * defect, _off), (1, inner(E(k), u) ** 2)) as whole:
        p.conclude(square(defect * entry(k) + inner(E(k), u)))
    scaled = p.have(
        defect * (total(k, n, _off) + defect * inner(u, u)) >= 0,
        whole,
        rows(V=E, S=defect),
        times(_entries, square(defect)),
    )
    with p.show(total(k, n, _off) >= -defect * inner(u, u)) as small:
        p.conclude(p.by_contradiction() * defect, scaled)
    p.conclude(small, times(p.apply(rows(V=W)), defect < 1, 1 / size**2))
