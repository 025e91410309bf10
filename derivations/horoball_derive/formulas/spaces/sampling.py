"""The radius of a uniform point in a hyperbolic ball of any dimension, by exact rejection.

The density of the radius is log-concave, so the tangent to its logarithm at the rim lies above
it. That tangent is an exponential density, which can be inverted.
"""

import sympy as sp
from sympy.codegen.cfunctions import expm1, log1p

from ...calculus.equations import isolate
from ...calculus.kernel import Kernel, as_derived
from ...calculus.vectors import axes, differential, dot
from ..catalogue import Subject
from . import hyperbolic
from .hyperbolic import at, kappa, origin

r, R, slope = sp.symbols("r R slope", positive=True)
n, uniform = sp.symbols("n uniform", real=True)
e1, e2 = axes("e_1 e_2")

# How far exp spreads two rays from the origin, for each radian between them.
spread = dot(at(differential(hyperbolic.exp, hyperbolic.v, hyperbolic.w), x=origin, v=e1 * r, w=e2 * r), e2)
log_density = (n - 1) * sp.log(spread)
rim_slope = log_density.diff(r).subs(r, R)
log_acceptance = log_density - log_density.subs(r, R) - rim_slope * (r - R)

_share_beyond = sp.integrate(sp.exp(slope * (r - R)), (r, r, R))
_share_beyond /= _share_beyond.subs(r, 0)
proposal = isolate(sp.collect(sp.powsimp(_share_beyond), r), r, uniform)


def propose() -> Kernel:
    kernel = Kernel("propose", "A radius from the exponential envelope.", [uniform, R, n, kappa])
    k = kernel.let("k", sp.sqrt(kappa))
    m = kernel.let("m", (n - 1) * k / sp.tanh(k * R))
    radius = R + log1p(uniform * expm1(-m * R)) / m
    return kernel.returns(radius, derived=proposal.subs(slope, rim_slope))


def accept() -> Kernel:
    return as_derived("accept", "The logarithm of the chance to keep a radius.", [r, R, n, kappa], log_acceptance)


SUBJECT = Subject("sampling", "Uniform sampling in a ball", [propose, accept])
