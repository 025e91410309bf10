"""Section 3.2: whole runs of Newton's method, with full steps and with damped ones."""

from ....evidence.experiment import at_every_step
from ....evidence.values.sample import Recipes
from ....finders.hints import square, times
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import analysis
from ....logic.axioms.hessians import inverse_hessian, positive_definite
from ....logic.language import (
    all_of,
    equal,
    exists,
    forall,
    implies,
    naturals,
    nonnegatives,
    positives,
    reals,
    sequences,
)
from ....logic.limits import converges
from ....logic.manifold import differentiable, exp_map, gradient, inner
from ....logic.reals import ln, sqrt
from ....logic.terms import POINT, Term, function, substitute
from ....theory.analysis import series
from ...declaring import stated
from .. import draws
from ..concordance.dikin import CLOSED
from ..concordance.estimates import STRONG, WEAK, strong_is_weak
from ..concordance.local_norms import dual
from ..concordance.logarithms import omega, omega_is_positive, omega_rises
from ..concordance.notions import D, f, sigma, x
from ..concordance.properties import HADAMARD
from ..concordance.squares import root_exists
from ..experiments import runs
from .log_barrier import least
from .newton import contracts, proposition_3_11, theorem_3_9
from .newton_notions import decrement, direction, nondegenerate, y

(iterate,), (j, k, n), (beta,) = sequences("x", POINT), naturals("j k n"), positives("beta")
(first, now), (following,) = nonnegatives("lambda_0 lambda"), reals("lambda_1")
EDGE = (3 - sqrt(5)) / 2


def _size(index: Term | int) -> Term:
    return decrement(f, iterate(index))


def _has_a_decrement(at: Term) -> Term:
    slope = gradient(f, at)
    is_a_square = inner(slope, inverse_hessian(f, at, slope)) >= 0
    return all_of(positive_definite(f, at), differentiable(f, at), is_a_square, decrement(f, at) >= 0)


@lemma("hirai.section-3/decrement", _has_a_decrement(x), [nondegenerate(f, D), D(x)])
def has_a_decrement(p: Proof) -> None:
    p.have(positive_definite(f, x), p[nondegenerate(f, D)](x))
    p.apply(dual(q=gradient(f, x)))
    p.conclude()


def _factor(size: Term) -> Term:
    return sigma * size / (1 - sigma * size) ** 2


@lemma(
    "hirai.theorem-3.9-region/step",
    all_of(following <= sigma * now**2 / (1 - sigma * first) ** 2, following <= _factor(first) * now, following <= now),
    [sigma >= 0, sigma * first < 1, _factor(first) < 1, now <= first, following <= _factor(now) * now],
)
def shrinks(p: Proof) -> None:
    less = p[now <= first] * sigma
    p.have((1 - sigma * first > 0) & (1 - sigma * now > 0), less, sigma * first < 1)
    p.have((1 - sigma * first) ** 2 <= (1 - sigma * now) ** 2, less * p.have(2 - sigma * (first + now) > 0))
    room = p.have(
        1 / (1 - sigma * now) ** 2 <= 1 / (1 - sigma * first) ** 2, (1 - sigma * first) ** 2 <= (1 - sigma * now) ** 2
    )
    quadratic = p.have(p.goal.args[0], times(room, sigma, square(now)), following <= _factor(now) * now)
    linear = p.have(p.goal.args[1], quadratic, less * now * square(1 / (1 - sigma * first)))
    p.conclude(linear, p[_factor(first) < 1] * now)


def _full_step(index: Term) -> Term:
    return exp_map(iterate(index), direction(f, iterate(index)))


_FULL_STEPS = forall(k, equal(iterate(k + 1), _full_step(k)))
_IN_THE_REGION = [*STRONG, *CLOSED, D(iterate(0)), sigma * _size(0) < EDGE, _FULL_STEPS]


def _falls(index: Term) -> Term:
    quadratic = _size(index + 1) <= sigma * _size(index) ** 2 / (1 - sigma * _size(0)) ** 2
    return D(iterate(index + 1)) & quadratic & (_size(index + 1) <= _factor(_size(0)) * _size(index))


@lemma(
    "hirai.theorem-3.9-region",
    all_of(_factor(_size(0)) < 1, forall(k, _falls(k)), converges(function(k, _size(k)), 0)),
    _IN_THE_REGION,
)
def region(p: Proof) -> None:
    p.apply(strong_is_weak)
    p.apply(has_a_decrement(x=iterate(0)))
    p.have(sqrt(5) > 1)
    p.have(1 - sigma * _size(0) > 0, sigma * _size(0) < EDGE, sqrt(5) > 1)
    p.apply(contracts(a=sigma * _size(0)))

    def near(index: Term) -> Term:
        return D(iterate(index)) & (_size(index) <= _size(0))

    with p.show(forall(k, implies(near(k), _falls(k) & near(k + 1))), k) as step:
        p.apply(has_a_decrement(x=iterate(k)))
        p.have(sigma * _size(k) < 1, p[_size(k) <= _size(0)] * sigma, 1 - sigma * _size(0) > 0)
        found, moved = p.apply(theorem_3_9(x=iterate(k), v=direction(f, iterate(k)))), p[_FULL_STEPS](k)
        p.have(D(iterate(k + 1)), found[0], moved)
        p.have(1 - sigma * _size(k) > 0)
        p.have(_size(k + 1) <= _factor(_size(k)) * _size(k), found[1], moved)
        p.conclude(shrinks(**{"lambda_0": _size(0), "lambda": _size(k), "lambda_1": _size(k + 1)}))
    with p.induction(j, near(j)) as always:
        p.conclude(step(j))
    with p.show(forall(k, _has_a_decrement(iterate(k)) & _has_a_decrement(iterate(k + 1))), k) as sizes:
        p.conclude(*(p.apply(has_a_decrement(x=iterate(own)), always(own)[0]) for own in (k, k + 1)))
    with p.show(forall(k, _falls(k)), k) as falls:
        p.have(near(k), always(k))
        p.conclude(step(k))
    with p.show(forall(k, _size(k) >= 0), k):
        p.conclude(sizes(k))
    with p.show(forall(k, _size(k + 1) <= _size(k) - (1 - _factor(_size(0))) * _size(k)), k):
        p.conclude(falls(k)[2])
    decrements = function(k, _size(k))
    p.apply(series.summable_by_descent(a=decrements, b=decrements, t=1 - _factor(_size(0)), d=0))
    p.apply(series.terms_vanish(a=decrements))
    p.conclude()


