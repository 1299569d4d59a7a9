"""A flow of sludge."""

from math import nan
from typing import NamedTuple

from properties import sludge as laws
from properties.sludge import SludgeProperties
from properties.water import latent_heat, liquid_enthalpy


def _wetting(material: SludgeProperties, solids: float, water: float) -> float:
    return solids * laws.wetting_enthalpy(material, max(water, 0.0) / solids) if solids > 0 else 0.0


class Sludge(NamedTuple):
    """Flows in kg/s and W. `a + b` merges two streams, and `a * 0.3` takes a share of one.

    `unreleased_heat` is the part of `enthalpy_flow` that mixed-in granules will give off once
    they are wetted through.
    """

    organic: float
    mineral: float
    water: float
    enthalpy_flow: float
    unreleased_heat: float
    material: SludgeProperties

    @classmethod
    def at(
        cls,
        temperature: float,
        *,
        organic: float,
        mineral: float,
        water: float,
        material: SludgeProperties,
        unreleased_heat: float = 0.0,
    ) -> "Sludge":
        solids = organic + mineral
        enthalpy = (
            solids * laws.solids_enthalpy(material, temperature)
            + water * liquid_enthalpy(temperature)
            + _wetting(material, solids, water)
            + unreleased_heat
            if solids or water  # an empty stream's temperature is NaN
            else 0.0
        )
        return cls(organic, mineral, water, enthalpy, unreleased_heat, material)

    def with_temperature(self, temperature: float) -> "Sludge":
        return self.with_water(self.water, temperature, unreleased_heat=self.unreleased_heat)

    def with_water(
        self, water: float, temperature: float, *, unreleased_heat: float = 0.0
    ) -> "Sludge":
        """The same solids with another water flow, by default wetted through."""
        return Sludge.at(
            temperature,
            organic=self.organic,
            mineral=self.mineral,
            water=water,
            material=self.material,
            unreleased_heat=unreleased_heat,
        )

    def with_enthalpy(self, enthalpy_flow: float) -> "Sludge":
        return self._replace(enthalpy_flow=enthalpy_flow)

    def separated(self, solids_share: float, water_share: float) -> tuple["Sludge", "Sludge"]:
        """The part with these shares, and the rest, both at this temperature.

        The heat of wetting stays with the solids, as it does in mixing. A part that has lost
        bound water thus carries a negative unreleased heat, which the next dryer must supply.
        """
        organic, mineral, water, enthalpy, unreleased, material = self
        solids = organic + mineral
        in_water = enthalpy
        if solids:
            in_water = water * liquid_enthalpy(self.temperature) if water else 0.0
        in_solids, held = enthalpy - in_water, unreleased + _wetting(material, solids, water)
        first, second = [
            Sludge(
                organic * of_solids,
                mineral * of_solids,
                water * of_water,
                in_solids * of_solids + in_water * of_water,
                held * of_solids - _wetting(material, solids * of_solids, water * of_water),
                material,
            )
            for of_solids, of_water in (
                (solids_share, water_share),
                (1.0 - solids_share, 1.0 - water_share),
            )
        ]
        return first, second

    def __add__(self, other: "Sludge") -> "Sludge":  # type: ignore[override]
        organic, mineral, water, enthalpy, unreleased, material = self
        organic_2, mineral_2, water_2, enthalpy_2, unreleased_2, _ = other
        solids, solids_2 = organic + mineral, organic_2 + mineral_2
        newly_unreleased = (
            _wetting(material, solids, water)
            + _wetting(material, solids_2, water_2)
            - _wetting(material, solids + solids_2, water + water_2)
        )
        return Sludge(
            organic + organic_2,
            mineral + mineral_2,
            water + water_2,
            enthalpy + enthalpy_2,
            unreleased + unreleased_2 + max(newly_unreleased, 0.0),
            material,
        )

    def __mul__(self, share: float) -> "Sludge":  # type: ignore[override]
        organic, mineral, water, enthalpy, unreleased, material = self
        return Sludge(
            organic * share,
            mineral * share,
            water * share,
            enthalpy * share,
            unreleased * share,
            material,
        )

    def __rmul__(self, share: float) -> "Sludge":  # type: ignore[override]
        return self * share

    @property
    def components(self) -> tuple[float, ...]:
        return (self.organic, self.mineral, self.water, 0.0, 0.0, 0.0)

    @property
    def flow(self) -> float:
        return self.organic + self.mineral + self.water

    @property
    def water_flow(self) -> float:
        return self.water

    @property
    def solids_flow(self) -> float:
        return self.organic + self.mineral

    @property
    def dryness(self) -> float:
        flow = self.flow
        return (self.organic + self.mineral) / flow if flow > 0 else nan

    @property
    def moisture(self) -> float:
        flow = self.flow
        return self.water / flow if flow > 0 else nan

    @property
    def water_content(self) -> float:
        solids = self.organic + self.mineral
        return self.water / solids if solids > 0 else nan

    @property
    def organic_share(self) -> float:
        solids = self.organic + self.mineral
        return self.organic / solids if solids > 0 else nan

    @property
    def temperature(self) -> float:
        organic, mineral, water, enthalpy, unreleased, material = self
        solids = organic + mineral
        if solids + water <= 0:
            return nan
        sensible = enthalpy - unreleased - _wetting(material, solids, water)
        return laws.sensible_temperature(material, solids, water, sensible)

    @property
    def volume_flow(self) -> float:
        """Bulk volume."""
        solids = self.solids_flow
        if solids <= 1e-12 * self.water:
            return self.water / laws.WATER_DENSITY
        return solids * laws.specific_volume(self.material, self.water / solids)

    @property
    def density(self) -> float:
        volume = self.volume_flow
        return self.flow / volume if volume > 0 else nan

    @property
    def higher_heating_value(self) -> float:
        """For each kg as it is, water included."""
        flow = self.flow
        return self.organic * self.material.organic_higher_heating_value / flow if flow else nan

    @property
    def lower_heating_value(self) -> float:
        """For each kg as it is, less the latent heat of its water at 25 °C."""
        released = self.organic * self.material.organic_lower_heating_value
        flow = self.flow
        absorbed = self.water * latent_heat(laws.HEATING_VALUE_TEMPERATURE)
        return (released - absorbed) / flow if flow else nan
