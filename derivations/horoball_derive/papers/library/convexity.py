"""The rules by which an objective is proved convex. C is any convex set on which its parts are defined."""

from typing import Any

from ...finders.hints import times
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import analysis
from ...logic.language import equal, forall, implies, nonnegatives, positives, reals
from ...logic.manifold import busemann, convex_set, dist, functions, geodesic, points, tangents
from ...logic.procedures import ZERO_TEST
from ...logic.reals import exp, ln, maximum
from ...logic.terms import Term, as_term, function
from ...theory.analysis.powers import opposite, phi
from ..diaz_millan.horofunctions.rays import convex_distance, under_the_chord
from ..diaz_millan.rules import tangent_of_power
from ..hirai.concordance.convexity import convex_on
from .means import C, x, y

f, g, h, alpha, beta = functions("f g h alpha beta")
(q, z), (a, b), (c, t, power), (r, s) = points("q z"), nonnegatives("a b"), reals("c t p"), positives("r s")
(v,) = tangents("v", q)
_middle = geodesic(x, y, t)


def _convex(value: Any) -> Term:
    """The function of z with this value is convex on C."""
    return convex_on(function(z, value), C)


def _chords(p: Proof, *parts: Term) -> list[Any]:
    p.introduce(x, y, t)
    return [p[convex_on(part, C)](x, y, t) for part in parts]


@lemma("lib.convex-distance", _convex(dist(z, q)))
def distance(p: Proof) -> None:
    _chords(p)
    p.conclude(convex_distance(p=q))


@lemma("lib.convex-busemann", _convex(busemann(q, v, z)))
def horofunction(p: Proof) -> None:
    _chords(p)
    p.conclude(under_the_chord)


_PARTS = [convex_on(f, C), convex_on(g, C)]


@lemma("lib.convex-sum", _convex(a * f(z) + b * g(z) + c), _PARTS)
def weighted_sum(p: Proof) -> None:
    first, second = _chords(p, f, g)
    p.conclude(first * a, second * b)


_A, _B = reals("A B")


@lemma(
    "lib.convex-maximum/numbers",
    (maximum(_A, _B) >= _A) & (maximum(_A, _B) >= _B) & implies((_A <= c) & (_B <= c), maximum(_A, _B) <= c),
)
def larger(p: Proof) -> None:
    size = p.apply(analysis.absolute_value(x=_A - _B))
    with p.show(implies((_A <= c) & (_B <= c), maximum(_A, _B) <= c)):
        beyond = p.by_contradiction()
        p.conclude(size[2], p.have(abs(_A - _B) > _A - _B, beyond) * p.have(abs(_A - _B) > _B - _A, beyond))
    p.conclude(size)


@lemma("lib.convex-maximum", _convex(maximum(f(z), g(z))), _PARTS)
def largest(p: Proof) -> None:
    chords = _chords(p, f, g)
    chord = (1 - t) * maximum(f(x), g(x)) + t * maximum(f(y), g(y))
    at_x, at_y = (p.apply(larger(A=f(end), B=g(end), c=0)) for end in (x, y))
    for place, part in enumerate((f, g)):
        p.have(part(_middle) <= chord, chords[place], at_x[place] * (1 - t), at_y[place] * t)
    p.conclude(larger(A=f(_middle), B=g(_middle), c=chord))


@lemma("lib.convex-sublevel", convex_set(function(z, C(z) & (f(z) <= c))), [convex_set(C), convex_on(f, C)])
def sublevel(p: Proof) -> None:
    (chord,) = _chords(p, f)
    p.have(C(_middle), p[convex_set(C)](x, y, t))
    p.conclude(p.have(f(_middle) <= c, chord, times(f(x) <= c, 1 - t), times(f(y) <= c, t)))


# A convex function of two parts that does not fall with either lies above tangent planes with such slopes.


