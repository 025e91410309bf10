"""Each derivation in words, from its definition to its kernels."""

from . import certificates, cones, functions, methods, spaces

ACCOUNTS = (*spaces.ACCOUNTS, *cones.ACCOUNTS, *functions.ACCOUNTS, *methods.ACCOUNTS, *certificates.ACCOUNTS)
