"""What lines are ranked by, and each line's figures for a year."""

from collections.abc import Iterator
from dataclasses import replace
from math import nan
from typing import NamedTuple

from flowsheet.analysis.capital import has_quotes, unpriced
from flowsheet.analysis.costs import annuity
from flowsheet.case.brief import Brief
from flowsheet.lists import joined
from flowsheet.result import Result
from properties import dimensions as dim
from properties.dimensions import Dimension
from properties.errors import Fault, InputError, suggest

COST, CO2, ENERGY, LAND = AIMS = ("cost", "co2", "energy", "land")
OPERATING, ANNUALISED = "operating_cost", "annualised_cost"
_SPELLINGS = {"co₂": CO2, "carbon_dioxide": CO2, "footprint": LAND}


class Figure(NamedTuple):
    label: str
    address: str
    dimension: Dimension
    is_rate: bool = False  # so that it is taken over the operating hours


FIGURES = {
    ANNUALISED: Figure("annualised cost", "economics.annualised_cost", dim.YEARLY_MONEY),
    OPERATING: Figure("operating cost", "economics.annual_net_cost", dim.YEARLY_MONEY),
    CO2: Figure("fossil CO2", "economics.annual_carbon_dioxide", dim.TONNAGE),
    ENERGY: Figure("primary energy", "plant.primary_energy", dim.HEAT, is_rate=True),
    LAND: Figure("land", "plant.footprint", dim.AREA),
}


def value_of(result: Result, figure: str) -> float:
    """For a year, in SI; NaN if it lacks an input."""
    _, address, _, is_rate = FIGURES[figure]
    return result.si(address) * (result.si("plant.operating_hours") if is_rate else 1.0)


def dimension_of(figure: str, currency: str) -> Dimension:
    return in_currency(FIGURES[figure].dimension, currency)


def in_currency(dimension: Dimension, currency: str) -> Dimension:
    return replace(dimension, currency=currency) if dimension.is_money else dimension


def lacking_for(aim: str, brief: Brief) -> list[str]:
    """The keys without which some line of the library would have no such figure."""
    given = brief.given.economics.given().keys()
    wanted: list[tuple[str, ...]] = []
    if aim == COST:
        fuel = ("fuel_price_hhv", "fuel_price_lhv", *["biogas_price"] * (brief.fuel == "biogas"))
        wanted += [("electricity_price",), ("disposal_price",), *[fuel] * bool(brief.fuel)]
        wanted += [("waste_heat_price",)] * bool(brief.waste_heat)
    elif aim == CO2:
        wanted += [("electricity_emission_factor",)]
        wanted += [("waste_heat_emission_factor",)] * bool(brief.waste_heat)
    return [f"economics.{keys[0]}" for keys in wanted if given.isdisjoint(keys)]


def checked_aim(aim: object, brief: Brief) -> str:
    """With none given, the cost if the brief has the prices, and else the energy."""
    if aim is None:
        return ENERGY if lacking_for(COST, brief) else COST
    word = _SPELLINGS.get(word := str(aim).strip().lower(), word)
    if word not in AIMS:
        raise InputError(f"aim: {aim!r} is not an aim.", fix=suggest(word, AIMS))
    if lacking := lacking_for(word, brief):
        cause, fix = f"aim: ranking by {word} needs {joined(lacking)}.", "Write 0 for what is free."
        file = str(brief.path) if brief.path else None
        raise InputError(Fault(cause, fix, "missing_value", lacking[0], file))
    return word


def has_capital(result: Result, is_given: bool) -> bool:
    """Whether a sum is given for this line, or each of its dryers has a quote."""
    dryers = {name for name, unit in result.plant.units.items() if unit.traits.dries}
    is_quoted = has_quotes(result.state) and dryers.isdisjoint(
        item.name for item in unpriced(result.state)
    )
    return is_given or is_quoted


def figures_for(aim: str, with_capital: bool) -> Iterator[str]:
    """The aim's figure, and then those that decide between equals."""
    cost = ANNUALISED if with_capital else OPERATING
    yield from dict.fromkeys((cost if aim == COST else aim, cost, ENERGY))


def yearly_share(brief: Brief) -> float:
    """What capital costs each year, with its maintenance if that is given. NaN if unknown."""
    given = brief.given.economics.in_effect()
    if given["interest"] is None or given["life"] is None:
        return nan
    return annuity(1.0, given["interest"], given["life"]) + float(given["maintenance"] or 0.0)