def _supported(whole: Term, first: Term, second: Term, other: Term = g) -> Term:
    plane = whole(x) + first(x) * (f(y) - f(x)) + second(x) * (other(y) - other(x))
    return forall([x, y], implies(C(x) & C(y), (first(x) >= 0) & (second(x) >= 0) & (whole(y) >= plane)))


@lemma("lib.convex-composite", convex_on(h, C), [convex_set(C), *_PARTS, _supported(h, alpha, beta)])
def composite(p: Proof) -> None:
    first, second = _chords(p, f, g)
    p.have(C(_middle), p[convex_set(C)](x, y, t))
    at_x, at_y = (p[_supported(h, alpha, beta)](_middle, end) for end in (x, y))
    p.conclude(at_x[2] * (1 - t), at_y[2] * t, first * at_x[0], second * at_x[1])


def _by_tangents(whole: Any, first: Any, second: Any = 0, other: Term = f) -> tuple[Term, Any]:
    """What is to be shown of these functions of z, and the use of lib.convex-composite that then applies."""
    whole, first, second = (function(z, as_term(own)) for own in (whole, first, second))
    return _supported(whole, first, second, other), composite(h=whole, alpha=first, beta=second, g=other)


@lemma("lib.convex-barrier/tangent", ln(r) <= ln(s) + (r - s) / s)
def below_its_tangent(p: Proof) -> None:
    ratio = p.have(equal(exp(ln(r) - ln(s)), r / s), analysis.exponential_of_a_sum(x=ln(r) - ln(s), y=ln(s)))
    p.conclude(ratio, analysis.exponential(x=ln(r) - ln(s)))


@lemma(
    "lib.convex-barrier",
    convex_on(h, C),
    [convex_set(C), convex_on(f, C), forall(x, implies(C(x), (f(x) < c) & equal(h(x), -ln(c - f(x)))))],
)
def barrier(p: Proof) -> None:
    supports, use = _by_tangents(h(z), exp(h(z)))
    with p.show(supports, x, y):
        at_x, at_y = (p[p.statement.hypotheses[-1]](end) for end in (x, y))
        p.have(c - f(x) > 0, at_x[0])
        p.have(c - f(y) > 0, at_y[0])
        inverse = p.apply(opposite(t=ln(c - f(x))))[1]
        rate = p.have(equal(exp(h(x)), 1 / (c - f(x))), at_x[1], inverse)
        p.conclude(below_its_tangent(r=c - f(y), s=c - f(x)), at_x[1], at_y[1], rate)
    p.conclude(use)


_is_power = forall(c, implies(c > 0, equal(phi(c), c**power)) & implies(c <= 0, equal(phi(c), 0)))


@lemma(
    "lib.convex-power/tangent",
    (phi(c) >= s**power + power * s**power / s * (c - s)) & (phi(c) >= 0),
    [power >= 1, _is_power],
)
def power_above(p: Proof) -> None:
    with p.case(c > 0) as positive:
        p.conclude(p[_is_power](c)[0](), p.apply(tangent_of_power(D=s, X=c, e=power))[1])
    with p.case(c <= 0) as zero:
        p.conclude(p[_is_power](c)[1](), times(c <= 0, power, s**power, 1 / s), times(power >= 1, s**power))
    p.conclude(positive, zero)


@lemma("lib.convex-power", _convex(phi(f(z))), [convex_on(f, C), power >= 1, _is_power])
def powered(p: Proof) -> None:
    (chord,) = _chords(p, f)
    here = f(_middle)
    with p.case(here > 0) as positive:
        rate = power * here**power / here
        p.have(rate >= 0, times(power, here**power, 1 / here))
        at_x, at_y = (p.apply(power_above(c=f(end), s=here)) for end in (x, y))
        p.conclude(p[_is_power](here)[0](), at_x[0] * (1 - t), at_y[0] * t, chord * rate)
    with p.case(here <= 0) as zero:
        at_x, at_y = (p.apply(power_above(c=f(end), s=1)) for end in (x, y))
        p.conclude(p[_is_power](here)[1](), at_x[1] * (1 - t), at_y[1] * t)
    p.conclude(positive, zero)


