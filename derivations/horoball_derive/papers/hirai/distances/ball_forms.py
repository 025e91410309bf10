"""The barrier (4.1) of a ball, and its derivatives."""

from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import geometry, smoothness
from ....logic.language import all_of, define, equal, positives
from ....logic.manifold import dist, smooth, third
from ....logic.reals import ln, sqrt
from ....logic.terms import function
from ..concordance.notions import H, differential, self_concordant, u, v, x
from ..concordance.squares import M, defined, has_gradient, multiple, z
from ..interior_point.log_barrier import barrier_hessian, barrier_third, derivatives
from .distance_forms import centre, curved, distance, f_p, k, kappa, root_of_curvature
from .squared_distance import strong

(R,) = positives("R")
squared = function(z, dist(z, centre) ** 2)
F = define("ball_barrier", "F_{#1, #2}", [centre, R], function(z, -ln(R**2 - dist(z, centre) ** 2)))(centre, R)
ball = define("open_ball", "B(#1; #2)", [centre, R], function(z, dist(z, centre) ** 2 < R**2))(centre, R)
slack = define("half_slack", r"\omega", [centre, R, x], (R**2 - distance**2) / 2)(centre, R, x)
_Du, _Dv, _uu = differential(f_p, x, u), differential(f_p, x, v), H(f_p, x, u, u)


@lemma(
    "hirai.corollary-4.2/derivatives",
    all_of(
        smooth(F, x),
        equal(H(F, x, u, u), barrier_hessian(slack, _Du, _uu)),
        equal(third(F, x, v, u, u), barrier_third(slack, _Du, _Dv, _uu, H(f_p, x, v, u), third(f_p, x, v, u, u))),
    ),
    [ball(x)],
)
def ball_derivatives(p: Proof) -> None:
    p.have(slack > 0)
    p.apply(geometry.first_variation(y=centre))
    has_gradient(p, f_p)
    doubled = [p.apply(smoothness.smooth_combination(f=f_p, g=f_p, a=2, b=0, c=0, u=own, w=u)) for own in (u, v)]
    forms = p.apply(derivatives(f=squared, beta=R**2), doubled[0])
    p.have(smooth(F, x), forms[0])
    p.conclude(forms[2], forms[3], *doubled)


@lemma("hirai.corollary-4.2/square", self_concordant(squared, M, sqrt(kappa / 8)), [curved])
def square_is_self_concordant(p: Proof) -> None:
    defined(p, squared)
    p.apply(root_of_curvature)
    p.apply(strong)
    p.conclude(multiple(f=f_p, D=M, c=2, sigma=k / 2, tau=sqrt(kappa / 8)))
