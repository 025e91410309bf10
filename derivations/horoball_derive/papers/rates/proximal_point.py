"""The proximal point method, by a potential that never rises."""

from ...finders.hints import square, times
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import analysis, convexity, geometry
from ...logic.language import equal, forall, naturals, nonnegatives, positives, sequences
from ...logic.manifold import convex, dist, functions, inner, log_map, points, prox, subgradient, tangents
from ...logic.reals import total
from ...logic.terms import POINT, Term, as_term
from ...theory.subgradients import support

x, y, s = points("x y s")
(u,), (f,), (A,), (h,) = tangents("u", x), functions("f"), nonnegatives("A"), positives("h")
(X,), (step,), (k, n, N) = sequences("x", POINT), sequences("lambda"), naturals("k n N")


def _potential(point: Term, time: Term, slope: Term) -> Term:
    return dist(point, s) ** 2 + 2 * time * (f(point) - f(s)) + time**2 * inner(slope, slope)


_slope = log_map(y, x) / h


@lemma("rates.proximal-point/subgradient", subgradient(f, y, _slope), [convex(f), equal(y, prox(f, x, h))])
def gives_a_subgradient(p: Proof) -> None:
    p.conclude(convexity.proximal_step(step=h), equal(y, prox(f, x, h)))


@lemma("rates.proximal-point/first", _potential(y, h, _slope) <= dist(x, s) ** 2, [subgradient(f, y, _slope)])
def first_step(p: Proof) -> None:
    p.conclude(geometry.comparison(x=y, y=x, z=s), p.apply(support(p=y, y=s, g=_slope)) * h)


@lemma(
    "rates.proximal-point/step",
    _potential(y, A + h, _slope) <= _potential(x, A, u),
    [subgradient(f, x, u), subgradient(f, y, _slope)],
)
def potential_falls(p: Proof) -> None:
    size = inner(_slope, _slope)
    nearer = p.apply(first_step)
    lower = p.have(f(x) >= f(y) + h * size, support(p=y, y=x, g=_slope))
    same = p.have(
        equal(inner(log_map(x, y), log_map(x, y)), h**2 * size), geometry.distance, geometry.distance(x=y, y=x)
    )
    along = p.have(inner(u, log_map(x, y)) <= -h * size, lower, support(p=x, g=u))
    flatter = p.have(size <= inner(u, u), square(h * u + log_map(x, y)), along * h, same)
    p.conclude(nearer, lower * A, times(flatter, A, A))


@lemma("rates.proximal-point/end", 4 * A * (f(x) - f(s)) <= _potential(x, A, u), [subgradient(f, x, u)])
def potential_bounds_the_gap(p: Proof) -> None:
    p.conclude(square(A * u + log_map(x, s)), p.apply(support(p=x, y=s, g=u)) * A, geometry.distance(y=s))


ITERATES = forall(k, (step(k) > 0) & equal(X(k + 1), prox(f, X(k), step(k))))


def time(count: Term) -> Term:
    return total(k, count, step(k))


def _slope_after(index: Term) -> Term:
    return log_map(X(index + 1), X(index)) / step(index)


GAP, RADIUS = f(X(N + 1)) - f(s), dist(X(0), s)


@lemma("rates.proximal-point", GAP <= RADIUS**2 / (4 * time(N + 1)), [convex(f), ITERATES])
def rate(p: Proof) -> None:
    def takes_step(index: Term) -> None:
        taken = p[ITERATES](index)
        p.have(step(index) > 0, taken)
        p.apply(gives_a_subgradient(x=X(index), y=X(index + 1), h=step(index)), taken)

    claim = (time(n + 1) > 0) & (_potential(X(n + 1), time(n + 1), _slope_after(n)) <= RADIUS**2)
    takes_step(zero := as_term(0))
    start = p.have(equal(time(zero + 1), step(0)), analysis.sums(F=step, n=0))
    with p.induction(n, claim, start, first_step(x=X(0), y=X(zero + 1), h=step(0))) as always:
        takes_step(n)
        takes_step(n + 1)
        longer = p.apply(analysis.sums(F=step, n=n + 1))[1]
        falls = potential_falls(x=X(n + 1), y=X(n + 1 + 1), u=_slope_after(n), A=time(n + 1), h=step(n + 1))
        p.conclude(longer, falls, claim)
    takes_step(N)
    last = p.have(always(N).formula, always(N))
    end = p.apply(potential_bounds_the_gap(x=X(N + 1), u=_slope_after(N), A=time(N + 1)))
    p.conclude(p.have(4 * time(N + 1) * GAP <= RADIUS**2, end, last[1]) * (1 / time(N + 1)))
