"""Section 3.1: what self-concordance implies along a geodesic."""

from typing import Any

import numpy as np

from ....evidence.claim import Erratum, Fault, Origin
from ....evidence.values.hessians import hessian_matrix
from ....evidence.values.sample import Sample
from ....finders.hints import times
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms.hessians import positive_definite
from ....logic.language import all_of, between, equal, forall, implies, reals, symbol, unequal
from ....logic.manifold import hessian, smooth, tangents, third, transport
from ....logic.reals import CURVE, absolute, derivative_is, has_derivative, ln, sqrt
from ....logic.terms import Term, function
from ....theory.geodesics import round_trip
from ...declaring import stated, unproved
from .. import cross_checks
from ..draws import IN_A_BALL, LESS, PLANES, WITH_A_STEP, against_the_half_line, on_the_half_line, unit
from ..interior_point.newton_notions import along, carried, carried_back, dual_norm, form, r, s, slope, stays, t, y
from ..samples import sampled
from . import duality, estimates, sums
from .convexity import lemma_3_1
from .dikin import CLOSED, feasible
from .estimates import LENGTH, WEAK, begin, excess, has_room, on_the_way, rise, speed, strong_is_weak
from .lines import earlier, rising
from .local_norms import dual, semidefinite
from .notions import D, H, f, local_norm, self_concordant, sigma, u, v, x
from .remainder import END, SHORT_STEP, q

HADAMARD = "The paper takes any complete manifold with an affine connection; here it is a Hadamard manifold."
_INSIDE, _SHORT, _left = stays(D, x, v, 1), sigma * r < 1, 1 - sigma * r
Phi, (mu,) = symbol("Phi", CURVE), reals("mu")


_BOUND = absolute(third(f, x, v, u, u)) <= 2 * sigma * local_norm(f, x, v) * H(f, x, u, u)
_TWO_HALVES = [smooth(f, x), sigma >= 0, H(f, x, u, u) > 0, H(f, x, v, v) > 0, _BOUND]
_HALVES_NOTE = (
    "This is the case f₁ = f₂ = f and α = β = 1/2, in which the proof bounds the ratio by √2 σ. The last hypothesis "
    "is (3.1)."
)


def _ratio(once: Term, twice: Term) -> Term:
    return absolute(third(f, x, v, u, u)) / (2 * local_norm(f, x, once) * H(f, x, twice, twice))


@lemma("hirai.eq-3.4-corrected", _ratio(v, u) <= sqrt(2) * sigma, _TWO_HALVES)
def ratio_of_halves(p: Proof) -> None:
    length = p.have(local_norm(f, x, v) > 0)
    below = p.have(2 * local_norm(f, x, v) * H(f, x, u, u) > 0, times(length, H(f, x, u, u) > 0))
    p.have(_ratio(v, u) <= sigma, _BOUND, below)
    p.conclude(times(p.have(sqrt(2) >= 1), sigma >= 0))


def _speed_at_most(constant: Term) -> Term:
    return speed(1) <= r / (1 - constant * r)


@lemma(
    "hirai.proposition-3.4",
    implies(_SHORT, _INSIDE & _speed_at_most(sigma)) & implies(_INSIDE, speed(1) >= r / (1 + sigma * r)),
    [*WEAK, *CLOSED, D(x), LENGTH],
)
def proposition_3_4(p: Proof) -> None:
    p.apply(estimates.length)
    p.have(1 + sigma * r > 0, times(sigma, r >= 0))
    with p.show(implies(_INSIDE, smooth(f, END) & (form(v, v, 1) >= 0) & (speed(1) >= r / (1 + sigma * r)))):
        p.apply(on_the_way(u=v, t=1, b=1))
        p.conclude(p.apply(estimates.speeds(b=1))[0])
    with p.show(implies(_SHORT, _INSIDE & _speed_at_most(sigma))):
        p.apply(feasible)
        p.have(_left > 0)
        p.conclude(p.apply(estimates.speeds(b=1))[1])
    p.conclude()


def _slope_at_most(constant: Term) -> Term:
    return rise(1) <= r**2 / (1 - constant * r)


def _value_at_most(constant: Term) -> Term:
    return excess(1) <= (-constant * r - ln(1 - constant * r)) / constant**2


