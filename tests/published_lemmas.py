"""Lemmas of the literature, each as its conclusion, its hypotheses, and a false conclusion that is close to it."""

import sympy as sp

import horoball_derive as hd

t, a, b = sp.symbols("t a b", real=True)
lam, nu, mu, L, G, D, eta, kappa, zeta = sp.symbols("lambda nu mu L G D eta kappa zeta", positive=True)
HALF, OFF = sp.Rational(1, 2), sp.Rational(99, 100)
share = [t >= 0, t <= 1]


def geometry():
    M = hd.Hadamard()
    x, y, z, w = M.points("x y z w")
    u, v = M.tangents("u v", at=x)
    d, line = M.dist, M.geodesic
    m = line(x, y, HALF)
    yield "midpoint", d(m, z) ** 2, d(x, z) ** 2 / 2 + d(y, z) ** 2 / 2 - d(x, y) ** 2 / 4, []
    yield (
        "convex square",
        d(line(x, y, t), z) ** 2,
        (1 - t) * d(x, z) ** 2 + t * d(y, z) ** 2 - t * (1 - t) * d(x, y) ** 2,
        share,
    )
    yield "convex distance", d(line(x, y, t), z), (1 - t) * d(x, z) + t * d(y, z), share
    yield "midline", d(m, line(x, z, HALF)), d(y, z) / 2, []
    yield "cone", d(line(x, y, t), line(x, z, t)), t * d(y, z), share
    yield "convex metric", d(line(x, y, t), line(z, w, t)), (1 - t) * d(x, z) + t * d(y, w), share
    yield "two midpoints", d(m, line(z, w, HALF)), (d(x, z) + d(y, w)) / 2, []
    yield "rest of the way", d(line(x, y, t), y), (1 - t) * d(x, y), share
    yield "constant speed", d(line(x, y, a), line(x, y, b)), abs(a - b) * d(x, y), []
    yield "short logarithm", M.norm(x, M.log(x, y) - M.log(x, z)), d(y, z), []
    yield "long exponential", M.norm(x, u - v), d(M.exp(x, u), M.exp(x, v)), []
    yield "two angles", d(x, y) ** 2, M.inner(x, M.log(x, y), M.log(x, z)) + M.inner(y, M.log(y, x), M.log(y, z)), []
    yield "quadrilateral", d(x, z) ** 2 + d(y, w) ** 2, d(x, y) ** 2 + d(y, z) ** 2 + d(z, w) ** 2 + d(w, x) ** 2, []
    yield "Berg and Nikolaev", d(x, w) ** 2 + d(y, z) ** 2 - d(x, z) ** 2 - d(y, w) ** 2, 2 * d(x, y) * d(z, w), []
    yield "reverse triangle", abs(d(x, z) - d(y, z)), d(x, y), []
    yield "relaxed triangle", d(x, z) ** 2, (1 + lam) * d(x, y) ** 2 + (1 + 1 / lam) * d(y, z) ** 2, []
    yield "Young", M.inner(x, u, v), lam / 2 * M.norm(x, u) ** 2 + M.norm(x, v) ** 2 / (2 * lam), []
    yield "Minkowski", M.norm(x, u + v), M.norm(x, u) + M.norm(x, v), []
    yield "isometry", M.norm(y, M.transport(x, y, u)), M.norm(x, u), []
    p, q, r = M.points("p q r")
    spread = lambda centre: sum(d(centre, own) ** 2 for own in (p, q, r)) / 3  # noqa: E731
    yield "variance", spread(x) + d(x, z) ** 2, spread(z), [hd.equal(M.log(x, p) + M.log(x, q) + M.log(x, r), 0)]
    weighed = lambda centre: (1 - t) * d(centre, p) ** 2 + t * d(centre, q) ** 2  # noqa: E731
    balance = hd.equal((1 - t) * M.log(x, p) + t * M.log(x, q), 0)
    yield "weighted variance", weighed(x) + d(x, z) ** 2, weighed(z), [*share, balance]
    yield "Busemann is short", M.busemann(x, u, y) - M.busemann(x, u, z), d(y, z), [M.norm(x, u) > 0]
    yield (
        "Busemann is convex",
        M.busemann(z, M.log(z, w), m) + 1,
        (M.busemann(z, M.log(z, w), x) + M.busemann(z, M.log(z, w), y)) / 2 + 1,
        [],
    )


