"""Proposition 5: a segment is the section of the cone over its ends, so a set is convex exactly when its cone is."""

from ....finders.hints import square
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import analysis, eigenvalues, geometry, hyperboloid
from ....logic.language import between, define, equal, exists, forall, iff, implies, nonnegatives, reals, symbols
from ....logic.manifold import SET, convex_set, dist, geodesic, inner, log_map, points
from ....logic.minkowski import ambients, minkowski, position, time_part
from ....logic.reals import HALF, cosh, sinh, sqrt
from ....theory import hyperbolic as sheet
from ....theory.analysis import calculus
from ....theory.geometry import distance_zero, same_point
from ....theory.hyperbolic import curved, k, kappa

(C,), (p, q, x, y, z), (a, b), (s, t) = symbols("C", SET), points("p q x y z"), ambients("a b"), reals("s t")
scale, mu, nu, alpha, beta = nonnegatives("lambda mu nu alpha beta")
_p, _q, _z, d = position(p), position(q), position(z), dist(p, q)

in_cone = define("in_cone", r"#2 \in K_{#1}", [C, a], exists([p, scale], C(p) & equal(a, scale * _p)))
_convex_cone = forall(
    [a, b, t], implies(in_cone(C, a) & in_cone(C, b) & between(0, t, 1), in_cone(C, (1 - t) * a + t * b))
)
_S, _c, _s = sinh(k * d), cosh(k * (t * d)), sinh(k * (t * d))
_shares = _c - cosh(k * d) * _s / _S, _s / _S


@lemma(
    "bfnz.prop-5/segment",
    (_S > 0) & equal(position(geodesic(p, q, t)), _shares[0] * _p + _shares[1] * _q),
    [curved, d > 0],
)
def segment(proof: Proof) -> None:
    proof.have(_S > 0, proof.have(k * d > 0), calculus.sinh_exceeds(x=k * d))
    proof.have(equal(inner(log_map(p, q) / d, log_map(p, q) / d), 1))
    line = proof.apply(sheet.unit_speed(x=p, u=log_map(p, q) / d, t=t * d))
    proof.conclude(line, sheet.towards(x=p, y=q))


@lemma("bfnz.prop-5/sine", sinh(t) >= 0, [t >= 0])
def sine_sign(proof: Proof) -> None:
    zero = proof.apply(eigenvalues.values_at_zero)[1]
    with proof.case(t > 0) as beyond:
        proof.conclude(proof.apply(analysis.increasing(x=0, y=t))[1], zero)
    with proof.case(equal(t, 0)) as start:
        proof.conclude(equal(t, 0), zero)
    proof.conclude(beyond, start)


@lemma("bfnz.prop-5/cosine", cosh(s) <= cosh(t), [s >= 0, s <= t])
def rises(proof: Proof) -> None:
    with proof.case(s < t) as apart:
        proof.conclude(analysis.increasing(x=s, y=t))
    with proof.case(s >= t) as same:
        proof.have(equal(s, t))
    proof.conclude(apart, same)


@lemma("bfnz.prop-5/roots", s <= t, [s**2 <= t**2, t >= 0])
def roots(proof: Proof) -> None:
    proof.conclude(s**2 <= t**2, t >= 0)


_spanned = alpha * _p + beta * _q


@lemma(
    "bfnz.prop-5/spanned",
    exists([alpha, beta], equal(position(geodesic(p, q, t)), _spanned)),
    [curved, between(0, t, 1)],
)
def is_spanned(proof: Proof) -> None:
    with proof.case(equal(d, 0)) as same:
        still = proof.have(equal(q, p), distance_zero(x=q, y=p))
        proof.take(1, 0)
        proof.conclude(proof.have(equal(geodesic(p, q, t), p), still, same_point(x=p), geometry.exp_of_zero(x=p)))
    with proof.case(d > 0) as apart:
        found = proof.apply(segment)
        proof.have((k * (t * d) >= 0) & (k * (t * d) <= k * d), proof[t <= 1] * k * d)
        proof.apply(sine_sign(t=k * (t * d)))
        nearer = proof.apply(rises(s=k * (t * d), t=k * d))
        proof.have((cosh(k * d) * _s) ** 2 <= (_c * _S) ** 2, nearer * proof.have(cosh(k * d) + _c >= 0))
        ordered = proof.apply(roots(s=cosh(k * d) * _s, t=_c * _S))
        proof.have((_shares[0] >= 0) & (_shares[1] >= 0), ordered)
        proof.take(*_shares)
        proof.conclude(found[1])
    proof.conclude(same, apart)


_square = alpha**2 + beta**2 + 2 * alpha * beta * cosh(k * d)


