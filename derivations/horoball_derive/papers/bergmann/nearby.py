"""Section 4: what a step of either algorithm does near a point that is not stationary.

The paper passes to the limit along a subsequence. These estimates say the same with epsilon and delta.
"""

from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import continuity, convexity, geometry
from ...logic.axioms.continuity import lipschitz_logarithm
from ...logic.language import all_of, between, exists, forall, implies, positives, reals, symbol
from ...logic.manifold import (
    closed_convex,
    differentiable,
    dist,
    exp_map,
    geodesic,
    gradient,
    inner,
    log_map,
    norm,
    points,
    project,
    transport,
)
from ...logic.reals import HALF, derivative_is
from ...logic.terms import REAL, Term, function
from ...theory.analysis.calculus import monotone
from ...theory.continuity import continuous_gradient, gradient_is_bounded, slopes_are_continuous
from ...theory.estimates import carried_pairing, choosing, length_of_multiple, small
from ...theory.geodesics import share_of_the_way
from ...theory.geometry import length_of_log, length_of_step, logs_of_the_ends
from .backtracking import FRACTIONS, largest, passes, rho
from .descent import EVERYWHERE, C, alpha, slope, stationary, target
from .lipschitz import f
from .projections.intrinsic import lemma_7

x, y, z, w, q = points("x y z w q")
(c, r, R, L, delta, eta, zeta, tau), (t,) = positives("c r R L delta eta zeta tau"), reals("t")
smallest = symbol("alpha_hat", REAL, r"\hat{\alpha}")
_foot = project(C, w)


@lemma(
    "bfnz.thm-18/nearly-obtuse",
    inner(log_map(y, w), log_map(y, q)) <= 4 * R * L * dist(y, _foot),
    [lipschitz_logarithm(x, R, L), C(q), *(dist(x, own) <= R for own in (y, w, q, _foot))],
)
def nearly_obtuse(proof: Proof) -> None:
    """The angle between w and q is obtuse at the projection of w, and changes little from there to y."""
    for end in (w, q):
        change = transport(y, _foot, log_map(y, end)) - log_map(_foot, end)
        proof.have(norm(change) <= L * dist(y, _foot), proof[lipschitz_logarithm(x, R, L)](y, _foot, end))
    for start, end in ((_foot, w), (y, q)):
        lengths = length_of_log(x=start, y=end), geometry.triangle(x=start, y=x, z=end)
        proof.have(norm(log_map(start, end)) <= 2 * R, *lengths)
    vectors = {"u": log_map(_foot, w), "v": log_map(_foot, q), "u_y": log_map(y, w), "v_y": log_map(y, q)}
    close = carried_pairing(x=_foot, y=y, s=L * dist(y, _foot), t=L * dist(y, _foot), a=2 * R, b=2 * R, **vectors)
    proof.conclude(close, convexity.projection(x=w, y=q))


def _for_steps_from_nearby(radius: Term, formula: Term) -> Term:
    nearby = all_of(C(y), dist(x, y) <= radius, between(smallest, alpha, largest))
    return forall([y, alpha], implies(nearby, differentiable(f, y) & formula))


_length, _step = dist(y, target(y, alpha)), exp_map(y, -alpha * gradient(f, y))


@lemma(
    "bfnz.thm-18/short",
    exists([delta, r], _for_steps_from_nearby(delta, (dist(y, _step) <= r) & (_length <= r))),
    [continuous_gradient(f, C, x), largest > 0],
)
def steps_are_short(proof: Proof) -> None:
    near, most = proof.obtain(gradient_is_bounded(f=f, C=C, x=x), eta), norm(gradient(f, x)) + 1
    proof.have(largest * most > 0)
    proof.take(eta)
    with choosing(proof, largest * most, y, alpha):
        scaled = length_of_multiple(x=y, s=-alpha, u=gradient(f, y), c=largest, a=most)
        proof.have(differentiable(f, y), near[1](y))
        proof.have(dist(y, _step) <= largest * most, near[1](y), scaled, length_of_step(x=y, v=-alpha * gradient(f, y)))
        proof.conclude(proof.apply(lemma_7(C=C, p=y, q=_step))[2], dist(y, _step) <= largest * most)


