"""The small steps of an argument with epsilon and delta: choosing delta, and bounding lengths and inner products."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..finders.lemma import lemma
from ..finders.proof import Proof
from ..logic.axioms import analysis
from ..logic.language import all_of, between, equal, exists, forall, implies, positives, reals, symbol
from ..logic.manifold import inner, norm, points, tangents, transport
from ..logic.reals import CURVE, has_derivative
from ..logic.terms import Term
from .geometry import cauchy_schwarz

x, y = points("x y")
(u, v), (u_y, v_y), F = tangents("u v", x), tangents("u_y v_y", y), symbol("F", CURVE)
a, b, c, s, t = reals("a b c s t")
r, delta, epsilon, eta = positives("r delta varepsilon eta")


@contextmanager
def choosing(p: Proof, radius: Term, *variables: Term) -> Iterator[None]:
    """The goal asks for a positive number, and this one will do. The block fixes the variables that come after it."""
    p.take(radius)
    with p.show(p.goal.args[1], *variables):
        yield
    p.conclude()


@lemma("estimates.absolute", abs(s) <= a, [s <= a, s >= -a])
def absolute_at_most(p: Proof) -> None:
    with p.case(s >= 0) as above:
        p.conclude(p.have(equal(abs(s), s)))
    with p.case(s <= 0) as below:
        p.conclude(p.have(equal(abs(s), -s)))
    p.conclude(above, below)


@lemma("estimates.small", exists(delta, all_of(delta <= r, delta <= eta, a * delta <= epsilon)), [a >= 0])
def small(p: Proof) -> None:
    p.have((size := 1 / r + 1 / eta + a / epsilon) > 0)
    whole = p.obtain(reciprocal(r=size), delta)
    p.take(delta)
    parts = [p.have(own >= 0) for own in (delta / r, delta / eta, a * delta / epsilon)]
    shares = [p.have(own.formula.args[0] <= 1, whole[1], *parts) for own in parts]
    p.conclude(shares[0] * r, shares[1] * eta, shares[2] * epsilon)


@lemma("estimates.reciprocal", exists(delta, equal(delta * r, 1)))
def reciprocal(p: Proof) -> None:
    p.take(1 / r)
    p.conclude()


@lemma(
    "estimates.derivative",
    exists(delta, forall(s, implies(between(-delta, s - t, delta), between(-epsilon, F(s) - F(t), epsilon)))),
    [has_derivative(F, t, a)],
)
def continuous_by_derivative(p: Proof) -> None:
    near = p.obtain(analysis.derivative_is_a_limit(F=F, x=t, a=a, varepsilon=1), r)
    p.obtain(small(r=r / 2, eta=1, a=abs(a) + 1), delta)
    with choosing(p, delta, s):
        close = p.apply(absolute_at_most(s=s - t, a=delta))
        linear = p.have(abs(F(s) - F(t) - a * (s - t)) <= abs(s - t), near[1](s - t))
        p.conclude(linear, close, p.apply(product(s=a, a=abs(a), t=s - t, b=delta)))


@lemma("estimates.product", between(-a * b, s * t, a * b), [between(-a, s, a), between(-b, t, b)])
def product(p: Proof) -> None:
    p.conclude(*(p[first] * p[second] for first in (-a <= s, s <= a) for second in (-b <= t, t <= b)))


@lemma("estimates.pairing", between(-a * b, inner(u, v), a * b), [norm(u) <= a, norm(v) <= b])
def pairing(p: Proof) -> None:
    lengths = p.have(norm(u) * norm(v) <= a * b, norm(u) <= a, norm(v) <= b, norm(u) >= 0, norm(v) >= 0)
    p.conclude(lengths, *(p.apply(cauchy_schwarz(u=own))[1] for own in (u, -u)))


@lemma("estimates.length", norm(u) <= a, [inner(u, u) <= a**2, a >= 0])
def length_by_square(p: Proof) -> None:
    p.conclude(p.have(norm(u) ** 2 <= a**2), a >= 0)


@lemma("estimates.sum", norm(u + v) <= a + b, [norm(u) <= a, norm(v) <= b])
def length_of_sum(p: Proof) -> None:
    parts = [p.apply(own)[1] for own in (pairing, pairing(v=u, b=a), pairing(u=v, a=b))]
    p.conclude(*parts, length_by_square(u=u + v, a=a + b))


@lemma("estimates.multiple", norm(s * u) <= c * a, [norm(u) <= a, between(-c, s, c)])
def length_of_multiple(p: Proof) -> None:
    factor, length = p.apply(product(t=s, a=c, b=c))[1], p.apply(pairing(v=u, b=a))[1]
    p.have(inner(s * u, s * u) <= (c * a) ** 2, factor * p[inner(u, u) >= 0], length * p[c >= 0] * p[c >= 0])
    p.have(c * a >= 0, p[c >= 0] * p.have(a >= 0, norm(u) <= a))
    p.conclude(length_by_square(u=s * u, a=c * a))


_u, _v = transport(y, x, u_y), transport(y, x, v_y)


@lemma(
    "estimates.carried-pairing",
    between(-(s * b + a * t), inner(u_y, v_y) - inner(u, v), s * b + a * t),
    [norm(_u - u) <= s, norm(_v - v) <= t, norm(u) <= a, norm(v_y) <= b],
)
def carried_pairing(p: Proof) -> None:
    p.have(equal(inner(_u, _v), inner(u_y, v_y)))
    p.have(norm(_v) <= b)
    p.conclude(p.apply(pairing(u=_u - u, v=_v, a=s)), p.apply(pairing(v=_v - v, b=t)))
