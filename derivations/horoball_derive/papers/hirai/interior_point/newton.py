"""Section 3.2: Newton's method."""

from ....evidence.experiment import at_every_step
from ....finders.hints import times
from ....finders.lemma import lemma
from ....finders.proof import Fact, Proof
from ....logic.axioms.hessians import hessian_has_an_inverse, positive_definite
from ....logic.language import all_of, between, equal, forall, implies, nonnegatives
from ....logic.manifold import gradient, hessian
from ....logic.reals import derivative_is, has_derivative, ln, sqrt
from ....logic.terms import Term, as_term, function
from ...declaring import stated
from .. import cross_checks
from ..concordance import estimates
from ..concordance.dikin import CLOSED, feasible
from ..concordance.duality import adjoint
from ..concordance.estimates import STRONG, WEAK, on_the_way, starts_inside, strong_is_weak
from ..concordance.lines import at_start, rising
from ..concordance.local_norms import dual, newton_equation, roots, semidefinite
from ..concordance.logarithms import of_a_product, of_one
from ..concordance.notions import D, H, differential, f, local_norm, sigma, v, x
from ..concordance.properties import HADAMARD, Phi, on_the_whole_way
from ..concordance.remainder import END, remainder
from ..draws import IN_A_BALL, LESS, MORE, NEAR_THE_MINIMISER, PLANES, TILTED, on_the_half_line
from ..experiments import runs
from ..samples import sampled
from .newton_notions import along, carried, carried_back, decrement, direction, nondegenerate, s, slope, stays, t, w

_PRECISION = f"{runs.DIGITS} digits"
_FULL_STEP, _size = equal(v, direction(f, x)), decrement(f, x)
_next_at_most = sigma * _size**2 / (1 - sigma * _size) ** 2
(a,) = nonnegatives("a")


def _at(p: Proof, point: Term) -> None:
    """At a point of the domain, the decrement is defined."""
    p.have(positive_definite(f, point), p[nondegenerate(f, D)](point))
    p.apply(dual(x=point, q=gradient(f, point)))


def _solves(p: Proof, step: Term, *by: Term) -> Fact:
    inverse = hessian_has_an_inverse(f=f, x=x, u=gradient(f, x))
    return p.have(equal(hessian(f, x, step), -gradient(f, x)), inverse, *by)


@lemma("hirai.theorem-3.9/contracts", a / (1 - a) ** 2 < 1, [a < (3 - sqrt(5)) / 2])
def contracts(p: Proof) -> None:
    p.have(sqrt(5) > 1)
    p.have(1 - a > 0, a < (3 - sqrt(5)) / 2, sqrt(5) > 1)
    p.conclude(times(a < (3 - sqrt(5)) / 2, a < (3 + sqrt(5)) / 2), equal(sqrt(5) ** 2, 5))


@lemma(
    "hirai.theorem-3.9",
    all_of(
        D(END),
        decrement(f, END) <= _next_at_most,
        implies(sigma * _size < (3 - sqrt(5)) / 2, sigma * _size / (1 - sigma * _size) ** 2 < 1),
    ),
    [*STRONG, *CLOSED, D(x), sigma * _size < 1, _FULL_STEP],
)
def theorem_3_9(p: Proof) -> None:
    p.apply(strong_is_weak)
    _at(p, x)
    solves = _solves(p, v, _FULL_STEP)
    p.apply(newton_equation(q=gradient(f, x)))
    p.apply(feasible(r=_size))
    p.have(D(END), p[stays(D, x, v, 1)](1))
    _at(p, END)
    p.have(1 - sigma * _size > 0)
    p.have(forall(w, equal(slope(w, 1), slope(w, 1) - differential(f, x, w) - H(f, x, v, w))), solves)
    p.apply(remainder(q=gradient(f, END), r=_size))
    with p.show(p.goal.args[2]):
        p.conclude(contracts(a=sigma * _size))
    p.conclude()


_integrand = H(f, x, carried_back(f, x, along(t), carried(v, t)), w)
_integrates = forall(t, implies(between(0, t, 1), has_derivative(Phi, t, _integrand)))


