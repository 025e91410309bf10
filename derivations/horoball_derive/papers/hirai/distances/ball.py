"""Section 4: the barrier of a ball, and the minimum enclosing ball."""

from functools import partial

import horoball as hb

from ....evidence.claim import Erratum, Fault, Origin
from ....evidence.experiment import Experiment, Outcome
from ....evidence.stated import Against
from ....finders.hints import square, times
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import geometry
from ....logic.language import equal, forall, nonnegatives, positives, reals
from ....logic.manifold import dist, geodesic, points, third
from ....logic.procedures import ONE_VARIABLE
from ....logic.reals import maximum, sqrt
from ...declaring import stated, twin, unproved
from ..concordance.local_norms import roots
from ..concordance.notions import H, differential, self_concordant, x
from ..concordance.squares import at_a_point, cancel, defined
from ..experiments import runs
from ..interior_point.log_barrier import barrier_hessian, barrier_third, or_more
from . import enclosing
from .ball_forms import F, R, ball, ball_derivatives, slack, square_is_self_concordant, squared
from .distance_forms import C, curved, distance, f_p, go_out, has_a_plane, in_a_plane, k, kappa, ray, scaled, w, z
from .phi import Phi
from .places import LARGE_BALL, ONCE, far_out, place

sigma, s, r = nonnegatives("sigma s r")
constant_squared = 1 + kappa * R**2 / 8


@lemma("hirai.corollary-4.2", self_concordant(F, ball, sqrt(constant_squared)), [curved])
def corollary_4_2(p: Proof) -> None:
    defined(p, F)
    p.apply(square_is_self_concordant)
    root, constant = sqrt(kappa / 8), sqrt(constant_squared)
    p.have(constant_squared >= 0)
    p.have(1 + root**2 * (R**2 - 0) <= constant**2, times(equal(root**2, kappa / 8), R**2))
    p.have(forall(x, distance**2 >= 0))
    p.conclude(or_more(f=squared, sigma=root, beta=R**2, f_low=0, K=constant))


# At the distance l = R / 3, with w across the ray and u = √C γ' + w: the forms of f, and then those of the barrier.
(stretch, root, length, rate), (phi, T, h, m) = positives("C r l k"), reals("phi T h m")
Du, Dw, uu, ww, wu, wuu = reals("D_u D_w H_uu H_ww H_wu T_f")
(_slack,) = positives("omega")
_forms = [
    equal(z, rate * length),
    equal(_slack, 4 * length**2),
    equal(stretch, root**2),
    equal(Du, length * root),
    equal(Dw, 0),
    equal(uu, root**2 + stretch),
    equal(ww, stretch),
    equal(wu, stretch),
    equal(wuu, -2 * rate * (z - phi) * root),
    equal(T, barrier_third(_slack, Du, Dw, uu, wu, wuu)),
    equal(m, barrier_hessian(_slack, Dw, ww)),
    equal(h, barrier_hessian(_slack, Du, uu)),
    4 * sigma**2 * m * h**2 >= T**2,
]


@lemma("hirai.proposition-4.3/ratio", sigma > z / 4, [*_forms, phi < 1, stretch < z + 1, z >= 23])
def ratio(p: Proof) -> None:
    left, right = 4 * z * (z - phi) - stretch, 9 * sigma * stretch / 2
    cleared = p[_forms[-1]] * (64 * length**6)
    p.have(stretch * left**2 <= stretch * right**2, cleared, *_forms[:-1])
    bound = p.apply(cancel(c=stretch, y=left, a=right))
    p.have(4 * z * (z - 1) - z - 1 <= 9 * sigma * (z + 1) / 2, bound, p[phi < 1] * z, p[stretch < z + 1] * sigma)
    p.by_contradiction()
    p.conclude(p[sigma <= z / 4] * p[z + 1 > 0], p[z >= 23] * z)


@lemma(
    "hirai.proposition-4.3",
    ~self_concordant(F, ball, sigma),
    [curved, has_a_plane, k * R >= 50 * sqrt(2), sigma <= k * R / 12],
)
def proposition_4_3(p: Proof) -> None:
    defined(p, F)
    with p.show(~self_concordant(F, ball, sigma)):
        p.by_contradiction()
        a_third = go_out(p, R / 3)
        radius = p.have(equal(R, 3 * distance), a_third)
        p.have(ball(x), radius)
        p.have(sqrt(2) >= 1.4, ONE_VARIABLE)
        p.have(scaled >= 23, radius, k * R >= 50 * sqrt(2))
        halfway = sqrt(C) * ray + 1 * w
        p.have(slack > 0)
        p.have(equal(slack, 4 * distance**2), radius)
        p.apply(in_a_plane(a=sqrt(C), b=1))
        for own in (halfway, w):
            p.apply(ball_derivatives(u=own, v=w))
        p.apply(at_a_point(f=F, D=ball, u=halfway, v=w))
        forms = {"T": third(F, x, w, halfway, halfway), "m": H(F, x, w, w), "h": H(F, x, halfway, halfway)}
        forms |= {"T_f": third(f_p, x, w, halfway, halfway), "H_ww": H(f_p, x, w, w), "H_wu": H(f_p, x, w, halfway)}
        forms |= {
            "H_uu": H(f_p, x, halfway, halfway),
            "D_u": differential(f_p, x, halfway),
            "D_w": differential(f_p, x, w),
        }
        use = ratio(C=C, r=sqrt(C), l=distance, k=k, omega=slack, z=scaled, phi=Phi(scaled), **forms)
        p.conclude(p.apply(use), radius, sigma <= k * R / 12)


