"""A flow of humid gas: an ideal mixture of dry gas and real steam at its partial pressure."""

from collections.abc import Callable
from functools import lru_cache
from math import inf, nan
from typing import NamedTuple

from properties import dry_gas
from properties import water as h2o
from properties.roots import find_root
from properties.streams.components import Components, from_fields


class Gas(NamedTuple):
    """A flow of humid gas. Water beyond saturation travels as mist or frost.

    `a + b` merges two streams at the lower pressure, and `a * 0.3` takes a share of one.

    Attributes:
        n2: Nitrogen with the air's argon, in kg/s.
        o2: Oxygen, in kg/s.
        co2: Carbon dioxide, in kg/s.
        water: Vapour and mist, in kg/s.
        enthalpy_flow: In W, from dry gas at 0 °C and liquid water at its triple point.
        pressure: Absolute, in Pa.
    """

    n2: float
    o2: float
    co2: float
    water: float
    enthalpy_flow: float
    pressure: float

    @classmethod
    def at(
        cls,
        temperature: float,
        pressure: float,
        *,
        n2: float = 0.0,
        o2: float = 0.0,
        co2: float = 0.0,
        water: float = 0.0,
    ) -> "Gas":
        """A gas of any composition, at equilibrium.

        Args:
            temperature: In K.
            pressure: Absolute, in Pa.
            n2: Nitrogen with the air's argon, in kg/s.
            o2: Oxygen, in kg/s.
            co2: Carbon dioxide, in kg/s.
            water: Vapour and mist, in kg/s.
        """
        return cls(n2, o2, co2, water, 0.0, pressure).with_temperature(temperature)

    @classmethod
    def air(cls, temperature: float, pressure: float, *, dry_flow: float, humidity: float) -> "Gas":
        """Humid air.

        Args:
            temperature: In K.
            pressure: Absolute, in Pa.
            dry_flow: The dry air, in kg/s.
            humidity: Water for each kg of dry air, in kg.
        """
        return cls.at(
            temperature,
            pressure,
            n2=dry_flow * dry_gas.AIR_NITROGEN,
            o2=dry_flow * dry_gas.AIR_OXYGEN,
            co2=dry_flow * dry_gas.AIR_CARBON_DIOXIDE,
            water=dry_flow * humidity,
        )

    def with_temperature(self, temperature: float) -> "Gas":
        """The same gas at equilibrium at another temperature. Steam at its boiling point is dry.

        Args:
            temperature: In K.
        """
        return self.with_enthalpy(enthalpy_at(self, temperature))

    def with_water(self, water: float, temperature: float) -> "Gas":
        """The same dry gas with another water flow.

        Args:
            water: Vapour and mist, in kg/s.
            temperature: In K.
        """
        return from_fields(Gas, self[:3] + (water,) + self[4:]).with_temperature(temperature)  # noqa: RUF005

    def plus_water(self, water: float, enthalpy_flow: float) -> "Gas":
        """The same gas with water, in any phase, and enthalpy added to it.

        Args:
            water: What is added, in kg/s.
            enthalpy_flow: What is added, the water's own included, in W.
        """
        sums = self.water + water, self.enthalpy_flow + enthalpy_flow
        return from_fields(Gas, self[:3] + sums + self[5:])

    def with_enthalpy(self, enthalpy_flow: float) -> "Gas":
        """The same gas with another enthalpy flow.

        Args:
            enthalpy_flow: In W.
        """
        return from_fields(Gas, self[:4] + (enthalpy_flow,) + self[5:])  # noqa: RUF005

    def with_pressure(self, pressure: float) -> "Gas":
        """The same gas and enthalpy flow at another pressure.

        Args:
            pressure: Absolute, in Pa.
        """
        return from_fields(Gas, self[:5] + (pressure,) + self[6:])  # noqa: RUF005

    def __add__(self, other: "Gas") -> "Gas":  # type: ignore[override]
        n2, o2, co2, water, enthalpy, pressure = self[:6]
        empty, other_empty = not n2 + o2 + co2 + water, not other.flow
        lower = other.pressure < pressure if empty == other_empty else empty
        sums = (
            n2 + other.n2,
            o2 + other.o2,
            co2 + other.co2,
            water + other.water,
            enthalpy + other.enthalpy_flow,
            other.pressure if lower else pressure,
        )
        return from_fields(Gas, sums + (other if empty else self)[6:])

    def __mul__(self, share: float) -> "Gas":  # type: ignore[override]
        n2, o2, co2, water, enthalpy = self[:5]
        shares = n2 * share, o2 * share, co2 * share, water * share, enthalpy * share
        return from_fields(Gas, shares + self[5:])

    def __rmul__(self, share: float) -> "Gas":  # type: ignore[override]
        return self * share

    def saturated_vapour_flow(self, temperature: float) -> float:
        """The most vapour that this dry gas can carry, in kg/s; infinite from the boiling point up.

        Args:
            temperature: In K.
        """
        saturation = h2o.saturation_pressure(temperature)
        if saturation >= self.pressure * (1.0 - 1e-13):
            return inf
        return carrier_flow(self) * saturation / (self.pressure - saturation)

    def partial_pressure(self, vapour: float) -> float:
        """The partial pressure, in Pa, that a flow of vapour would have in this dry gas.

        Args:
            vapour: In kg/s.
        """
        if vapour <= 0:
            return 0.0
        return self.pressure * vapour / (vapour + carrier_flow(self))

    def enthalpy_without_mist(self, temperature: float, vapour: float) -> float:
        """The enthalpy flow, in W, of this dry gas with a flow of vapour.

        Args:
            temperature: In K.
            vapour: In kg/s. None of it condenses, even beyond saturation.
        """
        dry = dry_gas.enthalpy(self.n2, self.o2, self.co2, temperature)
        return dry + vapour * h2o.vapour_enthalpy(temperature, self.partial_pressure(vapour))

    @property
    def components(self) -> Components:
        """The flow of each component by name, in kg/s."""
        return from_fields(Components, (0.0, 0.0, self.water, self.n2, self.o2, self.co2))

    @property
    def flow(self) -> float:
        """The whole mass flow, in kg/s."""
        return self.n2 + self.o2 + self.co2 + self.water

    @property
    def water_flow(self) -> float:
        """Vapour and mist, in kg/s."""
        return self.water

    @property
    def dry_flow(self) -> float:
        """The gas without its water, in kg/s."""
        return self.n2 + self.o2 + self.co2

    @property
    def dry_moles(self) -> float:
        """The gas without its water, in mol/s."""
        return dry_gas.moles(self.n2, self.o2, self.co2)

    @property
    def temperature(self) -> float:
        """In K; NaN for an empty stream."""
        return _equilibrium(self)[0]

    @property
    def vapour_flow(self) -> float:
        """The water that is vapour, in kg/s."""
        return _equilibrium(self)[1]

    @property
    def mist_flow(self) -> float:
        """The water that is mist or frost, in kg/s."""
        return self.water - self.vapour_flow

    @property
    def moles(self) -> float:
        """Of the gas phase, in mol/s."""
        return self.dry_moles + self.vapour_flow / h2o.MOLAR_MASS

    @property
    def vapour_pressure(self) -> float:
        """The vapour's partial pressure, in Pa."""
        return self.partial_pressure(self.vapour_flow)

    @property
    def humidity(self) -> float:
        """Vapour for each kg of dry gas; mist is not counted."""
        dry = self.dry_flow
        return self.vapour_flow / dry if dry > 0 else nan

    @property
    def relative_humidity(self) -> float:
        """Over ice below 0 °C; undefined above water's critical temperature."""
        temperature = self.temperature
        if not temperature < h2o.CRITICAL_TEMPERATURE:
            return nan
        if self.mist_flow > 0:
            return 1.0
        return min(self.vapour_pressure / h2o.saturation_pressure(temperature), 1.0)

    @property
    def dew_point(self) -> float:
        """The frost point below 0 °C; undefined for bone-dry gas."""
        if self.mist_flow > 0:
            return self.temperature
        dew_point = h2o.saturation_temperature(self.vapour_pressure)
        return dew_point if dew_point > h2o.COLDEST else nan

    @property
    def wet_bulb(self) -> float:
        """The temperature of adiabatic saturation, over ice where water would freeze."""
        if not self.flow > 0:
            return nan
        if self.mist_flow > 0:
            return self.temperature
        boiling = h2o.saturation_temperature(self.pressure)
        return _saturation_temperature(self, boiling) if self.dry_flow > 0 else boiling

    @property
    def volume_flow(self) -> float:
        """Actual volume, as an ideal gas."""
        if not self.flow > 0:
            return 0.0
        return self.moles * dry_gas.GAS_CONSTANT * self.temperature / self.pressure

    @property
    def oxygen(self) -> float:
        """Share by volume of the humid gas."""
        moles = self.moles
        return self.o2 / dry_gas.OXYGEN_MOLAR_MASS / moles if moles > 0 else nan

    @property
    def dry_oxygen(self) -> float:
        """Share by volume of the dry gas, as an analyser behind a cooler reads it."""
        moles = self.dry_moles
        return self.o2 / dry_gas.OXYGEN_MOLAR_MASS / moles if moles > 0 else nan

    @property
    def heat_capacity_flow(self) -> float:
        """Of the gas phase with no change of phase, in W/K."""
        if not self.flow > 0:
            return 0.0
        temperature, vapour = _equilibrium(self)
        warmer = self.enthalpy_without_mist(temperature + 1.0, vapour)
        return warmer - self.enthalpy_without_mist(temperature, vapour)


