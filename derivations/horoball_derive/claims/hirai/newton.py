"""Section 3.2: Newton's method."""

from horoball.solvers.newton import newton_step

from ...evidence.claim import Claim
from ...evidence.experiment import at_every_step
from ...evidence.verdict import Verdict
from ...experiments.hirai import runs
from .samples import DOMAIN, Sample, sampled
from .symbols import Pairs

_RUNS = {"runs": "8 problems, on hyperbolic 3-space at three curvatures and on SPD(2)"}
_PRECISION = f"{runs.DIGITS} digits"


def _nearer(s: Sample) -> Sample:
    """Move on by damped steps until the decrement is at most `reach` / sigma."""
    for _ in range(500):
        step, decrement = newton_step(s.here, s.here.gradient)
        if s.sigma * decrement <= s.reach:
            break
        s.here = s.f._expand(s.here.site.move(step / (1 + s.sigma * decrement)))
    return s


def _quadratic(s: Sample) -> Pairs | None:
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
    return [
        (
            (scaled - s.mp.log1p(scaled)) / s.sigma**2,
            s.here.value - s.f._expand(s.here.site.move(step / (1 + scaled))).value,
        )
    ]


CLAIMS = [
    Claim(
        "hirai.theorem-3.9",
        "Newton's method converges quadratically",
        [r"\lambda(x^+) \le \frac{\sigma \lambda(x)^2}{(1 - \sigma \lambda(x))^2}"],
        source="Theorem 3.9",
        domain=DOMAIN,
        hypotheses=["σλ(x) < 1"],
        note="Its proof cites Proposition 3.13 for Proposition 3.4.",
        evidence=[
            sampled("One full step stays in the domain and meets the bound.", _quadratic, samples=24),
            at_every_step("Every step of whole runs.", _RUNS, runs.quadratic_convergence, _PRECISION),
        ],
        expected=Verdict.TESTED,
    ),
    Claim(
        "hirai.lemma-3.10",
        "The next Newton direction",
        [r"\delta_1^{-1} u^+ = u - \int_0^1 \delta_t^{-1} \tau_t u\, dt"],
        source="Lemma 3.10",
        domain=DOMAIN,
        hypotheses=["the samples have σλ ≤ 1/8"],
        evidence=[sampled("With ten Gauss nodes.", _next_direction, "==", samples=12)],
        expected=Verdict.TESTED,
    ),
    Claim(
        "hirai.proposition-3.11",
        "The damped step always descends",
        [r"f(x^+) \le f(x) - \frac{\sigma \lambda - \log(1 + \sigma \lambda)}{\sigma^2}"],
        source="Proposition 3.11",
        domain=DOMAIN,
        evidence=[
            sampled("One step from anywhere in the domain.", _damped),
            at_every_step("Every step of whole runs.", _RUNS, runs.damped_decrease, _PRECISION),
        ],
        expected=Verdict.TESTED,
    ),
]
