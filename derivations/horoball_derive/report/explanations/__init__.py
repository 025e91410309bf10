"""Each derivation in words, from its definition to its kernels."""

from ..explanations import certificates, cones, functions, methods, spaces

EXPLANATIONS = (
    *spaces.EXPLANATIONS,
    *cones.EXPLANATIONS,
    *functions.EXPLANATIONS,
    *methods.EXPLANATIONS,
    *certificates.EXPLANATIONS,
)
