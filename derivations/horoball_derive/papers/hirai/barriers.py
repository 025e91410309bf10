"""Section 3.3: barriers and path following."""

import sympy as sp

from ...evidence.claim import Claim
from ...evidence.exact import Certificate, Identity
from ...evidence.experiment import at_every_step
from ...evidence.verdict import Verdict
from ...formulas import chain_rule
from ...formulas.chain_rule import Du, Dv, Dw, Huv, Huw, Hvw, T, slack
from ..notation import INTEGRATION, LIMITS, TRIANGLE, Pairs, ours
from . import bounds, twins
from .experiments import runs
from .samples import Sample, sampled
from .symbols import ANY_MANIFOLD, COMPLETE

_a, _tau, _xi, _tau1, _xi1 = sp.symbols("a tau xi tau_1 xi_1", nonnegative=True)


def _forms() -> list[sp.Expr]:
    """DF(u), HF(u, u) and TF(v; u, u), as derived."""
    forms = chain_rule.derivatives(chain_rule.log_barrier_of_f)
    return [chain_rule.in_slack(form).xreplace({Dw: Du, Hvw: Huv}) for form in forms]


def _printed_forms() -> Pairs:
    third = T / slack + Dv * Huw / slack**2 + 2 * Du * Huv / slack**2 + 2 * Dv * Du**2 / slack**3
    return list(zip(_forms(), [Du / slack, Huw / slack + Du**2 / slack**2, third], strict=True))


def _parameter_is_one() -> Pairs:
    first, second, _ = (form.subs(Huw, _tau) for form in _forms())
    return [(second - first**2, _tau / slack)]


def _parameters_add() -> Pairs:
    root1, root2, h1, h2 = sp.symbols("n_1 n_2 h_1 h_2", nonnegative=True)  # square roots of nu and of H(u, u)
    return [((root1**2 + root2**2) * (h1**2 + h2**2) - (root1 * h1 + root2 * h2) ** 2, (root1 * h2 - root2 * h1) ** 2)]


def _slope_towards_a_point(s: Sample) -> Pairs:
    barrier, centre = s.barrier._as_standard_barrier(), s.barrier._inner._expand(s.here.site)
    here, radius = barrier._expand(s.here.site), s.mp.sqrt(s.here.arithmetic.number(s.barrier._level))
    middle = s.here.site.move(centre.gradient / -2)
    targets = (
        middle.move(c * (radius * s.reach / s.here.arithmetic.norm(c))) for c in (s.step, centre.gradient) if c.any()
    )
    return [(here.gradient @ here.site.step_to(target), barrier.barrier_parameter) for target in targets]


def _sharper_constant() -> Pairs:
    """With a = sigma sqrt(slack), and the paper's tau, xi for u and tau_1, xi_1 for v."""
    root = sp.sqrt(slack)
    worst = {T: 2 * (_a / root) * (_tau1 * root) * _tau**2 * slack, Huv: _tau * _tau1 * slack}
    worst |= {Huw: _tau**2 * slack, Du: _xi * slack, Dv: _xi1 * slack}
    _, second, third = (form.xreplace(worst) for form in _forms())
    n, A, B = _tau**2 + _xi**2, _a * _tau**2 + _xi * _tau, _tau**2 / 2 + _xi**2
    room = (((n + _tau**2) * _a * _xi - _tau**3) ** 2 + _tau**4 * (2 * _tau**2 + 3 * _xi**2) / 4) / (n + _tau**2)
    return [
        (
            (1 + _a**2) * (_tau1**2 + _xi1**2) * second**2 - (third / 2) ** 2,
            (A * _xi1 - B * _tau1) ** 2 + (_tau1**2 + _xi1**2) * room,
        )
    ]


def _barrier_constant(s: Sample) -> Pairs:
    return s.third_and_bound(s.barrier._expand(s.here.site), s.barrier._require_sigma())


_BARRIERS = f"every ν-SCB, on an open convex set of {COMPLETE}"
_LOG_BARRIER = ["F = −log ω with ω = β − f", "f is convex"]

