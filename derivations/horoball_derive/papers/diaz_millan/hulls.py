"""Combinations of B-subgradients in hyperbolic space, where exp(k B) is affine in the direction."""

from typing import Any

from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms.busemann import b_subgradient
from ...logic.language import all_of, equal, forall, implies, naturals, positives, reals, sequences
from ...logic.manifold import FUNCTION, busemann, dist, functions, inner, log_map, norm, points, tangents
from ...logic.procedures import ZERO_TEST
from ...logic.reals import cosh, exp, sinh, total
from ...logic.terms import VECTOR, Term, as_term, function
from ...theory.geometry import cauchy_schwarz, distance_zero
from .horofunctions import curvature, limits, rays
from .horofunctions.curvature import curved, k
from .horofunctions.rays import q
from .rules import support

(f,), (y, z), (s, u), (i, m) = functions("f"), points("y z"), tangents("s u", q), naturals("i m")
(L, tau), (r, a, b, c) = positives("L tau"), reals("r a b c")
(parts,), (weights,) = sequences("g", FUNCTION), sequences("lambda")
(slopes,) = sequences("v", VECTOR, function(i, q))
_d = dist(q, y)
_C, _W = cosh(k * _d), sinh(k * _d) / _d * log_map(q, y)  # the height of y is C + <s, W> for a unit vector s


@lemma(
    "bhpp.hull-hyperbolic/apart",
    _C + inner(s, _W) / L <= exp(k * r),
    [curved, _d > 0, equal(norm(s), L), support(s) <= L * r],
)
def below_the_rise(proof: Proof) -> None:
    proof.apply(curvature.has_root)
    size, value = proof[equal(norm(s), L)], busemann(q, -s, y)
    proof.have(k * value <= k * r, proof.have(value <= r, support(s) <= L * r, size) * k)
    proof.conclude(limits.exp_rises(a=k * value, b=k * r), curvature.polar_height(v=-s, p=y), size)


@lemma(
    "bhpp.hull-hyperbolic/shorter",
    support(s) <= L * r,
    [curved, _d > 0, norm(s) <= L, _C + inner(s, _W) / L <= exp(k * r)],
)
def shorter(proof: Proof) -> None:
    proof.apply(curvature.has_root)
    share, value = norm(s) / L, k * busemann(q, -s, y)
    proof.have((share >= 0) & (share <= 1))
    with proof.show(share * exp(value) + (1 - share) * _C <= exp(k * r)) as mixed:
        with proof.case(norm(s) > 0) as long:
            proof.conclude(curvature.polar_height(v=-s, p=y), _C + inner(s, _W) / L <= exp(k * r))
        with proof.case(norm(s) <= 0) as short:
            none = proof.have(equal(inner(s, log_map(q, y)), 0), rays.no_length(v=s))
            proof.conclude(none, proof.have(equal(norm(s), 0)), _C + inner(s, _W) / L <= exp(k * r))
        proof.conclude(long, short)
    proof.have(
        exp(share * value) <= exp(k * r),
        mixed,
        limits.mean_of_exponentials(t=share, a=value),
        proof[_C >= 1] * (1 - share),
    )
    proof.conclude(limits.exp_reflects(a=share * value, b=k * r))


def _at_q(proof: Proof) -> None:
    """The case y = q."""
    same = proof.have(equal(y, q), distance_zero(x=y, y=q))
    proof.conclude(same, rays.at_the_base(v=-s))


def _paired(weight: Term, vector: Term) -> Term:
    return function(i, weight(i) * inner(slopes(i), vector))


def _is_no_longer(proof: Proof, weight: Term, bound: Term, each: Term, *sums: Any) -> None:
    """The mean s of vectors of one length is no longer than they are."""
    paired = _paired(weight, s)
    with proof.show(forall(i, implies(i < m, 1 * paired(i) + -(bound * norm(s)) * weight(i) + 0 * weight(i) <= 0))):
        part = proof[each](i)
        proof.have(part.formula, part)
        product = proof.have(
            inner(slopes(i), s) <= bound * norm(s),
            proof.apply(cauchy_schwarz(x=q, u=slopes(i), v=s))[1],
            equal(norm(slopes(i)), bound),
        )
        proof.conclude(product * weight(i))
    mean = proof.apply(limits.summed(a=1, b=-(bound * norm(s)), c=0, F=paired, G=weight, H=weight))
    proof.have(
        norm(s) <= bound,
        proof.have(norm(s) ** 2 <= bound * norm(s), proof.have(inner(s, s) <= bound * norm(s), mean, *sums)),
    )


_each = forall(i, implies(i < m, all_of(b_subgradient(f, q, slopes(i)), equal(norm(slopes(i)), L), weights(i) >= 0)))
_whole, _mean = equal(total(i, m, weights(i)), 1), forall(u, equal(total(i, m, _paired(weights, u)(i)), inner(s, u)))


