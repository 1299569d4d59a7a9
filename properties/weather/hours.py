"""Weather hour by hour, whatever it was read from."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from properties.tables.zones import Zone


@dataclass(frozen=True, eq=False)
class Weather:
    """Means over consecutive hours, in SI, with no gaps. The arrays are read-only.

    `time` is the start of each hour, running on evenly from the first; `local_time` is the same on
    the site's wall clock. A typical year runs in one calendar year without a leap day. The wind is
    that at 10 m.
    `notes` says what was filled in or assumed.
    """

    name: str
    time: "NDArray[np.datetime64]"
    temperature: "NDArray[np.float64]"
    relative_humidity: "NDArray[np.float64]"  # over ice below 0 °C, as the gas model has it
    pressure: "NDArray[np.float64]"
    irradiance: "NDArray[np.float64]"  # global, on the horizontal
    wind_speed: "NDArray[np.float64]"
    notes: tuple[str, ...] = ()
    synthetic: bool = False  # made from monthly means
    pressure_assumed: bool = False  # the source has none, so it is the site's
    zone: "Zone | None" = None  # the site's, as far as it is known
    summer_time: "NDArray[np.timedelta64] | None" = None  # the wall clock's lead in each hour
    clock_doubt: str = ""  # why the hours may not be the site's

    @cached_property
    def local_time(self) -> "NDArray[np.datetime64]":
        lead = self.summer_time
        return self.time if lead is None else self.time + (lead - lead[0])

    @cached_property
    def mean_temperature(self) -> float:
        return float(self.temperature.mean())

    @cached_property
    def mean_pressure(self) -> float:
        return float(self.pressure.mean())

    @cached_property
    def irradiation(self) -> float:
        """In J/m², over the hours that it holds and not scaled to a year."""
        return float(self.irradiance.sum()) * 3600.0

    @property
    def hours(self) -> int:
        return len(self.time)

    @property
    def months(self) -> "NDArray[np.int64]":
        """The month of each hour, from 1 to 12."""
        months: NDArray[np.int64] = self.time.astype("datetime64[M]").astype("int64") % 12 + 1
        return months

    @property
    def whole_years(self) -> int:
        """How many years it covers; 0 if it ends part-way through one."""
        years = round(self.hours / 8766)
        return years if 0 <= self.hours - 8760 * years <= 24 * ((years + 3) // 4) else 0
