"""Section 4: the rules for B-subgradients, and two functions that have none."""

from ...finders.hints import square
from ...finders.lemma import lemma
from ...finders.proof import Fact, Proof
from ...logic.axioms import analysis, geometry
from ...logic.axioms.busemann import b_subgradient, busemann_is_differentiable
from ...logic.language import (
    all_of,
    equal,
    forall,
    iff,
    implies,
    naturals,
    positives,
    reals,
    sequences,
    symbol,
    symbols,
    zero,
)
from ...logic.manifold import (
    FUNCTION,
    busemann,
    dist,
    exp_map,
    functions,
    inner,
    log_map,
    minimises,
    norm,
    points,
    subgradient,
    tangents,
)
from ...logic.procedures import ZERO_TEST
from ...logic.reals import CURVE, cosh, exp, ln, maximum, sinh, total
from ...logic.terms import REAL, VECTOR, Arrow, Term, as_term, function
from ...theory.analysis.calculus import sinh_exceeds
from ...theory.geometry import distance_zero, length_of_log, same_point
from ...theory.hyperbolic import law_of_cosines
from .horofunctions import curvature, gradients, limits, rays
from .horofunctions.curvature import curved, k
from .horofunctions.gradients import grad
from .horofunctions.rays import B, moving, p, q, v

(f, g), (a, y, z), (s, u, first, second) = functions("f g"), points("a y z"), tangents("s u u_1 u_2", q)
(c, e, r, t), (R, D, X), (i, m) = reals("c e r t"), positives("R D X"), naturals("i m")
h, F = symbols("h F", CURVE)
supported = b_subgradient(f, q, s)


def support(slope: Term, point: Term = y) -> Term:
    """What Definition 10 says that f rises by, at the least."""
    return norm(slope) * busemann(q, -slope, point)


_zero = zero(VECTOR)


@lemma("bhpp.proposition-11", iff(minimises(f, q), b_subgradient(f, q, _zero)))
def proposition_11(proof: Proof) -> None:
    none = proof.have(equal(norm(_zero), 0), ZERO_TEST)
    for premise, conclusion in (
        (minimises(f, q), b_subgradient(f, q, _zero)),
        (b_subgradient(f, q, _zero), minimises(f, q)),
    ):
        with proof.show(implies(premise, conclusion)):
            proof.introduce(y)
            proof.conclude(proof[premise](y), none)
    proof.conclude()


@lemma("bhpp.proposition-12", subgradient(f, q, s), [supported])
def proposition_12(proof: Proof) -> None:
    proof.introduce(y)
    proof.conclude(proof[supported](y), rays.lemma_9(v=-s, p=y))


_d, _to_a = dist(q, a), log_map(q, a)


@lemma("bhpp.example-3-6/distance", busemann(q, _to_a, y) <= dist(y, a) - _d)
def distance_is_supported(proof: Proof) -> None:
    proof.conclude(rays.below(v=_to_a, p=y, t=1), geometry.exp_of_log(x=q, y=a), length_of_log(x=q, y=a))


@lemma("bhpp.example-3-6/tangent", equal(D**e, D ** (e - 2) * D**2) & (X**e >= D**e * (1 + e * (X / D - 1))), [e >= 1])
def tangent_of_power(proof: Proof) -> None:
    proof.have(equal(D**e, D ** (e - 2) * D**2), ZERO_TEST)
    ratio = ln(X) - ln(D)
    parts = [proof.have(own, ZERO_TEST) for own in (equal(X**e, D**e * exp(e * ratio)), equal(exp(ratio), X / D))]
    proof.conclude(proof.apply(limits.bernoulli(a=ratio)) * D**e, *parts)


(at_a,) = tangents("s", a)
_is_power = forall(z, implies(dist(z, a) > 0, equal(f(z), dist(z, a) ** e)))
_of_power = b_subgradient(f, q, -(e * _d ** (e - 2) * _to_a))
_at_the_point = b_subgradient(function(z, dist(z, a)), a, at_a)


