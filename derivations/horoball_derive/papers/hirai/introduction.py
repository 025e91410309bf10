"""Section 1: two statements that the body of the paper gives correctly."""

import horoball as hb

from ...evidence.claim import Erratum, Fault, Origin
from ...evidence.stated import Against
from ...finders.hints import times
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.language import equal
from ...logic.manifold import third
from ...logic.reals import absolute, sqrt
from ...logic.terms import function
from ..declaring import stated, twin, unproved
from .concordance.notions import H, differential, self_concordant, u, x
from .concordance.squares import defined, z
from .distances.ball import constant_squared, corollary_4_2
from .distances.ball_forms import F, R, ball, square_is_self_concordant, squared
from .distances.distance_forms import curved, f_p, k, kappa
from .distances.places import LARGE_BALL, ONCE, free, polar
from .distances.squared_distance import strong
from .interior_point.log_barrier import is_barrier, multiple_is_a_barrier

_second, _third = H(f_p, x, u, u), third(f_p, x, u, u, u)
naive = unproved("hirai.intro-sc", absolute(_third) <= 2 * (k / 2) * _second, [curved])


@lemma("hirai.intro-sc-corrected", absolute(_third) <= 2 * (k / 2) * _second**1.5, [curved])
def with_the_power(p: Proof) -> None:
    here = p.apply(strong)(x)
    p.have(here[0].formula, here[0])
    p.have(_second >= 0, here[1](u))
    p.conclude(here[2](u, u), times(equal(sqrt(_second) ** 2, _second), k * sqrt(_second)))


_least_parameter = third(F, x, u, u, u) ** 2 * differential(F, x, u) ** 2 / (4 * H(F, x, u, u) ** 4)
linear = unproved(
    "hirai.intro-barrier", _least_parameter <= 1000 * (1 + kappa * R), [curved, ball(x), H(F, x, u, u) > 0]
)
_standard = function(z, constant_squared * F(z))


@lemma("hirai.intro-barrier-corrected", is_barrier(_standard, ball, constant_squared), [curved])
def quadratic(p: Proof) -> None:
    defined(p, _standard)
    p.apply(square_is_self_concordant)
    p.apply(corollary_4_2)
    p.have(constant_squared > 0)
    constants = {"sigma": sqrt(kappa / 8), "K": sqrt(constant_squared), "nu": constant_squared}
    p.conclude(multiple_is_a_barrier(f=squared, beta=R**2, **constants))


_ALONG = (
    "The two forms are the second and third derivatives of f ∘ γ, for the geodesic γ through x with the velocity u."
)
CLAIMS = [
    stated(
        naive,
        "The weak condition in the introduction's form holds for the squared distance",
        "section 1, the naive definition of self-concordance",
        note=(
            "A definition cannot be false. But this one is meant to be (3.3), which the squared distance meets by "
            f"Theorem 4.1, with σ = √κ/2. {_ALONG}"
        ),
        witness=Against("A fast geodesic at distance 5 violates it.", free(polar(5, (10, 10))), hb.Polar),
        erratum=Erratum(
            Fault.DAMAGE,
            "The naive definition in section 1 lacks the power 3/2 that (3.3) has on the second derivative. "
            "Without it the two sides scale differently with the speed of the geodesic, so no σ serves for the paper's "
            "own example.",
            conclusion_survives=True,
            consequence="Equation (3.3) has the power, and is what the paper uses.",
        ),
    ),
    stated(
        with_the_power,
        "With the power 3/2, the weak condition holds for the squared distance",
        "equation (3.3)",
        note=_ALONG,
    ),
    stated(
        linear,
        "The logarithmic barrier of a ball has a parameter of order κR",
        "section 1, the paragraph on the second contribution",
        note=(
            "By (3.3) and (3.32), the left side is at most ν if any multiple of the barrier (4.1) is a ν-SCB. "
            "One witness can refute only one constant, here 1000. No other does better, since "
            "hirai.proposition-4.3-bound-"
            "corrected proves that σ², and with it ν, grows like R². Barriers of another kind are not addressed."
        ),
        witness=Against(
            "At the distance 0.7R, the least ν of any multiple exceeds 1000 (1 + R).",
            free(polar(700000, (300000, 600))) | {R: 10**6},
            hb.Polar,
        ),
        erratum=Erratum(
            Fault.DAMAGE,
            "The introduction gives the barrier of a ball the parameter O(κR). The square on R is missing: "
            "by the paper's own Proposition 4.3, the parameter grows like κR².",
            conclusion_survives=True,
            consequence="The abstract and Corollary 4.2 have κR².",
        ),
    ),
    stated(
        quadratic,
        "A ball has a barrier with the parameter 1 + κR²/8",
        "replaces the order in section 1",
        origin=Origin.OURS,
        draw={**ONCE, R: (2, 5)},
        cross_checks=[
            twin(
                quadratic,
                self_concordant(function(z, 0.999 * constant_squared * F(z)), ball, 1),
                "For a large ball at curvature −1, 0.999 times that multiple is not 1-SC.",
                LARGE_BALL | {R: 10**7},
                hb.Polar,
            )
        ],
    ),
]
