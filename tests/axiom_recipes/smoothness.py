from horoball_derive.logic.axioms import smoothness
from horoball_derive.logic.reals import cos, sin
from horoball_derive.logic.terms import function

_t = smoothness.t
_WAVE = (sin(2 * _t), 2 * cos(2 * _t), -4 * sin(2 * _t), -8 * cos(2 * _t), 16 * sin(2 * _t))
_PROFILE = {smoothness.a: -100, smoothness.b: 100}
_PROFILE |= {curve: function(_t, value) for curve, value in zip(smoothness.CURVES, _WAVE, strict=True)}

RECIPES = {
    smoothness.derived_composite: _PROFILE,
    smoothness.half_square_at_its_centre: {smoothness.y: smoothness.x},
    smoothness.derived_profile: _PROFILE,
}
