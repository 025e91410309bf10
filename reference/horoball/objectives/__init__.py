"""Ready objectives, which can be added, shifted by numbers, and multiplied by positive ones."""

from .barriers import BallBarrier, LogBarrier
from .composites import Chain, LogSumExp, PNorm, Power
from .distance_barrier import DistanceBarrier
from .distance_power import DistancePower
from .elementary import Busemann, Distance
from .linear import Linear
from .maxima import Farthest, Hinge, Maximum

__all__ = [
    "BallBarrier",
    "Busemann",
    "Chain",
    "Distance",
    "DistanceBarrier",
    "DistancePower",
    "Farthest",
    "Hinge",
    "Linear",
    "LogBarrier",
    "LogSumExp",
    "Maximum",
    "PNorm",
    "Power",
]
