"""One extrudate in a steady stream of air: the batch experiment of Léonard et al."""

from collections.abc import Iterator, Mapping
from math import nan
from typing import Any

from properties import dimensions as dim
from properties.errors import InputError, suggest
from properties.quantities import Typed, to_quantity
from properties.streams import Gas
from units.base import Profile, Series, State
from units.belt.pieces import Extruded, Piece, piece_of, zones_fault
from units.common import FREEZING, pressure_parameter, temperature_parameter
from units.declarations import ASSUMED, OneOf, Parameter, count
from units.settings import default_sludge
from units.words import celsius


class _Trial(Extruded):
    """The conditions of one batch run."""

    air_temperature = temperature_parameter("Temperature of the air", FREEZING, 623.15)
    air_velocity = Parameter(dim.VELOCITY, "Velocity of the air", at_least=0.0, at_most=50.0)
    humidity = Parameter(dim.HUMIDITY, "Vapour in the air", at_least=0.0, at_most=1e3)
    pressure = pressure_parameter("Pressure", default="101325 Pa")
    water_content = Parameter(dim.WATER_CONTENT, "At the start", above=0.0, at_most=100.0)
    dryness = Parameter(dim.DRYNESS, "At the start", at_least=0.01, below=1.0)
    temperature = temperature_parameter(
        "The piece's, at the start", FREEZING, 473.15, default="20 °C", source=ASSUMED
    )
    radiation_coefficient = Parameter(
        dim.HEAT_TRANSFER_COEFFICIENT,
        "Radiation from walls at the air's temperature",
        default="9 W/m2/K",
        at_least=0.0,
        at_most=1e3,
        source=ASSUMED,
    )
    duration = Parameter(dim.DURATION, "Of the run", default="2 h", at_least=1e-3, at_most=1e8)
    steps = count("Time steps", default=720, at_least=2, at_most=1_000_000)
    alternatives = (OneOf("water_content", "dryness"),)


class DryingCurves(Mapping[str, Any]):
    """Maps a column's name to a pint quantity array; `zone` is a tuple of words."""

    def __init__(self, columns: Profile, piece: Piece) -> None:
        self._columns, self._piece = columns, piece

    def si(self, name: str) -> Any:
        """A column as a plain array in SI."""
        if name not in self._columns:
            raise KeyError(f"There is no column '{name}'. {suggest(name, self._columns)}")
        return self._columns[name].values

    def __getitem__(self, name: str) -> Any:
        values, dimension = self.si(name), self._columns[name].dimension
        return tuple(values) if dimension is None else to_quantity(values, dimension)

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def time_to(self, water_content: Typed) -> Any:
        """When the piece first gets down to this water content; NaN if the run ends before."""
        return self._time_to(_Trial.water_content.understand(water_content).value)

    @property
    def cracking_time(self) -> Any:
        """When cracks set in; NaN if the run ends before."""
        return self._time_to(self._piece.cracking_water_content)

    def _time_to(self, target: float) -> Any:
        times, curve = self.si("time"), self.si("water_content")
        row = int((curve <= target).argmax())
        time = 0.0 if curve[0] <= target else nan
        if row:
            share = (curve[row - 1] - target) / (curve[row - 1] - curve[row])
            time = float(times[row - 1] + share * (times[row] - times[row - 1]))
        return to_quantity(time, dim.DURATION)


def dry_extrudate(*, sludge: Mapping[str, Any] | None = None, **parameters: Any) -> DryingCurves:
    """Dry one piece, and return its drying, flux, area and volume curves.

    Give `air_temperature`, `air_velocity`, `humidity`, and `water_content` or `dryness`, as typed
    quantities. Optional: `temperature`, `pressure`, `radiation_coefficient`, `duration`, `steps`,
    and the piece's parameters as `BeltDryer` names them. `sludge` holds keys of `[sludge]`.
    """
    import numpy as np

    from units.belt import single
    from units.compiled.humid_gas import carrier_of

    state, gas = _conditions(parameters, sludge or {})
    start = state.water_content or 1.0 / state.dryness - 1.0
    piece = piece_of(state, start)
    times = np.linspace(0.0, state.duration, state.steps + 1)
    air = gas.enthalpy_flow, state.humidity, state.air_velocity, state.radiation_coefficient
    numbers: tuple[Any, ...] = (*map(float, (*air, start, state.temperature)), times)
    record = single.march(piece, carrier_of(gas), *numbers)
    water_content, area, volume = (
        record[:, c] for c in (single.WATER, single.SURFACE, single.VOLUME)
    )
    rate = -piece.solids * np.gradient(water_content, times)
    zone = np.select(
        [
            np.arange(times.size) < rate.argmax(),
            water_content > piece.cracking_water_content,
            water_content > piece.shrinkage_limit,
        ],
        ["warming", "external", "mixed"],
        "internal",
    )
    columns = {
        "time": Series(dim.DURATION, times),
        "water_content": Series(dim.WATER_CONTENT, water_content),
        "dryness": Series(dim.DRYNESS, 1.0 / (1.0 + water_content)),
        "mass": Series(dim.MASS, piece.solids * (1.0 + water_content)),
        "temperature": Series(dim.TEMPERATURE, record[:, single.TEMPERATURE]),
        "evaporation": Series(dim.MASS_FLOW, rate),
        "flux": Series(dim.MASS_FLUX, rate / area),
        "area": Series(dim.AREA, area),
        "volume": Series(dim.VOLUME, volume),
        "relative_area": Series(dim.FRACTION, area / area[0]),
        "relative_volume": Series(dim.FRACTION, volume / volume[0]),
        "zone": Series(None, zone.tolist()),
    }
    return DryingCurves(columns, piece)


def _conditions(parameters: Mapping[str, Any], sludge: Mapping[str, Any]) -> tuple[State, Gas]:
    trial = _Trial("extrudate", **parameters)
    if faults := trial.missing(()):
        raise InputError(*faults)
    material = default_sludge(**sludge)
    state = State({**trial.in_si(101_325.0, None), "sludge": material})
    if fault := zones_fault(state):
        raise InputError(f"extrudate: {fault}")
    gas = Gas.air(state.air_temperature, state.pressure, dry_flow=1.0, humidity=state.humidity)
    if gas.mist_flow > 1e-9:
        raise InputError(
            f"extrudate.humidity: air at {celsius(state.air_temperature)} holds at most "
            f"{gas.humidity:.3g} kg/kg. Lower it."
        )
    if gas.wet_bulb < FREEZING:
        raise InputError(
            f"extrudate.air_temperature: the piece would freeze at the wet bulb of "
            f"{celsius(gas.wet_bulb)}. Use warmer air."
        )
    return state, gas
