"""The local norm and its dual, at one point."""

from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import geometry
from ....logic.axioms.hessians import hessian_has_an_inverse, hessian_is_symmetric, inverse_hessian, positive_definite
from ....logic.language import all_of, equal, forall, reals, unequal
from ....logic.manifold import differentiable, hessian, inner, smooth
from ..interior_point.newton_notions import dual_norm, q, w
from .notions import H, f, local_norm, u, v, x

A, B, C, k, m, n = reals("A B C k m n")
_definite = positive_definite(f, x)


@lemma("hirai.section-3/roots", m <= n, [m**2 <= n**2, n >= 0])
def roots(p: Proof) -> None:
    p.by_contradiction()
    p.conclude(p[m > n] * p[m + n > 0])


@lemma("hirai.section-3/cancel", m <= n, [m**2 <= m * n, n >= 0])
def cancel(p: Proof) -> None:
    p.by_contradiction()
    p.conclude(p[m > n] * p.have(m > 0, m > n, n >= 0))


@lemma("hirai.section-3/transitive", A <= C, [A <= B, B <= C])
def transitive(p: Proof) -> None:
    p.conclude(A <= B, B <= C)


_never_negative = forall(k, 2 * k * B <= A * k**2 + C)


@lemma("hirai.section-3/discriminant", B**2 <= A * C, [A >= 0, _never_negative])
def discriminant(p: Proof) -> None:
    with p.case(A > 0) as curved:
        p.conclude(p[_never_negative](B / A) * A)
    with p.case(equal(A, 0)) as flat:
        p.by_contradiction()
        p.have(B**2 > 0, equal(A, 0))
        p.have(unequal(B, 0), B**2 > 0)
        p.conclude(p[_never_negative]((C + 1) / (2 * B)), equal(A, 0))
    p.conclude(curved, flat)


@lemma("hirai.section-3/semidefinite", smooth(f, x) & (H(f, x, u, u) >= 0) & differentiable(f, x), [_definite])
def semidefinite(p: Proof) -> None:
    known = p.have(smooth(f, x), p[_definite][0])
    with p.show(H(f, x, u, u) >= 0) as sign:
        with p.case(equal(u, 0)) as still:
            p.conclude(equal(u, 0))
        with p.case(unequal(u, 0)) as moving:
            p.conclude(p[_definite][1](u))
        p.conclude(still, moving)
    p.have(differentiable(f, x), geometry.exp_of_zero, geometry.hessian_along_a_line(v=u, t=0))
    p.conclude(known, sign)


@lemma("hirai.section-3/cauchy-schwarz", H(f, x, u, v) <= local_norm(f, x, u) * local_norm(f, x, v), [_definite])
def cauchy_schwarz(p: Proof) -> None:
    p.apply(semidefinite)
    p.apply(semidefinite(u=v))
    with p.show(forall(k, 2 * k * H(f, x, u, v) <= H(f, x, u, u) * k**2 + H(f, x, v, v)), k):
        p.conclude(semidefinite(u=k * u - v), hessian_is_symmetric(f=f, x=x, u=u, v=v))
    squared = p.apply(discriminant(A=H(f, x, u, u), B=H(f, x, u, v), C=H(f, x, v, v)))
    product = local_norm(f, x, u) * local_norm(f, x, v)
    p.have(H(f, x, u, v) ** 2 <= product**2, squared)
    p.conclude(roots(m=H(f, x, u, v), n=product))


_raised, _size = inverse_hessian(f, x, q), dual_norm(f, x, q)


@lemma(
    "hirai.section-3/dual-norm",
    all_of(
        smooth(f, x),
        inner(q, _raised) >= 0,
        H(f, x, _raised, _raised) >= 0,
        _size >= 0,
        equal(_size**2, inner(q, _raised)),
        equal(_size**2, H(f, x, _raised, _raised)),
        equal(local_norm(f, x, _raised), _size),
        differentiable(f, x),
    ),
    [_definite],
)
def dual(p: Proof) -> None:
    solves, sign = p.apply(hessian_has_an_inverse(f=f, x=x, u=q)), p.apply(semidefinite(u=_raised))
    p.have(inner(q, _raised) >= 0, solves, sign)
    p.have(_size >= 0, dual_norm)
    squared = p.have(equal(_size**2, inner(q, _raised)), dual_norm)
    p.have(equal(_size**2, H(f, x, _raised, _raised)), squared, solves)
    p.have(equal(local_norm(f, x, _raised), _size), dual_norm, solves)


@lemma("hirai.section-3/pairing", inner(q, w) <= _size * local_norm(f, x, w), [_definite])
def pairing(p: Proof) -> None:
    p.apply(semidefinite(u=w))
    size = p.apply(dual)[6]
    bound = p.have(H(f, x, _raised, w) <= _size * local_norm(f, x, w), cauchy_schwarz(u=_raised, v=w), size)
    p.conclude(bound, hessian_has_an_inverse(f=f, x=x, u=q))


@lemma(
    "hirai.section-3/newton-equation",
    equal(_size, local_norm(f, x, v)) & equal(inner(q, v), -(_size**2)),
    [_definite, equal(hessian(f, x, v), -q)],
)
def newton_equation(p: Proof) -> None:
    solves, size = p[equal(hessian(f, x, v), -q)], p.apply(dual)
    p.apply(semidefinite(u=v))
    swapped = p.apply(hessian_is_symmetric(f=f, x=x, u=v, v=_raised))
    first = p.have(equal(H(f, x, v, _raised), -inner(q, _raised)), solves)
    second = p.have(equal(H(f, x, _raised, v), inner(q, v)), hessian_has_an_inverse(f=f, x=x, u=q))
    falls = p.have(equal(inner(q, v), -(_size**2)), swapped, first, second, size[4])
    own = p.have(equal(H(f, x, v, v), -inner(q, v)), solves)
    p.have(equal(local_norm(f, x, v) ** 2, _size**2), own, falls)
    p.conclude(roots(m=_size, n=local_norm(f, x, v)), roots(n=_size, m=local_norm(f, x, v)))


@lemma("hirai.section-3/dual-norm-is-positive", _size > 0, [_definite, unequal(q, 0)])
def dual_is_positive(p: Proof) -> None:
    size = p.apply(dual)
    with p.show(unequal(_raised, 0)):
        vanishes = p.by_contradiction()
        image = p.have(equal(hessian(f, x, _raised), 0), vanishes)
        p.conclude(p.have(equal(q, 0), image, hessian_has_an_inverse(f=f, x=x, u=q)))
    p.have(_size**2 > 0, size[5], p[_definite][1](_raised))
