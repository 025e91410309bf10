"""A power sigma >= 2 of the distance to a point y is convex, and has a continuous gradient even at y."""

from ..finders.lemma import lemma
from ..finders.proof import Proof
from ..logic.axioms import continuity, geometry, smoothness
from ..logic.axioms.continuity import linearises
from ..logic.language import all_of, between, equal, forall, implies, positives, reals, strictly_between, zero
from ..logic.manifold import (
    differentiable,
    dist,
    geodesic,
    gradient,
    log_map,
    norm,
    points,
    subgradient,
    tangents,
    transport,
)
from ..logic.reals import HALF, derivative_is
from ..logic.terms import VECTOR, function, unfolded
from .analysis import powers
from .analysis.powers import IS_POWER, OF_POSITIVES, above_its_tangent, phi, pull, sigma
from .continuity import C, by_linearisation, continuous_gradient, f, gradient_is_local, jump, smooth_is_differentiable
from .estimates import absolute_at_most, choosing, continuous_by_derivative, length_of_multiple, length_of_sum, small
from .geometry import distance_zero, length_of_log, same_point, strongly_convex_square

x, y, z = points("x y z")
(t,), (L, delta, epsilon, eta, zeta), (u,) = reals("t"), positives("L delta varepsilon eta zeta"), tangents("u", x)
_d, _radial = dist(x, y), forall(z, equal(f(z), phi(dist(z, y))))
_IS_RADIAL = [*IS_POWER, _radial]


@lemma(
    "distance-powers.midpoint",
    2 * phi(dist(geodesic(x, z, HALF), y)) < phi(dist(x, y)) + phi(dist(z, y)),
    [*IS_POWER, dist(x, z) > 0],
)
def at_the_midpoint(p: Proof) -> None:
    middle = dist(geodesic(x, z, HALF), y)
    p.have(2 * middle**2 < _d**2 + dist(z, y) ** 2, strongly_convex_square(y=z, z=y, t=HALF), dist(x, z) ** 2 > 0)
    p.conclude(powers.below_the_mean(a=_d, b=dist(z, y), c=middle))


@lemma(
    "distance-powers.away",
    differentiable(f, x) & equal(gradient(f, x), -pull(_d) * log_map(x, y)),
    [*_IS_RADIAL, _d > 0],
)
def gradient_away(p: Proof) -> None:
    """Near x, the function is a smooth function of half the squared distance."""
    rates = [(2 * t) ** (sigma / 2)]
    for order in range(4):
        rates.append((sigma / 2 - order) * rates[-1] / t)
    chain = all_of(*(derivative_is(t, rates[order], rates[order + 1]) for order in range(4)))
    with p.show(forall(t, implies(strictly_between(0, t, _d**2), chain)), t):
        for own in chain.args:
            p.have(own)
    curves = {name: function(t, own) for name, own in zip(("F", "F_1", "F_2", "F_3", "F_4"), rates, strict=True)}
    variation, half_square = p.apply(geometry.first_variation), function(z, dist(z, y) ** 2 / 2)
    p.have(_d**2 > 0)
    composed = p.apply(smoothness.derived_composite(f=half_square, x=x, u=u, v=u, w=u, a=0, b=_d**2, **curves))
    composite = composed[0].formula.args[0]
    p.apply(smooth_is_differentiable(f=composite))
    with p.show(forall(z, implies(dist(x, z) <= _d / 2, equal(f(z), composite(z)))), z):
        p.have(dist(z, y) > 0, geometry.triangle(x=x, y=z, z=y))
        p.conclude(p[_radial](z), p[OF_POSITIVES](dist(z, y)), p.apply(powers.square(r=dist(z, y)))[1])
    local = p.apply(gradient_is_local(f=composite, g=f, r=_d / 2))
    p.conclude(local, composed[1], variation[1], p.apply(powers.square(r=_d))[1])


@lemma("distance-powers.centre", differentiable(f, y) & equal(gradient(f, y), 0), _IS_RADIAL)
def gradient_at_the_centre(p: Proof) -> None:
    level = p.have(equal(f(y), 0), p[_radial](y), same_point(x=y), equal(phi(0), 0))
    with p.show(linearises(f, y, zero(VECTOR)), epsilon):
        p.obtain(small(r=1, eta=epsilon, a=0), delta)
        with choosing(p, delta, x):
            with p.show(between(0, f(x), epsilon * _d)):
                with p.case(_d > 0) as away:
                    flat = p.apply(powers.near_zero(r=_d), delta <= 1)
                    p.conclude(p[_radial](x), p[OF_POSITIVES](_d), flat, p[_d <= epsilon] * _d)
                with p.case(equal(_d, 0)) as centre:
                    p.conclude(p[_radial](x), equal(_d, 0), equal(phi(0), 0))
                p.conclude(away, centre)
            p.conclude(level, absolute_at_most(s=f(x), a=epsilon * _d))
    p.conclude(by_linearisation(x=y, v=zero(VECTOR)))