@lemma("bhpp.example-3-6", _of_power & _at_the_point, [e >= 1, _is_power, equal(f(a), 0), _d > 0, norm(at_a) <= 1])
def examples_3_and_6(proof: Proof) -> None:
    rate = e * _d ** (e - 2)
    proof.have(rate > 0, proof[e > 0] * _d ** (e - 2))
    with proof.show(_of_power, y):
        here, power = proof[_is_power](q), proof.apply(tangent_of_power(D=_d, X=_d))[0]
        with proof.show(f(y) >= f(q) + rate * _d * (dist(y, a) - _d)) as tangent:
            with proof.case(dist(y, a) > 0) as apart:
                proof.conclude(proof.apply(tangent_of_power(D=_d, X=dist(y, a)))[1], proof[_is_power](y), here, power)
            with proof.case(dist(y, a) <= 0) as same:
                there = proof.have(equal(dist(y, a), 0))
                value = proof.have(equal(f(y), 0), distance_zero(x=y, y=a))
                proof.conclude(value, there, here, power, proof[e >= 1] * _d ** (e - 2) * _d**2)
            proof.conclude(apart, same)
        scaled = proof.have(
            equal(support(-(rate * _to_a)), rate * _d * busemann(q, _to_a, y)),
            rays.scaled_support(v=-_to_a, c=rate, p=y),
            length_of_log(x=q, y=a),
        )
        proof.conclude(tangent, scaled, proof.apply(distance_is_supported) * rate * _d)
    with proof.show(_at_the_point, y):
        near = proof.have(
            busemann(a, -at_a, y) <= dist(y, a),
            rays.is_lipschitz(q=a, v=-at_a, x=y, y=a),
            rays.at_the_base(q=a, v=-at_a),
        )
        proof.conclude(near * norm(at_a), proof[norm(at_a) <= 1] * dist(y, a), same_point(x=a))
    proof.conclude()


@lemma("bhpp.example-4", equal(B(p) - B(a), busemann(a, -grad(a), p)), [moving])
def example_4(proof: Proof) -> None:
    proof.apply(busemann_is_differentiable(p=a))
    down, rise = -grad(a), B(p) - B(a)
    unit, far = proof.have(equal(norm(down), 1), gradients.unit(p=a)), exp_map(a, t * down)
    with proof.show(forall(t, implies(t >= 0, dist(p, far) - t * norm(down) >= rise))):
        proof.conclude(rays.is_lipschitz(x=p, y=far), gradients.line(p=a, t=-t), unit)
    proof.apply(rays.above(q=a, v=down, s=0, c=rise))
    with proof.show(forall(t, implies(t > 0, dist(p, far) ** 2 <= t**2 + 2 * t * rise + dist(a, p) ** 2))):
        level, length = proof.apply(gradients.line(p=a, t=-t)), proof.apply(gradients.line_length(p=a, t=-t))
        back = proof.apply(gradients.steepest(p=far, y=a))
        inward = proof.have(inner(grad(far), log_map(far, p)) <= rise + t, gradients.supports(p=far, y=p), level)
        angle = proof.have(inner(log_map(far, a), log_map(far, p)) <= t * (rise + t), inward * t, back)
        proof.conclude(geometry.comparison(x=far, y=a, z=p), angle, length)
    proof.conclude(rays.by_squares(q=a, v=down, c=rise, e=dist(a, p) ** 2))


(parts,), (weights, shares), G = sequences("f", FUNCTION), sequences("w a"), symbol("G", Arrow(CURVE, REAL))


def values(point: Term) -> Term:
    return function(i, parts(i)(point))


_aligned = forall(
    i,
    implies(
        i < m, all_of(shares(i) >= 0, weights(i) >= 0, forall(y, parts(i)(y) >= parts(i)(q) + shares(i) * support(s)))
    ),
)
_of_G = forall(F, G(F) >= G(values(q)) + total(i, m, weights(i) * (F(i) - parts(i)(q))))
_share = total(i, m, weights(i) * shares(i))


