"""The bounds of section 3.1 up to any time b, and the proof that a short step stays in the domain."""

from ....finders.hints import square, times
from ....finders.lemma import lemma
from ....finders.proof import Fact, Proof
from ....logic.axioms import geometry
from ....logic.axioms.hessians import positive_definite
from ....logic.language import all_of, between, equal, forall, implies, symbols, unequal
from ....logic.manifold import differentiable, inner, smooth, third
from ....logic.reals import CURVE, absolute, derivative_is, has_derivative, ln, sqrt
from ....logic.terms import Term, function, substitute
from ..interior_point.newton_notions import along, b, carried, form, nondegenerate, r, s, slope, stays, t
from .lines import at_start, earlier, rising
from .local_norms import semidefinite
from .logarithms import of_one
from .notions import D, H, differential, f, local_norm, self_concordant, sigma, u, v, weakly_self_concordant, x

h, T = symbols("h T", CURVE)
WEAK = [sigma >= 0, weakly_self_concordant(f, D, sigma), nondegenerate(f, D)]
STRONG = [sigma >= 0, self_concordant(f, D, sigma), nondegenerate(f, D)]
LENGTH = equal(r, local_norm(f, x, v))
_SO_FAR = [b >= 0, stays(D, x, v, b), LENGTH]


def _third(vector: Term, time: Term) -> Term:
    return third(f, along(time), carried(v, time), carried(vector, time), carried(vector, time))


_has_norms = forall([x, v], implies(D(x), smooth(f, x) & (H(f, x, v, v) >= 0)))


@lemma(
    "hirai.section-3/strong-is-weak", weakly_self_concordant(f, D, sigma) & _has_norms, [self_concordant(f, D, sigma)]
)
def strong_is_weak(p: Proof) -> None:
    """The second part shows that the terms in the hypothesis are defined."""
    with p.show(_has_norms, x, v):
        here = p[self_concordant(f, D, sigma)](x)
        p.conclude(here[0], here[1](v))
    with p.show(weakly_self_concordant(f, D, sigma), x):
        here = p[self_concordant(f, D, sigma)](x)
        with p.show(p.goal.args[2], u) as diagonal:
            p.conclude(here[2](u, u))
        p.conclude(here[0], here[1], diagonal)


@lemma(
    "hirai.section-3/on-the-way",
    all_of(
        D(along(t)),
        positive_definite(f, along(t)),
        smooth(f, along(t)),
        form(u, u, t) >= 0,
        derivative_is(s, f(along(s)), slope(v, t), t),
        derivative_is(s, slope(u, s), form(v, u, t), t),
        derivative_is(s, form(u, u, s), _third(u, t), t),
        differentiable(f, along(t)),
    ),
    [nondegenerate(f, D), stays(D, x, v, b), between(0, t, b)],
)
def on_the_way(p: Proof) -> None:
    p.have(D(along(t)), p[stays(D, x, v, b)](t))
    p.have(positive_definite(f, along(t)), p[nondegenerate(f, D)](along(t)))
    p.apply(semidefinite(x=along(t), u=carried(u, t)))
    p.apply(geometry.hessian_along_a_line)
    p.apply(geometry.gradient_along_a_line)
    p.apply(geometry.third_along_a_line(w=u))


@lemma(
    "hirai.section-3/length",
    smooth(f, x)
    & (H(f, x, v, v) >= 0)
    & (r >= 0)
    & equal(r**2, H(f, x, v, v))
    & differentiable(f, x)
    & positive_definite(f, x),
    [nondegenerate(f, D), D(x), LENGTH],
)
def length(p: Proof) -> None:
    p.have(positive_definite(f, x), p[nondegenerate(f, D)](x))
    p.apply(semidefinite(u=v))
    p.conclude(LENGTH)


@lemma("hirai.section-3/starts-inside", D(x), [b >= 0, stays(D, x, v, b)])
def starts_inside(p: Proof) -> None:
    p.conclude(p[stays(D, x, v, b)](0), at_start(u=v))


def begin(p: Proof, end: Term | int = b) -> Fact:
    """The first steps along a geodesic that stays in the domain. Gives the equation for the square of r."""
    p.apply(starts_inside(b=end))
    return p.apply(length)[3]


