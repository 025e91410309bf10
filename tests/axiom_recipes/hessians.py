from horoball_derive.logic.axioms import hessians
from horoball_derive.logic.language import reals
from horoball_derive.logic.terms import function

(z,) = reals("z")

RECIPES = {
    hessians.continuous_induction: {
        hessians.b: (0, 2),
        hessians.P: function(z, z < hessians.b + 0.01),
        hessians.delta: 0.001,
    },
}
