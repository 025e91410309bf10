"""Section 5: the proofs about powers of the distance."""

from ...finders.lemma import lemma
from ...finders.proof import Proof, square, times
from ...logic.axioms import analysis, geometry, hyperboloid, smoothness
from ...logic.language import (
    all_of,
    define,
    equal,
    forall,
    implies,
    naturals,
    nonnegatives,
    positives,
    reals,
    sequences,
    strictly_between,
    symbol,
    unequal,
)
from ...logic.manifold import (
    closed_convex,
    convex_sets,
    differentiable,
    dist,
    geodesic,
    gradient,
    hessian,
    hyperbolic,
    inner,
    log_map,
    points,
    smooth,
    tangents,
)
from ...logic.minkowski import arrow, minkowski, position
from ...logic.procedures import ZERO_TEST
from ...logic.reals import CURVE, HALF, acosh, cosh, derivative_is, exp, ln, sinh, sqrt, total
from ...logic.statement import Instance
from ...logic.terms import POINT, Term, function
from ...theory.calculus import sinh_exceeds
from ...theory.geometry import cauchy_schwarz, distance_zero, strongly_convex_square
from ...theory.hyperbolic import cosh_of_distance
from .lipschitz import smooth_is_differentiable

(C,), (p, q, x, y), (i, j, m) = convex_sets("C"), points("p q x y"), naturals("i j m")
(sigma, e, t), (kappa, r, s), (a, b, c) = reals("sigma e t"), positives("kappa r s"), nonnegatives("a b c")
(data,), (mu,), phi, (v,) = sequences("y", POINT), sequences("mu"), symbol("varphi", CURVE), tangents("v", p)

_of_positives = forall(r, equal(phi(r), r**sigma))
_IS_POWER = [sigma >= 2, equal(phi(0), 0), _of_positives]


@lemma("bfnz.prop-25/bernoulli", exp(e * t) >= 1 + e * (exp(t) - 1), [e >= 1])
def bernoulli(proof: Proof) -> None:
    inverse = proof.have(equal(exp(-t), 1 / exp(t)), ZERO_TEST)
    entropy = proof.have(t * exp(t) >= exp(t) - 1, proof.apply(analysis.exponential(x=-t))[1] * exp(t), inverse)
    split = proof.have(equal(exp(e * t), exp(t) * exp((e - 1) * t)), ZERO_TEST)
    proof.conclude(split, proof.apply(analysis.exponential(x=(e - 1) * t))[1] * exp(t), entropy * (e - 1))


@lemma("bfnz.prop-25/tangent", (phi(a) >= s**sigma * (1 + sigma / 2 * (a**2 / s**2 - 1))) & (phi(a) >= 0), _IS_POWER)
def above_its_tangent(proof: Proof) -> None:
    with proof.case(equal(a, 0)) as at_zero:
        proof.conclude(equal(a, 0), equal(phi(0), 0), proof[sigma >= 2] * s**sigma)
    with proof.case(a > 0) as beyond:
        growth = 2 * (ln(a) - ln(s))
        ratio = proof.have(equal(exp(growth), a**2 / s**2), ZERO_TEST)
        scaled = proof.have(equal(phi(a), s**sigma * exp(sigma / 2 * growth)), proof[_of_positives](a), ZERO_TEST)
        proof.conclude(scaled, ratio, proof.apply(bernoulli(t=growth, e=sigma / 2)) * s**sigma)
    proof.conclude(at_zero, beyond)


@lemma("bfnz.prop-25/mean", 2 * phi(c) < phi(a) + phi(b), [*_IS_POWER, 2 * c**2 < a**2 + b**2])
def below_the_mean(proof: Proof) -> None:
    with proof.case(c > 0) as apart:
        tangent = [proof.apply(above_its_tangent(a=own, s=c))[0] for own in (a, b)]
        gain = proof[2 * c**2 < a**2 + b**2] * sigma * c**sigma * (1 / c**2)
        proof.conclude(*tangent, proof[_of_positives](c), gain)
    with proof.case(equal(c, 0)) as at_zero:
        signs = [proof.apply(above_its_tangent(a=own, s=1))[1] for own in (a, b)]
        one = proof.have((a > 0) | (b > 0), 2 * c**2 < a**2 + b**2, c**2 >= 0)
        positive = [proof.have(implies(own > 0, phi(own) > 0), proof[_of_positives](own)) for own in (a, b)]
        proof.conclude(equal(c, 0), equal(phi(0), 0), one, *signs, *positive)
    proof.conclude(apart, at_zero)


