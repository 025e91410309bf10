"""Section 3.2: Newton's method."""

from itertools import islice
from typing import cast

from horoball.objectives.expansions import Expansion
from horoball.solvers.newton import newton, newton_step

from ...evidence.claim import Claim
from ...evidence.exact import Certificate, Identity
from ...evidence.experiment import at_every_step
from ...evidence.verdict import Verdict
from ..notation import Pairs
from . import bounds, twins
from .experiments import runs
from .samples import Sample, sampled
from .symbols import ANY_MANIFOLD, STRONG, WEAK

_RUNS = {"runs": "8 problems, on hyperbolic 3-space at three curvatures and on SPD(2)"}
_PRECISION = f"{runs.DIGITS} digits"


def _nearer(s: Sample) -> Sample:
    """Move on by damped steps until the decrement is at most `reach` / sigma."""
    for step in islice(newton(s.f, s.here, damped=True), 500):
        s.here = cast(Expansion, step.local)
        if s.sigma * step.decrement <= s.reach:
            break
    return s


def _quadratic(s: Sample) -> Pairs:
    step, decrement = newton_step(_nearer(s).here, s.here.gradient)
    there = s.f._expand(s.here.site.move(step))
    if there.value == float("inf"):
        return [(1, 0)]
    return [(s.dual_norm(there, there.gradient), s.sigma * decrement**2 / (1 - s.sigma * decrement) ** 2)]


def _next_direction(s: Sample) -> Pairs:
    s.reach = s.reach / 8  # keeps the quadrature exact to the working precision
    step, _ = newton_step(_nearer(s).here, s.here.gradient)
    there, tau = s.move(step)
    inverse = s.here.whitener.T @ s.here.whitener
    left = inverse @ tau.T @ there.hessian_matrix @ newton_step(there, there.gradient)[0]
    return list(zip(left, step - inverse @ s.mean_pulled_back(step, 10) @ step, strict=True))


def _damped(s: Sample) -> Pairs:
    step, decrement = newton_step(s.here, s.here.gradient)
    scaled = s.sigma * decrement
    fall = s.here.value - s.f._expand(s.here.site.move(step / (1 + scaled))).value
    return [((scaled - s.mp.log1p(scaled)) / s.sigma**2, fall)]


CLAIMS = [
    Claim(
        "hirai.theorem-3.9",
        "Newton's method converges quadratically",
        [r"\lambda(x^+) \le \frac{\sigma \lambda(x)^2}{(1 - \sigma \lambda(x))^2}"],
        source="Theorem 3.9",
        domain=STRONG,
        hypotheses=["σλ(x) < 1"],
        note="Its proof cites Proposition 3.13 for Proposition 3.4.",
        evidence=[
            Certificate(
                "The map of Lemma 3.10 has a norm of at most σλ/(1 − σλ), and δ stretches by at most 1/(1 − σλ).",
                bounds.newton_step,
                ["the norm of a self-adjoint map is the largest size of an eigenvalue"],
            ),
            twins.NEWTON,
        ],
        cross_checks=[
            sampled("One full step stays in the domain and meets the bound.", _quadratic, samples=24),
            at_every_step("Every step of whole runs.", _RUNS, runs.quadratic_convergence, _PRECISION),
        ],
        rests_on=["hirai.proposition-3.4", "hirai.proposition-3.8", "hirai.lemma-3.10"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.lemma-3.10",
        "The next Newton direction",
        [r"\delta_1^{-1} u^+ = u - \int_0^1 \delta_t^{-1} \tau_t u\, dt"],
        source="Lemma 3.10",
        domain=f"every function with an invertible Hessian, on {ANY_MANIFOLD}",
        hypotheses=["the step stays in the domain"],
        evidence=[
            Identity(
                "Pulled back, the new differential is −Hu plus the mean Hessian applied to u.",
                bounds.next_direction,
                ["the fundamental theorem of calculus, for Df on a parallel field"],
            )
        ],
        cross_checks=[sampled("With ten Gauss nodes, for σλ ≤ 1/8.", _next_direction, "==", samples=12)],
        rests_on=["hirai.lemma-2.1"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.proposition-3.11",
        "The damped step always descends",
        [r"f(x^+) \le f(x) - \frac{\sigma \lambda - \log(1 + \sigma \lambda)}{\sigma^2}"],
        source="Proposition 3.11",
        domain=WEAK,
        evidence=[
            Identity(
                "The step has σr < 1, and the upper bound of Proposition 3.5 is then this one.", bounds.damped_step
            ),
            twins.DAMPED,
        ],
        cross_checks=[
            sampled("One step from anywhere in the domain.", _damped),
            at_every_step("Every step of whole runs.", _RUNS, runs.damped_decrease, _PRECISION),
        ],
        rests_on=["hirai.proposition-3.4", "hirai.proposition-3.5"],
        expected=Verdict.PROVED,
    ),
]
