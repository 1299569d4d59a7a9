"""Agitated drum: Poós, Örvös and Horváth

The twelve batch runs of the paper's Table 1, by `units.dry_drum_charge`. The table gives the final
moisture but no drying times, and the curves are figures only, so our times stand alone. The lump
size (5 mm), the charge's temperature (20 °C) and the critical water content (0.45 kg/kg) are
assumed. The wall coefficient of 400 W/m²/K was chosen so that run 5 turns at about 50 minutes.
"""

import numpy as np

from tests.validation.page import Comparison
from units import dry_drum_charge

RIG = {
    "diameter": "250 mm",
    "length": "765 mm",
    "cross_section": "0.0620 m2",  # a U, 250 mm wide and 275 mm high
    "wall_coefficient": "400 W/m2/K",
}
# Gas °C, g/kg, kg/h, wall °C, rpm, charge kg, loading, moisture in and out.
TABLE_1 = {
    1: (100.7, 5.0, 239.3, 80.0, 38, 5.19, 0.16, 0.831, 0.507),
    2: (100.7, 4.1, 185.4, 67.1, 50, 7.84, 0.21, 0.810, 0.509),
    3: (110.9, 9.7, 150.9, 70.6, 28.5, 5.52, 0.15, 0.799, 0.478),
    4: (110.2, 13.4, 183.5, 72.7, 28.5, 5.47, 0.15, 0.796, 0.465),
    5: (110.5, 9.1, 168.4, 80.4, 38, 5.07, 0.14, 0.612, 0.216),
    6: (110.3, 10.6, 167.9, 87.8, 38, 5.56, 0.17, 0.821, 0.284),
    7: (110.3, 9.4, 166.8, 65.4, 38, 8.33, 0.22, 0.782, 0.212),
    8: (110.3, 8.6, 166.4, 65.4, 38, 8.28, 0.21, 0.778, 0.284),
    9: (110.1, 9.0, 166.0, 66.3, 38, 6.19, 0.15, 0.350, 0.185),
    10: (110.1, 9.1, 166.8, 65.8, 38, 8.10, 0.19, 0.650, 0.288),
    11: (108.7, 8.9, 166.5, 65.1, 38, 7.82, 0.18, 0.534, 0.221),
    12: (109.1, 10.0, 167.7, 66.1, 38, 7.09, 0.20, 0.786, 0.476),
}
CRITICAL = 0.45 / 1.45  # as moisture


def run(number, **changes):
    gas, humidity, flow, wall, speed, mass, loading, moisture, _ = TABLE_1[number]
    given = {
        "gas_temperature": f"{gas} °C",
        "humidity": f"{humidity} g/kg",
        "gas_flow": f"{flow} kg/h",
        "wall_temperature": f"{wall} °C",
        "speed": f"{speed} rpm",
        "mass": f"{mass} kg",
        "loading": loading,
        "moisture": f"{100 * moisture} %",
        "duration": "6 h",
    }
    return dry_drum_charge(**{**RIG, **given, **changes})


def minutes_to(curve, moisture):
    return curve.time_to(moisture=f"{100 * moisture} %").to("min").magnitude


def _predicted(what, theirs, ours, agrees):
    return Comparison(what, theirs, ours, "prediction", bool(agrees))


def _span(values, digits=0):
    return f"{min(values):.{digits}f}-{max(values):.{digits}f}"


