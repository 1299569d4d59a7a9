"""The fuel, cost and CO₂ that a year totals without being asked."""

from collections.abc import Iterator
from math import isnan

from flowsheet.analysis.consumption import all_fires
from flowsheet.result import Result
from flowsheet.table import Table
from units.framework.notice import Notice


def accounted(design: Result) -> list[str]:
    """The addresses to total: only those for which the plant has a fire, prices or factors."""
    given = design.plant.sections["economics"].given()
    addresses = []
    if all_fires(design.state):
        addresses += ["plant.fuel_lhv", "plant.fuel_hhv", "plant.fossil_carbon_dioxide"]
    if any("price" in key for key in given):
        addresses.append("economics.energy_cost")
    if "disposal_price" in given:
        addresses += ["economics.disposal_cost", "economics.operating_cost"]
    if any("emission" in key for key in given):
        addresses.append("economics.carbon_dioxide")
    return addresses


def about_missing_prices(design: Result, hourly: Table) -> Iterator[Notice]:
    for address in accounted(design):
        hours = zip(hourly.columns[address].values, hourly["status"], strict=True)
        undefined = sum(isnan(value) and status != "failed" for value, status in hours)
        if undefined:
            keys = ", ".join(design.missing(address))
            keys = keys or "a price or factor for something, such as top-up heat, that they use"
            message = f"{address} has no total, because hours lack {keys}."
            yield Notice("missing_price", message, "economics", undefined)
