"""Dual norms, and the dual transport, at the two ends of a short step."""

from ....finders.hints import times
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import geometry
from ....logic.axioms.hessians import hessian_has_an_inverse, inverse_hessian, positive_definite
from ....logic.language import equal, forall, positives
from ....logic.manifold import hessian, inner, tangents, transport
from ....theory.geodesics import round_trip
from ..interior_point.newton_notions import carried_back, dual_norm, w, y
from .local_norms import cancel, dual, newton_equation, pairing, roots, semidefinite
from .notions import H, f, local_norm, u, x

(L,), (z,) = positives("L"), tangents("z", y)
_BOTH = [positive_definite(f, x), positive_definite(f, y)]
_sent = transport(x, y, u)


@lemma(
    "hirai.lemma-3.7/inverted",
    L * dual_norm(f, y, z) <= dual_norm(f, x, transport(y, x, z)),
    [*_BOTH, forall(u, L**2 * H(f, x, u, u) <= H(f, y, _sent, _sent))],
)
def inverted(p: Proof) -> None:
    size, other, raised = dual_norm(f, y, z), dual_norm(f, x, transport(y, x, z)), inverse_hessian(f, y, z)
    known, back = p.apply(dual(x=y, q=z)), transport(y, x, raised)
    p.apply(dual(q=transport(y, x, z)))
    p.apply(semidefinite(u=back))
    length, compared = local_norm(f, x, back), p[p.statement.hypotheses[-1]](back)
    squared = p.have(L**2 * H(f, x, back, back) <= size**2, compared, round_trip(x=y, y=x, u=raised), known[5])
    p.have((L * length) ** 2 <= size**2, squared, times(equal(length**2, H(f, x, back, back)), L**2))
    shorter = p.apply(roots(m=L * length, n=size))
    paired = p.have(size**2 <= other * length, pairing(q=transport(y, x, z), w=back), known[4])
    p.have((L * size) ** 2 <= L * size * other, times(paired, L, L), times(shorter, L, other))
    p.conclude(cancel(m=L * size, n=other))


_back = carried_back(f, x, y, z)


@lemma("hirai.proposition-3.8/adjoint", equal(H(f, x, _back, w), H(f, y, z, transport(x, y, w))), _BOTH)
def adjoint(p: Proof) -> None:
    p.apply(semidefinite(u=w))
    p.apply(semidefinite(x=y, u=z))
    covector = transport(y, x, hessian(f, y, z))
    first = p.have(equal(H(f, x, _back, w), inner(covector, w)), hessian_has_an_inverse(f=f, x=x, u=covector))
    kept = geometry.transport_keeps_products(x=y, y=x, u=hessian(f, y, z), v=transport(x, y, w))
    p.conclude(first, p.have(equal(inner(covector, w), H(f, y, z, transport(x, y, w))), kept, round_trip(u=w)))


@lemma("hirai.proposition-3.8/lowered", equal(dual_norm(f, x, hessian(f, x, u)), local_norm(f, x, u)), _BOTH[:1])
def lowered(p: Proof) -> None:
    p.apply(dual(q=hessian(f, x, u)))
    p.apply(semidefinite)
    p.conclude(p.apply(newton_equation(q=hessian(f, x, u), v=-u))[0])
