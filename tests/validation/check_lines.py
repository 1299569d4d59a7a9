"""The library's lines: heat and electricity

Each line of `flowsheet design` with its first choices, for 3,000 tDS/a from 24 to 90 %DS on natural
gas, in a temperate climate; the halls dry to 70 %DS. Figures are for each tonne of water. The
published ones are vendors' claims or reference values, mostly read as excerpts. None is metered.

- **The drives and pressure drops were chosen with these ranges in view,** so the electricity is a
  calibration.
- **The paddle's heat is below the general range,** which is mostly one of fired convective dryers,
  counted as fuel. Its drive gives it a further 25 kWh/t. As fuel, it is within the range.
- **The two-stage line takes less than the lowest claim.** Here the belt uses nearly all of the
  vapour's heat, and no circuit between them loses any. Expect a vendor to offer up to a third more.
- **The heat pump is as good as vendors claim,** and better than the one plant that was measured.
- **The hall is just over the range** in this dull climate, as central European halls are
  [in our model](models/solar-hall.md#electricity).
- **The heated hall's fans run for most of the year,** and no published figure was found for that.
  Nor was any for vapour recompression, or for a hall ahead of a dryer.
"""

from flowsheet.lines import Brief, Draft, library
from tests.briefs.seeded import weather
from tests.validation.page import Comparison

GENERAL = "840-1,034 kWh/t, dryers in general (Brown and Caldwell)", 840, 1034
BELTS = "57 and 80 kWh/t (HUBER, Nova Gorica and Šilutė)", 57, 80
DRIVES = "up to about 70 kWh/t (214 kWh/tDS, the default of EXPOsan)", 0, 70
PUBLISHED = {
    "belt": [("heat", GENERAL), ("electricity", BELTS)],
    "direct_fired_drum": [("heat", GENERAL), ("electricity", DRIVES)],
    "heat_pump_belt": [
        ("electricity", ("238-400 kWh/t (vendors' 2.5-4.2 kg/kWh)", 238, 400)),
        ("electricity, beside a measurement", ("526-714 kWh/t (Luo 2020)", 526, 714)),
    ],
    "solar_hall": [("electricity", ("18-50 kWh/t (Thermo-System, Parkson, IST)", 18, 50))],
    "solar_hall_heated": [("heat", None), ("electricity", None)],
    "solar_predrying": [("heat", None), ("electricity", None)],
    "steam_paddle": [("heat", GENERAL), ("fuel_lhv", GENERAL), ("electricity", DRIVES)],
    "two_stage": [
        ("heat", ("down to 650 kWh/t (conferences.aquaenviro.co.uk)", 650, 1034)),
        ("electricity", DRIVES),
    ],
    "vapour_recompression": [("heat", None), ("electricity", None)],
}
FIRST = {"vapour_recompression": {"top_up": "boiler"}}


def _solved(kind):
    brief = Brief(
        cake={"solids_flow": "3000 tDS/a", "dryness": "24 %DS"},
        product={"dryness": "70 %DS" if kind.runs_all_year else "90 %DS"},
        weather=weather("temperate"),
    )
    line, draft = kind(), Draft(brief, kind.title, all_year=kind.runs_all_year)
    first = {name: values[0] for name, values in line.choices(brief).items()}
    line.draw(draft, **first | FIRST.get(kind.name, {}))
    return draft.plant().solve()


def comparisons():
    for kind in library():
        result = _solved(kind)
        for what, published in PUBLISHED[kind.name]:
            ours = result[f"plant.specific_{what.partition(',')[0]}"].m_as("kWh/t")
            name, shown = f"`{kind.name}`: {what.replace('_lhv', ' (LHV)')}", f"{ours:.0f} kWh/t"
            if published is None:
                yield Comparison(name, "none found", shown, "out of reach", None)
            else:
                source, low, high = published
                role = "calibration" if what == "electricity" else "prediction"
                yield Comparison(name, source, shown, role, low <= ours <= high)
