"""Why proximal steps converge, as long as their errors fit into a budget.

The errors from step k on raise the value by at most E(k), and the squared distance to a minimiser by at most R(k).
"""

from ...finders.hints import square, times
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import analysis, geometry, limits
from ...logic.language import all_of, define, exists, forall, implies, naturals, positives, reals, sequences
from ...logic.limits import continuous_at, converges, converges_to, often_small, summable, unsummable
from ...logic.manifold import dist, minimises
from ...logic.reals import total
from ...logic.terms import Term, function
from ...theory import fejer
from ...theory.analysis import sequences as real_sequences
from ...theory.analysis import series
from ...theory.analysis.sequences import eventually
from .inexact import IPP, PARAMETERS, STEPS, a, best, beta, delta, epsilon, f, k, n, proposition_6, q, x, y

E, R = sequences("E R")
i, j, m = naturals("i j m")
(c,), (eta,) = reals("c"), positives("eta")

minimising = define(
    "minimising", r"\lim_k #1(@2_k) = \inf #1", [f, a], forall([x, delta], eventually(f(a(k)) <= f(x) + delta))
)
LONG_ENOUGH = unsummable(function(k, 1 / beta(k)))
BUDGET = forall(
    k,
    all_of(
        E(k) >= 0,
        R(k) >= 0,
        E(k + 1) <= E(k) - epsilon(k),
        R(k + 1) <= R(k) - 2 * (epsilon(k) + E(k + 1)) / beta(k),
    ),
)


def time(steps: Term) -> Term:
    return total(k, steps, 1 / beta(k))


def _excess(index: Term) -> Term:
    return f(a(index)) + E(index) - f(x)


def _potential(index: Term | int) -> Term:
    return dist(a(index), x) ** 2 + R(index)


@lemma(
    "greg.theorem-5/step",
    (_excess(n + 1) <= _excess(n)) & (_potential(n + 1) <= _potential(n) - 2 * _excess(n + 1) / beta(n)),
    [*IPP, BUDGET],
)
def step(p: Proof) -> None:
    p.have(beta(n) > 0, p[PARAMETERS](n))
    budget, way = p[BUDGET](n), geometry.distance(x=a(n + 1), y=a(n))
    p.have(
        f(a(n + 1)) <= f(a(n)) + epsilon(n), p[STEPS](n, a(n)), way, times(beta(n) > 0, square(dist(a(n + 1), a(n))))
    )
    p.have(_excess(n + 1) <= _excess(n), budget[2])
    p.conclude(proposition_6, budget[3], square(dist(a(n + 1), a(n))))


@lemma("greg.theorem-5/rate", (time(n) >= 0) & (2 * time(n) * (f(a(n)) - f(x)) <= _potential(0)), [*IPP, BUDGET])
def rate(p: Proof) -> None:
    rates = function(k, 1 / beta(k))
    so_far = (time(j) >= 0) & (2 * time(j) * _excess(j) + _potential(j) <= _potential(0))
    with p.induction(j, so_far, analysis.sums(F=rates, n=0)) as always:
        p.have(beta(j) > 0, p[PARAMETERS](j))
        falls, longer = p.apply(step(n=j)), p.apply(analysis.sums(F=rates, n=j))[1]
        p.have(time(j + 1) >= 0, longer, time(j) >= 0)
        p.conclude(longer, falls[0] * p[time(j) >= 0], falls[1], p[so_far][1])
    budget = p[BUDGET](n)
    p.conclude(always(n), always(n)[0] * budget[0], budget[1], square(dist(a(n), x)))


@lemma("greg.theorem-5/values", minimising(f, a), [*IPP, BUDGET, LONG_ENOUGH])
def values(p: Proof) -> None:
    with p.show(forall(k, 1 / beta(k) >= 0), k):
        p.have(beta(k) > 0, p[PARAMETERS](k))
    with p.show(minimising(f, a), x, delta):
        late = p.obtain(p[LONG_ENOUGH](_potential(0) / (2 * delta)), m)
        p.take(m)
        with p.show(p.goal.args[1], i):
            later = p.apply(series.sums_rise(a=function(k, 1 / beta(k)), m=m, n=i))
            bound = p.apply(rate(n=i))
            long = p.have(2 * time(i) * delta > _potential(0), late[1], later * delta)
            p.conclude(bound[1], long, bound[0] * p.by_contradiction())


