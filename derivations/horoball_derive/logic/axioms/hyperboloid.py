"""Minkowski space, and hyperbolic space as a sheet in it."""

from functools import partial

from ...formulas.spaces import hyperbolic as formulas
from ..language import equal, exists, implies, positives
from ..manifold import dist, exp_map, hyperbolic, inner, log_map, points, tangents, transport
from ..minkowski import ambients, arrow, derived, minkowski, position, time_axis, time_part
from .base import Kind, axiom

x, y = points("x y")
u, v = tangents("u v", x)
(a,) = ambients("a")
(kappa,) = positives("kappa")

_definition = partial(axiom, source="Ratcliffe, Foundations of Hyperbolic Manifolds", kind=Kind.DEFINITION)
_derived = partial(axiom, source="formulas/spaces/hyperbolic.py", kind=Kind.DERIVED)
_curved, _x, _y = hyperbolic(kappa), position(x), position(y)
_square = minkowski(a, a) + time_part(a) ** 2

minkowski_space = _definition(
    "minkowski-space",
    equal(minkowski(time_axis, time_axis), -1)
    & (_square >= 0)
    & implies(equal(_square, 0), equal(a, time_part(a) * time_axis)),
)
sheet = _definition(
    "sheet",
    equal(minkowski(_x, _x), -1 / kappa) & (time_part(_x) > 0) & implies(equal(_x, _y), equal(x, y)),
    [_curved],
)
whole_sheet = _definition(
    "whole-sheet", exists(x, equal(_x, a)), [_curved, equal(minkowski(a, a), -1 / kappa), time_part(a) > 0]
)
tangent_space = _definition(
    "tangent-space",
    equal(minkowski(_x, arrow(x, u)), 0) & equal(minkowski(arrow(x, u), arrow(x, v)), inner(u, v)),
    [_curved],
)
whole_tangent_space = _definition(
    "whole-tangent-space", exists(v, equal(arrow(x, v), a)), [_curved, equal(minkowski(_x, a), 0)]
)

derived_distance = _derived(
    "derived-distance", equal(dist(x, y), derived(formulas.distance, x=_x, y=_y, kappa=kappa)), [_curved]
)
derived_exp = _derived(
    "derived-exp",
    equal(position(exp_map(x, v)), derived(formulas.exp, x=_x, v=arrow(x, v), kappa=kappa)),
    [_curved, inner(v, v) > 0],
)
derived_log = _derived(
    "derived-log",
    equal(arrow(x, log_map(x, y)), derived(formulas.velocity, x=_x, y=_y, L=dist(x, y), kappa=kappa)),
    [_curved, dist(x, y) > 0],
)
derived_transport = _derived(
    "derived-transport",
    equal(arrow(y, transport(x, y, v)), derived(formulas.transport, x=_x, y=_y, w=arrow(x, v), kappa=kappa)),
    [_curved],
)
