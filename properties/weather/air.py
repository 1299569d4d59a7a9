"""Humidity as weather services report it, which is over liquid water even in frost."""

import numpy as np
from numpy.typing import NDArray

from properties.water import ZERO_CELSIUS

Values = NDArray[np.float64]


def relative_saturation(temperature: Values) -> Values:
    """Vapour pressure over liquid water, over that at 0 °C (the WMO's Magnus form)."""
    celsius = temperature - ZERO_CELSIUS
    return np.exp(17.62 * celsius / (243.12 + celsius))


def over_ice_in_frost(humidity: Values, temperature: Values) -> Values:
    """The relative humidity that gives the gas model the same vapour pressure."""
    celsius = temperature - ZERO_CELSIUS
    ratio = relative_saturation(temperature) / np.exp(22.46 * celsius / (272.62 + celsius))
    return np.minimum(np.where(celsius < 0, humidity * ratio, humidity), 1.0)
