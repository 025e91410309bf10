"""Lemma 2, from the law of cosines alone: cosh is a convex function of the square of its argument."""

from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.language import between, equal, forall, implies, nonnegatives, positives, reals
from ...logic.manifold import dist, hyperbolic, inner, log_map, points
from ...logic.procedures import ONE_VARIABLE, ZERO_TEST
from ...logic.reals import cosh, derivative_is, sinh, sqrt
from ...logic.terms import function
from ...theory import geometry
from ...theory import hyperbolic as sheet
from ...theory.analysis import calculus

(kappa,), (x, y, z) = positives("kappa"), points("x y z")
a, b, c, r, s, t, w, theta = reals("a b c r s t w theta")
(side,) = nonnegatives("a")


@lemma("bfnz.lemma-2/slope", t * cosh(t) - sinh(t) >= 0, [t > 0])
def slope(p: Proof) -> None:
    p.conclude(ONE_VARIABLE)


@lemma("bfnz.lemma-2/chords", r * sinh(s) <= s * sinh(r), [between(0, s, r)])
def chords(p: Proof) -> None:
    with p.case(s > 0) as inside:
        p.have(r > 0, s > 0)
        rate = (t * cosh(t) - sinh(t)) / t**2
        with p.show(
            forall(t, implies(between(s, t, r), derivative_is(t, sinh(t) / t, rate) & (rate >= 0))), t
        ) as rises:
            p.have(t > 0, s > 0)
            p.conclude(p.have(derivative_is(t, sinh(t) / t, rate)), p.have(rate >= 0, slope(t=t)))
        p.apply(calculus.monotone(F=function(t, sinh(t) / t), D=function(t, rate), a=s, b=r), rises)
    with p.case(equal(s, 0)) as still:
        p.have(equal(r * sinh(s), s * sinh(r)), equal(s, 0), ZERO_TEST)
    p.conclude(inside, still)


_tangent = cosh(w) >= cosh(a) + sinh(a) / (2 * a) * (w**2 - a**2)


@lemma("bfnz.lemma-2/right-half", _tangent, [a > 0, w >= 0])
def right_half(p: Proof) -> None:
    cases = []
    for low, high, sign in ((a, w, 1), (w, a, -1)):
        gap, rate = sign * (cosh(t) - sinh(a) / (2 * a) * t**2), sign * (sinh(t) - sinh(a) / a * t)
        with p.case(low <= high) as case:
            with p.show(
                forall(t, implies(between(low, t, high), derivative_is(t, gap, rate) & (rate >= 0))), t
            ) as rises:
                chord = chords(s=a, r=t) if sign > 0 else chords(s=t, r=a)
                p.conclude(p.have(derivative_is(t, gap, rate)), p.have(rate >= 0, low >= 0, chord))
            p.apply(calculus.monotone(F=function(t, gap), D=function(t, rate), a=low, b=high), rises)
        cases.append(case)
    p.conclude(*cases)


@lemma("bfnz.lemma-2/tangent", _tangent, [a > 0])
def tangent(p: Proof) -> None:
    with p.case(w >= 0) as right:
        p.conclude(right_half(a=a, w=w))
    with p.case(w < 0) as left:
        p.conclude(p.have(equal(cosh(-w), cosh(w)), ZERO_TEST), right_half(a=a, w=-w))
    p.conclude(right, left)


@lemma("bfnz.lemma-2/tangent-at-zero", cosh(w) >= 1 + w**2 / 2)
def tangent_at_zero(p: Proof) -> None:
    p.conclude(ONE_VARIABLE)


_law = equal(cosh(side), cosh(b) * cosh(c) - sinh(b) * sinh(c) * theta)
_flat = b**2 + c**2 - 2 * b * c * theta


@lemma("bfnz.lemma-2/sides", _flat <= side**2, [between(-1, theta, 1), _law])
def sides(p: Proof) -> None:
    """The law of cosines mixes cosh(b - c) and cosh(b + c) with the weights that mix their squares in the plane."""
    near, far = 1 + theta, 1 - theta
    mixture = near * cosh(b - c) + far * cosh(b + c)
    mixed = p.have(equal(2 * cosh(side), mixture), _law, ZERO_TEST)
    with p.case(side > 0) as apart:
        p.have(sinh(side) > 0, calculus.sinh_exceeds(x=side))
        first, second = (p.apply(tangent(a=side, w=own)) for own in (b - c, b + c))
        excess = p.have(sinh(side) / side * (_flat - side**2) <= 0, mixed, first * near, second * far)
        p.conclude(excess, sinh(side) > 0)
    with p.case(equal(side, 0)) as together:
        level = p.have(equal(cosh(side), 1), equal(side, 0), ZERO_TEST)
        first, second = (p.apply(tangent_at_zero(w=own)) for own in (b - c, b + c))
        p.conclude(p.have(_flat <= 0, mixed, level, first * near, second * far), equal(side, 0))
    p.conclude(apart, together)


_b, _c, _product = dist(x, y), dist(x, z), inner(log_map(x, y), log_map(x, z))


@lemma("bfnz.lemma-2", _b**2 + _c**2 - 2 * _product <= dist(y, z) ** 2, [hyperbolic(kappa)])
def lemma_2(p: Proof) -> None:
    cases, k = [], sqrt(kappa)
    for corner in (y, z):
        with p.case(equal(dist(x, corner), 0)) as case:
            p.conclude(p.have(equal(corner, x), geometry.distance_zero(x=x, y=corner)), geometry.same_point(x=x))
        cases.append(case)
    with p.case((_b > 0) & (_c > 0)) as proper:
        cosine = _product / (_b * _c)
        lengths = [geometry.length_of_log(x=x, y=corner) for corner in (y, z)]
        for sign in (1, -1):
            bound = p.apply(geometry.cauchy_schwarz(x=x, u=log_map(x, y), v=sign * log_map(x, z)))[1]
            p.have(sign * cosine <= 1, p.have(sign * _product <= _b * _c, bound, *lengths))
        law = p.apply(sheet.law_of_cosines(kappa=kappa, x=x, y=y, z=z))
        scaled = p.apply(sides(a=k * dist(y, z), b=k * _b, c=k * _c, theta=cosine), law)
        p.conclude(scaled, p.have(k**2 > 0))
    p.conclude(*cases, proper)
