"""Sections 2 and 3: Busemann functions."""

from fractions import Fraction
from typing import Any

import numpy as np

import horoball as hb

from ....evidence.verdict import Verdict
from ....finders.hints import square
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....formulas import busemann as formulas
from ....logic.axioms import geometry
from ....logic.axioms.busemann import busemann_is_differentiable, hinge_comparison, horofunction
from ....logic.language import all_of, equal, exists, forall, implies, positives, reals
from ....logic.manifold import (
    busemann,
    convex,
    curvature_at_least,
    dist,
    exp_map,
    geodesic,
    inner,
    lipschitz,
    log_map,
    norm,
    points,
    project,
    transport,
)
from ....logic.minkowski import derived
from ....logic.reals import cosh, ln, sinh
from ....theory.hyperbolic import law_of_cosines
from ...declaring import twin, unproved
from .. import nearest
from ..samples import (
    HYPERBOLIC_SPACES,
    LESS,
    MATRICES,
    MORE,
    QUICK,
    SAMPLED,
    Pairs,
    by_limit,
    origin,
    ours,
    ours_in_words,
    out,
    reconstructed,
    sampled,
    vector,
    wider,
)
from . import continuity, curvature, gradients, rays
from .curvature import curved, k, kappa
from .gradients import flow, grad
from .horospheres import to_level
from .limits import beyond, within
from .rays import B, epsilon, excess, heading, moving, p, q, ray, start, v

(a, x, y), (c, r, t), (s,) = points("a x y"), reals("c r t"), positives("s")
_STEP = Fraction(1, 10**15)
_b, _c, _pairing = dist(q, p), dist(q, a), inner(log_map(q, p), log_map(q, a))


@lemma(
    "bhpp.lemma-1",
    equal(cosh(k * dist(p, a)), cosh(k * _b) * cosh(k * _c) - sinh(k * _b) * sinh(k * _c) * _pairing / (_b * _c)),
    [curved, _b > 0, _c > 0],
)
def lemma_1(proof: Proof) -> None:
    proof.apply(law_of_cosines(x=q, y=p, z=a))


lemma_2 = unproved("bhpp.lemma-2", dist(p, a) ** 2 >= _b**2 + _c**2 - 2 * _pairing)
_B = horofunction(q, v)


@lemma(
    "bhpp.remark-1",
    all_of(equal(busemann(q, s * v, p), B(p)), equal(busemann(q, 0 * v, p), _b), abs(B(p)) <= _b),
)
def remark_1(proof: Proof) -> None:
    still, length = geometry.exp_of_zero(x=q), proof.apply(rays.scaled_norm(c=0))
    with proof.show(forall(t, implies(t >= 0, dist(p, exp_map(q, t * (0 * v))) - t * norm(0 * v) >= _b))):
        proof.conclude(still, length)
    proof.have(proof.goal.args[1], rays.above(v=0 * v, s=0, c=_b), rays.below(v=0 * v, t=0), still)
    sides = (rays.is_lipschitz(x=first, y=second) for first, second in ((p, q), (q, p)))
    proof.apply(within(a=B(p), b=_b), *sides, rays.at_the_base)
    proof.conclude(rays.only_the_direction(alpha=s))


@lemma(
    "bhpp.lemma-5",
    all_of(convex(_B), lipschitz(_B, 1), equal(norm(grad(p)), 1), equal(grad(q), -v / norm(v))),
    [moving],
)
def lemma_5(proof: Proof) -> None:
    proof.apply(busemann_is_differentiable)
    proof.apply(busemann_is_differentiable(p=q))
    with proof.show(lipschitz(_B, 1), x, y):
        proof.conclude(rays.is_lipschitz)
    proof.conclude(rays.is_convex, gradients.unit, gradients.at_the_base)


@lemma("bhpp.lemma-6-18", equal(B(ray(t)), -t * norm(v)) & equal(B(flow(t)), B(p) + t), [moving])
def lemmas_6_and_18(proof: Proof) -> None:
    proof.apply(busemann_is_differentiable)
    proof.conclude(rays.on_the_ray(s=t), gradients.line)


