"""Second and third derivatives of functions."""

from functools import partial
from typing import Any

import sympy as sp

from ...calculus.vectors import dot
from ...formulas import chain_rule, radial
from ...formulas.spaces.hyperbolic import length
from ..language import all_of, equal, forall, implies, positives, reals, strictly_between, symbols
from ..manifold import (
    differentiable,
    dist,
    functions,
    gradient,
    hessian,
    hyperbolic,
    inner,
    log_map,
    points,
    smooth,
    tangents,
    third,
)
from ..minkowski import derived
from ..reals import CURVE, has_derivative
from ..terms import Term, function
from .base import Kind, axiom

x, y, z = points("x y z")
u, v, w = tangents("u v w", x)
a, b, c, t = reals("a b c t")
f, g = functions("f g")
(kappa,) = positives("kappa")
F, F_1, F_2, F_3, F_4 = CURVES = symbols("F F_1 F_2 F_3 F_4", CURVE)

_fact = partial(axiom, source="Sakai, Riemannian Geometry")
_derived = partial(axiom, kind=Kind.DERIVED)

_sum = function(z, a * f(z) + b * g(z) + c)
_gradients_add = equal(gradient(_sum, x), a * gradient(f, x) + b * gradient(g, x))
differentiable_combination = _fact(
    "differentiable-combination", differentiable(_sum, x) & _gradients_add, [differentiable(f, x), differentiable(g, x)]
)
smooth_combination = _fact(
    "smooth-combination",
    all_of(
        smooth(_sum, x),
        _gradients_add,
        equal(hessian(_sum, x, u), a * hessian(f, x, u) + b * hessian(g, x, u)),
        equal(third(_sum, x, v, u, w), a * third(f, x, v, u, w) + b * third(g, x, v, u, w)),
    ),
    [smooth(f, x), smooth(g, x)],
)

# The fourth derivative is there only to make the third continuous.
_has_four_derivatives = forall(
    t, implies(strictly_between(a, t, b), all_of(*(has_derivative(CURVES[i], t, CURVES[i + 1](t)) for i in range(4))))
)
_composite = function(z, F(f(z)))
_rates = {
    **{f"D{own}": inner(gradient(f, x), own) for own in (u, v, w)},
    **{name: own(f(x)) for name, own in (("first", F_1), ("second", F_2), ("third", F_3))},
    "Huv": inner(hessian(f, x, v), u),
    "Hvw": inner(hessian(f, x, v), w),
    "Huw": inner(hessian(f, x, u), w),
    "T": third(f, x, v, u, w),
}
derived_composite = _derived(
    "derived-composite",
    all_of(
        smooth(_composite, x),
        equal(gradient(_composite, x), F_1(f(x)) * gradient(f, x)),
        equal(inner(hessian(_composite, x, u), w), derived(chain_rule.hessian_form, **_rates)),
        equal(third(_composite, x, v, u, w), derived(chain_rule.third_form, **_rates)),
    ),
    [smooth(f, x), strictly_between(a, f(x), b), _has_four_derivatives],
    source="formulas/chain_rule.py",
)

_half_square, _distance = function(z, dist(z, y) ** 2 / 2), dist(x, y)


def _radial(formula: Any, **meanings: Term) -> Term:
    return derived(formula, **{"l": log_map(x, y), "L": _distance, "kappa": kappa, "u": u, "v": v, "w": w} | meanings)


half_square_at_its_centre = _fact(
    "half-square-at-its-centre",
    equal(hessian(_half_square, x, u), u) & equal(third(_half_square, x, v, u, w), 0),
    [equal(_distance, 0)],
)
derived_half_square = _derived(
    "derived-half-square",
    equal(hessian(_half_square, x, u), _radial(radial.half_square_hessian_of_v, v=u))
    & equal(third(_half_square, x, v, u, w), _radial(radial.half_square_third_form)),
    [hyperbolic(kappa), _distance > 0],
    source="formulas/radial.py",
)

_profile, _of_distance = sp.Function("F")(length), function(z, F(dist(z, y)))


def _of_profile(formula: Any) -> Term:
    names = {_profile.diff(length, i): sp.Symbol(f"F_{i}") for i in (1, 2, 3)}
    return _radial(formula.xreplace(names), **{f"F_{i}": CURVES[i](_distance) for i in (1, 2, 3)})


derived_profile = _derived(
    "derived-profile",
    all_of(
        smooth(_of_distance, x),
        equal(inner(gradient(_of_distance, x), u), _of_profile(dot(radial.gradient(_profile), radial.u))),
        equal(inner(hessian(_of_distance, x, u), w), _of_profile(radial.hessian_form(_profile))),
        equal(third(_of_distance, x, v, u, w), _of_profile(radial.third_form(_profile))),
    ),
    [hyperbolic(kappa), _distance > 0, strictly_between(a, _distance, b), _has_four_derivatives],
    source="formulas/radial.py",
)
