"""A pytest plugin that notes the lines which each passing test runs, and how long it takes."""

import json
import os
from collections.abc import Iterator
from pathlib import Path

import coverage
import pytest

from .faults import AREAS

_MEASURED = coverage.Coverage(
    data_file=None, config_file=False, include=[f"{AREAS[area]}/*" for area in ("kernels", "solvers")]
)
_seconds: dict[str, float] = {}


@pytest.hookimpl(wrapper=True)
def pytest_runtestloop() -> Iterator[None]:
    with _MEASURED.collect():
        result = yield
    data = _MEASURED.get_data()
    lines = {
        Path(name).relative_to(Path.cwd()).as_posix(): data.contexts_by_lineno(name) for name in data.measured_files()
    }
    if "PYTEST_XDIST_WORKER" in os.environ:
        Path(f"survey-{os.getpid()}.json").write_text(json.dumps({"lines": lines, "seconds": _seconds}))
    return result


def pytest_runtest_logstart(nodeid: str) -> None:
    if "PYTEST_XDIST_WORKER" in os.environ:
        _MEASURED.switch_context(nodeid)


def pytest_runtest_logreport(report: pytest.TestReport) -> None:
    if report.when == "call" and report.passed:
        _seconds[report.nodeid] = report.duration
