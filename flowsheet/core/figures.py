"""The figures of the plant as a whole, each defined once."""

from collections.abc import Callable
from math import nan
from typing import NamedTuple

from flowsheet.core.audit import plant_closure
from flowsheet.core.exergy import exergy_destroyed
from flowsheet.core.records import PlantState
from properties import dimensions as dim
from properties.dimensions import Dimension
from properties.streams import Heat


class Figure(NamedTuple):
    dimension: Dimension
    meaning: str
    compute: Callable[[PlantState], float]


def evaporation(plant: PlantState) -> float:
    return plant.total("evaporation")


def heat(plant: PlantState) -> float:
    links = (stream for _, stream in plant.open_outlets() if isinstance(stream, Heat))
    return sum(link.duty for link in links if link.enthalpy_flow < 0)


def electricity(plant: PlantState) -> float:
    return plant.total("power")


def per_water(figure: Callable[[PlantState], float]) -> Callable[[PlantState], float]:
    return lambda plant: figure(plant) / (evaporation(plant) or nan)


def of_weather(name: str) -> Callable[[PlantState], float]:
    return lambda plant: nan if plant.weather is None else getattr(plant.weather, name)


FIGURES = {
    "plant.evaporation": Figure(dim.MASS_FLOW, "Water evaporated from sludge", evaporation),
    "plant.heat": Figure(dim.HEAT_FLOW, "Heat bought from outside", heat),
    "plant.electricity": Figure(dim.POWER, "Electricity drawn by all units", electricity),
    "plant.specific_heat": Figure(
        dim.SPECIFIC_HEAT_USE, "Heat for each tonne of water evaporated", per_water(heat)
    ),
    "plant.specific_electricity": Figure(
        dim.SPECIFIC_ELECTRICITY,
        "Electricity for each tonne of water evaporated",
        per_water(electricity),
    ),
    "plant.exergy_destroyed": Figure(
        dim.POWER, "Exergy destroyed in all units, shell losses included", exergy_destroyed
    ),
    "plant.mass_error": Figure(
        dim.NUMBER,
        "Largest imbalance of a component, over the mass that enters",
        lambda plant: plant_closure(plant).mass,
    ),
    "plant.energy_error": Figure(
        dim.NUMBER,
        "Imbalance of energy, over the energy that passes through",
        lambda plant: plant_closure(plant).energy,
    ),
    "weather.hours": Figure(dim.NUMBER, "Number of hours of weather", of_weather("hours")),
    "weather.mean_temperature": Figure(
        dim.TEMPERATURE, "Mean air temperature", of_weather("mean_temperature")
    ),
    "weather.irradiation": Figure(
        dim.IRRADIATION, "Sunshine on the horizontal over those hours", of_weather("irradiation")
    ),
    "solver.passes": Figure(
        dim.NUMBER, "Passes through all recycles together", lambda plant: plant.passes
    ),
    "solver.tears": Figure(dim.NUMBER, "Number of torn streams", lambda plant: len(plant.tears)),
}
