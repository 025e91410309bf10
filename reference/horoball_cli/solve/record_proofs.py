"""What one result of a stored run claims, proved again. A claim that does not follow raises `NoCertificate`.

No tolerance here comes from the record's own bounds, so widening those excuses no other field.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

import horoball as hb
from horoball._internal.certificates import NoCertificate, Problem, Witness, from_proof
from horoball._internal.numbers import exact_real, read
from horoball._internal.objectives import data_of, weighted_data_of
from horoball._internal.solvers import FLOAT64_GOAL
from horoball._internal.spaces import FLOAT64_DIGITS, Coordinates, Site, geometry_of, with_digits
from horoball.objectives import DistancePower, Farthest

from . import decimals
from .answers import read_point
from .record_fields import has_sharp_support
from .records import FORMAT, heading
from .tasks import Kind, Settings, Task

if TYPE_CHECKING:  # Arb is slow to load
    from horoball._internal.certificates import Measures, Proof

_MOST_WITNESS_DIGITS = 100_000
_FLOAT64_SUMS = Fraction(1, 10**12)  # the relative error of a value that was added up in float64
_SMALLEST_FLOAT = Fraction(1, 2**1022)
_GRANTED_NOISE = 256  # the multiple of its estimated rounding error that a record is granted


def _require(holds: Any, failure: str) -> None:
    if not holds:
        raise NoCertificate(failure)


def _at_most(number: Any) -> str:
    return decimals.outwards(number, up=True)


def _checked(problem: Problem) -> Problem:
    """The problem with exact and valid data, as a solver would hold them."""
    if problem.kind == Kind.BALL:
        return replace(problem, points=data_of(Farthest(problem.space, problem.points)))
    points, weights = weighted_data_of(DistancePower(problem.space, problem.points, problem.weights))
    return replace(problem, points=points, weights=weights)


def _is_on_the_space(space: hb.Manifold, point: Any, error_bound: Any) -> bool:
    """The proof sees only a matrix's Hermitian part, and not the time coordinate, so these must fit."""
    fine = with_digits(space, space.digits or FLOAT64_DIGITS)
    geometry = geometry_of(fine)
    given = geometry.arithmetic.convert(point)
    if geometry.layout is not Coordinates.TIME_LAST:
        fine.check_point(point)
        return given.ndim == 1 or bool((given == given.T.conj()).all())
    number = geometry.arithmetic.number
    allowed = number(error_bound) * 20 * geometry.curvature_bound**0.5 + number(10) ** -(space.digits or 15)
    return bool(abs(given[-1] / geometry.mended(given[None])[0, -1] - 1) <= allowed)


def _read_witness(space: hb.Manifold, stored: dict[str, Any]) -> Witness:
    if not 1 <= stored["digits"] <= _MOST_WITNESS_DIGITS or len(stored["indices"]) != len(stored["weights"]):
        raise ValueError("results.witness has impossible digits, or not one weight for each index")
    point = read_point(space, stored["point"], False)
    with_digits(space, space.digits or FLOAT64_DIGITS).check_point(point)
    weights = read(np.array(stored["weights"], dtype=object), "results.witness.weights", ())
    return Witness(point, stored["digits"], np.array(stored["indices"], dtype=int), weights)


def _read_support(task: Task, support: list[dict[str, Any]]) -> tuple[Any, Any]:
    """The places of its rows among the task's, and their weights."""
    places = {int(row): place for place, row in enumerate(task.file.rows)}
    rows, labels = [held["row"] for held in support], task.file.labels
    _require(rows and len(set(rows)) == len(rows) and set(rows) <= set(places), "its support is not a set of its rows")
    for held in support:
        own = None if labels is None else labels[places[held["row"]]]
        _require(held["label"] == own, f"its support gives row {held['row']} another label than the file does")
    weights = np.array([exact_real(held["weight"], "results.support.weight") for held in support])
    _require((weights > 0).all(), "its support has a weight that is not positive")
    return np.array([places[row] for row in rows]), weights


