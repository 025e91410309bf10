"""Weighted sums of self-concordant functions."""

from ....finders.hints import times
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms.smoothness import smooth_combination
from ....logic.language import equal, forall, implies, nonnegatives, positives, reals, symbols
from ....logic.manifold import SET, functions, third
from ....logic.reals import absolute, maximum, sqrt
from ....logic.statement import Instance
from ....logic.terms import Operator, Term, function
from ..interior_point.newton_notions import y
from .local_norms import roots
from .notions import H, self_concordant, sigma, u, v, weakly_self_concordant, x

(f_1, f_2), (D_1, D_2) = functions("f_1 f_2"), symbols("D_1 D_2", SET)
alpha, beta = positives("alpha beta")
sigma_1, sigma_2, A, B, h, h_1, h_2, k_1, k_2 = nonnegatives("sigma_1 sigma_2 A B h h_1 h_2 k_1 k_2")
T, T_1, T_2 = reals("T T_1 T_2")
SUM, COMMON = function(y, alpha * f_1(y) + beta * f_2(y)), function(y, D_1(y) & D_2(y))
CONSTANT = maximum(sigma_1 / sqrt(alpha), sigma_2 / sqrt(beta))


@lemma(
    "hirai.lemma-3.2/one-term",
    absolute(T) <= 2 * sigma * sqrt(B) * h,
    [absolute(T) <= 2 * sigma_1 * sqrt(A) * h, alpha * A <= B, sigma_1 / sqrt(alpha) <= sigma],
)
def one_term(p: Proof) -> None:
    p.have(sqrt(alpha) > 0)
    scaled = p.have(sigma_1 <= sigma * sqrt(alpha), sigma_1 / sqrt(alpha) <= sigma)
    p.have(sigma >= 0, scaled)
    p.have((sqrt(alpha) * sqrt(A)) ** 2 <= sqrt(B) ** 2, alpha * A <= B)
    shorter = p.apply(roots(m=sqrt(alpha) * sqrt(A), n=sqrt(B)))
    p.conclude(p.statement.hypotheses[-3], times(scaled, sqrt(A), h), times(shorter, sigma, h))


_long = alpha * k_1 + beta * k_2


@lemma(
    "hirai.lemma-3.2/two-terms",
    absolute(alpha * T_1 + beta * T_2) <= 2 * sigma * sqrt(_long) * (alpha * h_1 + beta * h_2),
    [
        absolute(T_1) <= 2 * sigma_1 * sqrt(k_1) * h_1,
        absolute(T_2) <= 2 * sigma_2 * sqrt(k_2) * h_2,
        sigma_1 / sqrt(alpha) <= sigma,
        sigma_2 / sqrt(beta) <= sigma,
    ],
)
def two_terms(p: Proof) -> None:
    p.have((sqrt(alpha) > 0) & (sqrt(beta) > 0) & (_long >= 0))
    first = p.apply(one_term(T=T_1, A=k_1, B=_long, h=h_1))
    second = p.apply(one_term(T=T_2, A=k_2, B=_long, h=h_2, alpha=beta, sigma_1=sigma_2))
    whole, bound = alpha * T_1 + beta * T_2, alpha * absolute(T_1) + beta * absolute(T_2)
    below, above = (
        p.have(
            side * whole <= bound, times(side * T_1 <= absolute(T_1), alpha), times(side * T_2 <= absolute(T_2), beta)
        )
        for side in (1, -1)
    )
    p.have(absolute(whole) ** 2 <= bound**2, below * above, equal(absolute(whole) ** 2, whole**2))
    p.conclude(roots(m=absolute(whole), n=bound), first * alpha, second * beta)


def _kept(notion: Operator) -> Term:
    return implies(notion(f_1, D_1, sigma_1) & notion(f_2, D_2, sigma_2), notion(SUM, COMMON, CONSTANT))


@lemma("hirai.lemma-3.2", _kept(self_concordant) & _kept(weakly_self_concordant))
def lemma_3_2(p: Proof) -> None:
    for own in (f_1, f_2, SUM):  # so that the local norms are defined
        with p.show(forall([x, v], implies(every := forall(u, H(own, x, u, u) >= 0), H(own, x, v, v) >= 0)), x, v):
            p.conclude(p[every](v))
    p.have((sqrt(alpha) > 0) & (sqrt(beta) > 0))
    gap = sigma_1 / sqrt(alpha) - sigma_2 / sqrt(beta)
    p.have(sigma_1 / sqrt(alpha) <= CONSTANT, absolute(gap) >= gap)
    p.have(sigma_2 / sqrt(beta) <= CONSTANT, absolute(gap) >= -gap)
    for notion, vectors in ((self_concordant, (u, v)), (weakly_self_concordant, (u,))):
        with p.show(_kept(notion)), p.show(notion(SUM, COMMON, CONSTANT), x):
            first, second = p[notion(f_1, D_1, sigma_1)](x), p[notion(f_2, D_2, sigma_2)](x)
            p.have(first[0].formula & second[0].formula, first[0], second[0])

            def adds(own: Term, way: Term) -> Instance:
                return smooth_combination(f=f_1, g=f_2, a=alpha, b=beta, c=0, x=x, u=own, v=way, w=own)

            with p.show(p.goal.args[1], u) as semidefinite:
                p.conclude(adds(u, u), first[1](u) * alpha, second[1](u) * beta)
            with p.show(p.goal.args[2], *vectors) as bounded:
                way = vectors[-1]
                use = two_terms(
                    sigma=CONSTANT,
                    **{f"T_{i}": third(own, x, way, u, u) for i, own in ((1, f_1), (2, f_2))},
                    **{f"h_{i}": H(own, x, u, u) for i, own in ((1, f_1), (2, f_2))},
                    **{f"k_{i}": H(own, x, way, way) for i, own in ((1, f_1), (2, f_2))},
                )
                signs = [known[1](own) for known in (first, second) for own in vectors]
                found = p.apply(use, first[2](*vectors), second[2](*vectors), *signs)
                p.conclude(found, adds(u, way), adds(way, way))
            p.conclude(p.have(p.goal.args[0], adds(u, u)), semidefinite, bounded)
    p.conclude()
