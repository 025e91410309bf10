"""The test vectors and their grading."""

from ..audit import adapters
from ..audit.adapters import ADAPTERS
from ..audit.scoring import FAULTS, score
from ..audit.vectors import vectors

__all__ = ["ADAPTERS", "FAULTS", "adapters", "score", "vectors"]
