"""A heat link, from the unit that fixes a duty to the unit that serves it."""

from math import nan
from typing import NamedTuple


class Heat(NamedTuple):
    """A duty in W and the temperatures, in K, between which it is needed or offered.

    `enthalpy_flow` runs along the link: it is positive for surplus heat and negative for a
    demand, so that a link enters an energy balance like any other stream.
    """

    enthalpy_flow: float
    coldest: float
    hottest: float

    @classmethod
    def demand(cls, duty: float, start: float, end: float) -> "Heat":
        """Heat that a unit needs, to take something from one temperature to another."""
        return cls.surplus(-duty, start, end)

    @classmethod
    def surplus(cls, duty: float, start: float, end: float) -> "Heat":
        """Heat that a unit gives off, taking something from one temperature to another."""
        if not duty:  # an empty stream has no temperatures
            return cls(0.0, 0.0, 0.0)
        return cls(duty, min(start, end), max(start, end))

    def __mul__(self, share: float) -> "Heat":  # type: ignore[override]
        return self._replace(enthalpy_flow=self.enthalpy_flow * share)

    def duty_above(self, temperature: float) -> float:
        """The part of the duty that is needed or offered at this temperature or higher."""
        if temperature <= self.coldest or temperature >= self.hottest:
            return self.duty if temperature <= self.coldest else 0.0
        return self.duty * (self.hottest - temperature) / (self.hottest - self.coldest)

    @property
    def components(self) -> tuple[float, ...]:
        return (0.0, 0.0, 0.0, 0.0, 0.0, 0.0)

    @property
    def duty(self) -> float:
        return abs(self.enthalpy_flow)

    @property
    def lowest_temperature(self) -> float:
        return self.coldest if self.enthalpy_flow else nan

    @property
    def highest_temperature(self) -> float:
        return self.hottest if self.enthalpy_flow else nan
