"""The loop cases in BioSTEAM. It runs in BioSTEAM's own environment and prints JSON.

Only `converge` is timed, so BioSTEAM's equipment design and costing are not charged to it.
"""

import json
import sys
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


def error(case, tight):
    system, product = build(case, tight)
    try:
        system.converge()
    except RuntimeError:
        return None
    return case.error_of(product.imass["Solids"], product.imass["Water"])


def measure(case):
    system, _ = build(case, tight=True)
    return {
        "default_error": error(case, tight=False),
        "error": error(case, tight=True),
        "solve": best_time(system.converge, system.empty_outlet_streams),
    }


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    sys.setrecursionlimit(100_000)
    solids = bst.Chemical("Solids", search_db=False, default=True, phase="s", MW=1.0)
    bst.settings.set_thermo([bst.Chemical("Water"), solids])
    if sys.argv[1] == "start":
        print(error(CASES[0], tight=True))
    else:
        answers = {case.name: measure(case) for case in CASES}
        answers["whole"] = best_time(lambda: build(CASES[-1], True)[0].converge(), at_least=1)
        print(json.dumps({"version": bst.__version__, **answers}))
