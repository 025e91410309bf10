"""Euclidean space.

Written by `horoball generate` from horoball_derive.formulas.spaces.euclidean. Do not edit.
"""

from typing import Any

from ..._arrays import one_row


@one_row("(n),(n)->(n)")
def exp(mp: Any, x: Any, v: Any) -> Any:
    """The exponential of v at x."""
    return x + v


@one_row("(n),(n)->(n)")
def log(mp: Any, x: Any, y: Any) -> Any:
    """The logarithm of y at x."""
    return y - x


@one_row("(n)->()")
def norm(mp: Any, v: Any) -> Any:
    """The length of a vector in an orthonormal frame."""
    return mp.sqrt(mp.dot(v, v))


@one_row("(n),(n),()->(n)")
def geodesic(mp: Any, x: Any, y: Any, t: Any) -> Any:
    """The point at time t from x to y."""
    D = y - x
    return x + D*t
