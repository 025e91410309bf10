"""Section 3.3: whole runs of path following, and the number of their steps."""

from functools import partial

import horoball as hb

from ....evidence.experiment import at_every_step
from ....evidence.values.sample import Recipes
from ....finders.hints import times
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import analysis
from ....logic.axioms.hessians import inverse_hessian, positive_definite
from ....logic.axioms.smoothness import smooth_combination
from ....logic.language import all_of, equal, forall, implies, naturals, positives, sequences, unequal
from ....logic.manifold import convex_set, differentiable, exp_map, gradient, hessian, inner, log_map, smooth, tangents
from ....logic.reals import ln, sqrt
from ....logic.terms import POINT, VECTOR, Term, as_term, function
from ...declaring import stated
from .. import draws
from ..concordance.estimates import strong_is_weak
from ..concordance.local_norms import dual, dual_is_positive
from ..concordance.logarithms import below_its_tangent, of_a_product
from ..concordance.notions import D, local_norm, nu, v, x
from ..concordance.properties import HADAMARD
from ..concordance.squares import smooth_is_differentiable
from ..experiments import runs
from .barriers import A_BARRIER, ALPHA, BARRIER, PARAMETER, F, alpha, ell, penalised, theorem_3_14
from .newton_notions import affine, closed_on, decrement, dual_norm, epsilon, is_open, r, s, y
from .path_following import below_one, beta, gap

(point,), (time,), (j, k, n) = sequences("x", POINT), sequences("t"), naturals("j k n")
(step,) = sequences("u", VECTOR, at=point)


def cost(at: Term) -> Term:
    return dual_norm(F, at, gradient(ell, at))


_VARIES = forall(y, implies(D(y), unequal(gradient(ell, y), 0)))
PROBLEM = [is_open(D), convex_set(D), closed_on(F, D), *BARRIER, *PARAMETER, affine(ell, D), _VARIES]


def _is_defined(at: Term, weight: Term) -> Term:
    """That the terms of a step from this point exist."""
    squares = (inner(gradient(own, at), inverse_hessian(F, at, gradient(own, at))) >= 0 for own in (F, ell))
    own = penalised(ell, F, weight)
    slopes = (differentiable(g, at) for g in (F, ell, own))
    return all_of(positive_definite(F, at), smooth(own, at), *slopes, *squares, cost(at) > 0)


_adds = equal(gradient(penalised(ell, F, s), x), s * gradient(ell, x) + gradient(F, x))


@lemma("hirai.theorem-3.14-count/defined", _is_defined(x, s) & _adds, [BARRIER[1], affine(ell, D), _VARIES, D(x)])
def is_defined(p: Proof) -> None:
    with p.show(forall(y, implies(D(y), differentiable(ell, y))), y):
        p.have(smooth(ell, y), p[affine(ell, D)](y)[0])
        p.conclude(p.apply(smooth_is_differentiable(f=ell))(y))
    p.have(positive_definite(F, x), p[BARRIER[1]](x))
    p.have(smooth(ell, x), p[affine(ell, D)](x)[0])
    for own in (F, ell):
        p.apply(dual(f=F, q=gradient(own, x)))
    p.apply(dual_is_positive(f=F, q=gradient(ell, x)), p[_VARIES](x))
    found = p.apply(smooth_combination(f=ell, g=F, a=s, b=1, c=0, x=x, u=v, v=v, w=v))
    for own in (ell, penalised(ell, F, s)):
        p.have(differentiable(own, x), p.apply(smooth_is_differentiable(f=own))(x))
    p.conclude(found[1])


def steps(stride: Term) -> Term:
    """Steps 1 and 2 of the method."""
    here, following = point(k), penalised(ell, F, time(k + 1))
    return forall(
        k,
        all_of(
            equal(time(k + 1), time(k) + stride / cost(here)),
            equal(hessian(following, here, step(k)), -gradient(following, here)),
            equal(point(k + 1), exp_map(here, step(k))),
        ),
    )