@lemma("distance-powers.continuous-at-the-centre", continuous_gradient(f, C, y), _IS_RADIAL)
def continuous_at_the_centre(p: Proof) -> None:
    flat = p.apply(gradient_at_the_centre)[1]
    with p.show(unfolded(p.goal).args[1], epsilon):
        p.obtain(small(r=1, eta=1, a=sigma), delta)
        with choosing(p, delta, x):
            with p.case(_d > 0) as away:
                formula = p.apply(gradient_away)[1]
                p.have(between(0, pull(_d), sigma), p.apply(powers.near_zero(r=_d), delta <= 1) * sigma * (1 / _d**2))
                short = p.apply(length_of_multiple(s=-pull(_d), u=log_map(x, y), c=sigma, a=delta), length_of_log)
                p.have(norm(gradient(f, x)) <= epsilon, short, formula)
                p.conclude(flat, norm(gradient(f, x)) <= epsilon)
            with p.case(equal(_d, 0)) as centre:
                p.conclude(distance_zero, flat)
            p.conclude(away, centre)
    p.conclude()


@lemma("distance-powers.continuous-away", continuous_gradient(f, C, x), [*_IS_RADIAL, _d > 0])
def continuous_away(p: Proof) -> None:
    """Both the pull and the logarithm are continuous."""
    here, most = p.apply(gradient_away)[1], pull(_d) + 1
    p.have(pull(_d) > 0)
    p.have(derivative_is(t, pull(t), (sigma - 2) * pull(_d) / _d, _d))
    logarithms = p.obtain(continuity.log_is_locally_lipschitz(x=x, r=_d), L)
    with p.show(unfolded(p.goal).args[1], epsilon):
        p.obtain(small(r=1, eta=1, a=_d, varepsilon=epsilon / 2), zeta)
        steady = continuous_by_derivative(F=function(t, pull(t)), t=_d, a=(sigma - 2) * pull(_d) / _d, varepsilon=zeta)
        pulls = p.obtain(steady, eta)
        p.have(most * L >= 0, p[pull(_d) > 0] * L)
        chosen = p.obtain(small(r=_d / 2, a=most * L, varepsilon=epsilon / 2), delta)
        with choosing(p, delta, z):
            triangles = geometry.triangle(x=x, y=z, z=y), geometry.triangle(x=z, y=x, z=y)
            p.have((dist(z, y) > 0) & between(-eta, dist(z, y) - _d, eta), *triangles, chosen)
            there, change = p.apply(gradient_away(x=z))[1], pull(dist(z, y)) - pull(_d)
            p.have(between(-zeta, change, zeta), pulls[1](dist(z, y)))
            p.have(between(-most, -pull(dist(z, y)), most), between(-zeta, change, zeta), pull(_d) > 0, zeta <= 1)
            p.apply(same_point)
            turned = transport(z, x, log_map(z, y)) - log_map(x, y)
            p.have(norm(turned) <= L * delta, logarithms[1](z, x, y), p[dist(x, z) <= delta] * L)
            first, second = -pull(dist(z, y)) * turned, -change * log_map(x, y)
            p.apply(length_of_multiple(s=-pull(dist(z, y)), u=turned, c=most, a=L * delta))
            p.apply(length_of_multiple(s=-change, u=log_map(x, y), c=zeta, a=_d), length_of_log)
            both = p.apply(length_of_sum(u=first, v=second, a=most * (L * delta), b=zeta * _d))
            split = p.have(equal(norm(jump(f, z, x)), norm(first + second)), here, there)
            p.conclude(p.have(norm(jump(f, z, x)) <= epsilon, both, split, chosen, _d * zeta <= epsilon / 2))
    p.conclude()


@lemma("distance-powers.regular", continuous_gradient(f, C, x) & subgradient(f, x, gradient(f, x)), _IS_RADIAL)
def regular(p: Proof) -> None:
    with p.show(differentiable(f, x)):
        with p.case(_d > 0) as away:
            p.conclude(gradient_away)
        with p.case(equal(_d, 0)) as centre:
            p.conclude(distance_zero, p.apply(gradient_at_the_centre)[0])
        p.conclude(away, centre)
    with p.case(_d > 0) as away:
        formula = p.apply(gradient_away)[1]
        with p.show(subgradient(f, x, gradient(f, x)), z):
            tangent = p.apply(above_its_tangent(a=dist(z, y), s=_d))[0]
            p.have(pull(_d) > 0)
            steep = p.apply(geometry.comparison) * pull(_d)
            values = p[_radial](x), p[_radial](z), p[OF_POSITIVES](_d)
            p.conclude(formula, tangent, steep, *values, p[dist(x, z) ** 2 >= 0] * pull(_d))
        p.conclude(continuous_away)
    with p.case(equal(_d, 0)) as centre:
        same, flat = p.apply(distance_zero), p.apply(gradient_at_the_centre)
        with p.show(subgradient(f, x, gradient(f, x)), z):
            level = p.have(equal(f(x), 0), p[_radial](x), equal(_d, 0), equal(phi(0), 0))
            sign = p.apply(above_its_tangent(a=dist(z, y), s=1))[1]
            p.conclude(p.have(equal(gradient(f, x), 0), same, flat[1]), level, p[_radial](z), sign)
        p.conclude(same, continuous_at_the_centre)
    p.conclude(p.by_contradiction(), away, centre)
