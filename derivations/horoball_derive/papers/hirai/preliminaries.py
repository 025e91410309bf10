"""Section 2: bilinear forms, and the Hessian under an affine connection."""

from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import analysis, geometry
from ...logic.axioms import matrices as facts
from ...logic.axioms.matrices import (
    IDENTITY,
    definite,
    hermitian,
    inverse,
    invertible,
    matrices,
    semidefinite,
    star,
    trace,
)
from ...logic.language import all_of, equal, forall, iff, implies, positives, reals, strictly_between, symbols
from ...logic.manifold import exp_map, hyperbolic, inner, smooth, tangents, third, transport
from ...logic.reals import CURVE, has_derivative, sqrt
from ...logic.terms import Term, as_term, function
from ...theory import matrices as theory
from ..declaring import stated, unproved
from .concordance import local_norms
from .concordance.notions import H, differential, f, u, v, x

F, G, P, Q, U, Y, tau = matrices("F G P Q U Y tau")
a, b, c, s, t = reals("a b c s t")
(w,), (delta, kappa), (F_1, F_2) = tangents("w", x), positives("delta kappa"), symbols("F_1 F_2", CURVE)


def _form(matrix: Term, vector: Term) -> Term:
    return trace(star(vector) * matrix * vector)


def _inverses(matrix: Term, other: Term) -> list[Term]:
    return [hermitian(matrix), hermitian(other), equal(other * matrix, IDENTITY), equal(matrix * other, IDENTITY)]


@lemma(
    "hirai.eq-2.1-2.4/inverse",
    all_of(invertible(G), *_inverses(G, inverse(G)), semidefinite(G), semidefinite(inverse(G))),
    [definite(G)],
)
def inverse_form(p: Proof) -> None:
    p.apply(theory.inverse_of_a_square(A=G))
    undone, form = p.apply(facts.inverse_matrix(A=G)), p.apply(theory.definite_is_semidefinite(A=G))
    symmetric = p.have(hermitian(G), form[0])
    p.have(equal(star(inverse(G)) * G, IDENTITY), p.apply(theory.adjoints(A=G * inverse(G), Z=IDENTITY)), symmetric)
    mirrored = p.apply(theory.one_inverse(G=star(inverse(G)), A=G, Z=inverse(G)), undone[1])
    with p.show(forall(Y, _form(inverse(G), Y) >= 0), Y) as positive:
        p.conclude(form[1](inverse(G) * Y), mirrored, undone)
    p.have(semidefinite(inverse(G)), mirrored, positive)
    p.conclude()


_pairs = [*_inverses(F, P), *_inverses(G, Q)]


@lemma("hirai.eq-2.1-2.4/order", semidefinite(P - Q), [*_pairs, semidefinite(F), semidefinite(G - F)])
def order(p: Proof) -> None:
    with p.show(forall(Y, _form(P - Q, Y) >= 0), Y) as positive:
        p.conclude(p[semidefinite(F)][1]((P - Q) * Y), p[semidefinite(G - F)][1](Q * Y), *_pairs)
    p.conclude(p.have(hermitian(P - Q), hermitian(P), hermitian(Q)), positive)


_parabola = forall(t, a - 2 * t * b + t**2 * c >= 0)


@lemma("hirai.eq-2.1-2.4/discriminant", b <= sqrt(a) * sqrt(c), [a >= 0, c >= 0, _parabola])
def discriminant(p: Proof) -> None:
    with p.show(forall(t, 2 * t * b <= c * t**2 + a), t):
        p.conclude(p[_parabola](t))
    squared = p.apply(local_norms.discriminant(A=c, B=b, C=a))
    root = sqrt(a) * sqrt(c)
    p.conclude(p.have(b**2 <= root**2, squared), p.have(root >= 0))


_pulled_back = star(tau) * G * tau
_its_inverse = inverse(tau) * inverse(G) * star(inverse(tau))


@lemma(
    "hirai.eq-2.1-2.4",
    all_of(
        equal(inverse(_pulled_back), _its_inverse),
        iff(semidefinite(G - F), semidefinite(inverse(F) - inverse(G))),
        trace(star(P) * U) <= sqrt(_form(inverse(G), P)) * sqrt(_form(G, U)),
    ),
    [definite(F), definite(G), invertible(tau)],
)
def forms(p: Proof) -> None:
    _, ordered, _ = p.goal.args
    p.apply(inverse_form(G=F))
    of_G, undone = p.apply(inverse_form(G=G)), p.apply(facts.inverse_matrix(A=tau))
    products = [(tau, inverse(tau)), (inverse(tau), tau)]
    mirrored = [
        p.have(equal(star(right) * star(left), IDENTITY), p.apply(theory.adjoints(A=left * right, Z=IDENTITY)))
        for left, right in products
    ]
    for product in (_its_inverse * _pulled_back, _pulled_back * _its_inverse):
        p.have(equal(product, IDENTITY), undone, *mirrored, of_G[3], of_G[4])
    p.apply(theory.inverse_is(A=_pulled_back, Z=_its_inverse))
    with p.show(implies(*ordered.args)):
        p.apply(order(F=F, G=G, P=inverse(F), Q=inverse(G)))
    with p.show(implies(*ordered.args[::-1])):
        p.apply(order(F=inverse(G), G=inverse(F), P=G, Q=F))
    sizes = {"a": _form(inverse(G), P), "b": trace(star(P) * U), "c": _form(G, U)}
    p.have(sizes["a"] >= 0, of_G[6][1](P))
    p.have(sizes["c"] >= 0, of_G[5][1](U))
    with p.show(forall(t, sizes["a"] - 2 * t * sizes["b"] + t**2 * sizes["c"] >= 0), t):
        p.conclude(of_G[5][1](inverse(G) * P - t * U), *_inverses(G, inverse(G)))
    p.apply(discriminant(**sizes))
    p.conclude()


