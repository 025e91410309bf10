"""The value of a term in a real space, computed with the library."""

# Each gives some operators their meanings.
from . import ambient, busemann, cones, explicit, functions, hessians, matrices, scalars, spaces  # noqa: F401