_middle = geodesic(p, q, HALF)


@lemma(
    "bfnz.prop-25/midpoint",
    2 * phi(dist(_middle, y)) < phi(dist(p, y)) + phi(dist(q, y)),
    [*_IS_POWER, dist(p, q) > 0],
)
def at_the_midpoint(proof: Proof) -> None:
    proof.have(
        2 * dist(_middle, y) ** 2 < dist(p, y) ** 2 + dist(q, y) ** 2,
        strongly_convex_square(x=p, y=q, z=y, t=HALF),
        dist(p, q) ** 2 > 0,
    )
    proof.conclude(below_the_mean(a=dist(p, y), b=dist(q, y), c=dist(_middle, y)))


def _terms(at: Term) -> Term:
    return function(i, mu(i) * phi(dist(at, data(i))))


_zeta = define("zeta", r"\zeta_{#2}(#1)", [x, m, mu, phi, data], total(i, m, _terms(x)(i)))
_weights = forall(i, mu(i) > 0)


def zeta(at: Term, count: Term = m) -> Term:
    return _zeta(at, count, mu, phi, data)


def _solves(at: Term) -> Term:
    return forall(x, implies(C(x), zeta(at) <= zeta(x)))


@lemma("bfnz.prop-25", implies(_solves(p) & _solves(q), equal(p, q)), [*_IS_POWER, m >= 1, _weights, C(p), C(q)])
def prop_25(proof: Proof) -> None:
    def gain(count: Term) -> Term:
        return zeta(p, count) + zeta(q, count) - 2 * zeta(_middle, count)

    def sums(count: Term | int) -> list[Instance]:
        return [analysis.sums(F=_terms(at), n=count) for at in (p, q, _middle)]

    proof.introduce()
    with proof.case(dist(p, q) > 0) as apart:
        with proof.induction(j, (gain(j) >= 0) & implies(j >= 1, gain(j) > 0), *sums(0)) as always:
            term = proof.apply(at_the_midpoint(y=data(j))) * proof[_weights](j)
            proof.have(gain(j + 1) > 0, *sums(j), term, gain(j) >= 0)
        proof.have(C(_middle), proof[closed_convex(C)][1](p, q, HALF))
        proof.conclude(always(m), proof[_solves(p)](_middle), proof[_solves(q)](_middle))
    with proof.case(equal(dist(p, q), 0)) as same:
        proof.conclude(distance_zero(x=p, y=q))
    proof.conclude(apart, same)


# Away from the data point

_d, _k, _power = dist(p, q), sqrt(kappa), function(x, dist(x, q) ** sigma)
_AWAY = [hyperbolic(kappa), _d > 0]
_along = inner(log_map(p, q), v) ** 2 / _d**2
_eigenvalues = sigma * (sigma - 1) * _d**sigma / _d**2, sigma * _d**sigma / _d * _k * cosh(_k * _d) / sinh(_k * _d)
_form = equal(inner(hessian(_power, p, v), v), _eigenvalues[0] * _along + _eigenvalues[1] * (inner(v, v) - _along))
_pull = -sigma * _d**sigma / _d**2 * log_map(p, q)


@lemma(
    "bfnz.eq-5.3/derivatives", smooth(_power, p) & equal(inner(gradient(_power, p), v), inner(_pull, v)) & _form, _AWAY
)
def derivatives(proof: Proof) -> None:
    rates = [t**sigma]
    for order in range(4):
        rates.append((sigma - order) * rates[-1] / t)
    curves = [function(t, own) for own in rates]
    chain = all_of(*(derivative_is(t, rates[order], rates[order + 1]) for order in range(4)))
    with proof.show(forall(t, implies(strictly_between(0, t, _d + 1), chain)), t):
        for own in chain.args:
            proof.have(own)
    named = dict(zip(("F", "F_1", "F_2", "F_3", "F_4"), curves, strict=True))
    found = proof.apply(smoothness.derived_profile(x=p, y=q, u=v, v=v, w=v, a=0, b=_d + 1, kappa=kappa, **named))
    proof.have(smooth(_power, p), found[0])
    proof.apply(smooth_is_differentiable(f=_power, x=p))
    proof.have(equal(inner(gradient(_power, p), v), inner(_pull, v)), found[1])
    proof.have(_form, found[2], ZERO_TEST)


