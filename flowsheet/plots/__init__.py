"""Plots of results and studies, on matplotlib.

Each draws on `ax`, or else on a new figure of pyplot, in the units of `system`, and returns the
Axes. None changes a global setting.
"""

from flowsheet.plots.air import mollier
from flowsheet.plots.cases import comparison, recycle_map, schemes, trade_off
from flowsheet.plots.dryers import field, profile, residence_time
from flowsheet.plots.energy import composite_curves, energy_breakdown
from flowsheet.plots.measured import fit, meters
from flowsheet.plots.seasons import monthly, solar_year
from flowsheet.plots.solver import convergence
from flowsheet.plots.spread import distribution, sobol_indices, tornado
from flowsheet.plots.sweeps import sweep

__all__ = [
    "comparison",
    "composite_curves",
    "convergence",
    "distribution",
    "energy_breakdown",
    "field",
    "fit",
    "meters",
    "mollier",
    "monthly",
    "profile",
    "recycle_map",
    "residence_time",
    "schemes",
    "sobol_indices",
    "solar_year",
    "sweep",
    "tornado",
    "trade_off",
]
