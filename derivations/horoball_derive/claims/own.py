"""A user's own claims. Each declaration is also a test that pytest collects."""

from __future__ import annotations

import inspect
import math
import re
from collections.abc import Callable, Sequence
from typing import Any

import horoball as hb
from horoball._internal.numbers import require_count

from ..evidence.claim import Claim, Origin, check
from ..evidence.inequalities.one_line import one_line_claim
from ..evidence.searching.comparison import RELATIONS, Comparison
from ..evidence.searching.layout import Layout
from ..evidence.searching.search import Search
from ..evidence.variables import Variable
from ..evidence.verdict import Verdict

_MOST_SAMPLES = 10**8


def title_and_rest(docstring: str) -> tuple[str, str]:
    """The title ends with the first line that ends a sentence or a paragraph."""
    title, *rest = re.split(r"(?<=[.!?])\n|\n\s*\n", docstring, maxsplit=1)
    return " ".join(title.split()), "".join(rest).strip()


def as_test(declared: Claim) -> Callable[[], None]:
    def test() -> None:
        __tracebackhide__ = True
        (record,) = check([declared])
        if not record.as_expected:
            raise AssertionError(
                "\n".join(
                    [
                        f"{declared.title or declared.source}: {record.surprise}",
                        *record.details(),
                    ]
                )
            )

    vars(test).update(__test__=True, _horoball_claim=declared)
    return test


def expected_verdict(expect: str, holding: Verdict) -> Verdict:
    if expect not in ("holds", "refuted"):
        raise hb.InputError(f"must be holds or refuted, not {expect!r}", "expect")
    return holding if expect == "holds" else Verdict.REFUTED


def _refuse_floats(function: Any, seen: set[Any]) -> None:
    """What rounds to float64 is wrong by the same amount at any precision, and would pass for a violation."""
    used = inspect.getclosurevars(function)
    for name, value in {**used.builtins, **used.globals, **used.nonlocals}.items():
        if value is math or value is float or getattr(value, "__module__", None) == "math":
            raise hb.InputError(f"uses `{name}`, which keeps only 16 digits; use mpmath's functions", function.__name__)
        if inspect.isfunction(value) and value.__module__ == function.__module__ and value not in seen:
            _refuse_floats(value, seen | {function})


def _require_variables(function: Callable[..., Any], variables: dict[str, Any]) -> None:
    try:
        inspect.signature(function).bind(None, **variables)
    except TypeError as error:
        raise hb.InputError(f"must take the space and then the variables: {error}", function.__name__) from None
    if not variables:
        raise hb.InputError("has no variables", function.__name__)


def claim(
    spaces: hb.Manifold | Sequence[hb.Manifold],
    relation: str = "<=",
    *,
    latex: str = "",
    expect: str = "holds",
    samples: int = 2000,
    seed: int = 0,
    **variables: Variable,
) -> Callable[[Callable[..., Any]], Callable[[], None]]:
    """Declare that `function(M, **variables)` returns two sides in this relation, on each of the spaces.

    The function returns None where a hypothesis fails, and its docstring gives the title. It gets M in float64
    for the search and with `digits` for the verdict, so it should compute with M, with mpmath's functions, and with
    `eigenvalues`, `det` and `loewner`. `samples` counts for each space.
    A claim that is known to be false may `expect="refuted"`.
    """
    listed = [*spaces] if isinstance(spaces, Sequence) else [spaces]
    if not listed or not all(isinstance(space, hb.Manifold) for space in listed):
        raise hb.InputError("must be a space such as horoball.Hyperboloid(2), or a list of them", "spaces")
    if relation not in RELATIONS:
        raise hb.InputError(f"must be one of {', '.join(RELATIONS)}, not {relation!r}", "relation")
    if not isinstance(latex, str) or re.search(r"[\a\b\f\r\v]|\t[a-z]", latex):
        raise hb.InputError('must be a raw string, such as r"\\frac{a}{b}"', "latex")
    budget = require_count(samples, "samples", 1, _MOST_SAMPLES), require_count(seed, "seed", 0)

    def declare(function: Callable[..., Any]) -> Callable[[], None]:
        layout = Layout(variables)
        _require_variables(function, variables)
        _refuse_floats(function, set())
        name, (title, note) = function.__name__, title_and_rest(inspect.getdoc(function) or function.__name__)
        evidence = [Search(Comparison(name, layout, function, relation), listed, *budget)]
        source, domain = f"line {function.__code__.co_firstlineno}", ", ".join(map(repr, listed))
        expected, formulas = expected_verdict(expect, Verdict.TESTED), [latex] * bool(latex)
        return as_test(Claim(name, title, formulas, source, domain, evidence, expected, origin=Origin.USER, note=note))

    return declare


def statement(text: str, assume: str | Sequence[str] = (), *, expect: str = "holds") -> Callable[[], None]:
    """Declare an inequality of real functions in the words of `horoball prove`, to be assigned to a name."""
    assumptions = [assume] if isinstance(assume, str) else assume
    return as_test(one_line_claim(text, assumptions, expected_verdict(expect, Verdict.PROVED)))
