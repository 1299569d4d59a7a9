"""A flow of liquid water or steam."""

from math import nan
from typing import NamedTuple

from properties import water as h2o
from properties.streams.components import Components, from_fields


class Water(NamedTuple):
    """A flow of liquid water, steam or both.

    `a + b` merges two streams at the lower pressure, and `a * 0.3` takes a share of one.

    Attributes:
        flow: In kg/s.
        enthalpy_flow: In W, from liquid at the triple point.
        pressure: Absolute, in Pa.
    """

    flow: float
    enthalpy_flow: float
    pressure: float

    @classmethod
    def at(cls, temperature: float, pressure: float, *, flow: float) -> "Water":
        """Liquid up to and at the boiling point, steam above it.

        Args:
            temperature: In K.
            pressure: Absolute, in Pa.
            flow: In kg/s.
        """
        return cls(flow, flow * h2o.enthalpy(temperature, pressure) if flow else 0.0, pressure)

    @classmethod
    def saturated(cls, pressure: float, *, flow: float, vapour_fraction: float) -> "Water":
        """Water or steam at its boiling point.

        Args:
            pressure: Absolute, in Pa.
            flow: In kg/s.
            vapour_fraction: The share that is steam, from 0 to 1.
        """
        boiling = h2o.saturation_temperature(pressure)
        enthalpy = h2o.liquid_enthalpy(boiling) + vapour_fraction * h2o.latent_heat(boiling)
        return cls(flow, flow * enthalpy, pressure)

    def with_temperature(self, temperature: float) -> "Water":
        """The same flow at another temperature.

        Args:
            temperature: In K.
        """
        flow = self.flow
        return self.with_enthalpy(flow * h2o.enthalpy(temperature, self.pressure) if flow else 0.0)

    def with_enthalpy(self, enthalpy_flow: float) -> "Water":
        """The same flow with another enthalpy flow.

        Args:
            enthalpy_flow: In W.
        """
        return from_fields(Water, (self.flow, enthalpy_flow) + self[2:])  # noqa: RUF005

    def __add__(self, other: "Water") -> "Water":  # type: ignore[override]
        pressure = min((not self.flow, self.pressure), (not other.flow, other.pressure))[1]
        sums = self.flow + other.flow, self.enthalpy_flow + other.enthalpy_flow, pressure
        return from_fields(Water, sums + (self if self.flow else other)[3:])

    def __mul__(self, share: float) -> "Water":  # type: ignore[override]
        shares = self.flow * share, self.enthalpy_flow * share
        return from_fields(Water, shares + self[2:])

    def __rmul__(self, share: float) -> "Water":  # type: ignore[override]
        return self * share

    @property
    def components(self) -> Components:
        """The flow of each component by name, in kg/s."""
        return from_fields(Components, (0.0, 0.0, self.flow, 0.0, 0.0, 0.0))

    @property
    def water_flow(self) -> float:
        """The same as `flow`."""
        return self.flow

    @property
    def temperature(self) -> float:
        """In K; NaN for an empty stream."""
        if not self.flow > 0:
            return nan
        return h2o.temperature_of(self.enthalpy_flow / self.flow, self.pressure)

    @property
    def vapour_fraction(self) -> float:
        """The share that is steam, from 0 to 1."""
        if not self.flow > 0:
            return nan
        return h2o.vapour_fraction(self.enthalpy_flow / self.flow, self.pressure)
