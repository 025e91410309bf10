"""Section 4: Theorem 4.1."""

from fractions import Fraction
from functools import partial
from typing import Any

import horoball as hb

from ....evidence.sampled import Property
from ....evidence.variables import Point, Tangent
from ....finders.hints import square, times
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import geometry, smoothness
from ....logic.language import all_of, equal, forall, nonnegatives, positives, reals
from ....logic.manifold import inner, smooth, third
from ....logic.reals import absolute, coth, sqrt
from ...declaring import stated, twin
from ..concordance.notions import H, local_norm, self_concordant, u, v, weakly_self_concordant, x
from ..concordance.squares import (
    M,
    at_a_point,
    cancel,
    defined,
    everywhere,
    pairs,
    squared_everywhere,
    take_roots,
    take_squares,
)
from .distance_forms import (
    C,
    across,
    along,
    any_curvature,
    away,
    centre,
    curved,
    distance,
    f_p,
    go_out,
    has_a_plane,
    in_a_plane,
    k,
    kappa,
    parts,
    ray,
    root_of_curvature,
    scaled,
    w,
    z,
)
from .phi import Phi, bounds
from .places import ONCE, far_out, polar

a, b, X, W, T = reals("a b X W T")
P, Q, U, V, h, m, sigma = nonnegatives("P Q U V h m sigma")
_uu, _vv, _third, _cubic = H(f_p, x, u, u), H(f_p, x, v, v), third(f_p, x, v, u, u), third(f_p, x, u, u, u)

# With the parts across the ray stretched so that H is the identity, U, V and X are their products, and a and b are the
# parts along it.
_norms, _size = (b**2 + V) * (a**2 + U) ** 2, a**2 + U


@lemma("hirai.theorem-4.1-sc/normal-form", (P * b * U - 2 * Q * a * X) ** 2 <= _norms, [P + Q <= 1, X**2 <= U * V])
def strong_normal_form(p: Proof) -> None:
    p.have(_norms >= 0, times(b**2 + V >= 0, square(_size)))
    first = p.have((b * U) ** 2 <= _norms, times(V, square(_size)), times(square(a * b), a**2 + 2 * U >= 0))
    second = p.have(
        (2 * a * X) ** 2 <= _norms, p[X**2 <= U * V] * square(a), times(square(a**2 - U), V), square(b * _size)
    )
    p.have((P * b * U) ** 2 <= P * (P * _norms), first * square(P))
    p.have((-2 * Q * a * X) ** 2 <= Q * (Q * _norms), second * square(Q))
    both = p.apply(pairs(y_1=P * b * U, y_2=-2 * Q * a * X, a_1=P, b_1=P * _norms, a_2=Q, b_2=Q * _norms))
    p.conclude(both, times(P + Q <= 1, 1 + P + Q >= 0, _norms >= 0))


@lemma("hirai.theorem-4.1-wsc/normal-form", (W * a * U) ** 2 <= Fraction(16, 27) * _size**3, [W >= 0, W <= 2])
def weak_normal_form(p: Proof) -> None:
    p.have((a * U) ** 2 <= Fraction(4, 27) * _size**3, times(square(2 * a**2 - U), a**2 + 4 * U >= 0))
    p.conclude((a * U) ** 2 <= Fraction(4, 27) * _size**3, times(W <= 2, W + 2 >= 0, square(a * U)))


_P, _Q = Phi(z) / (z * coth(z)), (z - Phi(z)) / (z * coth(z))


@lemma("hirai.theorem-4.1/coefficients", all_of(_P >= 0, _Q >= 0, _P + _Q <= 1, 2 * _Q - _P >= 0, 2 * _Q - _P <= 2))
def coefficients(p: Proof) -> None:
    p.apply(bounds)
    p.have(coth(z) > 0)
    stretched = p[coth(z) > 1] * z
    p.conclude(stretched, Phi(z) > 0, Phi(z) < Fraction(2, 3) * z)


