"""Section 3: the inexact algorithm."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import sympy as sp

import horoball as hb

from ...calculus.vectors import Expr, axes, dot
from ...evidence.claim import Claim, Erratum, Fault
from ...evidence.exact import Certificate, Counterexample
from ...evidence.experiment import Experiment, at_every_step
from ...evidence.verdict import Verdict
from ..notation import COMPARISON, LESS, MORE, Pairs, false_twin, gap, ours, room, slack
from ..sampling import sampled_on
from .experiments.runs import KINDS, problem, run
from .stalls import converges
from .symbols import DOMAINS, EVERY_DOMAIN, SAMPLED, beta

_epsilon, _mu, _omega, _tolerance, _start = sp.symbols("epsilon_0 mu omega tolerance l_0", positive=True)
_after, _step = sp.symbols("after step", nonnegative=True)  # squared distances
_pairing = sp.Symbol("pairing", real=True)
_CONDITION = "εₖ/β ≤ μ d(aₖ₊₁, aₖ)²/2, with 0 < μ < 1"


def _one_step() -> Pairs:
    """The pairing is that of the logarithms of a_k and of a, at a_(k+1)."""
    before, rise = _after + _step - 2 * _pairing + slack, beta * _pairing - _epsilon + gap
    return [(before - _step + 2 * rise / beta + 2 * _epsilon / beta - _after, slack + 2 * gap / beta)]


def _in_runs() -> Iterator[tuple[Any, Any]]:
    for kind in KINDS:
        (f, _, x), found = problem("SPD(3)", kind), run("SPD(3)", kind, "IPP")
        for before, after, loop in zip(found.history[:8], found.history[1:], found.inner, strict=False):
            old, new, step = f.space.dist([before.point, after.point, before.point], [x, x, after.point]) ** 2
            yield new + step + 2 * (after.value - f.value(x)) / loop.beta, old + 2 * loop.epsilon / loop.beta


def _epsilon_test(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any) -> Pairs:
    f = hb.objectives.DistancePower(M, [a, M.exp(q, v)])
    return [(f.value(q) + M.inner(q, v, M.log(q, p)) - hb.subgradient_epsilon(f, q, v), f.value(p))]


def _model_is_below() -> Pairs:
    """Each distance exceeds its model, so f does, by `gap`. The model less <s, v> is `room` above its least value."""
    (e1, e2), (x, y, z) = axes("e_1 e_2"), sp.symbols("x y z", real=True)
    v, log = e1 * x, e1 * y + e2 * z
    square = dot(v, v) + dot(log, log) - 2 * dot(v, log) + slack
    here, least = sp.symbols("here least", real=True)
    epsilon, there = here - least, (least + room + _pairing) + gap
    return [(square - dot(v - log, v - log), slack), (there - (here + _pairing - epsilon), room + gap)]


# On the positive numbers, take f = l^2 / 2 in l = log a. At 0, the slope s is an epsilon-subgradient for s^2 / 2.
_slope = sp.Symbol("s", positive=True)
_LEAST_EPSILON = _slope**2 / 2


def _one_step_with_less() -> tuple[Expr, Expr]:
    """With beta = 1, the step goes from s to 0, and a is at s too."""
    return _slope**2, -(_slope**2) + 2 * (_slope**2 / 2) + LESS * 2 * _LEAST_EPSILON


_FARTHER = false_twin(
    "If an exact step on |log a| ends at the minimiser and μ is small, 1.001 times the bound fails.",
    lambda: (MORE * 2 * _epsilon / beta * (1 / _mu - 1), _start**2),
    {_start: "1", beta: "1", _mu: "0.0001", _epsilon: "0.00005"},
    [beta * _start <= 1, _epsilon / beta <= _mu * _start**2 / 2],
)


def _lower_bound() -> Pairs:
    """At a minimiser, f is `gap` below its value at a_(k+1)."""
    step = 2 * _epsilon / (beta * _mu) + room
    before = _after + step + 2 * gap / beta - 2 * _epsilon / beta + slack
    return [(before - 2 * _epsilon / beta * (1 / _mu - 1), _after + room + 2 * gap / beta + slack)]


_SHRINK = beta / (1 + beta)  # of log a in an exact step on (log a)^2 / 2


def _one_step_is_too_few() -> Expr:
    return sp.Ge(_omega, 2 * _epsilon * (1 - _mu) / (beta * _mu * _tolerance), evaluate=False)


def _with_the_square() -> Pairs:
    """omega stands for its k-th power."""
    tolerance_squared = 2 * (_epsilon / _omega) / beta * (1 / _mu - 1) + slack
    return [(_omega * tolerance_squared - 2 * _epsilon * (1 - _mu) / (beta * _mu), _omega * slack)]


CLAIMS = [
    ours(
        "greg.epsilon-test",
        "A computable test for the ε-subdifferential",
        [
            r"\varepsilon = f(u) - \min_v (f_u(v) - \langle s, v \rangle) "
            r"\;\Rightarrow\; s \in \partial_\varepsilon f(u)"
        ],
        source="makes (12) computable",
        domain=EVERY_DOMAIN,
        hypotheses=[
            "f is a nondecreasing function of distances to points",
            "fᵤ is f with each d(·, x) replaced by |v − logᵤ x|",
        ],
        evidence=[
            Certificate(
                "f lies above its model, and the model above the affine function less ε.", _model_is_below, [COMPARISON]
            ),
            false_twin(
                "For (log a)²/2 on the positive numbers, 0.999ε fails.",
                lambda: (_slope * _slope - LESS * _LEAST_EPSILON, _slope**2 / 2),
                {_slope: "1"},
            ),
        ],
        cross_checks=[
            sampled_on(
                "The defining inequality, with the library's ε.", _epsilon_test, "qvpa", spaces=DOMAINS, samples=9
            )
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.proposition-6",
        "One inexact step",
        [
            r"d(a_{k + 1}, a)^2 \le d(a_k, a)^2 - d(a_{k + 1}, a_k)^2 + \frac{2}{\beta} (f(a) - f(a_{k + 1})) "
            r"+ \frac{2 \varepsilon_k}{\beta}"
        ],
        source="Proposition 6",
        domain=EVERY_DOMAIN,
        hypotheses=["β log aₖ is an εₖ-subgradient at aₖ₊₁"],
        note="The statement says EPP for IPP.",
        evidence=[
            Certificate("Add the two inequalities.", _one_step, [COMPARISON]),
            false_twin(
                "For (log a)²/2 on the positive numbers, 0.999ε will not do for ε.", _one_step_with_less, {_slope: "1"}
            ),
        ],
        cross_checks=[at_every_step("The first steps of IPP on SPD(3).", {"epsilon": 0.1}, _in_runs, "float64")],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.theorem-5",
        "IPP converges",
        [r"\theta_2 < \theta_1 \;\Rightarrow\; a_k \to a^*"],
        source="Theorem 5",
        domain=f"a mean, a median and a max of distances on {SAMPLED}",
        hypotheses=["each inner test is met, here with the direct solver's help"],
        note="The proof takes cluster points of the iterates, which no exact evidence here can follow.",
        evidence=[
            Experiment(
                "The distance to the minimiser that another method finds.",
                {"epsilon": 0.1, "theta_1": 0.5, "theta_2": 0.125},
                partial(converges, "IPP"),
            )
        ],
        expected=Verdict.TESTED,
    ),
    Claim(
        "greg.proposition-7",
        "A lower bound on the distance to the limit",
        [r"d(a_k, a^*)^2 \ge \frac{2 \varepsilon_k}{\beta} \left(\frac{1}{\mu} - 1\right)"],
        source="Proposition 7",
        domain=EVERY_DOMAIN,
        hypotheses=[_CONDITION],
        evidence=[Certificate("Proposition 6 at the minimiser.", _lower_bound), _FARTHER],
        rests_on=["greg.proposition-6"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.corollary-3",
        "A lower bound on the number of steps",
        [r"d(a_k, a^*) \le t \;\Rightarrow\; \omega^k \ge \frac{2 \varepsilon_0 (1 - \mu)}{\beta \mu t}"],
        source="Corollary 3",
        domain=EVERY_DOMAIN,
        hypotheses=[_CONDITION, "β is constant, εₖ = ε₀/ωᵏ, and t is the tolerance, which the paper calls ε"],
        evidence=[
            Counterexample(
                "Exact steps on max(log a, 0)²/2 from log a = l₀ meet the condition at every k, and the tolerance at k "
                "= 1.",
                _one_step_is_too_few,
                {_start: "64", beta: "1", _omega: "4", _mu: "1/2", _epsilon: "256", _tolerance: "32"},
                [
                    _start * _SHRINK <= _tolerance,
                    _epsilon / beta <= _mu * (_start * (1 - _SHRINK)) ** 2 / 2,
                    _omega * _SHRINK**2 >= 1,
                ],
            )
        ],
        erratum=Erratum(
            Fault.MISPRINT,
            "Corollary 3 and its proof put the tolerance into the bound of Proposition 7, which is on the squared "
            "distance. The tolerance must be squared too.",
            conclusion_survives=True,
            consequence="For every tolerance up to 1 the printed bound is true, and only weaker than it could be.",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.corollary-3-corrected",
        "That bound, with the squared tolerance",
        [r"d(a_k, a^*) \le t \;\Rightarrow\; \omega^k \ge \frac{2 \varepsilon_0 (1 - \mu)}{\beta \mu t^2}"],
        source="replaces Corollary 3",
        domain=EVERY_DOMAIN,
        hypotheses=[_CONDITION, "β is constant, εₖ = ε₀/ωᵏ, and t is the tolerance, which the paper calls ε"],
        evidence=[Certificate("Rearrange Proposition 7.", _with_the_square), _FARTHER],
        rests_on=["greg.proposition-7"],
        expected=Verdict.PROVED,
    ),
]
