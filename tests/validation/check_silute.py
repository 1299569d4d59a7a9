"""Belt dryer: the Šilutė plant, and heat use

The plant's figures are its maker's (huber.de, "Third HUBER belt drying plant in Lithuania
commissioned"): 478 kg/h from 20 to 90 %DS on 140 °C water, with an effective drying zone of 4 m and
a belt 2.5 m wide. We read that as 10 m² of belt; the report does not say how many belts the zone
holds. Its 0.08 kWh/kg is for the whole plant. Everything else is assumed: air at 125 °C and about
1 m/s, 80 % recirculation, a condenser at 40 °C, 400 Pa in coil and belt, 3 kW of drives, 10 kW of
heat loss, and the default pieces and loading. Nothing was adjusted to the plant.

The 930 kWh/t is a round figure for a Siemens belt dryer, "around 800 kcal/kg" (watertechonline.com,
article 14170774). The example's air flows were chosen with it in view, so it shows a plausible
design and validates nothing. Both pages were read as excerpts, and neither reports a measurement.
"""

from pathlib import Path

import flowsheet
from tests.plants import cake, wired
from tests.validation.page import Comparison
from units import AirFeed, BeltDryer, Condenser, Fan, Heater, Mixer, Splitter


def _plant(area, **pieces):
    """Its air flow is in proportion to `area`."""
    belt = {"belt_pressure_drop": "200 Pa", "drive_power": "3 kW", "heat_loss": "10 kW"}
    units = [
        cake(flow="478 kg/h", dryness="20 %DS"),
        AirFeed("fresh", dry_flow=f"{area * 57} kg/h"),
        Mixer("mix"),
        Fan("fan", outlet_pressure="101900 Pa"),
        Heater("coil", outlet_temperature="125 °C", pressure_drop="200 Pa"),
        BeltDryer("belt", area=f"{area} m2", **belt, **pieces),
        Splitter("back", fraction="80 %"),
        Condenser("condenser", outlet_temperature="40 °C"),
        Splitter("purge", fraction="10 %"),
    ]
    return wired(
        units,
        "cake.out -> belt.feed",
        "fresh.out -> mix.inlet",
        "mix.out -> fan.inlet",
        "fan.out -> coil.inlet",
        "coil.out -> belt.gas",
        "belt.exhaust -> back.inlet",
        "back.branch -> mix.inlet",
        "back.rest -> condenser.inlet",
        "condenser.vent -> purge.inlet",
        "purge.rest -> mix.inlet",
    )


def _row(what, theirs, ours, unit, kind="prediction", digits=0):
    """It agrees within 15 %."""
    agrees = abs(ours / theirs - 1) < 0.15
    return Comparison(what, f"{theirs} {unit}", f"{ours:.{digits}f} {unit}", kind, agrees)


def comparisons():
    si = _plant(10).solve().si
    yield _row("Evaporation on 10 m²", 372, si("belt.evaporation") * 3600, "kg/h")
    dryness = si("belt.product.dryness")
    yield Comparison(
        "Product on 10 m²", "90 %DS", f"{dryness * 100:.0f} %DS", "prediction", dryness > 0.85
    )
    area = 10.0
    for _ in range(4):  # until the air flow suits the area
        plant = _plant(area)
        plant.specify("belt.product.dryness", "90 %DS", vary="belt.area")
        si = plant.solve().si
        area = si("belt.area")
    yield _row("Area for 90 %DS", 10, area, "m²", digits=1)
    electricity = (si("fan.power") + si("belt.power")) / si("belt.evaporation") / 3.6e6
    yield _row(
        "Electricity for each kg of water; ours is one fan and the drives only",
        0.08,
        electricity,
        "kWh",
        digits=3,
    )
    si = flowsheet.load(Path(__file__).parents[2] / "examples/belt_line.toml").solve().si
    heat = si("coil1.duty") + si("coil2.duty")
    heat /= (si("zone1.evaporation") + si("zone2.evaporation")) * 3600
    yield _row("Heat for each tonne of water, `belt_line`", 930, heat, "kWh", "calibration")
