"""Gradient descent and the subgradient method, where the curvature has a lower bound."""

from ...finders.hints import square, times
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import analysis
from ...logic.language import all_of, equal, forall, naturals, positives, reals, sequences, zero
from ...logic.manifold import (
    convex,
    curvature_at_least,
    dist,
    exp_map,
    functions,
    gradient,
    inner,
    lipschitz,
    lipschitz_gradient,
    log_map,
    minimises,
    points,
    subgradient,
    tangents,
)
from ...logic.reals import sqrt, total
from ...logic.terms import POINT, VECTOR, Term, function
from ...theory import curvature, smoothness, subgradients
from ...theory.geometry import length_of_step

x, y, z, s = points("x y z s")
(v,), (f,), (zeta,) = tangents("v", x), functions("f"), reals("zeta")
kappa, D, L, G, h = positives("kappa D L G h")
(X,), (k, n, N) = sequences("x", POINT), naturals("k n N")
(V,) = sequences("v", VECTOR, at=X)
CURVED = [curvature_at_least(kappa), curvature.zeta(kappa, D) <= zeta]


def _zeta_is_defined(p: Proof) -> None:
    p.have(sqrt(kappa) > 0)
    p.have(sqrt(kappa) * D > 0)
    p.have(zeta >= 1, p.apply(curvature.zeta_bounds(c=sqrt(kappa) * D)), CURVED[1])


def gap(point: Term) -> Term:
    return f(point) - f(s)


SPREAD = dist(x, z) ** 2 + zeta * dist(x, y) ** 2 - 2 * inner(log_map(x, y), log_map(x, z))


@lemma("rates.cosines", dist(y, z) ** 2 <= SPREAD, [*CURVED, dist(x, z) <= D])
def cosines(p: Proof) -> None:
    _zeta_is_defined(p)
    p.apply(curvature.toponogov)
    p.conclude(curvature.cosines)


_after = exp_map(x, -h * v)


@lemma(
    "rates.cosines/step",
    dist(_after, s) ** 2 <= dist(x, s) ** 2 - 2 * h * gap(x) + zeta * h**2 * inner(v, v),
    [*CURVED, dist(x, s) <= D, subgradient(f, x, v)],
)
def one_step(p: Proof) -> None:
    _zeta_is_defined(p)
    length = p.have(equal(dist(x, _after) ** 2, h**2 * inner(v, v)), length_of_step(v=-h * v))
    p.conclude(cosines(y=_after, z=s), times(length, zeta), p.apply(subgradients.support(p=x, y=s, g=v)) * h)


# Gradient descent

_SMOOTH = [convex(f), lipschitz_gradient(f, L), minimises(f, s)]
_g = gradient(f, x)
_descended = exp_map(x, -_g / L)


@lemma("rates.gradient-descent/near", 2 * gap(x) <= L * dist(x, s) ** 2, _SMOOTH[1:])
def gap_is_small(p: Proof) -> None:
    p.apply(smoothness.is_differentiable(x=s, L=L))
    p.apply(subgradients.of_a_minimiser(p=s))
    p.conclude(smoothness.upper_bound(x=s, y=x, L=L), subgradients.only_subgradient(p=s, g=zero(VECTOR)))


@lemma(
    "rates.gradient-descent/step",
    (gap(y) <= gap(x)) & (2 * zeta * gap(y) + L * dist(y, s) ** 2 <= 2 * (zeta - 1) * gap(x) + L * dist(x, s) ** 2),
    [*CURVED, *_SMOOTH[:2], dist(x, s) <= D, equal(y, _descended)],
)
def descent_step(p: Proof) -> None:
    _zeta_is_defined(p)
    p.apply(smoothness.is_differentiable(L=L))
    p.apply(subgradients.is_a_subgradient(p=x))
    falls = p.have(
        inner(_g, _g) <= 2 * L * (f(x) - f(y)), p.apply(smoothness.descent(h=1 / L, L=L)) * L, equal(y, _descended)
    )
    nearer = p.apply(one_step(v=_g, h=1 / L))
    p.have(p.goal.args[0], falls * (1 / L), times(square(_g), 1 / L))
    p.conclude(nearer * L, times(falls, zeta, 1 / L), equal(y, _descended))


_DESCENDS = forall(k, (dist(X(k), s) <= D) & equal(X(k + 1), exp_map(X(k), -gradient(f, X(k)) / L)))
RADIUS = dist(X(0), s)


@lemma("rates.gradient-descent", gap(X(N)) <= zeta * L * RADIUS**2 / (2 * (zeta + N)), [*CURVED, *_SMOOTH, _DESCENDS])
def gradient_descent(p: Proof) -> None:
    _zeta_is_defined(p)
    p.have(p[_SMOOTH[1]][0].formula, p[_SMOOTH[1]][0])
    claim = 2 * (zeta + n - 1) * gap(X(n)) + L * dist(X(n), s) ** 2 <= zeta * L * RADIUS**2
    with p.induction(n, claim, p.apply(gap_is_small(x=X(0))) * (zeta - 1)) as always:
        step = p.apply(descent_step(x=X(n), y=X(n + 1)), p[_DESCENDS](n))
        p.conclude(claim, step[0] * n, step[1])
    p.have(zeta + N > 0, zeta >= 1)
    whole = p.have(2 * (zeta + N) * gap(X(N)) <= zeta * L * RADIUS**2, always(N), gap_is_small(x=X(N)))
    p.conclude(whole * (1 / (zeta + N)))


# The subgradient method

_LIPSCHITZ = lipschitz(f, G)
_STEPS = forall(k, all_of(dist(X(k), s) <= D, subgradient(f, X(k), V(k)), equal(X(k + 1), exp_map(X(k), -h * V(k)))))
_gaps = function(k, gap(X(k)))
GAPS = total(k, N + 1, gap(X(k)))


@lemma(
    "rates.subgradient/last",
    2 * h * gap(x) <= dist(x, s) ** 2 + h**2 * G**2,
    [_LIPSCHITZ],
)
def last_point(p: Proof) -> None:
    """No step follows it, so the curvature costs nothing."""
    p.conclude(p.apply(subgradients.lipschitz_values(p=x, y=s, G=G)) * h, square(dist(x, s) - h * G))


@lemma("rates.subgradient", GAPS <= (RADIUS**2 + (1 + zeta * N) * h**2 * G**2) / (2 * h), [*CURVED, _LIPSCHITZ, _STEPS])
def subgradient_method(p: Proof) -> None:
    _zeta_is_defined(p)
    claim = 2 * h * total(k, n, gap(X(k))) + dist(X(n), s) ** 2 <= RADIUS**2 + zeta * n * h**2 * G**2
    with p.induction(n, claim, analysis.sums(F=_gaps, n=0)) as always:
        taken = p.have(p[_STEPS](n).formula, p[_STEPS](n))
        short = p.apply(subgradients.bounded_subgradient(p=X(n), g=V(n), G=G))
        nearer = p.apply(one_step(x=X(n), v=V(n)))
        p.conclude(claim, nearer, taken[2], times(short, zeta, h, h), p.apply(analysis.sums(F=_gaps, n=n))[1])
    longer = p.apply(analysis.sums(F=_gaps, n=N))[1]
    whole = p.have(2 * h * GAPS <= RADIUS**2 + (1 + zeta * N) * h**2 * G**2, always(N), last_point(x=X(N)), longer)
    p.conclude(whole * (1 / h))
