"""The function Φ of equation (4.15). Its bounds follow from the signs of four derivatives, which a reader can check."""

from fractions import Fraction
from typing import Any

from ....finders.hints import times
from ....finders.lemma import lemma
from ....finders.proof import Fact, Proof
from ....logic.axioms import analysis
from ....logic.axioms.analysis import D, F
from ....logic.language import all_of, between, define, equal, forall, implies, positives, reals
from ....logic.procedures import ZERO_TEST
from ....logic.reals import cosh, coth, has_derivative, sinh
from ....logic.terms import Term, function, substitute

(z,), (t, s) = positives("z"), reals("t s")
Phi = define("Phi", r"\Phi(#1)", [t], coth(t) + t - t * coth(t) ** 2)
_slopes, _upwards = forall(t, has_derivative(F, t, D(t))), forall(t, implies(t > 0, D(t) > 0))


@lemma("hirai.eq-4.15/rises", F(z) > 0, [equal(F(0), 0), _slopes, _upwards])
def rises(p: Proof) -> None:
    with p.show(forall(t, implies(between(0, t, z), has_derivative(F, t, D(t)))), t):
        p.conclude(p[_slopes](t))
    middle = p.obtain(analysis.mean_value(a=0, b=z), s)
    p.conclude(middle[1], p.have(D(s) > 0, p[_upwards](s)) * z)


def _rises(p: Proof, value: Term, slope: Term, *factors: tuple[Any, ...]) -> Fact:
    """The value, a term in t, is positive at z. Each factor of the slope is a step for t > 0, with its reasons."""
    curve = function(t, value)
    p.have(equal(curve(0), 0), ZERO_TEST)
    with p.show(forall(t, has_derivative(curve, t, slope)), t):
        p.conclude(p.apply(analysis.hyperbolic_cosine(x=t))[1])
    with p.show(forall(t, implies(t > 0, slope > 0)), t):
        p.conclude(times(*(p.have(*own) for own in factors)))
    return p.apply(rises(F=curve, D=function(t, slope)))


@lemma("hirai.eq-4.15/order", all_of(sinh(z) > 0, cosh(z) > 1, cosh(z) > sinh(z)))
def order(p: Proof) -> None:
    start = p.have(equal(sinh(0), 0), ZERO_TEST)
    p.have(sinh(z) > 0, start, p.named(analysis.increasing(x=0, y=z))[1])
    circle = p.apply(analysis.hyperbolic_cosine(x=z))
    above = p.have((cosh(z) - 1) * (cosh(z) + 1) > 0, circle[1], times(sinh(z) > 0, sinh(z) > 0))
    p.have(cosh(z) > 1, above, p.have(cosh(z) + 1 > 0, circle[0]))
    apart = p.have((cosh(z) - sinh(z)) * (cosh(z) + sinh(z)) > 0, circle[1])
    p.have(cosh(z) > sinh(z), apart, p.have(cosh(z) + sinh(z) > 0, sinh(z) > 0, circle[0]))
    p.conclude()


_sine, _gap = (sinh(t) > 0, order(z=t)), (cosh(t) > sinh(t), order(z=t))


@lemma("hirai.eq-4.15/sinh", sinh(z) > z)
def above_the_line(p: Proof) -> None:
    p.conclude(_rises(p, sinh(t) - t, cosh(t) - 1, (cosh(t) > 1, order(z=t))))


@lemma("hirai.eq-4.15/tanh", z * cosh(z) > sinh(z))
def below_the_line(p: Proof) -> None:
    p.conclude(_rises(p, t * cosh(t) - sinh(t), t * sinh(t), (t > 0,), _sine))


_top = sinh(t) * cosh(t) - t
_top_at_z = substitute(_top, {t: z})


@lemma("hirai.eq-4.15/far", _top_at_z < sinh(z) ** 2)
def far(p: Proof) -> None:
    p.conclude(_rises(p, sinh(t) ** 2 - _top, 2 * sinh(t) * (cosh(t) - sinh(t)), _sine, _gap))


@lemma("hirai.eq-4.15/near", 3 * _top_at_z < 2 * z * sinh(z) ** 2)
def near(p: Proof) -> None:
    lead = (t * cosh(t) > sinh(t), below_the_line(z=t))
    p.conclude(_rises(p, 2 * t * sinh(t) ** 2 - 3 * _top, 4 * sinh(t) * (t * cosh(t) - sinh(t)), _sine, lead))


@lemma(
    "hirai.eq-4.15/bounds",
    all_of(Phi(z) > 0, Phi(z) < 1, Phi(z) < Fraction(2, 3) * z, coth(z) > 1, z * coth(z) > 1, z * coth(z) < z + 1),
)
def bounds(p: Proof) -> None:
    signs, line = p.apply(order), p.apply(above_the_line)
    total = p.have(cosh(z) + sinh(z) > 1, signs[0], signs[1])
    quotient = p.have(equal(coth(z), cosh(z) / sinh(z)), ZERO_TEST)
    form = p.have(equal(Phi(z), _top_at_z / sinh(z) ** 2), ZERO_TEST)
    p.have(Phi(z) > 0, quotient, form, p.have(_top_at_z > 0, line, signs[0] * signs[1]))
    p.have(Phi(z) < 1, form, p.apply(far))
    p.have(Phi(z) < Fraction(2, 3) * z, form, p.apply(near))
    p.have(coth(z) > 1, quotient, signs[2])
    p.have(z * coth(z) > 1, quotient, p.apply(below_the_line))
    circle = p.apply(analysis.hyperbolic_cosine(x=z))
    small = p.have(cosh(z) - sinh(z) < 1, circle[1], signs[2] * total)
    p.have(z * coth(z) < z + 1, quotient, p.have(z * cosh(z) < (z + 1) * sinh(z), small * z, line))
    p.conclude()