@dataclass(frozen=True)
class _Result:
    """A stored result, with what its witness and its point prove."""

    stated: dict[str, Any]
    problem: Problem
    point: Any
    proof: Proof
    error: Fraction  # of the point
    measures: Measures

    def number(self, key: str) -> Fraction:
        return exact_real(self.stated[key], f"results.{key}")

    @property
    def unit(self) -> Fraction:
        """The relative error that its digits allow, or its sums in float64."""
        digits = self.problem.space.digits
        return _FLOAT64_SUMS if digits is None else Fraction(1, 10 ** (digits + 2))

    @cached_property
    def blur(self) -> Fraction:
        """About the error of a distance from the point in float64, with the rounding of the point itself."""
        geometry = geometry_of(self.problem.space)
        site, points = Site.at(geometry, self.point[None]), geometry.prepare(self.problem.points)
        noise = 0.0
        with suppress(hb.RangeError):  # the solver went on in higher precision, and rounded only its answer
            errors = geometry.geodesics(site.x, points).noise + geometry.backward_error(points)
            noise = errors[np.isfinite(errors)].max(initial=0) * max(1, min(len(errors), geometry.dim) // 8)
        return Fraction(site.resolution) * 16 + Fraction(noise) * _GRANTED_NOISE + _SMALLEST_FLOAT


def _value_error(result: _Result, key: str) -> Fraction:
    """With digits, the value is the least one to its last digit. In float64 it is the objective at the point."""
    value, (low, high) = result.number(key), result.proof.values
    error = max(value - low, high - value)
    if result.problem.space.digits is not None:
        last_digit = Fraction(10) ** int(Decimal(result.stated[key]).as_tuple().exponent)
        is_right = error <= min(last_digit, result.unit * high + 11 * (high - low))
    else:
        least, most = result.measures.values
        slope = Fraction(Decimal(_at_most(2 * most)).sqrt()) + result.blur if result.problem.kind == Kind.MEAN else 1
        is_right = max(least - value, value - most) <= result.unit * most + slope * result.blur + _SMALLEST_FLOAT
    _require(is_right, f"its {key} is not proved: the least lies {_between(result)}")
    return error


def _between(result: _Result) -> str:
    (low, high), digits = result.proof.values, (result.problem.space.digits or FLOAT64_DIGITS) + 5
    return f"between {decimals.outwards(low, False, digits)} and {decimals.outwards(high, True, digits)}"


def _value_facts(result: _Result) -> dict[str, list[str]]:
    is_ball, stated = result.problem.kind == Kind.BALL, result.stated
    _require(stated["radius"] == (stated["value"] if is_ball else None), "its radius does not agree with its value")
    key = "radius" if is_ball else "value"
    error, values = _value_error(result, key), [*result.proof.values, result.number(key)]
    low, high = (exact_real(end, "results.value_bounds") for end in stated["value_bounds"])
    _require(low <= min(values) <= max(values) <= high, "its value is not proved to lie within its bounds")
    _require(not is_ball or result.number("lower_bound") <= result.proof.values[0], "its lower bound is not proved")
    return {key: [f"the least lies {_between(result)}", f"the record's is within {_at_most(error)} of it"]}


def _support_facts(result: _Result, weights: Any) -> dict[str, list[str]]:
    """The rows must lie on the rim, and balance at the point, as well as the precision allows."""
    geometry, (_, radius) = geometry_of(result.problem.space), result.measures.values
    stiffness = 1 + radius * exact_real(geometry.arithmetic.sqrt(geometry.curvature_bound), "kappa")
    if result.problem.space.digits is None:
        resolution = Fraction(Site.at(geometry, result.point[None]).resolution)
        allowed = min(stiffness * result.blur, 4 * FLOAT64_GOAL * radius + 16 * stiffness * resolution)
    else:
        allowed = 2 * stiffness * result.error
    allowed += 2 * result.unit * radius
    _require(abs(weights.sum() - 1) <= result.unit, "the weights of its support do not add up to 1")
    _require(result.measures.depth <= allowed, "its support has a row that is not on the rim")
    _require(result.measures.imbalance <= allowed, "its point is not the mean of its support under those weights")
    rows = ", ".join(str(held["row"]) for held in result.stated["support"])
    return {
        "support": [
            f"rows {rows} lie within {_at_most(result.measures.depth)} of the rim",
            f"their weighted mean is within {_at_most(result.measures.imbalance)} of the point",
        ]
    }


def proved_facts(task: Task, settings: Settings, stated: dict[str, Any]) -> tuple[str, dict[str, list[str]]]:
    """The proved error of the point, and the other facts in words."""
    from horoball._internal.certificates import measure, prove

    _require(stated["witness"] is not None, f"it has no certificate: {stated['no_certificate']!r}")
    # Only a run that converged is given a witness.
    expected = heading(task, settings) | {"format": FORMAT, "status": hb.Status.CONVERGED, "no_certificate": None}
    for key, own in expected.items():
        _require(stated[key] == own, f"its {key} is not that of the run")
    problem, space = _checked(task.problem), task.problem.space
    point, bound = read_point(space, stated["point"], settings.time_first), stated["error_bound"]
    support = _read_support(task, stated["support"]) if problem.kind == Kind.BALL else ((), ())
    with np.errstate(all="ignore"):
        is_on_the_space = _is_on_the_space(space, point, exact_real(bound, "results.error_bound"))
        _require(is_on_the_space, "its point is not on the space to all its digits")
        proof = prove(problem, _read_witness(space, stated["witness"]))
        error = exact_real(from_proof(problem, proof, point).error_bound, "the bound")
        result = _Result(stated, problem, point, proof, error, measure(problem, proof, point, *support))
        only = f"its witness proves only an error of {_at_most(error)}"
        _require(error <= result.number("error_bound"), f"{only}, not {bound.strip()}")
        _require(space.digits is None or error * 10**space.digits <= 1, f"{only}, not {space.digits} digits")
        facts = _value_facts(result) | (_support_facts(result, support[1]) if has_sharp_support(settings) else {})
    return _at_most(error), facts
