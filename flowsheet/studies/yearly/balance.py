"""The year's balances, added up from the streams that cross the plant's boundary."""

from collections.abc import Mapping

import numpy as np

from flowsheet.analysis.closure import LEAST_SPECIFIC_ENTHALPY
from flowsheet.analysis.state import PlantState
from flowsheet.studies.common.arrays import Numbers
from properties.errors import BalanceError
from properties.streams import Components, Stream
from units.framework.unit import HOUR, Stock

CLOSURE_LIMIT = 1e-6

_WATER, _ENERGY = Components._fields.index("water"), len(Components._fields)

# A stock's own rounding must not fail a plant through which next to nothing flows.
_LEAST_TURNOVER = 1e-5


def _amounts(streams: list[Stream], energy: float = 0.0) -> Numbers:
    """Each component, the energy, and the energy with no sign."""
    rows = [(*s.components, s.enthalpy_flow, abs(s.enthalpy_flow)) for s in streams]
    total: Numbers = np.sum([*rows, (*[0.0] * _ENERGY, energy, abs(energy))], axis=0)
    return total


def _held(stocks: Mapping[str, Stock]) -> Numbers:
    return _amounts([stream for stock in stocks.values() for stream in stock.contents])


class YearBalance:
    def __init__(self, stocks: Mapping[str, Stock]) -> None:
        self._opening = _held(stocks)
        self._entered, self._left = _amounts([]), _amounts([])

    def add(self, state: PlantState) -> None:
        entering = [stream for _, stream in state.feeds()]
        power = loss = 0.0
        for record in state.records.values():
            entering += record.drawn()
            if record.unit.inlets:
                power += record.values.get("power") or 0.0
                loss += record.values.get("heat_loss") or 0.0
        self._entered += HOUR * _amounts(entering, power)
        self._left += HOUR * _amounts([stream for _, stream in state.open_outlets()], loss)

    def close(self, stocks: Mapping[str, Stock]) -> dict[str, float]:
        """Each balance's error: in, less out, less the gain in stock, relative to what flowed."""
        closing = _held(stocks)
        missing = np.abs(self._entered - self._left - (closing - self._opening))
        floor = _LEAST_TURNOVER * np.maximum(self._opening, closing)
        flowed = np.max([self._entered, self._left, floor], axis=0)
        mass = flowed[:_ENERGY].sum()
        closure = {
            "water": missing[_WATER] / (max(flowed[_WATER], 1e-3 * mass) or 1.0),
            "mass": missing[:_ENERGY].max() / (mass or 1.0),
            "energy": missing[_ENERGY] / (max(flowed[-1], mass * LEAST_SPECIFIC_ENTHALPY) or 1.0),
        }
        for name, error in closure.items():
            if not error <= CLOSURE_LIMIT:
                raise BalanceError(
                    f"plant: over all hours its {name} balance is off by {error:.1e} of what "
                    "flows.",
                    fix="A unit's 'closing_stock' must hold all that it keeps back.",
                )
        return {name: float(error) for name, error in closure.items()}
