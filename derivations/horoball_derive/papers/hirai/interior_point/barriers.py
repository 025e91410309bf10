"""Section 3.3: barriers and path following."""

from functools import partial

import horoball as hb
from horoball._internal.objectives import standard_barrier

from ....evidence.experiment import at_every_step
from ....evidence.values.sample import Recipes
from ....finders.hints import times
from ....finders.lemma import lemma
from ....finders.proof import Fact, Proof
from ....logic.axioms.hessians import inverse_hessian, positive_definite
from ....logic.axioms.smoothness import smooth_combination
from ....logic.language import all_of, define, equal, forall, implies, nonnegatives, positives, symbol, unequal
from ....logic.manifold import FUNCTION, convex_set, differentiable, gradient, hessian, inner, log_map, points, smooth
from ....logic.reals import sqrt
from ....logic.terms import REAL, Term, function
from ...declaring import stated
from .. import cross_checks
from ..concordance.dikin import feasible
from ..concordance.estimates import starts_inside, strong_is_weak
from ..concordance.lines import at_start
from ..concordance.local_norms import cancel, dual, dual_is_positive, newton_equation, pairing, semidefinite
from ..concordance.notions import D, H, differential, f, has_parameter, local_norm, nu, self_concordant, v, x
from ..concordance.properties import HADAMARD
from ..concordance.remainder import END, remainder
from ..concordance.squares import smooth_is_differentiable
from ..draws import IN_A_BALL, LESS, ball_barrier, drawn, heading, on_the_half_line, reach, unit
from ..experiments import runs
from ..samples import sampled
from .newton_notions import affine, carried, closed_on, dual_norm, is_open, nondegenerate, s, stays, w, y
from .path_following import (
    INSIDE,
    back_to_beta,
    below_one,
    beta,
    from_any_time,
    gap,
    linear,
    parallel,
    small_differential,
    towards_a_point,
)

F, ell, t_next = symbol("F", FUNCTION), symbol("ell", FUNCTION, r"\ell"), symbol("t_next", REAL, "t^+")
(t,), (alpha,), (z,) = nonnegatives("t"), positives("alpha"), points("z")
PARAMETER = [nu > 0, has_parameter(F, D, nu)]


@lemma("hirai.proposition-3.13", differential(F, x, v) < nu, [*PARAMETER, INSIDE])
def proposition_3_13(p: Proof) -> None:
    p.apply(starts_inside(b=1))
    p.have(smooth(F, x), p[PARAMETER[1]](x)[0])
    p.have(differentiable(F, x), p.apply(smooth_is_differentiable(f=F))(x))
    p.conclude(from_any_time(f=F, s=0), at_start(u=v))


penalised = define("penalised", r"f_{#3}", [ell, F, s], function(z, s * ell(z) + F(z)))
_now, _next = penalised(ell, F, t), penalised(ell, F, t_next)
_cost, _off_centre = dual_norm(F, x, gradient(ell, x)), dual_norm(F, x, gradient(_now, x))
BARRIER = [self_concordant(F, D, 1), nondegenerate(F, D)]
_CENTRED = [affine(ell, D), D(x), _off_centre <= beta]
ALPHA = equal(alpha, sqrt(beta) / (1 + sqrt(beta)) - beta)
_ADVANCES, _SOLVES = equal(t_next, t + alpha / _cost), equal(hessian(_next, x, v), -gradient(_next, x))
_STEP = [unequal(gradient(ell, x), 0), ALPHA, _ADVANCES, _SOLVES]


def _adds(p: Proof, point: Term, time: Term) -> Fact:
    """At a point of the domain, the derivatives of f_t are those of its terms."""
    p.have(positive_definite(F, point), p[nondegenerate(F, D)](point))
    p.have(smooth(ell, point), p[affine(ell, D)](point)[0])
    p.apply(dual(f=F, x=point, q=gradient(penalised(ell, F, time), point)))
    found = p.apply(smooth_combination(f=ell, g=F, a=time, b=1, c=0, x=point, u=v, v=v, w=v))
    for own in (F, ell, penalised(ell, F, time)):
        p.have(differentiable(own, point), p.apply(smooth_is_differentiable(f=own))(point))
    return found


