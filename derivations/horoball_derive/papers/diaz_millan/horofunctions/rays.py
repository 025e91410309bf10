"""What the definition of B as a limit gives, on any Hadamard manifold."""

from typing import Any

from ....finders.hints import square
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import busemann as axioms
from ....logic.axioms import geometry
from ....logic.language import all_of, between, equal, exists, forall, implies, positives, reals
from ....logic.manifold import busemann, convex, dist, exp_map, geodesic, inner, log_map, norm, points, tangents
from ....logic.terms import Term
from ....theory.geometry import cauchy_schwarz, length_of_step, log_along_a_line, same_point, strongly_convex_square
from .limits import beyond, equal_roots, roots

q, p, x, y = points("q p x y")
(v,) = tangents("v", q)
r, s, t, c, e, start, later = reals("r s t c e s_0 s_1")
epsilon, factor = positives("varepsilon alpha")
moving = norm(v) > 0


def B(point: Term) -> Term:
    return busemann(q, v, point)


def ray(time: Any) -> Term:
    return exp_map(q, time * v)


def excess(point: Term, time: Term) -> Term:
    return dist(point, ray(time)) - time * norm(v)


@lemma("bhpp.ray/along", equal(dist(ray(s), ray(t)), (t - s) * norm(v)), [s <= t])
def along(proof: Proof) -> None:
    line, d = proof.apply(log_along_a_line(x=q, v=v)), dist(ray(s), ray(t))
    squares = proof.have(equal(d**2, (t - s) ** 2 * inner(v, v)), geometry.distance(x=ray(s), y=ray(t)), line)
    proof.have(equal(d**2, ((t - s) * norm(v)) ** 2), squares)
    proof.have((t - s) * norm(v) >= 0)
    proof.conclude(equal_roots(a=d, b=(t - s) * norm(v)))


@lemma("bhpp.ray/length", equal(dist(q, ray(t)), t * norm(v)), [t >= 0])
def length(proof: Proof) -> None:
    proof.conclude(along(s=0), geometry.exp_of_zero(x=q))


@lemma("bhpp.ray/near", exists(s, forall(t, implies(t >= s, between(B(p) - epsilon, excess(p, t), B(p) + epsilon)))))
def near(proof: Proof) -> None:
    eventually = proof.obtain(proof.apply(axioms.busemann_limit)(epsilon), start)
    proof.take(start)
    proof.introduce(t)
    proof.conclude(eventually(t))


@lemma("bhpp.ray/below", B(p) <= excess(p, t))
def below(proof: Proof) -> None:
    """The excess never rises, by the triangle inequality."""
    proof.by_contradiction()
    eventually = proof.obtain(near(varepsilon=(B(p) - excess(p, t)) / 2), start)
    proof.obtain(beyond(a=start, b=t, c=1, e=0), r)
    proof.conclude(eventually(r), along(s=t, t=r), geometry.triangle(x=p, y=ray(t), z=ray(r)))


_bounded = forall(t, implies(t >= s, excess(p, t) >= c))


@lemma("bhpp.ray/above", B(p) >= c, [_bounded])
def above(proof: Proof) -> None:
    proof.by_contradiction()
    eventually = proof.obtain(near(varepsilon=(c - B(p)) / 2), start)
    proof.obtain(beyond(a=start, b=s, c=1, e=0), r)
    proof.conclude(eventually(r), proof[_bounded](r))


@lemma("bhpp.ray/lipschitz", B(x) - B(y) <= dist(x, y))
def is_lipschitz(proof: Proof) -> None:
    with proof.show(forall(t, implies(t >= 0, excess(y, t) >= B(x) - dist(x, y)))):
        proof.conclude(below(p=x), geometry.triangle(x=x, y=y, z=ray(t)))
    proof.conclude(above(p=y, s=0, c=B(x) - dist(x, y)))


@lemma("bhpp.ray/on-the-ray", equal(B(ray(s)), -s * norm(v)))
def on_the_ray(proof: Proof) -> None:
    with proof.show(forall(t, implies(t >= s, excess(ray(s), t) >= -s * norm(v)))):
        proof.conclude(along)
    proof.conclude(above(p=ray(s), c=-s * norm(v)), below(p=ray(s), t=s), same_point(x=ray(s)))


@lemma("bhpp.ray/at-the-base", equal(B(q), 0))
def at_the_base(proof: Proof) -> None:
    proof.conclude(on_the_ray(s=0), geometry.exp_of_zero(x=q))


@lemma("bhpp.ray/scaled-norm", equal(norm(c * v), c * norm(v)), [c >= 0])
def scaled_norm(proof: Proof) -> None:
    proof.conclude(length(t=c), length_of_step(x=q, v=c * v))


@lemma("bhpp.ray/rescaled", busemann(q, factor * v, p) >= B(p))
def rescaled(proof: Proof) -> None:
    with proof.show(forall(t, implies(t >= 0, dist(p, exp_map(q, t * (factor * v))) - t * norm(factor * v) >= B(p)))):
        proof.conclude(below(t=t * factor), scaled_norm(c=factor))
    proof.conclude(above(v=factor * v, s=0, c=B(p)))


@lemma("bhpp.ray/only-the-direction", equal(busemann(q, factor * v, p), B(p)))
def only_the_direction(proof: Proof) -> None:
    proof.conclude(rescaled, rescaled(v=factor * v, alpha=1 / factor))


_between = geodesic(x, y, t)


