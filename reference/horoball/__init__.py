"""Optimisation on Hadamard manifolds, in float64 and to any number of digits.

The public interface is what `__all__` lists, here and in `horoball.objectives` and `horoball.sets`.
"""

from . import _shortcuts, objectives, sets
from ._errors import ConvergenceWarning, InputError, PrecisionWarning, RangeError
from .certificates.certify import Certificate, certify
from .fields.filtering import FilteredField, filter_field
from .fields.voxels import Voxel
from .files.reading import Points, read_points
from .manifolds.cones.lorentz_cone import LorentzCone
from .manifolds.cones.positive_definite import HPD, SPD
from .manifolds.conversion import convert
from .manifolds.euclidean import Euclidean
from .manifolds.hyperbolic.ball import PoincareBall
from .manifolds.hyperbolic.hyperboloid import Hyperboloid
from .manifolds.hyperbolic.polar import Polar
from .manifolds.hyperbolic.sampling import sample_ball
from .manifolds.hyperbolic.upper_half_space import UpperHalfSpace
from .manifolds.manifold import Manifold
from .manifolds.product import Product
from .objectives.custom import Objective
from .pictures.drawing import plot
from .solvers.centers.centres import center_of_mass, mean, median
from .solvers.centers.enclosing_ball import BallSolution, enclosing_ball
from .solvers.centers.groups import GroupCenters, group_centers
from .solvers.derivative_check import DerivativeCheck, check_derivatives
from .solvers.minimize import minimize
from .solvers.proximal.alternating_proximal import AlternatingSolution, InnerLoop, alternating_proximal_point
from .solvers.proximal.cyclic_proximal import cyclic_proximal_point
from .solvers.proximal.error_rule import Triple
from .solvers.proximal.inexact_subgradients import subgradient_epsilon
from .solvers.proximal.proximal_point import Guarantee, ProximalSolution, hybrid_proximal_point, proximal_point
from .solvers.smooth.newton import DikinEllipsoid, newton_decrement
from .solvers.smooth.path_following import analytic_center, follow_path
from .solvers.smooth.rates import Armijo, Backtracking, Decaying, Guaranteed
from .solvers.solution import Iterate, Solution, Status

if _shortcuts.ARE_ON:
    from .fast.table import SHORTCUTS as _SHORTCUTS

    _shortcuts.INSTALLED.update(_SHORTCUTS)

__version__ = "0.2.0"

__all__ = [
    "HPD",
    "SPD",
    "AlternatingSolution",
    "Armijo",
    "Backtracking",
    "BallSolution",
    "Certificate",
    "ConvergenceWarning",
    "Decaying",
    "DerivativeCheck",
    "DikinEllipsoid",
    "Euclidean",
    "FilteredField",
    "GroupCenters",
    "Guarantee",
    "Guaranteed",
    "Hyperboloid",
    "InnerLoop",
    "InputError",
    "Iterate",
    "LorentzCone",
    "Manifold",
    "Objective",
    "PoincareBall",
    "Points",
    "Polar",
    "PrecisionWarning",
    "Product",
    "ProximalSolution",
    "RangeError",
    "Solution",
    "Status",
    "Triple",
    "UpperHalfSpace",
    "Voxel",
    "alternating_proximal_point",
    "analytic_center",
    "center_of_mass",
    "certify",
    "check_derivatives",
    "convert",
    "cyclic_proximal_point",
    "enclosing_ball",
    "filter_field",
    "follow_path",
    "group_centers",
    "hybrid_proximal_point",
    "mean",
    "median",
    "minimize",
    "newton_decrement",
    "objectives",
    "plot",
    "proximal_point",
    "read_points",
    "sample_ball",
    "sets",
    "subgradient_epsilon",
]
