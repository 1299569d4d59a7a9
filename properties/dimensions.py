"""What a number means: its SI unit inside the program and the units it is shown in.

Every unit string here but `us_printed` is one that a stock pint registry reads.
"""

from dataclasses import dataclass, replace
from typing import Literal

Reads = Literal[
    "plain",
    "temperature",  # 10 °C is 283.15 K
    "difference",  # 10 °C is 10 K; gauge pressures make no sense
    "pressure",  # absolute, or gauge on the site's pressure
    "speed",  # revolutions, never radians
    "fraction",
    "dryness",
    "moisture",
    "flow",  # may be given by the year
    "solids_flow",
    "gas_flow",  # a mass, or a normal, standard or actual volume
    "normal_volume",  # its volumes are at 0 °C and 1 atm, and may be typed as Nm³ or scf
    "emission",  # may name CO2
    "concentration",  # of a trace in water; may name what it is counted as
    "solids_content",  # the same, in dry solids
    "gas_concentration",  # the same, in a normal volume
    "money",  # a pure number, typed with its currency
    "yearly_money",  # the same, shown and typed with "/a"
]


@dataclass(frozen=True)
class Dimension:
    """A kind of quantity. Its units are written as pint reads them.

    Attributes:
        name: What messages call it, such as "mass flow".
        si: Its unit inside the program.
        metric: The unit that it is shown in by default.
        us: Its unit with US units. JSON and CSV always use this one.
        reads: The rules by which typed text is read. As a "temperature", 10 °C is 283.15 K; as a
            "difference", it is 10 K.
        currency: For money, the plant's currency once that is known.
        us_printed: The US unit that people see, if it is not `us`. It is written as it is typed.
        residue: In SI, the size below which people see 0, as it is only what rounding has left.
    """

    name: str
    si: str
    metric: str
    us: str
    reads: Reads = "plain"
    currency: str = ""  # of money, once the plant's is known
    us_printed: str = ""
    residue: float = 0.0

    @property
    def for_programs(self) -> "Dimension":
        """As JSON, CSV and `Table.rows` give it: in `us`, and with every value as it is."""
        return replace(self, us_printed="", residue=0.0)

    @property
    def is_money(self) -> bool:
        """Whether it is typed and shown with a currency."""
        return self.reads in ("money", "yearly_money")


# A target of 0 kW counts as met within 0.1 W. The other limits are about what that amounts to.
_LEAST_POWER = 0.1
_LEAST_ENERGY = _LEAST_POWER * 1000 * 3600
_LEAST_ENERGY_PER_MASS = 0.36  # 0.1 W for 1 t/h
_LEAST_FLOW = 1e-5 / 3600  # the fuel for 0.1 W
_LEAST_TONNAGE = 0.1
_LEAST_VOLUME_FLOW = _LEAST_FLOW / 1000
_LEAST_MONEY = 0.005
_ROUNDING = 1e-9

NUMBER = Dimension("number", "", "", "")
FRACTION = Dimension("fraction", "", "percent", "percent", "fraction", residue=_ROUNDING)
DRYNESS = Dimension("dryness", "", "percent", "percent", "dryness", residue=_ROUNDING)
MOISTURE = Dimension("moisture", "", "percent", "percent", "moisture", residue=_ROUNDING)
WATER_CONTENT = Dimension("water content", "kg/kg", "kg/kg", "lb/lb", residue=_ROUNDING)
HUMIDITY = Dimension("humidity", "kg/kg", "g/kg", "lb/lb", residue=_ROUNDING)

TEMPERATURE = Dimension("temperature", "K", "degC", "degF", "temperature", residue=_ROUNDING)
TEMPERATURE_DIFFERENCE = Dimension(
    "temperature difference", "K", "K", "delta_degF", "difference", residue=_ROUNDING
)
PRESSURE = Dimension(
    "pressure", "Pa", "bar", "psi", "pressure", us_printed="psia", residue=_ROUNDING
)
PRESSURE_DIFFERENCE = Dimension(
    "pressure difference", "Pa", "Pa", "inch_H2O", "difference", residue=_ROUNDING
)

