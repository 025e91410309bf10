"""Section 4.2: Algorithm 2 as hypotheses on sequences, and the proofs about it."""

from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import analysis, convexity, geometry
from ...logic.language import (
    between,
    define,
    equal,
    exists,
    forall,
    implies,
    natural,
    naturals,
    positives,
    reals,
    sequences,
    strictly_between,
    symbol,
    unequal,
)
from ...logic.manifold import convex_set, differentiable, dist, exp_map, geodesic, gradient, log_map, points
from ...logic.reals import absolute, derivative_is, ln, minimum
from ...logic.terms import POINT, REAL, Term, function
from ...theory.analysis.powers import at_most_one, opposite
from ...theory.geodesics import share_of_the_way
from ...theory.geometry import same_point
from .descent import (
    AT_A_POINT,
    BELOW,
    EVERYWHERE,
    C,
    N,
    P,
    alpha,
    eq_4_11_corrected,
    is_convex,
    j,
    k,
    lowest,
    n,
    p,
    shortest,
    slope,
    target,
)
from .lipschitz import L, f, lemma_4, lipschitz_on
from .projections.intrinsic import prop_8

(rho, beta, tau, t, s), (theta, delta), (z,), (i,) = (
    reals("rho beta tau t s"),
    positives("theta delta"),
    points("z"),
    naturals("i"),
)
(Z,), (Alpha, Theta), (Ell,) = sequences("z", POINT), sequences("alpha theta"), sequences("ell")
ell, largest = symbol("ell", REAL, r"\ell"), symbol("alpha_bar", REAL, r"\bar{\alpha}")


def passes(start: Term, end: Term, share: Term) -> Term:
    """The Armijo test."""
    return f(geodesic(start, end, share)) <= f(start) + rho * share * slope(start, end)


searched = define(
    "searched",
    r"#7 \text{ is the result of the search from } #2 \text{ to } #3 \text{ with } #6",
    [f, p, z, rho, beta, theta, ell],
    natural(ell) & passes(p, z, beta**ell * theta) & forall(i, implies(i < ell, ~passes(p, z, beta**i * theta))),
)
least_share = define(
    "least_share", r"\bar{\theta}", [Theta, rho, largest, L], minimum(Theta(0), 2 * (1 - rho) / (largest * L))
)(Theta, rho, largest, L)

FRACTIONS = [strictly_between(0, rho, 1), strictly_between(0, beta, 1)]
TARGET, SEARCH = equal(Z(k), target(P(k), Alpha(k))), searched(f, P(k), Z(k), rho, beta, Theta(k), Ell(k))
MOVE, GROWN = equal(P(k + 1), geodesic(P(k), Z(k), beta ** Ell(k) * Theta(k))), beta ** (Ell(k) - 1) * Theta(k)
_rates, _targets, _searches, _moves, _shares = (
    forall(k, own) for own in (Alpha(k) > 0, TARGET, SEARCH, MOVE, equal(Theta(k + 1), minimum(1, GROWN)))
)
AT_FIRST = [*FRACTIONS, C(P(0)), (Theta(0) > 0) & (Theta(0) <= 1)]
START = [EVERYWHERE, *AT_FIRST, _rates]
_ALGORITHM_2 = [*START, _targets, _searches, _moves, _shares]
# Any rule for the next theta that neither falls below the share just taken nor passes 1.
_fair_shares = forall(k, between(beta ** Ell(k) * Theta(k), Theta(k + 1), 1))
STEPS = [_targets, _searches, _moves, _fair_shares]
_capped = forall(k, Alpha(k) <= largest)
_WITH_H1 = [*_ALGORITHM_2, L > 0, lipschitz_on(f, C, L), _capped]


@lemma(
    "bfnz.prop-20-corrected/powers",
    (ln(beta) < 0) & implies(t >= 0, beta**t <= 1) & equal(beta**t, beta * beta ** (t - 1)),
    [strictly_between(0, beta, 1)],
)
def powers(proof: Proof) -> None:
    negative = proof.have(ln(beta) < 0, analysis.exponential(x=ln(beta)))
    with proof.show(implies(t >= 0, beta**t <= 1)) as small:
        proof.conclude(at_most_one(r=beta, t=t))
    split = analysis.exponential_of_a_sum(x=ln(beta), y=(t - 1) * ln(beta))
    proof.conclude(negative, small, proof.have(equal(beta**t, beta * beta ** (t - 1)), split))


