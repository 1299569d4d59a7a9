"""What nobody logged but somebody knows: a value with its uncertainty, as in 22.5 ± 2.5 %DS."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from flowsheet.model.addresses import Address
from flowsheet.model.description import pressure_and_hours
from flowsheet.plant import Plant
from flowsheet.studies.common.addresses import continuous_dimension
from flowsheet.studies.common.logs.meters import (
    COVERAGE,
    PLUS_MINUS,
    Mean,
    Meter,
    Spread,
    possible_range,
    read_spread,
    spread_notes,
)
from properties.errors import FaultList, InputError
from properties.quantities import read, unit_label
from properties.quantities.numbers import split_number, write_number

_BRACKETED = re.compile(rf"\s*\((.*(?:{PLUS_MINUS})[^()]*)\)")


def read_constants(
    typed: Any, plant: Plant, notes: list[str], resolve: Callable[[str], Address]
) -> dict[str, Mean]:
    """By address. `notes` gains what is doubtful in their spelling."""
    if not isinstance(typed, Mapping):
        raise InputError('constants: give each by address, as in "cake.dryness" = "22 ± 2 %DS".')
    found, faults = dict[str, Mean](), FaultList()
    for name, text in _flat(typed).items():
        with faults.at(f"constant '{name}'", name):
            address = resolve(name)
            if str(address) in found:
                raise InputError(f"'{address}' is given twice.", fix="Keep one.")
            found[str(address)] = _constant(address, text, plant, notes)
    faults.raise_any()
    return found


def _flat(typed: Mapping[str, Any], lead: str = "") -> dict[str, Any]:
    """TOML reads an address without quotes as a table in a table."""
    flat: dict[str, Any] = {}
    for key, value in typed.items():
        name = f"{lead}{key}"
        flat |= _flat(value, f"{name}.") if isinstance(value, Mapping) else {name: value}
    return flat


def _constant(address: Address, typed: Any, plant: Plant, notes: list[str]) -> Mean:
    dimension = continuous_dimension(address, "Set it in the case.")
    parts = re.split(PLUS_MINUS, _BRACKETED.sub(r"\1", str(typed), 1))
    if len(parts) != 2:
        example = f"20 ± 2 {unit_label(dimension)}".strip()
        raise InputError(
            f"{typed!r} is not a value with its uncertainty.",
            fix=f"Write one such as '{example}', with ± or +-. An exact input goes in the case.",
        )
    middle, doubt = (part.strip() for part in parts)
    (number, own_unit, _), (width, unit, _) = split_number(middle), split_number(doubt)
    notes += spread_notes(doubt)
    site = pressure_and_hours(plant.site)

    def in_si(text: str) -> float:
        reading = read(text, dimension)
        if reading.basis.endswith("volume"):
            raise InputError(f"give it in {unit_label(dimension)}, or name a port's volume_flow.")
        return reading.in_si(*site)

    text = middle if own_unit else f"{middle} {unit}".strip()
    value = in_si(text)
    notes += read(text, dimension).notes
    if own_unit and unit != own_unit:
        spread = read_spread(doubt if unit else width, dimension)
    else:  # by a difference, so that the offset of °C or of a gauge drops out
        spread = Spread(0.0, in_si(f"{write_number(number + width)} {unit}".strip()) - value)
    least, most = possible_range(dimension)
    if not least <= value <= most:
        raise InputError(f"{text!r} is impossible.", fix="Check it and its unit.")
    if not spread.at(value) > 0:
        raise InputError("its uncertainty must be above 0.", fix="An exact input goes in the case.")
    return Mean(Meter(f"{address} (constant)", address, spread), value, spread.at(value) / COVERAGE)