def _along(time: Term) -> Term:
    return exp_map(x, time * u)


def _near(condition: Term) -> Term:
    return forall(t, implies(strictly_between(-delta, t, delta), condition))


_velocity, _line = transport(x, _along(t), u), function(s, f(_along(s)))
_slope, _bend = (
    function(t, own) for own in (differential(f, _along(t), _velocity), H(f, _along(t), _velocity, _velocity))
)
_is_smooth = _near(smooth(f, _along(t)))
_derivatives = _near(has_derivative(_line, t, F_1(t)) & has_derivative(F_1, t, F_2(t)))
(A, B) = symbols("A B", CURVE)
_agree = _near(equal(A(t), B(t)))


@lemma(
    "hirai.lemma-2.2-2.4/local",
    has_derivative(B, s, a),
    [_agree, strictly_between(-delta, s, delta), has_derivative(A, s, a)],
)
def local(p: Proof) -> None:
    cases = []
    for side, room in ((s >= 0, delta - s), (s < 0, delta + s)):
        with p.case(side) as case:
            with p.show(forall(t, implies(strictly_between(s - room, t, s + room), equal(A(t), B(t)))), t) as same:
                p.have(strictly_between(-delta, t, delta), side, s - room < t, t < s + room)
                p.conclude(p[_agree](t))
            p.apply(analysis.local_derivative(F=A, G=B, x=s, a=a, delta=room), same)
        cases.append(case)
    p.conclude(*cases)


@lemma(
    "hirai.lemma-2.2-2.4",
    equal(F_2(0), H(f, x, u, u)) & has_derivative(F_2, 0, third(f, x, u, u, u)),
    [_is_smooth, _derivatives],
)
def diagonals(p: Proof) -> None:
    line = {"f": f, "x": x, "v": u}
    with p.show(_near(equal(_slope(t), F_1(t))), t):
        p.apply(geometry.hessian_along_a_line(**line, u=u, t=t), p[_is_smooth](t))
        rate = p.apply(geometry.gradient_along_a_line(**line, t=t))
        p.apply(analysis.one_derivative(F=_line, x=t, a=_slope(t), b=F_1(t)), rate, p[_derivatives](t))
    with p.show(_near(equal(_bend(t), F_2(t))), t) as second:
        rate = p.apply(geometry.hessian_along_a_line(**line, u=u, t=t), p[_is_smooth](t))[1]
        p.apply(local(A=_slope, B=F_1, s=t, a=_bend(t), delta=delta), rate)
        p.apply(analysis.one_derivative(F=F_1, x=t, a=_bend(t), b=F_2(t)), p[_derivatives](t))
    still = p.have(equal(_along(as_term(0)), x), geometry.exp_of_zero(x=x))
    kept = p.apply(geometry.transport_along_a_line(x=x, v=u, u=u, s=0, t=0))[1]
    p.have(smooth(f, x), p[_is_smooth](0), still)
    rate = p.apply(geometry.third_along_a_line(**line, u=u, w=u, t=0), p[_is_smooth](0))
    p.have(has_derivative(_bend, 0, third(f, x, u, u, u)), rate, still, kept)
    p.apply(local(A=_bend, B=F_2, s=0, a=third(f, x, u, u, u), delta=delta))
    p.conclude(second(0), still, kept)


_curvature = -kappa * (inner(v, w) * u - inner(u, w) * v)
_RIEMANNIAN = "The paper allows any affine connection without torsion; this covers that of a Hadamard manifold."

CLAIMS = [
    stated(
        forms,
        "Inverse forms, their order, and Cauchy–Schwarz",
        "equations (2.1) to (2.4)",
        note=(
            "A form is its matrix. The vector and the covector of (2.4) are U and P, each with one column that is not "
            "zero. Equation (2.2), on eigenvalues, is not covered."
        ),
    ),
    stated(
        unproved("hirai.lemma-2.1", equal(H(f, x, u, v), H(f, x, v, u)), [smooth(f, x)]),
        "The Hessian is symmetric",
        "Lemma 2.1",
        note=f"{_RIEMANNIAN} Other proofs use it as an axiom.",
        missing="Vector fields and their bracket, of which the language cannot speak.",
    ),
    stated(
        diagonals,
        "The diagonals of H and T are derivatives along geodesics",
        "Lemmas 2.2 and 2.4",
        note=f"F₁ and F₂ are the first two derivatives of f along the geodesic. {_RIEMANNIAN}",
        draw={F_1: _slope, F_2: _bend, delta: (0.1, 1), t: [0, delta / 2]},
    ),
    stated(
        unproved(
            "hirai.lemma-2.3",
            equal(third(f, x, u, v, w), third(f, x, v, u, w) - differential(f, x, _curvature)),
            [hyperbolic(kappa), smooth(f, x)],
        ),
        "Curvature makes T asymmetric",
        "Lemma 2.3",
        note="The paper states it for every manifold. This is its case in hyperbolic space, with R(u, v)w from (4.6).",
        missing="Vector fields and the curvature tensor, of which the language cannot speak.",
    ),
]
