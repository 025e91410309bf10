"""A pytest plugin that runs the tests of chosen.json in its order, and names the first that fails in caught.txt."""

import json
import signal
from pathlib import Path

import pytest

_SECONDS = json.loads(Path("chosen.json").read_text())
_CAUGHT = Path("caught.txt").resolve()  # a test may change the working directory


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    by_id = {item.nodeid: item for item in items}
    items[:] = [by_id[name] for name in _SECONDS if name in by_id]


def pytest_runtest_logstart(nodeid: str) -> None:
    signal.signal(signal.SIGPROF, lambda *_: pytest.fail("it takes ten times too long"))
    signal.setitimer(signal.ITIMER_PROF, 10 * _SECONDS[nodeid] + 60)


def pytest_exception_interact(node: pytest.Item, call: pytest.CallInfo[object]) -> None:
    _CAUGHT.write_text(f"{node.nodeid.partition('[')[0]} ({call.excinfo.typename})")