def damped(index: Term) -> Term:
    return direction(f, iterate(index)) / (1 + sigma * _size(index))


DAMPED_STEPS = forall(k, equal(iterate(k + 1), exp_map(iterate(k), damped(k))))
_DAMPED = [sigma > 0, *WEAK[1:], *CLOSED, D(iterate(0)), DAMPED_STEPS]
_gain = omega(sigma * _size(k)) / sigma**2
_is_defined = all_of(D(iterate(k)), _has_a_decrement(iterate(k)), 1 + sigma * _size(k) > 0)


@lemma(
    "hirai.proposition-3.11-count/run", forall(k, _is_defined & (f(iterate(k + 1)) <= f(iterate(k)) - _gain)), _DAMPED
)
def damped_run(p: Proof) -> None:
    p.apply(root_exists)
    with p.induction(j, D(iterate(j))) as inside:
        p.conclude(p.apply(proposition_3_11(x=iterate(j), v=damped(j)))[0], p[DAMPED_STEPS](j))
    with p.show(p.goal, k):
        p.have(D(iterate(k)), inside(k))
        p.apply(has_a_decrement(x=iterate(k)))
        p.have(1 + sigma * _size(k) > 0, times(sigma, _size(k)))
        falls = p.apply(proposition_3_11(x=iterate(k), v=damped(k)))[1]
        p.have(f(iterate(k + 1)) <= f(iterate(k)) - _gain, falls, p[DAMPED_STEPS](k))
        p.conclude()


BOUNDED_BELOW = forall(y, implies(D(y), f(y) >= least))
_most = sigma**2 * (f(iterate(0)) - least) / omega(beta)
_arrives = all_of(n <= _most, D(iterate(n)), _size(n) < beta / sigma)


@lemma("hirai.proposition-3.11-count", exists(n, _arrives), [*_DAMPED, BOUNDED_BELOW])
def damped_count(p: Proof) -> None:
    """Until then, each step gains omega(beta) / sigma^2, and the value cannot fall below its bound."""
    p.apply(root_exists)
    run = p.apply(damped_run)
    with p.show(forall(n, substitute(_is_defined, {k: n})), n):
        p.conclude(run(n))
    p.have(1 + beta > 0)
    p.apply(omega_is_positive(a=beta))
    never = p.by_contradiction()
    with p.induction(j, j * omega(beta) <= sigma**2 * (f(iterate(0)) - f(iterate(j)))) as always:
        p.have(substitute(_is_defined, {k: j}), run(j))
        above = p[BOUNDED_BELOW](iterate(j)) * square(sigma)
        p.have(j <= _most, above, j * omega(beta) <= sigma**2 * (f(iterate(0)) - f(iterate(j))))
        p.have(sigma * _size(j) >= beta, p.have(_size(j) >= beta / sigma, never(j)))
        p.conclude(run(j)[-1] * square(sigma), omega_rises(m=beta, n=sigma * _size(j)))
    many = p.obtain(analysis.archimedes(x=_most), k)
    p.have(D(iterate(k)), run(k)[0])
    p.conclude(always(k), many[1] * omega(beta), p[BOUNDED_BELOW](iterate(k)) * square(sigma))


_FEW_STEPS: Recipes = {k: [0, 1]}

CLAIMS = [
    stated(
        region,
        "Within (3 − √5)/(2σ), Newton's method stays in the domain and converges quadratically",
        "Theorem 3.9, last sentence",
        note=f"{HADAMARD} The paper does not define the region. We read it as: the decrements obey these bounds.",
        draw=draws.IN_A_BALL | _FEW_STEPS | {draws.reach: (0.01, 0.38), iterate(0): draws.NEAR_THE_MINIMISER[x]},
        spaces=draws.PLANES,
        cross_checks=[
            draws.on_the_half_line(
                region,
                _size(1) <= draws.LESS * _factor(_size(0)) * _size(0),
                "Near the minimiser of x − log x, 0.999 times the factor fails.",
                _FEW_STEPS | {f: draws.TILTED, iterate(0): exp_map(draws.origin, 1.0001 * draws.unit)},
            )
        ],
    ),
    stated(
        damped_count,
        "The number of damped steps",
        "Proposition 3.11, last sentence",
        note=f"{HADAMARD} The paper states the order, and its constant is 1. Here f* may be any lower bound.",
        draw=draws.IN_A_BALL
        | _FEW_STEPS
        | {iterate(0): draws.IN_A_BALL[x], least: -2 * ln(draws.radius), beta: (0.3, 0.9)},
        spaces=draws.PLANES,
        cross_checks=[
            at_every_step(
                "Whole runs, for β = 1/9, 1/2 and 1, with the last value for f*.",
                runs.NEWTON_PROBLEMS,
                runs.damped_counts,
                f"{runs.DIGITS} digits",
            )
        ],
    ),
]
