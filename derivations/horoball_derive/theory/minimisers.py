"""When a function has a minimiser on a closed set."""

from ..finders.lemma import lemma
from ..finders.proof import Proof
from ..logic.axioms import analysis, limits
from ..logic.language import define, equal, exists, forall, iff, implies, naturals, positives, reals, sequences, symbol
from ..logic.limits import bounded, continuous_at
from ..logic.manifold import (
    SET,
    closed,
    closed_convex,
    convex,
    dist,
    functions,
    geodesic,
    log_map,
    minimises,
    norm,
    points,
    strongly_convex,
    tangents,
)
from ..logic.reals import HALF
from ..logic.terms import POINT, Term, function
from .estimates import pairing
from .fejer import cluster_in_closed
from .geometry import distance_zero, length_of_log, strongly_convex_is_convex, strongly_convex_square

x, y, z, w = points("x y z w")
(f, g), C, (P,), (v,) = functions("f g"), symbol("C", SET), sequences("p", POINT), tangents("v", z)
(r, s, t, low), (c, delta, epsilon), (j, k, n) = reals("r s t b"), positives("c delta varepsilon"), naturals("j k n")

minimises_on = define(
    "minimises_on",
    r"#3 \in \mathrm{argmin}_{#2}\, @1",
    [f, C, x],
    C(x) & forall(y, implies(C(y), f(x) <= f(y))),
)


def _nearly_least(at: Term, floor: Term, gap: Term) -> Term:
    """No point of C is better by more than the gap, unless the value is already below the floor."""
    return C(at) & (f(at) <= f(z)) & forall(y, implies(C(y) & (f(y) >= floor), f(at) <= f(y) + gap))


@lemma("minimisers.nearly", exists(x, _nearly_least(x, low, epsilon)), [C(z)])
def nearly(p: Proof) -> None:
    deep = exists(w, C(w) & (f(w) <= f(z)) & (f(w) <= low))
    with p.case(deep) as unbounded:
        p.obtain(deep, w)
        p.take(w)
        p.conclude()
    with p.case(forall(w, implies(C(w) & (f(w) <= f(z)), f(w) > low))) as above:
        floor = p[forall(w, implies(C(w) & (f(w) <= f(z)), f(w) > low))]
        reached = function(t, exists(x, C(x) & (f(x) <= f(z)) & (f(x) <= -t)))
        with p.show(exists(t, reached(t))):
            p.take(-f(z), z)
        with p.show(forall(t, implies(reached(t), t <= -low)), t):
            p.obtain(reached(t), w)
            p.conclude(floor(w))
        least = p.obtain(limits.least_upper_bound(S=reached, b=-low), s)
        p.obtain(p.obtain(least[1](s - epsilon), r)[0], w)
        p.take(w)
        with p.show(_nearly_least(w, low, epsilon).args[-1], y):
            p.have(f(y) <= f(z), p.by_contradiction(), f(w) <= f(z))
            with p.show(reached(-f(y))):
                p.take(y)
            p.conclude(least[0](-f(y)), r > s - epsilon, f(w) <= -r)
        p.conclude()
    with p.case(~deep) as otherwise:
        p.have(floor.formula, ~deep)
        p.conclude(above)
    p.conclude(unbounded, otherwise)


_continuous = forall(x, continuous_at(f, x))
_coercive = forall(x, implies(C(x) & (f(x) <= f(z)), dist(x, w) <= r))


@lemma("minimisers.coercive", exists(x, minimises_on(f, C, x)), [closed(C), C(z), _continuous, _coercive])
def coercive_has_minimiser(p: Proof) -> None:
    """A cluster point of a minimising sequence."""
    good = function(k, function(x, _nearly_least(x, -k, 1 / (k + 1))))
    with p.show(forall(k, exists(x, good(k)(x))), k):
        p.have(k + 1 > 0)
        p.conclude(nearly(b=-k, varepsilon=1 / (k + 1)))
    chosen = p.obtain(limits.countable_choice(A=good), P)
    with p.show(forall(k, C(P(k))), k):
        p.conclude(chosen(k))
    with p.show(bounded(P)):
        p.take(w, r)
        p.introduce(k)
        p.conclude(chosen(k), p[_coercive](P(k)))
    cluster = p.obtain(limits.hopf_rinow(p=P), x)
    p.take(x)
    p.apply(cluster_in_closed(p=P, x=x, C=C))
    with p.show(forall(y, implies(C(y), f(x) <= f(y))), y):
        p.by_contradiction()
        p.have((gap := (f(x) - f(y)) / 3) > 0)
        near = p.obtain(p[_continuous](x)(gap), delta)
        p.have(1 / gap > 0)
        large = p.obtain(analysis.archimedes(x=1 / gap + abs(f(y))), n)
        p.have((j + 1 > 1 / gap) & (j + 1 > 0) & (f(y) >= -j), p.obtain(cluster(delta, n), j), large, 1 / gap > 0)
        late = p.have(1 / (j + 1) <= gap, p[j + 1 > 1 / gap] * gap * (1 / (j + 1)))
        p.conclude(chosen(j)[-1](y), near[1](P(j)), late)
    p.conclude()


