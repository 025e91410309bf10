"""Audit each library, and store its score for the report: python scores.py PEER_PYTHON HYPERBOLIX_PYTHON."""

import json
import subprocess
import sys
from pathlib import Path

from horoball.audit.adapters import ADAPTERS
from horoball.files.atomic import write_all

FOLDER = Path(__file__).parents[1] / "derivations/horoball_derive/experiments/scores"


def score(library: str, python: str) -> str:
    """Without the list of failures, which `horoball audit` prints again."""
    command = [sys.executable, "-m", "horoball_cli", "audit", library, "--python", python, "--json"]
    card = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    del card["failures"]
    return json.dumps(card).replace('{"space"', '\n{"space"') + "\n"


if __name__ == "__main__":
    pythons = dict.fromkeys(ADAPTERS, sys.argv[1]) | {"hyperbolix": sys.argv[2], "horoball": sys.executable}
    write_all({FOLDER / f"{library}.json": score(library, python) for library, python in pythons.items()})