@lemma("bhpp.proposition-14", b_subgradient(function(z, G(values(z))), q, _share * s), [_aligned, _of_G])
def proposition_14(proof: Proof) -> None:
    proof.introduce(y)
    own, rise = function(i, weights(i) * shares(i)), function(i, weights(i) * (parts(i)(y) - parts(i)(q)))
    for factor, count in ((as_term(-1), 0), (support(s), -1)):
        with proof.show(forall(i, implies(i < m, factor * own(i) + count * rise(i) + 0 * own(i) <= 0))):
            part = proof[_aligned](i)
            proof.conclude(part[0] * part[1], part[2](y) * part[1])
        proof.apply(limits.summed(a=factor, b=count, c=0, F=own, G=rise, H=own))
    proof.have(_share >= 0)
    proof.conclude(proof[_of_G](values(y)), rays.scaled_support(v=s, c=_share, p=y))


_rises, _of_h = forall([r, t], implies(r <= t, h(r) <= h(t))), forall(t, h(t) >= h(f(q)) + c * (t - f(q)))


@lemma("bhpp.corollary-15", b_subgradient(function(z, h(f(z))), q, c * s), [supported, _rises, _of_h])
def corollary_15(proof: Proof) -> None:
    proof.have(c >= 0, proof[_rises](f(q) - 1, f(q)), proof[_of_h](f(q) - 1))
    proof.introduce(y)
    proof.conclude(proof[_of_h](f(y)), proof[supported](y) * c, rays.scaled_support(v=s, p=y))


larger = function(z, maximum(f(z), g(z)))


@lemma("bhpp.proposition-16", b_subgradient(larger, q, s), [supported, f(q) >= g(q)])
def proposition_16(proof: Proof) -> None:
    proof.apply(limits.within(a=f(q) - g(q), b=f(q) - g(q)))
    proof.introduce(y)
    proof.conclude(proof[supported](y))


# Sums in hyperbolic space


@lemma(
    "bhpp.example-10/height",
    equal(2 * exp(k * B(exp_map(q, R * u))), (1 - inner(v, u)) * exp(k * R) + (1 + inner(v, u)) * exp(-k * R)),
    [curved, rays.is_unit, equal(norm(u), 1)],
)
def height_along(proof: Proof) -> None:
    length = proof.have(equal(dist(q, exp_map(q, R * u)), R), rays.length(v=u, t=R), equal(norm(u), 1))
    proof.conclude(curvature.polar_height(p=exp_map(q, R * u)), length, rays.is_unit, ZERO_TEST)


@lemma(
    "bhpp.example-10/narrow",
    (1 - inner(v, u)) * k * R <= 2,
    [curved, rays.is_unit, equal(norm(u), 1), B(exp_map(q, R * u)) <= 0],
)
def narrow(proof: Proof) -> None:
    """A ray leaves the horoball unless it starts in nearly its direction."""
    proof.apply(curvature.has_root)
    sizes = [
        proof.have(equal(inner(own, own), 1), equal(norm(own), 1), equal(norm(own) ** 2, inner(own, own)))
        for own in (u, v)
    ]
    wide, sharp = (proof.have(1 + side * inner(v, u) >= 0, square(v + side * u), *sizes) for side in (1, -1))
    low = proof.have(exp(k * B(exp_map(q, R * u))) <= 1, limits.decay(t=-k * B(exp_map(q, R * u)), c=0))
    proof.have((1 - inner(v, u)) * exp(k * R) <= 2, low, proof.apply(height_along), wide * exp(-k * R))
    proof.conclude(proof.apply(analysis.exponential(x=k * R))[1] * sharp, sharp)


_cosine, ends = inner(first, second), [exp_map(q, R * own) for own in (first, second)]
_UNITS, far_enough = [equal(norm(own), 1) for own in (first, second)], (1 - _cosine) * k * R > 8


def _squares(proof: Proof) -> list[Fact]:
    return [
        proof.have(equal(inner(own, own), 1), equal(norm(own), 1), equal(norm(own) ** 2, inner(own, own)))
        for own in (first, second)
    ]


