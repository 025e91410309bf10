"""One point with its frame: all that a solver needs to know about a space."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .._arrays import Array
from .._errors import InputError, RangeError, require
from ..arithmetic import Arithmetic
from .batches import Argument
from .geometry import Geometry, Points


def read_one(geometry: Geometry, name: str, data: Any) -> Array:
    """One point or vector, as a single exact row."""
    argument = Argument.read(geometry, name, "ambient", data)
    if argument.leading:
        shape = argument.leading + geometry.point_shape
        raise InputError(f"has shape {shape}, but must have shape {geometry.point_shape}", name)
    return argument.rows


@dataclass(frozen=True)
class Site:
    """Steps and gradients at a site are plain vectors of frame coordinates."""

    geometry: Geometry
    x: Points

    @classmethod
    def at(cls, geometry: Geometry, row: Array, name: str = "x") -> Site:
        try:
            return cls(geometry, geometry.prepare(row))
        except InputError as error:
            raise type(error)(error.reason, name) from None

    @classmethod
    def read(cls, geometry: Geometry, name: str, data: Any) -> Site:
        """The site of a user's argument of this name."""
        return cls.at(geometry, read_one(geometry, name, data), name)

    @property
    def arithmetic(self) -> Arithmetic:
        return self.geometry.arithmetic

    @cached_property
    def point(self) -> Array:
        return self.geometry.coordinates(self.x)[0].copy()

    @property
    def resolution(self) -> Array:
        return self.geometry.resolution(self.x)[0]

    def move(self, step: Array) -> Site:
        """The site that the exponential map reaches."""
        row = self.geometry.frame_exp(self.x, step[None])
        require(self.arithmetic.is_finite(row), "the step overflows", RangeError)
        return Site.at(self.geometry, row)

    def step_to(self, other: Site) -> Array:
        return self.geometry.frame_log(self.x, other.x)[0]

    def carry(self, c: Array, other: Site) -> Array:
        """The parallel transport of a step to another site."""
        return self.geometry.frame_transport(self.x, other.x, c[None])[0]

    def vector(self, c: Array) -> Array:
        """The tangent vector with these frame coordinates."""
        return self.geometry.from_frame(self.x, c[None])[0]

    def frame_coordinates(self, row: Array, name: str) -> Array:
        try:
            return self.geometry.to_frame(self.x, self.geometry.tangent(self.x, row))[0]
        except InputError as error:
            raise type(error)(error.reason, name) from None
