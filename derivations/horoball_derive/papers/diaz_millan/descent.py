"""One step of Algorithm 2: from p, by the triple at q with the vector v, to the horosphere through q."""

from typing import Any

from ...evidence.values.sample import Sample
from ...finders.hints import square
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import geometry
from ...logic.axioms.busemann import b_subgradient, busemann_is_differentiable
from ...logic.language import all_of, equal, nonnegatives, positives, reals, symbol
from ...logic.manifold import busemann, dist, functions, inner, log_map, minimises, norm, points, tangents
from ...logic.reals import maximum, sqrt
from ...logic.terms import POINT, Term
from ...theory.geometry import cauchy_schwarz
from .horofunctions import gradients, rays
from .horofunctions.horospheres import arrives, to_level
from .horofunctions.limits import roots
from .horofunctions.rays import moving, p, q, v
from .samples import unit

(f,), (x, anywhere), (aside,) = functions("f"), points("x anywhere"), tangents("aside", q)
(mu, w), (sigma, a, e) = positives("mu w"), nonnegatives("sigma a e")
pairing, level = reals("P level")
after = symbol("after", POINT, "p_{+}")
b, d, cosine = busemann(q, -v, p), dist(q, p), sqrt(1 - sigma**2)


def error_rule(q: Term, v: Term, p: Term, mu: Term) -> Term:
    """(45)."""
    return norm(mu * log_map(q, p) - v) <= sigma * maximum(norm(v), mu * dist(q, p))


def edge(sample: Sample) -> Any:
    """The recipe for a point p at which the error rule holds, in either branch and mostly with equality."""
    slope, most = sample[v], sample[sigma] * sample.choice([1, 1, sample.number(sample.share())])
    direction = unit(sample)
    lean, size = most * (direction @ slope), sample.mp.sqrt(slope @ slope)
    error = most * max(size, (lean + sample.mp.sqrt(lean**2 + (1 - most**2) * size**2)) / (1 - most**2))
    return sample.moved(sample[q], (slope + direction * min(error, 3 * size)) / sample[mu])


VALID = [sigma < 1, moving, error_rule(q, v, p, mu)]
PROJECTS = equal(after, to_level(q, -v, 0, p))
ONE_STEP = [minimises(f, x), b_subgradient(f, q, v), *VALID, PROJECTS]


def downhill(proof: Proof) -> None:
    """The ray runs against v, and its Busemann function has a gradient."""
    proof.apply(busemann_is_differentiable(v=-v))


@lemma(
    "bhpp.lemma-20", dist(after, x) ** 2 <= dist(p, x) ** 2 - b**2, [moving, busemann(q, -v, x) <= 0, b > 0, PROJECTS]
)
def lemma_20(proof: Proof) -> None:
    downhill(proof)
    there = proof.apply(arrives(v=-v, y=after, c=0))
    back = proof.apply(gradients.steepest(v=-v, p=after, y=p, t=b))
    inward = proof.apply(gradients.supports(v=-v, p=after, y=x))
    proof.have(inner(log_map(after, p), log_map(after, x)) <= 0, back, inward * b, there[0])
    proof.conclude(geometry.comparison(x=after, y=p, z=x))


@lemma("bhpp.theorem-21/cosine", (cosine > 0) & equal(cosine**2, 1 - sigma**2), [sigma < 1])
def has_cosine(proof: Proof) -> None:
    proof.have(1 - sigma**2 > 0, proof[sigma < 1] * (1 + sigma))
    proof.conclude(equal(cosine**2, 1 - sigma**2), cosine >= 0, 1 - sigma**2 > 0)


_triangle, _small = equal(e**2, a**2 + w**2 - 2 * pairing), e <= sigma * maximum(w, a)


@lemma(
    "bhpp.theorem-21/branches",
    (pairing >= cosine * a * w) & (pairing >= (1 - sigma) * w**2),
    [sigma < 1, _triangle, w**2 - pairing <= w * e, _small],
)
def branches(proof: Proof) -> None:
    """Here a = mu d(q, p), w = |v|, e is the error, and P is the product of v with mu log_q p."""
    squared = proof.apply(has_cosine)[1]
    cases = []
    for larger, other, order in ((w, a, w >= a), (a, w, w < a)):
        with proof.case(order) as case:
            gap = proof.have(equal(abs(w - a), larger - other), order)
            small = proof.have(e <= sigma * larger, _small, gap)
            proof.have(e**2 <= (sigma * larger) ** 2, small * (sigma * larger + e))
            least = proof.have(2 * pairing >= (1 - sigma**2) * larger**2 + other**2)
            proof.have(pairing >= cosine * a * w, least, squared * larger**2, square(cosine * larger - other))
            if larger is w:
                proof.have(pairing >= (1 - sigma) * w**2, small * w)
            else:
                hints = proof[order] * (a + w) * (1 - sigma**2), proof[sigma < 1] * sigma * w**2
                proof.have(pairing >= (1 - sigma) * w**2, least, *hints)
            proof.conclude()
        cases.append(case)
    proof.conclude(*cases, effort=1)


towards = inner(v, log_map(q, p))