_at_a_point = all_of(
    smooth(f_p, x), _uu >= 0, _third**2 <= kappa * _vv * _uu**2, _cubic**2 <= Fraction(16, 27) * kappa * _uu**3
)


@lemma("hirai.theorem-4.1/away-from-the-centre", _at_a_point, [curved, distance > 0])
def away_from_the_centre(p: Proof) -> None:
    away(p)
    p.apply(bounds(z=scaled))
    p.have(coth(scaled) > 0)
    p.apply(coefficients(z=scaled))
    sides = p.apply(parts)
    own_u, own_v = p.apply(any_curvature), p.apply(any_curvature(u=v))
    diagonal = p.apply(any_curvature(v=u))
    first, second = Phi(scaled) / C, (scaled - Phi(scaled)) / C
    U, V, X = C * across(u, u), C * across(v, v), C * across(u, v)
    p.have(U >= 0, sides[0] * p[C > 0])
    p.have(V >= 0, sides[1] * p[C > 0])
    p.have(X**2 <= U * V, sides[2] * square(C))
    p.have(_uu >= 0, own_u[0], square(along(u)), U >= 0)
    strong = p.apply(strong_normal_form(P=first, Q=second, U=U, V=V, X=X, a=along(u), b=along(v)))
    strong = p.have(_third**2 <= k**2 * _vv * _uu**2, strong * square(k), own_u, own_v[0])
    p.have(_third**2 <= kappa * _vv * _uu**2, strong, times(equal(k**2, kappa), _vv * _uu**2))
    weak = p.apply(weak_normal_form(W=2 * second - first, U=U, a=along(u)))
    weak = p.have(_cubic**2 <= Fraction(16, 27) * k**2 * _uu**3, weak * square(k), diagonal)
    p.have(_cubic**2 <= Fraction(16, 27) * kappa * _uu**3, weak, times(equal(k**2, kappa), _uu**3))
    p.conclude()


@lemma("hirai.theorem-4.1/at-any-point", _at_a_point, [curved])
def at_any_point(p: Proof) -> None:
    p.apply(geometry.first_variation(y=centre))
    with p.case(distance > 0) as apart:
        p.conclude(away_from_the_centre)
    with p.case(equal(distance, 0)) as same:
        flat = [
            p.apply(smoothness.half_square_at_its_centre(y=centre, u=r, v=s, w=r)) for r, s in ((u, v), (u, u), (v, v))
        ]
        p.have(inner(u, u) >= 0)
        p.have(inner(v, v) >= 0)
        p.conclude(*flat)
    p.conclude(apart, same)


@lemma("hirai.theorem-4.1-sc", self_concordant(f_p, M, k / 2), [curved])
def strong(p: Proof) -> None:
    defined(p, f_p)
    p.apply(root_of_curvature)
    with p.show(squared_everywhere(f_p, M, (k / 2) ** 2), x):
        p.introduce(u, v)
        own = p.apply(at_any_point)
        p.apply(at_any_point(u=v))
        p.conclude(own[2], times(equal(k**2, kappa), _vv * _uu**2))
    p.conclude(everywhere(f=f_p, D=M, sigma=k / 2))


_WEAK = sqrt(4 * kappa / 27)


@lemma("hirai.theorem-4.1-wsc", weakly_self_concordant(f_p, M, _WEAK), [curved])
def weak(p: Proof) -> None:
    with p.show(weakly_self_concordant(f_p, M, _WEAK), x):
        p.apply(geometry.first_variation(y=centre))
        with p.show(forall(u, _uu >= 0), u):
            p.conclude(at_any_point(v=u))
        with p.show(forall(u, absolute(_cubic) <= 2 * _WEAK * local_norm(f_p, x, u) * _uu), u):
            own = p.apply(at_any_point(v=u))
            p.have(_cubic**2 <= 4 * _WEAK**2 * _uu * _uu**2, own[3], times(equal(_WEAK**2, 4 * kappa / 27), _uu**3))
            p.conclude(take_roots(y=_cubic, sigma=_WEAK, m=_uu, h=_uu))
        p.conclude()


