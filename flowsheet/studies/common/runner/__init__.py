"""Solving many points of one plant: one after another, on several cores, or on a cluster."""

from flowsheet.studies.common.runner.evaluator import (
    Changes,
    Evaluator,
    Point,
    input_addresses,
    output_addresses,
    set_value,
)
from flowsheet.studies.common.runner.points import Points, RunOptions
from flowsheet.studies.common.runner.run import run_points

__all__ = [
    "Changes",
    "Evaluator",
    "Point",
    "Points",
    "RunOptions",
    "input_addresses",
    "output_addresses",
    "run_points",
    "set_value",
]
