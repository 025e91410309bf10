"""Differentiable functions, and continuous gradients."""

from ..finders.lemma import lemma
from ..finders.proof import Proof
from ..logic.axioms import continuity, geometry, smoothness
from ..logic.axioms.continuity import linearises
from ..logic.language import (
    all_of,
    between,
    define,
    equal,
    exists,
    forall,
    implies,
    nonnegatives,
    positives,
    symbol,
)
from ..logic.limits import continuous_at
from ..logic.manifold import (
    SET,
    differentiable,
    dist,
    exp_map,
    functions,
    gradient,
    inner,
    log_map,
    norm,
    points,
    smooth,
    tangents,
    transport,
)
from ..logic.terms import Term, unfolded
from .estimates import absolute_at_most, carried_pairing, choosing, length_of_multiple, length_of_sum, pairing, small
from .geometry import length_of_log, same_point

x, y, z = points("x y z")
(u, v), (f, g, h), C = tangents("u v", x), functions("f g h"), symbol("C", SET)
a, b = nonnegatives("a b")
r, L, delta, epsilon, eta, zeta = positives("r L delta varepsilon eta zeta")


def slope(f: Term, start: Term, end: Term) -> Term:
    return inner(gradient(f, start), log_map(start, end))


def jump(f: Term, start: Term, end: Term) -> Term:
    """How the gradient at the start, carried to the end, differs from the gradient there."""
    return transport(start, end, gradient(f, start)) - gradient(f, end)


def _near_in_the_set(formula: Term) -> Term:
    return forall(y, implies(C(y) & (dist(x, y) <= delta), formula))


continuous_gradient = define(
    "continuous_gradient",
    r"\mathrm{grad}\, #1 \text{ is continuous at } #3 \text{ within } #2",
    [f, C, x],
    differentiable(f, x)
    & forall(epsilon, exists(delta, _near_in_the_set(differentiable(f, y) & (norm(jump(f, y, x)) <= epsilon)))),
)


@lemma("continuity.smooth-is-differentiable", differentiable(f, x), [smooth(f, x)])
def smooth_is_differentiable(p: Proof) -> None:
    still = p.have(equal(exp_map(x, 0 * u), x), geometry.exp_of_zero)
    p.have(smooth(f, exp_map(x, 0 * u)), still)
    p.conclude(p.apply(geometry.hessian_along_a_line(x=x, v=u, u=u, t=0))[0], still)


@lemma("continuity.linearisation", linearises(f, x, gradient(f, x)), [differentiable(f, x)])
def linearisation(p: Proof) -> None:
    p.have(equal(gradient(f, x), gradient(f, x)))
    p.conclude(p.apply(continuity.differentiability(v=gradient(f, x)))[0]())


@lemma("continuity.gradient", differentiable(f, x) & equal(gradient(f, x), v), [linearises(f, x, v)])
def by_linearisation(p: Proof) -> None:
    p.conclude(p.apply(continuity.differentiability)[1]())


_agree = forall(y, implies(dist(x, y) <= r, equal(g(y), f(y))))


@lemma("continuity.local", differentiable(g, x) & equal(gradient(g, x), gradient(f, x)), [differentiable(f, x), _agree])
def gradient_is_local(p: Proof) -> None:
    centre = p.have(equal(g(x), f(x)), same_point, p[_agree](x))
    with p.show(linearises(g, x, gradient(f, x)), epsilon):
        near = p.obtain(p.apply(linearisation)(epsilon), eta)
        p.obtain(small(a=0), delta)
        with choosing(p, delta, y):
            p.conclude(near[1](y), p[_agree](y), centre)
    p.conclude(by_linearisation(f=g, v=gradient(f, x)))


@lemma("continuity.differentiable-is-continuous", continuous_at(f, x), [differentiable(f, x)])
def differentiable_is_continuous(p: Proof) -> None:
    p.introduce(epsilon)
    near, size = p.obtain(p.apply(linearisation)(1), eta), norm(gradient(f, x))
    p.obtain(small(r=1, a=size + 1), delta)
    with choosing(p, delta, y):
        linear = p.apply(pairing(u=gradient(f, x), v=log_map(x, y), a=size, b=delta), length_of_log)
        p.conclude(near[1](y), linear, absolute_at_most(s=f(y) - f(x), a=epsilon))


