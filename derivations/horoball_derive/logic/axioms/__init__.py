"""The closed list of axioms: whatever these modules declare, and nothing else."""

from . import (
    ambient,
    analysis,
    busemann,
    cones,
    continuity,
    convexity,
    eigenvalues,
    geometry,
    hessians,
    hyperboloid,
    limits,
    matrices,
    smoothness,
)
from .base import Axiom

_MODULES = (
    analysis,
    limits,
    geometry,
    continuity,
    convexity,
    hessians,
    smoothness,
    busemann,
    hyperboloid,
    ambient,
    cones,
    matrices,
    eigenvalues,
)
SUBJECTS = {
    str(module.__doc__).splitlines()[0]: [own for own in vars(module).values() if isinstance(own, Axiom)]
    for module in _MODULES
}
AXIOMS = {axiom.statement.formula: axiom for axioms in SUBJECTS.values() for axiom in axioms}