@lemma("bhpp.ray/convex-distance", dist(_between, p) <= (1 - t) * dist(x, p) + t * dist(y, p), [between(0, t, 1)])
def convex_distance(proof: Proof) -> None:
    a, b, chord = dist(x, p), dist(y, p), (1 - t) * dist(x, p) + t * dist(y, p)
    sides = [proof.apply(geometry.triangle(x=first, y=second, z=p)) for first, second in ((x, y), (y, x))]
    apart = proof.have((a - b) ** 2 <= dist(x, y) ** 2, sides[0] * sides[1])
    proof.have(dist(_between, p) ** 2 <= chord**2, strongly_convex_square(z=p), apart * t * (1 - t))
    proof.have(chord >= 0, proof[t <= 1] * a, proof[t >= 0] * b)
    proof.conclude(roots(a=dist(_between, p), b=chord))


@lemma("bhpp.ray/chord", B(_between) <= (1 - t) * B(x) + t * B(y), [between(0, t, 1)])
def under_the_chord(proof: Proof) -> None:
    proof.by_contradiction()
    half = (B(_between) - (1 - t) * B(x) - t * B(y)) / 2
    first, second = (proof.obtain(near(p=end, varepsilon=half), own) for end, own in ((x, start), (y, later)))
    proof.obtain(beyond(a=start, b=later, c=1, e=0), r)
    ends = first(r)[1] * (1 - t), second(r)[1] * t
    proof.conclude(*ends, below(p=_between, t=r), convex_distance(p=ray(r)))


@lemma("bhpp.ray/convex", convex(axioms.horofunction(q, v)))
def is_convex(proof: Proof) -> None:
    proof.introduce(x, y, t)
    proof.conclude(under_the_chord)


@lemma("bhpp.ray/log-is-short", norm(log_map(q, x) - log_map(q, y)) <= dist(x, y))
def log_is_short(proof: Proof) -> None:
    gap = log_map(q, x) - log_map(q, y)
    proof.have(inner(gap, gap) <= dist(x, y) ** 2, geometry.comparison(x=q, y=x, z=y), square(gap))
    proof.have(norm(gap) ** 2 <= dist(x, y) ** 2)
    proof.conclude(roots(a=norm(gap), b=dist(x, y)))


@lemma("bhpp.ray/pairing", inner(v, log_map(q, x) - log_map(q, y)) <= norm(v) * dist(x, y))
def pairing(proof: Proof) -> None:
    bound = proof.apply(cauchy_schwarz(x=q, u=v, v=log_map(q, x) - log_map(q, y)))[1]
    proof.conclude(bound, proof.apply(log_is_short) * norm(v))


@lemma("bhpp.ray/no-length", equal(v, 0), [norm(v) <= 0])
def no_length(proof: Proof) -> None:
    proof.have(equal(inner(v, v), 0), proof.have(equal(norm(v), 0)), equal(norm(v) ** 2, inner(v, v)))
    proof.conclude(geometry.metric(x=q, v=v))


@lemma("bhpp.lemma-9", norm(v) * B(p) >= -inner(v, log_map(q, p)))
def lemma_9(proof: Proof) -> None:
    linear = -inner(v, log_map(q, p)) / norm(v)
    with proof.case(moving) as long:
        with proof.show(forall(t, implies(t >= 0, excess(p, t) >= linear))):
            proof.conclude(pairing(x=ray(t), y=p))
        proof.conclude(above(s=0, c=linear))
    with proof.case(norm(v) <= 0) as short:
        proof.conclude(proof.have(equal(inner(v, log_map(q, p)), 0), no_length), proof.have(equal(norm(v), 0)))
    proof.conclude(long, short)


heading = v / norm(v)


@lemma(
    "bhpp.ray/heading",
    all_of(equal(norm(heading), 1), equal(inner(heading, heading), 1), equal(busemann(q, heading, p), B(p))),
    [moving],
)
def has_heading(proof: Proof) -> None:
    proof.apply(only_the_direction(alpha=1 / norm(v)))
    proof.apply(scaled_norm(c=1 / norm(v)))
    proof.conclude()


@lemma(
    "bhpp.ray/scaled-support", equal(norm(c * v) * busemann(q, -(c * v), p), c * norm(v) * busemann(q, -v, p)), [c >= 0]
)
def scaled_support(proof: Proof) -> None:
    size = proof.apply(scaled_norm)
    with proof.case(c > 0) as some:
        proof.conclude(size, only_the_direction(v=-v, alpha=c))
    with proof.case(c <= 0) as none:
        proof.conclude(proof.have(equal(norm(c * v), 0), size, proof.have(equal(c, 0))), equal(c, 0))
    proof.conclude(some, none)


is_unit = equal(norm(v), 1)
_squares = forall(t, implies(t > 0, dist(p, ray(t)) ** 2 <= t**2 + 2 * t * c + e))


@lemma("bhpp.ray/by-squares", B(p) <= c, [is_unit, _squares])
def by_squares(proof: Proof) -> None:
    proof.by_contradiction()
    proof.obtain(beyond(a=-B(p), b=0, c=2 * (B(p) - c), e=e), r)
    far = proof.have(dist(p, ray(r)) >= r + B(p), below(t=r), is_unit)
    proof.conclude(far * (dist(p, ray(r)) + r + B(p)), proof[_squares](r), square(B(p)), 2 * (B(p) - c) * r > e)