_combined = forall(y, equal(h(y), a * f(y) + b * g(y)))


@lemma(
    "continuity.combination",
    differentiable(h, x) & equal(gradient(h, x), a * gradient(f, x) + b * gradient(g, x)),
    [differentiable(f, x), differentiable(g, x), _combined],
)
def gradient_of_combination(p: Proof) -> None:
    added = p.apply(smoothness.differentiable_combination(a=a, b=b, c=0))
    p.conclude(added, p.apply(gradient_is_local(f=added[0].formula.args[0], g=h, r=1), _combined))


@lemma(
    "continuity.continuous-combination",
    continuous_gradient(h, C, x),
    [continuous_gradient(f, C, x), continuous_gradient(g, C, x), _combined],
)
def continuous_combination(p: Proof) -> None:
    first, second = (p[continuous_gradient(own, C, x)] for own in (f, g))
    p.have(differentiable(f, x) & differentiable(g, x), first[0], second[0])
    here = p.apply(gradient_of_combination)
    with p.show(unfolded(p.goal).args[1], epsilon):
        p.obtain(small(r=1, eta=1, a=a + b), zeta)
        near = p.obtain(first[1](zeta), r), p.obtain(second[1](zeta), eta)
        p.obtain(small(a=0), delta)
        with choosing(p, delta, y):
            for fact in near:
                p.have(fact[1](y).formula, fact[1](y))
            there = p.apply(gradient_of_combination(x=y))
            for factor, own in ((a, f), (b, g)):
                p.apply(length_of_multiple(s=factor, c=factor, u=jump(own, y, x), a=zeta))
            both = p.apply(length_of_sum(u=a * jump(f, y, x), v=b * jump(g, y, x), a=a * zeta, b=b * zeta))
            p.conclude(both, here[1], there[1])
    p.conclude()


_size = norm(gradient(f, x))


@lemma(
    "continuity.bounded-gradient",
    exists(delta, _near_in_the_set(differentiable(f, y) & (norm(gradient(f, y)) <= _size + 1))),
    [continuous_gradient(f, C, x)],
)
def gradient_is_bounded(p: Proof) -> None:
    p.have(differentiable(f, x), p[continuous_gradient(f, C, x)][0])
    near = p.obtain(p[continuous_gradient(f, C, x)][1](1), eta)
    with choosing(p, eta, y):
        p.conclude(near[1](y), length_of_sum(u=jump(f, y, x), v=gradient(f, x), a=1, b=_size))


_slopes_agree = differentiable(f, y) & between(-epsilon, slope(f, y, z) - slope(f, x, z), epsilon)


@lemma(
    "continuity.slopes",
    exists(delta, forall([y, z], implies(all_of(C(y), dist(x, y) <= delta, dist(x, z) <= r), _slopes_agree))),
    [continuous_gradient(f, C, x)],
)
def slopes_are_continuous(p: Proof) -> None:
    """Uniformly in the point z towards which they are taken."""
    p.have(differentiable(f, x), p[continuous_gradient(f, C, x)][0])
    near = p.obtain(p[continuous_gradient(f, C, x)][1](epsilon / (4 * r)), eta)
    logarithms = p.obtain(continuity.log_is_locally_lipschitz(x=x, r=r), L)
    p.obtain(small(a=_size * L, varepsilon=epsilon / 2), delta)
    with choosing(p, delta, y, z):
        p.apply(same_point)
        turned = transport(y, x, log_map(y, z)) - log_map(x, z)
        p.have(norm(turned) <= L * delta, logarithms[1](y, x, z), p[dist(x, y) <= delta] * L)
        p.have(norm(log_map(y, z)) <= 2 * r, length_of_log(x=y, y=z), geometry.triangle(x=y, y=x, z=z))
        vectors = {"u": gradient(f, x), "v": log_map(x, z), "u_y": gradient(f, y), "v_y": log_map(y, z)}
        p.conclude(near[1](y), carried_pairing(s=epsilon / (4 * r), t=L * delta, a=_size, b=2 * r, **vectors))
