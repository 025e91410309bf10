"""Every subject. Importing this runs all the derivations."""

from . import (
    ball,
    bounds,
    busemann,
    chain_rule,
    coordinates,
    euclidean,
    hyperboloid,
    lorentz_cone,
    penalties,
    polar,
    positive_definite,
    profiles,
    projections,
    radial,
    sampling,
    self_concordance,
)

_SPACES = (hyperboloid, ball, polar, euclidean, positive_definite, lorentz_cone)
_ON_THEM = (radial, busemann, chain_rule, profiles, self_concordance, projections, penalties, coordinates, sampling)
SUBJECTS = tuple(module.SUBJECT for module in (*_SPACES, *_ON_THEM, bounds))
