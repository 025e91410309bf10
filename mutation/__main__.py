"""Plant faults one at a time, and print which check catches each. It fails on a survivor with no reason."""

import argparse
import json
import os
import sys
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .explained import reason
from .faults import AREAS, ROOT, draw
from .trial import NO_EFFECT, Survey, catcher, copy_of


def main() -> int:
    parser = argparse.ArgumentParser("python -m mutation", description=__doc__)
    parser.add_argument("--count", type=int, default=40, help="faults in each area")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--only", nargs="*", default=[""], help="keep the faults whose line holds one of these")
    parser.add_argument("--areas", nargs="*", choices=AREAS, default=AREAS)
    parser.add_argument("--survey", type=Path, help="keep the survey of the tests here, and reuse it")
    parser.add_argument("--seconds", type=float, default=120, help="of tests for one fault")
    options = parser.parse_args()
    faults = [fault for fault in draw(options.count, options.seed) if any(word in str(fault) for word in options.only)]
    faults = [fault for fault in faults if fault.area in options.areas]
    outcomes = defaultdict(Counter)
    with copy_of(ROOT) as base, ThreadPoolExecutor(options.jobs) as pool:
        if all(fault.area == "logic" for fault in faults):
            survey = Survey({}, {})
        elif options.survey and options.survey.exists():
            survey = Survey(**json.loads(options.survey.read_text()))
        else:
            survey = Survey.of(base, options.jobs)
            if options.survey:
                options.survey.write_text(json.dumps(vars(survey)))
        survey.budget = options.seconds
        for fault, check in zip(faults, pool.map(lambda fault: catcher(fault, base, survey), faults), strict=True):
            if check:
                outcome, detail = (NO_EFFECT, "") if check == NO_EFFECT else ("caught", f" by {check}")
            else:
                outcome, detail = ("explained", f": {reason(fault)}") if reason(fault) else ("survived", "")
            print(f"{fault.area}, {fault.kind}: {fault}\n    {outcome}{detail}", flush=True)
            outcomes[fault.area][outcome] += 1
    for area, counts in outcomes.items():
        print(f"{area}: {dict(counts)}")
    return int(any(counts["survived"] for counts in outcomes.values()))


sys.exit(main())
