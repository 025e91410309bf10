"""What the compiled kernels stand on. Importing this loads Numba, which takes a moment.

Numba's cache watches only the file of a kernel. After a change here or in `functions.py`,
delete the `__pycache__` folders.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numba
from numba.extending import intrinsic

from .disk_cache import SafeCache

_FLOAT = numba.float64


def compiled(function: Callable[..., Any]) -> Any:
    """Compile a function on first use, and keep it on disk where that is possible. Division by zero gives NaN."""
    dispatcher: Any = numba.njit(nogil=True, error_model="numpy")(function)
    with suppress(RuntimeError, OSError):  # no folder can be written
        dispatcher._cache = SafeCache(function)  # where cache=True puts Numba's own
    return dispatcher


def inlined(function: Callable[..., Any]) -> Any:
    return numba.njit(forceinline=True, error_model="numpy")(function)


def _bits_of(_: Any, value: Any) -> Any:
    return numba.int64(_FLOAT), _reinterpret


def _float_of(_: Any, bits: Any) -> Any:
    return _FLOAT(numba.int64), _reinterpret


def _reinterpret(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.bitcast(values[0], context.get_value_type(signature.return_type))


def _add_product(_: Any, total: Any, a: Any, b: Any) -> Any:
    """One term of an inner product. The compiler may reorder this sum, and no other."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        product = builder.fmul(*values[1:], flags=["contract"])
        return builder.fadd(values[0], product, flags=["reassoc", "contract", "nsz"])

    return _FLOAT(_FLOAT, _FLOAT, _FLOAT), emit


def _fma(_: Any, a: Any, b: Any, c: Any) -> Any:
    """a b + c, rounded once."""
    return _FLOAT(_FLOAT, _FLOAT, _FLOAT), lambda context, builder, signature, values: builder.fma(*values)


add_product: Any = intrinsic(_add_product)
fma: Any = intrinsic(_fma)
bits_of: Any = intrinsic(_bits_of)
float_of: Any = intrinsic(_float_of)


@inlined
def _two_sum(a: float, b: float) -> tuple[float, float]:
    total = a + b
    share = total - a
    return total, (a - (total - share)) + (b - share)


@inlined
def residual(w: float, c: float, x: float) -> Any:
    return fma(-c, x, w)


@inlined
def residual_of_difference(y: float, c: float, x: float) -> Any:
    difference, slip = _two_sum(y, -x)
    product = c * x
    return (difference - product) + (slip - fma(c, x, -product))


@inlined
def add_square(high: float, low: float, x: float, scale: float) -> tuple[float, float]:
    """high + low + x^2. While that is below 1 / scale, the high parts lie on one grid and add up exactly."""
    ceiling = 2 / scale
    on_grid = fma(x, x, ceiling) - ceiling
    return add_product(high, on_grid, 1.0), add_product(low, fma(x, x, -on_grid), 1.0)


@inlined
def one_minus_scaled(scale: float, high: float, low: float) -> Any:
    return fma(-scale, high, 1.0) - scale * low