def comparisons():
    from properties.sludge import specific_volume
    from units.framework.sections import default_sludge

    curves = {number: run(number) for number in TABLE_1}
    ends = {number: minutes_to(curves[number], row[-1]) for number, row in TABLE_1.items()}
    for number, row in TABLE_1.items():
        what = f"Run {number}: time from {100 * row[-2]:.1f} to {100 * row[-1]:.1f} % water"
        yield Comparison(what, "not given", f"{ends[number]:.0f} min", "out of reach", None)

    turn = minutes_to(curves[5], CRITICAL)
    what = "Run 5: the rate starts to fall"
    yield Comparison(what, "after 50 min", f"{turn:.0f} min", "calibration", 45 <= turn <= 55)
    for number in (1, 2, 3, 4, 6, 7, 8):  # run 5 starts below 65 %
        time = minutes_to(curves[number], 0.65)
        what = f"Run {number}: paste turns to granules, taken as 65 % water"
        yield _predicted(what, "40-50 min", f"{time:.0f} min", 40 <= round(time) <= 50)
    falling = [number for number, row in TABLE_1.items() if row[-1] < CRITICAL]
    yield Comparison(
        "Runs that end below the critical moisture",
        "5, 6, 7, 8, 9",
        ", ".join(map(str, falling)),
        "calibration",
        falling == [5, 6, 7, 8, 9],
    )
    start = curves[9].si("water_content")[0]
    what = "Run 9 lies wholly in the falling-rate period"
    yield _predicted(what, "yes", f"starts at {start:.2f} kg/kg, turns at 0.45", start <= 0.45)

    def midway(number, values):
        return np.interp(30 * ends[number], curves[number].si("time"), values)

    rates = -np.gradient(curves[6].si("mass"), curves[6].si("time"))
    steady = rates[(curves[6].si("time") > 900) & (curves[6].si("water_content") > 0.5)]
    drift = np.ptp(steady) / steady.mean()
    yield _predicted("Run 6 has a period of constant rate", "yes", f"to {drift:.1%}", drift < 0.05)
    reynolds = [midway(number, curve.si("reynolds")) for number, curve in curves.items()]
    inside = min(reynolds) > 55 and max(reynolds) < 480
    yield _predicted("Re' of the runs", "a narrow part of 55-480", _span(reynolds), inside)
    ratios = [(midway(n, c.si("temperature")) - 273.15) / TABLE_1[n][3] for n, c in curves.items()]
    near = all(abs(ratio - 0.9) < 0.1 for ratio in ratios)
    yield _predicted("Sludge over wall temperature, in °C", "about 0.9", _span(ratios, 2), near)
    meeting = [n for n, c in curves.items() if "wall_to_gas" not in dict(c.warnings)]
    yield Comparison(
        "Runs inside the paper's own limits of wall over gas temperature",
        "0.68-0.83",
        f"only {', '.join(map(str, meeting))}",
        "verification",
        len(meeting) == len(TABLE_1),
    )

    sludge, volume = default_sludge(), 0.0620 * 0.765
    filled, shrunk = [], []
    for *_, mass, loading, wet, dry in TABLE_1.values():
        before, after = (specific_volume(sludge, x / (1 - x)) for x in (wet, dry))
        filled.append(mass * (1 - wet) * before / volume / loading)
        shrunk += [after / before] if wet > 0.75 else []
    yield _predicted(
        "Loading from the charge's mass, over that of Table 1",
        "1",
        _span(filled, 2),
        all(abs(share - 1) < 0.15 for share in filled),
    )
    yield _predicted(
        "Final over first loading, for raw cake",
        "about 1/3 to 1/2",
        _span(shrunk, 2),
        min(shrunk) > 0.28 and max(shrunk) < 0.55,
    )
    cold = minutes_to(run(6, wall_temperature=None, duration="24 h"), TABLE_1[6][-1])
    ours = f"run 6: {ends[6]:.0f} min, and {cold:.0f} min unheated"
    yield _predicted("Wall heating speeds drying", "considerably", ours, cold > 1.5 * ends[6])
    for what, theirs, ours in (
        ("Granulation", "at 65 % water; at 53 % if back-mixed", "an input, `sticky_range`"),
        ("Sieving, grinding or dusting the feed", "no effect", "not modelled"),
        ("Lumps that stay wetter than the bulk", "peanut-sized", "one water content"),
        ("Highest loading against clogging", "0.22", "a warning"),
    ):
        yield Comparison(what, theirs, ours, "out of reach", None)
