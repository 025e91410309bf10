"""Profiles and proximal steps.

Written by `horoball generate` from horoball_derive.formulas.profiles. Do not edit.
"""

from typing import Any

from ..._arrays import one_row


@one_row("(),()->(),(),(),()")
def power(mp: Any, size: Any, p: Any) -> Any:
    """size^p and its three derivatives."""
    return size**p, p*size**(p - 1), p*size**(p - 2)*(p - 1), p*size**(p - 3)*(p - 2)*(p - 1)


@one_row("(),(),()->(),(),(),()")
def exponential(mp: Any, f: Any, top: Any, tau: Any) -> Any:
    """exp((f - top) / tau) and its three derivatives."""
    return mp.exp((f - top)/tau), mp.exp((f - top)/tau)/tau, mp.exp((f - top)/tau)/mp.power(tau, 2), mp.exp((f - top)/tau)/mp.power(tau, 3)


@one_row("(),(),()->(),(),(),()")
def logarithm(mp: Any, size: Any, top: Any, tau: Any) -> Any:
    """The inverse of `exponential`, and its three derivatives."""
    return tau*(mp.log(size) + top/tau), tau/size, -tau/mp.power(size, 2), 2*tau/mp.power(size, 3)


@one_row("(),()->()")
def towards_square(mp: Any, weight: Any, mu: Any) -> Any:
    """The share of the way to its point that a proximal step on weight d^2 / 2 goes."""
    return weight/(mu + weight)


@one_row("(),(),()->()")
def towards_distance(mp: Any, weight: Any, mu: Any, L: Any) -> Any:
    """The same for weight d, if that is at most 1."""
    return weight/(L*mu)
