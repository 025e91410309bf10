"""Where the eigenvalues are distinct, the two blocks span the tangent space, so a smooth objective does not stall."""

from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import geometry
from ....logic.axioms import matrices as facts
from ....logic.axioms.matrices import (
    IDENTITY,
    congruent,
    diagonal,
    distinct,
    hermitian,
    inverse,
    invertible,
    matrices,
    matrix_cone,
    matrix_of,
    star,
    tangent_of,
    trace,
)
from ....logic.language import equal, forall, implies, strictly_between
from ....logic.manifold import (
    convex,
    differentiable,
    exp_map,
    geodesic,
    gradient,
    inner,
    log_map,
    minimises,
    subgradient,
    tangents,
)
from ....logic.reals import derivative_is
from ....logic.terms import Term, function
from ....theory.analysis.calculus import slope_from_the_right
from ....theory.matrices import adjoints, inverse_of_a_square, whitening
from ..proximal import a, beta, f, penalised, s, t, u, z
from .blocks import equation_4

G, K, L, S, V, W, b = matrices("G K L S V W b")
(g,) = tangents("g", u)
_apart = [diagonal(b), hermitian(b), distinct(b)]


def _in_b(slope: Term) -> Term:
    return forall(L, implies(diagonal(L) & hermitian(L), equal(slope, 0)))


def _in_c(slope: Term) -> Term:
    return forall(W, implies(equal(star(W), -W), equal(slope, 0)))


_at_the_identity = [_in_b(trace(G * L)), _in_c(trace(G * (W * b - b * W)))]


@lemma("greg.proposition-5-corrected/matrices", equal(G, 0), [hermitian(G), *_apart, *_at_the_identity])
def _orthogonal_matrix(p: Proof) -> None:
    bracket = b * G - G * b
    p.have(equal(star(bracket), -bracket), hermitian(G), hermitian(b))
    p.have(equal(trace(star(bracket) * bracket), 0), p[_at_the_identity[1]](bracket), hermitian(G), hermitian(b))
    p.have(equal(b * G, G * b), p.apply(facts.frobenius(A=bracket))[1]())
    p.apply(facts.commuting(A=G))
    p.have(equal(trace(star(G) * G), 0), p[_at_the_identity[0]](G), hermitian(G))
    p.conclude(p.apply(facts.frobenius(A=G))[1]())


def _slope(vector: Term, velocity: Term) -> Term:
    return inner(vector, tangent_of(u, congruent(K, velocity)))


def _is_stationary(vector: Term) -> list[Term]:
    return [_in_b(_slope(vector, L)), _in_c(_slope(vector, W * b - b * W))]


def _velocities_are_hermitian(p: Proof) -> None:
    with p.show(forall(L, implies(diagonal(L) & hermitian(L), hermitian(congruent(K, L)))), L):
        p.conclude(hermitian(L))
    with p.show(forall(W, implies(equal(star(W), -W), hermitian(congruent(K, W * b - b * W)))), W):
        p.conclude(equal(star(W), -W), hermitian(b))


@lemma("greg.proposition-5-corrected/span", equal(g, 0), [matrix_cone, invertible(K), *_apart, *_is_stationary(g)])
def _orthogonal_vector(p: Proof) -> None:
    _velocities_are_hermitian(p)
    in_b, in_c, undone = *(p[own] for own in _is_stationary(g)), inverse(matrix_of(u))
    p.apply(facts.cone_points(x=u, A=K))
    p.have(hermitian(undone), p.apply(inverse_of_a_square(A=matrix_of(u)))[1], p.apply(whitening(A=matrix_of(u)))[3])
    written = p.obtain(facts.cone_tangents(x=u, v=g), V)
    seen = congruent(star(K), undone * V * undone)
    p.have(hermitian(seen), hermitian(undone), written[0])
    with p.show(forall(S, implies(hermitian(S), equal(_slope(g, S), trace(seen * S)))), S) as paired:
        p.have(hermitian(congruent(K, S)), hermitian(S))
        p.conclude(facts.cone_metric(x=u, U=V, V=congruent(K, S)), written[1])
    with p.show(_in_b(trace(seen * L)), L):
        p.conclude(in_b(L), paired(L))
    with p.show(_in_c(trace(seen * (W * b - b * W))), W):
        p.have(hermitian(W * b - b * W), equal(star(W), -W), hermitian(b))
        p.conclude(in_c(W), paired(W * b - b * W))
    nothing, back = p.apply(_orthogonal_matrix(G=seen)), congruent(inverse(K), V)
    right = p.apply(facts.inverse_matrix(A=K))[1]
    left = p.have(equal(star(inverse(K)) * star(K), IDENTITY), adjoints(A=K * inverse(K), Z=IDENTITY))
    p.have(hermitian(back), written[0])
    p.have(
        equal(_slope(g, back), 0),
        paired(back),
        p.have(equal(trace(seen * back), 0), _no_trace(G=seen, S=back), nothing),
    )
    p.have(equal(inner(g, g), 0), equal(_slope(g, back), 0), right, left, written[1])
    p.conclude(p.apply(geometry.metric(x=u, v=g))[1]())


@lemma("greg.proposition-5-corrected/no-trace", equal(trace(G * S), 0), [equal(G, 0)])
def _no_trace(p: Proof) -> None:
    p.conclude(equal(G, 0))


@lemma("greg.proposition-5-corrected/gradient", subgradient(f, u, gradient(f, u)), [convex(f), differentiable(f, u)])
def _gradient_supports(p: Proof) -> None:
    p.introduce(z)
    way, falls = log_map(u, z), function(s, -f(geodesic(u, z, s)))
    slope, still = inner(gradient(f, u), way), p.apply(geometry.exp_of_zero(x=u))
    p.have(differentiable(f, exp_map(u, 0 * way)), still)
    rate = p.apply(geometry.gradient_along_a_line(x=u, v=way, t=0))
    carried = p.apply(geometry.transport_along_a_line(x=u, u=way, v=way, s=0, t=0))[1]
    p.have(derivative_is(s, falls(s), -slope, at=0), rate, still, carried)
    with p.show(forall(t, implies(strictly_between(0, t, 1), falls(0 + t) - falls(0) >= (f(u) - f(z)) * t)), t):
        p.conclude(p[convex(f)](u, z, t), still)
    p.conclude(slope_from_the_right(F=falls, x=0, a=-slope, c=f(u) - f(z), r=1))


_residual = gradient(f, u) - beta * log_map(u, a)


@lemma(
    "greg.proposition-5-corrected",
    minimises(function(z, penalised(z)), u),
    [
        *(matrix_cone, convex(f), differentiable(f, u), invertible(K), *_apart),
        *(equal(matrix_of(u), congruent(K, b)), *_is_stationary(_residual)),
    ],
)
def proposition_5(p: Proof) -> None:
    _velocities_are_hermitian(p)
    vanishes = p.apply(_orthogonal_vector(g=_residual))
    p.have(subgradient(f, u, beta * log_map(u, a)), p.apply(_gradient_supports), vanishes)
    p.conclude(p.apply(equation_4(w=u))[0][1]())
