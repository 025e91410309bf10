"""How fast a coordinate can change at unit speed: the length of its gradient.

A coordinate is a linear function with constant partial derivatives G. The square of that length is its own rate of
change along its gradient.
"""

import sympy as sp

from ...calculus.kernel import Kernel, as_derived
from ...calculus.vectors import TIME, Expr, Vector, axes, dot, substitute, time_part
from ..catalogue import Subject
from . import hyperbolic, lorentz_cone, positive_definite
from .hyperbolic import at, from_partials, kappa
from .hyperboloid import X, time_of_x, x, x0
from .lorentz_cone import r

(_axis,) = axes("e")
entry, imaginary = sp.symbols("entry imaginary", real=True)
first, second = sp.symbols("first second", positive=True)  # the diagonal entries in the row and the column of an entry


def _along(partials: Vector, gradient: Vector) -> Expr:
    return sp.expand(dot(from_partials(partials), gradient)).subs(dot(_axis, x), entry)


def _on_hyperboloid(partials: Vector) -> Expr:
    return _along(partials, at(hyperbolic.projection, x=X, z=from_partials(partials))).subs(x0, time_of_x)


def _in_cone(partials: Vector) -> Expr:
    gradient = lorentz_cone.gradient_of_G.subs(dot(lorentz_cone.X, lorentz_cone.X), -(r**2))
    return _along(partials, substitute(gradient, {lorentz_cone.X: X, lorentz_cone.G: partials}))


def _of_matrix(phase: Expr, corner: Expr) -> Expr:
    """For the real part of X_ij / phase. Its G lies in rows and columns i and j, so only that block of X counts."""
    block = sp.Matrix([[first, corner], [sp.conjugate(corner), second]])
    partials = sp.Matrix([[0, phase], [sp.conjugate(phase), 0]]) / 2
    letters = {positive_definite.X: sp.ImmutableMatrix(block), positive_definite.G: sp.ImmutableMatrix(partials)}
    gradient = sp.prod(letters[letter] for letter in positive_definite.gradient_of_G.args)
    return sp.expand((partials * gradient).trace())


square_of_spatial, square_of_time = _on_hyperboloid(_axis), sp.expand(_on_hyperboloid(TIME))
square_across_cone, square_along_cone = _in_cone(_axis), _in_cone(TIME).subs(time_part(X), x0)
square_of_real_entry = _of_matrix(sp.S.One, entry)
square_of_complex_entry = sum(_of_matrix(phase, entry + sp.I * imaginary) for phase in (sp.S.One, sp.I))


def spatial_rate() -> Kernel:
    return as_derived(
        "spatial_rate", "The rate of an entry of x on the hyperboloid.", [entry, kappa], sp.sqrt(square_of_spatial)
    )


def time_rate() -> Kernel:
    return as_derived("time_rate", "The rate of the time on the hyperboloid.", [x, kappa], sp.sqrt(square_of_time))


def cone_rate() -> Kernel:
    summary = "The rate of an entry across the axis of the Lorentz cone, where det = r^2."
    return as_derived("cone_rate", summary, [entry, r], sp.sqrt(square_across_cone))


def axis_rate() -> Kernel:
    return as_derived("axis_rate", "The rate of the entry along that axis.", [x0, r], sp.sqrt(square_along_cone))


def real_rate() -> Kernel:
    summary = "The rate of an entry of a real matrix, from the diagonal entries in its row and its column."
    return as_derived("real_rate", summary, [first, second, entry], sp.sqrt(square_of_real_entry))


def complex_rate() -> Kernel:
    summary = "A bound for a complex entry, from the sum of the squared rates of its two parts."
    return as_derived("complex_rate", summary, [first, second], sp.sqrt(square_of_complex_entry))


SUBJECT = Subject(
    "coordinates",
    "The greatest rates of coordinates",
    [spatial_rate, time_rate, cone_rate, axis_rate, real_rate, complex_rate],
)
