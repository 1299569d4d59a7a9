"""Combustion, and the fired examples

The stoichiometric rows are worked out in moles, on CoolProp's ideal gases, by
`tests/stoichiometry.py`. Chen's Table 1 (*Drying Technology* 34, 1979-1990) is our default sludge,
so meeting it is a calibration. Its two heating values lie closer together than its hydrogen
implies. The balances rest on the lower one, so flue gas that is condensed at 25 °C gives 0.4 % more
than the higher one.

The plant figures are quoted second-hand, and none is for the same type of dryer: about 930 kWh/t
for a belt dryer (watertechonline.com/home/article/14170774), and down to 650 kWh/t for a thin-film
and belt line with heat recovery (conferences.aquaenviro.co.uk/?p=37701). They show only whether an
example is plausible. The direct-fired drum lies just above them: its figure is the fuel's LHV, and
its exhaust leaves at 93 °C with no heat recovered. The oxygen limit is that of HSE research report
075, also second-hand; the example's air leak is assumed.
"""

from pathlib import Path

import flowsheet
from properties import fuels, water
from tests import stoichiometry as by_hand
from tests.units.fires import METHANE, burner, incinerator
from tests.validation.page import Comparison

EXAMPLES = Path(__file__).parents[2] / "examples"


def _near(what, theirs, ours, unit, kind, within, digits=0):
    shown = (f"{value:.{digits}f} {unit}" for value in (theirs, ours))
    return Comparison(what, *shown, kind, abs(ours / theirs - 1) < within)


def _heating_values():
    si = incinerator("100 %DS").solve().si
    lower, higher = (si(f"cake.out.{end}_heating_value") / 1e3 for end in ("lower", "higher"))
    chen_lower, chen_higher = by_hand.CHEN_LOWER / 1e3, by_hand.CHEN_HIGHER / 1e3
    yield _near("Chen's LHV, dry", chen_lower, lower, "kJ/kg", "calibration", 1e-6)
    yield _near("Chen's HHV, dry", chen_higher, higher, "kJ/kg", "calibration", 1e-6)
    condensed = (si("fire.sludge_heat") + si("fire.water_formed") * water.latent_heat(298.15)) / 1e3
    what = "Chen's HHV, from the LHV and the water that the furnace forms"
    yield _near(what, chen_higher, condensed, "kJ/kg", "prediction", 0.01)
    methane = fuels.biogas(1.0).lower_heating_value / 1e3
    formation = by_hand.METHANE_LOWER / by_hand.METHANE_MASS / 1e3
    what = "Methane's LHV, from the enthalpies of formation"
    yield _near(what, formation, methane, "kJ/kg", "verification", 1e-3)


def _stoichiometry():
    settings = {"firing_rate": "1 MW", "excess_air": "100 %", "shell_loss": "0 %", **METHANE}
    flame = burner({"dry_flow": "0 kg/s"}, **settings).solve().si("fire.out.temperature")
    what = "Methane flame with 100 % excess air"
    yield _near(what, by_hand.methane_flame(1.0), flame, "K", "verification", 1e-3, 1)
    for air in (25, 500):
        plant = incinerator("30 %DS", shell_loss="0 %", air_temperature=f"{air} °C")
        ours = 100 * plant.solve().si("fire.autothermal_dryness")
        theirs = 100 * by_hand.chen_autothermal_dryness(1123.15, 0.4, air + 273.15)
        what = f"Chen's sludge burns unaided at 850 °C; air at {air} °C, no losses"
        yield _near(what, theirs, ours, "%DS", "verification", 2e-3, 2)


def _examples():
    solved = {
        name: flowsheet.load(EXAMPLES / f"{name}.toml").solve().si
        for name in ("paddle_heat_recovery", "direct_fired_drum", "incinerator")
    }
    for name, heat, what in (
        ("paddle_heat_recovery", "boiler.supplied_heat", "steam"),
        ("paddle_heat_recovery", "boiler.fuel_heat", "fuel (LHV)"),
        ("direct_fired_drum", "burner.fuel_heat", "fuel (LHV)"),
        ("incinerator", "dryer.duty", "its own steam"),
    ):
        specific = solved[name](heat) / solved[name]("dryer.evaporation") / 3600
        yield Comparison(
            f"`examples/{name}.toml`: {what} for each t of water",
            "650-930 kWh/t",
            f"{specific:.0f} kWh/t",
            "prediction",
            650 <= specific <= 930,
        )
    drum = solved["direct_fired_drum"]
    humid, dry = (100 * drum(f"burner.out.{basis}") for basis in ("oxygen", "dry_oxygen"))
    yield Comparison(
        "`examples/direct_fired_drum.toml`: oxygen into the drum",
        "at most about 6 %",
        f"{humid:.1f} % humid, {dry:.1f} % dry",
        "calibration",
        dry <= 6,
    )


def comparisons():
    yield from _heating_values()
    yield from _stoichiometry()
    yield from _examples()
