"""The conjecture after Theorem 4.1 on positive definite matrices, where it seems to hold."""

from functools import partial
from typing import Any

import numpy as np

import horoball as hb
from horoball._internal.spaces import geometry_of

from ....evidence.claim import Origin
from ....evidence.experiment import Experiment, Outcome
from ....evidence.sampled import Property
from ....evidence.variables import Point, Real, Tangent
from ....finders.hints import square, times
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....formulas.spaces import positive_definite
from ....logic.axioms import analysis
from ....logic.axioms.matrices import matrix_cone
from ....logic.language import between, define, equal, forall, implies, reals, unequal
from ....logic.manifold import dist, points, third
from ....logic.minkowski import derived
from ....logic.procedures import ONE_VARIABLE, ZERO_TEST
from ....logic.reals import absolute, coth, derivative_is, exp, sqrt
from ....logic.terms import Term, function
from ....theory.analysis import calculus
from ...declaring import stated, twin, unproved
from ..concordance.notions import H, local_norm, u, v, x
from ..experiments import constants

a, b, m, r, s, t, X, Y, Z = reals("a b m r s t X Y Z")
centre, y = points("p y")
_half_square = function(y, dist(y, centre) ** 2 / 2)


def _obeys(factor: Any) -> Term:
    bound = local_norm(_half_square, x, v) * H(_half_square, x, u, u)
    return absolute(third(_half_square, x, v, u, u)) <= (bound if factor is None else factor * bound)


def _search() -> Outcome:
    found = max(constants.matrix_search(space)[1].max() for space in constants.MATRIX_SPACES)
    return Outcome(bool(found <= np.sqrt(1 / 8)), f"{found:.5f}", f"at most {np.sqrt(1 / 8):.5f}")


def _library_obeys(M: hb.Manifold, p: Any, u: Any, v: Any) -> tuple[Any, Any]:
    f, x = hb.objectives.DistancePower(M, [p]), M.origin
    uu, vv = (M.inner(x, c, f.hessian(x, c)) for c in (u, v))
    return f.third(x, v, u) ** 2, vv * uu**2 / 2


def _one_entry(M: hb.Manifold, a: Any, m: Any, b: Any) -> tuple[Any, Any]:
    kernels = geometry_of(M).arithmetic.kernels("positive_definite")
    sides = (kernels.half_square_hessian(*pair)[()] for pair in ((a, m), (m, b), (a, b)))
    return 4 * kernels.half_square_third(a, m, b)[()] ** 2, np.prod(list(sides))


def C(z: Term) -> Term:
    return z * coth(z)


@lemma("hirai.matrix-entry/bounds", (C(t) > 1) & (C(t) > t) & between(0, coth(t) + t - t * coth(t) ** 2, 1), [t > 0])
def bounds(p: Proof) -> None:
    p.conclude(ONE_VARIABLE)


@lemma("hirai.matrix-entry/odd", equal(coth(-t), -coth(t)), [unequal(t, 0)])
def odd(p: Proof) -> None:
    p.have(unequal(-t, 0), unequal(t, 0))
    p.conclude(unequal(t, 0), ZERO_TEST)


@lemma("hirai.matrix-entry/rise", between(0, C(r) - C(s), r - s), [s > 0, s <= r])
def rise(p: Proof) -> None:
    p.have(r > 0, s > 0)
    slope = coth(t) + t - t * coth(t) ** 2
    for value, rate in ((C(t), slope), (t - C(t), 1 - slope)):
        with p.show(forall(t, implies(between(s, t, r), derivative_is(t, value, rate) & (rate >= 0))), t) as rises:
            p.have(t > 0, s > 0)
            p.conclude(p.have(derivative_is(t, value, rate)), p.have(rate >= 0, bounds(t=t)))
        p.apply(calculus.monotone(F=function(t, value), D=function(t, rate), a=s, b=r), rises)
    p.conclude()


@lemma(
    "hirai.matrix-entry/product",
    a**2 * Z <= t**2 * X * Y,
    [between(0, a, b), Z >= 0, b**2 * Z <= t**2 * X, X >= 0, Y >= 1],
)
def product(p: Proof) -> None:
    p.conclude(
        times(p.have(a**2 <= b**2, times(a <= b, p.have(a + b >= 0))), Z >= 0),
        times(square(t), X >= 0, Y >= 1),
        b**2 * Z <= t**2 * X,
    )


