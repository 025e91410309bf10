"""From the words of a command to verdicts. SymPy is slow to load, so each function imports what it needs."""

from __future__ import annotations

import gc
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import typer

import horoball as hb
from horoball._internal.processes import Workers

from ..messages import BAD_INPUT, FAILED, refuse, tell, working

if TYPE_CHECKING:
    from horoball_derive.claims.sources import Source
    from horoball_derive.evidence.claim import Claim, Record

    Selection = dict[Source, list[Claim]]

_OPTIONS = ("jobs", "scheduler", "assume", "seconds")


@contextmanager
def refusing() -> Iterator[None]:
    try:
        yield
    except hb.InputError as error:
        refuse("--" * (error.argument in _OPTIONS) + str(error))


def select(words: Sequence[str]) -> Selection:
    """A word is a prefix among the papers' claims, FILE.py, or FILE.py::NAME."""
    from horoball_derive.claims.running import claims_of
    from horoball_derive.claims.sources import ClaimFile, Papers
    from horoball_derive.evidence.claim import select as with_prefix

    ids: dict[Source, set[str]] = {}
    for word in words or [""]:
        path, _, name = word.partition("::")
        source: Source = ClaimFile.read(Path(path)) if path.lower().endswith(".py") else Papers()
        if isinstance(source, Papers):
            found, choices = with_prefix(claims_of(source), word), [paper.key for paper in source.load()]
        else:
            by_name = {claim.id.partition(".")[2]: claim for claim in claims_of(source)}
            found, choices = [claim for own, claim in by_name.items() if name in ("", own)], list(by_name)
        if not found:
            refuse(f"no claim matches {word!r}; there are {', '.join(choices)}")
        ids.setdefault(source, set()).update(claim.id for claim in found)
    if repeated := [
        key for key, count in Counter(paper.key for own in ids for paper in own.load()).items() if count > 1
    ]:
        refuse(f"two sources of claims are named {repeated[0]}; rename one")
    return {source: [claim for claim in claims_of(source) if claim.id in own] for source, own in ids.items()}


def judge(words: Sequence[str], workers: Workers) -> tuple[Selection, list[Record]]:
    gc.set_threshold(50_000, 20, 20)  # terms are many and live to the end, so a frequent search for cycles is wasted
    with working("loading the claims") as progress:
        from horoball_derive.claims import running

        selection, records = select(words), []
        for source, claims in selection.items():
            for record in running.records(source, claims, workers):
                records.append(record)
                progress.show(f"{len(records)} of {sum(map(len, selection.values()))} claims checked")
    return selection, records


def conclude(records: Sequence[Record]) -> None:
    """An error in a user's file is bad input, although the other claims have been judged."""
    from horoball_derive.claims.failures import cause_of_failure

    errors = {record.claim.id: cause for record in records if (cause := cause_of_failure(record))}
    if len(records) == len(errors) == 1:
        refuse(*errors.values())
    counts = Counter(record.verdict for record in records)
    tell(
        f"{len(records)} claim{'s' * (len(records) != 1)}: "
        + ", ".join(f"{count} {verdict}" for verdict, count in counts.most_common())
    )
    unexpected = [record for record in records if not record.as_expected]
    for record in unexpected:
        if record.claim.id in errors:
            tell(f"error: {record.claim.id}: {errors[record.claim.id]}")
        else:
            tell(f"unexpected: {record.claim.id} is {record.surprise}")
    if unexpected:
        raise typer.Exit(BAD_INPUT if errors else FAILED)
