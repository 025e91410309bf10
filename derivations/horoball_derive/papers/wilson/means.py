"""Sections 6.1 to 6.3: the Frechet mean, and uniform sampling."""

from functools import partial
from typing import Any

import horoball as hb

from ...evidence.claim import Origin
from ...evidence.values.ambient import CURVES
from ...evidence.values.sample import Sample
from ...finders.lemma import lemma
from ...finders.proof import Fact, Proof
from ...formulas.spaces import sampling
from ...logic.axioms import analysis, hyperboloid
from ...logic.axioms.ambient import c, eta, has_velocity
from ...logic.language import (
    all_of,
    between,
    define,
    equal,
    exists,
    forall,
    implies,
    naturals,
    positives,
    reals,
    sequences,
    strictly_between,
    symbols,
)
from ...logic.manifold import dist, log_map, minimises, points
from ...logic.minkowski import ambients, arrow, derived, minkowski, position
from ...logic.procedures import ONE_VARIABLE, ZERO_TEST
from ...logic.reals import CURVE, acosh, cosh, derivative_is, exp, has_derivative, ln, sinh, sqrt, total
from ...logic.terms import AMBIENT, POINT, Term, as_term, function
from ...theory import hyperbolic as sheet
from ...theory import means
from ...theory.analysis import calculus
from ..declaring import stated, twin
from .hyperboloid import apart, products
from .printed import ambient_gradient, curved, distance, distance_gradient, projection
from .retraction import inverse

(Theta, mu, y), (a,), (s, t) = points("Theta mu y"), ambients("a"), reals("s t")
(x,), (S,), (j, k, n) = sequences("x", POINT), sequences("S", AMBIENT), naturals("j k n")
_here, _y = position(Theta), position(y)


def _term(datum: Term) -> Term:
    return dist(Theta, datum) * distance_gradient(_here, position(datum))


def _squares(count: Term, place: Term) -> Term:
    return total(k, count, distance(place, position(x(k))) ** 2)


_curve = [equal(c(0), 0), has_velocity(c, 0, eta)]


@lemma(
    "wl.frechet-gradient/term",
    derivative_is(s, distance(_here + c(s), _y) ** 2, 2 * minkowski(_term(y), eta), 0),
    [curved, dist(Theta, y) > 0, *_curve],
)
def one_term(p: Proof) -> None:
    beyond, length = p.apply(apart(x=Theta, y=y))[0], p.apply(products(x=Theta, y=y))[0]
    p.have(p.statement.obligations, beyond, _curve[0])
    p.conclude(p[_curve[1]](_y), _curve[0], beyond, length)


@lemma(
    "wl.frechet-gradient/projected",
    equal(projection(_here, _term(y)), -arrow(Theta, log_map(Theta, y))),
    [curved, dist(Theta, y) > 0],
)
def projected(p: Proof) -> None:
    root, one = p.apply(apart(x=Theta, y=y))[3], p.have(equal(sqrt(1), 1), ZERO_TEST)
    product = p.have(
        equal(minkowski(_here, _y), -cosh(dist(Theta, y))), sheet.cosh_of_distance(kappa=1, x=Theta, y=y), one
    )
    p.have(sinh(dist(Theta, y)) > 0, calculus.sinh_exceeds(x=dist(Theta, y)))
    p.conclude(hyperboloid.derived_log(kappa=1, x=Theta, y=y), root, product, one, ZERO_TEST)


_apart = forall(k, dist(Theta, x(k)) > 0)
_starts, _adds = equal(S(0), 0), forall(k, equal(S(k + 1), S(k) + _term(x(k))))