MASS = Dimension("mass", "kg", "kg", "lb", residue=_ROUNDING)
TONNAGE = Dimension("mass", "kg", "t", "short_ton", residue=_LEAST_TONNAGE)
LENGTH = Dimension("length", "m", "m", "ft")
AREA = Dimension("area", "m**2", "m**2", "ft**2", residue=_ROUNDING)
VOLUME = Dimension("volume", "m**3", "m**3", "ft**3", residue=_ROUNDING)
VOLUME_PER_AREA = Dimension("volume per area", "m**3/m**2", "m**3/m**2", "ft**3/ft**2")
ANGLE = Dimension("angle", "radian", "degree", "degree")
DURATION = Dimension("duration", "s", "min", "min")
HOURS = Dimension("time", "s", "h", "h")
DAYS = Dimension("time in days", "s", "day", "day")
VELOCITY = Dimension("velocity", "m/s", "m/s", "ft/min")
SPEED = Dimension("rotational speed", "revolution/s", "rpm", "rpm", "speed")
RATE = Dimension("rate", "1/s", "1/s", "1/s")
DENSITY = Dimension("density", "kg/m**3", "kg/m**3", "lb/ft**3")
MASS_PER_AREA = Dimension("mass per area", "kg/m**2", "kg/m**2", "lb/ft**2")
DIFFUSIVITY = Dimension("diffusivity", "m**2/s", "m**2/s", "ft**2/h")

CONCENTRATION = Dimension("concentration", "kg/m**3", "mg/L", "mg/L", "concentration")
SOLIDS_CONTENT = Dimension("content of the dry solids", "kg/kg", "g/kg", "g/kg", "solids_content")
GAS_CONCENTRATION = Dimension(
    "concentration in gas",
    "kg/m**3",
    "mg/m**3",
    "mg/m**3",
    "gas_concentration",
    us_printed="mg/scf",
)

MASS_FLOW = Dimension("mass flow", "kg/s", "kg/h", "lb/h", "flow", residue=_LEAST_FLOW)
SOLIDS_FLOW = Dimension("solids flow", "kg/s", "kg/h", "lb/h", "solids_flow", residue=_LEAST_FLOW)
GAS_FLOW = Dimension("gas flow", "kg/s", "kg/h", "lb/h", "gas_flow", residue=_LEAST_FLOW)
VOLUME_FLOW = Dimension(
    "volume flow", "m**3/s", "m**3/h", "ft**3/min", "flow", residue=_LEAST_VOLUME_FLOW
)
# However little there is of a trace, it is real.
TRACE_LOAD = replace(MASS_FLOW, residue=0.0)
TRACE_TONNAGE = replace(TONNAGE, residue=0.0)
GAS_VOLUME_FLOW = replace(VOLUME_FLOW, us_printed="acfm")
LIQUID_VOLUME_FLOW = replace(VOLUME_FLOW, us_printed="gpm")
MASS_FLUX = Dimension("mass flux", "kg/m**2/s", "kg/m**2/h", "lb/ft**2/h", residue=_LEAST_FLOW)

# For programs these stay in Nm³, as pint has no scf and its ft³ would be taken for one.
NORMAL_VOLUME = Dimension(
    "normal volume", "m**3", "m**3", "m**3", "normal_volume", us_printed="scf", residue=_ROUNDING
)
NORMAL_VOLUME_FLOW = Dimension(
    "normal flow",
    "m**3/s",
    "m**3/h",
    "m**3/h",
    "normal_volume",
    us_printed="scfm",
    residue=_LEAST_VOLUME_FLOW,
)
GAS_YIELD = Dimension(
    "gas yield", "m**3/kg", "m**3/kg", "m**3/kg", "normal_volume", us_printed="scf/lb"
)
DOSE = Dimension("dose", "kg/kg", "kg/t", "lb/short_ton")
LOADING_RATE = Dimension("loading rate", "kg/m**3/s", "kg/m**3/day", "lb/ft**3/day")
EVAPORATION_PER_VOLUME = Dimension("evaporation per volume", "kg/m**3/s", "kg/m**3/h", "lb/ft**3/h")
DAILY_RATE = Dimension("rate", "1/s", "1/day", "1/day")
POWER_DENSITY = Dimension("power per volume", "W/m**3", "W/m**3", "W/ft**3")