def carrier_flow(gas: Gas) -> float:
    """The flow of vapour that has as many moles as the dry gas."""
    return dry_gas.moles(gas.n2, gas.o2, gas.co2) * h2o.MOLAR_MASS


def enthalpy_at(gas: Gas, temperature: float) -> float:
    """The enthalpy flow that this gas has at equilibrium at a temperature."""
    n2, o2, co2, water = gas[:4]
    if not n2 + o2 + co2 + water:
        return 0.0
    dry = dry_gas.enthalpy(n2, o2, co2, temperature)
    if not water:
        return dry
    partial_pressure = gas.partial_pressure(water)
    if h2o.TRIPLE_PRESSURE < partial_pressure < 0.999 * h2o.saturation_pressure(temperature):
        return dry + water * h2o.if97_enthalpy(temperature, partial_pressure)
    vapour = gas.saturated_vapour_flow(temperature)
    if vapour < water:
        mist = (water - vapour) * h2o.condensed_enthalpy(temperature)
        return dry + vapour * h2o.steam_enthalpy(temperature) + mist
    return dry + water * h2o.vapour_enthalpy(temperature, partial_pressure)


def reacted(gas: Gas, made: Components, enthalpy_flow: float, pressure: float) -> Gas:
    """The gas with what a fire makes and uses up, and the fire's enthalpy, at this pressure."""
    changed = (
        gas.n2 + made.n2,
        max(gas.o2 + made.o2, 0.0),
        gas.co2 + made.co2,
        gas.water + made.water,
        gas.enthalpy_flow + enthalpy_flow,
        pressure,
    )
    return from_fields(Gas, changed + gas[6:])