@lemma("bfnz.prop-20-search/small-power", exists(i, beta**i < delta), [strictly_between(0, beta, 1)])
def small_power(proof: Proof) -> None:
    proof.have(ln(beta) < 0, powers(t=0))
    many = proof.obtain(analysis.archimedes(x=ln(delta) / ln(beta)), n)
    proof.take(n)
    proof.have(n * ln(beta) < ln(delta), many[1] * -ln(beta))
    proof.conclude(proof.apply(analysis.increasing(x=n * ln(beta), y=ln(delta)))[0])


_z = target(p, alpha)


@lemma("bfnz.prop-20-search", exists(i, passes(p, _z, beta**i * theta)), [*AT_A_POINT, *FRACTIONS])
def search_ends(proof: Proof) -> None:
    rate, share = slope(p, _z), beta**n * theta
    with proof.case(equal(p, _z)) as stays:
        proof.take(0)
        proof.conclude(proof.have(equal(_z, p), equal(p, _z)), same_point(x=p), geometry.exp_of_zero(x=p))
    with proof.case(unequal(p, _z)) as moves:
        proof.have(rate < 0, eq_4_11_corrected)
        start = proof.have(equal(geodesic(p, _z, 0), p), geometry.exp_of_zero(x=p))
        still = proof.apply(geometry.transport_along_a_line(x=p, u=log_map(p, _z), v=log_map(p, _z), s=0, t=0))[1]
        along = proof.apply(geometry.gradient_along_a_line(x=p, v=log_map(p, _z), t=0), start)
        proof.have(derivative_is(t, f(geodesic(p, _z, t)), rate, 0), along, start, still)
        limit = analysis.derivative_is_a_limit(
            F=function(t, f(geodesic(p, _z, t))), x=0, a=rate, varepsilon=-(1 - rho) * rate
        )
        near = proof.obtain(limit, delta)
        small = proof.obtain(small_power(delta=delta / theta), n)
        proof.take(n)
        proof.have(strictly_between(0, share, delta), small[1] * theta)
        size = proof.have(equal(absolute(share), share))
        proof.have(absolute(share) < delta, size)
        proof.conclude(near[1](share), size, start)
    proof.conclude(stays, moves)


@lemma(
    "bfnz.prop-20-corrected/minimum",
    (minimum(s, t) <= s) & (minimum(s, t) <= t) & (equal(minimum(s, t), s) | equal(minimum(s, t), t)),
)
def lesser(proof: Proof) -> None:
    cases = []
    for condition, size in ((s >= t, s - t), (s <= t, t - s)):
        with proof.case(condition) as case:
            proof.conclude(proof.have(equal(absolute(s - t), size)))
        cases.append(case)
    proof.conclude(*cases)


@lemma("bfnz.prop-20-corrected/cap", (minimum(1, t) > 0) & (minimum(1, t) <= 1) & (minimum(1, t) <= t), [t > 0])
def capped(proof: Proof) -> None:
    proof.conclude(proof.apply(lesser(s=1)))


@lemma("bfnz.prop-20-corrected/fair", _fair_shares, _ALGORITHM_2)
def cap_is_fair(proof: Proof) -> None:
    with proof.induction(j, (Theta(j) > 0) & (Theta(j) <= 1)) as always:
        proof.conclude(proof[_shares](j), capped(t=beta ** (Ell(j) - 1) * Theta(j)))
    proof.introduce(k)
    proof.have(natural(Ell(k)) & (Theta(k) > 0) & (Theta(k) <= 1), proof[_searches](k)[0], always(k))
    laws, share = proof.apply(powers(t=Ell(k))), beta ** Ell(k) * Theta(k)
    proof.have(share <= 1, proof.have(beta ** Ell(k) <= 1, laws[1]) * Theta(k))
    proof.have(share <= GROWN, laws[2], proof[beta < 1] * GROWN)
    proof.conclude(proof[_shares](k), proof.apply(lesser(s=1, t=GROWN)))


