"""What a step of Algorithm 2 achieves if v is only an ordinary subgradient."""

from ...finders.hints import square
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import analysis
from ...logic.language import equal, positives, reals, zero
from ...logic.manifold import (
    busemann,
    curvature_at_least,
    dist,
    geodesic,
    inner,
    log_map,
    minimises,
    norm,
    points,
    strongly_convex,
    subgradient,
    tangents,
)
from ...logic.procedures import ONE_VARIABLE, ZERO_TEST
from ...logic.reals import cosh, exp, sinh
from ...logic.terms import VECTOR
from ...theory.analysis.calculus import sinh_exceeds
from ...theory.geometry import distance_zero
from ...theory.hyperbolic import law_of_cosines
from . import descent
from .descent import PROJECTS, VALID, after, b, d, f, mu, sigma, towards, x
from .horofunctions import curvature, limits, rays
from .horofunctions.curvature import curved, k, kappa
from .horofunctions.rays import moving, p, q, v

(y,), (c, z), (e, g, n) = points("y"), positives("c z"), tangents("e g n", q)
supports = subgradient(f, q, v)


@lemma("bhpp.safeguard-1-descent", f(y) <= f(p) - (1 - sigma) * norm(v) ** 2 / mu, [supports, *VALID, f(y) <= f(q)])
def descends(proof: Proof) -> None:
    fall = proof.have(towards >= (1 - sigma) * norm(v) ** 2 / mu, proof.apply(descent.angle)[1])
    proof.conclude(fall, proof[supports](p))


_D, _ahead = dist(q, x), inner(v, log_map(q, x))


_strong = strongly_convex(f, c)
(t,) = positives("t")


@lemma("bhpp.safeguard-2/chord", f(x) >= f(q) + _ahead + c / 2 * (1 - t) * _D**2, [_strong, supports, t <= 1])
def along_a_chord(proof: Proof) -> None:
    gap = f(x) - f(q) - _ahead - c / 2 * (1 - t) * _D**2
    proof.conclude(proof.have(t * gap >= 0, proof[_strong](q, x, t), proof[supports](geodesic(q, x, t))))


(r,) = reals("r")


@lemma("bhpp.safeguard-2/support", f(x) >= f(q) + _ahead + c / 2 * _D**2, [_strong, supports])
def strong_support(proof: Proof) -> None:
    proof.by_contradiction()
    proof.obtain(limits.beyond(a=1, b=0, c=f(q) + _ahead + c / 2 * _D**2 - f(x), e=c / 2 * _D**2), r)
    proof.have(1 / r <= 1)
    proof.conclude(proof.apply(along_a_chord(t=1 / r)) * r)


@lemma("bhpp.safeguard-2/tanh", cosh(z) - z / 2 * sinh(z) <= 1)
def half_angle(proof: Proof) -> None:
    proof.conclude(ONE_VARIABLE)


SHORT = [curvature_at_least(kappa), _strong, minimises(f, x), supports, moving]


@lemma("bhpp.safeguard-2", busemann(q, -v, x) <= 0, [*SHORT, k * norm(v) <= 2 * c])
def separates(proof: Proof) -> None:
    proof.apply(curvature.has_root)
    with proof.case(_D > 0) as apart:
        with proof.show(subgradient(f, x, zero(VECTOR)), y):
            proof.conclude(proof[minimises(f, x)](y))
        steep = proof.have(-_ahead >= c * _D**2, strong_support, strong_support(q=x, x=q, v=zero(VECTOR)))
        angle = proof.have(-_ahead / (norm(v) * _D) >= k * _D / 2, steep, proof[k * norm(v) <= 2 * c] * _D**2)
        proof.have(sinh(k * _D) > 0, sinh_exceeds(x=k * _D), k * _D > 0)
        value = k * busemann(q, -v, x)
        low = proof.have(exp(value) <= 1, curvature.low_height(v=-v, p=x), angle * sinh(k * _D), half_angle(z=k * _D))
        proof.conclude(proof.have(value <= 0, low, analysis.exponential(x=value)))
    with proof.case(_D <= 0) as same:
        proof.conclude(proof.have(equal(x, q), distance_zero(y=q)), rays.at_the_base(v=-v))
    proof.conclude(apart, same)


@lemma(
    "bhpp.safeguard-3/angles",
    inner(e, g) <= c / 2,
    [*(equal(inner(own, own), 1) for own in (e, g, n)), equal(inner(n, e), c), 5 * c**2 >= 4, inner(n, g) <= 0],
)
def angles(proof: Proof) -> None:
    units = [proof[equal(inner(own, own), 1)] for own in (e, g, n)]
    hints = square(2 * (e - c * n) - c * g), proof[inner(n, g) <= 0] * c**2, 5 * c**2 >= 4
    proof.conclude(proof.have(c * inner(e, g) <= c**2 / 2, *hints, *units, equal(inner(n, e), c)))


C, S, far, wide, h, H, X, gamma = reals("C S C_x S_x h H X gamma")


