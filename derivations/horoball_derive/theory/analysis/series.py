"""Series of nonnegative terms, and real sequences that decrease up to summable errors."""

from typing import Any

from ...finders.hints import times
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import analysis
from ...logic.language import all_of, exists, forall, implies, nonnegatives
from ...logic.limits import converges, often_small, summable, unsummable
from ...logic.reals import HALF, total
from ...logic.terms import Term, function
from .sequences import (
    a,
    b,
    c,
    common_bound,
    d,
    decreasing,
    decreasing_converges,
    decreasing_from,
    e,
    epsilon,
    eventually,
    eventually_bounded,
    from_index,
    g,
    i,
    j,
    k,
    limit_of_multiple,
    limit_of_sum,
    m,
    n,
    r,
    s,
    t,
    tail,
    within,
)


def partial_sum(terms: Term, count: Any) -> Term:
    return total(i, count, terms(i))


def _one_more(count: Any, *series: Term) -> list[Any]:
    """The partial sums start at zero, and grow by the term at `count`."""
    return [analysis.sums(F=own, n=count) for own in series]


def _nonnegative(terms: Term) -> Term:
    return forall(k, terms(k) >= 0)


_negated_sums = function(k, -partial_sum(a, k))


@lemma("series.sums-rise", partial_sum(a, m) <= partial_sum(a, n), [_nonnegative(a), m <= n])
def sums_rise(p: Proof) -> None:
    with p.show(forall(k, _negated_sums(k + 1) <= _negated_sums(k)), k):
        p.conclude(*_one_more(k, a), p[_nonnegative(a)](k))
    p.conclude(decreasing(a=_negated_sums))


_sums = function(k, partial_sum(a, k))


@lemma(
    "series.sums-converge",
    exists(c, converges(_sums, c) & forall(k, _sums(k) <= c)),
    [_nonnegative(a), summable(a)],
)
def sums_converge(p: Proof) -> None:
    most = p.obtain(summable(a), d)
    with p.show(forall(k, _negated_sums(k + 1) <= _negated_sums(k)), k):
        p.conclude(*_one_more(k, a), p[_nonnegative(a)](k))
    with p.show(forall(k, _negated_sums(k) >= -d), k):
        p.conclude(most(k))
    limit = p.obtain(decreasing_converges(a=_negated_sums, d=-d), s)
    p.apply(limit_of_multiple(a=_negated_sums, b=_sums, c=s, t=-1))
    p.take(-1 * s)
    p.conclude(limit[1])


@lemma(
    "series.tails",
    exists(m, forall(n, partial_sum(a, n) - partial_sum(a, m) <= epsilon)),
    [_nonnegative(a), summable(a)],
)
def tails(p: Proof) -> None:
    limit = p.obtain(sums_converge, c)
    near = tail(p, converges(_sums, c), epsilon, j)
    p.take(j)
    with p.show(p.goal.args[1], n):
        p.conclude(near(j), limit[1](n))


@lemma("series.terms-vanish", converges(a, 0), [_nonnegative(a), summable(a)])
def terms_vanish(p: Proof) -> None:
    p.introduce(epsilon)
    rest = p.obtain(tails, m)[1]
    with from_index(p, m):
        p.have(a(k) <= epsilon, rest(k + 1), sums_rise(n=k), *_one_more(k, a))
        p.apply(within(c=a(k) - 0, d=epsilon), p[_nonnegative(a)](k))


_dominated = forall(k, g(k) <= s * a(k) + t * b(k))


@lemma("series.dominated", summable(g), [summable(a), summable(b), s >= 0, t >= 0, _dominated])
def dominated(p: Proof) -> None:
    termwise = partial_sum(g, j) <= s * partial_sum(a, j) + t * partial_sum(b, j)
    with p.induction(j, termwise, *_one_more(0, a, b, g)) as always:
        p.conclude(*_one_more(j, a, b, g), p[_dominated](j))
    first, second = p.obtain(summable(a), c), p.obtain(summable(b), d)
    p.take(s * c + t * d)
    p.introduce(n)
    p.conclude(always(n), first(n) * s, second(n) * t)


_descends, _floor = forall(k, a(k + 1) <= a(k) - t * b(k)), forall(k, a(k) >= d)


@lemma("series.summable-by-descent", summable(b), [_descends, _floor, t > 0])
def summable_by_descent(p: Proof) -> None:
    with p.induction(j, t * partial_sum(b, j) <= a(0) - a(j), *_one_more(0, b)) as always:
        p.conclude(*_one_more(j, b), p[_descends](j))
    p.take((a(0) - d) / t)
    p.introduce(n)
    p.conclude(p.have(t * partial_sum(b, n) <= a(0) - d, always(n), p[_floor](n)))


_weighted = forall(k, b(k) * a(k) <= g(k))


