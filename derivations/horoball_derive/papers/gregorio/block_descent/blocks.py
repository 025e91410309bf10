"""The statements and proofs of section 2.2, up to Corollary 2.

The paper's proofs use only that T and the turns are isometries, that a turn fixes e, and that D_1 is convex.
"""

from functools import partial
from typing import Any

from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import analysis
from ....logic.axioms.matrices import MAP, isometry
from ....logic.language import (
    all_of,
    between,
    define,
    equal,
    forall,
    iff,
    implies,
    strictly_between,
    symbol,
    symbols,
    unequal,
)
from ....logic.manifold import (
    SET,
    convex,
    convex_set,
    dist,
    exp_map,
    functions,
    geodesic,
    inner,
    log_map,
    minimises,
    points,
    subgradient,
    tangents,
)
from ....logic.reals import derivative_is
from ....logic.terms import Term, function
from ....theory.geometry import distance_zero, strongly_convex_square
from ..proximal import (
    T,
    a,
    apart,
    beta,
    f,
    growth,
    keeps_geodesics,
    necessary,
    penalised,
    s,
    slope_of_half_the_square,
    t,
    u,
    w,
    x,
    y,
    z,
)

b, b_0, b_1, e = points("b b_0 b_1 e")
c, c_0, c_1 = symbols("c c_0 c_1", MAP)
(v,), (h,), D_1 = tangents("v", b), functions("h"), symbol("D_1", SET)

_below_the_chord = f(geodesic(x, y, t)) < (1 - t) * f(x) + t * f(y)
strictly_convex = define(
    "strictly_convex",
    r"#1 \text{ is strictly convex}",
    [f],
    forall([x, y, t], implies((dist(x, y) > 0) & strictly_between(0, t, 1), _below_the_chord)),
)
_phi = define("phi", r"\phi(#3, #4)", [f, T, b, c], f(T(c(b))))
_rho = define("rho", r"\rho(#2, #3)", [e, b, c], dist(c(b), e) ** 2)
phi, rho = partial(_phi, f, T), partial(_rho, e)
Phi = partial(define("Phi", r"\Phi(#5, #6)", [f, T, e, beta, b, c], phi(b, c) + beta / 2 * rho(b, c)), f, T, e, beta)


def is_a_turn(turn: Term) -> list[Term]:
    return [isometry(turn), equal(turn(e), e)]


def _is_best(point: Term, turn: Term) -> Term:
    """Equation (7)."""
    return forall(z, implies(D_1(z), Phi(point, turn) <= Phi(z, turn)))


_outer = function(z, penalised(z))
_is_subgradient = subgradient(f, u, beta * log_map(u, a))


@lemma("greg.equation-4/minimiser", _is_subgradient, [convex(f), minimises(_outer, u)])
def _at_a_minimiser(p: Proof) -> None:
    p.introduce(z)
    with p.show(forall(t, implies(between(0, t, 1), penalised(u) <= penalised(geodesic(u, z, t)))), t):
        p.conclude(p[minimises(_outer, u)](geodesic(u, z, t)))
    p.apply(necessary)


@lemma(
    "greg.equation-4",
    iff(minimises(_outer, u), _is_subgradient) & implies(minimises(_outer, u) & minimises(_outer, w), equal(u, w)),
    [convex(f)],
)
def equation_4(p: Proof) -> None:
    with p.show(implies(minimises(_outer, u), _is_subgradient)):
        p.apply(_at_a_minimiser)
    with p.show(implies(_is_subgradient, minimises(_outer, u)), z):
        p.conclude(p.apply(growth, p[_is_subgradient](z)), beta * dist(u, z) ** 2 >= 0)
    with p.show(implies(minimises(_outer, u) & minimises(_outer, w), equal(u, w))):
        rise = p.apply(growth(z=w), p.apply(_at_a_minimiser)(w))
        p.apply(_no_gain(x=u, y=w), rise, p[minimises(_outer, w)](u))
    p.conclude()


@lemma("greg.equation-4/no-gain", equal(x, y), [beta * dist(x, y) ** 2 <= 0])
def _no_gain(p: Proof) -> None:
    p.have(equal(dist(x, y), 0), p.have(dist(x, y) ** 2 <= 0, beta * dist(x, y) ** 2 <= 0, beta > 0))
    p.apply(distance_zero)


_g = function(b, h(T(c(b))))


@lemma(
    "greg.lemma-4",
    implies(convex(h), convex(_g)) & implies(strictly_convex(h), strictly_convex(_g)),
    [isometry(T), isometry(c)],
)
def lemma_4(p: Proof) -> None:
    moves = [keeps_geodesics(T=c), keeps_geodesics(x=c(x), y=c(y))]
    with p.show(implies(convex(h), convex(_g)), x, y, t):
        p.conclude(p[convex(h)](T(c(x)), T(c(y)), t), *map(p.apply, moves))
    with p.show(implies(strictly_convex(h), strictly_convex(_g)), x, y, t):
        p.have(dist(T(c(x)), T(c(y))) > 0, p[isometry(T)](c(x), c(y)), p[isometry(c)](x, y))
        p.conclude(p[strictly_convex(h)](T(c(x)), T(c(y)), t), *map(p.apply, moves))
    p.conclude()


@lemma("greg.proposition-1", convex(function(b, phi(b, c))), [convex(f), isometry(T), isometry(c)])
def proposition_1(p: Proof) -> None:
    p.conclude(p.apply(lemma_4(h=f))[0]())


@lemma("greg.proposition-2/value", equal(rho(b, c), dist(b, e) ** 2), is_a_turn(c))
def penalty(p: Proof) -> None:
    p.conclude(p.have(equal(dist(c(b), e), dist(b, e)), p[isometry(c)](b, e), equal(c(e), e)))


