"""The hourly table, filled in as the hours are solved."""

from collections.abc import Collection, Iterable, Mapping
from math import nan
from sys import intern

import numpy as np

from flowsheet.analysis.consumption import products
from flowsheet.model.addresses import Address
from flowsheet.studies.common.failures import Failure
from flowsheet.studies.common.point_table import outcome_columns
from flowsheet.studies.common.study import frozen_table
from flowsheet.studies.yearly.calendar_rules import stamp
from flowsheet.studies.yearly.standstill import SludgeLines
from flowsheet.studies.yearly.stepper import Hour
from flowsheet.studies.yearly.totals import AMOUNTS
from flowsheet.table import Table
from properties import dimensions as dim
from properties.streams import Sludge
from properties.weather.hours import Weather
from units.framework.unit import Series, Stock

_OF_THE_WEATHER = {"temperature": dim.TEMPERATURE, "relative_humidity": dim.FRACTION}
_OF_THE_SLUDGE = {
    "feed": dim.MASS_FLOW,
    "feed_solids": dim.SOLIDS_FLOW,
    "product": dim.MASS_FLOW,
    "product_solids": dim.SOLIDS_FLOW,
    "product_dryness": dim.DRYNESS,
}


class Rows:
    """The hourly table. It keeps numbers and no results, to save memory."""

    def __init__(self, weather: Weather, lines: SludgeLines, addresses: Iterable[Address]) -> None:
        self.weather = weather
        self.stores = sorted(lines.stores)
        self.overflows = {(name, lines.units[name].traits.overflow) for name in self.stores}
        self.dimensions = dict(_OF_THE_SLUDGE)
        own = {f"{name}.stock": dim.TONNAGE for name in self.stores}
        self.addresses = {str(a): a for a in addresses if a.dimension and str(a) not in own}
        self.dimensions |= {name: a.dimension for name, a in self.addresses.items() if a.dimension}
        self.dimensions |= own
        self.numbers = np.full((weather.hours, len(self.dimensions)), nan)
        self.status, self.codes = [""] * weather.hours, [""] * weather.hours
        self.failures: list[Failure | None] = [None] * weather.hours
        self.standing_hours = dict.fromkeys(lines.units, 0)

    def solved(
        self,
        hour: int,
        solved: Hour,
        stopped: frozenset[str],
        stocks: Mapping[str, Stock],
        codes: str,
    ) -> None:
        state = solved.result.state
        fed = [stream for _, stream in state.feeds() if isinstance(stream, Sludge)]
        made = [stream for end, stream in products(state).items() if end not in self.overflows]
        product, solids = sum(s.flow for s in made), sum(s.solids_flow for s in made)
        self.numbers[hour] = [
            sum(stream.flow for stream in fed),
            sum(stream.solids_flow for stream in fed),
            product,
            solids,
            solids / product if product else nan,
            *(_value(solved, address) for address in self.addresses.values()),
            *(_wet_mass(stocks[name]) for name in self.stores),
        ]
        self.status[hour] = "standing" if solved.standing else "running"
        self.codes[hour] = intern(codes)
        for name in solved.standing | (stopped - {"plant"}):
            self.standing_hours[name] += 1

    def failed(self, hour: int, failure: Failure, codes: str) -> None:
        self.status[hour], self.failures[hour] = "failed", failure
        self.codes[hour] = codes

    def never_defined(self, names: Iterable[str]) -> list[str]:
        """Those with no value in any hour, such as a hall's `peak_depth`."""
        empty = dict(zip(self.dimensions, np.isnan(self.numbers).all(axis=0), strict=True))
        return [name for name in dict.fromkeys(names) if empty.get(name)]

    def table(self, without: Collection[str] = ()) -> Table:
        weather = self.weather
        columns = {
            "time": Series(None, map(stamp, weather.time)),
            "status": Series(None, self.status),
        }
        for name, dimension in _OF_THE_WEATHER.items():
            columns[f"weather.{name}"] = Series(dimension, getattr(weather, name))
        for number, (name, dimension) in enumerate(self.dimensions.items()):
            if name not in without:
                columns[name] = Series(dimension, self.numbers[:, number])
        columns["warnings"], columns["cause"] = outcome_columns(self.codes, self.failures).values()
        return frozen_table(columns)


def _wet_mass(stock: Stock) -> float:
    return sum(stream.flow for stream in stock.contents if isinstance(stream, Sludge))


def _value(solved: Hour, address: Address) -> float:
    if address.owner in solved.standing and address.port is None:
        return 0.0 if address.dimension in AMOUNTS else nan
    return float(solved.result.si(address))
