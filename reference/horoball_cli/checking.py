"""`horoball check`, `prove`, `report` and `generate`. SymPy is slow to load, so each imports what it needs."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import horoball as hb
from horoball._parallel import Workers

from .messages import FAILED, refuse, tell, working
from .outputs import write_outputs
from .parallel import Jobs, Scheduler

if TYPE_CHECKING:
    from horoball_derive.claims.sources import Source
    from horoball_derive.evidence.claim import Claim, Record

    Selection = dict[Source, list[Claim]]

_OPTIONS = ("jobs", "scheduler", "assume", "seconds")


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except hb.InputError as error:
        refuse("--" * (error.argument in _OPTIONS) + str(error))


def _select(words: Sequence[str]) -> Selection:
    """A word is a prefix among the papers' claims, FILE.py, or FILE.py::NAME."""
    from horoball_derive.claims.running import claims_of
    from horoball_derive.claims.sources import ClaimFile, Papers
    from horoball_derive.evidence.claim import select

    ids: dict[Source, set[str]] = {}
    for word in words or [""]:
        path, _, name = word.partition("::")
        source: Source = ClaimFile.read(Path(path)) if path.lower().endswith(".py") else Papers()
        if isinstance(source, Papers):
            found, choices = select(claims_of(source), word), [paper.key for paper in source.load()]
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


def _judge(words: Sequence[str], workers: Workers) -> tuple[Selection, list[Record]]:
    with working("loading the claims") as progress:
        from horoball_derive.claims import running

        selection, records = _select(words), []
        for source, claims in selection.items():
            for record in running.records(source, claims, workers):
                records.append(record)
                progress.show(f"{len(records)} of {sum(map(len, selection.values()))} claims checked")
    return selection, records


def _conclude(records: Sequence[Record]) -> None:
    counts = Counter(record.verdict for record in records)
    tell(f"{len(records)} claims: " + ", ".join(f"{count} {verdict}" for verdict, count in counts.most_common()))
    unexpected = [record for record in records if not record.as_expected]
    for record in unexpected:
        tell(f"unexpected: {record.claim.id} is {record.verdict}, not {record.claim.expected}")
    if unexpected:
        raise typer.Exit(FAILED)


def check(
    words: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[PREFIX | FILE.py]...", help="Such as wl, wl.eq-3 or my_claims.py; all papers if none."
        ),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the full records as JSON.")] = False,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
) -> None:
    """Compute the verdicts of the papers' claims, or of your own."""
    from horoball_derive.evidence import claim

    with _refusing():
        _, records = _judge(words or [], Workers(jobs, scheduler))
    if as_json:
        print(json.dumps(claim.as_json(records), indent=1))
    else:
        width = max(len(record.claim.id) for record in records)
        for record in records:
            print(
                f"{record.verdict:<9}  {record.claim.id:<{width}}  {record.claim.title}",
                *record.details(),
                sep="\n" + " " * 11,
            )
    _conclude(records)


def prove(
    statement: Annotated[str, typer.Argument(help='Such as "z*coth(z) >= 1".')],
    assume: Annotated[
        list[str] | None, typer.Option(metavar="BOUNDS", help='Such as "0 < z <= 1"; may be repeated.')
    ] = None,
    seconds: Annotated[float, typer.Option(metavar="S", help="Give up after this long.")] = 30,
    as_json: Annotated[bool, typer.Option("--json", help="Print the claim's record as JSON.")] = False,
) -> None:
    """Prove or refute an inequality of real functions, wherever both its sides are defined."""
    with _refusing(), working("proving"):
        from horoball_derive.evidence import claim
        from horoball_derive.evidence.one_line import one_line_claim
        from horoball_derive.evidence.verdict import Verdict

        (record,) = claim.check([one_line_claim(statement, assume or [], Verdict.PROVED, seconds)], [])
    if as_json:
        print(json.dumps({"format": claim.FORMAT, **record.as_json()}, indent=1))
    else:
        print(record.verdict, *record.details(), *[f"for {record.claim.domain}"] * record.as_expected, sep="\n")
    if not record.as_expected:
        raise typer.Exit(FAILED)


def report(
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="[FILE.py]...", help="Your own claims; the papers' if none.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="For index.html and claims.json: reports, or reports/FILE.")
    ] = None,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
) -> None:
    """Check every claim, run the experiments, and write the report."""
    if others := [path for path in files or [] if path.suffix.lower() != ".py"]:
        refuse(f"{others[0]}: is not a Python file of claims")
    out = out or Path("reports", files[0].stem if files else "")
    if blocked := [path for path in (out, *out.parents) if path.exists() and not path.is_dir()]:
        refuse(f"--out: {blocked[0]} is not a folder")
    with _refusing():
        selection, records = _judge([*map(str, files or [])], workers := Workers(jobs, scheduler))
        with working("running the experiments and proving the kernels"):
            from horoball_derive.claims.running import exhibits
            from horoball_derive.codegen.files import proved_subjects
            from horoball_derive.evidence.claim import as_json
            from horoball_derive.experiments import scoreboard
            from horoball_derive.report.page import render

            claims = as_json(records)
            papers = [
                pair for source in selection for pair in zip(source.load(), exhibits(source, workers), strict=True)
            ]
            page = render(
                claims["claims"], papers, [] if files else proved_subjects(), [] if files else scoreboard.exhibits()
            )
    write_outputs(
        {out / "index.html": page, out / "claims.json": json.dumps(claims, indent=1, ensure_ascii=False) + "\n"}
    )
    print(out / "index.html")
    _conclude(records)


def generate(
    only_check: Annotated[bool, typer.Option("--check", help="Write nothing; fail if the files differ.")] = False,
) -> None:
    """Prove the stable forms, and write the library's kernels from them."""
    with working("deriving the formulas and proving their stable forms"):
        from horoball_derive.calculus.equivalence import NotEquivalentError
        from horoball_derive.codegen import files

        try:
            generated, folder = files.generate(), files.generated_folder()
        except NotEquivalentError as error:
            tell(f"error: {error}; nothing was written")
            raise typer.Exit(FAILED) from None
    if not only_check:
        changed = files.write(generated, folder)
        print(*(folder / name for name in changed), sep="\n", end="\n" * bool(changed))
        tell(f"{len(changed)} of {len(generated)} generated files changed")
    elif differences := files.drift(generated, folder):
        print(*differences.values(), sep="\n")
        tell(f"{len(differences)} generated files differ from their derivations; run `horoball generate`")
        raise typer.Exit(FAILED)
    else:
        tell(f"all {len(generated)} generated files match their derivations")
