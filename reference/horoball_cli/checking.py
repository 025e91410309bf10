"""`horoball check`, `report` and `generate`. SymPy is slow to load, so each imports what it needs."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .messages import FAILED, refuse, tell, working

if TYPE_CHECKING:
    from horoball_derive.evidence.claim import Record


def _judge(prefixes: Sequence[str]) -> list[Record]:
    with working("deriving the formulas") as progress:
        from horoball_derive.claims import CLAIMS, PAPERS
        from horoball_derive.evidence.claim import check, select

        if unknown := [prefix for prefix in prefixes if not select(CLAIMS, prefix)]:
            refuse(f"no claim starts with {unknown[0]!r}; the papers are {', '.join(paper.key for paper in PAPERS)}")
        ids = {claim.id for prefix in prefixes or [""] for claim in select(CLAIMS, prefix)}
        records = []
        for record in check([claim for claim in CLAIMS if claim.id in ids], CLAIMS):
            records.append(record)
            progress.show(f"{len(records)} of {len(ids)} claims checked")
    return records


def _conclude(records: Sequence[Record]) -> None:
    counts = Counter(record.verdict for record in records)
    tell(f"{len(records)} claims: " + ", ".join(f"{count} {verdict}" for verdict, count in counts.most_common()))
    unexpected = [record for record in records if not record.as_expected]
    for record in unexpected:
        tell(f"unexpected: {record.claim.id} is {record.verdict}, not {record.claim.expected}")
    if unexpected:
        raise typer.Exit(FAILED)


def check(
    prefixes: Annotated[
        list[str] | None, typer.Argument(metavar="[PREFIX]...", help="Such as wl or wl.eq-3; all if none.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the full records as JSON.")] = False,
) -> None:
    """Compute the verdicts of the papers' claims."""
    records = _judge(prefixes or [])
    if as_json:
        from horoball_derive.evidence import claim

        print(json.dumps(claim.as_json(records), indent=1))
    else:
        width = max(len(record.claim.id) for record in records)
        for record in records:
            print(f"{record.verdict:<9}  {record.claim.id:<{width}}  {record.claim.title}")
            for finding in record.findings:
                if witness := finding.witness:
                    values = ", ".join(f"{name} = {value}" for name, value in witness["values"].items())
                    print(f"{'':11}witness: {values}")
                    print(
                        f"{'':11}claims {witness['left']} {witness['claimed']} {witness['right']}; judged by "
                        f"{finding.method}"
                    )
                elif finding.verdict == "undecided":
                    print(f"{'':11}{finding.about}: {finding.facts['why']}")
    _conclude(records)


def report(
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where index.html and claims.json go.")] = Path("reports"),
) -> None:
    """Check every claim, run the experiments, and write the report."""
    from horoball.files.atomic import write_all

    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        refuse(f"--out: {out} cannot be a folder: {error.strerror}")
    records = _judge([])
    with working("running the experiments and proving the kernels"):
        from horoball_derive.claims import PAPERS
        from horoball_derive.codegen.files import proved_subjects
        from horoball_derive.evidence.claim import as_json
        from horoball_derive.experiments import scoreboard
        from horoball_derive.report.page import render

        claims = as_json(records)
        papers = [(paper, paper.exhibits()) for paper in PAPERS]
        page = render(claims["claims"], papers, proved_subjects(), scoreboard.exhibits())
    try:
        write_all(
            {
                out / "index.html": page,
                out / "claims.json": json.dumps(claims, indent=1, ensure_ascii=False) + "\n",
            }
        )
    except OSError as error:
        refuse(f"--out: cannot write to {out}: {error.strerror}")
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
