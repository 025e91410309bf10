from horoball_derive.logic.axioms import limits
from horoball_derive.logic.axioms.limits import A, S, b, c, f, k, p, s, t, v, x
from horoball_derive.logic.language import equal, positives, reals
from horoball_derive.logic.manifold import dist, exp_map, geodesic, gradient, points, tangents
from horoball_derive.logic.reals import cos, sqrt
from horoball_derive.logic.terms import function

(y, first, second), (r,), (w,) = points("y first second"), reals("r"), tangents("w", x)
epsilon, delta = positives("varepsilon delta")
_halfway = geodesic(first, second, 1 / (k + 2))

# Each names what the conclusion says exists, so that the samples test it.
RECIPES = {
    limits.least_upper_bound: {
        S: function(t, t**2 < 2),
        b: (1.5, 2),
        s: sqrt(2),
        t: [0, sqrt(2) - 1e-6, 1.5],
        c: (0, 1.414),
    },
    limits.countable_choice: {
        A: function(k, function(y, equal((k + 2) * dist(first, y), dist(first, second)))),
        x: _halfway,
        p: function(k, _halfway),
    },
    # The sequence wanders along a segment, and at k = 11 is very near its first end.
    limits.hopf_rinow: {
        p: function(k, geodesic(first, second, cos(k) ** 2)),
        x: first,
        r: dist(first, second),
        k: [0, 1, 2, 11],
    },
    limits.convex_functions: {v: gradient(f, x), delta: epsilon / 100, y: [exp_map(x, delta * w / 2), first]},
}
