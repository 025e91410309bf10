"""Finite sums, and two facts about numbers."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...finders.lemma import lemma
from ...finders.proof import Fact, Proof
from ...logic.axioms import analysis
from ...logic.language import equal, exists, forall, implies, naturals, reals, sequences, strictly_between, zero
from ...logic.manifold import inner, points, tangents
from ...logic.reals import total
from ...logic.terms import VECTOR, Term, as_term, function

i, j, k, m, n = naturals("i j k m n")
a, b, s = reals("a b s")
(z,) = points("z")
g, u = tangents("g u", z)
F, G = sequences("F G")
(V,) = sequences("V", VECTOR, function(k, z))


def each(formula: Any, count: Term = n, index: Term = k) -> Term:
    return forall(index, implies(index < count, formula))


def is_sum(vector: Term, summand: Term, count: Term = n) -> Term:
    """The language adds only numbers, so a sum of vectors at z is told by its inner products."""
    return forall(u, equal(inner(vector, u), total(k, count, inner(summand, u))))


def _both_ends(*summands: Term, count: Any = i) -> list[Any]:
    return [analysis.sums(F=own, n=count) for own in summands]


_SUMMANDS, _FACTORS = sequences("F_1 F_2 F_3 F_4 F_5"), reals("c_1 c_2 c_3 c_4 c_5")
_termwise = each(sum(c * own(k) for c, own in zip(_FACTORS, _SUMMANDS, strict=True)) >= 0)


def _combined(count: Term) -> Any:
    return sum(c * total(k, count, own(k)) for c, own in zip(_FACTORS, _SUMMANDS, strict=True)) >= 0


@lemma("lib.sums/combination", _combined(n), [_termwise])
def combination(p: Proof) -> None:
    with p.induction(i, implies(i <= n, _combined(i)), *_both_ends(*_SUMMANDS, count=0)) as always:
        p.introduce()
        p.conclude(p[implies(i <= n, _combined(i))](), p[_termwise](i), *_both_ends(*_SUMMANDS))
    p.conclude(always(n))


@contextmanager
def summed(p: Proof, *parts: tuple[Any, Term], count: Term = n, index: Term = k) -> Iterator[Fact]:
    """The block shows that a combination of summands is not negative. Then neither is that of their sums."""
    fact, values = Fact(p), dict[str, Any](n=count)
    with p.show(each(sum(c * own for c, own in parts) >= 0, count, index), index) as termwise:
        yield fact
    for place, (c, own) in enumerate([*parts, *[(0, as_term(0))] * (len(_FACTORS) - len(parts))], 1):
        values |= {f"c_{place}": c, f"F_{place}": function(index, own)}
    whole = sum(c * total(index, count, own) for c, own in parts) >= 0
    fact.theorem = p.have(whole, termwise, combination(**values)).theorem


_not_negative = each(G(k) >= 0)


@lemma("lib.sums/one-term", G(j) <= total(k, n, G(k)), [_not_negative, j < n])
def one_term(p: Proof) -> None:
    claim = implies(i <= n, (total(k, i, G(k)) >= 0) & implies(j < i, G(j) <= total(k, i, G(k))))
    with p.induction(i, claim, *_both_ends(G, count=0)) as always:
        p.introduce()
        before, last, step = p[claim](), p[_not_negative](i), p.apply(analysis.sums(F=G, n=i))[1]
        p.have(p.goal.args[0], before[0], last, step)
        with p.show(p.goal.args[1]):
            with p.case(j < i) as earlier:
                p.conclude(before[1](), last, step)
            with p.case(j >= i) as latest:
                p.have(j <= i, analysis.naturals_are_apart(m=i, n=j))
                p.conclude(p.have(equal(G(j), G(i)), p.have(equal(j, i))), before[0], step)
            p.conclude(earlier, latest)
        p.conclude()
    p.conclude(always(n)[1])


_follows = each(implies(F(k) > 0, G(k) > 0))


@lemma("lib.sums/positive", total(k, n, G(k)) > 0, [total(k, n, F(k)) > 0, _not_negative, _follows])
def positive(p: Proof) -> None:
    denial = p.by_contradiction()
    with summed(p, (-1, F(j)), index=j) as none:
        p.conclude(one_term(G=G, j=j, n=n), denial, p[_follows](j))
    p.conclude(none)


@lemma("lib.sums/of-vectors", exists(g, is_sum(g, V(k))))
def of_vectors(p: Proof) -> None:
    (before,) = tangents("h", z)
    with p.show(exists(g, is_sum(g, V(k), as_term(0)))) as empty:
        p.take(zero(VECTOR))
        p.introduce(u)
        p.conclude(analysis.sums(F=function(k, inner(V(k), u)), n=0))
    with p.induction(i, exists(g, is_sum(g, V(k), i)), empty) as always:
        earlier = p.obtain(exists(g, is_sum(g, V(k), i)), before)
        p.take(before + V(i))
        p.introduce(u)
        p.conclude(earlier(u), analysis.sums(F=function(k, inner(V(k), u)), n=i))
    p.conclude(always(n))


@lemma("lib.numbers/roots", a <= b, [a**2 <= b**2, b >= 0])
def roots(p: Proof) -> None:
    beyond = p.by_contradiction()
    p.conclude(beyond * p.have(a + b > 0), a**2 <= b**2)


_short_steps = forall(s, implies(strictly_between(0, s, 1), s * (1 - s) * a <= s * b))


@lemma("lib.numbers/short-steps", a <= b, [a >= 0, _short_steps])
def short_steps(p: Proof) -> None:
    beyond = p.by_contradiction()
    p.have(3 * a - 2 * b > 0)
    step = (a - b) / (3 * a - 2 * b)
    p.have(strictly_between(0, step, 1))
    p.conclude(p[_short_steps](step), beyond * beyond * beyond)