@lemma(
    "hirai.proposition-3.5",
    all_of(
        rise(1) >= r**2 / (1 + sigma * r),
        excess(1) >= (sigma * r - ln(1 + sigma * r)) / sigma**2,
        implies(_SHORT, _slope_at_most(sigma) & _value_at_most(sigma)),
    ),
    [sigma > 0, *WEAK[1:], _INSIDE, LENGTH],
)
def proposition_3_5(p: Proof) -> None:
    begin(p, 1)
    p.apply(on_the_way(u=v, t=1, b=1))
    p.have(1 + sigma * r > 0, times(sigma, r >= 0))
    with p.show(p.goal.args[2]):
        p.have(_left > 0)
        p.have(_slope_at_most(sigma), estimates.slope_from_above(b=1))
        p.have(_value_at_most(sigma), estimates.value_from_above(b=1))
    p.have(p.goal.args[0], estimates.slope_from_below(b=1))
    p.have(p.goal.args[1], estimates.value_from_below(b=1))


_integrates = forall(t, implies(between(0, t, 1), has_derivative(Phi, t, form(u, u, t))))
_here, _mean = H(f, x, u, u), Phi(1) - Phi(0)


def on_the_whole_way(p: Proof) -> None:
    """What the terms under an integral need in order to be defined."""
    with p.show(forall(t, implies(between(0, t, 1), smooth(f, along(t)) & positive_definite(f, along(t)))), t):
        p.conclude(on_the_way(u=v, b=1))


def _ends(p: Proof) -> None:
    p.apply(strong_is_weak)
    begin(p, 1)
    p.have(positive_definite(f, END) & smooth(f, END), on_the_way(u=v, t=1, b=1))
    p.have(_left > 0)


@lemma(
    "hirai.proposition-3.6",
    between(_left**2 * _here, form(u, u, 1), _here / _left**2)
    & implies(_integrates, between((_left + sigma**2 * r**2 / 3) * _here, _mean, _here / _left)),
    SHORT_STEP,
)
def proposition_3_6(p: Proof) -> None:
    _ends(p)
    on_the_whole_way(p)
    p.have(p.goal.args[0] & p.goal.args[1], estimates.hessians(b=1))
    room, bounds = 1 - sigma * t * r, []
    with p.show(p.goal.args[2]):
        for index, value, rate in (
            (0, Phi(t) - (t * room + sigma**2 * r**2 * t**3 / 3) * _here, form(u, u, t) - room**2 * _here),
            (1, t / room * _here - Phi(t), _here / room**2 - form(u, u, t)),
        ):
            with rising(p, value, rate, 1) as bound:
                has_room(p, -1, t, 1)
                p.have(derivative_is(t, value, rate), p[_integrates](t))
                p.have(rate >= 0, p.apply(estimates.hessians(b=t), earlier(s=t, b=1))[index])
            bounds.append(bound)
        p.conclude(*bounds)
    p.conclude()


_u, _v, _later = local_norm(f, x, u), local_norm(f, x, v), local_norm(f, along(t), carried(u, t))
_room, _quotient = 1 - sigma * t * _v, (_later**2 - _u**2) / t
_EQUATION_3_16 = [
    positive_definite(f, x),
    positive_definite(f, along(t)),
    t > 0,
    sigma * t * _v < 1,
    between(_room * _u, _later, _u / _room),
]
printed_rewrite = unproved(
    "hirai.eq-3.16-rewrite", -2 * sigma * _u**2 * _v + sigma**2 * t * _v**2 <= _quotient, _EQUATION_3_16
)
_change = 2 * sigma * _v - sigma**2 * t * _v**2


@lemma(
    "hirai.eq-3.16-rewrite-corrected", between(-_change * _u**2, _quotient, _change * _u**2 / _room**2), _EQUATION_3_16
)
def corrected_rewrite(p: Proof) -> None:
    for use in (semidefinite, semidefinite(u=v), semidefinite(x=along(t), u=carried(u, t))):
        p.apply(use)
    p.have(_room > 0)
    lower, upper = p[_room * _u <= _later], p.have(_room * _later <= _u, _later <= _u / _room)
    below = lower * p.have(_later + _room * _u >= 0, times(_room > 0, _u))
    above = upper * p.have(_room * _later + _u >= 0, times(_room > 0, _later))
    p.have(p.goal.args[0], below)
    p.have(p.goal.args[1], above)


_pulled = transport(END, x, q)
_dual_there, _dual_here = dual_norm(f, END, q), dual_norm(f, x, _pulled)


@lemma("hirai.lemma-3.7", between(_left * _dual_here, _dual_there, _dual_here / _left), SHORT_STEP)
def lemma_3_7(p: Proof) -> None:
    _ends(p)
    p.apply(dual(q=_pulled))
    p.apply(dual(x=END, q=q))
    with p.show(forall(u, _left**2 * _here <= form(u, u, 1)), u):
        p.conclude(p.apply(estimates.hessians(b=1))[0])
    upper = p.apply(duality.inverted(L=_left, y=END, z=q))
    (z,) = tangents("z", END)
    back = transport(END, x, z)
    with p.show(forall(z, _left**2 * H(f, END, z, z) <= H(f, x, back, back)), z):
        p.conclude(p.apply(estimates.hessians(u=back, b=1))[1], round_trip(x=END, y=x, u=z))
    lower = p.apply(duality.inverted(L=_left, x=END, y=x, z=_pulled))
    p.have(p.goal.args[0], lower, round_trip(x=END, y=x, u=q))
    p.have(p.goal.args[1], upper)