_quotient = (dist(p, ray(t)) ** 2 - t**2 * norm(v) ** 2) / (2 * t * norm(v))
_settles = forall(t, implies(t >= s, abs(_quotient - B(p)) <= epsilon))


@lemma("bhpp.proposition-8", exists(s, _settles), [moving, epsilon > 0])
def proposition_8(proof: Proof) -> None:
    """The quotient is the excess r = d - t |v|, plus r^2 / (2 t |v|)."""
    eventually = proof.obtain(rays.near(varepsilon=epsilon / 2), start)
    proof.obtain(beyond(a=start, b=0, c=epsilon * norm(v), e=_b**2), r)
    proof.take(r)
    with proof.show(forall(t, implies(t >= r, abs(_quotient - B(p)) <= epsilon))) as settles:
        proof.have(t > 0, t >= r, r > 0)
        proof.have(t >= start, t >= r, r >= start)
        over, length = excess(p, t), proof.apply(rays.length)
        sides = (
            proof.have(over <= _b, geometry.triangle(x=p, y=q, z=ray(t)), length),
            proof.have(over >= -_b, geometry.triangle(x=q, y=p, z=ray(t)), length),
        )
        proof.have(over**2 <= epsilon * norm(v) * t, sides[0] * sides[1], proof[t >= r] * epsilon * norm(v))
        high = proof.have(_quotient - over <= epsilon / 2, over**2 <= epsilon * norm(v) * t)
        low = proof.have(_quotient - over >= 0, square(over))
        bounds = (
            proof.have(_quotient - B(p) <= epsilon, high, eventually(t)),
            proof.have(_quotient - B(p) >= -epsilon, low, eventually(t)),
        )
        proof.conclude(within(a=_quotient - B(p), b=epsilon), *bounds)
    proof.conclude(settles)


_flat, _offset = curvature_at_least(0), log_map(q, p)
_affine = derived(formulas.flat_value, D=_offset, u=heading)


@lemma("bhpp.example-1-12/affine", equal(B(p), _affine), [_flat, moving])
def is_affine(proof: Proof) -> None:
    unit = proof.apply(rays.has_heading)
    far = exp_map(q, t * heading)
    with proof.show(forall(t, implies(t > 0, dist(p, far) ** 2 <= t**2 + 2 * t * _affine + _b**2))):
        length = proof.have(equal(dist(q, far), t), rays.length(v=heading), unit[0])
        proof.conclude(proof.apply(hinge_comparison(y=far, kappa=1))[1], length)
    proof.apply(rays.by_squares(v=heading, c=_affine, e=_b**2))
    proof.have(B(p) >= _affine, rays.lemma_9)
    proof.conclude()


_foot = _offset - (inner(heading, _offset) + c) * heading


@lemma("bhpp.example-1-12", equal(B(p), _affine) & equal(to_level(q, v, c, p), exp_map(q, _foot)), [_flat, moving])
def examples_1_and_12(proof: Proof) -> None:
    proof.apply(busemann_is_differentiable)
    value, foot, size = proof.apply(is_affine), exp_map(q, _foot), proof[equal(inner(v, v), norm(v) ** 2)]
    proof.have(equal(B(foot), c), is_affine(p=foot), size)
    logs = [proof.apply(geometry.distance(x=q, y=own))[1] for own in (p, foot)]
    law = proof.have(
        dist(p, foot) ** 2 <= inner(_offset - _foot, _offset - _foot),
        proof.apply(hinge_comparison(y=foot, kappa=1))[1],
        *logs,
    )
    proof.have(dist(p, foot) ** 2 <= (c - B(p)) ** 2, law, value, size)
    start = proof.apply(gradients.steepest(y=foot, t=c - B(p)))
    proof.have(equal(to_level(q, v, c, p), foot), start, geometry.exp_of_log(x=p, y=foot))
    proof.conclude()


def _meets_the_limit(M: hb.Manifold, q: Any, v: Any, p: Any) -> Pairs:
    return [(M.busemann(q, v, p), by_limit(M, q, v, p))]