# Tightness: far from the centre, in a plane, with the paper's directions.

(root, stretch, rate), (phi,), (s,) = positives("r C k"), reals("phi"), nonnegatives("s")
_far = [phi < 1, stretch < z + 1, equal(root**2, stretch)]
_halfway = [equal(T, -2 * rate * (z - phi) * root), equal(m, stretch), equal(h, root**2 + stretch)]


@lemma(
    "hirai.theorem-4.1-sc-tight/ratio",
    rate * (z - 1) < 2 * sigma * (z + 1),
    [*_far, *_halfway, 4 * sigma**2 * m * h**2 >= T**2],
)
def strong_ratio(p: Proof) -> None:
    flipped, left, right = equal(stretch, root**2), rate * (z - phi), 2 * sigma * stretch
    p.have(4 * stretch * left**2 <= 4 * stretch * right**2, flipped, *_halfway, 4 * sigma**2 * m * h**2 >= T**2)
    p.conclude(cancel(c=4 * stretch, y=left, a=right), p[phi < 1] * rate, p[stretch < z + 1] * sigma)


_a_third = [equal(T, -2 * rate * (2 * z - 3 * phi) * root), equal(h, 3 * stretch), equal(s**2, 27 * sigma**2)]


@lemma(
    "hirai.theorem-4.1-wsc-tight/ratio",
    rate * (2 * z - 3) < s * (z + 1),
    [*_far, *_a_third, 4 * sigma**2 * h * h**2 >= T**2],
)
def weak_ratio(p: Proof) -> None:
    flipped, left, right = equal(stretch, root**2), rate * (2 * z - 3 * phi), s * stretch
    bound = p.have(
        4 * stretch * left**2 <= 108 * sigma**2 * stretch**3, flipped, *_a_third[:2], 4 * sigma**2 * h * h**2 >= T**2
    )
    p.have(4 * stretch * left**2 <= 4 * stretch * right**2, bound, times(_a_third[2], stretch**3))
    p.conclude(cancel(c=4 * stretch, y=left, a=right), p[phi < 1] * rate, p[stretch < z + 1] * s)


_NAMES = {"r": sqrt(C), "C": C, "k": k, "z": scaled, "phi": Phi(scaled)}


@lemma("hirai.theorem-4.1-sc-tight", ~self_concordant(f_p, M, sigma), [curved, has_a_plane, sigma < k / 2])
def strong_is_tight(p: Proof) -> None:
    defined(p, f_p)
    with p.show(~self_concordant(f_p, M, sigma)):
        p.by_contradiction()
        p.apply(root_of_curvature)
        p.have(k - 2 * sigma > 0)
        length = go_out(p, (k + 2 * sigma) / (k - 2 * sigma) / k)
        halfway = sqrt(C) * ray + 1 * w
        p.apply(in_a_plane(a=sqrt(C), b=1))
        p.apply(at_a_point(f=f_p, D=M, u=halfway, v=w))
        forms = {"T": third(f_p, x, w, halfway, halfway), "m": H(f_p, x, w, w), "h": H(f_p, x, halfway, halfway)}
        p.conclude(p.apply(strong_ratio(**_NAMES, **forms)), length)


