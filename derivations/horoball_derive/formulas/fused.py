"""Whole operations as one kernel each, from the rows that a user gave to the rows of the result.

Each is a proved kernel, with the steps that compute what that kernel is given, and a condition on
which it accepts a row. The condition is stricter than every check of the library, and fails for
NaN. So a fused kernel never decides an error: it leaves the row to the general code.

A scalar input that follows a vector is the last column of its rows, and likewise for the outputs.
"""

from collections.abc import Callable, Iterator
from typing import Any

import sympy as sp

from ..calculus.kernel import ErrorFree, Kernel
from ..calculus.vectors import Expr, Vector, dot, substitute
from .spaces import ball, hyperboloid
from .spaces.hyperbolic import kappa

_SLACK = 20_000  # a stated time coordinate may be off by one part in this many
_FARTHEST_COSH, _LEAST_GAP, _CANCELLATION = sp.Float(1e24), sp.Float(1e-13), sp.Float(7e16)
_FARTHEST_BASE = sp.Float(1e16)  # of x; a compiled split along x is off by eps^2, which this cosh magnifies
_TINY, _HUGE = sp.Float(1e-100), sp.Float(1e300)


def _finished(kernel: Kernel, proved: Kernel, outputs: list[Any], conditions: list[Expr]) -> Kernel:
    kernel.outputs = outputs
    kernel.trusted = sp.And(*conditions, *([] if proved.trusted is None else [proved.trusted]))
    return kernel


def _vectors(proved: Kernel) -> list[Vector]:
    return [value for value in proved.inputs if isinstance(value, Vector)]


def _on_the_sheet(kernel: Kernel, vector: Vector) -> Iterator[Expr]:
    """Read a point, or a tangent vector at x."""
    stated, h = sp.Symbol(f"{vector.name}_stated", real=True), hyperboloid
    kernel.inputs = [*kernel.inputs, vector, stated]
    if vector is h.v:
        kernel.steps[h.v0] = h.time_of_v
        yield (stated - h.v0) ** 2 * _SLACK**2 <= dot(vector, vector) + h.x0**2 / _SLACK**2
        yield dot(vector, vector) <= _HUGE
    else:
        time = h.x0 if vector is h.x else h.y0
        kernel.steps[time] = h.TWO_POINTS[time]
        yield abs(stated - time) * _SLACK <= time
        yield sp.sqrt(kappa) * time <= (_FARTHEST_BASE if vector is h.x else _FARTHEST_COSH)


def _of_hyperboloid(proved: Kernel) -> Kernel:
    kernel, h = Kernel(f"hyperboloid_{proved.name}", proved.summary, []), hyperboloid
    conditions = [condition for vector in _vectors(proved) for condition in _on_the_sheet(kernel, vector)]
    kernel.inputs = [*kernel.inputs, kappa]
    kernel.steps |= proved.steps
    outputs = [kernel.let(name, value) for name, value in zip(("end", "end0"), proved.outputs, strict=False)]
    match proved.name.partition("_")[0]:
        case "dist":
            conditions += [outputs[0] >= _TINY, outputs[0] <= _HUGE]
        case "log":
            conditions.append(abs(outputs[1]) <= _HUGE)
        case "exp":
            outputs.append(kernel.let("end0", substitute(h.time_of_x, {h.x: outputs[0]})))
            S, z = sp.symbols("S z", real=True)
            conditions += [sp.sqrt(kappa) * outputs[1] <= _FARTHEST_COSH, h.x0 * S * z <= outputs[1] * _CANCELLATION]
        case "transport":
            outputs.append(kernel.let("end0", substitute(h.time_of_v, {h.v: outputs[0], h.x: h.y, h.x0: h.y0})))
            conditions.append(abs(outputs[1]) <= _HUGE)
    return _finished(kernel, proved, outputs, conditions)


def _of_ball(proved: Kernel, is_quick: bool) -> Kernel:
    operation = proved.name.partition("_")[0]
    kernel = Kernel(f"ball_{operation}" + "_quick" * is_quick, proved.summary, [*_vectors(proved), kappa])
    conditions = []
    for (name, gap), point in zip(proved.given.items(), (ball.x, ball.y), strict=False):
        kernel.steps[name] = gap if is_quick else ErrorFree("one_minus_scaled_square", (kappa, point.name), gap)
        conditions.append(hyperboloid.LOSS * name >= 1 if is_quick else name >= _LEAST_GAP)
    kernel.steps |= proved.steps
    end = kernel.let("end", proved.outputs[0])
    match operation:
        case "dist":
            conditions.append(end >= _TINY)
        case "exp":
            conditions.append(substitute(ball.gap, {ball.x: end}) >= _LEAST_GAP * 1000)
        case "transport":
            conditions.append(dot(end, end) <= _HUGE)
    return _finished(kernel, proved, [end], conditions)


def quick() -> list[Kernel]:
    """The kernels for data near the origin."""
    of_hyperboloid = hyperboloid.dist_quick, hyperboloid.log_quick, hyperboloid.exp_quick
    of_ball: tuple[Callable[[], Kernel], ...] = ball.dist, ball.log, ball.exp_quick, ball.transport
    return [*(_of_hyperboloid(build()) for build in of_hyperboloid), *(_of_ball(build(), True) for build in of_ball)]


def careful() -> list[Kernel]:
    """The kernels for the rows that the quick ones leave."""
    names = "dist", "log", "exp", "transport"
    return [
        *(_of_hyperboloid(getattr(hyperboloid, name)()) for name in names),
        *(_of_ball(getattr(ball, name)(), False) for name in names),
    ]
