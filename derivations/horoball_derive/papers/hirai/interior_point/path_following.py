"""The steps in the proofs of Proposition 3.13 and Theorem 3.14."""

from ....finders.hints import times
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import geometry
from ....logic.language import all_of, between, equal, forall, implies, nonnegatives, positives, reals
from ....logic.manifold import differentiable, smooth
from ....logic.reals import derivative_is, sqrt
from ....logic.terms import Term, as_term
from ..concordance.estimates import LENGTH, begin, slope_from_below
from ..concordance.lines import at_start, earlier, rising
from ..concordance.local_norms import roots
from ..concordance.notions import D, H, differential, f, has_parameter, local_norm, nu, u, v, weakly_self_concordant, x
from ..concordance.squares import smooth_is_differentiable
from .newton_notions import affine, along, carried, form, nondegenerate, r, s, slope, stays, t

INSIDE, PARAMETER = stays(D, x, v, 1), [nu > 0, has_parameter(f, D, nu)]
(beta,), (m,) = positives("beta"), reals("m")


def _on_the_line(p: Proof) -> Term:
    p.have(D(along(t)), p[INSIDE](t))
    return along(t)


@lemma("hirai.proposition-3.13/from-any-time", (1 - s) * slope(v, s) < nu, [*PARAMETER, INSIDE, between(0, s, 1)])
def from_any_time(p: Proof) -> None:
    """The reciprocal of a positive slope falls at a rate of at least 1/nu, and stays positive."""
    p.apply(smooth_is_differentiable)
    phi, curvature = slope(v, t), form(v, v, t)
    facts = all_of(
        derivative_is(t, phi, curvature), curvature >= 0, phi**2 <= nu * curvature, differentiable(f, along(t))
    )
    with p.show(forall(t, implies(between(0, t, 1), facts)), t) as always:
        here = p[PARAMETER[1]](_on_the_line(p))
        p.conclude(here[0], geometry.hessian_along_a_line(u=v), here[1](carried(v, t)), here[2](carried(v, t)))
    p.have(differentiable(f, along(s)), always(s)[3])
    with p.case(slope(v, s) <= 0) as falling:
        p.conclude(times(s <= 1, slope(v, s) <= 0))
    with p.case(slope(v, s) > 0) as climbing:
        with p.show(forall(m, implies(between(s, m, 1), slope(v, m) > 0)), m) as positive:
            with rising(p, phi, curvature, m, s) as bound:
                p.have(between(0, t, 1), s <= t, t <= m, m <= 1, p[between(0, s, 1)])
                p.conclude(always(t)[0], always(t)[1])
            p.conclude(bound)
        value, rate = -nu / phi - t, nu * curvature / phi**2 - 1
        with rising(p, value, rate, 1, s) as bound:
            p.have(t >= 0, s <= t)
            p.have(phi > 0, positive(t))
            p.have(derivative_is(t, value, rate), always(t)[0])
            p.have(rate >= 0, always(t)[2])
        p.have(slope(v, 1) > 0, positive(1))
        p.conclude(bound, times(nu, slope(v, s)))
    p.conclude(falling, climbing)


@lemma(
    "hirai.theorem-3.14/small-differential",
    differential(f, x, u) <= sqrt(nu) * local_norm(f, x, u),
    [*PARAMETER, D(x)],
)
def small_differential(p: Proof) -> None:
    here, bound = p[PARAMETER[1]](x), sqrt(nu) * local_norm(f, x, u)
    p.have(smooth(f, x) & (H(f, x, u, u) >= 0), here[0], here[1](u))
    p.have(differentiable(f, x), p.apply(smooth_is_differentiable)(x))
    p.have(differential(f, x, u) ** 2 <= bound**2, here[2](u))
    p.conclude(roots(m=differential(f, x, u), n=bound))