@lemma(
    "bfnz.thm-18/long",
    exists([delta, c], _for_steps_from_nearby(delta, _length >= c)),
    [continuous_gradient(f, C, x), ~stationary(f, C, x), smallest > 0, largest > 0],
)
def steps_are_long(proof: Proof) -> None:
    proof.have(differentiable(f, x), proof[continuous_gradient(f, C, x)][0])
    with proof.show(exists(q, C(q) & (slope(x, q) < 0))) as descent:
        none = proof.by_contradiction()
        with proof.show(stationary(f, C, x), q):
            proof.conclude(none(q))
        proof.conclude(stationary(f, C, x), ~stationary(f, C, x))
    proof.obtain(descent, q)
    steep = -slope(x, q) / 2
    short = proof.obtain(steps_are_short, eta, r)
    slopes = proof.obtain(slopes_are_continuous(f=f, C=C, x=x, r=dist(x, q) + 1, varepsilon=steep), zeta)
    reach = 1 + r + dist(x, q)
    proof.obtain(continuity.log_is_locally_lipschitz(x=x, r=reach), L)
    proof.obtain(small(r=1, eta=zeta, a=1, varepsilon=eta), delta)
    proof.have(reach > 0)
    proof.have((least := smallest * steep / (4 * reach * L)) > 0, proof[steep > 0] * smallest * (1 / reach) * (1 / L))
    proof.take(delta)
    with choosing(proof, least, y, alpha):
        proof.have((dist(x, y) <= eta) & (dist(x, y) <= zeta) & (dist(x, y) <= 1), dist(x, y) <= delta)
        proof.have(differentiable(f, y), short[1](y, alpha))
        for end in (_step, target(y, alpha)):
            proof.have(dist(x, end) <= reach, short[1](y, alpha), geometry.triangle(x=x, y=y, z=end))
        downhill = proof.have(-slope(y, q) >= steep, slopes[1](y, q))
        obtuse = proof.apply(nearly_obtuse(w=_step, R=reach))
        rates = downhill * alpha, proof[smallest <= alpha] * steep
        proof.conclude(proof.have(smallest * steep <= 4 * reach * L * _length, obtuse, *rates) * (1 / reach) * (1 / L))


_steep_and_near = all_of(C(y), C(z), dist(x, y) <= delta, dist(y, z) <= r, slope(y, z) <= -c, tau <= delta)


@lemma(
    "bfnz.thm-21/passes",
    exists(delta, forall([y, z, tau], implies(_steep_and_near, passes(y, z, tau)))),
    [EVERYWHERE, continuous_gradient(f, C, x), FRACTIONS[0]],
)
def small_shares_pass(proof: Proof) -> None:
    """On the first part of the way to z, the slope stays below rho times what it was."""
    proof.have((room := (1 - rho) * c / 2) > 0)
    slopes = proof.obtain(slopes_are_continuous(f=f, C=C, x=x, r=r + 1, varepsilon=room), eta)
    chosen = proof.obtain(small(r=HALF, a=1 + r, varepsilon=eta), delta)
    with choosing(proof, delta, y, z, tau):
        here, start = geodesic(y, z, t), slope(y, z)
        speed = inner(gradient(f, here), transport(y, here, log_map(y, z)))
        gap, rate = rho * t * start - f(here), rho * start - speed
        proof.have((dist(x, z) <= r + 1) & (dist(x, y) <= eta), geometry.triangle(x=x, y=y, z=z), chosen)
        downhill = proof.have(rho * start <= 0, proof.have(start <= 0, start <= -c) * rho)
        with proof.show(forall(t, implies(between(0, t, tau), derivative_is(t, gap, rate) & (rate >= 0))), t):
            changes = proof.have(
                derivative_is(t, gap, rate), geometry.gradient_along_a_line(f=f, x=y, v=log_map(y, z), t=t)
            )
            proof.have((t <= delta) & (t < 1), t <= tau, tau <= delta, chosen)
            proof.have(C(here), proof[closed_convex(C)][1](y, z, t))
            moved = proof.have(
                dist(y, here) <= delta * r,
                share_of_the_way(x=y, y=z, t=t),
                proof[dist(y, z) <= r] * t,
                proof[t <= delta] * r,
            )
            proof.have(dist(x, here) <= eta, geometry.triangle(x=x, y=y, z=here), moved, chosen, dist(x, y) <= delta)
            near = slopes[1](y, z), slopes[1](here, z), proof[start <= -c] * (1 - rho)
            still = proof.have(slope(here, z) <= rho * start, *near)
            shorter = proof.have((1 - t) * speed <= rho * start, still, proof.apply(logs_of_the_ends(x=y, y=z, t=t))[1])
            proof.conclude(
                changes, proof.have(rate >= 0, proof.have((1 - t) * rate >= 0, shorter, downhill * t), t < 1)
            )
        grows = proof.apply(monotone(F=function(t, gap), D=function(t, rate), a=0, b=tau))
        proof.conclude(grows, geometry.exp_of_zero(x=y))
