"""From a meter's cells to numbers in SI."""

from contextlib import suppress
from math import nan
from typing import NamedTuple

import numpy as np

from flowsheet.plant import Plant
from flowsheet.studies.common.arrays import Mask, Numbers
from flowsheet.studies.common.columns import faults_in
from flowsheet.studies.common.logs.meters import AMOUNTS, Meter
from properties.errors import InputError
from properties.quantities import read, unit_label
from properties.quantities.conversion import conversion
from properties.quantities.numbers import split_number
from properties.tables.cells import is_gap
from properties.tables.table import DataTable
from units.framework.notice import Notice

_NEAR = 1.4  # less than the ratio of any two usual units, but for the tons


class Cells(NamedTuple):
    table: DataTable  # the rows whose reading is `good`
    column: str
    unit: str  # of its heading or tag
    units: list[str]  # of each row, if a column gives them
    good: Mask


def in_si(cells: Cells, meter: Meter, site_pressure: float) -> tuple[Numbers, float]:
    """The readings, and the SI size of one count. Impossible readings pass, to be counted."""
    table, heading, size = cells.table, cells.unit, 1.0
    values, own_units = table.as_written(cells.column)
    dimension = AMOUNTS[meter.dimension.si] if meter.totaliser else meter.dimension
    beside = ["" if is_gap(unit) else unit for unit in cells.units] or own_units
    each = np.array([own or other for own, other in zip(own_units, beside, strict=True)])
    values = values * (meter.scale or 1.0)
    with faults_in(table, meter.column):
        for own in dict.fromkeys(each[~np.isnan(values)].tolist()):
            chosen, written = each == own, own or heading
            unit = meter.unit or written
            if unit in ("", "-", "1"):
                try:
                    read(float(np.nanmedian(abs(values))), dimension)
                except InputError:
                    raise InputError(
                        "it has no unit.",
                        fix=f"Add one to the heading, as in [{unit_label(dimension)}], or as "
                        "'unit' to the mapping.",
                    ) from None
                continue
            try:
                (times, over, shift), basis, notes, _ = found = conversion(unit, dimension)
            except InputError as error:
                hint = " For a running total, set totaliser = true." * (dimension.si in AMOUNTS)
                faults = error.led_by(f"in {unit!r},").faults
                raise InputError(*(f.changed(fix=(f.fix + hint).strip()) for f in faults)) from None
            if basis not in ("plain", "gauge"):
                raise InputError(
                    f"{unit!r} cannot be used here.",
                    fix="Convert it with 'scale' and 'unit' in the mapping, or name a port's "
                    "volume_flow.",
                )
            if written and written != unit and meter.scale is None:
                try:
                    differs = conversion(written, dimension)[:2] != found[:2]
                except InputError:
                    differs = False  # the mapping is there to say what such a heading means
                if differs:
                    raise InputError(
                        f"the log says {written!r}, the mapping {unit!r}.", fix="Mend one."
                    )
            table.notes += [f"In {unit!r}, {note}" for note in notes]
            size = times / over
            values[chosen] = (values[chosen] + shift) * size + site_pressure * (basis == "gauge")
    every = np.full(len(cells.good), nan)
    every[cells.good] = values
    return every, size * (meter.scale or 1.0)


def unit_of_the_case(cells: Cells, meter: Meter, plant: Plant, warnings: list[Notice]) -> Meter:
    """A long form may have no place for units. The case's serves if it gives about that number."""
    address = meter.address
    if address.setting is None or meter.totaliser or meter.scale:
        return meter
    typed = plant.owner(address.owner).given().get(address.name)
    with suppress(InputError):
        (number, unit, _), (values, own) = (
            split_number(str(typed)),
            cells.table.as_written(cells.column),
        )
        running = values[values > 0]
        if unit and len(running) and not any(own):
            usual = float(np.median(running))
            if number / _NEAR < usual < number * _NEAR:
                message = (
                    f"'{meter.column}' has no unit. It was read in {unit}, because it is about "
                    f"{usual:.4g} and the case gives {address} as {typed}. Check that, and give "
                    "its 'unit' in the mapping."
                )
                warnings.append(Notice("assumed_unit", message, "log"))
                return meter._replace(unit=unit)
    return meter
