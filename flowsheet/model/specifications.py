"""Reading a specification, and refusing one that can never be met."""

from collections.abc import Iterable

from flowsheet.model.addresses import FIGURE_OWNERS, Address
from flowsheet.model.description import Description, Specification
from properties.errors import InputError, faults_at
from properties.quantities import Reading, Typed, read
from units.framework.declarations import Parameter


def read_specification(
    description: Description,
    address: str,
    to: Typed,
    vary: str,
    others: Iterable[Specification] = (),
) -> Specification:
    measured, varied = description.address(address), description.address(vary)
    setting, units = varied.setting, description.wiring.units
    if not isinstance(setting, Parameter) or setting.whole or varied.owner not in units:
        raise InputError(
            f"'{varied}' cannot be varied.",
            fix="Choose a unit's parameter that takes any number, "
            "such as a split fraction or an area.",
            address=str(varied),
        )
    if measured.owner not in units and (measured.setting or measured.owner not in FIGURE_OWNERS):
        raise InputError(
            f"'{measured}' does not follow from the units.",
            fix="Set it directly.",
            address=str(measured),
        )
    _refuse_rivals(str(measured), str(varied), others)
    return Specification(str(measured), read_target(measured, to), str(varied))


def _refuse_rivals(address: str, vary: str, others: Iterable[Specification]) -> None:
    for spec in others:
        if spec.address == address:
            raise InputError(
                f"Too many specifications: '{address}' is already set, by varying '{spec.vary}'.",
                fix="Remove one of the two.",
                address=address,
            )
        if spec.vary == vary:
            raise InputError(
                f"Too many specifications: '{vary}' is already varied for '{spec.address}' "
                f"and cannot also meet '{address}'.",
                fix="Vary another parameter.",
                address=vary,
            )


def read_target(address: Address, typed: Typed) -> Reading:
    with faults_at(address, address, "bad_specification"):
        if address.dimension is None:
            raise InputError("a specification needs a number, and this is a word.")
        reading = read(typed, address.dimension)
        if reading.basis in ("normal_volume", "actual_volume"):
            raise InputError("give this target as a mass flow, or specify a port's volume_flow.")
    return reading