CLAIMS = [
    Claim(
        "hirai.lemma-3.12",
        "Barrier parameters add",
        [r"D(F_1 + F_2)(u)^2 \le (\nu_1 + \nu_2)\, H(F_1 + F_2)(u, u)"],
        source="Lemma 3.12",
        domain=ANY_MANIFOLD,
        evidence=[
            Certificate("By Lagrange's identity.", _parameters_add, rules=[TRIANGLE]),
            twins.PARAMETERS_ADD,
        ],
        rests_on=["hirai.lemma-3.2"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.proposition-3.13",
        "A barrier rises by less than ν towards any point of its domain",
        [r"DF(\gamma'(0)) < \nu"],
        source="Proposition 3.13",
        domain=_BARRIERS,
        hypotheses=["γ(1) is in the domain"],
        evidence=[
            Certificate(
                "The reciprocal of a positive slope falls by at least 1/ν, and stays positive.",
                bounds.slope_of_a_barrier,
                [INTEGRATION],
            ),
            twins.BARRIER_SLOPE,
        ],
        cross_checks=[sampled("Towards a random point, and one on the ray from the centre.", _slope_towards_a_point)],
        rests_on=["hirai.lemma-2.2-2.4"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.theorem-3.14",
        "Path following stays centred, advances geometrically, and bounds its gap",
        [
            r"\|Df_{t^+}\|^*_{x^+} \le \beta, \quad \|D\ell\|^* \le \frac{\beta + \sqrt{\nu}}{t}, "
            r"\quad t^+ \ge \left(1 + \frac{\alpha}{\beta + \sqrt{\nu}}\right) t",
            r"\ell(x) - \ell^* \le \frac{1}{t} \left(\nu + \frac{(\beta + \sqrt{\nu}) \beta}{1 - \beta}\right)",
        ],
        source="Theorem 3.14",
        domain=_BARRIERS,
        hypotheses=[
            "β = 1/9 and α = 5/36",
            "ℓ is affine and not constant, and F is the barrier of a compact convex set",
            "fₜ = tℓ + F has a decrement of at most β at x, and t > 0 in all but the first bound",
            "t⁺ = t + α/‖Dℓ‖*, and x⁺ is one Newton step from x for that t⁺",
        ],
        note="The paper prints γ for α, and its loop has no exit; the library stops on the last bound.",
        evidence=[
            Certificate(
                "Theorem 3.9 takes the decrement from α + β back to β, and t grows as stated.",
                bounds.path_stays_centred,
                [
                    f"{TRIANGLE} for the dual norm, in which DF is at most √ν",
                    "an affine function adds nothing to H or T",
                ],
            ),
            Certificate(
                "The central point is within β/(1 − β), and its own gap is at most ν/t.",
                bounds.gap_of_the_path,
                ["a barrier plus an affine function has a minimiser in a compact set", LIMITS],
            ),
        ],
        cross_checks=[
            at_every_step(
                "All four inequalities, at every step towards an enclosing ball, against the core set's optimum.",
                {"runs": "4 clouds of 4 points, to a gap of 1e-6"},
                runs.path_following,
                "float64, and one run at 20 digits",
            )
        ],
        rests_on=["hirai.eq-2.1-2.4", "hirai.proposition-3.5", "hirai.theorem-3.9", "hirai.proposition-3.13"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.lemma-3.15",
        "The derivatives of the logarithmic barrier",
        [
            r"DF(u) = \frac{Df(u)}{\omega}, "
            r"\quad HF(u, u) = \frac{H(u, u)}{\omega} + \frac{Df(u)^2}{\omega^2} \ge DF(u)^2",
            r"TF(v; u, u) = \frac{T(v; u, u)}{\omega} + \frac{Df(v) H(u, u) + 2 Df(u) H(u, v)}{\omega^2} "
            r"+ \frac{2 Df(v) Df(u)^2}{\omega^3}",
        ],
        source="Lemma 3.15, and equation (3.42)",
        domain=ANY_MANIFOLD,
        hypotheses=_LOG_BARRIER,
        evidence=[
            Identity("They are the derived ones.", _printed_forms, rules=["the definition (2.5), and the chain rule"]),
            Certificate("HF(u, u) − DF(u)² is H(u, u)/ω.", _parameter_is_one),
            twins.PARAMETER_ONE,
        ],
        rests_on=["hirai.lemma-2.1"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.proposition-3.16",
        "The logarithmic barrier is self-concordant",
        [r"\tilde{\sigma}^2 = \left(\sigma \sqrt{\beta - f^*} + 1\right)^2 + \frac{9}{4}"],
        source="Proposition 3.16",
        domain=ANY_MANIFOLD,
        hypotheses=[*_LOG_BARRIER, "f is σ-SC, with infimum f*"],
        evidence=[
            Certificate(
                "The printed constant exceeds the sharper one.",
                lambda: [((_a + 1) ** 2 + sp.Rational(9, 4) - (1 + _a**2), 2 * _a + sp.Rational(9, 4))],
            )
        ],
        rests_on=["hirai.proposition-3.16-sharper"],
        expected=Verdict.PROVED,
    ),
    ours(
        "hirai.proposition-3.16-sharper",
        "Its constant is no larger than in Euclidean space",
        [r"\tilde{\sigma}^2 = 1 + \sigma^2 (\beta - f^*)"],
        source="improves Proposition 3.16",
        domain=ANY_MANIFOLD,
        hypotheses=[*_LOG_BARRIER, "f is σ-SC, perhaps with a singular Hessian, and ω ≤ β − f*"],
        note="The paper bounds a maximum over the circle crudely. This is the constant that the library uses.",
        evidence=[
            Certificate(
                "With each term of TF at its bound, (1 + σ²ω) HF(v, v) HF(u, u)² − TF²/4 is a sum of squares.",
                _sharper_constant,
                rules=[TRIANGLE, "Cauchy–Schwarz for H"],
            ),
            twins.BALL,
        ],
        cross_checks=[sampled("The library's barriers of balls obey it.", _barrier_constant)],
        rests_on=["hirai.lemma-3.15"],
        expected=Verdict.PROVED,
    ),
]
