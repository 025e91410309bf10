"""Infinite runs of Algorithm 2: Theorem 21, and the same for the library's safeguard."""

from typing import Any

import horoball as hb

from ...evidence.runs import Run
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import geometry
from ...logic.axioms.busemann import b_subgradient
from ...logic.axioms.limits import convex_functions
from ...logic.language import all_of, equal, exists, forall, implies, reals
from ...logic.limits import (
    bounded,
    cluster_point,
    continuous_at,
    converges,
    converges_to,
    often_small,
    summable,
    unsummable,
)
from ...logic.manifold import convex, dist, inner, log_map, minimises, norm, points, subgradient
from ...logic.terms import Term, function
from ...theory import fejer
from ...theory.analysis import sequences, series
from ...theory.analysis.sequences import epsilon, from_index
from ...theory.geometry import cauchy_schwarz, length_of_log, same_point
from . import descent, rules, subgradient_steps
from .descent import error_rule, f, sigma, x
from .experiments.runs import Problem
from .horofunctions import rays
from .residuals import STEP, depth, j, k, mu, p, projections_are_defined, q, triple, v

(y, z), (c, r) = points("y z"), reals("c r")
_p, _q, _v, _mu = rays.p, rays.q, rays.v, descent.mu  # of one step


@lemma(
    "bhpp.algorithm-2-stop",
    minimises(f, _q),
    [sigma < 1, b_subgradient(f, _q, _v), error_rule(_q, _v, _p, _mu), equal(_v, 0) | equal(_q, _p)],
)
def stops(proof: Proof) -> None:
    with proof.show(equal(_v, 0)) as still:
        with proof.case(equal(_q, _p)) as same:
            proof.by_contradiction()
            with proof.show(norm(_v) > 0) as long:
                proof.conclude(proof.by_contradiction(), rays.no_length)
            across = proof.have(equal(descent.towards, 0), equal(_q, _p), same_point(x=_p))
            proof.conclude(proof.apply(descent.angle)[1], across, long * long * proof[sigma < 1])
        proof.conclude(same, equal(_v, 0) | equal(_q, _p))
    proof.introduce(y)
    proof.conclude(proof.apply(rules.proposition_12(s=_v))(y), still)


# What both methods share


@lemma("bhpp.theorem-21/gap", f(_q) - f(x) <= r * norm(_v), [subgradient(f, _q, _v), dist(_q, x) <= r])
def small_gap(proof: Proof) -> None:
    slope = proof.apply(cauchy_schwarz(x=_q, u=-_v, v=log_map(_q, x)))[1]
    proof.have(-inner(_v, log_map(_q, x)) <= norm(_v) * dist(_q, x), slope, length_of_log(x=_q, y=x))
    proof.conclude(proof[subgradient(f, _q, _v)](x), proof[dist(_q, x) <= r] * norm(_v))


_slopes, _gaps = function(k, norm(v(k))), function(k, f(q(k)) - f(x))
_supported = forall(k, subgradient(f, q(k), v(k)) & (dist(q(k), x) <= r))


@lemma("bhpp.theorem-21/gaps", often_small(_gaps), [_supported, often_small(_slopes)])
def small_gaps(proof: Proof) -> None:
    proof.have(r >= 0, proof[_supported](0))
    with proof.show(forall(k, _gaps(k) <= r * _slopes(k)), k):
        proof.apply(small_gap(q=q(k), v=v(k)), proof[_supported](k))
    proof.apply(sequences.small_by_comparison(a=_gaps, b=_slopes, t=r))


@lemma("bhpp.theorem-21/as-low", minimises(f, z), [minimises(f, x), f(z) <= f(x)])
def as_low(proof: Proof) -> None:
    proof.introduce(y)
    proof.conclude(proof[minimises(f, x)](y))


# Theorem 21

_steps = forall(k, STEP)
RUN = [minimises(f, x), sigma < 1, _steps]
_left, _spent = function(k, dist(p(k), x) ** 2), function(k, depth(k) ** 2)
_inner_steps = function(k, dist(q(k), p(k)))


@lemma("bhpp.theorem-21/fejer", forall(k, _left(k + 1) <= _left(k)) & summable(_spent), RUN)
def is_fejer(proof: Proof) -> None:
    projections_are_defined(proof)
    with proof.show(forall(k, _left(k + 1) <= _left(k) - 1 * _spent(k)), k) as falls:
        proof.conclude(proof.apply(descent.falls(after=p(k + 1), **triple(k)), proof[_steps](k)))
    proof.have(forall(k, _left(k + 1) <= _left(k)), falls)
    proof.apply(series.summable_by_descent(a=_left, b=_spent, t=1, d=0))
    proof.conclude()