@lemma(
    "wl.frechet-gradient",
    ambient_gradient(function(a, _squares(n, a) / n), _here, 2 / n * S(n))
    & forall(k, equal(projection(_here, _term(x(k))), -arrow(Theta, log_map(Theta, x(k))))),
    [curved, n > 0, _apart, _starts, _adds],
)
def frechet_gradient(p: Proof) -> None:
    whole, each = p.goal.args
    radicand = minkowski(_here, position(x(k))) ** 2 - 1
    with p.show(
        forall(k, all_of(-minkowski(_here, position(x(k))) > 1, radicand > 0, sqrt(radicand) > 0)), k
    ) as defined:
        p.apply(apart(x=Theta, y=x(k)), p[_apart](k))
    p.have(p.statement.obligations, defined)
    with p.show(each, k):
        p.apply(projected(Theta=Theta, y=x(k)), p[_apart](k))
    with p.show(whole, eta, c):

        def slope(count: Term) -> Term:
            return derivative_is(s, _squares(count, _here + c(s)), 2 * minkowski(S(count), eta), 0)

        def from_equal(count: Term, simpler: Term, *by: Any) -> Fact:
            """The sum has the derivative of a simpler expression that equals it."""
            F, G = function(s, simpler), function(s, _squares(count, _here + c(s)))
            rate = p.have(derivative_is(s, simpler, slope(count).args[2], 0), *by)
            with p.show(forall(t, implies(strictly_between(-1, t, 1), equal(F(t), G(t)))), t) as same:
                summand = function(k, distance(_here + c(t), position(x(k))) ** 2)
                p.conclude(analysis.sums(F=summand, n=j if count.free else 0))
            return p.apply(analysis.local_derivative(F=F, G=G, x=0, a=slope(count).args[2], delta=1), rate, same)

        still = p.have(derivative_is(s, 0, 0, 0))
        with p.induction(j, slope(j), from_equal(as_term(0), as_term(0), still, _starts)) as always:
            last = p.apply(one_term(Theta=Theta, y=x(j), c=c, eta=eta), p[_apart](j))
            longer = _squares(j, _here + c(s)) + distance(_here + c(s), position(x(j))) ** 2
            from_equal(j + 1, longer, slope(j), last, p[_adds](j))
        p.conclude(always(n))
    p.conclude()


error = define("error", "E", [x, n], function(Theta, total(k, n, dist(Theta, x(k)) ** 2) / n))


@lemma(
    "wl.frechet-unique",
    exists(mu, minimises(error(x, n), mu) & forall(y, implies(minimises(error(x, n), y), equal(y, mu)))),
    [n > 0],
)
def frechet_unique(p: Proof) -> None:
    p.conclude(means.one_mean(f=error(x, n), q=x, m=n, j=0, mu=function(k, 1), s=1 / n))


def _mean(sample: Sample) -> Any:
    data = [sample[x(own)].point for own in range(int(sample[n]))]
    return sample.site(hb.mean(sample.space, data).point)


(R, kappa, turn), (r, share), (A,) = positives("R kappa omega"), reals("r p"), symbols("A", CURVE)
_grows = forall(t, has_derivative(A, t, turn * derived(sampling.spread, r=t, kappa=1)))
_area = [equal(A(0), 0), _grows]


@lemma("wl.eq-12-13/area", equal(A(r), turn * (cosh(r) - 1)), [*_area, r >= 0])
def area(p: Proof) -> None:
    one, level = p.have(equal(sqrt(1), 1), ZERO_TEST), p.have(equal(cosh(0), 1), ZERO_TEST)
    for sign in (1, -1):
        gap = sign * (A(t) - turn * cosh(t))
        with p.show(forall(t, implies(between(0, t, r), derivative_is(t, gap, 0) & (as_term(0) >= 0))), t) as flat:
            p.conclude(p.have(derivative_is(t, gap, 0), p[_grows](t), one))
        p.apply(calculus.monotone(F=function(t, gap), D=function(t, 0), a=0, b=r), flat)
    p.have(p.statement.obligations, one)
    p.conclude(level, _area[0])


@lemma(
    "wl.eq-12-13",
    equal(share, (cosh(r) - 1) / (cosh(R) - 1)) & equal(r, acosh(1 + share * (cosh(R) - 1))),
    [*_area, between(0, r, R), equal(share, A(r) / A(R))],
)
def disc_radius(p: Proof) -> None:
    one, level = p.have(equal(sqrt(1), 1), ZERO_TEST), p.have(equal(cosh(0), 1), ZERO_TEST)
    part, whole = (p.apply(area(A=A, omega=turn, r=own)) for own in (r, R))
    wide = p.have(cosh(R) - 1 > 0, analysis.increasing(x=0, y=R), level)
    p.have(A(R) > 0, whole, wide)
    ratio = p.have(p.goal.args[0], equal(share, A(r) / A(R)), part, whole, wide)
    p.have(1 + share * (cosh(R) - 1) >= 1, ratio, wide)
    p.have(p.statement.obligations, one)
    p.conclude(ratio, wide, inverse(t=r))


@lemma("wl.sampling-any-dimension/sign", sinh(t) >= 0, [t >= 0])
def sinh_sign(p: Proof) -> None:
    p.conclude(ONE_VARIABLE)