@lemma(
    "hirai.lemma-3.10",
    equal(H(f, x, carried_back(f, x, END, direction(f, END)), w), H(f, x, v, w) - (Phi(1) - Phi(0))),
    [nondegenerate(f, D), stays(D, x, v, 1), _FULL_STEP, _integrates],
)
def lemma_3_10(p: Proof) -> None:
    p.apply(starts_inside(b=1))
    p.have(D(END), p[stays(D, x, v, 1)](1))
    _at(p, x)
    _at(p, END)
    on_the_whole_way(p)
    bounds = []
    for side in (1, -1):
        value = side * (Phi(t) - slope(w, t))
        with rising(p, value, as_term(0), 1) as bound:
            here = p.apply(on_the_way(u=w, b=1))
            p.have(derivative_is(t, value, 0), here[5], p[_integrates](t), adjoint(y=along(t), z=carried(v, t)))
        bounds.append(bound)
    whole = p.have(equal(Phi(1) - Phi(0), slope(w, 1) - differential(f, x, w)), *bounds, at_start(u=w))
    there = hessian_has_an_inverse(f=f, x=END, u=gradient(f, END))
    left = p.have(equal(p.goal.args[0], -slope(w, 1)), adjoint(y=END, z=direction(f, END)), there)
    p.conclude(whole, left, p.have(equal(H(f, x, v, w), -differential(f, x, w)), _solves(p, v, _FULL_STEP)))


_damping = 1 + sigma * _size
_DAMPED_STEP, _fall = equal(v, direction(f, x) / _damping), (sigma * _size - ln(_damping)) / sigma**2


@lemma("hirai.proposition-3.11/reciprocal", equal(ln(1 - a / (1 + a)), -ln(1 + a)))
def reciprocal(p: Proof) -> None:
    p.have((1 + a > 0) & (1 - a / (1 + a) > 0))
    p.conclude(of_a_product(a=1 - a / (1 + a), b=1 + a), of_one)


@lemma(
    "hirai.proposition-3.11",
    D(END) & (f(END) <= f(x) - _fall),
    [sigma > 0, *WEAK[1:], *CLOSED, D(x), _DAMPED_STEP],
)
def proposition_3_11(p: Proof) -> None:
    _at(p, x)
    p.have(_damping > 0, times(sigma, _size))
    r, full = _size / _damping, direction(f, x)
    _solves(p, full)
    equation = p.apply(newton_equation(q=gradient(f, x), v=full))
    falls = p.have(equal(differential(f, x, v), -(_size**2) / _damping), _DAMPED_STEP, equation[1])
    p.apply(semidefinite(u=v))
    squared = p.have(equal(H(f, x, v, v), r**2), _DAMPED_STEP, p.apply(dual(q=gradient(f, x)))[5])
    p.have(r >= 0)
    p.have(equal(local_norm(f, x, v) ** 2, r**2), squared, equal(local_norm(f, x, v) ** 2, H(f, x, v, v)))
    p.have(equal(r, local_norm(f, x, v)), roots(m=r, n=local_norm(f, x, v)), roots(n=r, m=local_norm(f, x, v)))
    p.apply(feasible(r=r))
    p.have(D(END), p[stays(D, x, v, 1)](1))
    p.conclude(estimates.value_from_above(b=1, r=r), falls, reciprocal(a=sigma * _size))


CLAIMS = [
    stated(
        theorem_3_9,
        "Newton's method converges quadratically",
        "Theorem 3.9",
        note=(f"{HADAMARD} The last line says that the bound then shrinks the decrement."),
        draw=NEAR_THE_MINIMISER,
        spaces=PLANES,
        cross_checks=[
            sampled(
                "One full step of the library stays in the domain and meets the bound.",
                cross_checks.quadratic,
                samples=12,
            ),
            at_every_step("Every step of whole runs.", runs.NEWTON_PROBLEMS, runs.quadratic_convergence, _PRECISION),
            on_the_half_line(
                theorem_3_9,
                decrement(f, END) <= LESS * _next_at_most,
                "Near the minimiser of x − log x, 0.999 times the bound fails.",
                {f: TILTED},
                at=1.0001,
            ),
        ],
    ),
    stated(
        lemma_3_10,
        "The next Newton direction",
        "Lemma 3.10",
        note=f"{HADAMARD} Both sides are paired with w, and the integral is the increase of an antiderivative Φ.",
        draw={**NEAR_THE_MINIMISER, Phi: function(s, slope(w, s))},
        spaces=PLANES,
        cross_checks=[sampled("With ten Gauss nodes, for σλ ≤ 1/8.", cross_checks.next_direction, "==", samples=8)],
    ),
    stated(
        proposition_3_11,
        "The damped step always descends",
        "Proposition 3.11",
        note=HADAMARD,
        draw=IN_A_BALL,
        spaces=PLANES,
        cross_checks=[
            sampled("One step of the library, from anywhere in the domain.", cross_checks.damped, samples=20),
            at_every_step("Every step of whole runs.", runs.NEWTON_PROBLEMS, runs.damped_decrease, _PRECISION),
            on_the_half_line(
                proposition_3_11,
                f(END) <= f(x) - MORE * _fall,
                "On x − log x, the value does not fall by 1.001 times as much.",
                {f: TILTED},
                at=2,
            ),
        ],
    ),
]
