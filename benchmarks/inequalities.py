"""Give `horoball prove` well-known inequalities and their false twins, each with the default limit in processor time.

python benchmarks/inequalities.py [FILE [NAME ...]]

The file is a table like inequalities.txt, or JSON: a list with the keys name, statement, assume and truth.
"""

import json
import multiprocessing
import os
import re
import signal
import sys
from collections import Counter
from pathlib import Path

from horoball_derive.evidence.inequalities.decision import decide
from horoball_derive.evidence.inequalities.one_line import SECONDS
from horoball_derive.scalar.methods import z3_client


def rows(path):
    if path.suffix == ".json":
        yield from (
            (row["name"], row["statement"], row["assume"], row["truth"]) for row in json.loads(path.read_text())
        )
        return
    for line in path.read_text().splitlines()[1:]:
        for choice in (r"\1", r"\2"):
            yield *map(str.strip, re.sub(r"\{(.*?)\|(.*?)\}", choice, line).split(";")), choice == r"\1"


def work(statement, assume, results):
    signal.setitimer(signal.ITIMER_PROF, SECONDS)
    verdict = decide(statement, [assume] * bool(assume)).verdict
    z3_client.close()
    seconds = sum(os.times()[:4])  # with Z3's
    results.put((str(verdict) if seconds < SECONDS else "out of time", seconds))


def outcome(statement, assume):
    context = multiprocessing.get_context("fork")
    (worker := context.Process(target=work, args=(statement, assume, results := context.SimpleQueue()))).start()
    worker.join()
    if worker.exitcode:
        return "out of time" if worker.exitcode == -signal.SIGPROF else "crashed", SECONDS
    return results.get()


if __name__ == "__main__":
    file, *names = sys.argv[1:] or [Path(__file__).with_suffix(".txt")]
    decide("x/(1 + x) <= y", ["0 < x < y"])  # loads what is loaded on first use
    counts = Counter()
    for name, statement, assume, truth in rows(Path(file)):
        if not names or name in names:
            verdict, seconds = outcome(statement, assume)
            counts[truth, verdict] += 1
            print(f"{truth!s:6}{verdict:12}{seconds:5.1f} s  {name}", flush=True)
    print(*(f"{truth}, {verdict}: {count}" for (truth, verdict), count in sorted(counts.items())), sep="\n")
    sys.exit(int(counts[True, "refuted"] + counts[False, "proved"] > 0))
