"""Section 5: the derivatives of a power of the distance, away from the data point."""

from ...finders.hints import square, times
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import analysis, geometry, hyperboloid, smoothness
from ...logic.language import (
    all_of,
    equal,
    forall,
    implies,
    nonnegatives,
    positives,
    reals,
    strictly_between,
    unequal,
)
from ...logic.manifold import (
    differentiable,
    dist,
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
from ...logic.reals import acosh, cosh, derivative_is, exp, ln, sinh, sqrt
from ...logic.terms import function
from ...theory.analysis.calculus import sinh_exceeds
from ...theory.continuity import smooth_is_differentiable
from ...theory.geometry import cauchy_schwarz
from ...theory.hyperbolic import cosh_of_distance

(p, q, x), (sigma, t), (kappa, r, s), (a, b) = (
    points("p q x"),
    reals("sigma t"),
    positives("kappa r s"),
    nonnegatives("a b"),
)
(v,) = tangents("v", p)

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