def _entry(first: Term, second: Term) -> Term:
    return (C(first) - C(second)) ** 2 * C(first - second) <= (first - second) ** 2 * C(first) * C(second)


@lemma("hirai.matrix-entry/larger", _entry(r, s), [-r <= s, s < r, unequal(s, 0)])
def larger(p: Proof) -> None:
    """On one side of zero, C(r - s) is at most C(r). Across it, C rises by at most -s from r to r - s."""
    p.have(r > 0, -r <= s, s < r)
    p.have(r - s > 0)
    p.apply(bounds(t=r))
    p.apply(bounds(t=r - s))
    parts = {"a": C(r) - C(s), "t": r - s, "X": C(r), "Y": C(s), "Z": C(r - s)}
    with p.case(s > 0) as beside:
        p.have((r - s) ** 2 * C(r - s) <= (r - s) ** 2 * C(r), times(square(r - s), p.apply(rise(s=r - s, r=r))[0]))
        p.apply(product(b=r - s, **parts), p.apply(bounds(t=s)), p.apply(rise(s=s, r=r)))
    with p.case(s < 0) as across:
        mirrored, longer = p.apply(odd(t=s)), p.apply(rise(s=r, r=r - s))[1]
        p.have(C(s) >= 1, bounds(t=-s), mirrored)
        p.have(between(0, C(r) - C(s), r + s), rise(s=-s, r=r), mirrored)
        room = p.have(4 * r * C(r) >= (r + s) ** 2, times(C(r) > r, r), times(s < 0, -r <= s), times(s < 0, r))
        p.have((r + s) ** 2 * C(r - s) <= (r - s) ** 2 * C(r), times(square(r + s), longer), room * p[s < 0])
        p.apply(product(b=r + s, **parts))
    p.conclude(beside, across, unequal(s, 0))


@lemma("hirai.matrix-entry/any", _entry(r, s), [unequal(r, 0), unequal(s, 0), unequal(r - s, 0)])
def any_order(p: Proof) -> None:
    mirrored, halves = [p.apply(odd(t=own)) for own in (r, s, r - s)], []
    for high, low in ((r, s), (s, r)):
        with p.case(low < high) as half:
            cases = []
            for side, first, second in ((r + s >= 0, high, low), (r + s < 0, -low, -high)):
                with p.case(side) as case:
                    p.have(unequal(second, 0), unequal(r, 0), unequal(s, 0))
                    p.conclude(p.apply(larger(r=first, s=second)), *mirrored)
                cases.append(case)
            p.conclude(*cases)
        halves.append(half)
    p.conclude(*halves, unequal(r - s, 0))


h = define("h", "h(#1, #2)", [a, b], derived(positive_definite.hessian_factor, a=a, b=b))
K = define("K", "K(#1, #2, #3)", [a, m, b], derived(positive_definite.third_factor, a=a, m=m, b=b))
_SIDES = [(a, m), (m, b), (a, b)]


@lemma("hirai.matrix-entry/factor", unequal(exp(a) - exp(b), 0) & equal(h(a, b), C((a - b) / 2)), [unequal(a, b)])
def factor(p: Proof) -> None:
    cases = []
    for low, high in ((a, b), (b, a)):
        with p.case(low < high) as case:
            p.have(exp(low) < exp(high), p.apply(analysis.increasing(x=low, y=high))[0])
            p.have(unequal((a - b) / 2, 0), low < high)
            p.conclude(
                p.have(equal(h(a, b), C((a - b) / 2)), low < high, exp(low) < exp(high), ZERO_TEST),
                exp(low) < exp(high),
            )
        cases.append(case)
    p.have(unequal(exp(a) - exp(b), 0) & unequal((a - b) / 2, 0), *cases, unequal(a, b))
    p.conclude(*cases, unequal(a, b))


@lemma("hirai.matrix-entry/least", C(t) > 1, [unequal(t, 0)])
def at_least_one(p: Proof) -> None:
    with p.case(t > 0) as right:
        p.conclude(bounds(t=t))
    with p.case(t < 0) as left:
        p.conclude(bounds(t=-t), odd(t=t))
    p.conclude(right, left, unequal(t, 0))


_named = [equal(a, X), equal(b, Y), equal(m, Z), equal(s, (a - b) / (2 * t) * m)]
_bounded = t**2 * X * Y >= (X - Y) ** 2 * Z


