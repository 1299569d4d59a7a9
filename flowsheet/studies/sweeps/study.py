"""The sweep, from its arguments to its result."""

from collections.abc import Mapping
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from flowsheet.model.addresses import Address
from flowsheet.plant import Plant
from flowsheet.studies.common.addresses import input_addresses
from flowsheet.studies.common.arguments import Texts
from flowsheet.studies.common.axes import Axis, AxisReader, grid
from flowsheet.studies.common.columns import column_address, faults_in, table_error, typed_cells
from flowsheet.studies.common.failures import failure_of_all
from flowsheet.studies.common.limits import reading_notices
from flowsheet.studies.common.point_table import solve_into_table, wanted_outputs
from flowsheet.studies.common.runner.points import RunOptions
from flowsheet.studies.sweeps.result import Sweep
from properties.errors import FaultList, InputError
from properties.tables import DataTable, read_table
from units.framework.declarations import FilePath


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

    Args:
        plant: The plant. It is not changed.
        vary: The values of each input or target, by address: a range such as "2..3 t/h:11", a list
            such as "20, 22 %DS", or a sequence. The last address changes fastest.
        get: The addresses to read at each point. By default, what the specifications vary, and the
            plant's evaporation, heat and electricity.
        points: A CSV or xlsx file with a column for each input, such as `cake.flow [t/h]`.
        decimal: The decimal mark in `points`, "point" or "comma", where the cells leave it open.
        sheet: The sheet to read from a workbook.
        workers: How many processes solve the points. By default all cores, unless the job is small.
        scheduler: The address of a dask.distributed scheduler, in place of `workers`.
        journal: A file that keeps finished points, so that the same call resumes after a stop.
        progress: Whether to show a progress bar, if standard error is a terminal.

    Returns:
        A row for each point. One with no solution holds its cause in the column `error`.

    Raises:
        InputError: An address, a value or the table is refused. No point has been solved.
        KeyboardInterrupt: Ctrl-C was pressed. Its `table` holds the finished rows.
    """
    options = RunOptions(workers=workers, scheduler=scheduler, journal=journal, progress=progress)
    plant, vary = plant.copy(), {} if vary is None else vary
    if not isinstance(vary, Mapping) or not (vary or points):
        raise InputError(
            "A sweep needs an address to vary, with values such as '2..3 t/h:11', or a table of "
            "points."
        )
    data = None if points is None else read_table(points, decimal=decimal, sheet=sheet)
    columns = [] if data is None else _address_columns(data, plant)
    inputs = input_addresses(plant, [*(str(address) for _, address in columns), *vary])
    reader, groups, faults = AxisReader(plant, inputs), list[list[Axis]](), FaultList()
    if data is not None:
        groups.append([])
        for column, address in columns:
            cells = typed_cells(data, column, address)
            groups[0].append(reader.listed(address, cells, partial(faults_in, data, column)))
    for address, given in zip(inputs[len(columns) :], vary.values(), strict=True):
        with faults.at(f"vary {address}", address):
            groups.append([reader.read(address, given)])
    faults.raise_any()
    changes, shown = grid(groups)
    outputs = wanted_outputs(plant, get, shown)
    notes = [*(data.notes if data else ()), *reader.notes.values()]
    solved, table = solve_into_table(plant, changes, shown, outputs, options)
    files = [axis for axis in inputs if isinstance(axis.setting, FilePath)]
    named = [points, *(name for axis in files for name in shown[str(axis)].values)]
    read = tuple(dict.fromkeys(Path(name).absolute() for name in named if name))
    return Sweep(
        plant=plant,
        warnings=(*solved.warnings, *reading_notices(notes)),
        failure=failure_of_all(solved.failures),
        table=table,
        varied=tuple(shown),
        inputs=read,
    )


def _address_columns(data: DataTable, plant: Plant) -> list[tuple[str, Address]]:
    found = []
    for heading, column in zip(data.headings, data.columns, strict=True):
        if "." in column:
            with faults_in(data, heading):
                found.append((heading, column_address(plant, column)))
        elif column:
            data.notes.append(f"{data.source}: column '{column}' is no address, and was not read.")
    if not found:
        cause = "no column is named by an address, such as 'cake.flow [t/h]'."
        raise table_error(data, f"{cause} It has: {', '.join(data.columns)}.")
    return found
