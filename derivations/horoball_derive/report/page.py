"""The page itself."""

import base64
import shlex
from collections.abc import Mapping, Sequence
from functools import partial
from importlib.resources import files
from typing import Any

import jinja2

import horoball

from ..claims.paper import Paper
from ..codegen.files import ProvedSubject
from ..evidence.verdict import MEANING
from ..experiments.exhibits import Figure, Table
from .mathml import latex, mathml, typeset

FORMAT = 1
_SIGNS = {"proved": "✓", "tested": "≈", "refuted": "✗", "undecided": "?", "cited": "§"}
_ORIGINS = {
    "paper": "The paper's statement",
    "reconstruction": "Our reconstruction",
    "ours": "Our own statement",
    "user": "Declared by the user",
}


def _plain(value: Any) -> str:
    if isinstance(value, Mapping):
        return "; ".join(
            f"{name.replace('_', ' ') if len(name) > 3 else name}: {_plain(part)}" for name, part in value.items()
        )
    if isinstance(value, list | tuple):
        return ("; " if any(" " in str(part) for part in value) else ", ").join(map(_plain, value))
    return str(value)


def _replay(paper: Paper, name: str) -> str:
    return shlex.quote(name if paper.path is None else f"{paper.path}::{name.partition('.')[2]}")


def render(
    claims: Sequence[Mapping[str, Any]],
    papers: Sequence[tuple[Paper, Sequence[Table | Figure]]],
    subjects: Sequence[ProvedSubject],
    scoreboard: Sequence[Table] = (),
) -> str:
    """`claims` are records as in claims.json. All text is escaped."""
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters |= {
        "mathml": mathml,
        "typeset": typeset,
        "latex": latex,
        "plain": _plain,
        "base64": lambda text: base64.b64encode(text.encode()).decode(),
    }
    folder = files(__package__)
    sections = [
        {
            "paper": paper,
            "exhibits": exhibits,
            "claims": [c for c in claims if c["id"].startswith(f"{paper.key}.")],
            "replay": partial(_replay, paper),
        }
        for paper, exhibits in papers
    ]
    return environment.from_string((folder / "page.html").read_text("utf-8")).render(
        format=FORMAT,
        version=horoball.__version__,
        style=(folder / "page.css").read_text("utf-8"),
        claims=claims,
        sections=sections,
        subjects=subjects,
        scoreboard=scoreboard,
        meaning=MEANING,
        signs=_SIGNS,
        origins=_ORIGINS,
    )