@lemma("bhpp.hull-hyperbolic", b_subgradient(f, q, s), [curved, _each, _whole, _mean])
def hull(proof: Proof) -> None:
    _is_no_longer(proof, weights, L, _each, proof[_mean](s), proof[_whole])
    proof.introduce(y)
    rise, paired = (f(y) - f(q)) / L, _paired(weights, _W)
    with proof.case(_d > 0) as apart:
        room = _C - exp(k * rise)
        with proof.show(forall(i, implies(i < m, 1 / L * paired(i) + room * weights(i) + 0 * weights(i) <= 0))):
            part = proof[_each](i)
            proof.conclude(proof.apply(below_the_rise(s=slopes(i), r=rise), part[0](y), part[1]) * part[2])
        mean = proof.apply(limits.summed(a=1 / L, b=room, c=0, F=paired, G=weights, H=weights))
        proof.have(_C + inner(s, _W) / L <= exp(k * rise), mean, proof[_mean](_W), _whole)
        proof.conclude(shorter(r=rise))
    with proof.case(_d <= 0) as same:
        _at_q(proof)
    proof.conclude(apart, same)


def exponentials(point: Term) -> Term:
    return function(i, exp(parts(i)(point) / tau))


(_k,), (before, later) = positives("k"), reals("a_0 b_0")


@lemma(
    "bhpp.softmax/one-part",
    exp(before / tau) * (_k * tau - 1 + c / exp(_k * (b - later)))
    <= _k * tau * exp(later / tau) / exp(b / tau) * exp(a / tau),
    [_k * tau <= 1, c <= exp(_k * (a - before))],
)
def one_part(proof: Proof) -> None:
    """A part rises from a_0 to a, and the whole from b_0 to b. This is the tangent of the power 1 / (k tau)."""
    gap, power = _k * (a - before - b + later), 1 / (_k * tau)
    proof.have(power >= 1)
    whole = proof.apply(limits.four_exponents(a=a / tau, b=before / tau, c=b / tau, e=later / tau))
    split = proof.have(equal(exp(_k * (a - before)), exp(gap) * exp(_k * (b - later))), ZERO_TEST)
    small = proof.have(c / exp(_k * (b - later)) <= exp(gap), split, c <= exp(_k * (a - before)))
    tangent = proof.apply(limits.bernoulli(e=power, a=gap)) * _k * tau
    bound = proof.have(_k * tau - 1 + c / exp(_k * (b - later)) <= _k * tau * exp(power * gap), tangent, small)
    proof.conclude(bound * exp(before / tau), whole)


_units = forall(i, implies(i < m, b_subgradient(parts(i), q, slopes(i)) & equal(norm(slopes(i)), 1)))
_soft = forall(z, equal(total(i, m, exponentials(z)(i)), exp(f(z) / tau)))
_gradient = forall(u, equal(total(i, m, _paired(exponentials(q), u)(i)), exp(f(q) / tau) * inner(s, u)))
SOFTMAX = [curved, _units, _soft, _gradient]


@lemma("bhpp.softmax", b_subgradient(f, q, s), [*SOFTMAX, k * tau <= 1])
def softmax(proof: Proof) -> None:
    proof.apply(curvature.has_root)
    own = exponentials(q)
    _is_no_longer(proof, own, as_term(1), _units, proof[_gradient](s), proof[_soft](q))
    proof.introduce(y)
    rise, paired = f(y) - f(q), _paired(own, _W)
    with proof.case(_d > 0) as apart:
        factors = {
            "a": 1 / exp(k * rise),
            "b": k * tau - 1 + _C / exp(k * rise),
            "c": -k * tau * exp(f(q) / tau) / exp(f(y) / tau),
        }
        termwise = factors["a"] * paired(i) + factors["b"] * own(i) + factors["c"] * exponentials(y)(i) <= 0
        with proof.show(forall(i, implies(i < m, termwise))):
            part = proof[_units](i)
            proof.apply(below_the_rise(s=slopes(i), r=parts(i)(y) - parts(i)(q), L=1), part[0](y), part[1])
            proof.conclude(one_part(k=k, a=parts(i)(y), a_0=parts(i)(q), b=f(y), b_0=f(q), c=_C + inner(slopes(i), _W)))
        mean = proof.apply(limits.summed(F=paired, G=own, H=exponentials(y), **factors))
        proof.have(_C + inner(s, _W) <= exp(k * rise), mean, proof[_gradient](_W), proof[_soft](q), proof[_soft](y))
        proof.conclude(shorter(r=rise, L=1))
    with proof.case(_d <= 0) as same:
        _at_q(proof)
    proof.conclude(apart, same)
