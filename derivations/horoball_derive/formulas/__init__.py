"""The derivations, one module a subject, each with the stable forms that are proved equal to it."""

from . import ball, chain_rule, euclidean, hyperboloid, polar, positive_definite, radial, sampling, self_concordance

_MODULES = (hyperboloid, ball, polar, euclidean, positive_definite, radial, chain_rule, self_concordance, sampling)
SUBJECTS = tuple(module.SUBJECT for module in _MODULES)