@lemma("series.small-by-weights", often_small(a), [_nonnegative(b), unsummable(b), _weighted, summable(g)])
def small_by_weights(p: Proof) -> None:
    """If a stayed above epsilon, the sums of g would grow like epsilon times those of b."""
    p.introduce(epsilon, m)
    large, lead = p.by_contradiction(), function(k, epsilon * partial_sum(b, k) - partial_sum(g, k))
    with p.show(forall(k, implies(k >= m, lead(k + 1) <= lead(k))), k):
        above = p.have(a(k) > epsilon, large(k))
        p.conclude(*_one_more(k, b, g), p[_weighted](k), above * p[_nonnegative(b)](k))
    most = p.obtain(summable(g), c)
    p.obtain(p[unsummable(b)]((lead(m) + c) / epsilon), n)
    p.obtain(common_bound, j)
    late = p.have(partial_sum(b, j) > (lead(m) + c) / epsilon, sums_rise(a=b, m=n, n=j))
    p.conclude(late * epsilon, decreasing_from(a=lead, n=j), most(j))


_settles = exists(c, converges(a, c)) & summable(b)
_almost, _signs = forall(k, a(k + 1) <= a(k) - b(k) + g(k)), forall(k, (a(k) >= 0) & (b(k) >= 0) & (g(k) >= 0))


@lemma("series.almost-decreasing", _settles, [_almost, _signs, summable(g)])
def almost_decreasing(p: Proof) -> None:
    """Without the errors so far, the sequence decreases."""
    errors, rest = function(k, partial_sum(g, k)), function(k, a(k) - partial_sum(g, k))
    p.have(_nonnegative(g), _signs)
    whole = p.obtain(sums_converge(a=g), s)
    with p.show(forall(k, rest(k + 1) <= rest(k) - 1 * b(k)), k) as descends:
        p.conclude(*_one_more(k, g), p[_almost](k))
    p.have(forall(k, rest(k + 1) <= rest(k)), descends, _signs)
    p.have(forall(k, rest(k) >= -s), whole[1], _signs)
    p.apply(summable_by_descent(a=rest, t=1, d=-s))
    p.obtain(decreasing_converges(a=rest, d=-s), r)
    with p.show(exists(c, converges(a, c))):
        p.take(r + s)
        p.apply(limit_of_sum(a=rest, b=errors, g=a, c=r, d=s))
    p.conclude()


_now, _growth, _error, _spent = nonnegatives("u v w S")


@lemma(
    "series.discounted-step",
    c * (1 - _spent - _growth) <= _now * (1 - _spent) + _error,
    [c <= (1 + _growth) * _now + _error, _spent + _growth <= 1],
)
def discounted_step(p: Proof) -> None:
    step = times(c <= (1 + _growth) * _now + _error, _spent + _growth <= 1)
    p.conclude(step, times(_now >= 0, _growth, _spent + _growth), times(_error >= 0, _spent + _growth))


_quasi = forall(k, a(k + 1) <= (1 + e(k)) * a(k) - b(k) + g(k))
_all_signs = forall(k, (a(k) >= 0) & (b(k) >= 0) & (e(k) >= 0) & (g(k) >= 0))
_QUASI_FEJER = [_quasi, _all_signs, summable(e), summable(g)]


@lemma("series.quasi-fejer-bounded", exists(r, forall(k, a(k) <= r)), _QUASI_FEJER)
def quasi_fejer_is_bounded(p: Proof) -> None:
    """From an index m on, the e_k add up to at most 1/2, and a_k decreases once it is discounted by them."""
    p.have(_nonnegative(e), _all_signs)
    rest, most = p.obtain(tails(a=e, varepsilon=HALF), m)[1], p.obtain(summable(g), s)
    spent = function(k, partial_sum(e, k) - partial_sum(e, m))
    discounted = function(k, a(k) * (1 - spent(k)) - partial_sum(g, k))
    with p.show(forall(k, implies(k >= m, discounted(k + 1) <= discounted(k))), k):
        signs = p.have(all_of(a(k) >= 0, b(k) >= 0, e(k) >= 0, g(k) >= 0), p[_all_signs](k))
        p.have(spent(k) >= 0, sums_rise(a=e, n=k))
        p.have(spent(k) + e(k) <= 1, rest(k + 1), *_one_more(k, e))
        step = p.apply(discounted_step(c=a(k + 1), u=a(k), v=e(k), w=g(k), S=spent(k)), p[_quasi](k), signs)
        p.conclude(step, *_one_more(k, e, g))
    with p.show(eventually(a(k) <= 2 * (discounted(m) + s))), from_index(p, m):
        p.conclude(decreasing_from(a=discounted, n=k), most(k), rest(k) * p[_all_signs](k)[0])
    p.apply(eventually_bounded(d=2 * (discounted(m) + s)))


@lemma("series.quasi-fejer", _settles, _QUASI_FEJER)
def quasi_fejer(p: Proof) -> None:
    most = p.obtain(quasi_fejer_is_bounded, r)
    p.have(r >= 0, most(0), p[_all_signs](0))
    errors = function(k, r * e(k) + g(k))
    p.apply(dominated(a=e, b=g, g=errors, s=r, t=1))
    with p.show(forall(k, a(k + 1) <= a(k) - b(k) + errors(k)), k):
        p.conclude(p[_quasi](k), most(k) * p[_all_signs](k)[2])
    with p.show(forall(k, (a(k) >= 0) & (b(k) >= 0) & (errors(k) >= 0)), k):
        p.conclude(p[_all_signs](k), p[_all_signs](k)[2] * r)
    p.apply(almost_decreasing(g=errors))