def projections():
    M = hd.Hadamard()
    x, y, z = M.points("x y z")
    C, K, d = M.convex_set("C"), M.convex_set("K"), M.dist
    P = C.project
    yield "nonexpansive", d(P(x), P(y)), d(x, y), []
    yield "Pythagoras", d(x, P(x)) ** 2 + d(P(x), y) ** 2, d(x, y) ** 2, [C.contains(y)]
    yield "nearest", d(x, P(x)), d(x, y), [C.contains(y)]
    yield "firm", 2 * d(P(x), P(y)) ** 2, d(x, P(y)) ** 2 + d(y, P(x)) ** 2 - d(x, P(x)) ** 2 - d(y, P(y)) ** 2, []
    yield "firm along lines", d(P(x), P(y)), d(M.geodesic(x, P(x), t), M.geodesic(y, P(y), t)), share
    yield "short distance to a set", d(x, P(x)) - d(y, P(y)), d(x, y), []
    m = M.geodesic(x, y, HALF)
    yield "convex distance to a set", d(m, P(m)), (d(x, P(x)) + d(y, P(y))) / 2, []
    yield (
        "alternation",
        d(K.project(P(x)), z) ** 2 + d(x, K.project(P(x))) ** 2 / 2,
        d(x, z) ** 2,
        [C.contains(z), K.contains(z)],
    )
    yield (
        "relaxed",
        d(M.geodesic(x, P(x), t), z) ** 2 + t * (2 - t) * d(x, P(x)) ** 2,
        d(x, z) ** 2,
        [*share, C.contains(z)],
    )


def proximal():
    M = hd.Hadamard()
    x, y, s = M.points("x y s")
    f, g, d = M.function("f"), M.function("g"), M.dist
    J, K, convex = f.prox(x, lam), f.prox(y, lam), [f.convex()]
    least, strong = [*convex, f.has_minimiser(s)], [f.strongly_convex(mu), f.has_minimiser(s)]
    yield "three points", 2 * lam * (f(J) - f(y)) + d(J, y) ** 2 + d(x, J) ** 2, d(x, y) ** 2, convex
    yield "proximal descent", d(x, J) ** 2 / lam, f(x) - f(J), convex
    yield "nonexpansive resolvent", d(J, K), d(x, y), convex
    yield "Fejer", d(J, s), d(x, s), least
    yield "one proximal step", f(J) - f(s), d(x, s) ** 2 / (4 * lam), least
    yield "two proximal steps", f(f.prox(J, lam)) - f(s), d(x, s) ** 2 / (8 * lam), least
    yield "unequal steps", f(f.prox(J, nu)) - f(s), d(x, s) ** 2 / (4 * (lam + nu)), least
    yield "contraction to the minimiser", d(J, s), d(x, s) / (1 + lam * mu), strong
    yield "contraction", d(J, K), d(x, y) / (1 + lam * mu), [f.strongly_convex(mu)]
    yield "short step", d(x, J), lam * G, [*convex, f.lipschitz(G)]
    yield "shorter steps", d(J, f.prox(J, lam)), d(x, J), convex
    yield "longer steps", d(x, J), d(x, f.prox(x, nu)), [*convex, lam <= nu]
    yield "named iterate", d(y, s) ** 2 + d(x, y) ** 2, d(x, s) ** 2, [*least, hd.equal(y, J)]
    yield "two functions", d(g.prox(J, lam), g.prox(K, lam)), d(x, y), [*convex, g.convex()]


def functions():
    M = hd.Hadamard()
    x, y, s = M.points("x y s")
    (u,), (v,) = M.tangents("u", at=x), M.tangents("v", at=y)
    f, C, d = M.function("f"), M.convex_set("C"), M.dist
    g, least = f.gradient(x), f.has_minimiser(s)
    size, strong = M.norm(x, g), [f.strongly_convex(mu), f.differentiable(), least]
    yield "growth", mu / 2 * d(x, s) ** 2, f(x) - f(s), [f.strongly_convex(mu), least]
    yield "radius", d(x, s), sp.sqrt(2 * (f(x) - f(s)) / mu), [f.strongly_convex(mu), least]
    yield "Polyak and Lojasiewicz", f(x) - f(s), size**2 / (2 * mu), strong
    yield "error bound", d(x, s), size / mu, strong
    yield "gap", f(x) - f(s), M.norm(x, u) * d(x, s), [f.has_subgradient(x, u)]
    both = [f.strongly_convex(mu), f.has_subgradient(x, u), f.has_subgradient(y, v)]
    yield "strongly monotone", mu * d(x, y) ** 2, -M.inner(x, u, M.log(x, y)) - M.inner(y, v, M.log(y, x)), both
    yield "monotone by transport", mu * d(x, y) ** 2, M.inner(x, M.transport(y, x, v) - u, M.log(x, y)), both
    yield "bounded subgradient", M.norm(x, u), G, [f.convex(), f.lipschitz(G), f.has_subgradient(x, u)]
    yield "bounded gradient", size, G, [f.lipschitz(G), f.differentiable()]
    yield "upper bound", f(y) - f(x) - M.inner(x, g, M.log(x, y)), L / 2 * d(x, y) ** 2, [f.smooth(L)]
    yield "remainder", abs(f(y) - f(x) - M.inner(x, g, M.log(x, y))), L / 2 * d(x, y) ** 2, [f.smooth(L)]
    yield "descent", size**2 / (2 * L), f(x) - f(M.exp(x, -g / L)), [f.smooth(L)]
    yield "any short step", eta / 2 * size**2, f(x) - f(M.exp(x, -eta * g)), [f.smooth(L), eta <= 1 / L]
    yield "gradient by gap", size**2, 2 * L * (f(x) - f(s)), [f.smooth(L), least]
    yield "gap by distance", f(x) - f(s), L / 2 * d(x, s) ** 2, [f.smooth(L), least]
    yield "gradient by distance", size, L * d(x, s), [f.smooth(L), least]
    yield (
        "linear rate",
        f(M.exp(x, -g / L)) - f(s),
        (1 - mu / L) * (f(x) - f(s)),
        [f.smooth(L), f.strongly_convex(mu), least, mu <= L],
    )
    yield "conditioning", mu, L, [f.smooth(L), f.strongly_convex(mu), d(x, y) > 0]
    after = C.project(M.exp(x, -g / L))
    yield "projected descent", L / 2 * d(x, after) ** 2, f(x) - f(after), [f.smooth(L), C.contains(x)]
    yield (
        "two minimisers",
        f(M.geodesic(x, s, t)) - f(s) + 1,
        1 + 0 * d(x, s),
        [f.convex(), least, f.has_minimiser(x), *share],
    )
    yield (
        "Jensen",
        f(M.geodesic(M.geodesic(x, y, HALF), s, sp.Rational(1, 3))) - f(s) + 1,
        (f(x) + f(y) - 2 * f(s)) / 3 + 1,
        [f.convex()],
    )


