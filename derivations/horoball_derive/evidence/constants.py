"""The best constant of an inequality, between one that a witness refutes and one that the kernel proves."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from horoball import InputError

from ..automatic.certifying.expansion import is_scalar
from ..automatic.certifying.rounding import simplest
from ..finders.lemma import Lemma
from ..logic.contradiction import STRICT, WEAK
from ..logic.language import guard_of
from ..logic.normal import difference
from ..logic.statement import Statement
from ..logic.terms import REAL, TRUE, Term, as_term, substitute, subterms, written_out
from .stated import proof_of
from .trials import Outcome, outcome_of
from .unwritten import Means
from .values.sample import Sample, Undefined
from .verdict import Finding, Verdict
from .worst_cases.curved import Climber
from .worst_cases.flat import flat_candidates
from .worst_cases.hunt import SAMPLES, STEPS, refutation
from .worst_cases.targets import Candidate, targets

_ROUNDS, _CLOSE = 4, 2e-5
_PROBE = 1.0137  # a constant, and a factor on one, that is no pole of an inequality


class Proved(NamedTuple):
    value: Fraction
    lemma: Lemma


class Refuted(NamedTuple):
    value: Fraction
    finding: Finding


class _Edge(NamedTuple):
    """The constant at which a sample meets the inequality with equality."""

    value: float
    candidate: Candidate


def _decimal(value: float, digits: int, side: int) -> Fraction:
    """The nearest with so many digits, on that side."""
    unit = Fraction(10) ** (math.floor(math.log10(abs(value) or 1)) + 1 - digits)
    return (math.ceil if side > 0 else math.floor)(Fraction(value) / unit) * unit


@dataclass(frozen=True)
class Bracket:
    """`general` has the constant as a variable."""

    general: Statement
    constant: Term
    means: Means
    name: str = "theorem"

    def __post_init__(self) -> None:
        c, conclusion = self.constant, written_out(self.general.conclusion)
        if c.kind != "variable" or c.sort != REAL or c not in conclusion.free:
            raise InputError("must be a SymPy symbol that occurs in the conclusion", "constant")
        if conclusion.kind not in (*STRICT, *WEAK) or is_scalar(conclusion):
            raise InputError("must be one inequality about points, vectors or functions", "conclusion")
        if guard_of(c) not in (TRUE, *self._signs):
            raise InputError(f"{c} must be declared as real, positive or nonnegative", "constant")
        if any(c in own.free and own not in self._signs for own in self.general.hypotheses):
            raise InputError(f"{c} occurs in a hypothesis; it may stand only in the conclusion", "constant")
        if any(own.sort != REAL and c in own.free for own in subterms(*conclusion.args)):
            raise InputError(f"{c} moves a point or a vector; it may only weigh numbers", "constant")

    @property
    def _signs(self) -> tuple[Term, ...]:
        return self.constant > 0, self.constant >= 0

    def at(self, value: Fraction | float) -> Statement:
        hypotheses = tuple(own for own in self.general.hypotheses if own not in self._signs)
        return Statement(substitute(self.general.conclusion, {self.constant: as_term(value)}), hypotheses)

    # Witnesses

    @np.errstate(all="ignore")
    def _room(self, sample: Sample, value: float) -> float:
        """Negative where the inequality fails."""
        return float(sample.value(difference(self.general.conclusion), {self.constant: value}))

    def _candidates(self, value: float, is_flat: bool) -> Iterable[Candidate]:
        statement = self.at(value)
        (target,) = targets(statement.conclusion)
        if is_flat:
            return flat_candidates(statement, target)
        other = written_out(substitute(difference(self.general.conclusion), {self.constant: as_term(value * _PROBE)}))
        climber = Climber(statement, [replace(target, scale=(other - target.high + target.low) / (_PROBE - 1))])
        trials = [*climber.scattered(SAMPLES)]
        found = sorted([*trials, *climber.climbs(trials, STEPS)], key=lambda own: own.margin)
        return (own.candidate for own in found[:3] if own.margin < math.inf)

    @staticmethod
    def _samples(candidates: Iterable[Candidate]) -> Iterator[tuple[Sample, Candidate]]:
        for own in candidates:
            if outcome_of(sample := own.witnesses[-1].sample(None)) in (Outcome.HOLDS, Outcome.VIOLATED):
                yield sample, own

    @cached_property
    def weaker(self) -> int:
        """1 if a larger constant is the weaker claim, and -1 if a smaller one is."""
        statement = self.at(_PROBE)
        trials = islice(Climber(statement, []).scattered(30), 120)
        for candidates in ((own.candidate for own in trials), self._candidates(_PROBE, True)):
            changes = (self._room(own, _PROBE**2) - self._room(own, _PROBE) for own, _ in self._samples(candidates))
            if len(sides := {1 if own > 0 else -1 for own in changes if abs(own) > 1e-9}) == 1:
                return sides.pop()
            if sides:
                raise InputError(
                    f"a larger {self.constant} makes the claim weaker at some points, and stronger at others"
                )
        raise InputError(f"no sample meets the hypotheses and depends on {self.constant}")

    @cached_property
    def _is_positive(self) -> bool:
        """By its declaration, or because it divides."""
        dividing = (own.args[1].free for own in subterms(self.general.conclusion) if own.kind == "/")
        return any(own in self._signs for own in self.general.hypotheses) or any(
            self.constant in own for own in dividing
        )

    def _ladder(self, start: float, side: int) -> Iterator[float]:
        """Ever farther to one side."""
        sizes = [4.0**n for n in range(-15, 16)]
        rungs = sizes if self._is_positive else [*(-own for own in reversed(sizes)), 0.0, *sizes]
        return (own for own in rungs[::side] if (own - start) * side > 0)

    def _turn(
        self, fails: Callable[[float], bool], start: float, precision: float
    ) -> tuple[float | None, float | None]:
        """Two constants that are close, of which the first fails and the second does not. None is beyond the ladder."""
        ends: dict[bool, float] = {(first := fails(start)): start}
        for rung in self._ladder(start, self.weaker if first else -self.weaker):
            ends[fails(rung)] = rung
            if len(ends) == 2:
                break
        while len(ends) == 2 and abs(ends[True] - ends[False]) > precision * max(1e-6, *map(abs, ends.values())):
            middle = (ends[True] + ends[False]) / 2
            ends[fails(middle)] = middle
        return ends.get(True), ends.get(False)

    def _edge(self, is_flat: bool, best: _Edge | None) -> _Edge | None:
        """Each round looks for the worst case at the constant that the last has reached."""
        for _ in range(_ROUNDS if is_flat else 2):
            before = best
            for sample, candidate in self._samples(
                self._candidates(float(f"{best.value:.9g}") if best and best.value else 1.0, is_flat)
            ):
                with suppress(Undefined):
                    value = self._turn(lambda c, own=sample: self._room(own, c) < 0, _PROBE, 1e-10)[0]  # type: ignore[misc]
                    if value is not None and (
                        not best or (value - best.value) * self.weaker > _CLOSE / 20 * abs(value)
                    ):
                        best = _Edge(value, candidate)
            if best is before:
                break
        return best

    def _refuted(self, edge: _Edge | None) -> Refuted | None:
        for digits in (6, 5, 4, 3, 2, 1) if edge else ():
            assert edge is not None
            value = _decimal(
                edge.value - self.weaker * max(abs(edge.value), 1e-3) * 10.0**-digits, digits, -self.weaker
            )
            witnesses = [replace(own, statement=self.at(value)) for own in edge.candidate.witnesses]
            if found := refutation(replace(edge.candidate, witnesses=witnesses)):
                return Refuted(value, found)
        return None

    # Proofs

    def _proved(self, values: Iterable[Fraction]) -> Proved | None:
        lemmas = (Proved(own, self.means.lemma(self.name, self.at(own))) for own in dict.fromkeys(values))
        return next((own for own in lemmas if proof_of(own.lemma).verdict is Verdict.PROVED), None)

    def _near(self, value: float) -> list[Fraction]:
        """A simple fraction, if there is one, and then decimals on the safe side."""
        error = _CLOSE * max(abs(value), 1e-4)
        plain = simplest(Fraction(value - error), Fraction(value + error))
        return [plain] * (plain.denominator**2 * error < 0.05) + [_decimal(value + self.weaker * error, 5, self.weaker)]

    def _by_bisection(self, refuted: _Edge | None) -> Proved | None:
        """Floats see only a few values of any other parameter, so weaker constants are tried too."""
        start = refuted.value if refuted else 1.0
        signs = (self.constant > 0,) * self._is_positive
        screening = self.means.screening(replace(self.general, hypotheses=(*self.at(1).hypotheses, *signs)))
        if screening is None:
            return None
        edge = self._turn(lambda value: not screening.is_hopeful({self.constant: value}), start, _CLOSE / 2)[1]
        if edge is None:
            return None
        edge = max(edge, start, key=lambda own: own * self.weaker) if refuted else edge
        size = max(abs(edge), 1e-2)
        safer = (_decimal(edge + self.weaker * size * 10.0**-n, n + 1, self.weaker) for n in (4, 3, 2, 1))
        whole = (Fraction(math.ceil(edge * self.weaker) * self.weaker * own) for own in (1, 2**self.weaker))
        return self._proved(sorted([*self._near(edge), *safer, *whole], key=lambda own: own * self.weaker))

    @cached_property
    def ends(self) -> tuple[Proved | None, Refuted | None]:
        """Where the flat worst case can be proved to be the worst, nothing more is tried."""
        if why := self.means.undefined(self.at(_PROBE)):
            raise InputError(f"{why}; add a hypothesis that gives it")
        edge = self._edge(True, None)
        if edge and (proved := self._proved(self._near(edge.value))):
            return proved, self._refuted(edge)
        flat, edge = edge, self._edge(False, edge)
        return self._by_bisection(edge), self._refuted(edge) or self._refuted(flat)
