"""A guaranteed figure, and whether a measurement meets it."""

import re
from math import isnan
from typing import NamedTuple

from flowsheet.core.addresses import Address
from flowsheet.core.plant import Plant
from properties.errors import InputError
from properties.quantities import read

_FORM = re.compile(r"([^.]+\.[^<>≤≥]+)(<=?|>=?|≤|≥)(.+)", re.DOTALL)


class Guarantee(NamedTuple):
    text: str
    address: Address
    at_most: bool
    limit: float

    def verdict(self, value: float, uncertainty: float) -> str:
        if isnan(value):
            return "cannot be judged"
        margin = self.limit - value if self.at_most else value - self.limit
        if abs(margin) < uncertainty:
            return "within the measuring uncertainty"
        return "met" if margin >= 0 else "missed"


def read_guarantee(text: str, plant: Plant) -> Guarantee:
    try:
        found = _FORM.fullmatch(text.strip()) if isinstance(text, str) else None
        if not found:
            raise InputError(f'{text!r} is no limit. Write "plant.specific_heat<=850 kWh/t".')
        address = plant._description.address(found[1])
        if address.dimension is None:
            raise InputError(f"'{address}' is a word. Name a number.")
        reading, site = read(found[3].strip(), address.dimension), plant.site.in_effect()
        if reading.basis in ("normal_volume", "actual_volume"):
            raise InputError("give this limit as a mass flow, or name a port's volume_flow.")
        limit = reading.in_si(site["pressure"], site["operating_hours"])
    except InputError as error:
        raise error.at("guarantee") from None
    return Guarantee(text.strip(), address, found[2][0] in "<≤", limit)
