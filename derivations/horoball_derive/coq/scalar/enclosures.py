"""Signs by interval arithmetic, for a constant or on a bounded range. It rounds exactly as Enclosures.v does."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import Any

from ...logic.reals import acosh, asinh, atanh, cos, cosh, coth, exp, ln, sin, sinh, sqrt, tanh
from ...logic.terms import Operator, Term, make, subterms
from ..goals import Unsupported
from .elimination import ZERO, Algebra, Polynomial, coefficients, monomials
from .signs import Above, Signs

Formula = tuple[Any, ...]  # a constructor of Enclosures.v and its arguments
Span = tuple[int, int] | None
BITS, DEPTH, COMPUTED = (32, 64, 128, 256), 14, "ltac:(computed)"
_MOST_SPANS, _MOST_BITS, _GRID = 400, 20_000, 1024
_CONSTRUCTORS = {"+": "Added", "negative": "Negated", "*": "Multiplied", "/": "Divided"} | {
    exp: "Exponential",
    ln: "Logarithm",
    sqrt: "Root",
    sin: "Sine",
    cos: "Cosine",
}
_DEFINITIONS: dict[Operator | str, Callable[..., Term]] = {  # Coq's own
    "-": lambda x, y: x + -y,
    sinh: lambda x: (exp(x) - exp(-x)) / 2,
    cosh: lambda x: (exp(x) + exp(-x)) / 2,
    tanh: lambda x: sinh(x) / cosh(x),
    coth: lambda x: cosh(x) / sinh(x),
    asinh: lambda x: ln(x + sqrt(x**2 + 1)),
    acosh: lambda x: ln(x + sqrt(x**2 - 1)),
    atanh: lambda x: ln((1 + x) / (1 - x)) / 2,
}


class _TooHard(Unsupported):
    """Another function occurs, or the numbers grow too long."""


def _is_positive(span: Span) -> bool:
    return span is not None and span[0] > 0


def _sum(i: Span, j: Span) -> Span:
    return i and j and (i[0] + j[0], i[1] + j[1])


def _opposite(span: Span) -> Span:
    return span and (-span[1], -span[0])


def _half(span: Span) -> Span:
    return span and (span[0] // 2, span[1] // 2 + 1)


def _between(i: Span, j: Span) -> Span:
    return i and j and (i[0], j[1])


@dataclass(frozen=True)
class Arithmetic:
    """In whole multiples of 2 ** -bits."""

    bits: int

    @property
    def one(self) -> int:
        return 1 << self.bits

    @property
    def settings(self) -> tuple[int, int, int]:
        """The scale, the number of halvings and the depth of bisection."""
        return self.one, self.bits // 2, DEPTH

    def _whole(self, n: int) -> Span:
        return n * self.one, n * self.one

    def _product(self, i: Span, j: Span) -> Span:
        corners = [a * b for a in i or () for b in j or ()]
        if any(own.bit_length() > _MOST_BITS for own in corners):
            raise _TooHard
        return i and j and (min(corners) // self.one, max(corners) // self.one + 1)

    def _positive_inverse(self, span: Span) -> Span:
        return (self.one**2 // span[1], self.one**2 // span[0] + 1) if span and span[0] > 0 else None

    def _inverse(self, span: Span) -> Span:
        return self._positive_inverse(span) or _opposite(self._positive_inverse(_opposite(span)))

    def _root(self, span: Span) -> Span:
        return span and (math.isqrt(max(span[0], 0) * self.one), math.isqrt(max(span[1], 0) * self.one) + 1)

    def _exp(self, n: int, span: Span) -> Span:
        if n == 0:
            return _between(_sum(self._whole(1), span), self._positive_inverse(_sum(self._whole(1), _opposite(span))))
        root = self._exp(n - 1, _half(span))
        return self._product(root, root)

    def _ln(self, n: int, span: Span) -> Span:
        if n == 0:
            return _between(_sum(self._whole(1), _opposite(self._positive_inverse(span))), _sum(span, self._whole(-1)))
        half = self._ln(n - 1, self._root(span))
        return _sum(half, half)

    def _sin(self, n: int, span: Span) -> Span:
        if n == 0:
            square = self._product(span, span)
            return _between(_sum(span, _opposite(square)), _sum(span, square))
        third = self._sin(n - 1, self._product(span, self._positive_inverse(self._whole(3))))
        return self._product(third, self._plus_square(3, -4, third))

    def _plus_square(self, offset: int, factor: int, span: Span) -> Span:
        return _sum(self._whole(offset), self._product(self._whole(factor), self._product(span, span)))

    def enclosure(self, spans: Sequence[Span], formula: Formula) -> Span:
        kind, first, *others = formula
        if kind in ("Whole", "Value"):
            return self._whole(first) if kind == "Whole" else spans[first]
        i = self.enclosure(spans, first)
        match kind:
            case "Named":
                return self.enclosure([i, *spans], others[0])
            case "Raised":
                return reduce(self._product, [i] * others[0], self._whole(1))
            case "Exponential":
                return self._exp(self.bits // 2, i)
            case "Logarithm":
                return self._ln(self.bits // 2, i) if _is_positive(i) else None
            case "Root":
                return self._root(i)
            case "Negated":
                return _opposite(i)
            case "Sine":
                return self._sin(self.bits // 4, i)
            case "Cosine":
                return self._plus_square(1, -2, self._sin(self.bits // 4, _half(i)))
        j = self.enclosure(spans, others[0])
        return _sum(i, j) if kind == "Added" else self._product(i, j if kind == "Multiplied" else self._inverse(j))

    def is_positive(self, formula: Formula, low: int, high: int) -> bool:
        waiting = [(low, high, DEPTH if low < high else 0)]
        try:
            for _ in range(_MOST_SPANS):
                low, high, depth = waiting.pop()
                if not _is_positive(self.enclosure([(low, high)], formula)):
                    if depth == 0:
                        return False
                    waiting += [(low, (low + high) // 2, depth - 1), ((low + high) // 2, high, depth - 1)]
                if not waiting:
                    return True
        except _TooHard:
            return False
        return False


def _unfolded(term: Term) -> Term:
    if definition := _DEFINITIONS.get(term.data if term.kind == "call" else term.kind):
        return _unfolded(definition(*term.args))
    return make(term.kind, *map(_unfolded, term.args), data=term.data) if term.args else term


def _formula(term: Term, named: Sequence[Term]) -> Formula:
    if term in named:
        return "Value", named.index(term)
    if term.kind == "number":
        top, bottom = term.data.as_integer_ratio()
        return ("Whole", top) if bottom == 1 else ("Divided", ("Whole", top), ("Whole", bottom))
    if term.kind == "**":
        return "Raised", _formula(term.args[0], named), term.data
    if (constructor := _CONSTRUCTORS.get(term.data if term.kind == "call" else term.kind)) is None:
        raise _TooHard
    return constructor, *(_formula(own, named) for own in term.args)


def _with_names(term: Term, variable: Term) -> Formula:
    """Each call is enclosed once."""
    named = [*reversed([own for own in subterms(term) if own.kind == "call"]), variable]
    formula = _formula(term, named)
    for i, call in enumerate(named[:-1]):
        formula = "Named", _formula(call, named[i + 1 :]), formula
    return formula


def printed(value: Formula | int | str) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, int):
        return f"({value})" if value < 0 else str(value)
    return f"({' '.join([value[0], *map(printed, value[1:])])})"


def _horner(algebra: Algebra, polynomial: Polynomial) -> Term:
    if len(polynomial) <= 1:
        return algebra.term(polynomial)
    *_, atom = algebra.powers(polynomial)
    parts = [_horner(algebra, own) for own in reversed(coefficients(polynomial, algebra.index[atom]))]
    return reduce(lambda rest, part: atom * rest if part is ZERO else part + atom * rest, parts)


def upper_bound(signs: Signs, x: Term) -> Fraction | None:
    """The least that a known sign gives for a multiple of a variable."""
    [(size, variable)], bounds = monomials(signs.algebra.polynomial(x)), []
    for known in signs.known:
        line = {str(own): c for c, own in monomials(signs.algebra.polynomial(known.term))}
        if line.keys() <= {str(variable), "1"} and (slope := line.get(str(variable), Fraction(0)) / size) < 0:
            bounds.append(-line.get("1", 0) / slope)
    return min(bounds, default=None)


def shown(signs: Signs, gap: Term) -> Above | None:
    """A bound that follows from a known one."""
    found = signs.of_polynomial(signs.algebra.polynomial(gap))
    return found and signs.moved(found, gap)


def _on_range(signs: Signs, term: Term, arithmetic: Arithmetic) -> tuple[Formula, Term, int, int] | None:
    """Its formula, its one variable and the ends of the range of that. A constant has the variable 0."""
    x, *others = term.free or [ZERO]
    low, high = (upper_bound(signs, -x), upper_bound(signs, x)) if term.free else (Fraction(0), Fraction(0))
    if others or low is None or high is None or -low > high or term is x:
        return None
    try:
        return _with_names(_unfolded(term), x), x, math.floor(-low * arithmetic.one), math.ceil(high * arithmetic.one)
    except _TooHard:
        return None


def enclosed(signs: Signs, term: Term) -> Above | None:
    """As it is written."""
    if term.kind == "/" and (top := enclosed(signs, term.args[0])) and (bottom := enclosed(signs, term.args[1])):
        return Above(term, True, signs.by("above_quotient", top.proof, bottom.proof))  # it may be too small to enclose
    for arithmetic in map(Arithmetic, BITS[:1] if term.free else BITS):
        if not (problem := _on_range(signs, term, arithmetic)):
            break
        formula, x, low, high = problem
        if not arithmetic.is_positive(formula, low, high):
            continue
        if (start := shown(signs, x * arithmetic.one - low)) and (end := shown(signs, high - x * arithmetic.one)):
            ends = printed(formula), printed(low), printed(high)
            given: list[Any] = [*arithmetic.settings, *ends, x, term, start.proof, end.proof]
            return Above(term, True, signs.by("by_enclosure", *given, COMPUTED, "ltac:(spelled_out)"))
    return None


def strict_bounds(signs: Signs, term: Term) -> tuple[Fraction, Fraction] | None:
    """Candidates, a little outside the values of a term that has no exponential."""
    arithmetic = Arithmetic(BITS[0])
    if (problem := _on_range(signs, term, arithmetic)) and (span := arithmetic.enclosure([problem[2:]], problem[0])):
        low, high = (Fraction(round(Fraction(end * _GRID, arithmetic.one)), _GRID) for end in span)
        return low - Fraction(1, _GRID), high + Fraction(1, _GRID)
    return None


def by_enclosure(signs: Signs, polynomial: Polynomial) -> Above | None:
    return enclosed(signs, _horner(signs.algebra, polynomial))
