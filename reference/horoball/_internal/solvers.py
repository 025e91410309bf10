"""The steps of the methods, for the papers' experiments."""

from ..solvers.bundle import Bundle
from ..solvers.centers.enclosing_ball import interior_steps
from ..solvers.centers.refinement import FLOAT64_GOAL
from ..solvers.constrained.projected_gradient import Projected, spectral_steps
from ..solvers.proximal.difference_search import difference_direction, difference_search
from ..solvers.proximal.error_rule import first_to_meet_rule
from ..solvers.proximal.inner_newton import inner_newton_steps
from ..solvers.proximal.proximal_point import run_proximal
from ..solvers.proximal.subproblem import Candidate, Subproblem
from ..solvers.smooth.gradient_descent import retract
from ..solvers.smooth.newton import newton, newton_step
from ..solvers.smooth.path_following import BETA

__all__ = [
    "BETA",
    "FLOAT64_GOAL",
    "Bundle",
    "Candidate",
    "Projected",
    "Subproblem",
    "difference_direction",
    "difference_search",
    "first_to_meet_rule",
    "inner_newton_steps",
    "interior_steps",
    "newton",
    "newton_step",
    "retract",
    "run_proximal",
    "spectral_steps",
]
