"""Section 4: every cluster point of either algorithm is stationary."""

from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import analysis, geometry
from ...logic.language import (
    all_of,
    between,
    equal,
    exists,
    forall,
    implies,
    natural,
    naturals,
    positives,
    reals,
    sequences,
    symbol,
)
from ...logic.limits import cluster_point, converges
from ...logic.manifold import differentiable, dist
from ...logic.terms import POINT, Term, function, unfolded
from ...theory.analysis import sequences as limits
from ...theory.analysis.powers import opposite
from ...theory.continuity import continuous_gradient
from ...theory.estimates import choosing, small
from ...theory.geodesics import share_of_the_way
from .backtracking import (
    AT_FIRST,
    STEPS,
    Alpha,
    Ell,
    Theta,
    Z,
    beta,
    descends,
    inside,
    largest,
    powers,
    predecessor,
    rho,
)
from .descent import (
    ALGORITHM_1,
    BELOW,
    CONSTANT_STEPS,
    EVERYWHERE,
    C,
    F,
    Gamma,
    P,
    alpha,
    lemma_17,
    lowest,
    slope,
    stationary,
)
from .lipschitz import L, f, lipschitz_on
from .nearby import small_shares_pass, smallest, steps_are_long, steps_are_short, x, y

(i, j, k, m, n), (S,), (limit,) = naturals("i j k m n"), sequences("s"), reals("l")
a, b, c, r, delta, epsilon, eta, zeta, xi = positives("a b c r delta varepsilon eta zeta xi")
point = symbol("p_bar", POINT, r"\bar{p}")
_values, _fall, _step = function(k, f(P(k))), F(k) - F(k + 1), dist(P(k), P(k + 1))
_SETTLES = [forall(k, F(k + 1) <= F(k)), forall(k, F(k) >= lowest), cluster_point(P, x)]


@lemma(
    "bfnz.thm-18/late",
    exists(n, all_of(n >= m, dist(x, P(n)) <= delta, forall(k, F(n) - F(k) <= epsilon))),
    _SETTLES,
)
def late_and_near(proof: Proof) -> None:
    """The values converge, so some iterate near the cluster point has almost nothing left to gain."""
    found = proof.obtain(limits.decreasing_converges(a=F, d=lowest), limit)
    settled = proof.obtain(found[0](epsilon), i)
    late = proof.obtain(limits.common_bound(m=m, n=i), j)
    near = proof.obtain(proof[cluster_point(P, x)](delta, j), n)
    proof.have((n >= i) & (n >= m), late, near)
    with proof.show(forall(k, F(n) - F(k) <= epsilon), k):
        proof.conclude(settled[1](n), found[1](k))
    proof.take(n)
    proof.conclude()


@lemma("bfnz.thm-18/continuous", continuous_gradient(f, C, x), [lipschitz_on(f, C, L), C(x)])
def lipschitz_is_continuous(proof: Proof) -> None:
    lipschitz = proof[lipschitz_on(f, C, L)]
    proof.have(differentiable(f, x), lipschitz(x, x))
    with proof.show(unfolded(proof.goal).args[1], epsilon):
        chosen = proof.obtain(small(r=1, eta=1, a=L), delta)
        with choosing(proof, delta, y):
            proof.conclude(lipschitz(y, x), proof[dist(x, y) <= delta] * L, chosen)
    proof.conclude()


_CLUSTERS = [BELOW, C(point), cluster_point(P, point)]


def _values_fall(proof: Proof) -> None:
    proof.have((1 - alpha * L > 0) & (Gamma > 0))
    with proof.show(forall(k, _values(k + 1) <= _values(k)), k):
        proof.conclude(lemma_17(n=k), proof[Gamma > 0] * proof[_step**2 >= 0])
    with proof.show(forall(k, _values(k) >= lowest), k):
        proof.conclude(proof.apply(lemma_17(n=k))[0], proof[BELOW](P(k)))


@lemma("bfnz.lemma-17-values", exists(limit, converges(_values, limit)), [*ALGORITHM_1, BELOW])
def values_converge(proof: Proof) -> None:
    _values_fall(proof)
    proof.obtain(limits.decreasing_converges(a=_values, d=lowest), limit)
    proof.take(limit)


