"""Process flowsheets for sewage-sludge drying: build a plant, solve it, read the result."""

from importlib import import_module
from typing import TYPE_CHECKING

from flowsheet import _shadowing  # noqa: F401  (it must run before the imports that it guards)
from flowsheet.public import Flowsheet, load
from flowsheet.result import Result
from properties.errors import (
    BalanceError,
    ConvergenceError,
    Fault,
    FlowsheetError,
    InfeasibleError,
    InputError,
    SolveError,
)

__all__ = [
    "BalanceError",
    "ConvergenceError",
    "Fault",
    "Flowsheet",
    "FlowsheetError",
    "InfeasibleError",
    "InputError",
    "Result",
    "SolveError",
    "load",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name in (
            "lines",
            "plots",
            "studies",
        ):  # they bring numpy, which `--help` must not pay for
            return import_module(f"flowsheet.{name}")
        raise AttributeError(f"module 'flowsheet' has no attribute '{name}'")
