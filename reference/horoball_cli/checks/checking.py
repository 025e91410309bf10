"""`horoball check` and `horoball prove`."""

from __future__ import annotations

import json
from typing import Annotated

import typer

from horoball._internal.processes import Workers

from ..messages import FAILED, working
from ..parallel import Jobs, Scheduler
from .judging import conclude, judge, refusing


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

    with refusing():
        _, records = judge(words or [], Workers(jobs, scheduler))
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
    conclude(records)


def prove(
    statement: Annotated[str, typer.Argument(help='Such as "z*coth(z) >= 1".')],
    assume: Annotated[
        list[str] | None, typer.Option(metavar="BOUNDS", help='Such as "0 < z <= 1"; may be repeated.')
    ] = None,
    seconds: Annotated[float, typer.Option(metavar="S", help="Give up after this long.")] = 30,
    as_json: Annotated[bool, typer.Option("--json", help="Print the claim's record as JSON.")] = False,
) -> None:
    """Prove or refute an inequality of real functions, wherever both its sides are defined."""
    with refusing(), working("proving"):
        from horoball_derive.evidence import claim
        from horoball_derive.evidence.inequalities.one_line import DOMAIN, one_line_claim
        from horoball_derive.evidence.verdict import Verdict

        (record,) = claim.check([one_line_claim(statement, assume or [], Verdict.PROVED, seconds)])
    if as_json:
        print(json.dumps({"format": claim.FORMAT, **record.as_json()}, indent=1))
    else:
        print(record.verdict, *record.details(), *[f"for {DOMAIN}"] * record.as_expected, sep="\n")
    if not record.as_expected:
        raise typer.Exit(FAILED)
