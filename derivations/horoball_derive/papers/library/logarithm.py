"""The enclosure of a matrix logarithm about a guess Q log(D) Q*."""

from ...finders.hints import square, times
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...formulas import bounds
from ...logic.axioms import analysis, geometry
from ...logic.axioms import matrices as facts
from ...logic.axioms.eigenvalues import eigenvalues, values, values_at_zero
from ...logic.axioms.matrices import (
    IDENTITY,
    congruent,
    definite,
    hermitian,
    inverse,
    matrices,
    matrix_cone,
    matrix_exp,
    matrix_log,
    matrix_of,
    point_of,
    root,
    semidefinite,
    star,
    tangent_of,
    trace,
    unitary,
)
from ...logic.language import all_of, between, define, equal, forall, implies, nonnegatives, reals
from ...logic.manifold import exp_map, inner, log_map, points
from ...logic.minkowski import derived
from ...logic.reals import derivative_is, exp, sqrt
from ...logic.terms import Term, function
from ...theory.matrices import adjoints, congruence, identity_is_definite, inverse_is, whitening
from .sums import each, j, k, m, one_term, roots, summed

A, B, D, F, G, L, P, Q, R, S, b, c = matrices("A B D F G L P Q R S b c")
x, y, z = points("x y z")
(s, t, a), (delta,) = reals("s t a"), nonnegatives("delta")
_X, _Y, _Z = map(matrix_of, (x, y, z))
_exp = function(s, exp(s))


def _square(matrix: Term) -> Term:
    return trace(star(matrix) * matrix)


frobenius = define("frobenius_norm", r"\|#1\|_F", [A], sqrt(_square(A)))


@lemma(
    "lib.polar-factor",
    frobenius(Q * P - Q) <= frobenius(star(Q * P) * (Q * P) - IDENTITY),
    [unitary(Q), semidefinite(P)],
)
def polar_factor(p: Proof) -> None:
    error, defect, off = Q * P - Q, star(Q * P) * (Q * P) - IDENTITY, P - IDENTITY
    for own in (error, defect):
        p.apply(facts.frobenius(A=own))
    signs = p.apply(facts.frobenius(A=P * off))[0], p[semidefinite(P)][1](off)
    p.have(_square(error) <= _square(defect), *signs, p[semidefinite(P)][0], unitary(Q).args[0])
    p.apply(roots(a=frobenius(error), b=frobenius(defect)))


# Near the identity


@lemma(
    "lib.matrix-logarithm/number",
    (1 - delta) ** 2 * a**2 <= (exp(a) - 1) ** 2,
    [delta < 1, (exp(a) - 1) ** 2 <= delta**2],
)
def one_eigenvalue(p: Proof) -> None:
    with p.case(a >= 0) as above:
        low = p.have((1 - delta) * a <= exp(a) - 1, analysis.exponential(x=a), times(a >= 0, delta))
        p.conclude(low * p.have((1 - delta) * a + exp(a) - 1 >= 0, low, times(delta < 1, a >= 0)))
    with p.case(a < 0) as below:
        with p.show(forall(t, implies(between(a, t, 0), derivative_is(s, exp(s), exp(t), t))), t) as slopes:
            p.have(derivative_is(s, exp(s), exp(t), t))
        middle = p.obtain(p.apply(analysis.mean_value(F=_exp, D=_exp, a=a, b=0), slopes), t)
        p.apply(roots(a=1 - exp(a), b=delta))
        steep = p.have(exp(t) >= 1 - delta, p.apply(analysis.increasing(x=a, y=t))[0], 1 - exp(a) <= delta)
        low = p.have(-(1 - delta) * a <= 1 - exp(a), middle[1], values_at_zero, times(steep, a < 0))
        p.conclude(low * p.have(1 - exp(a) - (1 - delta) * a >= 0, low, times(delta < 1, a < 0)))
    p.conclude(above, below)


_is_near = _square(matrix_exp(L) - IDENTITY) <= delta**2


@lemma("lib.matrix-logarithm/near", (1 - delta) ** 2 * _square(L) <= delta**2, [hermitian(L), delta < 1, _is_near])
def near_the_identity(p: Proof) -> None:
    sums, moved = p.obtain(eigenvalues(A=L, h=_exp, s=1), m, values), function(k, (exp(values(k)) - 1) ** 2)
    with p.show(each(moved(k) >= 0, m), k) as signs:
        p.conclude(square(exp(values(k)) - 1))
    with summed(p, (1, moved(j)), (-((1 - delta) ** 2), values(j) ** 2), count=m, index=j) as whole:
        p.have(moved(j) <= delta**2, signs, one_term(G=moved, j=j, n=m), sums[1], _is_near)
        p.conclude(one_eigenvalue(a=values(j)))
    p.conclude(whole, sums, _is_near)


