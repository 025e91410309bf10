"""How far the differential at the end of a step lies from its linear model: the core of Theorems 3.9 and 3.14."""

from ....finders.hints import square, times
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms.hessians import hessian_is_symmetric, inverse_hessian
from ....logic.language import between, equal, forall, reals
from ....logic.manifold import inner, tangents, transport
from ....logic.reals import derivative_is
from ....theory.geodesics import round_trip
from ..interior_point.newton_notions import along, b, carried, dual_norm, form, r, slope, stays, t, w
from .estimates import LENGTH, STRONG, begin, has_room, hessians, on_the_way, strong_is_weak
from .lines import at_start, earlier, rising
from .local_norms import cancel, discriminant, dual, k, roots, semidefinite
from .notions import D, H, differential, f, sigma, v, x

END = along(1)
(q,) = tangents("q", END)
A, B, L, M, d, e = reals("A B L M d e")
SHORT_STEP = [*STRONG, stays(D, x, v, 1), LENGTH, sigma * r < 1]
_mean_square = (H(f, x, v, v) + H(f, x, w, w)) / 2


@lemma(
    "hirai.theorem-3.9/either-way",
    between(-(1 / L - 1) * A, B - A, (1 / L - 1) * A),
    [L > 0, A >= 0, L * A <= B, L * B <= A],
)
def either_way(p: Proof) -> None:
    p.conclude(times(square(1 - L), A), times(L * A <= B, L), L * B <= A)


@lemma(
    "hirai.theorem-3.9/polarised",
    form(v, w, b) - H(f, x, v, w) <= (1 / (1 - sigma * b * r) ** 2 - 1) * _mean_square,
    [*STRONG, b >= 0, stays(D, x, v, b), LENGTH, sigma * b * r < 1],
)
def polarised(p: Proof) -> None:
    """Proposition 3.6 for v + w and for v - w."""
    p.apply(strong_is_weak)
    begin(p)
    p.apply(on_the_way(u=v, t=b))
    has_room(p, -1, b)
    p.have((1 - sigma * b * r) ** 2 > 0)
    bounds = []
    for own in (v + w, v - w):
        p.apply(semidefinite(u=own))
        p.apply(hessians(u=own))
        bounds.append(p.apply(either_way(L=(1 - sigma * b * r) ** 2, A=H(f, x, own, own), B=form(own, own, b))))
    there = hessian_is_symmetric(f=f, x=along(b), u=carried(w, b), v=carried(v, b))
    p.conclude(bounds[0][1], bounds[1][0], there, hessian_is_symmetric(f=f, x=x, u=w, v=v))


_remainder = slope(w, 1) - differential(f, x, w) - H(f, x, v, w)
_share = sigma * r / (1 - sigma * r)


@lemma("hirai.theorem-3.9/integrated", _remainder <= _share * _mean_square, SHORT_STEP)
def integrated(p: Proof) -> None:
    p.apply(strong_is_weak)
    begin(p, 1)
    p.apply(on_the_way(u=w, t=1, b=1))
    p.have(1 - sigma * r > 0)
    room = 1 - sigma * t * r
    value = (t / room - t) * _mean_square + t * H(f, x, v, w) - slope(w, t)
    rate = (1 / room**2 - 1) * _mean_square + H(f, x, v, w) - form(v, w, t)
    with rising(p, value, rate, 1) as bound:
        has_room(p, -1, t, 1)
        p.have(derivative_is(t, value, rate), p.apply(on_the_way(u=w, b=1))[5])
        p.have(rate >= 0, earlier(s=t, b=1), polarised(b=t))
    p.conclude(bound, at_start(u=w))


@lemma(
    "hirai.theorem-3.9/solved",
    d <= e * r / L,
    [L > 0, e >= 0, r >= 0, (d**2) ** 2 <= e * M * (e * r**2), d**2 >= L**2 * M],
)
def solved(p: Proof) -> None:
    first = times((d**2) ** 2 <= e * M * (e * r**2), square(L**2))
    p.have(((d * L) ** 2) ** 2 <= (d * L) ** 2 * (e * r) ** 2, first, times(d**2 >= L**2 * M, square(e * r * L)))
    p.apply(cancel(m=(d * L) ** 2, n=(e * r) ** 2))
    p.apply(roots(m=d * L, n=e * r))


IS_THE_REMAINDER = forall(w, equal(inner(q, carried(w, 1)), _remainder))


@lemma(
    "hirai.theorem-3.9/remainder",
    dual_norm(f, END, q) <= sigma * r**2 / (1 - sigma * r) ** 2,
    [*SHORT_STEP, IS_THE_REMAINDER],
)
def remainder(p: Proof) -> None:
    """Test it against the multiples of the vector that attains its dual norm."""
    p.apply(strong_is_weak)
    squared = begin(p, 1)
    p.apply(on_the_way(u=v, t=1, b=1))
    p.have(1 - sigma * r > 0)
    p.have(_share >= 0, times(sigma, r >= 0))
    size, known = dual_norm(f, END, q), p.apply(dual(x=END, q=q))
    raised = inverse_hessian(f, END, q)
    back = transport(END, x, raised)
    returns, length = p.apply(round_trip(x=END, y=x, u=raised)), H(f, x, back, back)
    attains = p.have(equal(inner(q, carried(back, 1)), size**2), returns, known[4])
    p.have(_share * length >= 0, times(_share >= 0, p.apply(semidefinite(u=back))[1]))
    with p.show(forall(k, 2 * k * size**2 <= _share * length * k**2 + _share * r**2), k):
        tested = p.have(
            k * inner(q, carried(back, 1)) <= _share * (H(f, x, v, v) + k**2 * length) / 2,
            integrated(w=k * back),
            p[IS_THE_REMAINDER](k * back),
        )
        p.conclude(tested, attains, times(squared, _share))
    p.apply(discriminant(A=_share * length, B=size**2, C=_share * r**2))
    p.have((1 - sigma * r) ** 2 * length <= size**2, p.apply(hessians(u=back, b=1))[0], returns, known[5])
    p.conclude(solved(d=size, e=_share, L=1 - sigma * r, M=length))
