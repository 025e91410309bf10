"""The end of section 4: the steps in the proofs of Theorem 4.1 and Proposition 4.3."""

from fractions import Fraction
from typing import Any

import horoball as hb

from ....evidence.claim import Claim, Erratum, Fault, Origin
from ....evidence.sampled import Property
from ....evidence.stated import Against
from ....evidence.values.sample import Sample
from ....evidence.variables import Real
from ....evidence.verdict import Citation, Verdict
from ....finders.hints import square, times
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import geometry, smoothness
from ....logic.language import all_of, define, equal, forall, implies, positives, reals, strictly_between
from ....logic.manifold import dist, hyperbolic, inner, log_map, third
from ....logic.procedures import ONE_VARIABLE, ZERO_TEST
from ....logic.reals import absolute, cosh, coth, derivative_is, exp, has_derivative, sqrt, tanh
from ....logic.terms import Term, function
from ...declaring import stated, twin, unproved
from ..concordance import squares
from ..concordance.local_norms import roots
from ..concordance.notions import H, differential, local_norm, u, v, x
from .ball_forms import F, R, ball, ball_derivatives, slack
from .distance_forms import (
    across,
    along,
    any_curvature,
    away,
    centre,
    curved,
    distance,
    f_p,
    k,
    kappa,
    ray,
    scaled,
    unit_hessian,
    unit_third,
    z,
)
from .phi import Phi, bounds
from .places import components, place

t, a, b, T, W = reals("t a b T W")
length, omega, s = positives("l omega s")


@lemma(
    "hirai.lemma-4.7",
    equal(H(f_p, x, u, u), unit_hessian(distance)) & equal(third(f_p, x, v, u, u), unit_third(distance)),
    [hyperbolic(1), distance > 0],
)
def lemma_4_7(p: Proof) -> None:
    p.apply(geometry.first_variation(y=centre))
    p.conclude(any_curvature(kappa=1), p.have(equal(sqrt(1), 1), ZERO_TEST))


_CURVES = smoothness.CURVES
_profile, (_slope, _A, _bend) = (
    function(squares.z, _CURVES[0](dist(squares.z, centre))),
    (own(distance) for own in _CURVES[1:4]),
)
_rate = k * coth(scaled)
_B, _B_slope = _slope * _rate, _A * _rate + _slope * (kappa - _rate**2)
_rates = all_of(*(has_derivative(_CURVES[i], t, _CURVES[i + 1](t)) for i in range(4)))


@lemma(
    "hirai.lemma-4.7-any-profile",
    equal(H(_profile, x, u, u), _A * along(u) ** 2 + _B * across(u, u))
    & equal(
        third(_profile, x, v, u, u),
        _bend * along(v) * along(u) ** 2
        + _B_slope * along(v) * across(u, u)
        + 2 * (_A - _B) * _rate * along(u) * across(u, v),
    ),
    [curved, distance > 0, strictly_between(a, distance, b), forall(t, implies(strictly_between(a, t, b), _rates))],
)
def any_profile(p: Proof) -> None:
    away(p)
    forms = p.apply(smoothness.derived_profile(y=centre, w=u))
    p.conclude(forms[2], forms[3], ZERO_TEST)


_rise = 2 * (coth(z) ** 2 - 1) * (z * coth(z) - 1)


@lemma(
    "hirai.eq-4.15",
    all_of(
        derivative_is(t, t * coth(t), Phi(z), z),
        strictly_between(0, Phi(z), 1),
        Phi(z) < Fraction(2, 3) * z,
        derivative_is(t, Phi(t), _rise, z),
        _rise > 0,
    ),
)
def eq_4_15(p: Proof) -> None:
    p.apply(bounds)
    p.have(derivative_is(t, t * coth(t), Phi(z), z))
    p.have(derivative_is(t, Phi(t), _rise, z))
    p.conclude(times(coth(z) > 1, coth(z) + 1 > 0, z * coth(z) > 1))


_SERIES_NOTE = "The dots of the series are written as Lagrange's bound on its remainder."


def _is_series_of_cosh(first_terms: Term) -> Term:
    return absolute(cosh(z) - (first_terms + z**4 / 24)) <= z**6 * cosh(z) / 720


_series = _is_series_of_cosh(1 + z**2 / 2)


