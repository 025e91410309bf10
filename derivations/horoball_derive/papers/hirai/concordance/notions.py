"""The paper's definitions, for a function f on an open convex domain D."""

from ....logic.language import all_of, define, forall, implies, reals, symbols
from ....logic.manifold import SET, functions, gradient, hessian, inner, points, smooth, tangents, third
from ....logic.reals import absolute, sqrt
from ....logic.terms import Term

(f,), (D,), (x,) = functions("f"), symbols("D", SET), points("x")
u, v = tangents("u v", x)
sigma, nu = reals("sigma nu")

differential = define("differential", r"(D @1)_{#2}(#3)", [f, x, u], inner(gradient(f, x), u))
H = define("H", r"(H @1)_{#2}(#3, #4)", [f, x, u, v], inner(hessian(f, x, u), v))
local_norm = define("local_norm", r"\|#3\|_{#1, #2}", [f, x, u], sqrt(H(f, x, u, u)))


def _everywhere(condition: Term) -> Term:
    """On D, f is smooth and its Hessian is positive semidefinite, and the condition holds."""
    return forall(x, implies(D(x), all_of(smooth(f, x), forall(u, H(f, x, u, u) >= 0), condition)))


self_concordant = define(
    "self_concordant",
    r"#1 \text{ is } #3\text{-SC on } #2",
    [f, D, sigma],
    _everywhere(forall([u, v], absolute(third(f, x, v, u, u)) <= 2 * sigma * local_norm(f, x, v) * H(f, x, u, u))),
)
weakly_self_concordant = define(
    "weakly_self_concordant",
    r"#1 \text{ is } #3\text{-WSC on } #2",
    [f, D, sigma],
    _everywhere(forall(u, absolute(third(f, x, u, u, u)) <= 2 * sigma * local_norm(f, x, u) * H(f, x, u, u))),
)
has_parameter = define(
    "has_parameter",
    r"#1 \text{ has the barrier parameter } #3 \text{ on } #2",
    [f, D, nu],
    _everywhere(forall(u, differential(f, x, u) ** 2 <= nu * H(f, x, u, u))),
)
