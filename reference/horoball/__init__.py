"""Optimisation on Hadamard manifolds, in float64 and to any number of digits.

The public interface is what `__all__` lists, here and in `horoball.objectives` and `horoball.sets`.
"""

from . import objectives, sets
from ._errors import ConvergenceWarning, InputError, PrecisionWarning, RangeError
from .certificates.certify import Certificate, certify
from .fields.filtering import FilteredField, filter_field
from .fields.voxels import Voxel
from .manifolds.ball import PoincareBall
from .manifolds.conversion import convert
from .manifolds.euclidean import Euclidean
from .manifolds.hyperboloid import Hyperboloid
from .manifolds.lorentz_cone import LorentzCone
from .manifolds.manifold import Manifold
from .manifolds.polar import Polar
from .manifolds.positive_definite import HPD, SPD
from .manifolds.product import Product
from .manifolds.sampling import sample_ball
from .objectives.custom import Objective
from .solvers.alternating_proximal import AlternatingSolution, InnerLoop, alternating_proximal_point
from .solvers.centres import center_of_mass, mean, median
from .solvers.cyclic_proximal import cyclic_proximal_point
from .solvers.derivative_check import DerivativeCheck, check_derivatives
from .solvers.enclosing_ball import BallSolution, enclosing_ball
from .solvers.epsilon import subgradient_epsilon
from .solvers.minimize import minimize
from .solvers.newton import DikinEllipsoid, newton_decrement
from .solvers.path_following import analytic_center, follow_path
from .solvers.proximal import Guarantee, ProximalSolution, hybrid_proximal_point, proximal_point
from .solvers.rates import Armijo, Backtracking, Decaying, Guaranteed
from .solvers.solution import Iterate, Solution, Status
from .solvers.triples import Triple

__version__ = "0.1.0"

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
    "Polar",
    "PrecisionWarning",
    "Product",
    "ProximalSolution",
    "RangeError",
    "Solution",
    "Status",
    "Triple",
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
    "hybrid_proximal_point",
    "mean",
    "median",
    "minimize",
    "newton_decrement",
    "objectives",
    "proximal_point",
    "sample_ball",
    "sets",
    "subgradient_epsilon",
]
