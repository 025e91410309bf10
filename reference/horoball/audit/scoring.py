"""Correct digits in a library's results, and the cases where it fails without saying so."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from statistics import median
from typing import Any

import numpy as np

from .._arrays import Array
from .._errors import InputError
from ..arithmetic.exact import NOT_FINITE, read
from ..files.structured import as_text
from ..manifolds.geometry import Coordinates
from ..manifolds.manifold import Manifold
from .vectors import EDITION, FORMAT, Case, cases, space_of

MOST_DIGITS = 16
FAULTS = {
    "nan": "NaN or infinite",
    "raised": "raised an error on valid input",
    "clamped": "the same wrong size for different inputs, as from a clamp or a total loss of digits",
    "wrong": "finite, with no correct digit",
    "accepted": "a finite answer for invalid input",
}


def _numbers(written: Any) -> Array:
    """Text is exact, and a JSON number is a float."""
    if isinstance(written, dict) and written.keys() == {"re", "im"}:
        real, imag = (_numbers(written[part]) for part in ("re", "im"))
        return real + imag * 1j
    return space_of("spd", None, 40)._geometry.arithmetic.convert(np.atleast_1d(read(written, "the result", ())))


def _vector_error(M: Manifold, at: Array, error: Array, expected: Array) -> Array:
    """On the hyperboloid, rounding a long radial vector leaks sideways, so its coordinates set the scale."""
    geometry = M._geometry
    if M._geometry.layout is Coordinates.TIME_LAST:
        x = geometry.prepare(at[None])
        frame = geometry.arithmetic.kernels("hyperboloid").to_frame(*x, error[None, :-1], geometry.curvature_bound)
        return geometry.arithmetic.norm(frame)[0] / geometry.arithmetic.norm(expected[:-1])
    x = geometry.prepare(at[None])
    sizes = geometry.arithmetic.norm(geometry.to_frame(x, geometry.finite(np.array([error, expected]))))
    return sizes[0] / sizes[1]


def _relative_error(case: Case, found: Array) -> Array:
    M, expected = space_of(case["space"], case["kappa"], 40), _numbers(case["expected"])
    if found.shape != expected.shape:
        raise InputError(f"has shape {found.shape}, not {expected.shape}")
    error, norm = found - expected, M._geometry.arithmetic.norm
    if case["operation"] == "dist":
        return abs(error[0] / expected[0])
    if case["operation"] != "exp":
        return _vector_error(M, _numbers(case["inputs"]["x" if case["operation"] == "log" else "y"]), error, expected)
    if case["kappa"] is None:
        return _vector_error(M, expected, error, expected) * math.sqrt(3)
    size = slice(-1) if M._geometry.layout is Coordinates.TIME_LAST else slice(None)
    return norm(error[size]) / max(norm(expected[size]), min(float(case["separation"]), 1) / math.sqrt(case["kappa"]))


def _judge(case: Case, result: Any) -> tuple[float, str | None]:
    """The correct digits, and the fault if there is one."""
    is_valid = case["expected"] is not None
    if isinstance(result, dict) and "error" in result:
        return 0.0, "raised" if is_valid else None
    try:
        found = _numbers(result)
    except InputError as error:
        if error.reason != NOT_FINITE and "None" not in error.reason:
            raise
        return 0.0, "nan"
    if not is_valid:
        return 0, "accepted"
    digits = min(float(MOST_DIGITS), max(0.0, -math.log10(max(float(_relative_error(case, found)), 1e-99))))
    return digits, "wrong" if digits < 1 else None


def _size(written: Any) -> str:
    return f"{float(sum(abs(_numbers(written).ravel()) ** 2)):.12e}"


def _clamped(graded: list[tuple[Case, Any, float, str | None]]) -> set[str]:
    """Distances or points of one size, where the true ones differ in theirs."""
    alike: dict[tuple[Any, ...], list[Case]] = defaultdict(list)
    for case, result, digits, fault in graded:
        if case["operation"] in ("dist", "exp") and fault in (None, "wrong") and case["expected"] and digits < 8:
            alike[case["space"], case["operation"], _size(result)].append(case)
    spreads = ((group, [float(_size(case["expected"])) for case in group]) for group in alike.values())
    return {case["id"] for group, sizes in spreads if max(sizes) > min(sizes) * (1 + 1e-8) for case in group}


def _is_easy(case: Case) -> bool:
    return case["separation"] == "1" and case["radius"] in (0, 1, 2)


def _row(space: str, operation: str, own: list[tuple[Case, float, str | None]]) -> dict[str, Any]:
    valid = [(case, digits) for case, digits, _ in own if case["expected"] is not None]

    def worst(axis: str) -> dict[str, float]:
        values = sorted({case[axis] for case, _ in valid}, key=float)
        return {str(value): round(min(digits for case, digits in valid if case[axis] == value), 1) for value in values}

    return {
        "space": space,
        "operation": operation,
        "cases": len(valid),
        "with_13_digits": sum(digits >= 13 for _, digits in valid),
        "median_digits": round(median([digits for _, digits in valid] or [0]), 1),
        "easy_digits": min((round(digits, 1) for case, digits in valid if _is_easy(case)), default=None),
        "by_radius": worst("radius"),
        "by_separation": worst("separation"),
        "faults": dict(Counter(fault for _, _, fault in own if fault)),
    }


def _read(document: Any) -> Mapping[str, Any]:
    if not isinstance(document, dict) or not isinstance(document.get("results"), dict) or not document["results"]:
        raise InputError('needs an object "results", from the ids of the cases to what was computed')
    for key, ours in (("format", FORMAT), ("edition", EDITION)):
        if document.get(key) != ours:
            raise InputError(f"has the {key} {str(document.get(key))[:20]}, but these vectors have the {key} {ours}")
    if unknown := sorted(document["results"].keys() - {case["id"] for case in cases()}):
        raise InputError(f"{unknown[0][:80]!r} is not the id of a case")
    results: Mapping[str, Any] = document["results"]
    return results


def score(document: Any) -> dict[str, Any]:
    """Cases without a result are not offered. `suspect` lists easy cases that fail, as under a wrong convention."""
    results, graded = _read(document), []
    for case in (case for case in cases() if case["id"] in results):
        try:
            graded.append((case, results[case["id"]], *_judge(case, results[case["id"]])))
        except InputError as error:
            raise InputError(f"the result for {case['id']}: {error.reason}") from None
    clamped, tables, failures = _clamped(graded), defaultdict(list), []
    for case, result, digits, fault in graded:
        fault = "clamped" if case["id"] in clamped else fault
        tables[case["space"], case["operation"]].append((case, digits, fault))
        if fault:
            shown = result if isinstance(result, dict) and "error" in result else as_text(result)
            failures.append(
                {
                    "id": case["id"],
                    "fault": fault,
                    "inputs": case["inputs"],
                    "expected": case["expected"],
                    "found": shown,
                }
            )
    easy = ((case, digits) for case, _, digits, _ in graded if _is_easy(case))
    return {
        "format": FORMAT,
        "kind": "horoball score",
        "edition": EDITION,
        **{key: str(document.get(key, "unknown"))[:80] for key in ("library", "version")},
        "not_offered": len(cases()) - len(graded),
        "suspect": [case["id"] for case, digits in easy if digits < 6],
        "rows": [_row(*key, own) for key, own in tables.items()],
        "failures": failures,
    }
