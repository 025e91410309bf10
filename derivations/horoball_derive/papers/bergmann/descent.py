"""Section 4: the two algorithms as hypotheses on sequences, and the proofs about them."""

from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import convexity
from ...logic.language import (
    define,
    equal,
    exists,
    forall,
    iff,
    implies,
    naturals,
    positives,
    sequences,
    symbol,
    symbols,
    unequal,
)
from ...logic.manifold import (
    closed_convex,
    convex_set,
    convex_sets,
    differentiable,
    dist,
    exp_map,
    gradient,
    inner,
    log_map,
    points,
    project,
)
from ...logic.reals import CURVE
from ...logic.terms import POINT, REAL, Term, function
from ...theory.geometry import distance_zero
from .lipschitz import L, f, lemma_4, lipschitz_on
from .projections.intrinsic import prop_8

(C,), (p, q, x), (alpha, c) = convex_sets("C"), points("p q x"), positives("alpha c")
(j, k, n, N), (P,), (F, G) = naturals("j k n N"), sequences("p", POINT), symbols("F G", CURVE)
lowest = symbol("f_star", REAL, "f^*")

stationary = define(
    "stationary",
    r"#3 \text{ is stationary for } #1 \text{ on } #2",
    [f, C, p],
    forall(q, implies(C(q), inner(gradient(f, p), log_map(p, q)) >= 0)),
)
Gamma = define("Gamma", r"\Gamma", [alpha, L], (1 - alpha * L) / (2 * alpha))(alpha, L)


def target(start: Term, rate: Term) -> Term:
    """The projected gradient step, which the paper calls z."""
    return project(C, exp_map(start, -rate * gradient(f, start)))


def slope(start: Term, end: Term) -> Term:
    return inner(gradient(f, start), log_map(start, end))


z = target(p, alpha)
AT_A_POINT = [differentiable(f, p), C(p)]


@lemma(
    "bfnz.eq-4.11-corrected",
    (slope(p, z) <= -(dist(p, z) ** 2) / alpha) & implies(unequal(p, z), -(dist(p, z) ** 2) / alpha < 0),
    AT_A_POINT,
)
def eq_4_11_corrected(proof: Proof) -> None:
    descends = proof.apply(prop_8(p=p, v=gradient(f, p), alpha=alpha, C=C))
    with proof.show(implies(unequal(p, z), dist(p, z) > 0)) as apart:
        proof.by_contradiction()
        proof.conclude(distance_zero(x=p, y=z), unequal(p, z))
    proof.conclude(descends, apart)


@lemma(
    "bfnz.prop-16",
    iff(stationary(f, C, p), equal(p, z)) & implies(~stationary(f, C, p), slope(p, z) < 0),
    AT_A_POINT,
)
def prop_16(proof: Proof) -> None:
    descends, step = proof.apply(eq_4_11_corrected), exp_map(p, -alpha * gradient(f, p))
    proof.have(C(z), convexity.projection(x=step, y=p))
    with proof.show(implies(stationary(f, C, p), equal(p, z))) as fixed:
        proof.have(dist(p, z) ** 2 <= 0, proof[stationary(f, C, p)](z), descends[0])
        proof.conclude(proof.have(equal(dist(p, z), 0), dist(p, z) ** 2 <= 0), distance_zero(x=p, y=z))
    with proof.show(implies(equal(p, z), stationary(f, C, p))) as rests:
        proof.introduce(q)
        obtuse = proof.have(inner(log_map(z, step), log_map(z, q)) <= 0, convexity.projection(x=step, y=q))
        proof.have(inner(log_map(p, step), log_map(p, q)) <= 0, obtuse, proof.have(equal(z, p), equal(p, z)))
    with proof.show(implies(~stationary(f, C, p), slope(p, z) < 0)) as falls:
        proof.conclude(proof.have(unequal(p, z), rests), descends)
    proof.conclude(fixed, rests, falls)


# The shortest of N + 1 steps