_falls = dist(a(n + 1), x) ** 2 <= dist(a(n), x) ** 2 + R(n) - R(n + 1)


@lemma("greg.theorem-5/quasi-fejer", _falls & (R(n) - R(n + 1) >= 0), [*IPP, BUDGET, minimises(f, x)])
def quasi_fejer(p: Proof) -> None:
    given, left = p[PARAMETERS](n), p[BUDGET](n + 1)[0]
    p.have(beta(n) > 0, given)
    p.have(R(n) - R(n + 1) >= 0, p[BUDGET](n)[3], given[1], left)
    gain = p.have(_excess(n + 1) / beta(n) >= 0, p[minimises(f, x)](a(n + 1)), left)
    p.conclude(p.apply(step)[1], gain)


@lemma("greg.theorem-5/nothing", summable(function(k, 0 * k)))
def nothing_is_summable(p: Proof) -> None:
    p.conclude(series.summable_by_descent(a=function(k, 0 * k), b=function(k, 0 * k), t=1, d=0))


_ARRIVES = exists(x, minimises(f, x) & converges_to(a, x))


@lemma("greg.theorem-5/points", _ARRIVES, [*IPP, BUDGET, minimising(f, a), minimises(f, best)])
def iterates(p: Proof) -> None:
    """The iterates are quasi-Fejer for every minimiser, and one of their cluster points is a minimiser."""
    none, spent = function(k, 0 * k), function(k, R(k) - R(k + 1))

    def towards(minimiser: Term) -> dict[str, Term]:
        with p.show(
            forall(k, dist(a(k + 1), minimiser) ** 2 <= (1 + none(k)) * dist(a(k), minimiser) ** 2 + spent(k)), k
        ):
            p.conclude(quasi_fejer(x=minimiser, n=k))
        return {"p": a, "x": minimiser, "e": none, "g": spent}

    with p.show(forall(k, (none(k) >= 0) & (spent(k) >= 0)), k):
        p.conclude(quasi_fejer(x=best, n=k))
    with p.show(forall(k, R(k) >= 0), k):
        p.conclude(p[BUDGET](k)[1])
    p.apply(nothing_is_summable)
    p.apply(series.summable_by_descent(a=R, b=spent, t=1, d=0))
    p.apply(fejer.quasi_fejer_bounded(**towards(best)))
    with p.show(forall(y, continuous_at(f, y)), y):
        p.conclude(limits.convex_functions(f=f, x=y))
    with p.show(often_small(function(k, f(a(k)) - f(best))), eta, i):
        late = p.obtain(p[minimising(f, a)](best, eta), m)
        p.obtain(real_sequences.common_bound(m=m, n=i), j)
        p.take(j)
        p.conclude(late[1](j))
    low = p.obtain(fejer.low_cluster_point(p=a, f=f, c=f(best)), x)
    with p.show(minimises(f, x), y):
        p.conclude(low[1], p[minimises(f, best)](y))
    p.apply(fejer.quasi_fejer_converges(**towards(x)))
    p.take(x)
    p.conclude()


_is_least, _is_approached = forall(y, f(y) >= c), converges(function(k, f(q(k))), c)
_VALUES_CONVERGE = converges(function(k, f(a(k))), c)


@lemma("greg.theorem-5/boundary", _VALUES_CONVERGE, [minimising(f, a), _is_least, _is_approached])
def boundary(p: Proof) -> None:
    p.introduce(eta)
    near = p.obtain(p[_is_approached](eta / 2), j)
    late = p.obtain(p[minimising(f, a)](q(j), eta / 2), m)
    p.take(m)
    with p.show(p.goal.args[1], i):
        p.have(f(a(i)) - c <= eta, near[1](j), late[1](i))
        p.conclude(real_sequences.within(c=f(a(i)) - c, d=eta), p[_is_least](a(i)))


CONVERGES = all_of(
    minimising(f, a),
    implies(_is_least & _is_approached, _VALUES_CONVERGE),
    implies(exists(x, minimises(f, x)), _ARRIVES),
)


@lemma("greg.theorem-5/any-budget", CONVERGES, [*IPP, BUDGET, LONG_ENOUGH])
def within_a_budget(p: Proof) -> None:
    p.apply(values)
    with p.show(CONVERGES.args[1]):
        p.apply(boundary)
    with p.show(CONVERGES.args[2]):
        p.obtain(exists(x, minimises(f, x)), best)
        p.apply(iterates)
    p.conclude()
