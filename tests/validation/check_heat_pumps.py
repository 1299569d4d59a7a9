"""Heat pumps and vapour recompression

The COPs are for evaporation at 20 °C, condensation at 80 °C and an isentropic efficiency of 70 %,
against TESPy 0.11.3, which uses the same CoolProp fluids. The plant figures are quoted second-hand:
heat-pump dryers from Luo (2020) and from vendors' claims, and a belt dryer's heat from the trade
press. They are for other machines than our examples, whose inputs are illustrative.

`heat_pump_belt` does better than the measured dryers. It runs steadily at its design point with a
recuperator, and counts one fan, the drives and the compressor, but no power to reject its surplus.
We have no published figure for vapour recompression on sludge.
"""

from pathlib import Path

import flowsheet
from properties.refrigerants import cycle
from tests.validation.page import Comparison


def _example(name):
    return flowsheet.load(Path(__file__).parents[2] / "examples" / f"{name}.toml").solve().si


def comparisons():
    for refrigerant, theirs in (("R134a", 2.9828), ("R1234ze(E)", 2.9933)):
        found = cycle(refrigerant, 293.15, 353.15, 0.7, 0.0, 0.0)
        ours = found.heating / found.work
        agrees = abs(ours / theirs - 1) < 1e-3
        yield Comparison(f"COP, {refrigerant}", f"{theirs}", f"{ours:.4f}", "verification", agrees)

    si = _example("heat_pump_belt")
    ours = 3.6e6 / si("plant.specific_electricity")
    for whose, low, high in (("measured dryers", 1.4, 1.9), ("vendors' claims", 2.5, 4.2)):
        yield Comparison(
            f"Water for each kWh of electricity, `heat_pump_belt` against {whose}",
            f"{low} to {high} kg",
            f"{ours:.2f} kg",
            "prediction",
            low <= ours <= high,
        )
    heat = si("coil.duty") / si("plant.evaporation") / 3600
    yield Comparison(
        "Heat into the air for each tonne of water, `heat_pump_belt`, within 10 %",
        "about 930 kWh",
        f"{heat:.0f} kWh",
        "prediction",
        abs(heat / 930 - 1) < 0.1,
    )

    si = _example("vapour_recompression")
    power, heat = (si(f"plant.specific_{what}") / 3600 for what in ("electricity", "heat"))
    yield Comparison(
        "Energy for each tonne of water, `vapour_recompression`",
        "none; a dryer with plain heat recovery takes 650 kWh of heat or more",
        f"{power:.0f} kWh of electricity and {heat:.0f} kWh of heat",
        "out of reach",
        None,
    )
