"""Plots of results and studies, on matplotlib.

Each draws on `ax`, or else on a new pyplot Figure, in the units of `system`, and returns the
Axes. None changes a global setting.
"""

from flowsheet.plots.air import mollier
from flowsheet.plots.dryers import field, profile, residence_time
from flowsheet.plots.energy import composite_curves, energy_breakdown
from flowsheet.plots.of_studies import (
    comparison,
    distribution,
    fit,
    meters,
    monthly,
    recycle_map,
    schemes,
    sobol_indices,
    sweep,
    tornado,
    trade_off,
)
from flowsheet.plots.solar import solar_year
from flowsheet.plots.solver import convergence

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
