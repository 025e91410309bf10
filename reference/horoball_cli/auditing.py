"""`horoball audit`: how many digits a library keeps."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Annotated, Any

import typer

import horoball as hb
from horoball._internal.audit import FAULTS, adapters, score, vectors
from horoball._internal.files import decode, read_bytes

from .messages import refuse, tell, working
from .outputs import require_new_places, write_outputs
from .solve.tasks import explaining

app = typer.Typer(no_args_is_help=True, help="Grade a library on hard test vectors.")
Out = Annotated[Path | None, typer.Option(metavar="FILE", help="Write the JSON here.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print the whole score, with every failure.")]

_SHOWN = 3  # failures of each kind
_MOST_SECONDS = 1800


def _table(rows: list[dict[str, Any]], axis: str, heading: str) -> list[str]:
    columns = sorted({value for row in rows for value in row[axis]}, key=float)
    cells = [[heading, *columns]] + [
        [row["operation"], *(str(row[axis].get(value, "")) for value in columns)] for row in rows
    ]
    return [f"  {line[0]:<22}" + "".join(f"{cell:>7}" for cell in line[1:]) for line in cells]


def _as_text(card: dict[str, Any]) -> str:
    lines = [
        f"{card['library']!r} {card['version']!r}: the fewest correct digits; {card['not_offered']} cases not offered"
    ]
    for space in dict.fromkeys(row["space"] for row in card["rows"]):
        rows = [row for row in card["rows"] if row["space"] == space]
        good, count = (sum(row[key] for row in rows) for key in ("with_13_digits", "cases"))
        lines += ["", f"{space}: 13 digits in {good} of {count} cases"]
        lines += _table(rows, "by_radius", "log10 condition number" if space in ("spd", "hpd") else "radius")
        lines += _table(rows, "by_separation", "separation")
    for fault, meaning in FAULTS.items():
        if own := [failure for failure in card["failures"] if failure["fault"] == fault]:
            lines += ["", f"{meaning}: {len(own)} cases" + ", all of which --json lists" * (len(own) > _SHOWN)]
        for failure in own[:: max(1, len(own) // _SHOWN)][:_SHOWN]:
            lines += [
                f"  {failure['id']}",
                *(f"    {key:<9}{json.dumps(failure[key])}" for key in ("inputs", "expected", "found")),
            ]
    return "\n".join(lines)


def _conclude(card: dict[str, Any], as_json: bool, out: Path | None) -> None:
    text = json.dumps(card, indent=1) + "\n"
    write_outputs({out: text} if out else {})
    print(text if as_json else _as_text(card) + "\n", end="")
    if card["suspect"]:
        tell(
            f"warning: {len(card['suspect'])} easy cases fail, such as {card['suspect'][0]}; check "
            "the conventions before you blame the library"
        )


@app.command("vectors")
def export(out: Out = None) -> None:
    """Print the test vectors as JSON."""
    require_new_places({"--out": out}, [])
    with working("computing the vectors"):
        text = json.dumps(vectors()) + "\n"
    write_outputs({out: text} if out else {})
    print(f"{out}\n" if out else text, end="")


@app.command("score")
def score_file(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="A library's results on the vectors, as JSON.")],
    as_json: AsJson = False,
    out: Out = None,
) -> None:
    """Grade results that were computed elsewhere."""
    require_new_places({"--out": out}, [path])
    with explaining(path), working("grading"):
        try:
            document = json.loads(decode(read_bytes(path)))
        except (ValueError, RecursionError) as error:
            raise error if isinstance(error, hb.InputError) else hb.InputError(f"is not valid JSON: {error}") from None
        card = score(document)
    _conclude(card, as_json, out)


def _results(library: str, python: str) -> Any:
    with tempfile.TemporaryDirectory() as scratch:
        given, found = Path(scratch, "vectors.json"), Path(scratch, "results.json")
        given.write_text(json.dumps(vectors()))
        try:
            command = [python, adapters.__file__, library, str(given), str(found)]
            ended = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=_MOST_SECONDS)
        except (OSError, subprocess.TimeoutExpired) as error:
            refuse(f"--python: {python} did not run: {getattr(error, 'strerror', 'it took too long')}")
        if not found.exists():
            cause = (ended.stderr.strip().splitlines() or ["no message"])[-1][:200]
            refuse(f"{library} did not run ({cause}); install it, or name a Python that has it with --python")
        return json.loads(found.read_text())


def _add_library(library: str) -> None:
    @app.command(library, help=f"Run an installed {library} on the vectors, and grade it.")
    def audit(
        python: Annotated[str | None, typer.Option(metavar="PATH", help="The Python that has the library.")] = None,
        as_json: AsJson = False,
        out: Out = None,
    ) -> None:
        require_new_places({"--out": out}, [])
        with explaining(Path(library)), working(f"auditing {library}"):
            card = score(_results(library, python or sys.executable))
        _conclude(card, as_json, out)


for _library in adapters.ADAPTERS:
    _add_library(_library)
