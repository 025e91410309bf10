"""The law of cosines from above, where the curvature has a lower bound: Lemma 5 of Zhang and Sra."""

from typing import Any

from ..finders.hints import square, times
from ..finders.lemma import lemma
from ..finders.proof import Fact, Proof
from ..logic.axioms import analysis, geometry
from ..logic.axioms.busemann import hinge_comparison
from ..logic.language import between, define, equal, forall, implies, nonnegatives, positives, reals, symbols
from ..logic.manifold import curvature_at_least, dist, hyperbolic, inner, log_map, points
from ..logic.procedures import ONE_VARIABLE, ZERO_TEST
from ..logic.reals import CURVE, cosh, derivative_is, exp, has_derivative, sinh, sqrt, tanh
from ..logic.terms import Term, as_term, function
from .analysis.calculus import monotone
from .geometry import cauchy_schwarz, distance_zero, same_point
from .hyperbolic import law_of_cosines

x, y, z = points("x y z")
t, s, m, w, Z = reals("t s m w zeta")
(a, b), (c, q, kappa, D) = nonnegatives("a b"), positives("c q kappa D")
F, G = symbols("F G", CURVE)

_grows = forall(t, implies(between(0, t, b), has_derivative(F, t, G(t)) & (G(t) >= s * F(t))))


@lemma("curvature.gronwall", F(b) >= 0, [_grows, F(0) >= 0])
def gronwall(p: Proof) -> None:
    weighed, rate = exp(-s * t) * F(t), exp(-s * t) * (G(t) - s * F(t))
    with p.show(forall(t, implies(between(0, t, b), derivative_is(t, weighed, rate) & (rate >= 0))), t):
        here = p[_grows](t)
        p.conclude(p.have(derivative_is(t, weighed, rate), here[0]), here[1] * exp(-s * t))
    rises = p.apply(monotone(F=function(t, weighed), D=function(t, rate), a=0, b=b))
    p.conclude(p.have(exp(-s * b) * F(b) >= 0, rises, p[F(0) >= 0] * exp(-s * 0)))


def _rises(p: Proof, value: Term, top: Term, bottom: Term) -> None:
    """From c to q, since the derivative is top / bottom."""
    with p.show(forall(t, implies(between(c, t, q), derivative_is(t, value, top / bottom) & (top / bottom >= 0))), t):
        p.have(t > 0, c <= t)
        changes = p.have(derivative_is(t, value, top / bottom))
        p.conclude(changes, p.have(top >= 0, t > 0, ONE_VARIABLE) * (1 / bottom))
    p.conclude(monotone(F=function(t, value), D=function(t, top / bottom), a=c, b=q))


@lemma("curvature.tangent-falls", tanh(q) / q <= tanh(c) / c, [c <= q])
def tangent_falls(p: Proof) -> None:
    _rises(p, -tanh(t) / t, tanh(t) - t * (1 - tanh(t) ** 2), t**2)


@lemma("curvature.defect-falls", (q - tanh(q)) / q**3 <= (c - tanh(c)) / c**3, [c <= q])
def defect_falls(p: Proof) -> None:
    _rises(p, (tanh(t) - t) / t**3, 3 * t - 3 * tanh(t) - t * tanh(t) ** 2, t**4)


_is_zeta = equal(Z * tanh(c), c)


@lemma(
    "curvature.bend", (q - tanh(q)) * w / q**3 + Z * tanh(q) / q >= 1, [_is_zeta, Z > 0, w >= 0, w >= Z * (q**2 - c**2)]
)
def bend(p: Proof) -> None:
    defect = p.have(q - tanh(q) >= 0, q > 0, ONE_VARIABLE)
    with p.case(q <= c) as near:
        ratio = p.apply(tangent_falls(c=q, q=c))
        p.conclude(ratio * Z, times(_is_zeta, 1 / c), times(defect, w >= 0, 1 / q**3))
    with p.case(c <= q) as far:
        ratio = p.apply(defect_falls)
        wide = times(defect, w >= Z * (q**2 - c**2), 1 / q**3)
        p.conclude(times(ratio, Z, c, c), times(_is_zeta, 1 / c), wide)
    p.conclude(near, far)


def _bound(time: Any) -> Term:
    return as_term(c**2 + Z * time**2 - 2 * m * time)


def _model(time: Term) -> Term:
    return cosh(time) * cosh(c) - sinh(time) * sinh(c) * m / c