@lemma("hirai.matrix-entry/scaled", 4 * s**2 <= m * b * a, [unequal(t, 0), *_named, Z > 1, _bounded])
def scaled(p: Proof) -> None:
    p.conclude(times(_bounded, Z, square(1 / t)), *_named)


_product = h(a, m) * h(m, b) * h(a, b)


@lemma("hirai.matrix-entry", 4 * K(a, m, b) ** 2 <= _product, [unequal(*side) for side in _SIDES])
def entry(p: Proof) -> None:
    factors = [p.apply(factor(a=first, b=second)) for first, second in _SIDES]
    p.have(p.statement.obligations, *(own[0] for own in factors))
    for first, second in _SIDES:
        p.have(unequal((first - second) / 2, 0), unequal(first, second))
    r, s, gap = (a - b) / 2, (m - b) / 2, (a - m) / 2
    quotient = (h(a, b) - h(m, b)) / (a - m) * h(a, m)
    divided = p.have(equal(K(a, m, b), quotient), *(own[0] for own in factors), unequal(a, m), ZERO_TEST)
    p.have(unequal(r - s, 0), unequal(gap, 0))
    p.apply(any_order(r=r, s=s))
    p.apply(at_least_one(t=gap))
    named = {"X": C(r), "Y": C(s), "Z": C(gap), "a": h(a, b), "b": h(m, b), "m": h(a, m)}
    p.apply(scaled(**named, s=K(a, m, b), t=gap), divided, *(own[1] for own in factors))


CLAIMS = [
    stated(
        unproved("hirai.conjecture-spd", _obeys(1 / sqrt(2)), [matrix_cone]),
        "The conjecture on positive definite matrices",
        "the conjecture after Theorem 4.1, for κ = 1/2",
        note=(
            "The search covers SPD(2) to SPD(4), HPD(2) and HPD(3) only. No smaller constant will do, as SPD(2) holds "
            "a totally geodesic hyperbolic plane with κ = 1/2. The library uses that of hirai.matrix-constant."
        ),
        missing="No proof is known.",
        evidence=[
            Experiment(
                "For random spectra, alternating maximisation over U and V comes close to 1/√8 and stays below.",
                {"spectra": constants.SPECTRA, "widest_gap": constants.WIDEST_GAP, "seed": constants.SEED},
                _search,
            ),
            Property(
                "The library's tensors obey it.",
                [partial(hb.SPD, 2), partial(hb.SPD, 3), partial(hb.HPD, 2)],
                {"p": Point(None, 20), "u": Tangent(None, 1), "v": Tangent(None, 1)},
                _library_obeys,
                "<=",
                samples=15,
            ),
        ],
    ),
    stated(
        unproved("hirai.matrix-constant", _obeys(None), [matrix_cone]),
        "On positive definite matrices of any size, the constant 1/2 is safe",
        "the constant that the library uses for SPD and HPD",
        origin=Origin.OURS,
        note="The inequality for one entry, hirai.matrix-entry, is proved and sharp. The constant 1/2 need not be.",
        missing=(
            "Sums over entries. By the formula of Daleckii and Krein, T is twice the real part of the sum of "
            "K Vᵢₘ Uₘⱼ Uⱼᵢ in the eigenvectors of the gradient, and Cauchy–Schwarz then leads from hirai.matrix-entry "
            "to the claim."
        ),
    ),
    stated(
        entry,
        "The bound on one entry of T, for positive definite matrices",
        "the reason for hirai.matrix-constant",
        origin=Origin.OURS,
        note=(
            "K and h are the derived factors of one entry of T and of H, for the eigenvalues a, m and b of the "
            "gradient. At equal eigenvalues both are limits, which the statement does not cover."
        ),
        cross_checks=[
            twin(
                entry,
                4 * K(a, m, b) ** 2 <= 0.999 * _product,
                "For m near b and far from a, 0.999 times the right side fails.",
                {a: 100000, m: 0.001, b: 0},
            ),
            *(
                Property(
                    f"The library's kernels, for eigenvalues up to {size}.",
                    [partial(hb.SPD, 3)],
                    dict.fromkeys("amb", Real(-size, size)),
                    _one_entry,
                    "<=",
                    samples=300,
                )
                for size in (5, 1000)
            ),
        ],
    ),
]