@lemma("bfnz.prop-20-corrected/inside", C(P(n)) & C(Z(n)) & (Theta(n) > 0) & (Theta(n) <= 1), [*START, *STEPS])
def inside(proof: Proof) -> None:
    is_convex(proof)
    with proof.show(forall(k, C(Z(k))), k) as targets:
        proof.conclude(convexity.projection(x=exp_map(P(k), -Alpha(k) * gradient(f, P(k))), y=p), proof[_targets](k))
    with proof.induction(j, C(P(j)) & (Theta(j) > 0) & (Theta(j) <= 1)) as always:
        share = beta ** Ell(j) * Theta(j)
        proof.have(natural(Ell(j)), proof[_searches](j)[0])
        shrinks = proof.have(beta ** Ell(j) <= 1, powers(t=Ell(j)))
        proof.have((share >= 0) & (share <= 1) & C(Z(j)), shrinks * Theta(j), targets(j))
        proof.have(C(P(j + 1)), proof[convex_set(C)](P(j), Z(j), share), proof[_moves](j))
        proof.conclude(proof[_fair_shares](j), share > 0)
    proof.conclude(always(n), targets(n))


@lemma("bfnz.prop-20-corrected/slope", slope(P(n), Z(n)) <= -(dist(P(n), Z(n)) ** 2) / Alpha(n), [*START, *STEPS])
def descends(proof: Proof) -> None:
    proof.have(Alpha(n) > 0, proof[_rates](n))
    proof.conclude(inside, prop_8(p=P(n), v=gradient(f, P(n)), alpha=Alpha(n), C=C), proof[_targets](n))


@lemma(
    "bfnz.prop-20-corrected",
    C(P(n)) & (f(P(n + 1)) <= f(P(n)) + rho * beta * Theta(n + 1) * slope(P(n), Z(n))),
    _ALGORITHM_2,
)
def prop_20_corrected(proof: Proof) -> None:
    proof.apply(cap_is_fair)
    proof.have(Alpha(n) > 0, proof[_rates](n))
    share, grown, rate = beta ** Ell(n) * Theta(n), beta ** (Ell(n) - 1) * Theta(n), slope(P(n), Z(n))
    proof.apply(inside)
    downhill = proof.have(rate <= 0, descends, dist(P(n), Z(n)) ** 2 / Alpha(n) >= 0)
    passed = proof.have(f(P(n + 1)) <= f(P(n)) + rho * share * rate, proof[_searches](n)[1], proof[_moves](n))
    lowered = proof.have(Theta(n + 1) <= grown, proof[_shares](n), capped(t=grown))
    lowered = proof.have(beta * Theta(n + 1) <= share, lowered * beta, proof.apply(powers(t=Ell(n)))[2])
    proof.conclude(passed, lowered * downhill * rho)


@lemma(
    "bfnz.lemma-22/failure",
    tau >= 2 * (1 - rho) / (largest * L),
    [
        convex_set(C) & lipschitz_on(f, C, L) & (L > 0),
        differentiable(f, p) & C(p) & C(z),
        (rho < 1) & (tau > 0) & (tau <= 1) & (alpha <= largest),
        slope(p, z) <= -(dist(p, z) ** 2) / alpha,
        ~passes(p, z, tau),
    ],
)
def only_large_shares_fail(proof: Proof) -> None:
    trial, square = geodesic(p, z, tau), dist(p, z) ** 2
    proof.have(largest > 0, alpha > 0, alpha <= largest)
    proof.have(C(trial), proof[convex_set(C)](p, z, tau))
    upper = proof.have(
        f(trial) <= f(p) + tau * slope(p, z) + L / 2 * tau**2 * square,
        lemma_4(C=C, p=p, q=trial),
        share_of_the_way(x=p, y=z, t=tau),
    )
    steep = proof[slope(p, z) <= -square / alpha] * tau * (1 - rho)
    excess = proof.have(tau * square * (L * tau / 2 - (1 - rho) / alpha) > 0, upper, ~passes(p, z, tau), steep)
    proof.have(tau * square >= 0)
    large = proof.have(L * tau / 2 - (1 - rho) / alpha > 0, excess, tau * square >= 0)
    large = proof.have(largest * L * tau >= 2 * (1 - rho), large * alpha, proof[alpha <= largest] * L * tau)
    proof.conclude(large * (1 / (largest * L)))


