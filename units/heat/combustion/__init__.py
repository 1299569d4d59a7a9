"""Units that burn fuel or sludge."""

from units.heat.combustion.boiler import Boiler
from units.heat.combustion.burner import Burner
from units.heat.combustion.incinerator import Incinerator, autothermal_dryness

__all__ = ["Boiler", "Burner", "Incinerator", "autothermal_dryness"]
