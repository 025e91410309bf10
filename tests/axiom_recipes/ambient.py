from horoball_derive.evidence.values.ambient import WAVE, wave_partials, wave_rate
from horoball_derive.logic.axioms import ambient
from horoball_derive.logic.minkowski import arrow, position

_x, _v = position(ambient.x), arrow(ambient.x, ambient.v)

RECIPES = {
    ambient.derived_gradient: {**WAVE, ambient.g: wave_partials(_x)},
    ambient.derived_hessian: {**WAVE, ambient.h: wave_rate(_x, _v), ambient.eta: _v},
}
