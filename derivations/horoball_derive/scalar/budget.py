"""A limit on work that is counted, not timed, so that a verdict does not depend on the machine or its load."""

from dataclasses import dataclass


class Exhausted(Exception):
    """The budget is spent."""


@dataclass
class Budget:
    """A unit is roughly a millisecond's work."""

    left: float

    def spend(self, units: float) -> None:
        self.left -= units
        if self.left < 0:
            raise Exhausted
