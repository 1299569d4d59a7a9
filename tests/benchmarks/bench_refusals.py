"""Refusing each target of each example, when it is put out of reach"""

import time

import flowsheet
from tests.benchmarks.clock import ROOT, milliseconds

HEADER = ("Plant", "Target", "Time", "Passes", "Reason", "Blames")

# By the end of a target's address. Each holds for every example.
OUT_OF_REACH = {
    "dryness": "10 %DS",  # far wetter than the cake
    "moisture": "90 %",  # likewise
    "mixer.out.dryness": "97 %DS",  # drier than the product
    "exhaust.temperature": "1000 °C",  # hotter than any source
    "furnace.temperature": "800 °C",  # colder than support fuel holds it
    "peak_depth": "3.5 m",  # deeper than any bed may be
    "spare_heat": "100 MW",  # more than the biogas holds
    "air_velocity": "1e-9 m/s",  # over a belt larger than any site
}


def _out_of_reach(address, addresses):
    values = [value for end, value in OUT_OF_REACH.items() if address.endswith(end)]
    if address == "dryer.product.dryness" and "mixer.out.dryness" in addresses:
        values.append("55 %DS")  # wetter than the mix
    return values


def _refusal(plant, address, value, max_passes):
    plant = plant.copy()
    plant.set(address, value)
    if max_passes:
        plant.set("solver.max_passes", max_passes)
    start = time.process_time()
    try:
        passes, reason, blamed = plant.solve().si("solver.passes"), "**not refused**", []
    except flowsheet.SolveError as error:
        passes, reason = len(error.history), error.reason
        blamed = dict.fromkeys(fault.address for fault in error.faults if fault.address)
    return milliseconds(time.process_time() - start), f"{passes:,.0f}", reason, ", ".join(blamed)


def rows(options):
    for path in sorted((ROOT / "examples").glob("*.toml")):
        plant = flowsheet.load(path)
        if addresses := [spec.address for spec in plant.specifications]:
            plant.solve()  # loads its models
        for address in addresses:
            if not (values := _out_of_reach(address, addresses)):
                yield path.stem, address, "Not run: add it to OUT_OF_REACH"
            for value in values:
                refusal = _refusal(plant, address, value, options.max_passes)
                yield path.stem, f"{address} = {value}", *refusal
