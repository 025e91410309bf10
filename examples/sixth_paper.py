"""Proximal and first-order methods on Hadamard manifolds.

The lemmas that a paper on this subject needs, in its order, and then its rates. They are standard results, as in the
book of Bacak and the work of Zhang and Sra. No proof is given here: horoball finds each, and its kernel checks it.
"""

import sympy as sp

import horoball_derive as hd

t, c = sp.symbols("t c", real=True)
lam, mu, L, G, D, eta, kappa = sp.symbols("lambda mu L G D eta kappa", positive=True)
M = hd.Hadamard()
x, y, z, w, s = M.points("x y z w s")
f, C = M.function("f"), M.convex_set("C")
d, line, P, share = M.dist, M.geodesic, C.project, [t >= 0, t <= 1]

# Geometry
midpoint = hd.theorem(d(line(x, y, 0.5), z) ** 2 <= (d(x, z) ** 2 + d(y, z) ** 2) / 2 - d(x, y) ** 2 / 4)
convex_metric = hd.theorem(d(line(x, y, t), line(z, w, t)) <= (1 - t) * d(x, z) + t * d(y, w), share)
two_angles = hd.theorem(d(x, y) ** 2 <= M.inner(x, M.log(x, y), M.log(x, z)) + M.inner(y, M.log(y, x), M.log(y, z)))
variance_inequality = hd.theorem(
    sum(d(s, p) ** 2 for p in (x, y, z)) + 3 * d(s, w) ** 2 <= sum(d(w, p) ** 2 for p in (x, y, z)),
    given=hd.equal(M.log(s, x) + M.log(s, y) + M.log(s, z), 0),  # s is the mean
)

# Projections
pythagoras = hd.theorem(d(x, P(x)) ** 2 + d(P(x), y) ** 2 <= d(x, y) ** 2, C.contains(y))
firm_projection = hd.theorem(d(P(x), P(y)) <= d(line(x, P(x), t), line(y, P(y), t)), share)
idempotent_projection = hd.theorem(hd.equal(P(P(x)), P(x)))

# Strongly convex and smooth functions
g, least = f.gradient(x), f.has_minimiser(s)
strong, descended = [f.strongly_convex(mu), least], M.exp(x, -g / L)
quadratic_growth = hd.theorem(f(x) - f(s) >= mu / 2 * d(x, s) ** 2, strong)
gradient_dominates = hd.theorem(f(x) - f(s) <= M.norm(x, g) ** 2 / (2 * mu), [*strong, f.differentiable()])
error_bound = hd.theorem(d(x, s) <= M.norm(x, g) / mu, [*strong, f.differentiable()])
descent_lemma = hd.theorem(f(M.exp(x, -eta * g)) <= f(x) - eta / 2 * M.norm(x, g) ** 2, [f.smooth(L), eta <= 1 / L])
linear_rate = hd.theorem(f(descended) - f(s) <= (1 - mu / L) * (f(x) - f(s)), [*strong, f.smooth(L), mu <= L])
projected_descent = hd.theorem(f(P(descended)) <= f(x) - L / 2 * d(x, P(descended)) ** 2, [f.smooth(L), C.contains(x)])

# Proximal maps
J, convex = f.prox(x, lam), [f.convex(), least]
three_points = hd.theorem(2 * lam * (f(J) - f(y)) <= d(x, y) ** 2 - d(J, y) ** 2 - d(x, J) ** 2, f.convex())
contraction = hd.theorem(d(J, f.prox(y, lam)) <= d(x, y) / (1 + lam * mu), f.strongly_convex(mu))
short_step = hd.theorem(d(x, J) <= lam * G, [f.convex(), f.lipschitz(G)])
fixed_points_minimise = hd.theorem(f.has_minimiser(x), [f.convex(), hd.equal(J, x)])
two_contractions = hd.theorem(
    d(f.prox(J, lam), f.prox(f.prox(y, lam), lam)) <= d(x, y) / (1 + lam * mu) ** 2,
    f.strongly_convex(mu),
    using=[contraction],
)

# The rate of the proximal point method, and a step too far
third = f.prox(f.prox(J, lam), lam)
textbook_rate = hd.theorem(f(third) - f(s) <= d(x, s) ** 2 / (6 * lam), convex)
best_rate = hd.best_constant(f(third) - f(s) <= c * d(x, s) ** 2 / lam, c, convex)
too_fast = hd.theorem(f(third) - f(s) <= d(x, s) ** 2 / (13 * lam), convex, expect="refuted")

# A subgradient step, where the curvature is at least -kappa
K = hd.Hadamard(kappa)
p, q = K.points("p q")
(v,) = K.tangents("v", at=p)
zeta = sp.sqrt(kappa) * D / sp.tanh(sp.sqrt(kappa) * D)
moved, near = K.exp(p, -eta * v), [f.has_subgradient(p, v), f.lipschitz(G), d(p, q) <= D]
subgradient_step = hd.theorem(d(moved, q) ** 2 <= d(p, q) ** 2 - 2 * eta * (f(p) - f(q)) + zeta * (eta * G) ** 2, near)
flat_cosines = hd.theorem(d(moved, q) <= K.norm(p, K.log(p, q) + eta * v), expect="refuted")