def start(radius: Term) -> list[Term]:
    return [D(point(0)), decrement(F, point(0)) <= radius, equal(time(0), 0)]


_RUN = [*PROBLEM, ALPHA, *start(beta), steps(alpha)]
_growth, _gap = alpha / (beta + sqrt(nu)), gap(sqrt(nu))


def _is_centred(index: Term) -> Term:
    off_centre = dual_norm(F, point(index), gradient(penalised(ell, F, time(index)), point(index)))
    return all_of(D(point(index)), time(index) >= 0, off_centre <= beta)


def _advances(index: Term) -> Term:
    bound = implies(D(y), ell(point(index)) - ell(y) <= _gap / time(index))
    return implies(time(index) > 0, (time(index + 1) >= (1 + _growth) * time(index)) & bound)


def _constants(p: Proof) -> None:
    """Steps which show that the terms in the hypotheses are defined, except those of the run."""
    p.apply(strong_is_weak(f=F, sigma=1))
    p.apply(smooth_is_differentiable(f=F))
    with p.show(forall(y, implies(D(y), differentiable(ell, y))), y):
        p.conclude(is_defined(x=y, s=0))
    p.apply(is_defined(x=point(0), s=time(0)))


SO_FAR = forall(k, all_of(D(point(k)), _is_defined(point(k), time(k + 1)), time(k + 1) > 0))


@lemma("hirai.theorem-3.14-count/run", SO_FAR & forall(k, _advances(k)), _RUN)
def whole_run(p: Proof) -> None:
    _constants(p)
    p.have((1 + sqrt(beta) > 0) & (beta + sqrt(nu) > 0))
    p.have(1 - beta > 0, p.apply(below_one, ALPHA))
    one_step = all_of(_is_centred(k + 1), time(k + 1) > 0, _advances(k))
    with p.show(forall(k, implies(_is_centred(k), one_step)), k) as each:
        p.apply(is_defined(x=point(k), s=time(k)))
        later, _, moved = (p.have(own.formula, own) for own in (p[_RUN[-1]](k)[i] for i in range(3)))
        found = p.apply(theorem_3_14(x=point(k), v=step(k), t=time(k), t_next=time(k + 1)), p[_VARIES](point(k)))
        p.have(time(k + 1) > 0, later, p.have(alpha / cost(point(k)) > 0))
        p.have(_is_centred(k + 1), found[0], moved)
        with p.show(_advances(k)):
            p.conclude(found[1](), found[2])
        p.conclude()
    first = p.apply(is_defined(x=point(0), s=time(0)))[-1]
    p.have(_is_centred(as_term(0)), p.have(equal(first.formula.args[0], gradient(F, point(0))), first, _RUN[-2]))
    with p.induction(j, _is_centred(j)) as always:
        p.conclude(each(j)[0])
    with p.show(SO_FAR, k):
        p.have(_is_centred(k), always(k))
        p.conclude(each(k)[1], p.apply(is_defined(x=point(k), s=time(k + 1))))
    with p.show(forall(k, _advances(k)), k):
        p.have(_is_centred(k), always(k))
        p.conclude(each(k)[2]())
    p.conclude()


before, after, factor, size = positives("a b c G")


@lemma(
    "hirai.theorem-3.14-count/grows", ln(after) >= ln(before) + 1 / (1 + 1 / factor), [after >= (1 + factor) * before]
)
def grows(p: Proof) -> None:
    p.have((1 + factor > 0) & (1 + 1 / factor > 0))
    share = p.have(before / after <= 1 / (1 + factor), after >= (1 + factor) * before)
    p.conclude(below_its_tangent(a=before, b=after), share)


@lemma(
    "hirai.theorem-3.14-count/enough",
    size / after <= epsilon,
    [ln(after) >= ln(before) + ln(size / (epsilon * before))],
)
def is_enough(p: Proof) -> None:
    p.have((ratio := size / (epsilon * before)) > 0)
    p.have(before * ratio > 0)
    p.have(after < before * ratio, p.by_contradiction())
    p.conclude(p.apply(analysis.increasing(x=after, y=before * ratio))[3], of_a_product(a=before, b=ratio))


