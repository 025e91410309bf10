"""What the proofs of section 2.2 share: isometries, and the minimum of a convex function plus a squared distance."""

from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import geometry
from ...logic.axioms.matrices import MAP, isometry
from ...logic.language import between, equal, forall, implies, positives, reals, strictly_between, symbol, unequal
from ...logic.manifold import convex, dist, exp_map, functions, geodesic, inner, log_map, points, tangents
from ...logic.reals import derivative_is
from ...logic.terms import Term, function
from ...theory.analysis.calculus import slope_from_the_right
from ...theory.geometry import distance_zero, same_point, strongly_convex_square

a, u, w, x, y, z = points("a u w x y z")
(v,), (f,), (beta,) = tangents("v", x), functions("f"), positives("beta")
s, t = reals("s t")
T = symbol("T", MAP)


@lemma("greg.corollary-1/apart", dist(x, y) > 0, [unequal(x, y)])
def apart(p: Proof) -> None:
    p.by_contradiction()
    p.have(equal(dist(x, y), 0))
    p.conclude(distance_zero, unequal(x, y))


@lemma("greg.lemma-4/geodesics", equal(T(geodesic(x, y, t)), geodesic(T(x), T(y), t)), [isometry(T), between(0, t, 1)])
def keeps_geodesics(p: Proof) -> None:
    m, other, keeps = geodesic(x, y, t), geodesic(T(x), T(y), t), p[isometry(T)]
    near = p.have(dist(m, x) ** 2 <= t**2 * dist(x, y) ** 2, strongly_convex_square(z=x), same_point)
    far = p.have(dist(m, y) ** 2 <= (1 - t) ** 2 * dist(x, y) ** 2, strongly_convex_square(z=y), same_point(x=y))
    image = p.apply(strongly_convex_square(x=T(x), y=T(y), z=T(m)))
    none = p.have(dist(T(m), other) ** 2 <= 0, image, keeps(x, y), keeps(m, x), keeps(m, y), near * (1 - t), far * t)
    p.have(equal(dist(T(m), other), 0), none)
    p.apply(distance_zero(x=T(m), y=other))


@lemma(
    "greg.proposition-2/slope", derivative_is(t, dist(exp_map(x, t * v), y) ** 2 / 2, -inner(log_map(x, y), v), at=0)
)
def slope_of_half_the_square(p: Proof) -> None:
    half_square, start = function(z, dist(z, y) ** 2 / 2), exp_map(x, 0 * v)
    first = p.apply(geometry.first_variation(x=start, y=y))
    p.apply(geometry.hessian_along_a_line(f=half_square, t=0, u=v))
    rate = p.apply(geometry.gradient_along_a_line(f=half_square, t=0))
    stays = geometry.transport_along_a_line(u=v, s=0, t=0)
    carried = p.apply(stays)[1]
    value = p.have(equal(rate.formula.args[2], -inner(log_map(x, y), v)), first[1], geometry.exp_of_zero, carried)
    p.conclude(rate, value)


def penalised(point: Term) -> Term:
    return f(point) + beta / 2 * dist(point, a) ** 2


_supports = f(z) >= f(u) + inner(beta * log_map(u, a), log_map(u, z))
_no_descent = forall(t, implies(between(0, t, 1), penalised(u) <= penalised(geodesic(u, z, t))))


@lemma("greg.equation-4/necessary", _supports, [convex(f), _no_descent])
def necessary(p: Proof) -> None:
    penalty = function(s, beta * (dist(geodesic(u, z, s), a) ** 2 / 2))
    slope = -beta * inner(log_map(u, a), log_map(u, z))
    p.have(derivative_is(s, penalty(s), slope, at=0), slope_of_half_the_square(x=u, v=log_map(u, z), y=a))
    with p.show(forall(t, implies(strictly_between(0, t, 1), penalty(0 + t) - penalty(0) >= (f(u) - f(z)) * t)), t):
        p.conclude(p[_no_descent](t), p[convex(f)](u, z, t), geometry.exp_of_zero(x=u))
    p.conclude(slope_from_the_right(F=penalty, x=0, a=slope, c=f(u) - f(z), r=1))


@lemma("greg.equation-4/growth", penalised(z) >= penalised(u) + beta / 2 * dist(u, z) ** 2, [_supports])
def growth(p: Proof) -> None:
    p.conclude(p[_supports], p.apply(geometry.comparison(x=u, y=a, z=z)) * beta)