(epsilon,), (_p, _q) = positives("varepsilon"), points("p q")
_holds_both, _close = [dist(x, _p) <= r, dist(x, _q) <= r], sqrt(s) - r <= epsilon
_TWO = {_p: place(0, 0), _q: place(0.01, 0), x: geodesic(_p, _q, 0.5), r: dist(_p, _q) / 2, epsilon: 0.0001}
printed_accuracy = unproved(
    "hirai.example-4.4-accuracy",
    _close,
    [dist(_p, _q) > 0, equal(r, dist(_p, _q) / 2), s <= 4 * dist(_p, _q) ** 2, s - r**2 <= epsilon / dist(_p, _q)],
)


@lemma("hirai.example-4.4-accuracy-corrected", _close, [*_holds_both, s - r**2 <= epsilon * dist(_p, _q)])
def accuracy(p: Proof) -> None:
    diameter = p.have(dist(_p, _q) <= 2 * r, geometry.triangle(x=_p, y=x, z=_q))
    p.have(sqrt(s) ** 2 <= (r + epsilon) ** 2, diameter * epsilon, square(epsilon), s - r**2 <= epsilon * dist(_p, _q))
    p.conclude(roots(m=sqrt(s), n=r + epsilon))


_TWO_POINTS = {"points": "two, 0.01 apart, in the plane of curvature −1", "epsilon": 1e-4}


def _stops_within_epsilon(exponent: int, digits: int | None) -> Outcome:
    """The accuracy in s is epsilon times this power of the distance between the points."""
    error = runs.ball_error(
        [["0.005", 0], ["0.005", "3.14159265358979323846"]], hb.Polar(digits=digits), 1e-4 * 0.01**exponent
    )
    return Outcome(bool(error <= 1e-4), f"{float(error):.3e}", "1e-4")


CLAIMS = [
    stated(
        corollary_4_2,
        "The barrier of a ball has a constant of order √κ R",
        "Corollary 4.2",
        draw={**ONCE, R: (2, 5)},
        cross_checks=[
            twin(
                corollary_4_2,
                self_concordant(F, ball, sqrt(1 + 0.999 * kappa * R**2 / 8)),
                "For a large ball at curvature −1, the squared constant exceeds 1 + 0.999R²/8.",
                LARGE_BALL | {R: 10**7},
                hb.Polar,
            )
        ],
    ),
    stated(
        proposition_4_3,
        "That order cannot be improved",
        "Proposition 4.3",
        note=(
            "The paper states only the order; the numbers are ours. The proof takes the directions that make "
            "Theorem 4.1 (1) tight, at a third of the radius."
        ),
        draw={R: (71 / k, 75 / k), sigma: (0, k * R / 12), **far_out(24, (5, 1), (0, 1))},
    ),
    stated(
        enclosing.enclosing_barrier,
        "The barrier for the enclosing ball is self-concordant",
        "Example 4.4, equation (4.4)",
        note=(
            "F = −K² Σ log(s − d(pᵢ, x)²) − log(R² − s) lives on a product, which the language lacks. So its "
            "derivatives in the directions (u, a) and (v, b) are defined here by the derived chain rule, and the "
            "conclusion is (3.1) with σ = 1, squared, and (3.32)."
        ),
        draw={R: (5, 6), enclosing.s: (9, 24)},
    ),
    stated(
        printed_accuracy,
        "The accuracy ε over the least distance gives the radius to ε",
        "Example 4.4, the choice of ε′ after equation (4.4)",
        note="It fails already for two points p and q, whose least radius is r. The squared radius that is found is s.",
        witness=Against("Two points 0.01 apart.", _TWO | {s: 0.0003}, hb.Polar),
        evidence=[
            Experiment(
                "The error √s − r* where the paper's method stops, by the bound of Theorem 3.14.",
                _TWO_POINTS | {"second_precision": "30 digits"},
                partial(_stops_within_epsilon, -1, None),
                partial(_stops_within_epsilon, -1, 30),
                relation="<=",
            )
        ],
        erratum=Erratum(
            Fault.MISPRINT,
            "Example 4.4 sets ε′ to ε divided by the least distance between the points. Its next inequality, ε′/(√s + "
            "r*) ≤ ε, needs ε times that distance. As printed, the method stops too early when the points are close "
            "together.",
            conclusion_survives=True,
            consequence="The count of steps changes only inside a logarithm.",
        ),
    ),
    stated(
        accuracy,
        "The accuracy ε times the diameter gives the radius to ε",
        "replaces the accuracy of Example 4.4",
        origin=Origin.OURS,
        note=(
            "The least ball has the centre x and the radius r, s is the squared radius that is found, and p and q are "
            "any two of the points. So ε times the least distance, which the paper must mean, is enough too."
        ),
        draw={r: (maximum(dist(x, _p), dist(x, _q)), 5), s: (r**2, r**2 + epsilon * dist(_p, _q))},
        cross_checks=[
            twin(
                accuracy,
                sqrt(s) - r <= 0.999 * epsilon,
                "For two points, it does not give the radius to 0.999ε.",
                _TWO | {epsilon: 0.000001, s: r**2 + epsilon * dist(_p, _q)},
                hb.Polar,
            ),
            Experiment("The same run, with this rule.", _TWO_POINTS, partial(_stops_within_epsilon, 1, None)),
        ],
    ),
]