def _matrices_meet_the_limit(M: hb.Manifold, q: Any, p: Any) -> Pairs:
    """The limit settles at the rate of the gaps between eigenvalues, so these are wide or zero."""
    spectra = [(2, -1, -1), (1, -1, 0), (1, 3, 1)] if M.point_shape == (3, 3) else [(2, -1), (1, 1), (0, 1)]
    return [_meets_the_limit(M, q, M.transport(M.origin, q, np.diag(rates)), p)[0] for rates in spectra]


def _along(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any) -> tuple[Any, Any]:
    """The tangent vector from p to a, and B a little before p, at p and a little after it."""
    wide = wider(M, 30)
    return M.log(p, a), wide.busemann(q, v, wide.geodesic(p, a, [-_STEP, 0, _STEP]))


def _gradient(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any) -> Pairs:
    u, (before, _, after) = _along(M, q, v, p, a)
    return [(M.inner(p, hb.objectives.Busemann(M, q, v).gradient(p), u), (after - before) * int(1 / _STEP) / 2)]


def _hessian(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any) -> Pairs:
    u, (before, here, after) = _along(M, q, v, p, a)
    second = (after - 2 * here + before) * int(1 / _STEP) ** 2
    return [(M.inner(p, hb.objectives.Busemann(M, q, v).hessian(p, u), u), second)]


def _unit_gradient(M: hb.Manifold, q: Any, v: Any, p: Any) -> Pairs:
    f = hb.objectives.Busemann(M, q, v)
    return [(M.norm(p, f.gradient(p)), 1), (f.gradient(q), -v / M.norm(q, v))]


def _linear(M: hb.Manifold, q: Any, v: Any, p: Any, t: Any) -> Pairs:
    f = hb.objectives.Busemann(M, q, v)
    return [(f.value(M.exp(q, v * t)), -t * M.norm(q, v)), (f.value(M.exp(p, f.gradient(p) * t)), f.value(p) + t)]


_AGAINST_THE_LIMIT = sampled(
    "The library's values against distances far along the ray.",
    _meets_the_limit,
    "qvp",
    "==",
    spaces=HYPERBOLIC_SPACES,
    samples=9,
)

_BEHIND = {q: origin, v: vector(1, 0), p: out(-1, 0)}
_bases, _k = continuity.bases, continuity.k
_APPROACHING = {
    _bases(_k): geodesic(q, a, 0.1**_k),
    continuity.directions(_k): transport(q, _bases(_k), v + 0.1**_k * log_map(q, x)),
    epsilon: [0.01],
    continuity.n: [6],
    _k: [0, 6, 7],
}
_far = 40 / norm(v)  # in flat space the quotient settles only like 1/t

