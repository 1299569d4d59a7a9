"""The agitated conductive-convective drum. Equation numbers are those of

Poós, Örvös and Horváth, "Thermal Dewatering of Waste Sludge in an Agitated Drum Dryer".
"""

from units.drum.batch import dry_drum_charge
from units.drum.dryer import DrumDryer
from units.drum.fit import fit_drum_correlation

__all__ = ["DrumDryer", "dry_drum_charge", "fit_drum_correlation"]
