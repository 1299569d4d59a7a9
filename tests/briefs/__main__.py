"""`python -m tests.briefs [COUNT] [--first SEED] [--bands]`: design seeded briefs, and count.

It ends with status 1 if the solver rules a line out, or a verdict does not follow from its brief.
"""

import argparse
import sys
from collections import Counter
from functools import partial
from time import perf_counter

import loky

from tests.briefs.seeded import tried


def outcome(seed, bands):
    start = perf_counter()
    brief, found, untrue = tried(seed, bands)
    verdicts = [(option.name, option.code or "works") for option in found.options]
    doubts = [w for w in found.warnings if w.code in ("failed_choices", "band_incomplete")]
    warned = {(o.name, w.code) for o in found.options for w in o.warnings}
    best = found.best.name if found.best else "none"
    return brief.name, best, verdicts, untrue, doubts, warned, perf_counter() - start


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=200)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--bands", action="store_true")
    asked = parser.parse_args()
    counts, firsts, warnings, faults, doubted = Counter(), Counter(), Counter(), 0, 0
    seeds = range(asked.first, asked.first + asked.count)
    with loky.get_reusable_executor(env={"OPENBLAS_NUM_THREADS": "1"}) as pool:
        for row in pool.map(partial(outcome, bands=asked.bands), seeds):
            name, best, verdicts, untrue, doubts, warned, seconds = row
            print(f"{name}: {best}, {seconds:.0f} s", flush=True)
            for text in (*(f"FAULT {each}" for each in untrue), *doubts):
                print(f"    {text}", flush=True)
            counts.update(verdicts)
            firsts[best] += 1
            warnings.update(warned)
            faults, doubted = faults + len(untrue), doubted + len(doubts)
    for line in sorted({line for line, _ in counts}):
        verdicts = ", ".join(f"{n} {code}" for (name, code), n in counts.items() if name == line)
        warned = ", ".join(f"{n} {code}" for (name, code), n in warnings.items() if name == line)
        print(f"{line}: first in {firsts[line]}; {verdicts}\n    warnings: {warned}")
    print(f"{asked.count} briefs: {faults} faults, and {doubted} lines with a failed solve.")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