HEAT = Dimension("heat", "J", "MWh", "megaBtu", us_printed="MMBtu", residue=_LEAST_ENERGY)
ELECTRICITY = Dimension("electricity", "J", "MWh", "MWh", residue=_LEAST_ENERGY)
POWER = Dimension("power", "W", "kW", "kW", residue=_LEAST_POWER)
HEAT_FLOW = Dimension("heat flow", "W", "kW", "Btu/h", us_printed="MMBtu/h", residue=_LEAST_POWER)
CONDUCTANCE = Dimension("thermal conductance", "W/K", "kW/K", "Btu/h/delta_degF")
HEAT_FLUX = Dimension("heat flux", "W/m**2", "W/m**2", "Btu/h/ft**2", residue=_ROUNDING)
IRRADIATION = Dimension("irradiation", "J/m**2", "kWh/m**2", "kWh/m**2")
MOLAR_ENERGY = Dimension("molar energy", "J/mol", "kJ/mol", "kJ/mol")
SPECIFIC_ENTHALPY = Dimension("specific enthalpy", "J/kg", "kJ/kg", "Btu/lb", residue=_ROUNDING)
SPECIFIC_HEAT_USE = Dimension(
    "heat per mass", "J/kg", "kWh/t", "Btu/lb", residue=_LEAST_ENERGY_PER_MASS
)
SPECIFIC_ELECTRICITY = Dimension(
    "electricity per mass", "J/kg", "kWh/t", "kWh/short_ton", residue=_LEAST_ENERGY_PER_MASS
)
HEAT_CAPACITY = Dimension("heat capacity", "J/kg/K", "kJ/kg/K", "Btu/lb/delta_degF")
AREAL_HEAT_CAPACITY = Dimension(
    "heat capacity per area", "J/m**2/K", "kJ/m**2/K", "Btu/ft**2/delta_degF"
)
CONDUCTIVITY = Dimension("thermal conductivity", "W/m/K", "W/m/K", "Btu/h/ft/delta_degF")
HEAT_TRANSFER_COEFFICIENT = Dimension(
    "heat-transfer coefficient", "W/m**2/K", "W/m**2/K", "Btu/h/ft**2/delta_degF"
)

YEARS = Dimension("time in years", "s", "year", "year")
EMISSION_FACTOR = Dimension("emission factor", "kg/J", "kg/kWh", "lb/kWh", "emission")
EMISSION_PER_MASS = Dimension(
    "emission per mass", "kg/kg", "kg/t", "lb/short_ton", "emission", residue=_ROUNDING
)
MONEY = Dimension("money", "", "", "", "money", residue=_LEAST_MONEY)
YEARLY_MONEY = Dimension("money a year", "", "", "", "yearly_money", residue=_LEAST_MONEY)
COST_RATE = Dimension(
    "money per time", "1/s", "1/h", "1/h", "money", residue=_LEAST_MONEY / 8760 / 3600
)
HEAT_PRICE = Dimension("price of heat", "1/J", "1/kWh", "1/megaBtu", "money")
ELECTRICITY_PRICE = Dimension("price of electricity", "1/J", "1/kWh", "1/kWh", "money")
COST_PER_MASS = Dimension(
    "money per mass", "1/kg", "1/t", "1/short_ton", "money", residue=_ROUNDING
)
PRICE_PER_WET_MASS = Dimension("price per wet mass", "1/kg", "1/t", "1/short_ton", "money")
