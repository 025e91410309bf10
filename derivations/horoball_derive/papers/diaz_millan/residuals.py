"""Theorem 22: the first N steps of Algorithm 2."""

from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms.busemann import b_subgradient, busemann_is_differentiable, horofunction
from ...logic.language import all_of, equal, exists, forall, implies, naturals, nonnegatives, reals, sequences, symbols
from ...logic.manifold import busemann, differentiable, dist, exp_map, log_map, minimises, norm, prox
from ...logic.reals import CURVE, sqrt
from ...logic.terms import POINT, VECTOR, Term, function
from . import descent
from .descent import anywhere, error_rule, f, sigma, x
from .horofunctions.horospheres import to_level
from .horofunctions.limits import roots
from .samples import LESS, origin, out, vector

i, j, k, N = naturals("i j k N")
F, G = symbols("F G", CURVE)
p, q = sequences("p q", POINT)
(v,), (mu,) = sequences("v", VECTOR, q), sequences("mu")
(b, bound), (d, w) = reals("b bound"), nonnegatives("d w")

_falls = forall(k, implies(k < N, F(k + 1) <= F(k) - G(k)))


@lemma("bhpp.theorem-22/some-step", exists(k, (k < N) & (N * G(k) <= F(0))), [N > 0, _falls, F(N) >= 0])
def some_step(proof: Proof) -> None:
    large = proof.by_contradiction()
    spent = (N * F(j) <= (N - j) * F(0)) & implies(j > 0, N * F(j) < (N - j) * F(0))
    with proof.induction(j, implies(j <= N, spent)) as always:
        proof.introduce()
        before = proof.have(N * F(j) <= (N - j) * F(0), implies(j <= N, spent))
        step = proof.have(N * G(j) > F(0), large(j))
        proof.have(N * F(j + 1) < (N - (j + 1)) * F(0), before, step, proof[_falls](j) * N)
    proof.conclude(always(N), proof[F(N) >= 0] * N)


_penalty = descent.mu


@lemma(
    "bhpp.theorem-22/residuals",
    (d <= (1 + sigma) * bound / (1 - sigma)) & (w <= _penalty * (1 + sigma) * bound / (1 - sigma) ** 2),
    [sigma < 1, b <= bound, b >= descent.cosine * d, b >= (1 - sigma) * w / _penalty],
)
def from_the_depth(proof: Proof) -> None:
    proof.apply(descent.has_cosine)
    constants = proof.apply(descent.weaker)
    proof.have(1 - sigma > 0)
    proof.have(
        d <= (1 + sigma) * bound / (1 - sigma),
        proof.have(descent.ratio * d <= bound, constants[2] * d, b >= descent.cosine * d, b <= bound),
    )
    slope = proof.have(
        descent.ratio * (1 - sigma) * w <= (1 - sigma) * w, proof.have(descent.ratio <= 1) * (1 - sigma) * w
    )
    proof.conclude(
        proof.have(
            descent.ratio * (1 - sigma) * w <= _penalty * bound, slope, b >= (1 - sigma) * w / _penalty, b <= bound
        )
    )


def depth(k: Term) -> Term:
    return busemann(q(k), -v(k), p(k))


def triple(k: Term) -> dict[str, Term]:
    return {"p": p(k), "q": q(k), "v": v(k), "mu": mu(k)}


# The algorithm stops if v is zero, so these are the runs that take N steps or more.
STEP = all_of(
    mu(k) > 0,
    b_subgradient(f, q(k), v(k)),
    error_rule(q(k), v(k), p(k), mu(k)),
    norm(v(k)) > 0,
    equal(p(k + 1), to_level(q(k), -v(k), 0, p(k))),
)
_runs, _D = forall(k, implies(k < N, STEP)), dist(p(0), x)
_bounds = all_of(
    k < N,
    depth(k) <= _D / sqrt(N),
    dist(q(k), p(k)) <= (1 + sigma) * _D / ((1 - sigma) * sqrt(N)),
    norm(v(k)) <= mu(k) * (1 + sigma) * _D / ((1 - sigma) ** 2 * sqrt(N)),
)


def projections_are_defined(proof: Proof) -> None:
    (n,) = reals("k")
    with proof.show(forall(n, implies(norm(v(n)) > 0, differentiable(horofunction(q(n), -v(n)), p(n))))):
        proof.apply(busemann_is_differentiable(q=q(n), v=-v(n), p=p(n)))


@lemma("bhpp.theorem-22", exists(k, _bounds), [minimises(f, x), sigma < 1, N > 0, _runs])
def theorem_22(proof: Proof) -> None:
    projections_are_defined(proof)
    root = proof.have(sqrt(N) > 0, equal(sqrt(N) ** 2, N))
    proof.have(
        ((1 - sigma) * sqrt(N) > 0) & ((1 - sigma) ** 2 * sqrt(N) > 0),
        root * (1 - sigma),
        root * (1 - sigma) * (1 - sigma),
    )
    left, spent = function(k, dist(p(k), x) ** 2), function(k, depth(k) ** 2)
    with proof.show(forall(k, implies(k < N, left(k + 1) <= left(k) - spent(k)))):
        proof.conclude(proof.apply(descent.falls(after=p(k + 1), **triple(k)), proof[_runs](k)))
    proof.obtain(some_step(F=left, G=spent), i)
    deep = proof.apply(descent.is_deep(**triple(i)), step := proof[_runs](i))
    proof.have(step.formula, step)
    proof.have((sqrt(N) * depth(i)) ** 2 <= _D**2, proof[equal(sqrt(N) ** 2, N)] * spent(i), N * spent(i) <= left(0))
    proof.have(depth(i) <= _D / sqrt(N), roots(a=sqrt(N) * depth(i), b=_D))
    sizes = {"b": depth(i), "d": dist(q(i), p(i)), "w": norm(v(i))}
    others = proof.apply(from_the_depth(bound=_D / sqrt(N), mu=mu(i), **sizes), deep)
    proof.take(i)
    proof.conclude(others)


# Each q is the proximal point of a point beside p, so near that the error rule holds.
_aim = log_map(p(k), anywhere)
_beside = exp_map(p(k), sigma * dist(p(k), prox(f, p(k), 1 / mu(k))) / (2 * norm(_aim)) * _aim)
RUNS = {
    N: lambda sample: sample.number(sample.choice([1, 2, 3])),
    k: [0, 1, 2],
    mu(k): (2, 5),
    q(k): prox(f, _beside, 1 / mu(k)),
    v(k): mu(k) * log_map(q(k), _beside),
    p(k + 1): to_level(q(k), -v(k), 0, p(k)),
}
TOO_SHALLOW = depth(N - 1) <= LESS * _D
AT_ONCE = {N: 1, k: [0], sigma: 0, mu(k): 1, q(k): origin, v(k): vector(1, 0), p(0): out(1, 0), p(k + 1): origin}