@lemma("minimisers.strongly-convex", exists(x, minimises_on(f, C, x)), [closed(C), C(z), strongly_convex(f, c)])
def strongly_convex_has_minimiser(p: Proof) -> None:
    p.apply(strongly_convex_is_convex(c=c))
    with p.show(_continuous, x):
        p.conclude(limits.convex_functions(f=f, x=x))
    support = p.obtain(p.apply(limits.convex_functions(f=f, x=z))[1], v)
    with p.show(forall(x, implies(C(x) & (f(x) <= f(z)), dist(x, z) <= 4 * norm(v) / c)), x):
        d = dist(z, x)
        tilt = p.apply(pairing(x=z, u=v, v=log_map(z, x), a=norm(v), b=d), length_of_log(x=z, y=x))[0]
        chord = p[strongly_convex(f, c)](z, x, HALF)
        squared = p.have(c * d**2 <= 4 * norm(v) * d, support(geodesic(z, x, HALF)), chord, tilt)
        p.conclude(p.have(c * d <= 4 * norm(v), squared, norm(v) >= 0) * (1 / c))
    p.conclude(coercive_has_minimiser(w=z, r=4 * norm(v) / c))


# On the whole manifold

EVERYTHING = function(w, equal(w, w))


def has_one_minimiser(own: Term) -> Term:
    return exists(x, minimises(own, x) & forall(y, implies(minimises(own, y), equal(y, x))))


@lemma("minimisers.everything", EVERYTHING(z) & closed(EVERYTHING) & closed_convex(EVERYTHING))
def everything(p: Proof) -> None:
    with p.show(exists(x, EVERYTHING(x))):
        p.take(z)
    p.conclude()


@lemma("minimisers.anywhere", iff(minimises_on(f, EVERYTHING, x), minimises(f, x)))
def anywhere(p: Proof) -> None:
    with p.show(implies(minimises_on(f, EVERYTHING, x), minimises(f, x)), y):
        p.conclude(p[minimises_on(f, EVERYTHING, x)][1](y))
    with p.show(implies(minimises(f, x), forall(y, implies(EVERYTHING(y), f(x) <= f(y)))), y) as least:
        p.conclude(p[minimises(f, x)](y))
    p.conclude(least)


@lemma("minimisers.one", has_one_minimiser(f), [strongly_convex(f, c)])
def one_minimiser(p: Proof) -> None:
    p.apply(everything)
    p.obtain(strongly_convex_has_minimiser(C=EVERYTHING), w)
    best = p.have(minimises(f, w), p.apply(anywhere(x=w))[0]())
    p.take(w)
    with p.show(p.goal.args[1], y):
        chord = p[strongly_convex(f, c)](y, w, HALF)
        flat = p.have(c * dist(y, w) ** 2 <= 0, chord, best(geodesic(y, w, HALF)), p[minimises(f, y)](w))
        p.have(equal(dist(y, w), 0), p.have(dist(y, w) ** 2 <= 0, flat * (1 / c)))
        p.conclude(distance_zero(x=y, y=w))
    p.conclude()


_is_penalised = forall(x, equal(g(x), f(x) + c / 2 * dist(x, z) ** 2))


@lemma("minimisers.penalised", strongly_convex(g, c), [convex(f), _is_penalised])
def penalised_is_strongly_convex(p: Proof) -> None:
    p.introduce(x, y, t)
    values = (p[_is_penalised](own) for own in (x, y, geodesic(x, y, t)))
    p.conclude(p[convex(f)](x, y, t), p.apply(strongly_convex_square) * c, *values)