@lemma("bfnz.prop-25-hessian-corrected/mixture", r * a + s * b > 0, [a + b > 0])
def mixture(proof: Proof) -> None:
    proof.conclude(proof.have((a > 0) | (b > 0)))


@lemma(
    "bfnz.prop-25-hessian-corrected",
    _form & implies(unequal(v, 0), inner(hessian(_power, p, v), v) > 0),
    [*_AWAY, sigma > 1],
)
def hessian_corrected(proof: Proof) -> None:
    form = proof.apply(derivatives)[2]
    proof.have(sinh(_k * _d) > 0, sinh_exceeds(x=_k * _d))
    with proof.show(implies(unequal(v, 0), inner(hessian(_power, p, v), v) > 0)) as definite:
        proof.have(inner(v, v) > 0, geometry.metric(x=p, v=v), unequal(v, 0))
        proof.have(_along >= 0, square(inner(log_map(p, q), v) / _d))
        proof.have(inner(v, v) - _along >= 0, proof.apply(cauchy_schwarz(x=p, u=log_map(p, q), v=v))[0] * (1 / _d**2))
        proof.have(_eigenvalues[0] > 0, times(sigma, sigma - 1, _d**sigma, 1 / _d**2))
        proof.have(_eigenvalues[1] > 0, times(sigma, _d**sigma, 1 / _d, _k, cosh(_k * _d), 1 / sinh(_k * _d)))
        proof.conclude(form, mixture(r=_eigenvalues[0], s=_eigenvalues[1], a=_along, b=inner(v, v) - _along))
    proof.conclude(form, definite)


@lemma("bfnz.eq-5.3/logarithm", equal(ln(_k * r), ln(kappa) / 2 + ln(r)))
def logarithm(proof: Proof) -> None:
    left, right = ln(_k * r), ln(kappa) / 2 + ln(r)
    proof.have(_k * r > 0)
    same = proof.have(equal(exp(left), exp(right)), ZERO_TEST)
    for low, high in ((left, right), (right, left)):
        with proof.show(low >= high):
            proof.by_contradiction()
            proof.conclude(proof.apply(analysis.increasing(x=low, y=high))[0], same)


_pairing = minkowski(position(p), position(q))
_root, _angle = sqrt(kappa**2 * _pairing**2 - 1), acosh(-kappa * _pairing)
_factor = sigma * kappa ** (1 - sigma / 2) * _angle ** (sigma - 1) / _root


@lemma(
    "bfnz.eq-5.3",
    equal(arrow(p, gradient(_power, p)), -_factor * (position(q) + kappa * _pairing * position(p))),
    _AWAY,
)
def eq_5_3(proof: Proof) -> None:
    gap = gradient(_power, p) - _pull
    found = proof.apply(derivatives(v=gap))
    proof.have(differentiable(_power, p), smooth_is_differentiable(f=_power, x=p))
    proof.have(equal(inner(gap, gap), 0), found[1])
    intrinsic = proof.have(equal(gradient(_power, p), _pull), geometry.metric(x=p, v=gap))
    pairing = proof.apply(cosh_of_distance(x=p, y=q))
    proof.have(sinh(_k * _d) > 0, sinh_exceeds(x=_k * _d))
    proof.have(-kappa * _pairing >= 1, pairing)
    proof.have(kappa**2 * _pairing**2 - 1 >= 0, -kappa * _pairing >= 1)
    root = proof.have(equal(_root, sinh(_k * _d)), pairing, ZERO_TEST)
    angle = proof.have(equal(_angle, _k * _d), hyperboloid.derived_distance(x=p, y=q))
    proof.have((_root > 0) & (_angle > 0), root, angle)
    split = proof.have(equal(ln(_angle), ln(kappa) / 2 + ln(_d)), logarithm(r=_d), angle)
    towards = position(q) + kappa * _pairing * position(p)
    log = proof.have(
        equal(arrow(p, log_map(p, q)), _k * _d / sinh(_k * _d) * towards),
        hyperboloid.derived_log(x=p, y=q),
        pairing,
        ZERO_TEST,
    )
    proof.conclude(intrinsic, log, split, root, ZERO_TEST)