@lemma("bfnz.thm-18", stationary(f, C, point), [*ALGORITHM_1, *_CLUSTERS])
def thm_18(proof: Proof) -> None:
    _values_fall(proof)
    proof.have(~stationary(f, C, point), proof.by_contradiction(), stationary)
    proof.apply(lipschitz_is_continuous(x=point))
    long = proof.obtain(steps_are_long(x=point, alpha_hat=alpha, alpha_bar=alpha), delta, c)
    proof.have(Gamma * c**2 > 0, proof[Gamma > 0] * c * c)
    late = proof.obtain(late_and_near(F=_values, x=point, m=0, varepsilon=Gamma * c**2 / 2), n)
    falls, length = proof.apply(lemma_17(n=n))[1], dist(P(n), P(n + 1))
    proof.have(length >= c, long[1](P(n), alpha), proof[CONSTANT_STEPS](n))
    gain = proof.have(length**2 >= c**2, length >= c) * Gamma
    proof.conclude(proof.have(Gamma * c**2 <= 0, falls, gain, late[1][2](n + 1)), Gamma * c**2 > 0)


# Algorithm 2. Near a point that is not stationary, a small share may pass at once, so that no failed trial bounds it
# from below. But the iterates then stay near that point for good, and from then on the shares stop shrinking.


def _when_near(formula: Term) -> Term:
    return forall(k, implies(dist(x, P(k)) <= delta, formula))


_pays_for_distance = _when_near(_fall >= c * _step)


@lemma(
    "bfnz.thm-21/trapped",
    exists(n, forall(k, implies(k >= n, dist(x, P(k)) <= delta))),
    [*_SETTLES, _pays_for_distance],
)
def trapped(proof: Proof) -> None:
    late = proof.obtain(late_and_near(m=0, delta=delta / 2, varepsilon=c * delta / 2), n)

    def paid(index: Term | int) -> Term:
        return c * dist(x, P(index)) <= c * dist(x, P(n)) + F(n) - F(index)

    def stays(index: Term) -> None:
        far = proof.have(c * dist(x, P(index)) <= c * delta, paid(index), late[1][2](index), late[1][1] * c)
        proof.have(dist(x, P(index)) <= delta, far * (1 / c))

    with proof.show(implies(n <= 0, paid(0))) as first:
        proof.conclude(proof.have(equal(n, 0)))
    with proof.induction(j, implies(j >= n, paid(j)), first) as always:
        proof.introduce()
        with proof.case(j >= n) as later:
            proof.have(paid(j), implies(j >= n, paid(j)))
            stays(j)
            detour = proof.apply(geometry.triangle(x=x, y=P(j), z=P(j + 1))) * c
            proof.conclude(paid(j), proof[_pays_for_distance](j), detour)
        with proof.case(j < n) as at_first:
            proof.conclude(proof.have(equal(n, j + 1), analysis.naturals_are_apart(m=j, n=n)))
        proof.conclude(later, at_first)
    with choosing(proof, n, k):
        proof.have(paid(k), always(k))
        stays(k)


_keeps_its_share = _when_near(all_of(S(k) <= Theta(k + 1), (S(k) >= Theta(k)) | (S(k) >= b), _fall >= a * S(k)))
_positive = forall(k, Theta(k) > 0)


@lemma(
    "bfnz.thm-21/no-cluster-point",
    ~cluster_point(P, x),
    [*_SETTLES[:2], _positive, _pays_for_distance, _keeps_its_share],
)
def no_cluster_point(proof: Proof) -> None:
    """The shares S stay above some eta, so each step gains a fixed amount."""
    proof.by_contradiction()
    near = proof.obtain(trapped, m)
    proof.have(Theta(m) > 0, proof[_positive](m))
    floor = proof.obtain(small(r=Theta(m), eta=b, a=0, varepsilon=1), eta)
    with proof.show(implies(m <= 0, Theta(0) >= eta)) as first:
        proof.conclude(proof.have(equal(m, 0)), floor)
    with proof.induction(j, implies(j >= m, Theta(j) >= eta), first) as always:
        proof.introduce()
        with proof.case(j >= m) as later:
            proof.have(dist(x, P(j)) <= delta, near[1](j))
            proof.conclude(proof[_keeps_its_share](j), implies(j >= m, Theta(j) >= eta), floor)
        with proof.case(j < m) as at_first:
            proof.conclude(proof.have(equal(m, j + 1), analysis.naturals_are_apart(m=j, n=m)), floor)
        proof.conclude(later, at_first)
    late = proof.obtain(late_and_near(varepsilon=a * eta / 2), n)
    step = proof[_keeps_its_share](n)
    large = proof.have(S(n) >= eta, step[1], always(n), floor)
    proof.conclude(step[2], large * a, late[1][2](n + 1), a * eta > 0)


RATES = forall(k, between(smallest, Alpha(k), largest))
ALGORITHM_2 = [*AT_FIRST, smallest > 0, RATES, *STEPS]
_targets, _searches, _moves, _fair_shares = STEPS


def _share(index: Term) -> Term:
    return beta ** Ell(index) * Theta(index)


def rates_are_positive(proof: Proof) -> None:
    with proof.show(forall(k, Alpha(k) > 0), k):
        proof.conclude(proof[RATES](k))
    proof.have(largest > 0, proof[RATES](0), smallest > 0)