_slope = inner(-2 * log_map(b, e), v)


@lemma(
    "greg.proposition-2",
    all_of(
        equal(rho(b, c), dist(b, e) ** 2),
        strictly_convex(function(z, rho(z, c))),
        derivative_is(t, rho(exp_map(b, t * v), c), _slope, at=0),
    ),
    is_a_turn(c),
)
def proposition_2(p: Proof) -> None:
    p.apply(penalty)
    with p.show(strictly_convex(function(z, rho(z, c))), x, y, t):
        room = p[t > 0] * p[t < 1] * p[dist(x, y) > 0] * p[dist(x, y) > 0]
        p.conclude(strongly_convex_square(z=e), room, *(penalty(b=own) for own in (x, y, geodesic(x, y, t))))
    plain, turned = function(t, 2 * (dist(exp_map(b, t * v), e) ** 2 / 2)), function(t, rho(exp_map(b, t * v), c))
    p.have(derivative_is(t, plain(t), _slope, at=0), slope_of_half_the_square(x=b, v=v, y=e))
    with p.show(forall(s, implies(strictly_between(-1, s, 1), equal(plain(s), turned(s)))), s):
        p.conclude(penalty(b=exp_map(b, s * v)))
    p.apply(analysis.local_derivative(F=plain, G=turned, x=0, a=_slope, delta=1))
    p.conclude()


_setting = [convex(f), isometry(T), *is_a_turn(c), convex_set(D_1), D_1(b)]
_in_b = function(w, phi(w, c))
_supports = phi(z, c) >= phi(b, c) + inner(beta * log_map(b, e), log_map(b, z))
_supports_on_d_1 = forall(z, implies(D_1(z), _supports))
_gain = Phi(z, c) >= Phi(b, c) + beta / 2 * dist(b, z) ** 2


@lemma("greg.proposition-3/necessary", _supports, [*_setting, _is_best(b, c), D_1(z)])
def _best_supports(p: Proof) -> None:
    m = geodesic(b, z, t)
    p.apply(proposition_1)
    no_descent = phi(b, c) + beta / 2 * dist(b, e) ** 2 <= phi(m, c) + beta / 2 * dist(m, e) ** 2
    with p.show(forall(t, implies(between(0, t, 1), no_descent)), t):
        p.have(D_1(m), p[convex_set(D_1)](b, z, t))
        p.conclude(p[_is_best(b, c)](m), p.apply(penalty) * beta, p.apply(penalty(b=m)) * beta)
    p.apply(necessary(f=_in_b, u=b, a=e))


@lemma("greg.proposition-3/growth", _gain, [*is_a_turn(c), _supports])
def _supported_gain(p: Proof) -> None:
    p.conclude(growth(f=_in_b, u=b, a=e), p.apply(penalty) * beta, p.apply(penalty(b=z)) * beta)


_two_best = all_of(_is_best(b, c), D_1(w), _is_best(w, c))


@lemma("greg.proposition-3", iff(_is_best(b, c), _supports_on_d_1) & implies(_two_best, equal(b, w)), _setting)
def proposition_3(p: Proof) -> None:
    with p.show(implies(_is_best(b, c), _supports_on_d_1), z):
        p.apply(_best_supports)
    with p.show(implies(_supports_on_d_1, _is_best(b, c)), z):
        p.conclude(p.apply(_supported_gain, p[_supports_on_d_1](z)), beta * dist(b, z) ** 2 >= 0)
    with p.show(implies(_two_best, equal(b, w))):
        rise = p.apply(_supported_gain(z=w), _best_supports(z=w))
        p.apply(_no_gain(x=b, y=w), rise, p[_is_best(w, c)](b))
    p.conclude()


sweep = [
    *(convex(f), isometry(T), *is_a_turn(c_0), convex_set(D_1), D_1(b_0), D_1(b_1)),
    *(_is_best(b_1, c_0), Phi(b_1, c_1) <= Phi(b_1, c_0)),
]
_step = dist(T(c_0(b_0)), T(c_0(b_1)))


def gains(factor: Any) -> Term:
    return Phi(b_0, c_0) >= Phi(b_1, c_1) + factor * _step**2


@lemma("greg.proposition-4-corrected", gains(beta / 2), sweep)
def proposition_4(p: Proof) -> None:
    supported = p.apply(proposition_3(b=b_1, c=c_0, w=b_1))[0][0]()
    rise = p.apply(_supported_gain(b=b_1, c=c_0, z=b_0), supported(b_0))
    same = p.have(equal(_step, dist(b_0, b_1)), p[isometry(T)](c_0(b_0), c_0(b_1)), p[isometry(c_0)](b_0, b_1))
    p.conclude(rise, same, sweep[-1])


_falls = Phi(b_0, c_0) > Phi(b_1, c_1)


@lemma("greg.corollary-1", _falls, [*sweep, unequal(b_1, b_0)])
def corollary_1(p: Proof) -> None:
    p.apply(apart(x=b_1, y=b_0))
    moved = p.have(_step > 0, p[isometry(T)](c_0(b_0), c_0(b_1)), p[isometry(c_0)](b_0, b_1))
    p.conclude(proposition_4, moved * moved * beta)


_improves = phi(b_0, c_1) < phi(b_0, c_0)


@lemma("greg.corollary-2", _falls, [*is_a_turn(c_0), *is_a_turn(c_1), equal(b_1, b_0), _improves])
def corollary_2(p: Proof) -> None:
    p.conclude(equal(b_1, b_0), _improves, *(p.apply(penalty(b=b_0, c=turn)) * beta for turn in (c_0, c_1)))