@lemma("bfnz.lemma-22/predecessor", equal(n, 0) | natural(n - 1))
def predecessor(proof: Proof) -> None:
    with proof.induction(j, equal(j, 0) | natural(j - 1)) as always:
        proof.conclude(proof.have(natural(j + 1 - 1), natural(j)))
    proof.conclude(always(n))


@lemma("bfnz.lemma-22", Theta(n) >= least_share, _WITH_H1)
def lemma_22(proof: Proof) -> None:
    proof.apply(cap_is_fair)
    is_convex(proof)
    proof.have(largest > 0, proof[_rates](0), proof[_capped](0))
    bound = 2 * (1 - rho) / (largest * L)
    low = proof.have((least_share <= Theta(0)) & (least_share <= bound), lesser(s=Theta(0), t=bound))
    with proof.induction(j, Theta(j) >= least_share, low) as always:
        grown, search = beta ** (Ell(j) - 1) * Theta(j), proof[_searches](j)
        proof.have(natural(Ell(j)), search[0])
        proof.apply(inside(n=j))
        with proof.show(grown >= least_share) as large:
            with proof.case(equal(Ell(j), 0)) as at_once:
                whole = proof.have(equal(beta ** Ell(j), 1), equal(Ell(j), 0), proof.apply(opposite(t=0))[0])
                undone = proof.have(equal(beta * grown, Theta(j)), whole, proof.apply(powers(t=Ell(j)))[2])
                proof.conclude(proof.have(grown >= Theta(j), undone, proof[beta < 1] * grown))
            with proof.case(natural(Ell(j) - 1)) as after_a_failure:
                shrinks = proof.have(beta ** (Ell(j) - 1) <= 1, powers(t=Ell(j) - 1))
                proof.have((grown > 0) & (grown <= 1), shrinks * Theta(j))
                failure = only_large_shares_fail(p=P(j), z=Z(j), tau=grown, alpha=Alpha(j))
                proof.conclude(search[2](Ell(j) - 1), proof[_rates](j), proof[_capped](j), descends(n=j), failure)
            proof.conclude(predecessor(n=Ell(j)), at_once, after_a_failure)
        proof.conclude(proof[_shares](j), proof.apply(lesser(s=1, t=grown))[2], large, low)
    proof.conclude(always(n))


@lemma(
    "bfnz.thm-23",
    exists(
        j, (j <= N) & (dist(P(j), Z(j)) ** 2 <= largest * (f(P(0)) - lowest) / (rho * beta * least_share * (N + 1)))
    ),
    [*_WITH_H1, BELOW],
)
def thm_23(proof: Proof) -> None:
    proof.apply(cap_is_fair)
    proof.have(largest > 0, proof[_rates](0), proof[_capped](0))
    bound, rate = 2 * (1 - rho) / (largest * L), rho * beta * least_share / largest
    proof.have(bound > 0)
    proof.have(least_share > 0, lesser(s=Theta(0), t=bound), bound > 0)
    proof.have((rate > 0) & (N + 1 > 0), proof[least_share > 0] * rho * beta * (1 / largest))
    values, lengths = function(k, f(P(k))), function(k, dist(P(k), Z(k)) ** 2)
    with proof.show(forall(k, values(k + 1) <= values(k) - rate * lengths(k)), k):
        proof.have(Alpha(k) > 0, proof[_rates](k))
        scale = dist(P(k), Z(k)) ** 2 / (Alpha(k) * largest)
        steep = proof.have(slope(P(k), Z(k)) <= -lengths(k) / largest, descends(n=k), proof[_capped](k) * scale)
        downhill = proof.have(slope(P(k), Z(k)) <= 0, steep, lengths(k) / largest >= 0)
        large, falls = proof.apply(lemma_22(n=k + 1)), proof.apply(prop_20_corrected(n=k))[1]
        proof.conclude(falls, large * downhill * rho * beta, steep * proof[least_share > 0] * rho * beta)
    with proof.show(forall(k, values(k) >= lowest), k):
        proof.conclude(proof.apply(inside(n=k))[0], proof[BELOW](P(k)))
    proof.conclude(shortest(F=values, G=lengths, c=rate))