@lemma("bhpp.theorem-21-bounded", bounded(p) & converges(_inner_steps, 0), RUN)
def stay_bounded(proof: Proof) -> None:
    projections_are_defined(proof)
    proof.apply(is_fejer)
    proof.apply(fejer.fejer_bounded(p=p))
    proof.apply(series.terms_vanish(a=_spent))
    proof.have(1 - sigma**2 > 0, proof[sigma < 1] * (1 + sigma))
    with proof.show(forall(k, _inner_steps(k) ** 2 <= 1 / (1 - sigma**2) * _spent(k)), k):
        proof.conclude(proof.apply(descent.is_deep(**triple(k)), proof[_steps](k))[3])
    proof.apply(sequences.squeeze_square(a=_inner_steps, b=_spent, t=1 / (1 - sigma**2)))
    proof.conclude()


_weights = function(k, 1 / mu(k) ** 2)


def _penalties_are_positive(proof: Proof, steps: Term) -> None:
    with proof.show(forall(k, (mu(k) > 0) & (mu(k) ** 2 > 0)), k):
        positive = proof[steps](k)[0]
        proof.conclude(positive, positive * positive)


@lemma("bhpp.theorem-21/slopes", often_small(_slopes), [*RUN, unsummable(_weights)])
def small_slopes(proof: Proof) -> None:
    """By (61), the squares of |v| / mu are summable."""
    projections_are_defined(proof)
    _penalties_are_positive(proof, _steps)
    proof.apply(is_fejer)
    squares = function(k, ((1 - sigma) * norm(v(k))) ** 2)
    with proof.show(forall(k, (_weights(k) >= 0) & (_weights(k) * squares(k) <= _spent(k))), k) as weighted:
        proof.have(mu(k) > 0)
        deep, least = proof.apply(descent.is_deep(**triple(k)), proof[_steps](k)), (1 - sigma) * norm(v(k)) / mu(k)
        proof.have(depth(k) + least >= 0, deep[2], proof.have(least >= 0, proof[sigma < 1] * norm(v(k))))
        proof.conclude(deep[1] * (depth(k) + least))
    proof.apply(series.small_by_weights(a=squares, b=_weights, g=_spent), weighted)
    proof.apply(sequences.small_root(a=(scaled := function(k, (1 - sigma) * norm(v(k))))))
    proof.have(1 - sigma > 0)
    proof.apply(sequences.small_by_comparison(a=_slopes, b=scaled, t=1 / (1 - sigma)))


_reach_a_minimiser = exists(y, minimises(f, y) & converges_to(p, y))


@lemma(
    "bhpp.theorem-21-convergence", often_small(_slopes) & _reach_a_minimiser, [convex(f), *RUN, unsummable(_weights)]
)
def converge(proof: Proof) -> None:
    """Where v is small, the points q have a cluster point z. It is a minimiser, and a cluster point of p too."""
    projections_are_defined(proof)
    _penalties_are_positive(proof, _steps)
    proof.apply(stay_bounded)
    proof.apply(small_slopes)
    far = proof.obtain(fejer.bounded_about(p=p), c)
    long = proof.obtain(sequences.convergent_is_bounded(a=_inner_steps, c=0), r)
    with proof.show(forall(k, subgradient(f, q(k), v(k)) & (dist(q(k), x) <= r + c)), k) as supported:
        proof.apply(rules.proposition_12(q=q(k), s=v(k)), proof[_steps](k))
        proof.conclude(far(k), long(k), geometry.triangle(x=q(k), y=p(k), z=x))
    proof.apply(small_gaps(r=r + c))
    with proof.show(bounded(q)):
        proof.take(x, r + c)
        proof.conclude(supported)
    with proof.show(forall(y, continuous_at(f, y)), y):
        proof.apply(convex_functions(x=y))
    proof.obtain(fejer.low_cluster_point(p=q, c=f(x)), z)
    proof.apply(as_low)
    proof.apply(fejer.cluster_nearby(p=q, q=p, x=z))
    proof.apply(is_fejer(x=z))
    proof.apply(fejer.fejer_converges(p=p, x=z))
    with proof.show(_reach_a_minimiser):
        proof.take(z)
    proof.conclude()


# The safeguard

