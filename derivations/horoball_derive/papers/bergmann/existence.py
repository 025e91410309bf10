"""Section 5: the constrained centre of mass exists, is unique, and is the limit of Algorithm 2."""

from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import limits
from ...logic.language import equal, exists, forall, implies, naturals, positives, reals
from ...logic.limits import bounded, cluster_point, continuous_at, converges_to
from ...logic.manifold import closed, closed_convex, gradient, points, subgradient
from ...logic.terms import Term, function
from ...theory import fejer, means
from ...theory.analysis.powers import IS_POWER
from ...theory.analysis.sequences import decreasing
from ...theory.continuity import continuous_gradient, differentiable_is_continuous
from ...theory.means import HAS_ONE_MINIMISER, IS_ZETA, data, i, m, mu
from ...theory.minimisers import minimises_on
from .cluster_points import ALGORITHM_2, one_step, point, thm_21
from .descent import EVERYWHERE, C, P, stationary
from .lipschitz import f

(x, y), (k, n), (c,), (delta,) = points("x y"), naturals("k n"), reals("c"), positives("delta")
_weights = forall(i, mu(i) > 0)
PROBLEM = [*IS_POWER, m >= 1, _weights, IS_ZETA]


def _weights_suffice(proof: Proof) -> None:
    proof.have(mu(0) > 0, proof[_weights](0))
    with proof.show(forall(i, mu(i) >= 0), i):
        proof.conclude(proof[_weights](i))


def _in_the_sublevel_set(at: Term) -> Term:
    return C(at) & (f(at) <= c)


_stays_in_it = forall(k, _in_the_sublevel_set(P(k)))


@lemma("bfnz.prop-24/bounded", bounded(P), [*PROBLEM, forall(k, f(P(k)) <= c)])
def sublevel_is_bounded(proof: Proof) -> None:
    _weights_suffice(proof)
    proof.take(data(0), 1 + c / mu(0))
    proof.introduce(k)
    proof.conclude(proof[IS_ZETA](P(k)), proof[forall(k, f(P(k)) <= c)](k), means.sublevel_is_bounded(x=P(k), j=0))


@lemma(
    "bfnz.prop-24",
    implies(_stays_in_it, exists(x, cluster_point(P, x) & _in_the_sublevel_set(x))) & exists(x, minimises_on(f, C, x)),
    PROBLEM,
)
def prop_24(proof: Proof) -> None:
    _weights_suffice(proof)
    proof.have(closed(C), proof[closed_convex(C)][0])
    with proof.show(proof.goal.args[0]):
        for part in (C(P(k)), f(P(k)) <= c):
            with proof.show(forall(k, part), k):
                proof.conclude(proof[_stays_in_it](k))
        cluster = proof.obtain(proof.apply(limits.hopf_rinow(p=P), sublevel_is_bounded), y)
        proof.take(y)
        proof.have(continuous_at(f, y), means.regular(x=y), differentiable_is_continuous(x=y))
        with proof.show(f(y) <= c):
            proof.by_contradiction()
            near = proof.obtain(proof[continuous_at(f, y)]((f(y) - c) / 2), delta)
            proof.obtain(cluster(delta, 0), n)
            proof.conclude(near[1](P(n)), proof[_stays_in_it](n))
        proof.conclude(fejer.cluster_in_closed(p=P, x=y, C=C))
    proof.conclude(means.centre_exists(j=0))


@lemma("bfnz.eq-5.2", continuous_gradient(f, C, x) & subgradient(f, x, gradient(f, x)), PROBLEM)
def objective_is_regular(proof: Proof) -> None:
    _weights_suffice(proof)
    proof.apply(means.regular(x=x))
    proof.conclude()


@lemma("bfnz.prop-25", HAS_ONE_MINIMISER, PROBLEM)
def prop_25(proof: Proof) -> None:
    _weights_suffice(proof)
    proof.conclude(means.one_centre(j=0))


@lemma("bfnz.thm-26", converges_to(P, point), [*PROBLEM, *ALGORITHM_2, minimises_on(f, C, point)])
def thm_26(proof: Proof) -> None:
    _weights_suffice(proof)
    proof.have(closed(C), proof[closed_convex(C)][0])
    with proof.show(EVERYWHERE, x):
        proof.conclude(means.regular(x=x))
    for formula in (C(P(k)), f(P(k + 1)) <= f(P(k))):
        with proof.show(forall(k, formula), k):
            proof.conclude(one_step(n=k))
    with proof.show(forall(k, f(P(k)) <= f(P(0))), k):
        proof.conclude(decreasing(a=function(n, f(P(n))), m=0, n=k))
    proof.apply(sublevel_is_bounded(c=f(P(0))))
    with proof.show(forall(x, implies(C(x), f(point) <= f(x))), x):
        proof.conclude(proof[minimises_on(f, C, point)][1](x))
    with proof.show(forall(x, implies(cluster_point(P, x), equal(x, point))), x):
        proof.apply(fejer.cluster_in_closed(p=P, x=x, C=C))
        proof.apply(means.regular(x=x))
        proof.apply(thm_21(p_bar=x, f_star=f(point)))
        with proof.show(forall(y, implies(C(y), f(x) <= f(y))), y):
            proof.conclude(proof[stationary(f, C, x)](y), proof[subgradient(f, x, gradient(f, x))](y))
        proof.conclude(means.centre_is_unique(x=x, y=point, j=0))
    proof.conclude(fejer.one_cluster_point(p=P, x=point))
