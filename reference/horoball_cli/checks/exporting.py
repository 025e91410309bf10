"""`horoball export`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from ..messages import FAILED, refuse, tell, working
from ..outputs import opens_with, require_folder, write_outputs
from .judging import refusing, select


def export(
    coq: Annotated[Path, typer.Option(metavar="DIR", help="The folder for a Coq project.")],
    words: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[PREFIX | FILE.py]...", help="Such as bfnz.thm-19 or my_claims.py; all papers if none."
        ),
    ] = None,
) -> None:
    """Write proved statements and their proofs for Coq to check."""
    require_folder("--coq", coq)
    with refusing(), working("translating the proofs"):
        from horoball_derive.claims.exporting import exported
        from horoball_derive.coq.project import LISTING, MARK

        is_earlier_export = opens_with(coq / LISTING, MARK.encode())
        if coq.exists() and any(coq.iterdir()) and not is_earlier_export:
            refuse(f"--coq: {coq} holds files that are not from an export; name a new or empty folder")
        project = exported(select(words or []))
    for name, why in project.left_out.items():
        tell(f"left out: {name}: {why}")
    if not project.theorems:
        tell("there is no theorem to export, so nothing was written")
        raise typer.Exit(FAILED)
    write_outputs({coq / name: text for name, text in project.files.items()})
    for path in coq.glob("Proofs*.v"):  # of an earlier, larger export
        if path.name not in project.files and path.stem.removeprefix("Proofs").isdigit():
            path.unlink()
    print(coq / "Theorems.v")
    count = len(project.theorems)
    tell(f"{count} theorem{'s' * (count != 1)}; run `make` in {coq} to have Coq check them")
