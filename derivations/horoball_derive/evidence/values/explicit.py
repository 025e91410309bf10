"""Functions and sets that a formula gives, so that their properties hold by construction."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from typing import Any

import mpmath
import numpy as np

import horoball as hb
from horoball._internal.objectives import expansion_at
from horoball._internal.spaces import Site

from ...logic import manifold
from . import functions  # noqa: F401  (its meanings serve every other function)
from .sample import MEANINGS, Sample, Undefined


def _short(value: Any) -> str:
    if np.ndim(value):
        return f"[{', '.join(map(_short, value))}]"
    return str(mpmath.nstr(mpmath.chop(mpmath.mpmathify(value), 1e-40), 15))


@dataclass(frozen=True)
class Explicit(ABC):
    """The Hessian lies from `modulus` to `smoothness`. A constant that is None is infinite."""

    sample: Sample
    modulus: Any
    smoothness: Any
    lipschitz: Any

    @abstractmethod
    def __call__(self, x: Site) -> Any: ...

    @abstractmethod
    def slopes(self, x: Site) -> list[Any]:
        """The gradient, or at a kink some subgradients."""

    @abstractmethod
    def prox(self, x: Site, step: Any) -> Site: ...

    @property
    def may_have_kinks(self) -> bool:
        return self.smoothness is None

    def gradient(self, x: Site) -> Any:
        """With kinks, neither that it exists nor that it does not is known."""
        if self.may_have_kinks:
            raise Undefined("the function may have kinks")
        return self.slopes(x)[0]

    def is_least_at(self, x: Site) -> bool:
        return self.has_subgradient(x, 0)

    def is_within(self, *constants: Any) -> bool:
        low, high = constants
        return low is not None and bool(low <= high + self.sample.tie)

    def has_subgradient(self, x: Site, v: Any) -> bool:
        return self.is_within(0, self.modulus) and any(abs(own - v).max() <= self.sample.tie for own in self.slopes(x))


def _best_mixture(sample: Sample, slopes: Any, heights: Any, softness: Any) -> tuple[Any, list[Any]]:
    """The largest w . heights - softness |w . slopes|^2 / 2 for weights w, and each w . slopes that attains it."""
    if not softness:
        return max(heights), [
            own for own, height in zip(slopes, heights, strict=True) if height >= max(heights) - sample.tie
        ]
    gram, mp = slopes @ slopes.T * softness, sample.mp
    order = sorted(range(len(heights)), key=lambda i: gram[i, i] / 2 - heights[i])
    for size in range(1, min(len(order), slopes.shape[1] + 1) + 1):
        for used in map(list, combinations(order, size)):
            system = [*([*gram[i, used], 1] for i in used), [*[1] * size, 0]]
            with suppress(ZeroDivisionError, TypeError):  # mpmath's words for a singular matrix
                *weights, level = mp.lu_solve(mp.matrix(system), mp.matrix([*heights[used], 1]))
                slack = sample.tie**1.5 * max(1, abs(level))
                if min(weights) >= -slack and max(heights - gram[:, used] @ weights) <= level + slack:
                    return (level + heights[used] @ weights) / 2, [np.array(weights) @ slopes[used]]
    raise Undefined("the mixture is too ill-conditioned")


@dataclass(frozen=True)
class Envelope(Explicit):
    """In flat space: a maximum of affine functions, smoothed as by Moreau, plus a multiple of |x - centre|^2.

    Any values and gradients that a function with these constants can have at finitely many points, one of these has.
    """

    pieces: Any  # their slopes
    offsets: Any
    centre: Any
    softness: Any

    @classmethod
    def of(cls, sample: Sample, pieces: Any, offsets: Any, centre: Any, modulus: Any, smoothness: Any) -> Envelope:
        highest = {
            tuple(own): offset for offset, own in sorted(zip(offsets, pieces, strict=True), key=lambda pair: pair[0])
        }
        pieces, offsets = np.array([*highest]), np.array([*highest.values()])
        steepest = None if modulus else sample.mp.sqrt(max(own @ own for own in pieces))
        softness = 0 if smoothness is None else 1 / (smoothness - modulus)
        if softness < 0:
            raise Undefined("the smoothness is below the modulus")
        return cls(sample, modulus, smoothness, steepest, pieces, offsets, centre, softness)

    def _best(self, x: Any, softness: Any) -> tuple[Any, list[Any]]:
        return _best_mixture(self.sample, self.pieces, self.pieces @ x + self.offsets, softness)

    def __call__(self, x: Site) -> Any:
        away = x.point - self.centre
        return self._best(x.point, self.softness)[0] + away @ away * self.modulus / 2

    def slopes(self, x: Site) -> list[Any]:
        return [own + (x.point - self.centre) * self.modulus for own in self._best(x.point, self.softness)[1]]

    def prox(self, x: Site, step: Any) -> Site:
        shrink = 1 + step * self.modulus
        start = (x.point + self.centre * (step * self.modulus)) / shrink
        return self.sample.site(start - self._best(start, self.softness + step / shrink)[1][0] * (step / shrink))

    def __str__(self) -> str:
        pieces = f"the maximum of A x + b, with A = {_short(self.pieces)} and b = {_short(self.offsets)}"
        smoothed = f"the Moreau envelope, with the step {_short(self.softness)}, of " * bool(self.softness)
        return (
            smoothed + pieces + f", plus {_short(self.modulus / 2)} |x - {_short(self.centre)}|^2" * bool(self.modulus)
        )


@dataclass(frozen=True)
class Hull:
    """Of some points in flat space."""

    sample: Sample
    corners: Any

    def project(self, x: Site) -> Site:
        return self.sample.site(_best_mixture(self.sample, self.corners, self.corners @ x.point, 1)[1][0])

    def __call__(self, x: Site) -> bool:
        return bool(self.sample.gap(x, self.project(x), "point") <= self.sample.tie)

    def __str__(self) -> str:
        return f"the convex hull of {_short(self.corners)}"


@dataclass(frozen=True)
class Profile(Explicit):
    """A function of r, which is the distance to the centre, or else the largest of 0 and some Busemann functions.

    It is modulus r^2 / 2, plus Huber's function: r^2 / (2 softness) until the slope is `slope`, and linear from there.
    """

    centre: Site
    rays: Sequence[Any]
    slope: Any
    softness: Any

    def __post_init__(self) -> None:
        if min(self.modulus, self.slope, self.softness) < 0:
            raise Undefined("no such function is convex")

    @property
    def may_have_kinks(self) -> bool:
        return not self.softness

    def reach(self, x: Site) -> tuple[Any, list[Any]]:
        """The number r, and its gradients."""
        M, centre = self.sample.space, self.centre
        parts = [expansion_at(hb.objectives.Busemann(M, centre.point, centre.vector(own)), x) for own in self.rays]
        if not parts:
            r = self.sample.mp.sqrt((towards := x.step_to(centre)) @ towards)
            return r, [towards * (-1 / r if r > self.sample.tie else 0)]
        values = [np.asarray(own.value)[()] for own in parts]
        r = max(0 * values[0], *values)
        active = [own.gradient for own, value in zip(parts, values, strict=True) if value >= r - self.sample.tie]
        return r, [parts[0].gradient * 0] * int(r <= self.sample.tie) + active

    def huber_slope(self, r: Any, softness: Any) -> Any:
        return r / softness if r < softness * self.slope else self.slope

    def __call__(self, x: Site) -> Any:
        return self.at(self.reach(x)[0])

    def at(self, r: Any) -> Any:
        slope = self.huber_slope(r, self.softness)
        return self.modulus * r**2 / 2 + slope * r - self.softness * slope**2 / 2

    def slopes(self, x: Site) -> list[Any]:
        r, directions = self.reach(x)
        return [own * (self.modulus * r + self.huber_slope(r, self.softness)) for own in directions]

    def prox(self, x: Site, step: Any) -> Site:
        if len(self.rays) > 1:
            raise Undefined("the proximal map of a maximum is not known")
        (r, directions), shrink = self.reach(x), 1 + step * self.modulus
        left = (r - step * self.huber_slope(r, self.softness * shrink + step)) / shrink
        return self.sample.moved(x, directions[0] * (left - r))

    def __str__(self) -> str:
        a, centre = _short(self.slope), _short(self.centre.point)
        huber = f"the maximum of t r - {_short(self.softness / 2)} t^2 for 0 <= t <= {a}" if self.softness else f"{a} r"
        rays = " and ".join(_short(self.centre.vector(own)) for own in self.rays)
        r = f"the largest of 0 and the Busemann functions of the rays from {centre} along {rays}"
        bowl = f", plus {_short(self.modulus / 2)} r^2" * bool(self.modulus)
        return f"{huber}{bowl}, where r is {r if self.rays else f'the distance to {centre}'}"


@dataclass(frozen=True)
class Plateau(Explicit):
    """A function that is not convex: Huber's profile h, levelled as h(r) - h(r - start), and perhaps upside down.

    Its slope is never steeper than that of h, and bends no more, so it keeps the constants of h.
    """

    profile: Profile
    start: Any
    side: int

    @classmethod
    def of(cls, profile: Profile, start: Any, side: int) -> Plateau:
        modulus = -(profile.sample.mp.inf if profile.smoothness is None else profile.smoothness)
        return cls(profile.sample, modulus, profile.smoothness, profile.lipschitz, profile, start, side)

    def __call__(self, x: Site) -> Any:
        r = self.profile.reach(x)[0]
        return self.side * (self.profile.at(r) - self.profile.at(max(r - self.start, 0 * r)))

    def slopes(self, x: Site) -> list[Any]:
        r, directions = self.profile.reach(x)
        rise, fall = (self.profile.huber_slope(own, self.profile.softness) for own in (r, max(r - self.start, 0 * r)))
        return [directions[0] * (self.side * (rise - fall))]

    def prox(self, x: Site, step: Any) -> Site:
        raise Undefined("the function is not convex")

    def is_least_at(self, x: Site) -> bool:
        return self.side > 0 and bool(self.profile.reach(x)[0] <= self.sample.tie)

    def __str__(self) -> str:
        levelled = f"h(r) - h(max(0, r - {_short(self.start)}))"
        return f"{levelled if self.side > 0 else f'minus ({levelled})'}, for h(r) = {self.profile}"


def _by_kind(
    kinds: type | tuple[type, ...], own: Callable[..., Any], other: Callable[..., Any], sample: Sample, *parts: Any
) -> Any:
    return own(*parts) if isinstance(parts[0], kinds) else other(sample, *parts)


def _answer(kind: type, meanings: Iterable[tuple[Any, Callable[..., Any]]]) -> None:
    MEANINGS.update({key: partial(_by_kind, kind, own, MEANINGS[key]) for key, own in meanings})


_OF_FUNCTIONS: dict[Any, Callable[..., Any]] = {
    manifold.gradient: lambda f, x: f.gradient(x),
    manifold.prox: lambda f, x, step: f.prox(x, step),
    manifold.differentiable: lambda f, x: f.gradient(x) is not None,
    manifold.convex: lambda f: f.is_within(0, f.modulus),
    manifold.strongly_convex: lambda f, c: f.is_within(c, f.modulus),
    manifold.lipschitz: lambda f, c: f.is_within(f.lipschitz, c),
    manifold.lipschitz_gradient: lambda f, c: f.is_within(f.smoothness, c) and f.is_within(-f.modulus, c),
    manifold.subgradient: lambda f, x, v: f.has_subgradient(x, v),
    manifold.minimises: lambda f, x: f.is_least_at(x),
}
_answer(Explicit, _OF_FUNCTIONS.items())
_answer(Hull, [(manifold.project, Hull.project), (manifold.closed_convex, lambda C: True)])