# The logarithm shortens distances


@lemma(
    "lib.matrix-logarithm/geodesic",
    equal(matrix_of(exp_map(x, tangent_of(x, congruent(F, L)))), congruent(F, matrix_exp(L))),
    [matrix_cone, equal(_X, F * star(F)), hermitian(L)],
)
def geodesic_from_a_factor(p: Proof) -> None:
    p.have(hermitian(congruent(F, L)), hermitian(L))
    axes = p.obtain(facts.spectral_theorem(A=L), c, b)
    p.have(equal(_X, F * c * star(F * c)), equal(_X, F * star(F)), axes[0])
    p.conclude(p.apply(facts.diagonal_geodesic(F=F * c)), p.apply(facts.spectral_function(h=_exp)), axes[3])


@lemma("lib.matrix-logarithm/same-point", equal(x, y), [matrix_cone, equal(_X, _Y)])
def same_matrix(p: Proof) -> None:
    p.conclude(equal(_X, _Y), *(p.apply(facts.cone_points(x=own, A=_X))[1] for own in (x, y)))


@lemma(
    "lib.matrix-logarithm/velocity",
    equal(log_map(x, y), tangent_of(x, congruent(F, L))),
    [matrix_cone, equal(_X, F * star(F)), equal(_Y, congruent(F, matrix_exp(L))), hermitian(L)],
)
def velocity(p: Proof) -> None:
    p.have(hermitian(congruent(F, L)), hermitian(L))
    step = tangent_of(x, congruent(F, L))
    end = p.have(equal(_Y, matrix_of(exp_map(x, step))), geodesic_from_a_factor, p.statement.hypotheses[2])
    p.conclude(p.apply(same_matrix(x=y, y=exp_map(x, step)), end), geometry.log_of_exp(x=x, v=step))


_UNDONE = [equal(G * F, IDENTITY), equal(F * G, IDENTITY)]
_step = tangent_of(x, congruent(F, L))


@lemma(
    "lib.matrix-logarithm/speed",
    equal(inner(_step, _step), _square(L)),
    [matrix_cone, equal(_X, F * star(F)), *_UNDONE, hermitian(L)],
)
def speed(p: Proof) -> None:
    p.have(hermitian(congruent(F, L)), hermitian(L))
    mirrored = [p.have(equal(star(V) * star(U), IDENTITY), adjoints(A=U * V, Z=IDENTITY)) for U, V in ((F, G), (G, F))]
    rules, back = [equal(_X, F * star(F)), *_UNDONE, *mirrored], star(G) * G
    p.have(equal(back * _X, IDENTITY) & equal(_X * back, IDENTITY), *rules)
    undone = p.apply(inverse_is(A=_X, Z=back))[1]
    metric = p.apply(facts.cone_metric(U=congruent(F, L), V=congruent(F, L)))
    p.conclude(metric, p.have(equal(metric.formula.args[1], _square(L)), undone, *rules[1:], hermitian(L)))


_error = A - congruent(Q, B)
_PLACES = [
    equal(_X, IDENTITY),
    equal(_Y, matrix_exp(A)),
    equal(_Z, congruent(Q, matrix_exp(B))),
    equal(_Z, F * star(F)),
    equal(_Y, congruent(F, matrix_exp(L))),
]


@lemma(
    "lib.matrix-logarithm/shortens",
    _square(_error) <= _square(L),
    [matrix_cone, *map(hermitian, (A, B, L)), equal(Q * star(Q), IDENTITY), *_UNDONE, *_PLACES],
)
def shortens(p: Proof) -> None:
    """The comparison inequality at the identity."""
    p.have(equal(_X, IDENTITY * star(IDENTITY)), _PLACES[0])
    p.have(equal(_X, Q * star(Q)), _PLACES[0], equal(Q * star(Q), IDENTITY))
    p.have(equal(_Y, congruent(IDENTITY, matrix_exp(A))), _PLACES[1])
    p.have(hermitian(_error), hermitian(A), hermitian(B))
    logs, gap = [p.apply(velocity(F=IDENTITY, L=A)), p.apply(velocity(y=z, F=Q, L=B))], log_map(x, y) - log_map(x, z)
    flat = p.have(equal(inner(gap, gap), _square(_error)), p.apply(speed(F=IDENTITY, G=IDENTITY, L=_error)), *logs)
    curved = p.have(equal(inner(log_map(z, y), log_map(z, y)), _square(L)), velocity(x=z), speed(x=z))
    p.conclude(flat, curved, geometry.comparison(x=x, y=y, z=z), geometry.distance(x=z, y=y))