@lemma("hirai.theorem-3.14-count/pace", n / factor >= r, [n >= factor * r])
def per_step(p: Proof) -> None:
    p.conclude(p[n >= factor * r] * (1 / factor))


PACE, REACH = 1 + (beta + sqrt(nu)) / alpha, _gap * cost(point(0)) / (alpha * epsilon)
ARRIVES = D(point(n + 1)) & (ell(point(n + 1)) - ell(y) <= epsilon)


@lemma("hirai.theorem-3.14-count", ARRIVES, [*_RUN, D(y), n >= PACE * ln(REACH)])
def path_count(p: Proof) -> None:
    """The logarithm of t rises by at least 1 / PACE in each step after the first."""
    _constants(p)
    p.have((1 + sqrt(beta) > 0) & (beta + sqrt(nu) > 0))
    p.have(1 - beta > 0, p.apply(below_one, ALPHA))
    p.have(_growth > 0)
    p.have(PACE > 0)
    p.have(_gap > 0, p.have((beta + sqrt(nu)) * beta / (1 - beta) > 0), nu > 0)
    p.have(REACH > 0, times(_gap > 0, cost(point(0)), 1 / (alpha * epsilon)))
    inside, advances = (p.apply(whole_run)[i] for i in range(2))
    with p.induction(j, ln(time(j + 1)) >= ln(time(1)) + j / PACE) as always:
        p.have((time(j + 1) > 0) & (time(j + 1 + 1) > 0), inside(j)[2], inside(j + 1)[2])
        p.conclude(p.apply(grows(a=time(j + 1), b=time(j + 1 + 1), c=_growth), advances(j + 1)[0]))
    first = p.have(equal(time(1), alpha / cost(point(0))), p[_RUN[-1]](0)[0], equal(time(0), 0))
    p.have((time(1) > 0) & (time(n + 1) > 0), inside(0)[2], inside(n)[2])
    long = p.apply(per_step(c=PACE, r=ln(REACH), n=n))
    same = p.have(equal(ln(_gap / (epsilon * time(1))), ln(REACH)), first)
    small = p.apply(is_enough(a=time(1), b=time(n + 1), G=_gap), always(n), long, same)
    p.conclude(inside(n + 1)[0], advances(n + 1)[1](), small)


(_pull,) = tangents("pull", draws.centre)
_near_the_centre = exp_map(draws.centre, draws.reach * beta * _pull / local_norm(F, draws.centre, _pull) / 2)
_A_FEW_STEPS: Recipes = A_BARRIER | {
    ell: function(y, inner(_pull, log_map(draws.centre, y))),
    beta: (0.05, 0.3),
    point(0): _near_the_centre,
    step(k): -inverse_hessian(F, point(k), gradient(penalised(ell, F, time(k + 1)), point(k))),
    epsilon: (0.9 * _gap * cost(point(0)) / alpha, _gap * cost(point(0)) / alpha),
    n: lambda sample: sample.mp.ceil(sample[PACE * ln(REACH)]),
    k: [0, 1],
}

CLAIMS = [
    stated(
        path_count,
        "The number of steps along the path",
        "Theorem 3.14, last sentence",
        note=(
            f"{HADAMARD} The paper states the order √ν log(ν‖Dℓ‖*/ε); the constants are ours. The samples take a large "
            "ε, and the runs a small one."
        ),
        draw=_A_FEW_STEPS,
        spaces=[partial(hb.Euclidean, 2)],
        cross_checks=[
            at_every_step(
                "The steps that the library takes towards an enclosing ball, until its bound on the gap is ε.",
                {"runs": "4 clouds of 4 points", "epsilon": "1e-2, 1e-4 and 1e-6"},
                runs.path_counts,
                "float64, and one run at 20 digits",
            )
        ],
    )
]