@lemma("wl.sampling-any-dimension/tangent", ln(sinh(r)) - ln(sinh(R)) <= (r - R) * cosh(R) / sinh(R), [r > 0, r <= R])
def below_the_tangent(p: Proof) -> None:
    p.have(sinh(R) > 0, calculus.sinh_exceeds(x=R))
    p.have(sinh(r) > 0, calculus.sinh_exceeds(x=r))
    gap, rate = ln(sinh(t)) - t * cosh(R) / sinh(R), sinh(R - t) / (sinh(t) * sinh(R))
    with p.show(forall(t, implies(between(r, t, R), derivative_is(t, gap, rate) & (rate >= 0))), t) as rises:
        p.have(sinh(t) > 0, r > 0, calculus.sinh_exceeds(x=t))
        p.have(rate >= 0, sinh_sign(t=R - t))
        p.conclude(p.have(derivative_is(t, gap, rate), ZERO_TEST))
    p.apply(calculus.monotone(F=function(t, gap), D=function(t, rate), a=r, b=R), rises)


@lemma("wl.sampling-any-dimension/quotient", equal(ln(s / t), ln(s) - ln(t)), [s > 0, t > 0])
def quotient(p: Proof) -> None:
    p.have(s / t > 0)
    sides, cases = p.goal.args, []
    same = p.have(equal(exp(sides[0]), exp(sides[1])), ZERO_TEST)
    for low, high in (sides, sides[::-1]):
        with p.case(low < high) as case:
            p.conclude(p.apply(analysis.increasing(x=low, y=high))[0], same)
        cases.append(case)
    p.conclude(*cases)


@lemma("wl.sampling-any-dimension/difference", equal(exp(s - t), exp(s) / exp(t)))
def difference(p: Proof) -> None:
    p.conclude(ZERO_TEST)


(dimension,) = reals("n")
_k = sqrt(kappa)
_chance = derived(sampling.log_acceptance, r=r, R=R, n=dimension, kappa=kappa)
_density = (sinh(_k * r) / sinh(_k * R)) ** (dimension - 1)
_steepness = (dimension - 1) * _k * cosh(_k * R) / sinh(_k * R)


@lemma(
    "wl.sampling-any-dimension",
    equal(exp(_chance), _density / exp(_steepness * (r - R))) & (_chance <= 0),
    [dimension >= 1, r > 0, r <= R],
)
def envelope(p: Proof) -> None:
    p.have(_k > 0)
    for own in (r, R):
        p.have(sinh(_k * own) > 0, p.have(_k * own > 0), calculus.sinh_exceeds(x=_k * own))
        p.have(sinh(_k * own) / _k > 0)
    p.have(sinh(_k * r) / sinh(_k * R) > 0)
    bound = p.apply(below_the_tangent(r=_k * r, R=_k * R), p.have(_k * r <= _k * R))
    plain = (dimension - 1) * (ln(sinh(_k * r)) - ln(sinh(_k * R))) - _steepness * (r - R)
    logs = [p.apply(quotient(s=sinh(_k * own), t=_k)) for own in (r, R)]
    same = p.have(equal(_chance, plain), *logs)
    p.have(_chance <= 0, same, p.have(plain <= 0, bound * p[dimension >= 1]))
    apart_by = difference(s=(dimension - 1) * ln(sinh(_k * r) / sinh(_k * R)), t=_steepness * (r - R))
    p.conclude(p.have(p.goal.args[0], *logs, quotient(s=sinh(_k * r), t=sinh(_k * R)), apart_by))


CLAIMS = [
    stated(
        frechet_unique,
        "The mean exists and is unique",
        "section 6.1",
        note="The paper cites this from its [Bac14].",
        draw={mu: [_mean], y: [_mean, Sample.point]},
        spaces=[partial(hb.Hyperboloid, 2)],
    ),
    stated(
        frechet_gradient,
        "The gradient of the mean squared distance",
        "section 6.2",
        note=(
            "S lists the partial sums of the printed formula, for the n points x₀, x₁, and so on. Θ is none of "
            "the points, since the printed formula divides by zero there."
        ),
        draw=CURVES,
    ),
    stated(
        disc_radius,
        "The radius of a uniform point of a disc",
        "equations (12) and (13)",
        note=(
            "The language has no areas, so a hypothesis says what the area A of a disc is: it grows by the length of "
            "its rim. That is the full angle ω = 2π, times the derived spread of two rays."
        ),
        draw={A: function(t, turn * (cosh(t) - 1))},
    ),
    stated(
        envelope,
        "Rejection sampling of the radius is exact in every dimension",
        "answers the question of section 7",
        origin=Origin.OURS,
        note=(
            "On the left is the derived chance that the library keeps a radius r, in a ball of radius R and dimension "
            "n. It is the density of the radius over the envelope that the library inverts, and it is at most 1."
        ),
        cross_checks=[
            twin(
                envelope,
                _density <= exp(1.001 * _steepness * (r - R)),
                "In the plane, an envelope that is 1.001 times as steep cuts the density near the rim.",
                {r: 0.9999, R: 1, dimension: 2, kappa: 1},
            )
        ],
    ),
]