_guarded_steps = forall(
    k,
    all_of(
        mu(k) > 0,
        subgradient(f, q(k), v(k)),
        error_rule(q(k), v(k), p(k), mu(k)),
        norm(v(k)) > 0,
        f(p(k + 1)) <= f(q(k)),
    ),
)
_sublevel, _lengths = forall(y, implies(f(y) <= f(p(0)), dist(y, x) <= r)), function(k, 1 / mu(k))
_GUARDED = [minimises(f, x), _sublevel, sigma < 1, _guarded_steps, unsummable(_lengths)]
_values, _gains = function(k, f(p(k))), function(k, norm(v(k)) ** 2 / mu(k))


@lemma("bhpp.safeguard-1/values", converges(_values, f(x)) & bounded(p), _GUARDED)
def values_converge(proof: Proof) -> None:
    """The values fall by summable amounts. So v is often small, and then q is nearly as low as x."""
    _penalties_are_positive(proof, _guarded_steps)
    with proof.show(forall(k, (f(q(k)) <= f(p(k)) - (1 - sigma) * _gains(k)) & (f(q(k)) <= f(p(k)))), k) as lower:
        proof.have(mu(k) > 0)
        fall = proof.apply(subgradient_steps.descends(y=q(k), **triple(k)), proof[_guarded_steps](k))
        proof.conclude(fall, proof.have(_gains(k) >= 0) * proof[sigma < 1])
    with proof.show(
        forall(k, (f(p(k + 1)) <= f(p(k)) - (1 - sigma) * _gains(k)) & (f(p(k + 1)) <= f(p(k)))), k
    ) as falls:
        proof.conclude(lower(k), proof[_guarded_steps](k)[4])
    proof.have(forall(k, _values(k + 1) <= _values(k)), falls)
    with proof.show(forall(k, f(p(k)) >= f(x)), k) as floor:
        proof.conclude(proof[minimises(f, x)](p(k)))
    with proof.show(forall(k, subgradient(f, q(k), v(k)) & (dist(q(k), x) <= r) & (dist(p(k), x) <= r)), k) as near:
        proof.have(f(q(k)) <= f(p(0)), proof.apply(sequences.decreasing(a=_values, m=0, n=k)), lower(k))
        proof.conclude(proof[_guarded_steps](k)[1], proof[_sublevel](q(k)), proof[_sublevel](p(k)))
    proof.apply(series.summable_by_descent(a=_values, b=_gains, t=1 - sigma, d=f(x)), falls)
    proof.apply(series.small_by_weights(a=function(k, norm(v(k)) ** 2), b=_lengths, g=_gains))
    proof.apply(sequences.small_root(a=_slopes))
    with proof.show(_supported, k):
        proof.conclude(near(k))
    gaps = proof.apply(small_gaps)
    with proof.show(converges(_values, f(x)), epsilon):
        low = proof.obtain(gaps(epsilon, 0), j)[1][1]
        with from_index(proof, j + 1):
            later = proof.apply(sequences.decreasing(a=_values, m=j + 1, n=k))
            proof.have(f(p(k)) - f(x) <= epsilon, later, proof[_guarded_steps](j)[4], low)
            proof.apply(sequences.within(c=f(p(k)) - f(x), d=epsilon), floor(k))
    with proof.show(bounded(p)):
        proof.take(x, r)
        proof.conclude(near)
    proof.conclude()


_is_the_only_one = forall(y, implies(minimises(f, y), equal(y, x)))


@lemma(
    "bhpp.safeguard-1",
    converges(_values, f(x)) & implies(_is_the_only_one, converges_to(p, x)),
    [convex(f), *_GUARDED],
)
def safeguarded(proof: Proof) -> None:
    _penalties_are_positive(proof, _guarded_steps)
    proof.apply(values_converge)
    with proof.show(implies(_is_the_only_one, converges_to(p, x))):
        with proof.show(forall(y, implies(cluster_point(p, y), equal(y, x))), z):
            proof.apply(convex_functions(x=z))
            proof.apply(fejer.cluster_value(p=p, x=z, c=f(x)))
            proof.apply(as_low)
            proof.conclude(proof[_is_the_only_one](z))
        proof.apply(fejer.one_cluster_point(p=p))
    proof.conclude()


def replayed(task: Problem, found: hb.ProximalSolution, tolerated: float, others: dict[Term, Any] | None = None) -> Run:
    """A run of the library, without the last step, in which it stops at q."""
    steps = found.triples[:-1]
    values = {f: task.objective, x: task.minimiser, sigma: tolerated, p: [own.point for own in found.history]}
    values |= {q: [own.q for own in steps], v: [own.v for own in steps], mu: [own.mu for own in steps]}
    return Run(task.space, len(steps), values | (others or {}))
