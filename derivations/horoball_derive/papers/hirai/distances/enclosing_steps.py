"""Example 4.4: how many Newton steps the enclosing ball takes."""

from ....evidence.claim import Claim, Origin
from ....evidence.experiment import at_every_step
from ....evidence.verdict import Verdict
from ....finders.hints import square
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import analysis
from ....logic.language import define, forall, implies, natural
from ....logic.manifold import dist
from ....logic.reals import ln, total
from ....logic.terms import Term, function, make, substitute
from ...declaring import stated
from ..concordance.logarithms import monotone, of_a_product
from ..concordance.notions import x
from ..experiments import runs
from .ball_forms import R
from .enclosing import i, j, k, m, s, sites, weight

_first, _half = sites(0), R**2 / 2


def _slack(centre: Term, size: Term, index: Term) -> Term:
    return size - dist(centre, sites(index)) ** 2


def _logarithms(centre: Term, size: Term, count: Term | int) -> Term:
    return total(i, count, ln(_slack(centre, size, i)))


_barrier = define("enclosing_barrier", "F(#4, #5)", [sites, m, R, x, s], -weight * _logarithms(x, s, m) - ln(R**2 - s))
_within_reach = forall(i, implies(i < m, 2 * dist(_first, sites(i)) <= R))
_feasible = forall(i, implies(i < m, _slack(x, s, i) > 0))
_PROBLEM = [_within_reach, _feasible, s > 0, s < R**2]


@lemma(
    "hirai.example-4.4-start/one",
    (_slack(_first, _half, j) > 0) & (ln(_slack(x, s, j)) <= ln(4) + ln(_slack(_first, _half, j))),
    [2 * dist(_first, sites(j)) <= R, _slack(x, s, j) > 0, s < R**2],
)
def one_slack(p: Proof) -> None:
    """It starts at R^2 / 4 or more, and never exceeds R^2."""
    start, reach = _slack(_first, _half, j), dist(_first, sites(j))
    large = p.have(start >= R**2 / 4, p[2 * reach <= R] * p.have(R + 2 * reach >= 0))
    p.have(start > 0, large, R**2 > 0)
    p.have(_slack(x, s, j) <= 4 * start, large, s < R**2, square(dist(x, sites(j))))
    p.conclude(monotone(a=_slack(x, s, j), b=4 * start), of_a_product(a=4, b=start))


@lemma(
    "hirai.example-4.4-start",
    _barrier(sites, m, R, _first, _half) - _barrier(sites, m, R, x, s) <= m * weight * ln(4) + ln(2),
    _PROBLEM,
)
def starts_low(p: Proof) -> None:
    p.have(weight > 0)
    p.have(R**2 > 0)
    p.have((R**2 - s > 0) & (R**2 - _half > 0))
    for centre, size in ((_first, _half), (x, s)):
        is_defined = implies(natural(i) & (i < m), _slack(centre, size, i) > 0)
        with p.show(make("forall", k, substitute(is_defined, {i: k})), i):
            p.conclude(p.apply(one_slack(j=i), p[_within_reach](i), p[_feasible](i))[0], p[_feasible](i))
    terms = [function(i, ln(_slack(*own, i))) for own in ((_first, _half), (x, s))]
    so_far = _logarithms(x, s, j) <= j * ln(4) + _logarithms(_first, _half, j)
    with p.induction(j, implies(j <= m, so_far), *(analysis.sums(F=own, n=0) for own in terms)) as always:
        p.introduce()
        before = p.have(so_far, implies(j <= m, so_far))
        last = p.apply(one_slack, p[_within_reach](j), p[_feasible](j))[1]
        p.conclude(before, last, *(analysis.sums(F=own, n=j) for own in terms))
    summed = p.have(substitute(so_far, {j: m}), always(m))
    p.conclude(summed * weight, monotone(a=R**2 - s, b=2 * _half), of_a_product(a=2, b=_half))


CLAIMS = [
    stated(
        starts_low,
        "At the start, the barrier is within O(mR²) of its least value",
        "sharpens the count of damped steps in Example 4.4",
        origin=Origin.OURS,
        note=(
            "F is (4.4), and R is at least twice each distance from the first point. With hirai.proposition-3.11-count "
            "this gives O(mR²) damped steps, where the paper has O(mR² log R)."
        ),
        draw={R: (9, 10), s: (17, 80)},
    ),
    Claim(
        "hirai.example-4.4-complexity",
        "The number of Newton steps for the enclosing ball",
        [
            r"N_{\mathrm{damped}} \le \frac{m K^2 \log 4 + \log 2}{\omega(\beta)}",
            r"N_{\mathrm{path}} \le 2 + \left(1 + \frac{\beta + \sqrt{\nu}}{\alpha}\right) \log \left("
            r"\left(\nu + \frac{(\beta + \sqrt{\nu}) \beta}{1 - \beta}\right) "
            r"\frac{\alpha_0}{\alpha \varepsilon'}\right)",
        ],
        source="Example 4.4, with our constants",
        domain="hyperbolic space of curvature −1",
        hypotheses=["β = 1/9, α = 5/36 and ν = mK² + 1", "ε′ is the accuracy in s, and the logarithm is not negative"],
        note=(
            "The paper states the order mR² log R + √m R log(mRα₀/ε), which these bounds imply for large R and points "
            "that are not too close together."
        ),
        evidence=[
            at_every_step(
                "Both counts, in runs of the paper's method.",
                {"clouds": "3 points at radius 1/2, and 5 at radius 2", "accuracy": 1e-3},
                runs.enclosing_counts,
                "float64",
            )
        ],
        expected=Verdict.TESTED,
        missing=(
            "The product of two manifolds. The bounds are hirai.proposition-3.11-count and hirai.theorem-3.14-count on "
            "M × ℝ, with hirai.example-4.4-start and hirai.example-4.4-barrier on M. All four are proved, but a "
            "statement speaks of one manifold, so the kernel cannot join them."
        ),
    ),
]
