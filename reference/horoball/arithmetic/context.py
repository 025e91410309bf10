"""mpmath numbers of a fixed precision, which no thread ever changes."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from functools import cache
from typing import Any

import mpmath
from mpmath import libmp

from .._arrays import Array

_HUGE_BITS = 3500


def _restore(bits: int, kind: str, value: Any) -> Any:
    return getattr(context(bits), f"make_{kind}")(value)


def _format(number: Any, specification: str) -> str:
    if not specification:
        return str(number)
    real, imag = (format(Decimal(str(part)), specification) for part in (number.real, number.imag))
    return f"{real}+{imag}j".replace("+-", "-").replace("++", "+") if hasattr(number, "_mpc_") else real


class Context(mpmath.MPContext):  # type: ignore[misc]
    """The `mp` of the generated evaluators.

    It offers only functions that read the precision. mpmath's own `log1p` and `expm1` raise it
    for a moment, which another thread would see.
    """

    def __init__(self, bits: int) -> None:
        super().__init__()
        self.prec = bits
        # A private context's numbers neither pickle nor format, and are no `mpmath.mpf`. These do and are.
        self.mpf = self._number_type("mpf")
        self.mpc = self._number_type("mpc")
        self.types = [self.mpf, self.mpc, self.constant]
        self.one, self.zero = self.mpf(1), self.mpf(0)
        self.dot, self.log1p, self.expm1, self.log = self.fdot, self._log1p, self._expm1, self.ln

    def _number_type(self, kind: str) -> Any:
        def reduce(number: Any) -> tuple[Any, ...]:
            return _restore, (self.prec, kind, getattr(number, f"_{kind}_"))

        def negate(number: Any) -> Any:
            """Exactly, so that -a + a is zero for a number that is longer than the precision."""
            return getattr(self, f"make_{kind}")(getattr(libmp, f"{kind}_neg")(getattr(number, f"_{kind}_")))

        def printing(write: Callable[[Any], str]) -> Callable[[Any], str]:
            """mpmath would spell out all of a huge number's long mantissa, which Python refuses."""
            return lambda number: write(+number if self.mag(number) > _HUGE_BITS else number)

        members = {"context": self, "__reduce__": reduce, "__format__": _format, "__neg__": negate}
        members |= {name: printing(getattr(getattr(mpmath, kind), name)) for name in ("__str__", "__repr__")}
        number_type: Any = type(kind, (getattr(mpmath, kind),), members)
        number_type._ctxdata = [number_type, object.__new__, self._prec_rounding]
        return number_type

    def widened(self, extra_bits: int) -> Context:
        return context(-(-(self.prec + extra_bits) // 64) * 64)

    def _log1p(self, x: Any) -> Any:
        return +x if self.mag(x) < -self.prec else self.ln(self.fadd(1, x, exact=True))

    def _expm1(self, x: Any) -> Any:
        return +x if self.mag(x) < -self.prec else self.mpf(self.widened(max(0, -self.mag(x)) + 8).exp(x) - 1)

    def _sum(self, *terms: Any) -> Any:
        """Raw mpmath values, added exactly and rounded once. Given a precision, `mpf_sum` would drop small terms."""
        return self.make_mpf(libmp.mpf_pos(libmp.mpf_sum(terms), self.prec, libmp.round_nearest))

    def rounded_difference(self, a: Any, b: Any) -> Any:
        return a - b

    def difference_error(self, a: Any, b: Any) -> Any:
        return self._sum(a._mpf_, libmp.mpf_neg(b._mpf_), libmp.mpf_neg((a - b)._mpf_))

    def _minus_multiple(self, vector: Array, factor: Any, x: Array) -> Array:
        result, negative = vector.copy(), libmp.mpf_neg(factor)
        result[:] = [self._sum(a._mpf_, libmp.mpf_mul(negative, b._mpf_)) for a, b in zip(vector, x, strict=True)]
        return result

    def residual(self, w: Array, c: Any, x: Array) -> Array:
        return self._minus_multiple(w, c._mpf_, x)

    def residual_of_difference(self, y: Array, c: Any, x: Array) -> Array:
        return self._minus_multiple(y, libmp.mpf_add(libmp.fone, c._mpf_), x)

    def one_minus_scaled_square(self, scale: Any, x: Array) -> Any:
        negative = libmp.mpf_neg(scale._mpf_)
        return self._sum(libmp.fone, *(libmp.mpf_mul(negative, libmp.mpf_mul(a._mpf_, a._mpf_)) for a in x))

    def lorentz_product(self, u0: Any, u: Array, v0: Any, v: Array) -> Any:
        terms = (libmp.mpf_neg(libmp.mpf_mul(a._mpf_, b._mpf_)) for a, b in zip(u, v, strict=True))
        return self._sum(libmp.mpf_mul(u0._mpf_, v0._mpf_), *terms)


@cache
def context(bits: int) -> Context:
    return Context(bits)
