"""The address grammar: `unit.parameter`, `unit.result`, `unit.port.quantity`, `section.name`."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from flowsheet.model.wiring import Wiring
from properties.dimensions import Dimension
from properties.errors import InputError, suggest
from properties.streams import KINDS
from units.framework.declarations import AnySetting, Parameter, is_extent
from units.framework.economics_section import EconomicsSettings
from units.framework.parameter_set import ParameterSet
from units.framework.sections import Section
from units.framework.unit import Unit

FIGURE_OWNERS = ("plant", "economics")  # the sections whose figures follow from the units
Figures = Mapping[str, Dimension]  # the results that sections have, by address


class Address(NamedTuple):
    """What an address means in one plant. `str` gives its text.

    Attributes:
        owner: The unit or section.
        port: The port, for the quantity of a stream; otherwise None.
        name: The parameter, result or quantity.
        dimension: What its number measures; None if it is a word.
        setting: Its declaration, if the user may set it; otherwise None.
        is_size: Whether it is a unit's size, which is fixed once the plant is built.
    """

    owner: str
    port: str | None
    name: str
    dimension: Dimension | None
    setting: AnySetting | None = None
    is_size: bool = False

    def __str__(self) -> str:
        return ".".join(part for part in (self.owner, self.port, self.name) if part)


class AddressError(InputError, KeyError):
    """An address names nothing in this plant."""

    _usual_code = "unknown_address"


def resolve(
    text: str, wiring: Wiring, sections: Mapping[str, Section], figures: Figures
) -> Address:
    parts = [part.strip() for part in text.split(".")] if isinstance(text, str) else []
    if len(parts) not in (2, 3):
        raise AddressError(
            f"{text!r:.80} is not an address.",
            fix="Write unit.parameter, unit.result or unit.port.quantity, such as "
            "'dryer.product.dryness'.",
        )
    owner = sections.get(parts[0]) or wiring.units.get(parts[0])
    if owner is None:
        hint = suggest(parts[0], [*wiring.units, *sections])
        raise AddressError(
            f"'{text}': there is no unit or section '{parts[0]}'.", fix=hint, address=text
        )
    address = _find(owner, parts, wiring, figures)
    if address is None:
        known = [str(address) for address in addresses_of(owner, wiring, figures)]
        nearby = [name for name in known if name.startswith(".".join(parts[:2]) + ".")] or known
        prefix = len(parts[0]) + 1  # a long shared start would make every name look close
        hint = suggest(".".join(parts[1:]), [name[prefix:] for name in nearby], f"{parts[0]}.")
        raise AddressError(
            f"'{text}': {parts[0]} has nothing of that name.", fix=hint, address=text
        )
    return address


def _find(
    owner: ParameterSet, parts: list[str], wiring: Wiring, figures: Figures
) -> Address | None:
    name = parts[-1]
    if len(parts) == 3:
        unit, port = wiring.units.get(owner.name), parts[1]
        if unit is not None and (port in unit.inlets or port in unit.outlets):
            for kind in wiring.kinds(unit, port):
                if name in KINDS[kind].quantities:
                    return Address(owner.name, port, name, KINDS[kind].quantities[name])
        return None
    setting = owner.settings.get(name)
    if setting is not None:
        dimension = (
            _in_currency(setting.dimension, owner) if isinstance(setting, Parameter) else None
        )
        is_size = isinstance(owner, Unit) and (is_extent(setting) or name in owner.traits.size)
        return Address(owner.name, None, name, dimension, setting, is_size)
    output = owner.outputs.get(name)
    found = output.dimension if output else figures.get(f"{owner.name}.{name}")
    return Address(owner.name, None, name, _in_currency(found, owner)) if found else None


def _in_currency(dimension: Dimension, owner: ParameterSet) -> Dimension:
    if dimension.is_money and isinstance(owner, EconomicsSettings):
        return replace(dimension, currency=owner.currency)
    return dimension


def addresses_of(owner: ParameterSet, wiring: Wiring, figures: Figures) -> Iterator[Address]:
    own = [key.split(".")[1] for key in figures if key.startswith(f"{owner.name}.")]
    paths = [[name] for name in (*own, *owner.settings, *owner.outputs)]
    unit = wiring.units.get(owner.name)
    if unit is not None:
        for port in (*unit.inlets, *unit.outlets):
            paths += [[port, name] for name in KINDS[wiring.kinds(unit, port)[0]].quantities]
    for path in paths:
        address = _find(owner, [owner.name, *path], wiring, figures)
        assert address is not None
        yield address