def curved():
    for name, M in (("", hd.Hadamard(kappa)), (" in hyperbolic space", hd.Hyperbolic(kappa))):
        x, y, s = M.points("x y s")
        (v,) = M.tangents("v", at=x)
        f, C, d = M.function("f"), M.convex_set("C"), M.dist
        own, bound = (sp.sqrt(kappa) * r / sp.tanh(sp.sqrt(kappa) * r) for r in (d(x, s), D))
        pairing, after = 2 * M.inner(x, M.log(x, y), M.log(x, s)), M.exp(x, -eta * v)
        yield "cosines" + name, d(y, s) ** 2 + pairing, d(x, s) ** 2 + own * d(x, y) ** 2, [d(x, s) > 0]
        given = [f.convex(), f.has_subgradient(x, v), d(x, s) <= D]
        step = 2 * eta * (f(x) - f(s)), d(x, s) ** 2 + bound * eta**2 * M.norm(x, v) ** 2
        yield "subgradient step" + name, step[0] + d(after, s) ** 2, step[1], given
    yield "projected step", step[0] + d(C.project(after), s) ** 2, step[1], [*given, C.contains(s)]
    yield "linear cosines", d(y, s) ** 2 + pairing, d(x, s) ** 2 + (1 + sp.sqrt(kappa) * d(x, s)) * d(x, y) ** 2, []
    named = [*given, f.lipschitz(G), zeta >= sp.sqrt(kappa) * D * sp.coth(sp.sqrt(kappa) * D)]
    yield "named constant", step[0] + d(after, s) ** 2, d(x, s) ** 2 + zeta * eta**2 * G**2, named
    M = hd.Hadamard(1)
    x, s = M.points("x s")
    (v,), d = M.tangents("v", at=x), M.dist
    given = [f.has_subgradient(x, v), d(x, s) <= 1]
    yield "numbers", f(x) - f(s) + d(M.exp(x, -v / 2), s) ** 2, d(x, s) ** 2 + M.norm(x, v) ** 2 / 3, given
    polyak = M.exp(x, -(f(x) - f(s)) / (2 * M.norm(x, v) ** 2) * v)
    given += [f.has_minimiser(s), M.norm(x, v) > 0]
    yield "Polyak's step", d(polyak, s) ** 2 + (f(x) - f(s)) ** 2 / (2 * M.norm(x, v) ** 2), d(x, s) ** 2, given


def flat():
    M = hd.Hadamard(0)
    x, y, z, s = M.points("x y z s")
    f, d = M.function("f"), M.dist
    given = [f.convex(), f.smooth(L), f.has_minimiser(s)]
    step = lambda own, h=1 / L: M.exp(own, -h * f.gradient(own))  # noqa: E731
    yield "flat logarithm", d(y, z), M.norm(x, M.log(x, y) - M.log(x, z)), []
    yield "Drori and Teboulle", f(step(x)) - f(s), L * d(x, s) ** 2 / 6, given
    yield "two gradient steps", f(step(step(x))) - f(s), L * d(x, s) ** 2 / 10, given
    yield "nonexpansive step", d(step(x), step(y)), d(x, y), given[:2]
    yield "gradient contraction", d(step(x), s), (1 - mu / L) * d(x, s), [f.strongly_convex(mu), *given[1:], mu < L]


LEMMAS = {
    name: (low <= high, given, low <= OFF * high)
    for group in (geometry, projections, proximal, functions, curved, flat)
    for name, low, high, given in group()
}
