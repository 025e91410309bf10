from horoball_derive.logic.axioms import analysis, hyperboloid
from horoball_derive.logic.language import reals
from horoball_derive.logic.manifold import points, tangents
from horoball_derive.logic.minkowski import arrow, position
from horoball_derive.logic.reals import maximum
from horoball_derive.logic.terms import function

(t,), (z,) = reals("t"), points("z")
(w,) = tangents("w", hyperboloid.x)
_beyond = maximum(t - analysis.x - analysis.delta, 0)

RECIPES = {
    analysis.archimedes: {analysis.n: [0, 3]},
    analysis.local_derivative: {analysis.G: function(t, analysis.F(t) + _beyond)},
    analysis.derivative_is_a_limit: {analysis.delta: analysis.epsilon / 1000},
    hyperboloid.whole_sheet: {hyperboloid.a: position(z), hyperboloid.x: z},
    hyperboloid.whole_tangent_space: {hyperboloid.a: arrow(hyperboloid.x, w), hyperboloid.v: w},
}