@lemma("hirai.theorem-4.1-wsc-tight", ~weakly_self_concordant(f_p, M, sigma), [curved, has_a_plane, sigma < _WEAK])
def weak_is_tight(p: Proof) -> None:
    with p.show(~weakly_self_concordant(f_p, M, sigma)):
        p.by_contradiction()
        p.apply(root_of_curvature)
        more = sqrt(27) * sigma
        p.have(equal(more**2, 27 * sigma**2))
        p.have(more**2 < (2 * k) ** 2, p[sigma < _WEAK] * p[sigma + _WEAK > 0], equal(more**2, 27 * sigma**2))
        p.have(2 * k - more > 0, more**2 < (2 * k) ** 2, more >= 0)
        length = go_out(p, (3 * k + more) / (2 * k - more) / k)
        slanted = sqrt(C) * ray + sqrt(2) * w
        forms = p.apply(in_a_plane(a=sqrt(C), b=sqrt(2)))
        cubic, squared = third(f_p, x, slanted, slanted, slanted), H(f_p, x, slanted, slanted)
        p.have(equal(squared, 3 * C), forms[0], times(equal(sqrt(2) ** 2, 2), C))
        factor = k * (2 * scaled - 3 * Phi(scaled)) * sqrt(C)
        p.have(equal(cubic, -2 * factor), forms[3], times(equal(sqrt(2) ** 2, 2), factor))
        bound = p[weakly_self_concordant(f_p, M, sigma)](x)[2](slanted)
        p.apply(take_squares(y=cubic, m=squared, h=squared), bound)
        p.conclude(p.apply(weak_ratio(**_NAMES, s=more, T=cubic, h=squared)), length)


def _library_obeys(M: hb.Manifold, x: Any, p: Any, u: Any, v: Any) -> tuple[Any, Any]:
    f = hb.objectives.DistancePower(M, [p])
    uu, vv = (M.inner(x, c, f.hessian(x, c)) for c in (u, v))
    return f.third(x, v, u) ** 2, M.kappa * vv * uu**2  # type: ignore[attr-defined]


CLAIMS = [
    stated(
        strong,
        "Half the squared distance is √κ/2-self-concordant",
        "Theorem 4.1 (1)",
        note=(
            "At p the third derivative is zero. Elsewhere hirai.eq-4.7 gives both forms, with z = √κ d(x, p). Scale "
            "the parts across the ray by √(z coth z). The third derivative is then √κ times a sum of two terms that "
            "each meet the bound by Cauchy–Schwarz, with the weights Φ(z)/(z coth z) and (z − Φ(z))/(z coth z). These "
            "add up to tanh z, and neither is negative, by hirai.eq-4.15 and z − Φ(z) = coth z (z coth z − 1). "
            "That no smaller constant serves is hirai.theorem-4.1-sc-tight."
        ),
        draw=ONCE,
        cross_checks=[
            twin(
                strong, self_concordant(f_p, M, 0.499 * k), "0.499 will not do for 1/2.", polar(900, (30, 1)), hb.Polar
            ),
            Property(
                "The library's tensors obey it.",
                [partial(hb.Hyperboloid, 3, curvature) for curvature in (0.3, 1, 2.5)],
                {"x": Point(None, 3), "p": Point("x", 30), "u": Tangent("x", 1), "v": Tangent("x", 1)},
                _library_obeys,
                "<=",
                samples=30,
            ),
        ],
    ),
    stated(
        strong_is_tight,
        "No smaller constant serves",
        "Theorem 4.1 (1)",
        note="The paper takes the dimension to be at least 2. On a line the third derivative is zero.",
        draw={sigma: (0, 0.4 * k), **far_out(9, (3, 1), (0, 1))},
    ),
    stated(
        weak,
        "It is weakly √(4κ/27)-self-concordant",
        "Theorem 4.1 (2)",
        note="That no smaller constant serves is hirai.theorem-4.1-wsc-tight.",
        draw=ONCE,
        cross_checks=[
            twin(
                weak,
                weakly_self_concordant(f_p, M, 0.384 * k),
                "0.384 will not do for √(4/27).",
                polar(1800, (30, 1)),
                hb.Polar,
            )
        ],
    ),
    stated(
        weak_is_tight,
        "No smaller weak constant serves",
        "Theorem 4.1 (2)",
        draw={sigma: (0, 0.3 * k), **far_out(8, (2, 1), (0, 1))},
        note=("It needs a dimension of at least 2."),
    ),
]
