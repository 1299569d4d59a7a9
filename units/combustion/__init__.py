"""Units that burn fuel or sludge."""

from units.combustion.boiler import Boiler
from units.combustion.burner import Burner
from units.combustion.incinerator import Incinerator, autothermal_dryness

__all__ = ["Boiler", "Burner", "Incinerator", "autothermal_dryness"]
