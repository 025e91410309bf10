from horoball_derive.logic.axioms import busemann
from horoball_derive.logic.language import reals
from horoball_derive.logic.manifold import norm

x, t, epsilon = reals("x t varepsilon")
_far = 20 / (norm(busemann.v) + 1e-6)  # in flat space the error falls only like 1/t

RECIPES = {
    busemann.busemann_limit: {epsilon: (0.5, 1), x: _far, t: (_far, 1.5 * _far)},
}
