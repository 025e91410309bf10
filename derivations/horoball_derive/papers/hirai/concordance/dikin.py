"""Why a step of local length below 1/sigma stays in the domain."""

from ....finders.hints import square, times
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms.hessians import continuous_induction
from ....logic.language import between, equal, exists, forall, implies
from ....logic.manifold import dist
from ....logic.reals import absolute, derivative_is
from ....logic.terms import function
from ..interior_point.newton_notions import along, b, c, closed_on, epsilon, is_open, r, s, slope, stays, t
from .estimates import LENGTH, WEAK, begin, length, on_the_way, rise, slope_from_above
from .lines import at_start, continuous, delta, earlier, rising
from .local_norms import transitive
from .notions import D, differential, f, sigma, v, x

CLOSED = [is_open(D), closed_on(f, D)]
_steepest = absolute(differential(f, x, v)) + r**2 / (1 - sigma * r)


@lemma(
    "hirai.proposition-3.4/bounded",
    f(along(b)) <= f(x) + _steepest,
    [*WEAK, between(0, b, 1), stays(D, x, v, b), LENGTH, sigma * r < 1],
)
def bounded(p: Proof) -> None:
    begin(p)
    p.have(sigma * r >= 0)
    p.have(1 - sigma * r > 0)
    value, rate = _steepest * t - f(along(t)), _steepest - slope(v, t)
    with rising(p, value, rate, b) as bound:
        p.have(derivative_is(t, value, rate), p.apply(on_the_way(u=v))[4])
        p.have(t <= 1, t <= b)
        p.have(1 - sigma * t * r > 0, times(t <= 1, sigma * r >= 0))
        p.apply(slope_from_above(b=t), earlier(s=t))
        p.have(t * r**2 / (1 - sigma * t * r) <= r**2 / (1 - sigma * r), times(t <= 1, square(r)))
        p.have(
            rate >= 0,
            transitive(A=rise(t), B=t * r**2 / (1 - sigma * t * r), C=r**2 / (1 - sigma * r)),
            absolute(differential(f, x, v)) >= differential(f, x, v),
        )
    p.have(r**2 / (1 - sigma * r) >= 0)
    p.conclude(bound, at_start(u=v), times(b <= 1, p.have(_steepest >= 0)))


_before = forall(s, implies((s >= 0) & (s < t), D(along(s)) & (f(along(s)) <= c)))


@lemma("hirai.proposition-3.4/limit", D(along(t)), [closed_on(f, D), t > 0, _before])
def limit(p: Proof) -> None:
    sublevel = p[closed_on(f, D)](c)(along(t))
    with p.show(sublevel.formula.args[0], epsilon) as approached:
        near = p.obtain(continuous, delta)
        p.have(t + delta > 0)
        sooner = t * t / (t + delta)
        p.have((sooner >= 0) & (sooner < t) & (t - delta < sooner) & (sooner < t + delta))
        p.take(along(sooner))
        p.conclude(p[_before](sooner), near[1](sooner))
    p.conclude(sublevel, approached)


_goes_on = exists(delta, forall(s, implies((t <= s) & (s < t + delta), D(along(s)))))


@lemma("hirai.proposition-3.4/further", _goes_on, [is_open(D), D(along(t))])
def further(p: Proof) -> None:
    ball = p.obtain(p[is_open(D)](along(t)), epsilon)
    near = p.obtain(continuous, delta)
    p.take(delta)
    with p.show(p.goal.args[1], s):
        p.have(dist(along(t), along(s)) < epsilon, near[1](s))
        p.conclude(ball[1](along(s)))


@lemma("hirai.proposition-3.4/feasible", stays(D, x, v, 1), [*WEAK, *CLOSED, D(x), LENGTH, sigma * r < 1])
def feasible(p: Proof) -> None:
    """Up to any time, f is bounded. So the closed function has the point at that time in its open domain."""
    p.apply(length)
    so_far, level = forall(s, implies((s >= 0) & (s < t), D(along(s)))), f(x) + _steepest
    with p.show(forall(t, implies(between(0, t, 1) & so_far, _goes_on)), t):
        with p.show(D(along(t))):
            with p.case(equal(t, 0)) as first:
                p.conclude(equal(t, 0), at_start(u=v), D(x))
            with p.case(t > 0) as later:
                with p.show(forall(s, implies((s >= 0) & (s < t), D(along(s)) & (f(along(s)) <= level))), s):
                    with p.show(stays(D, x, v, s), b):
                        p.have(b < t, b <= s, s < t)
                        p.conclude(p[so_far](b))
                    p.have(s <= 1, s < t, t <= 1)
                    p.conclude(p[so_far](s), bounded(b=s))
                p.conclude(limit(c=level))
            p.conclude(first, later)
        p.conclude(further)
    whole = p.apply(continuous_induction(P=function(s, D(along(s))), b=1))
    with p.show(stays(D, x, v, 1), t):
        p.conclude(whole(t))