_there_and_back, _returned = carried_back(f, x, END, carried(u, 1)), carried_back(f, x, END, q)
_is_eigenvalue = unequal(u, 0) & equal(_there_and_back, mu * u)


@lemma(
    "hirai.proposition-3.8",
    implies(_is_eigenvalue, between(_left**2, mu, 1 / _left**2))
    & between(_left * local_norm(f, x, _returned), local_norm(f, END, q), local_norm(f, x, _returned) / _left),
    SHORT_STEP,
)
def proposition_3_8(p: Proof) -> None:
    _ends(p)
    p.apply(semidefinite(x=END, u=q))
    with p.show(p.goal.args[0]):
        p.have(_here > 0, p[positive_definite(f, x)][1](u))
        adjoint = p.apply(duality.adjoint(y=END, z=carried(u, 1), w=u))
        scaled = p.have(equal(form(u, u, 1), mu * _here), adjoint, _is_eigenvalue.args[1])
        bounds = p.apply(estimates.hessians(b=1))
        p.have(_left**2 <= mu, bounds[0], scaled)
        p.have(_left**2 * mu <= 1, bounds[1], scaled)
        p.conclude(_left**2 * mu <= 1)
    covector = hessian(f, END, q)
    here, there = p.apply(dual(q=transport(END, x, covector)))[6], p.apply(duality.lowered(x=END, u=q))
    norms = p.apply(lemma_3_7(q=covector))
    for index in (0, 1):
        p.have(p.goal.args[1].args[index], norms[index], here, there)
    p.conclude()


def _eigenvector(sample: Sample) -> Any:
    """Of the Hessian at the end of the step, pulled back, against that at the start."""
    start, end, arithmetic = sample[x], sample[END], sample.arithmetic
    whitener = arithmetic.whitener(hessian_matrix(sample, sample[f], start))
    moved = np.array([start.carry(row, end) for row in whitener])
    vectors = arithmetic.eigh((moved @ hessian_matrix(sample, sample[f], end) @ moved.T)[None])[1][0]
    return sample.choice(vectors.T) @ whitener


_SMALLER = "On −log x, 0.999σ will not do for σ"
_HALFWAY, _less = {v: -unit / 2, u: unit, q: unit}, 1 - LESS * sigma * r
_ONE_TERM = {
    sums.f_1: f,
    sums.D_1: D,
    sums.sigma_1: 1,
    sums.alpha: 4,
    sums.f_2: function(y, 0),
    sums.D_2: D,
    sums.sigma_2: 0,
    sums.beta: 1,
}

