"""Sequences of points: cluster points, and the convergence of Fejer and quasi-Fejer sequences."""

from ..finders.hints import square, times
from ..finders.lemma import lemma
from ..finders.proof import Proof
from ..logic.axioms import analysis, geometry, limits
from ..logic.language import equal, exists, forall, implies, sequences, symbol
from ..logic.limits import bounded, cluster_point, continuous_at, converges, converges_to, often_small, summable
from ..logic.manifold import SET, closed, dist, functions, points
from ..logic.terms import POINT, Term, function
from .analysis import series
from .analysis.sequences import (
    a,
    c,
    common_bound,
    convergent_is_bounded,
    decreasing,
    decreasing_converges,
    delta,
    e,
    epsilon,
    from_index,
    g,
    i,
    j,
    k,
    m,
    n,
    r,
    s,
    tail,
)

p, q = sequences("p q", POINT)
x, y, z = points("x y z")
(f,), C = functions("f"), symbol("C", SET)

# Cluster points


@lemma("fejer.bounded-about", exists(r, forall(k, dist(p(k), x) <= r)), [bounded(p)])
def bounded_about(proof: Proof) -> None:
    near = proof.obtain(bounded(p), y, s)
    proof.take(s + dist(y, x))
    proof.introduce(k)
    proof.conclude(near(k), geometry.triangle(x=p(k), y=y, z=x))


def _near_and_small(x: Term, a: Term) -> Term:
    return forall([epsilon, n], exists(k, (k >= n) & (dist(p(k), x) <= epsilon) & (a(k) <= epsilon)))


@lemma(
    "fejer.cluster-where-small", exists(x, cluster_point(p, x) & _near_and_small(x, a)), [bounded(p), often_small(a)]
)
def cluster_where_small(proof: Proof) -> None:
    """Choose q_j among the p_k with k >= j and a_k <= 1 / (j + 1), and take a cluster point of those."""
    fits = function(j, function(z, exists(i, (i >= j) & equal(z, p(i)) & ((j + 1) * a(i) <= 1))))
    with proof.show(forall(k, exists(x, fits(k)(x))), j):
        proof.have(j + 1 > 0)
        proof.have(1 / (j + 1) > 0)
        small = proof.obtain(proof[often_small(a)](1 / (j + 1), j), m)[1][1]
        proof.take(p(m), m)
        proof.conclude(small * (j + 1))
    chosen = proof.obtain(limits.countable_choice(A=fits), q)
    with proof.show(bounded(q)):
        inside = proof.obtain(bounded(p), y, s)
        proof.take(y, s)
        proof.introduce(j)
        proof.conclude(proof.obtain(chosen(j), m)[1][1], inside(m))
    proof.obtain(limits.hopf_rinow(p=q), y)
    with proof.show(_near_and_small(y, a), epsilon, n) as both:
        large = proof.obtain(analysis.archimedes(x=n + 1 / epsilon), m)
        proof.have(m >= n, large, proof.have(1 / epsilon > 0))
        near = proof.obtain(proof[cluster_point(q, y)](epsilon, m), j)[1][1]
        entry = proof.obtain(chosen(j), i)[1]
        late = proof.have((j + 1) * epsilon >= 1, proof.have(j + 1 >= 1 / epsilon, large, j >= m, n >= 0) * epsilon)
        proof.have(a(i) <= epsilon, proof.have((j + 1) * (epsilon - a(i)) >= 0, late, entry[2]), proof.have(j + 1 > 0))
        proof.have(i >= n, i >= j, j >= m, m >= n)
        proof.take(i)
        proof.conclude(near, entry[1])
    with proof.show(cluster_point(p, y), epsilon, n):
        proof.obtain(both(epsilon, n), j)
        proof.take(j)
    proof.take(y)
    proof.conclude(both)


_only = forall(y, implies(cluster_point(p, y), equal(y, x)))


@lemma("fejer.one-cluster-point", converges_to(p, x), [bounded(p), _only])
def one_cluster_point(proof: Proof) -> None:
    """The points that stay delta away from x would have a cluster point of their own."""
    proof.introduce(delta)
    away, margin = proof.by_contradiction(), function(k, delta - dist(p(k), x))
    with proof.show(often_small(margin), epsilon, m):
        proof.obtain(proof.have(exists(k, (k >= m) & (dist(p(k), x) > delta)), away(m)), j)
        proof.take(j)
    other = proof.obtain(cluster_where_small(a=margin), z)
    proof.conclude(proof.obtain(other[1](delta / 3, 0), j), proof[_only](z))


_inside = forall(k, C(p(k)))


@lemma("fejer.cluster-in-closed", C(x), [closed(C), _inside, cluster_point(p, x)])
def cluster_in_closed(proof: Proof) -> None:
    with proof.show(forall(epsilon, exists(y, C(y) & (dist(x, y) < epsilon))), epsilon):
        proof.obtain(proof[cluster_point(p, x)](epsilon / 2, 0), j)
        proof.take(p(j))
        proof.conclude(proof[_inside](j))
    proof.conclude(proof[closed(C)](x))


