"""The barrier (4.4) of the minimum enclosing ball, as a function of a point x and a squared radius s.

The language has one manifold, so the derivatives in the pair (x, s) are spelled out, by the derived chain rule.
A direction is a pair such as (u, a).
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ....finders.hints import square, times
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....formulas import chain_rule
from ....logic.axioms import analysis, geometry
from ....logic.language import (
    all_of,
    define,
    equal,
    forall,
    implies,
    natural,
    naturals,
    nonnegatives,
    positives,
    reals,
    sequences,
)
from ....logic.manifold import differentiable, dist, hyperbolic, smooth, third
from ....logic.minkowski import derived
from ....logic.reals import sqrt, total
from ....logic.statement import Instance
from ....logic.terms import POINT, Term, as_term, function, make, substitute
from ..concordance.notions import H, differential, u, v, x
from ..concordance.squares import M, at_a_point, has_gradient, hessian_cauchy_schwarz, pairs
from ..interior_point.log_barrier import any_slack, constants_add
from .ball_forms import R
from .distance_forms import centre, distance, f_p, half_square
from .squared_distance import strong

s, a, b = reals("s a b")
i, j, k, m = naturals("i j k m")
nu, nu_1, nu_2 = nonnegatives("nu nu_1 nu_2")
(sites,) = sequences("p", POINT)
Forms = tuple[Term, ...]  # D(u), H(u, u), H(v, v) and T(v; u, u)

_TWICE_U = {chain_rule.Dw: chain_rule.Du, chain_rule.Hvw: chain_rule.Huv}
_FORMS = [chain_rule.in_slack(own).xreplace(_TWICE_U) for own in chain_rule.derivatives(chain_rule.log_barrier_of_f)]
_AFFINE = [own.subs(dict.fromkeys((chain_rule.Huw, chain_rule.Huv, chain_rule.T), 0)) for own in _FORMS]


def _of_logarithm(forms: Sequence[Any], slack: Term, Du: Term, Dv: Term, *higher: Term) -> Forms:
    """Of -log(slack), from the slopes of -slack and, unless it is affine, its H(u, u), H(v, v), H(v, u) and T."""
    uu, vv, vu, T = higher or (0, 0, 0, 0)
    first, second, cubic = (derived(own, slack=slack, Du=Du, Dv=Dv, Huw=uu, Huv=vu, T=T) for own in forms)
    return first, second, derived(forms[1], slack=slack, Du=Dv, Huw=vv), cubic


def _conditions(forms: Forms, parameter: Term) -> Term:
    """Those of an SCB, in these two directions."""
    slope, uu, vv, cubic = forms
    return all_of(uu >= 0, vv >= 0, cubic**2 <= 4 * vv * uu**2, slope**2 <= parameter * uu)


_ones, _twos = (tuple(reals(f"D_{n} h_{n} m_{n} T_{n}")) for n in (1, 2))
_added = tuple(first + second for first, second in zip(_ones, _twos, strict=True))


@lemma(
    "hirai.example-4.4-barrier/two",
    _conditions(_added, nu_1 + nu_2),
    [_conditions(_ones, nu_1), _conditions(_twos, nu_2)],
)
def two_terms(p: Proof) -> None:
    p.apply(constants_add(y_1=_ones[3], y_2=_twos[3], h_1=_ones[1], h_2=_twos[1], m_1=_ones[2], m_2=_twos[2]))
    p.apply(pairs(y_1=_ones[0], y_2=_twos[0], a_1=nu_1, a_2=nu_2, b_1=_ones[1], b_2=_twos[1]))
    p.conclude()


def _adding(first: Forms, second: Forms, *parameters: Term) -> Instance:
    values = {own.data.name: value for own, value in zip((*_ones, *_twos), (*first, *second), strict=True)}
    return two_terms(nu_1=parameters[0], nu_2=parameters[1], **values)


_rows = sequences("D h g T")


def _sums(count: Term) -> Forms:
    return tuple(total(i, count, row(i)) for row in _rows)


_each = forall(i, implies(i < m, _conditions(tuple(row(i) for row in _rows), nu)))


@lemma("hirai.example-4.4-barrier/many", _conditions(_sums(m), m * nu), [_each])
def many_terms(p: Proof) -> None:
    empty = [p.apply(analysis.sums(F=row, n=0))[0] for row in _rows]
    with p.induction(j, implies(j <= m, _conditions(_sums(j), j * nu)), *empty) as always:
        p.introduce()
        p.have(_conditions(_sums(j), j * nu), implies(j <= m, _conditions(_sums(j), j * nu)))
        p.have(_conditions(last := tuple(row(j) for row in _rows), nu), p[_each](j))
        both = p.apply(_adding(_sums(j), last, j * nu, nu))
        p.conclude(both, *(p.apply(analysis.sums(F=row, n=j))[1] for row in _rows))
    p.conclude(always(m))


weight = define("weight", "K^2", [R], (R + 1) ** 2 / sqrt(2) + Fraction(9, 4))(R)
_gap, _slopes = s - distance**2, (2 * differential(f_p, x, u) - a, 2 * differential(f_p, x, v) - b)
_doubled = (2 * H(f_p, x, u, u), 2 * H(f_p, x, v, v), 2 * H(f_p, x, v, u), 2 * third(f_p, x, v, u, u))
_NAMES = (r"D F_{#1}(#4, #6)", r"H F_{#1}(#4, #6)", r"H F_{#1}(#5, #7)", r"T F_{#1}(#5, #7; #4, #6)")
_of_a_site = [
    define(f"site_{n}", name, [centre, x, s, u, v, a, b], form)
    for n, (name, form) in enumerate(zip(_NAMES, _of_logarithm(_FORMS, _gap, *_slopes, *_doubled), strict=True))
]


def _site(point: Term) -> Forms:
    return tuple(weight * form(point, x, s, u, v, a, b) for form in _of_a_site)


_unit, (_c,) = tuple(reals("D h m T")), positives("c")
_unweighted = [
    _unit[1] >= 0,
    _unit[2] >= 0,
    _unit[3] ** 2 <= 4 * _c * _unit[2] * _unit[1] ** 2,
    _unit[0] ** 2 <= _unit[1],
]


@lemma("hirai.example-4.4-barrier/weighted", _conditions(tuple(_c * own for own in _unit), _c), _unweighted)
def weighted(p: Proof) -> None:
    p.conclude(*(p[own] * _c for own in _unweighted[:2]), *(p[own] * square(_c) for own in _unweighted[2:]))


@lemma("hirai.example-4.4-barrier/one", _conditions(_site(centre), weight), [hyperbolic(1), distance**2 < s, s < R**2])
def one_term(p: Proof) -> None:
    p.have(_gap > 0)
    p.have(weight > 0)
    p.apply(strong(kappa=1))
    own = p.apply(at_a_point(f=f_p, D=M, sigma=sqrt(1) / 2))
    mixed = p.apply(hessian_cauchy_schwarz(f=f_p, D=M, sigma=sqrt(1) / 2))
    has_gradient(p, f_p)
    uu, vv, vu, cubic = _doubled
    sigma = sqrt(Fraction(1, 8))
    p.have(cubic**2 <= vv * uu**2 / 2, own[3], times(equal(sqrt(1) ** 2, 1), vv * uu**2))
    p.have(cubic**2 <= 4 * sigma**2 * vv * uu**2, times(equal(sigma**2, Fraction(1, 8)), vv * uu**2))
    p.have(
        1 + sigma**2 * _gap <= sqrt(weight) ** 2,
        times(equal(sigma**2, Fraction(1, 8)), _gap),
        square(distance),
        equal(sqrt(weight) ** 2, weight),
    )
    values = {"T": cubic, "h": uu, "m": vv, "c": vu, "p_u": _slopes[0], "p_v": _slopes[1]}
    bound = p.apply(any_slack(omega=_gap, sigma=sigma, K=sqrt(weight), **values), mixed)
    D, h, g, T = (form(centre, x, s, u, v, a, b) for form in _of_a_site)
    p.have(h >= 0, bound[0])
    p.have(g >= 0, bound[1])
    p.have(4 * weight * g * h**2 >= T**2, bound[2], times(equal(sqrt(weight) ** 2, weight), g * h**2))
    p.have(h >= D**2, own[1] * (1 / _gap))
    p.conclude(weighted(D=D, h=h, m=g, T=T, c=weight))


_cap = _of_logarithm(_AFFINE, R**2 - s, a, b)
_totals = tuple(total(i, m, own) for own in _site(sites(i)))
_whole = tuple(
    define(f"enclosing_{n}", name, [sites, m, x, s, u, v, a, b, R], summed + last)(sites, m, x, s, u, v, a, b, R)
    for n, (name, summed, last) in enumerate(
        zip((r"D F(#5, #7)", r"H F(#5, #7)", r"H F(#6, #8)", r"T F(#6, #8; #5, #7)"), _totals, _cap, strict=True)
    )
)
_inside = forall(i, implies(i < m, dist(x, sites(i)) ** 2 < s))


@lemma("hirai.example-4.4-barrier", _conditions(_whole, m * weight + 1), [hyperbolic(1), _inside, s < R**2])
def enclosing_barrier(p: Proof) -> None:
    p.have(R**2 - s > 0)
    p.have(weight > 0)
    own = half_square(sites(i))
    exist = all_of(smooth(own, x), differentiable(own, x), s - dist(x, sites(i)) ** 2 > 0)
    with p.show(make("forall", k, substitute(implies(natural(i) & (i < m), exist), {i: k})), i):
        p.apply(geometry.first_variation(y=sites(i)))
        has_gradient(p, own)
        p.conclude(p[_inside](i))
    with p.show(forall(i, implies(i < m, _conditions(_site(sites(i)), weight))), i):
        p.conclude(p.apply(one_term(p=sites(i)), p[_inside](i)))
    rows = {row.data.name: function(i, form) for row, form in zip(_rows, _site(sites(i)), strict=True)}
    p.apply(many_terms(nu=weight, **rows))
    p.have(_conditions(_cap, as_term(1)))
    p.conclude(p.apply(_adding(_totals, _cap, m * weight, as_term(1))))
