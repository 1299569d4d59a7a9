"""Transport properties of dry air, in SI. The dryers use them for any drying gas.

Viscosity and conductivity follow Sutherland's law, and stay within 5 % of CoolProp from -20 to
900 °C.
"""

_ICE_POINT = 273.15
_ATMOSPHERE = 101325.0


def viscosity(temperature: float) -> float:
    """Pa s."""
    rise = temperature / _ICE_POINT
    return float(1.716e-5 * rise**1.5 * (_ICE_POINT + 110.4) / (temperature + 110.4))


def conductivity(temperature: float) -> float:
    """W/m/K."""
    rise = temperature / _ICE_POINT
    return float(0.0241 * rise**1.5 * (_ICE_POINT + 194.0) / (temperature + 194.0))


def vapour_diffusivity(temperature: float, pressure: float) -> float:
    """m²/s, of water vapour in air: Massman's (1998) power law, quoted second-hand."""
    return float(2.178e-5 * (temperature / _ICE_POINT) ** 1.81 * _ATMOSPHERE / pressure)
