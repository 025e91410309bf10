"""Recipes for functions on Minkowski space, and for the curves along which they are differentiated."""

from __future__ import annotations

from ...logic.axioms.ambient import E, G, a, c, eta, f, s, xi, y
from ...logic.minkowski import ambients, euclidean, position
from ...logic.reals import cos, sin
from ...logic.terms import Term, function
from .sample import Recipes

_bend, _first, _second = ambients("bend first second")

# A curve with the velocity that the definitions ask for, and three covectors to measure velocities with.
CURVES: Recipes = {c: function(s, s * eta + s**2 * _bend), xi: ambients("xi_1 xi_2 xi_3")}


def wave(place: Term) -> Term:
    return sin(euclidean(_first, place)) * euclidean(_second, place)


def wave_partials(place: Term) -> Term:
    angle = euclidean(_first, place)
    return cos(angle) * euclidean(_second, place) * _first + sin(angle) * _second


def wave_rate(place: Term, way: Term) -> Term:
    """The derivative of `wave_partials`."""
    angle, turn = euclidean(_first, place), euclidean(_first, way)
    along = cos(angle) * euclidean(_second, way) - sin(angle) * turn * euclidean(_second, place)
    return along * _first + cos(angle) * turn * _second


WAVE: Recipes = {
    **CURVES,
    E: function(a, wave(a)),
    G: function(a, wave_partials(a)),
    f: function(y, wave(position(y))),
}
