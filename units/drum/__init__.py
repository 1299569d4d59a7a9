"""The agitated conductive-convective drum. Equation numbers are those of

Poós, Örvös and Horváth, "Thermal Dewatering of Waste Sludge in an Agitated Drum Dryer".
"""

from units.drum.batch import BatchCurve, batch_run
from units.drum.dryer import DrumDryer
from units.drum.fit import CorrelationFit, fit_correlation

__all__ = ["BatchCurve", "CorrelationFit", "DrumDryer", "batch_run", "fit_correlation"]
