"""The spaces that files and the command know by name, and whose enclosures certificates trust.

Each takes its dimension first, unless that is fixed, and then kappa if it is hyperbolic.
"""

from .cones.lorentz_cone import LorentzCone
from .cones.positive_definite import HPD, SPD
from .euclidean import Euclidean
from .hyperbolic.ball import PoincareBall
from .hyperbolic.hyperboloid import Hyperboloid
from .hyperbolic.polar import Polar
from .hyperbolic.upper_half_space import UpperHalfSpace
from .manifold import Manifold

SPACES: tuple[type[Manifold], ...] = (
    Hyperboloid,
    PoincareBall,
    Polar,
    SPD,
    HPD,
    LorentzCone,
    Euclidean,
    UpperHalfSpace,
)
