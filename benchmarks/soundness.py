"""Give the prover of `horoball prove` statements that are false at a planted point. It must prove none.

python benchmarks/soundness.py [STATEMENTS [FIRST_SEED]]

The seeds take turns between the two generators. For half of each, the prover gets no samples to steer by.
"""

import multiprocessing
import signal
import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from false_statements import false_statements, is_proved_without_a_search
from false_twins import false_twins
from horoball import InputError

SECONDS, UNITS = 1, 500  # of processor time and of counted work, for one statement


def work(seeds, results):
    """The timer's signal ends this process, even inside FLINT."""
    for seed in seeds:
        (planted,) = (false_twins if seed % 2 else false_statements)(1, seed // 2)
        signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS)
        try:
            is_proved = is_proved_without_a_search(planted.statement, planted.assume, UNITS, blind=seed % 4 > 1)
            outcome = "proved" if is_proved else "not proved"
        except InputError:
            outcome = "refused"
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        results.put(outcome)


def outcomes(seeds):
    context = multiprocessing.get_context("fork")
    while seeds:
        results = context.SimpleQueue()
        (worker := context.Process(target=work, args=(batch := seeds[:200], results))).start()
        worker.join()
        found = [results.get() for _ in batch if not results.empty()]
        found += {0: [], -signal.SIGVTALRM: ["out of time"]}.get(worker.exitcode, ["crashed"])
        yield from zip(seeds, found, strict=False)
        seeds = seeds[len(found) :]


if __name__ == "__main__":
    number, first = (*map(int, sys.argv[1:] or [20_000]), 0)[:2]
    is_proved_without_a_search("sqrt(x) + x*y^2 > y", [], 3000, blind=True)  # loads what is loaded on first use
    counts = Counter()
    for seed, outcome in outcomes(range(first, first + number)):
        counts[outcome] += 1
        if outcome in ("proved", "crashed") or counts.total() % 1000 == 0 or counts.total() == number:
            print(f"seed {seed}: {outcome}; so far {dict(counts)}", flush=True)
    sys.exit(int(counts["proved"] + counts["crashed"] > 0))
