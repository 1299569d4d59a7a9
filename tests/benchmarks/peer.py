"""The loop cases in BioSTEAM. It runs in BioSTEAM's own environment.

It answers each case's name on its input with a line of JSON, so that the two simulators can be
timed turn about, under the same load.

Only `converge` is timed, so BioSTEAM's equipment design and costing are not charged to it.
"""

import json
import sys
import time
import warnings

import biosteam as bst

from tests.benchmarks.clock import best_time
from tests.benchmarks.loops import CASES, SOLIDS, WATER


class Remover(bst.Unit):
    _N_ins, _N_outs = 1, 2

    def _init(self, case):
        self.case = case

    def _run(self):
        (inlet,), (removed, rest) = self.ins, self.outs
        share = self.case.removal
        if self.case.nonlinear and not inlet.isempty():
            share *= inlet.imass["Water"] / inlet.F_mass
        rest.copy_like(inlet)
        removed.imol["Water"] = water = share * inlet.imol["Water"]
        rest.imol["Water"] -= water


def build(case, tight):
    bst.main_flowsheet.clear()
    stream, units = bst.Stream(None, Water=WATER, Solids=SOLIDS, units="kg/hr"), []
    for _ in range(case.cells):
        returns = [bst.Stream(None) for _ in case.recycles]
        for returning in reversed(returns):
            units.append(bst.Mixer(None, ins=[stream, returning], outs=[""]))
            stream = units[-1].outs[0]
        units.append(Remover(None, ins=stream, outs=["", ""], case=case))
        stream = units[-1].outs[1]
        for returning, fraction in zip(returns, case.recycles, strict=True):
            units.append(bst.Splitter(None, ins=stream, outs=[returning, ""], split=fraction))
            stream = units[-1].outs[1]
    system = bst.System.from_units(None, units)
    if tight:
        system.set_tolerance(mol=1e-9, rmol=1e-9, maxiter=20_000, subsystems=True, method="Aitken")
    system._setup()
    return system, stream


def error(case, system, product):
    try:
        system.converge()
    except RuntimeError:
        return None
    return case.error_of(product.imass["Solids"], product.imass["Water"])


def serve():
    print(json.dumps(bst.__version__), flush=True)
    cases, built = {case.name: case for case in CASES}, None
    for line in sys.stdin:
        question, _, name = line.strip().partition(" ")
        if question == "default":
            answer = error(cases[name], *build(cases[name], tight=False))
        elif question == "build":
            start = time.process_time()
            built = build(cases[name], tight=True)
            answer = error(cases[name], *built), time.process_time() - start
        else:
            answer = best_time(built[0].converge, built[0].empty_outlet_streams, seconds=0.1)
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    sys.setrecursionlimit(100_000)
    solids = bst.Chemical("Solids", search_db=False, default=True, phase="s", MW=1.0)
    bst.settings.set_thermo([bst.Chemical("Water"), solids])
    if sys.argv[1:] == ["start"]:
        print(error(CASES[0], *build(CASES[0], tight=True)))
    else:
        serve()
