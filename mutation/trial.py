"""One fault in a copy of the project, and the check that catches it.

Drift from the committed kernels would catch most faults and prove nothing, so it does not count. A faulty
derivation is generated, and a faulty kernel or solver meets the tests that run its line, the quickest first.
"""

import difflib
import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

from .faults import AREAS, Fault
from .survey import mark

_PARTS = ("derivations", "reference", "tests", "docs", "examples", "reports", "mutation")
_PARTS += ("README.md", "Makefile", "conftest.py", "pyproject.toml")
_SECONDS_TO_GENERATE = 300
_COMPILED = f"{AREAS['kernels']}/compiled/fused.py"
_TESTS_OF_COMPILED = ("tests/fast/test_large_calls.py", "tests/manifolds/test_accuracy.py::test_hyperbolic")
_TESTS_OF_PROCESSES = ("parallel", "stopping", "compiler_cache")
_TESTS_OF_OTHER_PARTS = (
    "kernel",
    "proofs",
    "prove",
    "positivity",
    "theorems",
    "automatic",
    "scalar",
    "search",
    "typesetting",
    "page",
    "report",
    "public",
    "layout",
    "walkthroughs",
)
_TESTS_THAT_NOTICE_MARKS = (
    "tests/audit/test_grade.py::test_it_needs_no_framework",
    "tests/formulas/test_generator.py::test_check_fails_on_any_drift_and_generate_mends_it",
    "tests/test_docs.py::test_the_reference_is_current",
)
_TESTS_OF_LOGIC = ("tests/proofs/test_kernel.py",)
NO_EFFECT = "no effect"  # the derivation still gives the same formulas and the same code


@contextmanager
def copy_of(source: Path) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as scratch:
        for part in _PARTS:
            (shutil.copytree if (source / part).is_dir() else shutil.copy2)(source / part, Path(scratch, part))
        yield Path(scratch).resolve()


