"""The lines of a proof script. A proof writes its lines when it is first used, so those that lead nowhere cost none."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from itertools import count

from ...logic.terms import Term
from ..printing import Printer

Proof = Callable[[], str]  # gives the name of a hypothesis


class Script:
    """The scripts of cases within each other differ in `level`, so that their names do."""

    def __init__(self, printer: Printer, level: int) -> None:
        self.printer, self.lines, self._names = printer, list[str](), map(f"_p{level}_{{}}".format, count())

    def new_name(self) -> str:
        return next(self._names)

    def applied(self, lemma: str, *arguments: Term | Proof | str | int) -> str:
        words = (
            self.printer.argument(own) if isinstance(own, Term) else own() if callable(own) else str(own)
            for own in arguments
        )
        return f"({' '.join([lemma, *words])})"

    def named(self, text: str) -> str:
        self.lines.append(f"pose proof {text} as {(name := self.new_name())}.")
        return name

    def by(self, lemma: str, *arguments: Term | Proof | str | int) -> Proof:
        return cache(lambda: self.named(self.applied(lemma, *arguments)))