def _sum(point: Term) -> Term:
    return exp(f(point)) + exp(g(point))


@lemma("lib.convex-log-sum-exp", _convex(ln(_sum(z))), [convex_set(C), *_PARTS])
def log_sum_exp(p: Proof) -> None:
    with p.show(forall(z, _sum(z) > 0), z):
        p.conclude()
    supports, use = _by_tangents(ln(_sum(z)), exp(f(z)) / _sum(z), exp(g(z)) / _sum(z), g)
    with p.show(supports, x, y):
        p.have(_sum(x) > 0)
        p.have(_sum(y) > 0)
        rises = []
        for part in (f, g):
            gain = part(y) - part(x) - (ln(_sum(y)) - ln(_sum(x)))
            same = p.have(equal(exp(gain) * exp(part(x)) * _sum(y), exp(part(y)) * _sum(x)), ZERO_TEST)
            rises.append(
                p.have(
                    exp(part(y)) * _sum(x) >= (1 + gain) * exp(part(x)) * _sum(y),
                    same,
                    p.apply(analysis.exponential(x=gain))[1] * exp(part(x)) * _sum(y),
                )
            )
        p.conclude(*rises)
    p.conclude(use)


def _share(part: Term, point: Term) -> Term:
    return part(point) / h(point)


_is_norm = forall(
    x, implies(C(x), (f(x) > 0) & (g(x) > 0) & (h(x) > 0) & equal(_share(f, x) ** power + _share(g, x) ** power, 1))
)


(_F, _G, _F_2, _G_2), (_N, _N_2) = positives("F G F_2 G_2"), positives("N N_2")
_slopes = (_F / _N) ** power / (_F / _N), (_G / _N) ** power / (_G / _N)


@lemma(
    "lib.convex-norm/tangent",
    _N_2 >= _N + _slopes[0] * (_F_2 - _F) + _slopes[1] * (_G_2 - _G),
    [
        power >= 1,
        *(
            equal((one / size) ** power + (other / size) ** power, 1)
            for one, other, size in ((_F, _G, _N), (_F_2, _G_2, _N_2))
        ),
    ],
)
def norm_above(p: Proof) -> None:
    here, there = p.statement.hypotheses[-2:]
    for own in (_F / _N, _G / _N, _F_2 / _N_2, _G_2 / _N_2):
        p.have(own > 0)
    tangents = [
        p.apply(tangent_of_power(D=one / _N, X=two / _N_2, e=power))[1] for one, two in ((_F, _F_2), (_G, _G_2))
    ]
    room = 1 - (_slopes[0] * _F_2 + _slopes[1] * _G_2) / _N_2
    scaled = p.have(power * room >= 0, *tangents, here, there, times(here, power))
    with p.show(room >= 0) as left:
        p.conclude(p.by_contradiction() * power, scaled)
    p.conclude(left * _N_2, times(here, _N))


@lemma("lib.convex-norm", convex_on(h, C), [convex_set(C), *_PARTS, power >= 1, _is_norm])
def p_norm(p: Proof) -> None:
    first, second = _chords(p, f, g)
    p.have(C(_middle), p[convex_set(C)](x, y, t))
    for point in (x, y, _middle):
        p.have(p[_is_norm](point).formula, p[_is_norm](point))
    here = {"F": f(_middle), "G": g(_middle), "N": h(_middle)}
    at_x, at_y = (p.apply(norm_above(**here, F_2=f(end), G_2=g(end), N_2=h(end))) for end in (x, y))
    rates = [_share(part, _middle) ** power / _share(part, _middle) for part in (f, g)]
    p.conclude(at_x * (1 - t), at_y * t, first * rates[0], second * rates[1])