@lemma("hirai.footnote-1-corrected", _series)
def series_of_cosh(p: Proof) -> None:
    size, bound = _series.args
    (rest,) = size.args
    p.conclude(p.have(rest >= 0, ONE_VARIABLE), p.have(rest <= bound, ONE_VARIABLE))


def _middle(power: int) -> Term:
    return 2 * length - 3 * (coth(length) + length - length * (coth(length) if power == 1 else coth(length) ** power))


_weak = 3 * coth(length) - 3 / length - tanh(length)
printed_step = unproved(
    "hirai.theorem-4.1-wsc-step", equal(absolute(_middle(1)) / (length * coth(length)), absolute(_weak))
)


@lemma("hirai.theorem-4.1-wsc-step-corrected", equal(_middle(2) / (length * coth(length)), _weak))
def step(p: Proof) -> None:
    p.have(coth(length) > 0, bounds(z=length))
    p.conclude(ZERO_TEST)


# The last display in the proof of Proposition 4.3.

_cubic, _uu = third(F, x, u, u, u), H(F, x, u, u)
_ratio = define(
    "weak_ratio", r"\sigma_{#3}(#4, #4)", [centre, R, x, u], absolute(_cubic) / (2 * local_norm(F, x, u) * _uu)
)(centre, R, x, u)
_root, _W = sqrt(R**2 + distance**2), 2 * tanh(distance) - 3 * Phi(distance) * tanh(distance) / distance
_tangent = (slack + distance**2) / slack * tanh(distance) / distance
_direction = [hyperbolic(1), distance > 0, ball(x), equal(along(u), 1), equal(across(u, u), _tangent)]


def _lower_bound(denominator: Any, offset: int) -> Term:
    return _ratio >= (R**2 - distance**2) / (denominator * _root) * absolute(_W) - 5 / sqrt(offset)


@lemma(
    "hirai.proposition-4.3-bound-corrected/cubic",
    length * (3 - length**2) / 2 <= 5 / sqrt(32),
    [length**2 <= Fraction(1, 2)],
)
def cubic_bound(p: Proof) -> None:
    p.have(sqrt(32) > 0)
    half, y = p[length**2 <= Fraction(1, 2)], length**2
    small = p.have(y * (3 - y) ** 2 <= Fraction(25, 8), half * p.have(y**2 - 5.5 * y + 6.25 >= 0, half, square(y)))
    p.have(equal((5 / sqrt(32)) ** 2, Fraction(25, 32)), ZERO_TEST)
    p.have((length * (3 - y) / 2) ** 2 <= (5 / sqrt(32)) ** 2, small, equal((5 / sqrt(32)) ** 2, Fraction(25, 32)))
    p.conclude(roots(m=length * (3 - y) / 2, n=5 / sqrt(32)))


@lemma(
    "hirai.proposition-4.3-bound-corrected/rest",
    length * (3 * s**2 - length**2) / (2 * s**3) <= 5 / sqrt(32),
    [2 * length**2 <= s**2],
)
def rest(p: Proof) -> None:
    p.have(sqrt(32) > 0)
    share = length / s
    p.have(share**2 <= Fraction(1, 2), 2 * length**2 <= s**2)
    p.conclude(cubic_bound(l=share))


(_lead, _scale), (_rest,) = positives("c n"), reals("e")


@lemma(
    "hirai.proposition-4.3-bound-corrected/triangle",
    absolute(T) / _scale >= _lead * absolute(W) - _rest,
    [equal(T / _scale, _rest - _lead * W), _rest >= 0],
)
def triangle(p: Proof) -> None:
    sides = [p[absolute(T) >= side * T] * (1 / _scale) for side in (1, -1)]
    cases = []
    for side in (1, -1):
        with p.case(side * W >= 0) as case:
            p.conclude(
                p.have(equal(absolute(W), side * W), side * W >= 0), equal(T / _scale, _rest - _lead * W), *sides
            )
        cases.append(case)
    p.conclude(*cases)


