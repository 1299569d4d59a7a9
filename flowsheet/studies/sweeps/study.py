"""`sweep`, and its answer."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from flowsheet.plant import Plant
from flowsheet.studies.common.arguments import Texts
from flowsheet.studies.common.axes import Axis, AxisReader, grid
from flowsheet.studies.common.point_table import solve_into_table, wanted_outputs
from flowsheet.studies.common.runner import (
    RunOptions,
    input_addresses,
)
from flowsheet.studies.sweeps.result import Sweep
from flowsheet.studies.yearly.schedule_tables import column_address, typed_cells
from properties.errors import FaultList, InputError
from properties.tables import DataTable, read_table
from units.framework.declarations import FilePath
from units.framework.notice import Notice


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
    reader, groups, faults = AxisReader(plant, inputs), list[list[Axis]](), FaultList()
    if data is not None:
        groups.append([])
        for (column, _), address in zip(columns, inputs, strict=False):
            cells = typed_cells(data, column, str(address), plant)
            place = lambda row, column=column: data.place(row, column)  # noqa: E731
            groups[0].append(reader.listed(address, cells, place))
    for address, given in zip(inputs[len(columns) :], vary.values(), strict=True):
        with faults.at(f"vary {address}"):
            groups.append([reader.read(address, given)])
    faults.raise_any()
    changes, shown = grid(groups)
    outputs = wanted_outputs(plant, get, shown)
    notes = [Notice("reading", note, "study") for note in (data.notes if data else ())]
    notes += [
        Notice("reading", f"{axis.address}: {note}", "study")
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


def _address_columns(data: DataTable, plant: Plant) -> list[tuple[str, str]]:
    found = []
    for heading, column in zip(data.headings, data.columns, strict=True):
        if "." in column:
            found.append((heading, column_address(column, plant, Path(data.source))))
        elif column:
            data.notes.append(f"{data.source}: column '{column}' is no address, and was not read.")
    if not found:
        raise InputError(
            f"{data.source}: no column is named by an address, such as 'cake.flow [t/h]'. "
            f"It has: {', '.join(data.columns)}."
        )
    return found
