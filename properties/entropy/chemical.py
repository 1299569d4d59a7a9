"""Standard chemical exergies of fuels, at 25 °C and 1 atm in Szargut's environment."""

from math import log

from properties import dry_gas, fuels
from properties.fuels import Fuel
from properties.sludge import HEATING_VALUE_TEMPERATURE

STANDARD_RELATIVE_HUMIDITY = 0.7

# Szargut (2007), appendix 1: exergy less LHV is 28.9, 67.2 and 107.4 kJ/mol for methane, ethane
# and propane. The line through the first and the last misses ethane's exergy by 0.06 %.
_METHANE_EXCESS, _EXCESS_PER_CARBON = 28.9e3, 39.25e3
_RT = dry_gas.GAS_CONSTANT * HEATING_VALUE_TEMPERATURE
_NITROGEN_IN_AIR, _CARBON_DIOXIDE_IN_AIR = 0.773, 0.00039  # by volume, with the vapour


def chemical_exergy(fuel: Fuel) -> float:
    """In J for each kg of fuel."""
    if fuel.sludge is None:
        excess = _excess_of_gas(fuel)
        if excess is not None:
            return fuel.lower_heating_value + excess
    # Szargut and Styrylska (1964), for solids and for liquids, in ratios by mass.
    h, o, n, s = (
        x / fuel.carbon for x in (fuel.hydrogen, fuel.oxygen, fuel.nitrogen, fuel.sulphur)
    )
    if fuel.sludge is not None:
        ratio = 1.0437 + 0.1882 * h + 0.0610 * o + 0.0404 * n
    else:
        ratio = 1.0401 + 0.1728 * h + 0.0432 * o + 0.2169 * s * (1.0 - 2.0628 * h)
    return ratio * fuel.lower_heating_value


def _excess_of_gas(fuel: Fuel) -> float | None:
    """Exergy less LHV, if the elements make a mixture of light alkanes, CO₂ and N₂."""
    carbon_dioxide = fuel.oxygen / (2.0 * fuels.OXYGEN_MASS)
    nitrogen = fuel.nitrogen / (2.0 * fuels.NITROGEN_MASS)
    carbon = fuel.carbon / fuels.CARBON_MASS - carbon_dioxide
    alkanes = fuel.hydrogen / (2.0 * fuels.HYDROGEN_MASS) - carbon
    if carbon > 4.5 * alkanes:
        return None
    moles = alkanes + nitrogen + carbon_dioxide
    parts = ((alkanes, 1.0), (nitrogen, _NITROGEN_IN_AIR), (carbon_dioxide, _CARBON_DIOXIDE_IN_AIR))
    dilution = sum(n * log(n / moles / outside) for n, outside in parts if n > 0.0)
    return alkanes * _METHANE_EXCESS + (carbon - alkanes) * _EXCESS_PER_CARBON + _RT * dilution
