"""The fuel, cost and CO₂ that a year totals without being asked."""

from flowsheet.core.consumption import all_fires
from flowsheet.core.result import Result


def accounted(design: Result) -> list[str]:
    """Only what the plant has: a fire, prices, emission factors."""
    given = design._description.sections["economics"].given()
    addresses = []
    if all_fires(design._state):
        addresses += ["plant.fuel_lhv", "plant.fuel_hhv", "plant.fossil_carbon_dioxide"]
    if any("price" in key for key in given):
        addresses.append("economics.energy_cost")
    if "disposal_price" in given:
        addresses += ["economics.disposal_cost", "economics.operating_cost"]
    if any("emission" in key for key in given):
        addresses.append("economics.carbon_dioxide")
    return addresses