@lemma("hirai.proposition-4.3-bound-corrected", _lower_bound(8, 32), _direction)
def halved_bound(p: Proof) -> None:
    p.have(slack > 0)
    p.have(R**2 + distance**2 > 0)
    p.have(_root > 0)
    p.have(coth(distance) > 0, bounds(z=distance))
    slope = p.have(
        equal(differential(f_p, x, u), distance),
        p.apply(geometry.first_variation(y=centre))[1],
        times(_direction[3], distance),
    )
    forms, own = p.apply(lemma_4_7(v=u)), p.apply(ball_derivatives(v=u))
    radial = p.have(equal(inner(log_map(x, centre), u), -distance), times(_direction[3], distance))
    whole = p.have(equal(inner(u, u), 1 + _tangent), _direction[4], radial)
    known = (radial, whole, forms, slope, own[1], own[2], ZERO_TEST)
    second = p.have(equal(_uu, (_root / slack) ** 2), *known)
    p.have(_uu > 0, second)
    p.have(local_norm(F, x, u) > 0)
    p.have(local_norm(F, x, u) <= _root / slack, roots(m=local_norm(F, x, u), n=_root / slack))
    p.have(local_norm(F, x, u) >= _root / slack, roots(n=local_norm(F, x, u), m=_root / slack))
    first = p.have(equal(local_norm(F, x, u), _root / slack))
    scale, lead = 2 * local_norm(F, x, u) * _uu, (R**2 - distance**2) / (8 * _root)
    remainder = distance * (3 * _root**2 - distance**2) / (2 * _root**3)
    p.have(scale > 0, p[local_norm(F, x, u) > 0] * _uu)
    size = p.have(equal(scale, 2 * (_root / slack) ** 3), first * _uu, second * (_root / slack))
    value = p.have(equal(_cubic, 2 * (_root / slack) ** 3 * (remainder - lead * _W)), *known)
    p.have(equal(_cubic, scale * (remainder - lead * _W)), value, size * (remainder - lead * _W))
    p.have(
        equal(_cubic / scale, remainder - lead * _W), times(equal(_cubic, scale * (remainder - lead * _W)), 1 / scale)
    )
    p.have(3 * _root**2 - distance**2 >= 0)
    p.have(remainder >= 0, times(3 * _root**2 - distance**2 >= 0, distance, 1 / (2 * _root**3)))
    p.have(sqrt(32) > 0)
    p.conclude(triangle(T=_cubic, n=scale, c=lead, W=_W, e=remainder), rest(l=distance, s=_root))


def _in_the_plane(radius: int, at: float) -> dict[Term, Any]:
    return {centre: place(0, 0), R: radius, x: place(at, 0), u: components(1, sqrt(_tangent))}


def _direction_of_the_proof(sample: Sample) -> Any:
    outwards, any_vector = sample[ray], sample.array(sample.space.dim)
    sideways = any_vector - outwards * (any_vector @ outwards)
    return outwards + sideways * sample.mp.sqrt(sample[_tangent] / (sideways @ sideways))


def _halved_bound(M: hb.Manifold, R: Any, share: Any) -> tuple[Any, Any]:
    mp, distance = R.context, R * share
    tanh, omega = mp.tanh(distance), (R**2 - distance**2) / 2
    slope = 1 / tanh + distance - distance / tanh**2
    bound = 2 * omega / (4 * mp.sqrt(R**2 + distance**2)) * abs(2 * tanh - 3 * slope * tanh / distance) - 5 / mp.sqrt(8)
    F, x = hb.objectives.BallBarrier(M, [0, 0], R), [distance, 0]
    u = [1, mp.sqrt((omega + distance**2) / omega * tanh / distance)]
    return bound / 2, abs(F.third(x, u, u)) / (2 * mp.sqrt(M.inner(x, u, F.hessian(x, u))) ** 3)


