"""Combustion worked out in moles, on CoolProp's ideal gases. It uses nothing of the product."""

from CoolProp.CoolProp import PropsSI
from scipy.optimize import brentq

ATOMS = {"C": 12.011e-3, "H": 1.008e-3, "O": 15.999e-3, "N": 14.007e-3, "S": 32.06e-3}
AIR = {"Nitrogen": 0.78084, "Oxygen": 0.20946, "Argon": 0.0093, "CO2": 0.0004}
STANDARD = 298.15

# CH4 + 2 O2 = CO2 + 2 H2O from the enthalpies of formation, in J/mol.
METHANE_LOWER = 393_520 + 2 * 241_820 - 74_850
METHANE_HIGHER = 393_520 + 2 * 285_830 - 74_850
METHANE_MASS = ATOMS["C"] + 4 * ATOMS["H"]

# Chen et al. (2016), Table 1, for one kg of dry solids.
CHEN = {"C": 0.3564, "H": 0.0551, "O": 0.2257, "N": 0.0418, "S": 0.0119}
CHEN_ASH, CHEN_LOWER, CHEN_HIGHER = 0.3091, 15_179.98e3, 16_316.01e3


def sensible(moles, temperature):
    """Above 25 °C, in J."""

    def at(gas, t):
        return PropsSI("Hmolar", "T", t, "Dmolar", 1e-3, gas)

    return sum(n * (at(gas, temperature) - at(gas, STANDARD)) for gas, n in moles.items())


def air_and_flue_gas(atoms, excess):
    """Moles of each, for these moles of atoms in dry air. Sulphur leaves the gas as SO₂."""
    c, h, o, n, s = (atoms.get(element, 0.0) for element in "CHONS")
    oxygen = c + h / 4 + s - o / 2
    air = {gas: share * oxygen * (1 + excess) / AIR["Oxygen"] for gas, share in AIR.items()}
    flue = {**air, "Water": h / 2}
    flue["Oxygen"] -= oxygen
    flue["CO2"] += c
    flue["Nitrogen"] += n / 2
    return air, flue


def methane_flame(excess):
    """The temperature with no loss and no dissociation, from 25 °C."""
    _, flue = air_and_flue_gas({"C": 1, "H": 4}, excess)
    return brentq(lambda t: sensible(flue, t) - METHANE_LOWER, 400, 1990)


def chen_spare_heat(water, temperature, excess, air_temperature=STANDARD):
    """For a kg of Chen's solids with this water at 25 °C; no loss or binding, ash 1 kJ/kg/K."""
    atoms = {element: share / ATOMS[element] for element, share in CHEN.items()}
    air, flue = air_and_flue_gas(atoms, excess)
    flue["Water"] += water / (2 * ATOMS["H"] + ATOMS["O"])
    vapour, liquid = (PropsSI("H", "T", STANDARD, "Q", q, "Water") for q in (1, 0))
    ash = CHEN_ASH + atoms["S"] * (ATOMS["S"] + 2 * ATOMS["O"])
    gained = CHEN_LOWER - water * (vapour - liquid) + sensible(air, air_temperature)
    return gained - sensible(flue, temperature) - 1e3 * ash * (temperature - STANDARD)


def chen_autothermal_dryness(temperature, excess, air_temperature=STANDARD):
    water = brentq(chen_spare_heat, 0, 9, args=(temperature, excess, air_temperature))
    return 1 / (1 + water)
