"""Warnings about what the comparison of schemes leaves out, and which schemes that favours."""

from collections.abc import Iterator

from flowsheet.result import Result
from flowsheet.studies.back_mixing.line import Line
from units.framework.notice import Notice

_FACTORS = ("sticky_contact_factor", "sticky_power_factor")
_FIXED = ("heat_loss", "shaft_power", "drive_power")


def about_the_schemes(given: Result, line: Line) -> Iterator[Notice]:
    units = given.plant.units
    for name in line.dryers:
        settings = units[name].settings
        unset = [f"'{k}'" for k in _FACTORS if k in settings and given.si(f"{name}.{k}") == 1.0]
        if _FACTORS[0] not in settings:
            yield Notice(
                "no_sticky_penalty",
                "its model dries sticky sludge as well as any other, so the table shows what "
                "back-mixing costs and not what it saves. Judge by whether a scheme clears the "
                "sticky range.",
                name,
            )
        elif unset:
            yield Notice(
                "no_sticky_penalty",
                f"{' and '.join(unset)} {'are' if unset[1:] else 'is'} left at 1, so sticky sludge "
                "costs nothing there, and the table understates what back-mixing saves. Set "
                "values from a trial or a vendor before you choose a scheme.",
                name,
            )
        fixed = [
            f"'{k}'" for k in _FIXED if k in units[name].given() and given.si(f"{name}.{k}") > 0.0
        ]
        if fixed:
            yield Notice(
                "fixed_with_size",
                f"every scheme has the same {' and '.join(fixed)}, whatever its size and "
                "throughput. That flatters the larger dryers.",
                name,
            )
    mixer = units.get(line.mixer or "")
    if mixer is None or "specific_power" not in mixer.given():
        yield Notice(
            "free_recycle",
            "mixing and conveying the recycle take no electricity here. Give a BackMixer its "
            "'specific_power' to count them.",
            line.mixer or "plant",
        )
