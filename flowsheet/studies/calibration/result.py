"""The answer of a calibration."""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

from flowsheet.case.writer import write_case
from flowsheet.output import check_destination
from flowsheet.plant import Plant
from flowsheet.result import Result
from flowsheet.studies.calibration.data import difference
from flowsheet.studies.common.study import KeyFigure, Study, frozen_table
from flowsheet.table import System, Table
from properties import dimensions as dim
from properties.dimensions import Dimension
from properties.errors import suggest
from properties.quantities import to_display, to_quantity, unit_label
from units.framework.unit import Series


class Estimate(NamedTuple):
    """In SI. `low` to `high` is the 95 % interval; NaN where the data give none."""

    value: float
    low: float
    high: float
    standard_error: float
    start: float
    dimension: Dimension


class Agreement(NamedTuple):
    """Of one kind of measurement, in SI. The last three are root mean squares."""

    points: int
    bias: float  # the mean of measured less fitted
    uncertainty: float  # as given, or else the estimated scatter
    error: float
    cross_validated_error: float
    dimension: Dimension  # of differences


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Calibration(Study):
    """Parameters fitted to data. `calibration["dryer.contact_coefficient"]` is a fitted value."""

    study: ClassVar[str] = "calibrate"
    main_table = "residuals"
    _finds_inputs = True
    solves_are: ClassVar[str] = "solves"

    calibrated: Plant  # the case with the fitted values
    result: Result | None  # of `calibrated`; None if it has no solution
    parameters: Mapping[str, Estimate]
    measurements: Mapping[str, Agreement]
    correlation: Table
    residuals: Table
    set_by_data: tuple[str, ...]
    runs: int
    inputs: tuple[Path, ...]  # the table that was read

    def _estimate(self, address: str) -> Estimate:
        if address not in self.parameters:
            raise KeyError(f"'{address}' was not fitted. {suggest(str(address), self.parameters)}")
        return self.parameters[address]

    def __getitem__(self, address: str) -> Any:
        estimate = self._estimate(address)
        return to_quantity(estimate.value, estimate.dimension)

    def interval(self, address: str) -> tuple[Any, Any]:
        """The 95 % confidence interval, as two quantities."""
        _, low, high, _, _, dimension = self._estimate(address)
        return to_quantity(low, dimension), to_quantity(high, dimension)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the calibrated case as `Flowsheet.save` does, and never over the data."""
        check_destination(Path(path), self.inputs)
        write_case(self.calibrated, Path(path))

    @property
    def key_figures(self) -> Mapping[str, KeyFigure]:
        return {name: KeyFigure(e.value, e.dimension) for name, e in self.parameters.items()}

    @property
    def tables(self) -> Mapping[str, Table]:
        return self._tables_in("metric")

    def _shown(self) -> Plant | Result:
        return self.plant if self.result is None else self.result

    def _tables_in(self, system: System) -> Mapping[str, Table]:
        return {
            "parameters": by_rows("parameter", self.parameters, system),
            "measurements": by_rows("measurement", self.measurements, system),
            "correlation": self.correlation,
            "residuals": self.residuals,
        }

    def _details(self, system: System) -> dict[str, Any]:
        return {
            "converged": self.result is not None,
            "values": {} if self.result is None else self.result.to_dict(system)["values"],
            **super()._details(system),
            "set_by_data": list(self.set_by_data),
            "runs": self.runs,
        }


def by_rows(
    what: str, rows: Mapping[str, Estimate] | Mapping[str, Agreement], system: System = "metric"
) -> Table:
    """Each row has a unit of its own, which a column names."""

    def shown(row: Estimate | Agreement, field: str) -> float:
        dimension = difference(row.dimension) if field == "standard_error" else row.dimension
        value = float(getattr(row, field))
        return value if field == "points" else to_display(value, dimension, system)

    columns = {
        what: Series(None, list(rows)),
        "unit": Series(None, [unit_label(row.dimension, system) for row in rows.values()]),
    }
    first: Any = next(iter(rows.values()))
    for field in first._fields[:-1]:
        columns[field] = Series(dim.NUMBER, [shown(row, field) for row in rows.values()])
    return frozen_table(columns)
