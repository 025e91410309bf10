"""A pytest plugin that notes the statements which each passing test runs, and how long it takes.

The statements are marked in a copy of the source. Tracing would slow all of SymPy down as well.
"""

import ast
import json
import os
import signal
import time
from collections.abc import Generator
from pathlib import Path

import pytest

SLOWEST = 12  # seconds of processor time. Slower tests are left out, which can only turn a catch into a survivor.
ran: set[str] = set()
_tests: dict[str, tuple[float, list[str]]] = {}


class _Marker(ast.NodeTransformer):
    def __init__(self, name: str) -> None:
        self._name = name

    def visit(self, node: ast.AST) -> ast.AST | list[ast.AST]:
        node = self.generic_visit(node)
        is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        if not isinstance(node, ast.stmt) or is_docstring or node.col_offset == 0:
            return node
        return [ast.parse(f"_mark('{self._name}:{node.lineno}')").body[0], node]


def mark(root: Path, name: str) -> None:
    """Make each indented statement of a file note its line when it runs."""
    tree = _Marker(name).visit(ast.parse((root / name).read_text()))
    first = next((at for at, node in enumerate(tree.body) if not isinstance(node, ast.Expr | ast.ImportFrom)), None)
    if first is not None:
        tree.body[first:first] = ast.parse("from mutation.survey import ran as _ran\n_mark = _ran.add").body
        (root / name).write_text(ast.unparse(tree))


def pytest_runtest_logstart() -> None:
    ran.clear()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item: pytest.Item) -> Generator[None, None, None]:
    signal.signal(signal.SIGPROF, lambda *_: pytest.skip("too slow"))
    signal.setitimer(signal.ITIMER_PROF, SLOWEST)
    start = time.process_time()
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    _tests[item.nodeid] = time.process_time() - start, list(ran)


def pytest_sessionfinish() -> None:
    if "PYTEST_XDIST_WORKER" in os.environ:
        Path(f"survey-{os.getpid()}.json").write_text(json.dumps(_tests))
