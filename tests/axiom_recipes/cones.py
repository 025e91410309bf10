from horoball_derive.logic.axioms import cones
from horoball_derive.logic.manifold import points
from horoball_derive.logic.minkowski import position

RECIPES = {cones.derived_normalisation: {cones.a: cones.scale * position(*points("x"))}}
