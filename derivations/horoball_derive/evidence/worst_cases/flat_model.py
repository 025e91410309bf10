"""A statement in flat space, where an unknown function is only its values and gradients at the points in hand.

These come from a real function exactly if they meet the interpolation inequalities of Taylor, Hendrickx and Glineur.
Every array has a first axis, for several choices of the unknowns at once.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...logic import manifold
from ...logic.contradiction import STRICT, WEAK
from ...logic.language import natural
from ...logic.normal import difference
from ...logic.reals import ELEMENTARY
from ...logic.terms import REAL, Term, subterms

_IN_NUMPY = {"ln": "log", "asinh": "arcsinh", "acosh": "arccosh", "atanh": "arctanh", "coth": "tanh"}
_LEAST_SCALAR = 0.02  # by which a strict inequality of scalars holds
_FUNCTION_FACTS = (manifold.convex, manifold.strongly_convex, manifold.lipschitz, manifold.lipschitz_gradient)
_GEOMETRY = (manifold.inner, manifold.dist, manifold.exp_map, manifold.log_map, manifold.transport, manifold.busemann)
_CHOICES = (manifold.minimises, manifold.subgradient)


class NotFlat(Exception):
    """The statement has a term or a hypothesis that this model lacks."""


def _dot(u: Any, v: Any) -> Any:
    return (u * v).sum(-1)


@dataclass(frozen=True)
class Data:
    """Of one function: its constants, and a row for each point. A constant that is None is infinite."""

    points: Any
    values: Any
    slopes: Any
    modulus: Any
    smoothness: Any
    lipschitz: Any
    is_chosen: list[bool]  # whether the statement names the subgradient

    def pieces(self) -> tuple[Any, Any, Any]:
        """The slopes, the offsets and the centre of an `Envelope`."""
        centre = self.points[:, :1]
        away, modulus = self.points - centre, self.modulus[:, None]
        slopes = self.slopes - away * modulus[..., None]
        offsets = self.values - _dot(away, away) * modulus / 2 - _dot(slopes, self.points)
        return slopes, offsets + _dot(slopes, slopes) * self.softness / 2, centre

    @property
    def softness(self) -> Any:
        return 0 if self.smoothness is None else 1 / (self.smoothness - self.modulus)[:, None]

    def slacks(self, room: float) -> Iterator[Any]:
        """Each piece is the largest at its own point."""
        slopes, offsets, _ = self.pieces()
        feet = self.points - slopes * (self.softness if self.smoothness is None else self.softness[..., None])
        heights = feet @ slopes.swapaxes(1, 2) + offsets[:, None, :]
        leads = np.einsum("bii->bi", heights)[:, :, None] - heights - room * np.array(self.is_chosen)[:, None]
        yield leads[:, ~np.eye(len(self.is_chosen), dtype=bool)]
        if self.smoothness is not None:
            yield (self.smoothness - self.modulus)[:, None] - _LEAST_SCALAR * self.smoothness[:, None] / 100
        if self.lipschitz is not None:
            yield from (self.lipschitz[:, None] ** 2 - _dot(self.slopes, self.slopes) - room, self.lipschitz[:, None])


class Model:
    """`layout` gives each unknown its columns, and grows as they are met. With `mp`, the unknowns are its numbers."""

    def __init__(
        self,
        formulas: Sequence[Term],
        premises: Sequence[Term],
        dim: int,
        layout: dict[Hashable, slice],
        unknowns: Any,
        mp: Any = None,
    ) -> None:
        self._premises, self._dim, self._layout, self._unknowns, self._mp = premises, dim, layout, unknowns, mp
        self._parts, self._done = [*subterms(*formulas, *premises)], dict[Term, Any]()
        self._least = [own.args for own in premises if own.data is manifold.minimises]

    def _unknown(self, key: Hashable, is_vector: bool) -> Any:
        start = max((own.stop for own in self._layout.values()), default=0)
        found = self._unknowns[:, self._layout.setdefault(key, slice(start, start + (self._dim if is_vector else 1)))]
        return found if is_vector else found[:, 0]

    def _number(self, value: Any) -> Any:
        exact = float(value) if self._mp is None else self._mp.mpf(value.numerator) / value.denominator
        return np.full(len(self._unknowns), exact)

    def _function(self, name: str, x: Any) -> Any:
        if self._mp is not None:
            return np.array([getattr(self._mp, name.replace("abs", "fabs"))(own).real for own in x])
        found = getattr(np, _IN_NUMPY.get(name, name))(np.maximum(x, 0) if name == "sqrt" else x)
        return 1 / found if name == "coth" else found

    def _slope(self, f: Term, x: Term) -> Any:
        return self[x] * 0 if (f, x) in self._least else self._unknown(("slope", f, x), True)

    def _height(self, f: Term, x: Term) -> Any:
        first = next((own for own in self._least if own[0] is f), None) if (f, x) in self._least else (f, x)
        return self._unknown(("value", first), False)

    def _call(self, term: Term) -> Any:
        operator, args = term.data, term.args
        if operator in ELEMENTARY:
            return self._function(operator.name, self[args[0]])
        if operator is manifold.gradient:
            return self._slope(*args)
        if operator is manifold.prox:
            return self[args[1]] - self._unknown(("slope", args[0], term), True) * self[args[2]][:, None]
        if operator is manifold.project:
            return self._unknown(term, True)
        if operator not in _GEOMETRY:
            raise NotFlat
        x, y, *z = (self[own] for own in args)
        meanings = {
            manifold.inner: lambda: _dot(x, y),
            manifold.dist: lambda: self._function("sqrt", _dot(x - y, x - y)),
            manifold.exp_map: lambda: x + y,
            manifold.log_map: lambda: y - x,
            manifold.transport: lambda: z[0],
            manifold.busemann: lambda: _dot(y, x - z[0]) / self._function("sqrt", _dot(y, y)),
        }
        return meanings[operator]()

    def _computed(self, term: Term) -> Any:
        kind, args = term.kind, term.args
        if kind == "variable":
            return self._unknown(term, term.sort != REAL)
        if kind in ("number", "call", "apply"):
            return (
                self._number(term.data)
                if kind == "number"
                else self._call(term)
                if kind == "call"
                else self._height(*args)
            )
        if kind == "zero":
            return self._unknowns[:, :1].repeat(self._dim, 1) * 0
        if kind in ("negative", "**"):
            return -self[args[0]] if kind == "negative" else self[args[0]] ** term.data
        a, b = (self[own] if own.sort == term.sort else self[own][:, None] for own in args)
        return a + b if kind == "+" else a - b if kind == "-" else a * b if kind == "*" else a / b

    def __getitem__(self, term: Term) -> Any:
        if term not in self._done:
            self._done[term] = self._computed(term)
        return self._done[term]

    def _constant(self, operator: Any, f: Term) -> Any:
        """The strictest."""
        found = [self[own.args[1]] for own in self._premises if own.data is operator and own.args[0] is f]
        return (np.max if operator is manifold.strongly_convex else np.min)(found, 0) if found else None

    def _curvatures(self, f: Term) -> tuple[Any, Any]:
        """The bounds on the Hessian. Only a function of which nothing but its smoothness is known may be concave."""
        kinds = {own.data for own in self._premises if own.kind == "call" and own.args[0] is f}
        modulus, smoothness = (
            self._constant(own, f) for own in (manifold.strongly_convex, manifold.lipschitz_gradient)
        )
        if smoothness is None and any(own.kind == "forall" and f in own.free for own in self._premises):
            smoothness = self._unknown(("smoothness", f), False)  # it is only said to be differentiable
        if modulus is None:
            modulus = (
                -smoothness if smoothness is not None and kinds <= {manifold.lipschitz_gradient} else self._number(0)
            )
        return modulus, smoothness

    def _points_of(self, f: Term) -> list[Term]:
        """Where something is said of it. A minimiser comes first."""
        about = [own for own in self._parts if own.args[:1] == (f,)]
        used = [own.args[1] for own in about if own.kind == "apply" or own.data in (manifold.gradient, *_CHOICES)]
        used += [own for own in about if own.data is manifold.prox]
        if not used:
            raise NotFlat
        return sorted(dict.fromkeys(used), key=lambda x: (f, x) not in self._least)

    def data(self, f: Term) -> Data:
        """A point with a named subgradient needs no other, unless it is a minimiser, a proximal step or smooth."""
        points, (modulus, smoothness) = self._points_of(f), self._curvatures(f)
        named = [own.args[1:] for own in self._premises if own.data is manifold.subgradient and own.args[0] is f]
        spared = {
            x for x, _ in named if smoothness is None and (f, x) not in self._least and x.data is not manifold.prox
        }
        rows = [(x, self._slope(f, x), x is points[0] and (f, x) in self._least) for x in points if x not in spared]
        rows += [(x, self[v], True) for x, v in named]
        places, values, slopes = (
            np.stack(own, 1) for own in zip(*((self[x], self._height(f, x), v) for x, v, _ in rows), strict=True)
        )
        lipschitz = self._constant(manifold.lipschitz, f)
        return Data(places, values, slopes, modulus, smoothness, lipschitz, [is_chosen for _, _, is_chosen in rows])

    def corners(self, C: Term) -> Any:
        members = [own.args[1] for own in self._premises if own.kind == "apply" and own.args[0] is C]
        members += [own for own in self._parts if own.data is manifold.project and own.args[0] is C]
        return np.stack([self[own] for own in dict.fromkeys(members)] or [self._unknown(C, True)], 1)

    def _slack(self, premise: Term, room: float) -> Any:
        """It is not negative where the premise holds. None if the functions and sets see to that."""
        kind, args = premise.kind, premise.args
        if kind in (*STRICT, *WEAK):
            return self[difference(premise)] - (_LEAST_SCALAR if kind in STRICT else room)
        if kind in ("or", "and"):
            return (np.max if kind == "or" else np.min)([self._slack(own, room) for own in args], 0)
        if kind == "not" and args[0].kind == "=":
            gap = self[args[0].args[0]] - self[args[0].args[1]]
            return (gap**2 if gap.ndim == 1 else _dot(gap, gap)) - _LEAST_SCALAR
        if premise.data is manifold.curvature_at_least:
            return self[args[0]]
        if kind in ("apply", "forall", "=") or premise.data in (
            manifold.closed_convex,
            natural,
            *_FUNCTION_FACTS,
            *_CHOICES,
        ):
            return None
        raise NotFlat

    def slacks(self, room: float) -> Any:
        found = [own[:, None] for premise in self._premises if (own := self._slack(premise, room)) is not None]
        for own in self._parts:
            if own.kind == "variable" and own.sort == manifold.FUNCTION:
                found += self.data(own).slacks(room)
            elif own.data is manifold.project:
                found.append(
                    -_dot((self[own.args[1]] - self[own])[:, None], self.corners(own.args[0]) - self[own][:, None])
                )
        return np.concatenate([self._number(1)[:, None], *found], 1)

    def gaps(self) -> Any:
        """Of the equations that were not solved for a variable."""
        sides = (own.args for own in self._premises if own.kind == "=" and own.args[0] is not own.args[1])
        return np.concatenate(
            [self._unknowns[:, :0], *((self[a] - self[b]).reshape(len(self._unknowns), -1) for a, b in sides)], 1
        )
