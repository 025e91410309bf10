"""Prove every kernel, then write the generated files or compare them with what is on disk."""

from __future__ import annotations

import difflib
import importlib.util
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

from ..calculus.equivalence import prove
from ..calculus.kernel import Kernel
from ..calculus.matrices import MatrixKernel
from ..calculus.operators import OperatorKernel, prove_assembly
from ..calculus.series import Regular
from ..formulas import fused
from ..formulas.catalogue import Subject
from ..formulas.smooth import SMOOTH_SUBJECTS
from ..formulas.subjects import SUBJECTS
from . import arb, compiled, float64, multiprecision, single, tensors
from .expressions import regular_calls

TARGETS = (float64, multiprecision, arb)
NOTICE = "Written by `horoball generate` from {source}. Do not edit."
_PACKAGE = f'"""{NOTICE.format(source="horoball_derive.formulas")}"""\n'


def generated_folder() -> Path:
    """The library's folder of generated code, found without importing the library."""
    spec = importlib.util.find_spec("horoball")
    if spec is None or spec.origin is None:
        raise FileNotFoundError("the horoball package is not installed")
    return Path(spec.origin).parent / "_generated"


def module_of(subject: str) -> str:
    """The full name of the module of formulas with this short name."""
    return next(
        name for name in sys.modules if name.startswith("horoball_derive.formulas.") and name.endswith(f".{subject}")
    )


def _module(target: ModuleType, title: str, source: str, functions: list[list[str]]) -> str:
    code = "\n\n\n".join("\n".join(lines) for lines in functions if lines)
    notice = NOTICE.format(source=module_of(source))
    imports = "\n".join(target.print_imports(code) if target in (*TARGETS, tensors) else target.IMPORTS)
    return f'"""{title}.\n\n{notice}\n"""\n\n{imports}\n\n\n{code}\n'


@dataclass(frozen=True)
class ProvedSubject:
    """`branches` counts, for each kernel with a stable form, the branches on which that was proved."""

    subject: Subject
    kernels: Sequence[Kernel | MatrixKernel]
    branches: Mapping[str, int]


def proved_subjects(subjects: Sequence[Subject]) -> list[ProvedSubject]:
    proved = []
    for subject in subjects:
        kernels = [build() for build in subject.kernels]
        restated = [kernel for kernel in kernels if isinstance(kernel, Kernel) and kernel.is_restated]
        branches = {kernel.name: prove(kernel) for kernel in restated}
        branches |= {kernel.name: prove_assembly(kernel) for kernel in kernels if isinstance(kernel, OperatorKernel)}
        proved.append(ProvedSubject(subject, kernels, branches))
    return proved


def regulars_in(subjects: Sequence[ProvedSubject]) -> list[Regular]:
    """The functions with a removable singularity that their kernels call, by name."""
    kernels = [kernel for proved in subjects for kernel in proved.kernels if isinstance(kernel, Kernel)]
    regulars = {call.regular.name: call.regular for kernel in kernels for call in regular_calls(kernel)}
    return [regulars[name] for name in sorted(regulars)]


def generate(subjects: Sequence[Subject] = SUBJECTS) -> dict[str, str]:
    """The text of each generated file, by its path. Nothing is printed before it is proved."""
    return print_files(proved_subjects(subjects)) | print_tensor_files(proved_subjects(list(SMOOTH_SUBJECTS.values())))


def print_tensor_files(subjects: Sequence[ProvedSubject]) -> dict[str, str]:
    regulars = list(map(tensors.print_regular, regulars_in(subjects)))
    texts = {"__init__": _PACKAGE, "regular": _module(tensors, "Removable singularities", "regular", regulars)}
    for source, proved in zip(SMOOTH_SUBJECTS, subjects, strict=True):
        functions = list(map(tensors.print_kernel, proved.kernels))
        texts[proved.subject.name] = _module(tensors, proved.subject.title, source, functions)
    return {f"{tensors.FOLDER}/{name}.py": text for name, text in texts.items()}


def print_files(subjects: Sequence[ProvedSubject]) -> dict[str, str]:
    regulars = regulars_in(subjects)
    files = {"__init__.py": _PACKAGE}
    for target in TARGETS:
        files[f"{target.FOLDER}/__init__.py"] = _PACKAGE
        functions = list(map(target.print_regular, regulars))
        files[f"{target.FOLDER}/regular.py"] = _module(target, "Removable singularities", "regular", functions)
        for proved in subjects:
            name, title = proved.subject.name, proved.subject.title
            functions = [target.print_kernel(kernel) for kernel in proved.kernels]
            files[f"{target.FOLDER}/{name}.py"] = _module(target, title, name, functions)
    for target, kernels in ((single, fused.quick()), (compiled, fused.quick() + fused.careful())):
        functions = list(map(target.print_fused, kernels))
        files[f"{target.FOLDER}/__init__.py"] = _PACKAGE
        files[f"{target.FOLDER}/fused.py"] = _module(target, "Whole operations", "fused", functions)
    return files


def _on_disk(folder: Path) -> dict[str, str]:
    return {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in folder.rglob("*.py")}


def drift(files: dict[str, str], folder: Path) -> dict[str, str]:
    """A diff for each file in the folder that is changed, missing or not generated at all."""
    found = _on_disk(folder)
    return {
        name: "".join(
            difflib.unified_diff(
                found.get(name, "").splitlines(keepends=True),
                files.get(name, "").splitlines(keepends=True),
                f"{name} (on disk)",
                f"{name} (generated)",
            )
        )
        for name in sorted(found.keys() | files.keys())
        if found.get(name) != files.get(name)
    }


def write(files: dict[str, str], folder: Path) -> list[str]:
    """Make the folder hold exactly these files, and name those that changed."""
    changed = list(drift(files, folder))
    for name in changed:
        path = folder / name
        if name in files:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft = path.with_suffix(".draft")
            draft.write_text(files[name], "utf-8", newline="\n")
            draft.replace(path)
        else:
            path.unlink()
    return changed
