"""Find and store the certificates of the proofs in some modules.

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


def refresh(own: Lemma) -> None:
    assert own.script is not None
    entries = run(own.statement, own.script, store.load(own.name), searches=True).entries
    run(own.statement, own.script, entries, searches=False)
    if entries != store.load(own.name) or own.name not in store.stored_names():
        store.save(own.name, entries)


def main(module: str, *names: str) -> int:
    loaded, failures = import_module(module), 0
    for key, own in vars(loaded).items():
        if (
            isinstance(own, Lemma)
            and own.script
            and own.script.__module__ == module
            and (not names or {key, own.name} & {*names})
        ):
            start = time.process_time()
            try:
                refresh(own)
                print(f"ok     {own.name} ({time.process_time() - start:.1f} s)", flush=True)
            except Exception as error:
                failures += 1
                frames = [
                    frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == loaded.__file__
                ]
                print(
                    f"FAILED {own.name}, line {frames[-1].lineno if frames else 'after the last'}: {str(error)[:1500]}",
                    flush=True,
                )
                if not isinstance(error, Stuck | Rejected):
                    traceback.print_exc(-3)
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
