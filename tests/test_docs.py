"""The commands in the manual run as written. Its Python examples are doctests."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
COMMANDS = [
    line for page in PAGES for line in re.findall(r"^(?:\.venv/bin/)?horoball (.*)$", page.read_text("utf-8"), re.M)
]


@pytest.mark.parametrize("line", COMMANDS)
def test_command(command, monkeypatch, tmp_path, line):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    result = command(*shlex.split(line, comments=True))
    assert result.exit_code == 0
    assert result.stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
