"""How often the search refutes a published lemma whose constant is 1% off, with the default budget.

`python benchmarks/search [MODULE | LEMMA ...]` tries each twin on each of its spaces with five seeds, and each true
lemma with one. It exits with 1 if fewer than 98% of the twins are refuted, or if a true lemma is not `tested`.

The lemmas and their attributions were written from memory by a model. Each statement is checked only by this search.
"""

import sys
import time
from importlib import import_module

from lemma import Lemma

MODULES, SEEDS = ("geometry", "matrices", "held_out"), range(5)


def timed(lemma, space, percent, seed):
    start = time.process_time()
    return lemma.finding(space, percent, seed).verdict, time.process_time() - start


def main(words):
    rows, is_met = [], True
    for module in MODULES:
        lemmas = {name: own for name, own in vars(import_module(module)).items() if isinstance(own, Lemma)}
        lemmas = {name: own for name, own in lemmas.items() if not words or {name, module} & {*words}}
        twins, truths = [], []
        for name, lemma in lemmas.items():
            for space in lemma.spaces:
                truths.append(timed(lemma, space, 100, 0))
                twins += (own := [timed(lemma, space, 99, seed) for seed in SEEDS])
                count, (verdict, seconds) = sum(found == "refuted" for found, _ in own), truths[-1]
                print(f"{name} on {space}: {verdict} in {seconds:.1f} s, twin refuted {count} times", flush=True)
        if lemmas:
            refuted, tested = (
                sum(found == wanted for found, _ in own) for own, wanted in ((twins, "refuted"), (truths, "tested"))
            )
            means = (f"{sum(seconds for _, seconds in own) / len(own):.1f}" for own in (twins, truths))
            rows.append([module, len(lemmas), f"{refuted} of {len(twins)}", f"{tested} of {len(truths)}", *means])
            is_met &= refuted >= 0.98 * len(twins) and tested == len(truths)
    print("\n| Set | Lemmas | Twins refuted | Lemmas tested | CPU s, twin | CPU s, lemma |\n|---|---|---|---|---|---|")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |")
    return not is_met


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
