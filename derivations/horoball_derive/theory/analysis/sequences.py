"""Real sequences: monotone ones converge, and the rules for limits."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...finders.hints import times
from ...finders.lemma import lemma
from ...finders.proof import Fact, Proof
from ...logic.axioms import analysis, limits
from ...logic.language import equal, exists, forall, implies, natural, naturals, positives, reals, sequences
from ...logic.limits import converges, often_small
from ...logic.terms import Term, function

a, b, e, g = sequences("a b e g")
c, d, r, s, t = reals("c d r s t")
i, j, k, m, n = naturals("i j k m n")
epsilon, delta = positives("varepsilon delta")


def eventually(formula: Term) -> Term:
    """The formula in k holds from some index on."""
    return exists(n, forall(k, implies(k >= n, formula)))


def tail(p: Proof, limit: Term, tolerance: Any, start: Term) -> Fact:
    """Names the index from which a convergent sequence stays within the tolerance. Call the fact with a later one."""
    return p.obtain(p[limit](tolerance), start)[1]


@contextmanager
def from_index(p: Proof, start: Term) -> Iterator[None]:
    """The goal says that something holds eventually, and the block shows it for each k from `start` on."""
    p.take(start)
    with p.show(p.goal.args[1], k):
        yield


# Numbers


@lemma("sequences.natural-sum", natural(m + n) & (m >= 0) & (n >= 0))
def natural_sum(p: Proof) -> None:
    with p.induction(j, natural(m + j)) as always:
        p.conclude(analysis.naturals_go_on(n=m + j))
    p.conclude(always(n))


@lemma("sequences.common-bound", exists(j, (j >= m) & (j >= n)))
def common_bound(p: Proof) -> None:
    p.apply(natural_sum)
    p.take(m + n)


@lemma("sequences.within", abs(c) <= d, [c <= d, c >= -d])
def within(p: Proof) -> None:
    p.conclude(p.have(abs(c) ** 2 <= d**2, times(c <= d, c >= -d)), p.have(d >= 0))


@lemma("sequences.small-multiple", exists(delta, forall(c, implies(abs(c) <= delta, abs(t * c) <= epsilon))))
def small_multiple(p: Proof) -> None:
    p.have(1 + abs(t) > 0)
    p.have((small := epsilon / (1 + abs(t))) > 0)
    p.take(small)
    with p.show(p.goal.args[1], c):
        p.have(abs(t) * abs(c) <= epsilon, times(abs(c) <= small, abs(t)), small > 0)
        p.have(t * c <= abs(t) * abs(c), times(abs(t) >= t, abs(c) >= -c), times(abs(t) >= -t, abs(c) >= c))
        p.have(-t * c <= abs(t) * abs(c), times(abs(t) >= t, abs(c) >= c), times(abs(t) >= -t, abs(c) >= -c))
        p.apply(within(c=t * c, d=epsilon))


# Monotone sequences

_falls, _falls_later = forall(k, a(k + 1) <= a(k)), forall(k, implies(k >= m, a(k + 1) <= a(k)))


@lemma("sequences.decreasing-from", a(n) <= a(m), [_falls_later, m <= n])
def decreasing_from(p: Proof) -> None:
    with p.show(implies(m <= 0, a(0) <= a(m))):
        p.have(equal(m, 0))
    with p.induction(j, claim := implies(m <= j, a(j) <= a(m))) as always:
        p.introduce()
        with p.case(m <= j) as later:
            p.conclude(claim, p[_falls_later](j))
        with p.case(j < m) as first:
            p.have(equal(m, j + 1), analysis.naturals_are_apart(m=j, n=m))
        p.conclude(later, first)
    p.conclude(always(n))


@lemma("sequences.decreasing", a(n) <= a(m), [_falls, m <= n])
def decreasing(p: Proof) -> None:
    with p.show(_falls_later, k):
        p.conclude(p[_falls](k))
    p.apply(decreasing_from)


_floor = forall(k, a(k) >= d)


@lemma("sequences.decreasing-converges", exists(c, converges(a, c) & forall(k, a(k) >= c)), [_falls, _floor])
def decreasing_converges(p: Proof) -> None:
    """The limit is -s, where s is the least upper bound of the numbers -a_k."""
    below = function(t, exists(k, t <= -a(k)))
    with p.show(exists(t, below(t))):
        p.take(-a(0), 0)
    with p.show(forall(t, implies(below(t), t <= -d)), t):
        p.conclude(p.obtain(below(t), i), p[_floor](i))
    bound = p.obtain(limits.least_upper_bound(S=below, b=-d), s)
    with p.show(forall(k, a(k) >= -s), j) as above:
        with p.show(below(-a(j))):
            p.take(j)
        p.conclude(bound[0](-a(j)))
    with p.show(converges(a, -s), epsilon):
        p.obtain(p.obtain(bound[1](s - epsilon), r)[0], m)
        with from_index(p, m):
            p.conclude(p.apply(decreasing(n=k)), above(k), within(c=a(k) + s, d=epsilon))
    p.take(-s)
    p.conclude(above)


# Limits


_is_sum, _is_multiple = forall(k, equal(g(k), a(k) + b(k))), forall(k, equal(b(k), t * a(k)))


@lemma("sequences.limit-of-sum", converges(g, c + d), [converges(a, c), converges(b, d), _is_sum])
def limit_of_sum(p: Proof) -> None:
    p.introduce(epsilon)
    first, second = tail(p, converges(a, c), epsilon / 2, m), tail(p, converges(b, d), epsilon / 2, n)
    p.obtain(common_bound, j)
    with from_index(p, j):
        p.apply(within(c=g(k) - (c + d), d=epsilon), first(k), second(k), p[_is_sum](k))


@lemma("sequences.limit-of-multiple", converges(b, t * c), [converges(a, c), _is_multiple])
def limit_of_multiple(p: Proof) -> None:
    p.introduce(epsilon)
    small = p.obtain(small_multiple, delta)[1]
    near = tail(p, converges(a, c), delta, m)
    with from_index(p, m):
        p.conclude(near(k), small(a(k) - c), p[_is_multiple](k))


_square_squeezed = forall(k, a(k) ** 2 <= t * b(k))


@lemma("sequences.squeeze-square", converges(a, 0), [converges(b, 0), _square_squeezed])
def squeeze_square(p: Proof) -> None:
    p.introduce(epsilon)
    p.apply(limit_of_multiple(a=b, b=(scaled := function(k, t * b(k))), c=0))
    p.have(epsilon**2 > 0)
    near = tail(p, converges(scaled, t * 0), epsilon**2, m)
    with from_index(p, m):
        p.conclude(p.have(abs(a(k) - 0) ** 2 <= epsilon**2, near(k), p[_square_squeezed](k)), epsilon > 0)


def _bounded_from(start: Any) -> Term:
    return exists(r, forall(k, implies(k >= start, a(k) <= r)))


_has_a_bound = exists(r, forall(k, a(k) <= r))


@lemma("sequences.eventually-bounded", _has_a_bound, [eventually(a(k) <= d)])
def eventually_bounded(p: Proof) -> None:
    """The terms before the tail are taken in one by one."""
    with p.show(implies(_bounded_from(0), _has_a_bound)):
        low = p.obtain(_bounded_from(0), s)
        p.take(s)
        p.introduce(k)
        p.conclude(low(k))
    with p.induction(j, claim := implies(_bounded_from(j), _has_a_bound)) as always:
        p.introduce()
        low = p.obtain(_bounded_from(j + 1), s)
        with p.show(_bounded_from(j)) as earlier:
            p.take(s + abs(a(j) - s))
            p.introduce(k)
            with p.case(j < k) as later:
                p.conclude(p.have(k >= j + 1, analysis.naturals_are_apart(m=j, n=k)), low(k))
            with p.case(j >= k) as first:
                p.have(equal(k, j))
            p.conclude(later, first)
        p.conclude(earlier, claim)
    p.obtain(eventually(a(k) <= d), m)
    with p.show(_bounded_from(m)):
        p.take(d)
    p.conclude(always(m))


@lemma("sequences.convergent-is-bounded", _has_a_bound, [converges(a, c)])
def convergent_is_bounded(p: Proof) -> None:
    near = tail(p, converges(a, c), 1, m)
    with p.show(eventually(a(k) <= c + 1)), from_index(p, m):
        p.conclude(near(k))
    p.apply(eventually_bounded(d=c + 1))


# Small infinitely often

_compared = forall(k, a(k) <= t * b(k))


@lemma("sequences.small-by-comparison", often_small(a), [often_small(b), _compared, t >= 0])
def small_by_comparison(p: Proof) -> None:
    p.introduce(epsilon, n)
    small = p.obtain(small_multiple, delta)[1]
    low = p.obtain(p[often_small(b)](delta, n), j)[1][1]
    p.have(abs(delta) <= delta, within(c=delta, d=delta))
    p.take(j)
    p.conclude(p[_compared](j), low * t, small(delta))


_squares_are_small = often_small(function(k, a(k) ** 2))


@lemma("sequences.small-root", often_small(a), [_squares_are_small])
def small_root(p: Proof) -> None:
    p.introduce(epsilon, n)
    p.have(epsilon**2 > 0)
    low = p.obtain(p[_squares_are_small](epsilon**2, n), j)[1][1]
    p.take(j)
    p.conclude(low, epsilon > 0)