CLAIMS = [
    reconstructed(lemma_1, "The hyperbolic law of cosines", "Lemma 1"),
    reconstructed(
        lemma_2,
        "The comparison inequality",
        "Lemma 2",
        missing="This textbook theorem is one of the axioms, so they cannot prove it.",
        cross_checks=[
            twin(
                lemma_2,
                dist(p, a) ** 2 >= MORE * (_b**2 + _c**2 - 2 * _pairing),
                "On a geodesic, 1.001 times the right side is too much.",
                _BEHIND | {a: out(2, 0)},
            )
        ],
    ),
    reconstructed(
        nearest.proposition_3,
        "The nearest point of a convex set is unique, and obtuse angles characterise it",
        "Proposition 3",
        note="The paper cites this. That the angles at the projection are obtuse is an axiom, and the rest follows.",
        draw={q: nearest.foot, y: [project(nearest.C, a)]},
    ),
    reconstructed(
        remark_1,
        "B depends only on the direction of v, and is the distance for v = 0",
        "Remark 1, and equation (5)",
    ),
    reconstructed(
        lemma_5,
        "B is convex and 1-Lipschitz, with a unit gradient",
        "Lemma 5 and (6)",
        note=(
            "That B is differentiable is an axiom. The rest follows from its definition as a limit. The two limit "
            "formulas (7) for the gradient, and its continuity, are not covered."
        ),
        spaces=QUICK,
        cross_checks=[
            twin(lemma_5, B(p) - B(q) <= LESS * _b, "Along the ray, B is not 0.999-Lipschitz.", _BEHIND),
            sampled("The library's gradient.", _unit_gradient, "qvp", "==", samples=10),
        ],
    ),
    reconstructed(
        lemmas_6_and_18,
        "B is linear along its ray and along every gradient line",
        "Lemmas 6 and 18",
        note="The second line is bhpp.lemma-18 for B, which is how the paper uses it.",
        cross_checks=[sampled("The library's gradient, for t of either sign.", _linear, "qvpt", "==", samples=10)],
    ),
    reconstructed(
        continuity.lemma_7,
        "B is continuous in its base point and direction",
        "Lemma 7",
        note="The directions uₖ tend to v in the tangent bundle, which is to say once they are carried to q.",
        draw=_APPROACHING,
    ),
    reconstructed(
        proposition_8,
        "B as a limit of squared distances",
        "Proposition 8",
        draw={epsilon: (0.5, 1), s: _far, t: [_far, 1.2 * _far]},
    ),
    reconstructed(
        rays.lemma_9,
        "B lies above the linear term",
        "Lemma 9",
        cross_checks=[
            twin(
                rays.lemma_9,
                norm(v) * B(p) >= -MORE * inner(v, log_map(q, p)),
                "Behind q, 1.001 times the linear term exceeds B.",
                _BEHIND,
            )
        ],
    ),
    ours(
        curvature.upper_bound,
        "A lower bound on the curvature bounds B from above",
        "complements Lemma 9",
        note="The right side is B in the hyperbolic plane. On matrices, κ is 1/2.",
        cross_checks=[
            twin(
                curvature.upper_bound,
                B(p) <= ln(cosh(LESS * k * _b)) / (LESS * k),
                "In the hyperbolic plane, at a right angle, 0.999√κ will not do for √κ.",
                _BEHIND | {p: out(0, 1), kappa: 1},
            )
        ],
    ),
    reconstructed(
        examples_1_and_12,
        "In flat space B is affine, and horospheres are hyperplanes",
        "Examples 1 and 12",
        note="No curvature of a Hadamard manifold is positive, so this one is flat, and log_q p is p − q.",
    ),
    reconstructed(
        curvature.example_2,
        "B and its gradient in hyperbolic space",
        "Example 2",
        note=(
            "Each is given in the reconstructed form, and as the derived formula that the library's kernels come from."
        ),
        cross_checks=[_AGAINST_THE_LIMIT],
    ),
    ours_in_words(
        "bhpp.spd-busemann",
        "B and its gradient on positive definite matrices",
        [r"B(X) = -2 \sum_i l_i \log C_{ii}, \quad \nabla B(X) = -A C \,\mathrm{diag}(l)\, C^* A^*"],
        source="announced in section 3.1, but not in our copy",
        domain="SPD(3) and HPD(2), with repeated eigenvalues too",
        hypotheses=[
            "Q = AA* and V = A diag(l) A*, with l ascending and of norm 1",
            "X = ACC*A*, with C lower triangular",
        ],
        note="Lemma 19 samples the projection.",
        evidence=[
            sampled(
                "Values against distances far along the ray.",
                _matrices_meet_the_limit,
                "qp",
                "==",
                spaces=MATRICES,
                samples=4,
            ),
            sampled("The gradient against differences.", _gradient, "qvpa", "==", spaces=MATRICES, samples=8),
        ],
        missing="The language has no Cholesky factor, and the formula is a limit of singular values.",
        expected=Verdict.TESTED,
    ),
    ours_in_words(
        "bhpp.hessian",
        "The Hessian of B",
        [
            r"H(u, u) = k\,(|u|^2 - \langle \nabla B, u \rangle^2)",
            r"H(E, E) = \frac{1}{2} \sum_{i, j} |l_i - l_j| |Z_{ij}|^2",
        ],
        source="not in the paper",
        domain=SAMPLED,
        hypotheses=["on matrices, E = ACZC*A* in the notation above"],
        evidence=[
            sampled("Against second differences.", _hessian, "qvpa", "==", samples=10),
        ],
        missing="No axiom gives B a second derivative, and on matrices it rests on the sampled formula for B.",
        expected=Verdict.TESTED,
    ),
]