@lemma("curvature.positive-bound", _bound(t) > 0, [Z > 1, m**2 <= c**2])
def positive_bound(p: Proof) -> None:
    p.conclude(p.have(Z * _bound(t) > 0, square(Z * t - m), times(Z > 1, c, c), m**2 <= c**2), Z > 0)


@lemma(
    "curvature.bend-of-cosh",
    (q * cosh(q) - sinh(q)) * w / q**3 + Z * sinh(q) / q >= cosh(q),
    [_is_zeta, Z > 0, w >= 0, w >= Z * (q**2 - c**2)],
)
def bend_of_cosh(p: Proof) -> None:
    p.conclude(p.apply(bend) * cosh(q), p.have(equal(sinh(q), tanh(q) * cosh(q)), ZERO_TEST))


_root, _half = sqrt(_bound(t)), Z * t - m
_lead = cosh(_root) - _model(t)
_rate = sinh(_root) * _half / _root - sinh(t) * cosh(c) + cosh(t) * sinh(c) * m / c
_second = (_root * cosh(_root) - sinh(_root)) * _half**2 / _root**3 + Z * sinh(_root) / _root - _model(t)
_triangle = [_is_zeta, Z > 1, m**2 <= c**2]


@lemma(
    "curvature.lead", derivative_is(t, _lead, _rate) & derivative_is(t, _rate, _second) & (_second >= _lead), _triangle
)
def lead(p: Proof) -> None:
    p.apply(positive_bound)
    p.have(_root > 0)
    p.have(derivative_is(t, _lead, _rate))
    p.have(derivative_is(t, _rate, _second))
    p.have(_half**2 >= 0, square(_half))
    p.have(_half**2 >= Z * (_root**2 - c**2), square(m))
    p.have(_second >= _lead, bend_of_cosh(q=_root, w=_half**2))
    p.conclude()


@lemma("curvature.side", a**2 <= _bound(b), [*_triangle, cosh(a) <= _model(b)])
def side(p: Proof) -> None:
    """The cosh of the bound's root starts as the model does, and bends at least as much."""
    for end in (0, b):
        p.apply(positive_bound(t=end))
    start = p.have(equal(sqrt(_bound(0)), c), p.have(equal(sqrt(_bound(0)) ** 2, c**2)))
    origin = start, p.have(equal(cosh(0), 1), ZERO_TEST), p.have(equal(sinh(0), 0), ZERO_TEST)
    both, total = function(t, _lead + _rate), function(t, _rate + _second)
    with p.show(forall(s, implies(s >= 0, both(s) >= 0)), s) as ahead:
        with p.show(
            forall(t, implies(between(0, t, s), has_derivative(both, t, total(t)) & (total(t) >= 1 * both(t)))), t
        ):
            shape = p.apply(lead)
            p.conclude(p.have(has_derivative(both, t, total(t)), shape[0], shape[1]), shape[2])
        p.have(both(0) >= 0, *origin)
        p.conclude(gronwall(F=both, G=total, s=1, b=s))
    with p.show(forall(t, implies(between(0, t, b), derivative_is(t, _lead, _rate) & (_rate >= -1 * _lead))), t):
        p.conclude(p.apply(lead)[0], ahead(t))
    p.have(function(t, _lead)(0) >= 0, *origin)
    above = p.apply(gronwall(F=function(t, _lead), G=function(t, _rate), s=-1))
    short = p.have(
        a <= (root := sqrt(_bound(b))), p.have(implies(root < a, cosh(root) < cosh(a)), _increasing(p, root)), above
    )
    p.conclude(short * a, short * root)


def _increasing(p: Proof, root: Term) -> Fact:
    with p.show(implies(root < a, cosh(root) < cosh(a))) as rises:
        p.conclude(analysis.increasing(x=root, y=a))
    return rises


_k, _near, _far, _pairing = sqrt(kappa), dist(x, y), dist(x, z), inner(log_map(x, y), log_map(x, z))
_hinge = cosh(_k * _near) * cosh(_k * _far) - sinh(_k * _near) * sinh(_k * _far) * _pairing / (_near * _far)
hinged = define(
    "hinged",
    r"\text{hinges open at most as in } \mathbb{H}^2_{#1}",
    [kappa],
    forall([x, y, z], implies((_near > 0) & (_far > 0), cosh(_k * dist(y, z)) <= _hinge)),
)


@lemma("curvature.toponogov", hinged(kappa), [curvature_at_least(kappa)])
def toponogov(p: Proof) -> None:
    p.introduce(x, y, z)
    p.conclude(p.apply(hinge_comparison(q=x, p=y, y=z))[0])