@lemma(
    "lib.matrix-logarithm/factors",
    all_of(equal(G * F, IDENTITY), equal(F * G, IDENTITY), equal(congruent(F, congruent(G, S)), S)),
    [equal(F, Q * R), equal(G, P * star(Q)), unitary(Q), equal(P * R, IDENTITY), equal(R * P, IDENTITY)],
)
def factors(p: Proof) -> None:
    p.have(_UNDONE[0] & _UNDONE[1], *p.statement.hypotheses)
    mirrored = p.have(equal(star(G) * star(F), IDENTITY), adjoints(A=F * G, Z=IDENTITY))
    p.conclude(p.have(p.goal.args[2], _UNDONE[1], mirrored))


_factor, _whitener = Q * root(D), inverse(root(D)) * star(Q)
whitened, error = congruent(_whitener, S), matrix_log(S) - congruent(Q, matrix_log(D))
_GUESS = [matrix_cone, definite(S), unitary(Q), definite(D)]


@lemma("lib.matrix-logarithm/whitened", definite(whitened) & (_square(error) <= _square(matrix_log(whitened))), _GUESS)
def by_the_whitened_matrix(p: Proof) -> None:
    half, guess = p.apply(whitening(A=D)), congruent(Q, D)
    undone = p.apply(factors(F=_factor, G=_whitener, R=root(D), P=inverse(root(D))))
    p.apply(congruence(F=_whitener, A=S, G=_factor))
    p.apply(congruence(F=Q, A=D, G=star(Q)))
    p.apply(identity_is_definite)
    of_S, of_D, of_whitened = (p.apply(facts.logarithm(A=own))[1] for own in (S, D, whitened))
    _, at_S, at_guess = (p.apply(facts.cone_points(x=point_of(own), A=own))[2]() for own in (IDENTITY, S, guess))
    p.have(equal(matrix_of(point_of(S)), matrix_exp(matrix_log(S))), at_S, of_S)
    p.have(equal(matrix_of(point_of(guess)), congruent(Q, matrix_exp(matrix_log(D)))), at_guess, of_D)
    p.have(equal(matrix_of(point_of(guess)), _factor * star(_factor)), at_guess, half[2], half[4])
    back = p.have(
        equal(congruent(_factor, matrix_exp(matrix_log(whitened))), congruent(_factor, whitened)), of_whitened
    )
    p.have(equal(matrix_of(point_of(S)), back.formula.args[0]), at_S, back, undone[2])
    places = {"x": point_of(IDENTITY), "y": point_of(S), "z": point_of(guess)}
    logs = {"A": matrix_log(S), "B": matrix_log(D), "L": matrix_log(whitened)}
    p.conclude(p.apply(shortens(F=_factor, G=_whitener, **places, **logs)))


largest_error, off = derived(bounds.logarithm_error, defect=delta), whitened - IDENTITY


@lemma("lib.matrix-logarithm/divided", a <= largest_error, [delta < 1, a**2 <= s, (1 - delta) ** 2 * s <= delta**2])
def divided(p: Proof) -> None:
    p.have(1 - delta > 0)
    p.have(((1 - delta) * a) ** 2 <= delta**2, times(a**2 <= s, square(1 - delta)), p.statement.hypotheses[-1])
    p.conclude(roots(a=(1 - delta) * a, b=delta))


@lemma("lib.matrix-logarithm", frobenius(error) <= largest_error, [*_GUESS, frobenius(off) <= delta, delta < 1])
def logarithm_bound(p: Proof) -> None:
    p.apply(whitening(A=D))
    for own in (error, off):
        p.apply(facts.frobenius(A=own))
    shorter, log = p.apply(by_the_whitened_matrix)[1], matrix_log(whitened)
    near = p.have(_square(off) <= delta**2, times(frobenius(off) <= delta, p.have(frobenius(off) + delta >= 0)))
    p.have(_square(matrix_exp(log) - IDENTITY) <= delta**2, near, p.apply(facts.logarithm(A=whitened))[1])
    p.apply(divided(a=frobenius(error), s=_square(log)), shorter, p.apply(near_the_identity(L=log)))