@lemma(
    "hirai.theorem-3.14/parallel",
    all_of(differentiable(f, x), differentiable(f, along(s)), equal(slope(u, s), differential(f, x, u))),
    [affine(f, D), INSIDE, between(0, s, 1)],
)
def parallel(p: Proof) -> None:
    """The gradient of an affine function is parallel."""
    facts = differentiable(f, along(t)) & derivative_is(t, slope(u, t), 0)
    with p.show(forall(t, implies(between(0, t, 1), facts)), t) as always:
        here = p[affine(f, D)](_on_the_line(p))
        p.conclude(here[0], geometry.hessian_along_a_line, here[1](carried(v, t)))
    bounds = []
    for side in (1, -1):
        with rising(p, side * slope(u, t), as_term(0), s) as bound:
            p.have(t <= 1, t <= s)
            p.have(derivative_is(t, side * slope(u, t), 0), always(t)[1])
        bounds.append(bound)
    p.have(differentiable(f, x), always(0)[0], at_start)
    p.have(differentiable(f, along(s)), always(s)[0])
    p.conclude(*bounds, at_start)


@lemma("hirai.theorem-3.14/linear", equal(f(along(1)) - f(x), differential(f, x, v)), [affine(f, D), INSIDE])
def linear(p: Proof) -> None:
    p.apply(parallel(u=v, s=0))
    bounds = []
    for side in (1, -1):
        value = side * (f(along(t)) - t * differential(f, x, v))
        with rising(p, value, as_term(0), 1) as bound:
            same = p.apply(parallel(u=v, s=t))[2]
            p.have(derivative_is(t, value, 0), geometry.gradient_along_a_line, same)
        bounds.append(bound)
    p.conclude(*bounds, at_start(u=v))


def gap(root: Term) -> Term:
    """t times the bound on the gap, with this for the root of nu."""
    return nu + (beta + root) * beta / (1 - beta)


@lemma(
    "hirai.theorem-3.14/towards-a-point",
    differential(f, x, v) + beta * r <= gap(sqrt(nu)),
    [beta < 1, *PARAMETER, weakly_self_concordant(f, D, 1), nondegenerate(f, D), INSIDE, LENGTH],
)
def towards_a_point(p: Proof) -> None:
    """At the local distance beta/(1 - beta) the slope has risen by beta r. From there, Proposition 3.13 applies."""
    p.apply(smooth_is_differentiable)
    begin(p, 1)
    p.have(1 - beta > 0)
    reach, left = beta / (1 - beta), differential(f, x, v) + beta * r
    crude = p.have(left <= (beta + sqrt(nu)) * r, small_differential(u=v), times(LENGTH, sqrt(nu)))
    with p.case(r <= reach) as near:
        p.conclude(crude, times(r <= reach, beta + sqrt(nu) >= 0))
    with p.case(r > reach) as far:
        p.have(reach > 0)
        p.have(r > 0, r > reach, reach > 0)
        time = reach / r
        p.have(between(0, time, 1), r > reach)
        risen = p.have(slope(v, time) >= left, earlier(s=time, b=1), slope_from_below(b=time, sigma=1))
        rest = p.have((1 - time) * left <= nu, from_any_time(s=time), times(risen, time <= 1))
        p.conclude(rest, times(crude, time >= 0))
    p.conclude(near, far)


(d,) = nonnegatives("d")


@lemma(
    "hirai.theorem-3.14/back-to-beta",
    (d < 1) & (d**2 / (1 - d) ** 2 <= beta),
    [d <= sqrt(beta) / (1 + sqrt(beta))],
)
def back_to_beta(p: Proof) -> None:
    p.have(1 + sqrt(beta) > 0)
    scaled = p.have(d <= sqrt(beta) * (1 - d), d <= sqrt(beta) / (1 + sqrt(beta)))
    p.have(1 - d > 0, d <= sqrt(beta) / (1 + sqrt(beta)))
    both = scaled * p.have(d + sqrt(beta) * (1 - d) >= 0, scaled)
    p.conclude(both, times(equal(sqrt(beta) ** 2, beta), (1 - d) ** 2))


@lemma("hirai.theorem-3.14/below-one", beta < 1, [beta < sqrt(beta) / (1 + sqrt(beta))])
def below_one(p: Proof) -> None:
    p.have(1 + sqrt(beta) > 0)
    p.conclude(beta < sqrt(beta) / (1 + sqrt(beta)), p.have(sqrt(beta) / (1 + sqrt(beta)) < 1))
