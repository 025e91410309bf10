"""Flat space, where geodesics have no acceleration."""

import sympy as sp

from ...calculus.equations import solve_for_vector, solve_initial_value
from ...calculus.kernel import Kernel, as_derived
from ...calculus.vectors import dot, spatial, substitute
from ..catalogue import Subject

t = sp.Symbol("t", real=True)
x, y, v = spatial("x y v")

_f = sp.Function("f")(t)
curve = x * solve_initial_value(_f.diff(t, 2), _f, 1, 0) + v * solve_initial_value(_f.diff(t, 2), _f, 0, 1)
velocity = solve_for_vector(curve.subs(t, 1), v, y)


def exp() -> Kernel:
    return as_derived("exp", "The exponential of v at x.", [x, v], curve.subs(t, 1))


def log() -> Kernel:
    return as_derived("log", "The logarithm of y at x.", [x, y], velocity)


def norm() -> Kernel:
    return as_derived("norm", "The length of a vector in an orthonormal frame.", [v], sp.sqrt(dot(v, v)))


def geodesic() -> Kernel:
    kernel = Kernel("geodesic", "The point at time t from x to y.", [x, y, t])
    D = kernel.let("D", velocity)
    return kernel.returns(x + D * t, derived=substitute(curve, {v: velocity}))


SUBJECT = Subject("euclidean", "Euclidean space", [exp, log, norm, geodesic])