_way = dist(P(n), Z(n))


@lemma(
    "bfnz.thm-21/step",
    all_of(
        C(P(n)),
        slope(P(n), Z(n)) <= -(_way**2) / largest,
        f(P(n)) - f(P(n + 1)) >= rho / largest * _share(n) * _way**2,
        f(P(n + 1)) <= f(P(n)),
    ),
    [EVERYWHERE, *ALGORITHM_2],
)
def one_step(proof: Proof) -> None:
    rates_are_positive(proof)
    proof.apply(inside(n=n))
    proof.have((Alpha(n) > 0) & (Alpha(n) <= largest), proof[RATES](n))
    capped = proof[Alpha(n) <= largest] * (_way**2 / (Alpha(n) * largest))
    steep = proof.have(proof.goal.args[1], descends(n=n), capped)
    gain = proof.have(proof.goal.args[2], proof[_searches](n)[1], proof[_moves](n), steep * rho * _share(n))
    proof.conclude(gain, proof[_way**2 >= 0] * rho * (1 / largest) * _share(n))


@lemma("bfnz.thm-21", stationary(f, C, point), [EVERYWHERE, continuous_gradient(f, C, point), *ALGORITHM_2, *_CLUSTERS])
def thm_21(proof: Proof) -> None:
    rates_are_positive(proof)
    for formula in (_values(k + 1) <= _values(k), _values(k) >= lowest, Theta(k) > 0):
        with proof.show(forall(k, formula), k):
            proof.conclude(one_step(n=k), inside(n=k), proof[BELOW](P(k)))
    proof.have(~stationary(f, C, point), proof.by_contradiction(), stationary)
    long = proof.obtain(steps_are_long(x=point), eta, c)
    short = proof.obtain(steps_are_short(x=point), zeta, r)
    proof.have((c**2 / largest > 0) & ((price := rho * c / largest) > 0))
    passing = proof.obtain(small_shares_pass(x=point, c=c**2 / largest), xi)
    radius = proof.obtain(small(r=eta, eta=zeta, a=1, varepsilon=xi), delta)
    fall, length, near = f(P(k)) - f(P(k + 1)), dist(P(k), Z(k)), dist(point, P(k)) <= delta
    kept = (_share(k) >= Theta(k)) | (_share(k) >= beta * xi)
    claims = fall >= price * _step, all_of(_share(k) <= Theta(k + 1), kept, fall >= price * c * _share(k))
    with proof.show(forall(k, implies(near, all_of(*claims))), k) as each:
        proof.apply(inside(n=k))
        step = proof.apply(one_step(n=k))
        proof.have(all_of(*(dist(point, P(k)) <= own for own in (eta, zeta, xi))), near, radius)
        proof.have((Alpha(k) > 0) & between(smallest, Alpha(k), largest), proof[RATES](k))
        bounds = long[1](P(k), Alpha(k)), short[1](P(k), Alpha(k))
        proof.have(between(c, length, r), *bounds, proof[_targets](k))
        weight = proof[length >= c] * rho * (1 / largest) * _share(k)
        gain = proof.have(fall >= price * _share(k) * length, step[2], weight * length)
        moved = proof.have(
            equal(_step, _share(k) * length), share_of_the_way(x=P(k), y=Z(k), t=_share(k)), proof[_moves](k)
        )
        proof.have(claims[0], gain, moved)
        proof.have(fall >= price * c * _share(k), gain, weight * c)
        search, grown = proof[_searches](k), beta ** (Ell(k) - 1) * Theta(k)
        proof.have(natural(Ell(k)), search[0])
        with proof.show(kept):
            with proof.case(equal(Ell(k), 0)) as at_once:
                proof.have(_share(k) >= Theta(k), equal(Ell(k), 0), proof.apply(opposite(t=0))[0])
            with proof.case(natural(Ell(k) - 1)) as after_a_failure:
                squares = proof.have(length**2 >= c**2, length >= c) * (1 / largest)
                proof.have((slope(P(k), Z(k)) <= -(c**2 / largest)) & (grown > 0), step[1], squares)
                failed = proof.have(grown > xi, passing[1](P(k), Z(k), grown), search[2](Ell(k) - 1))
                proof.have(_share(k) >= beta * xi, failed * beta, proof.apply(powers(t=Ell(k)))[2])
            proof.conclude(predecessor(n=Ell(k)), at_once, after_a_failure)
        proof.conclude(proof[_fair_shares](k))
    for claim in claims:
        with proof.show(forall(k, implies(near, claim)), k):
            proof.conclude(each(k))
    shares = function(k, _share(k))
    proof.conclude(no_cluster_point(F=_values, x=point, s=shares, c=price, a=price * c, b=beta * xi), _CLUSTERS[2])