@lemma("bhpp.example-10/two-valleys", ~supported, [curved, *_UNITS, far_enough, *(f(end) < f(q) for end in ends)])
def two_valleys(proof: Proof) -> None:
    """One horoball through q would have to hold both points."""
    proof.apply(curvature.has_root)
    sizes = _squares(proof)
    proof.by_contradiction()
    falls = [proof.have(support(s, end) < 0, proof[supported](end)) for end in ends]
    proof.have(norm(-s) > 0, falls[0], norm(s) >= 0)
    down, bounds = -s / norm(-s), []
    for own, end, fall in zip((first, second), ends, falls, strict=True):
        unit = proof.apply(rays.has_heading(v=-s, p=end))
        proof.have(busemann(q, down, end) <= 0, proof.have(busemann(q, -s, end) <= 0, fall))
        bounds.append(proof.apply(narrow(v=down, u=own)))
    apart = proof.have(
        1 - _cosine <= 2 * (2 - inner(down, first + second)), square(first + second - 2 * down), unit[1], *sizes
    )
    proof.conclude(apart * k * R, *bounds, far_enough)


_sum = function(z, busemann(q, first, z) + busemann(q, second, z))


@lemma(
    "bhpp.example-10/falls",
    busemann(q, first, ends[0]) + busemann(q, second, ends[0]) < 0,
    [curved, *_UNITS, _cosine > -1],
)
def sum_falls(proof: Proof) -> None:
    proof.apply(curvature.has_root)
    other = busemann(q, second, ends[0])
    growth = proof.have(exp(-k * R) < exp(k * R), analysis.increasing(x=-k * R, y=k * R))
    proof.have(exp(k * other) < exp(k * R), height_along(v=second, u=first), growth * proof[_cosine > -1])
    with proof.show(other < R) as less:
        proof.conclude(proof.by_contradiction(), limits.exp_rises(a=k * R, b=k * other))
    proof.conclude(less, rays.on_the_ray(v=first, s=R), _UNITS[0])


@lemma("bhpp.example-10", ~b_subgradient(_sum, q, s), [curved, *_UNITS, _cosine > -1, _cosine < 1])
def example_10(proof: Proof) -> None:
    proof.have((1 - _cosine) * k > 0, proof[_cosine < 1] * proof.apply(curvature.has_root))
    proof.obtain(limits.beyond(a=0, b=0, c=(1 - _cosine) * k, e=8), r)
    for one, other in ((first, second), (second, first)):
        proof.apply(rays.at_the_base(v=one))
        proof.apply(sum_falls(u_1=one, u_2=other, R=r))
    proof.apply(two_valleys(f=_sum, R=r))


_distances = function(z, dist(z, ends[0]) + dist(z, ends[1]))


@lemma("bhpp.example-11", ~b_subgradient(_distances, q, s), [curved, *_UNITS, _cosine > -1, far_enough])
def example_11(proof: Proof) -> None:
    proof.apply(curvature.has_root)
    lengths = [
        proof.have(equal(dist(q, end), R), rays.length(v=own, t=R), equal(norm(own), 1))
        for own, end in zip((first, second), ends, strict=True)
    ]
    apart = dist(*ends)
    law = proof.apply(law_of_cosines(x=q, y=ends[0], z=ends[1]))
    short = proof.have(
        equal(cosh(k * apart), cosh(2 * k * R) - (1 + _cosine) * sinh(k * R) ** 2), law, *lengths, ZERO_TEST
    )
    positive = proof.have(sinh(k * R) > 0, sinh_exceeds(x=k * R), k * R > 0)
    proof.have(cosh(k * apart) < cosh(2 * k * R), short, positive * positive * proof[_cosine > -1])
    with proof.show(apart < 2 * R):
        proof.conclude(proof.by_contradiction(), limits.cosh_rises(a=2 * k * R, b=k * apart))
    for end in ends:
        proof.apply(same_point(x=end))
    proof.apply(two_valleys(f=_distances))
