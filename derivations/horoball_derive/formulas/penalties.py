"""What a constraint g <= 0 adds to the objective in the two penalty methods, with its slope in g."""

import sympy as sp
from sympy.codegen.cfunctions import log1p

from ..calculus.equations import solve_unique
from ..calculus.kernel import Kernel, as_derived
from .catalogue import Subject

g, mu, _step = sp.symbols("g mu lambda", real=True)
rho, u = sp.symbols("rho u", positive=True)

# The augmented Lagrangian is the largest value of this over multipliers >= 0.
_proximal = _step * g - (_step - mu) ** 2 / (2 * rho)
next_multiplier = solve_unique(_proximal.diff(_step), _step)
smoothed = rho * u * sp.log(1 + sp.exp(g / u))


def multiplier() -> Kernel:
    return as_derived("multiplier", "The best multiplier, before it is cut off at zero.", [g, mu, rho], next_multiplier)


def augmented() -> Kernel:
    best = sp.Symbol("best", nonnegative=True)
    return as_derived(
        "augmented",
        "The term for the best multiplier, which is its slope.",
        [g, mu, rho, best],
        _proximal.subs(_step, best),
    )


def softplus() -> Kernel:
    kernel = Kernel("softplus", "The smoothed exact penalty and its slope, without overflow.", [g, rho, u])
    z = kernel.let("z", g / u)
    value = kernel.choose("value", z > 0, z + log1p(sp.exp(-z)), log1p(sp.exp(z)))
    return kernel.returns(rho * u * value, rho / (1 + sp.exp(-z)), derived=[smoothed, smoothed.diff(g)])


SUBJECT = Subject("penalties", "Penalties", [multiplier, augmented, softplus])
