"""One side of a comparison with the release: a program that solves a case whenever it is asked.

It runs on either version's packages, so it uses only what the release offers.
"""

import inspect
import json
import os
import resource
import sys
import time
import tomllib
from pathlib import Path

from clock import best_time

import flowsheet


def megabytes():
    """Its own peak. A worker is another process of much the same size."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def solve(plant):
    return best_time(plant.solve, seconds=0.2, at_least=1)


def year(plant):
    study = flowsheet.studies.year
    cores = {"workers": 2} if "workers" in inspect.signature(study).parameters else {}
    start = time.perf_counter()
    if failed := study(plant, progress=False, **cores).failed_hours:
        raise SystemExit(f"{failed} hours of the year failed.")
    return time.perf_counter() - start


if __name__ == "__main__":
    plant = flowsheet.load(sys.argv[1])
    for address, value in json.loads(sys.argv[2]).items():
        plant.set(address, value)
    result = plant.solve()
    specs = tomllib.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))["specs"]
    sizes = [result.si(spec["vary"]) for spec in specs]
    facts = {"code": flowsheet.__file__, "passes": result.si("solver.passes"), "sizes": sizes}
    print(json.dumps(facts), flush=True)
    for question in sys.stdin:
        before = sum(os.times()[:4])  # the processor time of its workers too
        seconds = {"solve": solve, "year": year}[question.strip()](plant)
        spent = {"seconds": seconds, "processor": sum(os.times()[:4]) - before}
        print(json.dumps(spent | {"megabytes": megabytes()}), flush=True)