_self_concordant_curve = forall(
    t,
    implies(
        between(0, t, b),
        all_of(h(t) > 0, has_derivative(h, t, T(t)), absolute(T(t)) <= 2 * sigma * sqrt(h(t)) * h(t)),
    ),
)


def _speeds(first: Term, last: Term) -> Term:
    return (first <= last * (1 + sigma * b * first)) & (last * (1 - sigma * b * first) <= first)


@lemma(
    "hirai.proposition-3.4/one-variable",
    _speeds(sqrt(h(0)), sqrt(h(b))),
    [b >= 0, _self_concordant_curve],
)
def speed_of_a_curve(p: Proof) -> None:
    """The reciprocal of the speed changes at a rate of at most sigma."""
    for end in (0, b):
        p.have(h(end) > 0, p[_self_concordant_curve](end)[0])
        p.have(sqrt(h(end)) > 0)
    speed, bounds = sqrt(h(t)), []
    for side in (-1, 1):
        value, rate = sigma * t + side / speed, sigma - side * T(t) / (2 * speed**3)
        with rising(p, value, rate, b) as bound:
            here = p[_self_concordant_curve](t)
            p.have(h(t) > 0, here[0])
            p.have(speed > 0)
            p.have(derivative_is(t, value, rate), here[1])
            cubed = p.have(side * T(t) <= 2 * sigma * speed**3, here[2], times(equal(speed**2, h(t)), sigma * speed))
            p.have(rate >= 0, cubed)
        bounds.append(bound * sqrt(h(0)) * sqrt(h(b)))
    p.conclude(*bounds)


def speed(time: Term | int) -> Term:
    return sqrt(form(v, v, time))


@lemma("hirai.proposition-3.4/up-to-b", _speeds(r, speed(b)), [*WEAK, *_SO_FAR])
def speeds(p: Proof) -> None:
    begin(p)
    p.apply(on_the_way(u=v, t=b))
    with p.case(equal(v, 0)) as still:
        p.have(equal(r**2, 0), equal(r**2, H(f, x, v, v)), equal(v, 0))
        p.have(equal(speed(b) ** 2, 0), equal(speed(b) ** 2, form(v, v, b)), equal(v, 0))
        p.conclude(p.have(equal(r, 0)), p.have(equal(speed(b), 0)))
    with p.case(unequal(v, 0)) as moving:
        with p.show(inner(v, v) > 0):
            p.conclude(geometry.metric, unequal(v, 0))
        curves = {h: function(t, form(v, v, t)), T: function(t, _third(v, t))}
        with p.show(substitute(_self_concordant_curve, curves), t):
            here = p.apply(on_the_way(u=v))
            with p.show(unequal(carried(v, t), 0)):
                p.have(inner(carried(v, t), carried(v, t)) > 0)
                p.conclude(p.by_contradiction(), inner(carried(v, t), carried(v, t)) > 0)
            p.conclude(here[1][1](carried(v, t)), here[6], p[WEAK[1]](along(t))[2](carried(v, t)))
        found = p.apply(speed_of_a_curve(h=curves[h], T=curves[T]))
        p.conclude(found, p.have(equal(speed(0), r), at_start(u=v), LENGTH))
    p.conclude(still, moving)


def rise(time: Term | int) -> Term:
    return slope(v, time) - differential(f, x, v)


def excess(time: Term | int) -> Term:
    return f(along(time)) - f(x) - differential(f, x, v if time == 1 else time * v)


def has_room(p: Proof, side: int, time: Term, end: Term | int = b) -> None:
    """Shows that 1 + sigma t r is positive, or, for a time up to the end, that 1 - sigma t r is."""
    p.have(sigma * r >= 0)
    p.have(1 + side * sigma * time * r > 0, times(time if side > 0 else end - time, sigma * r >= 0))


