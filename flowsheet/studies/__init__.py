"""Studies: questions that take many solves of one plant.

Each takes a plant, leaves it unchanged, and returns an immutable result with tables, `warnings`,
`to_dict()` and the `plant` that it ran.
"""

from flowsheet.studies.auditing.result import Audit
from flowsheet.studies.auditing.study import audit
from flowsheet.studies.back_mixing.recommendation import Recommendation
from flowsheet.studies.back_mixing.result import BackMixing
from flowsheet.studies.back_mixing.study import backmix
from flowsheet.studies.calibration.result import Calibration
from flowsheet.studies.calibration.study import calibrate
from flowsheet.studies.common.csv_file import write_csv
from flowsheet.studies.common.study import Study
from flowsheet.studies.comparison.of_plants import PlantComparison
from flowsheet.studies.comparison.result import Comparison
from flowsheet.studies.comparison.study import compare
from flowsheet.studies.designing.option import Option
from flowsheet.studies.designing.result import Design
from flowsheet.studies.designing.study import design
from flowsheet.studies.equipment_lists.result import EquipmentLists
from flowsheet.studies.equipment_lists.study import equipment
from flowsheet.studies.error_bands.result import Bands
from flowsheet.studies.error_bands.study import bands
from flowsheet.studies.optimization.result import Optimum, TradeOff
from flowsheet.studies.optimization.study import optimize, trade_off
from flowsheet.studies.sweeps.result import Sweep
from flowsheet.studies.sweeps.study import sweep
from flowsheet.studies.uncertainties.result import Uncertainty
from flowsheet.studies.uncertainties.study import uncertainty
from flowsheet.studies.yearly.result import Year
from flowsheet.studies.yearly.study import year

__all__ = [
    "Audit",
    "BackMixing",
    "Bands",
    "Calibration",
    "Comparison",
    "Design",
    "EquipmentLists",
    "Optimum",
    "Option",
    "PlantComparison",
    "Recommendation",
    "Study",
    "Sweep",
    "TradeOff",
    "Uncertainty",
    "Year",
    "audit",
    "backmix",
    "bands",
    "calibrate",
    "compare",
    "design",
    "equipment",
    "optimize",
    "sweep",
    "trade_off",
    "uncertainty",
    "write_csv",
    "year",
]
