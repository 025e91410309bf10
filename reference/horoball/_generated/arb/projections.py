"""Projections.

Written by `horoball generate` from horoball_derive.formulas.projections. Do not edit.
"""

from typing import Any

from ..._arrays import one_row


@one_row("(n),(),(n),(),()->(n),()")
def half_space(mp: Any, x: Any, x0: Any, a: Any, a0: Any, kappa: Any) -> Any:
    """The nearest point of the plane a . q + a0 q0 = 0, and that product at x."""
    margin = a0*x0 + mp.dot(a, x)
    multiplier = margin/(-mp.power(a0, 2) + mp.dot(a, a))
    scale = 1/mp.sqrt(kappa*margin*multiplier + 1)
    return x*scale - a*(multiplier*scale), margin


@one_row("(n),(n),()->(n)")
def without_part(mp: Any, kept: Any, dropped: Any, kappa: Any) -> Any:
    """The nearest point, when the normals are spatial and take the part `dropped` from x, orthogonal to
    `kept`."""
    scale = 1/mp.sqrt(kappa*mp.dot(dropped, dropped) + 1)
    return kept*scale


@one_row("(n),(),()->(n)")
def on_ray(mp: Any, w: Any, w0: Any, kappa: Any) -> Any:
    """The point on the ray of the timelike vector (w, w0)."""
    return w*(mp.sqrt(-1/(-mp.power(w0, 2) + mp.dot(w, w)))/mp.sqrt(kappa))


@one_row("(n),(),(n),(),()->(n),()")
def seen_from(mp: Any, x: Any, x0: Any, w: Any, w0: Any, kappa: Any) -> Any:
    """The vector (w, w0) under the boost that takes x to the origin. With -x, the way back."""
    k = mp.sqrt(kappa)
    xw = mp.dot(w, x)
    return w - x*(k*w0 - kappa*xw/(k*x0 + 1)), k*(w0*x0 - xw)


@one_row("(),()->()")
def lorentz_factor(mp: Any, L: Any, kappa: Any) -> Any:
    """The multiple of the nearest point y that is the Lorentz projection of x, from their distance."""
    return mp.cosh(L*mp.sqrt(kappa))


@one_row("(),()->()")
def step_time(mp: Any, x0: Any, t: Any) -> Any:
    """The Lorentz projection of (x, x0), if its time is t, is the Euclidean projection of x with this
    time."""
    return 2*t - x0


@one_row("(),()->()")
def ball_share(mp: Any, radius: Any, L: Any) -> Any:
    """How far towards a point at distance L the ball reaches."""
    return radius/L


@one_row("(),()->()")
def cone_radius(mp: Any, alpha: Any, kappa: Any) -> Any:
    """The radius of the ball about the origin that the cone q0 >= alpha |q| cuts out."""
    return mp.atanh(1/alpha)/mp.sqrt(kappa)
