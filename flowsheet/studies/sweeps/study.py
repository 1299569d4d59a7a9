"""`sweep`, and its answer."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from flowsheet.model.addresses import Address
from flowsheet.plant import Plant
from flowsheet.studies.arguments import Texts, as_list
from flowsheet.studies.results import KeyFigure, Study, StudyWarning, frozen_table
from flowsheet.studies.runner import (
    Changes,
    Points,
    RunOptions,
    input_addresses,
    output_addresses,
    run_points,
)
from flowsheet.studies.runner.points import NOT_REACHED, Interrupted
from flowsheet.studies.sweeps.axes import Axis, AxisReader, grid
from flowsheet.studies.yearly.schedule_tables import column_address, typed_cells
from flowsheet.table import System, Table
from properties.dimensions import NUMBER
from properties.errors import InputError
from properties.tables import DataTable, read_table
from units.framework.declarations import FilePath
from units.framework.unit import Series

_USUAL = ("plant.evaporation", "plant.heat", "plant.electricity")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Sweep(Study):
    """`table` has a row for each point: inputs, results, `warnings` and `error`."""

    study = "sweep"

    table: Table
    varied: tuple[str, ...]

    @property
    def points(self) -> int:
        return len(self.table.columns["error"].values)

    @property
    def failed_points(self) -> int:
        return sum(map(bool, self.table.columns["error"].values))

    def __getitem__(self, column: str) -> Any:
        return self.table[column]

    @property
    def tables(self) -> dict[str, Table]:
        return {"table": self.table}

    @property
    def key_figures(self) -> dict[str, KeyFigure]:
        counts = {"points": self.points, "failed_points": self.failed_points}
        return {name: KeyFigure(count, NUMBER) for name, count in counts.items()}

    def _details(self, system: System) -> dict[str, Any]:
        counts = {name: figure.value for name, figure in self.key_figures.items()}
        return {**counts, "varied": list(self.varied)}


def sweep(
    plant: Plant,
    vary: Mapping[str, Any] | None = None,
    *,
    get: Texts = (),
    points: str | PathLike[str] | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    journal: str | PathLike[str] | None = None,
    progress: bool = True,
) -> Sweep:
    """Solve every combination of the values in `vary`, for each row of the table `points`.

    A value of `vary` is `"FROM..TO:COUNT"`, a list in a text, or a sequence.
    """
    options = RunOptions(workers=workers, scheduler=scheduler, journal=journal, progress=progress)
    plant, vary = plant.copy(), {} if vary is None else vary
    if not isinstance(vary, Mapping) or not (vary or points):
        raise InputError(
            "A sweep needs an address to vary, with values such as '2..3 t/h:11', or a table of "
            "points."
        )
    data = None if points is None else read_table(points, decimal=decimal, sheet=sheet)
    columns = _address_columns(data, plant) if data is not None else []
    inputs = input_addresses(plant, [*(address for _, address in columns), *vary])
    reader, groups, faults = AxisReader(plant, inputs), list[list[Axis]](), list[str]()
    if data is not None:
        groups.append([])
        for (column, _), address in zip(columns, inputs, strict=False):
            cells = typed_cells(data, column, str(address), plant._description)
            place = lambda row, column=column: data.place(row, column)  # noqa: E731
            groups[0].append(reader.listed(address, cells, place))
    for address, given in zip(inputs[len(columns) :], vary.values(), strict=True):
        try:
            groups.append([reader.read(address, given)])
        except InputError as error:
            faults += error.at(f"vary {address}").faults
    if faults:
        raise InputError(*faults)
    changes, shown = grid(groups)
    outputs = wanted_outputs(plant, get, shown)
    notes = [StudyWarning("study", "reading", note) for note in (data.notes if data else ())]
    notes += [
        StudyWarning("study", "reading", f"{axis.address}: {note}")
        for group in groups
        for axis in group
        for note in axis.notes
    ]
    solved, table = solve_into_table(plant, changes, shown, outputs, options)
    files = [axis for axis in inputs if isinstance(axis.setting, FilePath)]
    named = [points, *(name for axis in files for name in shown[str(axis)].values)]
    read = tuple(dict.fromkeys(Path(name).absolute() for name in named if name))
    return Sweep(
        plant=plant,
        warnings=(*solved.warnings, *notes),
        table=table,
        varied=tuple(shown),
        inputs=read,
    )


def wanted_outputs(plant: Plant, get: Texts, inputs: Iterable[str]) -> list[Address]:
    """Each once. By default, what the specifications vary and the plant's totals."""
    names = as_list(get)
    names = names or [*(spec.vary for spec in plant._description.specifications), *_USUAL]
    found, taken = {str(a): a for a in output_addresses(plant, names)}, set(inputs)
    return [address for name, address in found.items() if name not in taken]


def solve_into_table(
    plant: Plant,
    changes: Sequence[Changes],
    shown: Mapping[str, Series],
    outputs: Sequence[Address],
    options: RunOptions,
) -> tuple[Points, Table]:
    """After Ctrl-C, the table of the points that were reached goes with the interruption."""
    try:
        solved = run_points(plant, changes, map(str, outputs), options)
    except Interrupted as stop:
        stop.table = point_table(shown, outputs, stop.points)
        raise
    return solved, point_table(shown, outputs, solved)


def point_table(inputs: Mapping[str, Series], outputs: Iterable[Address], solved: Points) -> Table:
    """A row for each point that was reached."""
    columns = dict(inputs)
    for address, values in zip(outputs, solved.values.T, strict=True):
        columns[str(address)] = Series(address.dimension, values)
    columns |= {"warnings": Series(None, solved.codes), "error": Series(None, solved.errors)}
    if NOT_REACHED in solved.errors:
        rows = np.flatnonzero([error != NOT_REACHED for error in solved.errors])
        columns = {n: Series(d, [values[r] for r in rows]) for n, (d, values) in columns.items()}
    return frozen_table(columns)


def _address_columns(data: DataTable, plant: Plant) -> list[tuple[str, str]]:
    found = []
    for heading, column in zip(data.headings, data.columns, strict=True):
        if "." in column:
            found.append((heading, column_address(column, plant._description, Path(data.source))))
        elif column:
            data.notes.append(f"{data.source}: column '{column}' is no address, and was not read.")
    if not found:
        raise InputError(
            f"{data.source}: no column is named by an address, such as 'cake.flow [t/h]'. "
            f"It has: {', '.join(data.columns)}."
        )
    return found
