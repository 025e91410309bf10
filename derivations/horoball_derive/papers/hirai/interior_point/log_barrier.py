"""Section 3.3: sums of barriers, and the logarithmic barrier of a sublevel set."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any

import horoball as hb
from horoball._internal.objectives import expansion_at, required_sigma

from ....evidence.claim import Origin
from ....evidence.values.sample import Sample
from ....finders.hints import square, times
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import smoothness
from ....logic.language import (
    all_of,
    define,
    equal,
    forall,
    implies,
    nonnegatives,
    positives,
    reals,
    strictly_between,
    symbol,
    symbols,
)
from ....logic.manifold import SET, dist, functions, points, smooth, third
from ....logic.reals import derivative_is, ln, sqrt
from ....logic.terms import REAL, Term, as_term, function
from ...declaring import stated, twin
from .. import samples
from ..concordance.notions import D, H, differential, f, has_parameter, self_concordant, u, v, weakly_self_concordant, x
from ..concordance.squares import (
    M,
    at_a_point,
    defined,
    everywhere,
    has_gradient,
    hessian_cauchy_schwarz,
    means,
    multiple,
    pairs,
    squared_everywhere,
    take_roots,
    take_squares,
    z,
)
from ..distances.places import LARGE_BALL, ONCE, components, place

beta, t, y_1, y_2, T, c, p_u, p_v = reals("beta t y_1 y_2 T c p_u p_v")
sigma, h, m, h_1, h_2, m_1, m_2, S = nonnegatives("sigma h m h_1 h_2 m_1 m_2 S")
nu, nu_1, nu_2, omega = positives("nu nu_1 nu_2 omega")
(F, F_1, F_2), (C_1, C_2) = functions("F F_1 F_2"), symbols("C_1 C_2", SET)
least = symbol("f_low", REAL, "f^*")

is_barrier = define(
    "is_barrier",
    r"#1 \text{ is a } #3\text{-SCB on } #2",
    [F, D, nu],
    self_concordant(F, D, 1) & has_parameter(F, D, nu),
)


def parameter_everywhere(g: Term, domain: Term, parameter: Term) -> Term:
    bound = differential(g, x, u) ** 2 <= parameter * H(g, x, u, u)
    return forall(x, implies(domain(x), forall(u, all_of(smooth(g, x), H(g, x, u, u) >= 0, bound))))


@lemma("hirai.lemma-3.12/parameter", has_parameter(f, D, nu), [parameter_everywhere(f, D, nu)])
def parameter(p: Proof) -> None:
    defined(p, f)
    given = p[parameter_everywhere(f, D, nu)]
    with p.show(has_parameter(f, D, nu), x):
        p.have(smooth(f, x), given(x, 0 * u)[0])
        for index, part in ((1, H(f, x, u, u) >= 0), (2, differential(f, x, u) ** 2 <= nu * H(f, x, u, u))):
            with p.show(forall(u, part), u):
                p.conclude(given(x, u)[index])
        p.conclude()


@lemma(
    "hirai.lemma-3.12/constants",
    (y_1 + y_2) ** 2 <= 4 * (m_1 + m_2) * (h_1 + h_2) ** 2,
    [y_1**2 <= 4 * m_1 * h_1**2, y_2**2 <= 4 * m_2 * h_2**2],
)
def constants_add(p: Proof) -> None:
    p.conclude(pairs(a_1=4 * m_1, b_1=h_1**2, a_2=4 * m_2, b_2=h_2**2))


_sum, _both = function(z, F_1(z) + F_2(z)), function(z, C_1(z) & C_2(z))


@lemma(
    "hirai.lemma-3.12", is_barrier(_sum, _both, nu_1 + nu_2), [is_barrier(F_1, C_1, nu_1), is_barrier(F_2, C_2, nu_2)]
)
def barriers_add(p: Proof) -> None:
    defined(p, F_1, F_2, _sum)
    terms = ((F_1, C_1, nu_1), (F_2, C_2, nu_2))
    for own in terms:
        p.have(self_concordant(*own[:2], 1), p[is_barrier(*own)][0])
    rule = partial(smoothness.smooth_combination, f=F_1, g=F_2, a=1, b=1, c=0)
    with p.show(squared_everywhere(_sum, _both, as_term(1) ** 2), x):
        p.introduce(u, v)
        for g, domain, _ in terms:
            p.apply(at_a_point(f=g, D=domain, sigma=1))
        values = {f"y_{i}": third(g, x, v, u, u) for i, g in ((1, F_1), (2, F_2))}
        values |= {f"{name}_{i}": H(g, x, w, w) for i, g in ((1, F_1), (2, F_2)) for name, w in (("h", u), ("m", v))}
        p.conclude(rule(w=u), rule(u=v, w=v), constants_add(**values))
    p.apply(everywhere(f=_sum, D=_both, sigma=1))
    with p.show(parameter_everywhere(_sum, _both, nu_1 + nu_2), x):
        p.introduce(u)
        for own in terms:
            here = p[is_barrier(*own)][1](x)
            for fact in (here[0], here[1](u), here[2](u)):
                p.have(fact.formula, fact)
        slopes = {"y_1": differential(F_1, x, u), "y_2": differential(F_2, x, u)}
        p.conclude(rule(v=u, w=u), pairs(a_1=nu_1, a_2=nu_2, b_1=H(F_1, x, u, u), b_2=H(F_2, x, u, u), **slopes))
    p.apply(parameter(f=_sum, D=_both, nu=nu_1 + nu_2))
    p.conclude()


log_barrier = define("log_barrier", r"F_{#2}", [f, beta], function(z, -ln(beta - f(z))))
sublevel = define("sublevel", r"L_{#1, #2}", [f, beta], function(z, f(z) < beta))
_F, _L, _slack = (
    log_barrier(f, beta),
    sublevel(f, beta),
    define("slack", r"\omega", [f, beta, x], beta - f(x))(f, beta, x),
)
_Du, _Dv, _uu, _vu = differential(f, x, u), differential(f, x, v), H(f, x, u, u), H(f, x, v, u)


def barrier_hessian(slack: Term, slope: Term, hessian: Term) -> Term:
    """Equation (3.41)."""
    return hessian / slack + slope**2 / slack**2


def barrier_third(slack: Term, Du: Term, Dv: Term, uu: Term, vu: Term, T: Term) -> Term:
    """Equation (3.42)."""
    return T / slack + (Dv * uu + 2 * Du * vu) / slack**2 + 2 * Dv * Du**2 / slack**3


_derivatives = (
    smooth(_F, x),
    equal(differential(_F, x, u), _Du / _slack),
    equal(H(_F, x, u, u), barrier_hessian(_slack, _Du, _uu)),
    equal(third(_F, x, v, u, u), barrier_third(_slack, _Du, _Dv, _uu, _vu, third(f, x, v, u, u))),
)


@lemma("hirai.lemma-3.15/derivatives", all_of(*_derivatives), [smooth(f, x), f(x) < beta])
def derivatives(p: Proof) -> None:
    gap = beta - t
    rates = (-ln(gap), 1 / gap, 1 / gap**2, 2 / gap**3, 6 / gap**4)
    chain = [derivative_is(t, own, rate) for own, rate in pairwise(rates)]
    with p.show(forall(t, implies(strictly_between(f(x) - 1, t, beta), all_of(*chain))), t):
        p.have(gap > 0)
        for step in chain:
            p.have(step)
        p.conclude()
    p.have(_slack > 0)
    curves = {own.data.name: function(t, rate) for own, rate in zip(smoothness.CURVES, rates, strict=True)}
    rule = p.apply(smoothness.derived_composite(a=f(x) - 1, b=beta, w=u, **curves))
    p.have(smooth(_F, x), rule)
    has_gradient(p, f)
    has_gradient(p, _F)
    p.conclude(rule)


@lemma(
    "hirai.lemma-3.15",
    all_of(*_derivatives, differential(_F, x, u) ** 2 <= H(_F, x, u, u)),
    [smooth(f, x), _uu >= 0, f(x) < beta],
)
def lemma_3_15(p: Proof) -> None:
    p.have(_slack > 0)
    forms = p.apply(derivatives)
    has_gradient(p, f)
    has_gradient(p, _F)
    p.conclude(forms, p[_uu >= 0] * (1 / _slack))


_n, _B = h + p_u**2, h / 2 + p_u**2
_bounded, _mixed = 4 * S * m * h**2 >= T**2, c**2 <= h * m


@lemma(
    "hirai.proposition-3.16-sharper/unit-slack",
    (T + p_v * h + 2 * p_u * c + 2 * p_v * p_u**2) ** 2 <= 4 * (1 + S) * (m + p_v**2) * _n**2,
    [_bounded, _mixed],
)
def unit_slack(p: Proof) -> None:
    room, turn = (1 + S) * _n**2 - _B**2, p[_mixed] * square(p_u)
    p.have(room >= 0)
    first, second = 2 * S * p_u**2 * h * m, h**2 * m / 2
    p.have((T * p_u * c) ** 2 <= 4 * first * second, p[_bounded] * square(p_u * c), turn * (S * m * h**2))
    p.have((T / 2 + p_u * c) ** 2 <= m * room, means(y=T * p_u * c, a=first, b=second), _bounded, turn)
    p.conclude(pairs(y_1=T / 2 + p_u * c, y_2=p_v * _B, a_1=m, b_1=room, a_2=p_v**2, b_2=_B**2))


(K,) = nonnegatives("K")
_Hu, _Hv = barrier_hessian(omega, p_u, h), barrier_hessian(omega, p_v, m)
_strong, _enough = 4 * sigma**2 * m * h**2 >= T**2, 1 + sigma**2 * omega <= K**2


@lemma(
    "hirai.proposition-3.16-sharper/any-slack",
    all_of(_Hu >= 0, _Hv >= 0, barrier_third(omega, p_u, p_v, h, c, T) ** 2 <= 4 * K**2 * _Hv * _Hu**2),
    [_strong, _mixed, _enough],
)
def any_slack(p: Proof) -> None:
    over = {name: own / omega for name, own in (("T", T), ("c", c), ("h", h), ("m", m), ("p_u", p_u), ("p_v", p_v))}
    bound = p.apply(unit_slack(S=sigma**2 * omega, **over), _strong, _mixed)
    p.have(_Hu >= 0)
    p.have(_Hv >= 0)
    p.conclude(bound, times(_enough, _Hv >= 0, square(_Hu)))


_given = [self_concordant(f, M, sigma), forall(x, f(x) >= least), beta > least]
_depth = beta - least


@lemma("hirai.proposition-3.16-sharper/or-more", self_concordant(_F, _L, K), [*_given, 1 + sigma**2 * _depth <= K**2])
def or_more(p: Proof) -> None:
    defined(p, f, _F)
    with p.show(squared_everywhere(_F, _L, K**2), x):
        p.introduce(u, v)
        p.have(_slack > 0)
        p.apply(at_a_point(D=M))
        p.apply(hessian_cauchy_schwarz(D=M))
        p.have(1 + sigma**2 * _slack <= K**2, p[_given[1]](x) * square(sigma))
        values = {"T": third(f, x, v, u, u), "c": _vu, "h": _uu, "m": H(f, x, v, v), "p_u": _Du, "p_v": _Dv}
        p.conclude(derivatives, p.apply(derivatives(u=v))[2], any_slack(omega=_slack, **values))
    p.conclude(everywhere(f=_F, D=_L, sigma=K))


_sharper, _printed = sqrt(1 + sigma**2 * _depth), sqrt((sigma * sqrt(_depth) + 1) ** 2 + Fraction(9, 4))


@lemma("hirai.proposition-3.16-sharper", self_concordant(_F, _L, _sharper), _given)
def sharper(p: Proof) -> None:
    defined(p, f, _F)
    p.have(1 + sigma**2 * _depth >= 0, p[beta > least] * square(sigma))
    p.conclude(or_more(K=_sharper))


@lemma("hirai.proposition-3.16", self_concordant(_F, _L, _printed), _given)
def proposition_3_16(p: Proof) -> None:
    defined(p, f, _F)
    p.have(_printed.args[0] >= 0, square(sigma * sqrt(_depth) + 1))
    root = p.have(equal(_printed**2, _printed.args[0]))
    p.have(1 + sigma**2 * _depth <= _printed**2, root, times(equal(sqrt(_depth) ** 2, _depth), sigma**2))
    p.conclude(or_more(K=_printed))


@lemma(
    "hirai.lemma-3.15/multiple",
    is_barrier(function(z, nu * _F(z)), _L, nu),
    [self_concordant(f, M, sigma), self_concordant(_F, _L, K), equal(nu, K**2)],
)
def multiple_is_a_barrier(p: Proof) -> None:
    scaled = function(z, nu * _F(z))
    defined(p, f, _F, scaled)
    p.apply(multiple(f=_F, D=_L, c=nu, sigma=K, tau=1))
    with p.show(parameter_everywhere(scaled, _L, nu), x):
        p.introduce(u)
        p.apply(at_a_point(D=M, v=u))
        own = p.apply(lemma_3_15(v=u))
        sign = p.have(H(_F, x, u, u) >= 0, own[4], square(differential(_F, x, u)))
        rule = p.apply(smoothness.smooth_combination(f=_F, g=_F, a=nu, b=0, c=0, v=u, w=u))
        p.conclude(rule, sign * nu, own[4] * square(nu))
    p.apply(parameter(f=scaled, D=_L))
    p.conclude()


_parameter = 1 + sigma**2 * _depth


@lemma("hirai.proposition-3.16-barrier", is_barrier(function(z, nu * _F(z)), _L, nu), [*_given, equal(nu, _parameter)])
def barrier_exists(p: Proof) -> None:
    defined(p, f, _F, function(z, nu * _F(z)))
    p.apply(or_more(K=sqrt(nu)), equal(nu, _parameter))
    p.conclude(multiple_is_a_barrier(K=sqrt(nu)))


_is_weak = weakly_self_concordant(f, M, sigma)


@lemma("hirai.proposition-3.16-weak", weakly_self_concordant(_F, _L, _sharper), [_is_weak, *_given[1:]])
def weak_barrier(p: Proof) -> None:
    defined(p, f, _F)
    p.have(_parameter >= 0, p[beta > least] * square(sigma))
    cubic, form = third(f, x, u, u, u), H(_F, x, u, u)
    squared = third(_F, x, u, u, u) ** 2 <= 4 * _sharper**2 * form * form**2
    with p.show(forall([x, u], implies(f(x) < beta, all_of(smooth(_F, x), form >= 0, squared))), x, u) as each:
        p.have(_slack > 0)
        here = p[_is_weak](x)
        for fact in (here[0], here[1](u), here[2](u)):
            p.have(fact.formula, fact)
        p.apply(take_squares(y=cubic, m=_uu, h=_uu))
        p.have(1 + sigma**2 * _slack <= _sharper**2, p[_given[1]](x) * square(sigma))
        values = {"T": cubic, "c": _uu, "h": _uu, "m": _uu, "p_u": _Du, "p_v": _Du}
        p.conclude(derivatives(v=u), any_slack(omega=_slack, K=_sharper, **values))
    with p.show(p.goal, x):
        p.have(smooth(_F, x), each(x, 0 * u)[0])
        _, semidefinite, bounded = p.goal.args
        with p.show(semidefinite, u):
            p.conclude(each(x, u)[1])
        with p.show(bounded, u):
            p.have((form >= 0) & squared, each(x, u))
            p.conclude(take_roots(y=third(_F, x, u, u, u), sigma=_sharper, m=form, h=form))
        p.conclude()


# For samples: balls that hold every point that is drawn, and their barriers, scaled to the constant 1.
(_p, _q), (_room,) = points("p q"), positives("r")
_radius, _weight = 4, 6


def _ball(middle: Term) -> Term:
    return function(z, dist(z, middle) < _radius)


def _scaled_barrier(middle: Term) -> Callable[[Sample], Any]:
    return lambda sample: hb.objectives.BallBarrier(sample.space, sample[middle].point, _radius) * _weight


def _half_square(sample: Sample) -> Any:
    return hb.objectives.DistancePower(sample.space, [sample[_p].point])


_TWO_BALLS = {F_1: _scaled_barrier(_p), F_2: _scaled_barrier(_q), C_1: _ball(_p), C_2: _ball(_q)}
_A_SQUARE = {**ONCE, f: _half_square, sigma: (0.8, 1), least: (-1, 0), beta: (1, 9)}
_PLANE = partial(hb.Euclidean, 2)
_ONE_BALL = {
    **dict.fromkeys((F_1, F_2), function(z, -ln(10**8 - dist(z, _p) ** 2))),
    **dict.fromkeys((C_1, C_2), function(z, dist(z, _p) ** 2 < 10**8)),
    _p: place(0, 0),
    x: [place(9999, 0)],
    u: [components(1, 0)],
    v: [components(0, 1)],
    nu_1: 1,
    nu_2: 1,
}


def _barrier_constant(s: samples.Sample) -> Any:
    return s.third_and_bound(expansion_at(s.barrier, s.here.site), required_sigma(s.barrier))


_LEAST = "f* may be any lower bound of f, so also the infimum."
CLAIMS = [
    stated(
        barriers_add,
        "Barrier parameters add",
        "Lemma 3.12",
        note="An SCB here is 1-SC and meets (3.32). That it is closed and nondegenerate is neither assumed nor shown.",
        draw={**ONCE, **_TWO_BALLS, nu_1: _weight, nu_2: _weight},
        cross_checks=[
            twin(
                barriers_add,
                has_parameter(_sum, _both, 0.999 * (nu_1 + nu_2)),
                "For the barrier of a disc taken twice, 0.999 (ν₁ + ν₂) fails near the rim.",
                _ONE_BALL,
                _PLANE,
            )
        ],
    ),
    stated(
        lemma_3_15,
        "The derivatives of the logarithmic barrier",
        "Lemma 3.15, and equation (3.42)",
        note="The last inequality makes HF semidefinite. That F is closed is left out.",
        draw={beta: f(x) + _room},
        cross_checks=[
            twin(
                lemma_3_15,
                differential(_F, x, u) ** 2 <= 0.999 * H(_F, x, u, u),
                "Near the rim of a disc, 0.999 HF is below DF².",
                {f: function(z, dist(z, _p) ** 2), beta: 1, _p: place(0, 0), x: place(0.9999, 0), u: components(1, 0)},
                _PLANE,
            )
        ],
    ),
    stated(
        proposition_3_16,
        "The logarithmic barrier is self-concordant",
        "Proposition 3.16",
        note=_LEAST,
        draw=_A_SQUARE,
    ),
    stated(
        barrier_exists,
        "So each sublevel set has a barrier",
        "Proposition 3.16, last sentence",
        note=f"The paper states the order σ²(β − f*), and this ν comes from our sharper constant. {_LEAST}",
        draw=_A_SQUARE,
    ),
    stated(
        weak_barrier,
        "The weak constant of the logarithmic barrier",
        "the paragraph after Proposition 3.16",
        note=_LEAST,
        draw=_A_SQUARE,
    ),
    stated(
        sharper,
        "Its constant is no larger than in Euclidean space",
        "improves Proposition 3.16",
        origin=Origin.OURS,
        note=(
            "The paper bounds a maximum over the circle crudely. This is the constant that the library uses. "
            f"The Hessian of f may be singular, and {_LEAST}"
        ),
        draw=_A_SQUARE,
        cross_checks=[
            twin(
                sharper,
                self_concordant(_F, _L, sqrt(1 + 0.999 * sigma**2 * _depth)),
                "For a large ball at curvature −1, 0.999σ² will not do for σ².",
                LARGE_BALL | {f: function(z, dist(z, _p) ** 2 / 2), sigma: 0.5, least: 0, beta: 10**14 // 2},
                hb.Polar,
            ),
            samples.sampled("The library's barriers of balls obey it.", _barrier_constant),
        ],
    ),
]