@lemma("curvature.constant", hinged(kappa), [hyperbolic(kappa)])
def constant_curvature(p: Proof) -> None:
    p.introduce(x, y, z)
    p.conclude(law_of_cosines)


def zeta(kappa: Any, radius: Any) -> Term:
    """The largest eigenvalue that the Hessian of d^2 / 2 can have at this distance."""
    angle: Term = sqrt(kappa) * radius
    return angle / tanh(angle)


def _spreads(factor: Term) -> Term:
    return dist(y, z) ** 2 <= _far**2 + factor * _near**2 - 2 * _pairing


@lemma("curvature.zeta", (tanh(c) > 0) & (c / tanh(c) > 1) & (c / tanh(c) <= 1 + c))
def zeta_bounds(p: Proof) -> None:
    p.have(tanh(c) > 0, c > 0, ONE_VARIABLE)
    low, high = p.have(c > tanh(c), c > 0, ONE_VARIABLE), p.have(c <= (1 + c) * tanh(c), c > 0, ONE_VARIABLE)
    p.conclude(low * (1 / tanh(c)), high * (1 / tanh(c)))


@lemma("curvature.proper-triangle", _spreads(zeta(kappa, _far)), [hinged(kappa), _near > 0, _far > 0])
def proper_triangle(p: Proof) -> None:
    p.have(_k > 0)
    p.have(_k * _far > 0)
    p.apply(zeta_bounds(c=_k * _far))
    share = _k * _pairing / _near
    sharp = p.have(
        _pairing**2 <= _near**2 * _far**2,
        p.apply(cauchy_schwarz(u=log_map(x, y), v=log_map(x, z)))[0],
        geometry.distance,
        geometry.distance(y=z),
    )
    p.have(share**2 <= (_k * _far) ** 2, times(sharp, kappa, 1 / _near**2))
    scaled = side(a=_k * dist(y, z), b=_k * _near, c=_k * _far, m=share, zeta=zeta(kappa, _far))
    p.conclude(p.apply(scaled, p[hinged(kappa)](x, y, z)) * (1 / kappa))


@lemma("curvature.any-triangle", _spreads(Z), [hinged(kappa), Z >= 1, implies(_far > 0, zeta(kappa, _far) <= Z)])
def any_triangle(p: Proof) -> None:
    p.have(_k > 0)
    with p.show(implies(_far > 0, tanh(_k * _far) > 0)):
        p.conclude(zeta_bounds(c=_k * _far))
    with p.case((_near > 0) & (_far > 0)) as proper:
        p.have(tanh(_k * _far) > 0, zeta_bounds(c=_k * _far))
        p.conclude(proper_triangle, times(p.have(zeta(kappa, _far) <= Z), _near, _near))
    cases = [proper]
    for end in (y, z):
        with p.case(dist(x, end) <= 0) as short:
            p.have(equal(dist(x, end), 0))
            p.conclude(p.apply(distance_zero(y=end)), same_point(x=end), times(Z >= 1, _near, _near))
        cases.append(short)
    p.conclude(*cases)


@lemma("curvature.cosines", _spreads(Z), [hinged(kappa), _far <= D, zeta(kappa, D) <= Z])
def cosines(p: Proof) -> None:
    p.have(_k > 0)
    p.have(_k * D > 0)
    p.have(Z >= 1, p.apply(zeta_bounds(c=_k * D)))
    with p.show(implies(_far > 0, zeta(kappa, _far) <= Z)):
        p.have(_k * _far > 0)
        p.apply(zeta_bounds(c=_k * _far))
        ratio = p.apply(tangent_falls(c=_k * _far, q=_k * D), p[_far <= D] * _k)
        p.conclude(times(ratio, zeta(kappa, _far), zeta(kappa, D)), zeta(kappa, D) <= Z)
    p.conclude(any_triangle)


@lemma("curvature.linear-cosines", _spreads(1 + _k * _far), [hinged(kappa)])
def linear_cosines(p: Proof) -> None:
    p.have(_k > 0)
    with p.show(implies(_far > 0, zeta(kappa, _far) <= 1 + _k * _far)):
        p.have(_k * _far > 0)
        p.conclude(zeta_bounds(c=_k * _far))
    p.conclude(any_triangle(zeta=1 + _k * _far))


@lemma("curvature.hinge", cosh(_k * dist(y, z)) <= _hinge, [hinged(kappa), _near > 0, _far > 0])
def hinge(p: Proof) -> None:
    p.conclude(p[hinged(kappa)](x, y, z))
