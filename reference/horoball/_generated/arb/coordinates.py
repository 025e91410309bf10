"""The greatest rates of coordinates.

Written by `horoball generate` from horoball_derive.formulas.spaces.coordinates. Do not edit.
"""

from typing import Any

from ..._arrays import one_row


@one_row("(),()->()")
def spatial_rate(mp: Any, entry: Any, kappa: Any) -> Any:
    """The rate of an entry of x on the hyperboloid."""
    return mp.sqrt(mp.power(entry, 2)*kappa + 1)


@one_row("(n),()->()")
def time_rate(mp: Any, x: Any, kappa: Any) -> Any:
    """The rate of the time on the hyperboloid."""
    return mp.sqrt(kappa)*mp.sqrt(mp.dot(x, x))


@one_row("(),()->()")
def cone_rate(mp: Any, entry: Any, r: Any) -> Any:
    """The rate of an entry across the axis of the Lorentz cone, where det = r^2."""
    return mp.sqrt(mp.power(entry, 2) + mp.power(r, 2)/2)


@one_row("(),()->()")
def axis_rate(mp: Any, x0: Any, r: Any) -> Any:
    """The rate of the entry along that axis."""
    return mp.sqrt(-mp.power(r, 2)/2 + mp.power(x0, 2))


@one_row("(),(),()->()")
def real_rate(mp: Any, first: Any, second: Any, entry: Any) -> Any:
    """The rate of an entry of a real matrix, from the diagonal entries in its row and its column."""
    return mp.sqrt(mp.power(entry, 2)/2 + first*second/2)


@one_row("(),()->()")
def complex_rate(mp: Any, first: Any, second: Any) -> Any:
    """A bound for a complex entry, from the sum of the squared rates of its two parts."""
    return mp.sqrt(first)*mp.sqrt(second)