@lemma(
    "bhpp.safeguard-3/heights",
    X / h + (h - 1 / h) / 2 * H / h <= X,
    [
        *(C >= 1, S >= 0, equal(C**2 - S**2, 1), far >= wide, wide >= 0, c <= 1, gamma <= c / 2, far >= H, h >= 1),
        *(equal(h, C + c * S), equal(X, C * far - S * wide * gamma)),
    ],
)
def heights(proof: Proof) -> None:
    """C and S are cosh and sinh of k d(q, p), and X is cosh of k d(p, x). The heights of p and x are h and H."""
    level = C - c * S / 2
    proof.have(far >= 0, far >= wide, wide >= 0)
    least = proof.have(
        level * far <= X,
        equal(X, C * far - S * wide * gamma),
        proof[gamma <= c / 2] * S * wide,
        proof[far >= wide] * c * S,
    )
    hints = proof[c <= 1] * (1 + c) * S**2, proof[C >= 1] * (C + c * S), equal(C**2 - S**2, 1)
    steep = proof.have(2 * h * level >= h + 1, equal(h, C + c * S), *hints)
    product = proof.have((h + 1) * H <= 2 * h * X, least * h, steep * far, proof[far >= H] * (h + 1))
    proof.conclude(product * proof[h >= 1])


@lemma("bhpp.safeguard-3/sinh", (sinh(z) > 0) & (cosh(z) >= sinh(z)))
def sinh_and_cosh(proof: Proof) -> None:
    proof.have(equal(cosh(z), sinh(z) + exp(-z)), ZERO_TEST)
    proof.conclude(sinh_exceeds(x=z))


NEAR = [curved, minimises(f, x), supports, *VALID, PROJECTS]


@lemma("bhpp.safeguard-3/apart", dist(after, x) <= dist(p, x), [*NEAR, 5 * sigma**2 <= 1, _D > 0, d > 0])
def never_away(proof: Proof) -> None:
    descent.downhill(proof)
    proof.apply(curvature.has_root)
    root, bound = proof.apply(descent.has_cosine), proof.apply(descent.angle)[0]
    units = {"e": log_map(q, p) / d, "g": log_map(q, x) / _D, "n": rays.heading}
    cosine, between, behind = (inner(units[one], units[other]) for one, other in ("ne", "eg", "ng"))
    sizes = [proof.have(equal(inner(own, own), 1)) for own in units.values()]
    proof.have(cosine <= 1, square(units["n"] - units["e"]), *sizes)
    sharp = proof.have(cosine >= descent.cosine, bound)
    proof.have(cosine > 0, sharp, root[0])
    proof.have(
        5 * cosine**2 >= 4, proof.have(cosine**2 >= descent.cosine**2, sharp * (cosine + descent.cosine)), root[1]
    )
    proof.have(behind <= 0, proof.have(_ahead <= 0, proof[supports](x), proof[minimises(f, x)](q)))
    proof.apply(angles(c=cosine, **units))
    for length in (d, _D):
        proof.apply(sinh_and_cosh(z=k * length))
    here, there = (exp(k * busemann(q, -v, own)) for own in (p, x))
    proof.apply(curvature.polar_height(v=-v))
    proof.have(here >= 1, analysis.exponential(x=k * b), proof.apply(descent.is_deep)[2] * k)
    proof.have(there <= cosh(k * _D), curvature.polar_height(v=-v, p=x), proof[behind <= 0] * sinh(k * _D))
    proof.apply(law_of_cosines(x=q, y=p, z=x))
    lengths = {"C": cosh(k * d), "S": sinh(k * d), "C_x": cosh(k * _D), "S_x": sinh(k * _D), "X": cosh(k * dist(p, x))}
    closer = proof.apply(heights(c=cosine, gamma=between, h=here, H=there, **lengths))
    after_step = lengths["X"] / here + (here - 1 / here) / 2 * there / here
    proof.have(equal(cosh(k * dist(after, x)), after_step), curvature.moved(v=-v, t=-b), PROJECTS, ZERO_TEST)
    proof.have(cosh(k * dist(after, x)) <= lengths["X"], closer)
    proof.by_contradiction()
    proof.have(k * dist(p, x) >= 0)
    proof.conclude(analysis.increasing(x=k * dist(p, x), y=k * dist(after, x)))


@lemma("bhpp.safeguard-3", dist(after, x) <= dist(p, x), [*NEAR, 5 * sigma**2 <= 1])
def small_sigma(proof: Proof) -> None:
    descent.downhill(proof)
    with proof.show(d > 0):
        proof.by_contradiction()
        proof.have(busemann(q, -v, p) <= 0, rays.is_lipschitz(v=-v, x=p, y=q), rays.at_the_base(v=-v))
        proof.conclude(descent.is_deep)
    with proof.case(_D > 0) as apart:
        proof.conclude(never_away)
    with proof.case(_D <= 0) as same:
        proof.conclude(proof.have(equal(x, q), distance_zero(y=q)), descent.remark_4, proof[sigma < 1] * d)
    proof.conclude(apart, same)
