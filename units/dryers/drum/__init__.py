"""The agitated conductive-convective drum. Equation numbers are those of

Poós, Örvös and Horváth, "Thermal Dewatering of Waste Sludge in an Agitated Drum Dryer".
"""

from units.dryers.drum.batch import dry_drum_charge
from units.dryers.drum.dryer import DrumDryer
from units.dryers.drum.fit import fit_drum_correlation

__all__ = ["DrumDryer", "dry_drum_charge", "fit_drum_correlation"]
