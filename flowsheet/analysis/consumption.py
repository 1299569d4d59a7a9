"""What crosses the plant's boundary: energy in W, sludge and CO₂ in kg/s."""

from collections.abc import Iterator

from flowsheet.analysis.state import PlantState, Record
from flowsheet.model.description import named_products
from flowsheet.model.wiring import End
from properties.fuels import Combustion
from properties.streams import Heat, Sludge

SUNLIKE = 5000.0  # K; sunshine is drawn as heat at the sun's temperature
_LIQUID_SLUDGE = 0.10  # dryness


def evaporation(plant: PlantState) -> float:
    return plant.total("evaporation")


def electricity(plant: PlantState) -> float:
    return plant.total("power")


def declared_heat(record: Record, name: str) -> float:
    return float(record.value(name)) if name in record.unit.outputs else 0.0


def bought_heat(plant: PlantState) -> float:
    links = (stream for _, stream in plant.open_outlets() if isinstance(stream, Heat))
    return sum(link.duty for link in links if link.enthalpy_flow < 0)


def heat(plant: PlantState) -> float:
    supplied = (declared_heat(record, "supplied_heat") for record in plant.records.values())
    return bought_heat(plant) + sum(supplied)


def surplus_made(record: Record) -> float:
    """Surplus heat that a unit gives to links, less what it takes from them."""
    given, taken = (
        sum(s.enthalpy_flow for s in streams if isinstance(s, Heat) and s.enthalpy_flow > 0)
        for streams in (record.outlet_streams(), record.inlet_streams())
    )
    return given - taken


def recovered_heat(plant: PlantState) -> float:
    """A unit that declares none, such as a hall with a heated floor, recovers what it takes."""
    return sum(
        declared_heat(record, "recovered_heat")
        if "recovered_heat" in record.unit.outputs
        else max(-surplus_made(record), 0.0)
        for record in plant.records.values()
    )


def _outside_heat(plant: PlantState) -> Iterator[Heat]:
    yield from (s for _, s in plant.feeds() if isinstance(s, Heat) and s.enthalpy_flow > 0)
    for record in plant.records.values():
        yield from (stream for stream in record.drawn() if isinstance(stream, Heat))


def waste_heat(plant: PlantState) -> float:
    warmest_air = plant.sections["plant"].site().temperature
    links = _outside_heat(plant)
    return sum(link.enthalpy_flow for link in links if warmest_air < link.hottest < SUNLIKE)


def ambient_heat(plant: PlantState) -> float:
    """Sunshine, and heat drawn at the ambient temperature or below."""
    return sum(link.enthalpy_flow for link in _outside_heat(plant)) - waste_heat(plant)


def fires(record: Record) -> list[Combustion]:
    drawn = record.values.get("drawn", ())
    return [stream for stream in drawn if isinstance(stream, Combustion)]


def all_fires(plant: PlantState) -> list[Combustion]:
    return [fire for record in plant.records.values() for fire in fires(record)]


def fuel_lhv(plant: PlantState) -> float:
    return sum(fire.lower_heat for fire in all_fires(plant) if fire.bought)


def fuel_hhv(plant: PlantState) -> float:
    return sum(fire.higher_heat for fire in all_fires(plant) if fire.bought)


def sludge_burnt(plant: PlantState) -> float:
    return sum(fire.lower_heat for fire in all_fires(plant) if not fire.bought)


def fossil_carbon_dioxide(plant: PlantState) -> float:
    return sum(fire.fossil_carbon_dioxide for fire in all_fires(plant))


def biogenic_carbon_dioxide(plant: PlantState) -> float:
    return sum(fire.carbon_dioxide - fire.fossil_carbon_dioxide for fire in all_fires(plant))


def primary_energy(plant: PlantState) -> float:
    factors = plant.sections["plant"].in_effect()
    return float(
        factors["fuel_primary_factor"] * fuel_lhv(plant)
        + factors["heat_primary_factor"] * bought_heat(plant)
        + factors["waste_heat_primary_factor"] * waste_heat(plant)
        + factors["electricity_primary_factor"] * electricity(plant)
    )


def cake(plant: PlantState) -> float:
    return sum(stream.flow for _, stream in plant.feeds() if isinstance(stream, Sludge))


def dry_solids(plant: PlantState) -> float:
    return sum(stream.solids_flow for _, stream in plant.feeds() if isinstance(stream, Sludge))


def products(plant: PlantState) -> dict[End, Sludge]:
    """The open sludge outlets that must be disposed of. A liquor goes back to the works."""
    leaving = {end: s for end, s in plant.open_outlets() if isinstance(s, Sludge) and s.flow > 0}
    named = plant.sections["plant"].typed("products")
    if named is not None:
        return {end: s for end, s in leaving.items() if str(end) in named_products(named)}
    fed = cake(plant)
    liquor_below = min(dry_solids(plant) / fed if fed else 1.0, _LIQUID_SLUDGE) * (1.0 - 1e-6)
    return {end: s for end, s in leaving.items() if s.dryness >= liquor_below}


def product_flow(plant: PlantState) -> float:
    return sum(stream.flow for stream in products(plant).values())
