"""The loop cases as our plants. As a program, it solves a chain and prints time and memory."""

import json
import sys
import tracemalloc

from flowsheet import Flowsheet
from tests.benchmarks.clock import best_time
from tests.benchmarks.loops import SOLIDS, WATER, chain
from tests.solver.random_plants import MoistureRemover
from units import ComponentSplitter, Mixer, SludgeFeed, Splitter


def build(case):
    plant = Flowsheet(case.name)
    stream = SludgeFeed(
        "feed", flow=f"{SOLIDS + WATER} kg/h", dryness=SOLIDS / (SOLIDS + WATER)
    ).out
    for cell in range(case.cells):
        mixers = [Mixer(f"mix{cell}_{n}") for n in range(len(case.recycles))]
        for mixer in reversed(mixers):
            plant.connect(stream, mixer.inlet)
            stream = mixer.out
        if case.nonlinear:
            remover = MoistureRemover(f"remover{cell}", strength=case.removal)
        else:
            remover = ComponentSplitter(
                f"remover{cell}", solids_fraction=0, water_fraction=case.removal
            )
        plant.connect(stream, remover.inlet)
        stream = remover.rest
        for n, (mixer, fraction) in enumerate(zip(mixers, case.recycles, strict=True)):
            splitter = Splitter(f"split{cell}_{n}", fraction=fraction)
            plant.connect(stream, splitter.inlet)
            plant.connect(splitter.branch, mixer.inlet)
            stream = splitter.rest
    return plant, str(stream)


def error(case):
    plant, product = build(case)
    result = plant.solve()
    solids, water = (3600 * result.si(f"{product}.{part}_flow") for part in ("solids", "water"))
    return case.error_of(solids, water)


def build_and_solve(case):
    return build(case)[0].solve()


if __name__ == "__main__":
    build_and_solve(chain(1))
    case = chain(int(sys.argv[1]))
    seconds = best_time(lambda: build_and_solve(case), at_least=3)
    tracemalloc.start()
    build_and_solve(case)
    print(json.dumps({"seconds": seconds, "bytes": tracemalloc.get_traced_memory()[1]}))
