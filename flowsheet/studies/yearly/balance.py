"""The year's balances, added up from the streams that cross the plant's boundary."""

from collections.abc import Mapping

from flowsheet.analysis.closure import LEAST_SPECIFIC_ENTHALPY
from flowsheet.analysis.state import PlantState
from properties.errors import BalanceError
from properties.streams import Components, Stream
from properties.streams.components import total_components
from units.framework.unit import HOUR, Stock

CLOSURE_LIMIT = 1e-6

# A stock's own rounding must not fail a plant through which next to nothing flows.
_LEAST_TURNOVER = 1e-5


def _amounts(streams: list[Stream], energy: float = 0.0) -> dict[str, float]:
    """Each component by name, the "energy", and the energy with no sign as "passing"."""
    energies = [*(stream.enthalpy_flow for stream in streams), energy]
    flows = total_components(streams)._asdict()
    return flows | {"energy": sum(energies), "passing": sum(map(abs, energies))}


def _add(total: dict[str, float], flows: Mapping[str, float]) -> None:
    for name, flow in flows.items():
        total[name] += HOUR * flow


def _held(stocks: Mapping[str, Stock]) -> dict[str, float]:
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
        leaving = [stream for _, stream in state.open_outlets()]
        _add(self._entered, _amounts(entering, power))
        _add(self._left, _amounts(leaving, loss))

    def close(self, stocks: Mapping[str, Stock]) -> dict[str, float]:
        """Each balance's error: in, less out, less the gain in stock, relative to what flowed."""
        missing, flowed = {}, {}
        for name, closing in _held(stocks).items():
            entered, left, opening = self._entered[name], self._left[name], self._opening[name]
            missing[name] = abs(entered - left - (closing - opening))
            flowed[name] = max(entered, left, _LEAST_TURNOVER * max(opening, closing))
        mass = sum(flowed[name] for name in Components._fields)
        closure = {
            "water": missing["water"] / (max(flowed["water"], 1e-3 * mass) or 1.0),
            "mass": max(missing[name] for name in Components._fields) / (mass or 1.0),
            "energy": missing["energy"]
            / (max(flowed["passing"], mass * LEAST_SPECIFIC_ENTHALPY) or 1.0),
        }
        for name, error in closure.items():
            if not error <= CLOSURE_LIMIT:
                raise BalanceError(
                    f"plant: over all hours its {name} balance is off by {error:.1e} of what "
                    "flows.",
                    fix="A unit's 'closing_stock' must hold all that it keeps back.",
                )
        return {name: float(error) for name, error in closure.items()}
