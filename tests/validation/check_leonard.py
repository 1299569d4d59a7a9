"""Single extrudate: Léonard et al.

A piece of 12 × 15 mm dries in air at 125 °C and 0.006 kg/kg. We start it at 20 °C and 5.5 kg/kg:
the text says about 20 %DS, which is 4 kg/kg, but shows a section at 5.3 kg/kg and a plateau that
ends at 5. The paper gives no transfer coefficient and no law for internal resistance. Ours are
assumed, and `drying_constant` was chosen with the paper's hour in view.
"""

import numpy as np

from properties import Gas
from tests.validation.page import Comparison
from units import dry_extrudate


def _run(velocity):
    return dry_extrudate(
        gas_temperature="125 °C",
        gas_velocity=f"{velocity} m/s",
        humidity="0.006 kg/kg",
        water_content="5.5 kg/kg",
    )


def _at(curves, column, water_content):
    return np.interp(water_content, curves.si("water_content")[::-1], curves.si(column)[::-1])


def comparisons():
    slow, fast = _run(0.64), _run(1.03)
    volume, mass = slow.si("volume")[0] * 1e6, slow.si("mass")[0] * 1e3
    yield Comparison(
        "Fresh piece",
        "about 1.7 cm³ and 2 g",
        f"{volume:.2f} cm³, {mass:.2f} g",
        "verification",
        abs(volume - 1.7) < 0.05 and abs(mass - 2) < 0.5,
    )
    times = [c.time_to(water_content="0.1 kg/kg").to("min").magnitude for c in (slow, fast)]
    yield Comparison(
        "Length of a run; ours to 0.1 kg/kg at 0.64 and 1.03 m/s",
        "about 1 h",
        f"{times[0]:.0f} and {times[1]:.0f} min",
        "calibration",
        all(45 < time < 75 for time in times),
    )
    lost = 1 - slow.si("relative_volume")[-1]
    yield Comparison(
        "Volume lost", "about 80 %", f"{lost:.0%}", "prediction", abs(lost - 0.8) < 0.05
    )
    end = slow.si("water_content")[slow.si("volume").argmin()]
    yield Comparison(
        "Shrinkage is linear and isotropic, at either velocity, down to",
        "0.4-0.5 kg/kg",
        f"{end:.2f} kg/kg",
        "calibration",
        0.39 < end < 0.5,
    )
    peak = slow.si("water_content")[slow.si("evaporation").argmax()]
    yield Comparison(
        "The rate rises, then falls below W_crit1",
        "about 5 kg/kg",
        f"{peak:.2f} kg/kg; it follows from the chosen start",
        "calibration",
        abs(peak - 5) < 0.3,
    )
    wet = np.linspace(4.5, 2.05, 20)
    flux = _at(slow, "flux", wet)
    spread = abs(flux / flux.mean() - 1).max()
    yield Comparison(
        "Flux from W_crit1 to W_crit2, where the rate follows the area",
        "almost constant",
        f"within {spread:.0%} of its mean; smaller pieces transfer better",
        "prediction",
        spread < 0.1,
    )
    wet_bulb = Gas.air(398.15, 101_325.0, dry_flow=1.0, humidity=0.006).wet_bulb
    off = abs(_at(slow, "temperature", wet) - wet_bulb).max()
    yield Comparison(
        "Temperature in that zone",
        "wet bulb (assumed)",
        f"within {off:.1f} K",
        "verification",
        off < 1,
    )
    bend = np.diff(_at(slow, "evaporation", np.linspace(0.5, 4.5, 9)), 2).max()
    yield Comparison(
        "Drying curve, 0.5 to 4.5 kg/kg",
        "convex upwards",
        "convex upwards" if bend < 0 else "slightly concave in the mixed zone",
        "prediction",
        bend < 0,
    )
    gain = [_at(fast, "evaporation", x) / _at(slow, "evaporation", x) - 1 for x in (3, 1, 0.5, 0.3)]
    yield Comparison(
        "Rate at 1.03 over 0.64 m/s, at 3 kg/kg",
        "significantly higher",
        f"{gain[0]:+.0%}",
        "prediction",
        gain[0] > 0.1,
    )
    yield Comparison(
        "The same at 1, 0.5 and 0.3 kg/kg",
        "fades, and is gone below 0.4",
        ", ".join(f"{abs(share):.0%}" for share in gain[1:]),
        "calibration",
        gain[0] > gain[1] > gain[2] > 1e-3 > abs(gain[3]),
    )
    fall = _at(slow, "flux", 1.2) / _at(slow, "flux", 2.05)
    yield Comparison(
        "Below W_crit2 the rate falls faster than the area",
        "from about 2 kg/kg",
        f"flux at 1.2 kg/kg is {fall:.0%} of that at 2",
        "calibration",
        fall < 0.9,
    )
    cracked = [
        x
        for x in (5.3, 3.5, 1.2, 0.45)
        if slow.time_to(water_content=f"{x} kg/kg") > slow.cracking_time
    ]
    yield Comparison(
        "Cracks in the sections at 5.3, 3.5, 1.2 and 0.45 kg/kg",
        "at 1.2 and 0.45",
        "at " + " and ".join(map(str, cracked)),
        "calibration",
        cracked == [1.2, 0.45],
    )
    yield Comparison("Growth of the cracks", "images", "only the onset", "out of reach", None)
    yield Comparison("Interrupted against continuous drying", "alike", "", "out of reach", None)
