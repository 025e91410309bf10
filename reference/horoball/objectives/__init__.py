"""Ready objectives. They can be added, and multiplied by positive numbers."""

from .barriers import BallBarrier, DistanceBarrier, LogBarrier
from .distance_power import DistancePower
from .linear import Linear

__all__ = ["BallBarrier", "DistanceBarrier", "DistancePower", "Linear", "LogBarrier"]
