"""Facts about real numbers: roots, exponentials and sums."""

from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import analysis
from ....logic.language import all_of, between, equal, exists, forall, implies, naturals, reals, symbols
from ....logic.procedures import ZERO_TEST
from ....logic.reals import CURVE, cosh, exp, sinh, total
from ....logic.terms import Term

a, b, c, e, t, C, S, D = reals("a b c e t C S D")


@lemma("bhpp.limit/roots", a <= b, [a**2 <= b**2, b >= 0])
def roots(proof: Proof) -> None:
    proof.conclude(a**2 <= b**2, b >= 0)


@lemma("bhpp.limit/equal-roots", equal(a, b), [equal(a**2, b**2), a >= 0, b >= 0])
def equal_roots(proof: Proof) -> None:
    proof.conclude(roots, roots(a=b, b=a))


@lemma("bhpp.limit/beyond", exists(t, all_of(t > 0, t >= a, t >= b, c * t > e)), [c > 0])
def beyond(proof: Proof) -> None:
    proof.have((abs(a) >= a) & (abs(b) >= b) & (abs(e) >= e))
    rest = proof.have(abs(e) / c >= 0)
    proof.take(1 + abs(a) + abs(b) + abs(e) / c)
    proof.conclude(rest)


@lemma("bhpp.limit/exp-rises", exp(a) <= exp(b), [a <= b])
def exp_rises(proof: Proof) -> None:
    with proof.case(a < b) as apart:
        proof.conclude(analysis.increasing(x=a, y=b))
    with proof.case(a >= b) as same:
        proof.have(equal(a, b))
    proof.conclude(apart, same)


_E, _model = exp(t), cosh(t) * C - sinh(t) * S


@lemma(
    "bhpp.limit/exponentials",
    all_of(
        equal(2 * cosh(D), exp(D) + exp(-D)),
        equal(2 * _model, _E * (C - S) + exp(-t) * (C + S)),
        equal(exp(t + b), _E * exp(b)),
    ),
)
def exponentials(proof: Proof) -> None:
    proof.conclude(ZERO_TEST)


@lemma("bhpp.limit/decay", (exp(-t) <= 1) & (exp(-t) * c <= abs(c)) & (exp(-t) * c >= -abs(c)), [t >= 0])
def decay(proof: Proof) -> None:
    small = proof.have(exp(-t) <= 1, exp_rises(a=-t, b=0), proof.have(equal(exp(0), 1), ZERO_TEST))
    size = proof.have(exp(-t) * abs(c) <= abs(c), small * abs(c))
    proof.conclude(size, proof[abs(c) >= c] * exp(-t), proof[abs(c) >= -c] * exp(-t))


@lemma("bhpp.limit/from-above", (exp(b) - (C - S)) * _E <= abs(C + S), [t >= 0, t + b <= D, cosh(D) <= _model])
def from_above(proof: Proof) -> None:
    proof.apply(exponentials)
    proof.apply(decay(c=C + S))
    proof.apply(exp_rises(a=t + b, b=D))
    proof.have(_E * exp(b) <= 2 * cosh(D))


@lemma(
    "bhpp.limit/from-below", (C - S - exp(b)) * _E <= 1 + abs(C + S), [t >= 0, D >= 0, t + b >= D, cosh(D) >= _model]
)
def from_below(proof: Proof) -> None:
    proof.apply(exponentials)
    proof.apply(decay(c=C + S))
    proof.apply(decay(t=D, c=0))
    proof.apply(exp_rises(a=D, b=t + b))
    proof.have(2 * cosh(D) <= _E * exp(b) + 1)


@lemma("bhpp.limit/exp-reflects", a <= b, [exp(a) <= exp(b)])
def exp_reflects(proof: Proof) -> None:
    proof.by_contradiction()
    proof.conclude(analysis.increasing(x=b, y=a))


@lemma("bhpp.limit/exp-is-injective", equal(a, b), [equal(exp(a), exp(b))])
def exp_is_injective(proof: Proof) -> None:
    proof.conclude(exp_reflects, exp_reflects(a=b, b=a))


@lemma("bhpp.limit/four-exponents", equal(exp(a - b - c + e), exp(a) * exp(e) / (exp(b) * exp(c))))
def four_exponents(proof: Proof) -> None:
    proof.conclude(ZERO_TEST)


@lemma("bhpp.limit/tangent", exp(a) >= exp(b) * (1 + a - b))
def tangent(proof: Proof) -> None:
    split = proof.have(equal(exp(a), exp(b) * exp(a - b)), ZERO_TEST)
    proof.conclude(split, proof.apply(analysis.exponential(x=a - b))[1] * exp(b))


@lemma("bhpp.limit/mean-of-exponentials", exp(t * a) <= t * exp(a) + 1 - t, [between(0, t, 1)])
def mean_of_exponentials(proof: Proof) -> None:
    proof.have(equal(exp(0), 1), ZERO_TEST)
    ends = proof.apply(tangent(b=t * a)) * t, proof.apply(tangent(a=0, b=t * a)) * (1 - t)
    proof.conclude(*ends, equal(exp(0), 1))


@lemma("bhpp.limit/bernoulli", exp(e * a) >= 1 + e * (exp(a) - 1), [e >= 1])
def bernoulli(proof: Proof) -> None:
    proof.have(1 / e <= 1)
    proof.conclude(proof.apply(mean_of_exponentials(t=1 / e, a=e * a)) * e)


i, j, m = naturals("i j m")
F, G, H = symbols("F G H", CURVE)
_termwise = forall(i, implies(i < m, a * F(i) + b * G(i) + c * H(i) <= 0))


def _summed(count: Term) -> Term:
    return a * total(i, count, F(i)) + b * total(i, count, G(i)) + c * total(i, count, H(i)) <= 0


@lemma("bhpp.limit/summed", _summed(m), [_termwise])
def summed(proof: Proof) -> None:
    with proof.induction(j, implies(j <= m, _summed(j)), *(analysis.sums(F=own, n=0) for own in (F, G, H))) as always:
        proof.introduce()
        before = proof.have(_summed(j), implies(j <= m, _summed(j)))
        proof.conclude(before, proof[_termwise](j), *(analysis.sums(F=own, n=j) for own in (F, G, H)))
    proof.conclude(always(m))


@lemma("bhpp.limit/within", abs(a) <= b, [a <= b, a >= -b])
def within(proof: Proof) -> None:
    proof.have(abs(a) ** 2 <= b**2, proof[a <= b] * proof[a >= -b])
    proof.conclude(roots(a=abs(a)))


@lemma("bhpp.limit/cosh-rises", cosh(a) <= cosh(b), [a >= 0, a <= b])
def cosh_rises(proof: Proof) -> None:
    with proof.case(a < b) as apart:
        proof.conclude(analysis.increasing(x=a, y=b))
    with proof.case(a >= b) as same:
        proof.have(equal(a, b))
    proof.conclude(apart, same)
