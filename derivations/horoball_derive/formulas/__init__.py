"""The derivations, one module a subject, each with the stable forms that are proved equal to it."""

from . import ball, euclidean, hyperboloid, polar, positive_definite, radial, sampling

SUBJECTS = tuple(
    module.SUBJECT for module in (hyperboloid, ball, polar, euclidean, positive_definite, radial, sampling)
)
