"""Give the prover of `horoball prove` statements that are false at a planted point. It must prove none.

python benchmarks/soundness.py [STATEMENTS [FIRST_SEED]]
"""

import signal
import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from false_statements import false_statements, is_proved_without_a_search
from horoball import InputError

SECONDS = 1  # of processor time for one statement


class OutOfTime(BaseException):
    pass


def interrupt(*_):
    raise OutOfTime


def outcome(planted):
    signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS)
    try:
        return "proved" if is_proved_without_a_search(planted.statement, planted.assume) else "not proved"
    except InputError:
        return "refused"
    except OutOfTime:
        return "out of time"
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


if __name__ == "__main__":
    signal.signal(signal.SIGVTALRM, interrupt)
    counts = Counter()
    for planted in false_statements(*(map(int, sys.argv[1:]) if sys.argv[1:] else [20_000])):
        counts[found := outcome(planted)] += 1
        if found == "proved":
            print(planted, flush=True)
    print(dict(counts))
    sys.exit(int(counts["proved"] > 0))
