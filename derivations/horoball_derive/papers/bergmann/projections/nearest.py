"""The Euclidean projection onto a convex set of ambient vectors, and the closure of such a set."""

from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import hyperboloid
from ....logic.axioms.cones import timelike
from ....logic.language import define, equal, exists, forall, iff, implies, positives, reals, strictly_between, unequal
from ....logic.manifold import closed_convex
from ....logic.minkowski import euclidean, flipped, minkowski, time_axis, time_part
from ....logic.terms import FALSE, function
from ....theory.hyperbolic import curved, spatial_square
from .intrinsic import C, S, s
from .rays import (
    K_C,
    ZERO,
    K,
    a,
    eta,
    has_members,
    interior,
    is_a_cone,
    lorentz,
    nearest,
    on,
    on_a_ray,
    over,
    separation,
    squared,
    timelike_product,
    u,
    unopened,
    w,
    x,
    y,
    z,
)

t, c, g, n = reals("t c g n")
(epsilon,) = positives("varepsilon")

convex = define(
    "convex_vectors",
    r"#1 \text{ is convex}",
    [K],
    forall([y, z, t], implies(K(y) & K(z) & strictly_between(0, t, 1), K(y + t * (z - y)))),
)
adheres = define(
    "adheres", r"#2 \text{ adheres to } #1", [K, u], forall(epsilon, exists(w, K(w) & (squared(u - w) < epsilon)))
)
closure = define("closure", r"\mathrm{cl}\, @1", [K], function(z, adheres(K, z)))


@lemma("cones.square", squared(a) >= 0)
def nonnegative_square(proof: Proof) -> None:
    proof.conclude(spatial_square)


@lemma("cones.null-and-spatial", equal(a, 0), [equal(time_part(a), 0), equal(minkowski(a, a), 0)])
def null_and_spatial(proof: Proof) -> None:
    level = proof.have(equal(minkowski(a, time_axis), 0))
    upright = proof.have(equal(a, time_part(a) * time_axis), level, hyperboloid.minkowski_space)
    proof.conclude(upright, proof.have(equal(time_part(a) * time_axis, 0), level))


@lemma("cones.positive-square", squared(a) > 0, [unequal(a, 0)])
def positive_square(proof: Proof) -> None:
    denial = proof.by_contradiction()
    level = proof.have(equal(time_part(a), 0), proof.have(time_part(a) ** 2 <= 0, denial, spatial_square))
    flat = proof.have(equal(minkowski(a, a), 0), denial, level, spatial_square)
    proof.conclude(flat, null_and_spatial)


@lemma("cones.short-step", exists(t, (t > 0) & (t**2 * n < g)), [g > 0, n > 0])
def short_step(proof: Proof) -> None:
    proof.have(g + n > 0)
    proof.take(g / (g + n))
    proof.conclude()


_obtuse = on(K, euclidean(x - y, z - y) <= 0)


@lemma("cones.obtuse-is-nearest", nearest(K, x, y), [K(y), _obtuse])
def obtuse_is_nearest(proof: Proof) -> None:
    with proof.show(on(K, squared(x - y) <= squared(x - z)), z):
        proof.conclude(proof[_obtuse](z), nonnegative_square(a=z - y))


@lemma("cones.no-descent", g <= 0, [n >= 0, forall(t, implies(strictly_between(0, t, 1), 2 * t * g <= t**2 * n))])
def no_descent(proof: Proof) -> None:
    proof.by_contradiction()
    proof.have(2 * g + n > 0)
    proof.have(strictly_between(0, step := g / (2 * g + n), 1))
    proof.conclude(proof[proof.statement.hypotheses[-1]](step))


@lemma("cones.nearest-is-obtuse", euclidean(x - y, z - y) <= 0, [convex(K), nearest(K, x, y), K(z)])
def nearest_is_obtuse(proof: Proof) -> None:
    slope, size = euclidean(x - y, z - y), squared(z - y)
    proof.have(K(y), proof[nearest(K, x, y)][0])
    with proof.show(forall(t, implies(strictly_between(0, t, 1), 2 * t * slope <= t**2 * size)), t):
        proof.have(K(y + t * (z - y)), proof[convex(K)](y, z, t))
        proof.conclude(proof[nearest(K, x, y)][1](y + t * (z - y)))
    proof.conclude(nonnegative_square(a=z - y), no_descent(g=slope, n=size))