def _slopes(p: Proof, side: int) -> None:
    """Integrate the lower bound on the squared speed, or for side = -1 the upper one."""
    begin(p)
    p.apply(on_the_way(u=v, t=b))
    has_room(p, side, b)
    room = 1 + side * sigma * t * r
    value, rate = side * (slope(v, t) - t * r**2 / room), side * (form(v, v, t) - r**2 / room**2)
    with rising(p, value, rate, b) as bound:
        here = p.apply(on_the_way(u=v))
        has_room(p, side, t)
        p.have(derivative_is(t, value, rate), here[5])
        linear = p.apply(speeds(b=t), earlier(s=t))[int(side < 0)]
        squared = linear * p.have(speed(t) * room + r >= 0, times(speed(t), room > 0))
        p.have(rate >= 0, squared, times(equal(speed(t) ** 2, form(v, v, t)), room**2))
    p.conclude(bound, at_start(u=v))


_SHORT = sigma * b * r < 1


@lemma("hirai.proposition-3.5/slope-from-below", rise(b) >= b * r**2 / (1 + sigma * b * r), [*WEAK, *_SO_FAR])
def slope_from_below(p: Proof) -> None:
    _slopes(p, 1)


@lemma("hirai.proposition-3.5/slope-from-above", rise(b) <= b * r**2 / (1 - sigma * b * r), [*WEAK, *_SO_FAR, _SHORT])
def slope_from_above(p: Proof) -> None:
    _slopes(p, -1)


def _values(p: Proof, side: int) -> None:
    """Integrate the bound on the slope."""
    begin(p)
    has_room(p, side, b)
    room = 1 + side * sigma * t * r
    value = side * (sigma**2 * excess(t) - side * sigma * t * r + ln(room))
    rate = side * sigma**2 * (rise(t) - t * r**2 / room)
    with rising(p, value, rate, b) as bound:
        here = p.apply(on_the_way(u=v))
        has_room(p, side, t)
        p.have(derivative_is(t, value, rate), here[4])
        slopes = p.apply((slope_from_below if side > 0 else slope_from_above)(b=t), earlier(s=t))
        p.have(rate >= 0, times(slopes, square(sigma)))
    p.conclude(bound, at_start(u=v), of_one)


@lemma(
    "hirai.proposition-3.5/value-from-below",
    sigma**2 * excess(b) >= sigma * b * r - ln(1 + sigma * b * r),
    [*WEAK, *_SO_FAR],
)
def value_from_below(p: Proof) -> None:
    _values(p, 1)


@lemma(
    "hirai.proposition-3.5/value-from-above",
    sigma**2 * excess(b) <= -sigma * b * r - ln(1 - sigma * b * r),
    [*WEAK, *_SO_FAR, _SHORT],
)
def value_from_above(p: Proof) -> None:
    _values(p, -1)


_left = 1 - sigma * b * r


@lemma(
    "hirai.proposition-3.6/up-to-b",
    (_left**2 * H(f, x, u, u) <= form(u, u, b)) & (_left**2 * form(u, u, b) <= H(f, x, u, u)),
    [*STRONG, *_SO_FAR, _SHORT],
)
def hessians(p: Proof) -> None:
    p.apply(strong_is_weak)
    begin(p)
    p.apply(on_the_way(t=b))
    has_room(p, -1, b)
    room, psi, change, bounds = 1 - sigma * t * r, form(u, u, t), _third(u, t), []
    for value, rate in (
        (psi / room**2, (2 * sigma * r * psi + room * change) / room**3),
        (-psi * room**2, (2 * sigma * r * psi - room * change) * room),
    ):
        with rising(p, value, rate, b) as bound:
            here = p.apply(on_the_way)
            has_room(p, -1, t)
            p.have(derivative_is(t, value, rate), here[6])
            slow = p.apply(speeds(b=t), earlier(s=t))[1]
            concordant = p[STRONG[1]](along(t))[2](carried(u, t), carried(v, t))
            size = p.have(room * absolute(change) <= 2 * sigma * r * psi, concordant * room, times(slow, sigma, psi))
            ends = (times(absolute(change) >= side * change, room) for side in (1, -1))
            both = p.have(between(-2 * sigma * r * psi, room * change, 2 * sigma * r * psi), size, *ends)
            p.have(rate >= 0, both[0] * room, both[1] * room)
        bounds.append(bound)
    p.conclude(*bounds, at_start)
