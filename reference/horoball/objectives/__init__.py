"""Ready objectives for `horoball.minimize`."""

from .distance_power import DistancePower

__all__ = ["DistancePower"]