# The cone over a convex set


@lemma("cones.origin", over(C, ZERO))
def origin(proof: Proof) -> None:
    proof.conclude()


@lemma("cones.closed-under-sums", over(C, y + w), [curved, over(C, y), over(C, w)])
def closed_under_sums(proof: Proof) -> None:
    """No plane separates the sum from the cone."""
    cases = []
    for own, other in ((y, w), (w, y)):
        with proof.case(equal(own, 0)) as trivial:
            proof.conclude(equal(own, 0), over(C, other))
        cases.append(trivial)
    with proof.case(unequal(y, 0) & unequal(w, 0)) as proper:
        parts = [proof.apply(interior(u=own))[0] for own in (y, w)]
        proof.have(timelike(y + w), *(own[i] for own in parts for i in (0, 1)), timelike_product(x=y, u=w))
        with proof.case(~over(C, y + w)) as outside:
            plane = proof.obtain(separation(u=y + w), a)
            proof.have(FALSE, plane[0](y), plane[0](w), plane[1])
        proof.have(unopened(proof.goal), outside)
    proof.have(unopened(proof.goal), *cases, proper)


@lemma("cones.is-convex", convex(K_C), [curved])
def is_convex(proof: Proof) -> None:
    proof.introduce(y, z, t)
    multiples = proof.apply(is_a_cone)
    total = closed_under_sums(y=(1 - t) * y, w=t * z)
    proof.conclude(multiples(y, 1 - t), multiples(z, t), total)


@lemma(
    "cones.euclidean-conditions",
    equal(euclidean(x - u, u), 0) & on(K_C, euclidean(x - u, z) <= 0),
    [curved, nearest(K_C, x, u)],
)
def euclidean_conditions(proof: Proof) -> None:
    """Equation (1.2)."""
    proof.apply(is_convex)
    proof.apply(origin)
    proof.have(over(C, u), proof[nearest(K_C, x, u)][0])
    proof.have(over(C, 2 * u), proof.apply(is_a_cone)(u, 2))
    ends = (nearest_is_obtuse(K=K_C, y=u, z=end) for end in (ZERO, 2 * u))
    orthogonal = proof.have(equal(euclidean(x - u, u), 0), *ends)
    with proof.show(on(K_C, euclidean(x - u, z) <= 0), z):
        proof.conclude(nearest_is_obtuse(K=K_C, y=u), orthogonal)


@lemma("cones.nearest-is-not-zero", unequal(u, 0), [curved, timelike(x), nearest(K_C, x, u)])
def nearest_is_not_zero(proof: Proof) -> None:
    vanishes = proof.by_contradiction()
    proof.obtain(proof[closed_convex(C)][2], s)
    proof.apply(has_members(q=s))
    proof.apply(on_a_ray(u=S, eta=1))
    proof.have(timelike(-flipped(x)), proof[timelike(x)][0], proof[timelike(x)][1])
    proof.conclude(proof.apply(euclidean_conditions)[1](S), vanishes, timelike_product(x=-flipped(x), u=S))


# Closures


@lemma("cones.members-adhere", adheres(K, u), [K(u)])
def members_adhere(proof: Proof) -> None:
    proof.introduce(epsilon)
    proof.take(u)
    proof.conclude()


@lemma(
    "cones.mixture", adheres(K, y + t * (z - y)), [convex(K), adheres(K, y), adheres(K, z), strictly_between(0, t, 1)]
)
def _mixture(proof: Proof) -> None:
    proof.introduce(epsilon)
    first = proof.obtain(proof[adheres(K, y)](epsilon), u)
    second = proof.obtain(proof[adheres(K, z)](epsilon), a)
    proof.have(K(u + t * (a - u)), proof[convex(K)](u, a, t))
    proof.take(u + t * (a - u))
    spread = proof.apply(nonnegative_square(a=(y - u) - (z - a)))
    proof.conclude(first[1] * (1 - t), second[1] * t, spread * t * (1 - t))


@lemma("cones.closure-is-convex", convex(closure(K)), [convex(K)])
def closure_is_convex(proof: Proof) -> None:
    proof.introduce(y, z, t)
    proof.apply(_mixture)


_below = on(K, minkowski(a, z) <= c)


