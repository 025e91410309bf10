"""Find and store the certificates of the proofs in one module.

python -m horoball_derive.finders MODULE [NAME ...]
"""

from __future__ import annotations

import sys
import time
import traceback
from importlib import import_module

from ..logic.kernel import Rejected
from . import store
from .lemma import Lemma, run
from .scope import Stuck


def refreshed(own: Lemma) -> bool:
    """Says whether the proof goes through, given the lemmas that it cites, and otherwise at which line it fails."""
    assert own.script is not None
    start = time.process_time()
    try:
        entries = run(own.statement, own.script, store.load(own.name), searches=True).entries
        run(own.statement, own.script, entries, searches=False)
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == own.script.__code__.co_filename]
        print(f"FAILED {own.name}, line {lines[-1] if lines else 'after the last'}: {str(error)[:1500]}", flush=True)
        if not isinstance(error, Stuck | Rejected):
            traceback.print_exc(-3)
        return False
    if entries != store.load(own.name) or not store.path_of(own.name).exists():
        store.save(own.name, entries)
    print(f"ok     {own.name} ({time.process_time() - start:.1f} s)", flush=True)
    return True


def main(module: str, *names: str) -> int:
    found = {key: own for key, own in vars(import_module(module)).items() if isinstance(own, Lemma) and own.script}
    wanted = [own for key, own in found.items() if not names or {key, own.name} & {*names}]
    return int(not all([refreshed(own) for own in wanted if own.script.__module__ == module]))  # noqa: C419


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
