"""How the templates turn values into text."""

import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any
from urllib.parse import quote

from markupsafe import Markup, escape

from .abbreviations import spelled_out
from .mathml import mathml, typeset
from .witnesses import numbers, setting, space

_STATUSES = {"inner_stalled": "a stall of the inner loop", "inner_capped": "an inner loop at its cap"}


def _words(name: str) -> str:
    """A key in words. A variable keeps its index."""
    return re.sub(r"(?<=\w\w)_(?=[a-z]{2})", " ", name)


def _plain(value: Any) -> str:
    if isinstance(value, Mapping):
        return "; ".join(f"{_words(name)}: {_plain(part)}" for name, part in value.items())
    if isinstance(value, list | tuple):
        texts = [f"({_plain(part)})" if isinstance(part, list | tuple) else _plain(part) for part in value]
        return ("; " if any(" " in text for text in texts) else ", ").join(texts) or "none"
    text = re.sub("|".join(_STATUSES), lambda status: _STATUSES[status[0]], space(str(value)))
    return re.sub(r"\boo\b", "∞", text).replace("+/-", "±")


def _data_address(svg: str) -> str:
    """Base64 would be a third longer. Places are given to a hundredth of a point, and groups need no names."""
    text = re.sub(r'<g id="[^"]*"', "<g", " ".join(svg[svg.index("<svg") :].split()))
    text = re.sub(r' [dxy]="[^"]*"', lambda places: re.sub(r"(\.\d\d)\d+", r"\1", places[0]), text)
    return "data:image/svg+xml," + quote(re.sub(r"> <(?!tspan)", "><", text), safe=" /:;=,()-._")


def _with_arxiv_links(text: str) -> Markup:
    return Markup(re.sub(r"arXiv:(\d{4}\.\d{4,5})", r'<a href="https://arxiv.org/abs/\1">\g<0></a>', str(escape(text))))


def _cut_at_ids(text: str) -> list[str]:
    """In pieces, so that whatever looks like a claim's id is one."""
    return re.split(r"\b([a-z]+\.[\w.-]*\w)", text)


def _slug(title: str) -> str:
    return "-".join(re.findall(r"\w+", title.lower()))


FILTERS: dict[str, Callable[..., Any]] = {
    "arxiv": _with_arxiv_links,
    "cut_at_ids": _cut_at_ids,
    "data_address": _data_address,
    "mathml": cache(mathml),
    "numbers": numbers,
    "plain": _plain,
    "setting": setting,
    "slug": _slug,
    "space": space,
    "spelled_out": spelled_out,
    "typeset": cache(typeset),
    "words": _words,
}
