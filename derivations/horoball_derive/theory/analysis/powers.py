"""Real powers. A function phi stands for the power sigma >= 2, since t ** sigma is not defined at 0."""

from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import analysis
from ...logic.language import equal, forall, implies, nonnegatives, positives, reals, symbol
from ...logic.reals import CURVE, exp, ln
from ...logic.terms import Term

(sigma, e, t, x), (r, s), (a, b, c) = reals("sigma e t x"), positives("r s"), nonnegatives("a b c")
phi = symbol("varphi", CURVE)


@lemma("powers.opposite", equal(exp(0), 1) & equal(exp(-t) * exp(t), 1))
def opposite(p: Proof) -> None:
    one = p.have(equal(exp(0), 1), p.have(equal(exp(0) ** 2, exp(0)), analysis.exponential_of_a_sum(x=0, y=0)))
    p.conclude(one, analysis.exponential_of_a_sum(x=-t, y=t))


@lemma("powers.logarithm", equal(ln(r), t), [equal(exp(t), r)])
def logarithm(p: Proof) -> None:
    for low, high in ((t, ln(r)), (ln(r), t)):
        with p.show(low >= high):
            p.by_contradiction()
            p.conclude(p.apply(analysis.increasing(x=low, y=high))[0])


@lemma("powers.square", equal(exp(2 * ln(r)), r**2) & equal(ln(r**2), 2 * ln(r)))
def square(p: Proof) -> None:
    doubled = p.have(equal(exp(2 * ln(r)), r**2), analysis.exponential_of_a_sum(x=ln(r), y=ln(r)))
    p.have(r**2 > 0)
    p.conclude(doubled, logarithm(r=r**2, t=2 * ln(r)))


@lemma("powers.at-most-one", r**t <= 1, [r <= 1, t >= 0])
def at_most_one(p: Proof) -> None:
    negative = p.have(ln(r) <= 0, analysis.exponential(x=ln(r)))
    large = p.have(exp(-(t * ln(r))) >= 1, analysis.exponential(x=-(t * ln(r))), negative * t)
    p.conclude(p.apply(opposite(t=t * ln(r)))[1], large * r**t)


@lemma("powers.bernoulli", exp(e * t) >= 1 + e * (exp(t) - 1), [e >= 1])
def bernoulli(p: Proof) -> None:
    entropy = p.have(t * exp(t) >= exp(t) - 1, p.apply(analysis.exponential(x=-t))[1] * exp(t), p.apply(opposite)[1])
    split = p.apply(analysis.exponential_of_a_sum(x=t, y=(e - 1) * t))
    p.conclude(split, p.apply(analysis.exponential(x=(e - 1) * t))[1] * exp(t), entropy * (e - 1))


OF_POSITIVES = forall(r, equal(phi(r), r**sigma))
IS_POWER = [sigma >= 2, equal(phi(0), 0), OF_POSITIVES]


def pull(length: Term) -> Term:
    """The derivative of the power with respect to half the square of the length."""
    return sigma * length**sigma / length**2


@lemma("powers.tangent", (phi(a) >= s**sigma + pull(s) * (a**2 - s**2) / 2) & (phi(a) >= 0), IS_POWER)
def above_its_tangent(p: Proof) -> None:
    with p.case(equal(a, 0)) as at_zero:
        p.conclude(equal(a, 0), equal(phi(0), 0), p[sigma >= 2] * s**sigma)
    with p.case(a > 0) as beyond:
        growth = 2 * (ln(a) - ln(s))
        squares = [p.apply(square(r=own))[0] for own in (a, s)]
        ratio = p.have(equal(exp(growth), a**2 / s**2), analysis.exponential_of_a_sum(x=growth, y=2 * ln(s)), *squares)
        split = p.apply(analysis.exponential_of_a_sum(x=sigma * ln(s), y=sigma / 2 * growth))
        scaled = p.have(equal(phi(a), s**sigma * exp(sigma / 2 * growth)), p[OF_POSITIVES](a), split)
        p.conclude(scaled, ratio, p.apply(bernoulli(t=growth, e=sigma / 2)) * s**sigma)
    p.conclude(at_zero, beyond)


@lemma("powers.strictly-convex", 2 * phi(c) < phi(a) + phi(b), [*IS_POWER, 2 * c**2 < a**2 + b**2])
def below_the_mean(p: Proof) -> None:
    with p.case(c > 0) as apart:
        tangent = [p.apply(above_its_tangent(a=own, s=c))[0] for own in (a, b)]
        gain = p[2 * c**2 < a**2 + b**2] * sigma * c**sigma * (1 / c**2)
        p.conclude(*tangent, p[OF_POSITIVES](c), gain)
    with p.case(equal(c, 0)) as at_zero:
        signs = [p.apply(above_its_tangent(a=own, s=1))[1] for own in (a, b)]
        one = p.have((a > 0) | (b > 0), 2 * c**2 < a**2 + b**2, c**2 >= 0)
        positive = [p.have(implies(own > 0, phi(own) > 0), p[OF_POSITIVES](own)) for own in (a, b)]
        p.conclude(equal(c, 0), equal(phi(0), 0), one, *signs, *positive)
    p.conclude(apart, at_zero)


@lemma("powers.growth", phi(a) >= a - 1, IS_POWER)
def grows(p: Proof) -> None:
    one = p.apply(opposite(t=0))[0]
    tangent = p.have(
        (phi(a) >= 1 + sigma * (a**2 - 1) / 2) & (phi(a) >= 0), above_its_tangent(s=1), one, logarithm(r=1, t=0)
    )
    with p.case(a >= 1) as large:
        p.conclude(tangent, p[sigma >= 2] * p.have(a**2 >= 1), p[a >= 1] * a)
    p.conclude(large, tangent)


@lemma("powers.near-zero", r**sigma <= r**2, [sigma >= 2, r <= 1])
def near_zero(p: Proof) -> None:
    split = p.apply(analysis.exponential_of_a_sum(x=2 * ln(r), y=(sigma - 2) * ln(r)))
    p.conclude(split, p.apply(square)[0], p.apply(at_most_one(t=sigma - 2)) * r * r)