@lemma(
    "bfnz.prop-5/between",
    exists(t, between(0, t, 1) & equal(z, geodesic(p, q, t))),
    [curved, d > 0, equal(_z, _spanned)],
)
def lies_between(proof: Proof) -> None:
    e, product = dist(p, z), proof.apply(sheet.cosh_of_distance(x=p, y=q))
    proof.apply(segment(t=0))
    proof.have(equal(minkowski(_spanned, _spanned), -1 / kappa), proof.have(equal(_spanned, _z), equal(_z, _spanned)))
    unit = proof.have(equal(_square, 1), equal(minkowski(_spanned, _spanned), -1 / kappa), product)
    towards = proof.have(equal(minkowski(_p, _z), -(alpha + beta * cosh(k * d)) / kappa), equal(_z, _spanned), product)
    cosine = proof.have(equal(cosh(k * e), alpha + beta * cosh(k * d)), towards, sheet.cosh_of_distance(x=p, y=z))
    squares = proof.have(equal(sinh(k * e) ** 2, beta**2 * _S**2), cosine, unit)
    proof.apply(sine_sign(t=k * e))
    sine = proof.have(
        equal(sinh(k * e), beta * _S), roots(s=sinh(k * e), t=beta * _S), roots(t=sinh(k * e), s=beta * _S), squares
    )
    proof.have(beta**2 <= 1, unit, square(alpha), proof[alpha >= 0] * beta * cosh(k * d))
    proof.apply(roots(s=beta, t=1))
    with proof.show(e <= d):
        farther = proof.by_contradiction()
        proof.conclude(proof.apply(analysis.increasing(x=k * d, y=k * e), farther * k)[1], sine, proof[beta <= 1] * _S)
    there = position(geodesic(p, q, e / d))
    proof.have(equal(_z, there), proof.apply(segment(t=e / d))[1], cosine, sine, equal(_z, _spanned))
    proof.have(between(0, e / d, 1), e <= d)
    proof.take(e / d)
    proof.conclude(proof.apply(hyperboloid.sheet(x=z, y=geodesic(p, q, e / d)))[2])


@lemma("bfnz.prop-5/combination", in_cone(C, _spanned), [curved, convex_set(C), C(p), C(q)])
def combination(proof: Proof) -> None:
    proof.introduce()
    with proof.case(equal(d, 0)) as same:
        proof.take(p, alpha + beta)
        proof.conclude(distance_zero(x=q, y=p))
    with proof.case(equal(alpha, 0)) as on_a_ray:
        proof.take(q, beta)
        proof.conclude(equal(alpha, 0))
    with proof.case((d > 0) & (alpha > 0)) as inside:
        proof.have(_square > 0, proof[alpha > 0] * alpha, square(beta), proof[alpha >= 0] * beta * cosh(k * d))
        proof.have((size := sqrt(_square)) > 0)
        proof.have((alpha / size > 0) & (beta / size >= 0))
        shrunk = alpha / size * _p + beta / size * _q
        proof.have(equal(minkowski(shrunk, shrunk), -1 / kappa), sheet.cosh_of_distance(x=p, y=q))
        proof.have(
            time_part(shrunk) > 0, proof[alpha / size > 0] * time_part(_p), proof[beta / size >= 0] * time_part(_q)
        )
        found = proof.obtain(hyperboloid.whole_sheet(a=shrunk), z)
        way = proof.obtain(lies_between(alpha=alpha / size, beta=beta / size), t)
        proof.have(C(z), proof[convex_set(C)](p, q, t), way[-1])
        proof.take(z, size)
        proof.conclude(found)
    proof.conclude(proof.by_contradiction(), same, on_a_ray, inside)


@lemma("bfnz.prop-5/one-ray", equal(x, z), [curved, equal(position(x), scale * _z)])
def one_ray(proof: Proof) -> None:
    given = proof.have(equal(scale * _z, position(x)), equal(position(x), scale * _z))
    length = proof.have(equal(minkowski(scale * _z, scale * _z), minkowski(position(x), position(x))), given)
    proof.have(equal(scale**2, 1), length * kappa)
    one = proof.have(equal(scale, 1), roots(s=scale, t=1), roots(s=1, t=scale))
    proof.have(equal(position(x), _z), equal(position(x), scale * _z), one)
    proof.conclude(proof.apply(hyperboloid.sheet(x=x, y=z))[2])


@lemma("bfnz.prop-5", iff(convex_set(C), _convex_cone), [curved])
def prop_5(proof: Proof) -> None:
    with proof.show(implies(convex_set(C), _convex_cone), a, b, t):
        first, second = proof.obtain(in_cone(C, a), x, mu), proof.obtain(in_cone(C, b), y, nu)
        proof.have(((1 - t) * mu >= 0) & (t * nu >= 0))
        spanned = proof.apply(combination(p=x, q=y, alpha=(1 - t) * mu, beta=t * nu))
        proof.conclude(spanned, first[-1][-1], second[-1][-1])
    with proof.show(implies(_convex_cone, convex_set(C)), x, y, t):
        shares = proof.obtain(is_spanned(p=x, q=y), alpha, beta)[1]
        ends = 2 * alpha * position(x), 2 * beta * position(y)
        for end, point, share in zip(ends, (x, y), (alpha, beta), strict=True):
            with proof.show(in_cone(C, end)):
                proof.take(point, 2 * share)
        ray = proof.obtain(proof[_convex_cone](*ends, HALF), z, mu)[-1]
        proof.have(equal(position(geodesic(x, y, t)), mu * _z), shares, ray[-1])
        proof.conclude(proof.apply(one_ray(x=geodesic(x, y, t), **{"lambda": mu})), C(z))
    proof.conclude()
