"""The commands in the manual run as written. Its Python examples are doctests."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MINE = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "own-claim.md").read_text("utf-8"), re.S)[0]
BLOCKS = [block for page in PAGES for block in re.findall(r"```sh\n(.*?)```", page.read_text("utf-8"), re.S)]
SCRIPTS = [lines for block in BLOCKS if (lines := re.findall(r"^(?:\.venv/bin/)?horoball (.*)$", block, re.M))]


@pytest.mark.parametrize("lines", SCRIPTS, ids=lambda lines: lines[0])
def test_command(command, monkeypatch, tmp_path, lines):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "mine.py").write_text(MINE)
    monkeypatch.chdir(tmp_path)
    for line in lines:
        result = command(*shlex.split(line, comments=True))
        assert result.exit_code == 0
        assert result.stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\(([^)#]+)", re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.S))
    assert [target for target in targets if not (page.parent / target).exists()] == []