_PARTS = "The indices r and t mark the parts along and across the ray from p."
_DIRECTION = "The hypotheses on u are the direction that the proof chooses, scaled to a radial part of 1."
CLAIMS = [
    Claim(
        "hirai.lemma-4.5-4.6",
        "Jacobi fields give the Hessian of the squared distance",
        [r"H(u, u) = l\, \langle \nabla_{\gamma'} X(l), u \rangle, \quad X(0) = 0,\ X(l) = u"],
        source="Lemmas 4.5 and 4.6",
        domain="every Hadamard manifold",
        missing="Vector fields along a curve, and the curvature tensor, of which the language cannot speak.",
        note="No proof here depends on them: the derivations differentiate in the hyperboloid instead.",
        evidence=[
            Citation(
                "Variations through geodesics.",
                "General theorems of Riemannian geometry, for which the paper cites Sakai.",
            )
        ],
        expected=Verdict.CITED,
    ),
    stated(
        any_curvature,
        "The curvature may be taken as −1",
        "equation (4.7)",
        note=(
            f"The forms are those of Lemma 4.7 at √κ times the distance, and the third has a factor √κ. {_PARTS} "
            "The proof only compares this formula with the one that SymPy derived, which is an axiom. By hand, use "
            "z − Φ(z) = coth z (z coth z − 1)."
        ),
    ),
    stated(
        lemma_4_7,
        "The Hessian of half the squared distance, and its covariant derivative",
        "Lemma 4.7",
        note=_PARTS
        + " "
        + ("The proof only compares this formula with the one that SymPy derived, which is an axiom."),
    ),
    stated(
        any_profile,
        "The same for any function of the distance",
        "extends Lemma 4.7",
        origin=Origin.OURS,
        note=(
            "F₁ to F₄ are the derivatives of F. The last serves only to make F₃ continuous. The proof only "
            "compares this formula with the one that SymPy derived, which is an axiom."
        ),
        draw={a: 0, b: 9} | {own: function(t, exp(-t / 2) * Fraction(-1, 2) ** i) for i, own in enumerate(_CURVES)},
    ),
    stated(
        eq_4_15,
        "Φ rises from 0, and stays below 1 and z",
        "equation (4.15) and its footnote",
        note="The paper has z for our 2z/3, and takes in z = 0 as a limit.",
        cross_checks=[
            twin(eq_4_15, Phi(z) <= 0.66 * z, "0.66 will not do for 2/3.", {z: 0.1}),
            twin(eq_4_15, Phi(z) <= 0.999, "Nor 0.999 for 1.", {z: 10}),
        ],
    ),
    stated(
        unproved("hirai.footnote-1", _is_series_of_cosh(z**2)),
        "The series of cosh in the footnote",
        "footnote 1, on equation (4.15)",
        note=_SERIES_NOTE,
        witness=Against("Near 0, cosh z is near 1.", {z: 0.1}),
        erratum=Erratum(
            Fault.MISPRINT,
            "The footnote starts the series of cosh z with z², where it must start with 1 + z²/2.",
            conclusion_survives=True,
            consequence="Equation (4.15) holds, as hirai.eq-4.15 proves.",
        ),
    ),
    stated(
        series_of_cosh, "The series of cosh", "replaces the series in footnote 1", origin=Origin.OURS, note=_SERIES_NOTE
    ),
    stated(
        printed_step,
        "A step in the proof of the weak constant",
        "the proof of Theorem 4.1 (2), the display after equation (4.17)",
        witness=Against("The two sides differ at l = 1.", {length: 1}),
        erratum=Erratum(
            Fault.DAMAGE,
            "The display after (4.17) writes out Φ(l) as coth l + l − l coth l. The last coth should be squared, as it "
            "is in Lemma 4.7.",
            conclusion_survives=True,
            consequence="The next expression in the display is right, and so is the constant.",
        ),
    ),
    stated(step, "That step, with the square", "replaces a step in the proof of Theorem 4.1 (2)", origin=Origin.OURS),
    stated(
        unproved("hirai.proposition-4.3-bound", _lower_bound(4, 8), _direction),
        "The explicit lower bound in the proof of Proposition 4.3",
        "the proof of Proposition 4.3, its last display",
        note=_DIRECTION,
        witness=Against("Near d = R/√2 the bound is twice the true value.", _in_the_plane(100, 70.7), hb.Polar),
        erratum=Erratum(
            Fault.MISPRINT,
            "The proof of Theorem 4.1 defines σₓ with a factor 2 in its denominator. The last display in the proof of "
            "Proposition 4.3 leaves that factor out, so each of its lines is twice too large.",
            conclusion_survives=True,
            consequence="The order of growth, which is all that the proposition states, is unchanged.",
        ),
    ),
    stated(
        halved_bound,
        "Half of that bound holds",
        "replaces the bound in the proof of Proposition 4.3",
        origin=Origin.OURS,
        note=_DIRECTION,
        draw={R: (distance, distance + 30), u: _direction_of_the_proof},
        cross_checks=[
            twin(
                halved_bound,
                _lower_bound(7.99, 32),
                "In a large ball, 7.99 will not do for 8.",
                _in_the_plane(100000, 70700),
                hb.Polar,
            ),
            Property(
                "With the library's barrier.",
                [hb.Polar],
                {"R": Real(0.1, 300), "share": Real(0.001, 0.999)},
                _halved_bound,
                "<=",
            ),
        ],
    ),
]