def _spare_enthalpy(gas: Gas, temperature: float, condensed: float) -> float:
    """The enthalpy left for evaporation, with all the water condensed at this temperature."""
    dry = dry_gas.enthalpy(gas.n2, gas.o2, gas.co2, temperature)
    return gas.enthalpy_flow - dry - gas.water * condensed


def _saturation_temperature(gas: Gas, highest: float) -> float:
    """The temperature at which the gas is just saturated, in a form that holds for pure steam."""
    n2, o2, co2, water, enthalpy, pressure = gas[:6]
    carrier, dry = carrier_flow(gas), dry_gas.enthalpy_curve(n2, o2, co2)

    def excess(temperature: float, frozen: bool = False) -> float:
        saturation = h2o.saturation_pressure(temperature)
        condensed = (h2o.ice_enthalpy if frozen else h2o.liquid_enthalpy)(temperature)
        latent = h2o.steam_enthalpy(temperature) - condensed
        spare = enthalpy - dry(temperature) - water * condensed
        return (pressure - saturation) * spare - carrier * saturation * latent

    freezing = h2o.TRIPLE_TEMPERATURE
    if highest > freezing:
        if (thawed := excess(freezing)) >= 0:
            if (warmest := excess(highest)) >= 0:  # only by rounding
                return highest
            return find_root(excess, freezing, highest, at_low=thawed, at_high=warmest)
        if excess(freezing, True) >= 0:
            return freezing  # part mist and part frost
    if excess(h2o.COLDEST, True) <= 0:
        return h2o.COLDEST
    return find_root(lambda t: excess(t, True), h2o.COLDEST, min(highest, freezing))


