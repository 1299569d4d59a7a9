"""Studies: questions that take many solves of one plant.

Each takes a plant, leaves it unchanged, and returns an immutable result with tables, `warnings`,
`to_dict()` and the `plant` that it ran.
"""

from flowsheet.studies.csv_file import write_csv
from flowsheet.studies.sweeps.study import Sweep, sweep
from flowsheet.studies.uncertainties.study import Uncertainty, uncertainty
from flowsheet.studies.yearly.result import Year
from flowsheet.studies.yearly.study import year

__all__ = ["Sweep", "Uncertainty", "Year", "sweep", "uncertainty", "write_csv", "year"]