@lemma("bhpp.theorem-21/angle", (towards >= cosine * d * norm(v)) & (mu * towards >= (1 - sigma) * norm(v) ** 2), VALID)
def angle(proof: Proof) -> None:
    proof.apply(has_cosine)
    error = mu * log_map(q, p) - v
    proof.have(inner(error, error) >= 0, square(error))
    logs = proof.apply(geometry.distance(x=q, y=p))[1]
    lengths = [proof[equal(norm(own) ** 2, inner(own, own))] for own in (v, error)]
    proof.have(equal(norm(error) ** 2, (mu * d) ** 2 + norm(v) ** 2 - 2 * (mu * towards)), logs * mu**2, *lengths)
    proof.have(norm(v) ** 2 - mu * towards <= norm(v) * norm(error), proof.apply(cauchy_schwarz(x=q, u=-v, v=error))[1])
    both = proof.apply(branches(a=mu * d, w=norm(v), e=norm(error), P=mu * towards))
    proof.conclude(both[1], proof.have(towards >= cosine * d * norm(v), both[0]))


_DEEP = [b >= cosine * d, b >= (1 - sigma) * norm(v) / mu]


@lemma("bhpp.theorem-21/depth", all_of(*_DEEP, b > 0, b**2 >= (1 - sigma**2) * d**2), VALID)
def is_deep(proof: Proof) -> None:
    root, both, linear = proof.apply(has_cosine), proof.apply(angle), proof.apply(rays.lemma_9(v=-v))
    first = proof.have(_DEEP[0], proof.have(norm(v) * (b - cosine * d) >= 0, linear, both[0]))
    second = proof.have(_DEEP[1], proof.have(norm(v) * (mu * b - (1 - sigma) * norm(v)) >= 0, linear * mu, both[1]))
    proof.have(b > 0, second, proof[sigma < 1] * norm(v))
    proof.have(b**2 >= (1 - sigma**2) * d**2, first * (b + cosine * d), root[1] * d**2)
    proof.conclude()


@lemma("bhpp.theorem-21/separates", busemann(q, -v, x) <= 0, [minimises(f, x), b_subgradient(f, q, v), moving])
def separates(proof: Proof) -> None:
    support = proof[b_subgradient(f, q, v)](x)
    proof.conclude(proof.have(norm(v) * busemann(q, -v, x) <= 0, support, proof[minimises(f, x)](q)))


@lemma("bhpp.theorem-21/falls", dist(after, x) ** 2 <= dist(p, x) ** 2 - b**2, ONE_STEP)
def falls(proof: Proof) -> None:
    downhill(proof)
    proof.apply(is_deep)
    proof.apply(separates)
    proof.apply(lemma_20)


@lemma(
    "bhpp.theorem-21-sharp", all_of(*_DEEP, dist(after, x) ** 2 <= dist(p, x) ** 2 - (1 - sigma**2) * d**2), ONE_STEP
)
def sharp(proof: Proof) -> None:
    downhill(proof)
    proof.apply(has_cosine)
    proof.apply(is_deep)
    proof.conclude(falls)


ratio = (1 - sigma) / (1 + sigma)


@lemma("bhpp.theorem-21/below-the-cosine", (w**2 <= 1 - sigma**2) & (w <= cosine), [sigma < 1, w <= 1 - sigma])
def below_the_cosine(proof: Proof) -> None:
    root = proof.apply(has_cosine)
    proof.have(w**2 <= 1 - sigma**2, proof[w <= 1 - sigma] * (1 - sigma + w), proof[sigma < 1] * sigma)
    proof.have(w**2 <= cosine**2, w**2 <= 1 - sigma**2, root[1])
    proof.apply(roots(a=w, b=cosine))
    proof.conclude()


@lemma(
    "bhpp.theorem-21/weaker",
    all_of(ratio > 0, ratio**2 <= 1 - sigma**2, ratio <= cosine, ratio <= 1 - sigma),
    [sigma < 1],
)
def weaker(proof: Proof) -> None:
    proof.have(ratio > 0)
    proof.have(ratio <= 1 - sigma, proof[sigma < 1] * sigma)
    proof.apply(below_the_cosine(w=ratio))
    proof.conclude()


@lemma(
    "bhpp.theorem-21",
    (dist(after, x) ** 2 <= dist(p, x) ** 2 - ratio**2 * d**2) & (b >= (1 - sigma) * norm(v) / ((1 + sigma) ** 2 * mu)),
    ONE_STEP,
)
def theorem_21(proof: Proof) -> None:
    downhill(proof)
    best, constants = proof.apply(sharp), proof.apply(weaker)
    proof.have(dist(after, x) ** 2 <= dist(p, x) ** 2 - ratio**2 * d**2, best[2], constants[1] * d**2)
    smaller = proof.have(ratio / (1 + sigma) <= 1 - sigma, proof[sigma < 1] * sigma * (2 + sigma))
    proof.have((1 + sigma) ** 2 * mu > 0)
    proof.conclude(best[1], smaller * (norm(v) / mu))


@lemma("bhpp.remark-4", dist(after, q) <= sigma * d, [*VALID, PROJECTS])
def remark_4(proof: Proof) -> None:
    """The point q lies on the horosphere."""
    downhill(proof)
    deep = proof.apply(is_deep)
    proof.apply(rays.at_the_base(v=-v))
    proof.have(dist(after, q) ** 2 <= (sigma * d) ** 2, lemma_20(x=q), deep[3])
    proof.conclude(roots(a=dist(after, q), b=sigma * d))
