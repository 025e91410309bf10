"""The options that spread a command's work."""

from typing import Annotated

import typer

Jobs = Annotated[int, typer.Option(metavar="N", help="Use this many processes; the results are the same.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Use this Dask cluster instead.")]