def _clear_temperature(
    gas: Gas, dry: Callable[[float], float], partial_pressure: float, dew_point: float
) -> float | None:
    """By secants, for half the work of a bracket. None if it is near its dew point or very hot."""
    n2, o2, co2, water, enthalpy = gas[:5]
    slope = 1010.0 * (n2 + o2 + co2) + 1880.0 * water
    temperature = h2o.ZERO_CELSIUS + (enthalpy - 2.501e6 * water) / slope
    pressure = max(partial_pressure, h2o.TRIPLE_PRESSURE)
    coldest = max(dew_point, h2o.TRIPLE_TEMPERATURE) + 0.01
    step = before = 0.0
    for _ in range(8):
        if not coldest < temperature < dry_gas.BREAK_TEMPERATURE:
            break
        excess = dry(temperature) + water * h2o.if97_enthalpy(temperature, pressure) - enthalpy
        if step:
            slope = (before - excess) / step
        if not slope > 0.0:
            break
        last, step, before = step, excess / slope, excess
        temperature -= step
        # What is left is the last two steps times the curvature, which is about 0.001/K.
        if abs(step) < 1e-11 or 0.0 < abs(last * step) < 1e-10:
            return temperature
    return None


@lru_cache(maxsize=256)
def _equilibrium(gas: Gas) -> tuple[float, float]:
    """Temperature and vapour flow."""
    n2, o2, co2, water, enthalpy = gas[:5]
    flow = n2 + o2 + co2 + water
    if not flow > 0:
        return nan, 0.0
    if not 1e-100 < flow < 1e100:  # keep the products below from under- or overflowing
        scale = 1e150 if flow < 1 else 1e-150
        temperature, vapour = _equilibrium(gas * scale)
        return temperature, min(vapour / scale, water)
    partial_pressure = gas.partial_pressure(water)
    dew_point = h2o.saturation_temperature(partial_pressure)
    dry = dry_gas.enthalpy_curve(n2, o2, co2)
    if (clear := _clear_temperature(gas, dry, partial_pressure, dew_point)) is not None:
        return clear, water

    def excess(temperature: float) -> float:
        vapour = water * h2o.vapour_enthalpy(temperature, partial_pressure)
        return dry(temperature) + vapour - enthalpy

    deficit = -excess(dew_point)
    if deficit >= -1e-13 * abs(enthalpy):
        # No gas here has a heat capacity below 650 J/kg/K, which brackets the root closely.
        hottest = min(dew_point + max(deficit, 0.0) / (650.0 * flow), h2o.HOTTEST_STEAM)
        return find_root(excess, dew_point, hottest, at_low=-deficit), water

    # Pure steam satisfies the saturation balance trivially at its boiling point, so look below.
    liquid_at_dew_point = h2o.condensed_enthalpy(dew_point)
    if (
        gas.dry_flow <= 1e-12 * gas.water
        and _spare_enthalpy(gas, dew_point, liquid_at_dew_point) > 0
    ):
        temperature = dew_point
    else:
        temperature = _saturation_temperature(gas, dew_point - 1e-10)
    vapour = gas.saturated_vapour_flow(temperature)
    subcooled = not gas.dry_flow and temperature < dew_point  # which leaves no vapour at all
    if h2o.saturation_pressure(temperature) > 0.5 * gas.pressure and not subcooled:
        # Near boiling, the energy balance fixes the vapour far better than saturation does.
        condensed = h2o.condensed_enthalpy(temperature)
        latent = h2o.steam_enthalpy(temperature) - condensed
        vapour = _spare_enthalpy(gas, temperature, condensed) / latent
    return temperature, min(max(vapour, 0.0), gas.water)


def humidity_at(vapour_pressure: float, pressure: float, molar_mass: float) -> float:
    """Kg of vapour for each kg of a dry gas with this molar mass."""
    return h2o.MOLAR_MASS / molar_mass * vapour_pressure / (pressure - vapour_pressure)
