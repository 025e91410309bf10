"""`horoball generate`."""

from __future__ import annotations

from typing import Annotated

import typer

from .messages import FAILED, tell, working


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
