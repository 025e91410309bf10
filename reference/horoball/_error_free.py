"""Sums and products in float64 that keep their rounding errors (Knuth, Dekker)."""

import numpy as np

from ._arrays import Array, column, dot

_SPLITTER = 2.0**27 + 1
_PARALLEL = 2.0**-40  # an angle well above the rounding of an inner product


def _halves(a: Array) -> tuple[Array, Array]:
    scaled = a * _SPLITTER
    high = scaled - (scaled - a)
    return high, a - high


def _two_product(a: Array, b: Array) -> tuple[Array, Array]:
    product = a * b
    (a_high, a_low), (b_high, b_low) = _halves(a), _halves(b)
    return product, ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low


def _two_sum(a: Array, b: Array) -> tuple[Array, Array]:
    total = a + b
    share = total - a
    return total, (a - (total - share)) + (b - share)


def rounded_difference(a: Array, b: Array) -> Array:
    return a - b


def difference_error(a: Array, b: Array) -> Array:
    """What `rounded_difference` leaves out."""
    return _two_sum(a, -b)[1]


def _less_pivot_multiple(w: Array, x: Array) -> Array:
    """w less the multiple of x that cancels it where x is largest. Each entry is a determinant, by Kahan's method."""
    pivot = abs(x).argmax(axis=-1, keepdims=True)
    w_pivot, x_pivot = (np.take_along_axis(rows, pivot, axis=-1) for rows in (w, x))
    (first, first_error), (second, second_error) = _two_product(w, x_pivot), _two_product(x, w_pivot)
    return (((first - second) + first_error) - second_error) / x_pivot


def _redone_if_parallel(rest: Array, whole: Array, w: Array, x: Array) -> Array:
    """A `rest` that is tiny against the `whole` is mostly the rounding of c, which hides the part of w across x."""
    if (parallel := dot(rest, rest) < dot(whole, whole) * _PARALLEL**2).any():
        rest[parallel] = _less_pivot_multiple(*(np.broadcast_to(rows, rest.shape)[parallel] for rows in (w, x)))
    return rest


def residual(w: Array, c: Array, x: Array) -> Array:
    """w less a multiple of x, which is about c x. Its part across x is accurate however much cancels."""
    product, error = _two_product(column(c), x)
    return _redone_if_parallel((w - product) - error, product, w, x)


def residual_of_difference(y: Array, c: Array, x: Array) -> Array:
    """y - x less such a multiple."""
    difference, slip = _two_sum(y, -x)
    product, error = _two_product(column(c), x)
    return _redone_if_parallel((difference - product) + (slip - error), product, y, x)


def _dot_in_two_parts(u: Array, v: Array) -> tuple[Array, Array]:
    high, low = _two_product(u, v)
    while (count := high.shape[-1]) > 1:  # add in pairs; an odd one out joins the first pair
        half = count // 2
        total, error = _two_sum(high[..., :half], high[..., half : 2 * half])
        error += low[..., :half] + low[..., half : 2 * half]
        if count % 2:
            total[..., 0], slip = _two_sum(total[..., 0], high[..., -1])
            error[..., 0] += slip + low[..., -1]
        high, low = total, error
    return high[..., 0], low[..., 0]


def one_minus_scaled_square(scale: Array, x: Array) -> Array:
    """1 - scale |x|^2, with an absolute error near eps^2."""
    high, low = _dot_in_two_parts(x, x)
    product, error = _two_product(scale, high)
    return ((1 - product) - error) - scale * low


def lorentz_product(u0: Array, u: Array, v0: Array, v: Array) -> Array:
    """u0 v0 - u . v, with an error near eps^2 times its terms."""
    (product, error), (high, low) = _two_product(u0, v0), _dot_in_two_parts(u, v)
    return ((product - high) + error) - low


def _slices(matrices: Array, axis: int, bits: int) -> tuple[Array, Array, Array]:
    """Two parts of so many bits, counted from the largest entry along the axis, and the rest."""
    unit = np.ldexp(1.0, np.frexp(abs(matrices).max(axis=axis, keepdims=True))[1] - bits)
    first = np.rint(matrices / unit) * unit
    rest, unit = matrices - first, unit / 2**bits
    second = np.rint(rest / unit) * unit
    return first, second, rest - second


def matrix_product(a: Array, b: Array) -> tuple[Array, Array]:
    """a @ b in nearly twice the precision, as a sum of two. Products of short slices are exact (Ozaki)."""
    bits = (53 - (a.shape[-1] - 1).bit_length()) // 2
    (a1, a2, a3), (b1, b2, b3) = _slices(a, -1, bits), _slices(b, -2, bits)
    middle, slip = _two_sum(a1 @ b2, a2 @ b1)
    high, low = _two_sum(a1 @ b1, middle)
    return _two_sum(high, low + (slip + (a1 @ b3 + a2 @ (b2 + b3) + a3 @ b)))
