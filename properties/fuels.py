"""Fuels and their complete combustion. Heating values are at 25 °C, in J for each kg of fuel."""

from functools import lru_cache
from typing import NamedTuple

from properties import dry_gas
from properties import sludge as laws
from properties import water as h2o
from properties.sludge import HEATING_VALUE_TEMPERATURE, SludgeProperties
from properties.streams.components import Components, from_fields

# Atomic masses in kg/mol, taken from the molecules' so that burning conserves mass exactly.
OXYGEN_MASS = dry_gas.OXYGEN_MOLAR_MASS / 2.0
CARBON_MASS = dry_gas.CARBON_DIOXIDE_MOLAR_MASS - dry_gas.OXYGEN_MOLAR_MASS
HYDROGEN_MASS = (h2o.MOLAR_MASS - OXYGEN_MASS) / 2.0
NITROGEN_MASS = 0.0140067
SULPHUR_MASS = 0.032065

_LATENT_HEAT = h2o.latent_heat(HEATING_VALUE_TEMPERATURE)
_VAPOUR_ENTHALPY = h2o.steam_enthalpy(HEATING_VALUE_TEMPERATURE)


class Fuel(NamedTuple):
    """The elements are shares by mass, and sum to 1. The energy balance rests on the LHV."""

    name: str
    carbon: float
    hydrogen: float
    oxygen: float
    nitrogen: float
    sulphur: float
    lower_heating_value: float
    higher_heating_value: float
    fossil_share: float  # of its carbon
    sludge: SludgeProperties | None = None  # whose organic matter this is, if it is not bought

    @property
    def carbon_dioxide_formed(self) -> float:
        """In kg for each kg of fuel, as are the next three. It includes the fuel's own."""
        return self.carbon * dry_gas.CARBON_DIOXIDE_MOLAR_MASS / CARBON_MASS

    @property
    def water_formed(self) -> float:
        return self.hydrogen * h2o.MOLAR_MASS / (2.0 * HYDROGEN_MASS)

    @property
    def sulphur_dioxide_formed(self) -> float:
        return self.sulphur * (1.0 + dry_gas.OXYGEN_MOLAR_MASS / SULPHUR_MASS)

    @property
    def oxygen_needed(self) -> float:
        oxides = self.carbon_dioxide_formed + self.water_formed + self.sulphur_dioxide_formed
        return oxides - self.carbon - self.hydrogen - self.sulphur - self.oxygen


class Combustion(NamedTuple):
    """The burning of `flow` kg/s of a fuel, which a unit returns among its `drawn` streams.

    It enters a balance like a stream. `components` is the net change that burning makes, so
    oxygen is negative. A bought fuel arrives with it, at 25 °C. Sludge has arrived by a port, so
    its organic solids are negative; a gas holds no SO₂, so that counts as bound in the ash.
    """

    fuel: Fuel
    flow: float

    @property
    def bought(self) -> bool:
        return self.fuel.sludge is None

    @property
    def components(self) -> Components:
        fuel, flow = self
        return from_fields(Components, [flow * made for made in _burning_one_kg(fuel)[0]])

    @property
    def enthalpy_flow(self) -> float:
        """The enthalpy that makes burning at 25 °C, with the water as vapour, give `lower_heat`."""
        return self.flow * _burning_one_kg(self.fuel)[1]

    @property
    def lower_heat(self) -> float:
        return self.flow * self.fuel.lower_heating_value

    @property
    def higher_heat(self) -> float:
        return self.flow * self.fuel.higher_heating_value

    @property
    def carbon_dioxide(self) -> float:
        return self.flow * self.fuel.carbon_dioxide_formed

    @property
    def fossil_carbon_dioxide(self) -> float:
        return self.carbon_dioxide * self.fuel.fossil_share


