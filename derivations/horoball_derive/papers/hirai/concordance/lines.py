"""Geodesics, and real functions along them."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ....finders.hints import square, times
from ....finders.lemma import lemma
from ....finders.proof import Fact, Proof
from ....logic.axioms import geometry
from ....logic.language import between, equal, exists, forall, implies, positives
from ....logic.manifold import dist, inner, transport
from ....logic.reals import derivative_is
from ....logic.terms import Term, function
from ....theory.analysis.calculus import monotone
from ....theory.geometry import log_along_a_line
from ..interior_point.newton_notions import along, b, carried, epsilon, s, stays, t
from .notions import D, u, v, x

(delta,) = positives("delta")


@contextmanager
def rising(p: Proof, value: Term, rate: Term, end: Any, start: Any = 0) -> Iterator[Fact]:
    """A block in which t lies between the two times, and which shows that the value has this rate, and its sign.

    Afterwards the fact says that the value is no larger at the start than at the end.
    """
    fact = Fact(p)
    with p.show(forall(t, implies(between(start, t, end), derivative_is(t, value, rate) & (rate >= 0))), t):
        yield fact
    fact.theorem = p.apply(monotone(F=function(t, value), D=function(t, rate), a=start, b=end)).theorem


@lemma("hirai.section-3/start", equal(along(0), x) & equal(transport(x, x, u), u))
def at_start(p: Proof) -> None:
    p.conclude(geometry.exp_of_zero, geometry.transport_along_a_line(s=0, t=0))


@lemma("hirai.section-3/earlier", stays(D, x, v, s), [stays(D, x, v, b), s <= b])
def earlier(p: Proof) -> None:
    p.introduce(t)
    p.conclude(p[stays(D, x, v, b)](t))


_is_near = forall(s, implies((t - delta < s) & (s < t + delta), dist(along(t), along(s)) < epsilon))


@lemma("hirai.section-3/continuous", exists(delta, _is_near))
def continuous(p: Proof) -> None:
    size, apart = 1 + inner(v, v), dist(along(t), along(s))
    p.have(size > 0)
    p.have(epsilon / size > 0)
    p.take(epsilon / size)
    with p.show(p.goal.args[1], s):
        step = p.apply(log_along_a_line(s=t, t=s))
        p.have(equal(inner(carried(v, t), carried(v, t)), inner(v, v)))
        squared = p.have(equal(apart**2, (s - t) ** 2 * inner(v, v)), geometry.distance(x=along(t), y=along(s)), step)
        within = times(t - epsilon / size < s, s < t + epsilon / size, size, size)
        short = p.have((s - t) ** 2 * size**2 < epsilon**2, within)
        slow = p.have(
            (s - t) ** 2 * inner(v, v) <= (s - t) ** 2 * size**2, times(square(s - t), inner(v, v) <= size**2)
        )
        p.have(apart**2 < epsilon**2, squared, short, slow)
        p.by_contradiction()
        p.conclude(times(apart >= epsilon, apart + epsilon > 0))