CLAIMS = [
    stated(
        lemma_3_1,
        "A function is convex exactly when its Hessian is positive semidefinite",
        "Lemma 3.1",
        note=HADAMARD,
        draw=IN_A_BALL,
        spaces=PLANES,
    ),
    stated(
        sums.lemma_3_2,
        "The constant of a weighted sum",
        "Lemma 3.2",
        note=(
            f"{HADAMARD} The statement covers (3.1) and (3.2), also for singular Hessians, but not that the sum is "
            "closed."
        ),
        draw=None,
        cross_checks=[
            sampled("The constant that the library carries through sums holds.", cross_checks.carried_constant),
            on_the_half_line(
                sums.lemma_3_2,
                implies(
                    self_concordant(sums.f_1, sums.D_1, sums.sigma_1)
                    & self_concordant(sums.f_2, sums.D_2, sums.sigma_2),
                    self_concordant(sums.SUM, sums.COMMON, LESS * sums.CONSTANT),
                ),
                "For −4 log x plus zero, 0.999 times the constant fails.",
                {**_ONE_TERM, u: unit, v: unit},
            ),
        ],
    ),
    stated(
        unproved("hirai.eq-3.4", _ratio(u, v) <= sqrt(2) * sigma, _TWO_HALVES),
        "The ratio in the proof of Lemma 3.2",
        "the proof of Lemma 3.2, equation (3.4)",
        note=_HALVES_NOTE,
        witness=against_the_half_line("For −log x, a short v and a long u.", {u: 4 * unit, v: unit}),
        erratum=Erratum(
            Fault.MISPRINT,
            "The left side of (3.4) swaps u and v in its denominator. As printed it grows with the length of u, so no "
            "constant bounds it.",
            conclusion_survives=True,
            consequence="The next expression in (3.4) has them in their places, and the lemma holds.",
        ),
    ),
    stated(
        ratio_of_halves,
        "That ratio, with u and v in their places",
        "replaces the left side of (3.4)",
        origin=Origin.OURS,
        note=_HALVES_NOTE,
        draw=IN_A_BALL,
    ),
    stated(
        proposition_3_4,
        "The Dikin ellipsoid lies in the domain, and the local speed changes slowly",
        "Proposition 3.4",
        note=(f"{HADAMARD} The domain need not be convex."),
        draw=WITH_A_STEP,
        spaces=PLANES,
        cross_checks=[on_the_half_line(proposition_3_4, _speed_at_most(LESS * sigma), f"{_SMALLER}.", _HALFWAY)],
    ),
    stated(
        proposition_3_5,
        "Bounds on the slope and the value along a geodesic",
        "Proposition 3.5",
        note=HADAMARD,
        draw=WITH_A_STEP,
        spaces=PLANES,
        cross_checks=[
            on_the_half_line(proposition_3_5, _slope_at_most(LESS * sigma), f"{_SMALLER} in the slope.", _HALFWAY),
            on_the_half_line(proposition_3_5, _value_at_most(LESS * sigma), "Nor in the value.", _HALFWAY),
        ],
    ),
    stated(
        proposition_3_6,
        "The Hessian changes slowly under parallel transport",
        "Proposition 3.6, with its equivalent (3.16)",
        note=f"{HADAMARD} The integral in (3.15) is the increase of an antiderivative Φ.",
        draw={**WITH_A_STEP, u: v, Phi: function(s, slope(v, s))},
        spaces=PLANES,
        cross_checks=[
            sampled(
                "By extreme eigenvalues, so for all u at once. The integral has six Gauss nodes.",
                cross_checks.hessians,
                samples=12,
            ),
            on_the_half_line(proposition_3_6, form(u, u, 1) <= _here / _less**2, f"{_SMALLER}.", _HALFWAY),
            on_the_half_line(
                proposition_3_6,
                implies(_integrates, _mean <= _here / _less),
                "Nor in the integral.",
                {**_HALFWAY, Phi: function(s, 4 / (2 - s))},
            ),
        ],
    ),
    stated(
        printed_rewrite,
        "The difference quotient that follows from (3.16)",
        "section 3.1, the display after equation (3.16)",
        witness=against_the_half_line(
            "On −log x, with σ = 1, from x = 1 along v, a short u violates the lower bound.",
            {t: 1, v: unit / 2, u: unit / 10},
        ),
        erratum=Erratum(
            Fault.DAMAGE,
            "In the display after (3.16), both terms in σ² lack the factor ‖u‖², so the lower bound fails for short u. "
            "In the upper bound that term should also be subtracted, though adding it only weakens the bound.",
            conclusion_survives=True,
            consequence="These terms vanish in the limit t → 0, which is all that the paper takes from the display.",
        ),
    ),
    stated(
        corrected_rewrite,
        "The exact form of that difference quotient",
        "replaces the display after (3.16)",
        origin=Origin.OURS,
        draw={**WITH_A_STEP, t: (0.01, 1)},
        spaces=PLANES,
        cross_checks=[
            on_the_half_line(
                corrected_rewrite,
                _quotient <= LESS * _change * _u**2 / _room**2,
                "On −log x, 0.999 times the upper bound fails.",
                {**_HALFWAY, t: 1},
            )
        ],
    ),
    stated(
        lemma_3_7,
        "The dual norm changes as slowly as the local norm",
        "Lemma 3.7",
        note=f"{HADAMARD} A covector is given as the vector that represents it in the metric.",
        draw=WITH_A_STEP,
        spaces=PLANES,
        cross_checks=[on_the_half_line(lemma_3_7, _less * _dual_here <= _dual_there, f"{_SMALLER}.", _HALFWAY)],
    ),
    stated(
        proposition_3_8,
        "The same, in terms of the dual transport δ",
        "Proposition 3.8",
        note=f"{HADAMARD} The integral is left to Proposition 3.6, which bounds its quadratic form.",
        draw={**WITH_A_STEP, u: _eigenvector, mu: form(u, u, 1) / _here},
        spaces=PLANES,
        cross_checks=[
            sampled("For all eigenvalues, with δ from (3.19).", cross_checks.dual_transport, samples=20),
            on_the_half_line(
                proposition_3_8, implies(_is_eigenvalue, mu <= 1 / _less**2), f"{_SMALLER}.", {**_HALFWAY, mu: 4}
            ),
        ],
    ),
]