def _start(p: Proof) -> Fact:
    """Gives the gradient of f_t at x."""
    found = _adds(p, x, t)[1]
    p.apply(dual(f=F, q=gradient(ell, x)))
    return found


@lemma(
    "hirai.theorem-3.14/paired",
    t * differential(ell, x, w) + differential(F, x, w) <= beta * local_norm(F, x, w),
    [BARRIER[1], *_CENTRED],
)
def paired(p: Proof) -> None:
    adds = _start(p)
    p.apply(semidefinite(f=F, u=w))
    bound = p.have(
        differential(_now, x, w) <= beta * local_norm(F, x, w),
        pairing(f=F, q=gradient(_now, x)),
        times(_CENTRED[2], local_norm(F, x, w)),
    )
    p.conclude(bound, adds)


_CENTRED_AGAIN = D(END) & (dual_norm(F, END, gradient(_next, END)) <= beta)


@lemma("hirai.theorem-3.14/centred", _CENTRED_AGAIN, [*BARRIER, is_open(D), closed_on(F, D), *_CENTRED, *_STEP])
def centred(p: Proof) -> None:
    """The decrement of the next function is at most alpha + beta, and the step takes it back to beta."""
    p.apply(strong_is_weak(f=F, sigma=1))
    _start(p)
    p.apply(dual_is_positive(f=F, q=gradient(ell, x)))
    p.have(1 + sqrt(beta) > 0)
    here, q = _adds(p, x, t_next), gradient(_next, x)
    solves = p.have(equal(hessian(F, x, v), -q), _SOLVES, here[2], p[affine(ell, D)](x)[1](v))
    size = dual_norm(F, x, q)
    equation = p.apply(newton_equation(f=F, q=q))
    p.apply(semidefinite(f=F, u=v))
    p.have(equal(local_norm(F, x, -v), size), equation[0])
    old = p.have(-t * differential(ell, x, v) - differential(F, x, v) <= beta * size, paired(w=-v), equation[0])
    new = p.have(-differential(ell, x, v) <= _cost * size, pairing(f=F, q=gradient(ell, x), w=-v), equation[0])
    parts = p.have(equal(inner(q, v), t_next * differential(ell, x, v) + differential(F, x, v)), here[1])
    p.have(size**2 <= size * (alpha + beta), old, new * alpha, parts, equation[1], _ADVANCES)
    p.have(size <= sqrt(beta) / (1 + sqrt(beta)), cancel(m=size, n=alpha + beta), ALPHA)
    small = p.apply(back_to_beta(d=size))
    p.apply(feasible(f=F, sigma=1, r=size))
    p.have(D(END), p[INSIDE](1))
    there = _adds(p, END, t_next)[1]
    left = differential(F, END, carried(w, 1)) - differential(F, x, w) - H(F, x, v, w)
    with p.show(forall(w, equal(differential(_next, END, carried(w, 1)), left)), w):
        p.conclude(there, solves, here[1], p.apply(parallel(f=ell, u=w, s=1))[2])
    p.conclude(remainder(f=F, sigma=1, r=size, q=gradient(_next, END)), small[1])


@lemma("hirai.theorem-3.14/cost", t * _cost <= beta + sqrt(nu), [BARRIER[1], *PARAMETER, *_CENTRED])
def cost(p: Proof) -> None:
    _start(p)
    raised, known = inverse_hessian(F, x, gradient(ell, x)), p.apply(dual(f=F, q=gradient(ell, x)))
    both = paired(w=raised), small_differential(f=F, u=-raised)
    scaled = p.have(t * _cost**2 <= (beta + sqrt(nu)) * _cost, *both, known[6], times(known[4], t))
    p.have((t * _cost) ** 2 <= t * _cost * (beta + sqrt(nu)), scaled * t)
    p.conclude(cancel(m=t * _cost, n=beta + sqrt(nu)))


