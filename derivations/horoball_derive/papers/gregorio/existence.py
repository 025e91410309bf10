"""Strict convexity, and why the mean, the proximal point and the best b exist."""

from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms.matrices import isometry
from ...logic.language import equal, exists, forall, implies
from ...logic.manifold import closed, convex, dist, geodesic, minimises, strongly_convex
from ...logic.reals import HALF, total
from ...logic.terms import function
from ...theory import means, minimisers
from ...theory.means import data, i, m, mu
from ...theory.minimisers import has_one_minimiser, minimises_on
from .block_descent.blocks import D_1, Phi, b, c, e, h, is_a_turn, penalty, phi, proposition_1, strictly_convex
from .proximal import T, a, apart, beta, f, penalised, t, w, x, y, z

spread = function(z, total(i, m, mu(i) * dist(z, data(i)) ** 2) / 2)


@lemma("greg.weighted-mean", has_one_minimiser(spread), means.ONE_IS_POSITIVE)
def weighted_mean(p: Proof) -> None:
    p.conclude(means.one_mean(f=spread, s=HALF))


_outer = function(z, penalised(z))


@lemma("greg.equation-3", has_one_minimiser(_outer), [convex(f)])
def proximal_point_exists(p: Proof) -> None:
    p.apply(minimisers.penalised_is_strongly_convex(g=_outer, c=beta, z=a))
    p.conclude(minimisers.one_minimiser(f=_outer, c=beta))


_sum = function(z, f(z) + h(z))
_at_most_one = implies(minimises(_sum, b) & minimises(_sum, w), equal(b, w))


@lemma("greg.strict-convexity", strictly_convex(_sum) & _at_most_one, [convex(f), strictly_convex(h)])
def sum_is_strictly_convex(p: Proof) -> None:
    with p.show(strictly_convex(_sum), x, y, t) as strict:
        p.conclude(p[convex(f)](x, y, t), p[strictly_convex(h)](x, y, t))
    with p.show(_at_most_one):
        p.by_contradiction()
        p.apply(apart(x=b, y=w))
        p.conclude(strict(b, w, HALF), *(p[minimises(_sum, own)](geodesic(b, w, HALF)) for own in (b, w)))
    p.conclude()


_in_b, _setting = function(z, Phi(z, c)), [convex(f), isometry(T), *is_a_turn(c)]


@lemma("greg.proposition-3-existence/strongly", strongly_convex(_in_b, beta), _setting)
def _is_strongly_convex(p: Proof) -> None:
    p.apply(proposition_1)
    with p.show(forall(x, equal(Phi(x, c), phi(x, c) + beta / 2 * dist(x, e) ** 2)), x):
        p.conclude(p.apply(penalty(b=x)) * beta)
    p.conclude(minimisers.penalised_is_strongly_convex(f=function(z, phi(z, c)), g=_in_b, c=beta, z=e))


@lemma("greg.proposition-5-convexity-corrected", strictly_convex(_in_b), _setting)
def strictly_convex_in_b(p: Proof) -> None:
    p.introduce(x, y, t)
    room = p[t > 0] * p[t < 1] * p[dist(x, y) > 0] * p[dist(x, y) > 0] * beta
    p.conclude(p.apply(_is_strongly_convex)(x, y, t), room)


@lemma("greg.proposition-3-existence", exists(x, minimises_on(_in_b, D_1, x)), [*_setting, closed(D_1), D_1(b)])
def best_b_exists(p: Proof) -> None:
    p.apply(_is_strongly_convex)
    p.conclude(minimisers.strongly_convex_has_minimiser(f=_in_b, C=D_1, z=b, c=beta))
