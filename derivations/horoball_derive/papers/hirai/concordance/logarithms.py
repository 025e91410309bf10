"""Facts about the logarithm, and about the paper's function omega."""

from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import analysis
from ....logic.language import define, equal, nonnegatives, positives
from ....logic.reals import derivative_is, ln
from ....theory.analysis import powers
from ..interior_point.newton_notions import t
from .lines import rising

(a, b), (m, n) = positives("a b"), nonnegatives("m n")
omega = define("omega", r"\omega(#1)", [t], t - ln(1 + t))


@lemma("hirai.logarithms/one", equal(ln(1), 0))
def of_one(p: Proof) -> None:
    p.conclude(powers.logarithm(r=1, t=0), p.apply(powers.opposite(t=0))[0])


@lemma("hirai.logarithms/product", equal(ln(a * b), ln(a) + ln(b)))
def of_a_product(p: Proof) -> None:
    p.have(a * b > 0)
    split = p.apply(analysis.exponential_of_a_sum(x=ln(a), y=ln(b)))
    p.apply(powers.logarithm(r=a * b, t=ln(a) + ln(b)), split)


@lemma("hirai.logarithms/tangent", ln(a) - ln(b) <= a / b - 1)
def below_its_tangent(p: Proof) -> None:
    p.have(a / b > 0)
    p.conclude(of_a_product(a=a / b, b=b), p.apply(analysis.exponential(x=ln(a / b)))[1])


@lemma("hirai.logarithms/monotone", ln(a) <= ln(b), [a <= b])
def monotone(p: Proof) -> None:
    p.conclude(below_its_tangent, p.have(a / b <= 1, a <= b))


@lemma("hirai.logarithms/omega-rises", omega(m) <= omega(n), [m <= n])
def omega_rises(p: Proof) -> None:
    p.have((1 + m > 0) & (1 + n > 0))
    p.conclude(below_its_tangent(a=1 + n, b=1 + m), p.have((1 + n) / (1 + m) - 1 <= n - m, p[m <= n] * m))


@lemma("hirai.logarithms/omega", (omega(a) >= a**2 / (2 * (1 + a))) & (omega(a) > 0))
def omega_is_positive(p: Proof) -> None:
    p.have(1 + a > 0)
    value, rate = omega(t) - t**2 / (2 * (1 + t)), t**2 / (2 * (1 + t) ** 2)
    with rising(p, value, rate, a) as bound:
        p.have(1 + t > 0)
        p.have(derivative_is(t, value, rate))
        p.have(rate >= 0)
    p.conclude(p.have(p.goal.args[0], bound, of_one), p.have(a**2 / (2 * (1 + a)) > 0))