@lemma(
    "hirai.theorem-3.14/gap",
    t * (ell(x) - ell(y)) <= gap(sqrt(nu)),
    [beta < 1, *BARRIER, *PARAMETER, convex_set(D), *_CENTRED, D(y)],
)
def small_gap(p: Proof) -> None:
    p.apply(strong_is_weak(f=F, sigma=1))
    _start(p)
    p.have(1 - beta > 0)
    way = log_map(x, y)
    p.apply(semidefinite(f=F, u=way))
    with p.show(stays(D, x, way, 1), s):
        p.conclude(p[convex_set(D)](x, y, s))
    change = p.have(equal(differential(ell, x, way), ell(y) - ell(x)), linear(f=ell, v=way))
    middle = differential(F, x, way) + beta * local_norm(F, x, way)
    first = p.have(t * (ell(x) - ell(y)) <= middle, paired(w=-way), change)
    p.conclude(first, towards_a_point(f=F, v=way, r=local_norm(F, x, way)))


@lemma(
    "hirai.theorem-3.14",
    all_of(
        _CENTRED_AGAIN,
        implies(t > 0, (_cost <= (beta + sqrt(nu)) / t) & (t_next >= (1 + alpha / (beta + sqrt(nu))) * t)),
        implies((t > 0) & D(y), ell(x) - ell(y) <= gap(sqrt(nu)) / t),
    ),
    [is_open(D), convex_set(D), closed_on(F, D), *BARRIER, *PARAMETER, *_CENTRED, *_STEP],
)
def theorem_3_14(p: Proof) -> None:
    p.apply(strong_is_weak(f=F, sigma=1))
    _start(p)
    _adds(p, x, t_next)
    p.apply(dual_is_positive(f=F, q=gradient(ell, x)))
    p.have((1 + sqrt(beta) > 0) & (beta + sqrt(nu) > 0))
    p.apply(below_one, ALPHA)
    p.have(1 - beta > 0)
    p.apply(centred)
    _adds(p, END, t_next)
    bound = p.apply(cost)
    with p.show(p.goal.args[1]):
        p.conclude(bound, bound * alpha, _ADVANCES)
    with p.show(p.goal.args[2]):
        p.conclude(small_gap)
    p.conclude()


A_BARRIER: Recipes = {
    **IN_A_BALL,
    F: lambda sample: drawn(standard_barrier(ball_barrier(sample))),
    nu: lambda sample: sample[F].objective.barrier_parameter,
    y: IN_A_BALL[x],
}
# In the plane, x lies on the central path of an affine function, up to a share of beta.
_pull = heading * (reach * beta / dual_norm(F, x, heading)) - gradient(F, x)
NEAR_THE_PATH: Recipes = {
    **A_BARRIER,
    beta: (0.01, 0.38),
    t: (0.1, 5),
    ell: function(z, inner(_pull, log_map(x, z)) / t),
    v: -inverse_hessian(F, x, gradient(_next, x)),
}

CLAIMS = [
    stated(
        proposition_3_13,
        "A barrier rises by less than ν towards any point of its domain",
        "Proposition 3.13",
        note=f"{HADAMARD} Of a barrier's properties, only (3.32) is needed.",
        draw={**A_BARRIER, v: log_map(x, y)},
        cross_checks=[
            sampled("Towards a random point, and one on the ray from the centre.", cross_checks.slope_towards_a_point),
            on_the_half_line(
                proposition_3_13,
                differential(F, x, v) < LESS * nu,
                "On −log x, towards a point near 0, the slope exceeds 0.999ν.",
                {F: f, nu: 1, v: -0.9999 * unit},
            ),
        ],
    ),
    stated(
        theorem_3_14,
        "Path following stays centred, advances geometrically, and bounds its gap",
        "Theorem 3.14",
        note=(
            f"{HADAMARD} The last bound holds for every y in the domain, and so for the infimum ℓ*. Its proof does "
            "without the central point, so the domain need not be bounded. The library takes β = 1/9 and α = 5/36. "
            "An affine ℓ "
            "that is not constant needs a flat factor, as in M × ℝ; hyperbolic space itself has none."
        ),
        draw=NEAR_THE_PATH,
        spaces=[partial(hb.Euclidean, 2)],
        cross_checks=[
            at_every_step(
                "All four inequalities, at every step towards an enclosing ball, against the core set's optimum.",
                {"runs": "4 clouds of 4 points, to a gap of 1e-6"},
                runs.path_following,
                "float64, and one run at 20 digits",
            )
        ],
    ),
]
