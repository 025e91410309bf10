"""Positive definite matrices of every size, real or complex."""

from ..finders.lemma import lemma
from ..finders.proof import Proof
from ..logic.axioms import matrices as facts
from ..logic.axioms.matrices import (
    IDENTITY,
    congruent,
    definite,
    hermitian,
    inverse,
    invertible,
    matrices,
    root,
    semidefinite,
    star,
    trace,
)
from ..logic.language import all_of, equal, forall, implies, unequal

A, F, G, Q, R, Y, Z = matrices("A F G Q R Y Z")


@lemma("matrices.positive-square", trace(star(A) * A) > 0, [unequal(A, 0)])
def positive_square(p: Proof) -> None:
    square = p.apply(facts.frobenius)
    p.by_contradiction()
    p.conclude(p.have(equal(A, 0), square[1], p.have(equal(trace(star(A) * A), 0), square[0])), unequal(A, 0))


@lemma("matrices.definite-is-semidefinite", semidefinite(A), [definite(A)])
def definite_is_semidefinite(p: Proof) -> None:
    with p.show(forall(Y, trace(star(Y) * A * Y) >= 0), Y) as form:
        with p.case(equal(Y, 0)) as nothing:
            p.conclude(equal(Y, 0))
        with p.case(unequal(Y, 0)) as something:
            p.conclude(p[definite(A)][1](Y))
        with p.show(implies(trace(star(Y) * A * Y) < 0, equal(Y, 0))) as either:
            p.by_contradiction()
            p.conclude(something)
        p.conclude(nothing, either)
    p.conclude(p[definite(A)][0], form)


@lemma("matrices.cancel", unequal(F * Y, 0), [equal(G * F, IDENTITY), unequal(Y, 0)])
def cancel(p: Proof) -> None:
    vanishes = p.by_contradiction()
    first, second = p.have(equal(G * (F * Y), 0), vanishes), p.have(equal(G * (F * Y), Y), equal(G * F, IDENTITY))
    p.conclude(p.apply(_both(A=G * (F * Y), Y=Y, Z=0 * Y), first, second), unequal(Y, 0))


@lemma("matrices.equal-to-one-matrix", equal(Y, Z), [equal(A, Y), equal(A, Z)])
def _both(p: Proof) -> None:
    p.conclude(equal(A, Y), equal(A, Z))


@lemma("matrices.congruence", definite(congruent(F, A)), [definite(A), equal(F * G, IDENTITY)])
def congruence(p: Proof) -> None:
    mirrored = p.have(equal(star(G) * star(F), IDENTITY), adjoints(A=F * G, Z=IDENTITY))
    with p.show(forall(Y, implies(unequal(Y, 0), trace(star(Y) * congruent(F, A) * Y) > 0)), Y) as form:
        p.apply(cancel(F=star(F), G=star(G)), mirrored)
        p.conclude(p[definite(A)][1](star(F) * Y))
    p.conclude(p.have(hermitian(congruent(F, A)), p[definite(A)][0]), form)


@lemma("matrices.adjoints", equal(star(A), star(Z)), [equal(A, Z)])
def adjoints(p: Proof) -> None:
    p.conclude(equal(A, Z))


@lemma("matrices.identity-is-definite", definite(IDENTITY))
def identity_is_definite(p: Proof) -> None:
    with p.show(forall(Y, implies(unequal(Y, 0), trace(star(Y) * IDENTITY * Y) > 0)), Y) as form:
        p.conclude(positive_square(A=Y))
    p.conclude(form)


@lemma("matrices.one-inverse", equal(G, Z), [equal(G * A, IDENTITY), equal(A * Z, IDENTITY)])
def one_inverse(p: Proof) -> None:
    first = p.have(equal(G * A * Z, G), equal(A * Z, IDENTITY))
    p.apply(_both(A=G * A * Z, Y=G, Z=Z), first, p.have(equal(G * A * Z, Z), equal(G * A, IDENTITY)))


@lemma(
    "matrices.inverse-is",
    invertible(A) & equal(inverse(A), Z),
    [equal(Z * A, IDENTITY), equal(A * Z, IDENTITY)],
)
def inverse_is(p: Proof) -> None:
    with p.show(invertible(A)) as exists:
        p.take(Z)
        p.conclude()
    p.conclude(exists, p.apply(one_inverse(G=inverse(A)), p.apply(facts.inverse_matrix)[0]))


_R, _Q = root(A), inverse(root(A))


@lemma(
    "matrices.whitening",
    all_of(
        semidefinite(A),
        invertible(_R),
        hermitian(_R),
        hermitian(_Q),
        equal(_R * _R, A),
        equal(_Q * _R, IDENTITY),
        equal(_R * _Q, IDENTITY),
    ),
    [definite(A)],
)
def whitening(p: Proof) -> None:
    p.apply(definite_is_semidefinite)
    half = p.apply(facts.square_root)
    p.have(invertible(_R), half[2]())
    symmetric, undone = p.have(hermitian(_R), half[0][0]), p.apply(facts.inverse_matrix(A=_R))
    mirrored = p.apply(adjoints(A=_R * _Q, Z=IDENTITY))
    p.have(equal(star(_Q) * _R, IDENTITY), mirrored, symmetric)
    p.apply(one_inverse(G=star(_Q), A=_R, Z=_Q), undone[1])
    p.conclude()


@lemma("matrices.inverse-of-a-square", invertible(A) & equal(inverse(A), _Q * _Q), [definite(A)])
def inverse_of_a_square(p: Proof) -> None:
    p.apply(whitening)
    p.apply(_square_undone(R=_R, Q=_Q))
    p.apply(inverse_is(Z=_Q * _Q))


@lemma(
    "matrices.square-undone",
    equal(Q * Q * A, IDENTITY) & equal(A * (Q * Q), IDENTITY),
    [equal(A, R * R), equal(Q * R, IDENTITY), equal(R * Q, IDENTITY)],
)
def _square_undone(p: Proof) -> None:
    p.conclude(*p.statement.hypotheses)
