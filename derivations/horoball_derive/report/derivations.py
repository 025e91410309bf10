"""The derivations as plain records: each explanation, joined with its proofs and its generated code."""

import ast
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..calculus.kernel import Kernel
from ..calculus.matrices import MatrixKernel
from ..calculus.series import Regular, taylor
from ..codegen.files import ProvedSubject, print_files, print_tensor_files, proved_subjects, regulars_in
from .explanations.explanation import Derivation, Explanation, Step
from .latex import Letters, code_names, equations, latex, stable_form

_TARGETS = {"float64": "NumPy", "multiprecision": "mpmath", "arb": "Arb", "tensors": "PyTorch and JAX"}
_SHOWN_TERMS = 5


@dataclass(frozen=True)
class Listing:
    """One kernel. Its formulas are lines of LaTeX."""

    name: str
    summary: str
    derived: Sequence[str]
    stable: Sequence[str]
    status: str
    code: Mapping[str, str]
    names: Sequence[str] = ()


@dataclass(frozen=True)
class Entry:
    """One derivation. A step is its words, and the lines of LaTeX that it yields."""

    title: str
    definition: str
    steps: Sequence[tuple[str, Sequence[str]]]
    results: Sequence[str]
    listings: Sequence[Listing]
    claims: Sequence[str] = ()


@dataclass(frozen=True)
class Chapter:
    name: str
    title: str
    notation: str
    entries: Sequence[Entry]


def _code(files: Mapping[str, str], module: str, function: str) -> dict[str, str]:
    found = {}
    for folder, target in _TARGETS.items():
        text = files.get(f"{folder}/{module}.py", "")
        for node in ast.parse(text).body:
            if isinstance(node, ast.FunctionDef) and node.name in (function, f"{function}_of_root"):
                found[target] = "\n".join(text.splitlines()[node.lineno - 1 : node.end_lineno])
    return found


def _status(kernel: Kernel | MatrixKernel, branches: int) -> str:
    if isinstance(kernel, Kernel) and kernel.trusted is not None:
        return "shortcut for some rows" + ", proved equal" * bool(branches)
    if not branches:
        return "evaluated as derived"
    return "stable form, proved equal" + f" on {branches} branches" * (branches > 1)


def _derived(kernel: Kernel | MatrixKernel) -> list[Any]:
    return [derived for _, derived in kernel.statement] if isinstance(kernel, Kernel) else [kernel.polynomial]


def yielded(step: Step, letters: Letters, built: Mapping[Any, Kernel | MatrixKernel]) -> list[str]:
    """The lines of a step. With fewer names than a kernel has formulas, the first of those are shown."""
    if not step.name:
        return []
    names = [step.name] if isinstance(step.name, str) else step.name
    if callable(step.value) and step.value in built:
        return equations(names, _derived(built[step.value])[: len(names)], letters)
    return equations(names, [step.value] if isinstance(step.name, str) else step.value, letters)


def _listing(
    kernel: Kernel | MatrixKernel, proved: ProvedSubject, files: Mapping[str, str], letters: Letters
) -> Listing:
    values = _derived(kernel)
    branches = proved.branches.get(kernel.name, 0)
    stable = list(stable_form(kernel)) if isinstance(kernel, Kernel) and branches else []
    code = _code(files, proved.subject.name, kernel.name)
    derived = equations([""] * len(values), values, letters)
    names = code_names(kernel.inputs, letters) if isinstance(kernel, Kernel) else []
    return Listing(kernel.name, kernel.summary, derived, stable, _status(kernel, branches), code, names)


def _entry(derivation: Derivation, proved: ProvedSubject, files: Mapping[str, str], letters: Letters) -> Entry:
    built, results = dict(zip(proved.subject.kernels, proved.kernels, strict=True)), derivation.results
    return Entry(
        derivation.title,
        derivation.definition,
        [(step.words, yielded(step, letters, built)) for step in derivation.steps],
        equations(list(results), list(results.values()), letters) if results else [],
        [_listing(built[build], proved, files, letters) for build in derivation.kernels],
        derivation.claims,
    )


def _of_regular(regular: Regular, files: Mapping[str, str]) -> Entry:
    name, closed = latex(regular(regular.t)), latex(regular.closed_form)
    terms = [c * regular.t**power for power, c in enumerate(taylor(regular.closed_form, regular.t, _SHOWN_TERMS)) if c]
    series = " + ".join(map(latex, terms)).replace("+ -", "-")
    code = _code(files, "regular", regular.name)
    return Entry(
        regular.name,
        f"{name} = {closed}",
        [("Expand the numerator and the denominator at 0, and cancel their common power of t.", [])],
        [rf"{name} = {series} + \dots"],
        [Listing(regular.name, "The closed form, away from 0.", [closed], [], "with its series or limit near 0", code)],
    )


def _chapter(explanation: Explanation, proved: ProvedSubject, files: Mapping[str, str]) -> Chapter:
    entries = [_entry(own, proved, files, {**explanation.letters, **own.letters}) for own in explanation.derivations]
    return Chapter(proved.subject.name, proved.subject.title, explanation.notation, entries)


def chapters(plain: Sequence[Explanation], smooth: Sequence[Explanation]) -> list[Chapter]:
    """Proves each kernel and prints its code anew, so the page shows nothing stale. `smooth` tells those of tensors."""
    subjects, for_tensors = (proved_subjects([own.subject for own in told]) for told in (plain, smooth))
    files, tensor_files = print_files(subjects), print_tensor_files(for_tensors)
    notation = (
        "Stable forms call these quotients, which read 0/0 at t = 0. Where one cancels near 0, NumPy takes its series "
        "below a switch that is chosen by measured error, and mpmath takes more bits. Arb bounds the series' "
        "remainder. PyTorch and JAX take an even quotient as a function of t², so that its derivatives are finite at 0."
    )
    regulars = [_of_regular(regular, files | tensor_files) for regular in regulars_in(subjects + for_tensors)]
    of_tensors = (_chapter(*pair, tensor_files) for pair in zip(smooth, for_tensors, strict=True))
    return [
        *(_chapter(*pair, files) for pair in zip(plain, subjects, strict=True)),
        *(replace(own, name=f"tensors-{own.name}", title=f"{own.title}, on tensors") for own in of_tensors),
        Chapter("regular", "Removable singularities", notation, regulars),
    ]
