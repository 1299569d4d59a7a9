"""Reading a solved line in each case that it is sized for."""

from collections.abc import Mapping
from math import isnan

from flowsheet.analysis.plant_wide import value_at
from flowsheet.analysis.state import PlantState
from flowsheet.result import Result


def cases_of(result: Result) -> Mapping[str, PlantState]:
    """The plant on its sizes, as it is written and in each scenario that it is sized for."""
    sizing, own = result.state.sizing, result.state.description.own_case
    return {
        own: result.state,
        **{n: s for n, s in (sizing.cases if sizing else {}).items() if n != own},
    }


def value_in(state: PlantState, address: str) -> float:
    return float(value_at(state, state.description.address(address)))


def most(result: Result, address: str) -> float:
    values = (value_in(state, address) for state in cases_of(result).values())
    return max((value for value in values if not isnan(value)), default=0.0)
