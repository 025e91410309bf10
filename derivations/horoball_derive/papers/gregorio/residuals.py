"""The residual of equation (4) bounds the distance to the proximal point."""

from itertools import permutations

from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import geometry
from ...logic.language import forall, implies, naturals, positives, sequences
from ...logic.limits import converges, converges_to
from ...logic.manifold import convex, dist, inner, log_map, minimises, norm, subgradient, tangents
from ...logic.terms import POINT, VECTOR, Term, function
from ...theory.geometry import cauchy_schwarz, length_of_log
from .block_descent.blocks import equation_4
from .proximal import a, beta, f, penalised, u, w, z

(iterates,) = sequences("u", POINT)
(slopes,), (j, k, n), (epsilon,) = sequences("g", VECTOR, at=iterates), naturals("j k n"), positives("varepsilon")
(g,) = tangents("g", u)
_IS_PROXIMAL = [convex(f), minimises(function(z, penalised(z)), w)]


def _residual(point: Term, slope: Term) -> Term:
    return norm(beta * log_map(point, a) - slope)


@lemma(
    "greg.theorem-3-corrected/one",
    dist(u, w) <= _residual(u, g) / beta,
    [*_IS_PROXIMAL, subgradient(f, u, g)],
)
def residual_bounds_the_distance(p: Proof) -> None:
    away, left = dist(u, w), beta * log_map(u, a) - g
    optimal = p.apply(equation_4(u=w, w=w))[0][0]()
    corners = [p.apply(geometry.comparison(x=one, y=a, z=other)) * beta for one, other in permutations((u, w))]
    paired = inner(left, log_map(u, w))
    monotone = p.have(beta * away**2 <= paired, optimal(u), p[subgradient(f, u, g)](w), *corners)
    schwarz = p.apply(cauchy_schwarz(x=u, u=left, v=log_map(u, w)))[1]
    bound = p.have(beta * away**2 <= norm(left) * away, monotone, schwarz, length_of_log(x=u, y=w))
    too_far = p.by_contradiction()
    p.conclude(bound, too_far * beta * p.have(away > 0, too_far))


_residuals = function(j, _residual(iterates(j), slopes(j)))
_are_subgradients = forall(j, subgradient(f, iterates(j), slopes(j)))


@lemma(
    "greg.theorem-3-corrected",
    forall(j, dist(iterates(j), w) <= _residuals(j) / beta)
    & implies(converges(_residuals, 0), converges_to(iterates, w)),
    [*_IS_PROXIMAL, _are_subgradients],
)
def theorem_3(p: Proof) -> None:
    bounded, convergent = p.goal.args
    with p.show(bounded, j) as near:
        p.apply(residual_bounds_the_distance(u=iterates(j), g=slopes(j)), p[_are_subgradients](j))
    with p.show(convergent, epsilon):
        late = p.obtain(p[converges(_residuals, 0)](beta * epsilon), n)
        p.take(n)
        with p.show(p.goal.args[1], k):
            p.conclude(near(k), p.have(_residuals(k) <= beta * epsilon, late[1](k)))
    p.conclude()
