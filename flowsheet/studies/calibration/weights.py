"""How much each measurement counts: by its given uncertainty, or by the scatter of its kind."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from flowsheet.studies.calibration.columns import Headings
from flowsheet.studies.calibration.data import Data, difference
from flowsheet.studies.calibration.statistics import GIVEN
from flowsheet.studies.common.arrays import Labels, Numbers
from properties import dimensions as dim
from properties.errors import InputError, faults_at
from properties.quantities import from_display, read
from units.framework.notice import Notice


class Weights(NamedTuple):
    size: Numbers
    given: Numbers
    pools: Labels
    warnings: list[Notice]


def weigh(data: Data, uncertainty: Mapping[str, Any], headings: Headings, unknowns: int) -> Weights:
    size, given = np.empty(len(data.kind)), data.uncertainty.copy()
    for index in np.unique(data.kind):
        own, dimension = data.kind == index, difference(data.kinds[index].dimension)
        size[own] = np.sqrt(np.mean(data.measured[own] ** 2)) or from_display(1.0, dimension)
    for name, typed in uncertainty.items():
        with faults_at(f"uncertainty of '{name}'", name):
            own, deviations = _stated(data, headings, name, typed)
        given = np.where(own & np.isnan(given), deviations, given)
    for column, deviations in data.common.items():
        if column.role == "measured":
            given = np.where(np.isnan(given) & (deviations > 0.0), deviations, given)

    pools, warnings = np.where(np.isnan(given), data.kind, GIVEN), []
    counts = {kind: int((pools == kind).sum()) for kind in sorted(set(pools.tolist()) - {GIVEN})}
    largest = max(counts, key=counts.__getitem__, default=GIVEN)
    for kind, count in counts.items():
        # So few could be met exactly, which would give them all the weight.
        if count < unknowns + 2 and kind != largest:
            pools[pools == kind] = largest
            address = data.kinds[kind].address
            message = (
                f"{count} value(s) of '{address}' are too few to show their scatter. They were "
                f"given the relative scatter of '{data.kinds[largest].address}'. State their "
                "uncertainty."
            )
            warnings.append(Notice("scatter_assumed", message, address.owner))
    return Weights(size, given, pools, warnings)


def _stated(data: Data, headings: Headings, name: str, typed: Any) -> tuple[Any, Any]:
    names = [str(column.address) for column in data.kinds]
    address = str(headings.resolve(name)[0])
    if address not in names:
        raise InputError(f"the data do not measure it. They measure: {', '.join(names)}.")
    own = data.kind == names.index(address)
    dimension = data.kinds[names.index(address)].dimension
    in_percent = isinstance(typed, str) and re.search(r"(%|percent)\s*$", typed)
    if in_percent and dimension.metric != "percent":
        if dimension.reads == "temperature":
            raise InputError("give it in degrees, such as '1 K'.")
        deviations: Any = read(typed, dim.FRACTION).value * np.abs(data.measured)
    else:
        reading = read(typed, difference(dimension))
        if reading.basis != "plain":
            raise InputError(f"give it in {dimension.metric}, or in % of the reading.")
        deviations = np.full(len(own), reading.value)
    if not (deviations[own] > 0.0).all():
        raise InputError("it must be above 0 for every reading.", fix="Give it as an amount.")
    return own, deviations