@lru_cache(maxsize=16)
def _burning_one_kg(fuel: Fuel) -> tuple[Components, float]:
    made = Components(
        organic=0.0 if fuel.sludge is None else -1.0,
        mineral=fuel.sulphur_dioxide_formed,
        water=fuel.water_formed,
        n2=fuel.nitrogen,
        o2=-fuel.oxygen_needed,
        co2=fuel.carbon_dioxide_formed,
    )
    enthalpy = fuel.lower_heating_value + made.water * _VAPOUR_ENTHALPY
    enthalpy += dry_gas.enthalpy(made.n2, made.o2, made.co2, HEATING_VALUE_TEMPERATURE)
    if fuel.sludge is not None:
        enthalpy += made.solids * laws.solids_enthalpy(fuel.sludge, HEATING_VALUE_TEMPERATURE)
    return made, enthalpy


class Molecule(NamedTuple):
    atoms: tuple[float, float, float, float]  # C, H, O, N
    higher_heat: float  # J/mol


# Heats of combustion: ISO 6976:2016, quoted second-hand.
METHANE = Molecule((1, 4, 0, 0), 890.6e3)
ETHANE = Molecule((2, 6, 0, 0), 1560.7e3)
PROPANE = Molecule((3, 8, 0, 0), 2219.2e3)
CARBON_DIOXIDE = Molecule((1, 0, 2, 0), 0.0)
NITROGEN = Molecule((0, 0, 0, 2), 0.0)


def gas_mixture(name: str, moles: dict[Molecule, float], fossil_share: float) -> Fuel:
    c, h, o, n = (
        atomic_mass * sum(molecule.atoms[place] * share for molecule, share in moles.items())
        for place, atomic_mass in enumerate(
            (CARBON_MASS, HYDROGEN_MASS, OXYGEN_MASS, NITROGEN_MASS)
        )
    )
    mass = c + h + o + n
    higher = sum(molecule.higher_heat * share for molecule, share in moles.items()) / mass
    fuel = Fuel(name, c / mass, h / mass, o / mass, n / mass, 0.0, higher, higher, fossil_share)
    return fuel._replace(lower_heating_value=higher - fuel.water_formed * _LATENT_HEAT)


def _oil(name: str, hydrogen_to_carbon: float, lower: float) -> Fuel:
    carbon = CARBON_MASS / (CARBON_MASS + hydrogen_to_carbon * HYDROGEN_MASS)
    fuel = Fuel(name, carbon, 1.0 - carbon, 0.0, 0.0, 0.0, lower, lower, 1.0)
    return fuel._replace(higher_heating_value=lower + fuel.water_formed * _LATENT_HEAT)


# An assumed pipeline gas, by volume.
NATURAL_GAS = gas_mixture(
    "natural gas",
    {METHANE: 0.93, ETHANE: 0.04, PROPANE: 0.01, NITROGEN: 0.013, CARBON_DIOXIDE: 0.007},
    fossil_share=1.0,
)

# An assumed light distillate, with no sulphur.
FUEL_OIL = _oil("fuel oil", 1.8, 43.2e6)


@lru_cache(maxsize=16)
def biogas(methane_share: float = 0.62) -> Fuel:
    """Dry digester gas: this share of methane by volume, and carbon dioxide for the rest."""
    return gas_mixture("biogas", {METHANE: methane_share, CARBON_DIOXIDE: 1.0 - methane_share}, 0.0)


# Chen et al. (2016), Table 1: C, H, O, N and S in the dry solids. The rest is ash.
_CHEN_ELEMENTS = (0.3564, 0.0551, 0.2257, 0.0418, 0.0119)


@lru_cache(maxsize=16)
def organic_matter(sludge: SludgeProperties, fossil_share: float = 0.0) -> Fuel:
    """A sludge's organic solids: Chen's make-up, with this sludge's heating values."""
    c, h, o, n, s = (share / sum(_CHEN_ELEMENTS) for share in _CHEN_ELEMENTS)
    lower, higher = sludge.organic_lower_heating_value, sludge.organic_higher_heating_value
    return Fuel("sludge", c, h, o, n, s, lower, higher, fossil_share, sludge)