_approach = converges(function(k, dist(p(k), q(k))), 0)


@lemma("fejer.cluster-nearby", cluster_point(q, x), [cluster_point(p, x), _approach])
def cluster_nearby(proof: Proof) -> None:
    proof.introduce(epsilon, n)
    near = tail(proof, _approach, epsilon / 2, m)
    proof.obtain(common_bound, j)
    proof.obtain(proof[cluster_point(p, x)](epsilon / 2, j), i)
    proof.take(i)
    proof.conclude(near(i), geometry.triangle(x=q(i), y=p(i), z=x))


# Values of a continuous function

_values = function(k, f(p(k)))


@lemma("fejer.cluster-value", equal(f(x), c), [cluster_point(p, x), continuous_at(f, x), converges(_values, c)])
def cluster_value(proof: Proof) -> None:
    for low, high in ((c, f(x)), (f(x), c)):
        with proof.show(high <= low):
            proof.by_contradiction()
            continuity = proof.obtain(proof[continuous_at(f, x)]((high - low) / 3), delta)[1]
            near = tail(proof, converges(_values, c), (high - low) / 3, m)
            proof.obtain(proof[cluster_point(p, x)](delta, m), j)
            proof.conclude(near(j), continuity(p(j)))
    proof.conclude()


_continuous, _excess = forall(y, continuous_at(f, y)), function(k, f(p(k)) - c)


@lemma(
    "fejer.low-cluster-point",
    exists(x, cluster_point(p, x) & (f(x) <= c)),
    [bounded(p), _continuous, often_small(_excess)],
)
def low_cluster_point(proof: Proof) -> None:
    found = proof.obtain(cluster_where_small(a=_excess), z)
    with proof.show(f(z) <= c):
        proof.by_contradiction()
        third = (f(z) - c) / 3
        continuity = proof.obtain(proof[_continuous](z)(third), delta)[1]
        proof.have(delta + third > 0)
        less = delta * third / (delta + third)
        least = proof.have((less > 0) & (less <= delta) & (less <= third), times(delta > 0, third > 0))
        entry = proof.obtain(found[1](less, 0), j)
        proof.have(dist(z, p(j)) <= delta, entry, least)
        proof.conclude(entry, least, continuity(p(j)))
    proof.take(z)


# Fejer sequences

_squares = function(k, dist(p(k), x) ** 2)
_fejer = forall(k, _squares(k + 1) <= _squares(k))
_errors = forall(k, (e(k) >= 0) & (g(k) >= 0))
_QUASI = [forall(k, _squares(k + 1) <= (1 + e(k)) * _squares(k) + g(k)), _errors, summable(e), summable(g)]


@lemma("fejer.settles", converges_to(p, x), [converges(_squares, c), cluster_point(p, x)])
def settles(proof: Proof) -> None:
    proof.introduce(epsilon)
    proof.have(epsilon**2 / 4 > 0)
    near = tail(proof, converges(_squares, c), epsilon**2 / 4, m)
    close = proof.obtain(proof[cluster_point(p, x)](epsilon / 2, m), j)[1][1]
    proof.have(c <= epsilon**2 / 2, near(j), close * (epsilon / 2 + dist(p(j), x)))
    with from_index(proof, m):
        proof.conclude(proof.have(_squares(k) <= epsilon**2, near(k)), epsilon > 0)


@lemma("fejer.bounded", bounded(p) & forall(k, dist(p(k), x) <= dist(p(0), x)), [_fejer])
def fejer_bounded(proof: Proof) -> None:
    with proof.show(forall(k, dist(p(k), x) <= dist(p(0), x)), j):
        proof.conclude(decreasing(a=_squares, m=0, n=j), dist(p(0), x) >= 0)
    with proof.show(bounded(p)):
        proof.take(x, dist(p(0), x))
    proof.conclude()


@lemma("fejer.converges", converges_to(p, x), [_fejer, cluster_point(p, x)])
def fejer_converges(proof: Proof) -> None:
    proof.obtain(decreasing_converges(a=_squares, d=0), c)
    proof.apply(settles)


@lemma("fejer.quasi-distances", exists(c, converges(_squares, c)), _QUASI)
def quasi_fejer_distances(proof: Proof) -> None:
    proof.apply(series.quasi_fejer(a=_squares, b=function(k, 0)), *_QUASI[:2])


@lemma("fejer.quasi-bounded", bounded(p), _QUASI)
def quasi_fejer_bounded(proof: Proof) -> None:
    proof.obtain(quasi_fejer_distances, c)
    most = proof.obtain(convergent_is_bounded(a=_squares), s)
    proof.take(x, 1 + s)
    proof.introduce(k)
    proof.conclude(most(k), square(dist(p(k), x) - 1), square(dist(p(k), x)))


@lemma("fejer.quasi-converges", converges_to(p, x), [*_QUASI, cluster_point(p, x)])
def quasi_fejer_converges(proof: Proof) -> None:
    proof.obtain(quasi_fejer_distances, c)
    proof.apply(settles)