_falls, _bounded = forall(k, F(k + 1) <= F(k) - c * G(k)), forall(k, F(k) >= lowest)


@lemma("bfnz.thm-19/shortest", exists(j, (j <= N) & (G(j) <= (F(0) - lowest) / (c * (N + 1)))), [_falls, _bounded])
def shortest(proof: Proof) -> None:
    def some(last: Term | int) -> Term:
        return exists(j, (j <= last) & (c * (last + 1) * G(j) <= F(0) - F(last + 1)))

    least, found = naturals("m i")
    with proof.show(some(0)) as first:
        proof.take(0)
        proof.conclude(proof[_falls](0))
    with proof.induction(n, some(n), first) as always:
        so_far, next_fall = proof.obtain(some(n), least), proof[_falls](n + 1)
        cases = []
        for better, other in ((least, n + 1), (n + 1, least)):
            with proof.case(G(better) <= G(other)) as case:
                proof.take(better)
                smaller = proof[G(better) <= G(other)]
                proof.conclude(so_far, next_fall, smaller * c, smaller * c * n)
            cases.append(case)
        proof.conclude(*cases)
    chosen = proof.obtain(always(N), found)
    proof.take(found)
    total = proof.have(c * (N + 1) * G(found) <= F(0) - lowest, chosen, proof[_bounded](N + 1))
    proof.have(N + 1 > 0)
    proof.conclude(total * (1 / (c * (N + 1))))


# Algorithm 1

EVERYWHERE = forall(x, differentiable(f, x))
BELOW = forall(x, implies(C(x), lowest <= f(x)))
CONSTANT_STEPS = forall(k, equal(P(k + 1), target(P(k), alpha)))
ALGORITHM_1 = [EVERYWHERE, lipschitz_on(f, C, L), alpha * L < 1, C(P(0)), CONSTANT_STEPS]


def is_convex(proof: Proof) -> None:
    proof.have(convex_set(C), proof[closed_convex(C)][1])


@lemma("bfnz.lemma-17", C(P(n)) & (f(P(n + 1)) <= f(P(n)) - Gamma * dist(P(n), P(n + 1)) ** 2), ALGORITHM_1)
def lemma_17(proof: Proof) -> None:
    is_convex(proof)
    with proof.induction(j, C(P(j))) as inside:
        proof.conclude(convexity.projection(x=exp_map(P(j), -alpha * gradient(f, P(j))), y=x), proof[CONSTANT_STEPS](j))
    proof.have(C(P(n)) & C(P(n + 1)), inside(n), inside(n + 1))
    upper = proof.apply(lemma_4(C=C, p=P(n), q=P(n + 1)))
    descends = proof.have(
        slope(P(n), P(n + 1)) <= -(dist(P(n), P(n + 1)) ** 2) / alpha,
        prop_8(p=P(n), v=gradient(f, P(n)), alpha=alpha, C=C),
        proof[CONSTANT_STEPS](n),
    )
    proof.conclude(upper, descends, dist(P(n), P(n + 1)) ** 2 / alpha >= 0)


@lemma(
    "bfnz.thm-19",
    exists(j, (j <= N) & (dist(P(j), P(j + 1)) ** 2 <= (f(P(0)) - lowest) / (Gamma * (N + 1)))),
    [*ALGORITHM_1, BELOW],
)
def thm_19(proof: Proof) -> None:
    proof.have((1 - alpha * L > 0) & (Gamma > 0) & (N + 1 > 0))
    values, lengths = function(k, f(P(k))), function(k, dist(P(k), P(k + 1)) ** 2)
    with proof.show(forall(k, values(k + 1) <= values(k) - Gamma * lengths(k)), k):
        proof.conclude(lemma_17(n=k))
    with proof.show(forall(k, values(k) >= lowest), k):
        proof.conclude(proof.apply(lemma_17(n=k))[0], proof[BELOW](P(k)))
    proof.conclude(shortest(F=values, G=lengths, c=Gamma))