def _python(root: Path, *words: str, seconds: float | None = None) -> subprocess.CompletedProcess[str]:
    paths = os.pathsep.join(str(root / part) for part in ("reference", "derivations", "."))
    environment = os.environ | {"PYTHONPATH": paths, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    environment.pop("HOROBALL_DATA", None)  # so that the score is the same without other people's files
    return subprocess.run(
        [sys.executable, "-m", *words], cwd=root, env=environment, capture_output=True, text=True, timeout=seconds
    )


@dataclass
class Survey:
    """Of the tests that pass without a fault."""

    seconds: dict[str, float]
    tests: dict[str, list[str]]  # by path:line
    budget: float = math.inf

    @classmethod
    def of(cls, base: Path, jobs: int) -> "Survey":
        seconds, tests = {}, defaultdict(list)
        with copy_of(base) as root:
            for path in (path for area in ("kernels", "solvers") for path in (root / AREAS[area]).rglob("*.py")):
                if path != root / _COMPILED:
                    mark(root, path.relative_to(root).as_posix())
            spread = "-n", str(jobs), "--dist", "worksteal"
            ignored = (f"--ignore-glob=*/test_{name}.py" for name in _TESTS_OF_PROCESSES + _TESTS_OF_OTHER_PARTS)
            marked = (f"--deselect={name}" for name in _TESTS_THAT_NOTICE_MARKS)
            ended = _python(root, "pytest", "-q", *spread, "-p", "mutation.survey", *ignored, *marked)
            for path in root.glob("survey-*.json"):
                for name, (duration, statements) in json.loads(path.read_text()).items():
                    seconds[name] = duration
                    for statement in statements:
                        tests[statement].append(name)
        print(*ended.stdout.splitlines()[-5:], sep="\n", file=sys.stderr)
        if not seconds:
            sys.exit(f"no test ran:\n{ended.stderr[-2000:]}")
        return cls(seconds, tests)

    def running(self, path: str, line: int) -> list[str]:
        """The tests that run the statement at this line, or else the nearest above it, or else below it."""
        if path == _COMPILED:  # its statements cannot be marked
            return [name for name in self.seconds if name.startswith(_TESTS_OF_COMPILED)]
        for places in (range(line, 0, -1), range(line, line + 1000)):
            if names := next(filter(None, (self.tests.get(f"{path}:{place}") for place in places)), None):
                return names
        return []

    def ordered(self, names: Iterable[str]) -> dict[str, float]:
        """Each further case of one test function counts as slower, so that many functions get an early turn.

        The list ends with the time that one fault may take. That can only turn a catch into a survivor.
        """
        met, cost = Counter(), {}
        for name in sorted(self.seconds.keys() & set(names), key=self.seconds.get):
            met[function := name.partition("[")[0]] += 1
            cost[name] = (self.seconds[name] + 0.02) * met[function]
        names = sorted(cost, key=cost.get)
        spent = accumulate(self.seconds[name] for name in names)
        return {name: self.seconds[name] for name, total in zip(names, spent, strict=True) if total <= self.budget}


def _first_failure(root: Path, tests: dict[str, float]) -> str | None:
    """Files that load SymPy are slow to collect, so they come second."""
    files = sorted({name.partition("::")[0] for name in tests})
    (root / "chosen.json").write_text(json.dumps(tests))
    for is_slow in (False, True):
        if own := [name for name in files if ("horoball_derive" in name + (root / name).read_text()) == is_slow]:
            ended = _python(root, "pytest", "-x", "-p", "mutation.chosen", *own)
            if (root / "caught.txt").exists():
                return (root / "caught.txt").read_text()
            if ended.returncode not in (0, 5):
                raise RuntimeError(f"pytest did not run:\n{ended.stdout[-1000:]}{ended.stderr[-1000:]}")
    return None


def _failure_of_logic(root: Path) -> str | None:
    """Every test of the kernel runs nearly all of it, so they need no survey."""
    try:
        ended = _python(root, "pytest", "-xq", "--tb=no", *_TESTS_OF_LOGIC, seconds=_SECONDS_TO_GENERATE)
    except subprocess.TimeoutExpired:
        return "the tests of the kernel (they do not finish)"
    failed = (
        line.split()[1].partition("[")[0] for line in ended.stdout.splitlines() if line.startswith(("FAILED", "ERROR"))
    )
    return next(failed, "loading the kernel") if ended.returncode else None


def _changed_lines(base: Path, root: Path) -> Iterator[tuple[str, int]]:
    for path in (base / AREAS["kernels"]).rglob("*.py"):
        name = path.relative_to(base).as_posix()
        matcher = difflib.SequenceMatcher(None, *((folder / name).read_text().splitlines() for folder in (base, root)))
        for change, start, end, _, _ in matcher.get_opcodes():
            yield from ((name, line) for line in range(start + 1, end + 2) if change != "equal")


def _stated(root: Path) -> str:
    ended = _python(root, "mutation.stated")
    ended.check_returncode()
    return ended.stdout


def catcher(fault: Fault, base: Path, survey: Survey) -> str | None:
    with copy_of(base) as root:
        fault.plant(root)
        if fault.area == "logic":
            return _failure_of_logic(root)
        if fault.area != "derivations":
            return _first_failure(root, survey.ordered(survey.running(fault.path, fault.line)))
        try:
            ended = _python(root, "mutation.regenerate", Path(fault.path).stem, seconds=_SECONDS_TO_GENERATE)
        except subprocess.TimeoutExpired:
            return "the generator (it does not finish)"
        if ended.returncode:
            error = next(line for line in reversed(ended.stderr.splitlines()) if "Error" in line).partition(":")[0]
            return (
                "the proof of the stable form"
                if "NotEquivalent" in error
                else f"the derivation ({error.split('.')[-1]})"
            )
        changed = list(_changed_lines(base, root))
        running = survey.ordered(name for place in changed for name in survey.running(*place))
        claims = survey.ordered(name for name in survey.seconds if "::test_verdict[" in name)
        if not changed and _stated(base) == _stated(root):
            return NO_EFFECT
        return _first_failure(root, running) or _first_failure(root, claims)