@lemma("cones.small-gap", g <= 0, [n >= 0, forall(epsilon, 2 * epsilon * g <= epsilon**2 * (n + 1))])
def small_gap(proof: Proof) -> None:
    proof.by_contradiction()
    proof.have(n + 1 > 0)
    proof.have(g / (n + 1) > 0)
    proof.conclude(proof[proof.statement.hypotheses[-1]](g / (n + 1)))


@lemma("cones.half-spaces-are-closed", minkowski(a, u) <= c, [_below, adheres(K, u)])
def half_spaces_are_closed(proof: Proof) -> None:
    excess = minkowski(a, u) - c
    with proof.show(forall(eta, 2 * eta * excess <= eta**2 * (squared(a) + 1)), eta):
        near = proof.obtain(proof[adheres(K, u)](eta**2), w)
        proof.conclude(near[1], proof[_below](w) * eta, nonnegative_square(a=u - w - eta * flipped(a)))
    proof.conclude(nonnegative_square, small_gap(g=excess, n=squared(a)))


@lemma("cones.orthogonal-to-timelike", equal(u, 0), [timelike(x), equal(minkowski(x, u), 0), equal(minkowski(u, u), 0)])
def orthogonal_to_timelike(proof: Proof) -> None:
    null, orthogonal = proof[equal(minkowski(u, u), 0)], proof[equal(minkowski(x, u), 0)]
    mixed = spatial_square(a=time_part(x) * u - time_part(u) * x)
    small = proof.have(time_part(u) ** 2 <= 0, mixed, null, orthogonal, proof[timelike(x)][0])
    proof.conclude(proof.have(equal(time_part(u), 0), small), null_and_spatial(a=u))


@lemma("cones.nothing-new-in-the-closure", over(C, u), [curved, timelike(x), adheres(K_C, u), minkowski(x - u, u) >= 0])
def nothing_new(proof: Proof) -> None:
    """The closure adds only lightlike vectors, and none of those can be a Lorentz projection."""
    proof.have(timelike(time_axis))
    for normal in (x, time_axis):
        with proof.show(on(K_C, minkowski(normal, z) <= 0), z):
            with proof.case(equal(z, 0)) as vanishes:
                proof.conclude(equal(z, 0))
            with proof.case(unequal(z, 0)) as other:
                proof.conclude(interior(u=z), timelike_product(x=normal, u=z))
            proof.conclude(vanishes, other)
        proof.apply(half_spaces_are_closed(K=K_C, a=normal, c=0))
    with proof.case(minkowski(u, u) >= 0) as null:
        proof.apply(orthogonal_to_timelike)
    with proof.case((minkowski(u, u) < 0) & ~over(C, u)) as outside:
        tall = proof.have(time_part(u) ** 2 > 0, spatial_square(a=u))
        proof.have(time_part(u) > 0, tall, time_part(u) >= 0)
        proof.have(timelike(u))
        plane = proof.obtain(separation, a)
        proof.have(FALSE, plane[1], half_spaces_are_closed(K=K_C, c=0))
    proof.have(unopened(proof.goal), null, outside)


_closed = closure(K_C)


@lemma("cones.lorentz-of-the-closure", iff(lorentz(K_C, x, u), lorentz(_closed, x, u)), [curved, timelike(x)])
def lorentz_of_the_closure(proof: Proof) -> None:
    with proof.show(implies(lorentz(K_C, x, u), lorentz(_closed, x, u))):
        proof.apply(members_adhere(K=K_C), proof[lorentz(K_C, x, u)][0])
        with proof.show(on(K_C, minkowski(x - u, z) <= minkowski(x - u, u)), z):
            proof.conclude(proof[lorentz(K_C, x, u)][1](z))
        with proof.show(on(_closed, minkowski(x - u, z - u) <= 0), z):
            proof.conclude(half_spaces_are_closed(K=K_C, a=x - u, u=z, c=minkowski(x - u, u)))
    with proof.show(implies(lorentz(_closed, x, u), lorentz(K_C, x, u))):
        with proof.show(on(K_C, minkowski(x - u, z - u) <= 0), z) as obtuse:
            proof.apply(members_adhere(K=K_C, u=z))
            proof.conclude(proof[lorentz(_closed, x, u)][1](z))
        proof.apply(origin)
        proof.apply(nothing_new, proof[lorentz(_closed, x, u)][0], obtuse(ZERO))
        proof.conclude()
    proof.conclude()
