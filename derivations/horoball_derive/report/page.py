"""The page itself."""

import re
import shlex
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

import jinja2

import horoball

from ..evidence.verdict import MEANING
from ..experiments.exhibits import Figure, Table
from ..papers.paper import Paper
from .axioms import laws, listed
from .library import Library
from .mathml import mathml, typeset

FORMAT = 1
_COMMON = 5  # a definition that this many claims use is shown once
_SIGNS = {"proved": "✓", "tested": "≈", "refuted": "✗", "undecided": "?", "cited": "§"}
_RELATIONS = {"==": "=", "<=": "≤", ">=": "≥", "!=": "≠"}
_ORIGINS = {
    "paper": "The paper's statement",
    "reconstruction": "Our reconstruction",
    "ours": "Our own statement",
    "user": "Declared by the user",
}


@dataclass(frozen=True)
class Section:
    """A paper or a user's file, with its records as in claims.json."""

    paper: Paper
    claims: Sequence[Mapping[str, Any]]
    exhibits: Sequence[Table | Figure] = ()

    def having(self, verdict: str) -> list[Mapping[str, Any]]:
        return [claim for claim in self.claims if claim["verdict"] == verdict]

    @property
    def errata(self) -> list[Mapping[str, Any]]:
        return [claim for claim in self.claims if claim["erratum"]]

    @property
    def findings(self) -> list[tuple[Mapping[str, Any], str]]:
        """Surprises and a user's refutations come first. A headline stands only with the verdict it was written for."""
        surprises = [claim for claim in self.claims if claim["verdict"] != claim["expected"]]
        expected = [claim for claim in self.claims if claim not in surprises]
        return [
            *((claim, f"{claim['title']}: expected to be {claim['expected']}.") for claim in surprises),
            *(
                (claim, claim["title"])
                for claim in expected
                if (claim["origin"], claim["verdict"]) == ("user", "refuted")
            ),
            *((claim, self.paper.headlines[claim["id"]]) for claim in expected if claim["id"] in self.paper.headlines),
        ]

    def replay(self, name: str) -> str:
        path = self.paper.path
        return "horoball check " + shlex.quote(name if path is None else f"{path}::{name.partition('.')[2]}")


def _words(name: str) -> str:
    """A key in words. A variable keeps its index."""
    return re.sub(r"(?<=\w\w)_(?=[a-z]{2})", " ", name)


def _plain(value: Any) -> str:
    if isinstance(value, Mapping):
        return "; ".join(f"{_words(name)}: {_plain(part)}" for name, part in value.items())
    if isinstance(value, list | tuple):
        text = ("; " if any(" " in str(part) for part in value) else ", ").join(
            f"({_plain(part)})" if isinstance(part, list | tuple) else _plain(part) for part in value
        )
        return text or "none"
    return re.sub(r"\boo\b", "∞", str(value)).replace("+/-", "±")


def _data_address(svg: str) -> str:
    """Base64 would be a third longer. Places are given to a hundredth of a point, and groups need no names."""
    text = re.sub(r'<g id="[^"]*"', "<g", " ".join(svg[svg.index("<svg") :].split()))
    text = re.sub(r' [dxy]="[^"]*"', lambda places: re.sub(r"(\.\d\d)\d+", r"\1", places[0]), text)
    return "data:image/svg+xml," + quote(re.sub(r"> <(?!tspan)", "><", text), safe=" /:;=,()-._")


def render(sections: Sequence[Section], library: Library | None = None) -> str:
    """All text is escaped."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"mathml": mathml, "typeset": typeset, "data_address": _data_address}
    environment.filters |= {"plain": _plain, "words": _words}
    claims = {claim["id"]: claim for section in sections for claim in section.claims}
    environment.globals |= {"meaning": MEANING, "signs": _SIGNS, "origins": _ORIGINS, "relations": _RELATIONS}
    uses = Counter(line for claim in claims.values() for line in claim.get("definitions", ()))
    environment.globals |= {"claims": claims, "common": [line for line, count in uses.items() if count >= _COMMON]}
    return environment.get_template("page.html").render(
        format=FORMAT,
        version=horoball.__version__,
        sections=sections,
        library=library,
        axioms=listed(None if library else {name for claim in claims.values() for name in claim.get("axioms", ())}),
        laws=[*laws()],
    )
