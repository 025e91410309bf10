"""A published lemma with a parameter c. It is true for c = 1, and false within its ranges for c = 0.99."""

from collections.abc import Callable
from dataclasses import dataclass

from mpmath import mpf, sinh, sqrt, tanh

import horoball as hb
import horoball_derive as hd
from horoball_derive.evidence.claim import check


@dataclass(frozen=True)
class Lemma:
    sides: Callable
    spaces: list
    variables: dict

    def finding(self, space, percent, seed):
        """With the default budget."""

        @hd.claim(space, seed=seed, **self.variables)
        def declared(M, **values):
            return self.sides(M, mpf(percent) / 100 if M.digits else percent / 100, **values)

        (record,) = check([declared._horoball_claim])
        return record.findings[0]


def lemma(*spaces, **variables):
    """The docstring of the function names the source."""
    return lambda sides: Lemma(sides, [*spaces], variables)


def kappa(M):
    """No sectional curvature is below minus this."""
    if isinstance(M, hb.Product):
        return max(map(kappa, M.factors))
    return 0 if isinstance(M, hb.Euclidean) else getattr(M, "kappa", 0.5)


def rate(M, c=1):
    """The root of c times that bound."""
    return sqrt(kappa(M) * mpf(c))


def zeta(t):
    return t / tanh(t) if t else 1


def sinhc(t):
    return sinh(t) / t if t else 1


def corner(M, x, y, z):
    """The sides of a triangle, first the one opposite x, and the inner product of the other two at x."""
    return M.dist(y, z), M.dist(x, y), M.dist(x, z), M.inner(x, M.log(x, y), M.log(x, z))
